//! SWEET16's registers and operations.
//!
//! An opcode's high nibble names an operation and its low nibble a register. Where the high nibble
//! is zero, the low one names a branch or a control operation. $0D to $0F depend on the program's
//! [`Extensions`].

use std::{fmt, str::FromStr};

use super::UnknownName;

/// One of the sixteen 16-bit registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Register(u8);

macro_rules! registers {
    ($($name:ident $index:literal)*) => {
        impl Register {
            $(#[doc = concat!("Register ", $index, ".")] pub const $name: Self = Self($index);)*

            /// R0 to R15.
            pub const ALL: [Self; 16] = [$(Self::$name),*];
        }
    };
}

registers! {
    R0 0 R1 1 R2 2 R3 3 R4 4 R5 5 R6 6 R7 7 R8 8 R9 9 R10 10 R11 11 R12 12 R13 13 R14 14 R15 15
}

impl Register {
    /// The register with this number, if it is at most 15.
    pub const fn new(index: u8) -> Option<Self> {
        if index < 16 { Some(Self(index)) } else { None }
    }

    /// The register that an opcode's low nibble names.
    #[doc(hidden)]
    pub const fn from_opcode(opcode: u8) -> Self {
        Self(opcode & 15)
    }

    /// Its number, 0 to 15.
    pub const fn index(self) -> u8 {
        self.0
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("R{}", self.0))
    }
}

/// What opcodes $0D to $0F mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Extensions {
    /// Two-byte no-ops, as Wozniak left them.
    #[default]
    None,
    /// XJSR, SETM and SETI, from the Kick Assembler port.
    Kick,
    /// CALL, ADJ0 and ADJS, from Sweeter16.
    Sweeter16,
}

impl fmt::Display for Extensions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::None => "none",
            Self::Kick => "kick",
            Self::Sweeter16 => "sweeter16",
        })
    }
}

impl FromStr for Extensions {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        match name.to_ascii_lowercase().as_str() {
            "none" => Ok(Self::None),
            "kick" => Ok(Self::Kick),
            "sweeter16" => Ok(Self::Sweeter16),
            _ => Err(UnknownName {
                kind: "extension set",
                found: name.into(),
                choices: "none, kick or sweeter16",
            }),
        }
    }
}

/// The operands that an operation takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// None.
    Bare,
    /// A register, in the opcode.
    Register,
    /// A register in the opcode, then a word.
    RegisterValue,
    /// A signed byte, counted from the next instruction.
    Branch,
    /// An address less one, high byte first.
    Address,
    /// An address, then the zero-page address of a register.
    RegisterAddress,
    /// A signed byte.
    Offset,
}

macro_rules! operations {
    ($($op:ident $name:literal $opcode:literal $form:ident $set:ident $effect:literal)*) => {
        /// A SWEET16 operation.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            $(#[doc = $effect] $op,)*
        }

        impl Op {
            /// Every operation, in order of declaration. The last, `Nop`, cannot be written.
            pub const ALL: &[Self] = &[$(Self::$op),*];

            /// Kick's spelling, in lower case.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$op => $name,)* }
            }

            /// The opcode, with zero for the register if it has one.
            pub const fn opcode(self) -> u8 {
                match self { $(Self::$op => $opcode,)* }
            }

            /// The operands it takes.
            pub const fn form(self) -> Form {
                match self { $(Self::$op => Form::$form,)* }
            }

            /// The extension set that it belongs to.
            pub const fn extensions(self) -> Extensions {
                match self { $(Self::$op => Extensions::$set,)* }
            }
        }
    };
}

operations! {
    Set   "set"   0x10 RegisterValue   None      "Rn = value."
    Ld    "ld"    0x20 Register        None      "R0 = Rn."
    St    "st"    0x30 Register        None      "Rn = R0."
    Ldi   "ldi"   0x40 Register        None      "R0 = the byte at Rn++."
    Sti   "sti"   0x50 Register        None      "The byte at Rn++ = R0."
    Lddi  "lddi"  0x60 Register        None      "R0 = the word at Rn, then Rn += 2."
    Stdi  "stdi"  0x70 Register        None      "The word at Rn = R0, then Rn += 2."
    Popi  "popi"  0x80 Register        None      "R0 = the byte at --Rn."
    Stpi  "stpi"  0x90 Register        None      "The byte at --Rn = R0."
    Add   "add"   0xA0 Register        None      "R0 += Rn."
    Sub   "sub"   0xB0 Register        None      "R0 -= Rn."
    Popdi "popdi" 0xC0 Register        None      "Rn -= 2, then R0 = the word at Rn."
    Cpr   "cpr"   0xD0 Register        None      "R13 = R0 - Rn."
    Inr   "inr"   0xE0 Register        None      "Rn += 1."
    Dcr   "dcr"   0xF0 Register        None      "Rn -= 1."
    Rtn   "rtn"   0x00 Bare            None      "Return to 6502 code."
    Br    "br"    0x01 Branch          None      "Branch."
    Bnc   "bnc"   0x02 Branch          None      "Branch if the carry is clear."
    Bc    "bc"    0x03 Branch          None      "Branch if the carry is set."
    Bp    "bp"    0x04 Branch          None      "Branch if the result is zero or more."
    Bm    "bm"    0x05 Branch          None      "Branch if the result is negative."
    Bz    "bz"    0x06 Branch          None      "Branch if the result is zero."
    Bnz   "bnz"   0x07 Branch          None      "Branch unless the result is zero."
    Bm1   "bm1"   0x08 Branch          None      "Branch if the result is -1."
    Bnm1  "bnm1"  0x09 Branch          None      "Branch unless the result is -1."
    Bk    "bk"    0x0A Bare            None      "Execute a 6502 BRK."
    Rs    "rs"    0x0B Bare            None      "Return from a subroutine."
    Bs    "bs"    0x0C Branch          None      "Call a subroutine; R12 is the stack pointer."
    Xjsr  "xjsr"  0x0D Address         Kick      "Call a 6502 routine."
    Setm  "setm"  0x0E RegisterAddress Kick      "Rn = the word at an address, low byte first."
    Seti  "seti"  0x0F RegisterAddress Kick      "Rn = the word at an address, high byte first."
    Call  "call"  0x0D Branch          Sweeter16 "Call the 6502 routine at R10, then branch."
    Adj0  "adj0"  0x0E Offset          Sweeter16 "R0 += a signed byte."
    Adjs  "adjs"  0x0F Offset          Sweeter16 "R12 += a signed byte."
    Nop   "nop"   0x0D Offset          None      "$0D to $0F with no extension set: skip a byte."
}

/// For each extension set: the operations by low nibble ($00 to $0F), then by high nibble.
const BY_NIBBLE: [[Op; 32]; 3] =
    [by_nibble(Extensions::None), by_nibble(Extensions::Kick), by_nibble(Extensions::Sweeter16)];

const fn nibble_index(opcode: u8) -> usize {
    if opcode < 16 { opcode as usize } else { 16 + (opcode >> 4) as usize }
}

const fn by_nibble(extensions: Extensions) -> [Op; 32] {
    let mut table = [Op::Nop; 32];
    let mut ops = Op::ALL;
    while let [op, rest @ ..] = ops {
        let available = matches!(op.extensions(), Extensions::None)
            || op.extensions() as u8 == extensions as u8;
        if available && !matches!(op, Op::Nop) {
            table[nibble_index(op.opcode())] = *op;
        }
        ops = rest;
    }
    table
}

impl Op {
    /// The operation that `opcode` stands for.
    pub const fn decode(opcode: u8, extensions: Extensions) -> Self {
        BY_NIBBLE[extensions as usize][nibble_index(opcode)]
    }

    /// Whether the bytecode after it can be reached through it. Only `BR`, `RS` and `RTN` never go on,
    /// whatever their register and whatever they call.
    pub const fn goes_on(self) -> bool {
        !matches!(self, Self::Br | Self::Rs | Self::Rtn)
    }

    /// Its length in bytes, opcode included.
    pub const fn len(self) -> u8 {
        match self.form() {
            Form::Bare | Form::Register => 1,
            Form::Branch | Form::Offset => 2,
            Form::RegisterValue | Form::Address => 3,
            Form::RegisterAddress => 4,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_operation_decodes_from_its_opcode() {
        for &op in Op::ALL {
            assert_eq!(Op::decode(op.opcode(), op.extensions()), op);
        }
        assert_eq!(Op::decode(0xF7, Extensions::Kick), Op::Dcr);
        assert_eq!(Op::decode(0x0F, Extensions::None), Op::Nop);
    }
}
