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
    let named: &'static Program = &program! { SWEET16; RTN; jmp CHROUT };
    assert_eq!(named.bytes(), sweet16::assemble("SWEET16; RTN; jmp $ffd2").unwrap().bytes());
}

#[test]
fn a_program_with_its_own_interpreter_gets_no_guard() {
    for source in ["jsr $f689; rtn; jsr $bdcd; rts", "jsr $a000; rtn; jsr $ab1e; rts"] {
        assert_eq!(sweet16::assemble(&format!("* = $1000; {source}")).unwrap().bytes().len(), 8);
    }
}

#[test]
fn r10_is_changed_only_on_its_way_to_a_call() {
    let source = "SWEET16; SET 10, 45000; LD 10; ST 4; SET 3, 7
                  SET R10, $bdcd; INR 3; CALL next; next: SET 10, $e000; RTN; rts";
    let mut c64 = Machine::c64(&sweet16::assemble(source).unwrap());
    assert!(c64.run(100_000).is_success());
    let registers = [Register::R3, Register::R4, Register::R10].map(|it| c64.register(it));
    assert_eq!(registers, [8, 45000, 0xE000]);
    assert!(!c64.output().is_empty() && c64.warnings().is_empty(), "{:?}", c64.warnings());
}

#[test]
fn a_patched_call_keeps_its_operand() {
    for code in [
        "sta c+1; c: jmp $bd00",
        "sta p; jmp p: $bd00",
        "sta *+4; jmp $bd00",
        "lda #<(c+2); c: jmp $bd00",
        ".zp 0; jmp $bd00",
    ] {
        let program = sweet16::assemble(&format!("SWEET16; RTN; {code}")).unwrap();
        assert!(program.bytes().ends_with(&[0x4C, 0x00, 0xBD]), "{code}");
    }
}
