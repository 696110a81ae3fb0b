//! The ways to do each operation and each test, from whatever the registers hold.

use sweet16_base::isa::Mnemonic::{self, *};

use super::instruction::{Instruction, Operand, number};
use super::path::{COMPARES, Emitter, LOADS, Path, STORES, counting};
use super::state::{Key, REGS, Reg, State, bit};
use crate::bytes::code::{Address, Byte, Cells, Op, Sum, Test, Var};

/// What is live after an operation.
#[derive(Clone, Copy)]
pub struct Live {
    pub cells: Cells,
    pub carry: bool,
}

pub struct Ways<'a> {
    pub emitter: &'a mut Emitter,
    pub live: Live,
    pub found: Vec<Path>,
}

/// The branch that is taken if a test holds.
pub fn branch_of(test: Test) -> Mnemonic {
    match test {
        Test::Equal(..) => Beq,
        Test::AtLeast(..) | Test::Carry => Bcs,
        Test::Negative(_) => Bmi,
    }
}

/// The index register that an operand takes.
fn index_of(operand: Operand) -> Option<Reg> {
    match operand {
        Operand::AbsoluteX(_) | Operand::PointerX(_) => Some(Reg::X),
        Operand::AbsoluteY(_) | Operand::PointerY(_) => Some(Reg::Y),
        _ => None,
    }
}

impl Ways<'_> {
    pub fn operation(&mut self, mut path: Path, op: Op) {
        match op {
            Op::Label => {
                self.emitter.push(&mut path, Instruction::Line);
                return self.found.push(path);
            }
            Op::Handover { kind, .. } => {
                self.emitter.save(&mut path, Cells::MAX);
                self.emitter.push(&mut path, Instruction::Handover(kind));
                path.state = State::default();
                return self.found.push(path);
            }
            Op::Move { to: Some(to), from: from @ Byte::Var(_) }
                if path.state.holder(from).is_some() =>
            {
                return self.name(path, to, from);
            }
            _ => {}
        }
        for path in self.openings(path) {
            match op {
                Op::Move { to, from: Byte::Memory(address) } => self.read(path, to, address),
                Op::Move { to, from } => self.copy(path, to.unwrap_or_default(), from),
                Op::Store { to, from } => self.write(path, to, from),
                Op::Sum(sum) => self.sum(path, sum),
                Op::Count { to, from, by } => self.count(path, to, from, by),
                Op::StepWord { low, high, up } => self.step_word(path, low, high, up),
                Op::LowBit(byte) => self.in_a(path, byte, Lsr, Operand::Accumulator, None, None),
                Op::Label | Op::Handover { .. } => {}
            }
        }
    }

    /// The path as it is, and with what only A holds put by in X or Y.
    fn openings(&mut self, path: Path) -> Vec<Path> {
        let mut paths = vec![path];
        for reg in [Reg::X, Reg::Y] {
            if path.state.only_in(Reg::A) & self.live.cells != 0 && path.state.only_in(reg) == 0 {
                let mut path = path;
                self.emitter.transfer(&mut path, Reg::A, reg);
                paths.push(path);
            }
        }
        paths
    }

    /// What must survive an operation that writes `to`.
    fn survivors(&self, to: Option<Var>) -> Cells {
        self.live.cells & !to.map_or(0, bit)
    }

    /// Copies a byte that is in a register, which takes no instruction yet.
    fn name(&mut self, mut path: Path, to: Var, from: Byte) {
        let (old, state) = (path.state, &mut path.state);
        state.keep(!bit(to));
        for reg in REGS {
            if old.holds(reg, from) {
                state.cells[reg as usize] |= bit(to);
            }
        }
        state.unsaved |= bit(to);
        if matches!(from, Byte::Var(cell) if old.flags & bit(cell) != 0) {
            state.flags |= bit(to);
        }
        self.found.push(path);
    }

    fn copy(&mut self, path: Path, to: Var, from: Byte) {
        if path.state.holder(from).is_some() {
            self.name(path, to, from);
        }
        for reg in REGS {
            if path.state.holds(reg, from) {
                continue;
            }
            let mut path = path;
            self.emitter.load(&mut path, reg, from);
            let cells = path.state.cells[reg as usize] | bit(to);
            path.state.keep(!bit(to));
            path.state.cells[reg as usize] = cells;
            path.state.unsaved |= bit(to);
            path.state.set_flags(cells);
            self.found.push(path);
        }
        if self.emitter.cmos && from == Byte::Number(0) {
            let mut path = path;
            self.emitter.op(&mut path, Stz, Operand::Cell(to));
            path.state.keep(!bit(to));
            self.found.push(path);
        }
    }

    /// The ways to get a byte of memory as an operand. They leave A and the carry alone.
    fn addresses(&mut self, mut path: Path, address: Address) -> Vec<(Path, Operand)> {
        let (index, with_x, with_y, plain) = match address {
            Address::Absolute(at) => return vec![(path, Operand::Absolute(at))],
            Address::Indexed(base, index) => {
                (Byte::Var(index), Some(Operand::AbsoluteX(base)), Operand::AbsoluteY(base), None)
            }
            Address::PointerIndexed(pointer, index) => {
                (Byte::Var(index), None, Operand::PointerY(pointer), None)
            }
            Address::Pointer(pointer, offset) => {
                let plain = (offset == 0 && self.emitter.cmos).then_some(Operand::Pointer(pointer));
                (
                    Byte::Number(offset),
                    (offset == 0).then_some(Operand::PointerX(pointer)),
                    Operand::PointerY(pointer),
                    plain,
                )
            }
        };
        if let Operand::PointerY(pointer) = with_y {
            self.emitter.save(&mut path, 3 << pointer);
        }
        if let Some(operand) = plain {
            return vec![(path, operand)];
        }
        let mut ways = Vec::new();
        for (reg, operand) in [(Reg::X, with_x), (Reg::Y, Some(with_y))] {
            let (mut path, Some(operand)) = (path, operand) else { continue };
            self.emitter.load(&mut path, reg, index);
            ways.push((path, operand));
        }
        ways
    }

    /// The same for any byte.
    fn operands(&mut self, mut path: Path, byte: Byte) -> Vec<(Path, Operand)> {
        if let Byte::Memory(address) = byte {
            return self.addresses(path, address);
        }
        let operand = self.emitter.operand(&mut path, byte);
        vec![(path, operand)]
    }

    fn read(&mut self, path: Path, to: Option<Var>, address: Address) {
        for &(path, operand) in &self.addresses(path, address) {
            let is_absolute = matches!(address, Address::Absolute(_) | Address::Indexed(..));
            for reg in REGS {
                if reg != Reg::A && (!is_absolute || index_of(operand) == Some(reg)) {
                    continue;
                }
                let mut path = path;
                self.emitter.vacate(&mut path, reg, self.survivors(to));
                self.emitter.op(&mut path, LOADS[reg as usize], operand);
                path.state.define(reg, to);
                self.found.push(path);
            }
        }
    }

    fn write(&mut self, path: Path, address: Address, from: Byte) {
        // The value may be in the register that the index needs, so it may have to go to A first.
        let mut starts = vec![path];
        if matches!(path.state.holder(from), Some(Reg::X | Reg::Y)) {
            starts.push(path);
            self.emitter.load(&mut starts[1], Reg::A, from);
        }
        for start in starts {
            for &(path, operand) in &self.addresses(start, address) {
                for reg in REGS {
                    if reg != Reg::A && !matches!(operand, Operand::Absolute(_)) {
                        continue;
                    }
                    let mut path = path;
                    self.emitter.load(&mut path, reg, from);
                    self.emitter.op(&mut path, STORES[reg as usize], operand);
                    self.found.push(path);
                }
            }
        }
    }

    /// Loads A, and changes it and the carry with one instruction.
    fn in_a(
        &mut self,
        mut path: Path,
        a: Byte,
        mnemonic: Mnemonic,
        operand: Operand,
        to: Option<Var>,
        leaves: Option<bool>,
    ) {
        self.emitter.load(&mut path, Reg::A, a);
        self.emitter.vacate(&mut path, Reg::A, self.survivors(to));
        self.emitter.op(&mut path, mnemonic, operand);
        path.state.define(Reg::A, to);
        path.state.set_carry(leaves);
        self.found.push(path);
    }

    fn sum(&mut self, path: Path, sum: Sum) {
        let Sum { to, a, b, subtract, carry, leaves } = sum;
        if a == b && !subtract && carry != Some(true) {
            let shift = if carry.is_none() { Rol } else { Asl };
            self.in_a(path, a, shift, Operand::Accumulator, to, leaves);
            for mut path in self.in_memory(path, to, a) {
                self.emitter.op(&mut path, shift, Operand::Cell(to.unwrap_or_default()));
                path.state.set_flags(to.map_or(0, bit));
                path.state.set_carry(leaves);
                self.found.push(path);
            }
            return;
        }
        if to.is_none() && subtract && carry == Some(true) {
            return self.compare(path, a, b);
        }
        self.add(path, sum);
        if !subtract && !b.is_memory() {
            self.add(path, Sum { a: b, b: a, ..sum });
        }
        // If only the carry is added, the byte seldom changes.
        let up = match (b, subtract) {
            _ if carry.is_some() || self.live.carry => return,
            (Byte::Number(0), _) => !subtract,
            (Byte::Number(0xFF), false) => false,
            _ => return,
        };
        let first = self.found.len();
        self.count_once(path, to, a, up, Some(if up { Bcc } else { Bcs }));
        for path in &mut self.found[first..] {
            path.state.set_flags(0);
        }
    }

    fn add(&mut self, path: Path, Sum { to, a, mut b, subtract, mut carry, leaves }: Sum) {
        // With the wrong carry known, a number one less saves setting it.
        if let (Byte::Number(value @ 1..), Some(given)) = (b, carry)
            && given == subtract
            && path.state.carry == Some(!given)
        {
            (b, carry) = (Byte::Number(value - 1), None);
        }
        for &(mut path, operand) in &self.operands(path, b) {
            if let Some(carry) = carry {
                self.emitter.set_carry(&mut path, carry);
            }
            self.in_a(path, a, if subtract { Sbc } else { Adc }, operand, to, leaves);
        }
    }

    /// The ways to get `from` into the memory of the cell `to`, and into no register as that cell.
    fn in_memory(&mut self, mut path: Path, to: Option<Var>, from: Byte) -> Vec<Path> {
        let Some(to) = to else { return Vec::new() };
        if from == Byte::Var(to) {
            self.emitter.save(&mut path, bit(to));
            path.state.keep(!bit(to));
            return vec![path];
        }
        let (holder, mut paths) = (path.state.holder(from), Vec::new());
        for reg in REGS {
            if holder.is_none() || holder == Some(reg) {
                let mut path = path;
                self.emitter.load(&mut path, reg, from);
                self.emitter.op(&mut path, STORES[reg as usize], Operand::Cell(to));
                path.state.keep(!bit(to));
                paths.push(path);
            }
        }
        paths
    }

    /// Adds or subtracts one, unless `skip` is given and is taken. Leaves the carry alone.
    fn count_once(
        &mut self,
        path: Path,
        to: Option<Var>,
        from: Byte,
        up: bool,
        skip: Option<Mnemonic>,
    ) {
        for mut path in self.in_memory(path, to, from) {
            let in_memory = (if up { Inc } else { Dec }, Operand::Cell(to.unwrap_or_default()));
            self.emitter.op_unless(&mut path, skip, in_memory);
            path.state.set_flags(to.map_or(0, bit));
            self.found.push(path);
        }
        for reg in REGS {
            if reg != Reg::A || self.emitter.cmos {
                let mut path = path;
                self.emitter.load(&mut path, reg, from);
                self.emitter.vacate(&mut path, reg, self.survivors(to));
                self.emitter.op_unless(&mut path, skip, counting(reg, up));
                path.state.define(reg, to);
                self.found.push(path);
            }
        }
    }

    fn count(&mut self, path: Path, to: Var, from: Byte, by: i8) {
        if !self.live.carry || by == 0 {
            let b = Byte::Number(by.unsigned_abs());
            match by {
                0 if from == Byte::Var(to) => return self.found.push(path),
                0 => return self.copy(path, to, from),
                _ => self.add(
                    path,
                    Sum {
                        to: Some(to),
                        a: from,
                        b,
                        subtract: by < 0,
                        carry: Some(by < 0),
                        leaves: None,
                    },
                ),
            }
        }
        let first = self.found.len();
        self.count_once(path, Some(to), from, by > 0, None);
        for path in &mut self.found[first..] {
            let (mnemonic, operand) = match path.state.holder(Byte::Var(to)) {
                Some(reg) => counting(reg, by > 0),
                None => (if by > 0 { Inc } else { Dec }, Operand::Cell(to)),
            };
            for _ in 1..by.unsigned_abs() {
                self.emitter.op(path, mnemonic, operand);
            }
        }
    }

    fn step_word(&mut self, mut path: Path, low: Var, high: Var, up: bool) {
        let (outer, found) = (self.live, std::mem::take(&mut self.found));
        // Through the carry, which suits a low byte that is in A.
        self.live = Live { cells: outer.cells | bit(high), carry: true };
        let sum = Sum {
            to: Some(low),
            a: Byte::Var(low),
            b: Byte::Number(1),
            subtract: !up,
            carry: Some(!up),
            leaves: None,
        };
        self.add(path, sum);
        self.live = outer;
        for path in std::mem::replace(&mut self.found, found) {
            self.sum(
                path,
                Sum { to: Some(high), a: Byte::Var(high), b: Byte::Number(0), carry: None, ..sum },
            );
        }
        // Through Z. Each byte is counted in X or Y if it is there alone, and else in memory.
        let mut counter_of = |cell: Var| {
            for reg in [Reg::X, Reg::Y] {
                if path.state.cells[reg as usize] == bit(cell) {
                    return (Some(reg), counting(reg, up));
                }
            }
            (None, (if up { Inc } else { Dec }, self.emitter.operand(&mut path, Byte::Var(cell))))
        };
        let ((low_reg, count_low), (high_reg, count_high)) = (counter_of(low), counter_of(high));
        let mut starts = vec![path];
        if !up {
            starts = self.flags(path, Byte::Var(low), &[Reg::A]);
        }
        for mut path in starts {
            if up {
                self.emitter.op(&mut path, count_low.0, count_low.1);
            }
            self.emitter.op_unless(&mut path, Some(Bne), count_high);
            if !up {
                self.emitter.op(&mut path, count_low.0, count_low.1);
            }
            path.state.keep(!bit(low) & !bit(high));
            if let Some(reg) = low_reg {
                path.state.define(reg, Some(low));
            }
            if let Some(reg) = high_reg {
                path.state.define(reg, Some(high));
            }
            path.state.set_flags(if up { 0 } else { bit(low) });
            self.found.push(path);
        }
    }

    /// The ways to set N and Z by a byte, of which some change one of `regs`.
    fn flags(&mut self, path: Path, byte: Byte, regs: &[Reg]) -> Vec<Path> {
        if matches!(byte, Byte::Var(cell) if path.state.flags & bit(cell) != 0) {
            return vec![path];
        }
        let mut paths = Vec::new();
        for reg in REGS {
            let mut path = path;
            if path.state.holds(reg, byte) {
                self.emitter.test_register(&mut path, reg);
            } else if regs.contains(&reg) {
                self.emitter.load(&mut path, reg, byte);
            } else {
                continue;
            }
            paths.push(path);
        }
        paths
    }

    fn compare(&mut self, path: Path, a: Byte, b: Byte) {
        for &(path, operand) in &self.operands(path, b) {
            for reg in REGS {
                if reg != Reg::A && b.is_memory() {
                    continue;
                }
                let mut path = path;
                self.emitter.load(&mut path, reg, a);
                self.emitter.op(&mut path, COMPARES[reg as usize], operand);
                path.state.set_flags(if operand == number(0) {
                    path.state.cells[reg as usize]
                } else {
                    0
                });
                path.state.carry = None;
                path.state.compared = match (Key::of(a), Key::of(b)) {
                    (Some(a), Some(b)) => Some((a, b, true)),
                    _ => None,
                };
                self.found.push(path);
            }
        }
    }

    pub fn test(&mut self, path: Path, test: Test) {
        let is_compared = |a, b, needs_z: bool| {
            path.state.compared.is_some_and(|(x, y, is_in_z)| {
                (Some(x), Some(y)) == (Key::of(a), Key::of(b)) && (is_in_z || !needs_z)
            })
        };
        match test {
            Test::Carry => self.found.push(path),
            Test::Negative(byte) | Test::Equal(byte, Byte::Number(0)) => {
                for path in self.flags(path, byte, &REGS) {
                    self.found.push(path);
                }
            }
            Test::AtLeast(a, b) if is_compared(a, b, false) => self.found.push(path),
            Test::Equal(a, b) if is_compared(a, b, true) || is_compared(b, a, true) => {
                self.found.push(path)
            }
            Test::AtLeast(a, b) => self.compare(path, a, b),
            Test::Equal(a, b) => {
                self.compare(path, a, b);
                if !b.is_memory() {
                    self.compare(path, b, a);
                }
            }
        }
    }
}
