//! Runs the assembler on a macro's tokens, or on the file that it names.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use proc_macro2::{Span, TokenStream};
use sweet16_asm::diagnostic::Severity;
use sweet16_asm::embed::{
    self, Call, Embedded, Library, ModuleSource, RustUse, SourceLine, Tokens, Use,
};
use sweet16_asm::source;
use syn::LitStr;

use crate::record::{ROUTINES, Record};
use crate::text::{Text, file_of, in_compiler, line_of};
use crate::uses;

/// The assembler's answer, and the way back from its spans to tokens.
pub struct Assembled<'a> {
    pub embedded: Embedded,
    pub own: Text,
    /// Every module that is used, directly or not, once each.
    pub modules: Vec<Module<'a>>,
}

pub struct Module<'a> {
    pub record: &'a Record,
    pub text: Text,
    /// The path of the `.use` that led to it, whose `Values` has this module's too.
    pub path: TokenStream,
}

impl<'a> Assembled<'a> {
    pub fn has_errors(&self) -> bool {
        self.embedded.report.diagnostics().iter().any(|found| found.severity == Severity::Error)
    }

    /// The text that a span lies in, unless that is a real file.
    pub fn text_of(&self, span: source::Span) -> Option<&Text> {
        self.embedded.tokens(span.file).map(|tokens| self.text(tokens))
    }

    /// The token at which to show an error about a span.
    pub fn span_of(&self, span: source::Span) -> Span {
        self.text_of(span).map_or(self.own.first_span(), |text| text.span_at(span.start))
    }

    fn text(&self, tokens: Tokens) -> &Text {
        match tokens {
            Tokens::Own => &self.own,
            Tokens::Module(index) => &self.modules[index].text,
        }
    }

    /// Everything but the answer, and the call that is to give that. `fetched` has a list for each `.use`.
    fn prepare(own: Text, fetched: &'a [Vec<Record>]) -> (Self, Call) {
        let mut modules = Vec::<Module>::new();
        let found = if fetched.is_empty() { Vec::new() } else { uses::find(&own) };
        for (found, records) in found.iter().zip(fetched) {
            for record in records {
                if index_of(&record.id, &modules).is_none() {
                    let text = Text::of_pieces(&record.pieces);
                    modules.push(Module { record, text, path: found.path.clone() });
                }
            }
        }
        let mut sources = Vec::new();
        for Module { record, text, .. } in &modules {
            sources.push(match record.id.strip_prefix(ROUTINES) {
                Some(name) => ModuleSource::Routines(name.into()),
                None => ModuleSource::Tokens {
                    file: file_of(text.first_span()),
                    folder: record.folder.clone().into(),
                    text: text.source.clone(),
                    uses: resolve(&record.uses, &modules),
                },
            });
        }
        let call = Call {
            text: own.source.clone(),
            file: file_of(own.first_span()),
            folders: search_folders(own.first_span()).into(),
            library: Library {
                modules: sources,
                uses: resolve(&uses::ids(&found, fetched), &modules),
            },
            guards_rust_calls: false,
        };
        (Self { embedded: Embedded::default(), own, modules }, call)
    }
}

fn index_of(id: &str, modules: &[Module]) -> Option<usize> {
    modules.iter().position(|module| module.record.id == id)
}

/// Turns the id that each `.use` names into an index of `modules`.
fn resolve(uses: &[(u32, String)], modules: &[Module]) -> Vec<Use> {
    let mut resolved = Vec::new();
    for (offset, id) in uses {
        if let Some(module) = index_of(id, modules) {
            resolved.push(Use { offset: *offset, module });
        }
    }
    resolved
}

/// Exactly the bytes written.
pub fn unlinked(text: Text) -> Assembled<'static> {
    let (assembled, call) = Assembled::prepare(text, &[]);
    Assembled { embedded: embed::tokens(call, None), ..assembled }
}

/// A whole program, with its modules, engine and start-up code.
pub fn linked(text: Text, fetched: &[Vec<Record>], guards_rust_calls: bool) -> Assembled<'_> {
    let (assembled, call) = Assembled::prepare(text, fetched);
    let call = Call { guards_rust_calls, ..call };
    let files = RefCell::default();
    let locate = |tokens, offset| {
        source_line(assembled.text(tokens).span_at(offset), &mut files.borrow_mut())
    };
    Assembled { embedded: embed::tokens(call, Some(&locate)), ..assembled }
}

/// Checks a module, and lists its Rust values.
pub fn module(
    text: Text,
    fetched: &[Vec<Record>],
) -> (Assembled<'_>, Vec<(source::Span, RustUse)>) {
    let (assembled, call) = Assembled::prepare(text, fetched);
    let (embedded, values) = embed::module(call);
    (Assembled { embedded, ..assembled }, values)
}

pub fn file(name: &LitStr) -> Assembled<'static> {
    let [beside, root] = search_folders(name.span());
    let (beside, from_root) = (beside.join(name.value()), root.join(name.value()));
    let path = if !beside.exists() && from_root.exists() { from_root } else { beside };
    Assembled { embedded: embed::file(&path), own: Text::of_file(name.span()), modules: Vec::new() }
}

/// The line that a token is on. `files` has the name and the lines of each file that has been read.
fn source_line(span: Span, files: &mut Vec<(String, Vec<String>)>) -> SourceLine<'static> {
    let (file, line) = (file_of(span), line_of(span));
    let index = files.iter().position(|(name, _)| *name == file).unwrap_or(files.len());
    if index == files.len() {
        let path = local_file(span).unwrap_or_else(|| file.clone().into());
        let mut lines = Vec::new();
        for line in source::read(&path).unwrap_or_default().lines() {
            lines.push(line.to_owned());
        }
        files.push((file.clone(), lines));
    }
    let (_, lines) = &files[index];
    let is_in_file = line > 0 && line as usize <= lines.len();
    let text = if is_in_file { lines[line as usize - 1].clone() } else { String::new() };
    SourceLine { file: file.into(), line, text: text.into() }
}

/// Where a token's Rust file is. An editor may not say which file it is expanding.
fn local_file(span: Span) -> Option<PathBuf> {
    in_compiler(span)?.local_file()
}

/// The folder of a text's Rust file, as any crate can find it.
pub fn own_folder(text: &Text) -> String {
    let [beside, _] = search_folders(text.first_span());
    std::path::absolute(Path::new(".").join(&beside)).unwrap_or(beside).to_string_lossy().into()
}

/// Where to look for a file: beside the Rust file, as `include_bytes!` does, then in the crate's root.
fn search_folders(span: Span) -> [PathBuf; 2] {
    let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let beside = match local_file(span).as_deref().and_then(Path::parent) {
        Some(folder) => folder.to_owned(),
        None => root.join("src"),
    };
    // Relative paths keep the builder's folders out of line tables.
    let working_folder = std::env::current_dir().unwrap_or_default();
    let relative =
        |folder: &Path| folder.strip_prefix(&working_folder).unwrap_or(folder).to_owned();
    [relative(&beside), relative(&root)]
}
