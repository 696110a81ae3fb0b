//! Where an address may be a base and an index.

use std::ops::Range;

use super::flow::Flow;
use super::graph::{Graph, Node, Op, Value};
use super::ranges::{Ranges, View};
use crate::constant::Constant;

/// What the processor and the machine forbid.
pub struct Limits {
    /// An index that carries past $FFFF goes into the next bank, as on a 65816.
    pub has_banks: bool,
    /// The addresses of devices.
    pub devices: Vec<Range<u32>>,
}

impl Limits {
    /// Whether a base may lie up to a page below the `length` bytes that are reached from it. The
    /// processor then reads there too, and a base near zero wraps round.
    pub fn allow_low_base(&self, first: Option<Constant>, length: u32) -> bool {
        let Some(first) = first.and_then(Constant::as_number).map(u32::from) else {
            return !self.has_banks;
        };
        let is_near = |device: &Range<u32>| {
            first < device.end + 0x100 + length && device.start < first + length
        };
        (first >= 0x100 + length || !self.has_banks) && !self.devices.iter().any(is_near)
    }
}

/// Lets the addressing mode do the addition, where an address is the sum of a word and a byte.
pub fn split_sums(graph: &mut Graph, flow: &Flow, ranges: &Ranges) {
    for &id in &flow.order {
        for index in 0..graph.blocks[id].nodes.len() {
            let access = graph.blocks[id].nodes[index];
            let Node { op, args: [address, old_index, byte], .. } = graph.nodes[access];
            let Node { op: Op::Add, args: [a, b, _], .. } = graph.nodes[address.node] else {
                continue;
            };
            if !op.is_access()
                || old_index != Value::number(0)
                || ranges.of_node(address.node).page().is_some()
            {
                continue;
            }
            let view = View { graph, flow, ranges };
            let is_byte = |value: Value| view.at(value, id).page() == Some(0);
            let split = |base: Value, index: Value| match graph.as_constant(base) {
                Some(_) if is_byte(Value::of(index.node)) => Some([
                    base.plus(index.offset.into()).plus(address.offset.into()),
                    Value::of(index.node),
                    byte,
                ]),
                _ => Some([base, index.plus(address.offset.into()), byte])
                    .filter(|it| is_byte(it[1])),
            };
            if let Some(args) = split(a, b).or_else(|| split(b, a)) {
                graph.nodes[access].args = args;
            }
        }
    }
    graph.sweep(&flow.order, &flow.before);
}
