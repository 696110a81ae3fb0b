//! Kick Assembler projects: `--exact`, `-D`, and the files that a source asks for.

use crate::Folder;

const PROJECT: &str = r#"
.var name = cmdLineVars.get("name")
.file [name=name + ".prg", segments="Code"]
.file [name="data/%o.bin", type="bin", segments="Code"]
.disk [filename=name + ".d64", id=cmdLineVars.get("id")] { [name="GAME", segments="Code"] }
.segment Code [start=$c000]
#if LOUD
.print "building " + name
#endif
        lda later
        rts
.label later = $10
"#;

#[test]
fn a_project_writes_its_own_files_and_no_other() {
    let folder = Folder::new();
    folder.write("project.asm", PROJECT);
    let built = folder.piping("build project.asm --exact -D name=game -D id=5150! -D LOUD", "");
    assert_eq!((built.status, &*built.errors), (0, "building game\n"));
    assert_eq!(folder.read("game.prg"), [0x00, 0xC0, 0xAD, 0x10, 0x00, 0x60]);
    assert_eq!(folder.read("data/project.bin"), [0xAD, 0x10, 0x00, 0x60]);
    assert!(!folder.0.path().join("project.prg").exists());
    assert_eq!(folder.piping("run game.d64", "").status, 0);
}

#[test]
fn with_an_output_only_the_program_is_written() {
    let folder = Folder::new();
    folder.write("project.asm", PROJECT);
    let built = folder.piping("build project.asm -D name=game -o out.prg", "");
    assert!(built.errors.contains("are not written"), "{}", built.errors);
    assert_eq!(folder.read("out.prg"), [0x00, 0xC0, 0xA5, 0x10, 0x60]);
    assert!(!folder.0.path().join("game.prg").exists());
}

#[test]
fn no_file_leaves_the_output_folder_or_replaces_a_source() {
    let (folder, elsewhere) = (Folder::new(), Folder::new());
    std::fs::create_dir(folder.0.path().join("src")).unwrap();
    let absolute = elsewhere.0.path().join("hello.asm").display().to_string();
    let mut names =
        vec!["../hello.asm", "a/../../hello.asm", r"..\hello.asm", &absolute, "a.asm", ""];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(elsewhere.0.path(), folder.0.path().join("src/link")).unwrap();
        names.push("link/hello.asm");
    }
    for name in names {
        let source = format!(".file [name=\"first.prg\"]\n.eval createFile(\"{name}\")\nrts");
        folder.write("src/a.asm", &source);
        let built = folder.piping("build src/a.asm", "");
        assert!(built.errors.contains("give it another name"), "{name}: {}", built.errors);
        assert_ne!(built.status, 0);
        assert!(!folder.0.path().join("src/first.prg").exists());
        assert_eq!(folder.text("src/a.asm"), source);
        assert_eq!([folder.text("hello.asm"), elsewhere.text("hello.asm")], [crate::HELLO; 2]);
    }
}

#[test]
fn no_file_is_written_over_another_of_the_same_build() {
    let folder = Folder::new();
    for (second, cause) in [
        (".file [name=\"a.prg\"]", "a second file is named `a.prg`"),
        (".disk [filename=\"a.prg\"] {}", "a second file is named `a.prg`"),
        (".segment Default; rts", "the default segment would be written over it"),
    ] {
        folder.write("a.asm", format!(".segment A [outPrg=\"a.prg\"]; nop; {second}"));
        let built = folder.piping("build --exact a.asm", "");
        assert!(built.status != 0 && built.errors.contains(cause), "{}", built.errors);
        assert!(!folder.0.path().join("a.prg").exists());
    }
}

#[test]
fn a_macro_s_file_is_looked_for_beside_its_call_and_then_beside_it() {
    let folder = Folder::new();
    for (home, source) in [
        ("lib", ".macro Load(name) { .import binary name }"),
        ("part", "Load(\"both\"); Load(\"only\")"),
    ] {
        std::fs::create_dir(folder.0.path().join(home)).unwrap();
        folder.write(&format!("{home}/a.asm"), source);
        folder.write(&format!("{home}/both"), home);
    }
    folder.write("lib/only", "!");
    folder.write("a.asm", "#import \"lib/a.asm\"\n#import \"part/a.asm\"");
    folder.ok("build a.asm -o a.bin");
    assert_eq!(folder.text("a.bin"), "part!");
}

#[test]
fn a_kick_source_may_be_named_like_a_classic_one() {
    let folder = Folder::new();
    folder.write("demo.s", "// A demo\n.pc = $1000 \"code\"\n#import \"PARTS\\One.asm\"\n");
    std::fs::create_dir(folder.0.path().join("parts")).unwrap();
    folder.write("parts/one.asm", "lda #7/2*2");
    assert_eq!(folder.piping("build demo.s", "").errors, "");
    assert_eq!(folder.read("demo.prg"), [0x00, 0x10, 0xA9, 7]);
}
