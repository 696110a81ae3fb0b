//! The names of disks and files, between Unicode and PETSCII.

use crate::image::error::ImageError;
use crate::petscii;

pub(super) const NAME_LEN: usize = 16;
pub(super) const PADDING: u8 = 0xA0;

/// The C64's `←`, which has the code of ASCII's underscore. VICE writes `_` so.
const UNDERSCORE: u8 = 0x5F;
/// The graphic that looks like an underscore, which some tools write for one.
const LOW_LINE: u8 = 0xA4;

/// The PETSCII of a character that can stand in a name. The DOS gives the others a meaning.
pub(in crate::image) fn name_code(character: char) -> Option<u8> {
    match character {
        '"' | '*' | ',' | ':' | '=' | '?' => None,
        '_' => Some(UNDERSCORE),
        _ => petscii::from_character(character),
    }
}

pub(super) fn encode(name: &str) -> Result<Vec<u8>, ImageError> {
    let bad_name = || ImageError::BadName { name: name.into() };
    let mut codes = Vec::new();
    for character in name.chars() {
        let Some(code) = name_code(character) else { return Err(bad_name()) };
        codes.push(code);
    }
    if !(1..=NAME_LEN).contains(&codes.len()) || name.starts_with(['$', '#', '@']) {
        return Err(bad_name());
    }
    Ok(codes)
}

pub(super) fn decode(name: &[u8]) -> String {
    let mut text = String::new();
    for &code in name {
        text.push(match (code, petscii::character(code, false)) {
            (UNDERSCORE | LOW_LINE, _) => '_',
            (0xC1..=0xDA, _) => char::from(code - 0x80),
            (_, Some('\n') | None) => '?',
            (_, Some(character)) => character,
        });
    }
    text
}

/// Whether `name` matches a drive's pattern, in which `?` is any character and `*` any ending.
pub(super) fn matches(pattern: &[u8], name: &[u8]) -> bool {
    match (pattern, name) {
        ([b'*', ..], _) | ([], []) => true,
        ([wanted, pattern @ ..], [found, name @ ..]) => {
            (*wanted == b'?' || wanted == found) && matches(pattern, name)
        }
        _ => false,
    }
}

pub(super) fn unpadded(field: &[u8]) -> Vec<u8> {
    let len = field[..NAME_LEN].iter().position(|&byte| byte == PADDING).unwrap_or(NAME_LEN);
    field[..len].to_vec()
}

pub(super) fn write_padded(field: &mut [u8], name: &[u8]) {
    field[..NAME_LEN].fill(PADDING);
    field[..name.len()].copy_from_slice(name);
}
