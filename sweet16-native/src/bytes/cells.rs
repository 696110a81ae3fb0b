//! Giving each variable a cell of the register file.
//!
//! There is no other memory to use, but most of a group's own registers are free most of the time.
//! Variables that are copied to each other share a cell where they can, the most frequent copies
//! first. That is also what brings a value to the register in which it must end.

use super::code::{Byte, CARRY, CELLS, Cells, Code, Op, Sum, Var};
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
    (0..CELLS).for_each(|cell| this.classes[cell].cell = Some(cell));
    let mut wishes = this.survey(code);
    wishes.sort();
    for &wish in wishes.iter().rev() {
        this.unite((wish >> 24 & 0xFF_FFFF) as Var, (wish & 0xFF_FFFF) as Var);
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
            step.op.target().into_iter().for_each(|var| rename(var, false));
        }
        block.test.iter_mut().for_each(|test| test.visit(&mut rename));
    }
    Ok(())
}

/// Two variables that should share a cell, as a number that sorts by what that is worth.
fn wish(worth: f32, a: Var, b: Var) -> u64 {
    u64::from(worth.to_bits() >> 15) << 48 | (a as u64) << 24 | b as u64
}

impl Allocator {
    /// Finds the rivals and the pointers, and gives the wishes.
    fn survey(&mut self, code: &mut Code) -> Vec<u64> {
        let (liveness, mut wishes) = (remove_dead(code), Vec::new());
        for &id in &code.order {
            let block = &code.blocks[id];
            let mut live = liveness.before_exit(block);
            for mut op in block.steps.iter().rev().map(|step| step.op) {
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
                for written in op.writes().into_iter().filter(|&var| var != CARRY) {
                    self.classes[written].is_used = true;
                    for &other in live.iter().filter(|&&var| {
                        var != CARRY && var != written && source != Some(Byte::Var(var))
                    }) {
                        self.separate(written, other);
                        self.separate(other, written);
                    }
                }
                op.visit(&mut |&mut low, is_pointer| {
                    if is_pointer && low >= CELLS {
                        for (var, cells) in [(low, EVEN), (low + 1, !EVEN)] {
                            self.classes[var].partner = Some(var ^ 1);
                            self.classes[var].free &= cells;
                        }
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
        self.classes[var].partner.map(|other| self.sets.leader(other))
    }

    /// The cells that a class can have, given that its partner must have the neighbour.
    fn choices(&mut self, var: Var) -> Cells {
        let theirs = self.partner(var).map_or(Cells::MAX, |other| self.classes[other].free);
        self.classes[var].free & ((theirs & EVEN) << 1 | (theirs & !EVEN) >> 1)
    }

    /// Gives a class a cell, and its partner the neighbour.
    fn give(&mut self, var: Var, cell: Var) {
        for (var, cell) in [Some((var, cell)), self.partner(var).map(|other| (other, cell ^ 1))]
            .into_iter()
            .flatten()
        {
            self.classes[var].cell = Some(cell);
            for index in 0..self.classes[var].rivals.len() {
                let rival = self.sets.leader(self.classes[var].rivals[index]);
                self.classes[rival].free &= !(1 << cell);
            }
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
        class.rivals.extend(other.rivals);
        class.free &= other.free;
        class.partner = class.partner.or(other.partner);
        class.is_used |= other.is_used;
    }

    /// Gives a class any cell, if one is left. The last cells go first: they are seldom wished for.
    fn choose(&mut self, var: Var) -> bool {
        let choices = self.choices(var);
        choices.checked_ilog2().map(|cell| self.give(var, cell as Var)).is_some()
    }

    fn lines_of(&mut self, code: &Code, classes: &[Var]) -> Vec<usize> {
        let mut lines = Vec::new();
        for step in code.order.iter().flat_map(|&id| &code.blocks[id].steps) {
            let vars = [step.op.reads(), step.op.writes()].concat();
            if vars.into_iter().any(|var| classes.contains(&self.sets.leader(var))) {
                lines.push(step.line);
            }
        }
        lines
    }
}
