//! One SWEET16 instruction, in the order of its byte accesses.
//!
//! The order matters when an operand is R0, R14 or R15, or when a pointer aims at a register. The
//! status points at Rn before an operation; many operations then point it at R0, and CPR at R13.

use sweet16_asm::isa::{Form, Op, Register};

use super::Vm;
use crate::stop::Stop;

const R0: Register = Register::R0;
const STACK: Register = Register::R12;
const PC: Register = Register::R15;

/// Whether a branch is taken, given the register that the status names and the carry.
#[inline(always)]
pub(super) fn is_taken(op: Op, result: u16, carry: bool) -> bool {
    match op {
        Op::Bnc => !carry,
        Op::Bc => carry,
        Op::Bp => result < 0x8000,
        Op::Bm => result >= 0x8000,
        Op::Bz => result == 0,
        Op::Bnz => result != 0,
        Op::Bm1 => result == 0xFFFF,
        Op::Bnm1 => result != 0xFFFF,
        _ => true,
    }
}

impl Vm {
    pub(super) fn status(&self) -> u8 {
        self.memory[self.address_of(Register::R14) + 1]
    }

    pub(super) fn set_status(&mut self, status: u8) {
        self.set_high(Register::R14, status);
    }

    fn set_result_register(&mut self, register: Register, carry: bool) {
        self.set_status(register.index() * 2 + carry as u8);
    }

    fn set_high(&mut self, register: Register, value: u8) {
        self.memory[self.address_of(register) + 1] = value;
    }

    fn advance(&mut self, register: Register, by: i16) {
        self.set_register(register, self.register(register).wrapping_add_signed(by));
    }

    fn byte_at(&self, pointer: Register) -> u8 {
        self.memory[self.register(pointer) as usize]
    }

    fn store_at(&mut self, pointer: Register, value: u8) {
        self.memory[self.register(pointer) as usize] = value;
    }

    fn push(&mut self, pointer: Register, value: u8) {
        self.store_at(pointer, value);
        self.advance(pointer, 1);
    }

    fn pop(&mut self, pointer: Register) -> u8 {
        self.advance(pointer, -1);
        self.byte_at(pointer)
    }

    fn fetch(&mut self) -> u8 {
        self.advance(PC, 1);
        self.byte_at(PC)
    }

    /// Branches by the offset that R15 points at.
    pub(super) fn branch(&mut self) {
        self.advance(PC, self.byte_at(PC) as i8 as i16);
    }

    pub(super) fn step(&mut self) -> Option<Stop> {
        let opcode = self.fetch();
        let op = Op::decode(opcode, self.extensions);
        if matches!(op.form(), Form::Register | Form::RegisterValue) {
            self.operate(op, Register::from_opcode(opcode));
            return None;
        }
        match op {
            Op::Rtn if self.is_stray_zero(self.register(PC)) => {
                return Some(Stop::RanOff { address: self.register(PC) });
            }
            Op::Rtn => {
                self.advance(PC, 1);
                return self.leave_bytecode();
            }
            Op::Bk => return Some(Stop::Break { address: self.register(PC) }),
            Op::Rs => {
                let target = [self.pop(STACK), self.pop(STACK)];
                self.set_register(PC, u16::from_be_bytes(target));
                return self.has_returned_from_call().then_some(Stop::Returned);
            }
            Op::Bs => {
                self.advance(PC, 1);
                for &byte in &self.register(PC).to_le_bytes() {
                    self.push(STACK, byte);
                }
                self.set_result_register(R0, false);
                self.branch();
            }
            Op::Xjsr => {
                let routine = u16::from_be_bytes([self.fetch(), self.fetch()]).wrapping_add(1);
                self.call_routine(routine, false);
            }
            Op::Call => {
                self.advance(PC, 1);
                self.call_routine(self.register(Register::R10), true);
            }
            Op::Setm | Op::Seti => {
                let source = u16::from_le_bytes([self.fetch(), self.fetch()]);
                let target = self.fetch();
                let first = self.memory[source as usize];
                let second = self.memory[source.wrapping_add(1) as usize];
                let (low, high) = if op == Op::Seti { (second, first) } else { (first, second) };
                self.memory[target as usize] = low;
                self.memory[target.wrapping_add(1) as usize] = high;
            }
            Op::Adj0 | Op::Adjs => {
                let by = self.fetch() as i8 as i16;
                self.advance(if op == Op::Adj0 { R0 } else { STACK }, by);
            }
            Op::Nop => self.advance(PC, 1),
            _ => {
                self.advance(PC, 1);
                let result = self.register(Register::from_opcode(self.status() >> 1));
                if is_taken(op, result, self.carry()) {
                    self.branch();
                }
            }
        }
        None
    }

    fn operate(&mut self, op: Op, n: Register) {
        self.set_result_register(n, false);
        let (accumulator, operand) = (self.register(R0), self.register(n));
        let (mut result, mut carry) = (R0, false);
        match op {
            Op::Set | Op::Ld | Op::St | Op::Inr | Op::Dcr => {
                let (target, value) = match op {
                    Op::Set => (n, u16::from_le_bytes([self.fetch(), self.fetch()])),
                    Op::Ld => (R0, operand),
                    Op::St => (n, accumulator),
                    Op::Inr => (n, operand.wrapping_add(1)),
                    _ => (n, operand.wrapping_sub(1)),
                };
                self.set_register(target, value);
                return;
            }
            Op::Ldi | Op::Lddi => {
                self.set_register(R0, self.byte_at(n) as u16);
                self.set_result_register(R0, false);
                self.advance(n, 1);
                if op == Op::Lddi {
                    self.set_high(R0, self.byte_at(n));
                    self.advance(n, 1);
                }
                return;
            }
            Op::Sti | Op::Stdi => {
                self.store_at(n, accumulator as u8);
                self.set_result_register(R0, false);
                self.advance(n, 1);
                if op == Op::Stdi {
                    self.push(n, (self.register(R0) >> 8) as u8);
                }
                return;
            }
            Op::Popi | Op::Popdi => {
                let high = if op == Op::Popdi { self.pop(n) } else { 0 };
                let low = self.pop(n);
                self.set_register(R0, u16::from_le_bytes([low, high]));
            }
            Op::Stpi => {
                self.advance(n, -1);
                self.store_at(n, self.register(R0) as u8);
            }
            Op::Add => {
                let sum;
                (sum, carry) = accumulator.overflowing_add(operand);
                self.set_register(R0, sum);
            }
            _ => {
                result = if op == Op::Cpr { Register::R13 } else { R0 };
                carry = accumulator >= operand;
                self.set_register(result, accumulator.wrapping_sub(operand));
            }
        }
        self.set_result_register(result, carry);
    }
}
