//! References to labels that may be defined further on.

use rustc_hash::FxHashMap;
use sweet16_base::context::Place;
use sweet16_base::ir::expr::Node;
use sweet16_base::ir::symbol::{Definition, ScopeId, SymbolId, Symbols};
use sweet16_base::ir::unit::Unit;
use sweet16_base::language::Name;

use crate::syntax::tree::TermId;

#[derive(Clone, Copy)]
pub(super) enum Reference {
    Name(ScopeId, Name),
    Member(SymbolId, Name),
    /// A reference such as `!loop++`: how many definitions to skip, and from where.
    Repeated {
        scope: ScopeId,
        name: Name,
        /// Negative for a reference backwards.
        steps: i32,
        /// The first symbol that was made after the reference.
        from: SymbolId,
        /// In a Kick file, the reference itself. Kick counts from where it is written, which differs
        /// from where it is reached if it is in a macro.
        written_at: Option<TermId>,
    },
}

/// A reference that waits for the end of the source, and the symbol that stands for it meanwhile.
pub(super) struct Pending {
    pub reference: Reference,
    pub stand_in: SymbolId,
    pub place: Place,
}

#[derive(Default)]
pub(super) struct References {
    /// The definitions of each `!name:` in each scope, in order, with the term written after each.
    repeated: FxHashMap<(ScopeId, Name), Vec<(SymbolId, TermId)>>,
    pending: Vec<Pending>,
}

impl References {
    pub fn add_repeated_label(
        &mut self,
        scope: ScopeId,
        name: Name,
        label: SymbolId,
        next_term: TermId,
    ) {
        self.repeated.entry((scope, name)).or_default().push((label, next_term));
    }

    /// Puts a reference off until all names are known, and gives a symbol to stand for it.
    pub fn postpone(
        &mut self,
        reference: Reference,
        place: Place,
        symbols: &mut Symbols,
    ) -> SymbolId {
        let stand_in = symbols.anonymous(Definition::Awaited);
        symbols[stand_in].place = Some(place);
        self.pending.push(Pending { reference, stand_in, place });
        stand_in
    }

    pub fn pending_len(&self) -> usize {
        self.pending.len()
    }

    pub fn waiting_for(&self, stand_in: SymbolId) -> Option<Reference> {
        let index = self.pending.binary_search_by_key(&stand_in, |it| it.stand_in).ok()?;
        Some(self.pending[index].reference)
    }

    /// Takes all but the first `older`.
    pub fn take_pending(&mut self, older: usize) -> Vec<Pending> {
        self.pending.split_off(older)
    }

    pub fn look_up(&self, reference: Reference, unit: &Unit) -> Option<SymbolId> {
        let symbols = &unit.symbols;
        match reference {
            Reference::Name(scope, name) => symbols.find(scope, name),
            Reference::Member(owner, name) => symbols.get(members_of(owner, unit)?, name),
            Reference::Repeated { scope, name, steps, from, written_at } => {
                let find = |is_before: &dyn Fn(&(SymbolId, TermId)) -> bool| {
                    self.repeated_label(symbols, scope, name, steps, is_before)
                };
                if let Some(at) = written_at
                    && let Some(label) = find(&|&(_, next)| next.0 <= at.0)
                {
                    return Some(label);
                }
                find(&|&(label, _)| label < from)
            }
        }
    }

    fn repeated_label(
        &self,
        symbols: &Symbols,
        scope: ScopeId,
        name: Name,
        steps: i32,
        is_before: &dyn Fn(&(SymbolId, TermId)) -> bool,
    ) -> Option<SymbolId> {
        let mut skip = steps.unsigned_abs() as usize - 1;
        for scope in symbols.outwards(scope) {
            let Some(labels) = self.repeated.get(&(scope, name)) else { continue };
            let (before, after) = labels.split_at(labels.partition_point(is_before));
            let (found, count) = match steps < 0 {
                true => (before.iter().nth_back(skip), before.len()),
                false => (after.get(skip), after.len()),
            };
            if let Some(&(label, _)) = found {
                return Some(label);
            }
            skip -= count;
        }
        None
    }
}

/// The members of a symbol, or of the one that it is another name for.
pub(super) fn members_of(mut owner: SymbolId, unit: &Unit) -> Option<ScopeId> {
    // Names may go round in a circle, which a later pass reports.
    for _ in 0..sweet16_base::limits::NESTING {
        let entry = &unit.symbols[owner];
        if entry.members.is_some() {
            return entry.members;
        }
        let Definition::Equate(expr) = entry.definition else { break };
        let Node::Symbol(other) = unit.exprs.node(expr) else { break };
        owner = other;
    }
    None
}
