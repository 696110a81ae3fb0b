//! A linked program: its bytes, and what a debugger needs to know about them.
//!
//! A [`Program`] has to be a constant that a macro can spell cheaply, so its tables are packed into
//! a few strings ([`Parts`]) and unpacked as they are read.

mod apple_single;
mod debug_info;
mod native;
mod packed;
mod prg;
mod recognise;
mod tables;
mod vice;

use std::borrow::Cow;
use std::fmt;
use std::ops::RangeInclusive;

pub use sweet16_base::ir::item::LineKind;
use sweet16_base::isa::{Cpu, Extensions};
pub use sweet16_base::probe::{Probe, ProbeKind, Residence};
use sweet16_base::target::Target;
pub use sweet16_base::target::c64::BASIC_START;
pub use sweet16_base::target::{DEFAULT_REGISTER_BASE, LAST_REGISTER_BASE, basic_stub};

pub use debug_info::DebugInfoError;
pub use native::NativeEntry;
pub use packed::Unpacked;
pub use prg::PrgError;
pub use tables::{Late, Line, SourceLine, Symbol, Tables};

/// 6502 code and SWEET16 linked with an engine, ready to load and run.
///
/// It comes from `program!`, `include_program!`, an [`Assembler`](crate::Assembler) or a PRG.
/// The text of its lines takes no part in `==`.
#[derive(Clone, Eq)]
pub struct Program {
    #[doc(hidden)]
    pub parts: Parts,
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        let without_texts = |parts: &Parts| Parts { texts: Cow::default(), ..parts.clone() };
        without_texts(&self.parts) == without_texts(&other.parts)
    }
}

/// The packed form of a [`Program`]. Only this crate and its macros write it.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parts {
    pub bytes: Cow<'static, [u8]>,
    pub load_address: u16,
    pub entry: u16,
    pub target: Target,
    pub cpu: Cpu,
    pub extensions: Extensions,
    pub register_base: u8,
    /// The first and last address of the engines and their support code.
    pub engine: Option<(u16, u16)>,
    pub symbols: Cow<'static, str>,
    pub files: Cow<'static, str>,
    pub lines: Cow<'static, [u8]>,
    pub probes: Cow<'static, [u8]>,
    pub texts: Cow<'static, str>,
    /// The values that rustc has computed for the tables, where Rust data has moved addresses.
    pub late: Cow<'static, [i32]>,
}

impl Program {
    /// The bytes to load, with zeros between segments and without a load address.
    pub const fn bytes(&self) -> &[u8] {
        tables::slice(&self.parts.bytes)
    }

    /// The address of the first byte.
    pub const fn load_address(&self) -> u16 {
        self.parts.load_address
    }

    /// The address to call: the one in the SYS line if there is one.
    pub const fn entry(&self) -> u16 {
        self.parts.entry
    }

    /// The machine that the program was built for. For a PRG that is the C64, unless
    /// [`with_target`](Self::with_target) says otherwise.
    pub const fn target(&self) -> Target {
        self.parts.target
    }

    /// The processor that the program needs.
    pub const fn cpu(&self) -> Cpu {
        self.parts.cpu
    }

    /// What opcodes $0D to $0F mean in its bytecode.
    pub const fn extensions(&self) -> Extensions {
        self.parts.extensions
    }

    /// The zero-page address of R0.
    pub const fn register_base(&self) -> u8 {
        self.parts.register_base
    }

    /// The addresses taken by the linked interpreter, alignment included, if there is one.
    pub fn engine_range(&self) -> Option<RangeInclusive<u16>> {
        self.parts.engine.map(|(first, last)| first..=last)
    }

    /// Every label, and every constant from 0 to $FFFF. One in a named scope is `scope.name`.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol<'_>> {
        tables::symbols(&self.parts).filter(|symbol| !symbol.name.starts_with(native::HIDDEN))
    }

    /// The symbols from the lowest value to the highest.
    pub(crate) fn symbols_by_value(&self) -> Vec<Symbol<'_>> {
        let mut symbols = Vec::from_iter(self.symbols());
        symbols.sort_by_key(|symbol| symbol.value);
        symbols
    }

    /// The value of a symbol.
    pub const fn symbol(&self, name: &str) -> Option<u16> {
        tables::symbol(&self.parts, name)
    }

    /// The source line behind each run of bytes, in source order.
    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        tables::lines(&self.parts)
    }

    /// The source line that made the byte at `address`.
    pub fn line_at(&self, address: u16) -> Option<Line<'_>> {
        self.lines().find(|line| line.contains(address))
    }

    /// The addresses at which an observer can read the SWEET16 machine.
    #[doc(hidden)]
    pub fn probes(&self) -> impl Iterator<Item = Probe> {
        tables::probes(&self.parts)
    }

    /// Plain 6502 code with no symbols, or `None` if it would run past $FFFF.
    #[doc(hidden)]
    pub fn from_image(load_address: u16, bytes: Vec<u8>, entry: u16) -> Option<Self> {
        (usize::from(load_address) + bytes.len() <= 0x1_0000).then(|| {
            let (register_base, probes) = recognise::base_and_probes(load_address, &bytes);
            let mut tables = Tables::default();
            for probe in &probes {
                tables.probe(Late::known(probe.address.into()), probe.kind);
            }
            let bytes = bytes.into();
            Self { parts: Parts { bytes, load_address, entry, register_base, ..tables.finish() } }
        })
    }

    /// The same program, said to need another processor. A PRG does not record one.
    #[must_use]
    pub fn with_cpu(mut self, cpu: Cpu) -> Self {
        self.parts.cpu = cpu;
        self
    }

    /// The same program, said to be for another machine. A PRG does not record one. The machine's
    /// processor and its place for the registers apply, where the program shows no others.
    #[must_use]
    pub fn with_target(mut self, target: Target) -> Self {
        let (old, new) = (self.target().platform(), target.platform());
        if self.cpu() == old.cpu {
            self.parts.cpu = new.cpu;
        }
        if self.probes().next().is_none() && self.register_base() == old.register_base {
            self.parts.register_base = new.register_base;
        }
        self.parts.target = target;
        self
    }

    /// The same program with another entry.
    #[doc(hidden)]
    #[must_use]
    pub fn with_entry(mut self, entry: u16) -> Self {
        self.parts.entry = entry;
        self
    }

    /// The same program, said to have its registers elsewhere. A PRG does not record where.
    #[doc(hidden)]
    #[must_use]
    pub fn with_register_base(mut self, base: u8) -> Self {
        self.parts.register_base = base;
        self
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("load_address", &format_args!("${:04X}", self.load_address()))
            .field("len", &self.bytes().len())
            .field("entry", &format_args!("${:04X}", self.entry()))
            .field("cpu", &self.cpu())
            .finish_non_exhaustive()
    }
}
