//! Running a program under real ROMs.
//!
//! The ROMs boot on the emulated chips until the cursor blinks. The program is then put in memory
//! as LOAD would leave it, and started by typing. We watch a few addresses: the entry, to learn
//! where the program will return to, and the routines behind the I/O vectors. There is no serial
//! bus, so calls that concern the drive are still done by the host.

use std::ops::Range;

use sweet16_asm::Program;
use sweet16_asm::program::{BASIC_START, PrgError};

use super::board::Board;
use super::chips::FRAME_CYCLES;
use super::console::Console;
use super::kernal::vectors::{self, DEFAULT_VECTORS};
use super::variable::*;
use super::{kernal, loading};
use crate::cpu::{Core, CpuRegisters, RESET_VECTOR, flag};
use crate::stop::{BASIC_ERRORS, Stop};
use crate::systems::memory::Mark;

/// The ROM routines that we watch, as the vectors named them after booting.
#[derive(Clone, Copy)]
struct Routines {
    /// Where each of the KERNAL's vectors led.
    kernal: [u16; 16],
    reset: u16,
    error: u16,
    /// The ways back to READY.
    ready: [u16; 2],
}

/// What the monitor has seen.
pub(super) enum Observed {
    /// BASIC has called the program's machine code.
    Start,
    /// That code has returned to BASIC.
    Return,
    Stop(Stop),
}

/// How far the program has got.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Progress {
    /// It has not started, or has ended.
    #[default]
    NotRunning,
    /// Its machine code runs, and will return to this address with this stack pointer.
    Called { exit: u16, s: u8 },
    /// It is all BASIC, and has been started.
    InBasic,
}

#[derive(Clone, Default)]
pub(super) struct RomMonitor {
    /// The line to type when the first run begins.
    start_command: Option<String>,
    /// The address that starts the program, unless it is all BASIC.
    entry: Option<u16>,
    /// The SWEET16 registers that count as unset when it starts.
    unset_registers: Range<usize>,
    progress: Progress,
    /// Whether the start command has been typed and the program has yet to end. A BASIC error then
    /// is the program's, and not that of a line which the user has typed.
    is_started: bool,
    /// Absent while the ROMs boot.
    routines: Option<Routines>,
    next_typing: u64,
    /// How many frames in a row found the editor waiting for a key.
    idle_frames: u8,
}

impl RomMonitor {
    /// Chooses how to start `program`, and marks the addresses to watch.
    pub fn prepare(&mut self, board: &mut Board, program: &Program) {
        let is_basic = (BASIC_START - 1..=BASIC_START).contains(&program.load_address());
        let has_no_sys = matches!(Program::from_prg(&program.to_prg()), Err(PrgError::NoSys));
        let all_basic = is_basic && has_no_sys && program.entry() == program.load_address();
        self.entry = (!all_basic).then_some(program.entry());
        let by_run = all_basic || program.sys_address() == self.entry;
        self.start_command =
            Some(if by_run { "RUN".into() } else { format!("SYS {}", program.entry()) });
        let mut watch = |vector: usize| {
            let routine = board.peek_word(vector as u16);
            board.memory.mark(routine, Mark::SYSTEM);
            routine
        };
        let mut kernal = DEFAULT_VECTORS;
        for routine in &mut kernal {
            // Nothing is done at these, and they come often.
            if !matches!(*routine, vectors::JIFFY_HANDLER | vectors::NMI_HANDLER | vectors::STOP) {
                *routine = watch(vectors::vector_of(*routine));
            }
        }
        self.routines = Some(Routines {
            kernal,
            reset: watch(RESET_VECTOR.into()),
            error: watch(ERROR_VECTOR),
            ready: [watch(MAIN_LOOP_VECTOR), watch(WARM_START_VECTOR)],
        });
        board.memory.mark(kernal::PRINT_STRING, Mark::SYSTEM);
        board.memory.mark(kernal::PRINT_NUMBER, Mark::SYSTEM);
        if let Some(entry) = self.entry {
            board.memory.mark(entry, Mark::SYSTEM);
        }
        self.unset_registers = loading::unset_registers(program);
    }

    pub fn cancel_autostart(&mut self) {
        self.start_command = None;
    }

    pub fn type_start_command(&mut self, console: &mut Console) {
        if let Some(command) = self.start_command.take() {
            console.keyboard.type_first(&command);
            self.is_started = true;
            if self.entry.is_none() {
                self.progress = Progress::InBasic;
            }
        }
    }

    pub fn program_is_running(&self) -> bool {
        self.progress != Progress::NotRunning
    }

    pub fn next_typing(&self) -> u64 {
        self.next_typing
    }

    /// Called whenever the CPU has paused.
    pub fn arrive(
        &mut self,
        core: &Core,
        board: &mut Board,
        console: &mut Console,
    ) -> Option<Observed> {
        let observed = self.follow_program(core, board);
        if let Some(Observed::Return | Observed::Stop(_)) = observed {
            (self.progress, self.is_started) = (Progress::NotRunning, false);
        }
        if observed.is_some() || core.cycles < self.next_typing {
            return observed;
        }
        self.type_key(core, board, console).map(Observed::Stop)
    }

    /// Notices the program's start and its end.
    fn follow_program(&mut self, core: &Core, board: &mut Board) -> Option<Observed> {
        let CpuRegisters { pc, s, x, .. } = core.registers;
        let routines = self.routines?;
        let is_called = matches!(self.progress, Progress::Called { .. });
        if Some(pc) == self.entry && !is_called {
            let exit = board.memory.stacked_word(s, 1).wrapping_add(1);
            self.progress = Progress::Called { exit, s: s.wrapping_add(2) };
            board.memory.mark(exit, Mark::SYSTEM);
            self.is_started = true;
            board.memory.forget(self.unset_registers.clone());
            Some(Observed::Start)
        } else if self.progress == (Progress::Called { exit: pc, s }) {
            Some(Observed::Return)
        } else if !board.is_rom(pc) {
            None
        } else if pc == routines.error
            && (1..=BASIC_ERRORS.len()).contains(&x.into())
            && self.is_started
        {
            Some(Observed::Stop(Stop::BasicError { code: x }))
        } else if is_called && routines.ready.contains(&pc) {
            Some(Observed::Return)
        } else if self.routine_at(pc) == Some(vectors::BRK_HANDLER) && self.program_is_running() {
            Some(Observed::Stop(kernal::unhandled_break(core, board)))
        } else {
            (pc == routines.reset).then_some(Observed::Stop(Stop::Reset))
        }
    }

    /// The KERNAL's routine that starts at `address`, by the address that Commodore's has for it.
    pub fn routine_at(&self, address: u16) -> Option<u16> {
        let index = self.routines?.kernal.iter().position(|&routine| routine == address)?;
        Some(DEFAULT_VECTORS[index])
    }

    /// Called when the CPU is about to execute a watched routine.
    pub fn observe_call(
        &self,
        core: &Core,
        board: &mut Board,
        console: &mut Console,
    ) -> Option<Stop> {
        let routine = self.routine_at(core.registers.pc)?;
        let at_prompt =
            self.progress == Progress::InBasic && board.memory.ram[BASIC_LINE_HIGH] == 0xFF;
        if !self.program_is_running() || at_prompt {
            return None;
        }
        if routine == vectors::CHROUT && board.memory.ram[OUTPUT_DEVICE] == 3 {
            console.record_output(board, core.registers.a);
        } else if routine == vectors::GETIN {
            console.offer_key(board, core.cycles);
            if board.memory.ram[KEY_COUNT] == 0 && console.input_timed_out(board, core.cycles) {
                return Some(Stop::NeedsInput);
            }
        }
        None
    }

    /// Called once a frame: types a key, or notices that the editor waits for one.
    fn type_key(&mut self, core: &Core, board: &mut Board, console: &mut Console) -> Option<Stop> {
        self.next_typing = core.cycles + FRAME_CYCLES;
        // Not every KERNAL lets go of the key in $CB by itself.
        if console.keyboard.is_key_down() && console.keyboard.is_empty() {
            console.scan_keyboard(board);
        }
        let ram = &board.memory.ram;
        let editor_waits = ram[CURSOR_OFF] == 0
            && ram[KEY_COUNT] == 0
            && ram[KEY_BUFFER_SIZE] != 0
            && core.registers.p & flag::IRQ_MASK == 0
            && board.is_rom(core.registers.pc);
        let at_prompt = ram[BASIC_LINE_HIGH] == 0xFF;
        if ram[KEY_COUNT] == 0 && !console.keyboard.is_empty() {
            self.idle_frames = 0;
            console.scan_keyboard(board);
        } else if editor_waits {
            self.idle_frames += 1;
        } else if ram[CURSOR_OFF] != 0 {
            self.idle_frames = 0;
        }
        if self.idle_frames < 3 {
            return None;
        }
        self.idle_frames = 0;
        if self.progress == Progress::InBasic && at_prompt {
            (self.progress, self.is_started) = (Progress::NotRunning, false);
            return Some(Stop::Returned);
        }
        console.has_asked_for_keys = true;
        Some(Stop::NeedsInput)
    }
}
