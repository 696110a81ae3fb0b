//! Keeping a variable in one byte if it takes at most 256 values.
//!
//! One that stays within a page needs nothing done: its high byte is a constant. Any other is counted
//! from its least value, or from the label that it points after.

use super::flow::Flow;
use super::graph::{BlockId, Graph, NodeId, Op, Value, ZERO};
use super::phis::distance_apart;
use super::range::Range;
use super::ranges::Ranges;

/// Says whether any variable changed.
pub fn narrow(graph: &mut Graph, flow: &Flow, ranges: &Ranges) -> bool {
    // For each phi that has been narrowed, what it now counts from.
    let mut origins: Vec<Option<u16>> = vec![None; graph.nodes.len()];
    let mut changed = false;
    for &id in &flow.order {
        for index in 0..graph.blocks[id].phis.len() {
            let phi = graph.blocks[id].phis[index];
            let range = ranges.of_node(phi);
            if range.span > 0xFF || range.page().is_some() || !goes_round(graph, flow, phi) {
                continue;
            }
            let (origin, line) = (origin(graph, flow, &origins, phi, range), graph.nodes[phi].line);
            origins[phi] = Some(origin);
            let base = Value { node: range.base, offset: origin };
            for &from in &flow.before[id] {
                let passed = graph.blocks[from].args[index];
                graph.blocks[from].args[index] = graph.push(from, line, Op::Sub, &[passed, base]);
            }
            let byte = graph.unlisted(id, line, Op::Phi, &[]);
            graph.blocks[id].phis[index] = byte.node;
            let least = range.start.wrapping_sub(origin);
            graph.nodes[byte.node].bounds = Some((least, least + range.span));
            let word = graph.unlisted(id, line, Op::Add, &[base, byte]);
            graph.blocks[id].nodes.insert(0, word.node);
            graph.replace(phi, word);
            changed = true;
        }
    }
    changed
}

/// Whether a phi is a loop's variable, or is given the value of one that has been narrowed.
fn goes_round(graph: &Graph, flow: &Flow, phi: NodeId) -> bool {
    let block = graph.nodes[phi].block;
    let Some(index) = flow.loop_of[block] else { return false };
    let is_made_of_narrowed = |&from: &BlockId| {
        graph.nodes[graph.blocks[from].args[graph.phi_index(phi)].node].op == Op::Replaced
    };
    flow.loops[index].header == block || flow.before[block].iter().any(is_made_of_narrowed)
}

/// Makes one variable of two that are always whole pages apart, unless the second is a pointer too.
pub fn share_low_bytes(graph: &mut Graph, flow: &Flow, ranges: &Ranges) -> bool {
    let is_pointer = graph.pointers(&flow.order);
    let mut changed = false;
    for the_loop in &flow.loops {
        let phis = graph.blocks[the_loop.header].phis.clone();
        for &phi in &phis {
            if is_pointer[phi] || ranges.of_node(phi).span <= 0xFF {
                continue;
            }
            for &other in &phis {
                if other != phi
                    && graph.nodes[phi].op == Op::Phi
                    && graph.nodes[other].op == Op::Phi
                    && let Some((distance, _)) = distance_apart(graph, flow, phi, other)
                    && distance % 256 == 0
                {
                    graph.replace(phi, Value::of(other).plus(distance));
                    changed = true;
                }
            }
        }
    }
    changed
}

/// What to count a phi from. If that is what its sources count from, nothing need be added between.
fn origin(graph: &Graph, flow: &Flow, origins: &[Option<u16>], phi: NodeId, range: Range) -> u16 {
    let fits =
        |origin: u16| u32::from(range.start.wrapping_sub(origin)) + u32::from(range.span) <= 0xFF;
    let index = graph.phi_index(phi);
    for &from in &flow.before[graph.nodes[phi].block] {
        let source = graph.blocks[from].args[index].node;
        if let Some(&Some(origin)) = origins.get(source)
            && fits(origin)
        {
            return origin;
        }
    }
    if range.base != ZERO && fits(0) { 0 } else { range.start }
}
