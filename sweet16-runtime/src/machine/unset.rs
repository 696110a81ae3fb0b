//! Following values that nothing has written, to see whether the program uses them.
//!
//! Memory has a mask of unset bits for each byte. Copying such bits, or masking or shifting them
//! away, is harmless. They are *used* when they decide a branch or an address, or reach a chip, the
//! screen or a ROM routine.
//!
//! The core runs at full speed until an instruction is about to read an unset bit. From there it is
//! stepped, with masks for its registers and flags, until none of those has an unset bit left.

use sweet16_asm::isa::{Instruction, Mnemonic, Mode};

use crate::cpu::{CpuRegisters, flag};
use crate::systems::System;

/// Where an unset value came from.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Origin {
    /// The byte that nothing has written.
    pub address: u16,
    /// The first of the program's own instructions that read the value, if one has.
    pub reader: Option<u16>,
}

/// The unset bits of a byte, and where they came from.
#[derive(Clone, Copy, Default)]
struct Unset {
    bits: u8,
    origin: Origin,
}

impl Unset {
    const NONE: Self = Self { bits: 0, origin: Origin { address: 0, reader: None } };

    fn with(self, bits: u8) -> Self {
        Self { bits, ..self }
    }

    fn masked(self, mask: u8) -> Self {
        self.with(self.bits & mask)
    }

    fn or(self, other: Self) -> Self {
        if self.bits == 0 { other } else { self.with(self.bits | other.bits) }
    }

    /// `bits` if any bit is unset.
    fn spread_to(self, bits: u8) -> Self {
        self.with(if self.bits == 0 { 0 } else { bits })
    }

    /// After a sum, in which each unset bit may carry into all those above it.
    fn carried(self) -> Self {
        self.with(self.bits | self.bits.wrapping_neg())
    }
}

/// What an instruction does that is not to the registers.
#[derive(Default)]
pub(super) struct Effects {
    /// An unset value that it uses.
    pub used: Option<Origin>,
    /// An unset value that it stores, and where.
    stored: Option<(u16, Unset)>,
}

#[derive(Clone, Default)]
pub(super) struct UnsetTracker {
    a: Unset,
    x: Unset,
    y: Unset,
    /// For each bit of P. They have origins of their own, since most instructions set only some.
    flags: [Unset; 8],
    /// The origins of the unset values that have been copied to other addresses, by page and then by
    /// byte. Each list ends at its last entry, so that snapshots stay small.
    copies: Vec<Vec<Option<Origin>>>,
}

/// One instruction that is about to be executed.
struct Step<'a> {
    tracker: &'a mut UnsetTracker,
    system: &'a dyn System,
    cpu: CpuRegisters,
    /// The program's own instruction that the CPU is executing or interpreting.
    reader: &'a dyn Fn() -> Option<u16>,
    effects: Effects,
}

impl UnsetTracker {
    /// Whether the CPU holds an unset bit, and so must be stepped.
    pub fn is_active(&self) -> bool {
        self.a.bits | self.x.bits | self.y.bits | self.flags(0xFF).bits != 0
    }

    fn flags(&self, mask: u8) -> Unset {
        let mut all = Unset::NONE;
        for flag in &self.flags {
            all = all.or(flag.masked(mask));
        }
        all
    }

    /// An interrupt or a ROM takes over, and we lose sight of the registers. If `arguments` says
    /// that one of A, X and Y is read there, that is a use.
    pub fn forget_registers(&mut self, arguments: [bool; 3]) -> Option<Origin> {
        let used = match arguments {
            [true, _, _] if self.a.bits != 0 => Some(self.a.origin),
            [_, true, _] if self.x.bits != 0 => Some(self.x.origin),
            [_, _, true] if self.y.bits != 0 => Some(self.y.origin),
            _ => None,
        };
        (self.a, self.x, self.y) = (Unset::NONE, Unset::NONE, Unset::NONE);
        self.flags = [Unset::NONE; 8];
        used
    }

    /// Works out what the instruction at the program counter will do with unset bits.
    pub fn before(
        &mut self,
        system: &dyn System,
        cpu: CpuRegisters,
        instruction: Instruction,
        reader: &dyn Fn() -> Option<u16>,
    ) -> Effects {
        let mut step = Step { tracker: self, system, cpu, reader, effects: Effects::default() };
        step.follow(instruction.mnemonic, instruction.mode);
        step.effects
    }

    /// Completes the instruction, whose own write has marked its byte as set.
    pub fn after(&mut self, system: &mut dyn System, effects: &Effects) {
        if let Some((address, unset)) = effects.stored {
            system.memory_mut().unset_bits[usize::from(address)] = unset.bits;
            let (page, byte) = (usize::from(address >> 8), usize::from(address & 0xFF));
            while self.copies.len() <= page {
                self.copies.push(Vec::new());
            }
            let origins = &mut self.copies[page];
            while origins.len() <= byte {
                origins.push(None);
            }
            origins[byte] = Some(unset.origin);
        }
    }

    /// Where the unset value at `address` was copied from, if it was.
    fn origin_of_copy(&self, address: u16) -> Option<Origin> {
        *self.copies.get(usize::from(address >> 8))?.get(usize::from(address & 0xFF))?
    }
}

impl Step<'_> {
    fn memory(&self, address: u16) -> Unset {
        let bits = self.system.memory().unset_bits[usize::from(address)];
        // A ROM knows what it may read, and any value is real.
        if bits == 0 || !self.system.is_ram(address) || self.system.is_rom(self.cpu.pc) {
            return Unset::NONE;
        }
        let origin = self.tracker.origin_of_copy(address);
        let Origin { address, reader } = origin.unwrap_or(Origin { address, reader: None });
        Unset { bits, origin: Origin { address, reader: reader.or_else(self.reader) } }
    }

    fn make_use_of(&mut self, unset: Unset) {
        if unset.bits != 0 && self.effects.used.is_none() {
            self.effects.used = Some(unset.origin);
        }
    }

    fn store(&mut self, address: u16, unset: Unset) {
        if unset.bits != 0 && self.system.is_output(address) {
            self.make_use_of(unset);
        } else if unset.bits != 0 {
            self.effects.stored = Some((address, unset));
        }
    }

    fn stack(&self, offset: u8) -> u16 {
        0x100 | u16::from(self.cpu.s.wrapping_add(offset))
    }

    /// Reads a pointer, which is a use of it.
    fn pointer(&mut self, low: u16, high: u16) -> u16 {
        self.make_use_of(self.memory(low).or(self.memory(high)));
        u16::from_le_bytes([self.system.peek(low), self.system.peek(high)])
    }

    /// The operand's address, if it is in memory or in the instruction.
    fn operand_address(&mut self, mode: Mode) -> u16 {
        let CpuRegisters { pc, x, y, .. } = self.cpu;
        let (low, high) =
            (self.system.peek(pc.wrapping_add(1)), self.system.peek(pc.wrapping_add(2)));
        let word = u16::from_le_bytes([low, high]);
        match mode {
            Mode::ZeroPageX | Mode::AbsoluteX | Mode::IndirectX | Mode::AbsoluteIndirectX => {
                self.make_use_of(self.tracker.x);
            }
            Mode::ZeroPageY | Mode::AbsoluteY | Mode::IndirectY => self.make_use_of(self.tracker.y),
            _ => {}
        }
        let mut zero_page_pointer = |at: u8| self.pointer(at.into(), at.wrapping_add(1).into());
        match mode {
            Mode::ZeroPage | Mode::ZeroPageRelative => low.into(),
            Mode::ZeroPageX => low.wrapping_add(x).into(),
            Mode::ZeroPageY => low.wrapping_add(y).into(),
            Mode::Absolute => word,
            Mode::AbsoluteX => word.wrapping_add(x.into()),
            Mode::AbsoluteY => word.wrapping_add(y.into()),
            Mode::IndirectX => zero_page_pointer(low.wrapping_add(x)),
            Mode::IndirectY => zero_page_pointer(low).wrapping_add(y.into()),
            Mode::ZeroPageIndirect => zero_page_pointer(low),
            Mode::Indirect => self.pointer(word, word.wrapping_add(1)),
            _ => pc.wrapping_add(1),
        }
    }

    fn set_flags(&mut self, flags: u8, unset: Unset) {
        for bit in 0..8 {
            if flags >> bit & 1 != 0 {
                self.tracker.flags[bit] = unset.masked(1 << bit);
            }
        }
    }

    /// Sets N and Z from a result. One bit that is known to be 1 decides Z.
    fn result(&mut self, unset: Unset, value: u8) -> Unset {
        let zero = if value & !unset.bits == 0 { unset.spread_to(flag::ZERO) } else { Unset::NONE };
        self.set_flags(flag::NEGATIVE | flag::ZERO, unset.masked(flag::NEGATIVE).or(zero));
        unset
    }

    /// The unset bits of an AND. A bit that is known to be 0 on one side is known in the result.
    fn and((left, left_value): (Unset, u8), (right, right_value): (Unset, u8)) -> Unset {
        left.masked(right.bits | right_value).or(right.masked(left_value))
    }

    fn shift(&mut self, mnemonic: Mnemonic, unset: Unset) -> Unset {
        let carry = match mnemonic {
            Mnemonic::Rol | Mnemonic::Ror => self.tracker.flags(flag::CARRY),
            _ => Unset::NONE,
        };
        let (shifted, out) = match mnemonic {
            Mnemonic::Asl | Mnemonic::Rol => {
                (unset.with(unset.bits << 1).or(carry), unset.bits >> 7)
            }
            _ => (unset.with(unset.bits >> 1).or(carry.spread_to(0x80)), unset.bits & 1),
        };
        self.set_flags(flag::CARRY, unset.with(out));
        self.result(shifted, 0)
    }

    fn follow(&mut self, mnemonic: Mnemonic, mode: Mode) {
        use Mnemonic::*;

        let address = self.operand_address(mode);
        let UnsetTracker { a, x, y, .. } = *self.tracker;
        let (operand, value) = match mode {
            Mode::Accumulator => (a, self.cpu.a),
            _ if matches!(mnemonic, Pla | Plx | Ply | Plp | Rti) => {
                (self.memory(self.stack(1)), self.system.peek(self.stack(1)))
            }
            _ => (self.memory(address), self.system.peek(address)),
        };
        let accumulator = (a, self.cpu.a);
        match mnemonic {
            Lda | Pla => self.tracker.a = self.result(operand, value),
            Ldx | Plx => self.tracker.x = self.result(operand, value),
            Ldy | Ply => self.tracker.y = self.result(operand, value),
            Lax => (self.tracker.a, self.tracker.x) = (self.result(operand, value), operand),
            Tax => self.tracker.x = self.result(a, self.cpu.a),
            Tay => self.tracker.y = self.result(a, self.cpu.a),
            Txa => self.tracker.a = self.result(x, self.cpu.x),
            Tya => self.tracker.a = self.result(y, self.cpu.y),
            Tsx => self.tracker.x = self.result(Unset::NONE, 0),
            Txs => self.make_use_of(x),
            Sta => self.store(address, a),
            Stx => self.store(address, x),
            Sty => self.store(address, y),
            Pha => self.store(self.stack(0), a),
            Phx => self.store(self.stack(0), x),
            Phy => self.store(self.stack(0), y),
            Php => self.store(self.stack(0), self.tracker.flags(0xFF)),
            Plp | Rti => self.set_flags(0xFF, operand),

            And => {
                self.tracker.a =
                    self.result(Self::and(accumulator, (operand, value)), self.cpu.a & value)
            }
            Ora => {
                let unset = Self::and((a, !self.cpu.a), (operand, !value));
                self.tracker.a = self.result(unset, self.cpu.a | value);
            }
            Eor => self.tracker.a = self.result(a.or(operand), self.cpu.a ^ value),
            Bit => {
                self.result(Self::and(accumulator, (operand, value)), self.cpu.a & value);
                self.set_flags(flag::NEGATIVE | flag::OVERFLOW, operand);
            }
            Adc | Sbc | Sbc2 => {
                let sum = a.or(operand).or(self.tracker.flags(flag::CARRY)).carried();
                self.tracker.a = self.result(sum, 0);
                self.set_flags(flag::CARRY | flag::OVERFLOW, sum.spread_to(0xFF));
            }
            Cmp | Cpx | Cpy => {
                let register = if mnemonic == Cmp {
                    a
                } else if mnemonic == Cpx {
                    x
                } else {
                    y
                };
                let flags = flag::NEGATIVE | flag::ZERO | flag::CARRY;
                self.set_flags(flags, register.or(operand).spread_to(flags));
            }
            Inx | Dex => self.tracker.x = self.result(x.carried(), 0),
            Iny | Dey => self.tracker.y = self.result(y.carried(), 0),
            Inc | Dec | Asl | Lsr | Rol | Ror => {
                let new = match mnemonic {
                    Inc | Dec => self.result(operand.carried(), 0),
                    _ => self.shift(mnemonic, operand),
                };
                if mode == Mode::Accumulator {
                    self.tracker.a = new
                } else {
                    self.store(address, new)
                }
            }

            Clc | Sec => self.set_flags(flag::CARRY, Unset::NONE),
            Clv => self.set_flags(flag::OVERFLOW, Unset::NONE),
            Bcc | Bcs => self.make_use_of(self.tracker.flags(flag::CARRY)),
            Bne | Beq => self.make_use_of(self.tracker.flags(flag::ZERO)),
            Bpl | Bmi => self.make_use_of(self.tracker.flags(flag::NEGATIVE)),
            Bvc | Bvs => self.make_use_of(self.tracker.flags(flag::OVERFLOW)),
            Rts => _ = self.pointer(self.stack(1), self.stack(2)),
            Jmp | Jsr | Bra | Nop | Stz | Sax | Cld | Sed | Cli | Sei => {}
            // A rare instruction. Rather than warn wrongly, take its results to be known.
            _ => _ = self.tracker.forget_registers([false; 3]),
        }
    }
}
