//! From a file's name to a program, and from that to a machine. The extension says what a file is.

use std::io::Write;
use std::path::{Path, PathBuf};

use sweet16_asm::program::PrgError;
use sweet16_asm::{Assembler, Disassembler, Program, source};
use sweet16_runtime::{D64, Machine, Roms};

use crate::arguments::{BuildOptions, Disasm, Launch, MachineKind};
use crate::failure::{Failure, tell_report};
use crate::{build, number};

/// Well above the largest D64.
const LARGEST_FILE: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Source,
    Prg,
    D64,
    Bin,
    Archive,
}

impl Kind {
    pub fn of(path: &Path) -> Self {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("prg") => Self::Prg,
            Some("d64") => Self::D64,
            Some("bin") => Self::Bin,
            Some("zip" | "b64") => Self::Archive,
            _ => Self::Source,
        }
    }
}

pub struct Input {
    pub program: Program,
    pub listing: Option<String>,
    pub disk: Option<D64>,
    /// The sources that were read for it.
    pub files: Vec<PathBuf>,
}

impl Input {
    fn built(program: Program, disk: Option<D64>) -> Self {
        Self { program, listing: None, disk, files: Vec::new() }
    }
}

/// How a file is to become a program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Linked, with an entry of its own.
    Start,
    /// Linked, and a PRG needs no SYS line.
    Load,
    /// As for `Load`, to be written to a file and not run.
    Write,
    /// Only the bytes written.
    Bytes,
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    source::read_bytes(path, LARGEST_FILE)
        .map_err(|error| Failure::Error(format!("cannot read `{}`: {error}", path.display())))
}

fn assembler(options: &BuildOptions) -> Assembler {
    fn with<T>(
        assembler: Assembler,
        value: Option<T>,
        set: fn(Assembler, T) -> Assembler,
    ) -> Assembler {
        value.into_iter().fold(assembler, set)
    }
    let mut assembler = Assembler::new().trim(options.trim).listing(options.listing.is_some());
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
        .fold(assembler, |assembler, (name, value)| assembler.define(name, *value))
}

/// Machine code that is already built takes only the options that a file cannot record.
fn prebuilt(path: &Path, mut program: Program, options: &BuildOptions) -> Result<Program, Failure> {
    let needs_source = [
        ("--engine", options.engine.is_some()),
        ("--trim", options.trim),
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
    program = options.cpu.into_iter().fold(program, Program::with_cpu);
    Ok(options.zp.into_iter().fold(program, Program::with_register_base))
}

/// A PRG, or the first one on a D64 along with that disk.
fn read_prg(path: &Path, needs_entry: bool) -> Result<(Program, Option<D64>), Failure> {
    let bytes = read_bytes(path)?;
    let disk = (Kind::of(path) == Kind::D64).then(|| D64::from_bytes(&bytes)).transpose();
    let disk = disk.map_err(|error| Failure::in_file(path, error))?;
    let prg = disk.as_ref().map_or(Some(&bytes[..]), D64::first_program);
    let prg = prg.ok_or_else(|| Failure::in_file(path, "there is no PRG file on this disk"))?;
    let program = match Program::from_prg(prg) {
        Err(PrgError::NoSys) if !needs_entry => Program::from_prg_unstarted(prg),
        other => other,
    };
    Ok((program.map_err(|error| Failure::in_file(path, error))?, disk))
}

fn raw_code(path: &Path, origin: u16, entry: u16) -> Result<Program, Failure> {
    let bytes = read_bytes(path)?;
    let len = bytes.len();
    let too_long =
        || format!("its {len} bytes from ${origin:04X} run past $FFFF: give a lower --origin");
    Program::from_image(origin, bytes, entry).ok_or_else(|| Failure::in_file(path, too_long()))
}

pub fn load(path: &Path, options: &BuildOptions, purpose: Purpose) -> Result<Input, Failure> {
    let needs_tables =
        matches!(purpose, Purpose::Start | Purpose::Load) || options.labels.is_some();
    let assembler = assembler(options).link(purpose != Purpose::Bytes).tables(needs_tables);
    let assembly = match Kind::of(path) {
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
        Kind::Prg | Kind::D64 => {
            let (program, disk) = read_prg(path, purpose == Purpose::Start)?;
            return Ok(Input::built(prebuilt(path, program, options)?, disk));
        }
    };
    tell_report(assembly.warnings());
    let listing = assembly.listing().map(String::from);
    let files = assembly.files().to_vec();
    Ok(Input { program: assembly.into_program(), listing, disk: None, files })
}

/// A machine that is ready to run what the arguments name.
pub fn launch(arguments: &Launch, screenshot: Option<&Path>) -> Result<Machine, Failure> {
    let Launch { file, options, entry, roms, keys, .. } = arguments;
    let is_bare = arguments.machine == MachineKind::Bare;
    if is_bare && (roms.is_some() || keys.is_some()) {
        return Err(Failure::Usage(
            "the bare machine has no ROMs and no keyboard: use --machine c64".into(),
        ));
    }
    build::protect_inputs(std::slice::from_ref(file), options, screenshot)?;
    let bad_entry = |error| Failure::Usage(format!("--entry: {error}"));
    let mut input = match entry {
        Some(entry) if Kind::of(file) == Kind::Bin => {
            let entry = number::word(entry).map_err(bad_entry)?;
            let is_all_memory = file.metadata().is_ok_and(|file| file.len() == 0x10000);
            let origin = options.origin.unwrap_or(if is_all_memory { 0 } else { entry });
            Input::built(prebuilt(file, raw_code(file, origin, entry)?, options)?, None)
        }
        None if roms.is_none() => load(file, options, Purpose::Start)?,
        _ => load(file, options, Purpose::Load)?,
    };
    build::protect_inputs(&input.files, options, screenshot)?;
    if let Some(entry) = entry {
        let entry = number::address(entry, &input.program).map_err(bad_entry)?;
        input.program = input.program.with_entry(entry);
    }
    // Standard output belongs to the program.
    build::write_extras(&input, file, options, &mut std::io::stderr())?;
    let mut machine = match roms {
        Some(folder) => Machine::c64_with_roms(&input.program, &Roms::from_dir(folder)?)?,
        None if is_bare => Machine::bare(&input.program),
        None => Machine::c64(&input.program),
    };
    input.disk.into_iter().for_each(|disk| machine.insert_disk(disk));
    let typed = machine.type_keys(keys.as_deref().unwrap_or_default());
    typed.map_err(|error| Failure::Usage(format!("--keys: {error}")))?;
    Ok(machine)
}

pub fn disassemble(arguments: &Disasm, out: &mut impl Write) -> Result<(), Failure> {
    let Disasm { file, origin, entry, .. } = arguments;
    let mut disassembler = Disassembler::new();
    disassembler = origin.iter().copied().fold(disassembler, Disassembler::origin);
    disassembler = arguments.cpu.into_iter().fold(disassembler, Disassembler::cpu);
    disassembler = arguments.zp.into_iter().fold(disassembler, Disassembler::register_base);
    disassembler = arguments.extensions.into_iter().fold(disassembler, Disassembler::extensions);
    disassembler =
        arguments.interpreter.iter().copied().fold(disassembler, Disassembler::interpreter);
    let source = match (Kind::of(file), *entry) {
        (Kind::Prg | Kind::D64, _) if origin.is_some() => {
            return Err(Failure::Usage(
                "a PRG has its own load address: leave --origin out".into(),
            ));
        }
        (Kind::Prg | Kind::D64, _) => {
            let program = match read_prg(file, false) {
                // Even a PRG that cannot be run has bytes to show.
                Err(failure) if Kind::of(file) == Kind::Prg => {
                    Program::from_prg_unstarted(&read_bytes(file)?).map_err(|_| failure)?
                }
                other => other?.0,
            };
            disassembler.program(&entry.iter().copied().fold(program, Program::with_entry))
        }
        (_, Some(entry)) => disassembler.program(&raw_code(file, origin.unwrap_or(entry), entry)?),
        (_, None) => disassembler.bytecode(&read_bytes(file)?).ok_or_else(|| {
            Failure::in_file(
                file,
                "its bytes run past $FFFF: give a lower --origin, or a smaller file",
            )
        })?,
    };
    Ok(out.write_all(source.as_bytes())?)
}
