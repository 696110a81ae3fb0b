//! The parser's state, and the steps that every rule is made of.

use sweet16_base::context::CallId;
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::language::vocabulary::Word;
use sweet16_base::language::{Dialect, Name};
use sweet16_base::limits;
use sweet16_base::source::{FileId, Span};

use super::lexer::{Flaw, Kind, Lexer, NAME_RULE, Token};
use super::literal;
use super::preprocessor::Preprocessor;
use super::reader::Reader;
use super::tree::{Block, Statement, StatementKind, Term, TermId, TermKind, TermList};

pub(super) type Parsed<T> = Result<T, Box<Diagnostic>>;

pub(super) fn fail<T>(span: Span, cause: impl Into<String>, fix: impl Into<String>) -> Parsed<T> {
    Err(error(span, cause.into(), fix.into()))
}

fn error(span: Span, cause: String, fix: String) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(span, cause).help(fix))
}

/// A position in the text, to come back to.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'t> {
    pub lexer: Lexer<'t>,
    pub token: Token,
    previous_end: u32,
    /// How many brackets are open. In Kick's syntax a line does not end within them.
    pub brackets: u32,
}

/// Parses one file.
pub(super) struct Parser<'r, 'c, 't> {
    pub reader: &'r mut Reader<'c>,
    pub cursor: Cursor<'t>,
    pub file: FileId,
    pub dialect: Dialect,
    preprocessor: Preprocessor<'t>,
}

impl<'r, 'c, 't> Parser<'r, 'c, 't> {
    pub fn new(reader: &'r mut Reader<'c>, file: FileId, text: &'t str, dialect: Dialect) -> Self {
        let mut lexer = Lexer::new(text, dialect);
        let token = lexer.next(&mut reader.context.names);
        let cursor = Cursor { lexer, token, previous_end: 0, brackets: 0 };
        let mut parser =
            Self { reader, cursor, file, dialect, preprocessor: Preprocessor::default() };
        parser.skip_to_code(Kind::End);
        parser
    }

    pub fn is_classic(&self) -> bool {
        self.dialect == Dialect::Classic
    }

    pub fn kind(&self) -> Kind {
        self.cursor.token.kind
    }

    pub fn span(&self) -> Span {
        Span { file: self.file, start: self.cursor.token.start, end: self.cursor.token.end }
    }

    /// From `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        Span { end: self.cursor.previous_end.max(start.start), ..start }
    }

    pub fn source(&self) -> &'t str {
        self.cursor.lexer.text
    }

    pub fn text(&self, span: Span) -> &'t str {
        &self.source()[span.start as usize..span.end as usize]
    }

    pub fn intern(&mut self, text: &str) -> Name {
        self.reader.context.names.intern(text)
    }

    pub fn word_of(&self, kind: Kind) -> Word {
        match kind {
            Kind::Name(name) | Kind::Dotted(name) => self.reader.context.names.word(name),
            _ => Word::Plain,
        }
    }

    pub fn word(&self) -> Word {
        self.word_of(self.kind())
    }

    /// Whether nothing stands between the last token and this one.
    pub fn is_adjacent(&self) -> bool {
        self.cursor.previous_end == self.cursor.token.start
    }

    /// Goes on with the token after an offset.
    pub fn go_to(&mut self, offset: u32) {
        self.cursor.lexer.go_to(offset as usize);
        self.cursor.token = self.cursor.lexer.next(&mut self.reader.context.names);
        (self.cursor.previous_end, self.cursor.brackets) = (offset, 0);
    }

    /// Takes the current token.
    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.cursor.previous_end = span.end;
        let taken = self.kind();
        match taken {
            Kind::Mark(b'(' | b'[') => self.cursor.brackets += 1,
            Kind::Mark(b')' | b']') => {
                self.cursor.brackets = self.cursor.brackets.saturating_sub(1)
            }
            Kind::Mark(b'{' | b'}') => self.cursor.brackets = 0,
            _ => {}
        }
        self.cursor.token = self.cursor.lexer.next(&mut self.reader.context.names);
        if self.cursor.brackets > 0 || self.at(b'#') && !matches!(taken, Kind::Name(_)) {
            self.skip_to_code(taken);
        }
        span
    }

    /// Passes line ends within brackets, and whatever the preprocessor takes out.
    #[inline(never)]
    fn skip_to_code(&mut self, mut previous: Kind) {
        while !self.is_classic() {
            let starts_statement = matches!(previous, Kind::End | Kind::Mark(b'{' | b'}'));
            if self.kind() == Kind::End && self.cursor.brackets > 0 && self.text(self.span()) != ";"
            {
                previous = Kind::End;
            } else if self.at(b'#') && starts_statement {
                let Self { preprocessor, reader, cursor, file, .. } = self;
                match preprocessor.directive(cursor.token, cursor.lexer, *file, reader) {
                    Some(after) => (cursor.lexer, previous) = (after, Kind::End),
                    None => return,
                }
            } else {
                return;
            }
            self.cursor.token = self.cursor.lexer.next(&mut self.reader.context.names);
        }
    }

    /// Whether the text goes on with `text` straight after the current token.
    pub fn is_followed_by(&self, text: &str) -> bool {
        self.source()[self.cursor.token.end as usize..].starts_with(text)
    }

    /// The first byte after the current token that is no space.
    pub fn byte_after(&self) -> Option<u8> {
        let rest = &self.source().as_bytes()[self.cursor.token.end as usize..];
        rest.iter().find(|&&byte| !matches!(byte, b' ' | b'\t')).copied()
    }

    /// The token after the current one.
    pub fn peek(&mut self) -> Kind {
        let mut lexer = self.cursor.lexer;
        lexer.next(&mut self.reader.context.names).kind
    }

    pub fn at(&self, mark: u8) -> bool {
        matches!(self.kind(), Kind::Mark(found) if found == mark)
    }

    pub fn eat(&mut self, mark: u8) -> bool {
        let found = self.at(mark);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, mark: u8) -> Parsed<()> {
        if self.eat(mark) {
            return Ok(());
        }
        let mark = char::from(mark);
        self.unexpected(&format!("`{mark}`"), &format!("add `{mark}` here"))
    }

    pub fn name(&mut self, of: &str) -> Parsed<(Name, Span)> {
        match self.kind() {
            Kind::Name(name) => Ok((name, self.advance())),
            _ => self.unexpected(&format!("the name of {of}"), NAME_RULE),
        }
    }

    pub fn string(&mut self, what: &str) -> Parsed<(String, Span)> {
        if self.kind() != Kind::Quoted {
            return self.unexpected(what, "put it in double quotes");
        }
        let span = self.advance();
        match literal::unquote(self.text(span), self.dialect) {
            Ok(text) => Ok((text, span)),
            Err(escape) => fail(
                span,
                format!("unknown escape `\\{escape}`"),
                "write `\\n`, `\\\"`, `\\\\`, or `\\$` and two hex digits for any byte",
            ),
        }
    }

    pub fn ends_statement(&self, kind: Kind) -> bool {
        match kind {
            Kind::End | Kind::Eof => true,
            Kind::Mark(b'}') => !self.is_classic(),
            Kind::Name(_) => !self.is_classic() && self.word_of(kind) == Word::Else,
            _ => false,
        }
    }

    pub fn at_end(&self) -> bool {
        self.ends_statement(self.kind())
    }

    pub fn expect_end(&mut self) -> Parsed<()> {
        if self.at_end() {
            return Ok(());
        }
        match self.dialect {
            Dialect::Rust if self.text(self.span()) == "as" => {
                self.unexpected("`;`", "put a Rust expression in braces: `{ value as u16 }`")
            }
            Dialect::Rust if self.at(b'[') || self.at(b'.') => {
                self.unexpected("`;`", "put a Rust expression in braces: `{ TABLE[0].field }`")
            }
            Dialect::Rust => self.unexpected("`;`", "end each statement with `;`"),
            Dialect::Kick => self.unexpected(
                "the end of the statement",
                "split operands with `,` or `:`, and start a comment with `//`",
            ),
            Dialect::Classic => self.unexpected(
                "the end of the line",
                "split operands with `,`, and start a comment with `;`",
            ),
        }
    }

    /// The error for finding the current token instead of `expected`.
    pub fn unexpected<T>(&self, expected: &str, fix: &str) -> Parsed<T> {
        Err(self.mismatch(expected, fix))
    }

    fn mismatch(&self, expected: &str, fix: &str) -> Box<Diagnostic> {
        let mut span = self.span();
        let text = literal::first_characters(self.text(span), 40);
        let found = match self.kind() {
            Kind::Invalid(flaw) => return flawed(flaw, span, text),
            Kind::End if text == ";" => "`;`".into(),
            Kind::End | Kind::Eof => {
                // There is nothing here to point at, so point at what came before.
                let before = &self.source()[..self.cursor.previous_end as usize];
                let last = before.chars().next_back().map_or(0, char::len_utf8);
                (span.start, span.end) = ((before.len() - last) as u32, before.len() as u32);
                let is_last = self.kind() == Kind::Eof && !self.is_classic();
                let whole = if is_last { "source" } else { "line" };
                format!("the end of the {whole}")
            }
            _ => format!("`{text}`"),
        };
        error(span, format!("expected {expected}, found {found}"), fix.into())
    }

    /// Runs a rule that may come round to itself, within the nesting limit.
    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.descend()?;
        let result = rule(self);
        self.reader.nesting -= 1;
        result
    }

    fn descend(&mut self) -> Parsed<()> {
        let limit =
            if self.reader.has_arguments { limits::NESTING_IN_MACRO } else { limits::NESTING };
        if self.reader.nesting >= limit {
            let span = self.span();
            self.abandon_file();
            let cause = format!("nested more than {limit} deep, which is the limit");
            self.report(
                Diagnostic::error(span, cause).help("split it up with constants or macros"),
            );
            self.reader.abandoned = true;
            return fail(span, "", "");
        }
        self.reader.nesting += 1;
        Ok(())
    }

    /// Skips what is left of the file.
    pub fn abandon_file(&mut self) {
        let end = self.source().len() as u32;
        self.cursor.lexer.finish();
        self.cursor.token = Token { kind: Kind::Eof, start: end, end };
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        match &mut self.reader.held {
            _ if self.reader.abandoned => {}
            Some(held) => held.push(diagnostic),
            None => self.reader.context.report(CallId::default(), diagnostic),
        }
        if self.reader.context.is_full() {
            self.abandon_file();
        }
    }

    /// Reports an error and skips the rest of its statement, blocks included.
    pub fn recover(&mut self, error: Diagnostic) {
        self.report(error);
        let mut depth = 0_usize;
        while self.kind() != Kind::Eof && !(depth == 0 && self.at_end()) {
            if !self.is_classic() {
                depth += usize::from(self.at(b'{'));
                if self.at(b'}') {
                    depth -= 1;
                    if depth == 0 && self.dialect == Dialect::Kick {
                        self.advance();
                        return;
                    }
                }
            }
            self.cursor.brackets = 0;
            self.advance();
        }
        self.cursor.brackets = 0;
    }

    pub fn push(&mut self, block: &mut Block, kind: StatementKind, span: Span) {
        self.reader.tree.statements += 1;
        block.push(Statement { kind, span });
    }

    /// Adds a term with nothing below it.
    pub fn leaf(&mut self, kind: TermKind, span: Span) -> TermId {
        let terms = &mut self.reader.tree.terms;
        terms.push(Term { kind, span, depth: 0 });
        TermId(terms.len() as u32 - 1)
    }

    pub fn term_list(&mut self, terms: &[TermId]) -> TermList {
        let lists = &mut self.reader.tree.term_lists;
        lists.push(TermId(terms.len() as u32));
        lists.extend_from_slice(terms);
        TermList((lists.len() - terms.len() - 1) as u32)
    }

    /// The id that the next term will have. Ids grow in the order in which terms are written.
    pub fn next_term(&self) -> TermId {
        TermId(self.reader.tree.terms.len() as u32)
    }

    /// Adds a term that is made of `parts`, and reaches from `start` to the last token taken.
    pub fn compound(&mut self, kind: TermKind, start: Span, parts: &[TermId]) -> Parsed<TermId> {
        let span = self.since(start);
        let mut depth = 0;
        for &part in parts {
            depth = depth.max(self.reader.tree.term(part).depth + 1);
        }
        let limit = match self.reader.has_arguments {
            true => limits::EXPRESSION_DEPTH_IN_MACRO,
            false => limits::EXPRESSION_DEPTH,
        };
        if depth > limit {
            let cause =
                format!("this expression chains more than {limit} operators, which is the limit");
            return fail(span, cause, "split it up with constants");
        }
        let id = self.leaf(kind, span);
        self.reader.tree.terms[id.0 as usize].depth = depth;
        Ok(id)
    }
}

fn flawed(flaw: Flaw, mut span: Span, text: &str) -> Box<Diagnostic> {
    let (cause, fix) = match flaw {
        Flaw::Character => {
            let character = text.chars().next().unwrap_or_default();
            let fix = match character {
                '‘' | '’' | '“' | '”' => "use plain quotes: `\"` or `'`",
                '–' | '—' | '−' => "use a plain minus: `-`",
                _ => "remove it, or move it into a comment",
            };
            let code = u32::from(character);
            (format!("unexpected character {character:?} (U+{code:04X})"), fix)
        }
        Flaw::Number => (
            format!("`{text}` is not a number, or is too large"),
            "write `1234`, `0x04D2`, `$04D2` or `%1010`",
        ),
        Flaw::OpenQuote => ("this quote is never closed".into(), "close it on the same line"),
        Flaw::OpenComment => {
            span.end = span.start + 2;
            ("this comment is never closed".into(), "add `*/`")
        }
    };
    error(span, cause, fix.into())
}

pub(super) fn plugin_needed<T>(span: Span, plugin: &str) -> Parsed<T> {
    let fix = "do its work beforehand, in Rust or with another tool, and use `.import binary`";
    fail(span, format!("`{plugin}` is a Java plug-in, and those cannot be run here"), fix)
}
