//! One group of lines as a graph of 16-bit values, and the passes that improve it.
//!
//! Here there are no registers: each value is computed once, and has a name of its own (static single
//! assignment). So copies through R0, results in R13 and the status cost nothing unless they are used.

pub mod build;
pub mod flow;
pub mod graph;
pub mod range;
pub mod ranges;

mod addresses;
mod copy;
mod counter;
mod follow;
mod induction;
mod loop_plan;
mod narrow;
mod offsets;
mod peel;
mod phis;
mod simplify;
mod sink;
mod split;
mod unroll;

use flow::Flow;
use graph::Graph;
use ranges::Ranges;

/// A transformation, which says whether it has changed the graph.
type Pass<'a> = dyn Fn(&mut Graph, &Flow, &Ranges) -> bool + 'a;

pub use addresses::Limits;

/// Gives the facts about the improved graph. In it, no value that is used whole has an offset.
pub fn optimise(graph: &mut Graph, limits: &Limits) -> (Flow, Ranges) {
    let (mut flow, mut ranges) = settle(graph);
    let passes: [&Pass; 7] = [
        &follow::follow_others,
        &peel::peel_loops,
        &split::split_loops,
        &unroll::unroll_loops,
        &|graph, flow, ranges| induction::reshape_loops(graph, flow, ranges, 0, limits),
        &|graph, flow, ranges| induction::reshape_loops(graph, flow, ranges, 1, limits),
        &|graph, flow, ranges| {
            narrow::narrow(graph, flow, ranges) | narrow::share_low_bytes(graph, flow, ranges)
        },
    ];
    for pass in &passes {
        if pass(graph, &flow, &ranges) {
            (flow, ranges) = settle(graph);
        }
    }
    addresses::split_sums(graph, &flow, &ranges);
    sink::sink(graph, &flow, &mut ranges);
    offsets::place(graph, &flow, &mut ranges, limits);
    (flow, ranges)
}

/// Simplifies the graph and moves its work to where it is needed, which every other pass relies on.
fn settle(graph: &mut Graph) -> (Flow, Ranges) {
    let (flow, mut ranges) = simplify::simplify(graph);
    sink::sink(graph, &flow, &mut ranges);
    (flow, ranges)
}
