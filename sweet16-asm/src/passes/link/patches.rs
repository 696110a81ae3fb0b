//! Stores into the opcodes of bytecode, in a program whose interpreter has been trimmed.

use sweet16_base::context::Context;
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::item::{Arg, EngineKind, Item, Kind};
use sweet16_base::ir::positions::Positions;
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Mnemonic, Mode, Op};
use sweet16_base::settings::Check;

/// Warns of each store that surely changes an opcode, since the engine may lack the new operation.
pub(super) fn warn(unit: &Unit, items: &[Item], context: &mut Context) {
    let positions = Positions::new(unit, items);
    // What each register was last set to, within a row of instructions that no label enters.
    let mut pointers: [Option<Arg>; 16] = [None; 16];
    for item in items {
        let (address, first, bytes) = match item.kind {
            Kind::Machine(code) if stores(code.mnemonic, code.mode) => (Some(code.operand), 0, 1),
            Kind::Bytecode(code) => {
                let register = unit.value(code.register.expr).integer().unwrap_or(0) as usize % 16;
                let address = pointers[register];
                match code.op {
                    Op::Set => pointers[register] = Some(code.operand),
                    Op::Ld | Op::Add | Op::Sub | Op::Cpr => {
                        (pointers[0], pointers[13]) = (None, None)
                    }
                    Op::St | Op::Inr | Op::Dcr | Op::Sti | Op::Stdi | Op::Stpi => {
                        pointers[register] = None
                    }
                    Op::Ldi | Op::Lddi | Op::Popi | Op::Popdi => {
                        (pointers[0], pointers[register]) = (None, None)
                    }
                    _ => pointers = [None; 16],
                }
                match code.op {
                    Op::Sti | Op::Stdi => (address, 0, 1 + i64::from(code.op == Op::Stdi)),
                    Op::Stpi => (address, -1, 1),
                    _ => continue,
                }
            }
            _ => {
                pointers = [None; 16];
                continue;
            }
        };
        let Some((label, distance)) = address.and_then(|it| positions.relative(unit, it.expr))
        else {
            continue;
        };
        let is_opcode = |at: &usize| matches!(items[*at].kind, Kind::Bytecode(code) if matches!(code.engine, EngineKind::Fast | EngineKind::Compact));
        let mut targets = (first..first + bytes)
            .filter_map(|byte| positions.item_at(label, distance.saturating_add(byte)));
        if let Some(patched) = targets.find(is_opcode) {
            let cause = "this changes an opcode of the bytecode, and a trimmed engine has only the operations that are written";
            let warning = Diagnostic::warning(item.place.span, cause)
                .help("leave out `.trim`, or write the new operation somewhere too")
                .note(items[patched].place.span, "this is the instruction");
            context.report_check(Check::TrimmedPatch, item.place, warning);
        }
    }
}

fn stores(mnemonic: Mnemonic, mode: Mode) -> bool {
    use Mnemonic::*;
    matches!(mnemonic, Sta | Stx | Sty | Stz | Inc | Dec | Asl | Lsr | Rol | Ror | Tsb | Trb)
        && matches!(mode, Mode::ZeroPage | Mode::Absolute)
}
