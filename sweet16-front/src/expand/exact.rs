//! Where our manual promises other bytes than Kick's.
//!
//! With `.exact` a source gets Kick's. Without it, one that has its own BASIC line was most likely
//! written for Kick, and is warned of each difference.

use sweet16_base::context::{Context, Place};
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::expr::{Expr, Node};
use sweet16_base::ir::item::{Arg, Item, Kind, Segment, Sizing, has_origin};
use sweet16_base::ir::symbol::{Definition, SymbolId};
use sweet16_base::ir::unit::Unit;
use sweet16_base::language::operator::{BinaryOp, UnaryOp};
use sweet16_base::settings::Check;
use sweet16_base::source::Span;
use sweet16_base::target::c64::{BASIC_START, KICK_ORIGIN};

use super::Expander;

const USE_EXACT: &str = "for Kick's bytes, build with `--exact` or write `.exact`";

/// The operands that Kick makes absolute because it does not know them yet when it meets them.
#[derive(Default)]
pub struct ForwardOperands(Vec<(Arg, Place)>);

impl ForwardOperands {
    /// Warns of those that layout has put in zero page.
    pub fn warn(&self, unit: &Unit, context: &mut Context) {
        for &(operand, place) in &self.0 {
            if unit.value(operand.expr).integer().is_some_and(|address| address < 0x100) {
                let cause = "this is zero page here, but absolute in Kick, as it is defined later";
                warn(place.with(operand.span), cause.into(), context);
            }
        }
    }
}

fn warn(at: Place, cause: String, context: &mut Context) {
    context.report_check(
        Check::DiffersFromKick,
        at,
        Diagnostic::warning(at.span, cause).help(USE_EXACT),
    );
}

/// What Kick knows of a value in its first pass, from the most to the least.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
enum Knowledge {
    Known,
    /// Only that it lies in zero page, by `.zp { }`.
    ZeroPage,
    Unknown,
}

impl Expander<'_> {
    pub(super) fn compare_with_kick(&mut self) -> ForwardOperands {
        let is_exact = self.script.kick.is_exact;
        let Unit { items, exprs, .. } = &*self.script.unit;
        let starts_basic = |item: &Item| match item.kind {
            Kind::Origin(at, kind) => {
                kind != Segment::Virtual && exprs.as_number(at.expr) == Some(BASIC_START.into())
            }
            _ => false,
        };
        let has_basic_origin = items.iter().any(starts_basic);
        let stub = items
            .iter()
            .find(|item| matches!(item.kind, Kind::BasicStub(_)))
            .map(|item| item.place);
        if !is_exact && !has_basic_origin && stub.is_none() {
            return ForwardOperands::default();
        }
        if self.choices.is_linked() && !has_origin(items) {
            // Our start-up code would lie on top of a BASIC line that has its own origin.
            if has_basic_origin {
                let origin = Arg { expr: Expr::small(KICK_ORIGIN), span: Span::default() };
                self.script
                    .unit
                    .items
                    .insert(0, Item::new(Kind::Origin(origin, Segment::Placed), Place::default()));
            } else if let Some(stub) = stub {
                let cause =
                    "this has no origin, so it gets start-up code here, but lies at $2000 in Kick";
                warn(stub, cause.into(), self.script.context);
            }
        }
        if is_exact && let Some(place) = self.script.kick.first_random {
            let cause =
                "these random numbers are the same in every build here, and may differ in Kick";
            let fix = "for Kick's numbers, start with `.eval setSeed(1)`, and name no later label \
                       in a line that draws one";
            let warning = Diagnostic::warning(place.span, cause).help(fix);
            self.script.context.report_check(Check::DiffersFromKick, place, warning);
        }
        for &(place, character, [ours, kicks]) in &self.script.kick.other_codes {
            warn(
                place,
                format!("{character:?} is ${ours:02X} here, but ${kicks:02X} in Kick"),
                self.script.context,
            );
        }
        self.forward_operands()
    }

    /// Finds the operands whose width Kick settles without knowing them, and settles it likewise if
    /// the build is to be exact.
    fn forward_operands(&mut self) -> ForwardOperands {
        let unit = &*self.script.unit;
        let mut symbols = vec![Knowledge::Unknown; unit.symbols.values.len()];
        symbols[unit.hooks.register_base.index()] = Knowledge::Known;
        for label in &self.placer.zero_page_labels {
            symbols[label.index()] = Knowledge::ZeroPage;
        }
        let (mut address, mut unsure) = (Knowledge::Known, Vec::new());
        for (index, item) in unit.items.iter().enumerate() {
            let of = |expr| knowledge(expr, unit, &symbols);
            let (symbol, known) = match item.kind {
                Kind::Label(symbol) => (symbol, address),
                Kind::Equate(symbol) => match unit.symbols[symbol].definition {
                    // A `.label` is a plain number, whatever it was made from.
                    Definition::Equate(expr)
                        if of(expr) == Knowledge::ZeroPage
                            && self.script.is_plain_label(symbol) =>
                    {
                        (symbol, Knowledge::Unknown)
                    }
                    Definition::Equate(expr) => (symbol, of(expr)),
                    _ => continue,
                },
                Kind::Origin(origin, _) => {
                    address = of(origin.expr);
                    continue;
                }
                Kind::Machine(code)
                    if code.sizing == Sizing::Shortest
                        && self.script.context.is_kick_file(item.place.span) =>
                {
                    let known = of(code.operand.expr);
                    if known != Knowledge::Known {
                        unsure.push((index, known));
                    }
                    continue;
                }
                _ => continue,
            };
            symbols[symbol.index()] = known.min(symbols[symbol.index()]);
        }

        let mut forward = ForwardOperands::default();
        for &(index, known) in &unsure {
            let Item { kind: Kind::Machine(code), place, .. } = &mut self.script.unit.items[index]
            else {
                continue;
            };
            let width = usize::from(known == Knowledge::Unknown);
            let mode = code.mode.widths()[width]
                .filter(|&mode| code.cpu.encode(code.mnemonic, mode).is_some());
            match mode {
                Some(mode) if self.script.kick.is_exact => {
                    (code.mode, code.sizing) = (mode, Sizing::Fixed)
                }
                Some(_) if known == Knowledge::Unknown => forward.0.push((code.operand, *place)),
                _ => {}
            }
        }
        forward
    }
}

/// What Kick's first pass knows of an expression.
fn knowledge(expr: Expr, unit: &Unit, symbols: &[Knowledge]) -> Knowledge {
    use {BinaryOp::*, UnaryOp::*};
    let of = |expr| knowledge(expr, unit, symbols);
    // An operator passes "lies in zero page" on from its left side, and a function does not at all.
    let plainly =
        |expr| if of(expr) == Knowledge::Known { Knowledge::Known } else { Knowledge::Unknown };
    match unit.exprs.node(expr) {
        Node::Symbol(symbol) => symbols[stood_for(symbol, unit).index()],
        Node::Unary(Abs | Ceil | Floor | Round, inner) => plainly(inner),
        Node::Unary(_, inner) => of(inner),
        Node::Binary(Min | Max | Quotient | Remainder, left, right) => {
            plainly(left).max(plainly(right))
        }
        Node::Binary(_, left, right) => match of(left) {
            Knowledge::Known => plainly(right),
            less => less,
        },
        Node::Choice(test, yes, no) => plainly(test).max(of(yes)).max(of(no)),
        _ => Knowledge::Known,
    }
}

/// The symbol that a reference turned out to mean, if `symbol` only stood in for it.
fn stood_for(symbol: SymbolId, unit: &Unit) -> SymbolId {
    let entry = &unit.symbols[symbol];
    match entry.definition {
        Definition::Equate(expr) if entry.name.is_none() => match unit.exprs.node(expr) {
            Node::Symbol(meant) if unit.symbols[meant].place.is_some() => meant,
            _ => symbol,
        },
        _ => symbol,
    }
}
