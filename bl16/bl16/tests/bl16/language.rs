//! The manual's examples, the encoding, and the macro.

use bl16::{Game, KeyScript, Machine, assemble, bl16};

use crate::{game, random, run};

#[test]
fn chapter_two_stores_ten() {
    let machine = run("LDA 0005; STA 0000; ADD 0001; LDA $0000; ADD $0000; STA 0000; END");
    assert_eq!((machine.ram()[0], machine.has_ended()), (10, true));
}

#[test]
fn chapter_four_replaces_only_a_five() {
    for (before, after) in [(5, 1), (4, 4)] {
        let source = "LDA $0000; CMP 0005; BNE @ELSE // skip; LDA 0001; STA 0000; @ELSE";
        let mut machine = Machine::new(game(source));
        machine.ram_mut()[0] = before;
        machine.frame(&[]).unwrap();
        assert_eq!(machine.ram()[0], after);
    }
}

#[test]
fn hello_world_reads_so_by_id_and_by_name() {
    let mut machine = Machine::new(Game::new(&bl16!(file = "hello.16bl")).unwrap());
    machine.frame(&[]).unwrap();
    let picture = [
        "# # ### #   #   ###     # # ### ##  #   ##   #  ",
        "# # #   #   #   # #     # # # # # # #   # #  #  ",
        "# # #   #   #   # #     # # # # # # #   # #  #  ",
        "### ##  #   #   # #     # # # # ##  #   # #  #  ",
        "# # #   #   #   # #     ### # # # # #   # #  #  ",
        "# # #   #   #   # #     ### # # # # #   # #     ",
        "# # ### ### ### ###     # # ### # # ### ##   #  ",
    ];
    for (y, row) in (0..).zip(picture) {
        let ink = |x: u8| if machine.screen().pixel(2 * x, 2 * y) == 0 { '#' } else { ' ' };
        assert_eq!((0..48).map(ink).collect::<String>(), row);
    }
    let names = "H e L L O space W O R L D !".split(' ').enumerate();
    let by_name: String =
        names.map(|(n, name)| format!("LSP SPRiTE.{name}; DSP 01 {:X} 00;", n * 8)).collect();
    assert_eq!(run(&by_name).screen(), machine.screen());
}

#[test]
fn arguments_are_packed_high_bits_first() {
    const CODE: [u8; 19] = bl16!(
        "lda $x1234
         Mpl 1 23 45 67 8
         LSP b000E
         LSP B000
         dsp 01, $02, $03
         end"
    );
    let expected = b"\x61\x12\x34\x16\x12\x34\x56\x78\x94\x00\x0e\x14\xb0\x00\x35\x01\x02\x03\x00";
    assert_eq!(&CODE, expected);
}

#[test]
fn the_macro_takes_any_string_and_works_inside_another() {
    macro_rules! wrapped {
        ($source:expr) => {
            bl16!($source)
        };
    }
    assert_eq!(wrapped!(r"TAX // \"), [0x1c]);
    assert_eq!(bl16!("").len(), 0);
    assert_eq!(bl16!(file = "tests/bl16/hello.16bl",), bl16!(file = "hello.16bl"));
}

#[test]
fn mistakes_name_line_column_and_cause() {
    let full = "FLR 0 0 0 0\n".repeat(7282);
    for (source, place, cause) in [
        ("TAX\n  LDA 0x10", "2:7", "not a number"),
        ("@A\n@a", "2:1", "defined twice"),
        ("@", "1:1", "not a label"),
        ("JMP -@ON\nEND\n@ON", "1:5", "lies ahead"),
        ("@UP JMP ~x@UP", "1:9", "lies behind"),
        ("LDA $$1", "1:5", "repeated"),
        ("LDA\u{a0}1 ; one", "1:7", "takes 1 argument"),
        (&full, "7282:1", "64 KiB"),
    ] {
        let message = assemble(source).unwrap_err().to_string();
        assert!(message.contains(place) && message.contains(cause), "{message}");
    }
    for keys in ["left@0", "left@5-2", "left@x", "shift", "@3"] {
        assert!(keys.parse::<KeyScript>().is_err(), "{keys}");
    }
}

#[test]
fn any_text_assembles_or_is_explained() {
    let parts = [
        "LSP ", "JMP ", "DSP ", "\n", " ", "@a", "b", "x", "$", "~", "-", "0", "00F", "é",
        "SPRITE.",
    ];
    let mut next = random(1);
    for _ in 0..5000 {
        let source: String = (0..next() % 9).map(|_| parts[next() % parts.len()]).collect();
        if let Err(error) = assemble(&source) {
            assert!(error.to_string().contains("= help: "), "{error}");
        }
    }
}
