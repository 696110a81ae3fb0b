//! Checks on a program's dealings with BASIC: how it is started, and what it returns to.

use sweet16_base::context::Context;
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::item::{Arg, Item, Kind};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Form, Mnemonic, Mode, Op};
use sweet16_base::settings::Check;
use sweet16_base::target::{Platform, Stub};

use super::registers::{changed_register, stored_address};

/// LOAD takes the first bytes at the start of BASIC for the link of a line, and rewrites them.
pub(super) fn code_at_start(unit: &Unit, platform: &Platform, context: &mut Context) {
    let start = u32::from(platform.load_address);
    let is_loaded = |item: &Item| item.len > 0 && !item.skipped;
    let Some(first) = unit.items.iter().find(|it| is_loaded(it) && it.address == start) else {
        return;
    };
    let is_first =
        !unit.items.iter().any(|it| is_loaded(it) && 0x100 <= it.address && it.address < start);
    if platform.stub == Stub::SysLine && is_first && first.kind.is_code() {
        let cause = format!(
            "this code is at ${start:04X}, where LOAD takes it for a line of BASIC and changes its \
             first two bytes"
        );
        let warning = Diagnostic::warning(first.place.span, cause)
            .help("leave the origin out, or begin with `BasicUpstart2(start)`");
        context.report_check(Check::NoBasicLine, first.place, warning);
    }
}

/// A program with a SYS line of its own has no start-up code to give BASIC its zero page back.
pub(super) fn damaged_return(unit: &Unit, settings: &Settings, context: &mut Context) {
    let Some(basic) = settings.platform().basic.as_ref().filter(|_| settings.knows_machine())
    else {
        return;
    };
    let entry = unit.items.iter().find_map(|item| match item.kind {
        Kind::BasicStub(target) => Some(target),
        _ => None,
    });
    let Some(entry) = entry else { return };
    let base = i64::from(settings.register_base);
    // 6502 code that stores there, or anywhere in zero page through an index, may be putting it back.
    let may_restore = |address: i64| {
        unit.items.iter().any(|item| match stored_address(unit, item) {
            Some((at, Mode::ZeroPage | Mode::Absolute)) => at == address,
            Some((at, _)) => at <= address,
            None => false,
        })
    };
    let damages = |item: &Item| {
        let register = changed_register(unit, item)?;
        let is_covered = |&&address: &&_| (i64::from(address) - base).div_euclid(2) == register;
        let address = i64::from(*basic.needed_on_return.iter().find(is_covered)?);
        (!may_restore(address)).then_some((register, address))
    };
    if let Some((item, (register, address))) =
        unit.items.iter().find_map(|it| Some((it, damages(it)?)))
        && let Some(rts) = reachable_rts(unit, entry)
    {
        let cause = format!(
            "R{register} lies over ${address:02X}, which BASIC needs when the program returns"
        );
        let warning = Diagnostic::warning(item.place.span, cause)
            .help("leave the SYS line and the origin out: start-up code then restores BASIC's zero page")
            .note(rts.place.span, "this returns to BASIC");
        context.report_check(Check::DamagedBasic, item.place, warning);
    }
}

/// An `rts` that the code at `entry` can come to without being in a subroutine.
fn reachable_rts(unit: &Unit, entry: Arg) -> Option<&Item> {
    let index_of = |target: Arg| {
        let label = unit.label_of(target.expr)?;
        unit.items.iter().position(|item| matches!(item.kind, Kind::Label(it) if it == label))
    };
    let (mut pending, mut seen) = (vec![index_of(entry)?], vec![false; unit.items.len()]);
    while let Some(index) = pending.pop() {
        let Some(item) = unit.items.get(index) else { continue };
        if std::mem::replace(&mut seen[index], true) {
            continue;
        }
        let (target, goes_on) = match &item.kind {
            Kind::Machine(code) => match (code.mnemonic, code.mode) {
                (Mnemonic::Rts, _) => return Some(item),
                (Mnemonic::Rti | Mnemonic::Brk, _) => (None, false),
                (Mnemonic::Jmp | Mnemonic::Bra, _) => (Some(code.operand), false),
                (_, mode) => ((mode == Mode::Relative).then_some(code.operand), true),
            },
            Kind::Bytecode(code) => {
                let branches = code.op.form() == Form::Branch && code.op != Op::Bs;
                let stays = !matches!(code.op, Op::Br | Op::Rs) && !code.starts_ajmp;
                (branches.then_some(code.operand), stays)
            }
            kind => (None, kind.is_code() || kind.line_kind().is_none()),
        };
        if let Some(target) = target.and_then(index_of) {
            pending.push(target);
        }
        if goes_on {
            pending.push(index + 1);
        }
    }
    None
}
