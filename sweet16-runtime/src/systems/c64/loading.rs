//! Putting a program in memory, and knowing what memory then holds.

use std::ops::Range;

use sweet16_asm::Program;
use sweet16_asm::program::BASIC_START;

use super::variable;
use crate::systems::memory::{self, Memory};

/// The RAM that the ROMs do not write on their way to READY: the sprite pointers after the screen,
/// and everything after an empty BASIC program.
const NEVER_WRITTEN: [Range<usize>; 2] = [0x07E8..0x0800, 0x0803..0x10000];

/// Where BASIC has left something other than zero by the time that it has executed a SYS line, and a
/// machine without ROM files has not.
pub const BASIC_LEFTOVERS: [Range<usize>; 16] = [
    0x03..0x08,
    0x0B..0x0C,
    0x0F..0x10,
    0x14..0x16,
    0x17..0x18,
    0x19..0x1C,
    0x22..0x26,
    0x39..0x3A,
    0x3E..0x3F,
    0x42..0x43,
    0x47..0x48,
    0x53..0x54,
    0x61..0x66,
    0x69..0x6C,
    0x71..0x7A,
    0x7C..0x90,
];

/// Puts `program` in memory, and sets the pointers that LOAD would.
pub fn load(memory: &mut Memory, program: &Program) {
    for addresses in &NEVER_WRITTEN {
        memory.forget(addresses.clone());
    }
    memory.load(program);
    // A program that loads into the zero page keeps what it put there.
    let start = program.load_address();
    if start > 0xFF {
        let end = start.wrapping_add(program.bytes().len() as u16);
        memory.set_word(variable::LOAD_END, end);
        let is_basic = (BASIC_START - 1..=BASIC_START).contains(&start);
        let basic_end = if is_basic { end } else { BASIC_START + 2 };
        for n in 0..3 {
            memory.set_word(variable::BASIC_VARIABLES + 2 * n, basic_end);
        }
    }
}

/// The registers that count as unset. The 6510's port never does.
pub fn unset_registers(program: &Program) -> Range<usize> {
    let Range { start, end } = memory::unset_registers(program);
    start.max(2)..end.max(2)
}
