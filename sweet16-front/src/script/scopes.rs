//! Which scope the current statement is in, and so where its names are looked up and defined.

use sweet16_base::ir::symbol::{ScopeId, ScopeKind, SymbolId, Symbols};
use sweet16_base::language::Name;

pub(crate) struct Scopes {
    root: ScopeId,
    current: ScopeId,
    /// The scope of `@local` labels, made when the first one since an ordinary label is met.
    cheap_locals: Option<ScopeId>,
}

impl Scopes {
    pub fn new(root: ScopeId) -> Self {
        Self { root, current: root, cheap_locals: None }
    }

    pub fn root(&self) -> ScopeId {
        self.root
    }

    pub fn current(&self) -> ScopeId {
        self.current
    }

    /// Makes `scope` the current one, and gives the one to switch back to.
    pub fn switch(&mut self, scope: ScopeId) -> ScopeId {
        std::mem::replace(&mut self.current, scope)
    }

    /// The scope that a definition here belongs to: the nearest that is not transparent.
    pub fn defining(&self, symbols: &Symbols) -> ScopeId {
        for scope in symbols.outwards(self.current) {
            if symbols.scope(scope).kind != ScopeKind::Transparent {
                return scope;
            }
        }
        self.root
    }

    /// The scope of the `@local` labels since the last ordinary label.
    pub fn cheap_locals(&mut self, symbols: &mut Symbols) -> ScopeId {
        *self.cheap_locals.get_or_insert_with(|| symbols.new_scope(None, ScopeKind::Anonymous))
    }

    pub fn end_cheap_locals(&mut self) {
        self.cheap_locals = None;
    }
}

/// A parameter in the transparent scopes from `scope` outwards.
pub(super) fn find_parameter(symbols: &Symbols, scope: ScopeId, name: Name) -> Option<SymbolId> {
    for scope in symbols.outwards(scope) {
        if symbols.scope(scope).kind != ScopeKind::Transparent {
            break;
        }
        if let Some(parameter) = symbols.get(scope, name) {
            return Some(parameter);
        }
    }
    None
}
