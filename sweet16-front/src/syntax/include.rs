//! Reading a source and the files that it names.
//!
//! A file that cannot be had is an error only if its statement is reached, so that a condition can guard it.

use std::path::{Path, PathBuf};

use sweet16_base::context::FileInfo;
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::language::{Dialect, Syntax};
use sweet16_base::limits;
use sweet16_base::source::{self, Span};

use super::hint::likely_dialect;
use super::lexer::Kind;
use super::parser::{Parsed, Parser, fail};
use super::reader::{Input, Reader};
use super::tree::{Binary, Block, FileFormat, Scope, ScopeStyle, StatementKind};

impl Reader<'_> {
    pub fn parse(&mut self, input: Input) -> Block {
        // About one statement and one term to a line, which spares the vectors most of their growth.
        let lines = input.text.len() / 12;
        self.context.names.reserve(lines / 8);
        self.tree.terms.reserve(lines);
        self.tree.operands.reserve(lines);
        let mut block = Vec::with_capacity(lines);
        self.parse_into(input, None, None, &mut block);
        block
    }

    pub(super) fn parse_into(
        &mut self,
        input: Input,
        included_at: Option<Span>,
        module: Option<usize>,
        block: &mut Block,
    ) {
        let Input { name, path, text, dialect } = input;
        let file = self.context.sources.add(name, "");
        self.context.files.push(FileInfo {
            dialect,
            included_at,
            built_in: self.built_in.is_some(),
            module,
        });
        self.source_bytes += text.len();
        self.open.push(match &path {
            Some(path) => identity(path),
            None => PathBuf::new(),
        });
        self.context.locator.add_file(file, path.as_deref());
        let mut parser = Parser::new(self, file, &text, dialect);
        match dialect {
            Dialect::Classic => parser.classic_file(block),
            Dialect::Kick | Dialect::Rust => parser.kick_file(block),
        }
        self.open.pop();
        self.context.sources.set_text(file, text);
    }
}

/// What two paths to one file have in common.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

impl Parser<'_, '_, '_> {
    /// `"file"`, whose statements take the place of this one.
    pub(super) fn include(&mut self, block: &mut Block) -> Parsed<()> {
        let is_bracketed = !self.is_classic() && self.eat(b'(');
        let (name, span) = self.string("the name of a file")?;
        if is_bracketed {
            self.expect(b')')?;
        }
        self.expect_end()?;
        match self.open_source(&name, span) {
            Ok(Some(input)) if self.is_classic() => {
                self.reader.parse_into(input, Some(span), None, block)
            }
            Ok(Some(input)) => {
                let mut body = Vec::new();
                self.reader.parse_into(input, Some(span), None, &mut body);
                let scope = Scope { style: ScopeStyle::Import, body };
                self.push(block, StatementKind::Scope(Box::new(scope)), span);
            }
            Ok(None) => {}
            Err(error) => self.push(block, StatementKind::Deferred(error), span),
        }
        Ok(())
    }

    pub(super) fn import_once(&mut self) -> Parsed<()> {
        if let Some(file) = self.reader.open.last()
            && !self.reader.once.contains(file)
        {
            self.reader.once.push(file.clone());
        }
        self.expect_end()
    }

    /// The file's text, or `None` if it asked to be read once and has been.
    fn open_source(&mut self, name: &str, span: Span) -> Parsed<Option<Input>> {
        if let Some(source) = self.reader.built_in {
            return Ok(Some(source(name)));
        }
        let path = match self.reader.context.locator.find(name, self.file) {
            Ok(path) => path,
            Err(fix) => return fail(span, format!("cannot find `{name}`"), fix),
        };
        let identity = identity(&path);
        if self.reader.once.contains(&identity) {
            return Ok(None);
        }
        // A classic file may include itself once more under a guard, which stops it there.
        let mut times_open = 0;
        for open in &self.reader.open {
            times_open += usize::from(*open == identity);
        }
        if times_open > usize::from(self.is_classic()) {
            let fix = match self.dialect {
                Dialect::Classic => "remove one include, or guard the file with `.ifndef`",
                _ => "remove one import, or start the file with `#importonce`",
            };
            return fail(span, format!("`{name}` includes itself"), fix);
        }
        if self.reader.open.len() > limits::INCLUDE_DEPTH {
            let cause =
                format!("includes go more than {} deep, which is the limit", limits::INCLUDE_DEPTH);
            return fail(span, cause, "include the files side by side");
        }
        self.check_file_count(span)?;
        let text = source::read(&path).map_err(|error| {
            Diagnostic::error(span, format!("cannot read `{}`: {error}", path.display()))
        })?;
        if self.reader.source_bytes + text.len() > limits::SOURCE_BYTES {
            let limit = limits::SOURCE_BYTES >> 20;
            return self.stop_reading(span, format!("the sources pass the limit of {limit} MiB"));
        }
        // Kick's users name files `.s` too, so such a file must also look classic to be read so.
        let looks_classic = || likely_dialect(&text) == Some(Dialect::Classic);
        let is_classic =
            self.is_classic() || Syntax::of_path(&path) == Syntax::Classic && looks_classic();
        let dialect = if is_classic { Dialect::Classic } else { Dialect::Kick };
        let name = path.display().to_string();
        Ok(Some(Input { name, path: Some(path), text: text.into(), dialect }))
    }

    pub(super) fn check_file_count(&mut self, span: Span) -> Parsed<()> {
        if self.reader.context.files.len() < limits::FILES {
            return Ok(());
        }
        let cause = format!("more than {} files are included, which is the limit", limits::FILES);
        self.stop_reading(span, cause)
    }

    fn stop_reading<T>(&mut self, span: Span, cause: String) -> Parsed<T> {
        self.report(Diagnostic::error(span, cause).help("include each file once"));
        self.reader.abandoned = true;
        self.abandon_file();
        fail(span, "", "")
    }

    /// `"file", offset, length`.
    pub(super) fn include_binary(
        &mut self,
        format: FileFormat,
        at: Span,
        block: &mut Block,
    ) -> Parsed<()> {
        let is_rust_macro = self.dialect == Dialect::Rust && self.peek() == Kind::Mark(b'!');
        if is_rust_macro || self.dialect == Dialect::Rust && self.at(b'{') {
            let fix = "for a name that Rust computes, write `.byte ..include_bytes!(…)`";
            return self.unexpected("the name of a file", fix);
        }
        let name = self.expression()?;
        let (offset, len) = (self.optional_value()?, self.optional_value()?);
        self.finish(
            block,
            StatementKind::Binary(Box::new(Binary { name, format, offset, len })),
            at,
        )
    }
}
