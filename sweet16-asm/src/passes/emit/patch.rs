//! Values that depend on Rust constants. The macros turn these into const expressions.

use rustc_hash::FxHashMap;
use sweet16_base::ir::expr::{Expr, Node, Value};
use sweet16_base::ir::field::Field;
use sweet16_base::ir::item::Arg;
use sweet16_base::ir::symbol::{Definition, SymbolId};
use sweet16_base::ir::unit::Unit;
use sweet16_base::language::operator::{BinaryOp, UnaryOp};
use sweet16_base::source::Span;

use crate::program::Late;

/// What is left of an expression when everything but its Rust constants has been computed.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Residual {
    Number(f64),
    /// The Rust tokens in this span; or, if they are a spread, its number of values.
    Rust(Span),
    /// An element of the Rust array in this span.
    Element(Span, Box<Residual>),
    /// The position within a fill.
    Index,
    /// One of the program's shared residuals.
    Shared(usize),
    Unary(UnaryOp, Box<Residual>),
    Binary(BinaryOp, Box<[Residual; 2]>),
    /// A condition, then the values if it holds and if it does not.
    Choice(Box<[Residual; 3]>),
}

impl Residual {
    /// The residual as a shared one plus a whole number, if it is that simple.
    pub fn as_late(&self) -> Option<Late> {
        match self {
            Self::Number(value) if f64::from(*value as i32) == *value => {
                Some(Late::known(*value as i32))
            }
            Self::Shared(index) => Some(Late { shared: Some(*index), offset: 0 }),
            Self::Binary(BinaryOp::Add, sides) => {
                let (left, right) = (sides[0].as_late()?, sides[1].as_late()?);
                let offset = left.offset.checked_add(right.offset)?;
                right.shared.is_none().then_some(Late { offset, ..left })
            }
            _ => None,
        }
    }
}

/// The range of a value, and the error to raise at `span` if it is outside.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Limits {
    pub min: i64,
    pub max: i64,
    pub span: Span,
    pub message: String,
}

impl Limits {
    pub(crate) fn of(field: Field, span: Span) -> Self {
        Self { min: field.min, max: field.max, span, message: field.explain_unknown_value() }
    }

    /// The limits of the values in the data directive at `span`, which has `width` bytes for each.
    pub fn of_data(width: u8, span: Span) -> Self {
        Self::of(Field::data(width), span)
    }
}

/// A value for rustc to check and store, as `value * scale + add`.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Patch {
    pub value: Residual,
    pub limits: Limits,
    pub scale: i64,
    pub add: i64,
    pub offset: usize,
    /// How many bytes to store, which may be none.
    pub width: u8,
    pub big_endian: bool,
}

#[derive(Default)]
pub(crate) struct Patches {
    pub list: Vec<Patch>,
    /// Values that depend on Rust constants, each after those that it uses.
    pub shared: Vec<Residual>,
    /// The symbols that are in `shared`. It is filled when the first residual is wanted.
    indices: Option<FxHashMap<SymbolId, usize>>,
}

impl Patches {
    pub fn add(&mut self, unit: &Unit, offset: usize, arg: Arg, field: Field, index: u32) {
        let Field { scale, add, width, big_endian, .. } = field;
        let (value, limits) =
            (self.residual(unit, arg.expr, Some(index)), Limits::of(field, arg.span));
        self.list.push(Patch { value, limits, scale, add, offset, width, big_endian });
    }

    /// Has rustc fail with `message` unless the condition is zero.
    pub fn forbid(&mut self, unit: &Unit, condition: Arg, message: String) {
        self.add(unit, 0, condition, Field { min: 0, max: 0, ..Field::COUNT }, 0);
        if let Some(patch) = self.list.last_mut() {
            patch.limits.message = message;
        }
    }

    /// An address, as a table can hold it.
    pub fn late(&mut self, unit: &Unit, address: Expr) -> Late {
        if let Some(address) = unit.value(address).integer() {
            return Late::known(address as i32);
        }
        let residual = self.residual(unit, address, Some(0));
        let fits = |late: &Late| late.shared.is_none() || u16::try_from(late.offset).is_ok();
        residual.as_late().filter(fits).unwrap_or_else(|| {
            self.shared.push(residual);
            Late { shared: Some(self.shared.len() - 1), offset: 0 }
        })
    }

    /// `index` is the position within a fill, or `None` to leave that to rustc too.
    pub fn residual(&mut self, unit: &Unit, expr: Expr, index: Option<u32>) -> Residual {
        let shared = self.indices.get_or_insert_with(|| {
            let mut shared = FxHashMap::default();
            for &(symbol, expr) in &unit.symbols.equates {
                // Every name for an address after Rust data has this form, and needs no slot.
                let is_shifted = matches!(unit.exprs.node(expr), Node::Binary(BinaryOp::Add, base, by)
                    if unit.exprs.as_number(by).is_some()
                        && matches!(unit.exprs.node(base), Node::Symbol(base) if shared.contains_key(&base)));
                if unit.symbols.values[symbol.index()] == Value::Rust && !is_shifted {
                    self.shared.push(Reducer { unit, shared: &shared, index: Some(0) }.reduce(expr));
                    shared.insert(symbol, self.shared.len() - 1);
                }
            }
            shared
        });
        Reducer { unit, shared, index }.reduce(expr)
    }
}

struct Reducer<'a> {
    unit: &'a Unit,
    shared: &'a FxHashMap<SymbolId, usize>,
    index: Option<u32>,
}

impl Reducer<'_> {
    fn number(&self, expr: Expr) -> Option<f64> {
        let Unit { exprs, symbols, .. } = self.unit;
        let mut varies = false;
        exprs.walk(expr, &mut |node| varies |= node == Node::Index && self.index.is_none());
        match exprs.evaluate(expr, &symbols.values, self.index.unwrap_or(0)) {
            Value::Number(value) if !varies => Some(value),
            _ => None,
        }
    }

    fn reduce(&self, expr: Expr) -> Residual {
        // A fault, in an arm that only rustc can rule out. It fails every range check.
        const NO_VALUE: Residual = Residual::Number(f64::MAX);
        if let Some(value) = self.number(expr) {
            return Residual::Number(value);
        }
        let part = |expr| self.reduce(expr);
        match self.unit.exprs.node(expr) {
            Node::Rust(span) => Residual::Rust(span),
            Node::Index => Residual::Index,
            Node::Element(array, index) => match self.unit.exprs.node(array) {
                Node::Rust(span) => Residual::Element(span, Box::new(part(index))),
                _ => NO_VALUE,
            },
            Node::Symbol(symbol) => {
                match (self.shared.get(&symbol), self.unit.symbols[symbol].definition) {
                    (Some(&index), _) => Residual::Shared(index),
                    (None, Definition::Equate(definition)) => part(definition),
                    _ => NO_VALUE,
                }
            }
            Node::Unary(op, inner) => Residual::Unary(op, Box::new(part(inner))),
            Node::Binary(op, left, right) => {
                Residual::Binary(op, Box::new([part(left), part(right)]))
            }
            Node::Choice(test, yes, no) => match self.number(test) {
                Some(test) => part(if test == 0.0 { no } else { yes }),
                None => Residual::Choice(Box::new([part(test), part(yes), part(no)])),
            },
            _ => NO_VALUE,
        }
    }
}
