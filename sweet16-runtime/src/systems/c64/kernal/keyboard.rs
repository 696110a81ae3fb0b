//! The KERNAL's routines for the keyboard: scanning it, single keys, and whole lines.

use super::call::Kernal;
use crate::cpu::{Bus, flag};
use crate::petscii::{DELETE, RETURN, STOP};
use crate::stop::Stop;
use crate::systems::c64::keys::{CODES, COMMODORE, CONTROL, NO_KEY, NOTHING, SHIFT};
use crate::systems::c64::variable::*;

const PORT_A: u16 = 0xDC00;
const PORT_B: u16 = 0xDC01;
/// The line of port A that has RUN/STOP. It stays selected between scans.
const STOP_LINE: u8 = 0x7F;
/// The two lines that have the SHIFT keys.
const SHIFT_LINES: u8 = 0xBD;

/// Where the ROM has the tables of [`CODES`].
const TABLE_ADDRESSES: [u16; 4] = [0xEB81, 0xEBC2, 0xEC03, 0xEC78];

const SCREEN: u8 = 3;

impl Kernal<'_> {
    fn read_matrix(&mut self, lines: u8) -> u8 {
        self.board.write(PORT_A, lines);
        self.board.read(PORT_B)
    }

    /// SCNKEY. A key that is to be typed takes the place of the matrix.
    pub(super) fn scan_keyboard(&mut self) {
        let keyboard = &self.console.keyboard;
        if keyboard.is_key_down() || !keyboard.is_empty() {
            return self.console.scan_keyboard(self.board);
        }
        self.set(MODIFIERS, 0);
        self.set(CURRENT_KEY, NO_KEY);
        if self.read_matrix(0) == 0xFF {
            self.accept_key(NOTHING);
        } else {
            self.find_keys();
            self.decode_key();
        }
        self.board.write(PORT_A, STOP_LINE);
        self.load_a(STOP_LINE);
    }

    /// Notes the modifiers that are down, and the last other key.
    fn find_keys(&mut self) {
        for line in 0..8 {
            let levels = self.read_matrix(!(1 << line));
            for bit in 0..8 {
                if levels >> bit & 1 != 0 {
                    continue;
                }
                let position = line * 8 + bit;
                match CODES[0][usize::from(position)] {
                    bit @ (SHIFT | COMMODORE | CONTROL) => {
                        self.set(MODIFIERS, self.get(MODIFIERS) | bit)
                    }
                    _ => self.set(CURRENT_KEY, position),
                }
            }
        }
        // The ROM looks at a ninth line too, where only a joystick can pull a bit down.
        if self.read_matrix(0xFF) & 1 == 0 {
            self.set(CURRENT_KEY, NO_KEY);
        }
    }

    fn decode_key(&mut self) {
        let (modifiers, position) = (self.get(MODIFIERS), self.get(CURRENT_KEY));
        let switches_case = modifiers == SHIFT | COMMODORE;
        let table = if switches_case { 0 } else { usize::from(modifiers.min(3)) };
        self.set_word(KEY_TABLE, TABLE_ADDRESSES[table]);
        self.set_xy([8, NO_KEY + 1]);
        self.set_carry(true);
        if switches_case && modifiers == self.get(LAST_MODIFIERS) {
            return;
        } else if switches_case && self.get(CASE_LOCK) & 0x80 == 0 {
            self.board.write(0xD018, self.board.peek(0xD018) ^ 2);
        }
        let code = CODES[table].get(usize::from(position)).copied().unwrap_or(NOTHING);
        self.set_xy([code, position]);
        if position != self.get(LAST_KEY) {
            self.set(REPEAT_DELAY, 16);
            self.accept_key(code);
        } else if self.repeats_now(code) {
            self.accept_key(code);
        }
    }

    /// Counts down to the next repeat of a key that is still down.
    fn repeats_now(&mut self, code: u8) -> bool {
        const CURSOR_DOWN: u8 = 0x11;
        const CURSOR_RIGHT: u8 = 0x1D;

        let (mode, unshifted) = (self.get(REPEAT_MODE), code & 0x7F);
        self.core.set_flag(flag::OVERFLOW, mode & 0x40 != 0);
        match mode >> 6 {
            0 if unshifted == NOTHING & 0x7F => return true,
            0 if !matches!(unshifted, DELETE | b' ' | CURSOR_RIGHT | CURSOR_DOWN) => {
                self.set_carry(unshifted >= CURSOR_DOWN);
                return false;
            }
            1 => return false,
            _ => {}
        }
        self.core.registers.y = self.get(REPEAT_DELAY);
        self.set(REPEAT_DELAY, self.get(REPEAT_DELAY).saturating_sub(1));
        if self.get(REPEAT_DELAY) != 0 {
            return false;
        }
        self.set(REPEAT_COUNT, self.get(REPEAT_COUNT).wrapping_sub(1));
        if self.get(REPEAT_COUNT) != 0 {
            return false;
        }
        self.set(REPEAT_COUNT, 4);
        self.core.registers.y = self.get(KEY_COUNT).wrapping_sub(1);
        self.get(KEY_COUNT) == 0
    }

    /// Remembers what is down, and adds `code` to the buffer if there is room.
    fn accept_key(&mut self, code: u8) {
        self.set(LAST_KEY, self.get(CURRENT_KEY));
        self.set(LAST_MODIFIERS, self.get(MODIFIERS));
        let count = self.get(KEY_COUNT);
        let is_added = code != NOTHING && count < self.get(KEY_BUFFER_SIZE);
        if is_added {
            self.set(KEY_BUFFER + usize::from(count), code);
            self.set(KEY_COUNT, count + 1);
        }
        self.set_xy([
            if code == NOTHING { code } else { self.get(KEY_COUNT) },
            self.get(MODIFIERS),
        ]);
        self.set_carry(!is_added);
    }

    /// The end of UDTIM: notes the keyboard line that has RUN/STOP, unless SHIFT is down with it.
    pub(super) fn note_stop_key(&mut self) {
        let levels = self.board.read(PORT_B);
        self.load_a(levels);
        self.core.registers.x = levels;
        self.set_carry(true);
        if levels < 0x80 {
            let others = self.read_matrix(SHIFT_LINES).wrapping_add(1);
            self.board.write(PORT_A, levels);
            self.core.registers.x = others;
            self.core.set_negative_zero(others);
            if others != 0 {
                return;
            }
        }
        self.set(STOP_KEY, levels);
    }

    /// Takes the first key from the buffer. The ROM leaves it in Y too, and the old count in X.
    fn take_key(&mut self) -> Option<u8> {
        self.console.offer_key(self.board, self.core.cycles);
        let (key, count) = (self.get(KEY_BUFFER), self.get(KEY_COUNT));
        self.set(KEY_COUNT, count.checked_sub(1)?);
        let rest = KEY_BUFFER + 1..=KEY_BUFFER + usize::from(count);
        self.board.memory.ram.copy_within(rest, KEY_BUFFER);
        self.enable_interrupts();
        Some(key)
    }

    /// GETIN from the keyboard.
    pub(super) fn get_key(&mut self) -> Result<(), Stop> {
        let key = self.take_key();
        match key {
            Some(key) => self.set_xy([self.get(KEY_COUNT) + 1, key]),
            None if self.console.input_timed_out(self.board, self.core.cycles) => {
                return Err(Stop::NeedsInput);
            }
            None => {}
        }
        self.load_a(key.unwrap_or(0));
        self.set_carry(false);
        Ok(())
    }

    /// CHRIN from the keyboard: lets the user edit the screen until RETURN, and then hands out the
    /// cursor's line, a character at each call. It can be called again after it has asked for input.
    pub(super) fn read_line(&mut self) -> Result<(), Stop> {
        if !std::mem::replace(&mut self.console.is_editing_line, true) {
            self.set(INPUT_COLUMN, self.get(COLUMN));
            self.set(INPUT_ROW, self.get(ROW));
        }
        let has_more = self.get(HAS_INPUT_LINE) != 0 || self.edit_line()?;
        self.console.is_editing_line = false;
        self.hand_out_character(has_more);
        Ok(())
    }

    /// CHRIN from the screen.
    pub(super) fn read_screen(&mut self) {
        self.set(HAS_INPUT_LINE, SCREEN);
        self.set(INPUT_END, self.get(LAST_COLUMN));
        self.hand_out_character(true);
    }

    /// Takes keys up to RETURN, and says whether the line has anything after the prompt.
    fn edit_line(&mut self) -> Result<bool, Stop> {
        loop {
            let key = self.take_key();
            let waiting = key.map_or(0, |_| self.get(KEY_COUNT) + 1);
            self.set(CURSOR_OFF, waiting);
            self.set(PUSHES_ROWS_DOWN, waiting);
            let key = key.ok_or(Stop::NeedsInput)?;
            self.hide_cursor();
            match key {
                RETURN => break,
                // SHIFT and RUN/STOP.
                _ if key == STOP | 0x80 => {
                    self.board.memory.ram[KEY_BUFFER..][..9].copy_from_slice(b"LOAD\rRUN\r");
                    self.set(KEY_COUNT, 9);
                }
                _ => self.echo(key),
            }
        }
        let last = self.get(LAST_COLUMN);
        let (last_used, _) = self.edit(|editor| (1..=last).rfind(|&at| editor.cell(at)[0] != b' '));
        self.set(HAS_INPUT_LINE, last);
        self.set(INPUT_END, last_used.unwrap_or(0).wrapping_add(1));
        self.set_all(&[(PUSHES_ROWS_DOWN, 0), (COLUMN, 0), (QUOTE_MODE, 0)]);
        // If the cursor is still in the line where it began, what was there before it is a prompt.
        let (row, first_row) = (self.get(ROW), self.get(INPUT_ROW));
        if first_row < 0x80
            && (row == first_row || self.edit(|editor| editor.point_at_line_of(row)).0 == first_row)
        {
            self.set(COLUMN, self.get(INPUT_COLUMN));
            return Ok(self.get(COLUMN) < self.get(INPUT_END));
        }
        Ok(true)
    }

    /// Returns the character at the cursor and moves on, or RETURN at the end of the line.
    fn hand_out_character(&mut self, has_more: bool) {
        const PI: u8 = 0xDE;

        let column = self.get(COLUMN);
        let mut character = RETURN;
        if has_more {
            let code = self.edit(|editor| editor.cell(column)[0]).0;
            let is_control = code >= 0x80 && self.get(QUOTE_MODE) != 0;
            let is_letter = !is_control && code & 0x20 == 0;
            character = code & 0x3F | (code & 0x40) << 1 | u8::from(is_letter) << 6;
            self.core.set_flag(flag::OVERFLOW, code & 0x20 != 0);
            self.set(COLUMN, column.wrapping_add(1));
            self.edit(|editor| editor.toggle_quote_mode(character));
        }
        if !has_more || column == self.get(INPUT_END) {
            character = RETURN;
            self.set(HAS_INPUT_LINE, 0);
            if self.get(INPUT_DEVICE) == SCREEN || self.get(OUTPUT_DEVICE) != SCREEN {
                self.echo(RETURN);
            }
        }
        self.set(LAST_CHARACTER, character);
        self.core.registers.a = character;
        self.core.set_negative_zero(character.wrapping_sub(PI));
        if character == PI {
            self.load_a(0xFF);
        }
        self.set_carry(false);
    }
}
