//! What the macros cost a user's debug build: `cargo bench --bench compile`.
//!
//! The yardstick is a crate that only derives a `thiserror` error, fetched from the registry.

#[path = "support/timing.rs"]
mod timing;

use std::path::{Path, PathBuf};
use std::process::Command;

use timing::{ROOT, cargo, medians, scratch, seconds};

const THISERROR: &str =
    "#[derive(Debug, thiserror::Error)] #[error(\"{0}\")] pub struct Error(pub u8);";
const SWEET16: &str = "pub const CODE: [u8; 4] = sweet16::sweet16! { SET 1, 2; RTN };";

fn new_crate(name: &str, dependency: &str, source: &str) -> PathBuf {
    let folder = scratch(name);
    let manifest = format!(
        "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n[lib]\npath = \"lib.rs\"\n[dependencies]\n{dependency}\n"
    );
    std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    std::fs::write(folder.join("lib.rs"), source).unwrap();
    seconds(&mut cargo(&folder, "fetch --quiet"));
    folder
}

fn build(folder: &Path) -> Command {
    cargo(folder, "build --quiet --offline --target-dir target")
}

/// 5,000 lines, one in ten of which has a Rust constant if `constant` is one.
fn long_program(constant: &str) -> String {
    let routine = |n| {
        format!(
            "SWEET16;\nSET 1, table{n};\nSET 2, {constant} + {n};\nSET 3, 4;\nnext{n}: LDI 1;\nSTI 2;\n\
             DCR 3; BNZ next{n};\nRTN;\nrts;\ntable{n}: .byte 1, 2, 3, 4;\n"
        )
    };
    let body: String = (0..500).map(routine).collect();
    format!(
        "pub const SCREEN: u16 = 0x400;\npub const LONG: sweet16::Program = sweet16::program! {{\n{body}}};"
    )
}

fn main() {
    let ours = |features| format!("sweet16 = {{ path = {ROOT:?}{features} }}");
    let crates = [
        new_crate("thiserror", "thiserror = \"2\"", THISERROR),
        new_crate("default", &ours(""), SWEET16),
        new_crate("no_std", &ours(", default-features = false"), SWEET16),
    ];
    // Cargo builds a path dependency incrementally, and one from a registry or git the cheaper way.
    let contenders = [
        ("thiserror", 0, "1"),
        ("sweet16, as from a registry", 1, "0"),
        ("sweet16, by path", 1, "1"),
        ("sweet16 without std, as from a registry", 2, "0"),
    ];
    let times: [f64; 4] = medians(5, |index| {
        let (_, which, incremental) = contenders[index];
        seconds(&mut cargo(&crates[which], "clean --quiet --target-dir target"));
        seconds(build(&crates[which]).env("CARGO_INCREMENTAL", incremental))
    });
    for ((name, ..), time) in contenders.into_iter().zip(times) {
        println!("clean build, {name:40} {time:5.2} s, {:.2}x", time / times[0]);
    }

    let sources = [SWEET16.into(), long_program("0x400"), long_program("SCREEN")];
    let [short, long, with_constants] = medians(9, |index| {
        std::fs::write(crates[1].join("lib.rs"), &sources[index]).unwrap();
        seconds(&mut build(&crates[1]))
    });
    println!("rebuild, one line                  {short:5.2} s");
    println!("rebuild, 5,000 lines               {long:5.2} s");
    println!("rebuild, with 500 Rust constants   {with_constants:5.2} s");
}
