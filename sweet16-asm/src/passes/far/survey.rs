//! What must be known about a laid-out program before bytes can be added to it.

use rustc_hash::FxHashMap;
use sweet16_base::context::Context;
use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::item::{EngineKind, Item, Kind};
use sweet16_base::ir::positions::is_mark;
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::symbol::{Definition, SymbolId};
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Form, Mnemonic, Mode, Op};

use crate::passes::rust_data::Gaps;

/// No branch reaches past more places for relays than this, in either direction.
const ROOMS_IN_REACH: usize = 128;

/// Where an instruction branches to, if it has a signed byte for that.
pub(super) fn branch_target(kind: &Kind) -> Option<Expr> {
    match kind {
        Kind::Bytecode(code) if code.op.form() == Form::Branch => Some(code.operand.expr),
        Kind::Machine(code) if code.mode == Mode::Relative => Some(code.operand.expr),
        Kind::Machine(code) if code.mode == Mode::ZeroPageRelative => Some(code.second),
        _ => None,
    }
}

/// Gives a branch another target.
pub(super) fn aim(branch: &mut Kind, target: Expr) {
    match branch {
        Kind::Bytecode(code) => code.operand.expr = target,
        Kind::Machine(code) if code.mode == Mode::Relative => code.operand.expr = target,
        Kind::Machine(code) => code.second = target,
        _ => {}
    }
}

pub(super) struct Survey<'a> {
    gaps: Option<&'a Gaps>,
    /// For each item, a number that changes wherever the distance to the next is not sure to last.
    stretches: Vec<u32>,
    labels: FxHashMap<SymbolId, usize>,
    /// The items after which a relay may go, since nothing runs on past them.
    rooms: Vec<usize>,
    /// The branches whose targets are computed, such as `* + 5`.
    computed: Vec<usize>,
    pub external_entry: Option<Expr>,
}

impl<'a> Survey<'a> {
    pub fn new(
        unit: &mut Unit,
        gaps: Option<&'a Gaps>,
        settings: &Settings,
        context: &Context,
    ) -> Self {
        let (stretches, labels, rooms, computed) = Default::default();
        let external_entry = external_entry(unit, settings);
        let mut survey = Self { gaps, stretches, labels, rooms, computed, external_entry };
        let (mut stretch, mut conditions) = (0, 0);
        for (at, item) in unit.items.iter().enumerate() {
            let is_built_in = context.file(item.place.span.file).built_in;
            match item.kind {
                Kind::Label(label) if !item.skipped => drop(survey.labels.insert(label, at)),
                Kind::Origin(..) | Kind::Floating(_) | Kind::Align(_) => stretch += 1,
                Kind::If(_) => conditions += 1,
                Kind::EndIf => conditions -= 1,
                _ if is_built_in => {}
                _ if gaps.is_some_and(|gaps| gaps.is_gap(at)) => stretch += 1,
                _ if conditions == 0 && has_room_after(&unit.items, at) => survey.rooms.push(at),
                _ => {}
            }
            let is_computed =
                |target| unit.label_of(target).is_none() && unit.exprs.as_number(target).is_none();
            if !is_built_in && !item.skipped && branch_target(&item.kind).is_some_and(is_computed) {
                survey.computed.push(at);
            }
            survey.stretches.push(stretch);
        }
        survey
    }

    /// How many items the program had.
    pub fn len(&self) -> usize {
        self.stretches.len()
    }

    /// Aims each computed branch at a new label, so that it keeps its instruction when bytes are
    /// added between the two. Gives the labels that are to go before each item.
    pub fn label_targets(&mut self, unit: &mut Unit) -> Vec<Vec<Item>> {
        let mut starts = FxHashMap::default();
        for (at, item) in unit.items.iter().enumerate() {
            if item.kind.is_code() && item.len > 0 {
                starts.insert((self.stretches[at], i64::from(item.address)), at);
            }
        }
        let mut labels = vec![Vec::new(); unit.items.len()];
        for &at in &self.computed {
            let Some(target) = branch_target(&unit.items[at].kind) else { continue };
            if self.gaps.is_some_and(|gaps| !gaps.is_distance_known(unit, at, target)) {
                continue;
            }
            let Some(address) = unit.value(target).integer() else { continue };
            let Some(&to @ 1..) = starts.get(&(self.stretches[at], address)) else { continue };
            let label = unit.symbols.anonymous(Definition::Label);
            let address = unit.symbol_expr(label);
            aim(&mut unit.items[at].kind, address);
            self.labels.insert(label, to);
            labels[to].push(Item::new(Kind::Label(label), unit.items[to].place));
        }
        labels
    }

    pub fn item_of(&self, label: SymbolId) -> Option<usize> {
        self.labels.get(&label).copied()
    }

    /// Whether only items of a known length lie between two items.
    pub fn are_together(&self, first: usize, second: usize) -> bool {
        self.stretches[first] == self.stretches[second]
    }

    /// The nearest place for a relay that suits, after an item or else before it.
    pub fn nearest_room(&self, item: usize, suits: &dyn Fn(usize) -> bool) -> Option<usize> {
        let (before, after) = self.rooms.split_at(self.rooms.partition_point(|&room| room < item));
        let after = &after[..after.len().min(ROOMS_IN_REACH)];
        let before = &before[before.len().saturating_sub(ROOMS_IN_REACH)..];
        match after.iter().position(|&room| suits(room)) {
            Some(index) => Some(after[index]),
            None => Some(before[before.iter().rposition(|&room| suits(room))?]),
        }
    }

    /// The bytecode operation at a label.
    pub fn operation_at(&self, unit: &Unit, label: Expr) -> Option<Op> {
        unit.items[self.item_of(unit.label_of(label)?)?..].iter().find(is_solid)?.op()
    }

    /// Whether an item is a BR that another follows with no label, in a program that has `ST 15`.
    pub fn is_in_table(&self, unit: &Unit, at: usize) -> bool {
        let computes_jump = |pair: &[Item]| match (&pair[0].kind, &pair[1].kind) {
            (Kind::Bytecode(set), _) if set.starts_ajmp => false,
            (_, Kind::Bytecode(code)) => {
                code.op == Op::St && unit.value(code.register.expr).integer() == Some(15)
            }
            _ => false,
        };
        matches!(&unit.items[at..], [first, second, ..] if first.op() == Some(Op::Br) && second.op() == Some(Op::Br))
            && unit.items.windows(2).any(computes_jump)
    }
}

fn is_solid(item: &&Item) -> bool {
    !is_mark(item)
}

/// Whether bytes after an item would neither be run nor come between things that belong together.
fn has_room_after(items: &[Item], at: usize) -> bool {
    let is_label = |item: &Item| matches!(item.kind, Kind::Label(_));
    // Code may patch a labelled `BR` or `rts` into something that runs on.
    let is_labelled = at > 0 && is_label(&items[at - 1]);
    let following = items[at + 1..].iter().find(is_solid);
    let ends_flow = match items[at].kind {
        _ if items[at].is_added => false,
        Kind::Bytecode(code) if code.op == Op::Br => {
            !is_labelled && following.and_then(Item::op) != Some(Op::Br)
        }
        Kind::Bytecode(code) => code.op == Op::Rs,
        Kind::Machine(code) => code.mnemonic == Mnemonic::Rts && !code.native && !is_labelled,
        _ => false,
    };
    // What follows with no label is found by its distance from something.
    ends_flow
        && items.get(at + 1).is_none_or(|next| {
            next.kind.line_kind().is_none() || matches!(next.kind, Kind::Align(_))
        })
}

/// The address at which the program's external interpreter is entered, if it has one.
fn external_entry(unit: &mut Unit, settings: &Settings) -> Option<Expr> {
    let entry = unit.items.iter().find_map(|item| match item.kind {
        Kind::Entry(entry) if entry.engine == EngineKind::External => Some(entry),
        _ => None,
    });
    match (settings.first_engine, entry) {
        ((EngineKind::External, address), _) => Some(address),
        (_, Some(entry)) => {
            Some(unit.exprs.offset(entry.target.expr, if entry.save { 0 } else { -3 }))
        }
        _ => None,
    }
}
