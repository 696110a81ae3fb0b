//! Rust arrays and texts in a program: each must give what the same data gives when it is spelt out.

use sweet16::{LineKind, Machine, Program, Register, assemble, program, sweet16};

const TABLE: [u8; 4] = [1, 2, 3, 250];
const WORDS: &[u16] = &[0x1234, 0xFFFF];
const SIGNED: &[i8; 2] = &[-1, 5];
const TITLE: &str = "Hi £1";
const NOTHING: [u8; 0] = [];
const COUNT: usize = 300;

const fn squares() -> [u16; 300] {
    let (mut table, mut n) = ([0; 300], 0);
    while n < 300 {
        table[n] = (n * n) as u16;
        n += 1;
    }
    table
}
const SQUARES: [u16; 300] = squares();

/// Everything that a user can ask of two programs, but their files and line numbers.
#[track_caller]
fn assert_same(ours: &Program, spelt_out: &str) {
    let theirs = assemble(spelt_out).unwrap();
    let summary = |program: &Program| {
        let symbols: Vec<_> = program.symbols().map(|it| (it.name.to_owned(), it.value)).collect();
        let lines: Vec<_> = program.lines().map(|it| (it.address, it.last, it.kind)).collect();
        let probes: Vec<_> = program.probes().collect();
        (program.entry(), program.engine_range(), symbols, lines, probes, program.to_prg())
    };
    assert_eq!(summary(ours), summary(&theirs));
}

#[test]
fn any_constant_array_slice_or_text_can_be_spread() {
    #[derive(Clone, Copy)]
    enum Tile {
        Wall = 7,
    }
    struct Level {
        tiles: [Tile; 1],
    }
    const LEVEL: Level = Level { tiles: [Tile::Wall] };
    assert_eq!(sweet16! { .byte 9, ..TABLE, ..NOTHING, ..SIGNED, 8 }, [9, 1, 2, 3, 250, 255, 5, 8]);
    assert_eq!(sweet16! { .word ..WORDS, ..SIGNED }, [0x34, 0x12, 255, 255, 255, 255, 5, 0]);
    assert_eq!(
        sweet16! { .dword ..[-2]; .byte ..LEVEL.tiles, ..[true; 2] },
        [254, 255, 255, 255, 7, 1, 1]
    );
    assert_eq!(
        &sweet16! { .byte ..include_bytes!("../fixtures/four.bin") },
        include_bytes!("../fixtures/four.bin")
    );
    assert_eq!(sweet16! { .byte ..NOTHING }, NOTHING);
}

#[test]
fn text_follows_the_encoding() {
    assert_eq!(sweet16! { .text ..TITLE; .byte ..TITLE }, sweet16! { .text "Hi £1Hi £1" });
    assert_eq!(
        sweet16! { .encoding "petscii_mixed"; .text ..TITLE, ..b"a\n"; .byte ..b"a" },
        sweet16! { .encoding "petscii_mixed"; .text "Hi £1a\n"; .byte 97 }
    );
}

#[test]
fn a_fill_takes_rust_elements_and_a_rust_count() {
    assert_eq!(sweet16! { .fill 2, TABLE[i * 2] + 1; lda #TABLE[3] }, [2, 4, 0xA9, 250]);
    assert_eq!(sweet16! { .fill { TABLE.len() }, TABLE[3 - i] }, [250, 3, 2, 1]);
    assert_eq!(
        sweet16! { .for (var n = 0; n < 2; n++) { .word WORDS[1 - n] } },
        [255, 255, 0x34, 0x12]
    );
    let halves =
        sweet16! { .fill COUNT, <SQUARES[i]; .fill COUNT, >SQUARES[i]; .fillword COUNT, i };
    for (n, square) in SQUARES.iter().enumerate() {
        assert_eq!([halves[n], halves[COUNT + n]], square.to_le_bytes());
        assert_eq!(halves[2 * COUNT + 2 * n..][..2], (n as u16).to_le_bytes());
    }
}

#[test]
fn code_without_an_origin_measures_and_branches_across_data() {
    assert_eq!(
        sweet16! { top: BR end; .byte ..TABLE; mid: BZ mid; .text ..TITLE; end: BR top; .byte end - mid, end - top, top < end },
        sweet16! { top: BR end; .byte 1, 2, 3, 250; mid: BZ mid; .text "Hi £1"; end: BR top; .byte end - mid, end - top, top < end },
    );
}

#[test]
fn labels_lines_and_symbols_follow_the_data() {
    const OURS: Program = program! {
        .const size = end - text;
        SWEET16; SET 1, text; SET 2, size; XJSR later; RTN; lda table, x; rts;
        table: .word ..SQUARES;
        empty: .byte ..NOTHING;
        later: lda #<text; ldx #>text + 1; .break; bne later; bne over; .byte ..TABLE; over: jmp later;
        .align 64;
        text: .text ..TITLE, "!";
        end: .fill size, 7;
        rows: .fill 3, <text + i * 40;
        .fill 0x1800 - *, 0;
        last: .word *, (last - table) / 2;
    };
    let squares = SQUARES.map(|square| square.to_string()).join(", ");
    assert_same(&OURS, &format!("
        .const size = end - text
        SWEET16; SET 1, text; SET 2, size; XJSR later; RTN; lda table, x; rts
        table: .word {squares}
        empty:
        later: lda #<text; ldx #>text + 1; .break; bne later; bne over; .byte 1, 2, 3, 250; over: jmp later
        .align 64
        text: .text \"Hi £1\", \"!\"
        end: .fill size, 7
        rows: .fill 3, <text + i * 40
        .fill $1800 - *, 0
        last: .word *, (last - table) / 2
    "));
    const LAST: u16 = OURS.symbol("last").unwrap();
    const FIRST_BYTE: u8 = OURS.bytes()[0];
    assert_eq!((LAST, FIRST_BYTE), (0x1800, 0x0B));
    assert_eq!(OURS.line_at(OURS.symbol("table").unwrap() + 599).unwrap().kind, LineKind::Data);
}

#[test]
fn origins_and_the_sys_line_may_depend_on_data() {
    let short = program! {
        BasicUpstart2(start); .fill COUNT, 1; start: inc counter; rts; end:;
        * = end + 16; .byte ..TABLE; after:; * = after virtual; counter: .fill COUNT, 0; top:;
    };
    assert_same(
        &short,
        "
        BasicUpstart2(start); .fill 300, 1; start: inc counter; rts; end:
        * = end + 16; .byte 1, 2, 3, 250; after:; * = after virtual; counter: .fill 300, 0; top:",
    );
    let long = program! { BasicUpstart2(start); .fill COUNT * 30, 1; start: rts };
    assert_same(&long, "BasicUpstart2(start); .fill 9000, 1; start: rts");
    let data_first = program! { * = 0x3000; lda sprite; rts; * = 0x2000; sprite: .byte ..TABLE };
    assert_same(&data_first, "* = $3000; lda sprite; rts; * = $2000; sprite: .byte 1, 2, 3, 250");
}

#[test]
fn an_address_after_data_is_never_taken_for_zero_page() {
    let bytes = sweet16! { * = 0x80 virtual; .fill COUNT, 0; late:; * = 0x1000; lda late };
    assert_eq!(bytes, [0xAD, 0xAC, 0x01]);
}

#[test]
fn every_engine_runs_across_data_and_behind_it() {
    macro_rules! on_each_engine {
        ($($source:tt)*) => {
            [
                program! { .engine fast; $($source)* },
                program! { .engine fast; .trim; $($source)* },
                program! { .engine compact; $($source)* },
                program! { .engine native; $($source)* },
                program! { .cpu 65816; $($source)* },
                program! { * = 0x2003; .engine fast; $($source)* },
                program! { * = 0x2003; .engine compact; $($source)* },
                program! { * = 0x2003; .engine native; $($source)* },
            ]
        };
    }
    let programs = on_each_engine! {
        SWEET16 1, 1; SET 1, table; SET 2, (end - table) / 2; SET 3, 0;
    next: BS add; DCR 2; BR test;
    table: .word ..SQUARES;
    end: .byte ..TABLE;
    add: LDDI 1; ADD 3; ST 3; RS;
    test: BNZ next; RTN; rts;
    };
    let sum = SQUARES.iter().fold(0_u16, |sum, &square| sum.wrapping_add(square));
    for (index, program) in programs.iter().enumerate() {
        let mut c64 = Machine::c64(program);
        assert!(c64.run(1_000_000).is_success(), "{index}");
        assert_eq!(c64.register(Register::R3), sum, "{index}");
    }
}

#[test]
fn a_long_chain_of_data_is_no_burden() {
    let program =
        program! { rts; .for (var n = 0; n < 300; n++) { here: .text ..TITLE; .word here }; end: };
    let end = program.symbol("end").unwrap();
    assert_eq!(end, 0x080E + 300 * 7);
    assert!(program.bytes().ends_with(&(end - 7).to_le_bytes()));
}

#[test]
fn debug_information_restores_a_program_from_its_prg() {
    let line = line!() + 2;
    let program = program! {
        .cpu 65c02; .zp 0x20; SWEET16 1, 1; BS far; RTN; rts;
        .word ..SQUARES;
    far: RS;
    };
    let (text, bare) = (program.to_debug_info(), Program::from_prg(&program.to_prg()).unwrap());
    let restored = bare.with_debug_info(&text).unwrap();
    assert_eq!(restored.to_debug_info(), text);
    assert!(restored.lines().eq(program.lines()) && restored.symbols().eq(program.symbols()));
    let found = restored.line_at(restored.symbol("far").unwrap()).unwrap();
    assert_eq!((found.file, found.line, found.text), (file!(), line + 2, "    far: RS;"));
    assert!(restored.to_vice_labels().contains(" .far\n"));
    let listing = restored.to_listing();
    assert!(listing.contains("0B               far: RS;"), "{listing}");
    assert!(listing.contains(&format!("// added for the far branch on line {line}")), "{listing}");

    let error =
        |program: &Program, text: &str| program.with_debug_info(text).unwrap_err().to_string();
    assert!(error(&program! { rts }, &text).contains("another build"));
    assert!(error(&bare, &text.replacen("debug 1", "debug 2", 1)).contains("version 2"));
    for len in (0..text.len() - 1).filter(|&len| text.is_char_boundary(len)) {
        assert!(error(&bare, &text[..len]).contains("damaged"), "{len}");
    }
    assert!(bare.with_debug_info(&text.replacen('\n', "\nnovelty 1\n", 1)).is_ok());
    // An editor has changed a space, which must not hide the line as one of an unknown kind.
    for space in ["\t", "\u{a0}"] {
        let edited = text.replacen("label ", &format!("label{space}"), 1);
        assert!(error(&bare, &edited).contains("damaged"), "{space:?}");
    }
}

#[test]
fn a_range_takes_part_of_the_data() {
    sweet16::module! { tail { bytes: .byte ..TABLE[2..]; } spelt_out { bytes: .byte 3, 250; } }
    assert_eq!(sweet16! { .byte ..TABLE[1..], ..&TABLE[..1], ..TABLE[4..] }, [2, 3, 250, 1]);
    assert_eq!(sweet16! { .byte ..TABLE[1..=2], ..TABLE[..][1..COUNT / 100][1..] }, [2, 3, 3]);
    assert_eq!(sweet16! { .word ..squares()[2..4] }, [4, 0, 9, 0]);
    assert_eq!(sweet16! { .text ..TITLE[1..5] }, sweet16! { .text "i £" });
    assert_eq!(
        program! { .use tail; lda tail.bytes; rts }.bytes(),
        program! { .use spelt_out; lda spelt_out.bytes; rts }.bytes()
    );
}

#[test]
fn a_literal_count_brings_rust_data_into_segments() {
    let relocated = program! { rts; .pseudopc 0x2000 { here: .fill 4, TABLE[i]; .word here } };
    assert!(relocated.bytes().ends_with(&[1, 2, 3, 250, 0x00, 0x20]));
    let named = program! {
        .segment Data [start=0xC000]; .fill 4, TABLE[i];
        .file [name="data.prg", segments="Data"];
    };
    assert_eq!(named.bytes(), TABLE);
}

#[test]
fn a_packed_program_is_listed_as_it_runs() {
    let program = sweet16::assemble("lda #7; rts; .fill 2000, 1").unwrap();
    assert_eq!(program.pack().unwrap().to_listing(), program.to_listing());
}
