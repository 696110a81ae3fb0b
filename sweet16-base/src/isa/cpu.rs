//! The three CPUs, each with a decoding and an encoding table built from the opcode groups.

use std::{fmt, str::FromStr};

use super::opcodes::{self, Instruction, Row};
use super::{Mnemonic, Mode, UnknownName};

/// A member of the 6502 family.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cpu {
    /// The original 6502 and the C64's 6510, undocumented opcodes included.
    #[default]
    Nmos6502,
    /// The WDC 65C02, with the bit instructions, `wai` and `stp`.
    Wdc65c02,
    /// The WDC 65816.
    Wdc65816,
}

struct Tables {
    decode: [Instruction; 256],
    encode: [[Option<u8>; Mode::ALL.len()]; Mnemonic::ALL.len()],
    has: [bool; Mnemonic::ALL.len()],
}

impl Tables {
    /// A later group redefines an opcode of an earlier one. `reserved` opcodes only decode.
    const fn new(groups: &[&[Row]], reserved: &[Row]) -> Self {
        const UNUSED: Instruction = Instruction {
            mnemonic: Mnemonic::Nop,
            mode: Mode::Implied,
            cycles: 1,
            documented: false,
        };
        let mut tables = Self {
            decode: [UNUSED; 256],
            encode: [[None; Mode::ALL.len()]; Mnemonic::ALL.len()],
            has: [false; Mnemonic::ALL.len()],
        };
        let mut groups = groups;
        while let [group, later_groups @ ..] = groups {
            let mut rows = *group;
            while let [(opcode, instruction), later_rows @ ..] = rows {
                tables.decode[*opcode as usize] = *instruction;
                tables.has[instruction.mnemonic as usize] = true;
                let modes = &mut tables.encode[instruction.mnemonic as usize];
                if modes[instruction.mode as usize].is_none() {
                    modes[instruction.mode as usize] = Some(*opcode);
                }
                rows = later_rows;
            }
            groups = later_groups;
        }
        let mut rows = reserved;
        while let [(opcode, instruction), later_rows @ ..] = rows {
            tables.decode[*opcode as usize] = *instruction;
            rows = later_rows;
        }
        tables
    }
}

static NMOS6502: Tables = Tables::new(&[opcodes::BASE, opcodes::NMOS_UNDOCUMENTED], &[]);
static WDC65C02: Tables = Tables::new(
    &[opcodes::BASE, opcodes::CMOS, opcodes::BIT_OPERATIONS, opcodes::RETIMED_65C02],
    opcodes::RESERVED_65C02,
);
static WDC65816: Tables = Tables::new(&[opcodes::BASE, opcodes::CMOS, opcodes::WDC65816], &[]);

impl Cpu {
    /// Whether the maker's manual has the instruction.
    #[doc(hidden)]
    pub fn documents(self, mnemonic: Mnemonic) -> bool {
        let mut opcodes = Mode::ALL.iter().filter_map(|&mode| self.encode(mnemonic, mode));
        opcodes.any(|opcode| self.decode(opcode).documented)
    }

    const fn tables(self) -> &'static Tables {
        match self {
            Self::Nmos6502 => &NMOS6502,
            Self::Wdc65c02 => &WDC65C02,
            Self::Wdc65816 => &WDC65816,
        }
    }

    /// What `opcode` does. All 256 do something.
    #[doc(hidden)]
    pub const fn decode(self, opcode: u8) -> Instruction {
        self.tables().decode[opcode as usize]
    }

    /// The opcode for a mnemonic in a mode, if this CPU has one.
    #[doc(hidden)]
    pub const fn encode(self, mnemonic: Mnemonic, mode: Mode) -> Option<u8> {
        self.tables().encode[mnemonic as usize][mode as usize]
    }

    /// Whether this CPU has the mnemonic in any mode.
    #[doc(hidden)]
    pub const fn has(self, mnemonic: Mnemonic) -> bool {
        self.tables().has[mnemonic as usize]
    }
}

impl fmt::Display for Cpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Nmos6502 => "6502",
            Self::Wdc65c02 => "65c02",
            Self::Wdc65816 => "65816",
        })
    }
}

impl FromStr for Cpu {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        match name.to_ascii_lowercase().as_str() {
            "6502" => Ok(Self::Nmos6502),
            "65c02" => Ok(Self::Wdc65c02),
            "65816" => Ok(Self::Wdc65816),
            _ => Err(UnknownName {
                kind: "CPU",
                found: name.into(),
                choices: "6502, 65c02 or 65816",
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_cpu_has_its_number_of_documented_opcodes() {
        for (cpu, count) in [(Cpu::Nmos6502, 151), (Cpu::Wdc65c02, 212), (Cpu::Wdc65816, 256)] {
            assert_eq!((0..=255).filter(|&opcode| cpu.decode(opcode).documented).count(), count);
            assert_eq!(cpu.to_string().to_uppercase().parse(), Ok(cpu));
        }
        assert!((0..=255).all(|opcode| Cpu::Nmos6502.decode(opcode).cycles >= 2));
    }

    #[test]
    fn encoding_undoes_decoding() {
        for cpu in [Cpu::Nmos6502, Cpu::Wdc65c02, Cpu::Wdc65816] {
            for opcode in 0..=255 {
                let Instruction { mnemonic, mode, documented, .. } = cpu.decode(opcode);
                if documented || !matches!(mnemonic, Mnemonic::Nop | Mnemonic::Jam) {
                    assert_eq!(cpu.encode(mnemonic, mode), Some(opcode));
                }
                assert_eq!(Mnemonic::from_name(mnemonic.name()), Some(mnemonic));
            }
        }
        assert_eq!(Cpu::Nmos6502.encode(Mnemonic::Nop, Mode::Immediate), Some(0x80));
        assert_eq!(Cpu::Wdc65c02.encode(Mnemonic::Nop, Mode::Immediate), None);
    }
}
