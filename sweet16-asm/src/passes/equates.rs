//! The order in which symbols that depend on each other can be computed.

use sweet16_base::context::Context;
use sweet16_base::ir::expr::Node;
use sweet16_base::ir::symbol::{Definition, SymbolId};
use sweet16_base::ir::unit::Unit;

/// Lists the symbols that depend on others, each after those that it depends on, and computes
/// those that need no address. One that depends on itself is an error.
pub(crate) fn order(unit: &mut Unit, context: &mut Context) {
    #[derive(Clone, Copy, PartialEq)]
    enum Mark {
        New,
        Open,
        Done,
    }
    let mut marks = vec![Mark::New; unit.symbols.values.len()];
    let mut stack = Vec::new();
    unit.symbols.equates.clear();
    for root in unit.symbols.ids() {
        stack.push(root);
        while let Some(&symbol) = stack.last() {
            let (mark, definition) = (marks[symbol.index()], unit.symbols[symbol].definition);
            match (mark, definition) {
                (Mark::New, Definition::Equate(expr)) if unit.exprs.as_number(expr).is_none() => {
                    marks[symbol.index()] = Mark::Open;
                    let mut circular = false;
                    unit.exprs.walk(expr, &mut |node| match node {
                        Node::Symbol(other) if marks[other.index()] == Mark::Open => {
                            circular = true
                        }
                        Node::Symbol(other) => stack.push(other),
                        _ => {}
                    });
                    if circular {
                        break_circle(unit, symbol, context);
                    }
                    continue;
                }
                (Mark::Open, Definition::Equate(expr)) => {
                    unit.equate(symbol, expr);
                    unit.symbols.equates.push((symbol, expr));
                }
                _ => {}
            }
            marks[symbol.index()] = Mark::Done;
            stack.pop();
        }
    }
}

fn break_circle(unit: &mut Unit, symbol: SymbolId, context: &mut Context) {
    let invalid = unit.exprs.add(Node::Invalid);
    unit.equate(symbol, invalid);
    let place = unit.symbols[symbol].place.unwrap_or_default();
    let cause = format!("`{}` is defined in terms of itself", context.text(place.span));
    context.error(place, cause, "give one of the names in the circle a value of its own");
}
