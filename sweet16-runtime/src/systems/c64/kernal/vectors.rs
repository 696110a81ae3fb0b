//! The KERNAL's RAM vectors, and the routines that they lead to at first.

use crate::systems::c64::variable::IRQ_VECTOR;

pub const JIFFY_HANDLER: u16 = 0xEA31;
pub const BRK_HANDLER: u16 = 0xFE66;
pub const NMI_HANDLER: u16 = 0xFE47;
pub const OPEN: u16 = 0xF34A;
pub const CLOSE: u16 = 0xF291;
pub const CHKIN: u16 = 0xF20E;
pub const CHKOUT: u16 = 0xF250;
pub const CLRCHN: u16 = 0xF333;
pub const CHRIN: u16 = 0xF157;
pub const CHROUT: u16 = 0xF1CA;
pub const STOP: u16 = 0xF6ED;
pub const GETIN: u16 = 0xF13E;
pub const CLALL: u16 = 0xF32F;
pub const LOAD: u16 = 0xF4A5;
pub const SAVE: u16 = 0xF5ED;

/// Where the ROM has [`DEFAULT_VECTORS`].
pub const VECTOR_TABLE: u16 = 0xFD30;

/// The vectors from $0314 on.
pub const DEFAULT_VECTORS: [u16; 16] = [
    JIFFY_HANDLER,
    BRK_HANDLER,
    NMI_HANDLER,
    OPEN,
    CLOSE,
    CHKIN,
    CHKOUT,
    CLRCHN,
    CHRIN,
    CHROUT,
    STOP,
    GETIN,
    CLALL,
    BRK_HANDLER,
    LOAD,
    SAVE,
];

/// The address of the vector that leads to `routine` at first.
pub fn vector_of(routine: u16) -> usize {
    let index = DEFAULT_VECTORS.iter().position(|&other| other == routine);
    IRQ_VECTOR + 2 * index.unwrap_or(DEFAULT_VECTORS.len())
}

/// The routine whose vector an entry of the jump table goes through.
pub fn behind_entry(entry: u16) -> Option<u16> {
    Some(match entry {
        0xFFC0 => OPEN,
        0xFFC3 => CLOSE,
        0xFFC6 => CHKIN,
        0xFFC9 => CHKOUT,
        0xFFCC => CLRCHN,
        0xFFCF => CHRIN,
        0xFFD2 => CHROUT,
        0xFFD5 => LOAD,
        0xFFD8 => SAVE,
        0xFFE1 => STOP,
        0xFFE4 => GETIN,
        0xFFE7 => CLALL,
        _ => return None,
    })
}
