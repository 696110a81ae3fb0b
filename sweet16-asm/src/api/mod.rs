//! The ways in: from programs and build scripts, and from the macros.

mod assembler;
mod cargo;
mod disassembler;
pub mod embed;
mod listing;
mod pack;
mod pipeline;
mod tables;

pub use assembler::{Assembler, Assembly, assemble, assemble_file};
pub use disassembler::Disassembler;
pub use pack::PackError;
