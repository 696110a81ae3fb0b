//! Removing loads that nothing reads. The search makes them where two ways meet in a state that
//! promises more than the code after it needs.

use sweet16_base::isa::Mnemonic::{self, *};

use super::instruction::{Instruction, Operand, Piece};

/// A set of the processor's registers and flags.
type Parts = u8;

const A: Parts = 1;
const X: Parts = 2;
const Y: Parts = 4;
const CARRY: Parts = 8;
/// N and Z.
const FLAGS: Parts = 16;

/// What an instruction reads, and what it surely writes.
fn effects(mnemonic: Mnemonic, operand: Operand) -> (Parts, Parts) {
    let (index, a) = match operand {
        Operand::AbsoluteX(_) | Operand::PointerX(_) => (X, 0),
        Operand::AbsoluteY(_) | Operand::PointerY(_) => (Y, 0),
        Operand::Accumulator => (0, A),
        _ => (0, 0),
    };
    let (reads, writes) = match mnemonic {
        Lda => (0, A | FLAGS),
        Ldx => (0, X | FLAGS),
        Ldy => (0, Y | FLAGS),
        Tax => (A, X | FLAGS),
        Tay => (A, Y | FLAGS),
        Txa => (X, A | FLAGS),
        Tya => (Y, A | FLAGS),
        Inx | Dex => (X, X | FLAGS),
        Iny | Dey => (Y, Y | FLAGS),
        Inc | Dec => (a, a | FLAGS),
        Asl | Lsr => (a, a | CARRY | FLAGS),
        Rol => (a | CARRY, a | CARRY | FLAGS),
        Adc | Sbc => (A | CARRY, A | CARRY | FLAGS),
        Cmp => (A, CARRY | FLAGS),
        Cpx => (X, CARRY | FLAGS),
        Cpy => (Y, CARRY | FLAGS),
        Clc | Sec => (0, CARRY),
        Sta => (A, 0),
        Stx => (X, 0),
        Sty => (Y, 0),
        Bcc | Bcs => (CARRY, 0),
        Beq | Bne | Bmi | Bpl => (FLAGS, 0),
        _ => (0, 0),
    };
    (reads | index, writes)
}

/// What is live before an instruction, unless it is not needed.
fn before(instruction: Instruction, live: Parts) -> Option<Parts> {
    match instruction {
        Instruction::Plain(mnemonic, operand) => {
            let (reads, writes) = effects(mnemonic, operand);
            let only_loads = match operand {
                Operand::None | Operand::Immediate(_) => true,
                Operand::Cell(_) => matches!(mnemonic, Lda | Ldx | Ldy),
                _ => false,
            };
            (!only_loads || writes & live != 0).then_some(live & !writes | reads)
        }
        Instruction::Unless(branch, mnemonic, operand) => {
            Some(live | effects(branch, Operand::None).0 | effects(mnemonic, operand).0)
        }
        Instruction::Handover(_) => Some(0),
        _ => Some(live),
    }
}

/// What is live at the end of a piece.
fn at_end(piece: &Piece, live_in: &[Parts]) -> Parts {
    let mut live = piece.branch.map_or(0, |branch| effects(branch, Operand::None).0);
    for &(to, _) in &piece.next {
        live |= live_in[to];
    }
    live
}

pub fn remove(pieces: &mut [Piece]) {
    let (mut live_in, mut changed) = (vec![0; pieces.len()], true);
    while std::mem::take(&mut changed) {
        for id in (0..pieces.len()).rev() {
            let mut live = at_end(&pieces[id], &live_in);
            for code in pieces[id].code.iter().rev() {
                live = before(code.instruction, live).unwrap_or(live);
            }
            changed |= std::mem::replace(&mut live_in[id], live) != live;
        }
    }
    for piece in pieces {
        let (mut live, mut needed) = (at_end(piece, &live_in), Vec::new());
        for &code in piece.code.iter().rev() {
            if let Some(earlier) = before(code.instruction, live) {
                live = earlier;
                needed.push(code);
            }
        }
        needed.reverse();
        piece.code = needed;
    }
}
