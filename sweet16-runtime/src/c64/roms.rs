//! Real ROM files, and running a program under the BASIC and the KERNAL in them.
//!
//! The ROMs boot on the emulated chips until the cursor blinks. The program is then put in memory
//! as LOAD would leave it, and started by typing. We watch a few addresses: the entry, to learn
//! where the program will return to, and the routines behind the I/O vectors. There is no serial
//! bus, so a LOAD from the disk is still done by the host.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, fs, io};

use sweet16_asm::Program;
use sweet16_asm::program::BASIC_START;

use super::chips::FRAME_CYCLES;
use super::variable::*;
use crate::cpu::RESET_VECTOR;
use crate::machine::mark;
use crate::{Machine, Stop};

/// A real C64 takes 2.2 million cycles to boot.
const BOOT_CYCLES: u64 = 10_000_000;

/// The three ROMs of a C64.
#[derive(Clone)]
pub struct Roms {
    pub(crate) basic: Arc<[u8]>,
    pub(crate) kernal: Arc<[u8]>,
    pub(crate) chargen: Arc<[u8]>,
}

/// Why ROM files cannot be used.
#[derive(Debug)]
#[non_exhaustive]
pub enum RomError {
    /// A file cannot be read.
    #[non_exhaustive]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// The cause.
        error: io::Error,
    },
    /// A file has the wrong size.
    #[non_exhaustive]
    WrongSize {
        /// The file.
        path: PathBuf,
        /// The size that it must have.
        expected: u64,
    },
    /// The ROMs stopped before they waited for a key.
    #[non_exhaustive]
    NoBoot {
        /// How they stopped.
        stop: Stop,
    },
}

impl fmt::Display for RomError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable { path, error } => write!(
                f,
                "cannot read {}: {error}; the folder must hold `basic`, `kernal` and `chargen`",
                path.display()
            ),
            Self::WrongSize { path, expected } => {
                write!(
                    f,
                    "{} is not a C64 ROM: it must be exactly {expected} bytes",
                    path.display()
                )
            }
            Self::NoBoot { stop } => {
                write!(f, "the ROMs did not boot to READY ({stop}); check that they are a C64's")
            }
        }
    }
}

impl std::error::Error for RomError {}

impl Roms {
    /// Reads the files `basic`, `kernal` and `chargen` in a folder.
    ///
    /// # Errors
    /// If one is missing or has the wrong size.
    pub fn from_dir(folder: impl AsRef<Path>) -> Result<Self, RomError> {
        let read = |name: &str, size: u64| {
            let path = folder.as_ref().join(name);
            let unreadable = |error| RomError::Unreadable { path: path.clone(), error };
            if fs::metadata(&path).map_err(unreadable)?.len() == size {
                let bytes = fs::read(&path).map_err(unreadable)?;
                if bytes.len() as u64 == size {
                    return Ok(bytes.into());
                }
            }
            Err(RomError::WrongSize { path, expected: size })
        };
        Ok(Self {
            basic: read("basic", 8192)?,
            kernal: read("kernal", 8192)?,
            chargen: read("chargen", 4096)?,
        })
    }
}

impl fmt::Debug for Roms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Roms").finish_non_exhaustive()
    }
}

/// What we know of a machine that runs on real ROMs.
#[derive(Clone, Default)]
pub(crate) struct Session {
    /// The line to type when the first run begins.
    pub command: Option<String>,
    /// The address that starts the program, unless it is all BASIC.
    entry: Option<u16>,
    /// While the program runs: where it will return to, and the stack pointer then.
    exit: Option<(u16, u8)>,
    /// Whether a program that is all BASIC has been started and has yet to end.
    basic_is_running: bool,
    chrout: Option<u16>,
    getin: Option<u16>,
    load: Option<u16>,
    reset: Option<u16>,
    brk: Option<u16>,
    /// The ways back to READY.
    ready: [Option<u16>; 2],
    /// How many keyboard scans in a row found the editor waiting.
    idle_scans: u8,
}

impl Machine {
    /// A C64 that has booted real ROMs and loaded `program`. The first run types `RUN`, or a `SYS`
    /// if the program has no BASIC line, and ends when the program returns. A further run goes on
    /// in BASIC with whatever is typed.
    ///
    /// # Errors
    /// If the ROMs do not boot.
    pub fn c64_with_roms(program: &Program, roms: &Roms) -> Result<Self, RomError> {
        let mut machine = Self::new(program, true);
        machine.board.roms = Some(roms.clone());
        machine.core.registers.pc = machine.board.peek_word(RESET_VECTOR);
        machine.core.registers.p |= crate::cpu::flag::IRQ_MASK;
        machine.board.ram[CURSOR_OFF] = 1;
        match machine.run(BOOT_CYCLES) {
            Stop::NeedsInput => {}
            stop => return Err(RomError::NoBoot { stop }),
        }
        machine.load(program);

        let is_basic = (BASIC_START - 1..=BASIC_START).contains(&program.load_address());
        let has_no_sys =
            Program::from_prg(&program.to_prg()) == Err(sweet16_asm::program::PrgError::NoSys);
        let all_basic = is_basic && has_no_sys && program.entry() == program.load_address();
        let entry = (!all_basic).then_some(program.entry());
        let by_run = all_basic || program.sys_address() == entry;
        let command = Some(if by_run { "RUN".into() } else { format!("SYS {}", program.entry()) });
        let mut watch = |vector: usize| {
            let routine = machine.board.peek_word(vector as u16);
            machine.board.mark(routine, mark::WATCHED);
            Some(routine)
        };
        machine.session = Session {
            command,
            entry,
            chrout: watch(CHROUT_VECTOR),
            getin: watch(GETIN_VECTOR),
            load: watch(LOAD_VECTOR),
            reset: watch(RESET_VECTOR as usize),
            brk: watch(BRK_VECTOR),
            ready: [watch(MAIN_LOOP_VECTOR), watch(WARM_START_VECTOR)],
            ..Session::default()
        };
        entry.into_iter().for_each(|entry| machine.board.mark(entry, mark::WATCHED));
        machine.asked_for_keys = false;
        machine.first_cycle = machine.core.cycles;
        Ok(machine)
    }

    /// Leaves a machine with real ROMs at READY, so that the first run types only what it is given.
    #[doc(hidden)]
    #[must_use]
    pub fn without_autostart(mut self) -> Self {
        self.session.command = None;
        self
    }

    pub(crate) fn type_command(&mut self) {
        if let Some(command) = self.session.command.take() {
            self.keyboard.type_first(&command);
            self.session.basic_is_running = self.session.entry.is_none();
        }
    }

    pub(crate) fn program_is_running(&self) -> bool {
        self.board.roms.is_none() || self.session.exit.is_some() || self.session.basic_is_running
    }

    /// Called when the CPU has come to a watched address.
    pub(crate) fn arrive_under_roms(&mut self) -> Option<Stop> {
        let crate::CpuRegisters { pc, s, .. } = self.core.registers;
        let (exit, in_rom) = (self.stacked_word(1).wrapping_add(1), self.board.is_rom(pc));
        let session = &mut self.session;
        if Some(pc) == session.entry && session.exit.is_none() {
            session.exit = Some((exit, s.wrapping_add(2)));
            self.board.mark(exit, mark::WATCHED);
        } else if session.exit == Some((pc, s))
            || session.exit.is_some() && in_rom && session.ready.contains(&Some(pc))
        {
            session.exit = None;
            return Some(Stop::Returned);
        } else if in_rom
            && Some(pc) == session.brk
            && (session.exit.is_some() || session.basic_is_running)
        {
            (session.exit, session.basic_is_running) = (None, false);
            return Some(self.break_from_frame());
        } else if in_rom && Some(pc) == session.reset {
            (session.exit, session.basic_is_running) = (None, false);
            return Some(Stop::Reset);
        }
        None
    }

    /// Does the KERNAL's LOAD from drive 8, if the CPU is about to.
    pub(crate) fn serve_load(&mut self) -> bool {
        Some(self.core.registers.pc) == self.session.load
            && self.board.ram[DEVICE] == 8
            && self.subroutine(super::kernal::LOAD).is_ok()
    }

    /// Called when the CPU is about to execute the instruction at a watched address.
    pub(crate) fn observe_rom_call(&mut self) -> Option<Stop> {
        let pc = Some(self.core.registers.pc);
        let at_prompt = self.session.exit.is_none() && self.board.ram[BASIC_LINE_HIGH] == 0xFF;
        if !self.program_is_running() || at_prompt {
            return None;
        }
        if pc == self.session.chrout && self.board.ram[OUTPUT_DEVICE] == 3 {
            self.record_output(self.core.registers.a);
        } else if pc == self.session.getin {
            self.offer_key();
            if self.board.ram[KEY_COUNT] == 0 && self.has_waited_in_vain() {
                return Some(Stop::NeedsInput);
            }
        }
        None
    }

    /// Called once a frame: types a key, or notices that the editor waits for one.
    pub(crate) fn type_under_roms(&mut self) -> Option<Stop> {
        self.next_typing = self.core.cycles + FRAME_CYCLES;
        // Not every KERNAL lets go of the key in $CB by itself.
        if self.keyboard.is_key_down() && self.keyboard.is_empty() {
            self.scan_keyboard();
        }
        let ram = &self.board.ram;
        let editor_waits = ram[CURSOR_OFF] == 0
            && ram[KEY_COUNT] == 0
            && ram[KEY_BUFFER_SIZE] != 0
            && self.core.registers.p & crate::cpu::flag::IRQ_MASK == 0
            && self.board.is_rom(self.core.registers.pc);
        let at_prompt = ram[BASIC_LINE_HIGH] == 0xFF;
        if ram[KEY_COUNT] == 0 && !self.keyboard.is_empty() {
            self.session.idle_scans = 0;
            self.scan_keyboard();
        } else if editor_waits {
            self.session.idle_scans += 1;
        } else if ram[CURSOR_OFF] != 0 {
            self.session.idle_scans = 0;
        }
        if self.session.idle_scans < 3 {
            return None;
        }
        self.session.idle_scans = 0;
        if self.session.basic_is_running && at_prompt {
            self.session.basic_is_running = false;
            return Some(Stop::Returned);
        }
        self.asked_for_keys = true;
        Some(Stop::NeedsInput)
    }
}
