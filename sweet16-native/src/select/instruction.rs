//! 6502 code before it becomes items: operands are still cells, and labels still numbers.

use sweet16_base::isa::Mnemonic::{self, *};
use sweet16_base::probe::ProbeKind;

use crate::bytes::code::{Byte, Var};
use crate::constant::Constant;
use crate::handover::Handover;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operand {
    None,
    Accumulator,
    Immediate(Byte),
    Cell(Var),
    /// `cell,x`
    CellX(Var),
    Absolute(Constant),
    AbsoluteX(Constant),
    AbsoluteY(Constant),
    /// `(cell)`, `(cell,x)` and `(cell),y`
    Pointer(Var),
    PointerX(Var),
    PointerY(Var),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Instruction {
    Plain(Mnemonic, Operand),
    /// A branch, and the one instruction that it passes over.
    Unless(Mnemonic, Mnemonic, Operand),
    /// Becomes instructions when the blocks are put in order.
    Handover(Handover),
    /// The labels of the source's line may point here.
    Line,
    Branch(Mnemonic, usize),
    Jump(usize),
    Label(usize),
    Probe(ProbeKind),
    /// The offset byte of a CALL, which R15 points at during the call.
    CallOffset,
}

/// An instruction, and the line that it stands for.
#[derive(Clone, Copy)]
pub struct Code {
    pub instruction: Instruction,
    pub line: usize,
}

/// Straight code, and where it goes on: by `branch` to the first of `next`, and else to the last.
#[derive(Clone)]
pub struct Piece {
    pub code: Vec<Code>,
    pub branch: Option<Mnemonic>,
    /// Each with how often it is taken.
    pub next: Vec<(usize, f32)>,
    /// The line that its exit stands for.
    pub line: usize,
}

pub fn number(value: u8) -> Operand {
    Operand::Immediate(Byte::Number(value))
}

/// The cycles and the bytes of an instruction, if it crosses no page.
pub fn price(mnemonic: Mnemonic, operand: Operand) -> (u8, u8) {
    let (stores, changes) =
        (u8::from(mnemonic == Sta), 2 * u8::from(matches!(mnemonic, Inc | Dec | Asl | Rol)));
    match operand {
        Operand::None | Operand::Accumulator => (2, 1),
        Operand::Immediate(_) => (2, 2),
        Operand::Cell(_) | Operand::CellX(_) => (3 + changes, 2),
        Operand::Absolute(_) => (4, 3),
        Operand::AbsoluteX(_) | Operand::AbsoluteY(_) => (4 + stores, 3),
        Operand::Pointer(_) => (5, 2),
        Operand::PointerX(_) => (6, 2),
        Operand::PointerY(_) => (5 + stores, 2),
    }
}
