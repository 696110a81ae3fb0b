//! Entry and RTN: saving the processor's registers on its stack, and only those that the code changes.
//!
//! An RTN may be reached from several entries, so all the entries of a region save the same things.

use sweet16_base::isa::Mnemonic::{self, *};

use crate::handover::Handover;
use crate::lines::calls::Calls;
use crate::lines::line::{Action, Line};
use crate::select::instruction::{Instruction, Piece};

#[derive(Clone, Copy, Default)]
pub struct Frame {
    is_saved: bool,
    x: bool,
    y: bool,
}

impl Frame {
    /// The pushes of an entry, each with the pull that undoes it.
    pub fn pairs(self, cmos: bool) -> Vec<(Mnemonic, Mnemonic)> {
        let mut pairs = Vec::new();
        if self.is_saved {
            pairs.extend_from_slice(&[(Php, Plp), (Pha, Pla)]);
            if self.x {
                pairs.extend_from_slice(if cmos {
                    &[(Phx, Plx)]
                } else {
                    &[(Txa, Tax), (Pha, Pla)]
                });
            }
            if self.y {
                pairs.extend_from_slice(if cmos {
                    &[(Phy, Ply)]
                } else {
                    &[(Tya, Tay), (Pha, Pla)]
                });
            }
        }
        pairs
    }
}

/// The frame of each region.
pub fn frames(pieces: &[Piece], lines: &[Line], calls: &Calls) -> Vec<Frame> {
    let mut frames = vec![Frame::default(); lines.len()];
    for (at, line) in lines.iter().enumerate() {
        frames[calls.region[at]].is_saved |= line.action == Action::Enter { save: true };
    }
    for piece in pieces {
        let frame = &mut frames[calls.region[piece.line]];
        for code in &piece.code {
            let (x, y) = match code.instruction {
                Instruction::Plain(Ldx | Tax, _) | Instruction::Handover(Handover::Ask(_)) => {
                    (true, false)
                }
                Instruction::Plain(Ldy | Tay, _)
                | Instruction::Handover(Handover::ReadThroughR0) => (false, true),
                Instruction::Handover(
                    Handover::Routine { .. } | Handover::Break | Handover::Call { deep: true, .. },
                ) => (true, true),
                _ => continue,
            };
            (frame.x, frame.y) = (frame.x || x, frame.y || y);
        }
    }
    frames
}
