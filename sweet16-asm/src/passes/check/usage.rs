//! Checks on how SWEET16's own features are used: extensions, the return stack and the carry.

use sweet16_base::context::Context;
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::expr::Value;
use sweet16_base::ir::item::{Bytecode, EngineKind, Item, Kind};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Extensions, Form, Mnemonic, Mode, Op};
use sweet16_base::settings::Check;

/// Holds the program to one extension set.
pub(super) fn extensions(items: &[Item], settings: &Settings, context: &mut Context) {
    let (stated, chosen) = (settings.stated_extensions, settings.extensions);
    let mut first = None;
    for Item { kind, place, .. } in items {
        let &Kind::Bytecode(Bytecode { op, engine, .. }) = kind else { continue };
        let (place, set) = (*place, op.extensions());
        if set == Extensions::None {
            continue;
        }
        let first = *first.get_or_insert(place);
        let name = context.text(place.span).to_owned();
        if set != chosen {
            let cause = format!(
                "`{name}` is in the `{set}` extension set, but this program's is `{chosen}`"
            );
            let mut error = Diagnostic::error(place.span, cause)
                .help("opcodes $0D to $0F have one meaning in a program: keep to one set");
            if stated.is_none() {
                error = error.note(first.span, "this chose the set");
            }
            context.report_check(Check::MixedExtensions, place, error);
        } else if engine == EngineKind::External && stated.is_none() {
            let cause = format!("an external interpreter has no `{name}`");
            let fix =
                format!("use `.engine fast`; or, if this one has the set, say `.extensions {set}`");
            context.error(place, cause, fix);
        }
    }
}

/// BS in a whole program in which nothing could have pointed R12 anywhere.
pub(super) fn return_stack(unit: &Unit, settings: &Settings, context: &mut Context) {
    let items = &unit.items;
    let Some(call) = items.iter().find(|item| item.op() == Some(Op::Bs)) else {
        return;
    };
    let r12 = i64::from(settings.register_base) + 24;
    let touches_r12 = |value: Value| value.integer().is_some_and(|at| (r12..r12 + 2).contains(&at));
    let mut after_bytecode = false;
    let mut may_set_r12 = |item: &Item| {
        let is_raw_opcode = after_bytecode && matches!(item.kind, Kind::Bytes(_) | Kind::Value(..));
        after_bytecode = match &item.kind {
            Kind::Bytecode(bytecode) => !matches!(bytecode.op, Op::Rs | Op::Rtn),
            Kind::Entry(_) => true,
            Kind::Label(_) => after_bytecode,
            _ => false,
        };
        match &item.kind {
            Kind::Bytecode(Bytecode {
                op: Op::Set | Op::St | Op::Setm | Op::Seti,
                register,
                operand,
                ..
            }) => {
                unit.value(register.expr).integer().is_none_or(|number| number == 12)
                    || touches_r12(unit.value(operand.expr))
            }
            Kind::Machine(machine)
                if matches!(machine.mnemonic, Mnemonic::Sta | Mnemonic::Stx | Mnemonic::Sty) =>
            {
                let value = unit.value(machine.operand.expr);
                let is_direct = matches!(machine.mode, Mode::ZeroPage | Mode::Absolute);
                let is_below = value.integer().is_some_and(|at| at <= r12);
                touches_r12(value) || value == Value::Rust || !is_direct && is_below
            }
            Kind::Origin(address, _) => {
                unit.value(address.expr).integer().is_some_and(|at| at <= r12)
            }
            Kind::Invalid => true,
            _ => is_raw_opcode,
        }
    };
    if settings.link && !items.iter().any(&mut may_set_r12) {
        let warning = Diagnostic::warning(
            call.place.span,
            "`BS` pushes at R12, which this program never sets",
        )
        .help("point R12 at free memory with `SET 12, address`, or enter with `SWEET16 1, 1`");
        context.report_check(Check::UnsetStack, call.place, warning);
    }
}

/// BC or BNC that can only be reached from an operation that clears the carry.
pub(super) fn clear_carry(unit: &Unit, context: &mut Context) {
    let items = &unit.items;
    // A branch to anything but a label might land between the two.
    let is_computed = |item: &Item| matches!(item.kind, Kind::Bytecode(code) if code.op.form() == Form::Branch && unit.label_of(code.operand.expr).is_none());
    if items.iter().any(is_computed) {
        return;
    }
    let mut cleared_by: Option<&Item> = None;
    let mut after_raw_bytes = false;
    for item in items {
        if item.kind.is_annotation() {
            continue;
        }
        let Kind::Bytecode(code) = &item.kind else {
            cleared_by = None;
            after_raw_bytes |= matches!(item.kind, Kind::Bytes(_) | Kind::Value(..));
            continue;
        };
        if let (Op::Bc | Op::Bnc, Some(clearer)) = (code.op, cleared_by) {
            let outcome = if code.op == Op::Bc { "never" } else { "always" };
            let cause = format!("the carry is always clear here, so this {outcome} branches");
            let warning = Diagnostic::warning(item.place.span, cause)
                .help("only `ADD`, `SUB` and `CPR` set the carry: branch straight after one")
                .note(clearer.place.span, "this clears it");
            context.report_check(Check::ClearCarry, item.place, warning);
        }
        let is_plain_register =
            unit.value(code.register.expr).integer().is_some_and(|number| number < 14);
        cleared_by = match (code.op, code.op.form()) {
            _ if std::mem::take(&mut after_raw_bytes) => None,
            (Op::Add | Op::Sub | Op::Cpr | Op::Br | Op::Bs | Op::Call, _) => None,
            (_, Form::Register | Form::RegisterValue) if is_plain_register => Some(item),
            (_, Form::Branch) => cleared_by,
            _ => None,
        };
    }
}
