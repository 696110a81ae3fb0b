//! Addressing modes of the 6502, the 65C02 and the 65816.

macro_rules! modes {
    ($($mode:ident $len:literal $syntax:literal)*) => {
        /// How an instruction finds its operand.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Mode {
            $(#[doc = concat!("As in `", $syntax, "`.")] $mode,)*
        }

        impl Mode {
            /// Every mode, in order of declaration.
            pub const ALL: &[Self] = &[$(Self::$mode),*];

            /// The bytes after the opcode. On the 65816, a 16-bit register widens `Immediate` to 2.
            pub const fn operand_len(self) -> u8 {
                match self {
                    $(Self::$mode => $len,)*
                }
            }
        }
    };
}

modes! {
    Implied                0 "clc"
    Accumulator            0 "asl a"
    Immediate              1 "lda #$12"
    ZeroPage               1 "lda $12"
    ZeroPageX              1 "lda $12,x"
    ZeroPageY              1 "ldx $12,y"
    Absolute               2 "lda $1234"
    AbsoluteX              2 "lda $1234,x"
    AbsoluteY              2 "lda $1234,y"
    Indirect               2 "jmp ($1234)"
    IndirectX              1 "lda ($12,x)"
    IndirectY              1 "lda ($12),y"
    Relative               1 "bne label"
    ZeroPageIndirect       1 "lda ($12)"
    AbsoluteIndirectX      2 "jmp ($1234,x)"
    ZeroPageRelative       2 "bbr0 $12,label"
    Long                   3 "lda $123456"
    LongX                  3 "lda $123456,x"
    IndirectLong           1 "lda [$12]"
    IndirectLongY          1 "lda [$12],y"
    AbsoluteIndirectLong   2 "jml [$1234]"
    StackRelative          1 "lda $12,s"
    StackRelativeIndirectY 1 "lda ($12,s),y"
    RelativeLong           2 "brl label"
    BlockMove              2 "mvn $12,$34"
}

impl Mode {
    /// The zero-page, absolute and long modes that are written like this one.
    pub fn widths(self) -> [Option<Mode>; 3] {
        use Mode::*;
        match self {
            ZeroPage | Absolute | Long => [Some(ZeroPage), Some(Absolute), Some(Long)],
            ZeroPageX | AbsoluteX | LongX => [Some(ZeroPageX), Some(AbsoluteX), Some(LongX)],
            ZeroPageY | AbsoluteY => [Some(ZeroPageY), Some(AbsoluteY), None],
            ZeroPageIndirect | Indirect => [Some(ZeroPageIndirect), Some(Indirect), None],
            IndirectX | AbsoluteIndirectX => [Some(IndirectX), Some(AbsoluteIndirectX), None],
            IndirectLong | AbsoluteIndirectLong => {
                [Some(IndirectLong), Some(AbsoluteIndirectLong), None]
            }
            _ => [Some(self), None, None],
        }
    }
}
