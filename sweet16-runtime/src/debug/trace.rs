//! Tracing: each instruction, and what it changed.

use std::fmt;

use sweet16_asm::isa::Register;
use sweet16_asm::program::LineKind;

use super::{Debugger, Disassembled};
use crate::cpu::CpuRegisters;
use crate::stop::Stop;

/// Something that an instruction changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are the place, and its value before and after")]
pub enum Change {
    /// A SWEET16 register.
    #[non_exhaustive]
    Register { register: Register, old: u16, new: u16 },
    /// SWEET16's carry.
    #[non_exhaustive]
    Carry { new: bool },
    /// One of the CPU's registers: A, X, Y, S or P.
    #[non_exhaustive]
    Cpu { register: char, old: u16, new: u16 },
    /// A byte of memory.
    #[non_exhaustive]
    Memory { address: u16, old: u8, new: u8 },
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Register { register, old, new } => {
                write!(f, "{register} ${old:04X} -> ${new:04X}")
            }
            Self::Carry { new } => write!(f, "carry {}", if new { "set" } else { "clear" }),
            Self::Cpu { register, old, new } => write!(f, "{register} ${old:02X} -> ${new:02X}"),
            Self::Memory { address, old, new } => {
                write!(f, "[${address:04X}] ${old:02X} -> ${new:02X}")
            }
        }
    }
}

/// An instruction that has run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Executed {
    /// The instruction, as it was before it ran.
    pub instruction: Disassembled,
    /// What it changed, leaving out program counters and what only an engine or a ROM can see.
    pub changes: Vec<Change>,
}

fn named_registers(cpu: CpuRegisters) -> [(char, u16); 5] {
    let word = |low, high| u16::from_le_bytes([low, if cpu.native { high } else { 0 }]);
    [
        ('A', word(cpu.a, cpu.b)),
        ('X', word(cpu.x, cpu.x_high)),
        ('Y', word(cpu.y, cpu.y_high)),
        ('S', word(cpu.s, cpu.s_high)),
        ('P', cpu.p as u16),
    ]
}

impl Debugger {
    /// Runs to the end or the cycle limit, ignoring breakpoints, and reports each instruction.
    /// The callback returns whether to go on; if it does not, the stop is [`Stop::Limit`].
    pub fn trace(&mut self, mut report: impl FnMut(&Self, Executed) -> bool) -> Stop {
        let deadline = self.deadline();
        loop {
            if let Some(stop) = self.ended() {
                return stop;
            }
            let instruction = self.next_instruction();
            let (registers, cpu, cycles) =
                (self.registers(), self.machine().cpu(), self.machine().cycles());
            let is_new = self.now.is_between_steps;
            let stop = self.advance(deadline);
            let has_run = self.machine().cycles() > cycles || self.ended().is_some();
            if is_new && has_run {
                let changes = match stop {
                    None => self.changes_since(instruction.kind, registers, cpu),
                    Some(_) => Vec::new(),
                };
                if !report(self, Executed { instruction, changes }) {
                    return stop.unwrap_or(Stop::Limit);
                }
            }
            if let Some(stop) = stop {
                return stop;
            }
        }
    }

    fn changes_since(&self, kind: LineKind, before: [u16; 16], cpu: CpuRegisters) -> Vec<Change> {
        let mut changes = Vec::new();
        let mut after = self.registers();
        if kind == LineKind::Bytecode {
            // The status changes with nearly every instruction; only its carry is worth reporting.
            let carry = after[14] & 0x100 != 0;
            if carry != (before[14] & 0x100 != 0) {
                changes.push(Change::Carry { new: carry });
            }
        }
        after[14] = before[14] & 0xFF00 | after[14] & 0xFF;
        for &register in &Register::ALL[..15] {
            let index = usize::from(register.index());
            let (old, new) = (before[index], after[index]);
            if old != new {
                changes.push(Change::Register { register, old, new });
            }
        }
        if kind == LineKind::Machine && self.kind() == LineKind::Machine {
            let (before, after) = (named_registers(cpu), named_registers(self.machine().cpu()));
            for (&(register, old), &(_, new)) in before.iter().zip(&after) {
                if old != new {
                    changes.push(Change::Cpu { register, old, new });
                }
            }
        }
        let base = self.machine().program().register_base() as u16;
        let mut seen = Vec::new();
        for write in &self.now.writes {
            let (address, old, new) =
                (write.address, write.old, self.machine().system.peek(write.address));
            let is_private = address >> 8 == 1
                || (base..base + 32).contains(&address)
                || self.map.is_engine(address);
            if !is_private && !seen.contains(&address) {
                seen.push(address);
                if old != new {
                    changes.push(Change::Memory { address, old, new });
                }
            }
        }
        changes
    }
}
