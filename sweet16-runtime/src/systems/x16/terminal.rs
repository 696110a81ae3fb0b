//! The X16's 80 by 60 text screen, as CHROUT makes it. On the real machine it is in VERA's memory.

use crate::petscii::{self, COLOURS, DELETE, RETURN, SHIFT_RETURN};
use crate::screen::Screen;

pub const COLUMNS: usize = 80;
pub const ROWS: usize = 60;
const CELLS: usize = COLUMNS * ROWS;

const WHITE: u8 = 1;
const BLUE: u8 = 6;

#[derive(Clone)]
pub struct Terminal {
    pub codes: Vec<u8>,
    colours: Vec<u8>,
    /// The cursor, as a number of cells from the top left.
    pub cursor: usize,
    colour: u8,
    is_reversed: bool,
    pub is_lower_case: bool,
}

impl Terminal {
    pub fn new() -> Self {
        Self {
            codes: vec![b' '; CELLS],
            colours: vec![WHITE; CELLS],
            cursor: 0,
            colour: WHITE,
            is_reversed: false,
            is_lower_case: false,
        }
    }

    /// Moves the cursor, and scrolls if it leaves the bottom.
    fn move_to(&mut self, cell: usize) {
        self.cursor = cell;
        if cell >= CELLS {
            let scroll = |cells: &mut [u8], blank| {
                cells.copy_within(COLUMNS..CELLS, 0);
                cells[CELLS - COLUMNS..].fill(blank);
            };
            scroll(&mut self.codes, b' ');
            scroll(&mut self.colours, self.colour);
            self.cursor -= COLUMNS;
        }
    }

    pub fn print(&mut self, character: u8) {
        let cell = self.cursor;
        let next_row = cell - cell % COLUMNS + COLUMNS;
        if let Some(code) = petscii::screen_code(character) {
            (self.codes[cell], self.colours[cell]) =
                (code | u8::from(self.is_reversed) << 7, self.colour);
            return self.move_to(cell + 1);
        }
        match character {
            RETURN | SHIFT_RETURN => {
                self.is_reversed = false;
                self.move_to(next_row);
            }
            DELETE if cell > 0 => {
                let end = if cell.is_multiple_of(COLUMNS) { cell } else { next_row };
                self.codes.copy_within(cell..end, cell - 1);
                self.colours.copy_within(cell..end, cell - 1);
                (self.codes[end - 1], self.cursor) = (b' ', cell - 1);
            }
            0x11 => self.move_to(cell + COLUMNS),
            0x91 => self.cursor = cell.checked_sub(COLUMNS).unwrap_or(cell),
            0x1D => self.move_to(cell + 1),
            0x9D => self.cursor = cell.saturating_sub(1),
            0x13 => self.cursor = 0,
            0x93 => {
                self.codes.fill(b' ');
                self.cursor = 0;
            }
            0x12 | 0x92 => self.is_reversed = character == 0x12,
            0x0E | 0x8E => self.is_lower_case = character == 0x0E,
            _ => {
                let colour = COLOURS.iter().position(|&code| code == character);
                self.colour = colour.map_or(self.colour, |colour| colour as u8);
            }
        }
    }

    pub fn screen(&self) -> Screen {
        let cells = Screen::cells_of(&self.codes, &self.colours, self.is_lower_case);
        Screen::of_text(COLUMNS, cells, BLUE)
    }
}
