//! Which variables will still be read, and the removal of work on the others.
//!
//! A read counts only if its own result is needed, so a high byte that only feeds itself round a loop
//! goes too.

use super::code::{Block, Byte, Code, Op, Step, Sum, Var};

/// The variables that are live at the start of each block. There are few, so lists serve as sets.
pub struct Liveness(pub Vec<Vec<Var>>);

impl Liveness {
    pub fn of(code: &Code) -> Self {
        let before = code.predecessors();
        let mut liveness = Liveness(vec![Vec::new(); code.blocks.len()]);
        let (mut is_stale, mut again) = (vec![true; code.blocks.len()], true);
        while std::mem::take(&mut again) {
            for &id in code.order.iter().rev() {
                if !std::mem::take(&mut is_stale[id]) {
                    continue;
                }
                let mut live = liveness.before_exit(&code.blocks[id]);
                for step in code.blocks[id].steps.iter().rev() {
                    step_back(step.op, &mut live);
                }
                if live.len() != liveness.0[id].len() {
                    for &from in &before[id] {
                        is_stale[from] = true;
                    }
                    (liveness.0[id], again) = (live, true);
                }
            }
        }
        liveness
    }

    pub fn before_exit(&self, block: &Block) -> Vec<Var> {
        let mut live = Vec::new();
        if let Some(test) = block.test {
            add(&mut live, &test.reads());
        }
        for edge in &block.edges {
            add(&mut live, &self.0[edge.to]);
        }
        live
    }
}

fn add(set: &mut Vec<Var>, vars: &[Var]) {
    for var in vars {
        if !set.contains(var) {
            set.push(*var);
        }
    }
}

/// Turns what is live after an operation into what is live before it. Gives the part that is needed.
pub fn step_back(mut op: Op, live: &mut Vec<Var>) -> Option<Op> {
    if let Op::Move { to, .. } | Op::Sum(Sum { to, .. }) = &mut op
        && let Some(var) = to
        && !live.contains(var)
    {
        *to = None;
    }
    let writes = op.writes();
    let is_idle = matches!(op, Op::Move { to: Some(to), from: Byte::Var(from) } if to == from);
    if is_idle
        || op != Op::Label && !op.touches_memory() && !writes.iter().any(|var| live.contains(var))
    {
        return None;
    }
    live.retain(|var| !writes.contains(var));
    add(live, &op.reads());
    Some(op)
}

pub fn remove_dead(code: &mut Code) -> Liveness {
    let liveness = Liveness::of(code);
    for &id in &code.order {
        let mut live = liveness.before_exit(&code.blocks[id]);
        let mut needed = Vec::with_capacity(code.blocks[id].steps.len());
        for step in code.blocks[id].steps.iter().rev() {
            if let Some(op) = step_back(step.op, &mut live) {
                needed.push(Step { op, ..*step });
            }
        }
        needed.reverse();
        code.blocks[id].steps = needed;
    }
    liveness
}
