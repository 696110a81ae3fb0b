//! `.use path as name`, which reads a module's source the first time that it is named.

use sweet16_base::language::{Dialect, Name};
use sweet16_base::settings::{ModuleSource, Use};
use sweet16_base::source::Span;

use super::lexer::Kind;
use super::parser::{Parsed, Parser, fail};
use super::reader::Input;
use super::tree::{Block, StatementKind};
use crate::routines;

impl Parser<'_, '_, '_> {
    pub(super) fn use_module(&mut self, directive: Span, block: &mut Block) -> Parsed<()> {
        let start = self.span();
        let mut name = self.path_segment()?;
        while self.at(b':') || self.kind() == Kind::Pair(b':', b':') {
            name = self.path_segment()?;
        }
        let path = self.since(start);
        if self.text(self.span()) == "as" {
            self.advance();
            name = self.name("the module")?.0;
        }
        self.expect_end()?;
        let kind = match self.read_module(directive, path) {
            Ok(module) => StatementKind::Use(name, module),
            Err(error) => StatementKind::Deferred(error),
        };
        self.push(block, kind, path);
        Ok(())
    }

    fn path_segment(&mut self) -> Parsed<Name> {
        while self.at(b':') || self.kind() == Kind::Pair(b':', b':') {
            self.advance();
        }
        Ok(self.name("a module")?.0)
    }

    /// The module's index in the tree.
    fn read_module(&mut self, directive: Span, path: Span) -> Parsed<usize> {
        let library = self.reader.library;
        let uses: &[Use] = match self.reader.context.file(self.file).module {
            Some(own) => match &library.modules[own] {
                ModuleSource::Tokens { uses, .. } => uses,
                ModuleSource::Routines(_) => &[],
            },
            None if self.dialect == Dialect::Rust => &library.uses,
            None => &[],
        };
        let resolved = uses.iter().find(|found| found.offset == directive.start);
        let written = self.text(path).replace(' ', "");
        let routine = match resolved.map(|found| (found.module, &library.modules[found.module])) {
            Some((index, ModuleSource::Tokens { file, folder, text, .. })) => {
                let (name, text) = (file.clone(), text.clone().into());
                let input = Input {
                    name,
                    path: Some(folder.join("<macro>")),
                    text,
                    dialect: Dialect::Rust,
                };
                return Ok(self.parse_module(index.to_string(), input, Some(index), path));
            }
            Some((_, ModuleSource::Routines(name))) => name,
            None if self.dialect == Dialect::Rust => {
                let fix = "it gives exactly the bytes written: use `program!`";
                return fail(directive.to(path), "`sweet16!` cannot link a module", fix);
            }
            None => written.strip_prefix(routines::PATH).unwrap_or_default(),
        };
        let Some(text) = routines::source(routine) else {
            let fix = format!(
                "a file can use `{}NAME`; the names are {}",
                routines::PATH,
                routines::NAMES
            );
            return fail(path, format!("unknown module `{written}`"), fix);
        };
        let name = routines::file_name(routine);
        let input =
            Input { name: name.clone(), path: None, text: text.into(), dialect: Dialect::Kick };
        Ok(self.parse_module(name, input, None, path))
    }

    fn parse_module(
        &mut self,
        key: String,
        input: Input,
        module: Option<usize>,
        at: Span,
    ) -> usize {
        if let Some(&index) = self.reader.modules.get(&key) {
            return index;
        }
        let index = self.reader.tree.modules.len();
        self.reader.tree.modules.push(Vec::new());
        self.reader.modules.insert(key, index);
        // A module is a world of its own: it sees no macro of its user's, and imports its own files.
        let outer =
            (std::mem::take(&mut self.reader.macros), std::mem::take(&mut self.reader.once));
        let pseudocommands = std::mem::take(&mut self.reader.pseudocommands);
        let mut body = Vec::new();
        self.reader.parse_into(input, Some(at), module, &mut body);
        (self.reader.macros, self.reader.once) = outer;
        self.reader.pseudocommands = pseudocommands;
        self.reader.tree.modules[index] = body;
        index
    }

    /// Takes `module.Macro` as one name, if that is what starts the statement.
    pub(super) fn module_macro(&mut self) -> Option<(Name, Span)> {
        let (before, start) = (self.cursor, self.advance());
        if !self.is_adjacent() && self.dialect != Dialect::Rust
            || !matches!(self.kind(), Kind::Dotted(_))
        {
            self.cursor = before;
            return None;
        }
        let member = self.advance();
        let name = format!("{}{}", self.text(start), self.text(member));
        Some((self.intern(&name), self.since(start)))
    }
}
