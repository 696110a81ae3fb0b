//! Doing two passes at once in the shortest loops, where counting would take a third of the time.

use super::copy::only_exit;
use super::flow::Flow;
use super::graph::{BlockId, Graph, NodeId, Op, Value};
use super::ranges::{Ranges, View};

const MOST_NODES: usize = 2;
const FEWEST_PASSES: u32 = 16;

/// Says whether any loop was unrolled.
pub fn unroll_loops(graph: &mut Graph, flow: &Flow, ranges: &Ranges) -> bool {
    let mut plans = Vec::new();
    for index in 0..flow.loops.len() {
        if let Some(passes) = passes(View { graph, flow, ranges }, index) {
            plans.push((index, passes as usize));
        }
    }
    for &(index, passes) in &plans {
        let the_loop = &flow.loops[index];
        let (entry, header, latch) = (the_loop.entries[0], the_loop.header, the_loop.latches[0]);
        graph.move_nodes(latch, header);
        let old = graph.blocks[header].clone();
        let body = Body {
            phis: &old.phis,
            nodes: &old.nodes,
            next_values: graph.blocks[latch].args.clone(),
        };
        if passes % 2 == 1 {
            graph.blocks[entry].args = body.add_to(graph, entry, graph.blocks[entry].args.clone());
        }
        // The old nodes become the second pass, so that what follows the loop still has the last.
        (graph.blocks[header].phis, graph.blocks[header].nodes) = (Vec::new(), Vec::new());
        let mut phis = Vec::new();
        for &phi in &old.phis {
            phis.push(graph.push(header, graph.nodes[phi].line, Op::Phi, &[]));
        }
        for (at, &value) in body.add_to(graph, header, phis).iter().enumerate() {
            graph.replace(old.phis[at], value);
        }
        graph.blocks[header].nodes.extend_from_slice(&old.nodes);
    }
    !plans.is_empty()
}

/// How many passes a loop makes, if it is worth unrolling.
fn passes(view: View, index: usize) -> Option<u32> {
    let View { graph, flow, ranges } = view;
    let [header, _] = flow.loops[index].blocks[..] else { return None };
    let (passes, most) = view.passes(index, &only_exit(graph, flow, ranges, index)?)?;
    let mut accesses = 0;
    for &node in &graph.blocks[header].nodes {
        match graph.nodes[node].op {
            Op::Load | Op::Store => accesses += 1,
            Op::Label => {}
            _ => return None,
        }
    }
    let is_short = accesses > 0 && accesses <= MOST_NODES;
    (is_short && passes == most && passes >= FEWEST_PASSES).then_some(passes)
}

/// One pass of a loop that has a single block.
struct Body<'a> {
    phis: &'a [NodeId],
    nodes: &'a [NodeId],
    next_values: Vec<Value>,
}

impl Body<'_> {
    /// Adds the pass that starts with these values of the phis, and gives those of the next.
    fn add_to(&self, graph: &mut Graph, block: BlockId, mut values: Vec<Value>) -> Vec<Value> {
        let mut known = self.phis.to_vec();
        known.extend_from_slice(self.nodes);
        let copied = |value: Value, values: &[Value]| match known
            .iter()
            .position(|&node| node == value.node)
        {
            Some(at) => values[at].plus(value.offset.into()),
            None => value,
        };
        for &id in self.nodes {
            let mut node = graph.nodes[id];
            for arg in &mut node.args {
                *arg = copied(*arg, &values);
            }
            values.push(graph.push(block, node.line, node.op, &node.args));
        }
        let mut next_values = self.next_values.clone();
        for value in &mut next_values {
            *value = copied(*value, &values);
        }
        next_values
    }
}
