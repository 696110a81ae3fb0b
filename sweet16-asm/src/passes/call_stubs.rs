//! Finds the ways by which a test can call a native routine.
//!
//! Native code is compiled for the callers that the program has, so a jump to a routine's label may
//! find code that assumes their registers. But `SWEET16; BS label; RTN; rts` assumes nothing and
//! leaves everything exact. Such a stub is the routine's entry for `Machine::call`.

use sweet16_base::ir::item::{Bytecode, EngineKind, Entry, Item, Kind, Machine};
use sweet16_base::ir::symbol::{Definition, SymbolId};
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Mnemonic, Op};

/// A label of a native SWEET16 instruction.
pub(crate) struct NativeLabel {
    pub label: SymbolId,
    /// A label at a stub that calls it, if the program has one.
    pub stub: Option<SymbolId>,
}

/// Labels each stub. To be run before native code is translated.
pub(crate) fn find(unit: &mut Unit) -> Vec<NativeLabel> {
    let mut labels = Vec::new();
    let mut is_before_native = false;
    for item in unit.items.iter().rev() {
        match item.kind {
            Kind::Label(label) if is_before_native => {
                labels.push(NativeLabel { label, stub: None })
            }
            Kind::Bytecode(code) => is_before_native = code.engine == EngineKind::Native,
            _ => is_before_native &= item.kind.line_kind().is_none(),
        }
    }
    if labels.is_empty() {
        return labels;
    }
    for at in (0..unit.items.len()).rev() {
        let Some(routine) = routine_of_stub(unit, &unit.items[at..]) else { continue };
        let stub = unit.symbols.anonymous(Definition::Label);
        let place = unit.items[at].place;
        unit.items.insert(at, Item::new(Kind::Label(stub), place));
        if let Some(label) = labels.iter_mut().find(|it| it.label == routine) {
            label.stub = Some(stub);
        }
    }
    labels
}

/// The routine that `items` call, if they start with a stub.
fn routine_of_stub(unit: &Unit, items: &[Item]) -> Option<SymbolId> {
    match [&items.first()?.kind, &items.get(1)?.kind, &items.get(2)?.kind, &items.get(3)?.kind] {
        [
            Kind::Entry(Entry { engine: EngineKind::Native, .. }),
            Kind::Bytecode(Bytecode { op: Op::Bs, operand, .. }),
            Kind::Bytecode(Bytecode { op: Op::Rtn, .. }),
            Kind::Machine(Machine { mnemonic: Mnemonic::Rts, .. }),
        ] => unit.label_of(operand.expr),
        _ => None,
    }
}
