//! Putting a copy of a counted loop before it, to make its first passes.

use super::counter::Counter;
use super::flow::{Flow, Loop};
use super::graph::{BlockId, Exit, Graph, NodeId, Value};
use super::ranges::Ranges;

/// The most nodes and blocks that are copied.
const LARGEST: usize = 90;

/// The blocks of a copy. Its test is still the original's, and nothing leads to it yet.
pub struct Copy {
    pub header: BlockId,
    pub test: BlockId,
    /// The way out of it, which leads to the original's header with the next pass's values.
    pub exit: BlockId,
}

/// The counter at the bottom of a loop that has no other way out and no calls, and is not too large.
/// Nothing after such a loop needs to know of a copy.
pub fn only_exit(graph: &Graph, flow: &Flow, ranges: &Ranges, index: usize) -> Option<Counter> {
    let the_loop = &flow.loops[index];
    let counter = ranges.bottom_counter(graph, flow, index)?;
    let mut size = 0;
    for &id in &the_loop.blocks {
        let block = &graph.blocks[id];
        let leaves = id != counter.block && block.next.iter().any(|&to| !flow.holds(index, to));
        size += 1 + block.nodes.len();
        if leaves || size > LARGEST || matches!(block.exit, Exit::Handover { .. }) {
            return None;
        }
    }
    Some(counter)
}

/// The number of the copy of a block or a node, if the copies of `originals` start at `first`.
fn renumber(id: usize, originals: &[usize], first: usize) -> usize {
    originals.iter().position(|&it| it == id).map_or(id, |at| first + at)
}

pub fn copy_loop(graph: &mut Graph, the_loop: &Loop, counter: &Counter) -> Copy {
    let (first_block, first_node) = (graph.blocks.len(), graph.nodes.len());
    let mut nodes: Vec<NodeId> = Vec::new();
    for &id in &the_loop.blocks {
        nodes.extend_from_slice(&graph.blocks[id].phis);
        nodes.extend_from_slice(&graph.blocks[id].nodes);
    }
    let new_block = |id: BlockId| renumber(id, &the_loop.blocks, first_block);
    let new_node = |id: NodeId| renumber(id, &nodes, first_node);
    for &id in &nodes {
        let mut node = graph.nodes[id];
        node.block = new_block(node.block);
        graph.nodes.push(node);
    }
    for &id in &the_loop.blocks {
        let mut block = graph.blocks[id].clone();
        for phi in &mut block.phis {
            *phi = new_node(*phi);
        }
        for node in &mut block.nodes {
            *node = new_node(*node);
        }
        for to in &mut block.next {
            *to = new_block(*to);
        }
        graph.blocks.push(block);
        graph.change_uses(new_block(id), &mut |_, value| Value {
            node: new_node(value.node),
            ..value
        });
    }
    // Both ways from the test need what the latch computes.
    let (latch, test) = (new_block(the_loop.latches[0]), new_block(counter.block));
    graph.move_nodes(latch, test);
    let (exit, next_values) =
        (graph.block(graph.blocks[test].line), graph.blocks[latch].args.clone());
    graph.blocks[test].next[1 - counter.stay] = exit;
    graph.end(exit, Exit::Goto, &next_values, &[the_loop.header]);
    Copy { header: new_block(the_loop.header), test, exit }
}
