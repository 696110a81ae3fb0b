//! Other machines than the C64, and packing.

use crate::Folder;

const PRINT: &str = "lda #'A'; jsr Sweet16_Print; SWEET16; set 1 : 7; rtn; rts; .fill 2000, 0";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("print.asm", PRINT);
    folder.write("apple.asm", format!(".target apple2; {PRINT}"));
    folder
}

#[test]
fn a_program_runs_on_its_target_from_its_source_and_from_its_file() {
    let folder = folder();
    folder.ok("build apple.asm");
    folder.ok("build print.asm --target x16");
    for file in ["apple.asm", "apple.as", "print.asm --target x16", "print.prg --target x16"] {
        let run = folder.json(&format!("run {file}"));
        assert_eq!((&run["screen"], &run["registers"][1]), (&"A".into(), &7.into()), "{file}");
        assert!(run["success"] == true && run["sprites"].is_null(), "{file}");
    }
    assert!(folder.ok("disasm apple.as").contains("$0803"));
}

#[test]
fn what_a_machine_lacks_is_refused() {
    let folder = folder();
    folder.write("vera.asm", ".target x16; stz $9f25; rts");
    folder.write("short.as", [0, 5, 0x16, 0]);
    folder.write("late.asm", ".target apple2; * = $2000; rts; * = $1000; .byte 0");
    folder.fails("run apple.asm --joy2 1:up", 2, &["only the C64"]);
    folder.fails("run apple.asm --frames 1", 2, &["only the C64"]);
    folder.fails("run apple.asm --roms print.asm", 1, &["print.asm", "12288"]);
    folder.fails("run vera.asm --roms .", 2, &["x16emu"]);
    folder.fails("run vera.asm", 1, &["VERA at $9F25", "vera.asm:1", "x16emu"]);
    folder.write("source.as", crate::HELLO);
    assert_eq!(folder.ok("run source.as"), folder.ok("run hello.asm"));
    folder.fails("run short.as", 1, &["not an AppleSingle file"]);
    folder.fails("build late.asm", 1, &["first byte", "$2000"]);
    folder.fails("build apple.asm --link", 2, &["is a C64"]);
    folder.fails("build apple.asm -o apple.d64", 2, &["Commodore", ".as"]);
}

#[test]
fn a_source_and_a_built_prg_pack_alike() {
    let folder = folder();
    folder.ok("build print.asm");
    folder.ok("build print.asm --pack -o from_source.prg");
    folder.ok("build print.prg --pack -o from_prg.prg");
    assert_eq!(folder.read("from_source.prg"), folder.read("from_prg.prg"));
    assert!(folder.read("from_prg.prg").len() < folder.read("print.prg").len() / 2);
    assert_eq!(folder.ok("run from_prg.prg"), folder.ok("run print.prg"));
    folder.fails("build from_prg.prg --pack -o twice.prg", 0, &["warning: packing gains nothing"]);
    folder.fails("build apple.asm --pack", 1, &["cannot be packed"]);
    folder.fails("build print.asm --pack -o print.bin", 2, &["leave --pack out"]);
}

#[test]
fn an_entry_is_one_of_the_unpacked_program() {
    let folder = Folder::new();
    folder.write("two.asm", "rts; .fill 900, 0; other: lda #66; jmp $ffd2");
    for target in ["c64", "x16"] {
        folder.ok(&format!("build two.asm --target {target} --pack --debug-info two.debug"));
        for input in ["two.asm --pack", "two.prg"] {
            let output = folder.ok(&format!("run {input} --target {target} --entry other"));
            assert_eq!(output.trim(), "B", "{input} on {target}");
        }
    }
}
