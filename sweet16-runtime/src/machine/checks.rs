//! The warnings of a run: noticing those that any system can have, and finding each one's line.

use std::sync::Arc;

use sweet16_asm::Program;
use sweet16_asm::isa::{Cpu, Form, Op, Register};
use sweet16_asm::program::{LineKind, ProbeKind, Residence};

use super::unset::{Origin, UnsetTracker};
use crate::cpu::{Core, CpuRegisters, Event};
use crate::systems::{System, Write};
use crate::warning::{Warning, WarningKind};

/// One fault tends to cause others, so no more than these are kept.
const MAX_WARNINGS: usize = 20;

/// What the checks need to know of a program, in a form that is quick to ask.
struct Code {
    program: Arc<Program>,
    /// For each address, the kind of the source line that made it.
    kinds: Vec<Option<LineKind>>,
    /// Where each interpreter keeps its program counter, by the address of a probe in it.
    interpreters: Vec<(u16, Residence)>,
}

#[derive(Clone)]
pub(super) struct Checks {
    code: Arc<Code>,
    pub warnings: Vec<Warning>,
    unset: UnsetTracker,
    /// For the last interrupt that came during SWEET16: the stack pointer in its handler, and the
    /// address that it is to return to.
    interrupted: Option<(u8, u16)>,
}

impl Code {
    fn new(program: Arc<Program>) -> Self {
        let mut kinds = vec![None; 0x10000];
        for line in program.lines() {
            kinds[line.address.into()..=line.last.into()].fill(Some(line.kind));
        }
        let mut interpreters = Vec::new();
        for probe in program.probes() {
            if let ProbeKind::Step(residence) = probe.kind {
                interpreters.push((probe.address, residence));
            }
        }
        Self { kinds, interpreters, program }
    }

    fn kind(&self, address: u16) -> Option<LineKind> {
        self.kinds[usize::from(address)]
    }

    fn is_engine(&self, address: u16) -> bool {
        self.program.engine_range().is_some_and(|engine| engine.contains(&address))
    }

    /// The program's own instruction that the CPU is executing, or interpreting.
    fn instruction(&self, system: &dyn System, cpu: CpuRegisters) -> Option<u16> {
        if !self.is_engine(cpu.pc) {
            // A PRG has no lines, so any code of it may be the user's.
            let is_known = self.kind(cpu.pc).is_some() || self.program.engine_range().is_none();
            return is_known.then_some(cpu.pc);
        }
        let (mut nearest, mut residence) = *self.interpreters.first()?;
        for &(at, other) in &self.interpreters {
            if at.abs_diff(cpu.pc) < nearest.abs_diff(cpu.pc) {
                (nearest, residence) = (at, other);
            }
        }
        let r15 = system.memory().word(usize::from(self.program.register_base()) + 30);
        let opcode = residence.registers([r15; 16], cpu.x.into(), cpu.y.into())[15].wrapping_add(1);
        (self.kind(opcode) == Some(LineKind::Bytecode)).then_some(opcode)
    }

    fn register_at(&self, address: u16) -> Option<Register> {
        let offset = address.checked_sub(self.program.register_base().into())?;
        Register::new(u8::try_from(offset / 2).ok()?)
    }

    /// The first statement that plainly stores to a byte of the zero page.
    fn writer_of(&self, address: u16, ram: &[u8]) -> Option<u16> {
        /// STA, STX, STY, INC and DEC, on zero page.
        const STORES: [u8; 5] = [0x85, 0x86, 0x84, 0xE6, 0xC6];

        for line in self.program.lines() {
            let bytes = &ram[line.address.into()..=line.last.into()];
            let op = Op::decode(bytes[0], self.program.extensions());
            let writes = match line.kind {
                LineKind::Bytecode => {
                    matches!(op.form(), Form::Register | Form::RegisterValue)
                        && !matches!(op, Op::Ld | Op::Add | Op::Sub | Op::Cpr)
                        && Some(Register::from_opcode(bytes[0])) == self.register_at(address)
                }
                LineKind::Data => false,
                _ => bytes.windows(2).any(|it| STORES.contains(&it[0]) && address == it[1].into()),
            };
            if writes {
                return Some(line.address);
            }
        }
        None
    }
}

impl Checks {
    pub fn new(program: Arc<Program>) -> Self {
        let code = Arc::new(Code::new(program));
        Self { code, warnings: Vec::new(), unset: UnsetTracker::default(), interrupted: None }
    }

    /// Adds a warning, unless that instruction already has one like it.
    fn warn(&mut self, kind: WarningKind, address: u16) {
        let is_known =
            |known: &Warning| known.address == address && known.kind.name() == kind.name();
        if self.warnings.len() < MAX_WARNINGS && !self.warnings.iter().any(is_known) {
            let line = self.code.program.line_at(address);
            let line = line.map(|line| (line.file.to_owned(), line.line));
            self.warnings.push(Warning { kind, address, line });
        }
    }

    /// Takes over what the system has noticed.
    pub fn collect(&mut self, system: &mut dyn System) {
        while let Some((kind, address)) = system.take_warning() {
            let writer = match kind {
                WarningKind::BasicDamaged { address } => {
                    self.code.writer_of(address, &system.memory().ram[..])
                }
                _ => None,
            };
            self.warn(kind, writer.unwrap_or(address));
        }
    }

    /// Whether the CPU must go an instruction at a time, through [`step`](Self::step).
    pub fn needs_steps(&self) -> bool {
        self.unset.is_active()
    }

    /// Executes one instruction, and follows the unset values in it.
    pub fn step(
        &mut self,
        system: &mut dyn System,
        core: &mut Core,
        log: &mut Vec<Write>,
    ) -> Event {
        let cpu = core.registers;
        if core.irq_is_due() || core.is_waiting() || core.cpu() == Cpu::Wdc65816 {
            self.unset.forget_registers([false; 3]);
            return system.run(core, 0, Some(log));
        }
        let instruction = core.cpu().decode(system.peek(cpu.pc));
        let reader = || self.code.instruction(system, cpu);
        let effects = self.unset.before(system, cpu, instruction, &reader);
        let event = system.run(core, 0, Some(log));
        self.unset.after(system, &effects);
        let mut used = effects.used;
        if self.unset.is_active() && system.is_rom(core.registers.pc) {
            used = used.or(self.unset.forget_registers(system.rom_arguments(core)));
        }
        if let Some(origin) = used {
            self.report_use(system, origin, cpu.pc);
        }
        event
    }

    fn report_use(&mut self, system: &mut dyn System, Origin { address, reader }: Origin, pc: u16) {
        let kind = match self.code.register_at(address) {
            Some(register) => WarningKind::UnsetRegister { register },
            None => WarningKind::UnsetMemory { address },
        };
        if self.warnings.iter().all(|known| known.kind != kind) {
            self.warn(kind, reader.unwrap_or(pc));
        }
        // It has been said, and the run need not slow down for it again.
        system.memory_mut().unset_bits[usize::from(address)] = 0;
        self.unset.forget_registers([false; 3]);
    }

    /// The CPU has just come to an interrupt's handler, by way of `vector`.
    pub fn on_interrupt(&mut self, system: &dyn System, core: &Core, vector: u16) {
        let s = core.registers.s;
        let from = system.memory().stacked_word(s, 2);
        self.unset.forget_registers([false; 3]);
        if self.code.is_engine(from) || self.code.kind(from) == Some(LineKind::Native) {
            self.interrupted = Some((s, from));
        }
        if system.is_ram(vector) && system.memory().unset_bits[usize::from(vector) + 1] != 0 {
            self.warn(WarningKind::UnsetVector { address: vector }, from);
        }
    }

    /// An RTN is complete. If the frame of an interrupt is still on the stack, it was in the handler.
    pub fn on_rtn(&mut self, system: &dyn System, core: &Core) {
        let Some((s, from)) = self.interrupted.take() else { return };
        let CpuRegisters { pc, s: s_now, .. } = core.registers;
        if s_now > s || system.memory().stacked_word(s, 2) != from {
            return;
        }
        let r15 = system.memory().word(usize::from(self.code.program.register_base()) + 30);
        let rtn = if self.code.is_engine(pc) { r15 } else { pc }.wrapping_sub(1);
        // The entry is the last statement before the block's bytecode, or the first of its native code.
        let kind = self.code.kind(rtn);
        let first = (0..rtn).rfind(|&address| self.code.kind(address) != kind).unwrap_or(rtn);
        let entry = if kind == Some(LineKind::Bytecode) { first } else { first + 1 };
        let line = self.code.program.line_at(entry);
        self.warn(WarningKind::Reentry, line.map_or(rtn, |line| line.address));
    }
}
