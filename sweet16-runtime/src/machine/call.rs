//! Calling one routine of a program by its label, as a unit test does.
//!
//! The routine returns to a page of free RAM that we borrow: an RTN for bytecode to come back to,
//! then the address at which the call ends, then a return stack for R12.

use std::fmt;

use sweet16_asm::diagnostic::suggest;
use sweet16_asm::isa::{Op, Register};
use sweet16_asm::program::{LineKind, NativeEntry, ProbeKind};

use super::Machine;
use crate::cpu::flag;
use crate::stop::Stop;
use crate::systems::{Mark, has_probe, has_sweet16_lines};

const JSR: u8 = 0x20;
const JSR_CYCLES: u64 = 6;

/// How a [`Machine::call`] went. It compares equal to its [`Stop`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "a call can fail"]
pub struct Call {
    /// [`Stop::Returned`] if the routine came back.
    pub stop: Stop,
    /// What a 6502 caller would pay: the `jsr`, the routine and, for SWEET16, its entry and RTN.
    pub cycles: u64,
    /// Why the routine could not be called, and what to do about it.
    refusal: Option<String>,
}

impl Call {
    /// Whether the routine returned.
    pub fn is_success(&self) -> bool {
        self.stop == Stop::Returned
    }
}

impl PartialEq<Stop> for Call {
    fn eq(&self, stop: &Stop) -> bool {
        self.stop == *stop
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.refusal {
            Some(refusal) => f.write_str(refusal),
            None if self.is_success() => {
                write!(f, "the routine returned in {} cycles", self.cycles)
            }
            None => write!(f, "{} (after {} cycles)", self.stop, self.cycles),
        }
    }
}

/// The way into a routine.
enum Entry {
    /// A `jsr` to this address.
    Machine(u16),
    /// Native code that takes its return address from R12's stack.
    ThroughR12(u16),
    /// Bytecode, and the address of the interpreter's entry.
    Bytecode { routine: u16, interpreter: u16 },
    /// Bytecode in a program that is nothing else, whose interpreter starts at R15 and returns by RTS.
    BareBytecode { routine: u16, execute: u16 },
}

impl Machine {
    /// Sets one of R0 to R15 in the zero page.
    pub fn set_register(&mut self, register: Register, value: u16) -> &mut Self {
        self.restore_registers();
        self.has_own_stack |= register == Register::R12;
        self.write_register(register, value);
        self
    }

    /// Sets the CPU's accumulator.
    pub fn set_a(&mut self, value: u8) -> &mut Self {
        self.core.registers.a = value;
        self
    }

    /// Sets the CPU's X.
    pub fn set_x(&mut self, value: u8) -> &mut Self {
        self.core.registers.x = value;
        self
    }

    /// Sets the CPU's Y.
    pub fn set_y(&mut self, value: u8) -> &mut Self {
        self.core.registers.y = value;
        self
    }

    /// Sets or clears the CPU's carry.
    pub fn set_carry(&mut self, carry: bool) -> &mut Self {
        self.core.registers.p = self.core.registers.p & !flag::CARRY | u8::from(carry);
        self
    }

    /// Runs the routine at `label`, SWEET16 or 6502, until its RS or `rts`, for at most `max_cycles`.
    ///
    /// Memory and the registers stay as it leaves them, for the next call or an assertion. R12 gets
    /// a stack in free memory, unless [`set_register`](Self::set_register) has given it one. A packed
    /// program is unpacked first, in no cycles, and what has been set or written stays.
    ///
    /// ```
    /// use sweet16_asm::isa::Register;
    /// use sweet16_runtime::Machine;
    ///
    /// let program = sweet16_asm::assemble("SWEET16; RTN; rts; double: LD 1; ADD 1; ST 1; RS")?;
    /// let mut c64 = Machine::c64(&program);
    /// assert!(c64.set_register(Register::R1, 21).call("double", 1000).is_success());
    /// assert_eq!(c64.register(Register::R1), 42);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn call(&mut self, label: &str, max_cycles: u64) -> Call {
        let refuse = |refusal| Call { stop: Stop::NoEntry, cycles: 0, refusal: Some(refusal) };
        let entry = match self.unpack().and_then(|()| self.entry_of(label)) {
            Ok(entry) => entry,
            Err(refusal) => return refuse(refusal),
        };
        let Some(page) = self.free_page() else {
            return refuse("a call needs one page of RAM that is all zero: leave one free".into());
        };
        self.restore_registers();
        let (caller, start) = (self.core.registers, self.core.cycles);
        let unset_bits = self.system.memory().unset_bits[page.into()..][..0x100].to_vec();
        self.enter(&entry, page);

        self.system.memory_mut().mark(page + 1, Mark::CALL_END);
        self.call_end = Some(page + 1);
        let stop = self.run(max_cycles);
        (self.call_end, self.registers_at_rtn) = (None, None);
        // After a failure everything stays as it is, to be looked at.
        if stop == Stop::Returned {
            (self.core.registers.pc, self.core.registers.s) = (caller.pc, caller.s);
            let memory = self.system.memory_mut();
            memory.ram[page.into()..][..0x100].fill(0);
            memory.unset_bits[page.into()..][..0x100].copy_from_slice(&unset_bits);
        }
        Call { stop, cycles: self.core.cycles - start + JSR_CYCLES, refusal: None }
    }

    fn entry_of(&self, label: &str) -> Result<Entry, String> {
        let program = &self.program;
        let Some(routine) = program.symbol(label) else {
            let mut labels = Vec::new();
            for symbol in program.symbols() {
                if symbol.is_label {
                    labels.push(symbol.name);
                }
            }
            return Err(match suggest(label, labels) {
                Some(near) => format!("the program has no label `{label}`: did you mean `{near}`?"),
                None => format!(
                    "the program has no label `{label}`: write one in a scope as `scope.name`, and \
                     keep a module's routine that nothing else calls with `.keep {label}`"
                ),
            });
        };
        if let Some(entry) = program.native_entry(label) {
            let has_probe = |kind| has_probe(program, kind, Some(routine));
            return match entry {
                NativeEntry::Stub(stub) => Ok(Entry::Machine(stub)),
                _ if has_probe(ProbeKind::RoutineThroughR12) => Ok(Entry::ThroughR12(routine)),
                _ if has_probe(ProbeKind::Routine) => Ok(Entry::Machine(routine)),
                _ => Err(format!(
                    "native code has no entry at `{label}`, since it is compiled for its callers \
                     alone: write `.entry` before the label to keep one"
                )),
            };
        }
        match program.line_at(routine).map(|line| line.kind) {
            Some(LineKind::Bytecode) => self.interpreter_for(routine).ok_or_else(|| {
                format!("the program has no interpreter to run `{label}`: enter with `SWEET16`")
            }),
            Some(LineKind::Data) => Err(format!("`{label}` is data: name a routine")),
            _ => Ok(Entry::Machine(routine)),
        }
    }

    /// Engines change between blocks, so the nearest entry before `routine` says which one it has.
    fn interpreter_for(&self, routine: u16) -> Option<Entry> {
        let program = &self.program;
        let lines = Vec::from_iter(program.lines());
        let own = lines.iter().position(|line| line.contains(routine))?;
        // Back from the routine's own line, and then on from it.
        for distance in 1..lines.len() {
            let index = if distance <= own { own - distance } else { distance - 1 };
            let (call, next) = (&lines[index], &lines[index + 1]);
            if call.kind == LineKind::Machine && next.kind == LineKind::Bytecode
&& call.last.wrapping_add(1) == next.address
&& call.last - call.address >= 2
// A module's bytecode may follow the engine, whose last bytes are no entry.
&& !program.engine_range().is_some_and(|engine| engine.contains(&call.last))
&& self.memory()[usize::from(call.last - 2)] == JSR
            {
                let interpreter = self.system.memory().word(usize::from(call.last - 1));
                return Some(Entry::Bytecode { routine, interpreter });
            }
        }
        Some(Entry::BareBytecode { routine, execute: program.symbol("Sweet16_Execute")? })
    }

    /// A page of plain RAM that holds nothing.
    fn free_page(&self) -> Option<u16> {
        let start = usize::from(self.unpacked.load_address());
        let program = start & !0xFF..start + self.unpacked.bytes().len();
        for pages in self.system.plain_pages() {
            for page in pages.clone().rev() {
                let address = usize::from(page) << 8;
                if !program.contains(&address) && self.memory()[address..][..0x100] == [0; 0x100] {
                    return Some(address as u16);
                }
            }
        }
        None
    }

    fn enter(&mut self, entry: &Entry, page: u16) {
        let (rtn, end, stack) = (page, page + 1, page + 2);
        if !self.has_own_stack && has_sweet16_lines(&self.program) {
            self.write_register(Register::R12, stack);
        }
        self.core.registers.p &= !flag::DECIMAL;
        // The return address on the CPU's stack also serves bytecode that ends with RTN and `rts`.
        self.core.push_word(self.system.bus(), end - 1);
        match *entry {
            Entry::Machine(address) => self.core.registers.pc = address,
            Entry::ThroughR12(address) => {
                self.push_at_r12(end);
                self.core.registers.pc = address;
            }
            Entry::Bytecode { routine, interpreter } => {
                self.imitate_bs(rtn);
                self.core.call(self.system.bus(), interpreter, routine);
            }
            Entry::BareBytecode { routine, execute } => {
                self.imitate_bs(rtn);
                self.write_register(Register::R15, routine.wrapping_sub(1));
                self.core.registers.pc = execute;
            }
        }
    }

    /// Pushes a return address that leads to an RTN at `rtn`, and points the status at R0.
    fn imitate_bs(&mut self, rtn: u16) {
        self.write(rtn, &[Op::Rtn.opcode()]);
        self.push_at_r12(rtn - 1);
        self.write(u16::from(self.program.register_base()) + 29, &[0]);
    }

    fn push_at_r12(&mut self, word: u16) {
        let r12 = self.register_file()[12];
        self.write(r12, &word.to_le_bytes());
        self.write_register(Register::R12, r12.wrapping_add(2));
    }

    fn write_register(&mut self, register: Register, value: u16) {
        let address = self.program.register_base() + 2 * register.index();
        self.write(address.into(), &value.to_le_bytes());
    }

    /// Once the start-up code has given the zero page back to BASIC, puts the program's registers
    /// there again. From then on the zero page is what [`registers`](Self::registers) reads.
    fn restore_registers(&mut self) {
        if let Some(values) = self.registers_at_rtn.take()
            && std::mem::take(&mut self.has_finished)
        {
            for &register in &Register::ALL {
                self.write_register(register, values[usize::from(register.index())]);
            }
        }
    }
}
