//! Links a program and lays it out, until every branch reaches its target.

use sweet16_base::context::Context;
use sweet16_base::ir::item::Kind;
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::symbol::SymbolId;
use sweet16_base::ir::unit::Unit;

use super::far::{Needs, Relays};
use super::link::{self, Linked};
use super::rust_data::Gaps;
use super::{bare, equates, layout};

/// `bare` is the label at which bare bytecode starts. `None` means that addresses never settled.
pub(crate) fn place(
    unit: &mut Unit,
    settings: &Settings,
    bare: Option<SymbolId>,
    uses_sweet16: bool,
    context: &mut Context,
) -> Option<(Linked, Option<Gaps>)> {
    // Only the relays of bytecode can ask for another engine, so only then is a copy needed.
    let has_bytecode = unit.items.iter().any(|item| matches!(item.kind, Kind::Bytecode(_)));
    let unlinked = if has_bytecode { unit.items.clone() } else { Vec::new() };
    let mut needs = Needs::Nothing;
    loop {
        let linked =
            link::link(unit, settings, bare, uses_sweet16, needs > Needs::Nothing, context);
        equates::order(unit, context);
        lay_out(unit, settings, context)?;
        if link::fill_padding(&mut unit.items) {
            lay_out(unit, settings, context)?;
        }
        let mut relays = Relays::default();
        let gaps = loop {
            let gaps = Gaps::find(unit, settings, linked.engine.map(|(first, _)| first), context);
            let is_changed = gaps.as_ref().is_some_and(|gaps| gaps.lengthen(unit))
                || settings.link
                    && uses_sweet16
                    && relays.extend(unit, gaps.as_ref(), settings, context);
            if !is_changed {
                break gaps;
            }
            lay_out(unit, settings, context)?;
        };
        if relays.needs <= needs {
            return Some((linked, gaps));
        }
        (needs, unit.items) = (relays.needs, unlinked.clone());
        if let Some(start) = bare.filter(|_| needs == Needs::Entry) {
            bare::add_entry(unit, start, settings);
        }
    }
}

fn lay_out(unit: &mut Unit, settings: &Settings, context: &mut Context) -> Option<()> {
    let Unit { items, symbols, exprs, .. } = unit;
    layout::lay_out(items, symbols, exprs, settings, context).then_some(())
}
