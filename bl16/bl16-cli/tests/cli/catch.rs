//! The example game, played from Rust and in a real window.

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use bl16::{Game, Key, Machine};

const LIVES: usize = 1;
const SCORE: usize = 2;
const BEST: usize = 3;
const BASKET: usize = 4;
const GEM: usize = 6;

/// A copy of the game, without anyone's save.
fn copy() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for name in ["game.manifest", "main.16bl", "number.16bl", "catch.wav", "sprites.png"] {
        let original = Path::new(env!("CARGO_MANIFEST_DIR")).join("../catch").join(name);
        fs::copy(original, folder.path().join(name)).unwrap();
    }
    folder
}

#[test]
fn a_player_scores_loses_and_keeps_the_high_score() {
    let folder = copy();
    let mut machine = Machine::new(Game::open(folder.path()).unwrap());
    let mut chimes = 0;
    for _ in 0..510 {
        let ram = machine.ram();
        let key = if ram[BASKET] + 8 > ram[GEM] { Key::LEFT } else { Key::RIGHT };
        machine.frame(&[key]).unwrap();
        chimes += machine.sounds().count();
    }
    assert_eq!((machine.ram()[SCORE], machine.ram()[LIVES], chimes), (5, 3, 5));
    machine.run(600, &"left".parse().unwrap()).unwrap();
    assert_eq!(machine.ram()[LIVES], 0);
    let best = machine.ram()[SCORE];
    machine.frame(&[Key::new(b' ')]).unwrap();
    assert_eq!(machine.ram()[LIVES..=BEST], [3, 0, best]);

    let mut again = Machine::new(Game::open(folder.path()).unwrap());
    again.frame(&[]).unwrap();
    assert_eq!(again.ram()[BEST], best);
}

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn keys_pressed_in_a_window_move_the_basket() {
    use std::io::BufRead;

    let mut xvfb = Command::new("Xvfb");
    xvfb.args(["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "800x800x24"]);
    let mut server = Running(xvfb.stdout(Stdio::piped()).spawn().expect("Xvfb is installed"));
    let number = std::io::BufReader::new(server.0.stdout.take().unwrap()).lines().next();
    let display = format!(":{}", number.unwrap().unwrap());

    // The game is made to save once the basket is at the left edge, which only a key can bring about.
    let folder = copy();
    let (main, save) = (folder.path().join("main.16bl"), folder.path().join("best.sav"));
    let probe = "LDA $0004\nCMP 0000\nBNE @AWAY\nFLW 0003 0005 0002\n@AWAY";
    fs::write(&main, fs::read_to_string(&main).unwrap() + probe).unwrap();

    let mut play = Command::new(env!("CARGO_BIN_EXE_bl16"));
    let _game =
        Running(play.arg("play").arg(folder.path()).env("DISPLAY", &display).spawn().unwrap());
    for _ in 0..60 {
        let keys = "mousemove 400 400 key space keydown Left sleep 0.7 keyup Left".split(' ');
        let sent = Command::new("xdotool").args(keys).env("DISPLAY", &display).status();
        assert!(sent.expect("xdotool is installed").success());
        if fs::read(&save).is_ok_and(|bytes| bytes.len() == 2) {
            break;
        }
    }
    assert_eq!(fs::read(save).unwrap()[0], 0xe0);
}
