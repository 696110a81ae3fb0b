//! The order of the pieces in memory: each is followed by the one that it most often leads to.
//!
//! Native code takes the place of its bytecode, run by run. A run that has an entry must start with
//! it, and one that has an RTN must end with it, since 6502 code follows.

use crate::handover::Handover;
use crate::lines::line::Line;
use crate::lines::sets::{Sets, flood};
use crate::select::instruction::{Instruction, Piece};

/// The longest row of empty pieces that a jump is sent past. Such a row may be a cycle.
const LONGEST_CHAIN: usize = 8;
/// How many chains are looked at to choose the next.
const MOST_CANDIDATES: usize = 64;
/// The cycles saved by running on into a piece rather than jumping, and rather than branching.
const JUMP_COST: f32 = 3.0;
const BRANCH_COST: f32 = 1.0;
/// The bits that say what a chain of pieces holds.
const HAS_ENTRY: u8 = 1;
const HAS_RTN: u8 = 2;

pub fn handover_of(piece: &Piece) -> Option<Handover> {
    for code in &piece.code {
        if let Instruction::Handover(kind) = code.instruction {
            return Some(kind);
        }
    }
    None
}

fn skip_empty(pieces: &mut [Piece]) {
    for id in 0..pieces.len() {
        for side in 0..pieces[id].next.len() {
            for _ in 0..LONGEST_CHAIN {
                let next = &pieces[pieces[id].next[side].0];
                let (&[], &[(onward, _)]) = (&next.code[..], &next.next[..]) else { break };
                pieces[id].next[side].0 = onward;
            }
        }
    }
}

/// The pieces that can run, in order of their runs and then of address.
pub fn order(pieces: &mut [Piece], lines: &[Line]) -> Vec<usize> {
    skip_empty(pieces);
    let (mut starts, mut path) = (Vec::new(), Vec::new());
    // For each chain's leader, what it holds. At first each piece is a chain.
    let mut ends = vec![0; pieces.len()];
    for id in 0..pieces.len() {
        let kind = handover_of(&pieces[id]);
        if matches!(kind, Some(Handover::Enter | Handover::Arrive(_))) {
            starts.push(id);
            path.push((id, 0));
        }
        ends[id] = match kind {
            Some(Handover::Enter) => HAS_ENTRY,
            Some(Handover::Leave) => HAS_RTN,
            _ => 0,
        };
    }
    let reached = flood(pieces.len(), starts, &mut |id, more| {
        for &(to, _) in &pieces[id].next {
            more.push(to);
        }
    });

    // A walk in depth finds the edges that close loops. A branch there is best left to be taken.
    let (mut seen, mut edges) = (vec![false; pieces.len()], Vec::new());
    let mut on_path = seen.clone();
    while let Some((id, side)) = path.pop() {
        let piece = &pieces[id];
        on_path[id] = side < piece.next.len();
        let Some(&(to, weight)) = piece.next.get(side) else { continue };
        path.push((id, side + 1));
        let gain = match (piece.next.len(), on_path[to]) {
            (1, false) => JUMP_COST,
            // A loop that is closed by running on is entered by a jump.
            (1, true) => 0.7 * JUMP_COST,
            // One side must follow a branch that closes a loop, or there would be a jump as well.
            (_, false) if piece.next.iter().any(|it| on_path[it.0]) => JUMP_COST,
            (_, false) => BRANCH_COST,
            (_, true) => 0.0,
        };
        if gain > 0.0 && lines[piece.line].run == lines[pieces[to].line].run {
            // The greatest gain is to come first.
            edges.push(((u32::MAX - (gain * weight).to_bits()) as usize, id, side));
        }
        if !std::mem::replace(&mut seen[to], true) {
            path.push((to, 0));
        }
    }
    edges.sort_unstable();

    let (mut chains, mut follower, mut follows) =
        (Sets::new(pieces.len()), vec![None; pieces.len()], vec![false; pieces.len()]);
    for &(_, from, side) in &edges {
        let to = pieces[from].next[side].0;
        let (ours, theirs) = (chains.leader(from), chains.leader(to));
        // The other chains of the run must fit between those two.
        if follower[from].is_none()
            && !follows[to]
            && ours != theirs
            && ends[ours] | ends[theirs] != HAS_ENTRY | HAS_RTN
        {
            (follower[from], follows[to]) = (Some(to), true);
            chains.join(ours, theirs);
            ends[ours.min(theirs)] = ends[ours] | ends[theirs];
        }
    }

    // Each chain's first piece, after its rank and its line. The rank puts it in its run, with entries
    // first and RTNs last.
    let mut heads = Vec::new();
    for id in 0..pieces.len() {
        if reached[id] && !follows[id] {
            let within = match ends[chains.leader(id)] {
                HAS_ENTRY => 0,
                HAS_RTN => 2,
                _ => 1,
            };
            let line = pieces[id].line;
            heads.push((3 * lines[line].run + within, line, id));
        }
    }
    heads.sort_unstable();
    // Among chains of one rank, the next is the one that those already placed lead to most.
    let (mut order, mut pull) = (Vec::new(), vec![0.0_f32; pieces.len()]);
    while !heads.is_empty() {
        let mut best = 0;
        for at in 1..heads.len().min(MOST_CANDIDATES) {
            let (rank, _, head) = heads[at];
            if rank == heads[0].0 && pull[chains.leader(head)] > pull[chains.leader(heads[best].2)]
            {
                best = at;
            }
        }
        let mut next = Some(heads.remove(best).2);
        while let Some(id) = next {
            order.push(id);
            for &(to, weight) in &pieces[id].next {
                pull[chains.leader(to)] += weight;
            }
            next = follower[id];
        }
    }
    order
}
