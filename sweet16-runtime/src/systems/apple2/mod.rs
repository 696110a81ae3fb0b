//! An Apple II with 48 KiB, its text screen and its keyboard. It has no DOS, and nothing in its slots.
//!
//! Without a ROM file, `monitor` does the text routines on the host. With one, the ROM boots to its
//! prompt, and the program is then loaded and called as BRUN would call it.

mod board;
mod monitor;
mod text;

use std::ops::RangeInclusive;

use sweet16_asm::Program;

pub use board::Apple2Rom;

use super::idle::IdleDetector;
use super::memory::{Mark, Memory, unset_registers};
use super::system::{System, Turn, Write, step_logged};
use super::typing::{KeyError, Layout};
use crate::cpu::{Bus, Core, Event, IRQ_VECTOR, RESET_VECTOR};
use crate::screen::Screen;
use crate::stop::Stop;
use board::{Board, IO, IRQ_ENTRY, Keyboard, ROM};
use monitor::{BREAK_VECTOR, COUT1, KEYIN, Monitor, OLD_BRK};

const SECOND: u64 = 1_020_484;
const FRAME_CYCLES: u64 = 65 * 262;

/// Where the program returns to. It holds half a vector, so no code is there.
const EXIT: u16 = 0xFFFF;
/// The other ways in which programs end: the warm and the cold start of DOS and of BASIC, and the
/// monitor's two entries.
const EXITS: [u16; 7] = [EXIT, 0x03D0, 0x03D3, 0xE003, 0xE000, 0xFF65, 0xFF69];

const KEYS: Layout<'_> = Layout {
    machine: "an Apple II",
    names: &[
        ("return", 0x0D),
        ("space", b' '),
        ("esc", 0x1B),
        ("left", 0x08),
        ("right", 0x15),
        ("up", 0x0B),
        ("down", 0x0A),
    ],
    code_of: |character| {
        matches!(character, ' '..='_' | 'a'..='z').then(|| character.to_ascii_uppercase() as u8)
    },
};

#[derive(Clone)]
pub(crate) struct Apple2 {
    board: Board,
    output: String,
    idle: IdleDetector,
    has_asked_for_keys: bool,
    /// False while a real ROM boots.
    is_loaded: bool,
    has_returned: bool,
}

impl Apple2 {
    fn new(rom: Option<Apple2Rom>) -> Self {
        Self {
            board: Board { memory: Memory::new(), rom, keyboard: Keyboard::default() },
            output: String::new(),
            idle: IdleDetector::new(SECOND),
            has_asked_for_keys: false,
            is_loaded: false,
            has_returned: false,
        }
    }

    pub fn without_rom(core: &mut Core, program: &Program) -> Self {
        let mut apple = Self::new(None);
        apple.board.memory.mark_all(ROM..=0xFFFF, Mark::SYSTEM);
        Monitor { core, board: &mut apple.board }.start();
        apple.load(core, program);
        apple
    }

    /// A machine that is about to boot a real ROM. It stops for a key at the prompt.
    pub fn at_reset(core: &mut Core, rom: &Apple2Rom) -> Self {
        let mut apple = Self::new(Some(rom.clone()));
        core.registers.pc = apple.board.peek_word(RESET_VECTOR);
        apple.board.memory.mark(KEYIN, Mark::SYSTEM);
        apple
    }

    /// Loads `program`, and calls it.
    pub fn load(&mut self, core: &mut Core, program: &Program) {
        let reset = self.board.peek_word(RESET_VECTOR);
        if self.board.rom.is_some() {
            // The prompt's cursor goes, as it would at a key.
            let cursor = self.board.memory.word(0x28).wrapping_add(core.registers.y.into());
            self.board.write(cursor, core.registers.a);
        }
        let (memory, registers) = (&mut self.board.memory, unset_registers(program));
        memory.forget(0x0800..IO.into());
        memory.forget(registers);
        memory.load(program);
        for &exit in &EXITS {
            memory.mark(exit, Mark::SYSTEM);
        }
        memory.mark(COUT1, Mark::SYSTEM);
        memory.mark(reset, Mark::SYSTEM);
        (self.is_loaded, self.has_asked_for_keys) = (true, false);
        core.registers.s = 0xFF;
        core.call(&mut self.board, program.entry(), EXIT);
    }

    /// Lets time pass in a free run.
    fn wait(&self, core: &mut Core) -> Turn {
        core.cycles += 65;
        Turn::Taken
    }

    fn has_exited(&self, core: &Core) -> bool {
        let pc = core.registers.pc;
        // A program may have code of its own where DOS would be.
        self.is_loaded && EXITS.contains(&pc) && (pc >= ROM || self.board.peek(pc) == 0)
    }
}

impl System for Apple2 {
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

    fn is_ram(&self, address: u16) -> bool {
        address < IO
    }

    fn is_output(&self, address: u16) -> bool {
        text::PAGE.contains(&address.into())
    }

    fn plain_pages(&self) -> &'static [RangeInclusive<u8>] {
        // Between the text screen and DOS.
        &[0x08..=0x95]
    }

    fn take_turn(&mut self, core: &mut Core) -> Turn {
        let pc = core.registers.pc;
        let waits_for_key = pc == KEYIN && self.board.keyboard.keys.is_empty();
        self.has_asked_for_keys |= pc == KEYIN;
        if waits_for_key || self.has_exited(core) {
            let stop = if waits_for_key { Stop::NeedsInput } else { Stop::Returned };
            return if self.idle.is_off { self.wait(core) } else { Turn::Stop(stop) };
        }
        if pc == COUT1
            && self.is_loaded
            && let Some(character) = monitor::transcript(core.registers.a)
        {
            self.output.push(character);
        }
        if pc < ROM || self.board.rom.is_some() {
            return Turn::Cpu;
        }
        Monitor { core, board: &mut self.board }.call().map_or_else(Turn::Stop, |()| Turn::Taken)
    }

    fn run(&mut self, core: &mut Core, limit: u64, log: Option<&mut Vec<Write>>) -> Event {
        let event = match log {
            Some(writes) => step_logged(self, core, writes),
            None => core.run(&mut self.board, limit),
        };
        match event {
            Event::Break(address) if !self.handles_brk() => Event::Halted(core.undo_break(address)),
            _ => event,
        }
    }

    fn arrive(&mut self, core: &Core) -> Option<Stop> {
        // The ROM looks for Ctrl-S whenever it prints a line, which is no wish for keys.
        if std::mem::take(&mut self.board.keyboard.was_polled_empty) && core.registers.pc < ROM {
            self.has_asked_for_keys = true;
            let screen = &self.board.memory.ram[text::PAGE];
            if self.idle.has_timed_out(screen, self.output.len(), core.cycles) {
                return Some(Stop::NeedsInput);
            }
        }
        if self.is_loaded && core.registers.pc == self.board.peek_word(RESET_VECTOR) {
            return Some(Stop::Reset);
        }
        self.has_returned |= self.has_exited(core);
        (self.has_exited(core) && !self.idle.is_off).then_some(Stop::Returned)
    }

    fn after_self_jump(&self, core: &Core) -> Option<Stop> {
        (!self.idle.is_off).then_some(Stop::EndlessLoop { address: core.registers.pc })
    }

    /// The first ROM takes every BRK to the monitor. The Autostart ROM has a vector.
    fn handles_brk(&self) -> bool {
        self.board.peek_word(IRQ_VECTOR) == IRQ_ENTRY
            && self.board.memory.word(BREAK_VECTOR) != OLD_BRK
    }

    fn frame_cycles(&self) -> u64 {
        FRAME_CYCLES
    }

    fn set_free_running(&mut self, is_free_running: bool) {
        self.idle.is_off = is_free_running;
    }

    fn has_returned(&self) -> bool {
        self.has_returned
    }

    fn output(&self) -> &str {
        &self.output
    }

    fn screen(&self, _has_stopped: bool) -> Screen {
        text::screen(&self.board.memory.ram)
    }

    fn type_keys(&mut self, text: &str) -> Result<(), KeyError> {
        KEYS.queue(text, &mut self.board.keyboard.keys)
    }

    fn has_asked_for_keys(&self) -> bool {
        self.has_asked_for_keys
    }
}
