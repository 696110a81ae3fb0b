//! The flow of control across the two instruction sets.
//!
//! The processor and the interpreter each run whatever bytes come next. The only ways across are an
//! entry, RTN, XJSR and CALL; any other is an error.

use sweet16_base::context::{Context, Place};
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::expr::Node;
use sweet16_base::ir::item::{Arg, Bytecode, Item, Kind, Machine};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::symbol::SymbolId;
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Form, Mnemonic, Mode, Op};
use sweet16_base::language::operator::BinaryOp;
use sweet16_base::settings::Check;

#[derive(Clone, Copy, PartialEq)]
enum Code {
    Machine,
    Bytecode,
}

/// How control comes to the next item from the one before.
#[derive(Clone, Copy, PartialEq)]
enum Arrival {
    /// It does not. Only a label can make the item live.
    Never,
    /// It may, in either instruction set.
    Unknown,
    /// It does unless a branch is always taken, which would leave an item without a label dead.
    Likely(Code),
    Surely(Code),
}

fn code_of(kind: &Kind) -> Option<Code> {
    match kind {
        Kind::Machine(_) | Kind::Entry(_) => Some(Code::Machine),
        Kind::Bytecode(_) => Some(Code::Bytecode),
        _ => None,
    }
}

/// One kind of code that runs on into the other.
pub(super) fn fallthrough(unit: &Unit, settings: &Settings, is_bare: bool, context: &mut Context) {
    let items = &unit.items;
    // Bytecode without an entry may be called from anywhere, so nothing is known after its RTN.
    let rtn_goes_on = !is_bare && items.iter().any(|item| matches!(item.kind, Kind::Entry(_)));
    // Start-up code calls the first byte of a program that has no origin.
    let mut arrival =
        if settings.link && !is_bare { Arrival::Surely(Code::Machine) } else { Arrival::Unknown };
    let mut previous: Option<&Item> = None;
    let mut labelled = false;
    // Raw bytes may be an opcode whose operand is the next two.
    let mut maybe_operand_bytes = 0_u8;
    for item in items {
        if item.kind.is_annotation() {
            continue;
        }
        let Some(code) = code_of(&item.kind) else {
            if matches!(item.kind, Kind::Label(_)) {
                labelled = true;
            } else {
                (arrival, previous) = (Arrival::Unknown, None);
                maybe_operand_bytes = if item.kind.line_kind().is_some() { 2 } else { 0 };
            }
            continue;
        };
        match arrival {
            Arrival::Surely(from) if from != code => report_fallthrough(item, previous, context),
            Arrival::Likely(from) if from != code && !labelled => {
                report_fallthrough(item, previous, context)
            }
            _ => {}
        }
        let before = previous.filter(|_| !labelled).map(|item| &item.kind);
        arrival = match &item.kind {
            _ if maybe_operand_bytes > 0 => Arrival::Unknown,
            _ if arrival == Arrival::Never && !labelled => Arrival::Never,
            Kind::Machine(machine) => after_machine(machine),
            Kind::Bytecode(Bytecode { op: Op::Rtn, .. }) if rtn_goes_on => {
                Arrival::Surely(Code::Machine)
            }
            Kind::Bytecode(bytecode) => after_bytecode(unit, bytecode, before),
            _ => Arrival::Surely(Code::Bytecode),
        };
        let len = match &item.kind {
            Kind::Bytecode(bytecode) => bytecode.op.len(),
            Kind::Machine(machine) => machine.mode.operand_len().min(1) + 1,
            _ => 3,
        };
        (previous, labelled, maybe_operand_bytes) =
            (Some(item), false, maybe_operand_bytes.saturating_sub(len));
    }
}

fn after_machine(machine: &Machine) -> Arrival {
    use Mnemonic::*;
    match machine.mnemonic {
        Jmp | Jml | Rts | Rtl | Rti | Bra | Brl | Jam | Stp => Arrival::Never,
        // Any subroutine may be an interpreter, and a handler may resume anywhere.
        Jsr | Jsl | Brk | Cop => Arrival::Unknown,
        _ if matches!(machine.mode, Mode::Relative | Mode::ZeroPageRelative) => {
            Arrival::Likely(Code::Machine)
        }
        _ => Arrival::Surely(Code::Machine),
    }
}

/// `before` is the only item from which this one can be reached, if there is just one.
fn after_bytecode(unit: &Unit, bytecode: &Bytecode, before: Option<&Kind>) -> Arrival {
    let may_be_r15 = unit.value(bytecode.register.expr).integer().is_none_or(|number| number == 15);
    match bytecode.op {
        Op::Rtn | Op::Br | Op::Rs | Op::Call => Arrival::Never,
        Op::Bk => Arrival::Unknown,
        _ if may_be_r15 => Arrival::Unknown,
        Op::Bs | Op::Xjsr => Arrival::Likely(Code::Bytecode),
        op if op.form() == Form::Branch => {
            // The test is of a value that varies, so the branch cannot be meant as a jump.
            let varies = matches!(
                before,
                Some(Kind::Bytecode(Bytecode { op: Op::Dcr | Op::Cpr | Op::Ldi, .. }))
            );
            let tests_carry = matches!(op, Op::Bc | Op::Bnc);
            if varies && !tests_carry {
                Arrival::Surely(Code::Bytecode)
            } else {
                Arrival::Likely(Code::Bytecode)
            }
        }
        _ => Arrival::Surely(Code::Bytecode),
    }
}

fn report_fallthrough(item: &Item, previous: Option<&Item>, context: &mut Context) {
    let follows_rtn =
        matches!(previous, Some(Item { kind: Kind::Bytecode(Bytecode { op: Op::Rtn, .. }), .. }));
    let (cause, fix) = match code_of(&item.kind) {
        Some(Code::Machine) => {
            ("bytecode runs on into this 6502 code", "leave SWEET16 with `RTN` before it")
        }
        _ if follows_rtn => (
            "`RTN` resumes 6502 code here, but this is bytecode",
            "follow the `RTN` with 6502 code, such as `rts`",
        ),
        _ => ("6502 code runs on into this bytecode", "enter SWEET16 with `SWEET16` before it"),
    };
    context.report_check(
        Check::Fallthrough,
        item.place,
        Diagnostic::error(item.place.span, cause).help(fix),
    );
}

/// Branches, jumps and calls whose target is a label on the wrong kind of code.
pub(super) fn targets(unit: &Unit, context: &mut Context) {
    let items = &unit.items;
    let mut marks: Vec<Option<(Code, Place)>> = vec![None; unit.symbols.values.len()];
    let mut next = None;
    for item in items.iter().rev() {
        match item.kind {
            Kind::Label(symbol) => marks[symbol.index()] = next,
            _ if item.kind.is_annotation() => {}
            _ => next = code_of(&item.kind).map(|code| (code, item.place)),
        }
    }
    for item in items {
        let Some((target, label, wanted)) = target_of(unit, &item.kind) else { continue };
        let Some((_, there)) = marks[label.index()].filter(|&(code, _)| code != wanted) else {
            continue;
        };
        let (check, cause, fix) = match &item.kind {
            Kind::Bytecode(Bytecode { op: Op::Xjsr, .. }) => (
                Check::XjsrToBytecode,
                "`XJSR` calls 6502 code, but this is bytecode",
                "call bytecode with `BS`, or start the routine with `SWEET16`",
            ),
            Kind::Bytecode(_) => (
                Check::CrossBranch,
                "bytecode cannot branch to 6502 code",
                "branch to an `RTN` before it, or call it with `XJSR`",
            ),
            _ => (
                Check::CrossBranch,
                "6502 code cannot jump to bytecode",
                "put the label before a `SWEET16` entry, or enter and branch from there",
            ),
        };
        let error =
            Diagnostic::error(target.span, cause).help(fix).note(there.span, "it would land here");
        context.report_check(check, item.place, error);
    }
}

/// Where an item sends control if that is a label, and the kind of code that must be there.
fn target_of(unit: &Unit, kind: &Kind) -> Option<(Arg, SymbolId, Code)> {
    let (target, wanted) = match kind {
        Kind::Machine(machine) => match (machine.mnemonic, machine.mode) {
            (_, Mode::ZeroPageRelative) => (machine.operand.with(machine.second), Code::Machine),
            (Mnemonic::Per, _) => return None,
            (_, Mode::Relative | Mode::RelativeLong)
            | (Mnemonic::Jmp | Mnemonic::Jsr, Mode::Absolute) => (machine.operand, Code::Machine),
            _ => return None,
        },
        Kind::Bytecode(bytecode) => {
            match (bytecode.op.form(), unit.exprs.node(bytecode.operand.expr)) {
                (Form::Address, _) => (bytecode.operand, Code::Machine),
                (Form::Branch, _) => (bytecode.operand, Code::Bytecode),
                (_, Node::Binary(BinaryOp::Add, target, _)) if bytecode.starts_ajmp => {
                    (bytecode.operand.with(target), Code::Bytecode)
                }
                _ => return None,
            }
        }
        _ => return None,
    };
    Some((target, unit.label_of(target.expr)?, wanted))
}
