//! Every instruction, with every combination of the flags that it allows.

use bl16::{Game, Key, Machine, SpriteType, assemble};

use crate::{game, run, wav};

/// Four ways to write 3, given `SETUP`.
const THREES: [&str; 4] = ["3", "$10", "x1", "$xE"];
const SETUP: &str = "LDA 3; STA 10; LDX 2";
const WHITE: u32 = 0xffffff;

fn run_game(game: Game) -> Machine {
    let mut machine = Machine::new(game);
    machine.frame(&[Key::new(3)]).unwrap();
    machine
}

#[test]
fn ids_and_flags_are_the_manuals() {
    let manual = "END/ LDA/$x/0 STA/x/0 LDX/$/0 STX//0 CMP/$x/0 BEQ/~x-/0 BNE/~x-/0 BGT/~x-/0 \
        BLT/~x-/0 ADD/$x/0 SBC/$x/0 MLT/$x/0 DIV/$x/0 MOD/$x/0 AND/$x/0 IOR/$x/0 XOR/$x/0 BSL/$x/0 \
        BSR/$x/0 LSP/$xb/0 DSP/x/0,0,0 MPL/x/0,0,0,0,0 KEY/$x/0 JMP/~x-/0 FLR/$x/0,0,0,0 \
        FLW/$x/0,0,0 EXE/$x/0 TAX/ TXA/ PSD/$x/0 RPC/";
    for (id, row) in (0u8..).zip(manual.split(' ')) {
        let (name, rest) = row.split_once('/').unwrap();
        let (allowed, arguments) = rest.split_once('/').unwrap_or(("", ""));
        assert_eq!(assemble(&format!("{name} {arguments}")).unwrap()[0], id);
        for (flag, bit) in [('$', 0x20), ('~', 0x20), ('x', 0x40), ('-', 0x80), ('b', 0x80)] {
            let opcode = assemble(&format!("{name} {flag}000{arguments}")).ok().map(|code| code[0]);
            assert_eq!(opcode, allowed.contains(flag).then_some(id | bit), "{name} {flag}");
        }
    }
}

#[test]
fn arithmetic() {
    let results = [
        ("LDA", 3),
        ("ADD", 1),
        ("SBC", 0xfffb),
        ("MLT", 0xfffa),
        ("DIV", 0x5554),
        ("MOD", 2),
        ("AND", 2),
        ("IOR", 0xffff),
        ("XOR", 0xfffd),
        ("BSL", 0xfff0),
        ("BSR", 0x1fff),
    ];
    for (name, result) in results {
        for three in THREES {
            assert_eq!(run(&format!("{SETUP}; LDA FFFE; {name} {three}")).a(), result, "{name}");
        }
    }
    assert_eq!(run("LDA 1; BSL 10").a(), 0);
    assert_eq!(run("LDA FFFF; BSR FF").a(), 0);
    assert_eq!(run("LDX FFFF; LDA x2").a(), 1);
}

#[test]
fn stores_and_transfers() {
    assert_eq!(run("LDA 1234; STA 1; LDX 2; STA x1; STX 0").ram()[..4], [2, 0x1234, 0, 0x1234]);
    assert_eq!(run(&format!("{SETUP}; LDX $10")).x(), 3);
    assert_eq!(run("LDX 7; TAX").a(), 7);
    assert_eq!(run("LDA 7; TXA").x(), 7);
    assert_eq!(run("LDA 0; RPC").a(), 4);
}

#[test]
fn compare_and_branch() {
    let taken_when = [("BEQ", "="), ("BNE", "<>"), ("BGT", ">"), ("BLT", "<"), ("JMP", "<=>")];
    // With X = 2 and the branch at 0019, these lead to @BACK at 0003 or @AHEAD at 0020.
    let back = ["3", "x1", "@BACK", "~@BACK", "-@BACK", "-19", "~-19", "x-17", "~x-17"];
    let ahead = ["20", "@AHEAD", "~@AHEAD", "~4", "~x2"];
    let targets = back.map(|to| (to, 0xb)).into_iter().chain(ahead.map(|to| (to, 0xa)));
    for (target, reached) in targets {
        for (name, relations) in taken_when {
            for (a, relation) in [("2", '<'), ("3", '='), ("8000", '>')] {
                for three in THREES {
                    let source = format!(
                        "JMP @GO; @BACK LDA B; END; @GO {SETUP}; LDA {a}; CMP {three}; LDA 1; \
                         {name} {target}; LDA 0; END; @AHEAD LDA A"
                    );
                    let expected = if relations.contains(relation) { reached } else { 0 };
                    assert_eq!(run(&source).a(), expected, "{source}");
                }
            }
        }
    }
}

#[test]
fn keys_sounds_and_files() {
    for three in THREES {
        let with = |code: &str| game(&format!("{SETUP}; {}", code.replace('?', three)));
        assert_eq!(run_game(with("KEY ?")).a(), 1);
        assert_eq!(run(&format!("{SETUP}; KEY {three}")).a(), 0);

        let mut noisy = with("PSD ?");
        noisy.add_sound(3, &wav()).unwrap();
        let sound = noisy.sound(3).unwrap();
        assert_eq!((sound.sample_rate(), sound.samples()), (8000, &[0.25, -1.0][..]));
        assert_eq!(run_game(noisy).sounds().collect::<Vec<_>>(), [3]);

        let mut reader = with("STA 1; FLR ? 1 3 FFFF");
        reader.add_data(3, &[7, 8, 9]).unwrap();
        let machine = run_game(reader);
        assert_eq!([0xffff, 0, 1].map(|cell| machine.ram()[cell]), [8, 9, 0]);

        let mut writer = with("LDA 1234; STA 11; FLW ? 10 2");
        writer.add_save(3, b"longer").unwrap();
        assert_eq!(run_game(writer).game().save(3), Some(&[3, 0x34][..]));

        let mut caller = with("FLR 1 0 C 3; EXE ?; ADD 1");
        caller.add_data(1, &assemble("JMP @ON\nEND\n@ON RPC\nEND").unwrap()).unwrap();
        assert_eq!(run_game(caller).a(), 6);
    }
}

#[test]
fn sprites_load_by_id() {
    for three in THREES {
        for (binary, data, color) in [("b", "00", 0x000000), ("", "40", 0xaa0000)] {
            // The same forms, for 0103.
            let id = three.replace('3', "0103").replace("x1", "x0101");
            let mut game =
                game(&format!("LDA 103; STA 10; LDX 2; LSP {binary}{id}; DSP {data} 0 0"));
            game.add_sprites(SpriteType::Binary, 0x103, &[0xff; 8]).unwrap();
            game.add_sprites(SpriteType::FourBit, 0x103, &[0x44; 32]).unwrap();
            assert_eq!(run_game(game).screen().pixel(7, 7), color, "{binary}{id}");
        }
    }
}

/// The picture after `code`, with a sprite loaded whose only pixel is entry 3 at the top left.
fn dot(code: &str) -> Machine {
    let mut game = game(&format!("{SETUP}; LDA F; STA 11; LSP 10; {code}"));
    let mut bytes = [0; 32];
    bytes[0] = 0x30;
    game.add_sprites(SpriteType::Master, 0x10, &bytes).unwrap();
    run_game(game)
}

fn painted(machine: &Machine) -> Vec<(usize, usize)> {
    let pixels = machine.screen().pixels().iter().enumerate();
    pixels.filter(|(_, pixel)| **pixel != WHITE).map(|(n, _)| (n % 256, n / 256)).collect()
}

#[test]
fn drawing_scales_and_clips() {
    for form in ["C1 3 F", "xBF 3 F", "C1 $10 $11", "xBF $10 $11"] {
        assert_eq!(painted(&dot(&format!("DSP {form}"))), [(3, 15), (4, 15), (3, 16), (4, 16)]);
    }
    assert_eq!(painted(&dot("DSP FF 0 0")).len(), 64 * 64);
    assert_eq!(painted(&dot("DSP FF FF FF")), [(255, 255)]);
    assert_eq!(painted(&dot("LDA FFFF; STA 0; DSP C1 $0 $0")), [(0, 0)]);
}

#[test]
fn the_master_palette_blends() {
    for form in ["3 3 F 3 F", "x1 3 F 3 F", "3 $10 $11 $10 $1", "x1 $10 $11 $10 $1"] {
        let machine = dot(&format!("STA 1; MPL {form}; DSP C0 0 0; DSP 40 1 0"));
        assert_eq!(machine.screen().pixels()[..2], [0x030f03, 0x00aaaa], "{form}");
    }
    assert_eq!(dot("MPL 3 FF 0 0 5; DSP C0 0 0").screen().pixel(0, 0), 0xffaaaa);
    assert_eq!(dot("MPL 3 FF 0 0 0; DSP C0 0 0").screen().pixel(0, 0), WHITE);
}

#[test]
fn a_nes_sprite_has_three_colours_of_its_own() {
    let mut bytes = [0; 32];
    (bytes[0], bytes[8]) = (0b0101_0000, 0b0011_0000);
    bytes[16..25].copy_from_slice(&[1, 2, 3, 4, 5, 6, 7, 8, 9]);
    let mut game = game("LSP FFFF; DSP 80 0 0");
    game.add_sprites(SpriteType::Nes, 0xffff, &bytes).unwrap();
    assert_eq!(run_game(game).screen().pixels()[..4], [WHITE, 0x010203, 0x040506, 0x070809]);
}

#[test]
fn frames_repeat_on_a_clean_screen_until_end() {
    let source = "LSP SPRITE.H; DSP 0 $0 $1; KEY 61; CMP 0; BEQ @ON; END; @ON LDA $0; ADD 8; STA 0";
    let mut machine = Machine::new(game(source));
    machine.run(100, &"b,A@3".parse().unwrap()).unwrap();
    assert_eq!((machine.frames(), machine.has_ended()), (3, true));
    assert_eq!(painted(&machine)[0], (16, 0));
}
