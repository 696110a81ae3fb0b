//! The C64's parts put together as a [`System`].

use std::ops::RangeInclusive;

use sweet16_asm::Program;

use super::board::{Area, Board};
use super::chips::vic::SPRITE_POINTERS;
use super::chips::vic::registers::{SPRITE_COLOUR, SPRITE_ENABLE};
use super::chips::{FRAME_CYCLES, Joystick, Port, SidWrite};
use super::console::Console;
use super::drive::Drive;
use super::interrupts::Interrupts;
use super::kernal::{self, AFTER_SYS, Kernal};
use super::monitor::{Observed, RomMonitor};
use super::roms::Roms;
use super::watchdog::Watchdog;
use super::{keys, loading, variable};
use crate::cpu::{Bus, Core, CpuRegisters, Event, IRQ_VECTOR, RESET_VECTOR, flag};
use crate::image::D64;
use crate::screen::{COLUMNS, ROWS, Screen};
use crate::stop::Stop;
use crate::systems::memory::{Mark, Memory};
use crate::systems::system::{System, Turn, Write, step_logged};
use crate::systems::typing::KeyError;
use crate::warning::WarningKind;

const JMP: u8 = 0x4C;
const JMP_CYCLES: u64 = 3;

/// One of the eight sprites, as the VIC's registers have it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sprite {
    /// Its x, with the ninth bit. The window's left edge is at 24.
    pub x: u16,
    /// Its y. The window's top edge is at 50.
    pub y: u8,
    /// Whether it is switched on.
    pub is_enabled: bool,
    /// Its own colour, 0 to 15.
    pub colour: u8,
    /// Which 64 bytes of the VIC's bank hold its shape.
    pub pointer: u8,
}

/// A change to what the player holds.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum Control {
    Joystick(Port, Joystick),
    /// The keyboard matrix.
    Keys([u8; 8]),
}

impl Control {
    /// The keys of `text` are down, and no others.
    pub fn keys(text: &str) -> Result<Self, KeyError> {
        keys::held(text).map(Self::Keys)
    }
}

#[derive(Clone)]
pub(crate) struct C64 {
    board: Board,
    console: Console,
    interrupts: Interrupts,
    drive: Option<Drive>,
    /// Present if the ROMs are real.
    monitor: Option<RomMonitor>,
    watchdog: Watchdog,
    /// Changes of the controls, each with its cycle. From `next_in_script` on they are still to come,
    /// and in order.
    script: Vec<(u64, Control)>,
    next_in_script: usize,
    /// The IRQ and BRK handlers that the KERNAL installed.
    default_handlers: [u16; 2],
    /// Whether time goes on where the program has returned, waits for a key or loops for ever.
    is_free_running: bool,
    has_returned: bool,
}

impl C64 {
    fn new(roms: Option<Roms>) -> Self {
        Self {
            monitor: roms.is_some().then(RomMonitor::default),
            board: Board::new(roms),
            console: Console::new(),
            interrupts: Interrupts::default(),
            drive: None,
            watchdog: Watchdog::default(),
            script: Vec::new(),
            next_in_script: 0,
            default_handlers: [0; 2],
            is_free_running: false,
            has_returned: false,
        }
    }

    /// Loads `program`, and calls it as SYS would.
    pub fn without_roms(core: &mut Core, program: &Program) -> Self {
        let mut c64 = Self::new(None);
        c64.board.memory.mark_all(0xA000..=0xBFFF, Mark::SYSTEM);
        c64.board.memory.mark_all(0xE000..=0xFFFF, Mark::SYSTEM);
        c64.kernal(core).start();
        for addresses in &loading::BASIC_LEFTOVERS {
            c64.board.memory.forget(addresses.clone());
        }
        c64.watchdog.on_start(&c64.board, program.entry());
        let registers = loading::unset_registers(program);
        c64.board.memory.ram[registers.start.min(0x90)..registers.end.min(0x90)].fill(0);
        c64.board.memory.forget(registers);
        c64.load(core, program);
        core.call(&mut c64.board, program.entry(), AFTER_SYS);
        c64
    }

    /// A machine that is about to boot real ROMs.
    pub fn at_reset(core: &mut Core, roms: &Roms) -> Self {
        let mut c64 = Self::new(Some(roms.clone()));
        core.registers.pc = c64.board.peek_word(RESET_VECTOR);
        core.registers.p |= flag::IRQ_MASK;
        // Zero would look like the editor waiting for a key.
        c64.board.memory.ram[variable::CURSOR_OFF] = 1;
        c64
    }

    /// Loads `program` once real ROMs have booted, and prepares to start it by typing.
    pub fn load_at_prompt(&mut self, core: &Core, program: &Program) {
        // The port's top bits are inputs. We keep what is written there, so put in what would be read.
        self.board.memory.ram[variable::PORT] = 0x37;
        self.load(core, program);
        if let Some(monitor) = &mut self.monitor {
            monitor.prepare(&mut self.board, program);
        }
        self.console.has_asked_for_keys = false;
    }

    fn load(&mut self, core: &Core, program: &Program) {
        let memory = &mut self.board.memory;
        self.default_handlers =
            [memory.word(variable::IRQ_VECTOR), memory.word(variable::BRK_VECTOR)];
        loading::load(memory, program);
        self.board.chips.sid.restart_log(core.cycles);
        self.watchdog.on_load(program);
    }

    pub fn cancel_autostart(&mut self) {
        if let Some(monitor) = &mut self.monitor {
            monitor.cancel_autostart();
        }
    }

    pub fn insert_disk(&mut self, disk: D64) {
        self.drive = Some(Drive::new(disk));
    }

    pub fn disk(&self) -> Option<&D64> {
        self.drive.as_ref().map(Drive::disk)
    }

    pub fn apply(&mut self, control: Control) {
        let controls = &mut self.board.chips.controls;
        match control {
            Control::Joystick(port, joystick) => controls.joysticks[port as usize] = joystick,
            Control::Keys(matrix) => controls.keys = matrix,
        }
    }

    /// Has `control` applied once the CPU's count of cycles has reached `cycle`.
    pub fn schedule(&mut self, cycle: u64, control: Control) {
        let earlier =
            self.script[self.next_in_script..].partition_point(|&(other, _)| other <= cycle);
        self.script.insert(self.next_in_script + earlier, (cycle, control));
    }

    pub fn sprite(&self, number: usize) -> Sprite {
        let registers = &self.board.chips.vic.registers;
        let pointer = registers.screen_offset() + SPRITE_POINTERS + number;
        Sprite {
            x: registers.sprite_x(number),
            y: registers.sprite_y(number),
            is_enabled: registers.sprite_bit(SPRITE_ENABLE, number),
            colour: registers.colour(SPRITE_COLOUR + number),
            pointer: self.board.video_memory().byte(pointer),
        }
    }

    pub fn sid_writes(&self) -> impl Iterator<Item = SidWrite> {
        self.board.chips.sid.writes()
    }

    fn kernal<'a>(&'a mut self, core: &'a mut Core) -> Kernal<'a> {
        Kernal {
            core,
            board: &mut self.board,
            console: &mut self.console,
            drive: self.drive.as_mut(),
        }
    }

    /// The next cycle at which something happens that the whole machine must look at.
    fn next_event(&self) -> u64 {
        let typing = self.monitor.as_ref().map_or(u64::MAX, RomMonitor::next_typing);
        let control = self.script.get(self.next_in_script).map_or(u64::MAX, |&(cycle, _)| cycle);
        self.board.chips.next_irq().min(self.board.chips.next_nmi()).min(typing).min(control)
    }

    /// Does the ROM's work at the program counter, if there is any for the host to do.
    fn serve_rom(&mut self, core: &mut Core) -> Result<Turn, Stop> {
        if let kernal::PRINT_STRING | kernal::PRINT_NUMBER = core.registers.pc
            && !self.board.is_rom(self.board.memory.stacked_word(core.registers.s, 1))
        {
            self.watchdog.on_basic_call(&self.board, core);
        }
        let Some(monitor) = &self.monitor else {
            return self.kernal(core).call().map(|()| Turn::Taken);
        };
        // There is no serial bus, so the host does whatever concerns the drive.
        if let Some(routine) = monitor.routine_at(core.registers.pc)
            && self.kernal(core).is_for_drive(routine)
        {
            return self.kernal(core).subroutine(routine).map(|()| Turn::Taken);
        }
        let monitor = self.monitor.as_ref();
        let stop = monitor.and_then(|it| it.observe_call(core, &mut self.board, &mut self.console));
        stop.map_or(Ok(Turn::Cpu), Err)
    }

    /// Lets time pass where BASIC, or the editor, would wait for the user with interrupts enabled.
    fn wait(&mut self, core: &mut Core) -> Turn {
        core.registers.p &= !flag::IRQ_MASK;
        core.cycles = self.next_event().min(self.board.chips.vic.next_pause()).max(core.cycles + 1);
        Turn::Taken
    }

    fn note_return(&mut self) {
        if !std::mem::replace(&mut self.has_returned, true) {
            self.watchdog.on_return(&self.board);
        }
    }

    /// Runs the CPU from one point of a raster line to the next, for as long as nothing else happens.
    fn run_lines(&mut self, core: &mut Core, deadline: u64) -> Event {
        loop {
            let pause = deadline.min(self.board.chips.vic.next_pause());
            match core.run(&mut self.board, pause) {
                Event::Paused => {}
                Event::SelfJump if self.can_skip_loop(core) => {
                    core.cycles += pause.saturating_sub(core.cycles).next_multiple_of(JMP_CYCLES);
                }
                event => return event,
            }
            if self.board.needs_attention || !self.board.memory.marks(core.registers.pc).is_empty()
            {
                return Event::Paused;
            }
            self.board.catch_up(core);
            let vic_starts_irq = self.board.chips.vic.interrupts() && !core.irq;
            if core.cycles >= deadline || vic_starts_irq || core.irq_is_due() {
                return Event::Paused;
            }
        }
    }

    /// Whether the CPU is at a `jmp *` that only time will end.
    fn can_skip_loop(&self, core: &Core) -> bool {
        self.board.peek(core.registers.pc) == JMP
            && !core.irq_is_due()
            && self.after_self_jump(core).is_none()
    }
}

impl System for C64 {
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
        self.board.is_rom(address)
    }

    fn is_ram(&self, address: u16) -> bool {
        self.board.area(address) == Area::Ram
    }

    fn is_output(&self, address: u16) -> bool {
        let screen = self.board.chips.screen_address();
        self.board.area(address) == Area::Io
            || (screen..screen + ROWS * COLUMNS).contains(&address.into())
    }

    fn rom_arguments(&self, core: &Core) -> [bool; 3] {
        kernal::arguments(core.registers.pc, core.registers.p)
    }

    fn plain_pages(&self) -> &'static [RangeInclusive<u8>] {
        // Between the screen and BASIC's ROM, and between that and I/O.
        &[0x08..=0x9F, 0xC0..=0xCF]
    }

    fn replace_program(&mut self, program: &Program) {
        loading::load(&mut self.board.memory, program);
        self.watchdog.on_load(program);
        if let Some(monitor) = &mut self.monitor {
            monitor.prepare(&mut self.board, program);
        }
    }

    fn take_turn(&mut self, core: &mut Core) -> Turn {
        if let Some(monitor) = &mut self.monitor {
            monitor.type_start_command(&mut self.console);
        }
        if let Some(turn) = self.interrupts.take_turn(core, &mut self.board) {
            return turn;
        }
        let pc = core.registers.pc;
        let is_marked = self.board.memory.marks(pc).contains(Mark::SYSTEM);
        if !is_marked || core.irq_is_due() || !self.board.is_rom(pc) {
            return Turn::Cpu;
        }
        match self.serve_rom(core) {
            Ok(turn) => turn,
            Err(Stop::Returned | Stop::NeedsInput) if self.is_free_running => self.wait(core),
            Err(stop) => Turn::Stop(stop),
        }
    }

    fn run(&mut self, core: &mut Core, limit: u64, log: Option<&mut Vec<Write>>) -> Event {
        let event = match log {
            Some(writes) => step_logged(self, core, writes),
            None => self.run_lines(core, limit.min(self.next_event())),
        };
        if event == Event::Irq {
            self.watchdog.on_irq(&self.board);
        }
        event
    }

    fn catch_up(&mut self, core: &mut Core) {
        self.board.catch_up(core);
        self.board.chips.update_timers();
        self.board.needs_attention = false;
        self.interrupts.update_lines(core, &self.board);
        self.watchdog.watch_raster(&self.board, core);
        while let Some(&(cycle, control)) = self.script.get(self.next_in_script)
            && cycle <= core.cycles
        {
            self.apply(control);
            self.next_in_script += 1;
        }
    }

    fn arrive(&mut self, core: &Core) -> Option<Stop> {
        let observed = match &mut self.monitor {
            Some(monitor) => monitor.arrive(core, &mut self.board, &mut self.console)?,
            None if core.registers.pc == AFTER_SYS && self.board.is_rom(AFTER_SYS) => {
                Observed::Return
            }
            None => return None,
        };
        let stop = match observed {
            Observed::Start => {
                self.watchdog.on_start(&self.board, core.registers.pc);
                self.has_returned = false;
                return None;
            }
            Observed::Return => {
                self.note_return();
                Stop::Returned
            }
            Observed::Stop(stop) => stop,
        };
        self.has_returned |= stop == Stop::Returned;
        let goes_on = self.is_free_running && matches!(stop, Stop::Returned | Stop::NeedsInput);
        (!goes_on).then_some(stop)
    }

    /// The loop is endless if no interrupt can run any of the program's own code.
    fn after_self_jump(&self, core: &Core) -> Option<Stop> {
        let Board { chips, memory, .. } = &self.board;
        let no_irq = || {
            core.registers.p & flag::IRQ_MASK != 0
                || !chips.can_interrupt()
                || self.is_rom(IRQ_VECTOR)
                    && memory.word(variable::IRQ_VECTOR) == self.default_handlers[0]
        };
        (!self.is_free_running && no_irq() && chips.next_nmi() == u64::MAX)
            .then_some(Stop::EndlessLoop { address: core.registers.pc })
    }

    fn next_wake_up(&self) -> Option<u64> {
        let can_wake = self.next_event() != u64::MAX || self.board.chips.can_interrupt();
        (can_wake || self.is_free_running)
            .then(|| self.next_event().min(self.board.chips.vic.next_pause()))
    }

    fn nmi_is_due(&self) -> bool {
        self.interrupts.nmi_is_due(&self.board)
    }

    fn handles_brk(&self) -> bool {
        if self.is_rom(IRQ_VECTOR) {
            self.board.memory.word(variable::BRK_VECTOR) != self.default_handlers[1]
        } else {
            self.board.peek_word(IRQ_VECTOR) != 0
        }
    }

    fn program_is_running(&self) -> bool {
        self.monitor.as_ref().is_none_or(RomMonitor::program_is_running)
    }

    fn frame_cycles(&self) -> u64 {
        FRAME_CYCLES
    }

    fn set_free_running(&mut self, is_free_running: bool) {
        self.is_free_running = is_free_running;
        self.console.idle.is_off = is_free_running;
    }

    fn has_returned(&self) -> bool {
        self.has_returned
    }

    fn take_warning(&mut self) -> Option<(WarningKind, u16)> {
        self.watchdog.pending.pop()
    }

    fn output(&self) -> &str {
        &self.console.output
    }

    fn screen(&self, has_stopped: bool) -> Screen {
        self.board.screen(has_stopped)
    }

    fn type_keys(&mut self, text: &str) -> Result<(), KeyError> {
        self.console.keyboard.type_text(text)
    }

    fn has_asked_for_keys(&self) -> bool {
        self.console.has_asked_for_keys
    }

    fn is_polling_for_keys(&self, core: &Core, register_base: u8) -> bool {
        /// LDA, LDX, LDY, CMP, CPX, CPY and BIT, on zero page.
        const READS: [u8; 7] = [0xA5, 0xA6, 0xA4, 0xC5, 0xE4, 0xC4, 0x24];
        const KEY_VARIABLES: [usize; 3] =
            [variable::LAST_KEY, variable::KEY_COUNT, variable::CURRENT_KEY];

        let CpuRegisters { pc, p, .. } = core.registers;
        let (base, operand) = (usize::from(register_base), self.peek(pc.wrapping_add(1)).into());
        // Without the KERNAL's interrupt, those addresses are the program's own.
        let kernal_scans = self.is_rom(IRQ_VECTOR) && p & flag::IRQ_MASK == 0;
        READS.contains(&self.peek(pc))
            && KEY_VARIABLES.contains(&operand)
            && !(base..base + 32).contains(&operand)
            && kernal_scans
            && !self.is_rom(pc)
    }
}
