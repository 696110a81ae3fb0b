//! Defining labels, constants and variables.

use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::expr::{Expr, Node};
use sweet16_base::ir::item::Kind;
use sweet16_base::ir::symbol::{Definition, ScopeId, SymbolId};
use sweet16_base::language::operator::BinaryOp;
use sweet16_base::language::{Dialect, Name};
use sweet16_base::settings::Define;
use sweet16_base::source::Span;

use super::Evaluator;
use super::heap::Object;
use super::library::fail;
use super::scopes::find_parameter;
use super::table::Table;
use super::value::{Argument, Value};
use crate::syntax::tree::{TermId, TermKind};

impl Evaluator<'_> {
    /// Gives a parameter or a counter its value.
    pub fn bind(&mut self, scope: ScopeId, name: Name, value: Value, span: Span) {
        self.budget.spend(1);
        let (symbol, place) = (self.unit.symbols.declare(scope, name), self.place(span));
        let value = self.shallow_value(value, span);
        self.memory.bind(symbol, value);
        self.unit.symbols[symbol].definition = Definition::Variable;
        self.unit.symbols[symbol].place = Some(place);
    }

    /// Defines `!name:`, or ca65's `:`.
    pub fn repeated_label(&mut self, name: Name, next_term: TermId, span: Span) -> SymbolId {
        let symbol = self.unit.symbols.anonymous(Definition::Awaited);
        self.label(symbol, span);
        // In ca65, no scope hides a `:`.
        let is_classic = self.dialect(span) == Dialect::Classic;
        let scope =
            if is_classic { self.scopes.root() } else { self.scopes.defining(&self.unit.symbols) };
        self.references.add_repeated_label(scope, name, symbol, next_term);
        symbol
    }

    /// The symbol that a definition of `@name` here defines.
    pub fn declare_cheap_local(&mut self, name: Name) -> SymbolId {
        self.scopes.declare_cheap_local(name, &mut self.unit.symbols)
    }

    /// The symbol that a definition of `name` here defines.
    pub fn declare(&mut self, name: Name) -> SymbolId {
        let (scope, home) = (self.scopes.current(), self.scopes.defining(&self.unit.symbols));
        find_parameter(&self.unit.symbols, scope, name)
            .unwrap_or_else(|| self.unit.symbols.declare(home, name))
    }

    /// Marks a symbol as defined here, unless it has been defined before.
    pub fn claim(&mut self, symbol: SymbolId, span: Span) -> bool {
        let place = self.place(span);
        if self.outer.has_namesake_of(symbol, self.unit) {
            let cause = "this scope has used an outer constant of the same name";
            self.error(span, cause, "define this before that use, or write the use with `::`");
        }
        let entry = &mut self.unit.symbols[symbol];
        if entry.definition == Definition::Awaited {
            entry.place = Some(place);
            return true;
        }
        let (first, name) = (entry.place, entry.name);
        let name = name.map_or("", |(name, _)| self.name(name));
        let error = Diagnostic::error(span, format!("`{name}` is defined twice"));
        let error = match (first, self.dialect(span)) {
            (None, _) => error.help("it is also given with `-D` or `define`: remove one"),
            (Some(first), Dialect::Classic) if first.span == span => {
                error.help(format!("write `.local {name}` at the start of the macro or loop"))
            }
            (Some(first), dialect) => {
                let repeatable = if dialect == Dialect::Classic { "`:`" } else { "`!name:`" };
                let fix = format!("rename one; a label that repeats is written {repeatable}");
                error.help(fix).note(first.span, "first defined here")
            }
        };
        self.context.report(self.call, error);
        false
    }

    pub fn label(&mut self, symbol: SymbolId, span: Span) {
        if self.claim(symbol, span) {
            self.unit.symbols[symbol].definition = Definition::Label;
            self.push(Kind::Label(symbol), span);
        }
    }

    /// Defines a constant. If it `may_alias` and its value is a label, it is that label from now on.
    pub fn constant(&mut self, symbol: SymbolId, term: TermId, may_alias: bool, span: Span) {
        self.outer.start_expression();
        let value = self.value(term);
        if self.claim(symbol, span) {
            self.outer.pass_on_to(symbol);
            self.give_value(symbol, value, span);
            if let (Value::Deferred(expr), true) = (value, may_alias) {
                let is_label =
                    matches!(self.unit.exprs.node(expr), Node::Symbol(_) | Node::Register(_));
                let meant = if is_label { expr } else { self.unit.symbol_expr(symbol) };
                self.memory.bind(symbol, Value::Deferred(meant));
            }
        }
    }

    /// Whether a symbol is defined by `.label`, rather than by `.const` or for a script's own use.
    pub fn is_plain_label(&self, symbol: SymbolId) -> bool {
        self.unit.symbols[symbol].name.is_some() && self.memory.bound(symbol).is_none()
    }

    /// Makes a symbol a constant of any kind.
    pub fn give_value(&mut self, symbol: SymbolId, value: Value, span: Span) {
        let number = match value {
            Value::Number(number) if number.is_finite() => Some(self.unit.exprs.number(number)),
            Value::Deferred(_) | Value::Invalid | Value::Bool(_) => Some(self.expr_of(value, span)),
            Value::Character(character, encoding) => {
                encoding.encode(character).map(|code| Expr::small(code.into()))
            }
            Value::Argument(argument) if super::is_value(argument.shape) => Some(argument.expr),
            _ => None,
        };
        match number {
            Some(expr) => self.equate(symbol, expr, span),
            None => self.unit.symbols[symbol].definition = Definition::Object,
        }
        let is_plain = number.is_some()
            && matches!(value, Value::Number(_) | Value::Deferred(_) | Value::Invalid);
        if is_plain {
            self.memory.unbind(symbol);
        } else {
            let value = self.shallow_value(value, span);
            self.memory.bind(symbol, value);
        }
    }

    /// A hashtable of the texts that are defined from outside.
    pub fn table_of_defines(&mut self, defines: &[Define]) -> Value {
        let mut table = Table::default();
        for define in defines {
            table.put(&define.name, self.memory.heap.new_text(&define.text));
        }
        self.memory.heap.new_object(Object::Table(Box::new(table)))
    }

    pub fn equate(&mut self, symbol: SymbolId, expr: Expr, span: Span) {
        self.unit.equate(symbol, expr);
        if self.unit.exprs.as_number(expr).is_none() {
            self.push(Kind::Equate(symbol), span);
        }
    }

    /// A value that can be copied into other expressions without making them any deeper.
    pub fn shallow(&mut self, expr: Expr, span: Span) -> Expr {
        if !matches!(
            self.unit.exprs.node(expr),
            Node::Unary(..) | Node::Binary(..) | Node::Choice(..) | Node::Element(..)
        ) {
            return expr;
        }
        self.budget.spend(1);
        let symbol = self.unit.symbols.anonymous(Definition::Awaited);
        self.unit.symbols[symbol].place = Some(self.place(span));
        self.equate(symbol, expr, span);
        self.unit.symbol_expr(symbol)
    }

    /// A value that can be kept, and used again and again, without an expression growing with it.
    pub(super) fn shallow_value(&mut self, value: Value, span: Span) -> Value {
        match value {
            Value::Deferred(expr) => Value::Deferred(self.shallow(expr, span)),
            Value::Argument(argument) => {
                Value::Argument(Argument { expr: self.shallow(argument.expr, span), ..argument })
            }
            _ => value,
        }
    }

    /// The value that a variable starts with.
    pub fn initial_value(&mut self, term: Option<TermId>, span: Span) -> Value {
        let Some(term) = term else { return Value::Unset };
        let value = self.value(term);
        self.shallow_value(value, span)
    }

    pub fn variable(&mut self, symbol: SymbolId, value: Value, span: Span) {
        if self.claim(symbol, span) {
            self.unit.symbols[symbol].definition = Definition::Variable;
            self.memory.bind(symbol, value);
        }
    }

    /// ca65's `.set`, which never reaches out of a `.proc` or a `.scope`.
    pub fn set(&mut self, name: Name, term: TermId, span: Span) {
        let value = self.initial_value(Some(term), span);
        let value = self.numeric(value, span);
        let symbol = self.declare(name);
        self.scopes.end_cheap_locals_at_set();
        match self.unit.symbols[symbol].definition {
            Definition::Awaited => self.variable(symbol, value, span),
            _ => self.store(symbol, value, span),
        }
    }

    /// `place = term` or `place += term`, which give the new value; or, without a term, `place++`,
    /// which gives the old one.
    pub(super) fn assign(
        &mut self,
        place: TermId,
        op: Option<BinaryOp>,
        term: Option<TermId>,
        span: Span,
    ) -> Value {
        let at = self.span_of(place);
        let Some(target) = self.target(place) else { return Value::Invalid };
        let old = match (op, target) {
            (None, _) => Value::Null,
            (_, Target::Local(name)) => self.named_value(name, at),
            (_, Target::Symbol(symbol)) => self.use_symbol(symbol),
            (_, Target::Field(owner, name)) => self.field(owner, name, at),
        };
        let mut new = match term {
            Some(term) => self.value(term),
            None => Value::Number(1.0),
        };
        if let Some(op) = op {
            new = self.apply_binary(op, old, new, span);
        }
        let new = self.shallow_value(new, span);
        match target {
            Target::Local(name) => match self.memory.locals.find(name) {
                Some(local) if !local.is_constant => local.value = new,
                _ => self.report_constant(at),
            },
            Target::Symbol(symbol) => self.store(symbol, new, at),
            Target::Field(owner, name) => self.set_field(owner, name, new, at),
        }
        if term.is_some() { new } else { old }
    }

    fn target(&mut self, place: TermId) -> Option<Target> {
        let term = self.tree.term(place);
        let symbols = &self.unit.symbols;
        let (symbol, name) = match term.kind {
            TermKind::Name(name) if self.memory.locals.has(name) => {
                return Some(Target::Local(name));
            }
            TermKind::Name(name) => (symbols.find(self.scopes.current(), name), name),
            TermKind::Global(name) => (symbols.find(self.scopes.root(), name), name),
            TermKind::Member(owner, name) => match self.owner(owner) {
                Ok(owner) => {
                    let symbols = &self.unit.symbols;
                    (symbols[owner].members.and_then(|scope| symbols.get(scope, name)), name)
                }
                Err(value) => {
                    return (value != Value::Invalid).then_some(Target::Field(value, name));
                }
            },
            _ => unreachable!("the parser lets nothing else be assigned to"),
        };
        if symbol.is_none() {
            let name = self.name(name).to_owned();
            let fix = format!("declare it first: `.var {name} = 0`");
            self.error(term.span, format!("unknown variable `{name}`"), fix);
        }
        symbol.map(Target::Symbol)
    }

    fn store(&mut self, symbol: SymbolId, value: Value, span: Span) {
        if self.undecided_from.is_some_and(|first| symbol < first) {
            let cause = "a condition on addresses cannot change a variable outside it";
            self.error(span, cause, "choose the value with `condition ? a : b`");
        } else if self.unit.symbols[symbol].definition == Definition::Variable {
            self.memory.bind(symbol, value);
        } else {
            self.report_constant(span);
        }
    }

    fn report_constant(&mut self, span: Span) {
        let cause = format!("`{}` is not a variable", self.context.text(span));
        self.error(span, cause, "declare it with `.var` (in classic syntax, `.set`)");
    }

    fn set_field(&mut self, owner: Value, name: Name, value: Value, span: Span) {
        let field = self.name(name).to_owned();
        self.call_library("=", &[], span, &mut |call, _| {
            let Some(Object::Struct(kind, _)) = call.host.heap().object(owner) else {
                return Some(fail(
                    "only the fields of a struct can be assigned to".into(),
                    "use a variable",
                ));
            };
            Some(kind.position(&field).and_then(|position| {
                if let Object::Struct(_, values) = call.changed(owner)? {
                    values[position] = value;
                }
                Ok(value)
            }))
        });
    }
}

/// What an assignment changes.
#[derive(Clone, Copy)]
enum Target {
    Local(Name),
    Symbol(SymbolId),
    Field(Value, Name),
}
