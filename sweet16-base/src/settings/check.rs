//! The names of the checks, by which a program allows them.

use std::fmt;
use std::str::FromStr;

use crate::isa::UnknownName;

macro_rules! checks {
    ($($check:ident $name:literal $doc:literal,)*) => {
        /// A check that `.allow` or `Assembler::allow` can turn off.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Check {
            $(#[doc = $doc] $check,)*
        }

        impl Check {
            const ALL: &[Self] = &[$(Self::$check),*];
            const CHOICES: &str = concat!("one of:" $(, " ", $name)*);

            /// The name that `.allow` takes.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$check => $name,)* }
            }
        }
    };
}

checks! {
    Fallthrough "fallthrough" "Error: one kind of code runs on into the other.",
    CrossBranch "cross_branch" "Error: a branch, a jump or a call goes to the other kind of code.",
    XjsrToBytecode "xjsr_to_bytecode" "Error: XJSR calls bytecode.",
    MixedExtensions "mixed_extensions" "Error: both extension sets are used.",
    UnsetStack "unset_stack" "Warning: BS is used and nothing sets R12.",
    ClearCarry "clear_carry" "Warning: BC or BNC tests a carry that is always clear.",
    IndirectJumpWrap "indirect_jump_wrap" "Warning: `jmp ($xxFF)` on the NMOS 6502.",
    ReservedZeroPage "reserved_zero_page" "Warning: the registers cover zero page that the machine needs.",
    RomOverlap "rom_overlap" "Warning: the program runs into the machine's ROM or I/O.",
    EngineOverwrite "engine_overwrite" "Warning: the program stores past its last label, where the engine has been put.",
    CommentedCode "commented_code" "Warning: in classic syntax, `;` hides what looks like a statement.",
    HighByteSum "high_byte_sum" "Warning: `>label-1` in a source for an Apple II assembler, which would subtract first.",
    VariableInRegisters "variable_in_registers" "Warning: a variable of the program lies in the registers.",
    NoBasicLine "no_basic_line" "Warning: code stands where LOAD expects a line of BASIC.",
    DamagedBasic "damaged_basic" "Warning: a program with its own SYS line returns to a BASIC whose zero page it has changed.",
    BasicCall "basic_call" "Warning: a call of BASIC's ROM cannot be made safe for the registers.",
    TrimmedPatch "trimmed_patch" "Warning: a program with a trimmed engine stores into an opcode of its bytecode.",
    EdasmBytes "edasm_bytes" "Warning: a classic source uses `<` and `>` as EDASM does, the other way round.",
    CutToFit "cut_to_fit" "Warning: a value in a Kick file is too large for its place, and loses its high bits.",
    DiffersFromKick "differs_from_kick" "Warning: a source with its own BASIC line gives other bytes than Kick Assembler would.",
    BooleanComparison "boolean_comparison" "Warning: a Kick file compares a boolean with a number, which are never equal.",
    FailedAssertion "failed_assertion" "Warning: Kick's `.assert` or `.asserterror` fails.",
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Check {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let wanted = name.replace('-', "_");
        let found = Self::ALL.iter().find(|check| check.name().eq_ignore_ascii_case(&wanted));
        found.copied().ok_or_else(|| UnknownName {
            kind: "check",
            found: name.into(),
            choices: Self::CHOICES,
        })
    }
}
