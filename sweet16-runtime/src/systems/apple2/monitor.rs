//! The monitor's routines for text, done by the host.
//!
//! Each leaves A, X, Y, the flags and the zero page as the ROM's does, and the recorded probes in
//! the tests hold them to that. Output and input go through the vectors at $36 and $38, so programs
//! can hook them. The cycles charged are round figures.

use super::board::{Board, IRQ_ENTRY};
use super::text;
use crate::cpu::{Bus, Core, CpuRegisters, flag};
use crate::stop::Stop;

pub const COUT1: u16 = 0xFDF0;
pub const KEYIN: u16 = 0xFD1B;
const COUT: u16 = 0xFDED;
const RDKEY: u16 = 0xFD0C;
const HOME: u16 = 0xFC58;
const VTAB: u16 = 0xFC22;
const CROUT: u16 = 0xFD8E;
const PRBYTE: u16 = 0xFDDA;
/// Where PRBYTE goes on after its first digit.
const SECOND_DIGIT: u16 = 0xFDE2;
const PRHEX: u16 = 0xFDE3;
const SETINV: u16 = 0xFE80;
const SETNORM: u16 = 0xFE84;
/// The monitor's own handler of BRK.
pub const OLD_BRK: u16 = 0xFA59;

/// The text window: its left edge, its width, its first row, and the row below it.
const LEFT: usize = 0x20;
const WIDTH: usize = 0x21;
const TOP: usize = 0x22;
const BOTTOM: usize = 0x23;
const COLUMN: usize = 0x24;
const ROW: usize = 0x25;
const LINE_POINTER: usize = 0x28;
const SCROLL_POINTER: usize = 0x2A;
/// What a printed character is masked with: $FF for normal, and $3F for inverse.
const INVERSE_MASK: usize = 0x32;
const SAVED_Y: usize = 0x35;
const OUTPUT_VECTOR: usize = 0x36;
const INPUT_VECTOR: usize = 0x38;
/// Where a BRK leaves the program counter, and then A, X, Y, P and S.
const BREAK_PC: usize = 0x3A;
const BREAK_REGISTERS: usize = 0x45;
/// A word that counts the polls for a key, which programs take for a random number.
const POLL_COUNT: usize = 0x4E;
pub const BREAK_VECTOR: usize = 0x3F0;

const BELL: u8 = 0x87;
const BACKSPACE: u8 = 0x88;
const LINE_FEED: u8 = 0x8A;
const RETURN: u8 = 0x8D;
const SPACE: u8 = 0xA0;

const CALL_CYCLES: u64 = 100;

/// What printing a byte adds to a plain-text transcript.
pub fn transcript(byte: u8) -> Option<char> {
    match byte {
        RETURN => Some('\n'),
        0x80..SPACE => None,
        _ => Some(text::character(byte)),
    }
}

pub struct Monitor<'a> {
    pub core: &'a mut Core,
    pub board: &'a mut Board,
}

impl Monitor<'_> {
    fn get(&self, variable: usize) -> u8 {
        self.board.memory.ram[variable]
    }

    fn set(&mut self, variable: usize, value: u8) {
        self.board.memory.ram[variable] = value;
    }

    /// Leaves the zero page as a reset does, with a clear screen.
    pub fn start(&mut self) {
        self.set(WIDTH, 40);
        self.set(BOTTOM, 24);
        self.set(INVERSE_MASK, 0xFF);
        self.board.memory.set_word(OUTPUT_VECTOR, COUT1);
        self.board.memory.set_word(INPUT_VECTOR, KEYIN);
        self.board.memory.set_word(BREAK_VECTOR, OLD_BRK);
        self.home();
        self.core.registers = CpuRegisters::default();
    }

    /// Executes what the ROM has at the program counter. An error leaves the CPU where it is.
    pub fn call(&mut self) -> Result<(), Stop> {
        let CpuRegisters { pc, a, .. } = self.core.registers;
        match pc {
            COUT => self.jump_through(OUTPUT_VECTOR),
            CROUT => {
                self.load_a(RETURN);
                self.jump_through(OUTPUT_VECTOR);
            }
            PRBYTE => {
                self.core.push(self.board, a);
                self.core.push_word(self.board, SECOND_DIGIT - 1);
                self.print_digit(a >> 4);
            }
            SECOND_DIGIT => {
                let byte = self.core.pull(self.board);
                self.print_digit(byte & 15);
            }
            PRHEX => self.print_digit(a & 15),
            RDKEY => self.show_cursor(),
            IRQ_ENTRY => self.enter_break(),
            _ => {
                self.subroutine(pc)?;
                self.core.registers.pc = self.core.pull_word(self.board).wrapping_add(1);
                self.core.cycles += CALL_CYCLES;
            }
        }
        Ok(())
    }

    fn subroutine(&mut self, address: u16) -> Result<(), Stop> {
        match address {
            COUT1 => self.print(),
            KEYIN => self.take_key()?,
            HOME => self.home(),
            VTAB => self.point_at(self.get(ROW)),
            SETINV | SETNORM => {
                let mask = if address == SETINV { 0x3F } else { 0xFF };
                self.core.registers.y = mask;
                self.core.set_negative_zero(mask);
                self.set(INVERSE_MASK, mask);
            }
            _ => return Err(Stop::RomCall { address }),
        }
        Ok(())
    }

    fn load_a(&mut self, value: u8) {
        self.core.registers.a = value;
        self.core.set_negative_zero(value);
    }

    fn jump_through(&mut self, vector: usize) {
        self.core.registers.pc = self.board.memory.word(vector);
        self.core.cycles += 5;
    }

    fn print_digit(&mut self, digit: u8) {
        if digit > 9 {
            self.core.set_flag(flag::OVERFLOW, false);
        }
        self.core.set_flag(flag::CARRY, false);
        self.load_a(b"0123456789ABCDEF"[usize::from(digit)] | 0x80);
        self.jump_through(OUTPUT_VECTOR);
    }

    /// Points at the start of a row of the window. The sum that does so is left in A and the flags.
    fn point_at(&mut self, row: u8) {
        let [low, high] = text::row_address(row).to_le_bytes();
        let (start, carry) = low.overflowing_add(self.get(LEFT));
        self.board.memory.set_word(LINE_POINTER, u16::from_le_bytes([start, high]));
        self.load_a(start);
        self.core.set_flag(flag::CARRY, carry);
        self.core.set_flag(flag::OVERFLOW, (low as i8).checked_add(self.get(LEFT) as i8).is_none());
    }

    fn cell(&self, pointer: usize, column: u8) -> u16 {
        self.board.memory.word(pointer).wrapping_add(column.into())
    }

    fn clear_line(&mut self) {
        for column in 0..self.get(WIDTH).max(1) {
            self.board.write(self.cell(LINE_POINTER, column), SPACE);
        }
    }

    fn home(&mut self) {
        let top = self.get(TOP);
        for row in top..self.get(BOTTOM).max(top.saturating_add(1)) {
            self.point_at(row);
            self.clear_line();
        }
        self.set(COLUMN, 0);
        self.set(ROW, top);
        self.core.registers.y = 0;
        self.point_at(top);
    }

    fn line_feed(&mut self) {
        let row = self.get(ROW);
        if row.wrapping_add(1) < self.get(BOTTOM) {
            self.set(ROW, row.wrapping_add(1));
            return self.point_at(row.wrapping_add(1));
        }
        self.point_at(self.get(TOP));
        for below in self.get(TOP).saturating_add(1)..=self.get(BOTTOM) {
            self.board.memory.set_word(SCROLL_POINTER, self.board.memory.word(LINE_POINTER));
            if below < self.get(BOTTOM) {
                self.point_at(below);
                for column in 0..self.get(WIDTH) {
                    let code = self.board.peek(self.cell(LINE_POINTER, column));
                    self.board.write(self.cell(SCROLL_POINTER, column), code);
                }
            }
        }
        self.clear_line();
        self.point_at(row);
    }

    fn backspace(&mut self) {
        let (column, row) = (self.get(COLUMN).wrapping_sub(1), self.get(ROW));
        self.core.set_flag(flag::CARRY, true);
        self.set(COLUMN, if column < 0x80 { column } else { self.get(WIDTH).wrapping_sub(1) });
        if column >= 0x80 && row > self.get(TOP) {
            self.set(ROW, row - 1);
            self.point_at(row - 1);
        }
    }

    fn print(&mut self) {
        let CpuRegisters { a, y, .. } = self.core.registers;
        let byte = if a >= SPACE { a & self.get(INVERSE_MASK) } else { a };
        self.set(SAVED_Y, y);
        match byte {
            RETURN => {
                self.set(COLUMN, 0);
                self.line_feed();
            }
            LINE_FEED => self.line_feed(),
            BACKSPACE => self.backspace(),
            0x80..SPACE => {
                self.core.set_flag(flag::CARRY, byte >= BELL);
                if byte == BELL {
                    self.core.set_flag(flag::OVERFLOW, false);
                }
            }
            _ => {
                self.board.write(self.cell(LINE_POINTER, self.get(COLUMN)), byte);
                self.set(COLUMN, self.get(COLUMN).wrapping_add(1));
                self.core.set_flag(flag::CARRY, false);
                if self.get(COLUMN) >= self.get(WIDTH) {
                    self.set(COLUMN, 0);
                    self.line_feed();
                }
            }
        }
        self.core.registers.a = byte;
        self.core.set_negative_zero(y);
    }

    /// RDKEY: makes the character at the cursor flash, and passes it on in A with its column in Y.
    fn show_cursor(&mut self) {
        let address = self.cell(LINE_POINTER, self.get(COLUMN));
        let code = self.board.peek(address);
        self.board.write(address, code & 0x3F | 0x40);
        self.core.registers.y = self.get(COLUMN);
        self.load_a(code);
        self.jump_through(INPUT_VECTOR);
    }

    /// KEYIN: puts that character back, once there is a key to return.
    fn take_key(&mut self) -> Result<(), Stop> {
        let key = self.board.keyboard.read();
        if key < 0x80 {
            return Err(Stop::NeedsInput);
        }
        self.board.keyboard.clear_strobe();
        self.board.memory.set_word(POLL_COUNT, self.board.memory.word(POLL_COUNT).wrapping_add(1));
        self.board.write(self.cell(LINE_POINTER, self.core.registers.y), self.core.registers.a);
        // The ROM ends by testing the strobe's address, whose value is left to chance.
        self.core.registers.a = key;
        self.core.set_negative_zero(0);
        self.core.set_flag(flag::OVERFLOW, false);
        Ok(())
    }

    /// Moves the BRK's frame and the registers to the zero page, and takes the vector.
    fn enter_break(&mut self) {
        let p = self.core.pull(self.board);
        let CpuRegisters { a, x, y, s, .. } = self.core.registers;
        self.board.memory.ram[BREAK_REGISTERS..][..5].copy_from_slice(&[
            a,
            x,
            y,
            p,
            s.wrapping_sub(2),
        ]);
        let pc = self.core.pull_word(self.board);
        self.board.memory.set_word(BREAK_PC, pc);
        self.core.registers.p = p & !(flag::BREAK | flag::DECIMAL);
        self.core.registers.x = s.wrapping_sub(2);
        self.load_a((pc >> 8) as u8);
        self.core.cycles += CALL_CYCLES;
        self.jump_through(BREAK_VECTOR);
    }
}
