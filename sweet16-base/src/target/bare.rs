//! A processor with 64 KiB of RAM and nothing else.

use super::platform::{BreakFrame, Platform, Stub};
use crate::isa::Cpu;
use crate::language::encoding::Encoding;

pub(super) const PLATFORM: Platform = Platform {
    name: "bare",
    described: "a bare processor",
    cpu: Cpu::Nmos6502,
    load_address: 0x0200,
    stub: Stub::None,
    memory_map: &[],
    free_memory: "$0200-$FFFF",
    reserved_zero_page: &[],
    free_register_bases: "$00 to $E0",
    register_base: 0x02,
    break_vector: None,
    break_frame: BreakFrame::Stack,
    print_routine: None,
    unpacking: None,
    basic: None,
    encoding: Encoding::Ascii,
};
