//! Bare bytecode: a source with no 6502 code, which any RTN ends.
//!
//! Our interpreters are built so that RTN returns to the start-up code, and the bytes stay as they
//! were written. Any other engine is given an entry, and an `rts` after each RTN; and so are ours
//! if a module or a far branch needs 6502 code.

use sweet16_base::context::Context;
use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::hook::HookKind;
use sweet16_base::ir::item::{
    Arg, Bytecode, EngineKind, Entry, Item, Kind, Machine, has_origin, split_off_modules,
};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::symbol::{Definition, SymbolId};
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Mnemonic, Mode, Op};

/// `is_bytecode` says that data is to be run as bytecode even where it has an origin.
pub(crate) fn is_bare(unit: &Unit, settings: &Settings, is_bytecode: bool) -> bool {
    let has = |wanted: fn(&Kind) -> bool| unit.items.iter().any(|item| wanted(&item.kind));
    settings.link
        && !has(|kind| matches!(kind, Kind::Machine(_) | Kind::Entry(_) | Kind::BasicStub(_)))
        && (has(|kind| matches!(kind, Kind::Bytecode(_)))
            || is_bytecode
            || !has_origin(&unit.items))
}

/// Makes bare bytecode ready to be called, and gives the label at which it starts.
pub(crate) fn wrap(unit: &mut Unit, settings: &Settings, context: &mut Context) -> SymbolId {
    let (engine, _) = settings.first_engine;
    let items = &mut unit.items;
    let mut modules = split_off_modules(items);
    let first = items.iter().position(|item| item.op().is_some());
    let first = first
        .or_else(|| items.iter().position(|item| item.kind.line_kind().is_some()))
        .unwrap_or(0);
    let place = items.get(first).map(|item| item.place).unwrap_or_default();
    let none = Arg { expr: Expr::ZERO, span: place.span };

    // Bytecode that runs off its end has finished too.
    let last = items.iter().rposition(|item| item.kind.line_kind().is_some());
    let last_op = last.and_then(|last| items[last].op());
    let ends_with_label = items[last.map_or(0, |last| last + 1)..]
        .iter()
        .any(|item| matches!(item.kind, Kind::Label(_)));
    let goes_on = last_op.is_some_and(|op| ends_with_label || op.goes_on());
    if goes_on || items.iter().all(|item| item.op().is_none()) {
        let rtn =
            Bytecode { op: Op::Rtn, engine, register: none, operand: none, starts_ajmp: false };
        items.push(Item::new(Kind::Bytecode(rtn), last.map_or(place, |last| items[last].place)));
    }

    let label = unit.symbols.anonymous(Definition::Label);
    let start = items[..first]
        .iter()
        .rposition(|item| matches!(item.kind, Kind::Origin(..)))
        .map_or(0, |at| at + 1);
    items.insert(start, Item::new(Kind::Label(label), place));
    let is_interpreted_by_us = matches!(engine, EngineKind::Fast | EngineKind::Compact);
    let changes_engine =
        |item: &&Item| matches!(item.kind, Kind::Bytecode(code) if code.engine != engine);
    if let Some(other) = items.iter().find(changes_engine).filter(|_| is_interpreted_by_us) {
        let fix = "end the block with `RTN`, and enter the next with `SWEET16`";
        context.error(other.place, "bare bytecode cannot change engines", fix);
    }
    if engine == EngineKind::External {
        refuse_early_returns(items, context);
    }
    let has_6502 =
        modules.iter().any(|item| matches!(item.kind, Kind::Machine(_) | Kind::Entry(_)));
    items.append(&mut modules);
    if has_6502 || !is_interpreted_by_us {
        add_entry(unit, label, settings);
    }
    label
}

/// The `rts` after an RTN would move bytecode that may be reached by its distance or address.
fn refuse_early_returns(items: &[Item], context: &mut Context) {
    let last = items.iter().rposition(|item| item.op().is_some()).unwrap_or(0);
    for item in &items[..last] {
        if item.op() != Some(Op::Rtn) {
            continue;
        }
        let cause =
            "on an external interpreter, bare bytecode can only end at its last instruction";
        context.error(
            item.place,
            cause,
            "start it with `SWEET16`, and write `rts` after each `RTN`",
        );
    }
}

/// Gives bare bytecode an entry at `start`, and an `rts` after each RTN that has no 6502 code after
/// it. Does nothing if it has that entry already.
pub(crate) fn add_entry(unit: &mut Unit, start: SymbolId, settings: &Settings) {
    if unit.items.windows(2).any(|pair| {
        matches!(pair, [Item { kind: Kind::Label(label), .. }, Item { kind: Kind::Entry(_), .. }] if *label == start)
    }) {
        return;
    }
    let items = std::mem::take(&mut unit.items);
    for (at, item) in items.iter().enumerate() {
        unit.items.push(item.clone());
        let none = Arg { expr: Expr::ZERO, span: item.place.span };
        let next = || {
            items[at + 1..]
                .iter()
                .find(|item| item.kind.line_kind().is_some() || matches!(item.kind, Kind::Modules))
        };
        let added = match item.kind {
            Kind::Label(label) if label == start => {
                let (engine, external) = settings.first_engine;
                let target = match engine {
                    EngineKind::Fast => unit.use_hook(HookKind::FastMain, item.place),
                    EngineKind::Compact => unit.use_hook(HookKind::CompactMain, item.place),
                    EngineKind::External | EngineKind::Native => external,
                };
                Kind::Entry(Entry {
                    engine,
                    save: engine != EngineKind::Native,
                    target: none.with(target),
                })
            }
            Kind::Bytecode(Bytecode { op: Op::Rtn, .. })
                if !next()
                    .is_some_and(|next| matches!(next.kind, Kind::Machine(_) | Kind::Entry(_))) =>
            {
                Kind::Machine(Machine::new(settings.cpu, Mnemonic::Rts, Mode::Implied, none))
            }
            _ => continue,
        };
        unit.items.push(Item::new(added, item.place));
    }
}
