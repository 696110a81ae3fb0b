//! Whether a classic expression takes a constant from outside its scope.
//!
//! To ca65 such a name is undefined until the scope ends, since the scope may yet define its own.
//! That decides `.const` and the width of an address, so to give the same bytes we have to notice.

use rustc_hash::FxHashSet;
use sweet16_base::ir::symbol::{Definition, ScopeId, SymbolId};
use sweet16_base::ir::unit::Unit;
use sweet16_base::language::Name;

#[derive(Default)]
pub(crate) struct OuterUses {
    /// Whether the current expression has used one.
    pub any: bool,
    /// Whether one of those is no byte, and may make the result none.
    pub is_wide: bool,
    /// Each that has been used so far, with each scope that the use was in.
    all: FxHashSet<(ScopeId, Name)>,
    /// By symbol: if its value is made from one, whether that is wide.
    derived: Vec<Option<bool>>,
}

impl OuterUses {
    pub fn start_expression(&mut self) {
        (self.any, self.is_wide) = (false, false);
    }

    pub(super) fn note(&mut self, symbol: SymbolId, from: ScopeId, unit: &Unit) {
        let Some((name, home)) = unit.symbols[symbol].name else { return };
        if home == from {
            return;
        }
        self.any = true;
        if let Definition::Equate(expr) = unit.symbols[symbol].definition {
            self.is_wide |= unit.exprs.as_number(expr).is_some_and(|n| n >= 256.0);
            for scope in unit.symbols.outwards(from) {
                if scope == home {
                    break;
                }
                self.all.insert((scope, name));
            }
        }
    }

    /// Notes that the current expression has become a symbol's value.
    pub(super) fn pass_on_to(&mut self, symbol: SymbolId) {
        if self.any {
            self.derived.resize(self.derived.len().max(symbol.index() + 1), None);
            self.derived[symbol.index()] = Some(self.is_wide);
        }
    }

    pub(super) fn note_if_derived(&mut self, symbol: SymbolId) {
        if let Some(&Some(is_wide)) = self.derived.get(symbol.index()) {
            (self.any, self.is_wide) = (true, self.is_wide || is_wide);
        }
    }

    /// Whether a symbol's scope has used an outer constant of the same name.
    pub(super) fn has_namesake_of(&self, symbol: SymbolId, unit: &Unit) -> bool {
        let Some((name, scope)) = unit.symbols[symbol].name else { return false };
        self.all.contains(&(scope, name))
    }
}
