//! Telling a `JSR` that enters an interpreter from any other. A wrong guess costs only readability.

use sweet16_base::isa::{Extensions, Mnemonic, Mode};

use super::decode::{self, Operation, Set, Widths};
use super::trace::Trace;

/// The interpreter in the Apple II's ROM, and its entry that skips the save.
const APPLE_II_ROM: [u16; 2] = [0xF689, 0xF68C];
/// How far into a routine to look for what it does with its return address.
const INSTRUCTIONS_TO_READ: usize = 32;

const JSR: u8 = 0x20;

/// Whether bytes start with a SET. Most of those make little sense as 6502 code after a call.
fn starts_with_set(bytes: &[u8]) -> bool {
    matches!(bytes, [0x11..=0x17 | 0x19..=0x1C, ..])
}

impl<'b> Trace<'b> {
    /// Whether a call of `target` has bytecode after it, at `next`.
    pub fn enters(&mut self, target: u16, next: u16) -> bool {
        let is_apple_ii = APPLE_II_ROM.contains(&target) && self.bytes_at(target).is_empty();
        if is_apple_ii {
            // Wozniak's interpreter has no extensions.
            self.dialect.extensions.get_or_insert(Extensions::None);
        }
        self.is_interpreter(target)
            || self.bytes_at(target).is_empty() && starts_with_set(self.bytes_at(next))
    }

    /// Follows the calls of interpreters that no flow has led to, as through a table or an interrupt.
    pub fn follow_every_entry(&mut self) {
        for offset in 0..self.bytes.len() {
            let Some(target) = self.call_at(offset) else { continue };
            if !self.is_code[offset] && self.is_interpreter(target) {
                let address = self.origin.wrapping_add(offset as u16);
                self.follow_unlabelled(address, Set::Machine(Widths::default()));
            }
        }
    }

    /// What the bytes at `offset` call, if they read as a JSR.
    fn call_at(&self, offset: usize) -> Option<u16> {
        let [JSR, low, high, ..] = self.bytes[offset..] else { return None };
        Some(u16::from_le_bytes([low, high]))
    }

    /// Takes each address outside the bytes for an interpreter if most calls of it, and at least
    /// two, have a SET after them.
    pub fn find_outside_interpreters(&mut self) {
        let (mut calls, mut sets) = (vec![0_u32; 0x1_0000], vec![0_u32; 0x1_0000]);
        for offset in 0..self.bytes.len() {
            let Some(target) = self.call_at(offset) else { continue };
            calls[usize::from(target)] += 1;
            sets[usize::from(target)] += u32::from(starts_with_set(&self.bytes[offset + 3..]));
        }
        for (target, &sets) in sets.iter().enumerate() {
            if sets >= 2 && 2 * sets > calls[target] {
                self.likely_interpreters.push(target as u16);
            }
        }
    }

    fn is_interpreter(&self, target: u16) -> bool {
        self.is_known(target) || self.takes_over_its_caller(target)
    }

    fn is_known(&self, target: u16) -> bool {
        let is_outside = self.bytes_at(target).is_empty();
        self.interpreters.iter().any(|&entry| target == entry || target == entry.wrapping_add(3))
            || is_outside
                && (APPLE_II_ROM.contains(&target) || self.likely_interpreters.contains(&target))
    }

    /// Whether a routine pulls its return address into R15, to jump through it later; or jumps on
    /// to one that is known to.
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
                    if pulled == 0 && self.is_known(at) {
                        return true;
                    }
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
