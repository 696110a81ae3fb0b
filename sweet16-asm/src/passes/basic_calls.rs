//! Sends calls of BASIC's ROM through a guard, since BASIC's variables lie where the registers do.

use sweet16_base::context::{Context, Place};
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::expr::{Expr, Node, Value};
use sweet16_base::ir::hook::HookKind;
use sweet16_base::ir::item::{Arg, Bytecode, Item, Kind, Machine, Sizing};
use sweet16_base::ir::positions::{Positions, is_mark};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::symbol::Definition;
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Mnemonic, Mode, Op};
use sweet16_base::language::operator::BinaryOp;
use sweet16_base::settings::Check;
use sweet16_base::target::{Basic, overlap};

use super::link::uses_sweet16;

/// The address that an item calls or jumps to. `later` are the items after it.
fn call_target<'k>(kind: &'k mut Kind, later: &[Item], unit: &Unit) -> Option<&'k mut Arg> {
    match kind {
        Kind::Machine(Machine {
            mnemonic: Mnemonic::Jsr | Mnemonic::Jmp,
            mode: Mode::Absolute | Mode::ZeroPage,
            operand,
            ..
        })
        | Kind::Bytecode(Bytecode { op: Op::Xjsr, operand, .. }) => Some(operand),
        Kind::Bytecode(code) if code.op == Op::Set && names_r10(code, unit) => {
            is_called_next(later, unit).then_some(&mut code.operand)
        }
        _ => None,
    }
}

fn names_r10(code: &Bytecode, unit: &Unit) -> bool {
    let register = unit.value(code.register.expr);
    matches!(register, Value::Number(10.0) | Value::Register(10.0))
}

/// Whether the next use of R10 is a CALL, which goes to the address in it. Any other may be as data.
fn is_called_next(later: &[Item], unit: &Unit) -> bool {
    for item in later {
        match &item.kind {
            Kind::Bytecode(code) if code.op == Op::Call => return true,
            Kind::Bytecode(code) if code.op.goes_on() && !names_r10(code, unit) => {}
            _ if is_mark(item) => {}
            _ => break,
        }
    }
    false
}

/// For each item, whether some value is an address within it, as that of a patched operand is.
fn pointed_into(unit: &Unit, items: &[Item]) -> Vec<bool> {
    // `sta *+4` is taken to be absolute, so that there is a distance to what follows it.
    let mut sized = items.to_vec();
    for item in &mut sized {
        if let Kind::Machine(code) = &mut item.kind
            && code.sizing == Sizing::Shortest
            && unit.value(code.operand.expr).number().is_none_or(|address| address >= 256.0)
        {
            code.sizing = Sizing::Fixed;
        }
    }
    let (positions, mut found) = (Positions::new(unit, &sized), vec![false; items.len()]);
    for item in items {
        for mut expr in item.kind.values() {
            while let Node::Unary(_, inner) = unit.exprs.node(expr) {
                expr = inner;
            }
            if let Some(place) = positions.relative(unit, expr)
                && let Some((at, 1..)) = positions.landing(place)
            {
                found[at] = true;
            }
        }
    }
    found
}

/// Bytecode that the source hands to an interpreter of its own may have its registers anywhere.
fn uses_our_engine(unit: &Unit, is_bare: bool) -> bool {
    let is_entry = |item: &Item| matches!(item.kind, Kind::Entry(_));
    uses_sweet16(unit) && (is_bare || unit.hooks.any_is_used() || unit.items.iter().any(is_entry))
}

/// Points each call at a stub, which it leaves in `unit.basic_stubs` for the linker to place.
///
/// If the program calls Rust constants, gives the condition that one of them needs the guard.
pub(crate) fn guard(
    unit: &mut Unit,
    settings: &Settings,
    is_bare: bool,
    context: &mut Context,
) -> Option<Expr> {
    let base = u32::from(settings.register_base);
    let basic = settings.platform().basic.as_ref().filter(|_| settings.knows_machine())?;
    // With registers over the banking port, a program is for a machine that has no such ROM.
    let has_rom = base > basic.banking_port.into();
    if !has_rom || !overlap(&basic.zero_page, &(base..base + 32)) || !uses_our_engine(unit, is_bare)
    {
        return None;
    }
    let mut any_needs_guard = None;
    let mut items = std::mem::take(&mut unit.items);
    let mut stubs: Vec<(u16, Expr)> = Vec::new();
    let mut patched = None;
    for at in 0..items.len() {
        let (mut kind, place) = (items[at].kind.clone(), items[at].place);
        let Some(target) = call_target(&mut kind, &items[at + 1..], unit) else { continue };
        let value = unit.value(target.expr);
        let address = value.integer().and_then(|it| u16::try_from(it).ok());
        let routine = address.filter(|&address| basic.has_routine(address));
        if routine.is_none() && value != Value::Rust
            || patched.get_or_insert_with(|| pointed_into(unit, &items))[at]
        {
            continue;
        }
        if let Some(routine) = routine {
            warn_if_unsafe(basic, routine, base, place.with(target.span), context);
            if basic.answer_in_zero_page.contains(&routine) {
                continue;
            }
            target.expr = match stubs.iter().find(|&&(known, _)| known == routine) {
                Some(&(_, stub)) => stub,
                None => {
                    let stub = add_stub(unit, settings, *target, place);
                    stubs.push((routine, stub));
                    stub
                }
            };
        } else {
            let needs_guard = needs_guard(basic, target.expr, unit);
            let others = any_needs_guard.unwrap_or(Expr::ZERO);
            any_needs_guard = Some(unit.exprs.binary(BinaryOp::Add, others, needs_guard));
            if settings.guards_rust_calls {
                let stub = add_stub(unit, settings, *target, place);
                target.expr = unit.exprs.add(Node::Choice(needs_guard, stub, target.expr));
            }
        }
        items[at].kind = kind;
    }
    unit.items = items;
    any_needs_guard
}

/// An expression that is 1 if a call of `routine` is to be guarded, and else 0.
fn needs_guard(basic: &Basic, routine: Expr, unit: &mut Unit) -> Expr {
    // Each bound that the address has passed takes it into a guarded range, or out of one.
    let mut sum = Expr::ZERO;
    let mut count = |op, bound: u32| {
        let before = unit.exprs.number(bound - 1);
        let has_passed = unit.exprs.binary(BinaryOp::Greater, routine, before);
        sum = unit.exprs.binary(op, sum, has_passed);
    };
    for code in basic.rom {
        count(BinaryOp::Add, code.start);
        count(BinaryOp::Subtract, code.end);
    }
    for &exception in basic.answer_in_zero_page {
        count(BinaryOp::Add, u32::from(exception) + 1);
        count(BinaryOp::Subtract, exception.into());
    }
    sum
}

/// Makes `jsr basic_guard; jmp routine`, and gives its address.
fn add_stub(unit: &mut Unit, settings: &Settings, routine: Arg, place: Place) -> Expr {
    let guard = routine.with(unit.use_hook(HookKind::BasicGuard, place));
    let label = unit.symbols.anonymous(Definition::Label);
    let absolute =
        |mnemonic, to| Kind::Machine(Machine::new(settings.cpu, mnemonic, Mode::Absolute, to));
    unit.basic_stubs.push(Kind::Label(label));
    unit.basic_stubs.push(absolute(Mnemonic::Jsr, guard));
    unit.basic_stubs.push(absolute(Mnemonic::Jmp, routine));
    unit.symbol_expr(label)
}

fn warn_if_unsafe(basic: &Basic, routine: u16, base: u32, at: Place, context: &mut Context) {
    let registers = base..base + 32;
    let (cause, fix) = if basic.answer_in_zero_page.contains(&routine) {
        if !overlap(&basic.answer, &registers) {
            return;
        }
        let answer = basic.answer.start;
        (
            format!("BASIC's ${routine:04X} leaves its answer at ${answer:02X}, in the registers"),
            "it is not guarded, so expect it to change the registers that lie over BASIC's variables",
        )
    } else if overlap(&basic.kept_between_calls, &registers)
        && !basic.self_contained.contains(&routine)
    {
        (
            format!(
                "BASIC's ${routine:04X} may need variables that the registers at ${base:02X} cover"
            ),
            "leave `.zp` out: at their usual place, the registers are safe in any call of BASIC",
        )
    } else {
        return;
    };
    context.report_check(Check::BasicCall, at, Diagnostic::warning(at.span, cause).help(fix));
}
