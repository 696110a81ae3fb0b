//! What only the macros' dialect has: `..TABLE`, and hints for a Rust programmer.

use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::unit::Spread;
use sweet16_base::language::vocabulary::Word;
use sweet16_base::language::{Dialect, Name};

use super::lexer::Kind;
use super::parser::{Parsed, Parser, fail};
use super::tree::{Block, Prefix, StatementKind, TermId, TermKind};

impl Parser<'_, '_, '_> {
    /// A data directive, whose values have `width` bytes each.
    pub(super) fn data(&mut self, width: u8, is_text: bool) -> Parsed<StatementKind> {
        let values = self.values()?;
        let tree = &mut self.reader.tree;
        for value in &tree.operands[values.start as usize..values.end as usize] {
            if let TermKind::Spread(spread) = &mut tree.terms[value.term.0 as usize].kind {
                *spread = Some(Spread { width, is_text });
            }
        }
        Ok(StatementKind::Data(width, values))
    }

    pub(super) fn at_spread(&self) -> bool {
        self.dialect == Dialect::Rust
            && self.source()[self.span().start as usize..].starts_with("..")
    }

    /// `..` and a Rust expression, which runs up to a comma or the end of the statement.
    pub(super) fn spread(&mut self) -> Parsed<TermId> {
        self.advance();
        self.advance();
        if self.at_end() || self.at(b',') {
            return self.unexpected("a Rust array or text", "write `..TABLE`");
        }
        let (start, mut depth) = (self.span(), 0);
        loop {
            match self.kind() {
                Kind::Eof => break,
                Kind::End | Kind::Mark(b',' | b')' | b']' | b'}') if depth == 0 => break,
                Kind::Mark(b'(' | b'[' | b'{') => depth += 1,
                Kind::Mark(b')' | b']' | b'}') => depth -= 1,
                _ => {}
            }
            self.advance();
        }
        Ok(self.leaf(TermKind::Spread(None), self.since(start)))
    }

    /// A statement that starts with a name. If it is a usual first mistake, the error says so.
    pub(super) fn hinted_statement(
        &mut self,
        name: Name,
        block: &mut Block,
        prefix: Prefix,
    ) -> Parsed<()> {
        let (before, span) = (self.cursor, self.span());
        let Err(error) = self.named_statement(name, prefix, block) else { return Ok(()) };
        if self.dialect != Dialect::Rust {
            return Err(error);
        }
        let after = std::mem::replace(&mut self.cursor, before);
        let (word, next, text) = (self.word(), self.peek(), self.text(span));
        if word == Word::Plain && self.word_of(next).is_instruction() {
            let error = Diagnostic::error(span, format!("unknown mnemonic `{text}`"));
            self.report(error.help(format!("if it is a label, write `{text}:`")));
            self.advance();
            self.push(block, StatementKind::Label(name), span);
            return Ok(());
        }
        self.cursor = after;
        let earlier = self.source()[..span.start as usize].trim_end_matches(' ');
        if next == Kind::Mark(b'!') && !word.is_instruction() {
            let fix = "put shared code in a `module!` and `.use` it, or define it with `.macro`";
            fail(span, format!("`{text}!` is a Rust macro, which is not expanded here"), fix)
        } else if let Some(earlier) = earlier.strip_suffix(';')
            && earlier.trim_end_matches(' ').ends_with(';')
        {
            fail(
                span,
                "`;` ends a statement here, and starts no comment",
                "start a comment with `//`",
            )
        } else {
            Err(error)
        }
    }
}
