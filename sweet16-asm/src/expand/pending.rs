//! Names that could not be looked up where they were used, and the order in which symbols that
//! depend on each other can be computed.

use super::Expander;
use crate::context::Place;
use crate::diagnostic::suggest;
use crate::expr::{Expr, Node};
use crate::source::Span;
use crate::symbol::{Definition, ScopeId, SymbolId};
use crate::syntax::{Dialect, Name};
use crate::unit::Unit;

#[derive(Clone, Copy)]
pub(super) enum Reference {
    Name(ScopeId, Name),
    Member(SymbolId, Name),
    /// So many definitions on or back, from the time at which the symbol `from` was to be made.
    Repeated {
        scope: ScopeId,
        name: Name,
        steps: i32,
        from: SymbolId,
    },
}

/// A reference, and the symbol that stands for it meanwhile.
pub(super) struct Pending {
    reference: Reference,
    stand_in: SymbolId,
    place: Place,
}

/// Whether a name is spelt as Rust spells constants.
pub(super) fn is_rust_constant(name: &str) -> bool {
    name.contains(char::is_uppercase) && !name.contains(char::is_lowercase)
}

impl Expander<'_> {
    pub(super) fn later(&mut self, reference: Reference, span: Span) -> SymbolId {
        let stand_in = self.unit.symbols.anonymous(Definition::Awaited);
        let place = self.place(span);
        self.unit.symbols[stand_in].place = Some(place);
        self.pending.push(Pending { reference, stand_in, place });
        stand_in
    }

    pub(super) fn look_up(&self, reference: Reference) -> Option<SymbolId> {
        let symbols = &self.unit.symbols;
        match reference {
            Reference::Name(scope, name) => symbols.find(scope, name),
            Reference::Member(owner, name) => symbols.get(symbols[owner].members?, name),
            Reference::Repeated { scope, name, steps, from } => {
                let mut skip = steps.unsigned_abs() as usize - 1;
                for scope in symbols.outwards(scope) {
                    let Some(labels) = self.repeated.get(&(scope, name)) else { continue };
                    let (before, after) =
                        labels.split_at(labels.partition_point(|&label| label < from));
                    let (found, count) = match steps < 0 {
                        true => (before.iter().nth_back(skip), before.len()),
                        false => (after.get(skip), after.len()),
                    };
                    if found.is_some() {
                        return found.copied();
                    }
                    skip -= count;
                }
                None
            }
        }
    }

    pub(super) fn resolve_pending(&mut self) {
        for Pending { reference, stand_in, place } in std::mem::take(&mut self.pending) {
            let node = match self.look_up(reference) {
                Some(symbol) => {
                    self.unit.symbols[stand_in].members = self.unit.symbols[symbol].members;
                    if let Definition::Variable(_) = self.unit.symbols[symbol].definition {
                        let cause = "this variable is used before it is declared";
                        self.unit.context.error(place, cause, "declare it above this line");
                        Node::Invalid
                    } else {
                        Node::Symbol(symbol)
                    }
                }
                None => self.unresolved(reference, place),
            };
            let expr = self.unit.exprs.add(node);
            self.unit.equate(stand_in, expr);
        }
    }

    fn unresolved(&mut self, reference: Reference, place: Place) -> Node {
        let dialect = self.dialect(place.span);
        match reference {
            // The first part of `CONFIG.field`.
            Reference::Name(_, name)
                if dialect == Dialect::Rust && is_rust_constant(self.name(name)) =>
            {
                return Node::Rust(place.span);
            }
            _ if self.unit.context.is_full() => {}
            Reference::Name(scope, name) => {
                let scopes: Vec<_> = self.unit.symbols.outwards(scope).collect();
                self.unknown_label(name, &scopes, place);
            }
            Reference::Member(id, name) => {
                let owner = &self.unit.symbols[id];
                let stands_for = match owner.definition {
                    Definition::Equate(expr) => Some(self.unit.exprs.node(expr)),
                    _ => None,
                };
                match (stands_for, owner.members) {
                    (Some(Node::Rust(_)), _) if owner.name.is_none() => {
                        // The part before the dot is no number, and nothing else refers to it.
                        self.unit.equate(id, Expr::ZERO);
                        return Node::Rust(place.span);
                    }
                    (Some(Node::Invalid), _) => {}
                    (_, Some(scope)) => self.unknown_label(name, &[scope], place),
                    (_, None) => self.unit.context.error(
                        place,
                        format!("there is no scope here to find `{}` in", self.name(name)),
                        "a label has members only if a `{ }` block or a macro call follows it",
                    ),
                }
            }
            Reference::Repeated { name, steps, .. } => {
                let label = if dialect == Dialect::Classic {
                    ":".into()
                } else {
                    format!("!{}:", self.name(name))
                };
                let side = if steps < 0 { "before" } else { "after" };
                let cause = match steps.abs() {
                    1 => format!("there is no `{label}` label {side} this"),
                    count => format!("there are not {count} `{label}` labels {side} this"),
                };
                self.unit.context.error(
                    place,
                    cause,
                    "add the label; `+` looks forward and `-` back",
                );
            }
        }
        Node::Invalid
    }

    fn unknown_label(&mut self, name: Name, scopes: &[ScopeId], place: Place) {
        let Unit { symbols, context, .. } = &*self.unit;
        let text = self.name(name);
        let mut elsewhere = None;
        let mut visible = vec!["Sweet16_Main", "Sweet16_Execute"];
        for id in symbols.ids().take(200_000) {
            match symbols[id].name {
                Some((other, scope)) if scopes.contains(&scope) => visible.push(self.name(other)),
                Some((other, _)) if other == name => elsewhere = Some(id),
                _ => {}
            }
        }
        let mut qualified = String::new();
        let fix = if let Some(id) = elsewhere {
            match symbols.qualified_name(id, &context.names, &mut qualified) {
                Some(()) => format!("it is in another scope: write `{qualified}`"),
                None => {
                    "it is defined in a scope that cannot be seen from here: move it out".into()
                }
            }
        } else if let Some(nearest) = suggest(text, visible) {
            format!("did you mean `{nearest}`?")
        } else if ["sweet16", "sw16"].contains(&&*text.to_lowercase()) {
            "write `SWEET16` alone to enter our engine, or define this as your interpreter's address".into()
        } else if self.dialect(place.span) == Dialect::Rust {
            format!(
                "define it with `{text}:` or `.const`; for a Rust constant, write `{{ {text} }}`"
            )
        } else {
            "define it as a label or a constant".into()
        };
        let cause = format!("unknown label `{text}`");
        self.unit.context.error(place, cause, fix);
    }
}

/// Lists the symbols that depend on others, each after those that it depends on, and computes
/// those that need no address. One that depends on itself is an error.
pub(crate) fn order_equates(unit: &mut Unit) {
    #[derive(Clone, Copy, PartialEq)]
    enum Mark {
        New,
        Open,
        Done,
    }
    let mut marks = vec![Mark::New; unit.symbols.values.len()];
    let mut stack = Vec::new();
    unit.equates.clear();
    for root in unit.symbols.ids() {
        stack.push(root);
        while let Some(&symbol) = stack.last() {
            let (mark, definition) = (marks[symbol.index()], unit.symbols[symbol].definition);
            match (mark, definition) {
                (Mark::New, Definition::Equate(expr)) if unit.exprs.as_number(expr).is_none() => {
                    marks[symbol.index()] = Mark::Open;
                    let mut circular = false;
                    unit.exprs.walk(expr, &mut |node| match node {
                        Node::Symbol(other) if marks[other.index()] == Mark::Open => {
                            circular = true
                        }
                        Node::Symbol(other) => stack.push(other),
                        _ => {}
                    });
                    if circular {
                        break_circle(unit, symbol);
                    }
                    continue;
                }
                (Mark::Open, Definition::Equate(expr)) => {
                    unit.equate(symbol, expr);
                    unit.equates.push((symbol, expr));
                }
                _ => {}
            }
            marks[symbol.index()] = Mark::Done;
            stack.pop();
        }
    }
}

fn break_circle(unit: &mut Unit, symbol: SymbolId) {
    let invalid = unit.exprs.add(Node::Invalid);
    unit.equate(symbol, invalid);
    let place = unit.symbols[symbol].place.unwrap_or_default();
    let cause = format!("`{}` is defined in terms of itself", unit.context.text(place.span));
    unit.context.error(place, cause, "give one of the names in the circle a value of its own");
}
