//! The compiler's input: each instruction of the native blocks, with its branch resolved.

use sweet16_base::isa::{Op, Register};

use super::sets::flood;
use crate::constant::Constant;

/// What a line does. A target is the index of another line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Enter {
        save: bool,
    },
    /// Nothing but go on to the next line, wherever that is: BR, or a no-op.
    Pass,
    /// Only makes the status name a register: a jump through R15, or a BS that has been inlined.
    Name(Register),
    /// An operation whose only operand is a register.
    Operate(Op, Register),
    Set(Register, Constant),
    /// SETM or SETI, with its address.
    Fetch(Op, Register, Constant),
    /// ADJ0 or ADJS.
    Adjust(Register, Constant),
    /// A conditional branch.
    Branch(Op, usize),
    Bs(usize),
    Rs,
    Rtn,
    Xjsr(Constant),
    Call,
    Bk,
}

#[derive(Clone, Copy)]
pub struct Line {
    pub action: Action,
    /// The line that runs next, unless this one branches. For BS, after the subroutine has returned.
    pub next: Option<usize>,
    /// The item that it came from.
    pub item: usize,
    /// The first item of the unbroken run of native code in which it is placed.
    pub run: usize,
    /// Which of the `Registers`' tables says what its registers stand for.
    pub naming: usize,
    pub labelled: bool,
    /// Whether `.break` stands before it.
    pub breakpoint: bool,
    /// Whether it starts a loop that waits for an interrupt to change a register.
    pub waits: bool,
    /// Whether `.entry` stands before it, so that it may be called from outside.
    pub kept: bool,
}

/// A set of the machine's variables: bit n is Rn. Of R14 that is only the low byte.
pub type Slots = u32;

/// The slot of the status, R14's high byte.
pub const STATUS: usize = 16;
/// The slot of R15, which native code uses as scratch.
pub const SCRATCH: usize = 15;
pub const SLOTS: usize = 17;
/// All that other code may look at.
pub const VISIBLE: Slots = 0x7FFF | 1 << STATUS;

pub fn slot(register: Register) -> Slots {
    1 << register.index()
}

impl Action {
    pub fn subroutine(self) -> Option<usize> {
        if let Action::Bs(to) = self { Some(to) } else { None }
    }

    /// The register that it names.
    pub fn register(self) -> Option<Register> {
        use Action::*;
        match self {
            Operate(_, n) | Set(n, _) | Fetch(_, n, _) | Adjust(n, _) => Some(n),
            _ => None,
        }
    }

    /// What it reads and what it writes, leaving out what a branch tests and what other code does.
    pub fn effects(self) -> (Slots, Slots) {
        let (r0, status) = (slot(Register::R0), 1 << STATUS);
        let n = self.register().map_or(0, slot);
        match self {
            Action::Name(_) | Action::Bs(_) => (0, status),
            Action::Set(..) => (0, n | status),
            Action::Fetch(_, Register::R14, _) => (0, n | status),
            Action::Fetch(..) => (0, n),
            Action::Adjust(..) => (n, n),
            Action::Operate(op, _) => {
                let (reads, writes) = match op {
                    Op::Ld => (n, r0),
                    Op::St => (r0, n),
                    Op::Add | Op::Sub => (r0 | n, r0),
                    Op::Cpr => (r0 | n, slot(Register::R13)),
                    Op::Inr | Op::Dcr => (n, n),
                    Op::Sti | Op::Stdi | Op::Stpi => (r0 | n, n),
                    _ => (n, r0 | n),
                };
                (reads, writes | status)
            }
            _ => (0, 0),
        }
    }
}

impl Line {
    /// The lines that can follow it within one subroutine.
    pub fn onward(&self) -> Vec<usize> {
        let mut lines = Vec::new();
        if let Some(next) = self.next {
            lines.push(next);
        }
        if let Action::Branch(_, to) = self.action {
            lines.push(to);
        }
        lines
    }

    /// Changes every line number in it.
    pub fn retarget(&mut self, new: &dyn Fn(usize) -> usize) {
        self.next = self.next.map(new);
        if let Action::Branch(_, to) | Action::Bs(to) = &mut self.action {
            *to = new(*to);
        }
    }

    /// Whether other code may look at every register just before it, and change any.
    pub fn is_watched(&self) -> bool {
        self.breakpoint || self.waits
    }

    /// The same, before it or in the course of it.
    pub fn lets_others_run(&self) -> bool {
        use Action::*;
        self.is_watched()
            || matches!(self.action, Xjsr(_) | Call | Bk | Operate(Op::Lddi, Register::R0))
    }

    /// Whether all its own code comes after the registers have been brought up to date. Its labels do
    /// too, so that a debugger that stops there finds them right.
    pub fn is_handover(&self, through_r12: bool) -> bool {
        use Action::*;
        matches!(self.action, Rtn | Xjsr(_) | Call | Bk)
            || matches!(self.action, Bs(_)) && !through_r12
    }

    /// Whether control can arrive from outside the native code.
    pub fn is_entry(&self) -> bool {
        self.kept || matches!(self.action, Action::Enter { .. })
    }
}

/// For each line, those that lead to it within one subroutine, once for each way.
pub fn predecessors(lines: &[Line]) -> Vec<Vec<usize>> {
    let mut before = vec![Vec::new(); lines.len()];
    for (at, line) in lines.iter().enumerate() {
        for to in line.onward() {
            before[to].push(at);
        }
    }
    before
}

/// For each line, whether `starts` lead to it, by branches and calls.
pub fn reached_from(lines: &[Line], starts: Vec<usize>) -> Vec<bool> {
    flood(lines.len(), starts, &mut |at, more| {
        more.extend_from_slice(&lines[at].onward());
        if let Action::Bs(to) = lines[at].action {
            more.push(to);
        }
    })
}
