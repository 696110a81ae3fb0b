//! Probes: how to watch the SWEET16 machine through the processor that runs it.
//!
//! An engine marks some of its instructions with `.probe NAME`. When the processor is about to
//! execute a marked instruction, the SWEET16 machine is in a known state. Probes cost no bytes and
//! no cycles.

/// A marked instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Probe {
    /// Its address.
    pub address: u16,
    /// What holds when the processor is about to execute it.
    pub kind: ProbeKind,
}

/// What holds at a [`Probe`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProbeKind {
    /// The last bytecode instruction is complete and the next has not begun. An interpreter passes
    /// exactly one such probe for each instruction.
    Step(Residence),
    /// RTN is complete but for the jump to 6502 code. The registers in zero page are exact.
    Return,
    /// The BRK of a BK. The registers in zero page are exact.
    Break,
    /// The BRK at which a trimmed engine stops on an operation that it was built without.
    Missing,
    /// The program has ended, and the start-up code is about to give BASIC its zero page back.
    Finish,
    /// The source asks for a breakpoint here with `.break`. It may be an address in bytecode.
    Breakpoint,
    /// `.entry` asks native code to keep a way in here. In native code it is called by JSR.
    Routine,
    /// The same for a native routine that takes its return address from R12's stack.
    RoutineThroughR12,
    /// The modules end here, so what follows is under none of their labels.
    ModulesEnd,
    /// One of the copies that native code has of a labelled instruction. They share a number below
    /// [`ProbeKind::COPY_NUMBERS`], and the last of them has the labels.
    Copy(u8),
}

/// Where an interpreter keeps the registers between two instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Residence {
    /// All in zero page, with R15 at the opcode.
    ZeroPage,
    /// The opcode's address is R15's high byte and Y. The status is the low five bits of X, unless
    /// X is $80 to $9F, which says that R14 has it.
    Paged,
    /// The opcode's address is the 16-bit Y. R15's low byte holds the status, as X does for `Paged`.
    Wide,
}

impl ProbeKind {
    /// How many instructions can have their copies marked.
    pub const COPY_NUMBERS: u8 = 224;

    /// The byte that stands for it in a program's tables. Copies come first.
    pub fn to_byte(self) -> u8 {
        match self {
            Self::Copy(number) => number,
            _ => Self::COPY_NUMBERS + Self::ALL.iter().take_while(|it| it.1 != self).count() as u8,
        }
    }

    pub fn from_byte(byte: u8) -> Option<Self> {
        match byte.checked_sub(Self::COPY_NUMBERS) {
            Some(index) => Self::ALL.get(usize::from(index)).map(|it| it.1),
            None => Some(Self::Copy(byte)),
        }
    }

    /// Each kind but `Copy`, with its name in `.probe`.
    pub const ALL: [(&str, Self); 11] = [
        ("step", Self::Step(Residence::ZeroPage)),
        ("step_paged", Self::Step(Residence::Paged)),
        ("step_wide", Self::Step(Residence::Wide)),
        ("return", Self::Return),
        ("break", Self::Break),
        ("missing", Self::Missing),
        ("finish", Self::Finish),
        ("breakpoint", Self::Breakpoint),
        ("routine", Self::Routine),
        ("routine_through_r12", Self::RoutineThroughR12),
        ("modules_end", Self::ModulesEnd),
    ];
}

impl Residence {
    /// R0 to R15 as the bytecode sees them, from their zero page and the processor's index
    /// registers. R15 is the address before the next opcode.
    pub fn registers(self, mut registers: [u16; 16], x: u16, y: u16) -> [u16; 16] {
        let (opcode, status) = match self {
            Self::ZeroPage => (registers[15], None),
            Self::Paged => (registers[15] & 0xFF00 | y & 0xFF, Some(x)),
            Self::Wide => (y, Some(registers[15])),
        };
        if let Some(status) = status.filter(|status| status & 0xE0 != 0x80) {
            registers[14] = registers[14] & 0xFF | (status & 0x1F) << 8;
        }
        registers[15] = opcode.wrapping_sub(1);
        registers
    }
}
