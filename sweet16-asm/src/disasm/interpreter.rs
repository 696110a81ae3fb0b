//! Telling a `JSR` that enters an interpreter from any other. A wrong guess costs only readability.

use super::decode::{self, Operation, Widths};
use super::trace::Trace;
use crate::isa::{Mnemonic, Mode};

/// The interpreter in the Apple II's ROM, and its entry that skips the save.
const APPLE_II_ROM: [u16; 2] = [0xF689, 0xF68C];
/// How far into a routine to look for what it does with its return address.
const INSTRUCTIONS_TO_READ: usize = 32;

impl Trace<'_> {
    /// Whether a call of `target` has bytecode after it, at `next`.
    pub fn is_interpreter(&self, target: u16, next: u16) -> bool {
        if self.interpreters.iter().any(|&entry| target == entry || target == entry.wrapping_add(3))
        {
            return true;
        }
        if !self.bytes_at(target).is_empty() {
            return self.takes_over_its_caller(target);
        }
        // Most of the opcodes of SET make little sense as the 6502 instruction after a call.
        APPLE_II_ROM.contains(&target)
            || matches!(self.bytes_at(next), [0x11..=0x17 | 0x19..=0x1C, ..])
    }

    /// Whether a routine pulls its return address into R15, to jump through it later.
    fn takes_over_its_caller(&self, mut at: u16) -> bool {
        let mut pulled = 0;
        for _ in 0..INSTRUCTIONS_TO_READ {
            let Some(found) =
                decode::machine(self.dialect.cpu, Widths::default(), at, self.bytes_at(at))
            else {
                break;
            };
            let Operation::Machine(mnemonic, mode, _) = found.operation else { break };
            match (mnemonic, mode) {
                (Mnemonic::Pla | Mnemonic::Plx | Mnemonic::Ply, _) => pulled += 1,
                (Mnemonic::Php | Mnemonic::Pha | Mnemonic::Phx | Mnemonic::Phy, _) => pulled -= 1,
                // `compact` leaves its return address on the stack, under the four saved registers.
                (Mnemonic::Lda, Mode::AbsoluteX)
                    if pulled == -4 && found.address == Some(0x0106) =>
                {
                    return true;
                }
                (Mnemonic::Sta | Mnemonic::Stx | Mnemonic::Sty, Mode::ZeroPage) if pulled > 0 => {
                    let stored = self.bytes_at(at)[1];
                    if [stored, stored.wrapping_sub(1)]
                        .iter()
                        .any(|&low| self.jumps_through[usize::from(low)])
                    {
                        return true;
                    }
                }
                (Mnemonic::Jmp | Mnemonic::Bra, Mode::Absolute | Mode::Relative) => {
                    at = found.address.unwrap_or_default() as u16;
                    continue;
                }
                (Mnemonic::Rts | Mnemonic::Rti | Mnemonic::Jmp | Mnemonic::Brk, _) => break,
                _ => {}
            }
            at = at.wrapping_add(found.len as u16);
        }
        false
    }
}
