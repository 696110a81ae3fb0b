//! From a group of lines to a graph.
//!
//! Each instruction becomes all that an interpreter does, in the same order, with no thought for
//! speed. That makes the odd cases, such as R0 or R14 as a pointer, right by construction.

use sweet16_base::isa::{self, Register};

use super::graph::{BlockId, Exit, Graph, Op, START, Test, Value};
use crate::constant::Constant;
use crate::handover::{Handover, Question};
use crate::lines::calls::Calls;
use crate::lines::facts::{Facts, Known};
use crate::lines::line::{Action, Line, SCRATCH, SLOTS, STATUS, Slots, VISIBLE};
use crate::lines::registers::Registers;
use crate::lines::sets::members;

const R0: Register = Register::R0;
const STACK: Register = Register::R12;
/// How often a subroutine that is called from a loop is taken to run.
const HOT_WEIGHT: f32 = 12.0;

/// The whole program, as each group's compilation sees it.
pub struct Program<'a> {
    pub lines: &'a [Line],
    pub calls: &'a Calls,
    pub facts: &'a Facts,
    /// For each line, those that lead to it within its subroutine.
    pub ways_in: Vec<Vec<usize>>,
    /// For each line: whether control also arrives from an entry, a call or a return through R12.
    pub is_root: Vec<bool>,
    pub registers: &'a Registers,
}

struct Builder<'a> {
    program: &'a Program<'a>,
    graph: Graph,
    owns: Slots,
    /// The blocks of the lines at which ways meet.
    meetings: Vec<(usize, BlockId)>,
    /// Blocks still to be filled, each with its first line, and `slots` and `written_at` there.
    pending: Vec<(BlockId, usize, [Value; SLOTS], [usize; SLOTS])>,
    block: BlockId,
    line: usize,
    slots: [Value; SLOTS],
    /// The line that last wrote each slot.
    written_at: [usize; SLOTS],
    /// The slots that still hold what they held before this line.
    unwritten: Slots,
}

/// The graph of these lines. Before each line in `settled`, every live value goes to its own register.
pub fn build(program: &Program, group: &[usize], settled: &[bool]) -> Graph {
    let is_hot = group.iter().any(|&at| program.is_root[at] && program.calls.hot[at]);
    let mut builder = Builder {
        program,
        graph: Graph::new(group[0], if is_hot { HOT_WEIGHT } else { 1.0 }),
        owns: program.facts.summaries[group[0]].owns,
        meetings: Vec::new(),
        pending: Vec::new(),
        block: START,
        line: 0,
        slots: [Value::number(0); SLOTS],
        written_at: [group[0]; SLOTS],
        unwritten: 0,
    };
    for &at in group {
        if program.is_root[at] {
            builder.arrive(at);
        }
    }
    while let Some((block, line, slots, written_at)) = builder.pending.pop() {
        (builder.block, builder.line, builder.slots, builder.written_at) =
            (block, line, slots, written_at);
        builder.fill(settled[line]);
    }
    builder.graph
}

impl Builder<'_> {
    fn arrive(&mut self, root: usize) {
        (self.block, self.line) = (self.graph.block(root), root);
        self.graph.blocks[START].next.push(self.block);
        for slot in members(VISIBLE & !self.owns) {
            self.slots[slot] = self.graph.shared(Op::Input(slot));
        }
        let is_entry = matches!(self.program.lines[root].action, Action::Enter { .. });
        self.hand_over(if is_entry { Handover::Enter } else { Handover::Arrive(root) }, 0, VISIBLE);
        // A loop at the very start of a subroutine begins with what its callers give it.
        if !self.program.ways_in[root].is_empty() {
            for register in Register::ALL {
                let slot = usize::from(register.index());
                if self.owns >> slot & 1 != 0
                    && let Some(constant) = self.program.facts.on_arrival[root].constant(register)
                {
                    self.slots[slot] = self.graph.constant(constant);
                }
            }
        }
        self.go(root);
    }

    /// Goes on at a line, in this block if nothing else leads there.
    fn go(&mut self, to: usize) {
        if self.program.ways_in[to].len() + usize::from(self.program.is_root[to]) <= 1 {
            return self.pending.push((self.block, to, self.slots, self.written_at));
        }
        let live = self.program.facts.live[to] & self.owns;
        let place = self.meetings.partition_point(|&(line, _)| line < to);
        if self.meetings.get(place).is_none_or(|&(line, _)| line != to) {
            let (block, mut slots) = (self.graph.block(to), self.slots);
            for slot in members(self.owns) {
                let is_live = live >> slot & 1 != 0;
                slots[slot] = if is_live {
                    self.graph.push(block, to, Op::Phi, &[])
                } else {
                    Value::number(0)
                };
            }
            self.meetings.insert(place, (to, block));
            self.pending.push((block, to, slots, self.written_at));
        }
        let args = self.values(live);
        self.graph.end(self.block, Exit::Goto, &args, &[self.meetings[place].1]);
    }

    fn values(&self, slots: Slots) -> Vec<Value> {
        let mut values = Vec::new();
        for slot in members(slots) {
            values.push(self.slots[slot]);
        }
        values
    }

    /// Ends the block with a handover from which control does not come back.
    fn leave(&mut self, kind: Handover, reads: Slots) {
        let reads = reads & self.owns;
        self.end_with_handover(kind, reads, 0, &[]);
    }

    fn hand_over(&mut self, kind: Handover, reads: Slots, writes: Slots) {
        let (reads, writes) = (reads & self.owns, writes & self.owns | 1 << SCRATCH);
        let next = self.graph.block(self.line);
        self.end_with_handover(kind, reads, writes, &[next]);
        self.block = next;
        for slot in members(writes) {
            self.slots[slot] = self.push(Op::Input(slot), &[]);
        }
    }

    fn end_with_handover(&mut self, kind: Handover, reads: Slots, writes: Slots, next: &[BlockId]) {
        let args = self.values(reads);
        self.graph.end(self.block, Exit::Handover { kind, reads, writes }, &args, next);
        for slot in members(reads) {
            self.graph.blocks[self.block].arg_lines.push(self.written_at[slot]);
        }
    }

    fn push(&mut self, op: Op, args: &[Value]) -> Value {
        self.graph.push(self.block, self.line, op, args)
    }

    fn known(&self) -> &Known {
        &self.program.facts.known[self.line]
    }

    fn get(&mut self, register: Register) -> Value {
        let slot = usize::from(register.index());
        match self.known().constant(register) {
            Some(constant) if self.unwritten >> slot & 1 != 0 => self.graph.constant(constant),
            _ if register == Register::R14 => {
                self.push(Op::Join, &[self.slots[slot], self.slots[STATUS]])
            }
            _ => self.slots[slot],
        }
    }

    fn set(&mut self, register: Register, value: Value) {
        let slot = usize::from(register.index());
        self.unwritten &= !(1 << slot);
        self.slots[slot] = value;
        if register == Register::R14 {
            self.slots[slot] = self.push(Op::Low, &[value]);
            self.slots[STATUS] = self.push(Op::High, &[value]);
        }
    }

    /// Makes the status name a register, with the carry clear.
    fn name(&mut self, register: Register) {
        self.slots[STATUS] = self.graph.constant(
            self.program.registers.0[self.program.lines[self.line].naming]
                [usize::from(register.index())],
        );
    }

    fn step(&mut self, register: Register, by: i32) {
        let value = self.get(register);
        self.set(register, value.plus(by));
        self.written_at[usize::from(register.index())] = self.line;
    }

    fn load(&mut self, pointer: Register, offset: i32) -> Value {
        let address = self.get(pointer).plus(offset);
        self.push(Op::Load, &[address])
    }

    fn store(&mut self, pointer: Register, byte: Value) {
        let address = self.get(pointer);
        self.push(Op::Store, &[address, Value::number(0), byte]);
    }

    fn pop_word(&mut self, pointer: Register) -> Value {
        self.step(pointer, -2);
        let (high, low) = (self.load(pointer, 1), self.load(pointer, 0));
        self.push(Op::Join, &[low, high])
    }

    fn fill(&mut self, is_settled: bool) {
        let Program { lines, calls, facts, .. } = self.program;
        let (at, line) = (self.line, lines[self.line]);
        self.graph.blocks[self.block].line = at;
        self.unwritten = VISIBLE;
        if line.is_watched() {
            self.hand_over(
                if line.breakpoint { Handover::Breakpoint } else { Handover::Settle },
                VISIBLE,
                VISIBLE,
            );
        } else if is_settled {
            self.hand_over(Handover::Settle, facts.live[at], VISIBLE);
        }
        if line.labelled && !line.is_handover(calls.through_r12[at]) {
            self.push(Op::Label, &[]);
        }
        for slot in members(line.action.effects().1) {
            self.written_at[slot] = at;
        }
        let keep_status = line.next.is_some_and(|next| facts.live[next] >> STATUS & 1 != 0);
        match line.action {
            Action::Enter { .. } | Action::Pass => {}
            Action::Name(register) => self.name(register),
            Action::Operate(op, register) => self.operate(op, register),
            Action::Set(register, value) => {
                self.name(register);
                let value = self.graph.constant(value);
                self.set(register, value);
            }
            Action::Fetch(op, register, address) => {
                let address = self.graph.constant(address);
                let (first, second) =
                    (self.push(Op::Load, &[address]), self.push(Op::Load, &[address.plus(1)]));
                let word = self.push(
                    Op::Join,
                    &if op == isa::Op::Setm { [first, second] } else { [second, first] },
                );
                self.set(register, word);
            }
            Action::Adjust(register, by) => {
                let args = [self.get(register), self.graph.constant(by)];
                let sum = self.push(Op::Add, &args);
                self.set(register, sum);
            }
            Action::Xjsr(address) => self.hand_over(
                Handover::Routine { address: Some(address), keep_status },
                VISIBLE,
                VISIBLE,
            ),
            Action::Call => {
                self.hand_over(Handover::Routine { address: None, keep_status }, VISIBLE, VISIBLE)
            }
            Action::Bk => self.hand_over(Handover::Break, VISIBLE, VISIBLE),
            Action::Rtn => self.leave(Handover::Leave, VISIBLE),
            Action::Branch(op, to) => return self.branch(op, [to, line.next.unwrap_or(to)]),
            Action::Bs(routine) if calls.through_r12[at] => return self.call_through_r12(routine),
            Action::Bs(routine) => {
                self.name(R0);
                let kind = Handover::Call { routine, deep: calls.deep[at] };
                let callee = facts.summaries[calls.group[routine]];
                self.hand_over(kind, facts.passed(lines, calls, at), callee.changes);
            }
            Action::Rs if calls.through_r12[at] => {
                self.slots[SCRATCH] = self.pop_word(STACK);
                self.leave(Handover::Resume, VISIBLE | 1 << SCRATCH);
            }
            Action::Rs => self.leave(Handover::Return, facts.passed(lines, calls, at)),
        }
        if let Some(next) = line.next {
            self.go(next);
        }
    }

    fn call_through_r12(&mut self, routine: usize) {
        let Program { lines, calls, facts, .. } = self.program;
        self.name(R0);
        let back = self.graph.constant(Constant::label(lines[self.line].next.unwrap_or(routine)));
        for byte in [back, self.push(Op::High, &[back])] {
            self.store(STACK, byte);
            self.step(STACK, 1);
        }
        self.leave(Handover::Jump(routine), facts.passed(lines, calls, self.line));
    }

    /// `targets` are the line that is branched to, and the next.
    fn branch(&mut self, op: isa::Op, mut targets: [usize; 2]) {
        use isa::Op::*;
        let (question, test, limit) = match op {
            Bz | Bnz => (Question::Zero, Test::Equal, 0),
            Bm1 | Bnm1 => (Question::MinusOne, Test::Equal, 0xFFFF),
            _ => (Question::Negative, Test::AtLeast, 0x8000),
        };
        let (test, value, limit) = match self.known().named {
            _ if matches!(op, Bc | Bnc) => (Test::Odd, self.slots[STATUS], 0),
            Some(named) => (test, self.get(named), limit),
            None => {
                self.hand_over(Handover::Ask(question), VISIBLE, VISIBLE);
                (Test::Odd, self.slots[SCRATCH], 0)
            }
        };
        if matches!(op, Bnc | Bnz | Bp | Bnm1) {
            targets.reverse();
        }
        // What is put off until a loop ends belongs to the branch that ends it.
        for at in &mut self.written_at {
            if self.program.calls.hot[*at] {
                *at = self.line;
            }
        }
        let sides = [self.graph.block(self.line), self.graph.block(self.line)];
        self.graph.end(self.block, Exit::Branch(test), &[value, Value::number(limit)], &sides);
        for side in 0..2 {
            self.block = sides[side];
            self.go(targets[side]);
        }
    }

    fn operate(&mut self, op: isa::Op, n: Register) {
        use isa::Op::*;
        self.name(n);
        match op {
            Ld | St => {
                let (from, to) = if op == Ld { (n, R0) } else { (R0, n) };
                let value = self.get(from);
                self.set(to, value);
            }
            Inr => self.step(n, 1),
            Dcr => self.step(n, -1),
            Ldi | Lddi => {
                let low = self.load(n, 0);
                self.set(R0, low);
                self.name(R0);
                self.step(n, 1);
                if op == Lddi && n == R0 {
                    self.hand_over(Handover::ReadThroughR0, VISIBLE, VISIBLE);
                    self.step(n, 1);
                } else if op == Lddi {
                    let high = self.load(n, 0);
                    let word = self.push(Op::Join, &[low, high]);
                    self.set(R0, word);
                    self.step(n, 1);
                }
            }
            Sti | Stdi => {
                let low = self.get(R0);
                self.store(n, low);
                self.name(R0);
                self.step(n, 1);
                if op == Stdi {
                    let word = self.get(R0);
                    let high = self.push(Op::High, &[word]);
                    self.store(n, high);
                    self.step(n, 1);
                }
            }
            Popi | Stpi | Popdi => {
                let value = if op == Popdi {
                    self.pop_word(n)
                } else {
                    self.step(n, -1);
                    if op == Popi { self.load(n, 0) } else { self.get(R0) }
                };
                if op == Stpi {
                    self.store(n, value)
                } else {
                    self.set(R0, value)
                }
                self.name(R0);
            }
            _ => {
                let args = [self.get(R0), self.get(n)];
                let (sum, test) =
                    if op == Add { (Op::Add, Test::Carry) } else { (Op::Sub, Test::AtLeast) };
                let result = if op == Cpr { Register::R13 } else { R0 };
                let value = self.push(sum, &args);
                self.set(result, value);
                self.slots[STATUS] =
                    self.push(Op::Flag(test), &args).plus(2 * i32::from(result.index()));
            }
        }
    }
}
