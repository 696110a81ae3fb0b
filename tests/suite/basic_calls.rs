//! Which calls of BASIC's ROM are guarded.

use sweet16::{Machine, Program, Register, Stop, program};

const PRINT_NUMBER: u16 = 0xBDCD;
const CHROUT: u16 = 0xFFD2;
const TEXT: &[u8] = b"!";

sweet16::module! {
    number {
    print:
        ldx Sweet16_RL(3); lda Sweet16_RH(3); jmp PRINT_NUMBER;
    }
}

#[test]
fn a_rust_constant_in_basics_rom_is_guarded() {
    const INTERPRETED: &Program = &program! {
        .use number;
        SWEET16; SET 3, 1977; XJSR number.print; INR 3; RTN;
        lda text; jmp CHROUT;
    text:
        .byte ..TEXT;
    };
    const NATIVE: &Program = &program! {
        .engine native;
        lda #7; ldx #185; SWEET16; SET 3, 1977; RTN; jsr PRINT_NUMBER;
        SWEET16; INR 3; RTN; lda #33; SWEET16 0; XJSR CHROUT; RTN; rts;
    };
    for program in [INTERPRETED, NATIVE] {
        let mut c64 = Machine::c64(program);
        assert_eq!((c64.run(100_000), c64.warnings()), (Stop::Returned, &[][..]));
        assert!(c64.output().starts_with("1977") && c64.register(Register::R3) == 1978);
    }
}

#[test]
fn any_other_constant_costs_no_byte() {
    const NAMED: Program = program! { SWEET16; RTN; jmp CHROUT };
    assert_eq!(NAMED.bytes(), sweet16::assemble("SWEET16; RTN; jmp $ffd2").unwrap().bytes());
}

#[test]
fn a_program_with_its_own_interpreter_gets_no_guard() {
    let program = sweet16::assemble("* = $1000; jsr $f689; rtn; jsr $bdcd; rts").unwrap();
    assert_eq!(program.bytes(), [0x20, 0x89, 0xF6, 0x00, 0x20, 0xCD, 0xBD, 0x60]);
}
