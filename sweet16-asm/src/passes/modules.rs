//! Puts the modules that a program uses after it, without the parts that nothing refers to.
//!
//! A module is cut into pieces at its outermost labels. A piece stays if the program or another
//! piece that stays names a label in it, or runs on into it.

use std::ops::Range;

use rustc_hash::FxHashMap;
use sweet16_base::context::Context;
use sweet16_base::ir::expr::{Expr, Node};
use sweet16_base::ir::item::{Item, Kind};
use sweet16_base::ir::positions::branch_target;
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::symbol::{Definition, ScopeId, SymbolId};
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

/// How bytecode goes to a label.
#[derive(Clone, Copy, PartialEq)]
enum Reached {
    Never,
    ByBranch,
    /// By BS, and perhaps by branches too.
    ByCall,
}

/// Appends `Kind::Modules` and the pieces that stay. Those may choose the extension set.
pub(crate) fn gather(unit: &mut Unit, settings: &mut Settings, context: &mut Context) {
    if unit.modules.is_empty() && unit.kept.is_empty() {
        return;
    }
    let (mut items, mut pieces) = (Vec::new(), Vec::new());
    let mut modules = std::mem::take(&mut unit.modules);
    let mut reached = vec![Reached::Never; unit.symbols.values.len()];
    note_branches(unit, &unit.items, &mut reached);
    for module in &modules {
        note_branches(unit, &module.items, &mut reached);
    }
    let mut routines: Vec<(ScopeId, SymbolId)> = Vec::new();
    for module in &mut modules {
        let first = pieces.len();
        refuse_origins(module, context);
        cut(unit, module, &reached, items.len(), &mut pieces);
        items.append(&mut module.items);
        let mut follows_code = false;
        for piece in &pieces[first..] {
            follows_code &= piece.is_continuation;
            // A label that code runs into and branches to is a loop or a join within a routine.
            if let Some(label) = items[piece.items.clone()].iter().find_map(label_of)
                && !(follows_code && reached[label.index()] == Reached::ByBranch)
            {
                routines.push((module.scope, label));
            }
            follows_code |= piece.has_code;
        }
    }

    let mut kept = Vec::new();
    for &(expr, place) in &std::mem::take(&mut unit.kept) {
        if let Some(label) = unit.label_of(expr) {
            kept.push(label);
        } else if let Node::Symbol(symbol) = unit.exprs.node(expr)
            && let Some(scope) = unit.symbols[symbol].members
            && modules.iter().any(|module| module.scope == scope)
        {
            for &(home, label) in &routines {
                if home == scope {
                    kept.push(label);
                }
            }
        } else {
            context.error(place, "only a label or a module can be kept", "name one here");
        }
    }
    mark(unit, &items, &mut pieces, kept.clone());

    let mut staying = Vec::new();
    for piece in &pieces {
        if piece.stays {
            staying.extend_from_slice(&items[piece.items.clone()]);
        }
    }
    for item in &staying {
        if settings.stated_extensions.is_none()
            && settings.extensions == Extensions::None
            && let Some(op) = item.op()
        {
            settings.extensions = op.extensions();
        }
    }
    if let Some(first) =
        staying.iter().find(|item| item.kind.line_kind().is_some()).or(staying.first())
    {
        unit.items.push(Item::new(Kind::Modules, first.place));
        unit.items.append(&mut staying);
    }
    for &label in &kept {
        keep_entry(&mut unit.items, label);
    }
}

fn note_branches(unit: &Unit, items: &[Item], reached: &mut [Reached]) {
    for item in items {
        let Some(label) = branch_target(unit, item) else { continue };
        let how = &mut reached[label.index()];
        if item.op() == Some(Op::Bs) {
            *how = Reached::ByCall;
        } else if *how == Reached::Never {
            *how = Reached::ByBranch;
        }
    }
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

/// Adds the pieces of a module whose first item will have the index `base`.
fn cut(unit: &Unit, module: &Module, reached: &[Reached], base: usize, pieces: &mut Vec<Piece>) {
    let is_outermost =
        |label: SymbolId| unit.symbols[label].name.is_some_and(|(_, scope)| scope == module.scope);
    let (mut starts, mut conditions) = (vec![0], 0);
    for (at, item) in module.items.iter().enumerate() {
        match item.kind {
            Kind::If(_) => conditions += 1,
            Kind::EndIf => conditions -= 1,
            Kind::Label(label) if conditions == 0 && is_outermost(label) => {
                // `.align`, `.entry` and `.break` belong to the label that follows them.
                let mut start = at;
                while start > 0
                    && matches!(module.items[start - 1].kind, Kind::Align(_) | Kind::Probe(_))
                {
                    start -= 1;
                }
                starts.push(start);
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
        let is_target = items.iter().any(|item| matches!(item.kind, Kind::Label(label) if reached[label.index()] != Reached::Never));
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
        for item in &items[piece.items.clone()] {
            if let Kind::Label(label) = item.kind {
                piece_of.insert(label, index);
            }
        }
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
    let want_all = |items: &[Item], wanted: &mut Vec<SymbolId>| {
        for item in items {
            for &expr in &item.kind.values() {
                want(expr, wanted);
            }
        }
    };
    want_all(&unit.items, &mut wanted);
    let mut seen = vec![false; unit.symbols.values.len()];
    let mut reached: Vec<usize> = Vec::new();
    while !wanted.is_empty() {
        while let Some(symbol) = wanted.pop() {
            match unit.symbols[symbol].definition {
                _ if std::mem::replace(&mut seen[symbol.index()], true) => {}
                Definition::Equate(expr) => want(expr, &mut wanted),
                _ => {
                    if let Some(&index) = piece_of.get(&symbol) {
                        reached.push(index);
                    }
                }
            }
        }
        while let Some(index) = reached.pop() {
            if std::mem::replace(&mut pieces[index].stays, true) {
                continue;
            }
            want_all(&items[pieces[index].items.clone()], &mut wanted);
            if pieces.get(index + 1).is_some_and(|next| next.is_continuation) {
                reached.push(index + 1);
            }
            // The end of a table keeps all the data that leads up to it.
            let mut first = index;
            while pieces[index].ends_data && first > 0 && !pieces[first - 1].has_code {
                first -= 1;
                reached.push(first);
            }
        }
    }
}
