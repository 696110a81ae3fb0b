//! The macros, on everything that Rust's lexer and `macro_rules!` do to assembly.

use sweet16::{LineKind, Machine, Program, Register, Stop, include_program, program, sweet16};

const SCREEN: u16 = 0x0400;
const COUNT: usize = 3;
const POINTER: u8 = 5;

mod vic {
    pub const BORDER: u16 = 0xD020;
}

#[test]
fn bytes_are_exactly_those_written() {
    const COPY: [u8; 15] = sweet16! {
        SET 1, 0x1200; SET 2, SCREEN + 40; SET 3, 16;
    next:
        LDI 1; STI 2; DCR 3; BNZ next;
        RTN;
    };
    assert_eq!(COPY, [0x11, 0, 0x12, 0x12, 0x28, 4, 0x13, 16, 0, 0x41, 0x52, 0xF3, 7, 0xFB, 0]);
    assert_eq!(sweet16! {}, [0_u8; 0]);
}

#[test]
fn kick_and_wozniak_spellings_agree() {
    let kick = sweet16! { set 1 : #6; ldi 1; sti 2; lddi 3; popi 4; stpi 5; popdi 6; cpr 7; inr 8 };
    let woz =
        sweet16! { SET R1, 6; LD @R1; ST @r2; LDD @3; POP @R4; STP @R5; POPD R6; CMP R7; ICR R8 };
    assert_eq!(kick, woz);
}

#[test]
fn dollar_hex_is_not_misread() {
    let bytes = sweet16! { .word $1e+1, $12e4, $1200, $ff, $d020, $1f32, $1e-1, $0b1, $00 };
    let words: [u16; 9] = [0x1F, 0x12E4, 0x1200, 0xFF, 0xD020, 0x1F32, 0x1D, 0xB1, 0];
    assert_eq!(bytes, words.map(u16::to_le_bytes).as_flattened());
}

#[test]
fn rust_literals_keep_their_meaning() {
    assert_eq!(
        sweet16! { .byte 0b101, 0o17, 1_0, 0xA_u8, %0110, 7 % 4, 7 / 2 * 2, -1 },
        [5, 15, 10, 10, 6, 3, 7, 255]
    );
    assert_eq!(
        sweet16! { .encoding "petscii_mixed"; .text b"aB\n\x93\"", r#"#"x"#; .byte 'a', b'\'', ';' },
        [0x41, 0xC2, 13, 0x93, 0x22, 0x23, 0x22, 0x58, 0x41, 0x27, 0x3B]
    );
}

#[test]
fn keywords_are_labels_and_doc_comments_are_comments() {
    let bytes = sweet16! {
        //! A routine.
        /// The top.
        loop: BR move;
        move: BR break; /** The end. */
        break: BR r#loop;
    };
    assert_eq!(bytes, [1, 0, 1, 0, 1, 0xFA]);
}

#[test]
fn repeated_labels_count_in_both_directions() {
    const BYTES: [u8; 10] =
        sweet16! { !: BR !++; !loop: BR !-; !: BR !loop-; !: BR !--; BR !loop+; !loop: };
    assert_eq!(BYTES, [1, 4, 1, 0xFC, 1, 0xFC, 1, 0xFC, 1, 0]);
    let program =
        program! { !: BR !++; !loop: BR !-; !: BR !loop-; !: BR !--; BR !loop+; !loop: RTN };
    assert!(program.bytes().ends_with(&[&BYTES[..], &[0]].concat()));
}

#[test]
fn rust_constants_fill_every_kind_of_field() {
    struct Level {
        width: u8,
    }
    const LEVEL: Level = Level { width: 40 };
    const BACK: i8 = -2;
    const TARGET: u16 = 0xC000;
    let with_constants = sweet16! {
        * = 0xC000;
        .const ROW = SCREEN + LEVEL.width * 2;
        SET POINTER, ROW; LD @POINTER; SETM POINTER + 1, vic::BORDER; XJSR u16::MAX; BR TARGET;
        RTN;
        lda #<ROW; ldx #>ROW; sta SCREEN, x; lda.z POINTER; lda (POINTER), y; lda POINTER;
        .byte BACK, { COUNT.pow(2) }, COUNT > 2 ? 7 : 9, 7 / COUNT * COUNT, ~POINTER & 15, 1 << COUNT;
        .byte max(COUNT, 2), floor(COUNT / 2), { '{' };
        .fill 3, POINTER; .fillword 2, SCREEN + i;
        .errorif COUNT > 3, "too many {}";
    };
    let with_numbers = sweet16! {
        * = 0xC000;
        SET 5, 0x450; LD @5; SETM 6, 0xD020; XJSR 0xFFFF; BR 0xC000;
        RTN;
        lda #0x50; ldx #4; sta 0x400, x; lda 5; lda (5), y; lda.a 5;
        .byte -2, 9, 7, 7, 10, 8, 3, 1, 123, 5, 5, 5; .word 0x400, 0x401;
    };
    assert_eq!(with_constants, with_numbers);
}

#[test]
fn a_rust_constant_can_fill_all_of_memory() {
    static FULL: [u8; 0x10000] = sweet16! { .fillword 0x8000, SCREEN };
    assert!(FULL.chunks(2).all(|word| word == [0, 4]));
}

#[test]
fn the_code_s_own_names_come_before_rust_s() {
    assert_eq!(sweet16! { .byte COUNT, { COUNT }, RED; .const COUNT = 9 }, [9, 3, 2]);
}

#[test]
fn fragments_from_macro_rules_hold_together() {
    macro_rules! scaled {
        ($register:literal, $value:expr, $label:ident, $($rest:tt)*) => {
            sweet16! { $label: SET $register, $value * 2; RTN; lda $value; $($rest)* }
        };
    }
    assert_eq!(scaled!(1, 2 + 3, top, .byte * - top), [0x11, 10, 0, 0, 0xA5, 5, 6]);
}

macro_rules! byte {
    ($value:expr) => {
        sweet16! { .const SEVEN = 7; .byte $value }
        [0]
    };
}

#[test]
fn a_fragment_that_names_nothing_of_the_assembly_has_rust_s_value() {
    const N: u8 = 7;
    const PAIR: (u8, u8) = (1, 2);
    const TABLE: [u8; 2] = [10, 20];
    assert_eq!([byte!(N / 2 * 2), byte!((N / 2 * 2)), byte!(7 / 2 * 2)], [6; 3]);
    assert_eq!([byte!(N & 2 == 2), byte!(6 & 2 == 2), byte!(PAIR.0)], [1; 3]);
    assert_eq!([byte!(b'a'), byte!('a' as u32), byte!(200_u8 << 1)], [97, 97, 144]);
    assert_eq!([byte!(!POINTER), byte!((TABLE[1]) + 1)], [0xFA, 21]);
}

#[test]
fn a_fragment_that_names_something_of_the_assembly_is_assembly() {
    assert_eq!([byte!(SEVEN / 2 * 2), byte!(RED + COUNT), byte!(max(SEVEN, 9))], [7, 5, 9]);
    assert_eq!([byte!('a'), byte!('a' + 1)], [1, 2]);
}

#[test]
fn a_fragment_may_mix_integer_types() {
    const BASE: u16 = 0x400;
    const ROW: u8 = 10;
    const LEN: usize = 3;
    const TENTHS: f32 = 0.7;
    const TEN: f32 = 10.0;
    macro_rules! word {
        ($value:expr) => {
            u16::from_le_bytes(sweet16! { .word $value })
        };
    }
    macro_rules! doubled {
        ($value:expr) => {
            word!($value * 2)
        };
    }
    assert_eq!([word!(BASE + ROW * 40), word!(BASE + LEN), word!(-ROW)], [0x590, 0x403, 0xFFF6]);
    assert_eq!([word!(0x10000 - BASE), word!((u8::MAX + LEN) / 4 * 4)], [0xFC00, 256]);
    assert_eq!([doubled!(ROW + LEN), word!(ROW << 5), word!(!1 & ROW)], [26, 64, 10]);
    #[expect(deprecated, reason = "the product is a float")]
    let product = word!(TENTHS * TEN);
    assert_eq!(product, 7);
}

#[test]
fn a_fragment_that_calls_a_rust_function_is_rust_s() {
    const RED: u8 = 9;
    const fn or(value: Option<u8>, other: u8) -> u8 {
        if let Some(value) = value { value } else { other }
    }
    assert_eq!(byte!(or(None, RED)), 9);
}

#[test]
fn doubled_signs_survive_macro_rules() {
    macro_rules! counted {
        ($count:literal) => {
            sweet16! { .for (var k = 0; k < $count; k++) { .byte k }; bne !++; !: nop; !: bne !--; }
        };
    }
    assert_eq!(counted!(2), [0, 1, 0xD0, 1, 0xEA, 0xD0, 0xFD]);
}

#[test]
fn a_rust_macro_may_give_a_large_literal() {
    macro_rules! all_ones {
        () => {
            0xffff_ffff
        };
    }
    assert_eq!(sweet16! { .dword { all_ones!() } }, [0xFF; 4]);
}

#[test]
fn programs_are_equal_however_their_lines_are_spelt() {
    assert_eq!(sweet16::assemble("lda #1").unwrap(), sweet16::assemble("LDA #$01").unwrap());
}

#[test]
fn a_fragment_of_literals_can_shape_the_layout() {
    macro_rules! block {
        ($origin:expr, $count:expr, $wanted:expr, $pointer:expr) => {
            sweet16! { * = $origin; .fill $count, 1; .if ($wanted) { .word * }; lda $pointer, y }
        };
    }
    assert_eq!(block!(0xC0 << 8, 3 / 2 * 2, 1 < 2, (250 + 1)), [1, 1, 2, 0xC0, 0xB1, 251]);
}

#[test]
fn not_is_for_truth_values() {
    const QUIET: bool = true;
    assert_eq!(sweet16! { .if (!5) { nop }; .byte !QUIET ? 1 : 2, !(COUNT > 5), !true }, [2, 1, 0]);
}

#[test]
fn kick_s_scripting_works_in_a_macro() {
    let bytes = sweet16! {
        .macro Clear(register) { SET register, 0 }
        .pseudocommand copy from : to { LD from; ST to }
        .var total = 0;
        .for (var n = 1; n <= 2; n++) { Clear(n); .eval total += n; }
        copy R1 : 2;
        table: { first: .byte total; .if (total == 3) { .byte 1 } else { .byte 2 } end: }
        .byte table.end - table.first;
    };
    assert_eq!(bytes, [0x11, 0, 0, 0x12, 0, 0, 0x21, 0x32, 3, 1, 2]);
}

#[test]
fn an_external_interpreter_may_be_a_rust_constant() {
    const APPLE: u16 = 0xF689;
    assert_eq!(
        sweet16! { .engine external APPLE; SWEET16; RTN; SWEET16 0; RTN },
        [0x20, 0x89, 0xF6, 0, 0x20, 0x8C, 0xF6, 0]
    );
}

#[test]
fn a_program_has_symbols_and_the_lines_of_its_rust_file() {
    const FIRST_LINE: u32 = line!() + 2;
    static HELLO: Program = program! {
        SWEET16;
        SET 1, text; SET 2, SCREEN; SET 3, 5;
    next:
        LDI 1; STI 2; DCR 3; BNZ next;
        RTN;
        rts;
    text:
        .text "hello";
    };
    let line = HELLO.line_at(HELLO.symbol("next").unwrap()).unwrap();
    assert_eq!((line.file, line.line, line.kind), (file!(), FIRST_LINE + 3, LineKind::Bytecode));
    let mut c64 = Machine::c64(&HELLO);
    assert_eq!(c64.run(100_000), Stop::Returned);
    assert_eq!(c64.screen().text(), "HELLO");
}

#[test]
fn a_constant_program_can_be_borrowed_from() {
    const EMPTY: Program = program! { rts };
    let bytes: &'static [u8] = EMPTY.bytes();
    assert_eq!(bytes, b"\x0B\x08\x0A\x00\x9E2061\0\0\0\x60");
}

#[test]
fn files_are_found_beside_the_caller_and_from_the_root() {
    const BESIDE: Program = include_program!("../data/included/game.asm");
    const FROM_ROOT: Program = include_program!("tests/data/included/game.asm",);
    const IMPORTED: Program = program! { #import "../data/included/game.asm" };
    let at_run_time = sweet16::assemble_file("tests/data/included/game.asm").unwrap();
    for program in [BESIDE, FROM_ROOT, IMPORTED] {
        assert_eq!(program.to_prg(), at_run_time.to_prg());
        let mut c64 = Machine::c64(&program);
        assert_eq!(c64.run(100_000), Stop::Returned);
        assert_eq!(c64.register(Register::R0), 0x1E0B);
    }
}

#[test]
fn bare_bytecode_ends_at_any_rtn() {
    let bytecode = sweet16! { SET 12, 0xC000; BS five; RTN; five: SET 1, 5; RS };
    let mut c64 = Machine::c64(&Program::from_bytecode(&bytecode).unwrap());
    assert_eq!(c64.run(100_000), Stop::Returned);
    assert_eq!(c64.register(Register::R1), 5);
}
