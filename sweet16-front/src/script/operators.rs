//! What operators do to values of each kind.

use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::expr::Expr;
use sweet16_base::language::Dialect;
use sweet16_base::language::operator::{BinaryOp, UnaryOp};
use sweet16_base::settings::Check;
use sweet16_base::source::Span;

use super::Evaluator;
use super::heap::Object;
use super::library;
use super::value::Value;

impl Evaluator<'_> {
    pub fn apply_unary(&mut self, op: UnaryOp, value: Value, span: Span) -> Value {
        if op == UnaryOp::Identity {
            // Brackets make a plain value of a macro's argument.
            return if let Value::Argument(_) = value { self.numeric(value, span) } else { value };
        }
        match self.numeric(value, span) {
            Value::Number(number) if op == UnaryOp::Not => Value::Bool(number == 0.0),
            Value::Number(number) => Value::Number(op.apply(number)),
            other => {
                self.budget.spend(1);
                let inner = self.expr_of(other, span);
                let result = self.unit.exprs.unary(op, inner);
                self.value_of(result)
            }
        }
    }

    /// The result of `&&` or `||` if its left side decides it.
    pub(super) fn settled_by(&mut self, op: BinaryOp, left: Value, span: Span) -> Option<Value> {
        let decisive = match op {
            BinaryOp::And => false,
            BinaryOp::Or => true,
            _ => return None,
        };
        match self.numeric(left, span) {
            Value::Number(number) if (number != 0.0) == decisive => Some(Value::Bool(decisive)),
            Value::Invalid => Some(Value::Invalid),
            _ => None,
        }
    }

    pub fn apply_binary(&mut self, op: BinaryOp, left: Value, right: Value, span: Span) -> Value {
        if let (Value::Number(x), Value::Number(y)) = (left, right)
            && let Some(result) = self.arithmetic(op, x, y, span)
        {
            return result;
        }
        if left == Value::Invalid || right == Value::Invalid {
            return Value::Invalid;
        }
        let is_text = |value| matches!(value, Value::Text(_));
        let special = match op {
            BinaryOp::Equal | BinaryOp::NotEqual => match self.equals(left, right, span) {
                Some(Some(equal)) => Some(Value::Bool(equal == (op == BinaryOp::Equal))),
                Some(None) => Some(Value::Invalid),
                None => None,
            },
            BinaryOp::Add if is_text(left) || is_text(right) => self.join(left, right, span),
            _ if matches!(left, Value::Object(_)) => {
                self.call_library("*", &[left, right], span, &mut |call, _| {
                    library::operate(call, op)
                })
            }
            _ => None,
        };
        special.unwrap_or_else(|| self.apply_to_numbers(op, left, right, span))
    }

    fn arithmetic(&self, op: BinaryOp, x: f64, y: f64, span: Span) -> Option<Value> {
        use BinaryOp::{Add, Divide, Multiply, Quotient, Remainder, Subtract};
        let is_as_in_java = match self.dialect(span) {
            Dialect::Kick => !matches!(op, Quotient | Remainder),
            Dialect::Rust => matches!(op, Add | Subtract | Multiply | Divide),
            Dialect::Classic => false,
        };
        // A fault is left in an expression, to be reported where the value is used.
        let result = if is_as_in_java { op.apply_in_script(x, y) } else { op.apply(x, y).ok()? };
        Some(if op.gives_truth() { Value::Bool(result != 0.0) } else { Value::Number(result) })
    }

    fn apply_to_numbers(&mut self, op: BinaryOp, left: Value, right: Value, span: Span) -> Value {
        let (left, right) = (self.numeric(left, span), self.numeric(right, span));
        if let (Value::Number(x), Value::Number(y)) = (left, right)
            && let Some(result) = self.arithmetic(op, x, y, span)
        {
            return result;
        }
        self.budget.spend(1);
        let (left, mut right) = (self.expr_of(left, span), self.expr_of(right, span));
        if matches!(op, BinaryOp::ShiftLeft | BinaryOp::ShiftRight)
            && self.context.is_kick_file(span)
        {
            // Java takes the low six bits of a count.
            right = self.unit.exprs.binary(BinaryOp::BitAnd, right, Expr::small(63));
        }
        if self.value_of(left) == Value::Invalid || self.value_of(right) == Value::Invalid {
            return Value::Invalid;
        }
        Value::Deferred(self.unit.exprs.binary(op, left, right))
    }

    /// Two values as one text, unless the sum is to be left as an expression.
    fn join(&mut self, left: Value, right: Value, span: Span) -> Option<Value> {
        let waits = matches!(left, Value::Deferred(_)) || matches!(right, Value::Deferred(_));
        // In a classic source, `"A"+$80` is meant as a sum.
        if self.dialect(span) == Dialect::Classic || waits && self.position.in_message {
            return None;
        }
        Some(match (self.show(left, span), self.show(right, span)) {
            (Some(left), Some(right)) => self.new_text(&[&*left, &*right].join(""), span),
            _ => Value::Invalid,
        })
    }

    /// Whether two values are equal, or `None` if they are to be compared as numbers.
    fn equals(&mut self, left: Value, right: Value, span: Span) -> Option<Option<bool>> {
        let heap = &self.memory.heap;
        let equal = match (left, right) {
            (Value::Unset, Value::Number(_)) | (Value::Number(_), Value::Unset) => return None,
            _ if left.is_null() || right.is_null() => left.is_null() && right.is_null(),
            (Value::Number(_) | Value::Deferred(_), Value::Text(_))
                if self.context.is_kick_file(span) =>
            {
                false
            }
            (Value::Text(_), _) | (_, Value::Text(_)) => {
                match (self.show(left, span), self.show(right, span)) {
                    (Some(left), Some(right)) => *left == *right,
                    _ => return Some(None),
                }
            }
            (Value::Object(_), _) | (_, Value::Object(_)) => {
                match (heap.object(left), heap.object(right)) {
                    (Some(Object::Vector(a)), Some(Object::Vector(b))) => a == b,
                    _ => left == right,
                }
            }
            (Value::Character(a, first), Value::Character(b, second))
                if a == b && first == second =>
            {
                true
            }
            (Value::Bool(_), Value::Number(_)) | (Value::Number(_), Value::Bool(_))
                if self.context.is_kick_file(span) =>
            {
                let warning = Diagnostic::warning(span, "a boolean is never equal to a number")
                    .help("compare numbers with `0` and `1`, and booleans with `false` and `true`");
                self.context.report_check(Check::BooleanComparison, self.place(span), warning);
                false
            }
            _ => return None,
        };
        Some(Some(equal))
    }
}

/// Whether a result fits in zero page whatever the operand turns out to be.
pub(crate) fn gives_a_byte(op: UnaryOp) -> bool {
    matches!(op, UnaryOp::LowByte | UnaryOp::HighByte | UnaryOp::BankByte | UnaryOp::Not)
}
