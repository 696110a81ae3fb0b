//! What the macros generate must suit a crate that forbids lints, so it can allow none.

#![forbid(dead_code, unused_imports, unused_macros, non_upper_case_globals, non_local_definitions)]

use sweet16::{module, program, sweet16};

const LEVEL: u8 = 7;
const TABLE: [u8; 2] = [1, 2];
const PRINT: u16 = 0xBDCD;

module! {
    used { level: .byte LEVEL, ..TABLE; }
    unused { spare: .byte LEVEL; }
    /// Exported, and not used here.
    pub exported { spare: rts; }
}

#[test]
fn no_lint_is_raised_or_allowed() {
    module! { pub local { here: .byte LEVEL; } }

    assert_eq!(sweet16! { level: .byte LEVEL, ..TABLE, { 2 } }, [7, 1, 2, 2]);
    let program =
        program! { .use used; lda used.level; SWEET16; RTN; jsr PRINT; rts; .byte ..TABLE };
    assert!(program.bytes().ends_with(&TABLE));
    macro_rules! word {
        ($value:expr) => {
            sweet16! { .word $value }
        };
    }
    assert_eq!(word!(PRINT + LEVEL * 2), [0xDB, 0xBD]);
}
