//! The assembler behind the `sweet16` crate.

pub mod isa;
