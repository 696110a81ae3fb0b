//! The names of the 6502 family's instructions.
//!
//! Undocumented instructions have several names in the wild. The first is the one we print; the
//! others are what Kick Assembler, ca65 and 64tass accept. Kick's `anc2` and `sbc2` stand alone,
//! since they ask for other bytes ($2B, $EB) than `anc` and `sbc`.

macro_rules! mnemonics {
    ($($mnemonic:ident $name:literal $($alias:literal)*,)*) => {
        /// An instruction of the 6502, the 65C02 or the 65816.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Mnemonic {
            $(#[doc = concat!("`", $name, "`")] $mnemonic,)*
        }

        impl Mnemonic {
            /// Every mnemonic, in order of declaration.
            pub const ALL: &[Self] = &[$(Self::$mnemonic),*];

            /// The usual spelling, in lower case.
            pub const fn name(self) -> &'static str {
                const NAMES: &[&str] = &[$($name),*];
                NAMES[self as usize]
            }

            /// Looks up a lower-case name or alias.
            pub fn from_name(lowercase: &str) -> Option<Self> {
                match lowercase {
                    $($name $(| $alias)* => Some(Self::$mnemonic),)*
                    _ => None,
                }
            }
        }
    };
}

mnemonics! {
    // Every CPU.
    Adc "adc", And "and", Asl "asl", Bcc "bcc", Bcs "bcs", Beq "beq", Bit "bit", Bmi "bmi",
    Bne "bne", Bpl "bpl", Brk "brk", Bvc "bvc", Bvs "bvs", Clc "clc", Cld "cld", Cli "cli",
    Clv "clv", Cmp "cmp", Cpx "cpx", Cpy "cpy", Dec "dec", Dex "dex", Dey "dey", Eor "eor",
    Inc "inc", Inx "inx", Iny "iny", Jmp "jmp", Jsr "jsr", Lda "lda", Ldx "ldx", Ldy "ldy",
    Lsr "lsr", Nop "nop", Ora "ora", Pha "pha", Php "php", Pla "pla", Plp "plp", Rol "rol",
    Ror "ror", Rti "rti", Rts "rts", Sbc "sbc", Sec "sec", Sed "sed", Sei "sei", Sta "sta",
    Stx "stx", Sty "sty", Tax "tax", Tay "tay", Tsx "tsx", Txa "txa", Txs "txs", Tya "tya",
    // NMOS, undocumented.
    Alr "alr" "asr", Anc "anc", Anc2 "anc2", Ane "ane" "xaa", Arr "arr", Dcp "dcp" "dcm",
    Isc "isc" "isb" "ins", Jam "jam" "kil" "hlt", Las "las" "lae" "lds", Lax "lax" "lxa", Rla "rla",
    Rra "rra", Sax "sax", Sbc2 "sbc2", Sbx "sbx" "axs", Sha "sha" "ahx", Shx "shx", Shy "shy",
    Slo "slo", Sre "sre", Tas "tas" "shs",
    // 65C02 and 65816.
    Bra "bra", Phx "phx", Phy "phy", Plx "plx", Ply "ply", Stp "stp", Stz "stz", Trb "trb",
    Tsb "tsb", Wai "wai",
    // 65C02 only.
    Bbr0 "bbr0", Bbr1 "bbr1", Bbr2 "bbr2", Bbr3 "bbr3", Bbr4 "bbr4", Bbr5 "bbr5", Bbr6 "bbr6",
    Bbr7 "bbr7", Bbs0 "bbs0", Bbs1 "bbs1", Bbs2 "bbs2", Bbs3 "bbs3", Bbs4 "bbs4", Bbs5 "bbs5",
    Bbs6 "bbs6", Bbs7 "bbs7", Rmb0 "rmb0", Rmb1 "rmb1", Rmb2 "rmb2", Rmb3 "rmb3", Rmb4 "rmb4",
    Rmb5 "rmb5", Rmb6 "rmb6", Rmb7 "rmb7", Smb0 "smb0", Smb1 "smb1", Smb2 "smb2", Smb3 "smb3",
    Smb4 "smb4", Smb5 "smb5", Smb6 "smb6", Smb7 "smb7",
    // 65816 only.
    Brl "brl", Cop "cop", Jml "jml", Jsl "jsl", Mvn "mvn", Mvp "mvp", Pea "pea", Pei "pei",
    Per "per", Phb "phb", Phd "phd", Phk "phk", Plb "plb", Pld "pld", Rep "rep", Rtl "rtl",
    Sep "sep", Tcd "tcd", Tcs "tcs", Tdc "tdc", Tsc "tsc", Txy "txy", Tyx "tyx", Wdm "wdm",
    Xba "xba", Xce "xce",
}

impl Mnemonic {
    /// Whether its immediate operand has 16 bits on a 65816, given which registers have.
    pub const fn has_wide_immediate(self, wide_accumulator: bool, wide_index: bool) -> bool {
        use Mnemonic::*;
        match self {
            Adc | And | Bit | Cmp | Eor | Lda | Ora | Sbc => wide_accumulator,
            Cpx | Cpy | Ldx | Ldy => wide_index,
            _ => false,
        }
    }
}
