//! The assembler behind the `sweet16` crate.

pub mod diagnostic;
pub mod isa;
pub mod source;
