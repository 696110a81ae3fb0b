//! Puts the modules that a program uses after it, without the parts that nothing refers to.
//!
//! A module is cut into pieces at its outermost labels. A piece stays if the program or another
//! piece that stays names a label in it, or runs on into it.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use sweet16_base::context::Context;
use sweet16_base::ir::expr::{Expr, Node};
use sweet16_base::ir::item::{Item, Kind};
use sweet16_base::ir::positions::branch_target;
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::symbol::{Definition, SymbolId};
use sweet16_base::ir::unit::{Module, Unit};
use sweet16_base::isa::{Extensions, Mnemonic, Op};
use sweet16_base::probe::ProbeKind;

struct Piece {
    /// Its place among the items of all modules.
    items: Range<usize>,
    /// Whether the piece before it runs on into it.
    is_continuation: bool,
    /// Whether it is only a label after data, such as `table_end:`.
    ends_data: bool,
    has_code: bool,
    stays: bool,
}

/// Appends `Kind::Modules` and the pieces that stay. Those may choose the extension set.
pub(crate) fn gather(unit: &mut Unit, settings: &mut Settings, context: &mut Context) {
    let (mut items, mut pieces, mut routines) = (Vec::new(), Vec::new(), FxHashMap::default());
    let modules = std::mem::take(&mut unit.modules);
    // The labels that bytecode goes to, and those of them that it calls.
    let (mut targets, mut called) = (FxHashSet::default(), FxHashSet::default());
    for item in modules.iter().flat_map(|module| &module.items).chain(&unit.items) {
        let Some(label) = branch_target(unit, item) else { continue };
        targets.insert(label);
        if matches!(item.kind, Kind::Bytecode(code) if code.op == Op::Bs) {
            called.insert(label);
        }
    }
    for mut module in modules {
        let first = pieces.len();
        refuse_origins(&mut module, context);
        cut(unit, &module, &targets, items.len(), &mut pieces);
        items.append(&mut module.items);
        let (mut labels, mut follows_code) = (Vec::new(), false);
        for piece in &pieces[first..] {
            follows_code &= piece.is_continuation;
            // A label that code runs into and branches to is a loop or a join within a routine.
            let is_routine = |label: &SymbolId| {
                !follows_code || !targets.contains(label) || called.contains(label)
            };
            labels.extend(items[piece.items.clone()].iter().find_map(label_of).filter(is_routine));
            follows_code |= piece.has_code;
        }
        routines.insert(module.scope, labels);
    }

    let mut kept = Vec::new();
    for (expr, place) in std::mem::take(&mut unit.kept) {
        let scope = match unit.exprs.node(expr) {
            Node::Symbol(symbol) => unit.symbols[symbol].members,
            _ => None,
        };
        match (unit.label_of(expr), scope.and_then(|scope| routines.get(&scope))) {
            (Some(label), _) => kept.push(label),
            (None, Some(labels)) => kept.extend(labels),
            _ => context.error(place, "only a label or a module can be kept", "name one here"),
        }
    }
    mark(unit, &items, &mut pieces, kept.clone());

    let staying = pieces.iter().filter(|piece| piece.stays);
    let staying: Vec<_> = staying.flat_map(|piece| &items[piece.items.clone()]).cloned().collect();
    if settings.stated_extensions.is_none() && settings.extensions == Extensions::None {
        let mut sets = staying.iter().filter_map(|item| match item.kind {
            Kind::Bytecode(code) => Some(code.op.extensions()),
            _ => None,
        });
        settings.extensions = sets.find(|&set| set != Extensions::None).unwrap_or_default();
    }
    if let Some(first) =
        staying.iter().find(|item| item.kind.line_kind().is_some()).or(staying.first())
    {
        unit.items.push(Item::new(Kind::Modules, first.place));
        unit.items.extend(staying);
    }
    kept.into_iter().for_each(|label| keep_entry(&mut unit.items, label));
}

/// Puts `.entry` before a label of bytecode, so that native code keeps a way in there.
fn keep_entry(items: &mut Vec<Item>, label: SymbolId) {
    let Some(at) = items.iter().position(|item| label_of(item) == Some(label)) else { return };
    let first = items[at..].iter().find(|item| item.kind.line_kind().is_some());
    if first.is_some_and(|item| matches!(item.kind, Kind::Bytecode(_))) {
        items.insert(at, Item::new(Kind::Probe(ProbeKind::Routine), items[at].place));
    }
}

fn label_of(item: &Item) -> Option<SymbolId> {
    if let Kind::Label(label) = item.kind { Some(label) } else { None }
}

fn refuse_origins(module: &mut Module, context: &mut Context) {
    for item in &mut module.items {
        if matches!(item.kind, Kind::Origin(..) | Kind::BasicStub(_) | Kind::EngineHere) {
            let fix = "the linker places a module: write this in the program, or in a macro that \
                       the program calls";
            context.error(item.place, "a module cannot choose addresses", fix);
            item.kind = Kind::Invalid;
        }
    }
}

/// Adds the pieces of a module whose first item will have the index `base`. Bytecode goes to `targets`.
fn cut(
    unit: &Unit,
    module: &Module,
    targets: &FxHashSet<SymbolId>,
    base: usize,
    pieces: &mut Vec<Piece>,
) {
    let is_outermost =
        |label: SymbolId| unit.symbols[label].name.is_some_and(|(_, scope)| scope == module.scope);
    let (mut starts, mut conditions) = (vec![0], 0);
    for (at, item) in module.items.iter().enumerate() {
        match item.kind {
            Kind::If(_) => conditions += 1,
            Kind::EndIf => conditions -= 1,
            Kind::Label(label) if conditions == 0 && is_outermost(label) => {
                // `.align`, `.entry` and `.break` belong to the label that follows them.
                let leads = |item: &&Item| matches!(item.kind, Kind::Align(_) | Kind::Probe(_));
                starts.push(at - module.items[..at].iter().rev().take_while(leads).count());
            }
            _ => {}
        }
    }
    starts.push(module.items.len());
    starts.dedup();
    let (mut runs_on, mut follows_data) = (false, false);
    for pair in starts.windows(2) {
        let items = &module.items[pair[0]..pair[1]];
        let last = items.iter().rfind(|item| item.kind.line_kind().is_some());
        let is_target = items.iter().filter_map(label_of).any(|label| targets.contains(&label));
        let has_code = items.iter().any(|item| item.kind.is_code());
        pieces.push(Piece {
            items: base + pair[0]..base + pair[1],
            is_continuation: runs_on,
            ends_data: follows_data && last.is_none(),
            has_code,
            stays: false,
        });
        // Raw bytes after code may be an opcode, so it is the last instruction that decides.
        let last_code = items.iter().rfind(|item| item.kind.is_code());
        let is_conditional = items.iter().any(|item| matches!(item.kind, Kind::If(_)));
        runs_on = last.is_none()
            || is_target && !has_code
            || last_code.is_some_and(|item| is_conditional || !ends_flow(unit, item));
        follows_data = last.is_some_and(|item| !item.kind.is_code());
    }
}

/// Whether nothing runs on past `last`, the last instruction of a piece.
fn ends_flow(unit: &Unit, last: &Item) -> bool {
    use Mnemonic::{Bra, Brl, Jml, Jmp, Rti, Rtl, Rts};
    match last.kind {
        Kind::Machine(code) => matches!(code.mnemonic, Jmp | Jml | Rts | Rtl | Rti | Bra | Brl),
        Kind::Bytecode(code) => {
            let sets_r15 = matches!(code.op, Op::St | Op::Set)
                && unit.value(code.register.expr).integer() == Some(15);
            sets_r15 || matches!(code.op, Op::Br | Op::Rs | Op::Call)
        }
        _ => false,
    }
}

/// Marks the pieces that stay, starting from the program and from the symbols in `wanted`.
fn mark(unit: &Unit, items: &[Item], pieces: &mut [Piece], mut wanted: Vec<SymbolId>) {
    let mut piece_of = FxHashMap::default();
    for (index, piece) in pieces.iter().enumerate() {
        piece_of.extend(
            items[piece.items.clone()].iter().filter_map(label_of).map(|label| (label, index)),
        );
    }
    if piece_of.is_empty() {
        return;
    }
    let want = |expr: Expr, wanted: &mut Vec<SymbolId>| {
        unit.exprs.walk(expr, &mut |node| {
            if let Node::Symbol(symbol) = node {
                wanted.push(symbol);
            }
        });
    };
    unit.items.iter().flat_map(|item| item.kind.values()).for_each(|expr| want(expr, &mut wanted));
    let mut seen = vec![false; unit.symbols.values.len()];
    let mut reached: Vec<usize> = Vec::new();
    while !wanted.is_empty() {
        while let Some(symbol) = wanted.pop() {
            match unit.symbols[symbol].definition {
                _ if std::mem::replace(&mut seen[symbol.index()], true) => {}
                Definition::Equate(expr) => want(expr, &mut wanted),
                _ => reached.extend(piece_of.get(&symbol)),
            }
        }
        while let Some(index) = reached.pop() {
            if std::mem::replace(&mut pieces[index].stays, true) {
                continue;
            }
            let values =
                items[pieces[index].items.clone()].iter().flat_map(|item| item.kind.values());
            values.for_each(|expr| want(expr, &mut wanted));
            if pieces.get(index + 1).is_some_and(|next| next.is_continuation) {
                reached.push(index + 1);
            }
            // The end of a table keeps all the data that leads up to it.
            if pieces[index].ends_data {
                reached.extend((0..index).rev().take_while(|&earlier| !pieces[earlier].has_code));
            }
        }
    }
}
