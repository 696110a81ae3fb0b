//! Single instructions in a running machine as text, with the program's labels for addresses.

use sweet16_asm::isa::{Cpu, Form, Mnemonic, Mode, Op, Register};
use sweet16_asm::program::LineKind;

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
        let mut next = || {
            let kind = match self.map.line(address) {
                _ if address == self.address() => self.kind(),
                Some(line) => line.kind,
                None => LineKind::Machine,
            };
            let instruction = self.decode(address, kind);
            address = address.wrapping_add(instruction.len);
            instruction
        };
        (0..count).map(|_| next()).collect()
    }

    fn decode(&self, address: u16, kind: LineKind) -> Disassembled {
        let left_in_line =
            || self.map.line(address).map_or(1, |line| (line.last - address).saturating_add(1));
        let (len, text) = match kind {
            LineKind::Bytecode => self.bytecode(address),
            LineKind::Machine => self.machine_code(address),
            LineKind::Native => {
                let (mut len, mut parts) = (0, Vec::new());
                while len < left_in_line().min(0x100) {
                    let (part_len, part) = self.machine_code(address.wrapping_add(len));
                    len += part_len;
                    parts.push(part);
                }
                (len, parts.join("; "))
            }
            _ => {
                let bytes = self.machine().read(address, left_in_line().min(4) as usize);
                let values: Vec<String> = bytes.iter().map(|byte| format!("${byte:02X}")).collect();
                (bytes.len() as u16, format!(".byte {}", values.join(", ")))
            }
        };
        Disassembled { address, len, kind, text }
    }

    fn name(&self, address: u16) -> String {
        match self.map.label(address) {
            Some((at, name)) if at == address => name.into(),
            _ => format!("${address:04X}"),
        }
    }

    fn bytes_at(&self, address: u16) -> [u8; 4] {
        [0, 1, 2, 3].map(|offset| self.machine().board.peek(address.wrapping_add(offset)))
    }

    fn bytecode(&self, address: u16) -> (u16, String) {
        let program = self.machine().program();
        let [opcode, low, high, last] = self.bytes_at(address);
        let op = Op::decode(opcode, program.extensions());
        let (register, word) = (Register::from_opcode(opcode), u16::from_le_bytes([low, high]));
        let operands = match op.form() {
            Form::Bare => String::new(),
            Form::Register => format!(" {register}"),
            Form::RegisterValue => format!(" {register}, {}", self.name(word)),
            Form::Branch => format!(" {}", self.name(relative(address, 2, low as i8 as u16))),
            Form::Address => format!(" {}", self.name(word.swap_bytes().wrapping_add(1))),
            Form::RegisterAddress => {
                format!(" R{}, {}", last.wrapping_sub(program.register_base()) / 2, self.name(word))
            }
            Form::Offset => format!(" {}", low as i8),
        };
        (op.len() as u16, op.name().to_ascii_uppercase() + &operands)
    }

    fn machine_code(&self, address: u16) -> (u16, String) {
        let [opcode, low, high, bank] = self.bytes_at(address);
        let row = self.machine().core.cpu().decode(opcode);
        let word = u16::from_le_bytes([low, high]);
        if row.mode == Mode::Immediate && self.has_wide_operand(address, row.mnemonic) {
            return (3, format!("{} #${word:04X}", row.mnemonic.name()));
        }
        let len = 1 + row.mode.operand_len() as u16;
        let operand = match len {
            2 => format!("${low:02X}"),
            4 => format!("${bank:02X}{word:04X}"),
            _ => self.name(word),
        };
        let target = |offset| self.name(relative(address, len, offset));
        let operand = match row.mode {
            Mode::Implied | Mode::Accumulator => return (1, row.mnemonic.name().into()),
            Mode::Immediate => format!("#{operand}"),
            Mode::ZeroPage | Mode::Absolute | Mode::Long => operand,
            Mode::ZeroPageX | Mode::AbsoluteX | Mode::LongX => format!("{operand},x"),
            Mode::ZeroPageY | Mode::AbsoluteY => format!("{operand},y"),
            Mode::Indirect | Mode::ZeroPageIndirect => format!("({operand})"),
            Mode::IndirectX | Mode::AbsoluteIndirectX => format!("({operand},x)"),
            Mode::IndirectY => format!("({operand}),y"),
            Mode::IndirectLong | Mode::AbsoluteIndirectLong => format!("[{operand}]"),
            Mode::IndirectLongY => format!("[{operand}],y"),
            Mode::StackRelative => format!("{operand},s"),
            Mode::StackRelativeIndirectY => format!("({operand},s),y"),
            Mode::Relative => target(low as i8 as u16),
            Mode::RelativeLong => target(word),
            Mode::ZeroPageRelative => format!("${low:02X},{}", target(high as i8 as u16)),
            Mode::BlockMove => format!("${high:02X},${low:02X}"),
        };
        (len, format!("{} {operand}", row.mnemonic.name()))
    }

    /// Whether an immediate operand has 16 bits: as the source had it, or else as the CPU is set.
    fn has_wide_operand(&self, address: u16, mnemonic: Mnemonic) -> bool {
        use Mnemonic::*;

        let cpu = self.machine().cpu();
        match (self.map.line(address), mnemonic) {
            _ if self.machine().core.cpu() != Cpu::Wdc65816 => false,
            (_, Rep | Sep | Cop | Wdm) => false,
            (Some(line), _) if line.kind == LineKind::Machine => line.last - line.address == 2,
            (_, Ldx | Ldy | Cpx | Cpy) => cpu.native && cpu.p & 0x10 == 0,
            _ => cpu.native && cpu.p & 0x20 == 0,
        }
    }
}

fn relative(address: u16, len: u16, offset: u16) -> u16 {
    address.wrapping_add(len).wrapping_add(offset)
}
