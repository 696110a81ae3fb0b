//! Checks on where things lie: an NMOS fault, and the memory map of the C64.

use super::Check;
use crate::context::Place;
use crate::diagnostic::Diagnostic;
use crate::emit::Run;
use crate::isa::{Cpu, Mnemonic, Mode, Op};
use crate::item::{Arg, Bytecode, EngineKind, Item, Kind, Machine};
use crate::layout::{BANKED, overlap};
use crate::unit::Unit;

pub(crate) fn after_layout(unit: &mut Unit, runs: &[Run], uses_sweet16: bool) {
    let items = std::mem::take(&mut unit.items);
    indirect_jumps(unit, &items);
    engine_overwrite(unit, &items);
    // Another processor or someone else's interpreter means another machine.
    let settings = &unit.settings;
    if settings.link
        && settings.cpu == Cpu::Nmos6502
        && settings.first_engine.0 != EngineKind::External
    {
        if uses_sweet16 {
            zero_page(unit);
        }
        banked_memory(unit, &items, runs);
    }
    unit.items = items;
}

fn indirect_jumps(unit: &mut Unit, items: &[Item]) {
    for item in items.iter().filter(|item| !item.skipped) {
        if let Kind::Machine(Machine { mode: Mode::Indirect, cpu: Cpu::Nmos6502, operand, .. }) =
            item.kind
            && let Some(vector) =
                unit.value(operand.expr).integer().filter(|vector| vector & 0xFF == 0xFF)
        {
            let cause = format!(
                "the 6502 takes this jump's high byte from ${:04X}, not ${:04X}",
                vector - 0xFF,
                vector + 1
            );
            let warning = Diagnostic::warning(operand.span, cause)
                .help("move the vector off the end of its page");
            unit.report_check(Check::IndirectJumpWrap, item.place, warning);
        }
    }
}

/// Sources often take the memory after their last label to be free, and the engine may lie there.
fn engine_overwrite(unit: &mut Unit, items: &[Item]) {
    let Some(floating) = items.iter().position(|item| matches!(item.kind, Kind::Floating(_)))
    else {
        return;
    };
    let (program, engine) = (&items[..floating], items[floating].address);
    let is_engine = |arg: Arg| {
        unit.label_of(arg.expr).is_some() && unit.value(arg.expr).integer() == Some(engine.into())
    };
    let mut points_at_engine = [false; 16];
    let stores_there = |item: &&Item| match item.kind {
        Kind::Machine(Machine {
            mnemonic: Mnemonic::Sta | Mnemonic::Stx | Mnemonic::Sty,
            operand,
            ..
        }) => is_engine(operand),
        Kind::Bytecode(Bytecode { op, register, operand, .. }) => {
            let number = if op == Op::Bs { Some(12) } else { unit.value(register.expr).integer() };
            let Some(points) = number.and_then(|number| points_at_engine.get_mut(number as usize))
            else {
                return false;
            };
            match op {
                Op::Sti | Op::Stdi | Op::Bs => return *points,
                Op::Set => *points = is_engine(operand),
                Op::St | Op::Dcr | Op::Popi | Op::Popdi | Op::Stpi | Op::Setm | Op::Seti => {
                    *points = false
                }
                _ => {}
            }
            false
        }
        _ => false,
    };
    if let Some(item) = program.iter().find(stores_there) {
        let cause = format!(
            "this stores at ${engine:04X}, after the program, where the engine has been put"
        );
        let warning = Diagnostic::warning(item.place.span, cause)
            .help("write `.engine_here` before the label of the free memory");
        unit.report_check(Check::EngineOverwrite, item.place, warning);
    }
}

fn zero_page(unit: &mut Unit) {
    let base = u32::from(unit.settings.register_base);
    let reserved = [
        (0x00..0x02, "the 6510's port at $00 and $01"),
        (0x90..0xFB, "the KERNAL's zero page, $90 to $FA"),
    ];
    let Some((_, what)) = reserved.into_iter().find(|(area, _)| overlap(area, &(base..base + 32)))
    else {
        return;
    };
    let at = unit.settings.register_base_at;
    let cause = format!("on a C64, registers at ${base:02X} cover {what}");
    let warning =
        Diagnostic { span: at.map(|at| at.span), ..Diagnostic::warning(Default::default(), cause) };
    unit.report_check(
        Check::ReservedZeroPage,
        at.unwrap_or_default(),
        warning.help("put them at $02 to $70"),
    );
}

/// Data may well be meant to lie under a ROM. Code there, a segment that grows into one, and a file
/// that loads through I/O are not.
fn banked_memory(unit: &mut Unit, items: &[Item], runs: &[Run]) {
    let start = runs.iter().map(|run| run.address).min().unwrap_or(0);
    let end = runs.iter().map(|run| run.addresses().end).max().unwrap_or(0);
    for (area, name) in BANKED.iter().filter(|(area, _)| overlap(area, &(start..end))) {
        let grows_into =
            runs.iter().any(|run| run.address < area.start && run.addresses().end > area.start);
        let is_loaded =
            |item: &Item| runs.iter().any(|run| run.addresses().contains(&item.address));
        let mut inside =
            items.iter().filter(|item| overlap(area, &(item.address..item.address + item.len)));
        let found = inside
            .find(|item| (grows_into || item.kind.is_code() || *name == "I/O") && is_loaded(item));
        let beyond = || {
            runs.iter().find(|run| *name == "I/O" && run.address >= area.end).map(|run| run.place)
        };
        let Some(place): Option<Place> = found.map(|item| item.place).or_else(beyond) else {
            continue;
        };
        let cause = format!("on a C64, the program runs into {name} at ${:04X}", area.start);
        let mut warning = Diagnostic::warning(place.span, cause)
            .help("keep it within $0801-$9FFF or $C000-$CFFF");
        if unit.context.file(place.span.file).built_in {
            warning.span = None;
        }
        return unit.report_check(Check::RomOverlap, place, warning);
    }
}
