//! The assembler behind the [`sweet16`](https://docs.rs/sweet16) crate. Depend on that one: this
//! crate's interface may change in any release.
//!
//! ```
//! let assembly = sweet16_asm::Assembler::new().link(false).assemble("set 1 : $1234; rtn")?;
//! assert_eq!(assembly.program().bytes(), [0x11, 0x34, 0x12, 0x00]);
//! # Ok::<(), sweet16_asm::diagnostic::Report>(())
//! ```
//!
//! A source goes through these stages, which `pipeline` calls in turn:
//!
//! | Stage | From | To |
//! |---|---|---|
//! | `syntax` | text | a tree, with includes read |
//! | `expand` | the tree | a flat list of `item`s, with macros, loops and names resolved |
//! | `check` | items | errors and warnings about the flow |
//! | `native` | items | the same, with native blocks as 6502 code |
//! | `link` | items | the same, with start-up code and `engines` |
//! | `layout` | items | their addresses |
//! | `emit` | items | bytes, and patches for Rust constants |

pub mod diagnostic;
pub mod embed;
pub mod isa;
pub mod program;
pub mod source;

mod assembler;
mod check;
mod context;
mod disasm;
mod emit;
mod encoding;
mod engines;
mod expand;
mod expr;
mod item;
mod layout;
mod limits;
mod link;
mod listing;
mod native;
mod operator;
mod options;
mod pipeline;
mod sort;
mod symbol;
mod syntax;
mod unit;

pub use assembler::{Assembler, Assembly, assemble, assemble_file};
pub use check::Check;
pub use disasm::{Disassembler, describe_bytecode, describe_machine};
pub use encoding::screen_code;
pub use options::Engine;
pub use program::Program;
pub use sort::sort_by_number;
pub use syntax::Syntax;
