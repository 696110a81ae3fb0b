//! What holds at each line, followed through calls: which registers are constants, which one the
//! status names, and which will still be read. This is all that one group knows of another.

use sweet16_base::isa::{Op, Register};

use super::calls::Calls;
use super::line::{Action, Line, SCRATCH, STATUS, Slots, VISIBLE, predecessors, slot};
use crate::constant::Constant;

/// What is known before a line.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Known {
    /// R0 to R13.
    constants: [Option<Constant>; 14],
    /// The register that the status names.
    pub named: Option<Register>,
}

/// What a group of lines does, with all that it calls.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Summary {
    /// What may hold another value after it.
    pub changes: Slots,
    /// The slots whose bytes are its own to use. It leaves the others where they are.
    pub owns: Slots,
    /// What its callers read after an RS.
    pub results: Slots,
}

pub struct Facts {
    pub known: Vec<Known>,
    /// For each line, what is known when a call arrives there.
    pub on_arrival: Vec<Known>,
    /// For each line, the slots whose values are needed before it. Reading a known constant needs none.
    pub live: Vec<Slots>,
    /// For each group.
    pub summaries: Vec<Summary>,
    /// The slots that a call and a return hand over whatever they are used for.
    unsure: Slots,
    /// For each line, the slots that are needed whatever its subroutine's caller does next, and those
    /// that may still be as they are at its RS.
    needed: Vec<Slots>,
    untouched: Vec<Slots>,
}

impl Known {
    pub fn constant(&self, register: Register) -> Option<Constant> {
        *self.constants.get(usize::from(register.index()))?
    }

    fn constant_slots(&self) -> Slots {
        let mut slots = 0;
        for n in 0..14 {
            slots |= Slots::from(self.constants[n].is_some()) << n;
        }
        slots
    }

    fn common(mut self, other: &Known) -> Known {
        for n in 0..14 {
            if self.constants[n] != other.constants[n] {
                self.constants[n] = None;
            }
        }
        Known { named: self.named.filter(|_| self.named == other.named), ..self }
    }

    /// Takes these slots from `other`.
    fn with(mut self, slots: Slots, other: &Known) -> Known {
        for n in 0..14 {
            if slots >> n & 1 != 0 {
                self.constants[n] = other.constants[n];
            }
        }
        self
    }

    fn after(self, line: &Line) -> Known {
        let r0 = Register::R0;
        let written = if line.lets_others_run() { VISIBLE } else { line.action.effects().1 };
        let mut next = self.with(written, &Known::default());
        let (to, value) = match line.action {
            Action::Set(n, value) => (n, Some(value)),
            Action::Operate(Op::Ld, n) => (r0, self.constant(n)),
            Action::Operate(Op::St, n) => (n, self.constant(r0)),
            _ => (Register::R15, None),
        };
        if let Some(constant) = next.constants.get_mut(usize::from(to.index())) {
            *constant = value;
        }
        next.named = match line.action {
            // These write the status as data.
            Action::Set(Register::R14, _) | Action::Fetch(_, Register::R14, _) | Action::Bk => None,
            Action::Operate(Op::Ldi | Op::Lddi | Op::Sti | Op::Stdi, Register::R14) => None,
            Action::Operate(Op::St | Op::Inr | Op::Dcr, Register::R14)
            | Action::Name(Register::R15) => None,
            Action::Set(n, _)
            | Action::Name(n)
            | Action::Operate(Op::Ld | Op::St | Op::Inr | Op::Dcr, n) => Some(n),
            Action::Operate(Op::Cpr, _) => Some(Register::R13),
            Action::Operate(..) | Action::Bs(_) => Some(r0),
            _ => self.named,
        };
        next
    }
}

/// Of the `unsure` slots, no group knows which registers they are in another.
pub fn find(lines: &[Line], calls: &Calls, unsure: Slots) -> Facts {
    let summaries = summarise(lines, calls, unsure);
    let (known, on_arrival) = follow_constants(lines, calls, &summaries, unsure);
    let live = vec![0; lines.len()];
    let (needed, untouched) = (live.clone(), live.clone());
    let mut facts = Facts { known, on_arrival, live, summaries, unsure, needed, untouched };
    facts.follow_liveness(lines, calls);
    facts
}

fn summarise(lines: &[Line], calls: &Calls, unsure: Slots) -> Vec<Summary> {
    let mut summaries = vec![Summary::default(); lines.len()];
    let mut mentioned = vec![0; lines.len()];
    let mut lets_others_run = vec![false; lines.len()];
    for (at, line) in lines.iter().enumerate() {
        let (group, (reads, writes)) = (calls.group[at], line.action.effects());
        let stack = if calls.through_r12[at] { slot(Register::R12) } else { 0 };
        summaries[group].changes |= writes | stack;
        summaries[group].results |= if line.kept { VISIBLE } else { unsure };
        mentioned[group] |= reads | writes | stack;
        lets_others_run[group] |= line.lets_others_run();
    }
    let mut pending: Vec<usize> = (0..lines.len()).collect();
    while let Some(callee) = pending.pop() {
        for &at in &calls.callers[callee] {
            if calls.through_r12[at] {
                continue;
            }
            let group = calls.group[at];
            let old = (summaries[group], mentioned[group], lets_others_run[group]);
            summaries[group].changes |= summaries[callee].changes;
            mentioned[group] |= mentioned[callee] & !unsure;
            lets_others_run[group] |= lets_others_run[callee];
            if old != (summaries[group], mentioned[group], lets_others_run[group]) {
                pending.push(group);
            }
        }
    }
    for group in 0..lines.len() {
        let summary = &mut summaries[group];
        // A register that is only read can change all the same while other code runs.
        summary.owns = if lets_others_run[group] { mentioned[group] } else { summary.changes };
        summary.owns =
            summary.owns & !unsure | mentioned[group] & unsure | 1 << STATUS | 1 << SCRATCH;
        summary.changes |= if lets_others_run[group] { VISIBLE } else { 1 << STATUS | unsure };
    }
    summaries
}

/// What is known before each line, and when a call arrives at it.
fn follow_constants(
    lines: &[Line],
    calls: &Calls,
    summaries: &[Summary],
    unsure: Slots,
) -> (Vec<Known>, Vec<Known>) {
    fn merge(into: &mut Option<Known>, known: Known) -> bool {
        let merged = Some(into.map_or(known, |old| old.common(&known)));
        std::mem::replace(into, merged) != merged
    }
    let mut before: Vec<Option<Known>> = vec![None; lines.len()];
    let (mut on_arrival, mut returned) = (before.clone(), before.clone());
    let mut pending = Vec::new();
    for (at, line) in lines.iter().enumerate().rev() {
        if line.is_entry() || line.is_watched() {
            (before[at], on_arrival[at]) = (Some(Known::default()), Some(Known::default()));
            pending.push(at);
        }
    }
    while let Some(at) = pending.pop() {
        let (line, group) = (&lines[at], calls.group[at]);
        let Some(known) = before[at] else { continue };
        let known = known.after(line);
        let mut onward = Some(known);
        let named = known.named.filter(|&it| slot(it) & unsure == 0);
        let mut passed = Known { named, ..known.with(unsure, &Known::default()) };
        if let Action::Bs(to) = line.action {
            let pushed = if calls.through_r12[at] { 2 } else { 0 };
            passed.constants[12] = passed.constants[12].map(|stack| stack.plus(pushed));
            merge(&mut on_arrival[to], passed);
            if merge(&mut before[to], passed) {
                pending.push(to);
            }
            let changes = summaries[calls.group[to]].changes;
            onward = match returned[calls.group[to]] {
                _ if calls.through_r12[at] => {
                    if let Some(back) = line.next {
                        on_arrival[back] = Some(Known::default());
                    }
                    Some(Known::default())
                }
                Some(back) => Some(Known { named: back.named, ..known.with(changes, &back) }),
                None => None,
            };
        } else if line.action == Action::Rs && merge(&mut returned[group], passed) {
            pending.extend_from_slice(&calls.callers[group]);
        }
        for to in line.onward() {
            if let Some(known) = onward
                && merge(&mut before[to], known)
            {
                pending.push(to);
            }
        }
    }
    // Nothing is known at a line that never runs.
    let filled_in = |all: &[Option<Known>]| {
        let mut known = Vec::with_capacity(all.len());
        for it in all {
            known.push(it.unwrap_or_default());
        }
        known
    };
    (filled_in(&before), filled_in(&on_arrival))
}

impl Facts {
    fn follow_liveness(&mut self, lines: &[Line], calls: &Calls) {
        let mut before = predecessors(lines);
        let mut returns = vec![Vec::new(); lines.len()];
        for (at, line) in lines.iter().enumerate() {
            match line.action {
                Action::Bs(to) => before[to].push(at),
                Action::Rs => returns[calls.group[at]].push(at),
                _ => {}
            }
        }
        let mut pending: Vec<usize> = (0..lines.len()).collect();
        while let Some(at) = pending.pop() {
            if let Line { action: Action::Bs(to), next: Some(next), .. } = lines[at]
                && !calls.through_r12[at]
            {
                let results = &mut self.summaries[calls.group[to]].results;
                if self.live[next] & !*results != 0 {
                    *results |= self.live[next];
                    pending.extend_from_slice(&returns[calls.group[to]]);
                }
            }
            let Facts { live, needed, untouched, .. } = &*self;
            let summary = self.summaries[calls.group[at]];
            let new = (
                self.before(lines, calls, at, live, summary.results & summary.changes, VISIBLE),
                self.before(lines, calls, at, needed, 0, VISIBLE),
                self.before(lines, calls, at, untouched, VISIBLE, 0),
            );
            if new != (live[at], needed[at], untouched[at]) {
                (self.live[at], self.needed[at], self.untouched[at]) = new;
                pending.extend_from_slice(&before[at]);
            }
        }
    }

    /// What a BS or an RS hands over.
    pub fn passed(&self, lines: &[Line], calls: &Calls, at: usize) -> Slots {
        let summary = self.summaries[calls.group[at]];
        match (lines[at].action, lines[at].next) {
            (Action::Bs(to), Some(next)) => {
                let changes = self.summaries[calls.group[to]].changes;
                self.read_by_call(calls, at, to) | self.live[next] & changes & self.untouched[to]
            }
            _ => summary.results & summary.changes,
        }
    }

    fn read_by_call(&self, calls: &Calls, at: usize, to: usize) -> Slots {
        let stack = if calls.through_r12[at] || calls.deep[at] { slot(Register::R12) } else { 0 };
        self.needed[to] | self.unsure | stack
    }

    /// A set of slots before a line, given that set before each other line and after an RS. It gains
    /// those of `counted` that the line reads, and loses those that it writes.
    fn before(
        &self,
        lines: &[Line],
        calls: &Calls,
        at: usize,
        sets: &[Slots],
        returned: Slots,
        counted: Slots,
    ) -> Slots {
        let (line, known) = (&lines[at], &self.known[at]);
        let mut after = 0;
        for to in line.onward() {
            after |= sets[to];
        }
        let (reads, writes) = line.action.effects();
        let (reads, after) = match line.action {
            _ if line.lets_others_run() => (VISIBLE, 0),
            Action::Rs if !calls.through_r12[at] => (0, returned),
            Action::Rs | Action::Rtn => (VISIBLE, 0),
            Action::Bs(to) => {
                let kept = self.untouched[to] | !self.summaries[calls.group[to]].changes;
                (
                    self.read_by_call(calls, at, to) & !writes,
                    if calls.through_r12[at] { 0 } else { after & kept },
                )
            }
            Action::Branch(Op::Bc | Op::Bnc, _) => (1 << STATUS, after),
            Action::Branch(..) => match known.named {
                Some(Register::R14) => (slot(Register::R14) | 1 << STATUS, after),
                Some(named) => (slot(named) & !known.constant_slots(), after),
                None => (VISIBLE, after),
            },
            _ => (reads & !known.constant_slots(), after),
        };
        reads & counted | after & !writes
    }
}
