//! The Commodore 64.

use super::platform::{Area, AreaKind, Basic, BreakFrame, MEMORY, Platform, Stub, Unpacking};
use crate::isa::Cpu;
use crate::language::encoding::Encoding;

/// Where a C64 keeps its BASIC program.
pub const BASIC_START: u16 = 0x0801;
/// Where the code after Kick's `BasicUpstart2` starts, whatever the length of its BASIC line.
pub const AFTER_UPSTART: u16 = 0x080E;

/// Where Kick puts code that has no origin.
pub const KICK_ORIGIN: u16 = 0x2000;

/// How many sectors a track of a 1541 disk has. The first track is 1.
pub const fn sectors_on(track: u8) -> u8 {
    match track {
        ..=17 => 21,
        18..=24 => 19,
        25..=30 => 18,
        _ => 17,
    }
}

pub(super) const PLATFORM: Platform = Platform {
    name: "c64",
    described: "a C64",
    cpu: Cpu::Nmos6502,
    load_address: BASIC_START,
    stub: Stub::SysLine,
    memory_map: &[
        Area { addresses: 0xA000..0xC000, kind: AreaKind::DataOnly, name: "the BASIC ROM" },
        Area { addresses: 0xD000..0xE000, kind: AreaKind::Reserved, name: "I/O" },
        Area { addresses: 0xE000..MEMORY, kind: AreaKind::DataOnly, name: "the KERNAL ROM" },
    ],
    free_memory: "$0801-$9FFF or $C000-$CFFF",
    reserved_zero_page: &[
        (0x00..0x02, "the 6510's port at $00 and $01"),
        (0x90..0xFB, "the KERNAL's zero page, $90 to $FA"),
    ],
    free_register_bases: "$02 to $70",
    register_base: 0x02,
    break_vector: Some(0x0316),
    break_frame: BreakFrame::Stack,
    print_routine: Some(0xFFD2),
    // From the tape buffer up to the processor's vectors.
    unpacking: Some(Unpacking { memory: 0x0334..0xFFFA, all_ram: Some((BANKING_PORT, 0x34)) }),
    basic: Some(BASIC),
    encoding: Encoding::ScreenMixed,
};

const BANKING_PORT: u8 = 0x01;
/// The file that BASIC prints to, or zero for the screen.
const CHANNEL: u8 = 0x13;
/// Where its next temporary string is to be described.
const STRING_POINTER: u8 = 0x16;
/// The high byte of the last such description's address.
const STRING_PAGE: u8 = 0x18;
/// The bits that it shifts into a number from the left.
const SHIFT_FILL: u8 = 0x68;

const BASIC: Basic = Basic {
    // It goes on in the first pages of the KERNAL's chip.
    rom: &[0xA000..0xC000, 0xE000..0xE4D3],
    banking_port: BANKING_PORT,
    zero_page: 0x03..0x90,
    kept_between_calls: 0x2B..0x90,
    // Print a string, and print a number.
    self_contained: &[0xAB1E, 0xBDCD],
    // Read a line number, read an address and a byte, and turn a number into an address.
    answer_in_zero_page: &[0xA96B, 0xB7EB, 0xB7F7],
    answer: 0x14..0x16,
    needed_on_return: &[CHANNEL, STRING_POINTER, STRING_PAGE, 0x2B, 0x2C, 0x54, SHIFT_FILL],
    guard_constants: &[
        ("BANKING", BANKING_PORT as u16),
        ("BANKED_IN", 0b11),
        ("ZERO_1", CHANNEL as u16),
        ("ZERO_2", STRING_PAGE as u16),
        ("ZERO_3", SHIFT_FILL as u16),
        ("STRING_POINTER", STRING_POINTER as u16),
        ("STRING_STACK", 0x19),
    ],
};
