//! BASIC's two printing routines.
//!
//! They use much of BASIC's zero page, where SWEET16's registers usually lie. So each byte that the
//! ROM writes there is written here too, and a program that they would break breaks here as well.

use super::call::Kernal;
use crate::cpu::{Bus, flag};
use crate::petscii::RETURN;
use crate::stop::Stop;
use crate::systems::c64::variable::*;

/// Where printing comes back to after each character, and where it goes on from.
pub const AFTER_CHARACTER: u16 = 0xE10F;
const CHROUT: u16 = 0xFFD2;

/// The two characters that end a string, besides zero.
const TERMINATORS: usize = 0x07;
/// $FF if the last value was a string.
const VALUE_TYPE: usize = 0x0D;
const HAS_COLLECTED_GARBAGE: usize = 0x0F;
const LAST_TEMPORARY: usize = STRING_STACK_POINTER + 1;
const STRING_STACK_END: u8 = STRING_STACK as u8 + 9;
const TEXT: usize = 0x22;
const COPY_END: usize = 0x35;
const SOURCE_DESCRIPTOR: usize = 0x50;
/// The floating-point accumulator, which holds a string as its length, its address and the address
/// of its descriptor.
const ACCUMULATOR: usize = 0x61;
const STRING_START: usize = 0x6F;
const STRING_END: usize = 0x71;
/// Where a number is turned into text. Its sign goes in the byte before.
const NUMBER_TEXT: u16 = 0x100;

const FORMULA_TOO_COMPLEX: u8 = 25;

impl Kernal<'_> {
    /// $AB1E: prints the text at `start`, up to a zero or a quote.
    pub(super) fn print_string(&mut self, start: u16) -> Result<(), Stop> {
        let byte_at = |offset: u8| self.board.peek(start.wrapping_add(offset.into()));
        let len = (0..u8::MAX).find(|&at| matches!(byte_at(at), 0 | b'"')).unwrap_or(u8::MAX);
        let end = start.wrapping_add(u16::from(len) + u16::from(byte_at(len) == b'"'));
        self.set_word(TERMINATORS, u16::from_le_bytes([b'"'; 2]));
        self.set_word(STRING_START, start);
        self.set_word(STRING_END, end);
        // BASIC does not trust its own buffers to last, and copies a text from there.
        let text =
            if matches!(start >> 8, 0 | 2) { self.copy_to_strings(start, len) } else { start };
        self.describe_string(text, len)?;
        self.set_word(TEXT, text);
        self.set_xy([len.wrapping_add(1), 0]);
        self.core.registers.a = len;
        self.print_next();
        Ok(())
    }

    fn copy_to_strings(&mut self, start: u16, len: u8) -> u16 {
        let top = self.word(BASIC_STRINGS);
        let copy = top.wrapping_sub(len.into());
        for offset in 0..u16::from(len) {
            self.board.write(copy.wrapping_add(offset), self.board.peek(start + offset));
        }
        self.set(HAS_COLLECTED_GARBAGE, self.get(HAS_COLLECTED_GARBAGE) >> 1);
        self.set_word(SOURCE_DESCRIPTOR, self.word(ACCUMULATOR + 3));
        self.set_word(BASIC_STRINGS, copy);
        self.set_word(COPY_END, top);
        copy
    }

    /// Puts a descriptor on BASIC's stack of temporary strings, and takes it off again.
    fn describe_string(&mut self, text: u16, len: u8) -> Result<(), Stop> {
        // SWEET16's registers start as zeros here, but a real C64 would have BASIC's value in this one.
        if self.board.memory.unset_bits[STRING_STACK_POINTER] != 0 {
            self.board.write(STRING_STACK_POINTER as u16, STRING_STACK as u8);
        }
        let (slot, [low, high]) = (self.get(STRING_STACK_POINTER), text.to_le_bytes());
        self.board.memory.ram[ACCUMULATOR..][..3].copy_from_slice(&[len, low, high]);
        if slot == STRING_STACK_END {
            return Err(Stop::BasicError { code: FORMULA_TOO_COMPLEX });
        }
        self.set(slot.into(), len);
        self.set(slot.wrapping_add(1).into(), low);
        self.set(slot.wrapping_add(2).into(), high);
        self.set_word(ACCUMULATOR + 3, slot.into());
        self.set(STRING_START + 1, 0);
        self.set(VALUE_TYPE, 0xFF);
        self.set(LAST_TEMPORARY, slot);
        self.set(STRING_STACK_POINTER, slot.wrapping_add(3));
        self.set_carry(false);
        self.core.set_flag(flag::OVERFLOW, true);
        // It knows its descriptor by a two-byte address, of which it has set only the low byte.
        if self.get(LAST_TEMPORARY + 1) == 0 {
            self.set(STRING_STACK_POINTER, slot);
            self.set(LAST_TEMPORARY, slot.wrapping_sub(3));
            self.core.set_flag(flag::OVERFLOW, (slot as i8).checked_sub(3).is_none());
            let lowest = self.word(BASIC_STRINGS);
            self.set_carry(text >= lowest);
            if text == lowest {
                self.set_carry(low.checked_add(len).is_none());
                self.set_word(BASIC_STRINGS, lowest.wrapping_add(len.into()));
            }
        }
        Ok(())
    }

    /// Sends the next character through CHROUT's vector, or returns. X counts down, and Y up.
    fn print_next(&mut self) {
        let registers = &mut self.core.registers;
        registers.x = registers.x.wrapping_sub(1);
        if registers.x == 0 {
            self.core.set_negative_zero(0);
            return self.return_from_subroutine();
        }
        let address = self.word(TEXT).wrapping_add(self.core.registers.y.into());
        self.load_a(self.board.peek(address));
        self.core.call(self.board, CHROUT, AFTER_CHARACTER);
        self.core.cycles += 20;
    }

    pub(super) fn after_character(&mut self) {
        let registers = &mut self.core.registers;
        let character = registers.a;
        registers.y = registers.y.wrapping_add(1);
        if character == RETURN {
            registers.a = !RETURN;
        }
        self.set_carry(character >= RETURN);
        self.print_next();
    }

    /// $BDCD: prints `number` in decimal.
    pub(super) fn print_number(&mut self, number: u16) -> Result<(), Stop> {
        let mut text = format!(" {number}").into_bytes();
        let digits = text.len() - 1;
        text.push(0);
        self.set(ACCUMULATOR + 5, b' ');
        if number != 0 {
            // The ROM scales the number up to nine digits, adds a half, and drops the zeros again.
            text.resize(11, b'0');
            let scaled = u32::from(number) * 10u32.pow(9 - digits as u32);
            let half = 0x8000_0000_u32 >> (scaled.ilog2() + 1);
            let [first, second, third, fourth] = half.to_be_bytes();
            let second_operand = [0, 0x80, first, second, third, fourth, 0];
            self.board.memory.ram[0x68..][..7].copy_from_slice(&second_operand);
            // Its last comparison's address, its place in the powers of ten, a rounding byte, where
            // the point goes, and the exponent.
            let point = (digits as u8).wrapping_sub(9);
            self.set_all(&[
                (0x24, 0xB3),
                (0x25, 0xBD),
                (0x47, 0x24),
                (0x56, 0),
                (0x5D, point),
                (0x5E, 0),
            ]);
        }
        self.board.memory.ram[usize::from(NUMBER_TEXT) - 1..][..text.len()].copy_from_slice(&text);
        self.print_string(NUMBER_TEXT)
    }
}
