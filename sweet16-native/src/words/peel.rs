//! Giving a counted loop's last pass its own code, where the loop does much for the sake of its exit.
//!
//! RTN must leave each register as the last pass did. Where branches decide those values, they cannot
//! be worked out afterwards, and would be computed on every pass only to be overwritten on the next.

use super::copy::{copy_loop, only_exit};
use super::counter::Counter;
use super::flow::{Flow, Loop};
use super::follow::needed_in;
use super::graph::{Exit, Graph, NodeId, Op};
use super::ranges::Ranges;

/// The share of a loop's work that must be saved.
const WORTHWHILE: f32 = 0.12;
const FEWEST_PASSES: u32 = 8;

/// Rough cycles: of a word's sum, of a load or a store, of a branch, and of a byte put in a register.
const SUM: f32 = 14.0;
const ACCESS: f32 = 8.0;
const BRANCH: f32 = 7.0;
const COPY: f32 = 3.0;

/// Peels one loop in each nest, the outermost that gains. Says whether there was any.
pub fn peel_loops(graph: &mut Graph, flow: &Flow, ranges: &Ranges) -> bool {
    let mut chosen: Vec<(usize, Counter)> = Vec::new();
    for index in (0..flow.loops.len()).rev() {
        let is_inside = chosen.iter().any(|it| flow.holds(it.0, flow.loops[index].header));
        if !is_inside
            && ranges.passes[index].is_none_or(|most| most >= FEWEST_PASSES)
            && let Some(counter) = only_exit(graph, flow, ranges, index)
            && gains(graph, flow, index)
        {
            chosen.push((index, counter));
        }
    }
    for (index, counter) in &chosen {
        peel(graph, &flow.loops[*index], counter);
    }
    !chosen.is_empty()
}

/// Whether enough of a loop's work serves neither memory, nor its branches, nor the next pass.
fn gains(graph: &Graph, flow: &Flow, index: usize) -> bool {
    let the_loop = &flow.loops[index];
    let needed = needed_in(graph, flow, index, graph.blocks[the_loop.header].phis.clone());
    let (mut total, mut saved) = (0.0, 0.0);
    for &id in &the_loop.blocks {
        let block = &graph.blocks[id];
        let mut count = |node: NodeId, cycles: f32| {
            total += cycles * flow.weight[id];
            saved += if needed.contains(&node) { 0.0 } else { cycles * flow.weight[id] };
        };
        for &node in &block.nodes {
            match graph.nodes[node].op {
                Op::Add | Op::Sub | Op::Flag(_) => count(node, SUM),
                op => count(node, if op.is_access() { ACCESS } else { 0.0 }),
            }
        }
        if block.exit != Exit::Goto {
            total += BRANCH * flow.weight[id];
            continue;
        }
        for (at, arg) in block.args.iter().enumerate() {
            let phi = graph.blocks[block.next[0]].phis[at];
            let is_step = arg.node == phi;
            count(
                phi,
                if arg.offset == 0 || is_step {
                    COPY
                } else if graph.as_constant(*arg).is_some() {
                    3.0 * COPY
                } else {
                    SUM
                },
            );
        }
    }
    saved > WORTHWHILE * total
}

/// Puts a copy of the loop before it, to run all passes but the last. The old blocks then run once.
fn peel(graph: &mut Graph, the_loop: &Loop, counter: &Counter) {
    let copy = copy_loop(graph, the_loop, counter);

    // The copy's test, and one before it, ask whether the pass to come is not the last.
    let (entry, line) = (the_loop.entries[0], graph.blocks[counter.block].line);
    let (many, one, first_values) =
        (graph.block(line), graph.block(line), graph.blocks[entry].args.clone());
    graph.blocks[copy.test].args[counter.arg] =
        graph.blocks[copy.test].args[counter.arg].plus(counter.step);
    let (mut tested, mut sides) = ([counter.limit; 2], [one; 2]);
    (tested[counter.arg], sides[counter.stay]) = (counter.first, many);
    graph.end(entry, graph.blocks[copy.test].exit, &tested, &sides);
    graph.end(many, Exit::Goto, &first_values, &[copy.header]);
    graph.end(one, Exit::Goto, &first_values, &[the_loop.header]);
    graph.blocks[one].rarity = Some(16.0);
    let exit = graph.blocks[counter.block].next[1 - counter.stay];
    graph.end(counter.block, Exit::Goto, &[], &[exit]);
}
