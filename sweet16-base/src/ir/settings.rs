//! What holds for the whole program, from flags and directives together. Expansion decides it, and
//! the later passes only read it.

use super::expr::Expr;
use super::item::EngineKind;
use crate::context::Place;
use crate::isa::{Cpu, Extensions};
use crate::settings::Options;
use crate::target::{Platform, Target};

#[derive(Clone, Copy)]
pub struct Settings {
    /// Whether start-up code and engines are added.
    pub link: bool,
    /// The machine, if one was named.
    pub target: Option<Target>,
    /// The most capable processor named.
    pub cpu: Cpu,
    pub register_base: u8,
    /// The `.zp` that set the register base.
    pub register_base_at: Option<Place>,
    /// The set that was asked for by name, rather than inferred.
    pub stated_extensions: Option<Extensions>,
    pub extensions: Extensions,
    pub trim: bool,
    pub pack: bool,
    pub guards_rust_calls: bool,
    /// The engine in force at the first instruction, and its address if it is external.
    pub first_engine: (EngineKind, Expr),
}

impl Settings {
    /// The settings before any directive has been read.
    pub fn new(options: &Options) -> Self {
        Self {
            link: options.link,
            target: options.target,
            cpu: options.cpu.unwrap_or(options.target.unwrap_or_default().platform().cpu),
            register_base: options.target.unwrap_or_default().platform().register_base,
            register_base_at: None,
            stated_extensions: options.extensions,
            extensions: options.extensions.unwrap_or_default(),
            trim: options.trim,
            pack: options.pack,
            guards_rust_calls: options.guards_rust_calls,
            first_engine: (EngineKind::Fast, Expr::ZERO),
        }
    }

    /// Whether the memory map applies. An interpreter that is already in memory may be any machine's.
    pub fn knows_machine(&self) -> bool {
        self.link && (self.target.is_some() || self.first_engine.0 != EngineKind::External)
    }

    pub fn platform(&self) -> &'static Platform {
        self.target.unwrap_or_default().platform()
    }
}
