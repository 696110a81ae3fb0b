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
        plans.extend(
            passes(View { graph, flow, ranges }, index).map(|passes| (&flow.loops[index], passes)),
        );
    }
    for &(the_loop, passes) in &plans {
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
        let phis = old
            .phis
            .iter()
            .map(|&phi| graph.push(header, graph.nodes[phi].line, Op::Phi, &[]))
            .collect();
        for (&phi, value) in old.phis.iter().zip(body.add_to(graph, header, phis)) {
            graph.replace(phi, value);
        }
        graph.blocks[header].nodes.extend(&old.nodes);
    }
    !plans.is_empty()
}

/// How many passes a loop makes, if it is worth unrolling.
fn passes(view: View, index: usize) -> Option<u32> {
    let View { graph, flow, ranges } = view;
    let [header, _] = flow.loops[index].blocks[..] else { return None };
    let (passes, most) = view.passes(index, &only_exit(graph, flow, ranges, index)?)?;
    let work = graph.blocks[header]
        .nodes
        .iter()
        .map(|&node| graph.nodes[node].op)
        .filter(|&op| op != Op::Label);
    let is_short = work.clone().count() <= MOST_NODES && work.clone().all(Op::is_access);
    (is_short && work.count() > 0 && passes == most && passes >= FEWEST_PASSES).then_some(passes)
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
        let known = [self.phis, self.nodes].concat();
        let copied = |value: Value, values: &[Value]| match known
            .iter()
            .position(|&node| node == value.node)
        {
            Some(at) => values[at].plus(value.offset.into()),
            None => value,
        };
        for &id in self.nodes {
            let node = graph.nodes[id];
            let args = node.args.map(|arg| copied(arg, &values));
            values.push(graph.push(block, node.line, node.op, &args));
        }
        self.next_values.iter().map(|&value| copied(value, &values)).collect()
    }
}
