//! The C64's keys: where each is in the matrix, what it types, and its name in text.

use crate::petscii;
use crate::systems::typing::{COMMODORE_NAMES, KeyError, Layout};

/// The position that the KERNAL reports when no key is down.
pub const NO_KEY: u8 = 64;

/// What a key types in a table where it types nothing.
pub const NOTHING: u8 = 0xFF;

/// In the table of plain keys, a modifier has the bit that it sets in the KERNAL's variable.
pub const SHIFT: u8 = 1;
pub const COMMODORE: u8 = 2;
pub const CONTROL: u8 = 4;

/// What each position of the matrix types, eight for each line of port A: alone, with SHIFT, with
/// the Commodore key, and with CTRL.
pub const CODES: [&[u8; 64]; 4] = [
    b"\x14\r\x1D\x88\x85\x86\x87\x113WA4ZSE\x015RD6CFTX7YG8BHUV\
      9IJ0MKON+PL-.:@,\\*;\x13\x01=^/1_\x042 \x02Q\x03",
    b"\x94\x8D\x9D\x8C\x89\x8A\x8B\x91#\xD7\xC1$\xDA\xD3\xC5\x01%\xD2\xC4&\xC3\xC6\xD4\xD8\
      '\xD9\xC7(\xC2\xC8\xD5\xD6)\xC9\xCA0\xCD\xCB\xCF\xCE\xDB\xD0\xCC\xDD>[\xBA<\
      \xA9\xC0]\x93\x01=\xDE?!_\x04\"\xA0\x02\xD1\x83",
    b"\x94\x8D\x9D\x8C\x89\x8A\x8B\x91\x96\xB3\xB0\x97\xAD\xAE\xB1\x01\
      \x98\xB2\xAC\x99\xBC\xBB\xA3\xBD\x9A\xB7\xA5\x9B\xBF\xB4\xB8\xBE\
      )\xA2\xB50\xA7\xA1\xB9\xAA\xA6\xAF\xB6\xDC>[\xA4<\
      \xA8\xDF]\x93\x01=\xDE?\x81_\x04\x95\xA0\x02\xAB\x83",
    b"\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x1C\x17\x01\x9F\x1A\x13\x05\xFF\
      \x9C\x12\x04\x1E\x03\x06\x14\x18\x1F\x19\x07\x9E\x02\x08\x15\x16\
      \x12\x09\x0A\x92\x0D\x0B\x0F\x0E\xFF\x10\x0C\xFF\xFF\x1B\x00\xFF\
      \x1C\xFF\x1D\xFF\xFF\x1F\x1E\xFF\x90\x06\xFF\x05\xFF\xFF\x11\xFF",
];

const LEFT_SHIFT_POSITION: usize = 15;
const RIGHT_SHIFT_POSITION: usize = 52;
const COMMODORE_POSITION: usize = 61;
/// Stands for the right SHIFT among the names, since it has the same code as the left.
const RIGHT_SHIFT: u8 = 0;

/// The keys that can only be held.
const MODIFIER_NAMES: [(&str, u8); 4] =
    [("shift", SHIFT), ("rshift", RIGHT_SHIFT), ("commodore", COMMODORE), ("ctrl", CONTROL)];

pub const LAYOUT: Layout<'_> =
    Layout { machine: "a C64", names: &COMMODORE_NAMES, code_of: petscii::from_character };

/// The matrix with the keys of `text` down, and SHIFT or the Commodore key for those that need it.
pub fn held(text: &str) -> Result<[u8; 8], KeyError> {
    let mut matrix = [0; 8];
    let mut press = |position: usize| matrix[position / 8] |= 1 << (position % 8);
    let mut names = COMMODORE_NAMES.to_vec();
    names.extend_from_slice(&MODIFIER_NAMES);
    for key in &(Layout { names: &names, ..LAYOUT }).parse(text)? {
        let Some((table, position)) = locate(key.code) else {
            press(RIGHT_SHIFT_POSITION);
            continue;
        };
        press(position);
        match table {
            0 => {}
            1 => press(LEFT_SHIFT_POSITION),
            _ => press(COMMODORE_POSITION),
        }
    }
    Ok(matrix)
}

/// The table of [`CODES`] that has `petscii`, and its position there. CTRL's is left out.
pub fn locate(petscii: u8) -> Option<(usize, usize)> {
    for (table, codes) in CODES[..3].iter().enumerate() {
        if let Some(position) = codes.iter().position(|&code| code == petscii) {
            return Some((table, position));
        }
    }
    None
}
