//! PETSCII, the code of Commodore's keyboards and of CHROUT, and its conversion to and from Unicode.

pub(crate) mod font;

pub(crate) use sweet16_asm::screen_code;

pub(crate) const STOP: u8 = 0x03;
pub(crate) const RETURN: u8 = 0x0D;
pub(crate) const SHIFT_RETURN: u8 = 0x8D;
pub(crate) const DELETE: u8 = 0x14;

/// The control codes that select colours 0 to 15.
pub(crate) const COLOURS: [u8; 16] =
    [144, 5, 28, 159, 156, 30, 31, 158, 129, 149, 150, 151, 152, 153, 154, 155];

/// What printing `petscii` adds to a plain-text transcript.
pub(crate) fn character(petscii: u8, lower_case: bool) -> Option<char> {
    match petscii {
        RETURN | SHIFT_RETURN => Some('\n'),
        _ => screen_code(petscii).map(|code| font::character(code, lower_case)),
    }
}

/// The code that prints `character` in the upper-case set, taking letters in either case.
pub(crate) fn from_character(wanted: char) -> Option<u8> {
    let wanted = wanted.to_ascii_uppercase();
    let prints_it = |&code: &u8| character(code, false) == Some(wanted);
    (0x20..0x60).find(prints_it).or_else(|| (0xA0..0xE0).find(prints_it))
}
