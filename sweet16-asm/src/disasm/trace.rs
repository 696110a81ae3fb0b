//! Following the flow, to find which bytes are instructions and of which set.

use sweet16_base::isa::{Cpu, Extensions, Form, Mnemonic, Mode, Op};

use super::decode::{self, Decoded, Dialect, Operation, Set, Widths};

const JMP_INDIRECT: u8 = 0x6C;
const ST_R15: u8 = 0x3F;

pub(super) struct Trace<'b> {
    pub bytes: &'b [u8],
    pub origin: u16,
    pub dialect: Dialect,
    /// Whether `origin` is where the bytes really lie, so that an address can point into them.
    pub is_placed: bool,
    /// Whether RTN ends the program rather than going on as 6502 code.
    pub is_bare: bool,
    /// The interpreters that the user has named, and those outside the bytes that their calls suggest.
    pub interpreters: Vec<u16>,
    pub likely_interpreters: Vec<u16>,
    /// For each zero-page address, whether the bytes hold a `JMP` through it.
    pub jumps_through: [bool; 256],
    /// For each offset, the instruction that starts there. No two share a byte.
    pub instructions: Vec<Option<Decoded>>,
    /// For each offset, whether something refers to it.
    pub referenced: Vec<bool>,
    /// The offset of the opcode from which the extension set was guessed.
    pub first_guess: Option<usize>,
    pub first_absolute_jump: Option<usize>,
    /// The offset of a bytecode instruction whose operand lies past the end.
    pub cut_short: Option<usize>,
    pub is_code: Vec<bool>,
    waiting: Vec<(u16, Set)>,
}

impl<'b> Trace<'b> {
    pub fn new(bytes: &'b [u8], origin: u16, dialect: Dialect, is_placed: bool) -> Self {
        let mut jumps_through = [false; 256];
        for window in bytes.windows(3) {
            jumps_through[usize::from(window[1])] |= window[0] == JMP_INDIRECT && window[2] == 0;
        }
        Self {
            bytes,
            origin,
            dialect,
            is_placed,
            is_bare: false,
            interpreters: Vec::new(),
            likely_interpreters: Vec::new(),
            jumps_through,
            instructions: vec![None; bytes.len()],
            referenced: vec![false; bytes.len()],
            first_guess: None,
            first_absolute_jump: None,
            cut_short: None,
            is_code: vec![false; bytes.len()],
            waiting: Vec::new(),
        }
    }

    pub fn offset_of(&self, address: i32) -> Option<usize> {
        usize::try_from(address - i32::from(self.origin))
            .ok()
            .filter(|&offset| offset < self.bytes.len())
    }

    /// The bytes from `address` on, which are none if it lies outside.
    pub fn bytes_at(&self, address: u16) -> &'b [u8] {
        self.offset_of(address.into()).map_or(&[], |offset| &self.bytes[offset..])
    }

    pub fn first_data(&self) -> Option<usize> {
        self.is_code.iter().position(|is_code| !is_code)
    }

    /// Turns the 6502 code that XJSR led to back into data, so that the source counts as bare.
    pub fn forget_machine_code(&mut self) {
        for found in &mut self.instructions {
            found.take_if(|found| matches!(found.operation, Operation::Machine(..)));
        }
    }

    fn refer_to(&mut self, address: i32) {
        if let Some(offset) = self.offset_of(address) {
            self.referenced[offset] = true;
        }
    }

    pub fn follow(&mut self, address: u16, set: Set) {
        self.refer_to(address.into());
        self.follow_unlabelled(address, set);
    }

    pub fn follow_unlabelled(&mut self, address: u16, set: Set) {
        self.waiting.push((address, set));
        while let Some((address, set)) = self.waiting.pop() {
            self.visit(address, set);
        }
    }

    fn visit(&mut self, address: u16, set: Set) {
        let Some(offset) = self.offset_of(address.into()).filter(|&offset| !self.is_code[offset])
        else {
            return;
        };
        let bytes = &self.bytes[offset..];
        let found = match set {
            Set::Machine(widths) => decode::machine(self.dialect.cpu, widths, address, bytes),
            Set::Bytecode => decode::bytecode(
                self.extensions_at(offset),
                self.dialect.register_base,
                address,
                bytes,
            ),
        };
        if found.is_none() && set == Set::Bytecode {
            self.cut_short = Some(offset);
        }
        let Some(found) =
            found.filter(|found| !self.is_code[offset..][..found.len].contains(&true))
        else {
            return;
        };
        self.is_code[offset..][..found.len].fill(true);
        if let Some(address) = found.address.filter(|_| found.is_relative || self.is_placed) {
            self.refer_to(address);
        }
        let next = address.wrapping_add(found.len as u16);
        let (jump, next_set) = match found.operation {
            Operation::Machine(mnemonic, mode, widths) => {
                self.after_machine(&found, mnemonic, mode, widths, offset)
            }
            Operation::Bytecode(op) => self.after_bytecode(&found, op, offset),
        };
        let is_followed = |&(target, _): &(i32, Set)| {
            self.offset_of(target).is_some() && (found.is_relative || self.is_placed)
        };
        if let Some((target, set)) = jump.filter(is_followed) {
            self.refer_to(target);
            self.waiting.push((target as u16, set));
        }
        // Last in, first out: straight-line code claims its bytes before a target inside it can.
        if let Some(set) = next_set {
            self.waiting.push((next, set));
        }
        self.instructions[offset] = Some(found);
    }

    /// Where an instruction may jump, and the set of the next one if it may go on.
    fn after_machine(
        &mut self,
        found: &Decoded,
        mnemonic: Mnemonic,
        mode: Mode,
        mut widths: Widths,
        offset: usize,
    ) -> (Option<(i32, Set)>, Option<Set>) {
        use Mnemonic::*;
        let set = Set::Machine(widths);
        let jump = found.address.map(|target| (target, set));
        match (mnemonic, mode) {
            (Jmp, Mode::Absolute) => {
                let bytecode = self.bare_start(offset);
                self.is_bare |= bytecode.is_some();
                (bytecode.or(jump), None)
            }
            (Bra | Brl, _) => (jump, None),
            (Jmp | Jml | Rts | Rtl | Rti | Brk | Jam | Stp, _) => (None, None),
            (Jsr, Mode::Absolute) => {
                let next = self.origin.wrapping_add((offset + found.len) as u16);
                let enters = found.address.is_some_and(|target| self.enters(target as u16, next));
                (jump, Some(if enters { Set::Bytecode } else { set }))
            }
            (Rep | Sep, _) if self.dialect.cpu == Cpu::Wdc65816 => {
                for (bit, is_wide) in [(0x20, &mut widths.accumulator), (0x10, &mut widths.index)] {
                    if self.bytes[offset + 1] & bit != 0 {
                        *is_wide = mnemonic == Rep;
                    }
                }
                (None, Some(Set::Machine(widths)))
            }
            _ => (jump.filter(|_| found.is_relative && mnemonic != Per), Some(set)),
        }
    }

    /// Where bytecode starts, if the `JMP` at `offset` follows code that has just loaded R15.
    fn bare_start(&self, offset: usize) -> Option<(i32, Set)> {
        let r15 = self.dialect.register_base.wrapping_add(30);
        match self.bytes[..offset] {
            [.., 0xA9, low, 0x85, a, 0xA9, high, 0x85, b]
                if [a, b] == [r15, r15.wrapping_add(1)] =>
            {
                Some((i32::from(u16::from_le_bytes([low, high])) + 1, Set::Bytecode))
            }
            _ => None,
        }
    }

    fn after_bytecode(
        &mut self,
        found: &Decoded,
        op: Op,
        offset: usize,
    ) -> (Option<(i32, Set)>, Option<Set>) {
        let machine = Set::Machine(Widths::default());
        let target = |set| found.address.map(|target| (target, set));
        let jumps_past_value = match self.bytes[offset..] {
            [0x1F, ..] | [0x10, _, _, ST_R15, ..] => {
                found.address.map(|value| (value + 1, Set::Bytecode))
            }
            _ => None,
        };
        if jumps_past_value.is_some() {
            self.first_absolute_jump.get_or_insert(offset);
        }
        match op {
            Op::Rtn => (None, (!self.is_bare).then_some(machine)),
            Op::Rs => (None, None),
            Op::Br | Op::Call => (target(Set::Bytecode), None),
            Op::Xjsr => (target(machine), Some(Set::Bytecode)),
            Op::Set | Op::St if self.bytes[offset] & 15 == 15 => (jumps_past_value, None),
            _ if op.form() == Form::Branch => (target(Set::Bytecode), Some(Set::Bytecode)),
            _ => (jumps_past_value, Some(Set::Bytecode)),
        }
    }

    /// The extension set, guessed from this opcode's operand if it is the first that needs one.
    fn extensions_at(&mut self, offset: usize) -> Extensions {
        if self.dialect.extensions.is_none() && (0x0D..=0x0F).contains(&self.bytes[offset]) {
            let is_kick = match self.bytes[offset..] {
                [0x0D, high, low, ..] => {
                    let target = i32::from(u16::from_be_bytes([high, low])) + 1;
                    target >= 0xA000 || self.is_placed && self.offset_of(target).is_some()
                }
                [_, _, _, register, ..] => {
                    register.wrapping_sub(self.dialect.register_base) & !0x1E == 0
                }
                _ => false,
            };
            self.dialect.extensions =
                Some(if is_kick { Extensions::Kick } else { Extensions::Sweeter16 });
            self.first_guess = Some(offset);
        }
        self.dialect.extensions.unwrap_or_default()
    }
}
