//! The screen editor behind CHROUT: the cursor, control codes, logical lines and scrolling.
//!
//! All its state is where the KERNAL keeps it, and is used as the KERNAL uses it. Characters go
//! through the line pointer, for instance, so a new row in $D6 alone does not move the cursor.
//! A logical line is one row, or two that are linked once the text runs past column 39.

use crate::cpu::Bus;
use crate::petscii::{self, COLOURS, DELETE, RETURN, SHIFT_RETURN};
use crate::systems::c64::board::Board;
use crate::systems::c64::variable::*;

const COLUMNS: u8 = 40;
const ROWS: u8 = 25;
const LAST_OF_TWO_ROWS: u8 = 2 * COLUMNS - 1;
/// The bit of a line link that says that the row starts a logical line.
const STARTS_LINE: u8 = 0x80;
const REVERSED: u8 = 0x80;
const INSERT: u8 = 0x94;

pub(super) struct Editor<'a> {
    board: &'a mut Board,
    /// Whether the ROM would have done a sum, which leaves the V flag clear.
    pub has_added: bool,
}

impl<'a> Editor<'a> {
    pub fn new(board: &'a mut Board) -> Self {
        Self { board, has_added: false }
    }

    fn get(&self, variable: usize) -> u8 {
        self.board.memory.ram[variable]
    }

    fn set(&mut self, variable: usize, value: u8) {
        self.board.memory.ram[variable] = value;
    }

    fn change(&mut self, variable: usize, by: i8) {
        self.set(variable, self.get(variable).wrapping_add_signed(by));
    }

    /// The address of a row's link. Like any indexed zero-page address, it wraps.
    fn link_address(row: u8) -> usize {
        usize::from(row.wrapping_add(LINE_LINKS as u8))
    }

    pub fn link(&self, row: u8) -> u8 {
        self.get(Self::link_address(row))
    }

    fn starts_line(&self, row: u8) -> bool {
        self.link(row) & STARTS_LINE != 0
    }

    fn set_starts_line(&mut self, row: u8, starts: bool) {
        self.set(Self::link_address(row), self.link(row) & !STARTS_LINE | u8::from(starts) << 7);
    }

    fn row_address(&self, row: u8) -> u16 {
        u16::from_le_bytes([row.wrapping_mul(COLUMNS), self.link(row) & 3 | self.get(SCREEN_PAGE)])
    }

    fn point_at(&mut self, row: u8) {
        self.board.memory.set_word(LINE_POINTER, self.row_address(row));
    }

    pub fn update_colour_pointer(&mut self) {
        let line = self.board.memory.word(LINE_POINTER);
        self.board.memory.set_word(COLOUR_POINTER, colour_address(line));
    }

    fn cell_addresses(&self, column: u8) -> [u16; 2] {
        let address = |pointer| self.board.memory.word(pointer).wrapping_add(column.into());
        [address(LINE_POINTER), address(COLOUR_POINTER)]
    }

    /// The code and the colour in a column of the cursor's line.
    pub fn cell(&self, column: u8) -> [u8; 2] {
        let [code_address, colour_address] = self.cell_addresses(column);
        [self.board.peek(code_address), self.board.peek(colour_address)]
    }

    pub fn set_cell(&mut self, column: u8, [code, colour]: [u8; 2]) {
        let [code_address, colour_address] = self.cell_addresses(column);
        self.board.write(code_address, code);
        self.board.write(colour_address, colour);
    }

    fn blank(&mut self, column: u8) {
        self.set_cell(column, [b' ', self.get(COLOUR)]);
    }

    /// Brings the pointers and the line's length into step with the row and the column. Gives the
    /// row after the cursor's logical line.
    pub fn place_cursor(&mut self) -> u8 {
        let mut row = self.get(ROW);
        while !self.starts_line(row) {
            self.change(COLUMN, COLUMNS as i8);
            (row, self.has_added) = (row.wrapping_sub(1), true);
            if row >= 0x80 {
                break;
            }
        }
        self.point_at(row);
        let mut last = COLUMNS - 1;
        row = row.wrapping_add(1);
        while !self.starts_line(row) && row < 0x80 {
            (last, row, self.has_added) = (last.wrapping_add(COLUMNS), row + 1, true);
        }
        self.set(LAST_COLUMN, last);
        self.update_colour_pointer();
        row
    }

    pub fn home(&mut self) -> u8 {
        self.set(COLUMN, 0);
        self.set(ROW, 0);
        self.place_cursor()
    }

    pub fn clear_row(&mut self, row: u8) {
        self.point_at(row);
        self.update_colour_pointer();
        for column in 0..COLUMNS {
            self.blank(column);
        }
    }

    pub fn clear(&mut self) -> u8 {
        for row in 0..=ROWS {
            let page = (u16::from(row) * u16::from(COLUMNS) / 256) as u8;
            self.set(
                Self::link_address(row),
                (self.get(SCREEN_PAGE) | STARTS_LINE).wrapping_add(page),
            );
        }
        self.set(Self::link_address(ROWS + 1), 0xFF);
        for row in (0..ROWS).rev() {
            self.clear_row(row);
        }
        self.has_added = true;
        self.home()
    }

    fn copy_row(&mut self, from: u8, to: u8) {
        self.point_at(to);
        self.update_colour_pointer();
        for column in 0..COLUMNS {
            let source = self.row_address(from).wrapping_add(column.into());
            let colour = colour_address(self.row_address(from)) + u16::from(column);
            self.set_cell(column, [self.board.peek(source), self.board.peek(colour)]);
        }
    }

    /// Scrolls the first logical line off the top. The cursor's row goes up with the text, but for one.
    fn scroll(&mut self) {
        for _ in 0..ROWS {
            for &row in &[ROW, INPUT_ROW, INSERTED_ROW] {
                self.change(row, -1);
            }
            for row in 1..ROWS {
                self.copy_row(row, row - 1);
            }
            self.clear_row(ROWS - 1);
            for row in 1..ROWS {
                self.set_starts_line(row - 1, self.starts_line(row));
            }
            self.set_starts_line(ROWS - 1, true);
            if self.starts_line(0) {
                break;
            }
        }
        self.change(ROW, 1);
        self.change(INSERTED_ROW, 1);
        // The KERNAL looks for CTRL here, which slows scrolling down.
        self.board.write(0xDC00, 0x7F);
    }

    /// Moves to the start of the next logical line, keeping the column.
    fn next_line(&mut self) {
        self.set(INPUT_ROW, self.get(INPUT_ROW) >> 1);
        let mut row = self.get(ROW);
        for _ in 0..=u8::MAX {
            row = row.wrapping_add(1);
            if row == ROWS {
                self.scroll();
                row = self.get(ROW);
            }
            if self.starts_line(row) {
                break;
            }
        }
        self.set(ROW, row);
        self.place_cursor();
    }

    /// Makes `row` the second of a logical line.
    fn join(&mut self, row: u8) {
        self.set_starts_line(row, false);
        self.set_starts_line(row.wrapping_add(1), true);
        self.change(LAST_COLUMN, COLUMNS as i8);
        self.has_added = true;
        self.point_at_line_of(row);
    }

    /// Points at the start of the logical line that has `row`, and gives its first row.
    pub fn point_at_line_of(&mut self, row: u8) -> u8 {
        let mut first = row;
        while first > 0 && !self.starts_line(first) {
            first -= 1;
        }
        self.point_at(first);
        first
    }

    /// Gives the logical line at `row` another row, and pushes those below it down.
    fn insert_row_after(&mut self, row: u8) {
        let offset = (1..=u8::MAX).find(|&offset| self.starts_line(row.wrapping_add(offset)));
        let new = offset.map_or(ROWS, |offset| row.wrapping_add(offset));
        self.set(INSERTED_ROW, new);
        if new >= ROWS {
            self.scroll();
            self.change(ROW, -1);
            return self.join(self.get(INSERTED_ROW).wrapping_sub(1));
        }
        for row in (new + 1..ROWS).rev() {
            self.copy_row(row - 1, row);
        }
        self.clear_row(new);
        for row in (new.max(1)..ROWS - 1).rev() {
            self.set_starts_line(row + 1, self.starts_line(row));
        }
        self.join(new);
    }

    /// The cursor is about to move right, perhaps on to the next row.
    fn follow_right(&mut self) {
        let column = self.get(COLUMN);
        self.has_added |= column != COLUMNS - 1;
        if (column == COLUMNS - 1 || column == LAST_OF_TWO_ROWS) && self.get(ROW) != ROWS {
            self.change(ROW, 1);
        }
    }

    /// Moves left, and says whether the cursor is still in the same logical line.
    fn move_left(&mut self) -> bool {
        let column = self.get(COLUMN);
        if column != 0 {
            self.has_added = true;
            self.change(ROW, -i8::from(column == COLUMNS));
            self.change(COLUMN, -1);
        } else if self.get(ROW) != 0 {
            self.change(ROW, -1);
            self.place_cursor();
            self.set(COLUMN, self.get(LAST_COLUMN));
        }
        column != 0
    }

    fn wrap_to_next_line(&mut self) {
        self.change(ROW, -1);
        self.next_line();
        self.set(COLUMN, 0);
    }

    /// Shows a code at the cursor, and moves on.
    fn put(&mut self, code: u8) {
        self.set(INSERTS, self.get(INSERTS).saturating_sub(1));
        self.set(BLINK_COUNT, 2);
        self.update_colour_pointer();
        self.set_cell(self.get(COLUMN), [code, self.get(COLOUR)]);
        self.follow_right();
        self.change(COLUMN, 1);
        if self.get(COLUMN) <= self.get(LAST_COLUMN) {
            // There is room in the line.
        } else if self.get(LAST_COLUMN) == LAST_OF_TWO_ROWS {
            self.wrap_to_next_line();
        } else if self.get(PUSHES_ROWS_DOWN) != 0 {
            self.insert_row_after(self.get(ROW).wrapping_sub(1));
        } else {
            if self.get(ROW) >= ROWS {
                self.scroll();
                self.change(ROW, -1);
            }
            self.join(self.get(ROW));
        }
    }

    pub fn toggle_quote_mode(&mut self, character: u8) {
        self.set(QUOTE_MODE, self.get(QUOTE_MODE) ^ u8::from(character == b'"'));
    }

    pub fn print(&mut self, character: u8) {
        self.set(LAST_CHARACTER, character);
        self.set(HAS_INPUT_LINE, 0);
        // Between quotes or over inserted spaces a control code shows reversed, as in a listing.
        let (is_quoted, is_inserted) = (self.get(QUOTE_MODE) != 0, self.get(INSERTS) != 0);
        match (character, petscii::screen_code(character)) {
            (_, Some(code)) => {
                self.toggle_quote_mode(character);
                self.put(if self.get(REVERSE) != 0 { code | REVERSED } else { code });
            }
            (RETURN | SHIFT_RETURN, _) => {
                for &variable in &[INSERTS, REVERSE, QUOTE_MODE, COLUMN] {
                    self.set(variable, 0);
                }
                self.next_line();
            }
            (DELETE, _) if !is_inserted => self.delete(),
            (INSERT, _) if !is_quoted => self.insert(),
            (..0x80, _) if is_quoted || is_inserted => self.put(character | REVERSED),
            _ if is_quoted || is_inserted => self.put(character | 0x40),
            _ => self.control(character),
        }
        if self.get(INSERTS) != 0 {
            self.set(QUOTE_MODE, self.get(QUOTE_MODE) >> 1);
        }
    }

    fn delete(&mut self) {
        if self.get(COLUMN) == 0 && self.get(ROW) == 0 {
            return;
        }
        if self.move_left() {
            self.update_colour_pointer();
            for column in self.get(COLUMN)..self.get(LAST_COLUMN) {
                self.set_cell(column, self.cell(column + 1));
            }
        }
        self.blank(self.get(LAST_COLUMN));
    }

    fn insert(&mut self) {
        let last = self.get(LAST_COLUMN);
        if self.cell(last)[0] != b' ' || self.get(COLUMN) == last {
            if last == LAST_OF_TWO_ROWS {
                return;
            }
            self.insert_row_after(self.get(ROW));
        }
        self.update_colour_pointer();
        for column in (self.get(COLUMN)..self.get(LAST_COLUMN)).rev() {
            self.set_cell(column + 1, self.cell(column));
        }
        self.blank(self.get(COLUMN));
        self.change(INSERTS, 1);
    }

    fn control(&mut self, character: u8) {
        let (column, row) = (self.get(COLUMN), self.get(ROW));
        match character {
            0x11 => self.move_down(),
            0x91 if row != 0 => {
                self.change(ROW, -1);
                self.has_added = true;
                match column.checked_sub(COLUMNS) {
                    Some(column) => self.set(COLUMN, column),
                    None => _ = self.place_cursor(),
                }
            }
            0x1D => {
                self.follow_right();
                self.change(COLUMN, 1);
                if column >= self.get(LAST_COLUMN) {
                    self.wrap_to_next_line();
                }
            }
            0x9D => _ = self.move_left(),
            0x13 => _ = self.home(),
            0x93 => _ = self.clear(),
            0x12 => self.set(REVERSE, 0x12),
            0x92 => self.set(REVERSE, 0),
            0x0E | 0x8E => self.board.chips.set_lower_case(character == 0x0E),
            0x08 => self.set(CASE_LOCK, self.get(CASE_LOCK) | 0x80),
            0x09 => self.set(CASE_LOCK, self.get(CASE_LOCK) & 0x7F),
            _ => {
                if let Some(colour) = COLOURS.iter().position(|&code| code == character) {
                    self.set(COLOUR, colour as u8);
                }
            }
        }
    }

    fn move_down(&mut self) {
        let below = self.get(COLUMN).wrapping_add(COLUMNS);
        self.has_added = true;
        if below <= self.get(LAST_COLUMN) {
            self.change(ROW, 1);
            self.set(COLUMN, below);
        } else {
            self.set(COLUMN, below % COLUMNS);
            self.next_line();
        }
    }
}

/// Where the colour of a place on the screen is.
fn colour_address(screen_address: u16) -> u16 {
    0xD800 | screen_address & 0x3FF
}
