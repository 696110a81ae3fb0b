//! The facts about a machine that the passes ask for.

use std::ops::Range;

use crate::isa::Cpu;
use crate::language::encoding::Encoding;

/// The size of the address space.
pub const MEMORY: u32 = 0x1_0000;

pub struct Platform {
    /// The name that `.target` takes.
    pub name: &'static str,
    /// The machine as a message names it, such as "a C64".
    pub described: &'static str,
    /// The processor that code is for unless `.cpu` says otherwise.
    pub cpu: Cpu,
    /// Where a program with no origin is loaded.
    pub load_address: u16,
    pub stub: Stub,
    /// The memory that is not free RAM, in order of address.
    pub memory_map: &'static [Area],
    /// The plain RAM, as a message names it.
    pub free_memory: &'static str,
    /// The zero page that the machine needs for itself, with what it is used for.
    pub reserved_zero_page: &'static [(Range<u32>, &'static str)],
    /// The bases at which the registers avoid the reserved zero page, as a message names them.
    pub free_register_bases: &'static str,
    /// Where R0 is unless `.zp` says otherwise.
    pub register_base: u8,
    /// The RAM vector through which the machine's ROM passes a BRK on, if there is one.
    pub break_vector: Option<u16>,
    /// Where the ROM has put the processor's state by then.
    pub break_frame: BreakFrame,
    /// The ROM routine that prints the character in A.
    pub print_routine: Option<u16>,
    /// What a self-extracting program has to work with, if there can be one.
    pub unpacking: Option<Unpacking>,
    /// Its BASIC, if that has variables where the registers may lie.
    pub basic: Option<Basic>,
    /// The encoding of texts in Kick's syntax, until `.encoding` changes it.
    pub encoding: Encoding,
}

/// Where a handler of BRK finds what it must restore.
#[derive(Clone, Copy)]
pub enum BreakFrame {
    /// A, X and Y have been pushed on top of the processor's own frame.
    Stack,
    /// The program counter is at one address, and A, X, Y and P follow each other at another.
    ZeroPage { pc: u8, registers: u8 },
}

pub struct Unpacking {
    /// The RAM that a program may be unpacked into.
    pub memory: Range<u32>,
    /// If some of that is hidden: the port and the value with which the processor sees it all.
    pub all_ram: Option<(u8, u8)>,
}

/// A BASIC in ROM, which programs call and return to.
pub struct Basic {
    /// Where its code is.
    pub rom: &'static [Range<u32>],
    /// The address in zero page that banks it in.
    pub banking_port: u8,
    /// Where its variables are.
    pub zero_page: Range<u32>,
    /// Those of them that one call leaves for the next, which the guard cannot supply.
    pub kept_between_calls: Range<u32>,
    /// The routines that need none of those.
    pub self_contained: &'static [u16],
    /// The routines that leave their result in `answer`, which the guard would undo.
    pub answer_in_zero_page: &'static [u16],
    pub answer: Range<u32>,
    /// The bytes that it relies on and never sets again.
    pub needed_on_return: &'static [u8],
    /// The constants that `basic_guard.asm` lists.
    pub guard_constants: &'static [(&'static str, u16)],
}

impl Basic {
    pub fn has_routine(&self, address: u16) -> bool {
        self.rom.iter().any(|code| code.contains(&address.into()))
    }
}

/// What stands before the start-up code so that the machine can start it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stub {
    /// Nothing: the program is called at its first byte.
    None,
    /// The Commodore BASIC program `10 SYS address`.
    SysLine,
}

/// Addresses that are not RAM, or that the system keeps for itself.
pub struct Area {
    pub addresses: Range<u32>,
    pub kind: AreaKind,
    /// As a message names it.
    pub name: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AreaKind {
    /// Data may be meant to be loaded there, as into the RAM beneath a ROM, but code is not.
    DataOnly,
    /// Nothing can be loaded there, nor through it, without harm.
    Reserved,
}

pub fn overlap(a: &Range<u32>, b: &Range<u32>) -> bool {
    a.start.max(b.start) < a.end.min(b.end)
}
