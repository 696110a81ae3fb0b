//! The settings that are given from outside a source: by flags, or by `Assembler`'s methods.

use std::path::PathBuf;

use super::{Check, Engine};
use crate::isa::{Cpu, Extensions};
use crate::language::Syntax;
use crate::target::Target;

/// The settings of an `Assembler`. Each one given beats the source's directive.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub link: bool,
    pub engine: Option<Engine>,
    pub target: Option<Target>,
    pub cpu: Option<Cpu>,
    pub register_base: Option<u8>,
    pub origin: Option<u16>,
    pub syntax: Option<Syntax>,
    pub extensions: Option<Extensions>,
    pub trim: bool,
    pub pack: bool,
    pub allowed: Vec<Check>,
    /// Whether to give Kick's bytes even where our manual promises others.
    pub exact: bool,
    pub defines: Vec<Define>,
    pub include_dirs: Vec<PathBuf>,
    pub library: super::library::Library,
    /// Whether the source is bytecode even if it spells every byte as data.
    pub bare: bool,
    /// Whether a call of a Rust constant goes through the guard if that turns out to be in BASIC's ROM.
    pub guards_rust_calls: bool,
    /// Whether a Rust macro is asking, so that no fix may name a flag.
    pub is_for_macro: bool,
}

/// A name that is given its value from outside.
#[derive(Clone, Debug)]
pub struct Define {
    pub name: String,
    /// The value as it was written, which is how `cmdLineVars` has it.
    pub text: String,
    pub number: Option<i64>,
}
