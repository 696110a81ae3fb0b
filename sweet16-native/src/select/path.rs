//! Adding instructions to one of the paths that the search is trying.

use sweet16_base::isa::Mnemonic::{self, *};

use super::instruction::{Code, Instruction, Operand, number, price};
use super::state::{REGS, Reg, State, bit};
use crate::bytes::code::{Byte, CELLS, Cells, Var};

/// What a byte of code is worth, in the cycles of code that runs once.
pub const BYTE_WORTH: f32 = 0.6;

pub const LOADS: [Mnemonic; 3] = [Lda, Ldx, Ldy];
pub const STORES: [Mnemonic; 3] = [Sta, Stx, Sty];
pub const COMPARES: [Mnemonic; 3] = [Cmp, Cpx, Cpy];

#[derive(Clone, Copy, Default)]
pub struct Path {
    pub state: State,
    pub cost: f32,
    /// Its last entry in the trail, counted from 1.
    last: usize,
}

#[derive(Clone, Copy)]
pub enum Entry {
    Code(Code),
    /// A block starts in this state.
    Begin(State),
    /// It ends in this one, with this branch if it has a test.
    End(State, Option<Mnemonic>),
}

pub struct Emitter {
    /// The entries of all paths, each with the one before it.
    trail: Vec<(Entry, usize)>,
    /// Whether the processor has the 65C02's instructions.
    pub cmos: bool,
    /// The cycles that changing X or Y is taken to cost besides, for saving them at the entry.
    pub index_cost: f32,
    /// How often the code being written runs, and the line that it stands for.
    pub weight: f32,
    pub line: usize,
    /// The line that last wrote each cell in this trace.
    pub written_at: [Option<usize>; CELLS],
}

/// INX, DEY or the like.
pub fn counting(reg: Reg, up: bool) -> (Mnemonic, Operand) {
    match reg {
        Reg::A => (if up { Inc } else { Dec }, Operand::Accumulator),
        Reg::X => (if up { Inx } else { Dex }, Operand::None),
        Reg::Y => (if up { Iny } else { Dey }, Operand::None),
    }
}

impl Emitter {
    pub fn new(cmos: bool, index_cost: f32) -> Self {
        Self {
            trail: Vec::new(),
            cmos,
            index_cost,
            weight: 1.0,
            line: 0,
            written_at: [None; CELLS],
        }
    }

    pub fn note(&mut self, path: &mut Path, entry: Entry) {
        self.trail.push((entry, path.last));
        path.last = self.trail.len();
    }

    /// A path's entries, the last first. Ends every path.
    pub fn finish(&mut self, path: Path) -> Vec<Entry> {
        let (mut entries, mut at) = (Vec::new(), path.last);
        while at > 0 {
            entries.push(self.trail[at - 1].0);
            at = self.trail[at - 1].1;
        }
        self.trail.clear();
        self.written_at = [None; CELLS];
        entries
    }

    pub fn charge(&self, path: &mut Path, cycles: f32, bytes: u8) {
        path.cost += cycles * self.weight + f32::from(bytes) * BYTE_WORTH;
    }

    pub fn push(&mut self, path: &mut Path, instruction: Instruction) {
        self.note(path, Entry::Code(Code { instruction, line: self.line }));
    }

    /// Adds an instruction. What it does to the state is for the caller to note.
    pub fn op(&mut self, path: &mut Path, mnemonic: Mnemonic, operand: Operand) {
        let (cycles, bytes) = price(mnemonic, operand);
        let extra = if matches!(mnemonic, Ldx | Ldy | Tax | Tay) { self.index_cost } else { 0.0 };
        self.charge(path, f32::from(cycles) + extra, bytes);
        self.push(path, Instruction::Plain(mnemonic, operand));
    }

    /// Adds an instruction, and the branch that mostly passes over it if there is one.
    pub fn op_unless(
        &mut self,
        path: &mut Path,
        branch: Option<Mnemonic>,
        (mnemonic, operand): (Mnemonic, Operand),
    ) {
        let Some(branch) = branch else { return self.op(path, mnemonic, operand) };
        self.charge(path, 3.2, 2 + price(mnemonic, operand).1);
        self.push(path, Instruction::Unless(branch, mnemonic, operand));
    }

    /// Brings these cells up to date in memory. That changes no flag.
    pub fn save(&mut self, path: &mut Path, cells: Cells) {
        while path.state.unsaved & cells != 0 {
            let cell = (path.state.unsaved & cells).trailing_zeros() as Var;
            let reg = path.state.holder(Byte::Var(cell)).expect("an unsaved cell is in a register");
            // The store belongs with the instruction that computed the value.
            let line = self.line;
            self.line = self.written_at[cell].unwrap_or(line);
            self.op(path, STORES[reg as usize], Operand::Cell(cell));
            self.line = line;
            path.state.unsaved &= !bit(cell);
        }
    }

    /// Saves what would be lost, of `live`, if a register changed.
    pub fn vacate(&mut self, path: &mut Path, reg: Reg, live: Cells) {
        self.save(path, path.state.only_in(reg) & live);
    }

    /// Copies one register to another, of which one is A.
    pub fn transfer(&mut self, path: &mut Path, from: Reg, to: Reg) {
        self.vacate(path, to, Cells::MAX);
        let mnemonic = if from == Reg::A {
            [Tax, Tay][to as usize - 1]
        } else {
            [Txa, Tya][from as usize - 1]
        };
        self.op(path, mnemonic, Operand::None);
        let state = &mut path.state;
        (state.cells[to as usize], state.numbers[to as usize]) =
            (state.cells[from as usize], state.numbers[from as usize]);
        state.set_flags(state.cells[to as usize]);
    }

    /// Gets a cell or a constant into a register, losing nothing. That leaves the carry alone.
    pub fn load(&mut self, path: &mut Path, reg: Reg, byte: Byte) {
        match path.state.holder(byte) {
            _ if path.state.holds(reg, byte) => {}
            Some(from) if from == Reg::A || reg == Reg::A => self.transfer(path, from, reg),
            _ => self.load_afresh(path, reg, byte),
        }
    }

    /// The same, whatever the registers hold, so that N and Z are set.
    pub fn load_afresh(&mut self, path: &mut Path, reg: Reg, byte: Byte) {
        let operand = self.operand(path, byte);
        self.vacate(path, reg, Cells::MAX);
        let (old, new) = (
            path.state.numbers[reg as usize],
            if let Byte::Number(new) = byte { Some(new) } else { None },
        );
        let (mnemonic, operand) = match (old, new) {
            (Some(old), Some(new))
                if reg != Reg::A && matches!(new.wrapping_sub(old), 1 | 0xFF) =>
            {
                counting(reg, new == old.wrapping_add(1))
            }
            _ => (LOADS[reg as usize], operand),
        };
        self.op(path, mnemonic, operand);
        let cells = if let Byte::Var(cell) = byte { bit(cell) } else { 0 };
        (path.state.cells[reg as usize], path.state.numbers[reg as usize]) = (cells, new);
        path.state.set_flags(cells);
    }

    /// A cell or a constant as an instruction's operand.
    pub fn operand(&mut self, path: &mut Path, byte: Byte) -> Operand {
        let Byte::Var(cell) = byte else { return Operand::Immediate(byte) };
        self.save(path, bit(cell));
        Operand::Cell(cell)
    }

    pub fn set_carry(&mut self, path: &mut Path, carry: bool) {
        if path.state.carry != Some(carry) {
            self.op(path, if carry { Sec } else { Clc }, Operand::None);
            path.state.set_carry(Some(carry));
        }
    }

    /// Sets N and Z by a byte that is in a register.
    pub fn test_register(&mut self, path: &mut Path, reg: Reg) {
        self.op(path, COMPARES[reg as usize], number(0));
        path.state.set_carry(Some(true));
        path.state.set_flags(path.state.cells[reg as usize]);
    }

    /// Makes all that `wanted` says true, for a block in which these cells are live.
    pub fn conform(&mut self, path: &mut Path, wanted: &State, live: Cells) {
        self.save(path, live & !wanted.unsaved);
        let lacks = |state: &State, reg: Reg| match wanted.numbers[reg as usize] {
            Some(number) if !state.holds(reg, Byte::Number(number)) => Some(Byte::Number(number)),
            _ => {
                let missing = wanted.cells[reg as usize] & !state.cells[reg as usize];
                Some(Byte::Var(missing.checked_ilog2()? as Var))
            }
        };
        // A goes first if what it wants is about to be overwritten, and else last, as a source.
        let a_first = match lacks(&path.state, Reg::A) {
            Some(byte) => {
                path.state.holder(byte).is_some_and(|reg| lacks(&path.state, reg).is_some())
            }
            None => false,
        };
        for reg in if a_first { REGS } else { [Reg::Y, Reg::X, Reg::A] } {
            if let Some(byte) = lacks(&path.state, reg) {
                self.load(path, reg, byte);
            }
        }
        if let Some(carry) = wanted.carry {
            self.set_carry(path, carry);
        }
    }

    /// Forgets what another way into the same block could not make true. That takes only stores.
    pub fn generalise(&mut self, path: &mut Path, regs: &[Reg]) {
        for reg in REGS {
            let (cells, unsaved) = (path.state.cells[reg as usize], path.state.only_in(reg));
            let is_kept = regs.contains(&reg);
            let one = match if unsaved != 0 { unsaved } else { cells }.checked_ilog2() {
                Some(cell) if is_kept => bit(cell as Var),
                _ => 0,
            };
            self.vacate(path, reg, !one);
            path.state.cells[reg as usize] = one;
            if one != 0 || !is_kept {
                path.state.numbers[reg as usize] = None;
            }
        }
        (path.state.flags, path.state.compared) = (0, None);
    }
}
