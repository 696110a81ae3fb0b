//! Rewrites what depends on a gap in terms of its shift, a symbol whose value rustc computes.

use sweet16_base::context::Context;
use sweet16_base::ir::expr::{Expr, Exprs, Node, Value};
use sweet16_base::ir::field::Field;
use sweet16_base::ir::item::{Arg, Kind};
use sweet16_base::ir::symbol::{Definition, SymbolId};
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Form, Mode};
use sweet16_base::language::operator::{BinaryOp, UnaryOp};
use sweet16_base::target::basic_stub;

use super::gaps::{Dependence, FIXED, Gap, Gaps, is_built_in, is_rust};
use crate::passes::equates;

const PAGE: u16 = 0x100;
/// The distance across at most this many gaps is the sum of their growths. It then depends on
/// nothing before them, so it can be the length of a fill there.
const MAX_GAPS_SUMMED: usize = 32;

/// Bytes that rustc is to make: `count` values of `width` bytes each.
#[derive(Clone, Copy)]
pub(super) struct RustFill {
    pub count: Arg,
    pub value: Arg,
    pub width: u8,
}

pub(crate) struct Shifts {
    pub(super) gaps: Gaps,
    /// The shift of each gap in turn.
    pub all: Vec<Expr>,
    /// For each item that is a gap: its shift, and the part of that which is its own growth.
    symbols: Vec<[Expr; 2]>,
    /// For each item, its bytes if rustc makes them.
    pub(super) fills: Vec<Option<RustFill>>,
    /// For each symbol, its true address if it is a label that has a provisional one.
    labels: Vec<Option<Expr>>,
    /// The address that the first SYS line calls, if it is a gap.
    pub sys_target: Option<Expr>,
}

/// Turns provisional addresses into Rust values. Emission then sees a gap as a run of zeros.
pub(crate) fn shift(unit: &mut Unit, gaps: Gaps, context: &mut Context) -> Shifts {
    let count = unit.items.len();
    let mut shifts = Shifts {
        gaps,
        all: Vec::new(),
        symbols: vec![[Expr::ZERO; 2]; count],
        fills: vec![None; count],
        labels: vec![None; unit.symbols.values.len()],
        sys_target: None,
    };
    for at in 0..count {
        if shifts.is_gap(at) {
            let mut new_symbol = || {
                let symbol = unit.symbols.anonymous(Definition::Awaited);
                unit.symbols[symbol].place = Some(unit.items[at].place);
                unit.symbol_expr(symbol)
            };
            shifts.symbols[at] = [new_symbol(), new_symbol()];
            shifts.all.push(shifts.symbols[at][0]);
        }
    }

    // Everything is read from the provisional values before any of them changes.
    let mut replacements = Vec::new();
    for old in unit.exprs.ids() {
        if let Some(new) = shifts.true_value(unit, old) {
            replacements.push([old, new]);
        }
    }
    for at in 0..count {
        shifts.adjust_item(unit, at, context);
    }
    for &[old, new] in &replacements {
        unit.exprs.replace(old, new);
    }
    for at in 0..count {
        if shifts.is_gap(at) {
            shifts.define(unit, at);
        }
    }
    for label in 0..shifts.labels.len() {
        if shifts.labels[label].is_some() {
            unit.symbols.values[label] = Value::Rust;
        }
    }
    equates::order(unit, context);
    for at in 0..count {
        shifts.take_fill(unit, at, context);
    }
    shifts
}

impl Shifts {
    /// Whether any length waits for rustc, and not just the contents of a fill.
    pub fn has_gaps(&self) -> bool {
        !self.all.is_empty()
    }

    pub fn is_gap(&self, item: usize) -> bool {
        self.gaps.is_gap(item)
    }

    /// The shift of an item's first byte. `item` may be one past the last.
    pub fn before(&self, item: usize) -> Expr {
        self.of(self.gaps.before(item))
    }

    /// The true address of a label, if its address in layout was provisional.
    pub fn label(&self, label: SymbolId) -> Option<Expr> {
        *self.labels.get(label.index())?
    }

    fn of(&self, gap: Option<Gap>) -> Expr {
        gap.map_or(Expr::ZERO, |gap| self.symbols[gap][0])
    }

    /// `provisional` plus the shift of `to`, less the shift of `from`.
    fn moved(&self, unit: &mut Unit, provisional: f64, to: Option<Gap>, from: Option<Gap>) -> Expr {
        let number = unit.exprs.number(provisional);
        if to == from {
            return number;
        }
        // The gaps from `to` back to `from`, as far as each adds to the one before.
        let (mut between, mut earlier) = (Vec::new(), to);
        while let Some(gap) = earlier
            && earlier != from
            && between.len() < MAX_GAPS_SUMMED
        {
            between.push(gap);
            let continues = !matches!(unit.items[gap].kind, Kind::Origin(..));
            earlier = if continues { self.gaps.before(gap) } else { None };
        }
        let exprs = &mut unit.exprs;
        let difference = match from {
            None => self.of(to),
            _ if earlier == from => between.iter().fold(Expr::ZERO, |sum, &gap| {
                exprs.binary(BinaryOp::Add, self.symbols[gap][1], sum)
            }),
            _ => exprs.binary(BinaryOp::Subtract, self.of(to), self.of(from)),
        };
        exprs.binary(BinaryOp::Add, difference, number)
    }

    /// What is to take the place of a shifted address, or of a comparison of such addresses.
    fn true_value(&self, unit: &mut Unit, expr: Expr) -> Option<Expr> {
        let dependence = |expr| self.gaps.dependence(unit, expr);
        if let (Dependence::Shifted(gap @ Some(_)), Value::Number(provisional)) =
            (dependence(expr), unit.value(expr))
        {
            return Some(self.moved(unit, provisional, gap, None));
        }
        let Node::Binary(op, left, right) = unit.exprs.node(expr) else { return None };
        let (Dependence::Shifted(to), Dependence::Shifted(from)) =
            (dependence(left), dependence(right))
        else {
            return None;
        };
        let distance = match (unit.value(left), unit.value(right)) {
            _ if !op.compares() || to.or(from).is_none() => return None,
            (Value::Number(x), Value::Number(y)) | (Value::Relative(x), Value::Relative(y)) => {
                x - y
            }
            _ => return None,
        };
        let distance = self.moved(unit, distance, to, from);
        Some(match op {
            BinaryOp::Subtract => distance,
            _ => unit.exprs.binary(op, distance, Expr::ZERO),
        })
    }

    /// Leaves an item with the values that layout went by, and notes what they really are.
    fn adjust_item(&mut self, unit: &mut Unit, at: usize, context: &Context) {
        let item = unit.items[at].clone();
        let (mut kind, is_gap) = (item.kind.clone(), self.gaps.is_gap(at));
        let freeze = |unit: &mut Unit, arg: &mut Arg| {
            if let Value::Number(value) = unit.value(arg.expr) {
                arg.expr = unit.exprs.number(value);
            }
        };
        match &mut kind {
            _ if item.skipped => return,
            Kind::Label(label) => {
                if let (Dependence::Shifted(gap @ Some(_)), Value::Number(provisional)) =
                    (self.gaps.of_symbol(*label), unit.symbols.values[label.index()])
                {
                    self.labels[label.index()] = Some(self.moved(unit, provisional, gap, None));
                }
            }
            // The engine's own conditions hold wherever whole pages move it.
            Kind::If(arg)
            | Kind::ErrorIf { condition: arg, .. }
            | Kind::Fill { count: arg, .. }
                if is_built_in(&item, context) =>
            {
                freeze(unit, arg);
            }
            Kind::BasicStub(target) if is_gap => {
                self.sys_target.get_or_insert(target.expr);
                self.fills[at] = Some(sys_line(&mut unit.exprs, *target));
                freeze(unit, target);
            }
            Kind::Machine(code) => match code.mode {
                Mode::Relative | Mode::RelativeLong => {
                    code.operand.expr = self.branch_target(unit, at, code.operand.expr);
                }
                Mode::ZeroPageRelative => code.second = self.branch_target(unit, at, code.second),
                _ => {}
            },
            Kind::Jump(jump) if !jump.long => {
                jump.target.expr = self.branch_target(unit, at, jump.target.expr);
            }
            Kind::Bytecode(code) if code.op.form() == Form::Branch => {
                code.operand.expr = self.branch_target(unit, at, code.operand.expr);
            }
            _ => {}
        }
        unit.items[at].kind = kind;
    }

    /// A branch counts from its provisional address, so its own shift is taken off its target.
    fn branch_target(&self, unit: &mut Unit, at: usize, target: Expr) -> Expr {
        let own = self.gaps.before(at);
        let has_origin = unit.items[..at].iter().any(|item| matches!(item.kind, Kind::Origin(..)));
        match (self.gaps.dependence(unit, target), unit.value(target)) {
            (Dependence::Shifted(gap), Value::Relative(_)) if gap == own => target,
            (Dependence::Shifted(gap), Value::Relative(to)) => self.moved(unit, to, gap, own),
            // Emission says that only a label can be reached from here.
            (_, Value::Number(_) | Value::Rust) if !has_origin => Expr::ZERO,
            (Dependence::Shifted(gap), Value::Number(to)) => self.moved(unit, to, gap, own),
            _ if own.is_none() => target,
            _ => unit.exprs.binary(BinaryOp::Subtract, target, self.of(own)),
        }
    }

    /// Defines a gap's shift, from the one before it and its own true length.
    fn define(&mut self, unit: &mut Unit, gap: Gap) {
        let (item, exprs) = (unit.items[gap].clone(), &mut unit.exprs);
        let mut before = self.before(gap);
        let none = Arg { expr: Expr::ZERO, span: item.place.span };
        let fill = match item.kind {
            Kind::Fill { count, value, width } => Some(RustFill { count, value, width }),
            Kind::Align(boundary) => {
                let address = exprs.offset(before, item.address as i32);
                let count = none.with(padding(exprs, address, boundary.expr));
                Some(RustFill { count, value: none, width: 1 })
            }
            Kind::Label(_) => {
                let count = none.with(padding(exprs, before, Expr::small(PAGE)));
                Some(RustFill { count, value: none, width: 1 })
            }
            _ => self.fills[gap],
        };
        let growth = match (fill, item.kind) {
            (Some(fill @ RustFill { count, width, .. }), _) => {
                self.fills[gap] = Some(fill);
                let count = whole_number(exprs, count.expr, Field::COUNT.max);
                let len = exprs.binary(BinaryOp::Multiply, count, Expr::small(width.into()));
                exprs.offset(len, -(item.len as i32))
            }
            (None, Kind::Origin(address, segment)) => {
                before = Expr::ZERO;
                let provisional = address.with(exprs.number(item.address));
                unit.items[gap].kind = Kind::Origin(provisional, segment);
                let address = exprs.unary(UnaryOp::Floor, address.expr);
                exprs.offset(address, -(item.address as i32))
            }
            _ => Expr::ZERO,
        };
        let [shift, own] = self.symbols[gap];
        let total = unit.exprs.binary(BinaryOp::Add, before, own);
        for &[symbol, value] in &[[own, growth], [shift, total]] {
            if let Node::Symbol(symbol) = unit.exprs.node(symbol) {
                unit.symbols[symbol].definition = Definition::Equate(value);
            }
        }
    }

    /// Hands a fill over to rustc if its count or its values are Rust's, and leaves zeros.
    fn take_fill(&mut self, unit: &mut Unit, at: usize, context: &mut Context) {
        let item = unit.items[at].clone();
        let Kind::Fill { count, value, width } = item.kind else { return };
        let has_plain_count = matches!(unit.value(count.expr), Value::Number(_))
            && self.gaps.dependence(unit, count.expr) == FIXED;
        if item.skipped || !(self.gaps.is_gap(at) || has_plain_count && is_rust(unit, value.expr)) {
            return;
        }
        match unit.value(value.expr) {
            Value::Rust => {}
            first => value.report_no_number(first, item.place, "", context),
        }
        self.fills[at] = Some(RustFill { count, value, width });
        let count = count.with(unit.exprs.number(item.len / u32::from(width)));
        unit.items[at].kind = Kind::Fill { count, value: value.with(Expr::ZERO), width };
    }
}

/// A value without its fraction, and kept from 0 to `max`. Its range is checked elsewhere.
fn whole_number(exprs: &mut Exprs, value: Expr, max: i64) -> Expr {
    let max = exprs.number(max as f64);
    let whole = exprs.unary(UnaryOp::Floor, value);
    let positive = exprs.binary(BinaryOp::Max, whole, Expr::ZERO);
    exprs.binary(BinaryOp::Min, positive, max)
}

/// How far it is from `address` to a multiple of `boundary`.
fn padding(exprs: &mut Exprs, address: Expr, boundary: Expr) -> Expr {
    let boundary = exprs.unary(UnaryOp::Floor, boundary);
    let multiples = exprs.binary(BinaryOp::Divide, address, boundary);
    let multiples = exprs.unary(UnaryOp::Ceil, multiples);
    let aligned = exprs.binary(BinaryOp::Multiply, multiples, boundary);
    exprs.binary(BinaryOp::Subtract, aligned, address)
}

/// The BASIC line that calls `target`, whose length depends on how many digits that has.
fn sys_line(exprs: &mut Exprs, target: Arg) -> RustFill {
    let index = exprs.add(Node::Index);
    let choose = |exprs: &mut Exprs, op, x, y: u16, yes, no| {
        let test = exprs.binary(op, x, Expr::small(y));
        exprs.add(Node::Choice(test, yes, no))
    };
    // The length and the bytes of a line whose address starts with that place's digit.
    let mut line = |first_place: u16| {
        let model = basic_stub(sweet16_base::target::c64::BASIC_START, first_place);
        let first_digit = model.iter().position(|&byte| byte == b'1').unwrap_or(0);
        let mut value = Expr::ZERO;
        for (at, &byte) in model.iter().enumerate() {
            if byte == 0 {
                continue;
            }
            let mut byte = Expr::small(byte.into());
            if let Some(digit) = at.checked_sub(first_digit) {
                let place = Expr::small(first_place / 10_u16.pow(digit as u32));
                let leading = exprs.binary(BinaryOp::Quotient, target.expr, place);
                let digit = exprs.binary(BinaryOp::Remainder, leading, Expr::small(10));
                byte = exprs.offset(digit, b'0'.into());
            }
            value = choose(exprs, BinaryOp::Equal, index, at as u16, byte, value);
        }
        (Expr::small(model.len() as u16), value)
    };
    let (short, long) = (line(1_000), line(10_000));
    let mut by_digits =
        |short, long| target.with(choose(exprs, BinaryOp::Less, target.expr, 10_000, short, long));
    let (count, value) = (by_digits(short.0, long.0), by_digits(short.1, long.1));
    RustFill { count, value, width: 1 }
}
