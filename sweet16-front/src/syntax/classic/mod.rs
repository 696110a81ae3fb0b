//! Classic syntax: one statement to a line, with blocks that end at a directive.
//!
//! As in ca65, macros and `.define` work on tokens, and skipped lines need not parse. So a file is
//! read only as far as its tokens, and expansion has each line parsed when it gets there.

mod edasm;
mod label;
mod line;
mod packs;
mod statement;
mod tokenize;

use sweet16_base::language::Dialect;
use sweet16_base::language::vocabulary::Directive;
use sweet16_base::source::Span;

use super::parser::{Parsed, Parser, fail};
use super::reader::Input;
use super::token::{Token, TokenKind};
use super::tree::{Block, ClassicFile, MacroStyle, StatementKind};
pub(crate) use edasm::edasm_selector;
pub(crate) use label::{Definition, Vocabulary};
pub(crate) use line::Batch;
pub(crate) use packs::CPUS;

impl Parser<'_, '_, '_> {
    pub(super) fn classic_file(&mut self, block: &mut Block) {
        // A file is read where it is named, since its features hold for the lines after that.
        let tokens = self.tokenize(|parser, line| {
            for (index, token) in line.iter().enumerate() {
                if let Some(statements) = parser.prepare(*token, line.get(index + 1).copied()) {
                    parser.reader.tree.prepared.insert(token.written, statements);
                }
            }
        });
        self.reader.tree.statements += tokens.len() / 2;
        let start = Span { file: self.file, start: 0, end: 0 };
        self.push(block, StatementKind::Classic(Box::new(ClassicFile { tokens })), start);
    }

    /// Notes what must be known before expansion. If the token names another source, reads that.
    fn prepare(&mut self, token: Token, next: Option<Token>) -> Option<Block> {
        let TokenKind::Dotted(name) = token.kind else { return None };
        let (tree, names) = (&mut self.reader.tree, &self.reader.context.names);
        let is = |function: &str| names.text(name).eq_ignore_ascii_case(function);
        tree.has_sizeof |= is(".sizeof");
        match (token.directive(names)?, next.map(|next| next.kind)) {
            (Directive::Engine, _) => tree.engine_directives += 1,
            (Directive::Macro, Some(TokenKind::Name(name))) => {
                tree.has_functions = true;
                self.reader.macros.insert(name, MacroStyle::Classic);
            }
            (directive @ (Directive::Include | Directive::Use | Directive::MacroPack), _)
                if !self.reader.abandoned =>
            {
                self.go_to(token.written.end);
                let mut block = Vec::new();
                let read = match directive {
                    Directive::Include => self.include(&mut block),
                    Directive::Use => self.use_module(token.written, &mut block),
                    _ => self.macro_pack(&mut block),
                };
                if let Err(error) = read {
                    self.push(&mut block, StatementKind::Deferred(error), token.written);
                }
                return Some(block);
            }
            _ => {}
        }
        None
    }

    fn macro_pack(&mut self, block: &mut Block) -> Parsed<()> {
        let span = self.name("a macro package")?.1;
        self.expect_end()?;
        let name = self.text(span).to_ascii_lowercase();
        let Some(text) = packs::source(&name) else {
            let fix = format!("include its file; the built-in ones are {}", packs::NAMES);
            return fail(span, format!("the macro package `{name}` is not supported"), fix);
        };
        self.check_file_count(span)?;
        let name = format!("<macpack {name}>");
        let input = Input { name, path: None, text: text.into(), dialect: Dialect::Classic };
        self.reader.parse_into(input, Some(span), None, block);
        Ok(())
    }
}
