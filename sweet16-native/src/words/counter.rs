//! Recognising the tests that count a loop's passes.

use super::flow::Flow;
use super::graph::{BlockId, Exit, Graph, NodeId, Test, Value};

/// A branch that runs on every pass of a loop, and compares a variable that moves by a constant step
/// with a limit that does not move.
#[derive(Clone, Copy)]
pub struct Counter {
    pub block: BlockId,
    /// The side of the branch that stays in the loop.
    pub stay: usize,
    /// Which of the branch's arguments is the variable.
    pub arg: usize,
    /// That argument, a phi of the loop's header plus an offset; and its value on the first pass.
    pub tested: Value,
    pub first: Value,
    pub step: i32,
    pub limit: Value,
    /// The last value, going the step's way, with which the loop goes on.
    pub last: Value,
}

/// By how much a phi of a loop's header grows on every pass, if that is constant.
pub fn step_of(graph: &Graph, flow: &Flow, index: usize, phi: NodeId) -> Option<i32> {
    let latches = &flow.loops[index].latches;
    let next = graph.passed(latches[0], phi);
    let is_regular =
        next.node == phi && latches.iter().all(|&latch| graph.passed(latch, phi) == next);
    (is_regular && next.offset != 0).then_some(next.signed_offset())
}

pub fn counters(graph: &Graph, flow: &Flow, index: usize) -> Vec<Counter> {
    let the_loop = &flow.loops[index];
    let mut found = Vec::new();
    let [entry] = the_loop.entries[..] else { return found };
    for &id in &the_loop.blocks {
        let block = &graph.blocks[id];
        let Exit::Branch(test @ (Test::Equal | Test::AtLeast)) = block.exit else { continue };
        let stay = usize::from(flow.holds(index, block.next[1]));
        if flow.holds(index, block.next[1 - stay]) || !flow.is_on_every_pass(index, id) {
            continue;
        }
        for arg in 0..2 {
            let (tested, limit) = (block.args[arg], block.args[1 - arg]);
            if !graph.blocks[the_loop.header].phis.contains(&tested.node)
                || flow.holds(index, graph.nodes[limit.node].block)
            {
                continue;
            }
            let Some(step) = step_of(graph, flow, index, tested.node) else { continue };
            let (includes_limit, stays_above) = (stay == 0, (stay == 0) == (arg == 0));
            let last = match test {
                Test::Equal if stay == 0 => continue,
                Test::Equal => limit.plus(-step),
                // Moving away from the limit, the variable leaves by wrapping round.
                _ if stays_above == (step > 0) => Value::number(if step > 0 { 0xFFFF } else { 0 }),
                _ if includes_limit => limit,
                _ => limit.plus(-step.signum()),
            };
            let first = graph.passed(entry, tested.node).plus(tested.offset.into());
            found.push(Counter { block: id, stay, arg, tested, first, step, limit, last });
        }
    }
    found
}
