//! Copying lines to where they run better: small subroutines into their callers, a loop's test to its
//! bottom, and a branch to each instruction whose status it tests.

use sweet16_base::isa::{Op, Register};

use super::calls;
use super::line::{Action, Line, predecessors, reached_from};

/// How many levels of calls may be inlined.
const INLINE_ROUNDS: usize = 3;
/// The longest subroutine that is inlined, and the most lines that all its copies may add.
const LONGEST_INLINED: usize = 120;
const MOST_ADDED: usize = 40;
/// The most lines before a loop's test that are copied with it.
const LONGEST_TEST: usize = 8;
/// The most copies of one branch.
const MOST_BRANCHES: usize = 3;

pub fn reshape(mut lines: Vec<Line>, may_inline: bool) -> Vec<Line> {
    for _ in 0..if may_inline { INLINE_ROUNDS } else { 0 } {
        lines = Copies::apply(lines, inline);
    }
    lines = Copies::apply(lines, rotate);
    // A second round takes the second branch of a pair, such as `BZ` and then `BC`.
    lines = Copies::apply(lines, split_branches);
    Copies::apply(lines, split_branches)
}

/// The lines, with the copies that one transformation has added at their end.
struct Copies {
    lines: Vec<Line>,
    /// For each original line, the copies that are to be placed after it.
    after: Vec<Vec<usize>>,
}

impl Copies {
    /// Runs a transformation, then puts the copies in place and drops what can no longer run.
    fn apply(lines: Vec<Line>, transformation: fn(&mut Copies)) -> Vec<Line> {
        let mut copies = Copies { after: vec![Vec::new(); lines.len()], lines };
        transformation(&mut copies);
        let Copies { lines, after } = copies;
        let mut entries = Vec::new();
        for (at, line) in lines.iter().enumerate() {
            if line.is_entry() {
                entries.push(at);
            }
        }
        let reached = reached_from(&lines, entries);
        let mut order = Vec::new();
        for (original, copies) in after.iter().enumerate() {
            order.push(original);
            order.extend_from_slice(copies);
        }
        let (mut placed, mut numbers) = (Vec::new(), vec![0; lines.len()]);
        for at in order {
            numbers[at] = placed.len();
            if reached[at] {
                placed.push(lines[at]);
            }
        }
        for line in &mut placed {
            line.retarget(&|old| numbers[old]);
        }
        placed
    }

    /// Copies `body` to after line `site`, with its branches among the copies. Gives the first's index.
    fn copy(&mut self, body: &[usize], site: usize) -> usize {
        let first = self.lines.len();
        for &at in body {
            let mut line = Line { run: self.lines[site].run, kept: false, ..self.lines[at] };
            line.retarget(&|to| body.iter().position(|&it| it == to).map_or(to, |n| first + n));
            self.after[site].push(self.lines.len());
            self.lines.push(line);
        }
        first
    }
}

/// Inlines the calls in loops to subroutines that call nothing, unless that adds too many lines.
fn inline(copies: &mut Copies) {
    let calls = calls::plan(&copies.lines);
    for sites in &calls.callers {
        for &site in sites {
            let Line { action: Action::Bs(start), next, .. } = copies.lines[site] else { continue };
            if calls.through_r12[site] || !calls.hot[site] {
                continue;
            }
            let Some(body) = leaf_body(&copies.lines, start) else { continue };
            let others = sites.len() - usize::from(!copies.lines[start].kept);
            // The RS of each copy is free, and so is the call that it replaces.
            if body.len().saturating_sub(2) * others > MOST_ADDED {
                continue;
            }
            let first = copies.copy(&body, site);
            for line in &mut copies.lines[first..] {
                if line.action == Action::Rs {
                    (line.action, line.next) = (Action::Pass, next);
                }
            }
            copies.lines[site].action = Action::Name(Register::R0);
            copies.lines[site].next = Some(first + body.partition_point(|&at| at < start));
        }
    }
}

/// The lines of a subroutine in order, if it is short and calls nothing.
fn leaf_body(lines: &[Line], start: usize) -> Option<Vec<usize>> {
    let (mut body, mut pending) = (Vec::new(), vec![start]);
    while let Some(at) = pending.pop() {
        let Err(place) = body.binary_search(&at) else { continue };
        let is_call = matches!(lines[at].action, Action::Bs(_) | Action::Name(Register::R0));
        // A call that this round has inlined leads to copies, which are not in order yet.
        let is_placed = lines[at].next.is_none_or(|next| next == at + 1);
        if body.len() == LONGEST_INLINED
            || is_call && (lines[at].action.subroutine().is_some() || !is_placed)
        {
            return None;
        }
        body.insert(place, at);
        pending.extend_from_slice(&lines[at].onward());
    }
    Some(body)
}

/// Replaces the BR at the bottom of a loop with a copy of the test at its top.
fn rotate(copies: &mut Copies) {
    let before = predecessors(&copies.lines);
    for bottom in 1..before.len() {
        let lines = &copies.lines;
        let Line { action: Action::Pass, next: Some(top), .. } = lines[bottom] else { continue };
        let leaves = |at: usize| matches!(lines[at].action, Action::Branch(_, to) if to < top || to > bottom);
        if top >= bottom || leaves(bottom - 1) || before[top].iter().any(|&from| from > bottom) {
            continue;
        }
        // A test of memory stays at the top, where its pointer can share an index with the others.
        let is_plain = |at: usize| {
            use Op::*;
            let on_values = matches!(
                lines[at].action,
                Action::Set(..) | Action::Operate(Ld | St | Add | Sub | Cpr | Inr | Dcr, _)
            );
            on_values && lines[at].next == Some(at + 1)
        };
        let test = (top..bottom).find(|&at| !is_plain(at)).unwrap_or(bottom);
        let tests_again =
            lines[test].next.is_some_and(|next| matches!(lines[next].action, Action::Branch(..)));
        let body: Vec<usize> = (top..test + 1).collect();
        if test - top <= LONGEST_TEST
            && leaves(test)
            && !tests_again
            && !body.iter().any(|&at| lines[at].is_watched())
        {
            // Every other way round goes through the same copy.
            for &from in &before[top] {
                if from > test && from != bottom {
                    copies.lines[from].retarget(&|to| if to == top { bottom } else { to });
                }
            }
            copies.lines[bottom].next = Some(copies.copy(&body, bottom));
        }
    }
}

/// Gives each way to a conditional branch its own copy, which then knows what set the status.
/// Likewise an RS, which then stores only what its own way has changed.
fn split_branches(copies: &mut Copies) {
    let through_r12 = calls::plan(&copies.lines).through_r12;
    for (branch, ways) in predecessors(&copies.lines).iter().enumerate() {
        let line = copies.lines[branch];
        let is_forward = |&from: &usize| from < branch;
        let is_branch = matches!(line.action, Action::Branch(_, to) if to != branch)
            || line.action == Action::Rs && !through_r12[branch];
        if !is_branch
            || line.is_watched()
            || ways.len() > MOST_BRANCHES
            || !ways.iter().all(is_forward)
        {
            continue;
        }
        for &from in &ways[..ways.len().saturating_sub(1)] {
            // Nothing may lie between a CALL and its data.
            if !matches!(copies.lines[from].action, Action::Call | Action::Bs(_)) {
                let copy = copies.copy(&[branch], from);
                copies.lines[from].retarget(&|to| if to == branch { copy } else { to });
            }
        }
    }
}
