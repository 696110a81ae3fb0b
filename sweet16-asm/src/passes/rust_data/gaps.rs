//! Which items have a length that only rustc knows, and which values depend on those lengths.

use sweet16_base::context::Context;
use sweet16_base::ir::expr::{Expr, Node, Value};
use sweet16_base::ir::item::{Item, Kind, Segment, Sizing};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::symbol::SymbolId;
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::Mode;
use sweet16_base::language::operator::BinaryOp;
use sweet16_base::target::MEMORY;

/// A gap, by the index of its item.
pub(crate) type Gap = usize;

/// How the true value of an expression differs from the one that layout has found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Dependence {
    /// By this gap's shift; or, with `None`, not at all.
    Shifted(Option<Gap>),
    /// In some other way.
    Other,
}

pub(super) const FIXED: Dependence = Dependence::Shifted(None);

pub(crate) struct Gaps {
    /// For each item, and then for the end of the last: the last gap before it in its segment.
    before: Vec<Option<Gap>>,
    symbols: Vec<Dependence>,
}

impl Gaps {
    /// The gaps of a unit that has been laid out, unless rustc has nothing to fill.
    ///
    /// `engine` labels the start of the interpreters. `fast` is built for its place in a page, so
    /// a gap there rounds its shift up to whole pages.
    pub fn find(
        unit: &Unit,
        settings: &Settings,
        engine: Option<SymbolId>,
        context: &Context,
    ) -> Option<Self> {
        let is_rust_fill = |item: &Item| match item.kind {
            Kind::Fill { count, value, .. } => {
                is_rust(unit, count.expr) || is_rust(unit, value.expr)
            }
            _ => false,
        };
        // Such a segment does not lie at its address in the image, so that cannot be cut by address.
        let is_displaced = |item: &Item| match item.kind {
            Kind::Origin(_, Segment::Packed) => !settings.link,
            Kind::Origin(_, segment) => matches!(segment, Segment::Block(_)),
            _ => false,
        };
        if !unit.items.iter().any(is_rust_fill) || unit.items.iter().any(is_displaced) {
            return None;
        }
        let is_paged = |item: &Item| {
            matches!(item.kind, Kind::Align(_) | Kind::If(_)) && is_built_in(item, context)
        };
        let paged_engine = engine.filter(|_| unit.items.iter().any(is_paged));
        let mut gaps = Self {
            before: vec![None; unit.items.len() + 1],
            symbols: vec![FIXED; unit.symbols.values.len()],
        };
        // An item may name a label further on, so sweep until no more gaps turn up.
        while gaps.sweep(unit, paged_engine, context) {}
        Some(gaps)
    }

    /// Goes once through the items, and says whether that changed anything.
    fn sweep(&mut self, unit: &Unit, paged_engine: Option<SymbolId>, context: &Context) -> bool {
        let (mut current, mut changed, mut has_origin) = (None, false, false);
        // The provisional end of each segment so far, and its last gap.
        let mut ends = Vec::new();
        for (at, item) in unit.items.iter().enumerate() {
            self.before[at] = current;
            let moves = |expr| self.dependence(unit, expr) != FIXED;
            let is_address = |expr| {
                unit.value(expr).integer().is_some_and(|at| (0..MEMORY.into()).contains(&at))
            };
            let is_gap = match item.kind {
                _ if item.skipped => false,
                _ if self.is_gap(at) => true,
                Kind::Origin(address, _) | Kind::BasicStub(address) => {
                    moves(address.expr) && is_address(address.expr)
                }
                Kind::Label(label) => current.is_some() && paged_engine == Some(label),
                _ if is_built_in(item, context) => false,
                Kind::Fill { count, .. } => {
                    moves(count.expr)
                        && matches!(unit.value(count.expr), Value::Number(_) | Value::Rust)
                }
                Kind::Align(_) => current.is_some() && has_origin,
                _ => false,
            };
            match item.kind {
                _ if item.skipped => {}
                Kind::Origin(..) | Kind::Floating(_) => {
                    if let Some(last) = unit.items[..at].last() {
                        ends.push((last.address + last.len, current));
                    }
                    current = None;
                    if let Kind::Floating(_) = item.kind {
                        // The engine goes on from the segment that it follows.
                        for &(end, gap) in &ends {
                            if end == item.address {
                                current = gap;
                            }
                        }
                    }
                    has_origin = true;
                }
                _ => {}
            }
            if is_gap {
                current = Some(at);
            }
            changed |= std::mem::replace(&mut self.before[at + 1], current) != current;
            if let Kind::Label(label) = item.kind {
                self.symbols[label.index()] = Dependence::Shifted(current);
            }
        }
        for &(symbol, expr) in &unit.symbols.equates {
            self.symbols[symbol.index()] = self.dependence(unit, expr);
        }
        changed
    }

    pub fn is_gap(&self, item: usize) -> bool {
        self.before[item + 1] == Some(item)
    }

    /// The gap that shifts the first byte of an item.
    pub fn before(&self, item: usize) -> Option<Gap> {
        self.before[item]
    }

    pub fn dependence(&self, unit: &Unit, expr: Expr) -> Dependence {
        use Dependence::{Other, Shifted};
        let of = |expr| self.dependence(unit, expr);
        let fixed_if = |holds: bool| if holds { FIXED } else { Other };
        match unit.exprs.node(expr) {
            Node::Number(_) | Node::Text(_) | Node::Register(_) | Node::Invalid => FIXED,
            Node::Symbol(symbol) => self.of_symbol(symbol),
            Node::Unary(_, inner) => fixed_if(of(inner) == FIXED),
            Node::Binary(op, left, right) => match (op, of(left), of(right)) {
                (BinaryOp::Add | BinaryOp::Subtract, left, FIXED) => left,
                (BinaryOp::Add, FIXED, right) => right,
                (_, Shifted(left), Shifted(right)) => {
                    fixed_if(left == right && (left.is_none() || op.compares()))
                }
                _ => Other,
            },
            Node::Choice(test, yes, no) => match (of(test), unit.value(test)) {
                (FIXED, Value::Number(test)) => of(if test == 0.0 { no } else { yes }),
                _ => Other,
            },
            _ => Other,
        }
    }

    pub(super) fn of_symbol(&self, symbol: SymbolId) -> Dependence {
        self.symbols.get(symbol.index()).copied().unwrap_or(FIXED)
    }

    /// Whether layout knows the distance from an item to a target.
    pub fn is_distance_known(&self, unit: &Unit, item: usize, target: Expr) -> bool {
        self.dependence(unit, target) == Dependence::Shifted(self.before(item))
    }

    /// Gives its long form to each instruction that layout has shortened on a provisional address.
    /// Says whether there was any.
    pub fn lengthen(&self, unit: &mut Unit) -> bool {
        let mut changed = false;
        for at in 0..unit.items.len() {
            let mut kind = unit.items[at].kind.clone();
            match &mut kind {
                Kind::Jump(jump)
                    if !jump.long && !self.is_distance_known(unit, at, jump.target.expr) =>
                {
                    jump.long = true;
                }
                Kind::Machine(code)
                    if code.sizing == Sizing::Shortest
                        && code.mode.operand_len() == 1
                        && self.dependence(unit, code.operand.expr) != FIXED =>
                {
                    let exists = |mode: &Mode| code.cpu.encode(code.mnemonic, *mode).is_some();
                    code.mode = code.mode.widths()[1].filter(exists).unwrap_or(code.mode);
                    code.sizing = Sizing::Fixed;
                }
                _ => continue,
            }
            (unit.items[at].kind, changed) = (kind, true);
        }
        changed
    }
}

pub(super) fn is_built_in(item: &Item, context: &Context) -> bool {
    context.file(item.place.span.file).built_in
}

/// Whether any part of an expression is known only to rustc.
pub(super) fn is_rust(unit: &Unit, expr: Expr) -> bool {
    let mut found = false;
    unit.exprs.walk(expr, &mut |node| match node {
        Node::Rust(_) => found = true,
        Node::Symbol(symbol) => found |= unit.symbols.values[symbol.index()] == Value::Rust,
        _ => {}
    });
    found
}
