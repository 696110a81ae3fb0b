//! The 40 by 24 text screen.

use std::ops::Range;

use crate::screen::{Cell, Screen};

pub const PAGE: Range<usize> = 0x400..0x800;
const COLUMNS: usize = 40;
const ROWS: u8 = 24;
const WHITE: u8 = 1;
const BLACK: u8 = 0;

/// Each block of 128 bytes holds three rows that are eight apart.
pub fn row_address(row: u8) -> u16 {
    PAGE.start as u16 + u16::from(row & 7) * 0x80 + u16::from(row >> 3 & 3) * COLUMNS as u16
}

/// What a byte shows. From $80 up it is normal, and below that inverse or flashing. Lower case is
/// shown as a later Apple shows it.
pub fn character(code: u8) -> char {
    match code {
        0xE0..=0xFE => char::from(code & 0x7F),
        _ if code & 0x20 == 0 => char::from(code & 0x1F | 0x40),
        _ => char::from(code & 0x3F),
    }
}

pub fn screen(ram: &[u8; 0x10000]) -> Screen {
    let mut cells = Vec::new();
    for row in 0..ROWS {
        for &code in &ram[row_address(row).into()..][..COLUMNS] {
            cells.push(Cell {
                code,
                character: character(code),
                colour: WHITE,
                is_reversed: code < 0x80,
            });
        }
    }
    Screen::of_text(COLUMNS, cells, BLACK)
}
