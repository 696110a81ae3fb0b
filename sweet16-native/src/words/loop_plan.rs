//! Choosing the index of a loop: one byte that stands for all its pointers that step together, and
//! that also counts its passes if they can be known when it starts. `induction` carries the plan out.

use super::addresses::Limits;
use super::copy::only_exit;
use super::counter::{Counter, step_of};
use super::graph::{Exit, NodeId, Op, Test, Value};
use super::ranges::View;

/// The longest step that an index makes.
const LONGEST_STEP: i32 = 8;
/// The most bases, each of which takes a register.
const MOST_STREAMS: usize = 4;
/// Within one page, accesses this close share a base, and the index moves to and fro between them.
const REACH: i32 = 3;
/// The cycles of computing a base.
const BASE_COST: usize = 20;

/// A phi of the header that grows by a constant on every pass.
pub struct Variable {
    pub phi: NodeId,
    pub first: Value,
    pub step: i32,
    /// The loads and stores through it.
    pub accesses: Vec<NodeId>,
    /// How often the loop uses it in other ways, its own step aside.
    pub other_uses: usize,
}

/// Accesses through one variable that share a base.
pub struct Stream {
    pub variable: usize,
    /// The least of their offsets from the variable.
    pub offset: i32,
    pub accesses: Vec<NodeId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    Exactly(u32),
    /// It is computed before the loop.
    AtRunTime,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// The index starts here, and never wraps round in so many passes.
    OnePage { start: u16, passes: u32 },
    /// The bases move on each time that the index has run through so many bytes.
    Pages { size: u16 },
}

pub struct Plan {
    pub index: usize,
    pub step: i32,
    pub shape: Shape,
    pub variables: Vec<Variable>,
    pub streams: Vec<Stream>,
    /// The test that the index takes over.
    pub count: Option<(Counter, Count)>,
}

pub fn plan(view: View, index: usize, limits: &Limits) -> Option<Plan> {
    let variables = variables(view, index)?;
    let count = count(view, index);
    let plan = with_pointers(view, index, &variables, count, limits)
        .or_else(|| with_pointers(view, index, &variables, None, limits))
        .or_else(|| counter_alone(index, &variables, count?))?;
    Some(Plan { variables, ..plan })
}

fn uses_of(node: NodeId, args: &[Value]) -> usize {
    let mut uses = 0;
    for arg in args {
        uses += usize::from(arg.node == node);
    }
    uses
}

fn variables(View { graph, flow, .. }: View, index: usize) -> Option<Vec<Variable>> {
    let the_loop = &flow.loops[index];
    let [entry] = the_loop.entries[..] else { return None };
    let mut variables = Vec::new();
    for &phi in &graph.blocks[the_loop.header].phis {
        let Some(step) = step_of(graph, flow, index, phi) else { continue };
        let (mut accesses, mut uses) = (Vec::new(), 0);
        for &id in &the_loop.blocks {
            for &node in &graph.blocks[id].nodes {
                let (op, args) = (graph.nodes[node].op, &graph.nodes[node].args);
                uses += uses_of(phi, args);
                if op.is_access() && args[0].node == phi && args[1] == Value::number(0) {
                    accesses.push(node);
                }
            }
            uses += uses_of(phi, &graph.blocks[id].args);
        }
        let other_uses = uses - accesses.len() - the_loop.latches.len();
        variables.push(Variable {
            phi,
            first: graph.passed(entry, phi),
            step,
            accesses,
            other_uses,
        });
    }
    Some(variables)
}

/// The counter that ends each pass, if an index could do its work.
fn count(view: View, index: usize) -> Option<(Counter, Count)> {
    let View { graph, flow, ranges } = view;
    let counter = ranges.bottom_counter(graph, flow, index)?;
    let (fewest, most) = view.passes(index, &counter)?;
    if fewest == most {
        return Some((counter, Count::Exactly(most)));
    }
    // A counter that fits a byte is as good as an index already.
    let is_wide = ranges.of_node(counter.tested.node).span > 0xFF;
    let is_equality = graph.blocks[counter.block].exit == Exit::Branch(Test::Equal);
    (is_wide && (is_equality || counter.step.abs() == 1)).then_some((counter, Count::AtRunTime))
}

fn counter_alone(
    index: usize,
    variables: &[Variable],
    (counter, count): (Counter, Count),
) -> Option<Plan> {
    let variable = variables.iter().find(|it| it.phi == counter.tested.node)?;
    let (step, shape) = match count {
        _ if variable.other_uses > 1 || !variable.accesses.is_empty() => return None,
        Count::Exactly(passes @ ..=256) => {
            (-1, Shape::OnePage { start: passes as u16 & 0xFF, passes })
        }
        Count::AtRunTime if counter.step.abs() != 1 => return None,
        _ => (1, Shape::Pages { size: 256 }),
    };
    Some(Plan {
        index,
        step,
        shape,
        variables: Vec::new(),
        streams: Vec::new(),
        count: Some((counter, count)),
    })
}

fn with_pointers(
    view: View,
    index: usize,
    variables: &[Variable],
    count: Option<(Counter, Count)>,
    limits: &Limits,
) -> Option<Plan> {
    let View { graph, flow, ranges } = view;
    let passes = match count {
        Some((_, Count::Exactly(passes))) => passes,
        _ => ranges.passes[index].unwrap_or(u32::MAX / 16),
    };
    let length = |step: i32| passes * step.unsigned_abs();
    let is_suitable = |it: &Variable| {
        let is_counter = count.is_some_and(|(counter, _)| counter.tested.node == it.phi);
        let is_constant = graph.as_constant(it.first).is_some();
        // One that moves within a page from a start that varies is best as an index of its own.
        let is_own_index = !is_constant && ranges.of_node(it.phi).span <= 0xFF;
        it.step.abs() <= LONGEST_STEP
            && !it.accesses.is_empty()
            && !is_own_index
            && (it.other_uses == usize::from(is_counter) || is_constant && length(it.step) <= 256)
    };
    let (mut step, mut heaviest) = (None, 0.0);
    for candidate in variables {
        if !is_suitable(candidate) {
            continue;
        }
        let mut weight = 0.0;
        for it in variables {
            if it.step == candidate.step && is_suitable(it) {
                weight += flow.weight[graph.nodes[it.accesses[0]].block];
            }
        }
        if weight > heaviest {
            (step, heaviest) = (Some(candidate.step), weight);
        }
    }
    let (step, stride) = (step?, step?.abs());
    let is_one_page = length(step) <= 256 && !matches!(count, Some((_, Count::AtRunTime)));
    let spare = if is_one_page { 256 - length(step) as i32 } else { 0 };
    let mut streams = Vec::new();
    for (variable, it) in variables.iter().enumerate() {
        let width = match graph.as_constant(it.first) {
            _ if it.step != step || !is_suitable(it) => continue,
            Some(_) if is_one_page => i32::MAX,
            _ if !is_one_page && it.other_uses > 1 => continue,
            _ => stride.max(REACH.min(spare)),
        };
        add_streams(view, variable, it, width, &mut streams);
    }
    // With no count to follow from, a variable that only steps along is quickest as a base too.
    if !is_one_page && count.is_none() {
        for (variable, it) in variables.iter().enumerate() {
            let only_steps = it.accesses.is_empty() && it.other_uses == 0;
            if it.step == step && only_steps && streams.len() < MOST_STREAMS {
                streams.push(Stream { variable, offset: 0, accesses: Vec::new() });
            }
        }
    }
    let (mut allows_low_base, mut are_constant) = (true, true);
    for it in &streams {
        let base = graph.as_constant(variables[it.variable].first);
        allows_low_base &=
            it.accesses.is_empty() || limits.allow_low_base(base, length(step).min(0x1_0000));
        are_constant &= base.is_some();
    }
    if streams.is_empty() || streams.len() > MOST_STREAMS && !(are_constant && is_one_page) {
        return None;
    }
    let shape = if is_one_page {
        // An index that ends at zero needs no comparison. But its bases are lower, and if that puts one in
        // the page before, the loads through it take a cycle more.
        let lower_by = if step > 0 { spare } else { stride };
        let last = (length(step) as i32 - stride) as u16;
        let (mut loads, mut needs_room) = (0, false);
        for stream in &streams {
            let first = variables[stream.variable].first.plus(stream.offset);
            let lowest = if step > 0 { first } else { first.minus(last) }.as_number();
            let crosses_page = lowest.is_none_or(|lowest| i32::from(lowest & 0xFF) < lower_by);
            for &node in &stream.accesses {
                let node = &graph.nodes[node];
                loads += usize::from(crosses_page && node.op == Op::Load);
                needs_room |= node.args[0].signed_offset() - stream.offset >= stride;
            }
        }
        // A base that is not a constant has to be computed, and leaves its accesses no room to spare.
        let repays =
            passes as usize * (2 - loads.min(2)) >= BASE_COST * streams.len() && !needs_room;
        let ends_at_zero =
            count.is_some() && allows_low_base && loads <= 1 && (are_constant || repays);
        let start = match step > 0 {
            true if ends_at_zero => spare as u16,
            true => 0,
            false if ends_at_zero && spare > 0 && last >= 0x80 => last + stride as u16,
            false if count.is_none() && !allows_low_base => return None,
            false => last,
        };
        Shape::OnePage { start, passes }
    } else {
        let scales = count.is_none_or(|(counter, count)| match count {
            Count::AtRunTime if counter.step.abs() == stride => true,
            Count::AtRunTime if counter.step.abs() != 1 => false,
            // A pointer that went round all of memory would pass through the registers, which it may not.
            Count::AtRunTime if only_exit(graph, flow, ranges, index).is_some() => {
                flow.dominates(graph.nodes[streams[0].accesses[0]].block, counter.block)
                    || length(step) <= 0x1_0000
            }
            _ => length(step) <= 0x1_0000,
        });
        if !stride.unsigned_abs().is_power_of_two()
            || !scales
            || (count.is_some() || step < 0) && !allows_low_base
        {
            return None;
        }
        // Going down, only the sign says for free that the index has run out.
        let is_short =
            step < 0 && matches!(count, Some((_, Count::Exactly(_)))) && length(step) <= 0x8000;
        Shape::Pages { size: if is_short { 128 } else { 256 } }
    };
    Some(Plan { index, step, shape, variables: Vec::new(), streams, count })
}

/// Groups a variable's accesses by their offsets, which within a stream differ by less than `width`.
fn add_streams(view: View, variable: usize, it: &Variable, width: i32, streams: &mut Vec<Stream>) {
    let offset_of = |node: NodeId| view.graph.nodes[node].args[0].signed_offset();
    let mut left = it.accesses.clone();
    while !left.is_empty() {
        let (mut offset, mut accesses) = (i32::MAX, Vec::new());
        for &node in &left {
            offset = offset.min(offset_of(node));
        }
        for node in std::mem::take(&mut left) {
            if offset_of(node) - offset < width { &mut accesses } else { &mut left }.push(node);
        }
        streams.push(Stream { variable, offset, accesses });
    }
}
