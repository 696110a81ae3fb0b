//! The assembler behind the `sweet16` crate.

pub mod diagnostic;
pub mod isa;
pub mod program;
pub mod source;

pub use program::Program;
