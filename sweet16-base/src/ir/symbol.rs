//! Symbols and the scopes that hold them.

use rustc_hash::FxHashMap;

pub use super::expr::SymbolId;
use super::expr::{Expr, Value};
use crate::context::Place;
use crate::language::{Name, Names};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Hash)]
pub struct ScopeId(u32);

impl ScopeId {
    /// The scope round all others, which holds the names that we predefine.
    pub const PREDEFINED: Self = Self(0);
    /// The outermost scope of the user's program.
    pub const PROGRAM: Self = Self(1);
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Definition {
    /// Declared, but its definition has not been reached yet.
    Awaited,
    Label,
    Equate(Expr),
    /// A variable or a macro's parameter. The evaluator has its value, and no expression refers to it.
    Variable,
    /// A constant that is not a number, such as a text or a list. The evaluator has its value too.
    Object,
    Namespace,
}

pub struct Symbol {
    /// Its name and scope, unless it is one of the assembler's own.
    pub name: Option<(Name, ScopeId)>,
    pub definition: Definition,
    /// Where it is defined, or `None` if not in a source.
    pub place: Option<Place>,
    /// The scope that `name.member` looks into.
    pub members: Option<ScopeId>,
}

#[derive(Clone, Copy)]
pub struct Scope {
    pub parent: Option<ScopeId>,
    pub kind: ScopeKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ScopeKind {
    /// The outermost scope of the user's program.
    Program,
    /// A block or a macro call that has a label.
    Named(Name),
    Namespace(Name),
    /// The outermost scope of a module, which sees nothing of the program.
    Module(Name),
    Anonymous,
    /// Holds parameters only: what is defined in it belongs to its parent.
    Transparent,
}

pub struct Symbols {
    symbols: Vec<Symbol>,
    /// Each symbol's value in the latest pass.
    pub values: Vec<Value>,
    /// The symbols that depend on others, each after those that it depends on.
    pub equates: Vec<(SymbolId, Expr)>,
    scopes: Vec<Scope>,
    by_name: FxHashMap<(ScopeId, Name), SymbolId>,
}

impl std::ops::Index<SymbolId> for Symbols {
    type Output = Symbol;

    fn index(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.index()]
    }
}

impl std::ops::IndexMut<SymbolId> for Symbols {
    fn index_mut(&mut self, id: SymbolId) -> &mut Symbol {
        &mut self.symbols[id.index()]
    }
}

impl Default for Symbols {
    fn default() -> Self {
        let scopes = vec![
            Scope { parent: None, kind: ScopeKind::Anonymous },
            Scope { parent: Some(ScopeId::PREDEFINED), kind: ScopeKind::Program },
        ];
        let (symbols, values, equates, by_name) = Default::default();
        Self { symbols, values, equates, scopes, by_name }
    }
}

impl Symbols {
    pub fn reserve(&mut self, more: usize) {
        self.symbols.reserve(more);
        self.values.reserve(more);
        self.by_name.reserve(more);
    }

    pub fn ids(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.symbols.len() as u32).map(SymbolId)
    }

    /// The id that the next symbol will have. Ids grow in the order of creation.
    pub fn next_id(&self) -> SymbolId {
        SymbolId(self.symbols.len() as u32)
    }

    /// A symbol that no name finds.
    pub fn anonymous(&mut self, definition: Definition) -> SymbolId {
        let id = self.next_id();
        self.symbols.push(Symbol { name: None, definition, place: None, members: None });
        self.values.push(Value::Unknown);
        id
    }

    /// The symbol of this name in this very scope, made if need be.
    pub fn declare(&mut self, scope: ScopeId, name: Name) -> SymbolId {
        let next = self.next_id();
        let id = *self.by_name.entry((scope, name)).or_insert(next);
        if id == next {
            self.anonymous(Definition::Awaited);
            self[id].name = Some((name, scope));
        }
        id
    }

    pub fn get(&self, scope: ScopeId, name: Name) -> Option<SymbolId> {
        self.by_name.get(&(scope, name)).copied()
    }

    /// The symbol of this name in the nearest scope that has one.
    pub fn find(&self, scope: ScopeId, name: Name) -> Option<SymbolId> {
        self.outwards(scope).find_map(|scope| self.get(scope, name))
    }

    pub fn new_scope(&mut self, parent: Option<ScopeId>, kind: ScopeKind) -> ScopeId {
        self.scopes.push(Scope { parent, kind });
        ScopeId(self.scopes.len() as u32 - 1)
    }

    pub fn scope(&self, id: ScopeId) -> Scope {
        self.scopes[id.0 as usize]
    }

    pub fn set_scope_kind(&mut self, id: ScopeId, kind: ScopeKind) {
        self.scopes[id.0 as usize].kind = kind;
    }

    /// A scope and those round it, innermost first.
    pub fn outwards(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self.scope(scope).parent)
    }

    /// Writes the name by which the program's outermost scope knows a symbol, if it does.
    pub fn qualified_name(&self, id: SymbolId, names: &Names, into: &mut String) -> Option<()> {
        let (name, scope) = self[id].name.filter(|&(name, _)| !names.is_twin(name))?;
        into.clear();
        into.push_str(names.text(name));
        for scope in self.outwards(scope) {
            match self.scope(scope).kind {
                ScopeKind::Program => return Some(()),
                ScopeKind::Named(name) | ScopeKind::Namespace(name) => {
                    into.insert_str(0, &format!("{}.", names.text(name)))
                }
                ScopeKind::Module(name) => {
                    into.insert_str(0, &format!("{}.", names.text(name)));
                    return Some(());
                }
                ScopeKind::Anonymous | ScopeKind::Transparent => break,
            }
        }
        None
    }
}
