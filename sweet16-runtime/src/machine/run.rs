//! The run loop.
//!
//! The core runs flat out until a chip's next interrupt, a marked address or the limit. Nothing
//! here depends on where a run is cut into slices, so the debugger's single steps and a replay from
//! a snapshot go exactly as the full-speed run did.

use sweet16_asm::program::ProbeKind;

use super::{Board, Machine, mark};
use crate::c64::chips::FRAME_CYCLES;
use crate::c64::{petscii, variable};
use crate::cpu::{Event, IRQ_VECTOR, flag};
use crate::{Bus, CpuRegisters, Stop};

/// The 65816's native IRQ vector. In a C64's KERNAL it is the middle of an instruction.
const NATIVE_IRQ_VECTOR: u16 = 0xFFEE;

const SECOND: u64 = 985_248;

/// How long a program may poll an empty keyboard before a still screen counts as waiting.
const PATIENCE: u64 = 10 * SECOND;

/// The watch kept on a program that polls for keys when there are none.
#[derive(Clone, Default)]
pub(super) struct Vigil {
    screen: Vec<u8>,
    output_len: usize,
    since: u64,
    checked: u64,
}

/// A byte that the CPU wrote.
#[derive(Clone, Copy)]
pub(crate) struct Write {
    pub address: u16,
    pub old: u8,
}

struct Logged<'a> {
    board: &'a mut Board,
    writes: &'a mut Vec<Write>,
}

impl Bus for Logged<'_> {
    fn read(&mut self, address: u16) -> u8 {
        self.board.read(address)
    }

    fn write(&mut self, address: u16, value: u8) {
        self.writes.push(Write { address, old: self.board.peek(address) });
        self.board.write(address, value);
    }

    fn read_far(&mut self, bank: u8, address: u16) -> u8 {
        self.board.read_far(bank, address)
    }

    fn write_far(&mut self, bank: u8, address: u16, value: u8) {
        self.board.write_far(bank, address, value);
    }
}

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
        self.nmi_is_due() || self.core.irq_is_due()
    }

    fn nmi_is_due(&self) -> bool {
        self.board.chips.nmi() && !self.nmi_taken
    }

    /// Runs up to the next thing that needs attention. With a log of writes, that is one step: an
    /// instruction, an interrupt's entry, or a routine of the absent ROMs.
    pub(crate) fn advance(&mut self, limit: u64, log: Option<&mut Vec<Write>>) -> Option<Stop> {
        self.type_command();
        let stop = self.execute(limit, log);
        (self.board.now, self.board.disturbed) = (self.core.cycles, 0);
        if self.board.is_c64 {
            self.board.chips.catch_up(self.core.cycles);
            self.core.irq = self.board.chips.irq();
            self.nmi_taken &= self.board.chips.nmi();
        }
        stop.or_else(|| self.arrive())
    }

    fn execute(&mut self, limit: u64, log: Option<&mut Vec<Write>>) -> Option<Stop> {
        if self.core.registers.native && self.interrupt_is_due() {
            self.leave_native_mode();
        }
        let pc = self.core.registers.pc;
        let marks = self.board.marks(pc);
        if self.nmi_is_due() {
            self.nmi_taken = true;
            self.core.nmi(&mut self.board);
            return None;
        }
        if marks != 0 && !self.core.irq_is_due() {
            if marks & mark::EXIT != 0 {
                return Some(Stop::Returned);
            } else if marks & mark::RESUME != 0
                && let Some(native) = self.suspended.pop()
            {
                self.core.registers = native;
                return None;
            } else if marks & mark::ROM != 0 && self.board.is_rom(pc) {
                return self.call_rom();
            } else if marks & mark::WATCHED != 0 && self.board.is_rom(pc) {
                let stop = self.observe_rom_call();
                if stop.is_some() || self.serve_load() {
                    return stop;
                }
            }
        }
        let chips = &self.board.chips;
        let typing = if self.board.roms.is_some() { self.next_typing } else { u64::MAX };
        let next_event = chips.next_irq().min(chips.next_nmi()).min(typing);
        let event = match log {
            Some(writes) => self.core.step(&mut Logged { board: &mut self.board, writes }),
            None => self.core.run(&mut self.board, limit.min(next_event)),
        };
        let address = self.core.registers.pc;
        match event {
            Event::Halted(stop) => Some(stop),
            Event::Break(at) if address == 0 => {
                // Nothing handles it, so show the machine as it was at the BRK.
                self.core.registers.s = self.core.registers.s.wrapping_add(3);
                self.core.registers.pc = at;
                Some(self.unhandled_break(at))
            }
            Event::SelfJump if !self.board.is_c64 => Some(Stop::SelfJump),
            Event::SelfJump if self.is_stuck() => Some(Stop::EndlessLoop { address }),
            Event::Waiting if next_event == u64::MAX && !self.core.irq => {
                Some(Stop::EndlessLoop { address: address.wrapping_sub(1) })
            }
            Event::Waiting if !self.core.irq => {
                self.core.cycles = self.core.cycles.max(next_event.min(limit));
                None
            }
            _ => None,
        }
    }

    /// The KERNAL has no vectors for the 65816's native mode. So, as an accelerator's own ROM must,
    /// we let it take the interrupt in emulation mode, and put the native state back afterwards.
    fn leave_native_mode(&mut self) {
        let native = self.core.registers;
        if self.board.is_rom(NATIVE_IRQ_VECTOR) && native.s_high == 1 {
            if self.board.marks(NATIVE_IRQ_VECTOR) & mark::RESUME == 0 {
                self.board.mark(NATIVE_IRQ_VECTOR, mark::RESUME);
            }
            // A handler that never returns leaves its entry behind.
            self.suspended.retain(|outer| outer.s > native.s);
            self.suspended.push(native);
            let p = native.p & flag::IRQ_MASK | flag::ALWAYS_SET;
            self.core.registers =
                CpuRegisters { pc: NATIVE_IRQ_VECTOR, s: native.s, p, ..CpuRegisters::default() };
        }
    }

    /// Whether no interrupt can run any of the program's own code.
    fn is_stuck(&self) -> bool {
        let chips = &self.board.chips;
        let no_irq = self.core.registers.p & flag::IRQ_MASK != 0
            || chips.next_irq() == u64::MAX && !self.core.irq
            || self.board.is_rom(IRQ_VECTOR)
                && self.board.word(variable::IRQ_VECTOR) == self.jiffy_handler;
        no_irq && chips.next_nmi() == u64::MAX
    }

    /// Acts on the marks of the address that the CPU has come to.
    fn arrive(&mut self) -> Option<Stop> {
        let pc = self.core.registers.pc;
        let marks = self.board.marks(pc);
        if marks & mark::RETURN != 0 || marks & mark::FINISH != 0 && self.at_last_rtn.is_none() {
            self.at_last_rtn = Some(self.register_file());
        }
        if marks & mark::MISSING != 0 {
            return Some(Stop::MissingOperation);
        }
        if marks & mark::EXIT != 0
            || pc == crate::c64::kernal::AFTER_SYS
                && marks & mark::ROM != 0
                && self.board.is_rom(pc)
        {
            return Some(Stop::Returned);
        }
        if marks & mark::WATCHED != 0
            && let Some(stop) = self.arrive_under_roms()
        {
            return Some(stop);
        }
        if self.board.roms.is_some() && self.core.cycles >= self.next_typing {
            return self.type_under_roms();
        }
        None
    }

    /// Whether the program has a handler of its own for BRK.
    pub(crate) fn handles_brk(&self) -> bool {
        if self.board.is_rom(IRQ_VECTOR) {
            self.board.word(variable::BRK_VECTOR) != self.break_handler
        } else {
            self.board.peek_word(IRQ_VECTOR) != 0
        }
    }

    /// The stop for a BRK at `address`. If an interpreter executed it for a BK, it names the BK.
    pub(crate) fn unhandled_break(&self, address: u16) -> Stop {
        let is_bk = self.program.engine_range().is_some_and(|engine| engine.contains(&address))
            && self.program.probes().any(|it| it.address == address && it.kind == ProbeKind::Break);
        Stop::Break { address: if is_bk { self.register_file()[15] } else { address } }
    }

    pub(crate) fn record_output(&mut self, character: u8) {
        self.output.extend(petscii::character(character, self.board.chips.is_lower_case()));
    }

    pub(crate) fn scan_keyboard(&mut self) {
        self.keyboard.scan(&mut self.board.ram, self.board.chips.is_lower_case());
    }

    /// The program asks for a key: the next one need not wait for a scan.
    pub(crate) fn offer_key(&mut self) {
        self.asked_for_keys = true;
        if self.board.ram[variable::KEY_COUNT] == 0 && !self.keyboard.is_empty() {
            self.scan_keyboard();
        }
        if self.board.ram[variable::KEY_COUNT] != 0 {
            self.vigil.since = self.core.cycles;
        }
    }

    /// Whether the program will read the KERNAL's key variables within a frame, as `lda $c6` does.
    /// It looks ahead on a copy, so that an ordinary run need not watch its reads.
    #[doc(hidden)]
    pub fn polls_key_variables(&self) -> bool {
        /// LDA, LDX, LDY, CMP, CPX, CPY and BIT, on zero page.
        const READS: [u8; 7] = [0xA5, 0xA6, 0xA4, 0xC5, 0xE4, 0xC4, 0x24];
        const VARIABLES: [usize; 3] =
            [variable::LAST_KEY, variable::KEY_COUNT, variable::CURRENT_KEY];

        let base = usize::from(self.program.register_base());
        let (mut ahead, mut writes) = (self.clone(), Vec::new());
        let end = self.core.cycles + FRAME_CYCLES;
        // Without the KERNAL's interrupt, those addresses are the program's own.
        while ahead.core.cycles < end && ahead.board.is_rom(IRQ_VECTOR) {
            let CpuRegisters { pc, p, .. } = ahead.core.registers;
            let operand = usize::from(ahead.board.peek(pc.wrapping_add(1)));
            if READS.contains(&ahead.board.peek(pc))
                && VARIABLES.contains(&operand)
                && !(base..base + 32).contains(&operand)
                && p & flag::IRQ_MASK == 0
                && !ahead.board.is_rom(pc)
            {
                return true;
            } else if ahead.advance(end, Some(&mut writes)).is_some() {
                break;
            }
        }
        false
    }

    /// Called for each poll that finds no key: whether the program has done nothing else for long.
    pub(crate) fn has_waited_in_vain(&mut self) -> bool {
        let (now, vigil) = (self.core.cycles, &mut self.vigil);
        if now - vigil.checked < SECOND / 50 {
            return false;
        }
        let screen = self.board.screen_codes();
        if now - vigil.checked > SECOND
            || vigil.screen != screen
            || vigil.output_len != self.output.len()
        {
            (vigil.screen, vigil.output_len, vigil.since) =
                (screen.to_vec(), self.output.len(), now);
        }
        vigil.checked = now;
        let in_vain = now - vigil.since >= PATIENCE;
        if in_vain {
            vigil.since = now;
        }
        in_vain
    }
}
