//! From a value of any kind to the kind that a directive or an operator needs.

use std::fmt::Write;
use std::rc::Rc;

use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::expr::{self, Expr, Node};
use sweet16_base::ir::item::Arg;
use sweet16_base::ir::symbol::Definition;
use sweet16_base::language::Dialect;
use sweet16_base::limits;
use sweet16_base::settings::Check;
use sweet16_base::source::Span;

use super::Evaluator;
use super::heap::Object;
use super::value::{Value, show_float, show_number};
use crate::syntax::tree::Shape;

/// Whether an operand is a value with at most brackets round it.
pub(crate) fn is_value(shape: Shape) -> bool {
    matches!(shape, Shape::Direct | Shape::Indirect | Shape::Bracketed)
}

impl Evaluator<'_> {
    pub fn invalid(&mut self) -> Expr {
        self.unit.exprs.add(Node::Invalid)
    }

    /// An expression as a value.
    pub(super) fn value_of(&self, expr: Expr) -> Value {
        match self.unit.exprs.node(expr) {
            Node::Number(number) => Value::Number(number),
            Node::Invalid => Value::Invalid,
            _ => Value::Deferred(expr),
        }
    }

    /// Whatever counts as a number becomes `Number` or `Deferred`. Other values stay as they are.
    pub(super) fn numeric(&mut self, value: Value, span: Span) -> Value {
        match value {
            Value::Bool(holds) => Value::Number(holds.into()),
            Value::Unset => Value::Number(0.0),
            Value::Character(character, encoding) => {
                match self.code_of(character, encoding, span) {
                    Some(code) => Value::Number(code.into()),
                    None => Value::Invalid,
                }
            }
            Value::Argument(argument) if is_value(argument.shape) => {
                self.numeric(self.value_of(argument.expr), span)
            }
            Value::Argument(argument) => {
                let (cause, fix) = match argument.shape {
                    Shape::Omitted => ("this argument was not given", "give it in the call"),
                    _ => (
                        "this argument has an addressing mode, so it cannot be part of an expression",
                        "take its number with `.getValue()`, or pass a plain value",
                    ),
                };
                self.error(span, cause, fix);
                Value::Invalid
            }
            Value::Deferred(expr) => self.value_of(self.up_to_date(expr)),
            _ => value,
        }
    }

    /// An expression that a variable has kept. If it is a name, that may have been defined since.
    pub(super) fn up_to_date(&self, expr: Expr) -> Expr {
        let Node::Symbol(symbol) = self.unit.exprs.node(expr) else { return expr };
        match self.unit.symbols[symbol].definition {
            Definition::Equate(defined) if self.unit.exprs.as_number(defined).is_some() => defined,
            _ => expr,
        }
    }

    /// A value as a number that may wait for layout.
    pub fn expr_of(&mut self, value: Value, span: Span) -> Expr {
        match self.numeric(value, span) {
            Value::Number(number) if number.is_finite() => self.unit.exprs.number(number),
            Value::Number(number) => self.not_finite(number, span),
            Value::Deferred(expr) => expr,
            // It is an error only where it is stored, since a message may be made of it.
            Value::Text(id) => {
                let text = self.memory.heap.text(id);
                self.budget.spend(1 + text.len() / 16);
                self.unit.exprs.text(text.to_string())
            }
            other => {
                self.report_wrong_kind(other, "a number", span);
                self.invalid()
            }
        }
    }

    fn not_finite(&mut self, number: f64, span: Span) -> Expr {
        let cause = format!("this is {}, as after a division by zero", show_number(number));
        if !self.context.is_kick_file(span) {
            self.error(span, cause, "check the divisor");
            return self.invalid();
        }
        let warning = Diagnostic::warning(span, cause).help("check the divisor");
        self.context.report_check(Check::CutToFit, self.place(span), warning);
        self.unit.exprs.number(number as i64 as i32)
    }

    pub fn report_wrong_kind(&mut self, value: Value, wanted: &str, span: Span) {
        let fix = match value {
            Value::Invalid => return,
            Value::Null => {
                "a hashtable gives null for a missing key, and a function for no `.return`"
            }
            Value::Text(_) => "write one character as `'a'`, or read digits with `.asNumber()`",
            Value::Object(_) => "take a value out of it, as with `.get(n)`",
            _ => "check the value",
        };
        let found = self.memory.heap.describe(value);
        self.error(span, format!("expected {wanted}, found {found}"), fix);
    }

    /// A number that must be known now. `purpose` completes "a Rust constant cannot …".
    pub fn number_now(&mut self, value: Value, span: Span, purpose: &'static str) -> Option<f64> {
        match self.numeric(value, span) {
            Value::Number(number) => Some(number),
            Value::Deferred(expr) => self.constant_now(Arg { expr, span }, purpose),
            other => {
                self.report_wrong_kind(other, "a number", span);
                None
            }
        }
    }

    /// The value of an expression now, before any address is known.
    pub fn constant_now(&mut self, arg: Arg, purpose: &'static str) -> Option<f64> {
        let place = self.place(arg.span);
        match self.unit.value(arg.expr) {
            expr::Value::Number(number) => return Some(number),
            expr::Value::Unknown if self.may_guess(arg.span) => {
                self.budget.spend(2);
                return self.guesses.make(arg, place, purpose, self.unit);
            }
            expr::Value::Unknown => self.error(
                arg.span,
                format!("a label, or a name that is not defined yet, cannot {purpose}"),
                "use a constant that is defined above this line",
            ),
            other => arg.report_no_number(other, place, purpose, self.context),
        }
        None
    }

    pub fn new_text(&mut self, text: &str, span: Span) -> Value {
        if text.len() > limits::TEXT_BYTES {
            self.report_long_text(span);
            return Value::Invalid;
        }
        self.budget.spend_on_script(text.len() / 16);
        self.memory.heap.new_text(text)
    }

    fn report_long_text(&mut self, span: Span) {
        let cause =
            format!("this text is longer than {} bytes, which is the limit", limits::TEXT_BYTES);
        self.error(span, cause, "shorten it");
    }

    /// Any value as Kick prints it.
    pub fn show(&mut self, value: Value, span: Span) -> Option<Rc<str>> {
        if let Value::Text(id) = value {
            let text = self.memory.heap.text(id);
            self.budget.spend_on_script(text.len() / 16);
            return Some(text);
        }
        let mut text = String::new();
        self.write_value(value, 0, span, &mut text)?;
        Some(text.into())
    }

    fn write_value(
        &mut self,
        value: Value,
        depth: usize,
        span: Span,
        out: &mut String,
    ) -> Option<()> {
        self.budget.spend_on_script(4);
        // A list may hold itself.
        if out.len() > limits::TEXT_BYTES || depth > limits::NESTING {
            self.report_long_text(span);
            return None;
        }
        let _ = match (value, self.memory.heap.object(value)) {
            (Value::Invalid, _) => return None,
            (Value::Number(number), _) => out.write_str(&show_number(number)),
            (Value::Bool(holds), _) => write!(out, "{holds}"),
            (Value::Character(character, _), _) => out.write_char(character),
            (Value::Text(id), _) => out.write_str(&self.memory.heap.text(id)),
            (Value::Null | Value::Unset, _) => out.write_str("Null"),
            (Value::Argument(argument), _)
                if self.context.is_kick_file(span) || !is_value(argument.shape) =>
            {
                write!(out, "Argument<{}>", argument.kick_type().1)
            }
            (Value::Deferred(expr), _) | (Value::Argument(super::Argument { expr, .. }), _) => {
                let number = self.constant_now(Arg { expr, span }, "be turned into text")?;
                let is_truth =
                    matches!(self.unit.exprs.node(expr), Node::Binary(op, ..) if op.gives_truth());
                let is_bool = is_truth && self.dialect(span) != Dialect::Classic;
                let known =
                    if is_bool { Value::Bool(number != 0.0) } else { Value::Number(number) };
                return self.write_value(known, depth, span, out);
            }
            (_, Some(Object::List(values))) => {
                // Any more would not fit in a text.
                let values = values[..values.len().min(limits::TEXT_BYTES)].to_vec();
                self.budget.spend_on_script(values.len() / 4);
                out.push('[');
                for (index, &value) in values.iter().enumerate() {
                    if index > 0 {
                        out.push(',');
                    }
                    self.write_value(value, depth + 1, span, out)?;
                }
                out.write_char(']')
            }
            (_, Some(Object::Vector(vector))) => write!(out, "({})", show_floats(vector)),
            (_, Some(Object::Matrix(matrix))) => {
                let row = |index: usize| show_floats(&matrix[index]);
                write!(out, "[[{}],[{}],[{}],[{}]]", row(0), row(1), row(2), row(3))
            }
            (_, Some(Object::Table(_))) => out.write_str("Hashtable"),
            (_, Some(Object::Struct(kind, _))) => write!(out, "Struct<{}>", kind.name),
            (_, Some(Object::Binary(_))) => out.write_str("Binary file"),
            _ => out.write_str(self.memory.heap.describe(value)),
        };
        Some(())
    }
}

fn show_floats(numbers: &[f64]) -> String {
    let mut shown = Vec::new();
    for &number in numbers {
        shown.push(show_float(number));
    }
    shown.join(",")
}
