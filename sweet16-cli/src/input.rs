//! From a file's name to a program. The extension says what a file is.

use std::path::{Path, PathBuf};

use sweet16_asm::program::PrgError;
use sweet16_asm::{Assembler, Assembly, PackError, Program, source};
use sweet16_runtime::D64;

use crate::arguments::BuildOptions;
use crate::failure::{Failure, print_report, print_to_stderr};

/// Well above the largest D64.
const LARGEST_FILE: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Source,
    Prg,
    D64,
    AppleSingle,
    Bin,
    Archive,
}

impl Kind {
    pub fn of(path: &Path) -> Self {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("prg") => Self::Prg,
            Some("d64") => Self::D64,
            Some("as") => Self::AppleSingle,
            Some("bin") => Self::Bin,
            Some("zip" | "b64") => Self::Archive,
            _ => Self::Source,
        }
    }

    /// The kind of a file that is to be read. Sources are named `.as` too.
    pub fn of_input(path: &Path) -> Self {
        const APPLE_SINGLE_START: [u8; 2] = [0, 5];
        let is_text = |bytes: Vec<u8>| !bytes.starts_with(&APPLE_SINGLE_START);
        match Self::of(path) {
            Self::AppleSingle if read_bytes(path).is_ok_and(is_text) => Self::Source,
            kind => kind,
        }
    }
}

pub struct Input {
    pub program: Program,
    pub listing: Option<String>,
    pub disk: Option<D64>,
    /// The sources that were read for it.
    pub files: Vec<PathBuf>,
    /// The assembly, if its source asks for files of its own.
    pub with_outputs: Option<Assembly>,
}

impl Input {
    /// A program that did not come from a source.
    pub fn built(program: Program, disk: Option<D64>) -> Self {
        Self { program, listing: None, disk, files: Vec::new(), with_outputs: None }
    }
}

/// How a file is to become a program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// To be run from its own entry, so a PRG at the start of BASIC needs a SYS line.
    Start,
    /// To be loaded, and started by `--entry` or by real ROMs.
    Load,
    /// To be linked and written to a file, and not run.
    Write,
    /// To be assembled without start-up code or an engine.
    Bytes,
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    source::read_bytes(path, LARGEST_FILE)
        .map_err(|error| Failure::Error(format!("cannot read `{}`: {error}", path.display())))
}

pub fn assembler(options: &BuildOptions) -> Assembler {
    fn with<T>(
        assembler: Assembler,
        value: Option<T>,
        set: fn(Assembler, T) -> Assembler,
    ) -> Assembler {
        value.into_iter().fold(assembler, set)
    }
    let mut assembler =
        Assembler::new().trim(options.trim).exact(options.exact).listing(options.listing.is_some());
    assembler = assembler.pack(options.pack);
    assembler = with(assembler, options.target, Assembler::target);
    assembler = with(assembler, options.engine, Assembler::engine);
    assembler = with(assembler, options.cpu, Assembler::cpu);
    assembler = with(assembler, options.zp, Assembler::register_base);
    assembler = with(assembler, options.origin, Assembler::origin);
    assembler = with(assembler, options.syntax, Assembler::syntax);
    assembler = with(assembler, options.extensions, Assembler::extensions);
    assembler = options.allow.iter().copied().fold(assembler, Assembler::allow);
    assembler = options.include_dirs.iter().fold(assembler, Assembler::include_dir);
    options
        .defines
        .iter()
        .fold(assembler, |assembler, (name, value)| assembler.define_text(name, value))
}

/// Machine code that is already built takes only the options that a file cannot record.
pub fn prebuilt(
    path: &Path,
    mut program: Program,
    options: &BuildOptions,
) -> Result<Program, Failure> {
    let needs_source = [
        ("--engine", options.engine.is_some()),
        ("--trim", options.trim),
        ("--exact", options.exact),
        ("--origin", options.origin.is_some() && Kind::of(path) != Kind::Bin),
        ("--syntax", options.syntax.is_some()),
        ("--listing", options.listing.is_some()),
        ("-D", !options.defines.is_empty()),
    ];
    if let Some((flag, _)) = needs_source.into_iter().find(|&(_, given)| given) {
        let path = path.display();
        return Err(Failure::Usage(format!(
            "{path} is already built: leave {flag} out, or name its source"
        )));
    }
    program = options.target.into_iter().fold(program, Program::with_target);
    program = options.cpu.into_iter().fold(program, Program::with_cpu);
    program = options.zp.into_iter().fold(program, Program::with_register_base);
    match options.pack.then(|| program.pack()) {
        None => Ok(program),
        Some(Err(error @ PackError::NoGain { .. })) => {
            print_to_stderr(format_args!("warning: {error}"));
            Ok(program)
        }
        Some(packed) => packed.map_err(|error| Failure::in_file(path, error)),
    }
}

pub fn read_disk(path: &Path) -> Result<D64, Failure> {
    D64::from_bytes(&read_bytes(path)?).map_err(|error| Failure::in_file(path, error))
}

/// The program in a PRG or an AppleSingle file, or the first one on a D64 along with that disk.
pub fn read_program(path: &Path, needs_entry: bool) -> Result<(Program, Option<D64>), Failure> {
    if Kind::of(path) == Kind::AppleSingle {
        let refusal = "it is not an AppleSingle file of a whole program: copy or build it again";
        let program = Program::from_apple_single(&read_bytes(path)?);
        return Ok((program.ok_or_else(|| Failure::in_file(path, refusal))?, None));
    }
    let disk = (Kind::of(path) == Kind::D64).then(|| read_disk(path)).transpose()?;
    let prg = &match &disk {
        None => read_bytes(path)?,
        Some(disk) => {
            disk.first_program().map(Vec::from).ok_or_else(|| match disk.damage().first() {
                Some(damage) => Failure::in_file(path, damage),
                None => Failure::in_file(path, "there is no PRG file on this disk"),
            })?
        }
    };
    let program = match Program::from_prg(prg) {
        Err(PrgError::NoSys) if !needs_entry => Program::from_prg_unstarted(prg),
        other => other,
    };
    Ok((program.map_err(|error| Failure::in_file(path, error))?, disk))
}

/// The program with the tables of `NAME.debug`, if that lies beside its file and belongs to it.
fn with_debug_info(program: Program, beside: &Path) -> Program {
    let path = beside.with_extension("debug");
    if !path.is_file() {
        return program;
    }
    let text = source::read(&path).map_err(|error| error.to_string());
    let described =
        text.and_then(|text| program.with_debug_info(&text).map_err(|it| it.to_string()));
    described.unwrap_or_else(|cause| {
        print_to_stderr(format_args!("warning: going on without {}: {cause}", path.display()));
        program
    })
}

/// A file of 6502 code with no load address.
pub fn raw_code(path: &Path, origin: u16, entry: u16) -> Result<Program, Failure> {
    let bytes = read_bytes(path)?;
    let len = bytes.len();
    let too_long =
        || format!("its {len} bytes from ${origin:04X} run past $FFFF: give a lower --origin");
    Program::from_image(origin, bytes, entry).ok_or_else(|| Failure::in_file(path, too_long()))
}

pub fn load(path: &Path, options: &BuildOptions, purpose: Purpose) -> Result<Input, Failure> {
    let needs_tables = matches!(purpose, Purpose::Start | Purpose::Load)
        || options.labels.is_some()
        || options.debug_info.is_some();
    let assembler = assembler(options).link(purpose != Purpose::Bytes).tables(needs_tables);
    let assembly = match Kind::of_input(path) {
        Kind::Source => assembler.assemble_file(path)?,
        Kind::Bin => match &read_bytes(path)?[..] {
            [] => return Err(Failure::in_file(path, "it is empty: copy or build it again")),
            bytecode => assembler.link_bytecode(bytecode).map_err(|report| {
                // Bytecode has no lines to point at, so name its file.
                Failure::in_file(path, report.to_string().trim_start_matches("error: "))
            })?,
        },
        Kind::Archive => {
            return Err(Failure::in_file(path, "it is an archive: unpack it, and name the PRG"));
        }
        Kind::Prg | Kind::D64 | Kind::AppleSingle => {
            let (program, disk) = read_program(path, purpose == Purpose::Start || options.pack)?;
            let program = if needs_tables { with_debug_info(program, path) } else { program };
            return Ok(Input::built(prebuilt(path, program, options)?, disk));
        }
    };
    assembly.printed().for_each(print_to_stderr);
    print_report(assembly.warnings());
    let listing = assembly.listing().map(String::from);
    let files = assembly.files().to_vec();
    let with_outputs = assembly.outputs().next().is_some().then(|| assembly.clone());
    Ok(Input { program: assembly.into_program(), listing, disk: None, files, with_outputs })
}
