//! The final instructions: jumps between pieces, and the code of each handover.

use sweet16_base::isa::Mnemonic::{self, *};
use sweet16_base::probe::ProbeKind;

use super::frame::{Frame, frames};
use super::order::{handover_of, order};
use crate::bytes::code::{Byte, STATUS_CELL, Var};
use crate::constant::Constant;
use crate::handover::{Handover, Question};
use crate::lines::calls::Calls;
use crate::lines::line::{Action, Line};
use crate::select::instruction::{Code, Instruction, Operand, Piece, number};

const R0: Var = 0;
const R10: Var = 20;
const R12: Var = 24;
const R15: Var = 30;
const STACK_PAGE: u16 = 0x100;
/// A jump that is taken this often gives way to a copy of so many instructions at its target.
const FREQUENT: f32 = 5.0;
const LONGEST_COPIED: usize = 3;

/// The code that stands for a run of native items.
pub struct Run {
    pub first_item: usize,
    pub code: Vec<Code>,
}

struct Speller<'a> {
    lines: &'a [Line],
    calls: &'a Calls,
    frames: Vec<Frame>,
    cmos: bool,
    code: Vec<Code>,
    line: usize,
    /// The lines have the first labels, the pieces the next, and each CALL two more by its line.
    first_call_label: usize,
    next_label: usize,
    /// The routines that move return addresses for deep recursion, once they exist.
    spill: Option<[usize; 2]>,
}

fn opposite(branch: Mnemonic) -> Mnemonic {
    match branch {
        Bcs => Bcc,
        Bmi => Bpl,
        _ => Bne,
    }
}

/// Whether a piece is better copied than jumped to by a jump that is taken so often. It is if it only
/// returns, or if it is short and ends in a branch that mostly goes one way.
fn is_worth_copying(piece: &Piece, weight: f32) -> bool {
    let mut length = 0;
    for code in &piece.code {
        length += usize::from(code.instruction != Instruction::Line);
    }
    match piece.next[..] {
        [(_, yes), (_, no)] => {
            length <= LONGEST_COPIED && weight >= FREQUENT && yes.min(no) < 0.25 * yes.max(no)
        }
        _ => length == 1 && handover_of(piece) == Some(Handover::Return),
    }
}

pub fn spell(mut pieces: Vec<Piece>, lines: &[Line], calls: &Calls, cmos: bool) -> Vec<Run> {
    let order = order(&mut pieces, lines);
    let (frames, first_call_label) = (frames(&pieces, lines, calls), lines.len() + pieces.len());
    let next_label = first_call_label + 2 * lines.len();
    let mut speller = Speller {
        lines,
        calls,
        frames,
        cmos,
        code: Vec::new(),
        line: 0,
        first_call_label,
        next_label,
        spill: None,
    };
    let (mut runs, mut rest) = (Vec::new(), &order[..]);
    for (at, line) in lines.iter().enumerate() {
        if matches!(lines.get(at + 1), Some(next) if next.run == line.run) {
            continue;
        }
        let (ours, later) =
            rest.split_at(rest.partition_point(|&id| lines[pieces[id].line].run <= line.run));
        for (position, &id) in ours.iter().enumerate() {
            speller.piece(&pieces, id, ours.get(position + 1).copied());
        }
        if line.action == Action::Call {
            speller.call_tail(at);
        }
        runs.push(Run { first_item: line.run, code: std::mem::take(&mut speller.code) });
        rest = later;
    }
    runs
}

impl Speller<'_> {
    fn push(&mut self, instruction: Instruction) {
        self.code.push(Code { instruction, line: self.line });
    }

    fn op(&mut self, mnemonic: Mnemonic, operand: Operand) {
        self.push(Instruction::Plain(mnemonic, operand));
    }

    fn implied(&mut self, mnemonic: Mnemonic) {
        self.op(mnemonic, Operand::None);
    }

    fn on_cell(&mut self, mnemonic: Mnemonic, cell: Var) {
        self.op(mnemonic, Operand::Cell(cell));
    }

    fn call(&mut self, label: usize) {
        self.op(Jsr, Operand::Absolute(Constant::label(label)));
    }

    fn new_label(&mut self) -> usize {
        self.next_label += 1;
        self.next_label - 1
    }

    /// An instruction that a branch to `label`, or else to just after it, passes over.
    fn unless(
        &mut self,
        branch: Mnemonic,
        mnemonic: Mnemonic,
        operand: Operand,
        label: Option<usize>,
    ) {
        let after = self.new_label();
        self.push(Instruction::Branch(branch, label.unwrap_or(after)));
        self.op(mnemonic, operand);
        self.push(Instruction::Label(after));
    }

    /// `following` is the piece that comes next in memory.
    fn piece(&mut self, pieces: &[Piece], id: usize, following: Option<usize>) {
        self.line = pieces[id].line;
        self.push(Instruction::Label(self.lines.len() + id));
        self.body(pieces, id, following, false);
    }

    fn body(&mut self, pieces: &[Piece], id: usize, following: Option<usize>, is_copy: bool) {
        let (piece, first_label) = (&pieces[id], self.lines.len());
        let mut last = piece.next.last().map(|it| it.0);
        let jump = last.filter(|_| last != following && piece.branch.is_none());
        for (position, code) in piece.code.iter().enumerate() {
            self.line = code.line;
            match code.instruction {
                Instruction::Handover(kind) => self.handover(kind),
                Instruction::Unless(branch, mnemonic, operand) => {
                    let straight_on = jump.filter(|_| position + 1 == piece.code.len());
                    self.unless(branch, mnemonic, operand, straight_on.map(|to| first_label + to));
                }
                Instruction::Line if is_copy => {}
                other => self.push(other),
            }
        }
        self.line = piece.line;
        if let (Some(branch), &[(yes, yes_weight), (no, no_weight)]) =
            (piece.branch, &piece.next[..])
        {
            let is_reversed =
                following == Some(yes) || following != Some(no) && no_weight > yes_weight;
            let (branch, taken, other) =
                if is_reversed { (opposite(branch), no, yes) } else { (branch, yes, no) };
            self.push(Instruction::Branch(branch, first_label + taken));
            last = Some(other);
        }
        match last.filter(|_| last != following) {
            Some(to)
                if piece.branch.is_none() && is_worth_copying(&pieces[to], piece.next[0].1) =>
            {
                self.body(pieces, to, following, true);
            }
            Some(to) => self.push(Instruction::Jump(first_label + to)),
            None => {}
        }
    }

    fn handover(&mut self, kind: Handover) {
        let frame = self.frames[self.calls.region[self.line]];
        if matches!(
            kind,
            Handover::Leave | Handover::Routine { .. } | Handover::Break | Handover::Call { .. }
        ) {
            self.push(Instruction::Line);
        }
        match kind {
            Handover::Enter => {
                for &(push, _) in &frame.pairs(self.cmos) {
                    self.implied(push);
                }
                self.implied(Cld);
            }
            Handover::Leave => {
                let mut pairs = frame.pairs(self.cmos);
                while pairs.len() > 1
                    && let Some((_, pull)) = pairs.pop()
                {
                    self.implied(pull);
                }
                // The probe needs an instruction of its own: other code may branch to the one after RTN.
                self.push(Instruction::Probe(ProbeKind::Return));
                self.implied(if let [(_, pull)] = pairs[..] { pull } else { Nop });
            }
            Handover::Arrive(line) => {
                self.push(Instruction::Label(line));
                if self.lines[line].kept {
                    let kind = if self.calls.needs_r12[line] {
                        ProbeKind::RoutineThroughR12
                    } else {
                        ProbeKind::Routine
                    };
                    self.push(Instruction::Probe(kind));
                }
            }
            Handover::Call { routine, deep: false } => self.call(routine),
            Handover::Call { routine, deep: true } => self.deep_call(routine),
            Handover::Return => self.implied(Rts),
            Handover::Jump(routine) => self.push(Instruction::Jump(routine)),
            Handover::Resume => self.op(Jmp, Operand::Pointer(R15)),
            Handover::Routine { address, keep_status } => self.routine(address, keep_status),
            Handover::Break => {
                self.push(Instruction::Probe(ProbeKind::Break));
                // RTI skips the byte after a BRK.
                self.implied(Brk);
                self.implied(Nop);
                self.implied(Cld);
            }
            Handover::Breakpoint => self.push(Instruction::Probe(ProbeKind::Breakpoint)),
            Handover::Settle => {}
            Handover::Ask(question) => self.ask(question),
            Handover::ReadThroughR0 => {
                self.op(Ldy, number(0));
                self.op(Lda, Operand::PointerY(R0));
                self.on_cell(Sta, R0 + 1);
            }
        }
    }

    /// The routine may enter SWEET16 itself, so the status is kept on the processor's stack.
    fn routine(&mut self, address: Option<Constant>, keep_status: bool) {
        if keep_status {
            self.on_cell(Lda, STATUS_CELL);
            self.implied(Pha);
        }
        let trampoline = self.first_call_label + 2 * self.line;
        if address.is_none() {
            let [low, high] = Byte::of(Constant::label(trampoline + 1));
            self.op(Lda, Operand::Immediate(low));
            self.on_cell(Sta, R15);
            self.op(Lda, Operand::Immediate(high));
            self.on_cell(Sta, R15 + 1);
        }
        self.op(Ldy, number(0));
        self.op(Jsr, Operand::Absolute(address.unwrap_or(Constant::label(trampoline))));
        self.implied(Cld);
        if keep_status {
            self.implied(Pla);
            self.on_cell(Sta, STATUS_CELL);
        }
    }

    /// What a CALL needs out of line. The offset byte comes last, just before the inline data.
    fn call_tail(&mut self, line: usize) {
        self.line = line;
        self.push(Instruction::Label(self.first_call_label + 2 * line));
        self.op(Jmp, Operand::Pointer(R10));
        self.push(Instruction::Label(self.first_call_label + 2 * line + 1));
        self.push(Instruction::CallOffset);
    }

    fn ask(&mut self, question: Question) {
        // The status may name R15, so that must look like an address in this code.
        let here = self.new_label();
        self.push(Instruction::Label(here));
        self.op(Lda, Operand::Immediate(Byte::High(Constant::label(here))));
        self.on_cell(Sta, R15);
        self.on_cell(Sta, R15 + 1);
        self.on_cell(Lda, STATUS_CELL);
        self.op(And, number(0x1E));
        self.implied(Tax);
        self.op(Lda, Operand::CellX(R0 + 1));
        match question {
            Question::Negative => self.op(Asl, Operand::Accumulator),
            Question::Zero => {
                self.op(Ora, Operand::CellX(R0));
                self.op(Eor, number(0xFF));
                self.op(Cmp, number(0xFF));
            }
            Question::MinusOne => {
                self.op(And, Operand::CellX(R0));
                self.op(Cmp, number(0xFF));
            }
        }
        self.on_cell(Rol, R15);
    }

    /// Recursion may fill only the upper half of the processor's stack. Past that, the caller's return
    /// address is put where an interpreter would have one, so the depth is no more limited than there.
    fn deep_call(&mut self, routine: usize) {
        let [shallow, after] = [self.new_label(), self.new_label()];
        let known = self.spill;
        let [spill, unspill] = known.unwrap_or_else(|| [self.new_label(), self.new_label()]);
        self.spill = Some([spill, unspill]);
        self.implied(Tsx);
        self.push(Instruction::Branch(Bmi, shallow));
        self.call(spill);
        self.call(routine);
        self.call(unspill);
        self.push(Instruction::Jump(after));
        if known.is_none() {
            self.spill(spill);
            self.unspill(unspill);
        }
        self.push(Instruction::Label(shallow));
        self.call(routine);
        self.push(Instruction::Label(after));
    }

    /// Moves the word under its own return address to R12's stack. X is S as it was before the call.
    fn spill(&mut self, label: usize) {
        self.push(Instruction::Label(label));
        self.op(Ldy, number(0));
        for offset in [1, 2] {
            let on_stack = Operand::AbsoluteX(Constant::number(STACK_PAGE + offset));
            self.op(Lda, on_stack);
            self.op(Sta, Operand::PointerY(R12));
            self.implied(Pla);
            self.op(Sta, on_stack);
            self.on_cell(Inc, R12);
            self.unless(Bne, Inc, Operand::Cell(R12 + 1), None);
        }
        self.implied(Rts);
    }

    /// Moves the word on R12's stack under its own return address.
    fn unspill(&mut self, label: usize) {
        self.push(Instruction::Label(label));
        self.op(Ldy, number(0));
        self.implied(Tsx);
        for offset in [2, 1] {
            let on_stack = Operand::AbsoluteX(Constant::number(STACK_PAGE + offset));
            self.on_cell(Lda, R12);
            self.unless(Bne, Dec, Operand::Cell(R12 + 1), None);
            self.on_cell(Dec, R12);
            self.op(Lda, on_stack);
            self.implied(Pha);
            self.op(Lda, Operand::PointerY(R12));
            self.op(Sta, on_stack);
        }
        self.implied(Rts);
    }
}
