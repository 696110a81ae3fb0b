//! Debug information: what a PRG has lost of its program, as a text file to keep beside it.
//!
//! Each line is a keyword and its fields, split by spaces; the last field runs to the end of the
//! line. A reader skips keywords that it does not know, so the version changes only when an old
//! line changes its meaning. `docs/rust.md` lists the lines.

use std::fmt::{self, Write};
use std::str::FromStr;

use super::{Late, LineKind, Parts, ProbeKind, Program, SourceLine, Tables};

const FORMAT: &str = "sweet16-debug";
const VERSION: u32 = 1;

const KINDS: [(&str, LineKind); 4] = [
    ("machine", LineKind::Machine),
    ("bytecode", LineKind::Bytecode),
    ("native", LineKind::Native),
    ("data", LineKind::Data),
];

/// Why some debug information cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DebugInfoError {
    /// It is not ours, or a line of it is wrong or missing.
    #[non_exhaustive]
    Damaged {
        /// That line, counted from 1.
        line: usize,
    },
    /// A later release wrote it.
    #[non_exhaustive]
    TooNew {
        /// The version of its format.
        version: u32,
    },
    /// It belongs to other bytes.
    Stale,
}

impl fmt::Display for DebugInfoError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Damaged { line } => {
                write!(f, "the debug information is damaged at line {line}; write it again")
            }
            Self::TooNew { version } => write!(
                f,
                "the debug information has version {version}, and this release reads up to {VERSION}; update sweet16"
            ),
            Self::Stale => f.write_str(
                "the debug information is for another build of the program; write both again",
            ),
        }
    }
}

impl std::error::Error for DebugInfoError {}

impl Program {
    /// The symbols, source lines and settings, which a PRG leaves out, as text for
    /// [`with_debug_info`](Self::with_debug_info).
    pub fn to_debug_info(&self) -> String {
        let mut text = String::new();
        self.write_debug_info(&mut text).expect("writing to a string cannot fail");
        text
    }

    fn write_debug_info(&self, out: &mut String) -> fmt::Result {
        writeln!(
            out,
            "{FORMAT} {VERSION}\nchecksum {:08x}\nentry {:04x}",
            self.checksum(),
            self.entry()
        )?;
        writeln!(out, "target {}", self.target())?;
        writeln!(out, "cpu {}\nextensions {}", self.cpu(), self.extensions())?;
        writeln!(out, "registers {:02x}", self.register_base())?;
        if let Some((first, last)) = self.parts.engine {
            writeln!(out, "engine {first:04x} {last:04x}")?;
        }
        for symbol in super::tables::symbols(&self.parts) {
            let keyword = if symbol.is_label { "label" } else { "constant" };
            writeln!(out, "{keyword} {:04x} {}", symbol.value, symbol.name)?;
        }
        for probe in self.probes() {
            write!(out, "probe {:04x} ", probe.address)?;
            match probe.kind {
                ProbeKind::Copy(number) => writeln!(out, "copy {number}")?,
                kind => writeln!(out, "{}", name_of(&ProbeKind::ALL, kind))?,
            }
        }
        let mut file = None;
        for line in self.lines() {
            if file.replace(line.file) != Some(line.file) {
                writeln!(out, "file {}", line.file.replace(char::is_control, " "))?;
            }
            let keyword = if line.is_added { "added" } else { "line" };
            let (kind, number) = (name_of(&KINDS, line.kind), line.line);
            writeln!(
                out,
                "{keyword} {:04x} {:04x} {kind} {number} {}",
                line.address, line.last, line.text
            )?;
        }
        writeln!(out, "end")
    }

    /// The program that [`to_debug_info`](Self::to_debug_info) was called on, given its PRG.
    ///
    /// # Errors
    /// If the text is damaged, is from a later release, or belongs to other bytes.
    pub fn with_debug_info(&self, text: &str) -> Result<Self, DebugInfoError> {
        let mut lines = text.lines().zip(1..);
        let header =
            lines.next().and_then(|(line, _)| line.strip_prefix(FORMAT)?.trim().parse().ok());
        match header.ok_or(DebugInfoError::Damaged { line: 1 })? {
            version if version > VERSION => return Err(DebugInfoError::TooNew { version }),
            _ => {}
        }
        let mut reader = Reader { parts: self.parts.clone(), ..Reader::default() };
        for (line, number) in lines {
            if line != "end" {
                reader.read(line).ok_or(DebugInfoError::Damaged { line: number })?;
            } else if reader.checksum == Some(self.checksum()) {
                return Ok(Self { parts: reader.tables.into_parts(reader.parts) });
            } else {
                return Err(DebugInfoError::Stale);
            }
        }
        Err(DebugInfoError::Damaged { line: text.lines().count() + 1 })
    }

    /// The 32-bit FNV-1a hash of the PRG.
    fn checksum(&self) -> u32 {
        let step = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        self.to_prg().into_iter().fold(0x811C_9DC5, step)
    }
}

fn name_of<T: PartialEq>(names: &[(&'static str, T)], value: T) -> &'static str {
    names.iter().find(|(_, known)| *known == value).map_or("", |&(name, _)| name)
}

fn named<T: Copy>(names: &[(&str, T)], name: &str) -> Option<T> {
    names.iter().find(|(known, _)| *known == name).map(|&(_, value)| value)
}

#[derive(Default)]
struct Reader<'a> {
    parts: Parts,
    tables: Tables,
    checksum: Option<u32>,
    file: &'a str,
}

impl<'a> Reader<'a> {
    /// `None` if the line is wrong.
    fn read(&mut self, line: &'a str) -> Option<()> {
        let rest = &mut &*line;
        let known = |address: u16| Late::known(address.into());
        match take(rest) {
            "checksum" => self.checksum = Some(u32::from_str_radix(rest, 16).ok()?),
            "entry" => self.parts.entry = take_address(rest)?,
            "target" => self.parts.target = take_parsed(rest)?,
            "cpu" => self.parts.cpu = take_parsed(rest)?,
            "extensions" => self.parts.extensions = take_parsed(rest)?,
            "registers" => {
                let base = u8::from_str_radix(rest, 16).ok();
                self.parts.register_base =
                    base.filter(|&base| base <= super::LAST_REGISTER_BASE)?;
            }
            "engine" => self.parts.engine = Some((take_address(rest)?, take_address(rest)?)),
            keyword @ ("label" | "constant") => {
                let value = known(take_address(rest)?);
                self.tables.symbol(
                    Some(*rest).filter(|name| !name.contains('\t'))?,
                    value,
                    keyword == "label",
                );
            }
            "probe" => {
                let address = known(take_address(rest)?);
                let kind = match rest.strip_prefix("copy ").map(str::parse) {
                    Some(Ok(number @ ..ProbeKind::COPY_NUMBERS)) => Some(ProbeKind::Copy(number)),
                    _ => named(&ProbeKind::ALL, rest),
                };
                kind.inspect(|&kind| self.tables.probe(address, kind));
            }
            "file" => self.file = rest,
            keyword @ ("line" | "added") => {
                let (first, last) = (take_address(rest)?, take_address(rest)?);
                let (kind, line) = (named(&KINDS, take(rest))?, take_parsed(rest)?);
                if first > last {
                    return None;
                }
                let source = SourceLine { file: self.file.into(), line, text: (*rest).into() };
                self.tables.line([known(first), known(last)], &source, kind, keyword == "added");
            }
            unknown if unknown.bytes().all(|byte| byte.is_ascii_lowercase()) => {}
            _ => return None,
        }
        Some(())
    }
}

/// Takes the next field off a line.
fn take<'a>(rest: &mut &'a str) -> &'a str {
    let (field, after) = rest.split_once(' ').unwrap_or((rest, ""));
    *rest = after;
    field
}

fn take_address(rest: &mut &str) -> Option<u16> {
    u16::from_str_radix(take(rest), 16).ok()
}

fn take_parsed<T: FromStr>(rest: &mut &str) -> Option<T> {
    take(rest).parse().ok()
}
