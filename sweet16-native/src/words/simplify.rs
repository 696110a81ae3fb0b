//! Folding what is constant, sharing what is computed twice, and dropping branches that go one way.

use super::flow::Flow;
use super::graph::{BlockId, Exit, Graph, NewExit, Node, NodeId, Op, Test, Value, ZERO};
use super::phis;
use super::range::Range;
use super::ranges::{Ranges, View};

/// One round makes work for the next. Real programs settle in two or three.
const MOST_ROUNDS: usize = 5;
/// How many blocks back an equal computation is looked for. Sharing one keeps its bytes occupied.
const SHARING_DISTANCE: usize = 3;

/// Gives the facts about the simplified graph.
pub fn simplify(graph: &mut Graph) -> (Flow, Ranges) {
    let mut rounds = 0;
    loop {
        let mut flow = tidy(graph);
        let ranges = Ranges::of(graph, &flow);
        rounds += 1;
        if rounds > MOST_ROUNDS || !use_ranges(graph, &flow, &ranges) {
            flow.weigh(graph, &ranges.passes);
            return (flow, ranges);
        }
    }
}

/// Does all that needs no ranges.
fn tidy(graph: &mut Graph) -> Flow {
    let mut flow = Flow::of(graph);
    loop {
        let mut changed = phis::remove_needless(graph, &flow);
        for &id in &flow.order {
            changed |= fold_block(graph, &flow, id);
        }
        graph.sweep(&flow.order, &flow.before);
        if phis::tidy_blocks(graph, &flow) {
            flow = Flow::of(graph);
        } else if !changed {
            return flow;
        }
    }
}

fn fold_block(graph: &mut Graph, flow: &Flow, id: BlockId) -> bool {
    let mut changed = false;
    for node in std::mem::take(&mut graph.blocks[id].nodes) {
        let mut args = graph.nodes[node].args;
        for arg in &mut args {
            *arg = graph.resolve(*arg);
        }
        if graph.nodes[node].op == Op::Replaced {
            continue;
        }
        graph.nodes[node].args = args;
        if let Op::Flag(test) = graph.nodes[node].op {
            let (test, [a, b]) = plain_test(graph, test, [args[0], args[1]]);
            (graph.nodes[node].op, graph.nodes[node].args) = (Op::Flag(test), [a, b, args[2]]);
        }
        match folded(graph, node).or_else(|| computed_before(graph, flow, node)) {
            Some(value) => {
                graph.replace(node, value);
                changed = true;
            }
            None => graph.blocks[id].nodes.push(node),
        }
    }
    if let Exit::Branch(test) = graph.blocks[id].exit {
        let args = &graph.blocks[id].args;
        let args = [graph.resolve(args[0]), graph.resolve(args[1])];
        let (new_test, new_args) = plain_test(graph, test, args);
        changed |= (new_test, new_args) != (test, args);
        (graph.blocks[id].exit, graph.blocks[id].args) =
            (Exit::Branch(new_test), new_args.to_vec());
    }
    changed
}

/// A sum of a constant that is not a number and something else, as those two.
pub fn as_based(graph: &Graph, value: Value) -> Option<(Value, Value)> {
    let Node { op: Op::Add, args: [a, b, _], .. } = graph.nodes[value.node] else { return None };
    let (base, rest) = if graph.as_constant(a).is_some() { (a, b) } else { (b, a) };
    graph.as_constant(base)?;
    Some((
        Value::of(base.node),
        graph.resolve(rest).plus(base.offset.into()).plus(value.offset.into()),
    ))
}

/// Two values without the label that both count from, if they do.
fn without_base(graph: &Graph, args: [Value; 2]) -> Option<[Value; 2]> {
    let split = |value: Value| match graph.as_constant(value) {
        Some(_) => Some((Value::of(value.node), Value::number(value.offset))),
        None => as_based(graph, value),
    };
    let ((base, a), (other_base, b)) = (split(args[0])?, split(args[1])?);
    (base == other_base && base.node != ZERO).then_some([a, b])
}

/// A node's value without it, if the algebra is plain. May simplify its arguments.
fn folded(graph: &mut Graph, id: NodeId) -> Option<Value> {
    let Node { op, args: [a, b, c], block, line, .. } = graph.nodes[id];
    let inner = graph.nodes[a.node];
    Some(match (op, a.as_number(), b.as_number()) {
        (Op::Add, Some(number), _) => b.plus(number.into()),
        (Op::Add, _, Some(number)) => a.plus(number.into()),
        (Op::Sub, _, Some(number)) => a.minus(number),
        (Op::Sub, ..) if a.node == b.node => Value::number(a.offset).minus(b.offset),
        (Op::Sub, ..) if without_base(graph, [a, b]).is_some() => {
            let args = without_base(graph, [a, b])?;
            graph.push(block, line, Op::Sub, &args)
        }
        (Op::Sub, ..) if a.offset == b.offset || graph.as_constant(a).is_some() => {
            graph.nodes[id].args = [a.minus(b.offset), Value::of(b.node), c];
            return None;
        }
        (Op::Low, Some(number), _) => Value::number(number & 0xFF),
        (Op::High, Some(number), _) => Value::number(number >> 8),
        (Op::Join, Some(low), Some(high)) => Value::number(low & 0xFF | high << 8),
        (Op::Low, ..) if a.offset == 0 && matches!(inner.op, Op::Low | Op::High | Op::Load) => a,
        _ => return None,
    })
}

fn computed_before(graph: &Graph, flow: &Flow, id: NodeId) -> Option<Value> {
    let Node { op, args: [a, b, _], mut block, .. } = graph.nodes[id];
    for _ in 0..if op.is_pure() { SHARING_DISTANCE } else { 0 } {
        if let Some(same) = graph.find(block, op, a, b) {
            return Some(Value::of(same));
        }
        // A value from inside a loop would have to be computed there.
        match flow.before[block][..] {
            [from]
                if matches!(graph.blocks[from].exit, Exit::Branch(_))
                    && !flow.leaves_loop(from, block) =>
            {
                block = from
            }
            _ => break,
        }
    }
    None
}

/// The same test, of the values that the tested ones were computed from.
fn plain_test(graph: &Graph, test: Test, [a, b]: [Value; 2]) -> (Test, [Value; 2]) {
    let inner = graph.nodes[a.node];
    let inner_args = [graph.resolve(inner.args[0]), graph.resolve(inner.args[1])];
    match (test, inner.op, b.as_number()) {
        (Test::Odd, Op::Flag(test), _) if a.offset & 1 == 0 => (test, inner_args),
        (Test::Equal, Op::Sub, Some(number)) if number == a.offset => (test, inner_args),
        (Test::Equal, ..) => (test, without_base(graph, [a, b]).unwrap_or([a, b])),
        (Test::Carry, _, Some(number @ 1..)) => {
            (Test::AtLeast, [a, Value::number(number.wrapping_neg())])
        }
        (Test::Carry, _, None) if a.node == ZERO => plain_test(graph, test, [b, a]),
        _ => (test, [a, b]),
    }
}

/// Says whether anything changed.
fn use_ranges(graph: &mut Graph, flow: &Flow, ranges: &Ranges) -> bool {
    let mut changed = false;
    // Ranges depend on the branches, so those stay as they are until all has been decided.
    let mut exits = Vec::new();
    for &id in &flow.order[1..] {
        for index in 0..graph.blocks[id].nodes.len() {
            let node = graph.blocks[id].nodes[index];
            let view = View { graph, flow, ranges };
            let Node { op, args, .. } = graph.nodes[node];
            let mut new = args;
            for arg in &mut new {
                *arg = as_constant(view, *arg, id).unwrap_or(*arg);
            }
            let is_byte = op == Op::Low && view.at(args[0], id).page() == Some(0);
            changed |= new != args || is_byte;
            graph.nodes[node].args = new;
            if is_byte {
                graph.replace(node, new[0]);
            }
        }
        if let Some(exit) = better_exit(View { graph, flow, ranges }, id) {
            exits.push(exit);
        }
    }
    graph.set_exits(&exits);
    changed || !exits.is_empty()
}

fn as_constant(view: View, value: Value, block: BlockId) -> Option<Value> {
    if let Node { op: Op::Flag(test), args: [a, b, _], .. } = view.graph.nodes[value.node] {
        return Some(Value::number(value.offset).plus(view.decide(test, [a, b], block)?.into()));
    }
    let Range { base, start, span, .. } = view.at(value, block);
    (span == 0).then_some(Value { node: base, offset: start })
}

fn better_exit(view: View, id: BlockId) -> Option<NewExit> {
    let (graph, block) = (view.graph, &view.graph.blocks[id]);
    let (mut exit, mut args, mut next) = (block.exit, block.args.clone(), block.next.clone());
    for arg in &mut args {
        // A variable that a branch has shown to be constant is already in place, and the constant is not.
        let node = &graph.nodes[arg.node];
        let is_in_place = exit == Exit::Goto
            && !matches!(node.op, Op::Flag(_))
            && view.ranges.of_node(arg.node).span != 0
            && !view.flow.leaves_loop(node.block, id);
        if !is_in_place {
            *arg = as_constant(view, *arg, id).unwrap_or(*arg);
        }
    }
    if let (Exit::Branch(test), &[a, b]) = (exit, &args[..]) {
        if let Some(holds) = view.decide(test, [a, b], id) {
            let next = vec![next[usize::from(!holds)]];
            return Some(NewExit { block: id, exit: Exit::Goto, args: Vec::new(), next });
        }
        let inner = &graph.nodes[a.node];
        let is_small = |value: Value| view.at(value, id).bounds().1 < 0x8000;
        let is_sign = test == Test::AtLeast && b == Value::number(0x8000) && a.offset == 0;
        if is_sign && inner.op == Op::Sub && is_small(inner.args[0]) && is_small(inner.args[1]) {
            (exit, args) = (Exit::Branch(Test::AtLeast), inner.args[..2].to_vec());
            next.reverse();
        } else if test == Test::AtLeast
            && let Some([x, y]) = without_base(graph, [a, b])
            && let Some(shift) = view.ordering_shift(view.at(a, id), view.at(b, id))
            && without_base(graph, [a, Value::of(view.at(a, id).base)]).is_some()
        {
            let shift = if is_small(x) && is_small(y) { 0 } else { shift.into() };
            (args[0], args[1]) = (x.plus(shift), y.plus(shift));
        }
    }
    (exit != block.exit || args != block.args).then_some(NewExit { block: id, exit, args, next })
}
