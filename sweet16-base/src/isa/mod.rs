//! The instruction sets: SWEET16 and three members of the 6502 family.
//!
//! Each set is written down once, as a constant table. The encoder, the disassembler and the CPU
//! cores all read that table, so they cannot disagree.
//!
//! ```
//! use sweet16_base::isa::{Cpu, Extensions, Mnemonic, Mode, Op};
//!
//! assert_eq!(Cpu::Nmos6502.encode(Mnemonic::Lda, Mode::Immediate), Some(0xA9));
//! assert_eq!(Cpu::Wdc65c02.decode(0x80).mnemonic, Mnemonic::Bra);
//! assert_eq!(Op::decode(0x45, Extensions::None), Op::Ldi);
//! ```

mod cpu;
mod mnemonic;
mod mode;
mod opcodes;
mod sweet16;

pub use cpu::Cpu;
pub use mnemonic::Mnemonic;
pub use mode::Mode;
pub use opcodes::Instruction;
pub use sweet16::{Extensions, Form, Op, Register};

/// The error from parsing a setting, such as a [`Cpu`]. Its message lists the names that are known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownName {
    #[doc(hidden)]
    pub kind: &'static str,
    #[doc(hidden)]
    pub found: String,
    #[doc(hidden)]
    pub choices: &'static str,
}

impl std::fmt::Display for UnknownName {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "unknown {} `{}`: use {}", self.kind, self.found, self.choices)
    }
}

impl std::error::Error for UnknownName {}
