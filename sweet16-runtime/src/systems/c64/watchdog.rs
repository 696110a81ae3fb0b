//! The warnings that belong to the C64.

use std::ops::Range;

use sweet16_asm::Program;
use sweet16_asm::program::ProbeKind;

use super::board::Board;
use super::chips::FRAME_CYCLES;
use super::variable::*;
use crate::cpu::{self, Core};
use crate::systems::memory;
use crate::warning::WarningKind;

/// So many interrupts in a row from the VIC, with no write to $D019 that clears one, are a fault.
const UNACKNOWLEDGED_IRQS: u8 = 8;

/// The zero page that BASIC's printing routines rely on.
const NEEDED_BY_ROUTINES: [usize; 3] =
    [BASIC_CHANNEL, STRING_STACK_POINTER, STRING_STACK_POINTER + 2];

/// All that BASIC relies on and never sets again. Its pointers to its program and its variables are
/// left out, since programs move those on purpose.
fn needed_by_basic() -> Vec<usize> {
    let mut needed = NEEDED_BY_ROUTINES.to_vec();
    needed.extend_from_slice(&[FUNCTION_JUMP, SHIFT_FILL]);
    for address in CHRGET {
        if !(TEXT_POINTER..TEXT_POINTER + 2).contains(&address) {
            needed.push(address);
        }
    }
    needed
}

#[derive(Clone, Default)]
pub(super) struct Watchdog {
    /// Each warning that the machine has yet to take, with the address of its instruction.
    pub pending: Vec<(WarningKind, u16)>,
    /// The zero page as BASIC had it when it started the program, and where it started it.
    basic: Option<(Vec<u8>, u16)>,
    /// The program's SWEET16 registers, and whether start-up code gives their bytes back to BASIC.
    registers: Range<usize>,
    restores_registers: bool,
    /// The VIC's count of acknowledgements at its last interrupt, and how many came with that count.
    acknowledgements: u64,
    repeated_irqs: u8,
    /// Since when, and by which instruction, the raster interrupt has had a line that does not exist.
    unreachable_raster: Option<(u64, u16)>,
}

impl Watchdog {
    pub fn on_load(&mut self, program: &Program) {
        self.registers = memory::registers(program);
        self.restores_registers = memory::has_probe(program, ProbeKind::Finish, None);
    }

    pub fn on_start(&mut self, board: &Board, entry: u16) {
        self.basic = Some((board.memory.ram[..0x100].into(), entry));
    }

    pub fn on_return(&mut self, board: &Board) {
        let restored = if self.restores_registers { self.registers.clone() } else { 0..0 };
        if let Some((_, entry)) = self.basic {
            self.check_zero_page(board, &needed_by_basic(), restored, entry);
        }
    }

    pub fn on_basic_call(&mut self, board: &Board, core: &Core) {
        let call = board.memory.stacked_word(core.registers.s, 1).wrapping_sub(2);
        // The guard that the assembler links puts BASIC's own value there.
        let is_guarded = board.memory.unset_bits[STRING_STACK_POINTER] == 0
            && usize::from(board.memory.ram[STRING_STACK_POINTER]) == STRING_STACK;
        if self.registers.contains(&STRING_STACK_POINTER) && !is_guarded {
            self.pending.push((WarningKind::UnguardedBasicCall, call));
        } else {
            self.check_zero_page(board, &NEEDED_BY_ROUTINES, 0..0, call);
        }
    }

    /// Warns at `at` of the first byte of `needed` that has changed, and is not to be `restored`.
    fn check_zero_page(
        &mut self,
        board: &Board,
        needed: &[usize],
        restored: Range<usize>,
        at: u16,
    ) {
        let Some((before, _)) = &self.basic else { return };
        let memory = &board.memory;
        for &address in needed {
            let has_changed =
                memory.ram[address] != before[address] && memory.unset_bits[address] == 0;
            if has_changed && !restored.contains(&address) {
                return self
                    .pending
                    .push((WarningKind::BasicDamaged { address: address as u16 }, at));
            }
        }
    }

    /// The CPU has just taken an IRQ.
    pub fn on_irq(&mut self, board: &Board) {
        let vic = &board.chips.vic;
        if !vic.interrupts() || vic.acknowledgements != self.acknowledgements {
            (self.acknowledgements, self.repeated_irqs) = (vic.acknowledgements, 0);
            return;
        }
        self.repeated_irqs = self.repeated_irqs.saturating_add(1);
        if self.repeated_irqs == UNACKNOWLEDGED_IRQS {
            let vector =
                if board.is_rom(cpu::IRQ_VECTOR) { IRQ_VECTOR as u16 } else { cpu::IRQ_VECTOR };
            self.pending.push((WarningKind::IrqNotAcknowledged, board.peek_word(vector)));
        }
    }

    /// Called whenever the CPU has paused, as it does after each write that concerns the raster.
    pub fn watch_raster(&mut self, board: &Board, core: &Core) {
        let Some(line) = board.chips.vic.unreachable_irq_line() else {
            self.unreachable_raster = None;
            return;
        };
        // The write was most likely an instruction of three bytes.
        let write = (core.cycles, core.registers.pc.wrapping_sub(3));
        let (since, address) = self.unreachable_raster.get_or_insert(write);
        if core.cycles.saturating_sub(*since) > 2 * FRAME_CYCLES {
            self.pending.push((WarningKind::RasterNeverReached { line }, *address));
            *since = u64::MAX;
        }
    }
}
