//! Calling a routine that ends in RS, and telling a real RTN from a zero that nobody put there.

use std::ops::Range;

use sweet16_asm::isa::Register;

use super::Vm;
use crate::stop::Stop;

/// Where R12 points in a call, unless the caller has set it.
const STACK: u16 = 0xFE00;

/// The return address of a call. RS goes on one byte later, at $0000: in the zero page, so that no
/// burst passes over it.
const RETURN_ADDRESS: u16 = 0xFFFF;

/// What the caller has put in memory, as far as we can know.
#[derive(Clone, Default)]
pub(super) struct Loaded {
    /// From [`Vm::write`].
    ranges: Vec<Range<usize>>,
    /// Whether the caller has had [`Vm::memory_mut`], and so may have written anywhere.
    pub was_lent: bool,
    /// Where the current run began.
    pub start: u16,
}

impl Loaded {
    pub fn add(&mut self, address: u16, len: usize) {
        let range = usize::from(address)..usize::from(address) + len;
        if !self.ranges.contains(&range) {
            self.ranges.push(range);
        }
    }

    pub fn contains(&self, address: u16) -> bool {
        let at = usize::from(address);
        self.ranges.iter().any(|range| range.contains(&at) || range.contains(&(at + 0x10000)))
    }
}

impl Vm {
    /// Calls the bytecode at `address` as BS would, and runs until its RS or an RTN, for at most
    /// `max_instructions`. If R12 is zero, it is first pointed at $FE00.
    ///
    /// ```
    /// use sweet16_asm::isa::Register;
    /// use sweet16_runtime::{Stop, Vm};
    ///
    /// let mut vm = Vm::new();
    /// vm.write(0x2000, &[0x21, 0xA1, 0x31, 0x0B]); // LD R1; ADD R1; ST R1; RS
    /// assert_eq!(vm.set_register(Register::R1, 21).call(0x2000, 100), Stop::Returned);
    /// assert_eq!(vm.register(Register::R1), 42);
    /// ```
    pub fn call(&mut self, address: u16, max_instructions: u64) -> Stop {
        let stack = Some(self.register(Register::R12)).filter(|&r12| r12 != 0).unwrap_or(STACK);
        let [low, high] = RETURN_ADDRESS.to_le_bytes();
        self.memory[usize::from(stack)] = low;
        self.memory[usize::from(stack.wrapping_add(1))] = high;
        self.set_register(Register::R12, stack.wrapping_add(2)).set_status(0);
        self.start(address);
        self.is_in_call = true;
        self.resume(max_instructions)
    }

    /// Whether the RS that has just been executed is the one that ends a call.
    pub(super) fn has_returned_from_call(&self) -> bool {
        self.is_in_call && self.register(Register::R15) == RETURN_ADDRESS
    }

    /// Whether the zero at `address` is empty memory, and not an RTN that anyone wrote.
    pub(super) fn is_stray_zero(&self, address: u16) -> bool {
        let loaded = &self.loaded;
        if loaded.contains(address) {
            return false;
        } else if loaded.was_lent && !loaded.contains(loaded.start) {
            // The code's extent is unknown, but an RS with nothing to return to shows.
            return address == 1 && loaded.start > 0xFF;
        }
        // Code that the program has made itself comes after other bytes that it has made.
        let before = |back| self.memory[usize::from(address.wrapping_sub(back))];
        loaded.contains(address.wrapping_sub(1)) || before(1) | before(2) | before(3) == 0
    }
}
