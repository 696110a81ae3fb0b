//! The 6502 code that the linker adds to programs, in our own syntax.
//!
//! The linker defines each source's settings as constants, which the source lists at its top. The
//! bytes that these sources put into a user's program carry no conditions.
//!
//! Every interpreter is told these:
//!
//! | Constant | Meaning |
//! |---|---|
//! | `BASE` | The address of R0. |
//! | `CMOS` | The processor has the 65C02's instructions. |
//! | `BARE` | The program is bare bytecode: there is no entry, and RTN is an RTS. |
//! | `TRIMMED` | `.trim` is in force. |
//! | `USES_LD`, … | The operation is wanted. Only extensions and `.trim` make one false. |
//! | `USES_R14_R15` | R14 and R15 are wanted as operands. |
//! | `WRITTEN_LD`, … | Bit n is set if the source has the operation with Rn, and it has no tailored handler. |
//!
//! The fast ones are also given the macros `Tailored` and `Entry`, which `passes::link::tailor` writes.
//!
//! Three things differ from a user's source. The labels in an `.if` block are visible outside it.
//! `.probe` marks an instruction for the debugger (see `ProbeKind`). `.movable` starts a piece that
//! the linker may move into the padding before an `.align`.

use sweet16_base::language::Dialect;
use sweet16_front::syntax::Input;

macro_rules! sources {
    ($($name:literal)*) => { &[$(($name, include_str!($name))),*] };
}

const SOURCES: &[(&str, &str)] = sources![
    "startup.asm" "support.asm" "basic_guard.asm" "unpack.asm" "registers.asm" "extensions.asm" "compact.asm"
    "fast_shared.asm" "fast.asm" "fast_branches.asm" "fast_movable.asm"
    "fast_65816.asm" "fast_65816_general.asm"
];

pub(crate) fn source(name: &str) -> Input {
    let (_, text) =
        SOURCES.iter().find(|(known, _)| *known == name).expect("engines import only each other");
    Input {
        name: format!("<sweet16>/{name}"),
        path: None,
        text: (*text).into(),
        dialect: Dialect::Kick,
    }
}
