//! `debug`, driven by a script.

use crate::{Folder, assert_in_order};

const ENGINES: &[&str] =
    &["--engine fast", "--cpu 65c02", "--cpu 65816", "--engine compact", "--engine native"];

/// Clears a buffer, one byte too far.
const OVERRUN: &str = "\
        SWEET16 : 1 : 1
        set 1 : buffer
        set 2 : 8
        bs clear
        rtn
        rts
clear:  set 0 : 0
next:   sti 1
        dcr 2
        bp next
        rs
buffer: .fill 8, 1
lives:  .byte 3
";

#[test]
fn a_script_finds_the_planted_bug_on_each_engine() {
    let folder = Folder::new();
    folder.write("bug.asm", OVERRUN);
    for engine in ENGINES {
        let script = "# who takes my lives?\r\nwatch lives\ncontinue\nback\nbt\nx lives:1\nback\nprint r2\nregisters\n";
        let outcome = folder.piping(&format!("debug bug.asm {engine}"), script);
        assert_eq!((outcome.status, &*outcome.errors), (0, ""));
        let story = [
            "$03 -> $00, by",
            "in next at bug.asm:8",
            "bug.asm:8  next: sti 1",
            "#1",
            "bug.asm:4  bs clear",
            ": 03\n",
            "bug.asm:10  bp next",
            "R2 = $0000 = 0",
            "status: result in",
        ];
        assert_in_order(&outcome.out, &story);
    }
}

#[test]
fn every_command_answers() {
    let script = "b 6\nb hello.asm:9\nb print+2\ninfo\nd print+2\nc\nset r0 33\nnext\nscreen\nl next 2\nw R2\nc\nunwatch\n\
                  s 2\nset text+2 63\ndelete 6\nkeys x\nc\nfinish\nback 999\nhelp\nquit\nnonsense";
    let outcome = Folder::new().piping("debug hello.asm", script);
    assert_eq!((outcome.status, &*outcome.errors), (0, ""));
    let story = [
        "hello.asm:1",
        "will pause at",
        "in done at hello.asm:9",
        "breakpoint:",
        "XJSR print",
        "R0 = $0021",
        "!\n=>",
        "\n!\n",
        "LDI 1",
        "BZ done",
        "watchpoint: R2 $0000 -> $0001",
        "I?\nbreakpoint:",
        "the program returned",
        "at the start",
        "backtrace",
    ];
    assert_in_order(&outcome.out, &story);
}

#[test]
fn a_bad_command_names_its_line_and_fails_the_script() {
    let outcome = Folder::new()
        .piping("debug hello.asm", "stpe\nbreak\nb 99\nb nxet\nset r15 1\nx :\nset =\ns\n");
    assert_eq!(outcome.status, 1);
    let errors = [
        "line 1",
        "try `step`",
        "`break PLACE`",
        "no code at line 99",
        "`next`",
        "R0 to R13",
        "7 of the",
    ];
    assert_in_order(&outcome.errors, &errors);
    assert!(outcome.out.contains("SET 1 : text"), "{}", outcome.out);
}

#[test]
fn a_script_reads_the_same_however_it_was_saved() {
    let (folder, script) = (Folder::new(), "step\nprint r1\n");
    let expected = folder.piping("debug hello.asm", script).out;
    assert!(expected.contains("R1 = "));
    let utf16 = format!("\u{FEFF}{script}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in
        [utf16, format!("\u{FEFF}{script}").into_bytes(), script.replace('\n', "\r").into_bytes()]
    {
        assert_eq!(folder.piping("debug hello.asm", bytes).out, expected);
    }
}

#[test]
fn a_breakpoint_on_a_loops_line_pauses_on_every_pass() {
    let folder = Folder::new();
    folder.write("bug.asm", OVERRUN.replace("clear:  set 0 : 0", "clear:"));
    for engine in ENGINES {
        let outcome = folder
            .piping(&format!("debug bug.asm {engine}"), "break 8\n".to_owned() + &"c\n".repeat(20));
        assert_eq!(outcome.out.matches("breakpoint:").count(), 9, "{engine}");
    }
}

#[test]
fn help_can_name_one_command() {
    let outcome = Folder::new().piping("debug hello.asm", "help b\n");
    assert_eq!((outcome.status, outcome.out.lines().count()), (0, 2));
    assert_in_order(&outcome.out, &["break, b PLACE", "pause at a label"]);
}

#[test]
fn the_manual_shows_what_the_command_prints() {
    let page =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/debugging.md"))
            .unwrap();
    let blocks: Vec<_> =
        page.split("```text\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    let [source, transcript, trace, profile, failure] = blocks[..] else { panic!("{blocks:?}") };
    let folder = Folder::new();
    folder.write("bug.asm", source);
    folder.write("rom.asm", source.replace("rts", "jsr $ffb1"));
    let commands = transcript.lines().filter_map(|line| line.strip_prefix("(sweet16) "));
    let commands: String = commands.flat_map(|command| [command, "\n"]).collect();
    for (shown, arguments) in [
        (transcript, "debug bug.asm"),
        (trace, "run bug.asm --trace"),
        (profile, "run bug.asm --profile"),
        (failure, "run rom.asm"),
    ] {
        let outcome = folder.piping(arguments, &commands);
        let printed = outcome.out + &outcome.errors;
        let is_output = |line: &&str| {
            !["$ ", "(sweet16)", "..."].iter().any(|start| line.trim_start().starts_with(start))
        };
        for line in shown.lines().filter(is_output) {
            assert!(printed.contains(line), "{line}\nis not in\n{printed}");
        }
    }
}

#[test]
fn debug_information_beside_a_prg_gives_it_its_lines() {
    let folder = Folder::new();
    folder.ok("build hello.asm -o game.prg --debug-info game.debug");
    folder.ok("build hello.asm -o game.d64");
    std::fs::remove_file(folder.0.path().join("hello.asm")).unwrap();
    for file in ["game.prg", "game.d64"] {
        let outcome = folder.piping(&format!("debug {file}"), "break next\ncontinue\n");
        assert_in_order(&outcome.out, &["LDI 1", "hello.asm:4", "next: ldi 1"]);
        assert!(folder.ok(&format!("run {file} --profile")).contains("hello.asm:7  inr 2"));
    }
    folder.write("game.prg", [0x00, 0xC0, 0x60]);
    folder.fails("run game.prg", 0, &["warning: going on without game.debug", "another build"]);
}

#[test]
fn a_far_branch_pauses_once() {
    let folder = Folder::new();
    folder.write("far.asm", "set 1 : 1\nbs far\nrtn\n.fill 300, 0\nfar: inr 1\nrs\n");
    for engine in ENGINES {
        let outcome = folder.piping(&format!("debug far.asm {engine}"), "b 2\nc\nc\n");
        assert_eq!(
            outcome.out.matches("far.asm:2  bs far").count(),
            1,
            "{engine}: {}",
            outcome.out
        );
    }
}
