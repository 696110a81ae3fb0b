//! The Commander X16.

use super::platform::{Area, AreaKind, BreakFrame, MEMORY, Platform, Stub, Unpacking};
use crate::isa::Cpu;
use crate::language::encoding::Encoding;

const IO: u32 = 0x9F00;

pub(super) const PLATFORM: Platform = Platform {
    name: "x16",
    described: "an X16",
    cpu: Cpu::Wdc65c02,
    load_address: 0x0801,
    stub: Stub::SysLine,
    memory_map: &[
        Area {
            addresses: 0x0200..0x0400,
            kind: AreaKind::Reserved,
            name: "the KERNAL's variables",
        },
        Area { addresses: IO..0xA000, kind: AreaKind::Reserved, name: "I/O" },
        Area { addresses: 0xA000..0xC000, kind: AreaKind::DataOnly, name: "the banked RAM" },
        Area { addresses: 0xC000..MEMORY, kind: AreaKind::Reserved, name: "the ROM" },
    ],
    free_memory: "$0400-$9EFF",
    reserved_zero_page: &[
        (0x00..0x02, "the bank registers at $00 and $01"),
        (0x02..0x22, "the KERNAL's own registers, $02 to $21"),
        (0x80..0xA9, "the KERNAL's zero page, $80 to $A8"),
    ],
    free_register_bases: "$22 to $60",
    register_base: 0x22,
    break_vector: Some(0x0316),
    break_frame: BreakFrame::Stack,
    print_routine: Some(0xFFD2),
    unpacking: Some(Unpacking { memory: 0x0400..IO, all_ram: None }),
    basic: None,
    // Its screen is not in memory, so all text goes through CHROUT.
    encoding: Encoding::PetsciiUpper,
};
