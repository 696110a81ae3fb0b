//! The macros that have been defined, by the scope from which they can be called.

use rustc_hash::FxHashMap;
use sweet16_base::ir::symbol::{ScopeId, Symbols};
use sweet16_base::language::Name;
use sweet16_base::source::Span;

use crate::syntax::tree::{Macro, MacroStyle};

#[derive(Clone, Copy)]
pub(super) struct Defined<'a> {
    pub definition: &'a Macro,
    /// The scope whose names its body sees.
    pub home: ScopeId,
    pub span: Span,
}

#[derive(Default)]
pub(super) struct Macros<'a> {
    by_name: FxHashMap<(ScopeId, Name, MacroStyle), Defined<'a>>,
}

impl<'a> Macros<'a> {
    /// Adds a macro to `scope`. If that has another of the same name, gives where it was defined.
    pub fn define(&mut self, scope: ScopeId, new: Defined<'a>) -> Result<(), Span> {
        let Some(first) = self.by_name.get(&(scope, new.definition.name, new.definition.style))
        else {
            self.add_name(scope, new.definition.name, new);
            return Ok(());
        };
        if std::ptr::eq(first.definition, new.definition) { Ok(()) } else { Err(first.span) }
    }

    pub fn is_empty(&self) -> bool {
        self.by_name.is_empty()
    }

    /// The macro of this name that is nearest to `scope`, in the first of `styles` that has one.
    pub fn find(
        &self,
        symbols: &Symbols,
        scope: ScopeId,
        name: Name,
        styles: &[MacroStyle],
    ) -> Option<Defined<'a>> {
        for &style in styles {
            for at in symbols.outwards(scope) {
                if let Some(&defined) = self.by_name.get(&(at, name, style)) {
                    return Some(defined);
                }
            }
        }
        None
    }

    /// The macros that `scope` itself defines.
    pub fn defined_in(&self, scope: ScopeId) -> Vec<(Name, Defined<'a>)> {
        let mut own = Vec::new();
        for (&(at, name, _), &defined) in &self.by_name {
            if at == scope && defined.home == scope {
                own.push((name, defined));
            }
        }
        own
    }

    /// Lets `scope` call a macro by another name.
    pub fn add_name(&mut self, scope: ScopeId, name: Name, defined: Defined<'a>) {
        self.by_name.insert((scope, name, defined.definition.style), defined);
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.by_name.keys().map(|&(_, name, _)| name)
    }
}
