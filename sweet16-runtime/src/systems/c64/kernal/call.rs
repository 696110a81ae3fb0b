//! What a ROM routine works on, and how it hands its results back.

use super::editor::Editor;
use crate::cpu::{Core, flag};
use crate::systems::c64::board::Board;
use crate::systems::c64::console::Console;
use crate::systems::c64::drive::Drive;

/// What each routine is charged. It is a round figure.
pub const CALL_CYCLES: u64 = 100;

/// The parts of the machine that a routine works on.
pub(in crate::systems::c64) struct Kernal<'a> {
    pub core: &'a mut Core,
    pub board: &'a mut Board,
    pub console: &'a mut Console,
    /// Drive 8, if it has a disk. Without one, nothing answers on the serial bus.
    pub drive: Option<&'a mut Drive>,
}

impl Kernal<'_> {
    pub(super) fn get(&self, variable: usize) -> u8 {
        self.board.memory.ram[variable]
    }

    pub(super) fn set(&mut self, variable: usize, value: u8) {
        self.board.memory.ram[variable] = value;
    }

    pub(super) fn set_all(&mut self, values: &[(usize, u8)]) {
        for &(variable, value) in values {
            self.set(variable, value);
        }
    }

    pub(super) fn word(&self, variable: usize) -> u16 {
        self.board.memory.word(variable)
    }

    pub(super) fn set_word(&mut self, variable: usize, value: u16) {
        self.board.memory.set_word(variable, value);
    }

    pub(super) fn xy(&self) -> u16 {
        u16::from_le_bytes([self.core.registers.x, self.core.registers.y])
    }

    pub(super) fn set_xy(&mut self, [x, y]: [u8; 2]) {
        (self.core.registers.x, self.core.registers.y) = (x, y);
    }

    pub(super) fn set_carry(&mut self, carry: bool) {
        self.core.set_flag(flag::CARRY, carry);
    }

    pub(super) fn enable_interrupts(&mut self) {
        self.core.set_flag(flag::IRQ_MASK, false);
    }

    pub(super) fn load_a(&mut self, value: u8) {
        self.core.registers.a = value;
        self.core.set_negative_zero(value);
    }

    /// Sets N, Z and C as a comparison does.
    pub(super) fn compare(&mut self, left: u8, right: u8) {
        self.core.set_negative_zero(left.wrapping_sub(right));
        self.set_carry(left >= right);
    }

    /// Sets N, V and Z as BIT does.
    pub(super) fn test_bits(&mut self, value: u8) {
        self.core.set_negative_zero(value);
        self.core.set_flag(flag::OVERFLOW, value & 0x40 != 0);
        self.core.set_flag(flag::ZERO, value & self.core.registers.a == 0);
    }

    /// Has the screen editor do something, and says too whether the ROM would have done a sum for it.
    pub(super) fn edit<T>(&mut self, work: impl FnOnce(&mut Editor<'_>) -> T) -> (T, bool) {
        let mut editor = Editor::new(self.board);
        let (result, has_added) = (work(&mut editor), editor.has_added);
        if has_added {
            self.core.set_flag(flag::OVERFLOW, false);
        }
        (result, has_added)
    }

    pub(super) fn jump_through(&mut self, vector: usize) {
        self.core.registers.pc = self.word(vector);
        self.core.cycles += 5;
    }

    pub(super) fn return_from_subroutine(&mut self) {
        self.core.registers.pc = self.core.pull_word(self.board).wrapping_add(1);
        self.core.cycles += CALL_CYCLES;
    }
}
