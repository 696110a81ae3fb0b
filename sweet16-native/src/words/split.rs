//! Splitting a short loop over a few pages into a loop for each.
//!
//! Each then has constant bases, which is quicker than pointers and leaves Y free.

use super::copy::{copy_loop, only_exit};
use super::counter::{Counter, step_of};
use super::flow::Flow;
use super::graph::{Exit, Graph, Op, Test, Value};
use super::ranges::{Ranges, View};

/// The most loads, stores, sums and branches that the copies of one loop may add.
const MOST_ADDED: u32 = 15;
/// In a loop with so few of them, a cycle saved on each access counts.
const SHORT: u32 = 4;

/// Says whether any loop was split.
pub fn split_loops(graph: &mut Graph, flow: &Flow, ranges: &Ranges) -> bool {
    let mut plans = Vec::new();
    for (index, the_loop) in flow.loops.iter().enumerate() {
        if the_loop.height == 0
            && let Some(plan) = plan(View { graph, flow, ranges }, index)
        {
            plans.push((index, plan));
        }
    }
    for &(index, (counter, each, copies)) in &plans {
        let the_loop = &flow.loops[index];
        let (mut entry, phis) = (the_loop.entries[0], graph.blocks[the_loop.header].phis.clone());
        for _ in 0..copies {
            let copy = copy_loop(graph, the_loop, &counter);
            for (at, &phi) in phis.iter().enumerate() {
                if let Some(step) = step_of(graph, flow, index, phi) {
                    graph.blocks[copy.exit].args[at] =
                        graph.blocks[entry].args[at].plus(step * each);
                }
            }
            let last = graph.passed(entry, counter.tested.node).plus(counter.step * (each - 1));
            let (tested, latch) = (
                graph.blocks[copy.test].args[counter.arg],
                graph.blocks[copy.test].next[counter.stay],
            );
            graph.end(
                copy.test,
                Exit::Branch(Test::Equal),
                &[tested, last.plus(tested.offset.into())],
                &[copy.exit, latch],
            );
            graph.blocks[entry].next[0] = copy.header;
            entry = copy.exit;
        }
    }
    !plans.is_empty()
}

/// A loop's counter, the passes that each copy is to make, and how many copies there are.
fn plan(view: View, index: usize) -> Option<(Counter, i32, u32)> {
    let View { graph, flow, ranges } = view;
    let (the_loop, counter) = (&flow.loops[index], only_exit(graph, flow, ranges, index)?);
    let (passes, most) = view.passes(index, &counter)?;
    if passes != most {
        return None;
    }
    let (mut size, mut each, mut has_other_pointers) = (0, None, false);
    for &id in &the_loop.blocks {
        let block = &graph.blocks[id];
        size += u32::from(block.exit != Exit::Goto);
        for &node in &block.nodes {
            let node = &graph.nodes[node];
            size += u32::from(matches!(node.op, Op::Load | Op::Store | Op::Add | Op::Sub));
            let pointer = Value::of(node.args[0].node);
            if node.op.is_access()
                && graph.blocks[the_loop.header].phis.contains(&pointer.node)
                && let Some(step) = step_of(graph, flow, index, pointer.node)
            {
                graph.as_constant(graph.passed(the_loop.entries[0], pointer.node))?;
                // Going down, the index must end at zero without having started there.
                let in_a_page = if step > 0 { 256 / step } else { 255 / -step };
                has_other_pointers |= each.is_some_and(|each| each != in_a_page);
                each = Some(each.unwrap_or(in_a_page).min(in_a_page));
            } else {
                has_other_pointers |= node.op.is_access() && graph.as_constant(pointer).is_none();
            }
        }
    }
    let each = each?;
    let copies = (passes - 1).checked_div(each as u32)?;
    let gains = size <= SHORT || has_other_pointers;
    (gains && copies > 0 && copies * size <= MOST_ADDED && each >= 32)
        .then_some((counter, each, copies))
}
