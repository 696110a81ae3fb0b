//! The settings that directives change as a source is read.

use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::item::EngineKind;
use sweet16_base::isa::Cpu;
use sweet16_base::language::encoding::Encoding;
use sweet16_base::settings::Engine;

/// The settings in force at the current statement.
#[derive(Clone, Copy)]
pub(crate) struct Modes {
    pub encoding: Encoding,
    pub cpu: Cpu,
    pub engine: EngineKind,
    /// The entry of the external interpreter.
    pub external: Expr,
    pub wide_accumulator: bool,
    pub wide_index: bool,
}

impl Modes {
    pub fn new(encoding: Encoding, cpu: Cpu) -> Self {
        let (engine, external) = (EngineKind::Fast, Expr::ZERO);
        Self { encoding, cpu, engine, external, wide_accumulator: false, wide_index: false }
    }

    pub fn set_engine(&mut self, engine: Engine) {
        (self.engine, self.external) = EngineKind::of(engine);
    }
}
