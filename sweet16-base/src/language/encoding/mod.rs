//! Text encodings: Kick Assembler's, under its names, and the Apple II's.
//!
//! The C64 has two character sets: upper case with graphics, and lower with upper case ("mixed").
//! Screen memory holds screen codes, and CHROUT takes PETSCII.

mod kick;

use std::fmt;
use std::str::FromStr;

use crate::isa::UnknownName;

/// An escape such as `\x93` names a byte that no encoding may change. In a string it is this
/// character plus the byte, from a range that Unicode leaves to private use.
pub const RAW_BYTES: u32 = 0x10_FF00;

/// The byte that a character stands for whatever the encoding, if it came from such an escape.
pub fn raw_byte(character: char) -> Option<u8> {
    u32::from(character).checked_sub(RAW_BYTES).map(|byte| byte as u8)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    ScreenMixed,
    ScreenUpper,
    PetsciiMixed,
    PetsciiUpper,
    Ascii,
    /// ASCII with the high bit set, and $8D for a new line.
    Apple2,
}

const NAMES: [(&str, Encoding); 6] = [
    ("screencode_mixed", Encoding::ScreenMixed),
    ("screencode_upper", Encoding::ScreenUpper),
    ("petscii_mixed", Encoding::PetsciiMixed),
    ("petscii_upper", Encoding::PetsciiUpper),
    ("ascii", Encoding::Ascii),
    ("apple2", Encoding::Apple2),
];

/// Characters beyond ASCII's, with their PETSCII codes: in both sets, then in one only.
const BOTH_SETS: &[(char, u8)] = &[
    ('£', 0x5C),
    ('↑', 0x5E),
    ('←', 0x5F),
    ('─', 0xC0),
    ('│', 0xDD),
    ('┼', 0xDB),
    ('┌', 0xB0),
    ('┐', 0xAE),
    ('└', 0xAD),
    ('┘', 0xBD),
    ('├', 0xAB),
    ('┤', 0xB3),
    ('┬', 0xB2),
    ('┴', 0xB1),
    ('▌', 0xA1),
    ('▄', 0xA2),
    ('▒', 0xA6),
];
const UPPER_SET: &[(char, u8)] = &[
    ('π', 0xDE),
    ('♠', 0xC1),
    ('♥', 0xD3),
    ('♣', 0xD8),
    ('♦', 0xDA),
    ('●', 0xD1),
    ('○', 0xD7),
    ('╭', 0xD5),
    ('╮', 0xC9),
    ('╰', 0xCA),
    ('╯', 0xCB),
    ('╱', 0xCE),
    ('╲', 0xCD),
    ('╳', 0xD6),
];
const MIXED_SET: &[(char, u8)] = &[('✓', 0xBA)];

impl Encoding {
    /// Whether the character set has no lower case.
    pub fn is_upper(self) -> bool {
        matches!(self, Self::ScreenUpper | Self::PetsciiUpper)
    }

    /// The code in Kick Assembler's table, if that has the character. It passes any other through.
    pub fn encode_as_kick(self, character: char) -> Option<u8> {
        let petscii = match character {
            _ if self == Self::Ascii => return raw_byte(character),
            _ if self == Self::Apple2 => return self.encode(character),
            'a'..='z' if self.is_upper() => return None,
            ' '..='~' | '£' | '↑' | '←' => return self.encode(character),
            _ => match kick::petscii(character, self.is_upper()) {
                Some(code) => code,
                None => return raw_byte(character),
            },
        };
        match petscii {
            _ if !matches!(self, Self::ScreenMixed | Self::ScreenUpper) => Some(petscii),
            // A control code is shown as within quotes.
            0x00..0x20 => Some(petscii + 0x80),
            0x80..0xA0 => Some(petscii + 0x40),
            _ => screen_code(petscii),
        }
    }

    pub fn encode(self, character: char) -> Option<u8> {
        // Word processors and web pages put non-breaking spaces where spaces were meant.
        let character = if character == '\u{A0}' { ' ' } else { character };
        raw_byte(character).or_else(|| match self {
            Self::Ascii => character.is_ascii().then_some(character as u8),
            Self::Apple2 if character == '\n' => Some(0x8D),
            Self::Apple2 => character.is_ascii().then_some(character as u8 | 0x80),
            Self::PetsciiMixed => petscii(character, true),
            Self::PetsciiUpper => petscii(character, false),
            Self::ScreenMixed => petscii(character, true).and_then(screen_code),
            Self::ScreenUpper => petscii(character, false).and_then(screen_code),
        })
    }
}

fn petscii(character: char, mixed: bool) -> Option<u8> {
    match character {
        'a'..='z' => Some(character as u8 - 0x20),
        'A'..='Z' if mixed => Some(character as u8 + 0x80),
        ' '..='[' | ']' => Some(character as u8),
        '\n' | '\r' => Some(0x0D),
        _ => {
            let mut known = BOTH_SETS.iter().chain(if mixed { MIXED_SET } else { UPPER_SET });
            known.find(|&&(known, _)| known == character).map(|&(_, code)| code)
        }
    }
}

/// The screen code of a printable character, or `None` for a control code.
pub fn screen_code(petscii: u8) -> Option<u8> {
    match petscii {
        0x00..=0x1F | 0x80..=0x9F => None,
        0x20..=0x3F => Some(petscii),
        0x40..=0x5F | 0xA0..=0xBF => Some(petscii - 0x40),
        0x60..=0x7F => Some(petscii - 0x20),
        0xC0..=0xFE => Some(petscii - 0x80),
        0xFF => Some(0x5E),
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(NAMES[*self as usize].0)
    }
}

impl FromStr for Encoding {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let found = NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|&(_, encoding)| encoding).ok_or_else(|| UnknownName {
            kind: "encoding",
            found: name.into(),
            choices: "screencode_mixed, screencode_upper, petscii_mixed, petscii_upper, ascii or apple2",
        })
    }
}
