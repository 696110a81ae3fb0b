//! The C64's two character sets: each screen code's Unicode character and an 8 by 8 picture of it.
//!
//! These are not Commodore's pictures. Letters, digits and punctuation come from font8x8 by Daniel
//! Hepper, after Marcel Sondaar (public domain); the graphics were drawn for this project.

/// A character, and its rows from the top with the leftmost pixel in each byte's high bit.
type Glyph = (char, u64);

/// The set that the C64 starts with: upper case and graphics.
#[rustfmt::skip]
const UPPER_CASE: [Glyph; 128] = [
    ('@', 0x7CC6DEDEDEC07800), ('A', 0x3078CCCCFCCCCC00), ('B', 0xFC66667C6666FC00),
    ('C', 0x3C66C0C0C0663C00), ('D', 0xF86C6666666CF800), ('E', 0xFE6268786862FE00),
    ('F', 0xFE6268786860F000), ('G', 0x3C66C0C0CE663E00), ('H', 0xCCCCCCFCCCCCCC00),
    ('I', 0x7830303030307800), ('J', 0x1E0C0C0CCCCC7800), ('K', 0xE6666C786C66E600),
    ('L', 0xF06060606266FE00), ('M', 0xC6EEFEFED6C6C600), ('N', 0xC6E6F6DECEC6C600),
    ('O', 0x386CC6C6C66C3800), ('P', 0xFC66667C6060F000), ('Q', 0x78CCCCCCDC781C00),
    ('R', 0xFC66667C6C66E600), ('S', 0x78CCE0701CCC7800), ('T', 0xFCB4303030307800),
    ('U', 0xCCCCCCCCCCCCFC00), ('V', 0xCCCCCCCCCC783000), ('W', 0xC6C6C6D6FEEEC600),
    ('X', 0xC6C66C38386CC600), ('Y', 0xCCCCCC7830307800), ('Z', 0xFEC68C183266FE00),
    ('[', 0x7860606060607800), ('£', 0x1C3630783031FE00), (']', 0x7818181818187800),
    ('↑', 0x183C7EDB18181800), ('←', 0x103060FF60301000), (' ', 0x0000000000000000),
    ('!', 0x183C3C1818001800), ('"', 0x6C6C000000000000), ('#', 0x6C6CFE6CFE6C6C00),
    ('$', 0x307CC0780CF83000), ('%', 0x00C6CC183066C600), ('&', 0x386C3876DCCC7600),
    ('\'', 0x6060C00000000000), ('(', 0x1830606060301800), (')', 0x6030181818306000),
    ('*', 0x00663CFF3C660000), ('+', 0x003030FC30300000), (',', 0x0000000000303060),
    ('-', 0x000000FC00000000), ('.', 0x0000000000303000), ('/', 0x060C183060C08000),
    ('0', 0x7CC6CEDEF6E67C00), ('1', 0x307030303030FC00), ('2', 0x78CC0C3860CCFC00),
    ('3', 0x78CC0C380CCC7800), ('4', 0x1C3C6CCCFE0C1E00), ('5', 0xFCC0F80C0CCC7800),
    ('6', 0x3860C0F8CCCC7800), ('7', 0xFCCC0C1830303000), ('8', 0x78CCCC78CCCC7800),
    ('9', 0x78CCCC7C0C187000), (':', 0x0030300000303000), (';', 0x0030300000303060),
    ('<', 0x183060C060301800), ('=', 0x0000FC0000FC0000), ('>', 0x6030180C18306000),
    ('?', 0x78CC0C1830003000), ('─', 0x000000FFFF000000), ('♠', 0x10387CFEFE103800),
    ('🭲', 0x1818181818181818), ('🭸', 0x000000FFFF000000), ('🭷', 0x0000FFFF00000000),
    ('🭶', 0x00FFFF0000000000), ('🭺', 0x00000000FFFF0000), ('🭱', 0x3030303030303030),
    ('🭴', 0x0C0C0C0C0C0C0C0C), ('╮', 0x000000E0F0381818), ('╰', 0x18181C0F07000000),
    ('╯', 0x181838F0E0000000), ('🭼', 0xC0C0C0C0C0C0FFFF), ('╲', 0xC06030180C060301),
    ('╱', 0x03060C183060C080), ('🭽', 0xFFFFC0C0C0C0C0C0), ('🭾', 0xFFFF030303030303),
    ('●', 0x3C7EFFFFFFFF7E3C), ('🭻', 0x0000000000FFFF00), ('♥', 0x6CFEFEFE7C381000),
    ('🭰', 0x6060606060606060), ('╭', 0x000000070F1C1818), ('╳', 0xC3663C183C66C381),
    ('○', 0x3C66C3C3C3C3663C), ('♣', 0x3838D6FED6103800), ('🭵', 0x0606060606060606),
    ('♦', 0x10387CFE7C381000), ('┼', 0x181818FFFF181818), ('🮌', 0xA050A050A050A050),
    ('│', 0x1818181818181818), ('π', 0x00FE6C6C6C6CCE00), ('◥', 0xFF7F3F1F0F070301),
    (' ', 0x0000000000000000), ('▌', 0xF0F0F0F0F0F0F0F0), ('▄', 0x00000000FFFFFFFF),
    ('▔', 0xFF00000000000000), ('▁', 0x00000000000000FF), ('▏', 0x8080808080808080),
    ('▒', 0xAA55AA55AA55AA55), ('▕', 0x0101010101010101), ('🮏', 0x00000000AA55AA55),
    ('◤', 0xFFFEFCF8F0E0C080), ('🮇', 0x0303030303030303), ('├', 0x1818181F1F181818),
    ('▗', 0x000000000F0F0F0F), ('└', 0x1818181F1F000000), ('┐', 0x000000F8F8181818),
    ('▂', 0x000000000000FFFF), ('┌', 0x0000001F1F181818), ('┴', 0x181818FFFF000000),
    ('┬', 0x000000FFFF181818), ('┤', 0x181818F8F8181818), ('▎', 0xC0C0C0C0C0C0C0C0),
    ('▍', 0xE0E0E0E0E0E0E0E0), ('🮈', 0x0707070707070707), ('🮂', 0xFFFF000000000000),
    ('🮃', 0xFFFFFF0000000000), ('▃', 0x0000000000FFFFFF), ('🭿', 0x030303030303FFFF),
    ('▖', 0x00000000F0F0F0F0), ('▝', 0x0F0F0F0F00000000), ('┘', 0x181818F8F8000000),
    ('▘', 0xF0F0F0F000000000), ('▚', 0xF0F0F0F00F0F0F0F),
];

#[rustfmt::skip]
const SMALL_LETTERS: [Glyph; 26] = [
    ('a', 0x0000780C7CCC7600), ('b', 0xE060607C6666DC00), ('c', 0x000078CCC0CC7800),
    ('d', 0x1C0C0C7CCCCC7600), ('e', 0x000078CCFCC07800), ('f', 0x386C60F06060F000),
    ('g', 0x000076CCCC7C0CF8), ('h', 0xE0606C766666E600), ('i', 0x3000703030307800),
    ('j', 0x0C000C0C0CCCCC78), ('k', 0xE060666C786CE600), ('l', 0x7030303030307800),
    ('m', 0x0000CCFEFED6C600), ('n', 0x0000F8CCCCCCCC00), ('o', 0x000078CCCCCC7800),
    ('p', 0x0000DC66667C60F0), ('q', 0x000076CCCC7C0C1E), ('r', 0x0000DC766660F000),
    ('s', 0x00007CC0780CF800), ('t', 0x10307C3030341800), ('u', 0x0000CCCCCCCC7600),
    ('v', 0x0000CCCCCC783000), ('w', 0x0000C6D6FEFE6C00), ('x', 0x0000C66C386CC600),
    ('y', 0x0000CCCCCC7C0CF8), ('z', 0x0000FC983064FC00),
];

/// The glyph of a screen code, leaving reverse video aside.
const fn glyph(code: u8, lower_case: bool) -> Glyph {
    let code = code as usize & 0x7F;
    match code {
        _ if !lower_case => UPPER_CASE[code],
        1..=26 => SMALL_LETTERS[code - 1],
        65..=90 => UPPER_CASE[code - 64],
        94 => ('🮖', 0x3333CCCC3333CCCC),
        95 => ('🮘', 0xCC663399CC663399),
        105 => ('🮙', 0xCC993366CC993366),
        122 => ('✓', 0x00030306CC783000),
        _ => UPPER_CASE[code],
    }
}

/// The character that a screen code shows.
pub(crate) const fn character(code: u8, lower_case: bool) -> char {
    glyph(code, lower_case).0
}

/// The byte at `offset` in a 4 KiB character ROM made of these glyphs.
pub(crate) const fn rom_byte(offset: usize) -> u8 {
    let code = (offset / 8) as u8;
    let row = glyph(code, offset >= 0x800).1.to_be_bytes()[offset % 8];
    if code >= 0x80 { !row } else { row }
}

/// The eight rows of a character that either set has, or else of a space.
pub(crate) fn rows(character: char) -> [u8; 8] {
    for &lower_case in &[false, true] {
        for code in 0..0x80 {
            let (known, rows) = glyph(code, lower_case);
            if known == character {
                return rows.to_be_bytes();
            }
        }
    }
    [0; 8]
}
