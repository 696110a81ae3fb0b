//! The KERNAL's own work: setting the machine up, interrupts, and the clock.

use super::call::{CALL_CYCLES, Kernal};
use super::vectors::{DEFAULT_VECTORS, VECTOR_TABLE};
use crate::cpu::{Bus, CpuRegisters, flag};
use crate::systems::c64::keys::NO_KEY;
use crate::systems::c64::variable::*;

const JIFFIES_IN_A_DAY: u32 = 24 * 60 * 60 * 60;

/// Stands in for the bytes of BASIC's CHRGET routine, so that a program's writes to it show.
const CHRGET_FILLER: u8 = 0x60;

impl Kernal<'_> {
    /// Leaves memory and the chips as they are when BASIC executes a program's SYS line.
    pub fn start(&mut self) {
        self.set(IS_PAL, 1);
        self.set(SCREEN_PAGE, 4);
        self.initialise_io();
        self.restore_vectors();
        self.initialise_editor();
        self.set_all(&[(DEVICE, 8), (STOP_KEY, 0xFF), (LAST_KEY, NO_KEY), (CURRENT_KEY, NO_KEY)]);
        self.set_all(&[(STRING_STACK_POINTER, STRING_STACK as u8), (FUNCTION_JUMP, 0x4C)]);
        self.board.memory.ram[CHRGET].fill(CHRGET_FILLER);
        self.set_word(BASIC_START, 0x0801);
        self.set_word(BASIC_STRINGS, 0xA000);
        self.set_word(BASIC_TOP, 0xA000);
        self.set_word(TEXT_POINTER, 0x080A);
        self.set_word(MEMORY_BOTTOM, 0x0800);
        self.set_word(MEMORY_TOP, 0xA000);
        // The raster has passed line 311 many times since the KERNAL set it to interrupt there.
        self.board.chips.vic.registers.0[0x19] = 1;
        self.core.registers = CpuRegisters { s: 0xF8, ..CpuRegisters::default() };
    }

    fn write_registers(&mut self, chip: u16, values: &[(u16, u8)]) {
        for &(register, value) in values {
            self.board.chips.write(chip + register, value);
        }
    }

    /// IOINIT: the usual banks, silence, and CIA 1 interrupting 60 times a second.
    pub(super) fn initialise_io(&mut self) {
        self.set(PORT_DIRECTION, 0x2F);
        self.set(PORT, 0x37);
        self.write_registers(0xDC00, &[(13, 0x7F), (0, 0x7F), (14, 8), (15, 8), (2, 0xFF), (3, 0)]);
        self.write_registers(0xDD00, &[(13, 0x7F), (0, 0x07), (14, 8), (15, 8), (2, 0x3F), (3, 0)]);
        self.write_registers(0xD400, &[(0x18, 0)]);
        self.core.registers.x = 0xFF;
        self.start_jiffy_timer();
    }

    /// It ends by pulling the serial bus's clock line low.
    pub(super) fn start_jiffy_timer(&mut self) {
        self.write_registers(0xDC00, &[(4, 0x25), (5, 0x40), (13, 0x81), (14, 0x11)]);
        self.load_a(self.board.peek(0xDD00) | 0x10);
        self.write_registers(0xDD00, &[(0, self.core.registers.a)]);
    }

    /// RESTOR. The ROM also writes its table back, which lands in the RAM beneath.
    pub(super) fn restore_vectors(&mut self) {
        for offset in 0..2 * DEFAULT_VECTORS.len() as u16 {
            let byte =
                DEFAULT_VECTORS[usize::from(offset / 2)].to_le_bytes()[usize::from(offset % 2)];
            self.board.write(IRQ_VECTOR as u16 + offset, byte);
            self.board.write(VECTOR_TABLE + offset, byte);
        }
        self.set_word(LOAD_ADDRESS, VECTOR_TABLE);
        self.set_xy([VECTOR_TABLE as u8, 0xFF]);
        self.core.registers.a = DEFAULT_VECTORS[0] as u8;
        self.core.set_negative_zero(0xFF);
        self.set_carry(false);
    }

    /// The first part of CINT: light blue on blue, upper case, and a clear screen. The raster
    /// interrupt's line is 311, so its bit 8 is set.
    pub(super) fn initialise_editor(&mut self) {
        for register in 0xD000..0xD020 {
            self.board.chips.write(register, 0);
        }
        self.write_registers(
            0xD000,
            &[(0x11, 0x9B), (0x12, 0x37), (0x16, 0x08), (0x18, 0x14), (0x19, 0x0F)],
        );
        for (index, &colour) in [14, 6, 1, 2, 3, 4, 0, 1, 2, 3, 4, 5, 6, 7, 12].iter().enumerate() {
            self.board.chips.write(0xD020 + index as u16, colour);
        }
        self.set_all(&[
            (INPUT_DEVICE, 0),
            (OUTPUT_DEVICE, 3),
            (CASE_LOCK, 0),
            (BLINK_PHASE, 0),
            (BLINK_COUNT, 12),
            (CURSOR_OFF, 12),
            (KEY_BUFFER_SIZE, 10),
            (REPEAT_DELAY, 10),
            (REPEAT_COUNT, 4),
            (COLOUR, 14),
        ]);
        self.set_word(KEY_DECODER_VECTOR, 0xEB48);
        self.clear_screen();
    }

    /// Pushes A, X and Y, and takes the BRK or the IRQ vector with the stack pointer in X.
    pub(super) fn enter_interrupt(&mut self) {
        let CpuRegisters { a, x, y, s, .. } = self.core.registers;
        let is_break = self.get(0x100 + usize::from(s.wrapping_add(1))) & flag::BREAK;
        for &byte in &[a, x, y] {
            self.core.push(self.board, byte);
        }
        self.core.registers.x = self.core.registers.s;
        self.load_a(is_break);
        self.core.cycles += 24;
        self.jump_through(if is_break != 0 { BRK_VECTOR } else { IRQ_VECTOR });
    }

    /// The work of the sixty interrupts in a second.
    pub(super) fn do_jiffy(&mut self) {
        self.advance_clock();
        self.blink_cursor();
        self.set(TAPE_MOTOR, 0);
        self.scan_keyboard();
        self.core.cycles += 2 * CALL_CYCLES;
    }

    /// Pulls Y, X and A, and returns from the interrupt.
    pub(super) fn restore_and_leave_interrupt(&mut self) {
        self.core.registers.y = self.core.pull(self.board);
        self.core.registers.x = self.core.pull(self.board);
        self.core.registers.a = self.core.pull(self.board);
        self.core.cycles += 16;
        self.leave_interrupt();
    }

    pub(super) fn leave_interrupt(&mut self) {
        self.core.registers.p = self.core.pull(self.board) & !flag::BREAK | flag::ALWAYS_SET;
        self.core.registers.pc = self.core.pull_word(self.board);
        self.core.cycles += 6;
    }

    /// UDTIM.
    pub(super) fn advance_clock(&mut self) {
        let clock = &mut self.board.memory.ram[JIFFIES..][..3];
        let jiffies = (u32::from_be_bytes([0, clock[0], clock[1], clock[2]]) + 1) & 0xFF_FFFF;
        let kept = if jiffies > JIFFIES_IN_A_DAY { 0 } else { jiffies };
        clock.copy_from_slice(&kept.to_be_bytes()[1..]);
        let overflows =
            ((jiffies << 8) as i32).checked_sub((JIFFIES_IN_A_DAY as i32 + 1) << 8).is_none();
        self.core.set_flag(flag::OVERFLOW, overflows);
        self.note_stop_key();
    }

    /// SETTIM, which is also how RDTIM ends.
    pub(super) fn set_clock(&mut self) {
        let CpuRegisters { a, x, y, .. } = self.core.registers;
        self.board.memory.ram[JIFFIES..][..3].copy_from_slice(&[y, x, a]);
        self.enable_interrupts();
    }

    /// RDTIM.
    pub(super) fn read_clock(&mut self) {
        self.core.registers.a = self.get(JIFFIES + 2);
        self.set_xy([self.get(JIFFIES + 1), self.get(JIFFIES)]);
        self.core.set_negative_zero(self.get(JIFFIES));
        self.enable_interrupts();
    }
}
