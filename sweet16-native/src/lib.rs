//! The native engine of [`sweet16`](https://docs.rs/sweet16): SWEET16 compiled to 6502 code, between
//! expansion and linking. Depend on `sweet16`: this crate's interface may change in any release.
//!
//! | Stage | What it does |
//! |---|---|
//! | `source` | Finds what can run, refuses what has no faithful translation, and reads the rest as lines |
//! | `lines` | Chooses how to call each subroutine, inlines, and finds what holds across calls |
//! | `words` | Optimises each group of lines as 16-bit values: ranges, loop indexes, work put off to exits |
//! | `bytes` | Splits the words, and gives each byte a place among the 32 of the registers |
//! | `select` | Searches for the cheapest instructions, with A, X and Y as a cache |
//! | `place` | Orders the blocks, and adds jumps, entries and exits, for `source` to put among the items |
//!
//! The promise: wherever other code can look (RTN, XJSR, CALL and BK), R0 to R14 and memory are as an
//! interpreter would have left them, return addresses aside. In between, anything goes.

mod bytes;
mod compile;
mod constant;
mod handover;
mod lines;
mod place;
mod select;
mod source;
mod words;

use sweet16_base::context::Context;
use sweet16_base::ir::item::{EngineKind, Item, Kind};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Cpu, Form};
use sweet16_base::target::AreaKind;

use source::map::{Map, is_written_native};
use source::{read, refuse, values, write};
use words::Limits;

/// Whether the unit is native bytecode with nothing around it. There is no interpreter to hand that
/// to, so it has to be made a subroutine before it is translated, as bare bytecode is.
pub fn is_fragment(unit: &Unit, settings: &Settings) -> bool {
    let has_6502 = |item: &Item| matches!(item.kind, Kind::Machine(_) | Kind::Entry(_));
    !settings.link
        && settings.first_engine.0 == EngineKind::Native
        && unit.items.iter().any(is_written_native)
        && !unit.items.iter().any(has_6502)
}

/// Replaces every native entry and instruction by 6502 code, or reports why it cannot.
pub fn translate(unit: &mut Unit, settings: &Settings, context: &mut Context) {
    if !unit.items.iter().any(is_written_native) {
        return;
    }
    let mut items = std::mem::take(&mut unit.items);
    if Map::new(unit, &items, settings).runs_raw_bytes() {
        items = source::map::split_bytes(items);
    }
    unit.items = compile(unit, &items, settings, context).unwrap_or_else(|| without_targets(items));
}

fn compile(
    unit: &mut Unit,
    items: &[Item],
    settings: &Settings,
    context: &mut Context,
) -> Option<Vec<Item>> {
    let map = Map::new(unit, items, settings);
    refuse::check(unit, &map, context);
    let mut source = read::read(unit, &map, context)?;
    if context.has_errors() {
        return None;
    }
    let mut faults = values::check(&source.lines, settings.register_base);
    source.lines = lines::reshape::reshape(source.lines, source.registers.unsure() == 0);

    // The I/O is among the reserved areas, and it does no harm to be as careful with the rest.
    let mut limits = Limits { has_banks: settings.cpu == Cpu::Wdc65816, devices: Vec::new() };
    for area in settings.platform().memory_map {
        if area.kind == AreaKind::Reserved {
            limits.devices.push(area.addresses.clone());
        }
    }
    let (calls, cmos) = (lines::calls::plan(&source.lines), settings.cpu != Cpu::Nmos6502);
    let compiled = compile::compile(&source.lines, &calls, &source.registers, &limits, cmos);
    match &compiled {
        Ok(compiled) => values::check_addresses(
            &compiled.addresses,
            &source.lines,
            settings.register_base,
            &mut faults,
        ),
        Err(line) => faults.push((
            source.lines[*line].item,
            "native code needs more registers here than there are",
        )),
    }
    for &(item, cause) in &faults {
        refuse::report(context, items[item].place, cause);
    }
    let Ok(compiled) = compiled else { return None };
    let runs = place::spell(compiled.pieces, &source.lines, &calls, cmos);
    Some(write::write(unit, &map, &source, &runs, settings, context))
}

/// After an error the block stays bytecode, so that emission still checks its operands. Native
/// branches have no limit of reach, so they are taken out.
fn without_targets(mut items: Vec<Item>) -> Vec<Item> {
    for item in &mut items {
        if is_written_native(item)
            && matches!(item.kind, Kind::Bytecode(code) if code.op.form() == Form::Branch)
        {
            *item = Item::new(Kind::Invalid, item.place);
        }
    }
    items
}
