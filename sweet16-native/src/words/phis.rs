//! Tidying the ways between blocks: phis that choose nothing, and blocks that need not be apart.

use super::flow::Flow;
use super::graph::{BlockId, Exit, Graph, NodeId, Op, Value};

/// Two phis that are always this close become one, with an offset.
const NEAR: i32 = 4;

/// Says whether anything changed. The flow stays true.
pub fn remove_needless(graph: &mut Graph, flow: &Flow) -> bool {
    let mut changed = false;
    loop {
        let mut again = false;
        for &id in &flow.order {
            let mut kept = Vec::new();
            for phi in graph.blocks[id].phis.clone() {
                if graph.resolve(Value::of(phi)).node != phi {
                    continue;
                }
                let twin = || kept.iter().find_map(|&other| as_twin(graph, flow, phi, other));
                match only_value(graph, flow, phi).or_else(twin) {
                    Some(value) => {
                        graph.replace(phi, value);
                        again = true;
                    }
                    None => kept.push(phi),
                }
            }
        }
        if !again {
            return changed;
        }
        changed = true;
    }
}

/// The one value that a phi is given, besides itself.
fn only_value(graph: &Graph, flow: &Flow, phi: NodeId) -> Option<Value> {
    let (block, mut only) = (graph.nodes[phi].block, None);
    for &from in &flow.before[block] {
        let value = graph.passed(from, phi);
        if value != Value::of(phi) && *only.get_or_insert(value) != value {
            return None;
        }
    }
    // Where several ways out of a loop meet, each is to compute the value from what it has at hand.
    let home = graph.nodes[only?.node].block;
    let exits_meet = flow.before[block].len() > 1
        && flow.leaves_loop(home, block)
        && flow.leaves_loop(flow.dominator[block], block);
    if exits_meet { None } else { only }
}

/// `phi` in terms of `other`, if the two are always the same distance apart.
fn as_twin(graph: &Graph, flow: &Flow, phi: NodeId, other: NodeId) -> Option<Value> {
    let (distance, steps_alike) = distance_apart(graph, flow, phi, other)?;
    // Two variables that step together are left to `induction`, which can give them one index.
    (distance == 0 || !steps_alike && distance.abs() <= NEAR)
        .then_some(Value::of(other).plus(distance))
}

/// How much greater one phi always is than another of its block, and whether both step by themselves.
pub fn distance_apart(
    graph: &Graph,
    flow: &Flow,
    phi: NodeId,
    other: NodeId,
) -> Option<(i32, bool)> {
    let (mut distance, mut steps_alike) = (None, false);
    for &from in &flow.before[graph.nodes[phi].block] {
        let (ours, theirs) = (graph.passed(from, phi), graph.passed(from, other));
        let apart = ours.minus(theirs.offset).signed_offset();
        if (ours.node, theirs.node, apart) == (phi, other, 0) {
            steps_alike = true;
        } else if ours.node != theirs.node || *distance.get_or_insert(apart) != apart {
            return None;
        }
    }
    Some((distance?, steps_alike))
}

/// Joins each block to the next if nothing else leads there, and gives each loop a single way in.
/// Says whether anything changed, in which case the flow is no longer true.
pub fn tidy_blocks(graph: &mut Graph, flow: &Flow) -> bool {
    let mut changed = false;
    for the_loop in &flow.loops {
        if the_loop.entries.len() <= 1 {
            continue;
        }
        let line = graph.blocks[the_loop.entries[0]].line;
        let (entry, mut args) = (graph.block(line), Vec::new());
        for _ in 0..graph.blocks[the_loop.header].phis.len() {
            args.push(graph.push(entry, line, Op::Phi, &[]));
        }
        graph.end(entry, Exit::Goto, &args, &[the_loop.header]);
        for &from in &the_loop.entries {
            graph.blocks[from].next[0] = entry;
        }
        changed = true;
    }
    if changed {
        return true;
    }
    for &id in &flow.order {
        while let (Exit::Goto, &[next]) = (graph.blocks[id].exit, &graph.blocks[id].next[..])
            && flow.before[next].len() == 1
            && graph.blocks[next].phis.is_empty()
        {
            absorb(graph, id, next);
            changed = true;
        }
    }
    changed
}

fn absorb(graph: &mut Graph, id: BlockId, next: BlockId) {
    let second = graph.blocks[next].clone();
    graph.end(next, Exit::Goto, &[], &[]);
    graph.end(id, second.exit, &second.args, &second.next);
    graph.move_nodes(next, id);
    (graph.blocks[id].line, graph.blocks[id].arg_lines) = (second.line, second.arg_lines);
}
