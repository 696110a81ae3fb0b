//! Games on disk: the manifest, saves, and staying inside the folder.

use std::fs;

use bl16::{ErrorKind, Game, Machine};
use tempfile::TempDir;

fn folder(manifest: &str, main: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in [
        ("game.manifest", manifest.as_bytes()),
        ("main.16bl", main.as_bytes()),
        ("my script.16bl", b"TAX\r\nDIV 0\r\n"),
        ("tile.spr", &[0x11; 32]),
        ("beep.wav", &crate::wav()),
    ] {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    folder
}

#[test]
fn a_save_is_its_bytes_and_outlives_the_machine() {
    let folder = folder("SAVE 1 n.sav // a count", "FLR 1 0 1 0\nLDA $0\nADD 1\nSTA 0\nFLW 1 0 2");
    for count in 1..=2 {
        Machine::new(Game::open(folder.path()).unwrap()).frame(&[]).unwrap();
        assert_eq!(fs::read(folder.path().join("n.sav")).unwrap(), [count, 0]);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 6);
}

#[test]
fn a_save_that_fails_stops_the_game() {
    let folder = folder("save 1 absent/n.sav", "FLW 1 0 1");
    let error = Machine::new(Game::open(folder.path()).unwrap()).frame(&[]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Save);
}

#[test]
fn a_fault_in_a_script_names_the_scripts_line() {
    let folder = folder("script 2 my script.16bl", "FLR 2 0 10 300\nEXE 300");
    let game = Game::open(folder.path().join("main.16bl")).unwrap();
    let message = Machine::new(game).frame(&[]).unwrap_err().to_string();
    assert!(message.contains("my script.16bl:2:1"), "{message}");
}

#[test]
fn a_wrong_entry_is_named() {
    for (entry, cause) in [
        ("data 2 ../x", "outside"),
        ("data 2 ..\\x", "outside"),
        ("save 2 /x.sav", "outside"),
        ("save 2 c:x.sav", "outside"),
        ("save 2 main.16bl", "`.sav`"),
        ("data 1 tile.spr", "is taken"),
        ("data 2 absent", "no such file"),
        ("data 2", "name is missing"),
        ("data tile.spr", "not an id"),
        ("music 2 beep.wav", "not a kind"),
        ("sound 2 tile.spr", "PCM WAV"),
        ("sprites 8bit 10 tile.spr", "not a sprite type"),
        ("sprites nes 9 tile.spr", "built-in"),
        ("sprites nes 20 beep.wav", "not whole sprites"),
        ("sprites binary 42 tile.spr", "overlaps"),
        ("sprites binary FFFE tile.spr", "past id FFFF"),
    ] {
        let folder = folder(&format!("sound 1 beep.wav\nsprites 4bit 10 tile.spr\n{entry}"), "");
        let message = Game::open(folder.path()).unwrap_err().to_string();
        assert!(message.contains("game.manifest:3:1") && message.contains(cause), "{message}");
    }
}

#[cfg(unix)]
#[test]
fn a_link_does_not_lead_outside() {
    let elsewhere = folder("", "");
    for entry in ["data 1 link/tile.spr", "save 1 link/new.sav"] {
        let folder = folder(entry, "");
        std::os::unix::fs::symlink(elsewhere.path(), folder.path().join("link")).unwrap();
        assert!(Game::open(folder.path()).unwrap_err().to_string().contains("outside"));
    }
}

#[test]
fn a_damaged_sound_is_read_or_refused() {
    let (mut next, mut refused) = (crate::random(3), 0);
    for _ in 0..5000 {
        let mut wav = crate::wav();
        for _ in 0..2 {
            wav[next() % 52] = [0, 0xff, next() as u8][next() % 3];
        }
        refused += usize::from(Game::default().add_sound(1, &wav).is_err());
    }
    assert!((1..5000).contains(&refused));
}
