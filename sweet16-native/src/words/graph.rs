//! Blocks of nodes, each of which computes one word.
//!
//! Every operand is a node plus a constant, so INR, DCR and the steps of pointers are not operations:
//! they add up by themselves, until `offsets` computes those that are needed.

use crate::constant::{Base, Constant};
use crate::handover::Handover;
use crate::lines::line::Slots;
use crate::lines::sets::flood;

pub type NodeId = usize;
pub type BlockId = usize;

/// The block that holds the constants, and leads to every way into the graph.
pub const START: BlockId = 0;
/// The node whose value is zero. A number is an offset from it.
pub const ZERO: NodeId = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Value {
    pub node: NodeId,
    pub offset: u16,
}

impl Value {
    pub const fn number(offset: u16) -> Self {
        Self { node: ZERO, offset }
    }

    pub const fn of(node: NodeId) -> Self {
        Self { node, offset: 0 }
    }

    pub fn as_number(self) -> Option<u16> {
        (self.node == ZERO).then_some(self.offset)
    }

    /// The sum, modulo 65536.
    pub fn plus(self, amount: i32) -> Self {
        Self { offset: self.offset.wrapping_add(amount as u16), ..self }
    }

    pub fn minus(self, amount: u16) -> Self {
        self.plus(-i32::from(amount))
    }

    pub fn signed_offset(self) -> i32 {
        i32::from(self.offset as i16)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Op {
    Constant(Base),
    /// What a handover has left in this slot.
    Input(usize),
    /// The value that the block before has passed in.
    Phi,
    /// Its argument, computed.
    Offset,
    Add,
    Sub,
    Low,
    High,
    /// The word made of its arguments' low bytes.
    Join,
    /// 1 if the test holds of its arguments, and else 0.
    Flag(Test),
    /// The byte at the first argument plus the second's low byte. Memory may be a device, so each
    /// load and store happens, once and in order.
    Load,
    /// Stores the third argument's low byte likewise.
    Store,
    /// Where the labels of its line are to point.
    Label,
    /// No longer a node: its uses are to take its argument instead.
    Replaced,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Test {
    Equal,
    /// Unsigned.
    AtLeast,
    /// The sum of the two is over 65535.
    Carry,
    /// Bit 0 of the first is set.
    Odd,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub op: Op,
    /// Those that it does not have are zero.
    pub args: [Value; 3],
    pub block: BlockId,
    pub line: usize,
    /// The least and the greatest value of a phi, if the pass that made it knows them.
    pub bounds: Option<(u16, u16)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    /// The exit of [`START`].
    Start,
    /// The arguments are for the next block's phis.
    Goto,
    /// To the first of the next blocks if the test holds of the two arguments, and else to the
    /// second. No other block leads to either.
    Branch(Test),
    /// The arguments are for the slots in `reads`. No other block leads to the next, if there is one.
    Handover { kind: Handover, reads: Slots, writes: Slots },
}

#[derive(Clone)]
pub struct Block {
    pub phis: Vec<NodeId>,
    pub nodes: Vec<NodeId>,
    pub exit: Exit,
    pub args: Vec<Value>,
    pub next: Vec<BlockId>,
    /// The line that its exit stands for.
    pub line: usize,
    /// For a handover, the line that each argument comes from.
    pub arg_lines: Vec<usize>,
    /// On average, how many times it is passed by for each time that it runs, if that is known.
    pub rarity: Option<f32>,
}

/// An exit that a block is to have, once nothing relies on its present one.
pub struct NewExit {
    pub block: BlockId,
    pub exit: Exit,
    pub args: Vec<Value>,
    pub next: Vec<BlockId>,
}

/// A block that is no longer reached keeps its number, and is left out of the flow's order.
pub struct Graph {
    pub nodes: Vec<Node>,
    pub blocks: Vec<Block>,
    /// How often the graph is entered, as a guess.
    pub weight: f32,
}

impl Op {
    /// Whether it only computes, so that it may be moved, copied or dropped.
    pub fn is_pure(self) -> bool {
        matches!(self, Op::Offset | Op::Add | Op::Sub | Op::Low | Op::High | Op::Join | Op::Flag(_))
    }

    pub fn is_access(self) -> bool {
        matches!(self, Op::Load | Op::Store)
    }
}

impl Block {
    pub fn line_of_arg(&self, arg: usize) -> usize {
        self.arg_lines.get(arg).copied().unwrap_or(self.line)
    }

    /// Adds the nodes that its exit needs. What it passes to a phi is needed only if that phi is.
    pub fn add_exit_sources(&self, nodes: &mut Vec<NodeId>) {
        if self.exit != Exit::Goto {
            for arg in &self.args {
                nodes.push(arg.node);
            }
        }
    }
}

impl Graph {
    pub fn new(line: usize, weight: f32) -> Self {
        let mut graph = Graph { nodes: Vec::new(), blocks: Vec::new(), weight };
        graph.block(line);
        graph.blocks[START].exit = Exit::Start;
        graph.constant(Constant::number(0));
        graph
    }

    /// A new block, which goes nowhere yet.
    pub fn block(&mut self, line: usize) -> BlockId {
        let (phis, nodes, args, next) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        self.blocks.push(Block {
            phis,
            nodes,
            exit: Exit::Goto,
            args,
            next,
            line,
            arg_lines: Vec::new(),
            rarity: None,
        });
        self.blocks.len() - 1
    }

    pub fn end(&mut self, block: BlockId, exit: Exit, args: &[Value], next: &[BlockId]) {
        let block = &mut self.blocks[block];
        (block.exit, block.args, block.next) = (exit, args.to_vec(), next.to_vec());
    }

    pub fn set_exits(&mut self, exits: &[NewExit]) {
        for it in exits {
            self.end(it.block, it.exit, &it.args, &it.next);
        }
    }

    /// A new node, which its block does not list yet.
    pub fn unlisted(&mut self, block: BlockId, line: usize, op: Op, given: &[Value]) -> Value {
        let mut args = [Value::number(0); 3];
        args[..given.len()].copy_from_slice(given);
        self.nodes.push(Node { op, args, block, line, bounds: None });
        Value::of(self.nodes.len() - 1)
    }

    /// A new node at the end of a block, or a new phi.
    pub fn push(&mut self, block: BlockId, line: usize, op: Op, args: &[Value]) -> Value {
        let value = self.unlisted(block, line, op, args);
        let block = &mut self.blocks[block];
        if op == Op::Phi { &mut block.phis } else { &mut block.nodes }.push(value.node);
        value
    }

    /// Moves a block's nodes to the end of another.
    pub fn move_nodes(&mut self, from: BlockId, to: BlockId) {
        for node in std::mem::take(&mut self.blocks[from].nodes) {
            self.nodes[node].block = to;
            self.blocks[to].nodes.push(node);
        }
    }

    /// The node of [`START`] with this operation.
    pub fn shared(&mut self, op: Op) -> Value {
        for &node in &self.blocks[START].nodes {
            if self.nodes[node].op == op {
                return Value::of(node);
            }
        }
        self.push(START, self.blocks[START].line, op, &[])
    }

    pub fn constant(&mut self, Constant { base, offset }: Constant) -> Value {
        Value { offset, ..self.shared(Op::Constant(base)) }
    }

    pub fn as_constant(&self, Value { node, offset }: Value) -> Option<Constant> {
        if let Op::Constant(base) = self.nodes[node].op {
            Some(Constant { base, offset })
        } else {
            None
        }
    }

    /// Has `node`'s uses take `value` instead, at the next [`Self::sweep`].
    pub fn replace(&mut self, node: NodeId, value: Value) {
        (self.nodes[node].op, self.nodes[node].args[0]) = (Op::Replaced, value);
    }

    pub fn resolve(&self, mut value: Value) -> Value {
        while self.nodes[value.node].op == Op::Replaced {
            value = self.nodes[value.node].args[0].plus(value.offset.into());
        }
        value
    }

    /// Calls `change` with each value that a block uses.
    pub fn change_uses(&mut self, block: BlockId, change: &mut dyn FnMut(&Graph, Value) -> Value) {
        for index in 0..self.blocks[block].nodes.len() {
            let node = self.blocks[block].nodes[index];
            for arg in 0..3 {
                self.nodes[node].args[arg] = change(self, self.nodes[node].args[arg]);
            }
        }
        for arg in 0..self.blocks[block].args.len() {
            self.blocks[block].args[arg] = change(self, self.blocks[block].args[arg]);
        }
    }

    /// Adds the nodes that a node is computed from. `before` has the ways into each block.
    pub fn add_sources(&self, id: NodeId, before: &[Vec<BlockId>], nodes: &mut Vec<NodeId>) {
        let node = &self.nodes[id];
        for arg in &node.args {
            nodes.push(arg.node);
        }
        if node.op == Op::Phi {
            for &from in &before[node.block] {
                nodes.push(self.passed(from, id).node);
            }
        }
    }

    /// For each node, whether these blocks load or store through it.
    pub fn pointers(&self, blocks: &[BlockId]) -> Vec<bool> {
        let mut is_pointer = vec![false; self.nodes.len()];
        for &id in blocks {
            for &node in &self.blocks[id].nodes {
                let node = &self.nodes[node];
                is_pointer[node.args[0].node] |= node.op.is_access();
            }
        }
        is_pointer
    }

    /// Carries out the replacements in these blocks, and drops every node that is not needed.
    pub fn sweep(&mut self, blocks: &[BlockId], before: &[Vec<BlockId>]) {
        let mut pending = Vec::new();
        for &id in blocks {
            self.change_uses(id, &mut Graph::resolve);
            let block = &self.blocks[id];
            for &node in &block.nodes {
                if id == START || matches!(self.nodes[node].op, Op::Load | Op::Store | Op::Label) {
                    pending.push(node);
                }
            }
            block.add_exit_sources(&mut pending);
        }
        let needed =
            flood(self.nodes.len(), pending, &mut |id, more| self.add_sources(id, before, more));
        for &id in blocks {
            self.blocks[id].nodes.retain(|&node| needed[node]);
            for index in (0..self.blocks[id].phis.len()).rev() {
                if !needed[self.blocks[id].phis[index]] {
                    self.blocks[id].phis.remove(index);
                    for &from in &before[id] {
                        self.blocks[from].args.remove(index);
                    }
                }
            }
        }
    }

    /// Which of its block's phis this one is.
    pub fn phi_index(&self, phi: NodeId) -> usize {
        let phis = &self.blocks[self.nodes[phi].block].phis;
        phis.iter().position(|&it| it == phi).expect("a phi is listed in its block")
    }

    /// What block `from` passes to a phi.
    pub fn passed(&self, from: BlockId, phi: NodeId) -> Value {
        self.resolve(self.blocks[from].args[self.phi_index(phi)])
    }

    /// The node among a block's that has this operation and these arguments.
    pub fn find(&self, block: BlockId, op: Op, a: Value, b: Value) -> Option<NodeId> {
        const MOST_SEARCHED: usize = 32;
        let nodes = &self.blocks[block].nodes;
        for &id in &nodes[nodes.len().saturating_sub(MOST_SEARCHED)..] {
            let Node { op: its_op, args: [x, y, _], .. } = self.nodes[id];
            if its_op == op && ((x, y) == (a, b) || op == Op::Add && (y, x) == (a, b)) {
                return Some(id);
            }
        }
        None
    }
}
