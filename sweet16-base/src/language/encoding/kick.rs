//! The PETSCII codes that Kick Assembler 5.25 gives to characters beyond printable ASCII.

/// Characters, and the code of each.
type Codes = (&'static str, &'static [u8]);

const CONTROLS: Codes = ("\n\x0C\r\x0E\x0F\x7F\u{A0}", b"\x8D\x93\x0D\x0E\x8E\x14\xE0");
const LINES: Codes = ("│┌┐└┘├┤┬┴┼", b"\xDD\xF0\xEE\xED\xFD\xEB\xF3\xF2\xF1\xDB");
const BLOCKS: Codes = ("▁▂▃▄▌▍▎▏▔▕", b"\xE4\xEF\xF9\xE2\xE1\xF5\xF4\xE5\xE3\xE7");
const UPPER_ONLY: Codes = (
    "━▒π╭╮╯╰╱╲╳○●◤◥♠♣♥♦",
    b"\xC3\xE6\xFF\xD5\xC9\xCB\xCA\xCE\xCD\xD6\xD7\xD1\xE9\xDF\xC1\xD8\xD3\xDA",
);
const MIXED_ONLY: Codes = ("━▒✓", b"\xC0\xFF\xFA");

/// From U+F100 on: colours and keys, and then graphics that Unicode lacked. Zero is no code.
const PRIVATE_USE: [u8; 0x3B] = [
    0x05, 0x1C, 0x1E, 0x1F, 0x81, 0x90, 0x95, 0x96, 0x97, 0x98, 0x99, 0x9A, 0x9B, 0x9C, 0x9E, 0x9F,
    0x85, 0x89, 0x86, 0x8A, 0x87, 0x8B, 0x88, 0x8C, 0x08, 0x09, 0x12, 0x92, 0x11, 0x9D, 0x91, 0x00,
    0x13, 0x94, 0xC4, 0xC5, 0xC6, 0xD2, 0xC7, 0xD4, 0xC8, 0xD9, 0xCC, 0xCF, 0xD0, 0xFA, 0xDC, 0xE8,
    0xEA, 0xF6, 0xF7, 0xF8, 0xEC, 0xFB, 0xFC, 0xFE, 0xBF, 0xDF, 0xE9,
];

pub(super) fn petscii(character: char, is_upper: bool) -> Option<u8> {
    match character {
        '\u{F122}'..='\u{F12D}' if !is_upper => return None,
        '\u{F139}'..='\u{F13A}' if is_upper => return None,
        '\u{F100}'..='\u{F13A}' => {
            return Some(PRIVATE_USE[character as usize - 0xF100]).filter(|&code| code != 0);
        }
        _ => {}
    }
    let own = if is_upper { UPPER_ONLY } else { MIXED_ONLY };
    for (characters, codes) in &[CONTROLS, LINES, BLOCKS, own] {
        if let Some(index) = characters.chars().position(|known| known == character) {
            return Some(codes[index]);
        }
    }
    None
}
