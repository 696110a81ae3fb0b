//! What the processor's registers and flags hold between two operations.

use crate::bytes::code::{Byte, Cells, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reg {
    A,
    X,
    Y,
}

pub const REGS: [Reg; 3] = [Reg::A, Reg::X, Reg::Y];

/// A cell or a number, in a form that is quick to compare.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Key(u16);

impl Key {
    pub fn of(byte: Byte) -> Option<Key> {
        match byte {
            Byte::Var(cell) => Some(Key(cell as u16)),
            Byte::Number(number) => Some(Key(0x100 | u16::from(number))),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct State {
    /// For each register, the cells whose value it has, and that value if it is a known number.
    pub cells: [Cells; 3],
    pub numbers: [Option<u8>; 3],
    /// The cells whose value is in a register and not yet in memory.
    pub unsaved: Cells,
    /// The cells whose value N and Z describe.
    pub flags: Cells,
    pub carry: Option<bool>,
    /// The two bytes whose comparison is in the carry, and whether it is still in Z too.
    pub compared: Option<(Key, Key, bool)>,
}

pub fn bit(cell: Var) -> Cells {
    1 << cell
}

impl State {
    pub fn holds(&self, reg: Reg, byte: Byte) -> bool {
        match byte {
            Byte::Var(cell) => self.cells[reg as usize] & bit(cell) != 0,
            Byte::Number(number) => self.numbers[reg as usize] == Some(number),
            _ => false,
        }
    }

    pub fn holder(&self, byte: Byte) -> Option<Reg> {
        REGS.into_iter().find(|&reg| self.holds(reg, byte))
    }

    /// The cells whose value is nowhere but in this register.
    pub fn only_in(&self, reg: Reg) -> Cells {
        let index = reg as usize;
        self.unsaved
            & self.cells[index]
            & !self.cells[(index + 1) % 3]
            & !self.cells[(index + 2) % 3]
    }

    /// Forgets all but these cells.
    pub fn keep(&mut self, cells: Cells) {
        self.cells = [self.cells[0] & cells, self.cells[1] & cells, self.cells[2] & cells];
        self.unsaved &= cells;
        self.flags &= cells;
        let is_lost = |Key(key)| key < 0x100 && cells >> key & 1 == 0;
        if self.compared.is_some_and(|(a, b, _)| is_lost(a) || is_lost(b)) {
            self.compared = None;
        }
    }

    /// Notes that N and Z now describe these cells, if any.
    pub fn set_flags(&mut self, cells: Cells) {
        self.flags = cells;
        if let Some((_, _, is_in_z)) = &mut self.compared {
            *is_in_z = false;
        }
    }

    pub fn set_carry(&mut self, carry: Option<bool>) {
        (self.carry, self.compared) = (carry, None);
    }

    /// Notes that a register, which has set N and Z, has a new value: that of a cell, if one is given.
    pub fn define(&mut self, reg: Reg, cell: Option<Var>) {
        let cells = cell.map_or(0, bit);
        self.keep(!cells);
        (self.cells[reg as usize], self.numbers[reg as usize]) = (cells, None);
        self.unsaved = (self.unsaved | cells) & (self.cells[0] | self.cells[1] | self.cells[2]);
        self.set_flags(cells);
    }

    /// How many registers hold something that may be of use.
    pub fn facts(&self) -> u8 {
        let is_useful = |reg: usize| u8::from(self.cells[reg] != 0 || self.numbers[reg].is_some());
        is_useful(0) + is_useful(1) + is_useful(2)
    }
}
