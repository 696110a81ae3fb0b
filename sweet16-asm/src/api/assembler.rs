//! The assembler as programs call it: settings in, an [`Assembly`] or a [`Report`] out.

use std::fmt;
use std::path::{Path, PathBuf};

use sweet16_base::diagnostic::{Diagnostic, Report};
use sweet16_base::isa::{Cpu, Extensions};
use sweet16_base::language::{Dialect, Syntax};
use sweet16_base::settings::Check;
use sweet16_base::settings::{Define, Engine, Options};
use sweet16_base::source::{self, MAX_SOURCE_BYTES, ReadError, Sources};
use sweet16_base::target::Target;
use sweet16_front::syntax::{Input, integer};

use super::cargo::tell_cargo;
use super::listing::Listing;
use super::pack::pack_or_report;
use super::pipeline::{self, Outcome};
use crate::disasm;
use crate::program::Program;

/// Assembles source at run time, with the settings of the `sweet16` command.
///
/// A setting given here beats the directive of the same name. In a build script, the assembler
/// tells Cargo which files it read, and passes its warnings on.
///
/// ```
/// # use sweet16_asm::{Assembler, Engine};
/// let assembler = Assembler::new().engine(Engine::Compact).define("COUNT", 16);
/// let assembly = assembler.assemble("start: set 1 : COUNT; rtn")?;
/// let program = assembly.program();
/// assert_eq!(program.load_address(), 0x0801);
/// assert!(program.bytes().ends_with(&[0x11, 16, 0, 0x00]));
/// # Ok::<(), sweet16_asm::diagnostic::Report>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Assembler {
    options: Options,
    listing: bool,
    tables: bool,
}

impl Default for Assembler {
    fn default() -> Self {
        Self::new()
    }
}

impl Assembler {
    /// An assembler that leaves every setting to the source.
    pub fn new() -> Self {
        Self { options: Options { link: true, ..Options::default() }, listing: false, tables: true }
    }

    /// The engine. In a source that changes engines, it is the one in force until the first change.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.options.engine = Some(engine);
        self
    }

    /// The machine to build for.
    pub fn target(mut self, target: Target) -> Self {
        self.options.target = Some(target);
        self
    }

    /// The processor.
    pub fn cpu(mut self, cpu: Cpu) -> Self {
        self.options.cpu = Some(cpu);
        self
    }

    /// The zero-page address of R0, from $00 to $E0.
    pub fn register_base(mut self, address: u8) -> Self {
        self.options.register_base = Some(address);
        self
    }

    /// The address of the first byte, in place of the source's first origin.
    pub fn origin(mut self, address: u16) -> Self {
        self.options.origin = Some(address);
        self
    }

    /// The syntax. Without this, `.s` and `.a65` files are classic and all else is Kick's.
    pub fn syntax(mut self, syntax: Syntax) -> Self {
        self.options.syntax = Some(syntax);
        self
    }

    /// What opcodes $0D to $0F mean, where mnemonics do not say: in raw bytes, or on an external
    /// interpreter.
    pub fn extensions(mut self, extensions: Extensions) -> Self {
        self.options.extensions = Some(extensions);
        self
    }

    /// Whether the engine leaves out the operations that the program does not use.
    pub fn trim(mut self, trim: bool) -> Self {
        self.options.trim = trim;
        self
    }

    /// Whether to make the program self-extracting, as [`Program::pack`] and `.pack` do.
    pub fn pack(mut self, pack: bool) -> Self {
        self.options.pack = pack;
        self
    }

    /// Whether start-up code and an engine are added, as they are by default. Without them the
    /// program's bytes are only those written, as `sweet16!` gives.
    pub fn link(mut self, link: bool) -> Self {
        self.options.link = link;
        self
    }

    /// Whether to make a [listing](Assembly::listing).
    pub fn listing(mut self, listing: bool) -> Self {
        self.listing = listing;
        self
    }

    /// Whether the program gets symbols, lines and probes. One that is only written out needs none.
    #[doc(hidden)]
    pub fn tables(mut self, tables: bool) -> Self {
        self.tables = tables;
        self
    }

    /// Turns a check off.
    pub fn allow(mut self, check: Check) -> Self {
        self.options.allowed.push(check);
        self
    }

    /// Defines a constant. A later value replaces an earlier one.
    pub fn define(mut self, name: impl Into<String>, value: i64) -> Self {
        self.options.defines.push(Define {
            name: name.into(),
            text: value.to_string(),
            number: Some(value),
        });
        self
    }

    /// Defines a name as Kick's `:name=value` does, so that `cmdLineVars` has the text. It is also a
    /// constant: a number if the text is one, such as `$c000`, and otherwise that text.
    pub fn define_text(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        let text = text.into();
        self.options.defines.push(Define { name: name.into(), number: integer(&text), text });
        self
    }

    /// Whether Kick files give Kick Assembler's bytes even where the manual promises others.
    pub fn exact(mut self, exact: bool) -> Self {
        self.options.exact = exact;
        self
    }

    /// Adds a folder in which to look for files that are not beside the one that names them.
    pub fn include_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.options.include_dirs.push(folder.into());
        self
    }

    /// Assembles a text. The files that it names are looked for in the current folder.
    ///
    /// # Errors
    /// Every error in the source, and any warnings with them.
    pub fn assemble(&self, source: &str) -> Result<Assembly, Report> {
        if source.len() > MAX_SOURCE_BYTES {
            return Err(failure(format!(
                "cannot read the source: {}",
                ReadError::TooLarge(MAX_SOURCE_BYTES)
            )));
        }
        let dialect = self.options.syntax.unwrap_or_default().into();
        self.run(Input {
            name: "<source>".into(),
            path: None,
            text: source::normalize(source).into(),
            dialect,
        })
    }

    /// Assembles a file, however it was saved.
    ///
    /// # Errors
    /// Every error in the source, and any warnings with them; or why it cannot be read.
    pub fn assemble_file(&self, path: impl AsRef<Path>) -> Result<Assembly, Report> {
        let path = path.as_ref();
        self.run(read(path, self.options.syntax).map_err(failure)?)
    }

    /// Links bare bytecode, such as `sweet16!` gives. Any RTN ends it.
    ///
    /// # Errors
    /// If it jumps to an address and no [origin](Self::origin) is given; if it uses opcodes $0D to
    /// $0F and no [set](Self::extensions) is given; if it is cut short; or if it does not fit in memory.
    pub fn link_bytecode(&self, bytecode: &[u8]) -> Result<Assembly, Report> {
        let text = disasm::for_linking(bytecode, &self.options)
            .map_err(|error| Report::new(Sources::default(), vec![*error]))?;
        let mut options = self.options.clone();
        options.bare = true;
        let input = Input {
            name: "<bytecode>".into(),
            path: None,
            text: text.into(),
            dialect: Syntax::Kick.into(),
        };
        Self { options, ..*self }.run(input)
    }

    fn run(&self, input: Input) -> Result<Assembly, Report> {
        let mut options = self.options.clone();
        if input.dialect == Dialect::Kick {
            // Kick looks in the current folder before the include folders.
            options.include_dirs.insert(0, PathBuf::new());
        }
        let Outcome { mut context, built } = pipeline::run(input, &options);
        let mut assembled = None;
        if let Some(mut built) = built {
            let listing = self.listing.then(|| Listing::new(&built, &context).to_string());
            let program = built.program(&context, self.tables.then_some(&|_| None)).0;
            let program = match built.settings.pack && built.settings.link {
                true => pack_or_report(program, &mut context),
                false => Some(program),
            };
            if let Some(program) = program {
                assembled = Some((program, listing, built.arranged));
            }
        }
        let report = Report::new(
            std::mem::take(&mut context.sources),
            std::mem::take(&mut context.diagnostics),
        );
        tell_cargo(&context.locator.found, assembled.is_some().then_some(&report));
        match assembled {
            Some((program, listing, arranged)) => Ok(Assembly {
                outputs: arranged.files,
                program_is_an_output: arranged.program_is_a_file,
                printed: context.printed,
                program,
                listing,
                warnings: report,
                files: std::mem::take(&mut context.locator.found),
            }),
            None => Err(report),
        }
    }
}

pub(crate) fn read(path: &Path, syntax: Option<Syntax>) -> Result<Input, String> {
    let text =
        source::read(path).map_err(|error| format!("cannot read `{}`: {error}", path.display()))?;
    let dialect = syntax.unwrap_or_else(|| Syntax::of_path(path)).into();
    Ok(Input {
        name: path.display().to_string(),
        path: Some(path.into()),
        text: text.into(),
        dialect,
    })
}

fn failure(cause: String) -> Report {
    Report::new(Sources::default(), vec![Diagnostic::unplaced(cause)])
}

/// What an [`Assembler`] has made.
#[derive(Clone)]
pub struct Assembly {
    program: Program,
    listing: Option<String>,
    warnings: Report,
    files: Vec<PathBuf>,
    outputs: Vec<(String, Vec<u8>)>,
    program_is_an_output: bool,
    printed: Vec<String>,
}

impl Assembly {
    /// The program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The program, without the rest.
    pub fn into_program(self) -> Program {
        self.program
    }

    /// The warnings, which may be none.
    pub fn warnings(&self) -> &Report {
        &self.warnings
    }

    /// The lines that `.print` has given.
    pub fn printed(&self) -> impl Iterator<Item = &str> {
        self.printed.iter().map(String::as_str)
    }

    /// The name and the bytes of each file that the source asks for, with `.file`, `.disk`, `outPrg`,
    /// `outBin` or `createFile`. The assembler writes none; `write_outputs` does.
    pub fn outputs(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.outputs.iter().map(|(name, bytes)| (&**name, &**bytes))
    }

    /// Whether the default segment is empty, so that the program is one of the outputs.
    #[doc(hidden)]
    pub fn program_is_an_output(&self) -> bool {
        self.program_is_an_output
    }

    /// Every file that was read.
    #[doc(hidden)]
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Address, bytes and source for each line, if [`Assembler::listing`] asked for them.
    pub fn listing(&self) -> Option<&str> {
        self.listing.as_deref()
    }
}

impl fmt::Debug for Assembly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Assembly").field("program", &self.program).finish_non_exhaustive()
    }
}

/// Assembles and links a file with the settings that it has itself. This is the usual call in a
/// build script; [`Assembler`] has more settings.
///
/// # Errors
/// Every error in the source, or why it cannot be read.
pub fn assemble_file(path: impl AsRef<Path>) -> Result<Program, Report> {
    Assembler::new().assemble_file(path).map(Assembly::into_program)
}

/// Assembles and links a text in Kick's syntax.
///
/// # Errors
/// Every error in the source.
pub fn assemble(source: &str) -> Result<Program, Report> {
    Assembler::new().assemble(source).map(Assembly::into_program)
}

impl Program {
    /// Wraps bare bytecode, such as `sweet16!` gives, in a program that runs it on the `fast` engine
    /// with all registers zero. Any RTN ends it.
    ///
    /// For another engine, or for bytecode that has an origin or uses an extension, use
    /// [`Assembler::link_bytecode`].
    ///
    /// # Errors
    /// If the bytecode needs one of those, or does not fit in memory.
    pub fn from_bytecode(bytecode: &[u8]) -> Result<Self, Report> {
        Assembler::new().link_bytecode(bytecode).map(Assembly::into_program)
    }
}
