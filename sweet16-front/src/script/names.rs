//! From a name, a member or an index to its symbol and its value.

use sweet16_base::ir::expr::Node;
use sweet16_base::ir::symbol::{Definition, ScopeKind, SymbolId};
use sweet16_base::language::vocabulary::Word;
use sweet16_base::language::{Dialect, Name};
use sweet16_base::source::Span;

use super::Evaluator;
use super::heap::Object;
use super::library::{self, fail};
use super::lookup::is_rust_constant;
use super::references::Reference;
use super::value::{Argument, Value};
use crate::syntax::tree::{TermId, TermKind};

impl Evaluator<'_> {
    pub(super) fn local(&mut self, name: Name) -> Option<Value> {
        self.budget.spend_on_script(self.memory.locals.visible() / 32);
        Some(self.memory.locals.find(name)?.value)
    }

    pub(super) fn named_value(&mut self, name: Name, span: Span) -> Value {
        if let Some(value) = self.local(name) {
            return value;
        }
        let scope = self.scopes.current();
        match self.unit.symbols.find(scope, name) {
            Some(symbol) if self.may_be_hidden(symbol, span) => {
                let nearest = self.postpone(Reference::Name(scope, name), span);
                Value::Deferred(self.unit.symbol_expr(nearest))
            }
            Some(symbol) => {
                if scope != self.scopes.root() && self.dialect(span) == Dialect::Classic {
                    self.outer.note(symbol, self.scopes.defining(&self.unit.symbols), self.unit);
                }
                self.use_symbol(symbol)
            }
            None => self.unfound_name(name, span),
        }
    }

    /// Whether a label lies outside the `.proc` or `.scope`, in which a macro or an `.if` may yet
    /// define a nearer one.
    fn may_be_hidden(&self, symbol: SymbolId, span: Span) -> bool {
        let entry = &self.unit.symbols[symbol];
        self.scopes.current() != self.scopes.root()
            && matches!(entry.definition, Definition::Label | Definition::Awaited)
            && self.dialect(span) == Dialect::Classic
            && entry.name.is_some_and(|(_, home)| home != self.scopes.defining(&self.unit.symbols))
    }

    pub(super) fn use_symbol(&mut self, symbol: SymbolId) -> Value {
        self.outer.note_if_derived(symbol);
        let entry = &self.unit.symbols[symbol];
        match (entry.definition, self.memory.bound(symbol)) {
            (_, Some(value)) => return value,
            (Definition::Equate(expr), _) => match self.unit.exprs.node(expr) {
                // Its symbol is kept, so that its members can still be reached.
                _ if entry.members.is_some() => {}
                Node::Number(_) | Node::Register(_) | Node::Invalid => return self.value_of(expr),
                _ => {}
            },
            _ => {}
        }
        self.budget.spend(1);
        Value::Deferred(self.unit.symbol_expr(symbol))
    }

    /// Notes a variable that is still to be declared. In Kick, a macro that is called before then
    /// finds it to be null.
    pub fn expect_variable(&mut self, name: Name, span: Span) {
        let scope = self.scopes.current();
        let has_macros = matches!(
            self.unit.symbols.scope(scope).kind,
            ScopeKind::Program | ScopeKind::Namespace(_)
        );
        if has_macros && self.context.is_kick_file(span) {
            self.memory.expected.insert((scope, name));
        }
    }

    fn unfound_name(&mut self, name: Name, span: Span) -> Value {
        if let Word::Register(number) = self.context.names.word(name) {
            return Value::Deferred(self.unit.exprs.add(Node::Register(number)));
        }
        if let Some(expr) = self.engine_name(name, span) {
            return self.value_of(expr);
        }
        let is_expected = |scope| self.memory.expected.contains(&(scope, name));
        if self.call != Default::default()
            && self.unit.symbols.outwards(self.scopes.current()).any(is_expected)
        {
            return Value::Null;
        }
        let dialect = self.dialect(span);
        let is_rusts = dialect == Dialect::Rust && is_rust_constant(self.name(name));
        if dialect != Dialect::Classic
            && (!is_rusts || self.is_script_constant_in_macro(name))
            && let Some(value) = self.script_constant(name)
        {
            return value;
        }
        if is_rusts {
            self.budget.spend(1);
            return Value::Deferred(self.unit.exprs.add(Node::Rust(span)));
        }
        let symbol = self.postpone(Reference::Name(self.scopes.current(), name), span);
        self.use_symbol(symbol)
    }

    fn script_constant(&mut self, name: Name) -> Option<Value> {
        library::constant(self.context.names.text(name), &mut self.memory.heap)
    }

    /// The symbol that a term names, or one that will stand for it once all names are known. A term
    /// that names no symbol gives its value instead.
    pub(super) fn symbol(&mut self, id: TermId) -> Result<SymbolId, Value> {
        let term = self.tree.term(id);
        let reference = match term.kind {
            TermKind::Name(name) => {
                if let Some(value) = self.local(name) {
                    return Err(value);
                }
                Reference::Name(self.scopes.current(), name)
            }
            TermKind::Global(name) => {
                let is_defined = self.unit.symbols.find(self.scopes.root(), name).is_some();
                if !is_defined
                    && self.dialect(term.span) != Dialect::Classic
                    && let Some(value) = self.script_constant(name)
                {
                    return Err(value);
                }
                Reference::Name(self.scopes.root(), name)
            }
            TermKind::Local(name) => {
                Reference::Name(self.scopes.cheap_locals(&mut self.unit.symbols), name)
            }
            TermKind::Member(owner, name) => match self.owner(owner) {
                Ok(owner) => Reference::Member(owner, name),
                Err(value) => return Err(self.field(value, name, term.span)),
            },
            TermKind::Index(owner, index) => {
                self.round_of_loop(owner, index, term.span).ok_or(Value::Invalid)?
            }
            TermKind::Repeated(name, steps) => {
                let (scope, from) = (self.scopes.current(), self.unit.symbols.next_id());
                let written_at = self.context.is_kick_file(term.span).then_some(id);
                let reference = Reference::Repeated { scope, name, steps, from, written_at };
                // From a macro, even the label before may be one that has not been reached yet.
                if steps > 0 || written_at.is_some() && self.call != Default::default() {
                    return Ok(self.postpone(reference, term.span));
                }
                reference
            }
            _ => return Err(self.value(id)),
        };
        let found = self.references.look_up(reference, self.unit);
        Ok(found.unwrap_or_else(|| self.postpone(reference, term.span)))
    }

    /// The label or namespace whose members come after a term, or else the term's value.
    pub(super) fn owner(&mut self, term: TermId) -> Result<SymbolId, Value> {
        let value = match self.symbol(term) {
            Ok(symbol) => match self.memory.bound(symbol) {
                Some(value) => value,
                None => return Ok(symbol),
            },
            Err(value) => value,
        };
        match value {
            Value::Deferred(expr) | Value::Argument(Argument { expr, .. }) => {
                match self.unit.exprs.node(expr) {
                    Node::Symbol(symbol) => Ok(symbol),
                    _ => Err(value),
                }
            }
            _ => Err(value),
        }
    }

    /// `label[n]`: the scope of a round of the loop after the label, which has its number as its name.
    fn round_of_loop(&mut self, owner: TermId, index: TermId, span: Span) -> Option<Reference> {
        match self.owner(owner) {
            Ok(owner) => {
                let round = self.number(index, "choose a round of a loop")? as i64;
                return Some(Reference::Member(
                    owner,
                    self.context.names.intern(&round.to_string()),
                ));
            }
            Err(Value::Invalid) => {}
            Err(_) => {
                let cause = "only a Rust array, or the label of a loop, can be indexed";
                self.error(
                    span,
                    cause,
                    "for a list, write `.get(n)`; for a table in memory, add to its label",
                );
            }
        }
        None
    }

    /// A field of a struct, a SID file or a picture.
    pub(super) fn field(&mut self, owner: Value, name: Name, span: Span) -> Value {
        let (name, heap) = (self.context.names.text(name), &mut self.memory.heap);
        let found = match (heap.object(owner), name) {
            _ if owner == Value::Invalid => Ok(owner),
            (Some(Object::Struct(kind, values)), _) => kind.position(name).map(|at| values[at]),
            (Some(Object::Sid(sid)), _) => library::sid_field(&sid.clone(), name, heap),
            (Some(Object::Picture(picture)), "width") => Ok(Value::count(picture.width)),
            (Some(Object::Picture(picture)), "height") => Ok(Value::count(picture.height)),
            _ => fail(
                format!("{} has no field `{name}`", heap.describe(owner)),
                &format!("if it is a method, write `{name}()`"),
            ),
        };
        self.reported(found, span).unwrap_or(Value::Invalid)
    }
}
