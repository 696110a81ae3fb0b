//! The addresses that an assembler which reads its source once would know so far.
//!
//! Layout has the last word, so an estimate is only ever a first [guess](super::guess).

use sweet16_base::ir::expr::{Expr, Value};
use sweet16_base::ir::item::{Kind, Sizing};
use sweet16_base::ir::symbol::Definition;
use sweet16_base::ir::unit::Unit;
use sweet16_base::target::basic_stub_len;

pub(super) struct Estimator {
    /// How many of the unit's items have been passed.
    items_seen: usize,
    address: Option<i64>,
    /// The value of each symbol.
    values: Vec<Value>,
}

impl Estimator {
    pub fn new(start: u16) -> Self {
        Self { items_seen: 0, address: Some(start.into()), values: Vec::new() }
    }

    /// The value of `expr` after the items so far, unless it needs a later label.
    pub fn estimate(&mut self, expr: Expr, unit: &Unit) -> Option<f64> {
        self.values.extend_from_slice(&unit.symbols.values[self.values.len()..]);
        for item in unit.items.get(self.items_seen..).unwrap_or_default() {
            let len = self.pass(&item.kind, unit);
            self.address = match (self.address, len) {
                (Some(at), Some(len)) => at.checked_add(len),
                _ => None,
            };
        }
        self.items_seen = unit.items.len();
        match unit.exprs.evaluate(expr, &self.values, 0) {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    /// Carries out an item, and gives its length.
    fn pass(&mut self, kind: &Kind, unit: &Unit) -> Option<i64> {
        let value = |expr| unit.exprs.evaluate(expr, &self.values, 0);
        match *kind {
            Kind::Machine(machine) if machine.sizing == Sizing::Shortest => {
                let is_zero_page = value(machine.operand.expr).integer().is_some_and(|at| at < 256);
                return Some(if is_zero_page { 2 } else { 3 });
            }
            Kind::Machine(machine) => return Some(machine.len().into()),
            Kind::Bytecode(code) => return Some(code.op.len().into()),
            Kind::Entry(_) => return Some(3),
            Kind::Bytes(ref run) => return Some(run.len() as i64),
            Kind::Value(_, width) => return Some(width.into()),
            Kind::Fill { count, width, .. } => {
                return value(count.expr).integer()?.checked_mul(width.into());
            }
            Kind::BasicStub(target) => {
                return Some(basic_stub_len(value(target.expr).integer()? as u16).into());
            }
            Kind::Align(boundary) => {
                let boundary = value(boundary.expr).integer()?.max(1);
                return Some(self.address?.checked_neg()?.rem_euclid(boundary));
            }
            Kind::Origin(address, _) => self.address = value(address.expr).integer(),
            Kind::Label(symbol) => {
                self.values[symbol.index()] = match self.address {
                    Some(address) => Value::Number(address as f64),
                    None => Value::Unknown,
                };
            }
            Kind::Equate(symbol) => {
                if let Definition::Equate(expr) = unit.symbols[symbol].definition {
                    self.values[symbol.index()] = value(expr);
                }
            }
            _ => {}
        }
        Some(0)
    }
}
