//! 6502 instructions that are written in the middle of bytecode, such as `BNE` for `BNZ`.

use sweet16_base::context::Context;
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::item::{Item, Kind};
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::Op;
use sweet16_base::language::hints::instead_of;
use sweet16_base::settings::Check;

/// Reports each that has a counterpart in SWEET16, and takes it out. The
/// flow checks would see three mistakes in it, and name none of them.
pub(crate) fn replace_6502_in_bytecode(unit: &mut Unit, context: &mut Context) {
    if context.allows(Check::Fallthrough) {
        return;
    }
    for at in 1..unit.items.len() {
        let item = &unit.items[at];
        let Kind::Machine(code) = item.kind else { continue };
        if !is_reached_as_bytecode(unit, at) || !is_followed_by_bytecode(unit, at) {
            continue;
        }
        let Some(fix) = instead_of(code.mnemonic.name()) else { continue };
        let name = context.text(item.place.span);
        let cause = format!("`{name}` is a 6502 instruction, but this is bytecode");
        let error = Diagnostic::error(item.place.span, cause).help(fix);
        context.report(item.place.call, error.check(Check::Fallthrough.name()));
        unit.items[at].kind = Kind::Invalid;
    }
}

/// Whether bytecode surely runs on into an item, from an entry, a label or the program's start.
fn is_reached_as_bytecode(unit: &Unit, at: usize) -> bool {
    let runs_on = |item: &Item| match item.kind {
        Kind::Bytecode(code) => {
            unit.value(code.register.expr).integer().is_some_and(|number| number != 15)
                && code.op.goes_on()
                && !matches!(code.op, Op::Call | Op::Bk)
        }
        _ => matches!(item.kind, Kind::Invalid),
    };
    let start = unit.items[..at].iter().rposition(|item| !runs_on(item)).map_or(0, |last| last + 1);
    match &unit.items[..start] {
        [.., Item { kind: Kind::Entry(_), .. }] => true,
        // A raw byte may be an opcode that takes the next two as its operand.
        [.., Item { kind: Kind::Bytes(_), .. }, Item { kind: Kind::Label(_), .. }] => {
            start + 2 < at
        }
        [] | [.., Item { kind: Kind::Label(_), .. }] => start < at,
        _ => false,
    }
}

fn is_followed_by_bytecode(unit: &Unit, at: usize) -> bool {
    let next = unit.items[at + 1..].iter().find(|item| item.kind.line_kind().is_some());
    next.is_some_and(|item| matches!(item.kind, Kind::Bytecode(_)))
}
