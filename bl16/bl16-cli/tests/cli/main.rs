//! The `bl16` command, sprite sheets, and the game of Catch.

mod catch;
mod sheets;

use std::fs;
use std::path::Path;
use std::process::Command;

/// The exit status, and everything printed.
fn bl16(folder: &Path, arguments: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bl16"));
    command.current_dir(folder).env_remove("DISPLAY").args(arguments.split(' '));
    let output = command.output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[test]
fn a_source_and_its_build_run_alike() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("a.16bl"), "KEY 82\nADD $0010\nSTA 0010\nLSP SPRITE.H\nDSP 0 0 0")
        .unwrap();
    assert_eq!(bl16(folder, "build a.16bl"), (0, "a.bin: 15 bytes\n".into()));
    for name in ["a.16bl", "a.bin"] {
        let run = format!("run {name} --frames 20 --keys left@3-12 --dump F:2 --screenshot s.png");
        assert_eq!(
            bl16(folder, &run),
            (0, "frames: 20  A: 000A  X: 0000\n000F: 0000 000A\n".into())
        );
    }
    let file = std::io::Cursor::new(fs::read(folder.join("s.png")).unwrap());
    let mut pixels = vec![0; 256 * 256 * 3];
    png::Decoder::new(file).read_info().unwrap().next_frame(&mut pixels).unwrap();
    assert_eq!(pixels[..6], [0, 0, 0, 255, 255, 255]);
}

#[test]
fn failures_have_a_status_and_a_cause() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.16bl"), "TAX\nDIV 0").unwrap();
    fs::write(folder.path().join("game.manifest"), "data 1 map.bin").unwrap();
    fs::write(folder.path().join("map.bin"), [1]).unwrap();
    for (arguments, status, words) in [
        ("run a.16bl", 1, "a.16bl:2:1"),
        ("run b.16bl", 1, "no such file"),
        ("run .", 1, "main.16bl"),
        ("build a.16bl -o a.16bl", 1, "name of a source"),
        ("build a.16bl -o absent/a.bin", 1, "no such folder"),
        ("build a.16bl -o map.bin", 1, "one of the game's files"),
        ("run a.16bl --screenshot map.bin", 1, "one of the game's files"),
        ("run a.16bl --keys shift", 2, "not a key"),
        ("run a.16bl --dump FFFF:2", 2, "RAM ends"),
        #[cfg(target_os = "linux")]
        ("play a.16bl", 1, "cannot open a window"),
    ] {
        let (found, text) = bl16(folder.path(), arguments);
        assert!(found == status && text.contains(words), "{arguments}: {found} {text}");
    }
}

#[test]
fn a_closed_standard_error_keeps_the_status() {
    let (reader, closed) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(env!("CARGO_BIN_EXE_bl16"));
    assert_eq!(command.args(["run", "absent"]).stderr(closed).status().unwrap().code(), Some(1));
}
