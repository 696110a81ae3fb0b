//! Choosing how each subroutine is called.
//!
//! JSR and RTS take 12 cycles, where a return address pushed through R12 takes about 60. But they
//! leave R12 alone, so they serve only where nothing can tell: the subroutine, and all that it calls,
//! neither names R12 nor lets 6502 code run, and its RS is reached by no other kind of call.
//! Everywhere else R12 and its stack change exactly as under an interpreter.

use sweet16_base::isa::Register;

use super::line::{Action, Line, predecessors, reached_from};
use super::sets::{Sets, flood};

/// So many calls may use the processor's stack without looking at how full it is.
const UNCHECKED_DEPTH: usize = 16;

pub struct Calls {
    /// For each BS and RS: whether it goes through R12.
    pub through_r12: Vec<bool>,
    /// For each line: whether a call to it would go through R12.
    pub needs_r12: Vec<bool>,
    /// For each BS: whether it is recursive, or may have many calls waiting above it.
    pub deep: Vec<bool>,
    /// For each line, the first of those joined to it by branches. They are compiled together, and
    /// an RS among them may return to any call into them.
    pub group: Vec<usize>,
    /// For each group, the lines that call into it.
    pub callers: Vec<Vec<usize>>,
    /// Lines that can run between the same entry and RTN share a region, and agree on what is saved.
    pub region: Vec<usize>,
    /// For each line: whether it is in a loop, or in a subroutine that is called from one.
    pub hot: Vec<bool>,
}

pub fn plan(lines: &[Line]) -> Calls {
    let (through_r12, needs_r12) = through_r12(lines);
    let (mut groups, mut regions) = (Sets::new(lines.len()), Sets::new(lines.len()));
    let first_through_r12 = through_r12.iter().position(|&through| through);
    for (at, line) in lines.iter().enumerate() {
        for to in line.onward() {
            groups.join(at, to);
            regions.join(at, to);
        }
        regions.join(at, line.action.subroutine().unwrap_or(at));
        // An RS through R12 may return to any BS through R12.
        if through_r12[at] {
            regions.join(at, first_through_r12.unwrap_or(at));
        }
    }
    let group = groups.leaders();
    let mut callers = vec![Vec::new(); lines.len()];
    for (at, line) in lines.iter().enumerate() {
        if let Action::Bs(to) = line.action {
            callers[group[to]].push(at);
        }
    }
    let (deep, recursive) = deep(lines, &group, &callers);
    let hot = hot(lines, &recursive);
    Calls { through_r12, needs_r12, deep, group, callers, region: regions.leaders(), hot }
}

fn through_r12(lines: &[Line]) -> (Vec<bool>, Vec<bool>) {
    // Two facts feed each other, so both spread in one flood. A line `sees_r12` if it can lead to
    // something that reads R12, and `lacks_jsr` if it can run with no JSR of its own on the stack.
    let (sees_r12, lacks_jsr) = (|at: usize| 2 * at, |at: usize| 2 * at + 1);
    let mut before = predecessors(lines);
    let mut is_called = vec![false; lines.len()];
    let mut starts = Vec::new();
    for (at, line) in lines.iter().enumerate() {
        is_called[at] |= line.kept;
        match line.action {
            Action::Bs(to) => {
                before[to].push(at);
                is_called[to] = true;
            }
            Action::Enter { .. } => starts.push(lacks_jsr(at)),
            Action::Rtn | Action::Xjsr(_) | Action::Call | Action::Bk => starts.push(sees_r12(at)),
            action if action.register() == Some(Register::R12) => starts.push(sees_r12(at)),
            _ => {}
        }
    }
    let facts = flood(2 * lines.len(), starts, &mut |fact, more| {
        let at = fact / 2;
        if fact == sees_r12(at) {
            for &from in &before[at] {
                more.push(sees_r12(from));
            }
            if is_called[at] {
                more.push(lacks_jsr(at));
            }
        } else {
            for to in lines[at].onward() {
                more.push(lacks_jsr(to));
            }
            if lines[at].action == Action::Rs {
                more.push(sees_r12(at));
            }
        }
    });
    let (mut through, mut needs) = (Vec::new(), Vec::new());
    for (at, line) in lines.iter().enumerate() {
        needs.push(facts[sees_r12(at)]);
        through.push(match line.action {
            Action::Bs(to) => facts[sees_r12(to)],
            Action::Rs => facts[lacks_jsr(at)],
            _ => false,
        });
    }
    (through, needs)
}

/// For each line, whether it is a deep call, and whether it is a recursive one.
fn deep(lines: &[Line], group: &[usize], callers: &[Vec<usize>]) -> (Vec<bool>, Vec<bool>) {
    let mut callees = vec![Vec::new(); lines.len()];
    for (routine, calls) in callers.iter().enumerate() {
        for &at in calls {
            callees[group[at]].push(routine);
        }
    }
    let mut recursive = vec![false; lines.len()];
    for (routine, calls) in callers.iter().enumerate() {
        if !calls.is_empty() && !callees[routine].is_empty() {
            let reached = flood(lines.len(), vec![routine], &mut |from, more| {
                more.extend_from_slice(&callees[from])
            });
            for &at in calls {
                recursive[at] = reached[group[at]];
            }
        }
    }
    let (mut depth, mut grown) = (vec![0; lines.len()], true);
    while std::mem::take(&mut grown) {
        for (routine, calls) in callers.iter().enumerate() {
            for &at in calls {
                let inside = (depth[group[at]] + usize::from(!recursive[at])).min(UNCHECKED_DEPTH);
                grown |= inside > depth[routine];
                depth[routine] = inside.max(depth[routine]);
            }
        }
    }
    let mut deep = Vec::new();
    for (at, &group) in group.iter().enumerate() {
        deep.push(recursive[at] || depth[group] == UNCHECKED_DEPTH);
    }
    (deep, recursive)
}

/// A guess, which takes any backward branch for a loop.
fn hot(lines: &[Line], recursive: &[bool]) -> Vec<bool> {
    let (mut hot, mut routines) = (vec![false; lines.len()], Vec::new());
    let mut loop_start = usize::MAX;
    for (at, line) in lines.iter().enumerate().rev() {
        for to in line.onward() {
            loop_start = loop_start.min(to);
        }
        hot[at] = loop_start <= at;
        if let Action::Bs(routine) = line.action
            && (hot[at] || recursive[at])
        {
            routines.push(routine);
        }
    }
    let called = reached_from(lines, routines);
    for at in 0..lines.len() {
        hot[at] |= called[at];
    }
    hot
}
