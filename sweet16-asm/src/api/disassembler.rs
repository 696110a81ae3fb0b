//! The disassembler as programs call it.

use sweet16_base::isa::{Cpu, Extensions};

use super::assembler::Assembler;
use crate::disasm::{ALLOW_ERRORS, Hints};
use crate::program::{LAST_REGISTER_BASE, Program};

/// Turns programs and bytecode back into source.
///
/// ```
/// # use sweet16_asm::Disassembler;
/// let source = Disassembler::new().bytecode(&[0x11, 3, 0, 0xF1, 0x07, 0xFD, 0x00]).unwrap();
/// let lines: Vec<_> = source.lines().map(|line| line.split("//").next().unwrap().trim()).collect();
/// assert_eq!(lines, ["set 1 : $0003", "L0003:", "dcr 1", "bnz L0003", "rtn"]);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Disassembler {
    hints: Hints,
}

impl Disassembler {
    /// A disassembler that works everything out from the bytes.
    pub fn new() -> Self {
        Self::default()
    }

    /// The address of bare bytecode.
    pub fn origin(mut self, address: u16) -> Self {
        self.hints.origin = Some(address);
        self
    }

    /// The processor, in place of the program's.
    pub fn cpu(mut self, cpu: Cpu) -> Self {
        self.hints.cpu = Some(cpu);
        self
    }

    /// What opcodes $0D to $0F mean. Without this, the first one's operand suggests it.
    pub fn extensions(mut self, extensions: Extensions) -> Self {
        self.hints.extensions = Some(extensions);
        self
    }

    /// The zero-page address of R0, by which SETM and SETI name their register.
    pub fn register_base(mut self, address: u8) -> Self {
        self.hints.register_base = Some(address).filter(|&base| base <= LAST_REGISTER_BASE);
        self
    }

    /// Says that a `JSR` to this address enters an interpreter, if that is not found by itself.
    pub fn interpreter(mut self, address: u16) -> Self {
        self.hints.interpreters.push(address);
        self
    }

    /// Says that 6502 code starts at this address too, as when only a table or a vector leads there.
    pub fn entry(mut self, address: u16) -> Self {
        self.hints.entries.push(address);
        self
    }

    /// The source of a program, starting from its entry.
    pub fn program(&self, program: &Program) -> String {
        allowing_checks(self.hints.program(program))
    }

    /// The source of bare bytecode, or `None` if it would run past $FFFF.
    pub fn bytecode(&self, bytecode: &[u8]) -> Option<String> {
        self.hints.bytecode(bytecode).map(allowing_checks)
    }
}

/// Bytes from anywhere can fail our checks, so the source allows those that they fail.
fn allowing_checks(source: String) -> String {
    let Err(report) = Assembler::new().link(false).assemble(&source) else { return source };
    if report.diagnostics().iter().all(|found| found.check.is_none()) {
        return source;
    }
    format!("{ALLOW_ERRORS}{source}")
}
