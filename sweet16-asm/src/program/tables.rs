//! The packing of a program's symbols, lines and probes.
//!
//! | Table | Each entry |
//! |---|---|
//! | symbols | `L` for a label or `C`, four hex digits, the name, a newline |
//! | files | the name, a NUL |
//! | lines | first address (2), last address (2), file (2), line (4), kind (1); little-endian |
//! | probes | address (2), kind (1) |

use super::{Parts, Probe, ProbeKind};

const LINE_BYTES: usize = 11;
const PROBE_BYTES: usize = 3;

/// A name and its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol<'a> {
    /// The name, after those of its scopes: `scope.name`.
    pub name: &'a str,
    /// The address or value.
    pub value: u16,
    /// Whether it marks a place in the program rather than naming a constant.
    pub is_label: bool,
}

/// The bytes that one statement made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line<'a> {
    /// The address of the first byte.
    pub address: u16,
    /// The address of the last byte.
    pub last: u16,
    /// The source file.
    pub file: &'a str,
    /// The line in it, counted from 1.
    pub line: u32,
    /// What the bytes are.
    pub kind: LineKind,
}

impl Line<'_> {
    /// Whether `address` is one of the statement's bytes.
    pub fn contains(&self, address: u16) -> bool {
        (self.address..=self.last).contains(&address)
    }
}

/// What a statement's bytes are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineKind {
    /// Code for the processor.
    Machine,
    /// SWEET16 bytecode.
    Bytecode,
    /// SWEET16 translated into code for the processor.
    Native,
    /// Anything else.
    Data,
}

impl LineKind {
    const ALL: [Self; 4] = [Self::Machine, Self::Bytecode, Self::Native, Self::Data];
}

/// Writes the packed tables.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Tables {
    symbols: String,
    files: String,
    file_count: u16,
    lines: Vec<u8>,
    probes: Vec<u8>,
}

impl Tables {
    pub fn symbol(&mut self, name: &str, value: u16, is_label: bool) {
        self.symbols.push(if is_label { 'L' } else { 'C' });
        let digit = |shift: u16| char::from(b"0123456789abcdef"[usize::from(value >> shift & 15)]);
        self.symbols.extend([12, 8, 4, 0].map(digit));
        self.symbols.push_str(name);
        self.symbols.push('\n');
    }

    /// Adds a file, and gives the number by which lines name it.
    pub fn file(&mut self, name: &str) -> u16 {
        self.files.extend(name.chars().filter(|&c| c != '\0').chain(['\0']));
        self.file_count += 1;
        self.file_count - 1
    }

    pub fn line(&mut self, first: u16, last: u16, file: u16, line: u32, kind: LineKind) {
        let ([a, b], [c, d], [e, f]) =
            (first.to_le_bytes(), last.to_le_bytes(), file.to_le_bytes());
        let [g, h, i, j] = line.to_le_bytes();
        self.lines.extend_from_slice(&[a, b, c, d, e, f, g, h, i, j, kind as u8]);
    }

    pub fn probe(&mut self, probe: Probe) {
        let kind = ProbeKind::ALL.iter().position(|&(_, kind)| kind == probe.kind);
        self.probes.extend(probe.address.to_le_bytes());
        self.probes.push(kind.map_or(u8::MAX, |index| index as u8));
    }

    /// Parts that hold these tables and nothing else.
    pub fn finish(self) -> Parts {
        Parts {
            symbols: self.symbols.into(),
            files: self.files.into(),
            lines: self.lines.into(),
            probes: self.probes.into(),
            ..Parts::default()
        }
    }
}

pub(super) fn symbols(packed: &str) -> impl Iterator<Item = Symbol<'_>> {
    packed.lines().filter_map(|entry| {
        let value = u16::from_str_radix(entry.get(1..5)?, 16).ok()?;
        Some(Symbol { name: entry.get(5..)?, value, is_label: entry.starts_with('L') })
    })
}

pub(super) fn lines<'a>(packed: &'a [u8], files: &'a str) -> impl Iterator<Item = Line<'a>> {
    let files: Vec<&str> = files.split('\0').collect();
    packed.as_chunks::<LINE_BYTES>().0.iter().filter_map(move |entry| {
        let [a, b, c, d, e, f, g, h, i, j, kind] = *entry;
        Some(Line {
            address: u16::from_le_bytes([a, b]),
            last: u16::from_le_bytes([c, d]),
            file: files.get(usize::from(u16::from_le_bytes([e, f])))?,
            line: u32::from_le_bytes([g, h, i, j]),
            kind: *LineKind::ALL.get(usize::from(kind))?,
        })
    })
}

pub(super) fn probes(packed: &[u8]) -> impl Iterator<Item = Probe> {
    packed.as_chunks::<PROBE_BYTES>().0.iter().filter_map(|&[low, high, kind]| {
        let kind = ProbeKind::ALL.get(usize::from(kind))?.1;
        Some(Probe { address: u16::from_le_bytes([low, high]), kind })
    })
}
