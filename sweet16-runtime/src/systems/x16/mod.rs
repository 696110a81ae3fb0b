//! A Commander X16 for programs that only compute and print: RAM banks and the KERNAL's text calls.
//!
//! It has no VERA nor any other chip, and so no interrupts. A program that touches one is stopped.

mod board;
mod kernal;
mod terminal;

use std::ops::RangeInclusive;

use sweet16_asm::Program;

use super::memory::{Mark, Memory, unset_registers};
use super::system::{System, Turn, Write, step_logged};
use super::typing::{COMMODORE_NAMES, KeyError, Layout};
use crate::cpu::{Bus, Core, Event};
use crate::petscii;
use crate::screen::Screen;
use crate::stop::Stop;
use board::{Board, IO, RAM_BANK, ROM, ROM_BANK};
use kernal::{BRK_HANDLER, BRK_VECTOR, EXIT, Kernal, SECOND, VECTORS};

const KEYS: Layout<'_> =
    Layout { machine: "an X16", names: &COMMODORE_NAMES, code_of: petscii::from_character };

#[derive(Clone)]
pub(crate) struct X16 {
    board: Board,
    kernal: Kernal,
    has_returned: bool,
}

impl X16 {
    /// Loads `program`, and calls it as SYS would: with RAM bank 1 and BASIC's ROM bank.
    pub fn new(core: &mut Core, program: &Program) -> Self {
        let mut board = Board::new();
        board.write(RAM_BANK, 1);
        board.write(ROM_BANK, 4);
        let memory = &mut board.memory;
        memory.mark_all(ROM..=0xFFFF, Mark::SYSTEM);
        memory.set_word(BRK_VECTOR, BRK_HANDLER);
        for &(_, vector, routine) in &VECTORS {
            memory.set_word(vector, routine);
        }
        for addresses in &[0x22..0x80, 0x0400..0x0800, 0x0803..IO.start.into()] {
            memory.forget(addresses.clone());
        }
        // The status and R15 are the engine's.
        let registers = unset_registers(program);
        memory.unset_bits[registers.end..][..if registers.is_empty() { 0 } else { 3 }].fill(0);
        memory.forget(registers.start.max(2)..registers.end.max(2));
        memory.load(program);
        core.registers.s = 0xF8;
        core.call(&mut board, program.entry(), EXIT);
        Self { board, kernal: Kernal::new(), has_returned: false }
    }

    fn is_free_running(&self) -> bool {
        self.kernal.idle.is_off
    }
}

impl System for X16 {
    fn duplicate(&self) -> Box<dyn System> {
        Box::new(self.clone())
    }

    fn memory(&self) -> &Memory {
        &self.board.memory
    }

    fn memory_mut(&mut self) -> &mut Memory {
        &mut self.board.memory
    }

    fn bus(&mut self) -> &mut dyn Bus {
        &mut self.board
    }

    fn peek(&self, address: u16) -> u8 {
        self.board.peek(address)
    }

    fn is_rom(&self, address: u16) -> bool {
        address >= ROM
    }

    fn plain_pages(&self) -> &'static [RangeInclusive<u8>] {
        // Between the KERNAL's variables and I/O.
        &[0x04..=0x9E]
    }

    fn take_turn(&mut self, core: &mut Core) -> Turn {
        if core.registers.pc < ROM {
            return Turn::Cpu;
        }
        match self.kernal.call(core, &mut self.board) {
            Err(Stop::Returned | Stop::NeedsInput) if self.is_free_running() => {
                core.cycles += SECOND / 1000;
                Turn::Taken
            }
            result => result.map_or_else(Turn::Stop, |()| Turn::Taken),
        }
    }

    fn run(&mut self, core: &mut Core, limit: u64, log: Option<&mut Vec<Write>>) -> Event {
        // A write from outside the program is no access by it.
        self.board.touched = None;
        let event = match log {
            Some(writes) => step_logged(self, core, writes),
            None => core.run(&mut self.board, limit),
        };
        self.board
            .touched
            .take()
            .map_or(event, |address| Event::Halted(Stop::MissingChip { address }))
    }

    fn arrive(&mut self, core: &Core) -> Option<Stop> {
        self.has_returned |= core.registers.pc == EXIT;
        (core.registers.pc == EXIT && !self.is_free_running()).then_some(Stop::Returned)
    }

    fn after_self_jump(&self, core: &Core) -> Option<Stop> {
        (!self.is_free_running()).then_some(Stop::EndlessLoop { address: core.registers.pc })
    }

    fn handles_brk(&self) -> bool {
        self.board.memory.word(BRK_VECTOR) != BRK_HANDLER
    }

    fn frame_cycles(&self) -> u64 {
        SECOND / 60
    }

    fn set_free_running(&mut self, is_free_running: bool) {
        self.kernal.idle.is_off = is_free_running;
    }

    fn has_returned(&self) -> bool {
        self.has_returned
    }

    fn output(&self) -> &str {
        &self.kernal.output
    }

    fn screen(&self, _has_stopped: bool) -> Screen {
        self.kernal.terminal.screen()
    }

    fn type_keys(&mut self, text: &str) -> Result<(), KeyError> {
        KEYS.queue(text, &mut self.kernal.keys)
    }

    fn has_asked_for_keys(&self) -> bool {
        self.kernal.has_asked_for_keys
    }
}
