//! The PRG file: a little-endian load address, then the bytes.
//!
//! One that loads at $0801 is a BASIC program, which starts machine code with a SYS statement. Each
//! BASIC line is the address of the next, a line number, tokenised text and a zero.

use std::fmt;

use sweet16_base::target::SYS;
use sweet16_base::target::c64::BASIC_START;

use super::{ProbeKind, Program, recognise};

const BASIC_PAGE: u8 = BASIC_START.to_be_bytes()[0];
const REM: u8 = 0x8F;

/// Why some bytes are not a PRG that can be run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PrgError {
    /// There is nothing after the load address.
    #[non_exhaustive]
    TooShort {
        /// The file's length.
        len: usize,
    },
    /// The bytes would run past $FFFF.
    #[non_exhaustive]
    TooLong {
        /// Where the file loads.
        load_address: u16,
        /// The number of bytes to load.
        len: usize,
    },
    /// The file ends within its BASIC program, or before the address that its SYS line calls.
    #[non_exhaustive]
    Truncated {
        /// The address after its last byte.
        end: u32,
    },
    /// It is a BASIC program with no SYS statement that has a plain number.
    NoSys,
}

impl fmt::Display for PrgError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooShort { len } => write!(
                f,
                "the PRG is truncated: its length is {len}, and it needs two bytes of load address \
                 and then code; copy or build it again"
            ),
            Self::TooLong { load_address, len } => write!(
                f,
                "the PRG's {len} bytes from ${load_address:04X} run past $FFFF; check that it is a \
                 PRG, with a load address in its first two bytes"
            ),
            Self::Truncated { end } => write!(
                f,
                "the PRG is truncated: it ends at ${end:04X}, before the code that its BASIC line \
                 starts; copy or build it again"
            ),
            Self::NoSys => f.write_str(
                "the PRG is a BASIC program without `SYS` and a plain address, so there is no \
                 machine code to start; give an entry address, or run it with ROMs",
            ),
        }
    }
}

impl std::error::Error for PrgError {}

impl Program {
    /// The program as a PRG file.
    pub fn to_prg(&self) -> Vec<u8> {
        [&self.load_address().to_le_bytes(), self.bytes()].concat()
    }

    /// Reads a PRG file. Its entry is the address in its SYS line; without one it is our start-up
    /// code if that is there, or else the load address. It has no symbols or lines.
    ///
    /// # Errors
    /// If it is truncated, runs past $FFFF, or is BASIC that starts no machine code.
    pub fn from_prg(prg: &[u8]) -> Result<Self, PrgError> {
        let program = Self::from_prg_unstarted(prg)?;
        match sys_address(program.load_address(), program.bytes()) {
            Some(entry) => Ok(program.with_entry(entry?)),
            None => {
                let finish = program.probes().find(|probe| probe.kind == ProbeKind::Finish);
                let (load_address, bytes) = (program.load_address(), program.bytes());
                let start = finish
                    .and_then(|finish| recognise::start_up(load_address, bytes, finish.address));
                Ok(program.with_entry(start.unwrap_or(load_address)))
            }
        }
    }

    /// Reads a PRG file without looking for a SYS line: the entry is the load address.
    #[doc(hidden)]
    pub fn from_prg_unstarted(prg: &[u8]) -> Result<Self, PrgError> {
        let [low, high, bytes @ ..] = prg else {
            return Err(PrgError::TooShort { len: prg.len() });
        };
        if bytes.is_empty() {
            return Err(PrgError::TooShort { len: prg.len() });
        }
        let load_address = u16::from_le_bytes([*low, *high]);
        Self::from_image(load_address, bytes.to_vec(), load_address)
            .ok_or(PrgError::TooLong { load_address, len: bytes.len() })
    }

    /// The address that the program's SYS line calls, if it has one.
    #[doc(hidden)]
    pub fn sys_address(&self) -> Option<u16> {
        sys_address(self.load_address(), self.bytes())?.ok()
    }
}

/// What the first SYS statement calls, or `None` if the bytes do not start as a BASIC program.
fn sys_address(load_address: u16, bytes: &[u8]) -> Option<Result<u16, PrgError>> {
    let mut rest = match (load_address, bytes) {
        (BASIC_START, _) => bytes,
        // Some tools also save the zero that precedes a BASIC program.
        (_, [0, rest @ ..]) if load_address == BASIC_START - 1 => rest,
        _ => return None,
    };
    let end = u32::from(load_address) + bytes.len() as u32;
    let truncated = Some(Err(PrgError::Truncated { end }));
    let mut first = true;
    loop {
        let (link_page, text) = match rest {
            [_, 0, ..] if !first => return Some(Err(PrgError::NoSys)),
            [_, page, _, _, text @ ..] => (*page, text),
            [_, page, ..] if first && *page != BASIC_PAGE => return None,
            _ => return truncated,
        };
        // BASIC relinks a program as it loads, so a line with SYS counts whatever its link says.
        let looks_like_basic = !first || link_page == BASIC_PAGE;
        let Some(len) = text.iter().position(|&byte| byte == 0) else {
            return truncated.filter(|_| looks_like_basic);
        };
        if let Some(address) = sys_in_line(&text[..len]) {
            // A call to just past the end can only be to code that is missing.
            let missing = (end..end + 256).contains(&u32::from(address));
            return if missing { truncated } else { Some(Ok(address)) };
        }
        if !looks_like_basic {
            return None;
        }
        (first, rest) = (false, &text[len + 1..]);
    }
}

/// The number after the first SYS of a line, if nothing but spaces and brackets goes with it.
fn sys_in_line(text: &[u8]) -> Option<u16> {
    let mut quoted = false;
    let keyword = text.iter().position(|&byte| {
        quoted ^= byte == b'"';
        !quoted && (byte == SYS || byte == REM)
    })?;
    let (&SYS, argument) = text[keyword..].split_first()? else { return None };
    // BASIC skips spaces even between digits.
    let mut bytes = argument.iter().filter(|byte| !b" ()".contains(byte)).peekable();
    let mut address = None;
    while let Some(digit) = bytes.next_if(|byte| byte.is_ascii_digit()) {
        let tens = address.unwrap_or(0u16).checked_mul(10)?;
        address = Some(tens.checked_add(u16::from(digit - b'0'))?);
    }
    // Crunchers put their name after the number. An operator or an exponent would change it.
    address.filter(|_| !matches!(bytes.next(), Some(0xAA..=0xB3 | b'.' | b'E')))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::basic_stub;

    fn basic(text: &[u8]) -> Vec<u8> {
        [&[1, 8, 0x20, 8, 10, 0], text, &[0, 0, 0], &[0x60; 400]].concat()
    }

    #[test]
    fn sys_lines_are_read_as_people_write_them() {
        for (text, entry) in [
            (&b"\x9e2064"[..], 2064),
            (b"\x9e 2064", 2064),
            (b" \x9e (2064)", 2064),
            (b"\x9e02064:\x8f hi", 2064),
            (b"\x9e20 64 BY ME", 2064),
            (b"\x9e49152", 49152),
            (b"\x99\"\x9e1\":\x9e2080", 2080),
        ] {
            assert_eq!(Program::from_prg(&basic(text)).unwrap().entry(), entry, "{text:?}");
        }
    }

    #[test]
    fn a_sys_that_cannot_be_read_is_not_guessed() {
        for text in [&b"\x9e2000\xaa64"[..], b"\x9e65536", b"\x8f\x9e2064", b"\x9eA", b"\x9e2E3"] {
            assert_eq!(Program::from_prg(&basic(text)), Err(PrgError::NoSys), "{text:?}");
        }
    }

    #[test]
    fn every_cut_before_the_code_is_an_error() {
        let prg = [&[1, 8], &basic_stub(BASIC_START, 2061)[..], &[0x60]].concat();
        assert_eq!(Program::from_prg(&prg).unwrap().entry(), 2061);
        for len in 0..prg.len() {
            let error = Program::from_prg(&prg[..len]).unwrap_err();
            assert!(error.to_string().contains("truncated"), "{len}: {error}");
        }
    }

    #[test]
    fn machine_code_starts_at_its_load_address() {
        assert_eq!(Program::from_prg(&[0, 0xC0, 0x60]).unwrap().entry(), 0xC000);
        assert_eq!(Program::from_prg(&[1, 8, 0xA9, 1, 0x85, 2, 0x60]).unwrap().entry(), 0x0801);
        assert!(matches!(Program::from_prg(&[0xFF, 0xFF, 1, 2]), Err(PrgError::TooLong { .. })));
    }
}
