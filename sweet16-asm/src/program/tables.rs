//! The packing of a program's symbols, lines and probes.
//!
//! | Table | Each entry |
//! |---|---|
//! | symbols | `L` for a label or `C`, the value and its slot in four hex digits each, the name, a newline |
//! | files | the name, a NUL |
//! | lines | first and last address (2 each, and 2 for each slot), file (2), line (4), kind and flags (1) |
//! | texts | a source line, a newline |
//! | probes | address (2), slot (2), kind (1) |
//!
//! Numbers are little-endian. Slot n, from 1, says to add the nth of the program's `late` values.

use std::borrow::Cow;

use super::{LineKind, Parts, Probe, ProbeKind};

const LINE_KINDS: [LineKind; 4] =
    [LineKind::Machine, LineKind::Bytecode, LineKind::Native, LineKind::Data];
const SYMBOL_NAME_START: usize = 9;
const LINE_BYTES: usize = 15;
const PROBE_BYTES: usize = 5;
/// Flags beside a line's kind.
const IS_ADDED: u8 = 0x80;
const HAS_NEXT_TEXT: u8 = 0x40;
/// A source line is cut after this many characters.
const TEXT_LEN: usize = 200;

/// An address that rustc may have to finish: a number, plus one of the values that it computes.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Late {
    pub shared: Option<usize>,
    pub offset: i32,
}

impl Late {
    pub(crate) fn known(offset: i32) -> Self {
        Self { shared: None, offset }
    }

    /// The address before this one.
    pub(crate) fn before(self) -> Self {
        Self { offset: self.offset - 1, ..self }
    }

    fn packed(self) -> [u16; 2] {
        [self.offset as u16, self.shared.map_or(0, |index| index as u16 + 1)]
    }

    fn write(self, table: &mut Vec<u8>) {
        for word in &self.packed() {
            table.extend_from_slice(&word.to_le_bytes());
        }
    }
}

/// A line of a source file.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct SourceLine<'a> {
    pub file: Cow<'a, str>,
    pub line: u32,
    pub text: Cow<'a, str>,
}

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
    /// The text of the line, or the start of it if it is very long.
    pub text: &'a str,
    /// Whether the assembler added the bytes, to let a branch on this line reach its target.
    pub is_added: bool,
}

impl Line<'_> {
    /// Whether `address` is one of the statement's bytes.
    pub fn contains(&self, address: u16) -> bool {
        (self.address..=self.last).contains(&address)
    }
}

/// Writes the packed tables.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Tables {
    symbols: String,
    files: Vec<String>,
    lines: Vec<u8>,
    texts: String,
    /// The file and the line of the last entry in `texts`.
    last_text: Option<(usize, u32)>,
    probes: Vec<u8>,
}

impl Tables {
    /// Adds a symbol, unless its value is no address.
    pub fn symbol(&mut self, name: &str, value: Late, is_label: bool) {
        if u16::try_from(value.offset).is_err() {
            return;
        }
        self.symbols.push(if is_label { 'L' } else { 'C' });
        for &word in &value.packed() {
            for &shift in &[12_u16, 8, 4, 0] {
                self.symbols.push(b"0123456789abcdef"[usize::from(word >> shift & 15)].into());
            }
        }
        self.symbols.push_str(name);
        self.symbols.push('\n');
    }

    /// Adds the first and last address of a statement's bytes.
    pub fn line(&mut self, bounds: [Late; 2], source: &SourceLine, kind: LineKind, is_added: bool) {
        let last_file =
            self.last_text.map(|(file, _)| file).filter(|&file| self.files[file] == source.file);
        let known = last_file.or_else(|| self.files.iter().position(|file| *file == source.file));
        let file = known.unwrap_or_else(|| {
            self.files.push(source.file.to_string());
            self.files.len() - 1
        });
        let mut flags = if is_added { IS_ADDED } else { 0 };
        if self.last_text.replace((file, source.line)) != Some((file, source.line)) {
            flags |= HAS_NEXT_TEXT;
            for character in source.text.trim_end().chars().take(TEXT_LEN) {
                let is_printable = !character.is_control() || character == '\t';
                self.texts.push(if is_printable { character } else { ' ' });
            }
            self.texts.push('\n');
        }
        bounds[0].write(&mut self.lines);
        bounds[1].write(&mut self.lines);
        self.lines.extend_from_slice(&(file as u16).to_le_bytes());
        self.lines.extend_from_slice(&source.line.to_le_bytes());
        self.lines.push(kind as u8 | flags);
    }

    pub fn probe(&mut self, address: Late, kind: ProbeKind) {
        address.write(&mut self.probes);
        self.probes.push(kind.to_byte());
    }

    /// Parts that hold these tables and nothing else.
    pub fn finish(self) -> Parts {
        self.into_parts(Parts::default())
    }

    /// `others`, with these tables in place of its own.
    pub(super) fn into_parts(self, others: Parts) -> Parts {
        let mut files = String::new();
        for file in &self.files {
            files += &file.replace('\0', "");
            files.push('\0');
        }
        Parts {
            symbols: self.symbols.into(),
            files: files.into(),
            lines: self.lines.into(),
            texts: self.texts.into(),
            probes: self.probes.into(),
            late: Cow::default(),
            ..others
        }
    }
}

/// `Deref`, which a `const fn` cannot call.
#[expect(clippy::ptr_arg, reason = "it is the `Cow` that is to be opened")]
pub(super) const fn slice<'a, T: Clone>(items: &'a Cow<'static, [T]>) -> &'a [T] {
    match items {
        Cow::Borrowed(items) => items,
        Cow::Owned(items) => items.as_slice(),
    }
}

/// A packed number, with its slot's value added.
const fn finished(parts: &Parts, offset: u16, slot: u16) -> i32 {
    let late = slice(&parts.late);
    match (slot as usize).checked_sub(1) {
        Some(index) if index < late.len() => late[index].saturating_add(offset as i32),
        _ => offset as i32,
    }
}

/// The value in an entry of the symbol table, if it is from 0 to $FFFF.
const fn symbol_value(parts: &Parts, entry: &[u8]) -> Option<u16> {
    let (mut digits, mut at) = (0_u32, 1);
    while at < SYMBOL_NAME_START {
        let Some(digit) = (entry[at] as char).to_digit(16) else { return None };
        (digits, at) = (digits << 4 | digit, at + 1);
    }
    match finished(parts, (digits >> 16) as u16, digits as u16) {
        value @ 0..=0xFFFF => Some(value as u16),
        _ => None,
    }
}

pub(super) fn symbols(parts: &Parts) -> impl Iterator<Item = Symbol<'_>> {
    parts.symbols.lines().filter_map(|entry| {
        let name = entry.get(SYMBOL_NAME_START..)?;
        let value = symbol_value(parts, entry.as_bytes())?;
        Some(Symbol { name, value, is_label: entry.starts_with('L') })
    })
}

pub(super) const fn symbol(parts: &Parts, name: &str) -> Option<u16> {
    let mut rest = match &parts.symbols {
        Cow::Borrowed(table) => table.as_bytes(),
        Cow::Owned(table) => table.as_bytes(),
    };
    let name = name.as_bytes();
    while let Some((entry, mut listed)) = rest.split_at_checked(SYMBOL_NAME_START) {
        let mut wanted = name;
        while let ([next, more @ ..], [byte, others @ ..]) = (listed, wanted)
            && *next == *byte
            && *next != b'\n'
        {
            (listed, wanted) = (more, others);
        }
        if let ([b'\n', ..], []) = (listed, wanted)
            && let Some(value) = symbol_value(parts, entry)
        {
            return Some(value);
        }
        while let [byte, more @ ..] = listed {
            listed = more;
            if *byte == b'\n' {
                break;
            }
        }
        rest = listed;
    }
    None
}

fn word(entry: &[u8], index: usize) -> u16 {
    u16::from_le_bytes([entry[2 * index], entry[2 * index + 1]])
}

pub(super) fn lines(parts: &Parts) -> impl Iterator<Item = Line<'_>> {
    let files: Vec<&str> = parts.files.split('\0').collect();
    let (mut texts, mut text) = (parts.texts.split('\n'), "");
    parts.lines.as_chunks::<LINE_BYTES>().0.iter().filter_map(move |entry| {
        let (word, flags) = (|index| word(entry, index), entry[LINE_BYTES - 1]);
        if flags & HAS_NEXT_TEXT != 0 {
            text = texts.next()?;
        }
        let value = |at| finished(parts, word(at), word(at + 1)) as u16;
        let (address, last) = (value(0), value(2));
        let is_empty_rust_data = word(1) != word(3) && address == last.wrapping_add(1);
        let line = Line {
            address,
            last,
            file: files.get(usize::from(word(4)))?,
            line: u32::from(word(5)) | u32::from(word(6)) << 16,
            kind: *LINE_KINDS.get(usize::from(flags & !(IS_ADDED | HAS_NEXT_TEXT)))?,
            text,
            is_added: flags & IS_ADDED != 0,
        };
        (!is_empty_rust_data).then_some(line)
    })
}

pub(super) fn probes(parts: &Parts) -> impl Iterator<Item = Probe> {
    parts.probes.as_chunks::<PROBE_BYTES>().0.iter().filter_map(|entry| {
        let kind = ProbeKind::from_byte(entry[PROBE_BYTES - 1])?;
        Some(Probe { address: finished(parts, word(entry, 0), word(entry, 1)) as u16, kind })
    })
}
