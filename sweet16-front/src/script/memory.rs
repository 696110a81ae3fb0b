//! What names hold, where that is more than a number.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use sweet16_base::ir::symbol::{ScopeId, SymbolId, Symbols};
use sweet16_base::language::Name;
use sweet16_base::source::Span;

use super::heap::{Heap, StructType};
use super::library::Random;
use super::locals::Locals;
use super::value::Value;
use crate::syntax::tree::{Function, Tree};

pub(crate) struct Memory<'a> {
    pub heap: Heap,
    pub(super) locals: Locals,
    pub(super) random: Random,
    /// The values of variables, and of constants that are not plain numbers, by symbol.
    bound: Vec<Option<Value>>,
    /// The variables that the outermost scope and namespaces declare, whether reached yet or not.
    pub(super) expected: FxHashSet<(ScopeId, Name)>,
    /// The functions of each name in each scope, which differ in their number of parameters.
    functions: FxHashMap<(ScopeId, Name), Vec<Callable<'a>>>,
}

/// A function, or the constructor of a struct.
#[derive(Clone)]
pub(super) struct Callable<'a> {
    pub definition: &'a Function,
    /// The scope whose names its body sees.
    pub home: ScopeId,
    pub span: Span,
    pub constructs: Option<Rc<StructType>>,
}

impl Callable<'_> {
    pub fn takes(&self, count: usize) -> bool {
        count == self.definition.parameters.len() || count == 0 && self.constructs.is_some()
    }
}

impl<'a> Memory<'a> {
    /// The texts of the tree come first in the heap, so that each has the same index in both.
    pub(super) fn new(tree: &Tree) -> Self {
        let mut heap = Heap::default();
        for text in &tree.texts {
            heap.new_text(text);
        }
        Self {
            heap,
            locals: Locals::default(),
            random: Random::new(0),
            bound: Vec::new(),
            expected: FxHashSet::default(),
            functions: FxHashMap::default(),
        }
    }

    pub(super) fn bound(&self, symbol: SymbolId) -> Option<Value> {
        *self.bound.get(symbol.index())?
    }

    pub(super) fn bind(&mut self, symbol: SymbolId, value: Value) {
        if self.bound.len() <= symbol.index() {
            self.bound.resize(symbol.index() + 1, None);
        }
        self.bound[symbol.index()] = Some(value);
    }

    pub(super) fn unbind(&mut self, symbol: SymbolId) {
        if let Some(value) = self.bound.get_mut(symbol.index()) {
            *value = None;
        }
    }

    /// Adds a function to `scope`. If that has another like it, gives where that was defined.
    pub(super) fn add_function(&mut self, scope: ScopeId, new: Callable<'a>) -> Result<(), Span> {
        let known = self.functions.entry((scope, new.definition.name)).or_default();
        let count = new.definition.parameters.len();
        match known.iter().find(|known| known.definition.parameters.len() == count) {
            Some(first) if std::ptr::eq(first.definition, new.definition) => {}
            Some(first) => return Err(first.span),
            None => known.push(new),
        }
        Ok(())
    }

    /// The nearest function of this name that `scope` sees; with a `count`, the nearest that takes
    /// so many arguments.
    pub(super) fn function(
        &self,
        symbols: &Symbols,
        scope: ScopeId,
        name: Name,
        count: Option<usize>,
    ) -> Option<&Callable<'a>> {
        if self.functions.is_empty() {
            return None;
        }
        for scope in symbols.outwards(scope) {
            let Some(functions) = self.functions.get(&(scope, name)) else { continue };
            for function in functions {
                if count.is_none_or(|count| function.takes(count)) {
                    return Some(function);
                }
            }
        }
        None
    }

    pub(super) fn function_names(&self) -> impl Iterator<Item = Name> {
        self.functions.keys().map(|&(_, name)| name)
    }
}
