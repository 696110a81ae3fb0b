//! The assembler as the macros call it.
//!
//! A macro prints its tokens as one line of text, and maps the spans in what comes back to those
//! tokens. Values that depend on Rust constants come back as patches. If there is Rust data, the
//! bytes come back in parts, for rustc to put together.

use std::path::{Path, PathBuf};

use sweet16_base::context::{CallId, Context};
use sweet16_base::diagnostic::{Diagnostic, Report};
use sweet16_base::ir::expr::Node;
pub use sweet16_base::ir::unit::Spread;
use sweet16_base::language::Dialect;
pub use sweet16_base::language::operator::{BinaryOp, UnaryOp};
use sweet16_base::settings::Options;
pub use sweet16_base::settings::{Library, ModuleSource, Use};
use sweet16_base::source::{FileId, MAX_SOURCE_BYTES, Sources, Span};
pub use sweet16_front::script::RustUse;
use sweet16_front::syntax::Input;

use super::pack::pack_or_report;
use super::pipeline::{self, Outcome};
pub use super::tables::Addresses;
pub use crate::passes::emit::{Limits, Patch, Residual};
pub use crate::passes::rust_data::{Content, LateWarning, Part, TextCodes};
use crate::program::Program;
pub use crate::program::{Late, SourceLine};

/// Whose tokens a text was printed from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tokens {
    /// The macro's own.
    Own,
    /// Those of a module, by its index in the [`Library`].
    Module(usize),
}

/// What a macro is to expand to.
#[derive(Default)]
pub struct Embedded {
    /// The program, unless there are errors.
    pub program: Option<(Program, Addresses)>,
    /// The values for rustc to check and store, at offsets in the program's bytes.
    pub patches: Vec<Patch>,
    /// The values that patches share, each after those that it uses.
    pub shared: Vec<Residual>,
    /// Which of those say how far Rust data has moved what follows it.
    pub shifts: Vec<usize>,
    /// If there are any, the program's bytes are these parts, with zeros between them.
    pub parts: Vec<Part>,
    /// Each spread, by its span.
    pub spreads: Vec<(Span, Spread)>,
    /// Warnings that only rustc can decide on.
    pub late_warnings: Vec<LateWarning>,
    /// Not zero if a Rust constant that the program calls is in BASIC's ROM. The program must then
    /// be assembled with [`Call::guards_rust_calls`], which costs bytes that no other program pays.
    pub calls_basic: Option<Residual>,
    /// Errors and warnings.
    pub report: Report,
    /// The files whose change must cause a rebuild.
    pub files: Vec<PathBuf>,
    tokens: Vec<Option<Tokens>>,
}

impl Embedded {
    /// The tokens that a file of the report stands for, unless it is a real one.
    pub fn tokens(&self, file: FileId) -> Option<Tokens> {
        *self.tokens.get(usize::from(file.0))?
    }

    fn failed(cause: String) -> Self {
        let report = Report::new(Sources::default(), vec![Diagnostic::unplaced(cause)]);
        Self { report, ..Self::default() }
    }

    /// With what the context has to say.
    fn reported(mut self, context: Context) -> Self {
        for file in 0..context.files.len() {
            self.tokens.push(tokens_of(FileId(file as u16), &context));
        }
        // Cargo shows what a macro writes to standard error.
        for line in &context.printed {
            eprintln!("{line}");
        }
        self.report = Report::new(context.sources, context.diagnostics);
        self.files = context.locator.found;
        self
    }
}

fn tokens_of(file: FileId, context: &Context) -> Option<Tokens> {
    let info = context.file(file);
    (info.dialect == Dialect::Rust).then(|| info.module.map_or(Tokens::Own, Tokens::Module))
}

/// A macro's tokens, and where it was called.
pub struct Call {
    /// The tokens as one line of text.
    pub text: String,
    /// The Rust file, as rustc names it.
    pub file: String,
    /// Where to look for the files that the source names.
    pub folders: Vec<PathBuf>,
    /// What its `.use` directives lead to.
    pub library: Library,
    /// Whether to link the guard for calls of Rust constants that may be in BASIC's ROM.
    pub guards_rust_calls: bool,
}

impl Call {
    fn into_input(self, link: bool) -> Result<(Input, Options), String> {
        let Self { text, file, mut folders, library, guards_rust_calls } = self;
        if text.len() > MAX_SOURCE_BYTES {
            let limit = MAX_SOURCE_BYTES >> 20;
            return Err(format!("this macro is over the limit of {limit} MiB; split it"));
        }
        // Only the folder is used. Naming the Rust file itself would have Cargo track it twice.
        let path = if folders.is_empty() { None } else { Some(folders.remove(0).join("<macro>")) };
        let input = Input { name: file, path, text: text.into(), dialect: Dialect::Rust };
        Ok((
            input,
            Options {
                link,
                include_dirs: folders,
                library,
                guards_rust_calls,
                is_for_macro: true,
                ..Options::default()
            },
        ))
    }
}

/// Finds the line of the token at an offset in a text.
pub type Locate<'a> = &'a dyn Fn(Tokens, u32) -> SourceLine<'static>;

/// Assembles a macro's tokens. Given `locate`, it links them into a whole program.
pub fn tokens(call: Call, locate: Option<Locate>) -> Embedded {
    match call.into_input(locate.is_some()) {
        Ok((input, options)) => run(input, &options, locate),
        Err(cause) => Embedded::failed(cause),
    }
}

/// Checks the tokens of a `module!`, and lists the Rust values in them.
pub fn module(call: Call) -> (Embedded, Vec<(Span, RustUse)>) {
    match call.into_input(true) {
        Ok((input, options)) => {
            let (context, values) = pipeline::check_module(input, &options);
            (Embedded::default().reported(context), values)
        }
        Err(cause) => (Embedded::failed(cause), Vec::new()),
    }
}

/// Assembles and links a file.
pub fn file(path: &Path) -> Embedded {
    match super::assembler::read(path, None) {
        Ok(input) => {
            run(input, &Options { link: true, is_for_macro: true, ..Options::default() }, None)
        }
        Err(cause) => Embedded::failed(cause),
    }
}

fn run(input: Input, options: &Options, locate: Option<Locate>) -> Embedded {
    let Outcome { mut context, built } = pipeline::run(input, options);
    let Some(mut built) = built else { return Embedded::default().reported(context) };
    let locate = |span: Span| Some(locate?(tokens_of(span.file, &context)?, span.start));
    let mut program = built.program(&context, options.link.then_some(&locate));
    if built.settings.pack && options.link {
        let is_complete = built.output.patches.list.is_empty() && built.parted.parts.is_empty();
        let Some(packed) = pack(program.0, is_complete, &mut context) else {
            return Embedded::default().reported(context);
        };
        program.1.entry = Late::known(packed.entry().into());
        program.0 = packed;
    }
    let patches = &mut built.output.patches;
    let calls_basic = built.rust_calls_basic.map(|it| patches.residual(&built.unit, it, Some(0)));
    let mut shifts = Vec::new();
    for &shift in built.shifts.as_ref().map_or(&[][..], |shifts| &shifts.all) {
        if let Some(index) = patches.late(&built.unit, shift).shared {
            shifts.push(index);
        }
    }
    let mut spreads = Vec::new();
    for (&count, &(spread, _)) in &built.unit.spreads {
        if let Node::Rust(span) = built.unit.exprs.node(count) {
            spreads.push((span, spread));
        }
    }
    Embedded {
        program: Some(program),
        shifts,
        calls_basic,
        patches: built.output.patches.list,
        shared: built.output.patches.shared,
        parts: built.parted.parts,
        spreads,
        late_warnings: built.parted.warnings,
        ..Embedded::default()
    }
    .reported(context)
}

/// Only a program that `is_complete` without rustc's help can be packed here.
fn pack(program: Program, is_complete: bool, context: &mut Context) -> Option<Program> {
    if is_complete {
        return pack_or_report(program, context);
    }
    let error = Diagnostic::unplaced(
        "`.pack` needs every byte, and only rustc knows the Rust values",
    )
    .help("leave `.pack` out, and call `.pack()` on the `Program` where it is written to a file");
    context.report(CallId::default(), error);
    None
}
