//! Checks on where things lie: an NMOS fault, and the target's memory map.

use sweet16_base::context::{Context, Place};
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::item::{Arg, Bytecode, Item, Kind, Machine};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Cpu, Mnemonic, Mode, Op};
use sweet16_base::settings::Check;
use sweet16_base::target::{Area, AreaKind, Platform, overlap};

use super::{basic, registers};
use crate::passes::emit::{Run, span_of};

/// The checks that need addresses. `runs` are the segments that are loaded.
pub(crate) fn after_layout(
    unit: &Unit,
    settings: &Settings,
    runs: &[Run],
    uses_sweet16: bool,
    context: &mut Context,
) {
    indirect_jumps(unit, context);
    engine_overwrite(unit, context);
    if settings.knows_machine() {
        if uses_sweet16 {
            zero_page(settings, context);
            registers::reserved_bytes(unit, settings, context);
        }
        basic::code_at_start(unit, settings.platform(), context);
        memory_map(&unit.items, runs, settings.platform(), context);
    }
}

fn indirect_jumps(unit: &Unit, context: &mut Context) {
    for item in &unit.items {
        if let Kind::Machine(Machine { mode: Mode::Indirect, cpu: Cpu::Nmos6502, operand, .. }) =
            item.kind
            && !item.skipped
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
            context.report_check(Check::IndirectJumpWrap, item.place, warning);
        }
    }
}

/// Sources often take the memory after their last label to be free, and the engine may lie there.
fn engine_overwrite(unit: &Unit, context: &mut Context) {
    let items = &unit.items;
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
        context.report_check(Check::EngineOverwrite, item.place, warning);
    }
}

fn zero_page(settings: &Settings, context: &mut Context) {
    let base = u32::from(settings.register_base);
    let platform = settings.platform();
    let mut reserved = platform.reserved_zero_page.iter();
    let Some((_, what)) = reserved.find(|(area, _)| overlap(area, &(base..base + 32))) else {
        return;
    };
    let at = settings.register_base_at;
    let cause = format!("on {}, registers at ${base:02X} cover {what}", platform.described);
    let warning =
        Diagnostic { span: at.map(|at| at.span), ..Diagnostic::warning(Default::default(), cause) };
    context.report_check(
        Check::ReservedZeroPage,
        at.unwrap_or_default(),
        warning.help(format!("put them at {}", platform.free_register_bases)),
    );
}

/// Data may well be meant to lie under a ROM. Code there, a segment that grows into one, and a file
/// that loads through I/O or the system's own memory are not.
fn memory_map(items: &[Item], runs: &[Run], platform: &Platform, context: &mut Context) {
    let span = span_of(runs);
    for Area { addresses: area, kind, name } in platform.memory_map {
        if !overlap(area, &span) {
            continue;
        }
        let is_reserved = *kind == AreaKind::Reserved;
        let grows_into =
            runs.iter().any(|run| run.address < area.start && run.addresses().end > area.start);
        let is_loaded =
            |item: &Item| runs.iter().any(|run| run.addresses().contains(&item.address));
        let found = items.iter().find(|item| {
            overlap(area, &(item.address..item.address + item.len))
                && (grows_into || item.kind.is_code() || is_reserved)
                && is_loaded(item)
        });
        let beyond =
            || runs.iter().find(|run| is_reserved && run.address >= area.end).map(|run| run.place);
        let Some(place): Option<Place> = found.map(|item| item.place).or_else(beyond) else {
            continue;
        };
        let cause = format!(
            "on {}, the program runs into {name} at ${:04X}",
            platform.described, area.start
        );
        let mut warning = Diagnostic::warning(place.span, cause)
            .help(format!("keep it within {}", platform.free_memory));
        if context.file(place.span.file).built_in {
            warning.span = None;
        }
        return context.report_check(Check::RomOverlap, place, warning);
    }
}
