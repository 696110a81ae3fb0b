//! The predefined names that stand for code that the linker adds.

use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::hook::HookKind;
use sweet16_base::ir::item::EngineKind;
use sweet16_base::isa::Cpu;
use sweet16_base::language::Name;
use sweet16_base::source::Span;

use super::Evaluator;

impl Evaluator<'_> {
    /// The entry of the interpreter in force, if it is one.
    pub fn engine_main(&mut self, span: Span) -> Option<Expr> {
        let hook = match self.modes.engine {
            EngineKind::Fast => HookKind::FastMain,
            EngineKind::Compact => HookKind::CompactMain,
            EngineKind::External => return Some(self.modes.external),
            EngineKind::Native => return None,
        };
        Some(self.unit.use_hook(hook, self.place(span)))
    }

    /// The value of a predefined name that stands for code that the linker adds.
    pub(super) fn engine_name(&mut self, name: Name, span: Span) -> Option<Expr> {
        let (place, engine) = (self.place(span), self.modes.engine);
        let is_65816 = self.modes.cpu == Cpu::Wdc65816;
        let address = match (self.name(name), engine) {
            ("Sweet16_Main", _) => self.engine_main(span),
            ("Sweet16_Execute", EngineKind::Fast) => {
                Some(self.unit.use_hook(HookKind::FastExecute, place))
            }
            ("Sweet16_Execute", EngineKind::Compact) => {
                Some(self.unit.use_hook(HookKind::CompactExecute, place))
            }
            ("Sweet16_Execute", _) => None,
            ("Sweet16_Stack", _) => Some(self.unit.use_hook(HookKind::Stack, place)),
            ("Sweet16_NativeIrq", _) if is_65816 => {
                Some(self.unit.use_hook(HookKind::NativeIrq, place))
            }
            ("Sweet16_NativeNmi", _) if is_65816 => {
                Some(self.unit.use_hook(HookKind::NativeNmi, place))
            }
            _ => return None,
        };
        Some(address.unwrap_or_else(|| {
            let kind = if engine == EngineKind::Native {
                "native code"
            } else {
                "an external interpreter"
            };
            let cause = format!("`{}` is not known for {kind}", self.name(name));
            self.error(span, cause, "keep this code interpreted: write `.engine fast` before it");
            self.invalid()
        }))
    }
}
