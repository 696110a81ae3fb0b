//! The order of the pieces in memory: each is followed by the one that it most often leads to.
//!
//! Native code takes the place of its bytecode, run by run. A run that has an entry must start with
//! it, and one that has an RTN must end with it, since 6502 code follows.

use std::cmp::Reverse;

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

pub fn handover_of(piece: &Piece) -> Option<Handover> {
    piece.code.iter().find_map(|code| {
        if let Instruction::Handover(kind) = code.instruction { Some(kind) } else { None }
    })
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
    let is = |id: usize, kind| handover_of(&pieces[id]) == Some(kind);
    let is_root = |&id: &usize| {
        matches!(handover_of(&pieces[id]), Some(Handover::Enter | Handover::Arrive(_)))
    };
    let (mut starts, mut on_path) = (Vec::new(), vec![false; pieces.len()]);
    starts.extend((0..pieces.len()).filter(is_root));
    let reached = flood(pieces.len(), starts.clone(), &mut |id, more| {
        more.extend(pieces[id].next.iter().map(|it| it.0))
    });

    // A walk in depth finds the edges that close loops. A branch there is best left to be taken.
    let (mut seen, mut edges) = (vec![false; pieces.len()], Vec::new());
    let mut path: Vec<(usize, usize)> = starts.iter().map(|&id| (id, 0)).collect();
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
            edges.push((gain * weight, id, side));
        }
        if !std::mem::replace(&mut seen[to], true) {
            path.push((to, 0));
        }
    }
    // The greatest gain first.
    edges.sort_by_key(|&(gain, id, side)| (Reverse(gain.to_bits()), id, side));

    let (mut chains, mut follower, mut follows) =
        (Sets::new(pieces.len()), vec![None; pieces.len()], vec![false; pieces.len()]);
    // For each chain's leader, whether it holds an entry (1) and an RTN (2).
    let mut ends: Vec<u8> = (0..pieces.len())
        .map(|id| u8::from(is(id, Handover::Enter)) | u8::from(is(id, Handover::Leave)) << 1)
        .collect();
    for (_, from, side) in edges {
        let to = pieces[from].next[side].0;
        let (ours, theirs) = (chains.leader(from), chains.leader(to));
        // The other chains of the run must fit between those two.
        if follower[from].is_none()
            && !follows[to]
            && ours != theirs
            && ends[ours] | ends[theirs] != 3
        {
            (follower[from], follows[to]) = (Some(to), true);
            chains.join(ours, theirs);
            ends[ours.min(theirs)] = ends[ours] | ends[theirs];
        }
    }

    // Each chain's first piece, after a rank that puts it in its run, with entries first and RTNs last.
    let mut heads = Vec::new();
    for id in (0..pieces.len()).filter(|&id| reached[id] && !follows[id]) {
        let within = [1, 0, 2][usize::from(ends[chains.leader(id)])];
        heads.push((3 * lines[pieces[id].line].run + within, id));
    }
    heads.sort_by_key(|&(rank, id)| (rank, pieces[id].line));
    // Among chains of one rank, the next is the one that those already placed lead to most.
    let (mut order, mut pull) = (Vec::new(), vec![0.0_f32; pieces.len()]);
    while !heads.is_empty() {
        let mut best = 0;
        for (at, &(rank, head)) in heads.iter().enumerate().take(MOST_CANDIDATES) {
            if rank == heads[0].0 && pull[chains.leader(head)] > pull[chains.leader(heads[best].1)]
            {
                best = at;
            }
        }
        for id in std::iter::successors(Some(heads.remove(best).1), |&id| follower[id]) {
            order.push(id);
            pieces[id].next.iter().for_each(|&(to, weight)| pull[chains.leader(to)] += weight);
        }
    }
    order
}
