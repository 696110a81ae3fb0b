//! SWEET16 executed directly on the host, for unit tests of routines and as the engines' reference.
//!
//! The registers live in the VM's zero page, so pointers into them work and 6502 code finds them
//! where it expects. `step` defines each instruction byte by byte. `burst` runs the common
//! cases much faster and hands everything else back. `routine` runs 6502 code on a core.

mod burst;
mod call;
mod routine;
mod step;

use std::fmt;

use sweet16_asm::isa::{Cpu, Extensions, Register};
use sweet16_asm::program::LAST_REGISTER_BASE;

use crate::cpu::Core;
use crate::memory::zeroed;
use crate::stop::Stop;

/// A SWEET16 machine with 64 KiB of RAM and no interpreter: set it up, run it, assert.
///
/// ```
/// use sweet16_asm::isa::Register;
/// use sweet16_runtime::{Stop, Vm};
///
/// let mut vm = Vm::new();
/// vm.write(0x2000, &[0x21, 0xA2, 0x00]); // LD R1; ADD R2; RTN
/// vm.set_register(Register::R1, 1000).set_register(Register::R2, 234);
/// assert_eq!(vm.run(0x2000, 100), Stop::Returned);
/// assert_eq!(vm.register(Register::R0), 1234);
/// ```
#[derive(Clone)]
pub struct Vm {
    memory: Box<[u8; 0x10000]>,
    register_base: u8,
    extensions: Extensions,
    entry: Option<u16>,
    core: Core,
    calls: Vec<routine::Call>,
    instructions: u64,
    loaded: call::Loaded,
    /// Whether the run began with [`call`](Self::call).
    is_in_call: bool,
}

impl Default for Vm {
    fn default() -> Self {
        Self::new()
    }
}

impl Vm {
    /// All memory zero, registers at $02, no extensions, and an NMOS 6502 for routines.
    pub fn new() -> Self {
        Self {
            memory: zeroed(),
            register_base: 2,
            extensions: Extensions::None,
            entry: None,
            core: Core::new(Cpu::Nmos6502),
            calls: Vec::new(),
            instructions: 0,
            loaded: call::Loaded::default(),
            is_in_call: false,
        }
    }

    /// Puts R0 at this zero-page address.
    ///
    /// # Panics
    /// If `base` is above $E0, where the 32 bytes would not fit.
    #[must_use]
    pub fn with_register_base(mut self, base: u8) -> Self {
        assert!(
            base <= LAST_REGISTER_BASE,
            "registers at ${base:02X} leave the zero page: use $E0 or less"
        );
        self.register_base = base;
        self
    }

    /// Chooses what opcodes $0D to $0F mean.
    #[must_use]
    pub fn with_extensions(mut self, extensions: Extensions) -> Self {
        self.extensions = extensions;
        self
    }

    /// Chooses the CPU that runs the routines of XJSR and CALL.
    #[must_use]
    pub fn with_cpu(mut self, cpu: Cpu) -> Self {
        self.core = Core::new(cpu);
        self
    }

    /// Lets such routines enter SWEET16 by a JSR to `entry`, or to `entry + 3` to skip the save.
    #[must_use]
    pub fn with_entry(mut self, entry: u16) -> Self {
        self.entry = Some(entry);
        self
    }

    /// All of memory.
    pub fn memory(&self) -> &[u8; 0x10000] {
        &self.memory
    }

    /// All of memory, to change.
    pub fn memory_mut(&mut self) -> &mut [u8; 0x10000] {
        self.loaded.was_lent = true;
        &mut self.memory
    }

    /// Copies code or data into memory, wrapping round after $FFFF.
    pub fn write(&mut self, address: u16, bytes: &[u8]) -> &mut Self {
        // A patch to what came through `memory_mut` does not say where that ends.
        let is_patch = self.loaded.was_lent
            && self.memory[usize::from(address)] != 0
            && !self.loaded.contains(address);
        if !is_patch {
            self.loaded.add(address, bytes.len());
        }
        for (offset, &byte) in bytes.iter().enumerate() {
            self.memory[(address as usize + offset) & 0xFFFF] = byte;
        }
        self
    }

    /// The `len` bytes at `address`, or as many as lie below $10000.
    pub fn read(&self, address: u16, len: usize) -> &[u8] {
        let rest = &self.memory[address as usize..];
        &rest[..len.min(rest.len())]
    }

    fn address_of(&self, register: Register) -> usize {
        self.register_base as usize + 2 * register.index() as usize
    }

    /// A register's value.
    pub fn register(&self, register: Register) -> u16 {
        let at = self.address_of(register);
        u16::from_le_bytes([self.memory[at], self.memory[at + 1]])
    }

    /// R0 to R15.
    pub fn registers(&self) -> [u16; 16] {
        Register::ALL.map(|register| self.register(register))
    }

    /// Sets a register.
    pub fn set_register(&mut self, register: Register, value: u16) -> &mut Self {
        let at = self.address_of(register);
        self.memory[at..at + 2].copy_from_slice(&value.to_le_bytes());
        self
    }

    /// The status's carry.
    pub fn carry(&self) -> bool {
        self.status() & 1 != 0
    }

    /// The instructions executed so far, SWEET16 and 6502 alike.
    pub fn instructions(&self) -> u64 {
        self.instructions
    }

    /// Runs the bytecode at `address` until its RTN, for at most `max_instructions`.
    pub fn run(&mut self, address: u16, max_instructions: u64) -> Stop {
        self.start(address);
        self.resume(max_instructions)
    }

    fn start(&mut self, address: u16) {
        self.calls.clear();
        self.core = Core::new(self.core.cpu());
        (self.loaded.start, self.is_in_call) = (address, false);
        self.set_register(Register::R15, address.wrapping_sub(1));
    }

    /// Goes on after a BK or at the limit. A limit of 1 is a single step.
    pub fn resume(&mut self, max_instructions: u64) -> Stop {
        let mut budget = max_instructions;
        let stop = loop {
            let in_routine = self.in_routine();
            if !in_routine && budget >= burst::MIN_BUDGET {
                budget = self.burst(budget);
            }
            if budget == 0 {
                break Stop::Limit;
            }
            budget -= 1;
            if let Some(stop) = if in_routine { self.step_routine() } else { self.step() } {
                break stop;
            }
        };
        self.instructions += max_instructions - budget;
        stop
    }
}

impl fmt::Debug for Vm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Vm")
            .field("registers", &format_args!("{:04X?}", self.registers()))
            .field("instructions", &self.instructions)
            .finish_non_exhaustive()
    }
}
