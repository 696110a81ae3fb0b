//! The code of a relay: a jump that leaves R0 to R14, the status and the carry as they are.
//!
//! | Where | Relay | Bytes |
//! |---|---|---|
//! | The target is an RS | `RS` | 1 |
//! | The target sets the status without reading it, and the interpreter is ours | `SET 15` | 3 |
//! | Anywhere else | RTN, and a new entry at the target: the status survives both | 25 |

use sweet16_base::context::Place;
use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::hook::HookKind;
use sweet16_base::ir::item::{Arg, Bytecode, EngineKind, Kind, Machine};
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Cpu, Form, Mnemonic, Mode, Op, Register};
use sweet16_base::language::operator::UnaryOp;

use super::Needs;
use super::survey::Survey;

/// The relay from `branch` to `target`, unless we do not know what interpreter runs the branch.
pub(super) fn body(
    unit: &mut Unit,
    branch: Bytecode,
    target: Arg,
    place: Place,
    survey: &Survey,
) -> Option<(Vec<Kind>, Needs)> {
    let none = target.with(Expr::ZERO);
    let bytecode =
        |op, register, operand| Kind::Bytecode(Bytecode { op, register, operand, ..branch });
    let is_linked =
        |hooks: [HookKind; 2]| hooks.iter().any(|&kind| unit.hooks[kind].used_at.is_some());
    let has_fast = is_linked([HookKind::FastMain, HookKind::FastExecute]);
    let has_compact = is_linked([HookKind::CompactMain, HookKind::CompactExecute]);
    let entry = match (branch.engine, survey.external_entry) {
        // CALL's routine may read the offset as the length of its data.
        _ if branch.op == Op::Call => return None,
        (EngineKind::External, entry) => entry?,
        (EngineKind::Compact, _) if has_compact => unit.use_hook(HookKind::CompactMain, place),
        _ if has_fast => unit.use_hook(HookKind::FastMain, place),
        _ if has_compact => unit.use_hook(HookKind::CompactMain, place),
        (_, entry) => entry?,
    };
    let before_target = target.with(unit.exprs.offset(target.expr, -1));
    let sets_status =
        |op: Op| op == Op::Bs || matches!(op.form(), Form::Register | Form::RegisterValue);
    Some(match survey.operation_at(unit, target.expr) {
        Some(Op::Rs) => (vec![bytecode(Op::Rs, none, none)], Needs::Jumps),
        Some(op) if sets_status(op) && survey.external_entry.is_none() => {
            let r15 = none.with(Expr::small(Register::R15.index().into()));
            (vec![bytecode(Op::Set, r15, before_target)], Needs::Jumps)
        }
        _ => {
            let mut kinds = vec![bytecode(Op::Rtn, none, none)];
            enter_at(unit, before_target, entry, &mut kinds);
            (kinds, Needs::Entry)
        }
    })
}

/// Adds 6502 code that enters as a `JSR` would whose last byte was at `address`. It keeps A, X, Y and P.
fn enter_at(unit: &mut Unit, address: Arg, entry: Expr, kinds: &mut Vec<Kind>) {
    use Mnemonic::{Jmp, Lda, Pha, Php, Pla, Plp, Sta, Tax, Tsx, Txa};
    let high = unit.exprs.unary(UnaryOp::HighByte, address.expr);
    let low = unit.exprs.unary(UnaryOp::LowByte, address.expr);
    let implied = |mnemonic| (mnemonic, Mode::Implied, Expr::ZERO);
    let code = [
        // The first two pushes make room for the address.
        implied(Php),
        implied(Php),
        implied(Php),
        implied(Pha),
        implied(Txa),
        implied(Pha),
        implied(Tsx),
        (Lda, Mode::Immediate, high),
        (Sta, Mode::AbsoluteX, Expr::small(0x105)),
        (Lda, Mode::Immediate, low),
        (Sta, Mode::AbsoluteX, Expr::small(0x104)),
        implied(Pla),
        implied(Tax),
        implied(Pla),
        implied(Plp),
        (Jmp, Mode::Absolute, entry),
    ];
    for &(mnemonic, mode, operand) in &code {
        kinds.push(Kind::Machine(Machine::new(
            Cpu::Nmos6502,
            mnemonic,
            mode,
            address.with(operand),
        )));
    }
}
