//! Giving a loop its index, as `loop_plan` has chosen it.
//!
//! Each pointer becomes a base plus the index, so a pass steps one byte however many pointers there
//! are. The variables that the index stands for are computed from it on the way out.

use super::addresses::Limits;
use super::counter::Counter;
use super::flow::{Flow, Loop};
use super::graph::{BlockId, Exit, Graph, NodeId, Op, Test, Value};
use super::loop_plan::{Count, Plan, Shape, plan};
use super::ranges::{Ranges, View};

/// Reshapes the loops that hold `height` levels of loops. Says whether there were any.
pub fn reshape_loops(
    graph: &mut Graph,
    flow: &Flow,
    ranges: &Ranges,
    height: usize,
    limits: &Limits,
) -> bool {
    let mut plans = Vec::new();
    for (index, the_loop) in flow.loops.iter().enumerate() {
        if the_loop.height == height
            && let Some(plan) = plan(View { graph, flow, ranges }, index, limits)
        {
            plans.push(plan);
        }
    }
    for plan in &plans {
        let the_loop = &flow.loops[plan.index];
        let line = graph.blocks[the_loop.latches[0]].line;
        let entry = the_loop.entries[0];
        Rewriter { graph, flow, plan, the_loop, entry, line, on_exit: Vec::new() }.rewrite();
    }
    !plans.is_empty()
}

/// The value that a list gives to a variable.
fn value_of(phi: NodeId, values: &[(NodeId, Value)]) -> Option<Value> {
    Some(values.iter().find(|it| it.0 == phi)?.1)
}

struct Rewriter<'a> {
    graph: &'a mut Graph,
    flow: &'a Flow,
    plan: &'a Plan,
    the_loop: &'a Loop,
    /// The block that leads into the loop.
    entry: BlockId,
    line: usize,
    /// The values that variables have in the last pass of a loop that runs to its count.
    on_exit: Vec<(NodeId, Value)>,
}

impl Rewriter<'_> {
    fn rewrite(mut self) {
        let plan = self.plan;
        if let Some((_, Count::Exactly(passes))) = plan.count {
            for it in &plan.variables {
                self.on_exit.push((it.phi, it.first.plus(it.step.wrapping_mul(passes as i32 - 1))));
            }
        }
        let in_terms_of_index = match plan.shape {
            Shape::OnePage { start, passes } => self.one_page(start, passes),
            Shape::Pages { size } => self.pages(size),
        };
        if let Some((counter, _)) = plan.count {
            self.substitute_after(&counter);
        }
        for &(phi, value) in &in_terms_of_index {
            self.graph.replace(phi, value);
        }
    }

    fn before(&mut self, op: Op, args: &[Value]) -> Value {
        self.graph.push(self.entry, self.graph.blocks[self.entry].line, op, args)
    }

    /// A node at the top of the loop. It will sink to where it is needed.
    fn at_top(&mut self, op: Op, args: &[Value]) -> Value {
        let header = self.the_loop.header;
        let value = self.graph.unlisted(header, self.line, op, args);
        let (nodes, mut after_args) = (&mut self.graph.blocks[header].nodes, 0);
        for (at, &node) in nodes.iter().enumerate() {
            if args.iter().any(|arg| arg.node == node) {
                after_args = at + 1;
            }
        }
        nodes.insert(after_args, value.node);
        value
    }

    /// A new phi, which keeps its value unless a latch is told otherwise.
    fn phi(&mut self, first: Value) -> Value {
        let phi = self.graph.push(self.the_loop.header, self.line, Op::Phi, &[]);
        self.graph.blocks[self.entry].args.push(first);
        for &latch in &self.the_loop.latches {
            self.graph.blocks[latch].args.push(phi);
        }
        phi
    }

    fn pass(&mut self, latch: BlockId, phi: Value, value: Value) {
        let index = self.graph.phi_index(phi.node);
        self.graph.blocks[latch].args[index] = value;
    }

    /// Points the streams' accesses at their bases. Gives each stream's variable in those terms, as
    /// a sum with the index when that is so far `ahead`.
    fn address(&mut self, bases: &[Value], index: Value, ahead: i32) -> Vec<(NodeId, Value)> {
        let mut variables: Vec<(NodeId, Value)> = Vec::new();
        for (at, &base) in bases.iter().enumerate() {
            let stream = &self.plan.streams[at];
            let is_constant = self.graph.as_constant(base).is_some();
            for &access in &stream.accesses {
                let args = &mut self.graph.nodes[access].args;
                let further = args[0].signed_offset() - stream.offset;
                (args[0], args[1]) = if is_constant {
                    (base.plus(further), index)
                } else {
                    (base, index.plus(further))
                };
            }
            let phi = self.plan.variables[stream.variable].phi;
            if value_of(phi, &variables).is_none() {
                variables.push((
                    phi,
                    self.at_top(Op::Add, &[base, index.plus(ahead)]).plus(-stream.offset - ahead),
                ));
            }
        }
        variables
    }

    /// Adds the other variables that can follow `position`, a word that moves as the index does.
    /// `anchors` has their values for when `position` is `at`.
    fn follow(
        &mut self,
        found: &mut Vec<(NodeId, Value)>,
        position: Value,
        at: i32,
        anchors: &[(NodeId, Value)],
    ) {
        for it in &self.plan.variables {
            let is_counter =
                self.plan.count.is_some_and(|(counter, _)| counter.tested.node == it.phi);
            let is_idle = it.accesses.is_empty() && it.other_uses == usize::from(is_counter);
            let is_free = it.step == self.plan.step
                && it.first.as_number().is_some()
                && self.graph.nodes[position.node].op == Op::Phi;
            let follows = it.step.abs() == self.plan.step.abs() && (is_idle || is_free);
            if follows
                && value_of(it.phi, found).is_none()
                && let Some(value) = value_of(it.phi, anchors)
            {
                let value = match it.step == self.plan.step {
                    true => self.at_top(Op::Add, &[value.plus(-at), position]),
                    false => self.at_top(Op::Sub, &[value.plus(at), position]),
                };
                found.push((it.phi, value));
            }
        }
    }

    fn one_page(&mut self, start: u16, passes: u32) -> Vec<(NodeId, Value)> {
        let (plan, step) = (self.plan, self.plan.step);
        let index = self.phi(Value::number(start));
        let last = i32::from(start) + step * (passes as i32 - 1);
        // A count of 256 starts at zero, and then wraps after all.
        let wraps = last < 0;
        let bounds =
            if wraps { (0, 0xFF) } else { (start.min(last as u16), start.max(last as u16)) };
        self.graph.nodes[index.node].bounds = Some(bounds);
        let mut bases = Vec::new();
        for it in &plan.streams {
            bases.push(plan.variables[it.variable].first.plus(it.offset).minus(start));
        }
        // A pointer has mostly made its step by the time that the loop is left.
        let ahead = if step > 0 && last + step <= 0xFF { step } else { 0 };
        let mut found = self.address(&bases, index, ahead);
        if !wraps {
            let mut firsts = Vec::new();
            for it in &plan.variables {
                firsts.push((it.phi, it.first));
            }
            self.follow(&mut found, index, start.into(), &firsts);
        }
        let Some((counter, _)) = plan.count else {
            for &latch in &self.the_loop.latches {
                self.pass(latch, index, index.plus(step));
            }
            return found;
        };
        let next = if wraps {
            self.graph.push(counter.block, self.line, Op::Low, &[index.plus(step)])
        } else {
            index.plus(step)
        };
        self.pass(self.the_loop.latches[0], index, next);
        let sides = self.exit_and_latch(&counter);
        let (test, end) = if last == 0 && step < 0 && start < 0x80 {
            (Test::AtLeast, 0x8000)
        } else {
            (Test::Equal, (last + step) as u16)
        };
        self.graph.end(
            counter.block,
            Exit::Branch(test),
            &[next, Value::number(if wraps { 0 } else { end })],
            &sides,
        );
        found
    }

    fn exit_and_latch(&self, counter: &Counter) -> [BlockId; 2] {
        let next = &self.graph.blocks[counter.block].next;
        [next[1 - counter.stay], next[counter.stay]]
    }

    fn pages(&mut self, size: u16) -> Vec<(NodeId, Value)> {
        let (plan, step, stride) = (self.plan, self.plan.step, self.plan.step.abs());
        // The index in the last pass through a page, and in the first pass through the next.
        let (last, restart) =
            if step > 0 { (i32::from(size) - step, 0) } else { (0, i32::from(size) + step) };
        let (start, pages) = match plan.count {
            None => (Value::number(restart as u16), None),
            Some((_, Count::Exactly(passes))) if size == 128 => {
                let rest = (passes - 1) * stride as u32;
                (Value::number(rest as u16 % size), Some(Value::number((rest / 128) as u16)))
            }
            Some((counter, count)) => {
                let position = self.first_position(&counter, count);
                (self.before(Op::Low, &[position]), Some(self.before(Op::High, &[position])))
            }
        };
        let (index, pages) = (self.phi(start), pages.map(|first| self.phi(first)));
        self.graph.nodes[index.node].bounds = Some((0, size - stride as u16));
        let mut bases = Vec::new();
        for stream in &plan.streams {
            let first = self.before(
                Op::Sub,
                &[plan.variables[stream.variable].first.plus(stream.offset), start],
            );
            let base = self.phi(first);
            let variable = &plan.variables[stream.variable];
            if self.graph.as_constant(variable.first).is_none()
                || matches!(plan.count, Some((_, Count::AtRunTime)))
            {
                self.on_exit.insert(0, (variable.phi, base.plus(last - stream.offset)));
            }
            bases.push(base);
        }
        let mut found = self.address(&bases, index, 0);
        if let Some(pages) = pages
            && size == 256
        {
            let (position, at) =
                (self.at_top(Op::Join, &[index, pages]), if step > 0 { -step } else { 0 });
            self.follow(&mut found, position, at, &self.on_exit.clone());
        }
        for &latch in &self.the_loop.latches {
            let (args, line) = (self.graph.blocks[latch].args.clone(), self.line);
            let (from, exit) = match &plan.count {
                Some((counter, _)) => (counter.block, Some(self.exit_and_latch(counter)[0])),
                None => (latch, None),
            };
            self.graph.move_nodes(latch, from);
            let (same_page, page_ends, next_page) =
                (self.graph.block(line), self.graph.block(line), self.graph.block(line));
            self.graph.blocks[page_ends].rarity = Some(f32::from(size) / stride as f32);
            let next = self.graph.push(from, line, Op::Low, &[index.plus(step)]);
            let (test, limit) =
                if size == 128 { (Test::AtLeast, 0x80) } else { (Test::Equal, restart as u16) };
            self.graph.end(
                from,
                Exit::Branch(test),
                &[next, Value::number(limit)],
                &[page_ends, same_page],
            );
            for latch in [same_page, next_page] {
                self.graph.end(latch, Exit::Goto, &args, &[self.the_loop.header]);
                self.pass(
                    latch,
                    index,
                    if size == 128 && latch == next_page {
                        Value::number(restart as u16)
                    } else {
                        next
                    },
                );
            }
            for &base in &bases {
                self.pass(next_page, base, base.plus(i32::from(size) * step.signum()));
            }
            let (Some(pages), Some(exit)) = (pages, exit) else {
                self.graph.end(page_ends, Exit::Goto, &[], &[next_page]);
                continue;
            };
            let left = self.graph.push(page_ends, line, Op::Low, &[pages.plus(step.signum())]);
            self.pass(next_page, pages, left);
            let none = Value::number(if step > 0 { 0 } else { 0xFF });
            self.graph.end(page_ends, Exit::Branch(Test::Equal), &[left, none], &[exit, next_page]);
        }
        found
    }

    /// The first value of a word that moves as the index does, and passes zero as the loop ends.
    fn first_position(&mut self, counter: &Counter, count: Count) -> Value {
        let step = self.plan.step;
        let of_one_pass = Value::number(0).plus(-step.max(0));
        if let Count::Exactly(passes) = count {
            return of_one_pass.plus(-step.wrapping_mul(passes as i32 - 1));
        }
        let (stride, last_tested) = (counter.step.abs(), counter.last.plus(counter.step));
        let mut last_value = last_tested.minus(counter.tested.offset);
        let (line, before) = (self.graph.blocks[self.entry].line, self.entry);
        let test = self.graph.blocks[counter.block].exit;
        let is_guarded = test != Exit::Branch(Test::Equal);
        if is_guarded {
            self.entry = self.graph.block(line);
        }
        // The counter's whole way, with the sign of the position; and then in the index's steps.
        let (a, b) = if (counter.step > 0) == (step > 0) {
            (counter.first, last_tested)
        } else {
            (last_tested, counter.first)
        };
        let a = a.minus(b.offset).plus(if step > 0 { -stride } else { 0 });
        let mut position = self.before(Op::Sub, &[a, Value::of(b.node)]);
        for _ in 0..(step.abs() / stride).ilog2() {
            position = self.before(Op::Add, &[position, position]);
        }
        if is_guarded {
            // A counter that starts past its limit still makes one pass.
            let (many, one, both) = (self.entry, self.graph.block(line), self.graph.block(line));
            let (args, mut tested, mut sides) =
                (self.graph.blocks[before].args.clone(), [counter.limit; 2], [one; 2]);
            (tested[counter.arg], sides[counter.stay]) = (counter.first, many);
            self.graph.end(both, Exit::Goto, &args, &[self.the_loop.header]);
            self.graph.end(before, test, &tested, &sides);
            self.graph.end(many, Exit::Goto, &[position, last_value], &[both]);
            self.graph.end(
                one,
                Exit::Goto,
                &[of_one_pass, counter.first.minus(counter.tested.offset)],
                &[both],
            );
            self.graph.blocks[one].rarity = Some(16.0);
            self.entry = both;
            (position, last_value) = (self.before(Op::Phi, &[]), self.before(Op::Phi, &[]));
        }
        self.on_exit.push((counter.tested.node, last_value));
        position
    }

    /// After the exit that the count takes, the variables' values are known without the index.
    fn substitute_after(&mut self, counter: &Counter) {
        let (flow, on_exit) = (self.flow, &self.on_exit);
        let is_exit = |&&id: &&BlockId| {
            flow.before[id] == [counter.block] && !flow.holds(self.plan.index, id)
        };
        let Some(&exit) = flow.order[flow.rank[counter.block]..].iter().find(is_exit) else {
            return;
        };
        for &id in &flow.order[flow.rank[exit]..] {
            if flow.dominates(exit, id) {
                self.graph.change_uses(id, &mut |_, value| match value_of(value.node, on_exit) {
                    Some(last) => last.plus(value.offset.into()),
                    None => value,
                });
            }
        }
    }
}
