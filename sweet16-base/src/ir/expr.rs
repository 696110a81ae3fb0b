//! Resolved expressions and their values.
//!
//! Names have become symbols, and what could be computed has been. What is left waits for an
//! address, or for rustc. A symbol's value is looked up, never recomputed, so evaluation goes no
//! deeper than one expression as it was written.

use crate::language::operator::{BinaryOp, Fault, UnaryOp};
use crate::source::Span;

/// A symbol, by its place in the table of symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SymbolId(pub(super) u32);

impl SymbolId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An expression. Small integers, which most are, live in the id itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Expr(u32);

const INLINE: u32 = 1 << 31;

impl Expr {
    pub const ZERO: Self = Self::small(0);

    pub const fn small(value: u16) -> Self {
        Self(INLINE | value as u32)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    Number(f64),
    /// An index into [`Exprs::texts`].
    Text(u32),
    Register(u8),
    Symbol(SymbolId),
    /// Tokens for rustc to evaluate.
    Rust(Span),
    /// An element of a Rust array: the array, which is `Rust`, and the index.
    Element(Expr, Expr),
    /// The position within a `.fill`.
    Index,
    Unary(UnaryOp, Expr),
    Binary(BinaryOp, Expr, Expr),
    Choice(Expr, Expr, Expr),
    /// An error has been reported here.
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// Not known in this pass.
    Unknown,
    Number(f64),
    /// An offset from the start of code that has no origin.
    Relative(f64),
    Register(f64),
    /// Known only to rustc.
    Rust,
    Fault(Fault),
}

impl Value {
    pub fn number(self) -> Option<f64> {
        if let Self::Number(value) = self { Some(value) } else { None }
    }

    /// The value without its fraction, if it is a number.
    pub fn integer(self) -> Option<i64> {
        self.number().map(|value| value as i64)
    }
}

#[derive(Default)]
pub struct Exprs {
    nodes: Vec<Node>,
    pub texts: Vec<String>,
}

impl Exprs {
    pub fn node(&self, Expr(id): Expr) -> Node {
        match id & INLINE {
            0 => self.nodes[id as usize],
            _ => Node::Number(f64::from(id & !INLINE)),
        }
    }

    pub fn add(&mut self, node: Node) -> Expr {
        if let Node::Number(value) = node
            && f64::from(value as u16) == value
        {
            return Expr::small(value as u16);
        }
        self.nodes.push(node);
        Expr(self.nodes.len() as u32 - 1)
    }

    /// Every expression but the small numbers.
    pub fn ids(&self) -> impl Iterator<Item = Expr> + use<> {
        (0..self.nodes.len() as u32).map(Expr)
    }

    /// Makes `old`, one of [`Self::ids`], mean `new` wherever it is used.
    pub fn replace(&mut self, old: Expr, new: Expr) {
        self.nodes[old.0 as usize] = self.node(new);
    }

    pub fn number(&mut self, value: impl Into<f64>) -> Expr {
        self.add(Node::Number(value.into()))
    }

    pub fn text(&mut self, text: String) -> Expr {
        self.texts.push(text);
        self.add(Node::Text(self.texts.len() as u32 - 1))
    }

    pub fn as_number(&self, expr: Expr) -> Option<f64> {
        if let Node::Number(value) = self.node(expr) { Some(value) } else { None }
    }

    pub fn unary(&mut self, op: UnaryOp, inner: Expr) -> Expr {
        match (op, self.node(inner)) {
            (UnaryOp::Identity, _) => inner,
            (UnaryOp::RegisterNumber, Node::Register(number)) => self.number(number),
            (_, Node::Number(value)) => self.number(op.apply(value)),
            _ => self.add(Node::Unary(op, inner)),
        }
    }

    /// A fault is left unfolded, to be reported where the value is used.
    pub fn binary(&mut self, op: BinaryOp, left: Expr, right: Expr) -> Expr {
        match self.as_number(left).zip(self.as_number(right)).map(|(x, y)| op.apply(x, y)) {
            Some(Ok(value)) => self.number(value),
            _ => self.add(Node::Binary(op, left, right)),
        }
    }

    /// `expr + amount`.
    pub fn offset(&mut self, expr: Expr, amount: i32) -> Expr {
        if amount == 0 {
            return expr;
        }
        let amount = self.number(amount);
        self.binary(BinaryOp::Add, expr, amount)
    }

    /// Calls `visit` with each node of an expression, not looking behind symbols.
    pub fn walk(&self, expr: Expr, visit: &mut dyn FnMut(Node)) {
        let node = self.node(expr);
        visit(node);
        match node {
            Node::Unary(_, inner) => self.walk(inner, visit),
            Node::Binary(_, left, right) | Node::Element(left, right) => {
                self.walk(left, visit);
                self.walk(right, visit);
            }
            Node::Choice(test, yes, no) => {
                self.walk(test, visit);
                self.walk(yes, visit);
                self.walk(no, visit);
            }
            _ => {}
        }
    }

    /// The value of `expr`, given those of the symbols and the position within a `.fill`.
    pub fn evaluate(&self, expr: Expr, symbols: &[Value], index: u32) -> Value {
        let value_of = |expr| self.evaluate(expr, symbols, index);
        match self.node(expr) {
            Node::Number(value) => Value::Number(value),
            Node::Symbol(symbol) => symbols[symbol.index()],
            Node::Register(number) => Value::Register(number.into()),
            Node::Index => Value::Number(index.into()),
            Node::Rust(_) => Value::Rust,
            Node::Element(_, index) => binary(BinaryOp::Add, Value::Rust, value_of(index)),
            Node::Text(_) => Value::Fault(Fault::Text),
            Node::Invalid => Value::Fault(Fault::Reported),
            Node::Unary(op, inner) => unary(op, value_of(inner)),
            Node::Binary(op, left, right) => binary(op, value_of(left), value_of(right)),
            Node::Choice(test, yes, no) => match value_of(test) {
                Value::Number(test) => value_of(if test == 0.0 { no } else { yes }),
                // The result is not known yet. Combining the three, by any operator, says why not.
                test => {
                    binary(BinaryOp::Max, binary(BinaryOp::Max, test, value_of(yes)), value_of(no))
                }
            },
        }
    }
}

fn unary(op: UnaryOp, value: Value) -> Value {
    match value {
        Value::Number(x) => Value::Number(op.apply(x)),
        Value::Register(x) if op == UnaryOp::RegisterNumber => Value::Number(x),
        Value::Register(_) => Value::Fault(Fault::Register),
        Value::Relative(_) => Value::Fault(Fault::NeedsOrigin),
        Value::Unknown | Value::Rust | Value::Fault(_) => value,
    }
}

fn binary(op: BinaryOp, left: Value, right: Value) -> Value {
    use BinaryOp::{Add, Subtract};
    use Value::{Number, Register, Relative, Rust, Unknown};
    let apply = |x, y, kind: fn(f64) -> Value| op.apply(x, y).map_or_else(Value::Fault, kind);
    match (left, right) {
        (Number(x), Number(y)) => apply(x, y, Number),
        (fault @ Value::Fault(_), _) | (_, fault @ Value::Fault(_)) => fault,
        (Unknown, _) | (_, Unknown) => Unknown,
        (Relative(x), Number(y)) if matches!(op, Add | Subtract) => apply(x, y, Relative),
        (Number(x), Relative(y)) if op == Add => apply(x, y, Relative),
        (Register(x), Number(y)) if matches!(op, Add | Subtract) => apply(x, y, Register),
        (Relative(x), Relative(y)) | (Register(x), Register(y)) if op.compares() => {
            apply(x, y, Number)
        }
        (Register(_), _) | (_, Register(_)) => Value::Fault(Fault::Register),
        (Relative(_), _) | (_, Relative(_)) => Value::Fault(Fault::NeedsOrigin),
        (Rust, _) | (_, Rust) => Rust,
    }
}
