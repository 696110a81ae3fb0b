//! From the first source to the syntax tree of the whole program.

use sweet16_base::context::Context;
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::settings::Options;
use sweet16_base::source::{FileId, Locator};

use super::reader::{Input, Reader};
use super::tree::{Block, Tree};

/// A program that has been parsed.
pub struct Source {
    pub(crate) tree: Tree,
    pub(crate) body: Block,
}

impl Source {
    /// Whether it has a function or a classic macro, either of which may call itself.
    pub fn may_recurse(&self) -> bool {
        self.tree.has_functions
    }
}

pub struct Read {
    pub context: Context,
    /// Present unless a limit has stopped the reading.
    pub source: Option<Source>,
    /// Warnings, which wait until it is known which checks are allowed.
    pub warnings: Vec<Diagnostic>,
}

pub fn read(input: Input, options: &Options) -> Read {
    let (name, path, dialect) = (input.name.clone(), input.path.clone(), input.dialect);
    let (first, late) = read_knowing(input, options, &[]);
    if late.is_empty() {
        return first;
    }
    // A statement may have been taken for something else before its pseudocommand was defined.
    let text = first.context.sources.text(FileId::default()).to_owned().into();
    read_knowing(Input { name, path, text, dialect }, options, &late).0
}

/// Also gives the names of the pseudocommands, if any should have been known sooner.
fn read_knowing(input: Input, options: &Options, pseudocommands: &[String]) -> (Read, Vec<String>) {
    let mut context = Context::default();
    for &check in &options.allowed {
        context.allow(check);
    }
    context.locator = Locator::new(options.include_dirs.clone(), options.is_for_macro);
    if let Some(path) = &input.path
        && path.is_file()
    {
        context.locator.found.push(path.clone());
    }
    let mut reader = Reader::new(&mut context);
    reader.library = &options.library;
    for name in pseudocommands {
        reader.pseudocommands.insert(reader.context.names.intern(name));
    }
    for define in options.defines.iter() {
        let name = reader.context.names.intern(&define.name);
        match define.number == Some(0) || define.text == "false" {
            true => reader.defined.remove(&name),
            false => reader.defined.insert(name),
        };
    }
    let body = reader.parse(input);
    let Reader { tree, warnings, abandoned, pseudocommands, has_late_pseudocommand, .. } = reader;
    let mut late = Vec::new();
    if has_late_pseudocommand {
        for &name in &pseudocommands {
            late.push(context.names.text(name).to_owned());
        }
    }
    let source = if abandoned { None } else { Some(Source { tree, body }) };
    (Read { context, source, warnings }, late)
}
