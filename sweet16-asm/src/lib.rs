//! The assembler behind the [`sweet16`](https://docs.rs/sweet16) crate. Depend on that one: this
//! crate's interface may change in any release.
//!
//! ```
//! let assembly = sweet16_asm::Assembler::new().link(false).assemble("set 1 : $1234; rtn")?;
//! assert_eq!(assembly.program().bytes(), [0x11, 0x34, 0x12, 0x00]);
//! # Ok::<(), sweet16_asm::diagnostic::Report>(())
//! ```
//!
//! `docs/architecture.md` describes the modules and the passes.

pub mod program;

mod api;
mod disasm;
mod engines;
mod passes;

pub use sweet16_base::language::Syntax;
pub use sweet16_base::language::encoding::screen_code;
pub use sweet16_base::settings::{Check, Engine};
pub use sweet16_base::target::Target;
pub use sweet16_base::{diagnostic, isa, source, target};

pub use api::{Assembler, Assembly, Disassembler, PackError, assemble, assemble_file, embed};
pub use disasm::{describe_bytecode, describe_machine};
pub use program::Program;
