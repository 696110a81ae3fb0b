//! Taking each group of lines through the stages, to 6502 code.

use super::bytes::code::{Address, Byte, Code, Op, Sum, Test, cells_of};
use super::lines::calls::Calls;
use super::lines::facts;
use super::lines::line::{Action, Line, predecessors};
use super::lines::registers::Registers;
use super::select::instruction::Piece;
use super::words::Limits;
use super::words::build::{Program, build};
use super::{bytes, select, words};

/// After so many tries at finding cells for a group, every line is settled.
const MOST_TRIES: usize = 4;

pub struct Compiled {
    pub pieces: Vec<Piece>,
    /// Each address that is a plain number, with the line that reads or writes there.
    pub addresses: Vec<(u16, usize)>,
}

/// Fails with a line if its values cannot all have a register, which settling should prevent.
pub fn compile(
    lines: &[Line],
    calls: &Calls,
    registers: &Registers,
    limits: &Limits,
    cmos: bool,
) -> Result<Compiled, usize> {
    let facts = facts::find(lines, calls, registers.unsure());
    let (ways_in, is_root) = (predecessors(lines), vec![false; lines.len()]);
    let mut program = Program { lines, calls, facts: &facts, ways_in, is_root, registers };
    let mut groups = vec![Vec::new(); lines.len()];
    for (at, line) in lines.iter().enumerate() {
        groups[calls.group[at]].push(at);
        program.is_root[at] |= line.is_entry();
        if let Action::Bs(to) = line.action {
            program.is_root[to] = true;
            if let Some(back) = line.next
                && calls.through_r12[at]
            {
                program.is_root[back] = true;
            }
        }
    }
    let mut compiled = Compiled { pieces: Vec::new(), addresses: Vec::new() };
    let mut settled = vec![false; lines.len()];
    for group in &groups {
        if group.is_empty() {
            continue;
        }
        let mut code = in_cells(&program, group, &mut settled, limits)?;
        bytes::tidy(&mut code);
        note_addresses(&code, &mut compiled.addresses);
        let (first, mut pieces) = (compiled.pieces.len(), select::select(&code, cmos));
        for piece in &mut pieces {
            for (to, _) in &mut piece.next {
                *to += first;
            }
        }
        compiled.pieces.append(&mut pieces);
    }
    Ok(compiled)
}

/// A group as operations on cells. Optimising may keep more values at once than there are cells. It is
/// then done again, with each value in its own register at the lines where they ran out.
fn in_cells(
    program: &Program,
    group: &[usize],
    settled: &mut [bool],
    limits: &Limits,
) -> Result<Code, usize> {
    let owned = cells_of(program.facts.summaries[group[0]].owns);
    let mut tries = 0;
    loop {
        tries += 1;
        let mut graph = build(program, group, settled);
        let (flow, ranges) = words::optimise(&mut graph, limits);
        let mut code = bytes::lower(&graph, &flow, &ranges);
        let Err(crowded) = bytes::assign_cells(&mut code, owned) else { return Ok(code) };
        if tries > MOST_TRIES {
            return Err(crowded.first().copied().unwrap_or(group[0]));
        }
        for &line in if tries < MOST_TRIES { &crowded } else { group } {
            settled[line] = true;
        }
    }
}

fn note_addresses(code: &Code, found: &mut Vec<(u16, usize)>) {
    let mut note = |byte: Byte, line: usize| {
        if let Byte::Memory(Address::Absolute(address)) = byte
            && let Some(number) = address.as_number()
        {
            found.push((number, line));
        }
    };
    for &id in &code.order {
        let block = &code.blocks[id];
        for step in &block.steps {
            match step.op {
                Op::Move { from: byte, .. } | Op::Sum(Sum { b: byte, .. }) => note(byte, step.line),
                Op::Store { to, .. } => note(Byte::Memory(to), step.line),
                _ => {}
            }
        }
        if let Some(Test::Equal(_, byte)) = block.test {
            note(byte, block.line);
        }
    }
}
