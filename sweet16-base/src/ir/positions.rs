//! Where each item would lie if all were bytecode, as far as that is known before layout.

use crate::ir::expr::{Expr, Node};
use crate::ir::item::{Item, Kind, Sizing};
use crate::ir::symbol::{Definition, SymbolId};
use crate::ir::unit::Unit;
use crate::isa::Form;
use crate::language::operator::BinaryOp;

/// Data in a segment that starts between these addresses is far from both ends of memory.
const SAFE_ORIGINS: std::ops::RangeInclusive<i64> = 0x100..=0xC000;
const LONGEST_TABLE: i64 = 0x3000;

/// A stretch of items whose lengths are known before layout, and an offset in it.
pub type Position = (u32, i64);

pub struct Positions {
    pub of_items: Vec<Position>,
    /// For each symbol that is a label, or a label plus a constant: the label's item and the constant.
    symbols: Vec<Option<(usize, i64)>>,
    /// For each item that is data in zero page, its address, which layout cannot change.
    zero_page: Vec<Option<u8>>,
    /// For each label, the first label in the same unbroken data; and for that one, the length of the
    /// data, if addresses near it are sure not to wrap round.
    tables: Vec<(usize, Option<u16>)>,
}

/// Whether an item takes no room and leaves the flow alone.
pub fn is_mark(item: &Item) -> bool {
    matches!(item.kind, Kind::Label(_)) || item.kind.is_annotation()
}

impl Positions {
    pub fn new(unit: &Unit, items: &[Item]) -> Self {
        let mut this = Positions {
            of_items: Vec::with_capacity(items.len()),
            symbols: vec![None; unit.symbols.values.len()],
            zero_page: Vec::with_capacity(items.len()),
            tables: Vec::with_capacity(items.len()),
        };
        let (mut position, mut address, mut is_safe) = ((0, 0), None, true);
        for (at, item) in items.iter().enumerate() {
            this.of_items.push(position);
            this.zero_page.push(address.and_then(|address| u8::try_from(address).ok()));
            let len = length(unit, item);
            address = match item.kind {
                Kind::Origin(origin, _) => unit.value(origin.expr).integer(),
                _ if item.kind.is_code() => None,
                _ => address.zip(len).map(|(address, len)| address + len),
            };
            if let Kind::Origin(..) = item.kind {
                is_safe = address.is_some_and(|origin| SAFE_ORIGINS.contains(&origin));
            }
            position = len.map_or((position.0 + 1, 0), |len| (position.0, position.1 + len));
            if let Kind::Label(symbol) = item.kind {
                this.symbols[symbol.index()] = Some((at, 0));
            }
            this.tables.push((at, is_safe.then_some(0)));
        }
        for &(symbol, expr) in &unit.symbols.equates {
            if unit.symbols[symbol].definition != Definition::Label {
                this.symbols[symbol.index()] = this.relative(unit, expr);
            }
        }
        this
    }

    /// Finds the tables. `is_code` says of each item whether its length may yet change.
    pub fn find_tables(&mut self, items: &[Item], is_code: &dyn Fn(usize) -> bool) {
        let mut first: Option<usize> = None;
        for (at, item) in items.iter().enumerate() {
            let (stretch, offset) = self.of_items[at];
            first.take_if(|&mut first| {
                self.of_items[first].0 != stretch || offset - self.of_items[first].1 > LONGEST_TABLE
            });
            if let Kind::Label(_) = item.kind {
                self.tables[at].0 = *first.get_or_insert(at);
            }
            if let Some(first) = first {
                self.tables[first].1 =
                    self.tables[first].1.map(|_| (offset - self.of_items[first].1) as u16);
            }
            first.take_if(|_| is_code(at));
        }
    }

    /// For a label's item: the label that starts its table, the distance from there, and the length.
    pub fn table(&self, label: usize) -> (usize, i64, Option<u16>) {
        let first = self.tables[label].0;
        (first, self.of_items[label].1 - self.of_items[first].1, self.tables[first].1)
    }

    /// An expression as the item of a label and a constant distance from it.
    pub fn relative(&self, unit: &Unit, expr: Expr) -> Option<(usize, i64)> {
        let moved = |from, by: Expr, sign: i64| {
            let (label, distance) = self.relative(unit, from)?;
            Some((label, distance.checked_add(sign * unit.value(by).integer()?)?))
        };
        match unit.exprs.node(expr) {
            Node::Symbol(symbol) => *self.symbols.get(symbol.index())?,
            Node::Binary(BinaryOp::Add, a, b) => moved(a, b, 1).or_else(|| moved(b, a, 1)),
            Node::Binary(BinaryOp::Subtract, a, b) => moved(a, b, -1),
            _ => None,
        }
    }

    /// A value that is known before layout: a constant, an address counted from zero-page data, or the
    /// distance between two labels of one table.
    pub fn number(&self, unit: &Unit, expr: Expr) -> Option<i64> {
        let in_zero_page = || {
            let (label, distance) = self.relative(unit, expr)?;
            distance.checked_add(self.zero_page[label]?.into())
        };
        let distance = || match unit.exprs.node(expr) {
            Node::Symbol(symbol) => match unit.symbols[symbol].definition {
                Definition::Equate(inner) if !matches!(unit.exprs.node(inner), Node::Symbol(_)) => {
                    self.distance(unit, inner)
                }
                _ => None,
            },
            _ => self.distance(unit, expr),
        };
        unit.value(expr).integer().or_else(in_zero_page).or_else(distance)
    }

    fn distance(&self, unit: &Unit, expr: Expr) -> Option<i64> {
        let Node::Binary(op, a, b) = unit.exprs.node(expr) else { return None };
        if let Some(number) = unit.exprs.as_number(b) {
            let result = op.apply(self.distance(unit, a)? as f64, number).ok()?;
            return (result.fract() == 0.0).then_some(result as i64);
        }
        let ((a, past_a), (b, past_b)) = (self.relative(unit, a)?, self.relative(unit, b)?);
        let ((table, a, _), (other_table, b, _)) = (self.table(a), self.table(b));
        (op == BinaryOp::Subtract && table == other_table)
            .then(|| (a + past_a).saturating_sub(b + past_b))
    }

    /// The item whose bytes hold the one so far from a label, and how far into the item that is.
    pub fn landing(&self, (label, distance): (usize, i64)) -> Option<(usize, i64)> {
        let (stretch, offset) = self.of_items[label];
        let wanted = (stretch, offset.checked_add(distance)?);
        let at = self.of_items.partition_point(|&position| position <= wanted).checked_sub(1)?;
        (self.of_items[at].0 == stretch).then(|| (at, wanted.1 - self.of_items[at].1))
    }

    /// The item that starts so far from another.
    pub fn item_at(&self, from: usize, distance: i64) -> Option<usize> {
        self.landing((from, distance)).filter(|&(_, within)| within == 0).map(|(at, _)| at)
    }

    /// How many bytes after `from` an item starts, if that is known.
    pub fn between(&self, from: usize, to: usize) -> Option<i64> {
        let (from, to) = (self.of_items[from], self.of_items[to]);
        (from.0 == to.0).then_some(to.1 - from.1)
    }
}

fn length(unit: &Unit, item: &Item) -> Option<i64> {
    Some(match &item.kind {
        Kind::Bytecode(bytecode) => bytecode.op.len().into(),
        Kind::Entry(_) => 3,
        Kind::Machine(machine) if machine.sizing != Sizing::Shortest => machine.len().into(),
        Kind::Bytes(run) => run.len() as i64,
        Kind::Value(_, width) => (*width).into(),
        Kind::Fill { count, width, .. } => {
            unit.value(count.expr).integer()?.clamp(0, 0x1_0000) * i64::from(*width)
        }
        _ if is_mark(item) => 0,
        _ => return None,
    })
}

/// The label that a branch or a BS of bytecode goes to, if that is what `item` is.
pub fn branch_target(unit: &Unit, item: &Item) -> Option<SymbolId> {
    match item.kind {
        Kind::Bytecode(code) if code.op.form() == Form::Branch => unit.label_of(code.operand.expr),
        _ => None,
    }
}
