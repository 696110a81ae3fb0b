//! Which words each node can be, and how many passes each loop can make.
//!
//! Ranges grow from nothing until they hold every value, and then shrink again by what the branches
//! have tested. A loop's count bounds all that grows in it by a bounded amount on each pass.

use super::counter::{Counter, counters, step_of};
use super::flow::Flow;
use super::graph::{BlockId, Exit, Graph, Node, NodeId, Op, Test, Value, ZERO};
use super::range::Range;
use crate::constant::Base;
use crate::lines::line::STATUS;

/// The most branches that are remembered for one node.
const MOST_TESTS: usize = 12;
/// A range that has grown so often jumps to a round number; in the end, to any word.
const PATIENCE: u8 = 3;
const SHRINKING_ROUNDS: usize = 2;
/// The most nodes that are followed to find how much a variable grows in one pass.
const MOST_FOLLOWED: u32 = 48;
/// Addresses this far outside a table are still ordered as their offsets are.
const TABLE_MARGIN: u16 = 0xFF;

pub struct Ranges {
    /// `None` for a node that never runs.
    of_nodes: Vec<Option<Range>>,
    /// For each node, the blocks whose branch tests it.
    tests: Vec<Vec<BlockId>>,
    counters: Vec<Vec<Counter>>,
    /// For each loop, the most times that its header runs.
    pub passes: Vec<Option<u32>>,
}

/// The ranges, with the graph that they describe.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub graph: &'a Graph,
    pub flow: &'a Flow,
    pub ranges: &'a Ranges,
}

/// By how much a variable can grow: the least, the most, and the bits that are all zero.
#[derive(Clone, Copy)]
struct Growth(i64, i64, u32);

impl Growth {
    fn by(amount: i32) -> Self {
        Growth(amount.into(), amount.into(), amount.trailing_zeros())
    }

    fn then(self, other: Self) -> Self {
        Growth(self.0 + other.0, self.1 + other.1, self.2.min(other.2))
    }

    fn or(self, other: Self) -> Self {
        Growth(self.0.min(other.0), self.1.max(other.1), self.2.min(other.2))
    }
}

impl Ranges {
    pub fn of(graph: &Graph, flow: &Flow) -> Self {
        let mut ranges = Ranges {
            of_nodes: vec![None; graph.nodes.len()],
            tests: vec![Vec::new(); graph.nodes.len()],
            counters: Vec::new(),
            passes: Vec::new(),
        };
        for index in 0..flow.loops.len() {
            ranges.counters.push(counters(graph, flow, index));
            ranges.passes.push(None);
        }
        for &id in &flow.order {
            if let Exit::Branch(Test::Equal | Test::AtLeast) = graph.blocks[id].exit {
                for &arg in &graph.blocks[id].args {
                    if graph.as_constant(arg).is_none() && ranges.tests[arg.node].len() < MOST_TESTS
                    {
                        ranges.tests[arg.node].push(id);
                    }
                }
            }
        }
        let mut growths = vec![0; graph.nodes.len()];
        while ranges.round(graph, flow, Some(&mut growths)) {}
        for _ in 0..if flow.loops.is_empty() { 0 } else { SHRINKING_ROUNDS } {
            ranges.round(graph, flow, None);
        }
        ranges
    }

    pub fn of_node(&self, node: NodeId) -> Range {
        if let Some(&Some(range)) = self.of_nodes.get(node) { range } else { Range::ANY }
    }

    /// The counter that ends each pass of a loop: the only way round follows it, and touches no memory.
    pub fn bottom_counter(&self, graph: &Graph, flow: &Flow, index: usize) -> Option<Counter> {
        let [latch] = flow.loops[index].latches[..] else { return None };
        if graph.blocks[latch].nodes.iter().any(|&node| graph.nodes[node].op.is_access()) {
            return None;
        }
        self.counters[index]
            .iter()
            .find(|it| graph.blocks[it.block].next[it.stay] == latch)
            .copied()
    }

    /// Gives a range to a node that was made after the analysis.
    pub fn set(&mut self, node: NodeId, range: Range) {
        self.of_nodes.resize(self.of_nodes.len().max(node + 1), None);
        self.of_nodes[node] = Some(range);
    }

    /// Goes through the graph once, and says whether any range changed. With `growths`, which counts
    /// how often each has, the phis only grow.
    fn round(&mut self, graph: &Graph, flow: &Flow, mut growths: Option<&mut Vec<u8>>) -> bool {
        let mut changed = false;
        for &id in &flow.order {
            if let Some(index) = flow.headed_by(id) {
                self.passes[index] = View { graph, flow, ranges: self }.most_passes(index);
            }
            for &phi in &graph.blocks[id].phis {
                let view = View { graph, flow, ranges: self };
                let new = match &mut growths {
                    Some(growths) => view.grown(phi, &mut growths[phi]),
                    None => view.shrunk(phi),
                };
                changed |= std::mem::replace(&mut self.of_nodes[phi], new) != new;
            }
            for &node in &graph.blocks[id].nodes {
                let new = View { graph, flow, ranges: self }.computed(node);
                changed |= std::mem::replace(&mut self.of_nodes[node], new) != new;
            }
        }
        changed && flow.order.iter().any(|&id| flow.closes_cycle(id))
    }
}

/// Lets a range that keeps growing jump ahead, so that the analysis ends.
fn widened(graph: &Graph, old: Range, new: Range, growths: u8) -> Range {
    if growths < PATIENCE {
        return new;
    } else if growths >= 3 * PATIENCE {
        return Range::ANY;
    }
    let (lows, highs) = match graph.nodes[new.base].op {
        Op::Constant(Base::Table(_, len)) => {
            ([0, 0, TABLE_MARGIN.wrapping_neg(), 0x8000], [len, len, len + TABLE_MARGIN, 0x7FFF])
        }
        _ => ([1, 0, 0xFF00, 0x8000], [0xFF, 0x100, 0x7FFF, 0xFFFF]),
    };
    let nearest = |marks: [u16; 4], distance: &dyn Fn(u16) -> u16| {
        let mut least = u16::MAX;
        for &mark in &marks {
            least = least.min(distance(mark));
        }
        u32::from(least) >> new.align << new.align
    };
    let down = if new.start == old.start {
        0
    } else {
        nearest(lows, &|mark| new.start.wrapping_sub(mark))
    };
    let up = if new.last() == old.last() {
        0
    } else {
        nearest(highs, &|mark| mark.wrapping_sub(new.last()))
    };
    Range::new(
        new.base,
        new.start.wrapping_sub(down as u16),
        down + u32::from(new.span) + up,
        new.align,
    )
}

impl View<'_> {
    /// What a value can be in a block, given the branches on the way there.
    pub fn at(&self, value: Value, block: BlockId) -> Range {
        self.tested(value, block, 1).unwrap_or(Range::ANY)
    }

    /// `None` if the block never runs. `depth` says how far to refine what the value is compared with.
    fn tested(&self, value: Value, block: BlockId, depth: u32) -> Option<Range> {
        let Some(tests) = self.ranges.tests.get(value.node) else {
            return Some(self.ranges.of_node(value.node).plus(value.offset));
        };
        let mut range = self.ranges.of_nodes[value.node]?;
        if let Node { op: Op::Sub, args: [a, b, _], block: home, .. } = self.graph.nodes[value.node]
            && depth > 0
            && home != block
        {
            let (x, y) = (self.tested(a, block, 0)?, self.tested(b, block, 0)?);
            range = range.intersection(self.difference([a, b], x, y, block)?)?;
        }
        for &branch in tests {
            let Some(side) = self.side_taken(branch, block) else { continue };
            let args = &self.graph.blocks[branch].args;
            let arg = usize::from(args[0].node != value.node);
            let other = match depth {
                0 => self.ranges.of_nodes[args[1 - arg].node]?.plus(args[1 - arg].offset),
                _ => self.tested(args[1 - arg], branch, depth - 1)?,
            };
            let offset = args[arg].offset;
            range = self
                .passing(branch, side, arg, range.plus(offset), other)?
                .plus(offset.wrapping_neg());
        }
        Some(range.plus(value.offset))
    }

    /// The side of a branch that every way to `block` has taken.
    fn side_taken(&self, branch: BlockId, block: BlockId) -> Option<usize> {
        let [yes, no] = self.graph.blocks[branch].next[..] else { return None };
        if self.flow.dominates(yes, block) {
            Some(0)
        } else {
            self.flow.dominates(no, block).then_some(1)
        }
    }

    /// The part of `range` with which a branch can take this side, as its argument number `arg`.
    fn passing(
        &self,
        branch: BlockId,
        side: usize,
        arg: usize,
        range: Range,
        other: Range,
    ) -> Option<Range> {
        let Exit::Branch(test) = self.graph.blocks[branch].exit else { return Some(range) };
        self.satisfying(test, side == 0, arg, range, other)
    }

    fn satisfying(
        &self,
        test: Test,
        holds: bool,
        arg: usize,
        range: Range,
        other: Range,
    ) -> Option<Range> {
        if test == Test::Equal {
            let others = Range {
                base: other.base,
                ..Range::between(other.start.wrapping_add(1), other.start.wrapping_sub(1))
            };
            return match holds {
                true => range.intersection(other),
                false if other.span == 0 && other.base == range.base => range.intersection(others),
                false => Some(range),
            };
        }
        let Some(shift) = self.ordering_shift(range, other) else { return Some(range) };
        let (least, greatest) = Range { base: ZERO, ..other }.plus(shift).bounds();
        let allowed = match (arg == 0, holds) {
            (true, true) => Range::between(least, 0xFFFF),
            (true, false) => Range::between(0, greatest.checked_sub(1)?),
            (false, true) => Range::between(0, greatest),
            (false, false) => Range::between(least.checked_add(1)?, 0xFFFF),
        };
        let kept = Range { base: ZERO, ..range }.plus(shift).intersection(allowed)?;
        Some(Range { base: range.base, ..kept.plus(shift.wrapping_neg()) })
    }

    /// What to add to the offsets of two ranges so that they are ordered as their words are.
    pub fn ordering_shift(&self, a: Range, b: Range) -> Option<u16> {
        match self.graph.nodes[a.base].op {
            _ if a.base != b.base => None,
            Op::Constant(Base::Zero) => Some(0),
            Op::Constant(Base::Table(_, len)) => {
                let both = Range { base: ZERO, ..a.union(b) }.plus(TABLE_MARGIN);
                (both.bounds().1 <= len + 2 * TABLE_MARGIN).then_some(TABLE_MARGIN)
            }
            _ => None,
        }
    }

    /// Whether a test of two values holds in a block, if that is sure.
    pub fn decide(&self, test: Test, [a, b]: [Value; 2], block: BlockId) -> Option<bool> {
        let (x, y) = (self.at(a, block), self.at(b, block));
        let can = |holds: bool| match test {
            Test::Odd => x.base != ZERO || x.align == 0 || (x.start & 1 == 1) == holds,
            Test::Carry if holds => x.bounds().1.checked_add(y.bounds().1).is_none(),
            Test::Carry => x.bounds().0.checked_add(y.bounds().0).is_some(),
            _ if a == b => holds,
            Test::Equal if a.node == b.node => !holds,
            _ => self.satisfying(test, holds, 0, x, y).is_some(),
        };
        if can(true) != can(false) {
            Some(can(true))
        } else {
            self.already_tested(test, [a, b], block)
        }
    }

    /// How the same test came out, if it is on every way to the block.
    fn already_tested(&self, test: Test, args: [Value; 2], block: BlockId) -> Option<bool> {
        let is_same = |branch: BlockId| {
            self.graph.blocks[branch].exit == Exit::Branch(test)
                && self.graph.blocks[branch].args == args
        };
        let mut branch = block;
        for _ in 0..MOST_TESTS {
            branch = self.flow.dominator[branch];
            if is_same(branch) {
                return self.side_taken(branch, block).map(|side| side == 0);
            }
        }
        None
    }

    fn computed(&self, id: NodeId) -> Option<Range> {
        let Node { op, args: [a, b, _], block, .. } = self.graph.nodes[id];
        let arg = |value| self.tested(value, block, 1);
        let low_byte = |range: Range| match range.page() {
            Some(page) => range.plus((u16::from(page) << 8).wrapping_neg()),
            None => {
                let Range { start, align, .. } = range.numeric();
                let fixed = !(0xFFFF << align.min(8)) & 0xFF_u16;
                Range::new(ZERO, start & fixed, (0xFF & !fixed).into(), align)
            }
        };
        Some(match op {
            Op::Constant(_) => Range::new(id, 0, 0, 16),
            Op::Input(14 | STATUS) | Op::Load => Range::BYTE,
            Op::Offset => arg(a)?,
            Op::Add if a == b => arg(a)?.doubled(),
            Op::Add => arg(a)?.add(arg(b)?),
            Op::Sub => self.difference([a, b], arg(a)?, arg(b)?, block)?,
            Op::Low => low_byte(arg(a)?),
            Op::High => Range::between(arg(a)?.bounds().0 >> 8, arg(a)?.bounds().1 >> 8),
            Op::Join => {
                let (low, high) = (low_byte(arg(a)?), low_byte(arg(b)?));
                low.add(Range::new(ZERO, high.start << 8, u32::from(high.span) << 8, 8))
            }
            Op::Flag(_) => Range::between(0, 1),
            _ => Range::ANY,
        })
    }

    /// A difference, given what branches have found out about the order of its two values.
    fn difference(&self, [a, b]: [Value; 2], x: Range, y: Range, block: BlockId) -> Option<Range> {
        let mut range = x.subtract(y);
        let is_at_least = self.already_tested(Test::AtLeast, [a, b], block);
        let is_above = self.already_tested(Test::AtLeast, [b, a], block) == Some(false);
        if is_above || is_at_least == Some(true) {
            range =
                range.intersection(Range::between(0, x.bounds().1.checked_sub(y.bounds().0)?))?;
        }
        if is_at_least == Some(false) {
            let most = y.bounds().1.checked_sub(x.bounds().0).filter(|&most| most > 0)?;
            range = range.intersection(Range::between(most.wrapping_neg(), 0xFFFF))?;
        }
        // The opposite difference may have been tested for its sign.
        let mut above = block;
        for _ in 0..MOST_TESTS {
            above = self.flow.dominator[above];
            if let Some(opposite) = self.graph.find(above, Op::Sub, b, a) {
                range = range.intersection(Range::between(0, 0).subtract(self.tested(
                    Value::of(opposite),
                    block,
                    0,
                )?))?;
            }
        }
        let differ = |args| self.already_tested(Test::Equal, args, block) == Some(false);
        if range.base == ZERO && (is_above || differ([a, b]) || differ([b, a])) {
            range = range.intersection(Range::between(1, 0xFFFF))?;
        }
        Some(range)
    }

    /// What the ways into its block pass to a phi.
    fn passed(&self, phi: NodeId) -> Option<Range> {
        let mut passed: Option<Range> = None;
        for &from in &self.flow.before[self.graph.nodes[phi].block] {
            if let Some(range) = self.tested(self.graph.passed(from, phi), from, 1) {
                passed = Some(passed.map_or(range, |others| others.union(range)));
            }
        }
        passed
    }

    /// What a phi stays within for other reasons: its loop's count, or the pass that made it.
    fn confines(&self, phi: NodeId) -> Option<Range> {
        let Node { block, bounds, .. } = self.graph.nodes[phi];
        let counted = self.flow.headed_by(block).and_then(|index| {
            let entry = self.flow.loops[index].entries[0];
            let Growth(least, most, align) =
                self.growth_in_loop(index, phi, &mut { MOST_FOLLOWED })?;
            let growth = Range::new(ZERO, least as u16, u32::try_from(most - least).ok()?, align);
            Some(self.tested(self.graph.passed(entry, phi), entry, 1)?.add(growth))
        });
        let promised = bounds.map(|(least, greatest)| Range::between(least, greatest));
        counted.filter(|range| range.span <= promised.map_or(0xFF00, |it| it.span)).or(promised)
    }

    /// A phi's next range while the ranges grow. `growths` counts how often it has.
    fn grown(&self, phi: NodeId, growths: &mut u8) -> Option<Range> {
        let (old, block, confines) =
            (self.ranges.of_nodes[phi], self.graph.nodes[phi].block, self.confines(phi));
        let confined = |range: Range| {
            confines.and_then(|confines| range.intersection(confines)).unwrap_or(range)
        };
        // One that steps regularly from a constant will fill its confines.
        let is_regular = self.flow.headed_by(block).is_some_and(|index| {
            let first = self.graph.passed(self.flow.loops[index].entries[0], phi);
            self.graph.as_constant(first).is_some()
                && step_of(self.graph, self.flow, index, phi).is_some()
        });
        let new = confines.filter(|_| is_regular).or_else(|| self.passed(phi).map(confined));
        let (Some(old), Some(new)) = (old, new) else { return new.or(old) };
        let both = old.union(new);
        if both == old || !self.flow.closes_cycle(block) {
            return Some(both);
        }
        *growths += 1;
        Some(if *growths >= 4 * PATIENCE {
            Range::ANY
        } else {
            both.union(confined(widened(self.graph, old, both, *growths)))
        })
    }

    fn shrunk(&self, phi: NodeId) -> Option<Range> {
        let passed = self.passed(phi)?;
        self.confines(phi).map_or(Some(passed), |confines| confines.intersection(passed))
    }

    /// How far a phi of a loop's header can be from its first value.
    fn growth_in_loop(&self, index: usize, phi: NodeId, fuel: &mut u32) -> Option<Growth> {
        let repeats = i64::from(self.ranges.passes[index]?) - 1;
        let mut each = Growth::by(0);
        for &latch in &self.flow.loops[index].latches {
            each = each.or(self.growth(self.graph.passed(latch, phi), phi, index, fuel)?);
        }
        let Growth(least, most, align) = each;
        ((most - least) * repeats <= 0xFFFF).then_some(Growth(
            least * repeats,
            most * repeats,
            align,
        ))
    }

    /// How much greater `value` is than `phi`, within one pass of a loop.
    fn growth(&self, value: Value, phi: NodeId, index: usize, fuel: &mut u32) -> Option<Growth> {
        *fuel = fuel.checked_sub(1)?;
        let Node { op, args: [a, b, _], block, .. } = self.graph.nodes[value.node];
        let amount = |range: Range| {
            let least = i64::from(range.start as i16);
            (range.base == ZERO).then_some(Growth(
                least,
                least + i64::from(range.span),
                range.align.min(least.trailing_zeros()),
            ))
        };
        let growth = match op {
            _ if value.node == phi => Growth::by(0),
            _ if !self.flow.holds(index, block) => return None,
            Op::Add => match self.growth(a, phi, index, fuel) {
                Some(growth) => growth.then(amount(self.tested(b, block, 0)?)?),
                None => self.growth(b, phi, index, fuel)?.then(amount(self.tested(a, block, 0)?)?),
            },
            Op::Sub => {
                let negated = Range::between(0, 0).subtract(self.tested(b, block, 0)?);
                self.growth(a, phi, index, fuel)?.then(amount(negated)?)
            }
            Op::Phi => match self.flow.headed_by(block) {
                Some(inner) if inner == index => return None,
                Some(inner) => {
                    let within = self.growth_in_loop(inner, value.node, fuel)?;
                    let first = self.graph.passed(self.flow.loops[inner].entries[0], value.node);
                    self.growth(first, phi, index, fuel)?.then(within)
                }
                None => {
                    let mut all: Option<Growth> = None;
                    for &from in &self.flow.before[block] {
                        let one =
                            self.growth(self.graph.passed(from, value.node), phi, index, fuel)?;
                        all = Some(all.map_or(one, |all| all.or(one)));
                    }
                    all?
                }
            },
            _ => return None,
        };
        Some(growth.then(Growth::by(value.signed_offset())))
    }

    /// The most passes that its counters let a loop make.
    fn most_passes(&self, index: usize) -> Option<u32> {
        let mut bound: Option<u32> = None;
        for counter in &self.ranges.counters[index] {
            if let Some((_, most)) = self.passes(index, counter) {
                bound = Some(bound.unwrap_or(most).min(most));
            }
        }
        bound
    }

    /// The fewest and the most passes after which a counter ends its loop.
    pub fn passes(&self, index: usize, counter: &Counter) -> Option<(u32, u32)> {
        let Counter { block, stay, arg, first, step, limit, last, .. } = *counter;
        let (entry, stride) = (self.flow.loops[index].entries[0], step.unsigned_abs());
        let at = |value| self.tested(value, entry, 1);
        let towards = |from: Range, to: Value| {
            let distance = if first.node == to.node {
                Range::between(
                    to.offset.wrapping_sub(first.offset),
                    to.offset.wrapping_sub(first.offset),
                )
            } else {
                at(to)?.subtract(from).numeric()
            };
            Some(if step > 0 { distance } else { Range::between(0, 0).subtract(distance) })
        };
        if self.graph.blocks[block].exit == Exit::Branch(Test::Equal) {
            let distance = towards(at(first)?, limit)?;
            let divides =
                stride.is_power_of_two() && distance.align >= stride.ilog2() || distance.span == 0;
            let (least, most) = distance.bounds();
            let hits = divides && u32::from(distance.start) % stride == 0;
            return hits.then_some((u32::from(least) / stride + 1, u32::from(most) / stride + 1));
        }
        // The step must not carry the variable over all the values that end the loop.
        let (starts, limits) = (at(first)?, at(limit)?);
        let shift = self.ordering_shift(starts, limits)?;
        let (low, high) = Range { base: ZERO, ..limits }.plus(shift).bounds();
        let stays_above = (stay == 0) == (arg == 0);
        let exits = u32::from(if stays_above { low } else { 0xFFFF - high }) + u32::from(stay == 1);
        if exits < stride || shift != 0 && (last.node == ZERO || stride > TABLE_MARGIN.into()) {
            return None;
        }
        let Some(staying) = self.passing(block, stay, arg, starts, limits) else {
            return Some((1, 1));
        };
        let distance = towards(staying, last)?;
        // Where the two ranges overlap, the distances below zero are those with which the loop ends.
        let offsets = |range: Range| Range { base: ZERO, ..range }.plus(shift).bounds();
        let (from, to) = (offsets(staying), offsets(at(last)?));
        let most = if step > 0 { to.1.checked_sub(from.0) } else { from.1.checked_sub(to.0) };
        let most = u32::from(most.unwrap_or(0).min(distance.bounds().1)) / stride + 2;
        let always_stays = self.passing(block, 1 - stay, arg, starts, limits).is_none();
        Some((if always_stays { u32::from(distance.bounds().0) / stride + 2 } else { 1 }, most))
    }
}
