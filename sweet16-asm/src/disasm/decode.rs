//! One instruction of either set: its length, where it leads, and how it is written.

use sweet16_base::isa::{Cpu, Extensions, Form, Mnemonic, Mode, Op, Register};

/// What decoding depends on.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub cpu: Cpu,
    pub extensions: Option<Extensions>,
    pub register_base: u8,
}

/// Whether the 65816's accumulator and index registers have 16 bits.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Widths {
    pub accumulator: bool,
    pub index: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Set {
    Machine(Widths),
    Bytecode,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    Machine(Mnemonic, Mode, Widths),
    Bytecode(Op),
}

#[derive(Clone)]
pub(super) struct Decoded {
    pub operation: Operation,
    pub len: usize,
    /// The text before and after the address. Without an address, the first part is all of it.
    pub text: (String, &'static str),
    /// The operand, if it may be an address. A branch's can lie outside memory.
    pub address: Option<i32>,
    pub is_relative: bool,
    /// Whether the assembler would give exactly these bytes for the text.
    pub is_exact: bool,
}

impl Decoded {
    /// The whole text, with the address as `name` writes it.
    pub fn text(&self, name: impl FnOnce(i32) -> String) -> String {
        format!("{}{}{}", self.text.0, self.address.map(name).unwrap_or_default(), self.text.1)
    }
}

pub(super) fn hex(address: i32) -> String {
    format!("${:04X}", address as u16)
}

fn little_endian(bytes: &[u8]) -> i32 {
    bytes.iter().rev().fold(0, |value, &byte| value << 8 | i32::from(byte))
}

/// The instruction at the start of `bytes`, unless it is cut short.
pub(super) fn machine(cpu: Cpu, wide: Widths, address: u16, bytes: &[u8]) -> Option<Decoded> {
    use Mode::*;
    let sweet16_base::isa::Instruction { mnemonic, mode, .. } = cpu.decode(*bytes.first()?);
    let is_wide = mode == Immediate && mnemonic.has_wide_immediate(wide.accumulator, wide.index);
    let len = 1 + usize::from(mode.operand_len()) + usize::from(is_wide);
    let operand = bytes.get(1..len)?;
    let (value, next) = (little_endian(operand), i32::from(address) + len as i32);
    let (open, close) = match mode {
        Immediate => ("#", ""),
        ZeroPageX | AbsoluteX | LongX => ("", ",x"),
        ZeroPageY | AbsoluteY => ("", ",y"),
        Indirect | ZeroPageIndirect => ("(", ")"),
        IndirectX | AbsoluteIndirectX => ("(", ",x)"),
        IndirectY => ("(", "),y"),
        IndirectLong | AbsoluteIndirectLong => ("[", "]"),
        IndirectLongY => ("[", "],y"),
        StackRelative => ("", ",s"),
        StackRelativeIndirectY => ("(", ",s),y"),
        _ => ("", ""),
    };
    // A small address in a wide mode must say so wherever a narrower mode would take it.
    let mut has_narrower = false;
    for other in &mode.widths() {
        let &Some(other) = other else { continue };
        has_narrower |= other.operand_len() < mode.operand_len()
            && value < 1 << (8 * other.operand_len())
            && cpu.encode(mnemonic, other).is_some();
    }
    let size = if !has_narrower {
        ""
    } else if len == 3 {
        ".a"
    } else {
        ".l"
    };
    let name = mnemonic.name();
    let (start, target) = match (mode, operand) {
        (_, []) => (name.into(), None),
        (Relative, &[offset]) => (format!("{name} "), Some(next + i32::from(offset as i8))),
        (RelativeLong, _) => (format!("{name} "), Some((next + value) & 0xFFFF)),
        (ZeroPageRelative, &[zp, offset]) => {
            (format!("{name} ${zp:02X}, "), Some(next + i32::from(offset as i8)))
        }
        (BlockMove, &[to, from]) => (format!("{name} #${from:02X}, #${to:02X}"), None),
        (_, [_, _]) if mode != Immediate => (format!("{name}{size} {open}"), Some(value)),
        _ => (format!("{name}{size} {open}${value:0digits$X}", digits = 2 * operand.len()), None),
    };
    Some(Decoded {
        operation: Operation::Machine(mnemonic, mode, wide),
        len,
        text: (start, close),
        address: target,
        is_relative: matches!(mode, Relative | RelativeLong | ZeroPageRelative),
        is_exact: cpu.encode(mnemonic, mode) == Some(bytes[0]),
    })
}

/// The instruction at the start of `bytes`, unless it is cut short.
pub(super) fn bytecode(
    extensions: Extensions,
    register_base: u8,
    address: u16,
    bytes: &[u8],
) -> Option<Decoded> {
    let op = Op::decode(*bytes.first()?, extensions);
    let len = usize::from(op.len());
    let operand = bytes.get(1..len)?;
    let (name, register) = (op.name(), Register::from_opcode(bytes[0]).index());
    let mut is_exact = op != Op::Nop;
    let (text, target) = match op.form() {
        Form::Bare => (name.into(), None),
        Form::Register => (format!("{name} {register}"), None),
        Form::RegisterValue => (format!("{name} {register} : "), Some(little_endian(operand))),
        Form::Branch => {
            (format!("{name} "), Some(i32::from(address) + 2 + i32::from(operand[0] as i8)))
        }
        Form::Offset => (format!("{name} {}", operand[0] as i8), None),
        Form::Address => (
            format!("{name} "),
            Some(u16::from_be_bytes([operand[0], operand[1]]).wrapping_add(1).into()),
        ),
        Form::RegisterAddress => {
            let offset = operand[2].wrapping_sub(register_base);
            is_exact = offset < 32 && offset.is_multiple_of(2);
            (format!("{name} {} : ", offset / 2), Some(little_endian(&operand[..2])))
        }
    };
    let (operation, is_relative) = (Operation::Bytecode(op), op.form() == Form::Branch);
    Some(Decoded { operation, len, text: (text, ""), address: target, is_relative, is_exact })
}

/// The text and the length of the processor's instruction at the start of `bytes`, which lie at
/// `address`. A 65816 is taken to have 8-bit registers.
pub fn describe_machine(cpu: Cpu, address: u16, bytes: &[u8]) -> Option<(String, usize)> {
    machine(cpu, Widths::default(), address, bytes).map(|found| (found.text(hex), found.len))
}

/// The text and the length of the SWEET16 instruction at the start of `bytes`, which lie at `address`.
pub fn describe_bytecode(
    extensions: Extensions,
    register_base: u8,
    address: u16,
    bytes: &[u8],
) -> Option<(String, usize)> {
    bytecode(extensions, register_base, address, bytes).map(|found| (found.text(hex), found.len))
}
