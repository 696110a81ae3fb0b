//! What every system has: 64 KiB of RAM, and addresses that are marked to pause the CPU.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use sweet16_asm::Program;
use sweet16_asm::program::{LineKind, ProbeKind};

use crate::cpu::Bus;
use crate::memory::zeroed;

bitflags::bitflags! {
    /// Reasons to pause before the instruction at an address.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub(crate) struct Mark: u8 {
        /// An RTN is complete.
        const RETURN = 1;
        /// The start-up code is about to restore the zero page.
        const FINISH = 1 << 1;
        /// A trimmed engine has met an operation that it lacks.
        const MISSING = 1 << 2;
        /// The system has something to do here, such as a ROM routine that the host provides.
        const SYSTEM = 1 << 3;
        /// A routine that a test has called returns here.
        const CALL_END = 1 << 4;
        /// A packed program has unpacked.
        const UNPACKED = 1 << 5;
    }
}

#[derive(Clone)]
pub(crate) struct Memory {
    pub ram: Box<[u8; 0x10000]>,
    /// For each byte, the bits whose value the real machine leaves to chance. A system that has such
    /// memory says where, and writes through [`set`](Self::set).
    pub unset_bits: Box<[u8; 0x10000]>,
    /// Shared between snapshots, since marks seldom change.
    marks: Arc<[u8; 0x10000]>,
    /// The 65816's other banks, up to the highest that has been written.
    far_banks: Vec<Option<Arc<[u8; 0x10000]>>>,
}

impl Memory {
    pub fn new() -> Self {
        Self { ram: zeroed(), unset_bits: zeroed(), marks: zeroed().into(), far_banks: Vec::new() }
    }

    pub fn load(&mut self, program: &Program) {
        let bytes = program.bytes();
        self.ram[program.load_address().into()..][..bytes.len()].copy_from_slice(bytes);
        self.unset_bits[program.load_address().into()..][..bytes.len()].fill(0);
    }

    /// Writes a byte, which then counts as set.
    #[inline]
    pub fn set(&mut self, address: u16, value: u8) {
        (self.ram[usize::from(address)], self.unset_bits[usize::from(address)]) = (value, 0);
    }

    /// Makes bytes count as never written.
    pub fn forget(&mut self, addresses: Range<usize>) {
        self.unset_bits[addresses].fill(0xFF);
    }

    pub fn mark(&mut self, address: u16, mark: Mark) {
        if !self.marks(address).contains(mark) {
            self.mark_all(address..=address, mark);
        }
    }

    pub fn mark_all(&mut self, addresses: RangeInclusive<u16>, mark: Mark) {
        let marks = Arc::make_mut(&mut self.marks);
        for bits in &mut marks[usize::from(*addresses.start())..=usize::from(*addresses.end())] {
            *bits |= mark.bits();
        }
    }

    #[inline]
    pub fn marks(&self, address: u16) -> Mark {
        Mark::from_bits_retain(self.marks[usize::from(address)])
    }

    /// The little-endian word at an address of RAM.
    pub fn word(&self, address: usize) -> u16 {
        u16::from_le_bytes([self.ram[address], self.ram[address + 1]])
    }

    pub fn set_word(&mut self, address: usize, value: u16) {
        [self.ram[address], self.ram[address + 1]] = value.to_le_bytes();
    }

    /// The word that lies `depth` bytes above the stack pointer `s`.
    pub fn stacked_word(&self, s: u8, depth: u8) -> u16 {
        let byte = |depth: u8| self.ram[0x100 + usize::from(s.wrapping_add(depth))];
        u16::from_le_bytes([byte(depth), byte(depth.wrapping_add(1))])
    }
}

impl Bus for Memory {
    #[inline]
    fn read(&mut self, address: u16) -> u8 {
        self.ram[usize::from(address)]
    }

    #[inline]
    fn write(&mut self, address: u16, value: u8) {
        self.ram[usize::from(address)] = value;
    }

    fn read_far(&mut self, bank: u8, address: u16) -> u8 {
        match self.far_banks.get(usize::from(bank)) {
            Some(Some(bytes)) => bytes[usize::from(address)],
            _ => 0,
        }
    }

    fn write_far(&mut self, bank: u8, address: u16, value: u8) {
        self.far_banks.resize(self.far_banks.len().max(usize::from(bank) + 1), None);
        let bank = self.far_banks[usize::from(bank)].get_or_insert_with(|| zeroed().into());
        Arc::make_mut(bank)[usize::from(address)] = value;
    }

    #[inline]
    fn pause(&mut self, pc: u16, _cycles: u64) -> bool {
        !self.marks(pc).is_empty()
    }
}

/// Whether a program has a probe of some kind: at `address`, or anywhere if that is `None`.
pub(crate) fn has_probe(program: &Program, kind: ProbeKind, address: Option<u16>) -> bool {
    program.probes().any(|probe| probe.kind == kind && address.is_none_or(|at| at == probe.address))
}

/// Whether any line of a program's source is SWEET16, interpreted or native.
pub(crate) fn has_sweet16_lines(program: &Program) -> bool {
    program.lines().any(|line| matches!(line.kind, LineKind::Bytecode | LineKind::Native))
}

/// The bytes of a program's SWEET16 registers, if it has any.
pub(super) fn registers(program: &Program) -> Range<usize> {
    let uses_sweet16 = has_probe(program, ProbeKind::Return, None) || has_sweet16_lines(program);
    let base = usize::from(program.register_base());
    if uses_sweet16 { base..base + 32 } else { 0..0 }
}

/// Those of them that it must write before it uses them, since the system has left its own
/// variables there: all but the status and R15, which are the engine's.
pub(super) fn unset_registers(program: &Program) -> Range<usize> {
    let Range { start, end } = registers(program);
    if start < end && program.load_address() > 0xFF { start..end - 3 } else { 0..0 }
}
