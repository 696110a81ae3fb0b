//! Single instructions in a running machine as text, with the program's labels for addresses.

use sweet16_asm::isa::{Cpu, Mnemonic, Mode};
use sweet16_asm::program::LineKind;
use sweet16_asm::{describe_bytecode, describe_machine};

use super::Debugger;

/// One instruction as it is in memory.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Disassembled {
    /// Its address.
    pub address: u16,
    /// Its length in bytes.
    pub len: u16,
    /// What kind of code it is.
    pub kind: LineKind,
    /// SWEET16 in upper case and 6502 code in lower. Native code has only its source to show, so
    /// it is the 6502 instructions of the whole operation.
    pub text: String,
}

impl Debugger {
    /// The instruction that will run next.
    pub fn next_instruction(&self) -> Disassembled {
        self.decode(self.address(), self.kind())
    }

    /// `count` instructions from `address` on, in the instruction set that the source has there.
    pub fn disassemble(&self, mut address: u16, count: usize) -> Vec<Disassembled> {
        let mut instructions = Vec::new();
        for _ in 0..count {
            let kind = match self.map.line(address) {
                _ if address == self.address() => self.kind(),
                Some(line) => line.kind,
                None => LineKind::Machine,
            };
            let instruction = self.decode(address, kind);
            address = address.wrapping_add(instruction.len);
            instructions.push(instruction);
        }
        instructions
    }

    fn decode(&self, address: u16, kind: LineKind) -> Disassembled {
        let left_in_line =
            || self.map.line(address).map_or(1, |line| (line.last - address).saturating_add(1));
        let (len, text) = match kind {
            LineKind::Bytecode | LineKind::Machine => self.describe(address, kind),
            LineKind::Native => {
                let (mut len, mut parts) = (0, Vec::new());
                while len < left_in_line().min(0x100) {
                    let (part_len, part) =
                        self.describe(address.wrapping_add(len), LineKind::Machine);
                    len += part_len;
                    parts.push(part);
                }
                (len, parts.join("; "))
            }
            _ => data(&self.machine().read(address, left_in_line().min(4) as usize)),
        };
        Disassembled { address, len, kind, text }
    }

    /// Puts labels in place of the four-digit addresses that have one.
    fn with_labels(&self, text: &str) -> String {
        let mut parts = text.split('$');
        let mut labelled = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let rest = part.trim_start_matches(|it: char| it.is_ascii_hexdigit());
            if part.len() - rest.len() == 4
                && let Ok(address) = u16::from_str_radix(&part[..4], 16)
                && let Some((at, name)) = self.map.label(address)
                && at == address
            {
                labelled += name;
                labelled += rest;
            } else {
                labelled.push('$');
                labelled += part;
            }
        }
        labelled
    }

    fn describe(&self, address: u16, kind: LineKind) -> (u16, String) {
        let (program, bytes) = (self.machine().program(), self.machine().read(address, 4));
        let row = program.cpu().decode(bytes[0]);
        let found = if kind == LineKind::Bytecode {
            describe_bytecode(program.extensions(), program.register_base(), address, &bytes)
                .map(|(text, len)| (text.to_ascii_uppercase(), len))
        } else if row.mode == Mode::Immediate && self.has_wide_operand(address, row.mnemonic) {
            Some((format!("{} #${:02X}{:02X}", row.mnemonic.name(), bytes[2], bytes[1]), 3))
        } else {
            describe_machine(program.cpu(), address, &bytes)
        };
        match found {
            Some((text, len)) => (len as u16, self.with_labels(&text)),
            None => data(&bytes[..1]),
        }
    }

    /// Whether an immediate operand has 16 bits: as the source had it, or else as the CPU is set.
    fn has_wide_operand(&self, address: u16, mnemonic: Mnemonic) -> bool {
        use Mnemonic::*;

        let cpu = self.machine().cpu();
        match (self.map.line(address), mnemonic) {
            _ if self.machine().core.cpu() != Cpu::Wdc65816 => false,
            (_, Rep | Sep | Cop | Wdm) => false,
            (Some(line), _) if line.kind == LineKind::Machine => line.last - line.address == 2,
            _ => cpu.native && mnemonic.has_wide_immediate(cpu.p & 0x20 == 0, cpu.p & 0x10 == 0),
        }
    }
}

fn data(bytes: &[u8]) -> (u16, String) {
    let mut values = Vec::new();
    for byte in bytes {
        values.push(format!("${byte:02X}"));
    }
    (bytes.len() as u16, format!(".byte {}", values.join(", ")))
}
