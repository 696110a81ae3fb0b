//! The operands that are not numbers yet: labels, and Rust constants, as values and as registers.

use rustc_hash::FxHashMap;
use sweet16_base::context::Context;
use sweet16_base::ir::expr::{Expr, Node, Value};
use sweet16_base::ir::item::{Arg, Item, Kind};
use sweet16_base::ir::positions::Positions;
use sweet16_base::ir::symbol::Definition;
use sweet16_base::ir::unit::Unit;
use sweet16_base::language::operator::BinaryOp;

use crate::constant::{Base, Constant};

/// The most names that are followed to see what a name stands for.
const DEEPEST: u32 = 16;

/// The expressions that constants count from. Equal ones are listed once, so that the distance between
/// `table` and `table + 8` is known though neither is.
#[derive(Default)]
pub struct Operands {
    pub expressions: Vec<Arg>,
    numbers: FxHashMap<String, u32>,
}

/// A text that is the same for two expressions only if their values are.
pub fn spelling(unit: &Unit, expr: Expr, context: &Context) -> String {
    fn spell(unit: &Unit, expr: Expr, context: &Context, depth: u32) -> String {
        let inner = |expr| spell(unit, expr, context, depth + 1);
        match unit.exprs.node(expr) {
            _ if depth == DEEPEST => format!("{expr:?}"),
            Node::Rust(span) => format!("{}`{}`", span.file.0, context.text(span)),
            Node::Unary(op, value) => format!("{op:?}({})", inner(value)),
            Node::Symbol(symbol) => match unit.symbols[symbol].definition {
                Definition::Equate(value) => inner(value),
                _ => format!("{symbol:?}"),
            },
            Node::Binary(op, a, b) if unit.exprs.as_number(b).is_some() => {
                format!("{op:?}({}, {})", inner(a), inner(b))
            }
            other => format!("{other:?}"),
        }
    }
    spell(unit, expr, context, 0)
}

impl Operands {
    pub fn number_of(&mut self, unit: &Unit, arg: Arg, context: &Context) -> u32 {
        let next = self.expressions.len() as u32;
        let number = *self.numbers.entry(spelling(unit, arg.expr, context)).or_insert(next);
        if number == next {
            self.expressions.push(arg);
        }
        number
    }

    pub fn constant(
        &mut self,
        unit: &mut Unit,
        items: &[Item],
        positions: &Positions,
        arg: Arg,
        context: &Context,
    ) -> Constant {
        if let Some(number) = positions.number(unit, arg.expr) {
            return Constant::number(number as u16);
        }
        if let Some((label, distance)) = positions.relative(unit, arg.expr)
            && let (first, offset, len) = positions.table(label)
            && let Kind::Label(symbol) = items[first].kind
        {
            let start = arg.with(unit.symbol_expr(symbol));
            let number = self.number_of(unit, start, context);
            let base = len.map_or(Base::Operand(number), |len| Base::Table(number, len));
            return Constant { base, offset: offset.wrapping_add(distance) as u16 };
        }
        let (rest, offset) = without_number(unit, arg.expr);
        Constant { base: Base::Operand(self.number_of(unit, arg.with(rest), context)), offset }
    }
}

/// A Rust constant plus or minus whole numbers, as those two.
fn without_number(unit: &Unit, expr: Expr) -> (Expr, u16) {
    if let Node::Binary(op @ (BinaryOp::Add | BinaryOp::Subtract), a, b) = unit.exprs.node(expr)
        && let Value::Number(number) = unit.value(b)
        && let (rest, offset) = without_number(unit, a)
        && number.fract() == 0.0
        && matches!(unit.exprs.node(rest), Node::Rust(_))
    {
        let number = number as i64 as u16;
        return (
            rest,
            if op == BinaryOp::Add {
                offset.wrapping_add(number)
            } else {
                offset.wrapping_sub(number)
            },
        );
    }
    (expr, 0)
}
