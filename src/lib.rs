//! SWEET16 for Rust.

pub use sweet16_asm::diagnostic::{Message, Report as Error, Severity};
pub use sweet16_asm::isa::{Cpu, Extensions, Register, UnknownName};
pub use sweet16_asm::program::{Line, LineKind, PrgError, Symbol};
pub use sweet16_asm::{
    Assembler, Assembly, Check, Disassembler, Engine, Program, Syntax, assemble, assemble_file,
};
#[cfg(feature = "base64")]
pub use sweet16_runtime::browser_link;
pub use sweet16_runtime::{
    Bus, Cell, Core, CpuRegisters, D64, Event, ImageError, KeyError, Machine, RomError, Roms,
    Screen, Stop, Vm, write_image,
};

/// Breakpoints, watchpoints, stepping in both directions, traces and profiles.
pub mod debug {
    pub use sweet16_runtime::{
        Change, Cost, Debugger, Disassembled, Executed, Pause, Profile, Watch,
    };
}
