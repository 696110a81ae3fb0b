//! Which parts of an interpreter a program needs.

use sweet16_base::ir::expr::{Expr, Value};
use sweet16_base::ir::item::{EngineKind, Item, Kind};
use sweet16_base::ir::positions::branch_target;
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Extensions, Form, Op, Register};

use super::flag;

const R14_AND_R15: u16 = 0xC000;

/// For each operation, a bit for each register that it is written with. One without has bit 0.
pub(super) struct Usage([u16; Op::ALL.len()]);

impl Usage {
    pub fn of(unit: &Unit, settings: &Settings, items: &[Item], engine: EngineKind) -> Self {
        let mut written = [0; Op::ALL.len()];
        let mut in_bytecode = !items.iter().any(|item| matches!(item.kind, Kind::Entry(_)));
        // Whether the next byte surely runs, which is not so after a jump.
        let mut runs_on = in_bytecode;
        let targets = targets(unit, items);
        let is_shared = changes_interpreter(items, &targets);
        for item in items {
            match &item.kind {
                Kind::Label(label) if targets[label.index()] != 0 => {
                    (in_bytecode, runs_on) = (true, true);
                }
                Kind::Bytecode(code) if code.engine == engine || is_shared => {
                    let register = unit.value(code.register.expr).integer();
                    written[code.op as usize] |=
                        register.map_or(u16::MAX, |number| 1 << (number & 15));
                }
                // Any raw byte that bytecode runs into may be an opcode.
                Kind::Bytes(run) if in_bytecode => {
                    for &opcode in &unit.data[run.start as usize..run.end as usize] {
                        let op = Op::decode(opcode, settings.extensions);
                        let has_register =
                            matches!(op.form(), Form::Register | Form::RegisterValue);
                        written[op as usize] |=
                            1 << (Register::from_opcode(opcode).index() * u8::from(has_register));
                    }
                }
                // Only rustc knows these opcodes, so nothing can be left out.
                Kind::Value(..) | Kind::Fill { .. }
                    if runs_on
                        && settings.trim
                        && item.kind.values().iter().any(|&it| unit.value(it) == Value::Rust) =>
                {
                    written.iter_mut().for_each(|registers| *registers |= 1);
                    written[Op::Ld as usize] |= R14_AND_R15;
                }
                _ => {}
            }
            in_bytecode = match &item.kind {
                Kind::Bytecode(code) => !matches!(code.op, Op::Rtn | Op::Rs),
                Kind::Entry(_) => true,
                Kind::Machine(_) | Kind::Jump(_) => false,
                Kind::Origin(..) => in_bytecode && written == [0; Op::ALL.len()],
                _ => in_bytecode,
            };
            runs_on = in_bytecode
                && match &item.kind {
                    Kind::Bytecode(code) => !matches!(code.op, Op::Br | Op::Call),
                    Kind::Entry(_) => true,
                    _ => runs_on,
                };
        }
        Self(written)
    }

    /// Adds what the relay of a far branch may hold.
    pub fn add_relays(&mut self) {
        for &(op, register) in &[(Op::Set, 15), (Op::Br, 0), (Op::Rs, 0), (Op::Rtn, 0)] {
            self.0[op as usize] |= 1 << register;
        }
    }

    /// Defines the `USES_` and `WRITTEN_` constants that `engines` describes. The `tailored` opcodes
    /// need no other handler of their own.
    pub fn constants(
        &self,
        settings: &Settings,
        tailored: &[u8],
        define: &mut dyn FnMut(&str, Expr),
    ) {
        let is_wanted = |op: Op| {
            let is_written = self.0[op as usize] != 0;
            match op.extensions() {
                _ if op == Op::Nop => {
                    settings.extensions == Extensions::None && (is_written || !settings.trim)
                }
                Extensions::None => is_written || !settings.trim,
                set if set != settings.extensions => false,
                _ => is_written || settings.stated_extensions.is_some() && !settings.trim,
            }
        };
        let has_high_registers = self.0.iter().any(|registers| registers & R14_AND_R15 != 0);
        define("USES_R14_R15", flag(has_high_registers || !settings.trim));
        define("TRIMMED", flag(settings.trim));
        for &op in Op::ALL {
            let (name, mut written) = (op.name().to_uppercase(), self.0[op as usize]);
            for opcode in tailored {
                if opcode & 0xF0 == op.opcode() {
                    written &= !(1 << (opcode & 15));
                }
            }
            define(&format!("USES_{name}"), flag(is_wanted(op)));
            define(&format!("WRITTEN_{name}"), Expr::small(written));
        }
    }
}

/// A set of engines, with a bit for each.
type Engines = u8;

fn only(engine: EngineKind) -> Engines {
    1 << engine as u8
}

/// For each symbol, the engines of the bytecode that goes to it.
fn targets(unit: &Unit, items: &[Item]) -> Vec<Engines> {
    let mut targets = vec![0; unit.symbols.values.len()];
    for item in items {
        if let (Some(label), Kind::Bytecode(code)) = (branch_target(unit, item), &item.kind) {
            targets[label.index()] |= only(code.engine);
        }
    }
    targets
}

/// Whether bytecode of one interpreter leads into another's, so that each may run any of it.
fn changes_interpreter(items: &[Item], targets: &[Engines]) -> bool {
    let mut arriving = 0;
    for item in items {
        match &item.kind {
            Kind::Label(label) => arriving |= targets[label.index()],
            Kind::Entry(entry) => arriving = only(entry.engine),
            Kind::Bytecode(code) if arriving & !only(code.engine) != 0 => return true,
            Kind::Bytecode(code) if code.op.goes_on() => arriving = only(code.engine),
            Kind::Bytecode(_) | Kind::Machine(_) | Kind::Jump(_) => arriving = 0,
            _ => {}
        }
    }
    false
}
