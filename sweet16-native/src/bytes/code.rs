//! Blocks of operations on byte variables, close to what a 6502 does but with no A, X or Y.

use crate::constant::Constant;
use crate::handover::Handover;
use crate::lines::line::{STATUS, Slots};
use crate::lines::sets::members;

/// A byte variable. Those below [`CELLS`] are the bytes of the register file, which are called cells.
pub type Var = usize;
/// A set of cells, one bit each.
pub type Cells = u32;

pub const CELLS: Var = 32;
/// The processor's carry, which is followed as if it were a variable.
pub const CARRY: Var = 32;
/// The first of the variables that have no cell yet. It is even, as a pointer's low byte must be.
pub const FIRST_FREE: Var = 34;
pub const STATUS_CELL: Var = 29;

/// The cells of a slot: two for a register, but one each for R14's low byte and the status.
pub fn slot_cells(slot: usize) -> std::ops::Range<Var> {
    match slot {
        14 => 28..STATUS_CELL,
        STATUS => STATUS_CELL..STATUS_CELL + 1,
        _ => 2 * slot..2 * slot + 2,
    }
}

pub fn cells_of(slots: Slots) -> Cells {
    let mut cells = 0;
    for slot in members(slots) {
        for cell in slot_cells(slot) {
            cells |= 1 << cell;
        }
    }
    cells
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Address {
    Absolute(Constant),
    Indexed(Constant, Var),
    /// The word in this variable and the next, plus a number.
    Pointer(Var, u8),
    /// The same plus a variable.
    PointerIndexed(Var, Var),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Byte {
    Var(Var),
    Number(u8),
    /// A byte of a constant that is not a number yet.
    Low(Constant),
    High(Constant),
    /// Only as the source of a move, or the second operand of a sum or a comparison.
    Memory(Address),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Sum {
    /// `None` if only the carry is wanted.
    pub to: Option<Var>,
    pub a: Byte,
    pub b: Byte,
    pub subtract: bool,
    /// The carry that goes in, unless it is the one that the last sum left.
    pub carry: Option<bool>,
    /// The carry that comes out, if that is known.
    pub leaves: Option<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Op {
    /// With no variable, memory is read for the sake of the reading.
    Move {
        to: Option<Var>,
        from: Byte,
    },
    Store {
        to: Address,
        from: Byte,
    },
    Sum(Sum),
    /// Adds a small number, and leaves the carry alone.
    Count {
        to: Var,
        from: Byte,
        by: i8,
    },
    /// Adds or subtracts one from a word where it is. The carry is lost.
    StepWord {
        low: Var,
        high: Var,
        up: bool,
    },
    /// Puts bit 0 in the carry.
    LowBit(Byte),
    Handover {
        kind: Handover,
        reads: Cells,
        writes: Cells,
    },
    /// Where the labels of its line are to point.
    Label,
}

#[derive(Clone, Copy)]
pub struct Step {
    pub op: Op,
    pub line: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Test {
    Equal(Byte, Byte),
    AtLeast(Byte, Byte),
    Negative(Byte),
    Carry,
}

/// A way out of a block, and how often it is taken.
#[derive(Clone, Copy)]
pub struct Edge {
    pub to: usize,
    pub weight: f32,
}

#[derive(Clone)]
pub struct Block {
    pub steps: Vec<Step>,
    /// With a test, the first of two edges is taken if it holds.
    pub test: Option<Test>,
    pub edges: Vec<Edge>,
    /// The line that its exit stands for.
    pub line: usize,
    pub weight: f32,
}

pub struct Code {
    pub blocks: Vec<Block>,
    /// The blocks that can run, each before those that it leads to, except round a cycle.
    pub order: Vec<usize>,
    pub variables: usize,
}

impl Address {
    /// The variable after a pointer's is read too, but is not visited.
    pub fn visit(&mut self, visit: Visitor) {
        match self {
            Address::Absolute(_) => {}
            Address::Indexed(_, index) => visit(index, false),
            Address::Pointer(pointer, _) => visit(pointer, true),
            Address::PointerIndexed(pointer, index) => {
                visit(pointer, true);
                visit(index, false);
            }
        }
    }
}

impl Byte {
    pub fn of(constant: Constant) -> [Byte; 2] {
        match constant.as_number() {
            Some(number) => [Byte::Number(number as u8), Byte::Number((number >> 8) as u8)],
            None => [Byte::Low(constant), Byte::High(constant)],
        }
    }

    pub fn is_memory(self) -> bool {
        matches!(self, Byte::Memory(_))
    }

    /// Visits the variables that it reads, saying of each whether it is a pointer.
    pub fn visit(&mut self, visit: Visitor) {
        match self {
            Byte::Var(var) => visit(var, false),
            Byte::Memory(address) => address.visit(visit),
            _ => {}
        }
    }
}

impl Sum {
    /// Subtracting a byte from itself passes the carry on as it was.
    pub fn keeps_carry(&self) -> bool {
        self.subtract && self.carry.is_none() && self.a == self.b
    }
}

/// Is called with each variable that is read, and whether it is a pointer.
type Visitor<'a> = &'a mut dyn FnMut(&mut Var, bool);

/// Collects the variables that a `visit` method reads.
fn reads(visit: &mut dyn FnMut(Visitor)) -> Vec<Var> {
    let mut vars = Vec::new();
    visit(&mut |&mut var, is_pointer| {
        vars.push(var);
        if is_pointer {
            vars.push(var + 1);
        }
    });
    vars
}

impl Op {
    /// Visits the variables that it names and reads, as [`Byte::visit`] does.
    pub fn visit(&mut self, visit: Visitor) {
        match self {
            Op::Move { from, .. } | Op::Count { from, .. } | Op::LowBit(from) => from.visit(visit),
            Op::Store { to, from } => {
                to.visit(visit);
                from.visit(visit);
            }
            Op::Sum(Sum { a, b, .. }) => {
                a.visit(visit);
                b.visit(visit);
            }
            Op::StepWord { low, high, .. } => {
                visit(low, false);
                visit(high, false);
            }
            Op::Handover { .. } | Op::Label => {}
        }
    }

    /// The one variable that it computes, if it is that kind of operation.
    pub fn target(&mut self) -> Option<&mut Var> {
        match self {
            Op::Move { to, .. } | Op::Sum(Sum { to, .. }) => to.as_mut(),
            Op::Count { to, .. } => Some(to),
            _ => None,
        }
    }

    pub fn reads(mut self) -> Vec<Var> {
        let mut vars = reads(&mut |visit| self.visit(visit));
        match self {
            Op::Sum(Sum { carry: None, .. }) => vars.push(CARRY),
            Op::Handover { reads, .. } => vars = members(reads),
            _ => {}
        }
        vars
    }

    pub fn writes(mut self) -> Vec<Var> {
        let mut vars = match self {
            Op::Sum(sum) if sum.keeps_carry() => Vec::new(),
            Op::Sum(_) | Op::LowBit(_) => vec![CARRY],
            Op::StepWord { low, high, .. } => vec![low, high, CARRY],
            Op::Handover { writes, .. } => {
                let mut vars = members(writes);
                vars.push(CARRY);
                vars
            }
            _ => Vec::new(),
        };
        if let Some(&mut var) = self.target() {
            vars.push(var);
        }
        vars
    }

    /// Whether it reads or writes memory, or lets other code do so.
    pub fn touches_memory(self) -> bool {
        match self {
            Op::Move { from: byte, .. } | Op::Sum(Sum { b: byte, .. }) => byte.is_memory(),
            Op::Store { .. } | Op::Handover { .. } => true,
            _ => false,
        }
    }
}

impl Test {
    pub fn visit(&mut self, visit: Visitor) {
        match self {
            Test::Equal(a, b) | Test::AtLeast(a, b) => {
                a.visit(visit);
                b.visit(visit);
            }
            Test::Negative(byte) => byte.visit(visit),
            Test::Carry => {}
        }
    }

    pub fn reads(mut self) -> Vec<Var> {
        if self == Test::Carry { vec![CARRY] } else { reads(&mut |visit| self.visit(visit)) }
    }
}

impl Code {
    /// For each block, those that lead to it, once for each edge.
    pub fn predecessors(&self) -> Vec<Vec<usize>> {
        let mut before = vec![Vec::new(); self.blocks.len()];
        for &id in &self.order {
            for edge in &self.blocks[id].edges {
                before[edge.to].push(id);
            }
        }
        before
    }
}
