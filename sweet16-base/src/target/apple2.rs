//! The Apple II, under DOS 3.3 or ProDOS.

use super::platform::{Area, AreaKind, BreakFrame, MEMORY, Platform, Stub};
use crate::isa::Cpu;
use crate::language::encoding::Encoding;

/// Wozniak's interpreter in the Integer BASIC ROM. Its registers are at $00.
pub const ROM_INTERPRETER: u16 = 0xF689;

pub(super) const PLATFORM: Platform = Platform {
    name: "apple2",
    described: "an Apple II",
    cpu: Cpu::Nmos6502,
    // Just after an empty Applesoft program.
    load_address: 0x0803,
    stub: Stub::None,
    memory_map: &[
        Area { addresses: 0x03D0..0x0400, kind: AreaKind::Reserved, name: "the system's vectors" },
        Area { addresses: 0x0400..0x0800, kind: AreaKind::DataOnly, name: "the text screen" },
        Area { addresses: 0x9600..0xC000, kind: AreaKind::Reserved, name: "DOS" },
        Area { addresses: 0xC000..0xD000, kind: AreaKind::Reserved, name: "I/O" },
        Area { addresses: 0xD000..MEMORY, kind: AreaKind::Reserved, name: "the ROM" },
    ],
    free_memory: "$0300-$03CF or $0800-$95FF",
    reserved_zero_page: &[(0x20..0x50, "the monitor's zero page, $20 to $4F")],
    free_register_bases: "$00, or $50 to $E0",
    register_base: 0x00,
    // Only the Autostart ROM has this vector.
    break_vector: Some(0x03F0),
    break_frame: BreakFrame::ZeroPage { pc: 0x3A, registers: 0x45 },
    print_routine: Some(0xFDED),
    unpacking: None,
    basic: None,
    encoding: Encoding::Apple2,
};
