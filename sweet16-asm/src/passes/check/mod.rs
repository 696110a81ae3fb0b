//! Checks for programs that assemble but will not do what was meant.
//!
//! A check speaks only when it is sure. Wherever raw bytes, a computed address or outside code could
//! make the program right, it says nothing.

mod basic;
mod flow;
mod memory;
mod registers;
mod usage;

use sweet16_base::context::Context;
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::unit::Unit;

pub(crate) use memory::after_layout;

/// The checks on the program as it was written, whatever engine it is for. They need no addresses.
pub(crate) fn before_layout(
    unit: &Unit,
    settings: &Settings,
    is_bare: bool,
    context: &mut Context,
) {
    usage::extensions(&unit.items, settings, context);
    if unit.items.iter().any(|item| item.kind.is_sweet16()) {
        flow::fallthrough(unit, settings, is_bare, context);
        flow::targets(unit, context);
        usage::return_stack(unit, settings, context);
        usage::clear_carry(unit, context);
        registers::lost_store(unit, settings, context);
        basic::damaged_return(unit, settings, context);
    }
}
