//! A computer with a program in it: a C64, with or without ROM files, or bare RAM.

mod board;
mod run;

use std::fmt;
use std::sync::Arc;

use sweet16_asm::Program;
use sweet16_asm::isa::{Op, Register};
use sweet16_asm::program::{BASIC_START, LineKind, ProbeKind};

pub(crate) use board::{Board, mark};
pub(crate) use run::Write;

use crate::c64::kernal::{self, Kernal};
use crate::c64::keyboard::Keyboard;
use crate::c64::roms::Session;
use crate::c64::variable;
use crate::{Bus, Core, CpuRegisters, D64, KeyError, Screen};

/// Where the program returns to on the bare machine. It holds half a vector, so no code is there.
const BARE_EXIT: u16 = 0xFFFF;

/// A computer with a program loaded and ready to run.
///
/// ```
/// use sweet16_asm::Program;
/// use sweet16_runtime::{Machine, Stop};
///
/// // At $C000: lda #'A'; jmp CHROUT
/// let program = Program::from_prg(&[0x00, 0xC0, 0xA9, b'A', 0x4C, 0xD2, 0xFF])?;
/// let mut c64 = Machine::c64(&program);
/// assert_eq!(c64.run(10_000), Stop::Returned);
/// assert_eq!(c64.output(), "A");
/// assert_eq!(c64.screen().text(), "A");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Machine {
    pub(crate) core: Core,
    pub(crate) board: Board,
    pub(crate) program: Arc<Program>,
    pub(crate) kernal: Kernal,
    pub(crate) session: Session,
    pub(crate) keyboard: Keyboard,
    pub(crate) disk: Option<Arc<D64>>,
    pub(crate) asked_for_keys: bool,
    /// When a key is next typed under real ROMs.
    pub(crate) next_typing: u64,
    /// The cycles spent booting.
    pub(crate) first_cycle: u64,
    /// The IRQ and BRK vectors as the KERNAL set them.
    jiffy_handler: u16,
    break_handler: u16,
    vigil: run::Vigil,
    nmi_taken: bool,
    /// The 65816's native state, while the KERNAL handles an interrupt.
    suspended: Vec<CpuRegisters>,
    output: String,
    at_last_rtn: Option<[u16; 16]>,
}

impl Machine {
    /// A C64 that needs no ROM files, with `program` loaded and called as SYS would call it.
    pub fn c64(program: &Program) -> Self {
        let mut machine = Self::new(program, true);
        machine.board.mark_all(0xA000..=0xBFFF, mark::ROM);
        machine.board.mark_all(0xE000..=0xFFFF, mark::ROM);
        machine.start_kernal();
        machine.load(program);
        machine.core.call(&mut machine.board, program.entry(), kernal::AFTER_SYS);
        machine
    }

    /// 64 KiB of flat RAM, with `program` loaded and called as a subroutine. The run ends at its
    /// last RTS or at a jump to itself.
    pub fn bare(program: &Program) -> Self {
        let mut machine = Self::new(program, false);
        machine.load(program);
        machine.core.call(&mut machine.board, program.entry(), BARE_EXIT);
        machine.board.mark(BARE_EXIT, mark::EXIT);
        machine
    }

    pub(crate) fn new(program: &Program, is_c64: bool) -> Self {
        Self {
            core: Core::new(program.cpu()),
            board: Board::new(is_c64),
            program: Arc::new(program.clone()),
            kernal: Kernal::default(),
            session: Session::default(),
            keyboard: Keyboard::default(),
            disk: None,
            asked_for_keys: false,
            next_typing: 0,
            first_cycle: 0,
            jiffy_handler: 0,
            break_handler: 0,
            vigil: run::Vigil::default(),
            nmi_taken: false,
            suspended: Vec::new(),
            output: String::new(),
            at_last_rtn: None,
        }
    }

    pub(crate) fn load(&mut self, program: &Program) {
        let (start, bytes) = (program.load_address(), program.bytes());
        self.jiffy_handler = self.board.word(variable::IRQ_VECTOR);
        self.break_handler = self.board.word(variable::BRK_VECTOR);
        self.board.ram[start as usize..][..bytes.len()].copy_from_slice(bytes);
        if self.board.is_c64 {
            let end = start.wrapping_add(bytes.len() as u16);
            // A program that loads into the zero page keeps what it put there.
            if start > 0xFF {
                self.board.set_word(variable::LOAD_END, end);
                let is_basic = (BASIC_START - 1..=BASIC_START).contains(&start);
                let basic_end = if is_basic { end } else { BASIC_START + 2 };
                (0..3).for_each(|n| {
                    self.board.set_word(variable::BASIC_VARIABLES + 2 * n, basic_end)
                });
            }
        }
        for probe in program.probes() {
            match probe.kind {
                ProbeKind::Return => self.board.mark(probe.address, mark::RETURN),
                ProbeKind::Finish => self.board.mark(probe.address, mark::FINISH),
                ProbeKind::Missing => self.board.mark(probe.address, mark::MISSING),
                _ => {}
            }
        }
        // An external interpreter has no probes, but we know where it comes back to.
        if !program.probes().any(|probe| probe.kind == ProbeKind::Return) {
            for line in program.lines().filter(|line| line.kind == LineKind::Bytecode) {
                if self.board.ram[line.address as usize] == Op::Rtn.opcode() {
                    self.board.mark(line.address.wrapping_add(1), mark::RETURN);
                }
            }
        }
    }

    /// Puts a disk in drive 8, for the KERNAL's LOAD.
    pub fn insert_disk(&mut self, disk: D64) {
        self.disk = Some(Arc::new(disk));
    }

    /// Queues keys for the program. A newline is RETURN, and other keys go by name: `{up}`, `{f1}`,
    /// `{del}`, `{stop}`. A capital is shifted only while the lower-case set is on the screen.
    ///
    /// # Errors
    /// If a C64 has no such key. Nothing is typed then.
    pub fn type_keys(&mut self, text: &str) -> Result<(), KeyError> {
        self.keyboard.type_text(text)
    }

    /// Whether the program has asked the KERNAL for a key yet.
    #[doc(hidden)]
    pub fn has_asked_for_keys(&self) -> bool {
        self.asked_for_keys
    }

    /// What the program has printed through CHROUT, as Unicode without control codes.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// What the C64 shows.
    pub fn screen(&self) -> Screen {
        Screen::capture(&self.board)
    }

    /// The cycles that the CPU has run since the program was loaded.
    pub fn cycles(&self) -> u64 {
        self.core.cycles - self.first_cycle
    }

    /// The CPU's registers.
    pub fn cpu(&self) -> CpuRegisters {
        self.core.registers
    }

    /// The program that was loaded.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// R0 to R15 as they were at the last RTN, or as they are if there has been none.
    pub fn registers(&self) -> [u16; 16] {
        self.at_last_rtn.unwrap_or_else(|| self.register_file())
    }

    /// One of the [`registers`](Self::registers).
    pub fn register(&self, register: Register) -> u16 {
        self.registers()[register.index() as usize]
    }

    pub(crate) fn register_file(&self) -> [u16; 16] {
        std::array::from_fn(|n| self.board.word(self.program.register_base() as usize + 2 * n))
    }

    /// All of RAM, whatever is banked over it.
    pub fn memory(&self) -> &[u8; 0x10000] {
        &self.board.ram
    }

    /// The bytes that the CPU would read from `address` on, wrapping round after $FFFF.
    pub fn read(&self, address: u16, len: usize) -> Vec<u8> {
        (0..len).map(|offset| self.board.peek(address.wrapping_add(offset as u16))).collect()
    }

    /// Writes bytes as the CPU would.
    pub fn write(&mut self, address: u16, bytes: &[u8]) {
        for (offset, &byte) in bytes.iter().enumerate() {
            self.board.write(address.wrapping_add(offset as u16), byte);
        }
    }
}

impl fmt::Debug for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine")
            .field("cpu", &self.cpu())
            .field("cycles", &self.cycles())
            .finish_non_exhaustive()
    }
}
