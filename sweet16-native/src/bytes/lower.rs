//! From words to bytes. A byte that a range makes constant is not computed.

use super::code::{
    Address, Block, Byte, Code, Edge, FIRST_FREE, Op, Sum, Test, Var, cells_of, slot_cells,
};
use super::output::{NOUGHT, Output, Word, WordSum};
use crate::lines::sets::members;
use crate::words::flow::Flow;
use crate::words::graph::{self as words, BlockId, Exit, Graph, Node, NodeId, START, Value};
use crate::words::range::Range;
use crate::words::ranges::Ranges;

/// Words that range over this much mostly differ in their high bytes.
const SPREAD: u16 = 0x200;

struct Lowering<'a> {
    graph: &'a Graph,
    flow: &'a Flow,
    ranges: &'a Ranges,
    out: Output,
    words: Vec<Word>,
    /// For each node: whether it needs two neighbouring bytes.
    is_pointer: Vec<bool>,
    /// The sum whose carry is in the processor's.
    last_sum: Option<WordSum>,
}

pub fn lower(graph: &Graph, flow: &Flow, ranges: &Ranges) -> Code {
    let mut code = Code { blocks: Vec::new(), order: Vec::new(), variables: FIRST_FREE };
    for id in 0..graph.blocks.len() {
        code.blocks.push(Block {
            steps: Vec::new(),
            test: None,
            edges: Vec::new(),
            line: graph.blocks[id].line,
            weight: flow.weight[id],
        });
    }
    let mut this = Lowering {
        graph,
        flow,
        ranges,
        out: Output { code, block: START, line: 0 },
        words: vec![[NOUGHT; 2]; graph.nodes.len()],
        is_pointer: graph.pointers(&flow.order),
        last_sum: None,
    };
    for &id in &flow.order {
        for &phi in &graph.blocks[id].phis {
            let low = this.out.pair();
            // A variable that may outgrow its page on the last pass is stepped as a word on every pass.
            let is_wide = |&from: &BlockId| {
                let source = graph.passed(from, phi).node;
                flow.dominates(id, from)
                    && graph.nodes[source].op == words::Op::Phi
                    && ranges.of_node(source).page().is_none()
            };
            let needs_both = this.is_pointer[phi] || flow.before[id].iter().any(is_wide);
            let high = match ranges.of_node(phi).page() {
                Some(page) if !needs_both => Byte::Number(page),
                _ => Byte::Var(low + 1),
            };
            this.words[phi] = [Byte::Var(low), high];
        }
    }
    for &node in &graph.blocks[START].nodes {
        if let words::Op::Input(slot) = graph.nodes[node].op {
            this.words[node] = in_slot(slot);
        }
    }
    for &id in &flow.order[1..] {
        this.block(id);
    }
    this.out.code
}

fn in_slot(slot: usize) -> Word {
    let cells = slot_cells(slot);
    [Byte::Var(cells.start), if cells.len() == 2 { Byte::Var(cells.start + 1) } else { NOUGHT }]
}

impl Lowering<'_> {
    fn word(&self, value: Value) -> Word {
        self.graph.as_constant(value).map_or(self.words[value.node], Byte::of)
    }

    fn range(&self, value: Value) -> Range {
        self.ranges.of_node(value.node).plus(value.offset)
    }

    fn block(&mut self, id: BlockId) {
        let block = &self.graph.blocks[id];
        self.out.code.order.push(id);
        (self.out.block, self.last_sum) = (id, None);
        let mut edges = Vec::new();
        for &to in &block.next {
            let weight = self.flow.weight[if block.next.len() == 1 { id } else { to }];
            edges.push(Edge { to, weight });
        }
        let (nodes, stepped) = match &block.nodes[..] {
            [others @ .., last] if self.is_stepped_by_test(id, *last) => (others, Some(*last)),
            nodes => (nodes, None),
        };
        for &node in nodes {
            self.out.line = self.graph.nodes[node].line;
            let word = self.node(node);
            self.define(node, word);
        }
        if let Some(node) = stepped
            && let Some(sum) = self.sum_of(node)
        {
            self.out.line = self.graph.nodes[node].line;
            self.words[node] = self.out.step_and_test(sum, [edges[0], edges[1]]);
            return;
        }
        self.out.line = block.line;
        let mut targets = Vec::new();
        match block.exit {
            Exit::Branch(test) => {
                return self.branch(test, block.args[0], block.args[1], [edges[0], edges[1]]);
            }
            Exit::Handover { kind, reads, writes } => {
                for slot in members(reads) {
                    targets.push(in_slot(slot));
                }
                self.copy_all(&targets, block);
                self.out.push(Op::Handover {
                    kind,
                    reads: cells_of(reads),
                    writes: cells_of(writes),
                });
            }
            _ => {
                for &phi in &self.graph.blocks[block.next[0]].phis {
                    targets.push(self.words[phi]);
                }
                self.copy_all(&targets, block);
            }
        }
        self.out.end(None, &edges);
    }

    /// Copies the arguments of a block's exit into words, as if all at once.
    fn copy_all(&mut self, targets: &[Word], block: &words::Block) {
        let mut moves: Vec<(Var, Byte, usize)> = Vec::new();
        let mut constants: Vec<(Var, Byte, usize)> = Vec::new();
        for (arg, target) in targets.iter().enumerate() {
            let (word, line) = (self.word(block.args[arg]), block.line_of_arg(arg));
            for lane in 0..2 {
                match (target[lane], word[lane]) {
                    (to, from) if to == from => {}
                    (Byte::Var(to), from @ Byte::Var(_)) => moves.push((to, from, line)),
                    (Byte::Var(to), from) => {
                        // Equal constants go together, and so are loaded once.
                        let same = constants.iter().position(|it| it.1 == from);
                        constants.insert(same.unwrap_or(constants.len()), (to, from, line));
                    }
                    _ => {}
                }
            }
        }
        while !moves.is_empty() {
            match moves.iter().position(|&(to, ..)| moves.iter().all(|it| it.1 != Byte::Var(to))) {
                Some(free) => {
                    let (to, from, line) = moves.remove(free);
                    self.out.line = line;
                    self.out.copy(to, from);
                }
                None => {
                    let (spare, saved) = (self.out.pair(), moves[0].1);
                    self.out.copy(spare, saved);
                    for (_, from, _) in &mut moves {
                        if *from == saved {
                            *from = Byte::Var(spare);
                        }
                    }
                }
            }
        }
        for &(to, from, line) in &constants {
            self.out.line = line;
            self.out.copy(to, from);
        }
        self.out.line = block.line;
    }

    fn define(&mut self, node: NodeId, mut word: Word) {
        if let Some(page) = self.ranges.of_node(node).page() {
            word[1] = Byte::Number(page);
        }
        let is_pair =
            matches!(word, [Byte::Var(low), Byte::Var(high)] if low % 2 == 0 && high == low + 1);
        let is_input = matches!(self.graph.nodes[node].op, words::Op::Input(_));
        if is_input || self.is_pointer[node] && !is_pair {
            let pair = self.out.pair();
            for (lane, byte) in word.iter_mut().enumerate() {
                if self.is_pointer[node] || *byte != NOUGHT {
                    self.out.copy(pair + lane, std::mem::replace(byte, Byte::Var(pair + lane)));
                }
            }
        }
        self.words[node] = word;
    }

    fn sum_of(&self, node: NodeId) -> Option<WordSum> {
        let Node { op, args: [a, b, _], .. } = self.graph.nodes[node];
        let (whole, amount) = (self.word(Value::of(a.node)), a.signed_offset());
        Some(match op {
            words::Op::Add | words::Op::Sub => {
                WordSum { a: self.word(a), b: self.word(b), subtract: op == words::Op::Sub }
            }
            words::Op::Offset | words::Op::Low
                if amount != 0 && self.graph.as_constant(a).is_none() =>
            {
                let b = self.word(Value::number(amount.unsigned_abs() as u16));
                WordSum { a: whole, b, subtract: amount < 0 }
            }
            _ => return None,
        })
    }

    /// Whether a block's last node and its test are best done together, low byte first.
    fn is_stepped_by_test(&self, id: BlockId, last: NodeId) -> bool {
        let (block, node) = (&self.graph.blocks[id], &self.graph.nodes[last]);
        let is_wide = self.ranges.of_node(last).span > 0xFF && !self.is_pointer[last];
        match (block.exit, &block.args[..], node.op) {
            (Exit::Branch(words::Test::Equal), &[a, b], words::Op::Offset) => {
                is_wide && (a, b, node.args[0].offset) == (Value::of(last), Value::number(0), 1)
            }
            (Exit::Branch(words::Test::AtLeast), &[a, b], words::Op::Offset | words::Op::Sub) => {
                let is_same = node.args[..2] == [a, b]
                    || b.as_number().is_some() && node.args[0] == a.minus(b.offset);
                let is_byte = self.range(b).page() == Some(0) && b != Value::number(0);
                is_wide
                    && is_same
                    && is_byte
                    && self.range(a).page().is_none()
                    && self.graph.as_constant(a).is_none()
            }
            _ => false,
        }
    }

    fn node(&mut self, id: NodeId) -> Word {
        let Node { op, args: [a, b, c], .. } = self.graph.nodes[id];
        if let Some(sum) = self.sum_of(id) {
            let range = self.ranges.of_node(id);
            let lanes = if range.page().is_some() || op == words::Op::Low { 1 } else { 2 };
            let (word, carry) = self.out.sum(sum, lanes);
            let stays_in_page = op != words::Op::Low
                && sum.b[1] == NOUGHT
                && Some(sum.a[1]) == range.page().map(Byte::Number);
            if stays_in_page && carry.is_none() {
                self.out.leaves_carry(sum.subtract);
            }
            if carry.is_none() {
                let is_whole = lanes == 2 || sum.subtract && sum.a[1] == sum.b[1];
                self.last_sum = is_whole.then_some(sum);
            }
            return [word[0], if op == words::Op::Low { NOUGHT } else { word[1] }];
        }
        match op {
            words::Op::Input(slot) => return in_slot(slot),
            words::Op::Low => return [self.word(a)[0], NOUGHT],
            words::Op::High => return [self.word(a)[1], NOUGHT],
            words::Op::Join => return [self.word(a)[0], self.word(b)[0]],
            words::Op::Label => self.out.push(Op::Label),
            words::Op::Store => {
                let to = self.address(a, b);
                self.out.push(Op::Store { to, from: self.word(c)[0] });
            }
            words::Op::Load => {
                let (to, from) = (self.out.pair(), Byte::Memory(self.address(a, b)));
                self.out.copy(to, from);
                return [Byte::Var(to), NOUGHT];
            }
            words::Op::Flag(test) => {
                let (to, carry) = (self.out.pair(), self.carry(a, b, test == words::Test::AtLeast));
                self.out.push(Op::Sum(Sum {
                    to: Some(to),
                    a: NOUGHT,
                    b: NOUGHT,
                    subtract: false,
                    carry,
                    leaves: Some(false),
                }));
                self.last_sum = None;
                return [Byte::Var(to), NOUGHT];
            }
            _ => {}
        }
        [NOUGHT; 2]
    }

    fn address(&mut self, base: Value, index: Value) -> Address {
        let mut index = self.word(index)[0];
        if let Byte::Low(_) | Byte::High(_) = index {
            let var = self.out.pair();
            self.out.copy(var, std::mem::replace(&mut index, Byte::Var(var)));
        }
        match (self.graph.as_constant(base), self.words[base.node][0], index) {
            (Some(base), _, Byte::Var(index)) => Address::Indexed(base, index),
            (Some(base), _, Byte::Number(index)) => Address::Absolute(base.plus(index.into())),
            (None, Byte::Var(pointer), Byte::Var(index)) => Address::PointerIndexed(pointer, index),
            (None, Byte::Var(pointer), Byte::Number(index)) => Address::Pointer(pointer, index),
            _ => unreachable!("a pointer has variables, and an index is a variable or a number"),
        }
    }

    /// The carry of a sum, which may be the one just computed.
    fn carry(&mut self, a: Value, b: Value, subtract: bool) -> Option<bool> {
        let sum = WordSum { a: self.word(a), b: self.word(b), subtract };
        if self.last_sum == Some(sum) { None } else { self.out.sum(sum, 2).1 }
    }

    fn branch(&mut self, test: words::Test, a: Value, b: Value, edges: [Edge; 2]) {
        let (x, y, both) = (self.word(a), self.word(b), self.range(a).union(self.range(b)));
        let is_loaded = |value: Value| self.graph.nodes[value.node].op == words::Op::Join;
        let is_computed = self.last_sum == Some(WordSum { a: x, b: y, subtract: true });
        match test {
            words::Test::Equal if both.span <= 0xFF => self.out.equal(x, y, &[0], edges),
            // A word that is loaded and tested for zero is likely a link, whose high byte is at hand.
            words::Test::Equal if is_loaded(a) && y == [NOUGHT; 2] => {
                self.out.equal(x, y, &[1, 0], edges)
            }
            words::Test::Equal => self.out.equal(x, y, &[0, 1], edges),
            words::Test::AtLeast
                if b == Value::number(0x8000) && self.range(a).plus(0x80).page() == Some(0) =>
            {
                self.out.branch(Test::Negative(x[0]), edges)
            }
            words::Test::AtLeast if !is_computed => {
                let is_hot = edges[0].weight + edges[1].weight > 2.0;
                let are_spread =
                    (SPREAD..0x8000).contains(&both.span) || is_loaded(a) || is_loaded(b);
                self.out.at_least(x, y, is_hot && are_spread, edges)
            }
            words::Test::Odd => {
                self.out.push(Op::LowBit(x[0]));
                self.out.branch(Test::Carry, edges);
            }
            _ => {
                let carry = self.carry(a, b, test == words::Test::AtLeast);
                self.out.on_carry(carry, edges);
            }
        }
    }
}
