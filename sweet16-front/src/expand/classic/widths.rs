//! What ca65 knows of a value in its one pass: whether it is constant, and if not, whether it is
//! sure to be in zero page.

use sweet16_base::ir::expr::{Expr, Node};
use sweet16_base::ir::symbol::{Definition, SymbolId};
use sweet16_base::language::operator::{BinaryOp, UnaryOp};

use super::nearest_defined;
use super::segments::Home;
use crate::expand::Expander;
use crate::script::gives_a_byte;
use crate::syntax::token::Token;

/// How many parts of an expression, and of the constants in it, are looked at.
const STEPS: usize = 400;

#[derive(Clone, Copy)]
struct Known {
    /// How far the value would move if each segment moved by an amount that no sum of the others
    /// makes up. `None` if it would change in another way, or has an undefined name.
    drift: Option<i64>,
    /// The part of that which comes from segments outside zero page.
    wide_drift: i64,
    /// Whether it has nothing but numbers, and labels that an origin has placed.
    is_plain: bool,
    /// Whether it has a part that is not known to fit zero page.
    is_wide: bool,
}

const CONSTANT: Known = Known { drift: Some(0), wide_drift: 0, is_plain: true, is_wide: false };
const UNDEFINED: Known = Known { drift: None, wide_drift: 0, is_plain: false, is_wide: true };

impl Known {
    /// The same as a whole value. In a sum, only the segments that do not cancel decide the width.
    fn reduced(self) -> Self {
        match self.drift {
            None | Some(0) => self,
            Some(_) => Self { is_wide: self.wide_drift != 0, ..self },
        }
    }
}

impl Expander<'_> {
    /// `.const(value)`.
    pub(super) fn is_constant(&mut self, before: Token, value: &[Token]) -> bool {
        let term = self.term_after(before, value);
        let older = self.script.pending();
        self.script.outer.start_expression();
        let expr = self.script.expr(term);
        let known = self.known_now(expr);
        self.script.forget_pending(older);
        known.drift == Some(0)
    }

    /// Whether the operand that has just been evaluated is absolute, whatever its value turns out to be.
    pub(in crate::expand) fn is_assumed_absolute(&mut self, operand: Expr) -> bool {
        let known = self.known_now(operand);
        known.is_wide && !known.is_plain
    }

    fn known_now(&mut self, expr: Expr) -> Known {
        self.note_homes();
        let mut steps = STEPS;
        let known = self.known(expr, &mut steps);
        self.script.budget.spend_on_script(STEPS - steps);
        match self.script.outer.any {
            true => Known { is_wide: known.is_wide || self.script.outer.is_wide, ..UNDEFINED },
            false => known.reduced(),
        }
    }

    fn known(&self, expr: Expr, steps: &mut usize) -> Known {
        let Some(fewer) = steps.checked_sub(1) else { return UNDEFINED };
        *steps = fewer;
        match self.script.unit.exprs.node(expr) {
            Node::Number(number) => Known { is_wide: number >= 256.0, ..CONSTANT },
            Node::Register(_) => CONSTANT,
            Node::Symbol(symbol) => self.known_symbol(symbol, steps),
            Node::Unary(op, inner) => {
                let inner = self.known(inner, steps);
                let drift = match op {
                    UnaryOp::Identity => inner.drift,
                    UnaryOp::Negate => inner.drift.map(i64::wrapping_neg),
                    _ => inner.drift.filter(|&drift| drift == 0),
                };
                let wide_drift = inner.wide_drift.wrapping_mul(sign(op == UnaryOp::Negate));
                Known { drift, wide_drift, is_wide: inner.is_wide && !gives_a_byte(op), ..inner }
            }
            Node::Binary(op, left, right) => {
                let (left, right) = (self.known(left, steps), self.known(right, steps));
                let drift = match (op, left.drift, right.drift) {
                    (BinaryOp::Add, Some(left), Some(right)) => Some(left.wrapping_add(right)),
                    (BinaryOp::Subtract, Some(left), Some(right)) => Some(left.wrapping_sub(right)),
                    (_, Some(0), Some(0)) => Some(0),
                    _ => None,
                };
                let is_wide = (left.is_wide || right.is_wide) && !op.gives_truth();
                let added = right.wide_drift.wrapping_mul(sign(op == BinaryOp::Subtract));
                let wide_drift = left.wide_drift.wrapping_add(added);
                Known { drift, wide_drift, is_plain: left.is_plain && right.is_plain, is_wide }
            }
            _ => Known { is_wide: false, ..UNDEFINED },
        }
    }

    fn known_symbol(&self, symbol: SymbolId, steps: &mut usize) -> Known {
        let symbols = &self.script.unit.symbols;
        let may_be_wide = |name| !self.classic.zero_page_names.contains(&name);
        let name = match (symbols[symbol].definition, symbols[symbol].name) {
            (Definition::Equate(expr), name) => {
                let known = self.known(expr, steps).reduced();
                let is_wide = known.is_wide && name.is_none_or(|(name, _)| may_be_wide(name));
                return Known { is_wide, ..known };
            }
            (Definition::Label, _) => {
                let Some(Home { segment, is_wide }) = self.home_of(symbol) else { return CONSTANT };
                let drift = segment.map_or(0, |index| 1_000_003_i64.wrapping_pow(index as u32 + 1));
                let wide_drift = if is_wide { drift } else { 0 };
                return Known {
                    drift: Some(drift),
                    wide_drift,
                    is_plain: segment.is_none(),
                    is_wide,
                };
            }
            _ if symbol == self.script.unit.hooks.register_base => {
                return Known { is_wide: false, ..UNDEFINED };
            }
            (Definition::Awaited, name) => name.or_else(|| self.script.awaited_name(symbol)),
            _ => None,
        };
        let Some((name, scope)) = name else { return UNDEFINED };
        // Until its own scope defines it, a name has the width of one further out.
        match nearest_defined(symbols, scope, name) {
            Some(own) if symbols.get(scope, name) == Some(own) => self.known_symbol(own, steps),
            Some(outer) => Known { is_wide: self.known_symbol(outer, steps).is_wide, ..UNDEFINED },
            None => Known { is_wide: may_be_wide(name), ..UNDEFINED },
        }
    }
}

fn sign(is_negative: bool) -> i64 {
    if is_negative { -1 } else { 1 }
}
