//! Moving computations to where they are needed, if that runs less often.
//!
//! This matters most at the end of a loop. RTN must leave R0, R13 and the status exact, but they are
//! computed once, on the way out, rather than on every pass.

use super::flow::Flow;
use super::graph::{BlockId, Exit, Graph, Node, NodeId, Op, START, Test};
use super::ranges::Ranges;

/// A move must leave at most this share of the work.
const WORTHWHILE: f32 = 0.7;
/// The most copies of one computation.
const MOST_COPIES: usize = 3;

#[derive(Clone, Copy)]
enum User {
    Node(NodeId),
    Exit(BlockId),
}

struct Sinker<'a> {
    graph: &'a mut Graph,
    flow: &'a Flow,
    users: Vec<Vec<User>>,
}

/// Keeps `ranges` true.
pub fn sink(graph: &mut Graph, flow: &Flow, ranges: &mut Ranges) {
    let known = graph.nodes.len();
    let mut sinker = Sinker { users: vec![Vec::new(); graph.nodes.len()], graph, flow };
    // A node's users have all found their places before it does.
    for &id in &flow.order {
        for arg in &sinker.graph.blocks[id].args {
            sinker.users[arg.node].push(User::Exit(id));
        }
    }
    for &id in flow.order.iter().rev() {
        for &node in sinker.graph.blocks[id].nodes.clone().iter().rev() {
            for copy in sinker.place(node) {
                for arg in sinker.graph.nodes[copy].args {
                    if sinker.graph.nodes[arg.node].block != START {
                        sinker.users[arg.node].push(User::Node(copy));
                    }
                }
            }
        }
    }
    if graph.nodes.len() > known {
        *ranges = Ranges::of(graph, flow);
    }
}

impl Sinker<'_> {
    fn block_of(&self, user: User) -> BlockId {
        match user {
            User::Node(node) => self.graph.nodes[node].block,
            User::Exit(block) => block,
        }
    }

    /// Moves or copies a node if that pays. Gives the nodes that it has become.
    fn place(&mut self, id: NodeId) -> Vec<NodeId> {
        let (node, flow) = (self.graph.nodes[id], self.flow);
        if !node.op.is_pure() || self.users[id].is_empty() || self.makes_the_carry(id) {
            return vec![id];
        }
        let (mut common, mut places) = (None, Vec::new());
        for &user in &self.users[id] {
            let block = self.block_of(user);
            common = Some(flow.common_dominator(common.unwrap_or(block), block));
            let place = self.lightest(id, block);
            if !places.iter().any(|&other| flow.dominates(other, place)) {
                places.retain(|&other| !flow.dominates(place, other));
                places.push(place);
            }
        }
        let common = self.lightest(id, common.unwrap_or(node.block));
        let mut weight = 0.0;
        for &place in &places {
            weight += flow.weight[place];
        }
        if places.len() > MOST_COPIES || weight > WORTHWHILE * flow.weight[common] {
            (places, weight) = (vec![common], flow.weight[common]);
        }
        if weight > WORTHWHILE * flow.weight[node.block] {
            return vec![id];
        }
        self.graph.blocks[node.block].nodes.retain(|&it| it != id);
        let mut copies = Vec::new();
        for place in places {
            // The node itself is the first copy, and keeps the users that no later one takes.
            let copy = if copies.is_empty() { id } else { self.copy(id, place) };
            self.graph.nodes[copy].block = place;
            let nodes = &self.graph.blocks[place].nodes;
            let is_work =
                |&it: &NodeId| !matches!(self.graph.nodes[it].op, Op::Input(_) | Op::Label);
            let inputs = nodes.iter().position(is_work).unwrap_or(nodes.len());
            self.graph.blocks[place].nodes.insert(inputs, copy);
            copies.push(copy);
        }
        copies
    }

    /// A copy of a node for the users that `place` dominates.
    fn copy(&mut self, id: NodeId, place: BlockId) -> NodeId {
        let Node { op, args, line, .. } = self.graph.nodes[id];
        let copy = self.graph.unlisted(place, line, op, &args).node;
        for index in 0..self.users[id].len() {
            let user = self.users[id][index];
            if self.flow.dominates(place, self.block_of(user)) {
                let args = match user {
                    User::Node(node) => &mut self.graph.nodes[node].args[..],
                    User::Exit(block) => &mut self.graph.blocks[block].args[..],
                };
                for arg in args {
                    if arg.node == id {
                        arg.node = copy;
                    }
                }
            }
        }
        copy
    }

    /// Whether its block's branch would have to add the same values again.
    fn makes_the_carry(&self, id: NodeId) -> bool {
        let block = self.graph.nodes[id].block;
        let (exit, args) = (self.graph.blocks[block].exit, &self.graph.blocks[block].args);
        exit == Exit::Branch(Test::Carry)
            && self.graph.find(block, Op::Add, args[0], args[1]) == Some(id)
    }

    /// The first of the least frequent blocks between a node and `user` that it can move to.
    fn lightest(&self, id: NodeId, user: BlockId) -> BlockId {
        let (home, flow) = (self.graph.nodes[id].block, self.flow);
        let (mut best, mut block) = (user, user);
        while block != home {
            let above = flow.dominator[block];
            let is_barrier = matches!(self.graph.blocks[above].exit, Exit::Handover { .. })
                || self.is_overwritten(id, block);
            if is_barrier || flow.weight[above] <= 1.01 * flow.weight[best] {
                best = above;
            }
            block = above;
        }
        best
    }

    /// Whether an argument of the node is the old value of a variable that has a new one in `block`.
    /// Keeping both would cost as much as the node does.
    fn is_overwritten(&self, id: NodeId, block: BlockId) -> bool {
        let (graph, ways) = (&*self.graph, &self.flow.before[block]);
        ways.len() > 1
            && graph.nodes[id].args.iter().any(|arg| {
                let is_passed =
                    |&from: &BlockId| graph.blocks[from].args.iter().any(|it| it.node == arg.node);
                graph.as_constant(*arg).is_none() && ways.iter().any(is_passed)
            })
    }
}
