//! Terms to values.

use sweet16_base::ir::expr::{self, Expr, Node};
use sweet16_base::ir::item::{Arg, Kind};
use sweet16_base::ir::symbol::{Definition, SymbolId};
use sweet16_base::language::Dialect;
use sweet16_base::language::operator::{BinaryOp, UnaryOp};
use sweet16_base::language::vocabulary::Word;
use sweet16_base::limits;
use sweet16_base::source::Span;

use super::Evaluator;
use super::convert::is_value;
use super::operators::gives_a_byte;
use super::value::{Argument, TextId, Value};
use crate::syntax::tree::{Operand, Shape, TermId, TermKind};

impl Evaluator<'_> {
    pub fn span_of(&self, term: TermId) -> Span {
        self.tree.term(term).span
    }

    /// A term as a number that may wait for layout.
    pub fn expr(&mut self, term: TermId) -> Expr {
        let value = self.value(term);
        self.expr_of(value, self.span_of(term))
    }

    pub fn arg(&mut self, term: TermId) -> Arg {
        Arg { expr: self.expr(term), span: self.span_of(term) }
    }

    /// A term as a number that is needed now. `purpose` completes "a Rust constant cannot …".
    pub fn number(&mut self, term: TermId, purpose: &'static str) -> Option<f64> {
        let value = self.value(term);
        self.number_now(value, self.span_of(term), purpose)
    }

    /// A term as Kick would print it.
    pub fn text(&mut self, term: TermId) -> Option<std::rc::Rc<str>> {
        let value = self.value(term);
        self.show(value, self.span_of(term))
    }

    /// A value that is only tested for truth.
    pub fn condition(&mut self, term: TermId) -> Value {
        let outer = std::mem::replace(&mut self.position.in_condition, true);
        let value = self.value(term);
        self.position.in_condition = outer;
        value
    }

    /// Whether a condition holds, which is needed now.
    pub fn holds(&mut self, term: TermId, purpose: &'static str) -> Option<bool> {
        let value = self.condition(term);
        Some(self.number_now(value, self.span_of(term), purpose)? != 0.0)
    }

    /// An operand with its addressing mode. A macro argument that is the whole operand brings its own.
    pub fn operand(&mut self, operand: &Operand) -> (Argument, Span) {
        let span = self.span_of(operand.term);
        match self.operand_value(operand) {
            Value::Argument(argument) => (argument, span),
            value => (
                Argument {
                    shape: Shape::Direct,
                    size: operand.size,
                    expr: self.expr_of(value, span),
                },
                span,
            ),
        }
    }

    /// An operand as a value of any kind, which is an `Argument` if it has an addressing mode.
    pub fn operand_value(&mut self, operand: &Operand) -> Value {
        let Operand { shape, size, term } = *operand;
        if shape == Shape::Omitted {
            return Value::Argument(Argument { shape, size, expr: Expr::ZERO });
        }
        let value = self.value(term);
        if let Value::Argument(argument) = value
            && let Some(shape) = inherited_shape(shape, argument.shape)
        {
            let (size, expr) = (size.or(argument.size), self.up_to_date(argument.expr));
            return Value::Argument(Argument { shape, size, expr });
        }
        match shape {
            Shape::Direct => value,
            _ => Value::Argument(Argument {
                shape,
                size,
                expr: self.expr_of(value, self.span_of(term)),
            }),
        }
    }

    /// An operand that must be a value, before which Kick sources write `#` at will.
    pub fn plain_value(&mut self, operand: &Operand) -> Value {
        match self.operand_value(operand) {
            Value::Argument(Argument { shape, expr, .. })
                if is_value(shape) || shape == Shape::Immediate =>
            {
                self.value_of(expr)
            }
            Value::Argument(_) => {
                let fix = "give one, with no `@` or index register";
                self.error(self.span_of(operand.term), "expected a plain value", fix);
                Value::Invalid
            }
            value => value,
        }
    }

    pub fn plain(&mut self, operand: &Operand) -> Arg {
        let (value, span) = (self.plain_value(operand), self.span_of(operand.term));
        Arg { expr: self.expr_of(value, span), span }
    }

    /// The keyword that a term spells, such as `x` or `R5`, and the symbol of that name if any.
    pub fn keyword(&self, term: TermId) -> Option<(Word, Option<SymbolId>)> {
        let TermKind::Name(name) = self.tree.term(term).kind else { return None };
        let word = self.context.names.word(name);
        (word != Word::Plain).then(|| (word, self.unit.symbols.find(self.scopes.current(), name)))
    }

    /// Whether a term is a variable or a parameter that holds a SWEET16 register.
    pub fn holds_register(&self, term: TermId) -> bool {
        let TermKind::Name(name) = self.tree.term(term).kind else { return false };
        let symbol = self.unit.symbols.find(self.scopes.current(), name);
        match symbol.and_then(|symbol| self.memory.bound(symbol)) {
            Some(Value::Deferred(expr) | Value::Argument(Argument { expr, .. })) => {
                matches!(self.unit.exprs.node(expr), Node::Register(_))
            }
            _ => false,
        }
    }

    /// A label for the current address.
    pub fn here(&mut self, span: Span) -> Expr {
        self.budget.spend(1);
        let symbol = self.unit.symbols.anonymous(Definition::Label);
        self.push(Kind::Label(symbol), span);
        self.unit.symbol_expr(symbol)
    }

    pub fn value(&mut self, id: TermId) -> Value {
        self.budget.spend_on_script(1);
        let term = self.tree.term(id);
        match term.kind {
            TermKind::Number(number) => Value::Number(number),
            TermKind::Name(name) => self.named_value(name, term.span),
            _ => {
                self.position.depth += 1;
                let value = self.compound_value(id);
                self.position.depth -= 1;
                value
            }
        }
    }

    fn compound_value(&mut self, id: TermId) -> Value {
        let term = self.tree.term(id);
        let span = term.span;
        let expr = match term.kind {
            TermKind::Index(array, index)
                if self.dialect(span) == Dialect::Rust && !self.names_assembly(array) =>
            {
                self.rust_element(array, index, span)
            }
            TermKind::Name(_)
            | TermKind::Local(_)
            | TermKind::Global(_)
            | TermKind::Member(..)
            | TermKind::Index(..)
            | TermKind::Repeated(..) => {
                return match self.symbol(id) {
                    Ok(symbol) => self.use_symbol(symbol),
                    Err(value) => value,
                };
            }
            TermKind::Unary(op, operand) => return self.unary(op, operand, span),
            TermKind::Binary(op, left, right) => return self.binary(op, left, right, span),
            TermKind::Choice(test, yes, no) => return self.choice(test, [yes, no]),
            TermKind::Call(name, list, prefix) => {
                return self.call(name, self.tree.list(list), prefix, span);
            }
            TermKind::Method(receiver, name, list) => {
                return self.method(receiver, name, self.tree.list(list), span);
            }
            TermKind::Assign(place, op, value) => return self.assign(place, op, Some(value), span),
            TermKind::Step(place, op) => return self.assign(place, Some(op), None, span),
            TermKind::Number(number) => return Value::Number(number),
            TermKind::Character(character) => {
                return Value::Character(character, self.modes.encoding);
            }
            TermKind::Text(index) => return self.literal_text(index, span),
            TermKind::Fragment(inner) if self.names_assembly(inner) => return self.value(inner),
            TermKind::Invalid => return Value::Invalid,
            TermKind::Here => self.here(span),
            TermKind::Rust | TermKind::Fragment(_) => self.rust_tokens(span),
            TermKind::Spread(_) => self.misplaced_spread(span),
            TermKind::RegisterByte(register, byte) => {
                let register = self.arg(register);
                self.register_byte(register, byte)
            }
        };
        self.value_of(expr)
    }

    fn literal_text(&mut self, index: u32, span: Span) -> Value {
        let text = &self.tree.texts[index as usize];
        // The heap knows only the texts that were parsed before expansion.
        if text.len() > limits::TEXT_BYTES || self.dialect(span) == Dialect::Classic {
            self.new_text(text, span)
        } else {
            Value::Text(TextId(index))
        }
    }

    /// The address of a byte of a register, whose number is checked like any other's.
    pub fn register_byte(&mut self, register: Arg, byte: u8) -> Expr {
        let number = self.unit.exprs.unary(UnaryOp::RegisterNumber, register.expr);
        let number = self.shallow(number, register.span);
        if !self.unit.exprs.as_number(number).is_some_and(|n| (0.0..16.0).contains(&n)) {
            let exprs = &mut self.unit.exprs;
            let condition =
                register.with(exprs.binary(BinaryOp::ShiftRight, number, Expr::small(4)));
            let message = exprs.text("there is no such register: SWEET16 has R0 to R15".into());
            self.push(Kind::ErrorIf { condition, message }, register.span);
        }
        self.unit.register_byte(number, byte)
    }

    fn unary(&mut self, op: UnaryOp, operand: TermId, span: Span) -> Value {
        let was_wide = self.outer.is_wide;
        let inner = self.value(operand);
        if op == UnaryOp::Not && self.means_complement(operand, inner) {
            let fix = "flip bits with `~x` or `{ !X }`, or test with `x == 0`";
            self.error(span, "`!` gives only 0 or 1 here, unlike in Rust", fix);
        }
        if gives_a_byte(op) {
            self.outer.is_wide = was_wide;
        }
        self.apply_unary(op, inner, span)
    }

    /// Whether `!` is applied in a macro to what is no truth value, where Rust would flip its bits.
    fn means_complement(&self, term: TermId, value: Value) -> bool {
        let term = self.tree.term(term);
        let is_number = match value {
            Value::Number(number) => {
                matches!(term.kind, TermKind::Number(_)) || number != 0.0 && number != 1.0
            }
            Value::Deferred(expr) | Value::Argument(Argument { expr, .. }) => {
                match (self.unit.exprs.node(expr), self.unit.value(expr)) {
                    (Node::Binary(op, ..), _) if op.gives_truth() => false,
                    (_, expr::Value::Number(number)) => number != 0.0 && number != 1.0,
                    (_, value) => value == expr::Value::Rust,
                }
            }
            _ => false,
        };
        is_number && !self.position.in_condition && self.dialect(term.span) == Dialect::Rust
    }

    fn binary(&mut self, op: BinaryOp, left: TermId, right: TermId, span: Span) -> Value {
        let was_wide = self.outer.is_wide;
        let mut first = self.value(left);
        if matches!(op, BinaryOp::And | BinaryOp::Or) {
            first = self.decided_if_needed(first, left, &[right]);
            if let Some(settled) = self.settled_by(op, first, span) {
                return settled;
            }
        }
        let second = self.value(right);
        if self.outer.any {
            let is_wide = |term| matches!(self.tree.term(term).kind, TermKind::Number(256.0..));
            let has_wide = self.outer.is_wide || is_wide(left) || is_wide(right);
            self.outer.is_wide = if op.gives_truth() { was_wide } else { has_wide };
        }
        self.apply_binary(op, first, second, span)
    }

    /// A test that waits for an address is decided now if only some of the terms after it may run.
    fn decided_if_needed(&mut self, test: Value, term: TermId, guarded: &[TermId]) -> Value {
        let span = self.span_of(term);
        match self.numeric(test, span) {
            Value::Deferred(_) if guarded.iter().any(|&term| self.runs_script(term)) => self
                .number_now(test, span, "choose what a script does")
                .map_or(Value::Invalid, Value::Number),
            other => other,
        }
    }

    fn choice(&mut self, test: TermId, arms: [TermId; 2]) -> Value {
        let (span, condition) = (self.span_of(test), self.condition(test));
        let condition = self.decided_if_needed(condition, test, &arms);
        let Value::Deferred(expr) = condition else {
            let Some(holds) = self.number_now(condition, span, "") else { return Value::Invalid };
            return self.value(arms[usize::from(holds == 0.0)]);
        };
        let (yes, no) = (self.value(arms[0]), self.value(arms[1]));
        let is_number = |value| match value {
            Value::Argument(argument) => is_value(argument.shape),
            _ => !matches!(value, Value::Text(_) | Value::Null | Value::Object(_)),
        };
        if !(is_number(yes) && is_number(no)) && self.may_guess(span) && !self.position.in_message {
            return match self.number_now(condition, span, "choose what a script does") {
                Some(0.0) => no,
                Some(_) => yes,
                None => Value::Invalid,
            };
        }
        self.budget.spend(1);
        let (yes, no) =
            (self.expr_of(yes, self.span_of(arms[0])), self.expr_of(no, self.span_of(arms[1])));
        Value::Deferred(self.unit.exprs.add(Node::Choice(expr, yes, no)))
    }
}

/// The shape of an operand that is written as `outer` round an argument of the shape `inner`, if the
/// argument has a say in it.
fn inherited_shape(outer: Shape, inner: Shape) -> Option<Shape> {
    match (outer, inner) {
        (Shape::Direct, _) | (Shape::Immediate, Shape::Immediate) => Some(inner),
        (Shape::DirectY, Shape::Indirect) => Some(Shape::IndirectY),
        _ => None,
    }
}
