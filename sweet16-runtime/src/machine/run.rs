//! The run loop.
//!
//! The core runs at full speed until a chip's next interrupt, a marked address or the limit. Nothing
//! here depends on where a run is cut into slices, so the debugger's single steps and a replay from
//! a snapshot go exactly as the full-speed run did.

use sweet16_asm::program::ProbeKind;

use super::Machine;
use crate::cpu::{Event, IRQ_VECTOR, NMI_VECTOR};
use crate::stop::Stop;
use crate::systems::{Mark, Turn, Write, has_probe};

/// How far [`Machine::polls_key_variables`] looks ahead: a fiftieth of a second at 1 MHz.
const LOOK_AHEAD_CYCLES: u64 = 19_656;

impl Machine {
    /// Runs for at most `max_cycles` more, and says why it stopped. After [`Stop::Limit`] or
    /// [`Stop::NeedsInput`] it can be run again.
    pub fn run(&mut self, max_cycles: u64) -> Stop {
        let limit = self.core.cycles.saturating_add(max_cycles);
        while self.core.cycles < limit {
            if let Some(stop) = self.advance(limit, None) {
                return stop;
            }
        }
        Stop::Limit
    }

    /// Whether an interrupt comes before the instruction at the program counter.
    pub(crate) fn interrupt_is_due(&self) -> bool {
        self.system.nmi_is_due() || self.core.irq_is_due()
    }

    /// Runs up to the next thing that needs attention. With a log of writes, that is one step: an
    /// instruction, an interrupt's entry, or a ROM routine that the host provides.
    pub(crate) fn advance(&mut self, limit: u64, log: Option<&mut Vec<Write>>) -> Option<Stop> {
        let stop = match self.system.take_turn(&mut self.core) {
            Turn::Cpu => self.run_cpu(limit, log),
            Turn::Taken => None,
            Turn::Nmi => {
                self.checks.on_interrupt(&*self.system, &self.core, NMI_VECTOR);
                None
            }
            Turn::Stop(stop) => Some(stop),
        };
        self.system.catch_up(&mut self.core);
        let stop = stop.or_else(|| self.visit_probes()).or_else(|| self.system.arrive(&self.core));
        self.checks.collect(&mut *self.system);
        self.has_stopped = stop.is_some();
        stop.map(|stop| self.name_bk(stop))
    }

    fn run_cpu(&mut self, limit: u64, log: Option<&mut Vec<Write>>) -> Option<Stop> {
        let Self { core, system, checks, .. } = self;
        let mut event = Event::UnsetRead;
        if log.is_none() && !checks.needs_steps() {
            event = system.run(core, limit, None);
        }
        if event == Event::UnsetRead {
            event = checks.step(&mut **system, core, log.unwrap_or(&mut Vec::new()));
        }
        match event {
            Event::Irq => {
                checks.on_interrupt(&**system, core, IRQ_VECTOR);
                None
            }
            Event::Halted(stop) => Some(stop),
            Event::Break(address) if core.registers.pc == 0 => Some(core.undo_break(address)),
            Event::SelfJump => system.after_self_jump(core),
            Event::Waiting if !core.irq => match system.next_wake_up() {
                Some(cycle) => {
                    core.cycles = core.cycles.max(cycle.min(limit));
                    None
                }
                None => Some(Stop::EndlessLoop { address: core.registers.pc.wrapping_sub(1) }),
            },
            _ => None,
        }
    }

    /// Acts on the probes at the address that the CPU has come to.
    fn visit_probes(&mut self) -> Option<Stop> {
        let marks = self.system.memory().marks(self.core.registers.pc);
        if self.packed.is_some() {
            // The unpacker starts at addresses that the program's probes may have.
            if marks.contains(Mark::UNPACKED) {
                self.packed = None;
            }
            return None;
        }
        let ends_without_rtn = marks.contains(Mark::FINISH) && self.registers_at_rtn.is_none();
        if marks.contains(Mark::RETURN) || ends_without_rtn {
            self.registers_at_rtn = Some(self.register_file());
        }
        if marks.contains(Mark::RETURN) {
            self.checks.on_rtn(&*self.system, &self.core);
        }
        self.has_finished |= marks.contains(Mark::FINISH);
        if self.call_end == Some(self.core.registers.pc) {
            return Some(Stop::Returned);
        }
        marks.contains(Mark::MISSING).then_some(Stop::MissingOperation)
    }

    /// If `stop` is at the BRK that an interpreter executes for a BK, moves it to that BK.
    fn name_bk(&self, stop: Stop) -> Stop {
        let Stop::Break { address } = stop else { return stop };
        let is_bk = self.program.engine_range().is_some_and(|engine| engine.contains(&address))
            && has_probe(&self.program, ProbeKind::Break, Some(address));
        if is_bk { Stop::Break { address: self.register_file()[15] } } else { stop }
    }

    /// Whether the program will soon read the ROM's key variables, as `lda $c6` does on a C64.
    /// It looks ahead on a copy, so that an ordinary run need not watch its reads.
    #[doc(hidden)]
    pub fn polls_key_variables(&self) -> bool {
        let (mut ahead, mut writes) = (self.clone(), Vec::new());
        let end = self.core.cycles + LOOK_AHEAD_CYCLES;
        while ahead.core.cycles < end {
            if ahead.system.is_polling_for_keys(&ahead.core, self.program.register_base()) {
                return true;
            } else if ahead.advance(end, Some(&mut writes)).is_some() {
                break;
            }
        }
        false
    }
}
