//! Which scope the current statement is in, and so where its names are looked up and defined.

use rustc_hash::FxHashMap;
use sweet16_base::ir::symbol::{ScopeId, ScopeKind, SymbolId, Symbols};
use sweet16_base::language::Name;

pub(crate) struct Scopes {
    root: ScopeId,
    current: ScopeId,
    /// The scope of `@local` labels, made when the first one since an ordinary label is met.
    cheap_locals: Option<ScopeId>,
    /// `.set` ends such a scope too, but a label that is missing from one is looked for in the rest
    /// of its stretch between ordinary labels. These are the first scope of each stretch.
    stretches: Vec<ScopeId>,
    is_in_stretch: bool,
    locals_by_stretch: FxHashMap<(ScopeId, Name), SymbolId>,
}

impl Scopes {
    pub fn new(root: ScopeId) -> Self {
        let (stretches, locals_by_stretch) = Default::default();
        Self {
            root,
            current: root,
            cheap_locals: None,
            stretches,
            is_in_stretch: false,
            locals_by_stretch,
        }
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
        let scope =
            *self.cheap_locals.get_or_insert_with(|| symbols.new_scope(None, ScopeKind::Anonymous));
        if !std::mem::replace(&mut self.is_in_stretch, true) {
            self.stretches.push(scope);
        }
        scope
    }

    /// The symbol that a definition of `@name` here defines.
    pub fn declare_cheap_local(&mut self, name: Name, symbols: &mut Symbols) -> SymbolId {
        let scope = self.cheap_locals(symbols);
        let symbol = symbols.declare(scope, name);
        self.locals_by_stretch.insert((self.stretches[self.stretches.len() - 1], name), symbol);
        symbol
    }

    /// An `@name` that only a `.set` parts from `scope`.
    pub fn cheap_local_beside(&self, scope: ScopeId, name: Name) -> Option<SymbolId> {
        let stretch = self.stretches.partition_point(|&first| first <= scope).checked_sub(1)?;
        self.locals_by_stretch.get(&(self.stretches[stretch], name)).copied()
    }

    pub fn end_cheap_locals(&mut self) {
        (self.cheap_locals, self.is_in_stretch) = (None, false);
    }

    pub fn end_cheap_locals_at_set(&mut self) {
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
