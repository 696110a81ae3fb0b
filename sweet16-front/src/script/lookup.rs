//! Resolves the references that waited for the end of the source, or says why a name is unknown.

use sweet16_base::context::Place;
use sweet16_base::diagnostic::suggest;
use sweet16_base::ir::expr::{Expr, Node};
use sweet16_base::ir::symbol::{Definition, ScopeId, SymbolId};
use sweet16_base::language::{Dialect, Name};
use sweet16_base::source::Span;

use super::Evaluator;
use super::references::{Pending, Reference};
use crate::routines;

/// How many of a scope's names an error lists.
const LISTED_MEMBERS: usize = 16;

/// Where an unknown name stands.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Alone,
    BeforeDot,
    AfterDot,
}

/// Whether a name is spelt as Rust spells constants.
pub(super) fn is_rust_constant(name: &str) -> bool {
    name.contains(char::is_uppercase) && !name.contains(char::is_lowercase)
}

impl Evaluator<'_> {
    pub(super) fn postpone(&mut self, reference: Reference, span: Span) -> SymbolId {
        self.budget.spend(1);
        self.references.postpone(reference, self.place(span), &mut self.unit.symbols)
    }

    /// How many references wait so far.
    pub fn pending(&self) -> usize {
        self.references.pending_len()
    }

    /// Drops the references that wait, but for the first `older`.
    pub fn forget_pending(&mut self, older: usize) {
        self.references.take_pending(older);
    }

    /// The name that a symbol stands in for, and the scope that it is looked up from.
    pub fn awaited_name(&self, stand_in: SymbolId) -> Option<(Name, ScopeId)> {
        match self.references.waiting_for(stand_in)? {
            Reference::Name(scope, name) => Some((name, scope)),
            _ => None,
        }
    }

    /// Resolves the references that wait, but for the first `older`.
    pub fn resolve_pending(&mut self, older: usize) {
        let pending = self.references.take_pending(older);
        for (index, &Pending { reference, stand_in, place }) in pending.iter().enumerate() {
            let found = match (self.references.look_up(reference, self.unit), reference) {
                (None, Reference::Name(scope, name)) => self.scopes.cheap_local_beside(scope, name),
                (found, _) => found,
            };
            let node = match found {
                Some(symbol) => {
                    self.unit.symbols[stand_in].members = self.unit.symbols[symbol].members;
                    if let Definition::Variable | Definition::Object =
                        self.unit.symbols[symbol].definition
                    {
                        let cause = "this variable is used before it is declared";
                        self.context.error(place, cause, "declare it above this line");
                        Node::Invalid
                    } else {
                        Node::Symbol(symbol)
                    }
                }
                None => {
                    // A member is put off right after its owner.
                    let position = match pending.get(index + 1) {
                        Some(&Pending { reference: Reference::Member(owner, _), .. })
                            if owner == stand_in =>
                        {
                            Position::BeforeDot
                        }
                        _ => Position::Alone,
                    };
                    self.unresolved(reference, position, place)
                }
            };
            let expr = self.unit.exprs.add(node);
            self.unit.equate(stand_in, expr);
        }
    }

    fn unresolved(&mut self, reference: Reference, position: Position, place: Place) -> Node {
        let dialect = self.dialect(place.span);
        match reference {
            // The first part of `CONFIG.field`.
            Reference::Name(_, name)
                if dialect == Dialect::Rust && is_rust_constant(self.name(name)) =>
            {
                return Node::Rust(place.span);
            }
            Reference::Name(scope, name) => {
                let mut scopes = Vec::new();
                for scope in self.unit.symbols.outwards(scope) {
                    scopes.push(scope);
                }
                self.unknown_label(name, &scopes, position, place);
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
                    (_, Some(scope)) => {
                        self.unknown_label(name, &[scope], Position::AfterDot, place)
                    }
                    (_, None) => self.context.error(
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
                self.context.error(place, cause, "add the label; `+` looks forward and `-` back");
            }
        }
        Node::Invalid
    }

    fn unknown_label(&mut self, name: Name, scopes: &[ScopeId], position: Position, place: Place) {
        if self.context.would_drop_error(place) {
            return;
        }
        let (symbols, context) = (&self.unit.symbols, &*self.context);
        let text = self.name(name);
        let mut elsewhere = None;
        let mut visible = match position {
            Position::AfterDot => Vec::new(),
            _ => vec!["Sweet16_Main", "Sweet16_Execute"],
        };
        for id in symbols.ids().take(200_000) {
            match symbols[id].name {
                Some((other, scope)) if scopes.contains(&scope) => visible.push(self.name(other)),
                Some((other, _)) if other == name => elsewhere = Some(id),
                _ => {}
            }
        }
        let mut qualified = String::new();
        let has_path = elsewhere
            .and_then(|id| symbols.qualified_name(id, &context.names, &mut qualified))
            .is_some();
        let dialect = self.dialect(place.span);
        let may_be_module = position == Position::BeforeDot && dialect != Dialect::Classic;
        let nearest = match suggest(text, visible.clone()) {
            None if position == Position::AfterDot => shortest_completion(text, &visible),
            nearest => nearest,
        };
        let fix = if may_be_module && routines::is_public(text) {
            format!("to link our module of that name, write `.use {}{text}`", routines::PATH)
        } else if has_path {
            format!("it is in another scope: write `{qualified}`")
        } else if elsewhere.is_some() && (position != Position::AfterDot || nearest.is_none()) {
            "it is defined in a scope that cannot be seen from here: move it out".into()
        } else if let Some(nearest) = nearest {
            format!("did you mean `{nearest}`?")
        } else if position == Position::AfterDot {
            list_members(&visible)
        } else if may_be_module && dialect == Dialect::Rust {
            format!(
                "if it is a `module!`, link it with `.use {text}`; for a field of a Rust `const`, put the whole in braces"
            )
        } else if ["sweet16", "sw16"].contains(&&*text.to_lowercase()) {
            "write `SWEET16` alone to enter our engine, or define this as your interpreter's address".into()
        } else if dialect == Dialect::Rust {
            format!(
                "define it with `{text}:` or `.const`; for a Rust `const`, but not a `let`, write `{{ {text} }}`"
            )
        } else {
            "define it as a label or a constant".into()
        };
        let cause = format!("unknown label `{text}`");
        self.context.error(place, cause, fix);
    }
}

/// The shortest of the names that start with `text`.
fn shortest_completion<'n>(text: &str, names: &[&'n str]) -> Option<&'n str> {
    let mut shortest: Option<&str> = None;
    for &name in names {
        if name.starts_with(text) && shortest.is_none_or(|other| name.len() < other.len()) {
            shortest = Some(name);
        }
    }
    shortest
}

/// The fix for a member that is like none of those that its scope has.
fn list_members(names: &[&str]) -> String {
    if names.is_empty() {
        return "that scope has no names: define this one inside it".into();
    }
    let more = if names.len() > LISTED_MEMBERS { ", …" } else { "" };
    let listed = names[..names.len().min(LISTED_MEMBERS)].join("`, `");
    format!("write one of the names in that scope: `{listed}`{more}")
}
