//! A CPU and a system, with a program in them.

mod c64;
mod call;
mod checks;
mod frames;
mod packed;
mod run;
mod targets;
mod unset;

use std::fmt;
use std::sync::Arc;

use sweet16_asm::Program;
use sweet16_asm::isa::{Op, Register};
use sweet16_asm::program::{LineKind, ProbeKind};

pub use call::Call;

use crate::cpu::{Core, CpuRegisters};
use crate::screen::Screen;
use crate::systems::{Bare, KeyError, Mark, System, has_probe};
use crate::warning::Warning;
use checks::Checks;
use packed::Packed;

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
    pub(crate) system: Box<dyn System>,
    program: Arc<Program>,
    /// The program as it lies in memory when it runs, which differs only if it is packed.
    unpacked: Arc<Program>,
    /// Present until a packed program has unpacked.
    packed: Option<Packed>,
    /// The cycles spent booting.
    pub(crate) first_cycle: u64,
    registers_at_rtn: Option<[u16; 16]>,
    checks: Checks,
    /// Whether the last run ended for any reason but its limit.
    has_stopped: bool,
    /// Whether the start-up code has given the registers' zero page back.
    has_finished: bool,
    /// Whether the caller has set R12, so that a call needs no stack from us.
    has_own_stack: bool,
    /// The address at which the call that is under way ends.
    call_end: Option<u16>,
}

impl Machine {
    /// 64 KiB of flat RAM, with `program` loaded and called as a subroutine. The run ends at its
    /// last RTS or at a jump to itself.
    pub fn bare(program: &Program) -> Self {
        let mut core = Core::new(program.cpu());
        let bare = Bare::new(&mut core, program);
        Self::from_parts(core, Box::new(bare), program).with_probes()
    }

    fn from_parts(core: Core, system: Box<dyn System>, program: &Program) -> Self {
        let program = Arc::new(program.clone());
        let (unpacked, packed) = Packed::open(&program);
        Self {
            core,
            system,
            checks: Checks::new(program.clone()),
            has_stopped: false,
            program,
            unpacked,
            packed,
            first_cycle: 0,
            registers_at_rtn: None,
            has_finished: false,
            has_own_stack: false,
            call_end: None,
        }
    }

    /// Marks the addresses at which the run loop looks at the loaded program.
    fn with_probes(mut self) -> Self {
        let (program, memory) = (&self.program, self.system.memory_mut());
        if let Some(packed) = &self.packed {
            memory.mark(packed.unpacker_end, Mark::UNPACKED);
        }
        for probe in program.probes() {
            match probe.kind {
                ProbeKind::Return => memory.mark(probe.address, Mark::RETURN),
                ProbeKind::Finish => memory.mark(probe.address, Mark::FINISH),
                ProbeKind::Missing => memory.mark(probe.address, Mark::MISSING),
                _ => {}
            }
        }
        // An external interpreter has no probes, but we know where it comes back to.
        if !has_probe(program, ProbeKind::Return, None) {
            for line in program.lines() {
                let offset = line.address.wrapping_sub(self.unpacked.load_address());
                if line.kind == LineKind::Bytecode
                    && self.unpacked.bytes().get(usize::from(offset)) == Some(&Op::Rtn.opcode())
                {
                    memory.mark(line.address.wrapping_add(1), Mark::RETURN);
                }
            }
        }
        self
    }

    /// Queues keys for the program. A newline is RETURN, and other keys go by name: `{up}`, `{f1}`,
    /// `{del}`, `{stop}`. A capital is shifted only while the lower-case set is on the screen.
    ///
    /// # Errors
    /// If the machine has no such key. Nothing is typed then.
    pub fn type_keys(&mut self, text: &str) -> Result<(), KeyError> {
        self.system.type_keys(text)
    }

    /// Whether the program has asked the KERNAL for a key yet.
    #[doc(hidden)]
    pub fn has_asked_for_keys(&self) -> bool {
        self.system.has_asked_for_keys()
    }

    /// What the program has printed through the ROM, as Unicode without control codes.
    pub fn output(&self) -> &str {
        self.system.output()
    }

    /// What the machine shows.
    pub fn screen(&self) -> Screen {
        self.system.screen(self.has_stopped)
    }

    /// What the runs so far have noticed that would go wrong on the real machine, in order. A test
    /// should expect none.
    pub fn warnings(&self) -> &[Warning] {
        &self.checks.warnings
    }

    /// The cycles that have passed since the program was loaded, with those that a video chip has taken.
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
        self.registers_at_rtn.unwrap_or_else(|| self.register_file())
    }

    /// One of the [`registers`](Self::registers).
    pub fn register(&self, register: Register) -> u16 {
        self.registers()[register.index() as usize]
    }

    /// R0 to R15 as the zero page has them now.
    pub(crate) fn register_file(&self) -> [u16; 16] {
        let base = usize::from(self.program.register_base());
        std::array::from_fn(|n| self.system.memory().word(base + 2 * n))
    }

    /// All of RAM, whatever is banked over it.
    pub fn memory(&self) -> &[u8; 0x10000] {
        &self.system.memory().ram
    }

    /// The bytes that the CPU would read from `address` on, wrapping round after $FFFF.
    pub fn read(&self, address: u16, len: usize) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(len);
        for offset in 0..len {
            bytes.push(self.system.peek(address.wrapping_add(offset as u16)));
        }
        bytes
    }

    pub(crate) fn peek_word(&self, address: u16) -> u16 {
        u16::from_le_bytes([self.system.peek(address), self.system.peek(address.wrapping_add(1))])
    }

    /// Writes bytes as the CPU would.
    pub fn write(&mut self, address: u16, bytes: &[u8]) {
        for (offset, &byte) in bytes.iter().enumerate() {
            let address = address.wrapping_add(offset as u16);
            self.system.bus().write(address, byte);
            self.keep_for_unpacking(address, byte);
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
