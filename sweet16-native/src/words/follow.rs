//! Variables that move together with others.
//!
//! A count that is stepped wherever a pointer is, and is read only after the loop, is worked out from
//! that pointer afterwards. A test of two variables that both move becomes a test of one.

use super::counter::step_of;
use super::flow::Flow;
use super::graph::{BlockId, Exit, Graph, NodeId, Op, Test, Value};
use super::ranges::Ranges;

/// The most phis of one variable that are followed.
const MOST_PHIS: usize = 12;

/// Says whether anything changed.
pub fn follow_others(graph: &mut Graph, flow: &Flow, _: &Ranges) -> bool {
    let mut changed = false;
    for (index, the_loop) in flow.loops.iter().enumerate() {
        let [entry] = the_loop.entries[..] else { continue };
        for &id in &the_loop.blocks {
            changed |= fix_limit(graph, flow, index, id).is_some();
        }
        let needed = needed_in(graph, flow, index, Vec::new());
        let phis = graph.blocks[the_loop.header].phis.clone();
        for &phi in &phis {
            for &leader in &phis {
                if needed.contains(&phi) || !needed.contains(&leader) {
                    continue;
                }
                for sign in [1, -1] {
                    let mut pairs = vec![(phi, leader)];
                    // `induction` sees to those that step on every pass.
                    let is_open = graph.nodes[phi].op == Op::Phi
                        && step_of(graph, flow, index, phi).is_none();
                    if is_open && move_together(graph, flow, index, sign, &mut pairs) {
                        express(graph, entry, sign, &pairs);
                        changed = true;
                    }
                }
            }
        }
    }
    changed
}

/// The nodes of a loop that its loads, stores and branches depend on, or that `pending` do.
pub fn needed_in(
    graph: &Graph,
    flow: &Flow,
    index: usize,
    mut pending: Vec<NodeId>,
) -> Vec<NodeId> {
    let mut needed = Vec::new();
    for &id in &flow.loops[index].blocks {
        let block = &graph.blocks[id];
        for &node in &block.nodes {
            if graph.nodes[node].op.is_access() {
                pending.push(node);
            }
        }
        block.add_exit_sources(&mut pending);
    }
    while let Some(id) = pending.pop() {
        let node = &graph.nodes[id];
        if flow.holds(index, node.block) && !needed.contains(&id) {
            needed.push(id);
            graph.add_sources(id, &flow.before, &mut pending);
        }
    }
    needed
}

/// Whether the first pair of phis always move by the same amounts, or with a negative `sign` by
/// opposite ones. Adds the other pairs that they pass through.
fn move_together(
    graph: &Graph,
    flow: &Flow,
    index: usize,
    sign: i32,
    pairs: &mut Vec<(NodeId, NodeId)>,
) -> bool {
    let mut done = 0;
    while let Some(&(ours, theirs)) = pairs.get(done) {
        let (a, b) = (&graph.nodes[ours], &graph.nodes[theirs]);
        let is_outer =
            done > 0 && (a.block == flow.loops[index].header || !flow.holds(index, a.block));
        if (a.op, b.op) != (Op::Phi, Op::Phi)
            || a.block != b.block
            || ours == theirs
            || is_outer
            || done == MOST_PHIS
        {
            return false;
        }
        for &from in &flow.before[a.block] {
            if !flow.holds(index, from) {
                continue;
            }
            let (a, b) = (graph.passed(from, ours), graph.passed(from, theirs));
            if a.signed_offset() != sign * b.signed_offset() {
                return false;
            } else if !pairs.contains(&(a.node, b.node)) {
                pairs.push((a.node, b.node));
            }
        }
        done += 1;
    }
    pairs.iter().all(|pair| pairs.iter().all(|other| other.1 != pair.0))
}

/// Replaces the first phi of each pair by a sum with the second.
fn express(graph: &mut Graph, entry: BlockId, sign: i32, pairs: &[(NodeId, NodeId)]) {
    let firsts = [graph.passed(entry, pairs[0].0), graph.passed(entry, pairs[0].1)];
    let line = graph.blocks[entry].line;
    let constant = graph.push(entry, line, if sign > 0 { Op::Sub } else { Op::Add }, &firsts);
    for &(phi, leader) in pairs {
        let (block, line) = (graph.nodes[phi].block, graph.nodes[phi].line);
        let value = graph.unlisted(
            block,
            line,
            if sign > 0 { Op::Add } else { Op::Sub },
            &[constant, Value::of(leader)],
        );
        graph.blocks[block].nodes.insert(0, value.node);
        graph.replace(phi, value);
    }
}

/// Where a loop ends by comparing two variables that start at numbers, finds the pass on which it
/// does, and tests one of them for its value then.
fn fix_limit(graph: &mut Graph, flow: &Flow, index: usize, id: BlockId) -> Option<()> {
    let (the_loop, block) = (&flow.loops[index], &graph.blocks[id]);
    let Exit::Branch(test @ (Test::Equal | Test::AtLeast)) = block.exit else { return None };
    let leaves = block.next.iter().position(|&to| !flow.holds(index, to))?;
    let moving = |arg: Value| {
        let is_variable = graph.blocks[the_loop.header].phis.contains(&arg.node)
            && graph.nodes[arg.node].op == Op::Phi;
        if !is_variable {
            return None;
        }
        let step = step_of(graph, flow, index, arg.node)?;
        Some((
            graph.passed(the_loop.entries[0], arg.node).plus(arg.offset.into()).as_number()?,
            step,
        ))
    };
    let ((mut a, a_step), (mut b, b_step)) = (moving(block.args[0])?, moving(block.args[1])?);
    if !flow.is_on_every_pass(index, id) {
        return None;
    }
    // Within these passes the first variable has no value twice.
    for _ in 0..0x1_0000 / a_step.abs() {
        if (if test == Test::Equal { a == b } else { a >= b }) == (leaves == 0) {
            let (args, sides) =
                ([block.args[0], Value::number(a)], [block.next[leaves], block.next[1 - leaves]]);
            graph.end(id, Exit::Branch(Test::Equal), &args, &sides);
            return Some(());
        }
        (a, b) = (a.wrapping_add(a_step as u16), b.wrapping_add(b_step as u16));
    }
    None
}
