//! Far branches: in a linked program, a branch of bytecode reaches any distance.
//!
//! The branch keeps its two bytes and its opcode, and is aimed at a *relay* nearby, which jumps on.
//! So a branch that is not taken costs nothing more, and code may still patch it or keep it in a
//! table. A relay lies where no code runs on, if there is such a place within reach; otherwise it
//! follows the branch, with a `BR` round it.
//!
//! A 6502 branch that native code or relays have pushed out of range becomes a `jmp`, with the
//! opposite branch over it.

mod relay;
mod survey;

use rustc_hash::FxHashMap;
use sweet16_base::context::{Context, Place};
use sweet16_base::ir::expr::Value;
use sweet16_base::ir::item::{Arg, Bytecode, Item, Kind, Machine, total_len};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::symbol::{Definition, SymbolId};
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Mnemonic, Mode, Op};

use crate::passes::rust_data::Gaps;
use survey::{Survey, branch_target};

/// A relay is put this near, so that it stays in reach when others are added before it.
const RELAY_REACH: i64 = 100;

/// What the relays of a program need from its engine.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Needs {
    #[default]
    Nothing,
    /// `SET 15` and `RS`, which trimming may have left out.
    Jumps,
    /// Also an entry, and an RTN that resumes 6502 code, which bare bytecode does without.
    Entry,
}

/// The relays that have been added to a linked program so far.
#[derive(Default)]
pub(crate) struct Relays {
    pub needs: Needs,
    /// The target behind each relay's label.
    targets: FxHashMap<SymbolId, Arg>,
    /// The relays to each label that any branch may use.
    shared: FxHashMap<SymbolId, Vec<SymbolId>>,
}

/// The changes that one round makes, by the index of an item.
struct Changes {
    after: Vec<Vec<Item>>,
    /// The item that each new relay follows, and how many bytes after it the relay starts.
    new_relays: FxHashMap<SymbolId, (usize, u32)>,
}

impl Relays {
    /// Extends the branches that the last layout left out of reach. Says whether there were any,
    /// in which case the program must be laid out again.
    pub fn extend(
        &mut self,
        unit: &mut Unit,
        gaps: Option<&Gaps>,
        settings: &Settings,
        context: &Context,
    ) -> bool {
        let is_far = |at: usize| {
            let item = &unit.items[at];
            let Some(target) = branch_target(&item.kind).filter(|_| !item.skipped) else {
                return false;
            };
            let Value::Number(address) = unit.value(target) else { return false };
            let is_past_rust_data = matches!(item.kind, Kind::Bytecode(_))
                && gaps.is_some_and(|gaps| !gaps.is_distance_known(unit, at, target));
            let distance = address - f64::from(item.address + item.len);
            (is_past_rust_data || !(-128.0..128.0).contains(&distance))
                && !context.file(item.place.span.file).built_in
        };
        let mut far = Vec::new();
        for at in 0..unit.items.len() {
            if is_far(at) {
                far.push(at);
            }
        }
        if far.is_empty() {
            return false;
        }
        let mut changes =
            Changes { after: vec![Vec::new(); unit.items.len()], new_relays: FxHashMap::default() };
        let mut survey = Survey::new(unit, gaps, settings, context);
        let mut new_labels = survey.label_targets(unit);
        let mut is_changed = false;
        for &at in &far {
            is_changed |= match unit.items[at].kind {
                Kind::Bytecode(code) => self.relay(unit, at, code, &survey, &mut changes).is_some(),
                Kind::Machine(code) => jump(unit, at, code, &survey, &mut changes).is_some(),
                _ => false,
            };
        }
        for (at, item) in std::mem::take(&mut unit.items).iter().enumerate() {
            unit.items.append(&mut new_labels[at]);
            unit.items.push(item.clone());
            unit.items.append(&mut changes.after[at]);
        }
        is_changed || unit.items.len() > survey.len()
    }

    /// Aims a branch at a relay, unless its interpreter or its place allows none.
    fn relay(
        &mut self,
        unit: &mut Unit,
        at: usize,
        code: Bytecode,
        survey: &Survey,
        changes: &mut Changes,
    ) -> Option<()> {
        let (place, from) = (unit.items[at].place, i64::from(unit.items[at].address) + 2);
        // A branch that has lost its relay again gets one of its own, which nothing can push away.
        let lost = unit.label_of(code.operand.expr).and_then(|relay| self.targets.get(&relay));
        let (may_share, target) = (lost.is_none(), lost.copied().unwrap_or(code.operand));
        let target_label = unit.label_of(target.expr);
        let is_near = |after: usize, offset: u32| {
            let address = unit.items[after].address + unit.items[after].len + offset;
            may_share
                && survey.are_together(at, after)
                && (i64::from(address) - from).abs() <= RELAY_REACH
        };
        let position = |relay: &SymbolId| match changes.new_relays.get(relay) {
            Some(&position) => Some(position),
            None => Some((survey.item_of(*relay)?, 0)),
        };
        let is_usable = |relay: &&SymbolId| {
            position(relay).is_some_and(|(after, offset)| is_near(after, offset))
        };
        let existing = match target_label.and_then(|label| self.shared.get(&label)) {
            Some(relays) => relays.iter().find(is_usable),
            None => None,
        };
        let added_len = |after: usize| total_len(&changes.after[after]);
        let room = survey.nearest_room(at, &|after| is_near(after, added_len(after)));

        let label = match existing {
            Some(&label) => label,
            None if room.is_none() && survey.is_in_table(unit, at) => return None,
            None => {
                let (mut kinds, needs) = relay::body(unit, code, target, place, survey)?;
                self.needs = self.needs.max(needs);
                let label = unit.symbols.anonymous(Definition::Label);
                kinds.insert(0, Kind::Label(label));
                if let Some(after) = room {
                    changes.new_relays.insert(label, (after, added_len(after)));
                    if let Some(to) = target_label {
                        self.shared.entry(to).or_default().push(label);
                    }
                } else {
                    let (over, operand) = new_label(unit, target);
                    kinds.insert(0, Kind::Bytecode(Bytecode { op: Op::Br, operand, ..code }));
                    kinds.push(over);
                }
                self.targets.insert(label, target);
                changes.add(room.unwrap_or(at), &kinds, place);
                label
            }
        };
        let operand = target.with(unit.symbol_expr(label));
        unit.items[at].kind = Kind::Bytecode(Bytecode { operand, ..code });
        Some(())
    }
}

impl Changes {
    fn add(&mut self, after: usize, kinds: &[Kind], place: Place) {
        for kind in kinds {
            let len = match kind {
                Kind::Bytecode(code) => code.op.len().into(),
                Kind::Machine(code) => code.len(),
                _ => 0,
            };
            self.after[after].push(Item { is_added: true, len, ..Item::new(kind.clone(), place) });
        }
    }
}

/// A label's item, and its address as an operand.
fn new_label(unit: &mut Unit, near: Arg) -> (Kind, Arg) {
    let label = unit.symbols.anonymous(Definition::Label);
    (Kind::Label(label), near.with(unit.symbol_expr(label)))
}

/// Gives a 6502 branch a `jmp`, if it is our own code that has pushed its target away.
fn jump(
    unit: &mut Unit,
    at: usize,
    code: Machine,
    survey: &Survey,
    changes: &mut Changes,
) -> Option<()> {
    let target = code.operand.with(branch_target(&unit.items[at].kind)?);
    let to = survey.item_of(unit.label_of(target.expr)?)?;
    let is_ours = |item: &Item| {
        item.is_added
            || matches!(item.kind, Kind::Machine(Machine { native: true, .. }) | Kind::Jump(_))
    };
    if !unit.items[at.min(to)..at.max(to)].iter().any(is_ours) {
        return None;
    }
    let jmp = Machine {
        native: code.native,
        ..Machine::new(code.cpu, Mnemonic::Jmp, Mode::Absolute, target)
    };
    if code.mnemonic == Mnemonic::Bra {
        unit.items[at] =
            Item { is_added: true, ..Item::new(Kind::Machine(jmp), unit.items[at].place) };
        return Some(());
    }
    // Opposite branches differ in one bit of their opcodes.
    let tests_memory = code.mode == Mode::ZeroPageRelative;
    let opcode =
        code.cpu.encode(code.mnemonic, code.mode)? ^ if tests_memory { 0x80 } else { 0x20 };
    let (over, operand) = new_label(unit, target);
    let mut opposite =
        Kind::Machine(Machine { mnemonic: code.cpu.decode(opcode).mnemonic, ..code });
    survey::aim(&mut opposite, operand.expr);
    unit.items[at].kind = opposite;
    changes.add(at, &[Kind::Machine(jmp), over], unit.items[at].place);
    Some(())
}
