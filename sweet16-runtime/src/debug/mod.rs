//! Debugging at the level of the source, across both instruction sets.
//!
//! `follow` moves a machine from one instruction of the user's to the next, passing through engines
//! and ROMs. Everything else is built on that one step. Stepping back restores a snapshot and steps
//! forward again, which works because a machine is deterministic.

mod follow;
mod history;
mod map;
mod profile;
mod text;
mod trace;

use std::fmt;

use sweet16_asm::isa::Register;
use sweet16_asm::program::LineKind;

pub use profile::{Cost, Profile};
pub use text::Disassembled;
pub use trace::{Change, Executed};

use crate::machine::Machine;
use crate::stop::Stop;
use crate::systems::KeyError;
use follow::Follower;
use history::History;
use map::CodeMap;

/// The cycles that one command may take, unless the caller chooses.
const DEFAULT_CYCLE_LIMIT: u64 = 100_000_000;

/// Something whose change pauses the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Watch {
    /// A SWEET16 register.
    Register(Register),
    /// Memory: an address and a number of bytes.
    Memory(u16, u16),
}

/// Why the debugger gave control back.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pause {
    /// The step is complete.
    Stepped,
    /// The next instruction has a breakpoint or a `.break`, or is a BK.
    Breakpoint,
    /// Something that is watched has changed.
    #[non_exhaustive]
    Watch {
        /// The address of the instruction that changed it.
        by: u16,
        /// What changed.
        changes: Vec<Change>,
    },
    /// The run has stopped. It can go on after [`Stop::Limit`] and [`Stop::NeedsInput`].
    Stopped(Stop),
}

/// A machine under control, paused before one of the program's own instructions.
///
/// ```
/// use sweet16_asm::Program;
/// use sweet16_runtime::{Debugger, Machine, Pause, Watch};
///
/// // At $C000: ldx #7; stx $2000; rts
/// let program = Program::from_prg(&[0x00, 0xC0, 0xA2, 7, 0x8E, 0x00, 0x20, 0x60])?;
/// let mut debugger = Debugger::new(Machine::c64(&program));
/// debugger.watch(Watch::Memory(0x2000, 1));
/// assert!(matches!(debugger.resume(), Pause::Watch { by: 0xC002, .. }));
/// debugger.step_back(1);
/// assert_eq!((debugger.address(), debugger.machine().memory()[0x2000]), (0xC002, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Debugger {
    map: CodeMap,
    now: Follower,
    history: History,
    /// For each address, whether it has a breakpoint.
    breakpoints: Vec<bool>,
    watches: Vec<Watch>,
    cycle_limit: u64,
}

impl Debugger {
    /// Takes over a machine, and runs it to the program's next instruction.
    pub fn new(machine: Machine) -> Self {
        Self::with_cycle_limit(machine, DEFAULT_CYCLE_LIMIT)
    }

    /// Like [`new`](Self::new), with a limit on the cycles that this and each later command may take.
    pub fn with_cycle_limit(machine: Machine, cycle_limit: u64) -> Self {
        let map = CodeMap::new(machine.program());
        let mut now = Follower::new(machine);
        now.run_to_first_instruction(&map, now.machine.cycles().saturating_add(cycle_limit));
        let mut breakpoints = vec![false; 0x10000];
        for &address in &map.source_breakpoints {
            breakpoints[usize::from(address)] = true;
        }
        Self {
            history: History::new(&now),
            map,
            now,
            breakpoints,
            watches: Vec::new(),
            cycle_limit,
        }
    }

    /// Changes the cycles that each later command may take.
    pub fn set_cycle_limit(&mut self, cycle_limit: u64) {
        self.cycle_limit = cycle_limit;
    }

    /// The machine, for its memory, screen, output, cycles and CPU registers.
    pub fn machine(&self) -> &Machine {
        &self.now.machine
    }

    /// Gives the machine back.
    pub fn into_machine(self) -> Machine {
        self.now.machine
    }

    /// The address of the next instruction, in whichever instruction set it is.
    pub fn address(&self) -> u16 {
        self.now.address
    }

    /// Whether the next instruction is 6502 code, bytecode or translated SWEET16.
    pub fn kind(&self) -> LineKind {
        self.now.kind
    }

    /// The file and the line number of the next instruction.
    pub fn line(&self) -> Option<(&str, u32)> {
        self.line_at(self.address())
    }

    /// The file and the line number of the byte at `address`.
    pub fn line_at(&self, address: u16) -> Option<(&str, u32)> {
        self.map.line(address).map(|line| (&*line.file, line.line))
    }

    /// The text of the source line that made the byte at `address`.
    pub fn source_at(&self, address: u16) -> Option<&str> {
        self.map.line(address).map(|line| &*line.text)
    }

    /// The nearest label at or before `address`, as `name` or `name+3`.
    pub fn label_at(&self, address: u16) -> Option<String> {
        self.map.label_with_offset(address)
    }

    /// How the program ended, if it has.
    pub fn ended(&self) -> Option<Stop> {
        self.now.ended
    }

    /// R0 to R15 as the program sees them now, wherever the engine keeps them.
    pub fn registers(&self) -> [u16; 16] {
        self.now.registers(&self.map)
    }

    /// One of the [`registers`](Self::registers).
    pub fn register(&self, register: Register) -> u16 {
        self.registers()[register.index() as usize]
    }

    /// Writes bytes as the CPU would. That is how to change R0 to R13, too.
    pub fn write(&mut self, address: u16, bytes: &[u8]) {
        self.now.machine.write(address, bytes);
        self.history.record_edit(&self.now);
    }

    /// Queues keys, as [`Machine::type_keys`] does.
    ///
    /// # Errors
    /// If a C64 has no such key.
    pub fn type_keys(&mut self, text: &str) -> Result<(), KeyError> {
        self.now.machine.type_keys(text)?;
        self.history.record_edit(&self.now);
        Ok(())
    }

    /// Pauses before the instruction at `address`, whenever the program comes to it or,
    /// if it has a label in native code, to a copy of it.
    pub fn break_at(&mut self, address: u16) {
        self.breakpoints[usize::from(address)] = true;
    }

    /// Removes a breakpoint, and says whether there was one.
    pub fn remove_breakpoint(&mut self, address: u16) -> bool {
        std::mem::take(&mut self.breakpoints[usize::from(address)])
    }

    /// The addresses with a breakpoint, those of `.break` among them.
    pub fn breakpoints(&self) -> impl Iterator<Item = u16> {
        (0..=0xFFFF).filter(|&address| self.breakpoints[usize::from(address)])
    }

    /// Pauses after each instruction that changes what is watched.
    pub fn watch(&mut self, watch: Watch) {
        if !self.watches.contains(&watch) {
            self.watches.push(watch);
        }
    }

    /// Removes a watchpoint, and says whether there was one.
    pub fn unwatch(&mut self, watch: Watch) -> bool {
        let Some(index) = self.watches.iter().position(|&other| other == watch) else {
            return false;
        };
        self.watches.remove(index);
        true
    }

    /// What is watched.
    pub fn watches(&self) -> &[Watch] {
        &self.watches
    }

    /// Executes one instruction, going into a call.
    pub fn step(&mut self) -> Pause {
        self.run_to_depth(Some(usize::MAX))
    }

    /// Executes one instruction, and all of any routine that it calls by JSR, BS, XJSR or CALL.
    pub fn step_over(&mut self) -> Pause {
        self.run_to_depth(Some(self.now.depth()))
    }

    /// Runs until the current routine has returned.
    pub fn finish(&mut self) -> Pause {
        self.run_to_depth(self.now.depth().checked_sub(1))
    }

    /// Runs until a breakpoint, a watchpoint or the end.
    pub fn resume(&mut self) -> Pause {
        self.run_to_depth(None)
    }

    /// Undoes that many instructions, or as many as there have been, and gives their number.
    pub fn step_back(&mut self, steps: u64) -> u64 {
        // An instruction that was cut short counts as one.
        let from = self.now.steps + (!self.now.is_between_steps && self.now.steps > 0) as u64;
        let target = from.saturating_sub(steps);
        if target < from {
            self.now = self.history.rewind(target);
            while self.now.steps < target {
                let _ = self.now.step(&self.map, u64::MAX, &mut |_, _| {});
            }
        }
        from - target
    }

    /// The address of the next instruction, and then of each call that led to it. For BS, that is
    /// read from the return stack under R12, so it shows where RS will really go.
    pub fn backtrace(&self) -> Vec<u16> {
        self.now.backtrace()
    }

    fn deadline(&self) -> u64 {
        self.machine().cycles().saturating_add(self.cycle_limit)
    }

    fn advance(&mut self, deadline: u64) -> Option<Stop> {
        let stop = self.now.step(&self.map, deadline, &mut |_, _| {});
        self.history.record(&self.now);
        stop
    }

    fn run_to_depth(&mut self, depth: Option<usize>) -> Pause {
        let deadline = self.deadline();
        let watched = self.watched_values();
        loop {
            let by = self.address();
            // With no handler in the program, the debugger is BK's handler.
            if self.now.is_between_steps
                && self.now.is_at_bk(&self.map)
                && self.ended().is_none()
                && !self.machine().system.handles_brk()
            {
                self.now.skips_brk = true;
                self.history.record_edit(&self.now);
            }
            if let Some(stop) = self.advance(deadline) {
                return Pause::Stopped(stop);
            }
            if !self.watches.is_empty() {
                let values = self.watched_values();
                if values != watched {
                    return Pause::Watch { by, changes: self.watched_changes(&watched, &values) };
                }
            }
            if self.breakpoints[usize::from(self.address())]
                || self.map.is_copy_of_breakpoint(self.address(), &self.breakpoints)
                || self.now.is_at_bk(&self.map)
            {
                return Pause::Breakpoint;
            }
            if depth.is_some_and(|depth| self.now.depth() <= depth) {
                return Pause::Stepped;
            }
        }
    }

    /// The bytes of each watch, one after another.
    fn watched_values(&self) -> Vec<u8> {
        let mut values = Vec::new();
        for watch in &self.watches {
            match *watch {
                Watch::Register(register) => {
                    values.extend_from_slice(&self.register(register).to_le_bytes())
                }
                Watch::Memory(address, len) => {
                    values.extend_from_slice(&self.machine().read(address, len.into()))
                }
            }
        }
        values
    }

    fn watched_changes(&self, before: &[u8], after: &[u8]) -> Vec<Change> {
        let (mut changes, mut at) = (Vec::new(), 0);
        for watch in &self.watches {
            match *watch {
                Watch::Register(register) => {
                    let old = u16::from_le_bytes([before[at], before[at + 1]]);
                    let new = u16::from_le_bytes([after[at], after[at + 1]]);
                    if old != new {
                        changes.push(Change::Register { register, old, new });
                    }
                    at += 2;
                }
                Watch::Memory(start, len) => {
                    for offset in 0..len {
                        let (address, old, new) =
                            (start.wrapping_add(offset), before[at], after[at]);
                        if old != new {
                            changes.push(Change::Memory { address, old, new });
                        }
                        at += 1;
                    }
                }
            }
        }
        changes
    }
}

impl fmt::Debug for Debugger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Debugger")
            .field("address", &format_args!("${:04X}", self.address()))
            .field("machine", self.machine())
            .finish_non_exhaustive()
    }
}
