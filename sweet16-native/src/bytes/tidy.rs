//! Putting byte code that has its cells into the order and the forms that suit a 6502.

use super::code::{Block, Byte, CARRY, Code, Op, Step, Sum, Test, Var};
use super::liveness::{Liveness, remove_dead, step_back};
use crate::handover::Handover::{Arrive, Enter};
use crate::lines::sets::flood;

/// How far an operation may move.
const FARTHEST: usize = 12;
/// The longest row of empty blocks that a jump is sent past. Such a row may be a cycle.
const LONGEST_CHAIN: usize = 8;
/// The most that is counted with INX and its kin.
const LONGEST_COUNT: u8 = 4;

pub fn tidy(code: &mut Code) {
    remove_dead(code);
    skip_empty_blocks(code);
    let liveness = remove_dead(code);
    for &id in &code.order {
        let block = &mut code.blocks[id];
        use_counts(block, &liveness);
        join_sums(block, &liveness);
        bring_users_forward(block);
        use_memory_operands(block, &liveness);
    }
}

/// What is live after each of a block's steps.
fn live_after(block: &Block, liveness: &Liveness) -> Vec<Vec<Var>> {
    let (mut live, mut all) = (liveness.before_exit(block), Vec::new());
    for step in block.steps.iter().rev() {
        all.push(live.clone());
        step_back(step.op, &mut live);
    }
    all.reverse();
    all
}

fn skip_empty_blocks(code: &mut Code) {
    for &id in &code.order {
        for side in 0..code.blocks[id].edges.len() {
            for _ in 0..LONGEST_CHAIN {
                let to = code.blocks[id].edges[side].to;
                let next = &mut code.blocks[to];
                let (None, &[onward]) = (next.test, &next.edges[..]) else { break };
                if next.steps.iter().any(|step| step.op != Op::Label) {
                    break;
                }
                let mut steps = std::mem::take(&mut next.steps);
                if !steps.is_empty() {
                    steps.append(&mut code.blocks[onward.to].steps);
                    code.blocks[onward.to].steps = steps;
                }
                code.blocks[id].edges[side].to = onward.to;
            }
        }
        let block = &mut code.blocks[id];
        if let [yes, no] = block.edges[..]
            && yes.to == no.to
        {
            block.edges.pop();
            (block.test, block.edges[0].weight) = (None, block.weight);
        }
    }
    let is_arrival = |step: &Step| matches!(step.op, Op::Handover { kind: Enter | Arrive(_), .. });
    let mut roots = Vec::new();
    for &id in &code.order {
        if code.blocks[id].steps.iter().any(is_arrival) {
            roots.push(id);
        }
    }
    let reached = flood(code.blocks.len(), roots, &mut |id, more| {
        for edge in &code.blocks[id].edges {
            more.push(edge.to);
        }
    });
    code.order.retain(|&id| reached[id]);
}

/// Turns sums whose carry is not needed into counts, which need not go through A.
fn use_counts(block: &mut Block, liveness: &Liveness) {
    let live = live_after(block, liveness);
    for at in (0..block.steps.len()).rev() {
        let Op::Sum(Sum { to: Some(to), a, b: Byte::Number(by), subtract, carry, .. }) =
            block.steps[at].op
        else {
            continue;
        };
        if carry != Some(subtract) {
            continue;
        }
        if !live[at].contains(&CARRY) && (by as i8).unsigned_abs() <= LONGEST_COUNT {
            block.steps[at].op =
                Op::Count { to, from: a, by: if subtract { -(by as i8) } else { by as i8 } };
        } else if let Some(&Step { op: Op::Sum(next), .. }) = block.steps.get(at + 1)
            && let Sum { to: Some(high), b: Byte::Number(0), carry: None, .. } = next
            && (by, a, next.a, next.subtract) == (1, Byte::Var(to), Byte::Var(high), subtract)
            && !live[at + 1].contains(&CARRY)
        {
            block.steps[at].op = Op::StepWord { low: to, high, up: !subtract };
            block.steps.remove(at + 1);
        }
    }
}

/// Folds a number that is added to a sum into that sum: into its carry, or into its own number.
fn join_sums(block: &mut Block, liveness: &Liveness) {
    let live = live_after(block, liveness);
    for at in (1..block.steps.len()).rev() {
        let (to, from, by) = match block.steps[at].op {
            Op::Count { to, from, by } => (to, from, by as u8),
            Op::Sum(Sum {
                to: Some(to),
                a,
                b: Byte::Number(by),
                subtract: false,
                carry: Some(false),
                ..
            }) => (to, a, by),
            _ => continue,
        };
        let Op::Sum(sum @ Sum { to: Some(first), .. }) = block.steps[at - 1].op else { continue };
        if from != Byte::Var(first)
            || first != to && live[at].contains(&first)
            || live[at].contains(&CARRY)
        {
            continue;
        }
        let sum = Sum { to: Some(to), leaves: None, ..sum };
        block.steps[at - 1].op = Op::Sum(match (sum.b, sum.carry, sum.subtract, by) {
            (Byte::Number(b), _, false, _) => Sum { b: Byte::Number(b.wrapping_add(by)), ..sum },
            (_, Some(false), false, 1) | (_, Some(true), true, 0xFF) => {
                Sum { carry: Some(!sum.subtract), ..sum }
            }
            _ => continue,
        });
        block.steps.remove(at);
    }
}

fn overlap(a: &[Var], b: &[Var]) -> bool {
    a.iter().any(|var| b.contains(var))
}

/// Moves each operation up to just after the one that computes its operand, so that the byte can stay
/// in A. That is what interleaves the low and the high bytes of loads, sums and stores.
fn bring_users_forward(block: &mut Block) {
    for at in 1..block.steps.len() {
        let op = block.steps[at].op;
        let operands = match op {
            Op::Sum(Sum { a, b, .. }) => [a, b],
            Op::Move { from, .. } | Op::Store { from, .. } => [from; 2],
            _ => continue,
        };
        let (reads, writes) = (op.reads(), op.writes());
        for earlier in (at.saturating_sub(FARTHEST)..at).rev() {
            let mut other = block.steps[earlier].op;
            if let Some(&mut var) = other.target()
                && operands.contains(&Byte::Var(var))
            {
                block.steps[earlier + 1..=at].rotate_right(1);
                break;
            }
            let (their_reads, their_writes) = (other.reads(), other.writes());
            let depends = overlap(&their_writes, &reads)
                || overlap(&their_writes, &writes)
                || overlap(&their_reads, &writes);
            if depends || other == Op::Label || other.touches_memory() && op.touches_memory() {
                break;
            }
        }
    }
}

/// Lets a sum or a comparison read memory itself, if the byte is needed for nothing else.
fn use_memory_operands(block: &mut Block, liveness: &Liveness) {
    let live = live_after(block, liveness);
    for at in (0..block.steps.len()).rev() {
        let Op::Move { to: Some(var), from: memory @ Byte::Memory(_) } = block.steps[at].op else {
            continue;
        };
        let (a, b, commutes, is_dead) = match (block.steps.get_mut(at + 1), &mut block.test) {
            (Some(Step { op: Op::Sum(sum), .. }), _) => (
                &mut sum.a,
                &mut sum.b,
                !sum.subtract,
                sum.to == Some(var) || !live[at + 1].contains(&var),
            ),
            (None, Some(Test::Equal(a, b))) => {
                (a, b, true, block.edges.iter().all(|it| !liveness.0[it.to].contains(&var)))
            }
            _ => continue,
        };
        let (other, is_operand) =
            if *b == Byte::Var(var) { (*a, true) } else { (*b, commutes && *a == Byte::Var(var)) };
        if is_operand && is_dead && matches!(other, Byte::Var(it) if it != var) {
            (*a, *b) = (other, memory);
            // A move to nowhere, which is dropped below.
            block.steps[at].op = Op::Move { to: None, from: Byte::Number(0) };
        }
    }
    block.steps.retain(|step| step.op != Op::Move { to: None, from: Byte::Number(0) });
}
