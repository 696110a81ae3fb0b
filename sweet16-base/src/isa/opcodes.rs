//! The opcodes of the 6502 family, in the groups that its members share.
//!
//! A line is a mnemonic and then, for each of its modes, the opcode and the least cycles it takes.
//! A taken branch, an index that crosses a page, and the 65816's 16-bit widths add to that.

use super::{Mnemonic, Mode};

/// What an opcode means on one CPU.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Instruction {
    /// The operation.
    pub mnemonic: Mnemonic,
    /// How it finds its operand.
    pub mode: Mode,
    /// The least cycles it takes: no branch taken, no page crossed, 8-bit registers.
    pub cycles: u8,
    /// Whether the maker's manual has it.
    pub documented: bool,
}

/// An opcode and its meaning.
pub(super) type Row = (u8, Instruction);

macro_rules! rows {
    (
        documented: $documented:literal;
        $($mnemonic:ident: $($mode:ident $opcode:literal $cycles:literal),+;)*
    ) => {
        &[$($(($opcode, Instruction {
            mnemonic: Mnemonic::$mnemonic,
            mode: Mode::$mode,
            cycles: $cycles,
            documented: $documented,
        }),)+)*]
    };
}

/// The 151 opcodes that every member has.
pub(super) const BASE: &[Row] = rows! {
    documented: true;
    Adc: Immediate 0x69 2, ZeroPage 0x65 3, ZeroPageX 0x75 4, Absolute 0x6D 4, AbsoluteX 0x7D 4,
         AbsoluteY 0x79 4, IndirectX 0x61 6, IndirectY 0x71 5;
    And: Immediate 0x29 2, ZeroPage 0x25 3, ZeroPageX 0x35 4, Absolute 0x2D 4, AbsoluteX 0x3D 4,
         AbsoluteY 0x39 4, IndirectX 0x21 6, IndirectY 0x31 5;
    Asl: Accumulator 0x0A 2, ZeroPage 0x06 5, ZeroPageX 0x16 6, Absolute 0x0E 6, AbsoluteX 0x1E 7;
    Bcc: Relative 0x90 2;
    Bcs: Relative 0xB0 2;
    Beq: Relative 0xF0 2;
    Bit: ZeroPage 0x24 3, Absolute 0x2C 4;
    Bmi: Relative 0x30 2;
    Bne: Relative 0xD0 2;
    Bpl: Relative 0x10 2;
    Brk: Implied 0x00 7;
    Bvc: Relative 0x50 2;
    Bvs: Relative 0x70 2;
    Clc: Implied 0x18 2;
    Cld: Implied 0xD8 2;
    Cli: Implied 0x58 2;
    Clv: Implied 0xB8 2;
    Cmp: Immediate 0xC9 2, ZeroPage 0xC5 3, ZeroPageX 0xD5 4, Absolute 0xCD 4, AbsoluteX 0xDD 4,
         AbsoluteY 0xD9 4, IndirectX 0xC1 6, IndirectY 0xD1 5;
    Cpx: Immediate 0xE0 2, ZeroPage 0xE4 3, Absolute 0xEC 4;
    Cpy: Immediate 0xC0 2, ZeroPage 0xC4 3, Absolute 0xCC 4;
    Dec: ZeroPage 0xC6 5, ZeroPageX 0xD6 6, Absolute 0xCE 6, AbsoluteX 0xDE 7;
    Dex: Implied 0xCA 2;
    Dey: Implied 0x88 2;
    Eor: Immediate 0x49 2, ZeroPage 0x45 3, ZeroPageX 0x55 4, Absolute 0x4D 4, AbsoluteX 0x5D 4,
         AbsoluteY 0x59 4, IndirectX 0x41 6, IndirectY 0x51 5;
    Inc: ZeroPage 0xE6 5, ZeroPageX 0xF6 6, Absolute 0xEE 6, AbsoluteX 0xFE 7;
    Inx: Implied 0xE8 2;
    Iny: Implied 0xC8 2;
    Jmp: Absolute 0x4C 3, Indirect 0x6C 5;
    Jsr: Absolute 0x20 6;
    Lda: Immediate 0xA9 2, ZeroPage 0xA5 3, ZeroPageX 0xB5 4, Absolute 0xAD 4, AbsoluteX 0xBD 4,
         AbsoluteY 0xB9 4, IndirectX 0xA1 6, IndirectY 0xB1 5;
    Ldx: Immediate 0xA2 2, ZeroPage 0xA6 3, ZeroPageY 0xB6 4, Absolute 0xAE 4, AbsoluteY 0xBE 4;
    Ldy: Immediate 0xA0 2, ZeroPage 0xA4 3, ZeroPageX 0xB4 4, Absolute 0xAC 4, AbsoluteX 0xBC 4;
    Lsr: Accumulator 0x4A 2, ZeroPage 0x46 5, ZeroPageX 0x56 6, Absolute 0x4E 6, AbsoluteX 0x5E 7;
    Nop: Implied 0xEA 2;
    Ora: Immediate 0x09 2, ZeroPage 0x05 3, ZeroPageX 0x15 4, Absolute 0x0D 4, AbsoluteX 0x1D 4,
         AbsoluteY 0x19 4, IndirectX 0x01 6, IndirectY 0x11 5;
    Pha: Implied 0x48 3;
    Php: Implied 0x08 3;
    Pla: Implied 0x68 4;
    Plp: Implied 0x28 4;
    Rol: Accumulator 0x2A 2, ZeroPage 0x26 5, ZeroPageX 0x36 6, Absolute 0x2E 6, AbsoluteX 0x3E 7;
    Ror: Accumulator 0x6A 2, ZeroPage 0x66 5, ZeroPageX 0x76 6, Absolute 0x6E 6, AbsoluteX 0x7E 7;
    Rti: Implied 0x40 6;
    Rts: Implied 0x60 6;
    Sbc: Immediate 0xE9 2, ZeroPage 0xE5 3, ZeroPageX 0xF5 4, Absolute 0xED 4, AbsoluteX 0xFD 4,
         AbsoluteY 0xF9 4, IndirectX 0xE1 6, IndirectY 0xF1 5;
    Sec: Implied 0x38 2;
    Sed: Implied 0xF8 2;
    Sei: Implied 0x78 2;
    Sta: ZeroPage 0x85 3, ZeroPageX 0x95 4, Absolute 0x8D 4, AbsoluteX 0x9D 5, AbsoluteY 0x99 5,
         IndirectX 0x81 6, IndirectY 0x91 6;
    Stx: ZeroPage 0x86 3, ZeroPageY 0x96 4, Absolute 0x8E 4;
    Sty: ZeroPage 0x84 3, ZeroPageX 0x94 4, Absolute 0x8C 4;
    Tax: Implied 0xAA 2;
    Tay: Implied 0xA8 2;
    Tsx: Implied 0xBA 2;
    Txa: Implied 0x8A 2;
    Txs: Implied 0x9A 2;
    Tya: Implied 0x98 2;
};

/// What the other 105 do on the NMOS chip. Of equal opcodes, the first listed is assembled.
pub(super) const NMOS_UNDOCUMENTED: &[Row] = rows! {
    documented: false;
    Alr: Immediate 0x4B 2;
    Anc: Immediate 0x0B 2;
    Anc2: Immediate 0x2B 2;
    Ane: Immediate 0x8B 2;
    Arr: Immediate 0x6B 2;
    Dcp: ZeroPage 0xC7 5, ZeroPageX 0xD7 6, Absolute 0xCF 6, AbsoluteX 0xDF 7, AbsoluteY 0xDB 7,
         IndirectX 0xC3 8, IndirectY 0xD3 8;
    Isc: ZeroPage 0xE7 5, ZeroPageX 0xF7 6, Absolute 0xEF 6, AbsoluteX 0xFF 7, AbsoluteY 0xFB 7,
         IndirectX 0xE3 8, IndirectY 0xF3 8;
    Jam: Implied 0x02 2, Implied 0x12 2, Implied 0x22 2, Implied 0x32 2, Implied 0x42 2,
         Implied 0x52 2, Implied 0x62 2, Implied 0x72 2, Implied 0x92 2, Implied 0xB2 2,
         Implied 0xD2 2, Implied 0xF2 2;
    Las: AbsoluteY 0xBB 4;
    Lax: Immediate 0xAB 2, ZeroPage 0xA7 3, ZeroPageY 0xB7 4, Absolute 0xAF 4, AbsoluteY 0xBF 4,
         IndirectX 0xA3 6, IndirectY 0xB3 5;
    Nop: Implied 0x1A 2, Implied 0x3A 2, Implied 0x5A 2, Implied 0x7A 2, Implied 0xDA 2,
         Implied 0xFA 2, Immediate 0x80 2, Immediate 0x82 2, Immediate 0x89 2, Immediate 0xC2 2,
         Immediate 0xE2 2, ZeroPage 0x04 3, ZeroPage 0x44 3, ZeroPage 0x64 3, ZeroPageX 0x14 4,
         ZeroPageX 0x34 4, ZeroPageX 0x54 4, ZeroPageX 0x74 4, ZeroPageX 0xD4 4, ZeroPageX 0xF4 4,
         Absolute 0x0C 4, AbsoluteX 0x1C 4, AbsoluteX 0x3C 4, AbsoluteX 0x5C 4, AbsoluteX 0x7C 4,
         AbsoluteX 0xDC 4, AbsoluteX 0xFC 4;
    Rla: ZeroPage 0x27 5, ZeroPageX 0x37 6, Absolute 0x2F 6, AbsoluteX 0x3F 7, AbsoluteY 0x3B 7,
         IndirectX 0x23 8, IndirectY 0x33 8;
    Rra: ZeroPage 0x67 5, ZeroPageX 0x77 6, Absolute 0x6F 6, AbsoluteX 0x7F 7, AbsoluteY 0x7B 7,
         IndirectX 0x63 8, IndirectY 0x73 8;
    Sax: ZeroPage 0x87 3, ZeroPageY 0x97 4, Absolute 0x8F 4, IndirectX 0x83 6;
    Sbc2: Immediate 0xEB 2;
    Sbx: Immediate 0xCB 2;
    Sha: AbsoluteY 0x9F 5, IndirectY 0x93 6;
    Shx: AbsoluteY 0x9E 5;
    Shy: AbsoluteX 0x9C 5;
    Slo: ZeroPage 0x07 5, ZeroPageX 0x17 6, Absolute 0x0F 6, AbsoluteX 0x1F 7, AbsoluteY 0x1B 7,
         IndirectX 0x03 8, IndirectY 0x13 8;
    Sre: ZeroPage 0x47 5, ZeroPageX 0x57 6, Absolute 0x4F 6, AbsoluteX 0x5F 7, AbsoluteY 0x5B 7,
         IndirectX 0x43 8, IndirectY 0x53 8;
    Tas: AbsoluteY 0x9B 5;
};

/// What the 65C02 added and the 65816 kept.
pub(super) const CMOS: &[Row] = rows! {
    documented: true;
    Adc: ZeroPageIndirect 0x72 5;
    And: ZeroPageIndirect 0x32 5;
    Bit: Immediate 0x89 2, ZeroPageX 0x34 4, AbsoluteX 0x3C 4;
    Bra: Relative 0x80 2;
    Cmp: ZeroPageIndirect 0xD2 5;
    Dec: Accumulator 0x3A 2;
    Eor: ZeroPageIndirect 0x52 5;
    Inc: Accumulator 0x1A 2;
    Jmp: AbsoluteIndirectX 0x7C 6;
    Lda: ZeroPageIndirect 0xB2 5;
    Ora: ZeroPageIndirect 0x12 5;
    Phx: Implied 0xDA 3;
    Phy: Implied 0x5A 3;
    Plx: Implied 0xFA 4;
    Ply: Implied 0x7A 4;
    Sbc: ZeroPageIndirect 0xF2 5;
    Sta: ZeroPageIndirect 0x92 5;
    Stp: Implied 0xDB 3;
    Stz: ZeroPage 0x64 3, ZeroPageX 0x74 4, Absolute 0x9C 4, AbsoluteX 0x9E 5;
    Trb: ZeroPage 0x14 5, Absolute 0x1C 6;
    Tsb: ZeroPage 0x04 5, Absolute 0x0C 6;
    Wai: Implied 0xCB 3;
};

/// The 65C02's single-bit instructions, whose opcodes the 65816 uses otherwise.
pub(super) const BIT_OPERATIONS: &[Row] = rows! {
    documented: true;
    Bbr0: ZeroPageRelative 0x0F 5;
    Bbr1: ZeroPageRelative 0x1F 5;
    Bbr2: ZeroPageRelative 0x2F 5;
    Bbr3: ZeroPageRelative 0x3F 5;
    Bbr4: ZeroPageRelative 0x4F 5;
    Bbr5: ZeroPageRelative 0x5F 5;
    Bbr6: ZeroPageRelative 0x6F 5;
    Bbr7: ZeroPageRelative 0x7F 5;
    Bbs0: ZeroPageRelative 0x8F 5;
    Bbs1: ZeroPageRelative 0x9F 5;
    Bbs2: ZeroPageRelative 0xAF 5;
    Bbs3: ZeroPageRelative 0xBF 5;
    Bbs4: ZeroPageRelative 0xCF 5;
    Bbs5: ZeroPageRelative 0xDF 5;
    Bbs6: ZeroPageRelative 0xEF 5;
    Bbs7: ZeroPageRelative 0xFF 5;
    Rmb0: ZeroPage 0x07 5;
    Rmb1: ZeroPage 0x17 5;
    Rmb2: ZeroPage 0x27 5;
    Rmb3: ZeroPage 0x37 5;
    Rmb4: ZeroPage 0x47 5;
    Rmb5: ZeroPage 0x57 5;
    Rmb6: ZeroPage 0x67 5;
    Rmb7: ZeroPage 0x77 5;
    Smb0: ZeroPage 0x87 5;
    Smb1: ZeroPage 0x97 5;
    Smb2: ZeroPage 0xA7 5;
    Smb3: ZeroPage 0xB7 5;
    Smb4: ZeroPage 0xC7 5;
    Smb5: ZeroPage 0xD7 5;
    Smb6: ZeroPage 0xE7 5;
    Smb7: ZeroPage 0xF7 5;
};

/// Where the 65C02's timing differs from the base set's.
pub(super) const RETIMED_65C02: &[Row] = rows! {
    documented: true;
    Asl: AbsoluteX 0x1E 6;
    Jmp: Indirect 0x6C 6;
    Lsr: AbsoluteX 0x5E 6;
    Rol: AbsoluteX 0x3E 6;
    Ror: AbsoluteX 0x7E 6;
};

/// The 65C02's reserved opcodes that skip an operand. The rest take one byte and one cycle.
pub(super) const RESERVED_65C02: &[Row] = rows! {
    documented: false;
    Nop: Immediate 0x02 2, Immediate 0x22 2, Immediate 0x42 2, Immediate 0x62 2, Immediate 0x82 2,
         Immediate 0xC2 2, Immediate 0xE2 2, ZeroPage 0x44 3, ZeroPageX 0x54 4, ZeroPageX 0xD4 4,
         ZeroPageX 0xF4 4, Absolute 0x5C 8, Absolute 0xDC 4, Absolute 0xFC 4;
};

/// What only the 65816 has.
pub(super) const WDC65816: &[Row] = rows! {
    documented: true;
    Adc: Long 0x6F 5, LongX 0x7F 5, IndirectLong 0x67 6, IndirectLongY 0x77 6, StackRelative 0x63 4,
         StackRelativeIndirectY 0x73 7;
    And: Long 0x2F 5, LongX 0x3F 5, IndirectLong 0x27 6, IndirectLongY 0x37 6, StackRelative 0x23 4,
         StackRelativeIndirectY 0x33 7;
    Brl: RelativeLong 0x82 4;
    Cmp: Long 0xCF 5, LongX 0xDF 5, IndirectLong 0xC7 6, IndirectLongY 0xD7 6, StackRelative 0xC3 4,
         StackRelativeIndirectY 0xD3 7;
    Cop: Immediate 0x02 7;
    Eor: Long 0x4F 5, LongX 0x5F 5, IndirectLong 0x47 6, IndirectLongY 0x57 6, StackRelative 0x43 4,
         StackRelativeIndirectY 0x53 7;
    Jml: Long 0x5C 4, AbsoluteIndirectLong 0xDC 6;
    Jsl: Long 0x22 8;
    Jsr: AbsoluteIndirectX 0xFC 8;
    Lda: Long 0xAF 5, LongX 0xBF 5, IndirectLong 0xA7 6, IndirectLongY 0xB7 6, StackRelative 0xA3 4,
         StackRelativeIndirectY 0xB3 7;
    Mvn: BlockMove 0x54 7;
    Mvp: BlockMove 0x44 7;
    Ora: Long 0x0F 5, LongX 0x1F 5, IndirectLong 0x07 6, IndirectLongY 0x17 6, StackRelative 0x03 4,
         StackRelativeIndirectY 0x13 7;
    Pea: Absolute 0xF4 5;
    Pei: ZeroPageIndirect 0xD4 6;
    Per: RelativeLong 0x62 6;
    Phb: Implied 0x8B 3;
    Phd: Implied 0x0B 4;
    Phk: Implied 0x4B 3;
    Plb: Implied 0xAB 4;
    Pld: Implied 0x2B 5;
    Rep: Immediate 0xC2 3;
    Rtl: Implied 0x6B 6;
    Sbc: Long 0xEF 5, LongX 0xFF 5, IndirectLong 0xE7 6, IndirectLongY 0xF7 6, StackRelative 0xE3 4,
         StackRelativeIndirectY 0xF3 7;
    Sep: Immediate 0xE2 3;
    Sta: Long 0x8F 5, LongX 0x9F 5, IndirectLong 0x87 6, IndirectLongY 0x97 6, StackRelative 0x83 4,
         StackRelativeIndirectY 0x93 7;
    Tcd: Implied 0x5B 2;
    Tcs: Implied 0x1B 2;
    Tdc: Implied 0x7B 2;
    Tsc: Implied 0x3B 2;
    Txy: Implied 0x9B 2;
    Tyx: Implied 0xBB 2;
    Wdm: Immediate 0x42 2;
    Xba: Implied 0xEB 3;
    Xce: Implied 0xFB 2;
};
