//! What a PRG does not record, found from the instructions of our own start-up code and engines.

use super::{DEFAULT_REGISTER_BASE, LAST_REGISTER_BASE, Probe, ProbeKind};

/// Finds the register base and the probes that matter to a run in bytes that have lost their
/// tables, by the instructions with which our start-up code and our interpreters end.
pub(super) fn base_and_probes(load_address: u16, bytes: &[u8]) -> (u8, Vec<Probe>) {
    let probe = |offset: usize, kind| Probe { address: load_address + offset as u16, kind };
    let mut probes = Vec::new();
    let mut base = None;
    for offset in 0..bytes.len() {
        // ldx #0; pla; sta base,x; inx; cpx #32
        if let [0xA2, 0x00, 0x68, 0x95, at, 0xE8, 0xE0, 0x20, ..] = bytes[offset..] {
            base = Some(at);
            probes.push(probe(offset, ProbeKind::Finish));
            break;
        }
    }
    for offset in 0..bytes.len() {
        let (its_base, at) = match bytes[offset..] {
            // plp; jmp (R15)
            [0x28, 0x6C, r15 @ 30..=0xFE, 0x00, ..] => (r15 - 30, offset + 1),
            // lda R15H; sta $0106,x; pla; tay
            [0xA5, high @ 31..=0xFF, 0x9D, 0x06, 0x01, 0x68, 0xA8, ..] => (high - 31, offset + 5),
            _ => continue,
        };
        if *base.get_or_insert(its_base) == its_base {
            probes.push(probe(at, ProbeKind::Return));
        }
    }
    (base.filter(|&base| base <= LAST_REGISTER_BASE).unwrap_or(DEFAULT_REGISTER_BASE), probes)
}

/// The start-up code that ends at `finish`: `ldx #31; lda base,x; pha`, a few bytes before.
pub(super) fn start_up(load_address: u16, bytes: &[u8], finish: u16) -> Option<u16> {
    let before = &bytes[..usize::from(finish - load_address)];
    let offset = before.windows(5).rposition(|code| matches!(code, [0xA2, 31, 0xB5, _, 0x48]))?;
    (before.len() - offset < 36).then_some(load_address + offset as u16)
}
