//! Following a machine from one of the program's own instructions to the next.
//!
//! The CPU is stepped until it is at the user's 6502 code, in another native operation, or
//! at an interpreter's step probe. On the way we keep a shadow stack of calls. One on the 6502's
//! stack ends when the stack pointer is back above it, however that came about; a BS ends at RS.

use sweet16_asm::isa::{Mnemonic, Op};
use sweet16_asm::program::LineKind;

use super::map::{CodeMap, Role};
use crate::machine::Machine;
use crate::stop::Stop;
use crate::systems::Write;

/// What cycles are charged to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    StartUp,
    Interrupt,
    Instruction(u16),
}

/// A call or an interrupt on the 6502's stack.
#[derive(Clone, Copy)]
struct StackFrame {
    caller: Owner,
    /// The stack pointer once it has returned.
    s: u8,
    /// How many BS calls were under way when it was made.
    subroutines: usize,
}

#[derive(Clone)]
pub(super) struct Follower {
    pub machine: Machine,
    pub address: u16,
    pub kind: LineKind,
    /// The instructions completed.
    pub steps: u64,
    /// False if a limit or a lack of keys cut the last step short.
    pub is_between_steps: bool,
    pub ended: Option<Stop>,
    /// What the last step's own instructions wrote.
    pub writes: Vec<Write>,
    /// Whether to jump over the next BRK, as a handler that does nothing would.
    pub skips_brk: bool,
    owner: Owner,
    frames: Vec<StackFrame>,
    /// For each BS under way, where it put its return address.
    subroutines: Vec<u16>,
    /// An XJSR or CALL whose routine the interpreter has yet to enter, and the depth of `frames`.
    pending_call: Option<(Owner, usize)>,
}

impl Follower {
    pub fn new(machine: Machine) -> Self {
        Self {
            address: machine.cpu().pc,
            machine,
            kind: LineKind::Machine,
            steps: 0,
            is_between_steps: false,
            ended: None,
            writes: Vec::new(),
            skips_brk: false,
            owner: Owner::StartUp,
            frames: Vec::new(),
            subroutines: Vec::new(),
            pending_call: None,
        }
    }

    pub fn run_to_first_instruction(&mut self, map: &CodeMap, deadline: u64) {
        if !self.note_user_instruction(map) {
            let _ = self.step(map, deadline, &mut |_, _| {});
            self.steps = 0;
        }
    }

    pub fn depth(&self) -> usize {
        self.frames.len() + self.subroutines.len()
    }

    pub fn registers(&self, map: &CodeMap) -> [u16; 16] {
        let (cpu, in_zero_page) = (self.machine.cpu(), self.machine.register_file());
        match map.role(cpu.pc) {
            // The start-up code has given the zero page back.
            _ if self.ended == Some(Stop::Returned) => self.machine.registers(),
            Role::Interpreter(residence) => {
                let x = u16::from_le_bytes([cpu.x, cpu.x_high]);
                let y = u16::from_le_bytes([cpu.y, cpu.y_high]);
                residence.registers(in_zero_page, x, y)
            }
            _ => in_zero_page,
        }
    }

    /// The next bytecode instruction's operation, if it is bytecode.
    fn operation(&self) -> Option<Op> {
        let opcode = self.machine.system.peek(self.address);
        (self.kind == LineKind::Bytecode)
            .then(|| Op::decode(opcode, self.machine.program().extensions()))
    }

    pub fn is_at_bk(&self, map: &CodeMap) -> bool {
        self.operation() == Some(Op::Bk) || map.native_breaks.contains(&self.address)
    }

    pub fn backtrace(&self) -> Vec<u16> {
        let mut calls = Vec::new();
        calls.push(self.address);
        let (mut frames, mut subroutines) = (&self.frames[..], &self.subroutines[..]);
        loop {
            let frame = frames.split_off_last();
            let outer = frame.map_or(0, |frame| frame.subroutines);
            while subroutines.len() > outer
                && let Some(&slot) = subroutines.split_off_last()
            {
                // BS pushes the address of its own second byte.
                calls.push(self.machine.peek_word(slot).wrapping_sub(1));
            }
            let Some(frame) = frame else { return calls };
            if let Owner::Instruction(address) = frame.caller {
                calls.push(address);
            }
        }
    }

    /// Executes the next instruction, reporting every cycle to `charge`.
    pub fn step(
        &mut self,
        map: &CodeMap,
        deadline: u64,
        charge: &mut dyn FnMut(Owner, u64),
    ) -> Option<Stop> {
        self.writes.clear();
        while self.ended.is_none() {
            if self.machine.cycles() >= deadline {
                return Some(Stop::Limit);
            }
            if self.is_between_steps {
                self.begin_instruction();
            }
            match self.step_cpu(map, deadline, charge) {
                Some(Stop::NeedsInput) => return Some(Stop::NeedsInput),
                Some(stop) => self.end(stop, map),
                None if self.note_user_instruction(map) => {}
                None => continue,
            }
            self.steps += 1;
            break;
        }
        self.ended
    }

    fn end(&mut self, stop: Stop, map: &CodeMap) {
        (self.ended, self.is_between_steps) = (Some(stop), true);
        if matches!(stop, Stop::Break { .. }) {
            // The BRK's own frame leads nowhere.
            self.frames.pop_if(|frame| frame.caller == Owner::Instruction(self.address));
        }
        // A failure inside an engine or a ROM stays with the instruction that led there.
        if !stop.is_success() && self.is_at_user_code(map) && !matches!(stop, Stop::Break { .. }) {
            (self.address, self.kind) = (self.machine.cpu().pc, LineKind::Machine);
        }
    }

    /// Notes what the bytecode instruction that is about to run does to the stack of calls.
    fn begin_instruction(&mut self) {
        (self.is_between_steps, self.owner) = (false, Owner::Instruction(self.address));
        match self.operation() {
            Some(Op::Bs) => {
                let r12 = self.machine.register_file()[12];
                if self.subroutines.last() != Some(&r12.wrapping_sub(2)) {
                    self.drop_subroutines_from(r12);
                }
                // Deeper than this, the return stack has wrapped round over itself.
                if self.subroutines.len() < 0x8000 {
                    self.subroutines.push(r12);
                }
            }
            Some(Op::Rs) => {
                self.drop_subroutines_from(self.machine.register_file()[12].wrapping_sub(2))
            }
            Some(Op::Xjsr | Op::Call) => self.pending_call = Some((self.owner, self.frames.len())),
            _ => {}
        }
    }

    fn drop_subroutines_from(&mut self, slot: u16) {
        if let Some(index) = self.subroutines.iter().rposition(|&other| other == slot) {
            self.subroutines.truncate(index);
        }
    }

    fn push_frame(&mut self, caller: Owner, s: u8) {
        // The stack holds no more than this; a program that wraps it loses its oldest calls.
        if self.frames.len() == 128 {
            self.frames.remove(0);
        }
        self.frames.push(StackFrame { caller, s, subroutines: self.subroutines.len() });
    }

    fn step_cpu(
        &mut self,
        map: &CodeMap,
        deadline: u64,
        charge: &mut dyn FnMut(Owner, u64),
    ) -> Option<Stop> {
        let (before, cycles) = (self.machine.cpu(), self.machine.cycles());
        let interrupted = self.machine.interrupt_is_due();
        let opcode = self.machine.system.peek(before.pc);
        if !interrupted
            && opcode == 0
            && !self.machine.system.is_rom(before.pc)
            && std::mem::take(&mut self.skips_brk)
        {
            self.machine.core.registers.pc = before.pc.wrapping_add(2);
            return None;
        }
        if interrupted {
            self.push_frame(self.owner, before.s);
            self.owner = Owner::Interrupt;
        } else if map.role(before.pc) == Role::Finish {
            self.owner = Owner::StartUp;
        }
        let (logged, in_rom) = (self.writes.len(), self.machine.system.is_rom(before.pc));
        let limit = deadline.saturating_add(self.machine.first_cycle);
        let stop = self.machine.advance(limit, Some(&mut self.writes));
        if in_rom || self.owner != Owner::Instruction(self.address) {
            self.writes.truncate(logged);
        }
        charge(self.owner, self.machine.cycles() - cycles);

        let after = self.machine.cpu();
        if after.s != before.s && !interrupted {
            let mnemonic = self.machine.core.cpu().decode(opcode).mnemonic;
            let enters_bytecode = || {
                let next = map.line(before.pc.wrapping_add(3));
                map.is_engine(after.pc) || next.is_some_and(|line| line.kind == LineKind::Bytecode)
            };
            let is_call = matches!(mnemonic, Mnemonic::Jsr | Mnemonic::Jsl) && !enters_bytecode();
            let is_user_code =
                !in_rom && (map.role(before.pc) == Role::Machine || map.line(before.pc).is_some());
            if is_user_code && is_call || mnemonic == Mnemonic::Brk && !in_rom && stop.is_none() {
                self.push_frame(self.owner, before.s);
            }
            while let Some(frame) = self.frames.last().copied()
                && after.s.wrapping_sub(frame.s) as i8 >= 0
            {
                self.frames.pop();
                self.subroutines.truncate(frame.subroutines);
                self.owner = frame.caller;
            }
        }
        stop
    }

    fn is_at_user_code(&self, map: &CodeMap) -> bool {
        let pc = self.machine.cpu().pc;
        map.role(pc) == Role::Machine && !self.machine.system.is_rom(pc)
    }

    /// If the machine is about to execute an instruction of the user's, takes note of which.
    fn note_user_instruction(&mut self, map: &CodeMap) -> bool {
        let cpu = self.machine.cpu();
        if self.machine.interrupt_is_due()
            || !self.machine.system.program_is_running()
            || self.machine.core.is_waiting()
        {
            return false;
        }
        (self.address, self.kind) = match map.role(cpu.pc) {
            Role::Interpreter(_) => (self.registers(map)[15].wrapping_add(1), LineKind::Bytecode),
            // A loop can jump past the part of an operation that was hoisted out of it.
            Role::Native(start) if cpu.pc == start || self.owner != Owner::Instruction(start) => {
                (start, LineKind::Native)
            }
            _ if self.is_at_user_code(map) => (cpu.pc, LineKind::Machine),
            _ => return false,
        };
        let depth = self.frames.len();
        if let Some((caller, _)) = self.pending_call.take_if(|&mut (_, at)| depth <= at)
            && self.kind != LineKind::Bytecode
        {
            self.push_frame(caller, cpu.s.wrapping_add(2));
        }
        self.is_between_steps = true;
        true
    }
}
