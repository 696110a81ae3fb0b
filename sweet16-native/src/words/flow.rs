//! The shape of a graph: the order of its blocks, which dominate which, its loops, and how often each
//! block is likely to run.

use super::graph::{BlockId, Exit, Graph, START, Test};

/// The passes that a loop is taken to make, for want of a count.
const USUAL_PASSES: f32 = 12.0;
/// How often two values are taken to be equal.
const EQUAL_CHANCE: f32 = 0.3;
/// Keeps deep nests of loops within what an `f32` can add up.
const HEAVIEST: f32 = 1e5;

pub struct Loop {
    pub header: BlockId,
    /// The blocks that go back to the header, and those that come from outside.
    pub latches: Vec<BlockId>,
    pub entries: Vec<BlockId>,
    /// With those of inner loops, in the flow's order.
    pub blocks: Vec<BlockId>,
    pub parent: Option<usize>,
    /// How many levels of loops it holds.
    pub height: usize,
}

pub struct Flow {
    /// The blocks that can be reached, each before those that it leads to, except round a cycle.
    pub order: Vec<BlockId>,
    /// For each block, its place in `order`.
    pub rank: Vec<usize>,
    pub before: Vec<Vec<BlockId>>,
    /// For each block, the last other one that every way to it passes through.
    pub dominator: Vec<BlockId>,
    /// For each block, its number in a walk of the dominator tree, and how many blocks it dominates.
    /// Those have the numbers from its own on.
    number: Vec<usize>,
    dominated: Vec<usize>,
    /// Inner loops come first.
    pub loops: Vec<Loop>,
    /// For each block, its innermost loop.
    pub loop_of: Vec<Option<usize>>,
    pub weight: Vec<f32>,
}

impl Flow {
    pub fn of(graph: &Graph) -> Self {
        let count = graph.blocks.len();
        let mut flow = Flow {
            order: order(graph),
            rank: vec![usize::MAX; count],
            before: vec![Vec::new(); count],
            dominator: vec![START; count],
            number: vec![0; count],
            dominated: vec![0; count],
            loops: Vec::new(),
            loop_of: vec![None; count],
            weight: Vec::new(),
        };
        for (rank, &id) in flow.order.iter().enumerate() {
            flow.rank[id] = rank;
            for &to in &graph.blocks[id].next {
                flow.before[to].push(id);
            }
        }
        flow.find_dominators();
        flow.find_loops();
        flow.weigh(graph, &[]);
        flow
    }

    /// Whether every way to `block` passes through `by`.
    pub fn dominates(&self, by: BlockId, block: BlockId) -> bool {
        let first = self.number[by];
        first <= self.number[block] && self.number[block] < first + self.dominated[by]
    }

    /// Whether every pass that goes round a loop runs a block.
    pub fn is_on_every_pass(&self, index: usize, block: BlockId) -> bool {
        self.loops[index].latches.iter().all(|&latch| self.dominates(block, latch))
    }

    /// Whether a way into a block comes from later in the order.
    pub fn closes_cycle(&self, block: BlockId) -> bool {
        self.before[block].iter().any(|&from| self.rank[from] >= self.rank[block])
    }

    pub fn common_dominator(&self, mut a: BlockId, mut b: BlockId) -> BlockId {
        while a != b {
            if self.rank[a] > self.rank[b] {
                a = self.dominator[a];
            } else {
                b = self.dominator[b];
            }
        }
        a
    }

    /// Whether a loop holds a block. It holds none that was made after this flow.
    pub fn holds(&self, index: usize, block: BlockId) -> bool {
        let mut inner = *self.loop_of.get(block).unwrap_or(&None);
        while let Some(at) = inner
            && at < index
        {
            inner = self.loops[at].parent;
        }
        inner == Some(index)
    }

    /// Whether `block` is outside a loop that `from` is in.
    pub fn leaves_loop(&self, from: BlockId, block: BlockId) -> bool {
        self.loop_of[from].is_some_and(|index| !self.holds(index, block))
    }

    /// The loop that a block is the header of.
    pub fn headed_by(&self, block: BlockId) -> Option<usize> {
        self.loop_of[block].filter(|&index| self.loops[index].header == block)
    }

    fn find_dominators(&mut self) {
        let (mut done, mut changed) = (vec![false; self.rank.len()], true);
        done[START] = true;
        while std::mem::take(&mut changed) {
            for &id in &self.order[1..] {
                let mut common = None;
                for &from in &self.before[id] {
                    if done[from] {
                        common = Some(self.common_dominator(common.unwrap_or(from), from));
                    }
                }
                changed |= !done[id] || common != Some(self.dominator[id]);
                (done[id], self.dominator[id]) = (true, common.unwrap_or(START));
            }
        }
        for &id in self.order[1..].iter().rev() {
            self.dominated[id] += 1;
            self.dominated[self.dominator[id]] += self.dominated[id];
        }
        self.dominated[START] += 1;
        let mut next_free = vec![1; self.rank.len()];
        for &id in &self.order[1..] {
            let first = next_free[self.dominator[id]];
            next_free[self.dominator[id]] += self.dominated[id];
            (self.number[id], next_free[id]) = (first, first + 1);
        }
    }

    fn find_loops(&mut self) {
        let mut seen_by = vec![usize::MAX; self.rank.len()];
        for &header in self.order.iter().rev() {
            let (mut latches, mut entries) = (Vec::new(), Vec::new());
            for &from in &self.before[header] {
                if self.dominates(header, from) { &mut latches } else { &mut entries }.push(from);
            }
            if latches.is_empty() {
                continue;
            }
            let index = self.loops.len();
            let (mut pending, mut height) = (latches.clone(), 0);
            while let Some(id) = pending.pop() {
                if std::mem::replace(&mut seen_by[id], index) == index {
                    continue;
                }
                if id != header {
                    pending.extend_from_slice(&self.before[id]);
                }
                if let Some(inner) = self.loop_of[id] {
                    self.loops[inner].parent.get_or_insert(index);
                    height = height.max(self.loops[inner].height + 1);
                }
                self.loop_of[id].get_or_insert(index);
            }
            let blocks = Vec::new();
            self.loops.push(Loop { header, latches, entries, blocks, parent: None, height });
        }
        for &id in &self.order {
            let mut inner = self.loop_of[id];
            while let Some(index) = inner {
                self.loops[index].blocks.push(id);
                inner = self.loops[index].parent;
            }
        }
    }

    /// Guesses the weights. `passes` has the most that each loop makes, where that is known.
    pub fn weigh(&mut self, graph: &Graph, passes: &[Option<u32>]) {
        let mut exits = vec![0.0_f32; self.loops.len()];
        for &id in &self.order {
            if let Some(index) = self.loop_of[id] {
                let leaves = graph.blocks[id].next.iter().any(|&to| !self.holds(index, to));
                exits[index] += f32::from(leaves);
            }
        }
        self.weight = vec![0.0; self.rank.len()];
        self.weight[START] = graph.weight;
        let mut entered = vec![0.0; self.loops.len()];
        for &id in &self.order {
            if let Some(index) = self.headed_by(id) {
                let passes = match passes.get(index) {
                    Some(&Some(most)) => (most as f32).clamp(2.0, 4.0 * USUAL_PASSES),
                    _ => USUAL_PASSES,
                };
                entered[index] = self.weight[id];
                self.weight[id] = (self.weight[id] * passes).min(HEAVIEST);
            }
            let (block, weight) = (&graph.blocks[id], self.weight[id]);
            for (side, &to) in block.next.iter().enumerate() {
                let share = match block.exit {
                    Exit::Branch(test) => {
                        let first = self
                            .first_side(graph, id, test, &|index| entered[index] / exits[index]);
                        if side == 0 { first } else { weight - first }
                    }
                    _ => weight,
                };
                if self.rank[to] > self.rank[id] {
                    self.weight[to] += share;
                }
            }
        }
    }

    /// The weight of the first side of a branch. `per_exit` gives that of one way out of a loop.
    fn first_side(
        &self,
        graph: &Graph,
        id: BlockId,
        test: Test,
        per_exit: &dyn Fn(usize) -> f32,
    ) -> f32 {
        let weight = self.weight[id];
        for (side, &to) in graph.blocks[id].next.iter().enumerate() {
            let share = match (self.loop_of[id], graph.blocks[to].rarity) {
                (Some(index), _) if !self.holds(index, to) => per_exit(index).min(weight / 2.0),
                (_, Some(rarity)) => weight / rarity,
                _ => continue,
            };
            return if side == 0 { share } else { weight - share };
        }
        weight * if test == Test::Equal { EQUAL_CHANCE } else { 0.5 }
    }
}

/// Reverse postorder, in which a branch's second side comes first.
fn order(graph: &Graph) -> Vec<BlockId> {
    let (mut order, mut seen) = (Vec::new(), vec![false; graph.blocks.len()]);
    let mut path = vec![(START, 0)];
    while let Some((id, side)) = path.pop() {
        let Some(&to) = graph.blocks[id].next.get(side) else {
            order.push(id);
            continue;
        };
        path.push((id, side + 1));
        if !std::mem::replace(&mut seen[to], true) {
            path.push((to, 0));
        }
    }
    order.reverse();
    order
}
