//! Computing the values with an offset that are needed whole, and choosing addressing modes.
//!
//! Each is computed from the latest one of its node, so that a variable is stepped where it is. What
//! a loop passes round is computed before its test, which can then use the result's flags.

use super::addresses::Limits;
use super::flow::Flow;
use super::graph::{BlockId, Exit, Graph, NewExit, Node, NodeId, Op, START, Test, Value, ZERO};
use super::range::Range;
use super::ranges::{Ranges, View};

/// A pointer is moved down far enough for the accesses that follow within this distance.
const LOOK_BACK: i32 = 8;
/// The most earlier copies of a node that are looked at.
const MOST_COPIES: usize = 16;

/// A node plus an offset, computed.
#[derive(Clone, Copy)]
struct Computed {
    node: NodeId,
    offset: u16,
    block: BlockId,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Later offsets are computed from it.
    Step,
    /// The next value of a loop's variable. After the loop even the old value is computed from it.
    Update,
    /// A constant of a loop, computed before it.
    Invariant,
}

struct Placer<'a> {
    graph: &'a mut Graph,
    flow: &'a Flow,
    ranges: &'a mut Ranges,
    limits: &'a Limits,
    copies: Vec<Vec<Computed>>,
    /// For each block, the last that dominates it and follows a handover. No copy outlives one.
    era: Vec<BlockId>,
    /// For each loop, whether it has a handover.
    hands_over: Vec<bool>,
    block: BlockId,
    line: usize,
}

pub fn place(graph: &mut Graph, flow: &Flow, ranges: &mut Ranges, limits: &Limits) {
    let is_handover = |id: BlockId| matches!(graph.blocks[id].exit, Exit::Handover { .. });
    let mut era = vec![START; graph.blocks.len()];
    for &id in &flow.order[1..] {
        era[id] = if is_handover(flow.dominator[id]) { id } else { era[flow.dominator[id]] };
    }
    let mut hands_over = Vec::new();
    for the_loop in &flow.loops {
        hands_over.push(the_loop.blocks.iter().any(|&id| is_handover(id)));
    }
    for index in 0..flow.loops.len() {
        undo_updates(graph, flow, ranges, index);
    }
    let copies = vec![Vec::new(); graph.nodes.len()];
    let mut placer =
        Placer { graph, flow, ranges, limits, copies, era, hands_over, block: START, line: 0 };
    // Ranges depend on the branches, so those stay as they are until the end.
    let mut exits = Vec::new();
    for &id in &flow.order[1..] {
        exits.push(placer.block(id));
    }
    graph.set_exits(&exits);
    graph.sweep(&flow.order, &flow.before);
}

/// Where a loop's variable is needed on the way out as it was before its last `ADD` or `SUB`, works
/// back from the new value. Otherwise every pass would have to keep both.
fn undo_updates(graph: &mut Graph, flow: &Flow, ranges: &mut Ranges, index: usize) {
    let the_loop = &flow.loops[index];
    for phi in graph.blocks[the_loop.header].phis.clone() {
        let update = Value::of(graph.passed(the_loop.latches[0], phi).node);
        let Node { op, args: [a, b, _], block, line, .. } = graph.nodes[update.node];
        let (inverse, old, by) = match op {
            Op::Add if b.node == phi => (Op::Sub, b, a),
            Op::Add => (Op::Sub, a, b),
            Op::Sub => (Op::Add, a, b),
            _ => continue,
        };
        if old.node != phi || flow.holds(index, graph.nodes[by.node].block) {
            continue;
        }
        for &id in &the_loop.blocks {
            for exit in graph.blocks[id].next.clone() {
                if !flow.dominates(block, id) || flow.holds(index, exit) {
                    continue;
                }
                let undone = graph.unlisted(exit, line, inverse, &[update, by]);
                ranges.set(undone.node, ranges.of_node(phi).plus(old.offset));
                graph.change_uses(exit, &mut |graph, value| {
                    // The arguments of a branch are what the ranges rest on.
                    let is_old =
                        value.node == phi && !matches!(graph.blocks[exit].exit, Exit::Branch(_));
                    if is_old { undone.plus(value.offset.into()).minus(old.offset) } else { value }
                });
                graph.blocks[exit].nodes.insert(0, undone.node);
            }
        }
    }
}

impl Placer<'_> {
    /// Gives the exit that the block is to have.
    fn block(&mut self, id: BlockId) -> NewExit {
        self.block = id;
        let block = &self.graph.blocks[id];
        let (exit, mut args, mut next) = (block.exit, block.args.clone(), block.next.clone());
        let tested = match exit {
            Exit::Branch(Test::Carry) => self.graph.find(id, Op::Add, args[0], args[1]),
            Exit::Branch(Test::AtLeast | Test::Equal) => {
                self.graph.find(id, Op::Sub, args[0], args[1])
            }
            _ => None,
        };
        let nodes = std::mem::take(&mut self.graph.blocks[id].nodes);
        for (position, &node) in nodes.iter().enumerate() {
            let Node { op, args: [a, b, c], line, .. } = self.graph.nodes[node];
            self.line = line;
            self.graph.nodes[node].args = match op {
                Op::Load | Op::Store => {
                    let byte = self.whole(c);
                    let [base, index] = self.address(a, b, &nodes[position..]);
                    [base, index, byte]
                }
                Op::Low => [self.latest(a), b, c],
                _ => [self.whole(a), self.whole(b), c],
            };
            self.graph.blocks[id].nodes.push(node);
        }
        self.line = self.graph.blocks[id].line;
        let Exit::Branch(test) = exit else {
            for (index, arg) in args.iter_mut().enumerate() {
                self.line = self.graph.blocks[id].line_of_arg(index);
                *arg = self.whole(*arg);
            }
            return NewExit { block: id, exit, args, next };
        };
        self.compute_updates();
        let (args, is_reversed) = match tested {
            Some(sum) if test == Test::Equal => ([Value::of(sum), Value::number(0)], false),
            Some(sum) => ([self.graph.nodes[sum].args[0], self.graph.nodes[sum].args[1]], false),
            None => self.test(test, args[0], args[1]),
        };
        let stepped = match args[1].as_number() {
            Some(limit) => self.graph.find(id, Op::Offset, args[0].minus(limit), Value::number(0)),
            None => None,
        };
        self.move_to_end(tested.or(stepped).unwrap_or(args[0].node));
        if is_reversed {
            next.reverse();
        }
        NewExit { block: id, exit, args: args.to_vec(), next }
    }

    /// Puts a computation just before the branch that tests it, if nothing else in the block needs it.
    fn move_to_end(&mut self, node: NodeId) {
        let graph = &mut *self.graph;
        let nodes = &mut graph.blocks[self.block].nodes;
        let is_used =
            nodes.iter().any(|&it| graph.nodes[it].args.iter().any(|arg| arg.node == node));
        if graph.nodes[node].op.is_pure() && graph.nodes[node].block == self.block && !is_used {
            nodes.retain(|&it| it != node);
            nodes.push(node);
        }
    }

    /// If this block's branch mostly goes round a loop, computes what it passes round.
    fn compute_updates(&mut self) {
        let flow = self.flow;
        for mut latch in self.graph.blocks[self.block].next.clone() {
            // The test of whether an index has run through its page comes last.
            if let [page_ends, same_page] = self.graph.blocks[latch].next[..]
                && self.graph.blocks[page_ends].rarity.is_some()
                && self.graph.blocks[latch].nodes.len() == 1
            {
                latch = same_page;
            }
            let block = self.graph.blocks[latch].clone();
            let (Exit::Goto, &[header]) = (block.exit, &block.next[..]) else { continue };
            let is_usual = flow.weight[latch] >= 0.48 * flow.weight[self.block];
            let is_bare = block.nodes.iter().all(|&node| self.graph.nodes[node].op == Op::Label);
            let other_stays = self.graph.blocks[self.block]
                .next
                .iter()
                .all(|&to| !flow.leaves_loop(self.block, to));
            if !flow.dominates(header, latch)
                || !is_bare
                || !is_usual
                || other_stays && flow.weight[latch] < 0.9 * flow.weight[self.block]
            {
                continue;
            }
            for (index, &arg) in block.args.iter().enumerate() {
                if !flow.dominates(self.graph.nodes[arg.node].block, self.block) {
                    continue;
                }
                let computed = self.whole(arg).node;
                if arg.node != self.graph.blocks[header].phis[index] {
                    continue;
                }
                for copy in &mut self.copies[arg.node] {
                    if copy.node == computed {
                        copy.role = Role::Update;
                    }
                }
            }
        }
    }

    /// The last copy of a node that is at hand here and is wanted.
    fn copy_of(&self, node: NodeId, is_wanted: &dyn Fn(&Computed) -> bool) -> Option<Computed> {
        let copies = self.copies.get(node)?;
        for it in copies[copies.len().saturating_sub(MOST_COPIES)..].iter().rev() {
            let is_at_hand = self.flow.dominates(it.block, self.block)
                && self.era[it.block] == self.era[self.block];
            if is_at_hand && is_wanted(it) {
                return Some(*it);
            }
        }
        None
    }

    /// The same value, as an offset from the latest copy of its node.
    fn latest(&self, value: Value) -> Value {
        // A copy from outside a loop may be of a value that the loop also needs as it was.
        let is_current = |it: &Computed| {
            it.role != Role::Invariant && !self.flow.leaves_loop(self.block, it.block)
        };
        match self.copy_of(value.node, &is_current) {
            Some(copy) => Value { node: copy.node, offset: value.offset }.minus(copy.offset),
            None => value,
        }
    }

    fn range(&self, value: Value, block: BlockId) -> Range {
        View { graph: self.graph, flow: self.flow, ranges: self.ranges }.at(value, block)
    }

    /// The block before the outermost loop round this block in which a node does not change.
    fn before_loop(&self, node: NodeId) -> Option<BlockId> {
        let (mut inner, mut found) = (self.flow.loop_of[self.block], None);
        while let Some(index) = inner {
            let the_loop = &self.flow.loops[index];
            if self.flow.holds(index, self.graph.nodes[node].block)
                || self.hands_over[index]
                || the_loop.entries.len() > 1
            {
                break;
            }
            (inner, found) = (the_loop.parent, Some(the_loop.entries[0]));
        }
        found.filter(|&entry| self.flow.weight[entry] < 0.5 * self.flow.weight[self.block])
    }

    /// The same value with no offset, unless it is a constant.
    fn whole(&mut self, value: Value) -> Value {
        if self.graph.as_constant(value).is_some() {
            return value;
        }
        let is_update =
            |it: &Computed| it.role == Role::Update && self.flow.leaves_loop(it.block, self.block);
        let is_stale = self.copy_of(value.node, &is_update).is_some();
        if let Some(same) = self.copy_of(value.node, &|it| it.offset == value.offset) {
            // An older copy would have to be kept through the loop's last step.
            if !is_stale
                || same.role == Role::Update
                || self.flow.leaves_loop(self.graph.nodes[value.node].block, same.block)
            {
                return Value::of(same.node);
            }
        }
        if value.offset == 0 && !is_stale { value } else { self.compute(value) }
    }

    fn compute(&mut self, value: Value) -> Value {
        let (block, from, role) = match self.before_loop(value.node) {
            Some(entry) if value.offset != 0 => (entry, value, Role::Invariant),
            _ => (self.block, self.latest(value), Role::Step),
        };
        if from.offset == 0 {
            return from;
        }
        let computed = self.graph.push(block, self.line, Op::Offset, &[from]);
        self.ranges.set(computed.node, self.range(value, block));
        self.copies[value.node].push(Computed {
            node: computed.node,
            offset: value.offset,
            block,
            role,
        });
        computed
    }

    /// Either a constant and a node whose low byte is the index, or a pointer and a byte.
    /// `rest` is what the block has still to do.
    fn address(&mut self, base: Value, index: Value, rest: &[NodeId]) -> [Value; 2] {
        let is_constant = self.graph.as_constant(base).is_some();
        if index.node != ZERO {
            // An index moves to and fro rather than being copied.
            let is_near = self.latest(index).signed_offset().abs() <= 2 && !is_constant;
            return [
                self.whole(base),
                if is_near { self.compute(index) } else { self.whole(index) },
            ];
        }
        let address = base.plus((index.offset & 0xFF).into());
        if is_constant {
            return [address, Value::number(0)];
        }
        let latest = self.latest(address);
        for it in [latest, address] {
            let range = self.ranges.of_node(it.node);
            if let Some(page) = range.page()
                && (!self.limits.has_banks || range.last().checked_add(it.offset).is_some())
            {
                return [Value::number(it.offset).plus(i32::from(page) << 8), Value::of(it.node)];
            }
        }
        let reach = if self.limits.has_banks { LOOK_BACK } else { 0xFF };
        let mut first = address;
        if (0..=reach).contains(&latest.signed_offset()) {
            return [Value::of(latest.node), Value::number(latest.offset)];
        } else if latest.signed_offset().abs() > 0xFF && !self.limits.has_banks {
            // Adding whole pages leaves the low byte alone, and the index adds the rest.
            first = address.minus(latest.offset & 0xFF);
        }
        for &node in &rest[..rest.len().min(MOST_COPIES)] {
            let Node { op, args: [later, ..], .. } = self.graph.nodes[node];
            let is_below =
                |it: Value| (1..=LOOK_BACK).contains(&it.minus(later.offset).signed_offset());
            if op.is_access() && later.node == address.node && is_below(first) && is_below(address)
            {
                first = later;
            }
        }
        [self.whole(first), Value::number(address.minus(first.offset).offset)]
    }

    /// The arguments of a test, and whether they ask the opposite.
    fn test(&mut self, test: Test, a: Value, b: Value) -> ([Value; 2], bool) {
        let is_fixed = |value: Value| {
            self.graph.as_constant(value).is_some() || self.before_loop(value.node).is_some()
        };
        match (test, a.as_number(), b.as_number()) {
            (Test::Equal, ..) if is_fixed(a) && !is_fixed(b) => self.test(test, b, a),
            (Test::Equal, ..) if is_fixed(b) || self.latest(a).offset == self.latest(b).offset => {
                let a = self.latest(a);
                ([Value::of(a.node), self.whole(b.minus(a.offset))], false)
            }
            (Test::AtLeast, Some(limit @ ..=0xFFFE), None) => {
                let (args, is_reversed) = self.at_least(b, limit + 1);
                (args, !is_reversed)
            }
            (Test::AtLeast, None, Some(limit)) => self.at_least(a, limit),
            (Test::AtLeast, None, None) if self.graph.as_constant(a).is_none() => {
                let (x, y) = (self.latest(a), self.latest(b));
                let both =
                    self.range(a, self.block).numeric().union(self.range(b, self.block).numeric());
                let keeps_order = !both.wraps()
                    && !both.plus(x.offset.wrapping_neg()).wraps()
                    && both.span < 0xFF00;
                if keeps_order && (x.offset == y.offset || is_fixed(b)) {
                    return ([Value::of(x.node), self.whole(b.minus(x.offset))], false);
                }
                ([self.whole(a), self.whole(b)], false)
            }
            _ => ([self.whole(a), self.whole(b)], false),
        }
    }

    /// A comparison with a number, asked of a copy that is at hand if its range allows.
    fn at_least(&mut self, value: Value, limit: u16) -> ([Value; 2], bool) {
        let (range, latest) = (self.range(value, self.block).numeric(), self.latest(value));
        let (copy, shift) = (Value::of(latest.node), latest.offset.wrapping_neg());
        // The range is cut in two at the limit, or else where it wraps round.
        let holds_limit = limit.wrapping_sub(range.start).wrapping_sub(1) < range.span;
        if shift != 0 && range.span < 0xFF00 && holds_limit != range.wraps() {
            let (cut, moved) =
                (if holds_limit { limit } else { 0 }.wrapping_add(shift), range.plus(shift));
            if !moved.wraps() {
                return ([copy, Value::number(cut)], !holds_limit);
            } else if cut == 0 && moved.plus(0x80).page() == Some(0) {
                return ([copy, Value::number(0x8000)], holds_limit);
            }
        }
        ([self.whole(value), Value::number(limit)], false)
    }
}
