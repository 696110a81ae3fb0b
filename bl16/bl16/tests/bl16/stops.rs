//! What stops a game, and what it says.

use bl16::{ErrorKind, Game, Machine};

use crate::{game, random};

#[test]
fn each_fault_names_its_cause_and_place() {
    for (source, kind, words) in [
        ("TAX; DIV $0", ErrorKind::DivisionByZero, "source:2:2"),
        ("MOD 0", ErrorKind::DivisionByZero, "division by zero, in frame 1"),
        ("@L JMP @L", ErrorKind::EndlessFrame, "never ends"),
        ("LSP SPRITE.W; @L DSP 3F 0 0; JMP @L", ErrorKind::EndlessFrame, "never ends"),
        ("LDA E0; STA 9; EXE 9", ErrorKind::BadOpcode, "bad opcode E0 at RAM address 0009"),
        ("LDA 1; STA FFFF; EXE FFFF", ErrorKind::BadOpcode, "cut short"),
        ("LDA 1B; STA 0; EXE 0", ErrorKind::TooDeep, "64 deep"),
        ("JMP 4", ErrorKind::BadBranch, "leaves the code"),
        ("JMP -4", ErrorKind::BadBranch, "leaves the code"),
        ("FLR 7 0 1 0", ErrorKind::MissingFile, "id 0007"),
        ("FLW 1 0 1", ErrorKind::MissingFile, "no save file"),
        ("PSD 1", ErrorKind::MissingFile, "no sound file"),
        ("LSP b0026", ErrorKind::MissingSprite, "no binary sprite 0026"),
        ("LSP 0001", ErrorKind::MissingSprite, "no colour sprite 0001"),
        ("DSP 0 0 0", ErrorKind::MissingSprite, "no sprite is loaded"),
        ("LSP b0001; DSP C0 0 0", ErrorKind::MissingSprite, "drawn in colour"),
    ] {
        let mut game = game(source);
        game.add_data(1, b"read only").unwrap();
        let mut machine = Machine::new(game);
        let error = machine.frame(&[]).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{source}: {error}");
        assert_eq!(machine.frame(&[]).unwrap_err().to_string(), error.to_string());
    }
}

#[test]
fn any_bytes_run_the_same_way_twice() {
    let mut next = random(2);
    for _ in 0..300 {
        let code: Vec<u8> =
            (0..next() % 24).map(|_| [next() as u8, 1 + next() as u8 % 31][next() % 2]).collect();
        let outcome = || {
            let mut machine = Machine::new(Game::new(&code).unwrap());
            let result = machine.run(2, &Default::default()).map_err(|error| error.to_string());
            (result, machine.a(), machine.x())
        };
        assert_eq!(outcome(), outcome());
    }
}
