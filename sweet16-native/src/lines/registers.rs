//! Registers whose numbers only rustc knows.
//!
//! Within a group of lines, each such name stands in for a register that the group does not use, and
//! rustc checks that they really differ. Between groups nothing is assumed: two subroutines may well
//! have different names for one register.

use super::line::Slots;
use crate::constant::Constant;

/// R1 to R11, which no instruction uses without naming them.
pub const GENERAL: Slots = 0x0FFE;

/// For each group that has names, and first for all that have none: the constant that is twice the
/// number of each register. That is also the status that names it.
pub struct Registers(pub Vec<[Constant; 16]>);

impl Registers {
    pub fn plain() -> [Constant; 16] {
        let mut constants = [Constant::number(0); 16];
        for number in 0..16 {
            constants[usize::from(number)] = Constant::number(2 * number);
        }
        constants
    }

    /// The slots that may be different registers in different groups.
    pub fn unsure(&self) -> Slots {
        if self.0.len() > 1 { GENERAL } else { 0 }
    }
}
