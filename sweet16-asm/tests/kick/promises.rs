//! Where we go beyond Kick, and where our manual promises other bytes than Kick's.

use sweet16_asm::Engine;

use crate::assembler;

fn bytes(source: &str) -> Vec<u8> {
    let assembly = assembler().assemble(source).unwrap();
    assert!(assembly.warnings().is_empty(), "{}", assembly.warnings());
    assembly.program().bytes().into()
}

fn warnings(source: &str) -> String {
    assembler().assemble(source).unwrap().warnings().to_string()
}

#[test]
fn each_promise_stays_but_is_a_warning_after_a_basic_line() {
    for (code, ours, kicks) in [
        ("lda later; .label later = 2", &[0xA5, 2][..], &[0xAD, 2, 0][..]),
        (".encoding \"petscii_upper\"; .text \"a\"", b"A", b"a"),
        (".encoding \"screencode_upper\"; .byte '─'", &[0x40], &[0x00]),
    ] {
        assert_eq!(bytes(&format!("* = $1000; {code}")), ours);
        let basic = format!("BasicUpstart2(start); start: rts; {code}");
        assert!(warnings(&basic).contains("warning[differs_from_kick]"), "{code}");
        let exact = assembler().assemble(&format!("{basic}; .exact")).unwrap();
        assert!(exact.program().bytes().ends_with(kicks), "{code}");
        assert!(!exact.warnings().to_string().contains("differs_from_kick"));
    }
    assert_eq!(assembler().assemble("rts").unwrap().program().load_address(), 0x0801);
    assert_eq!(assembler().assemble(".exact; rts").unwrap().program().load_address(), 0x2000);
    assert!(warnings("BasicUpstart(start); start: rts").contains("$2000 in Kick"));
    assert_eq!(warnings("BasicUpstart2(start); start: lda zp; rts; .zp { .label zp = 2 }"), "");
}

#[test]
fn a_value_is_cut_with_a_warning_unless_that_is_an_idiom() {
    assert_eq!(bytes("* = $1000; and #~$80; .word ~$8000"), [0x29, 0x7F, 0xFF, 0x7F]);
    assert_eq!(bytes("* = $1000; .pseudocommand low a { lda a }; low #$1234"), [0xA9, 0x34]);
    for code in ["lda #300", ".byte end; end:", "and #~$1234", ".fill 300, i", ".byte 1 / 0"] {
        assert!(warnings(&format!("* = $1000; {code}")).contains("cut_to_fit"), "{code}");
    }
}

#[test]
fn a_script_may_use_labels_further_on() {
    assert_eq!(bytes("* = $10; .text toHexString(end); end:"), *b"12");
    assert_eq!(bytes("* = 0; .for (var i = 0; i < size; i++) .byte i; .label size = 2"), [0, 1]);
    assert_eq!(
        bytes("* = 0; .var far = 0; .if (end > 5) .eval far = 1; .fill 9, far; end:"),
        [1; 9]
    );
    assert_eq!(bytes("* = 0; .byte List().add(7, 8).get(end); end:"), [8]);
}

#[test]
fn a_script_sees_the_addresses_that_linking_and_translation_give() {
    let source = "sweet16; set 1 : 3; again: dcr 1; bnz again; rtn; rts
                  before: .while (mod(*, 16) != 0) nop
                  after: .text toHexString(after, 4)";
    for engine in [Engine::Fast, Engine::Compact, Engine::Native] {
        let encoded = format!(".encoding \"ascii\"; {source}");
        let program = assembler().engine(engine).assemble(&encoded).unwrap().into_program();
        let [before, after] = ["before", "after"].map(|name| program.symbol(name).unwrap());
        assert_eq!(after, before.next_multiple_of(16));
        assert!(program.bytes().ends_with(format!("{after:04x}").as_bytes()));
    }
}

#[test]
fn a_long_chain_of_conditions_on_addresses_settles() {
    // Only layout knows that the first operand is short, so every estimate is out by one.
    let source = "* = 0; lda z; .for (var i = 0; i < 200; i++) { .if (mod(*, 3) == 2) { nop }; inx }; .label z = 1";
    let mut wanted = vec![0xA5, 1];
    for _ in 0..200 {
        wanted.extend((wanted.len() % 3 == 2).then_some(0xEA));
        wanted.push(0xE8);
    }
    assert_eq!(bytes(source), wanted);
}

#[test]
fn the_engine_keeps_clear_of_relocated_code_and_joins_its_segment() {
    let source = ".file [name=\"a.prg\", segments=\"Code\"]; .segment Code [start=$1000]
                  sweet16; rtn; rts; moved: .pseudopc $c000 { there: jmp there }";
    let assembly = assembler().assemble(source).unwrap();
    let program = assembly.program();
    assert_eq!(program.bytes()[5..8], [0x4C, 0x00, 0xC0]);
    assert_eq!(*program.engine_range().unwrap().start(), 0x1008);
    assert_eq!(assembly.outputs().collect::<Vec<_>>(), [("a.prg", &program.to_prg()[..])]);
}

#[test]
fn a_source_may_define_sweet16_s_own_words_before_or_after_their_use() {
    let definitions =
        ".pseudocommand set a : b { lda a; sta b }; .pseudocommand sweet16 a : b { ldx b }";
    let calls = "set #1 : (2),y; sweet16 : #3";
    for source in [format!("{definitions}; {calls}"), format!("{calls}; {definitions}")] {
        assert_eq!(bytes(&format!("* = 0; {source}")), [0xA9, 1, 0x91, 2, 0xA2, 3]);
    }
}

#[test]
fn random_numbers_are_the_same_in_every_build() {
    let source = "* = 0; .fill 32, random() * 256";
    assert_eq!(bytes(source), bytes(source));
    assert!(bytes(source).windows(2).any(|pair| pair[0] != pair[1]));
    for start in [".exact", ".exact; .eval setSeed(1)"] {
        assert!(warnings(&format!("{start}; {source}")).contains("may differ in Kick"));
    }
}

#[test]
fn a_failed_assertion_is_a_warning_and_makes_no_byte() {
    let passing = r#".assert "a", 1 + 1, 2; .assert "b", { lda #1 }, { .byte $a9, 1 }
                     .asserterror "c", List().get(0); .asserterror "d", { lda #"x" }
                     .asserterror "e", { jmp nowhere }
                     .assert "f", 'a', 1; .assert "g", "1", 1; .assert "h", end, end; end:"#;
    assert_eq!(bytes(&format!("{passing}; rts")), bytes("rts"));
    for failing in [
        r#".assert "x", 1, "1""#,
        r#".assert "x", List(), List()"#,
        r#".assert "x", end, 0; end:"#,
        r#".assert "x", { * = $1000; nop }, { nop }"#,
        r#".assert "x", 1, 2"#,
        r#".assert "x", { nop }, { inx }"#,
        r#".asserterror "x", 1"#,
    ] {
        assert!(
            warnings(&format!("{failing}; rts")).contains("the assertion \"x\" fails"),
            "{failing}"
        );
    }
}

#[test]
fn what_the_linker_adds_is_in_an_unnamed_block() {
    let source = r#".file [name="a.prg", segments="Default", mbfiles]; sweet16; rtn; rts"#;
    let assembly = assembler().assemble(source).unwrap();
    let whole = assembly.program().to_prg();
    assert_eq!(assembly.outputs().collect::<Vec<_>>(), [("a_Unnamed.prg", &whole[..])]);
}
