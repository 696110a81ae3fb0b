//! Giving each variable a cell of the register file.
//!
//! There is no other memory to use, but most of a group's own registers are free most of the time.
//! Variables that are copied to each other share a cell where they can, the most frequent copies
//! first. That is also what brings a value to the register in which it must end.

use super::code::{Byte, CARRY, CELLS, Cells, Code, Op, Step, Sum, Var};
use super::liveness::{remove_dead, step_back};
use crate::lines::sets::Sets;

/// The cells at which a pointer can start.
const EVEN: Cells = 0x5555_5555;

/// Variables that are to share a cell.
#[derive(Clone, Default)]
struct Class {
    cell: Option<Var>,
    /// The cells that it could still have.
    free: Cells,
    /// The variables that are live at the same time as one of its own.
    rivals: Vec<Var>,
    /// The other byte of the pointer that it is part of.
    partner: Option<Var>,
    is_used: bool,
}

struct Allocator {
    classes: Vec<Class>,
    sets: Sets,
}

/// Renames every variable to one of the `owned` cells. If there are too few, gives the lines at which
/// those left over are live.
pub fn assign_cells(code: &mut Code, owned: Cells) -> Result<(), Vec<usize>> {
    let classes = vec![Class { free: owned, ..Class::default() }; code.variables];
    let mut this = Allocator { classes, sets: Sets::new(code.variables) };
    for cell in 0..CELLS {
        this.classes[cell].cell = Some(cell);
    }
    let mut wishes = this.survey(code);
    wishes.sort_unstable();
    while let Some((_, a, b)) = wishes.pop() {
        this.unite(a, b);
    }
    let mut homeless = Vec::new();
    for is_pointer in [true, false] {
        for var in CARRY + 1..code.variables {
            let class = &this.classes[var];
            let is_due =
                class.is_used && class.cell.is_none() && class.partner.is_some() == is_pointer;
            if is_due && this.sets.leader(var) == var && !this.choose(var) {
                homeless.push(var);
            }
        }
    }
    if !homeless.is_empty() {
        return Err(this.lines_of(code, &homeless));
    }
    let mut rename =
        |var: &mut Var, _| *var = this.classes[this.sets.leader(*var)].cell.unwrap_or_default();
    for &id in &code.order {
        let block = &mut code.blocks[id];
        for step in &mut block.steps {
            step.op.visit(&mut rename);
            if let Some(var) = step.op.target() {
                rename(var, false);
            }
        }
        if let Some(test) = &mut block.test {
            test.visit(&mut rename);
        }
    }
    Ok(())
}

/// What it is worth that two variables share a cell, and those two.
type Wish = (usize, Var, Var);

/// Worths that differ only in their lowest bits count as equal.
fn wish(worth: f32, a: Var, b: Var) -> Wish {
    ((worth.to_bits() >> 15) as usize, a, b)
}

impl Allocator {
    /// Finds the rivals and the pointers, and gives the wishes.
    fn survey(&mut self, code: &mut Code) -> Vec<Wish> {
        let (liveness, mut wishes) = (remove_dead(code), Vec::new());
        for &id in &code.order {
            let block = &code.blocks[id];
            let mut live = liveness.before_exit(block);
            for &Step { mut op, .. } in block.steps.iter().rev() {
                let mut like = |to: Var, from: Byte, worth: f32| {
                    if let Byte::Var(from) = from {
                        wishes.push(wish(worth * block.weight, to, from));
                    }
                };
                let mut source = None;
                match op {
                    Op::Move { to: Some(to), from } => {
                        like(to, from, 1.0);
                        source = Some(from);
                    }
                    Op::Sum(Sum { to: Some(to), a, b, subtract, .. }) => {
                        // Only counting, shifting and carrying are quicker in place.
                        let is_quicker = a == b || matches!(b, Byte::Number(0..=2 | 0xFF));
                        like(to, a, if is_quicker { 0.6 } else { 0.01 });
                        like(to, if subtract { a } else { b }, 0.005);
                    }
                    _ => {}
                }
                for written in op.writes() {
                    if written == CARRY {
                        continue;
                    }
                    self.classes[written].is_used = true;
                    for &other in &live {
                        if other != CARRY && other != written && source != Some(Byte::Var(other)) {
                            self.separate(written, other);
                            self.separate(other, written);
                        }
                    }
                }
                op.visit(&mut |&mut low, is_pointer| {
                    if is_pointer && low >= CELLS {
                        (self.classes[low].partner, self.classes[low + 1].partner) =
                            (Some(low + 1), Some(low));
                        self.classes[low].free &= EVEN;
                        self.classes[low + 1].free &= !EVEN;
                    }
                });
                step_back(op, &mut live);
            }
        }
        wishes
    }

    fn separate(&mut self, var: Var, from: Var) {
        match (var < CELLS, from < CELLS) {
            (true, _) => {}
            (_, true) => self.classes[var].free &= !(1 << from),
            _ => self.classes[var].rivals.push(from),
        }
    }

    fn partner(&mut self, var: Var) -> Option<Var> {
        Some(self.sets.leader(self.classes[var].partner?))
    }

    /// The cells that a class can have, given that its partner must have the neighbour.
    fn choices(&mut self, var: Var) -> Cells {
        let theirs = self.partner(var).map_or(Cells::MAX, |other| self.classes[other].free);
        self.classes[var].free & ((theirs & EVEN) << 1 | (theirs & !EVEN) >> 1)
    }

    /// Gives a class a cell, and its partner the neighbour.
    fn give(&mut self, var: Var, cell: Var) {
        self.occupy(var, cell);
        if let Some(partner) = self.partner(var) {
            self.occupy(partner, cell ^ 1);
        }
    }

    fn occupy(&mut self, var: Var, cell: Var) {
        self.classes[var].cell = Some(cell);
        for index in 0..self.classes[var].rivals.len() {
            let rival = self.sets.leader(self.classes[var].rivals[index]);
            self.classes[rival].free &= !(1 << cell);
        }
    }

    fn are_rivals(&mut self, a: Var, b: Var) -> bool {
        let (few, other) = if self.classes[a].rivals.len() < self.classes[b].rivals.len() {
            (a, b)
        } else {
            (b, a)
        };
        self.classes[few].rivals.iter().any(|&rival| self.sets.leader(rival) == other)
    }

    /// Lets two variables share a cell, if they can.
    fn unite(&mut self, a: Var, b: Var) {
        let (a, b) = (self.sets.leader(a), self.sets.leader(b));
        match (self.classes[a].cell, self.classes[b].cell) {
            (Some(_), Some(_)) => {}
            (Some(cell), None) | (None, Some(cell)) => {
                let var = if self.classes[a].cell.is_none() { a } else { b };
                if self.choices(var) >> cell & 1 != 0 {
                    self.give(var, cell);
                }
            }
            _ if a == b || self.choices(a) & self.choices(b) == 0 || self.are_rivals(a, b) => {}
            _ => {
                if let (Some(c), Some(d)) = (self.partner(a), self.partner(b)) {
                    if self.are_rivals(c, d) {
                        return;
                    }
                    self.merge(c, d);
                }
                self.merge(a, b);
            }
        }
    }

    fn merge(&mut self, a: Var, b: Var) {
        self.sets.join(a, b);
        let mut other = std::mem::take(&mut self.classes[a.max(b)]);
        let class = &mut self.classes[a.min(b)];
        if class.rivals.len() < other.rivals.len() {
            std::mem::swap(&mut class.rivals, &mut other.rivals);
        }
        class.rivals.extend_from_slice(&other.rivals);
        class.free &= other.free;
        class.partner = class.partner.or(other.partner);
        class.is_used |= other.is_used;
    }

    /// Gives a class any cell, if one is left. The last cells go first: they are seldom wished for.
    fn choose(&mut self, var: Var) -> bool {
        let Some(cell) = self.choices(var).checked_ilog2() else { return false };
        self.give(var, cell as Var);
        true
    }

    fn lines_of(&mut self, code: &Code, classes: &[Var]) -> Vec<usize> {
        let mut lines = Vec::new();
        for &id in &code.order {
            for step in &code.blocks[id].steps {
                let mut vars = step.op.reads();
                vars.extend_from_slice(&step.op.writes());
                if vars.iter().any(|&var| classes.contains(&self.sets.leader(var))) {
                    lines.push(step.line);
                }
            }
        }
        lines
    }
}
