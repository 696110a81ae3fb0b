//! What the macros cost a user's debug build: `cargo bench --bench compile`.
//!
//! The yardstick is a crate that only derives a `thiserror` error, fetched from the registry.

#[path = "support/timing.rs"]
mod timing;

use std::path::{Path, PathBuf};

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

fn build(folder: &Path) -> f64 {
    seconds(&mut cargo(folder, "build --quiet --offline --target-dir target"))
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
    let [yardstick, default, no_std] = medians(5, |index| {
        seconds(&mut cargo(&crates[index], "clean --quiet --target-dir target"));
        build(&crates[index])
    });
    println!("clean build, thiserror             {yardstick:5.2} s");
    println!("clean build, sweet16               {default:5.2} s, {:.2}x", default / yardstick);
    println!("clean build, sweet16 without std   {no_std:5.2} s, {:.2}x", no_std / yardstick);

    let sources = [SWEET16.into(), long_program("0x400"), long_program("SCREEN")];
    let [short, long, with_constants] = medians(9, |index| {
        std::fs::write(crates[1].join("lib.rs"), &sources[index]).unwrap();
        build(&crates[1])
    });
    println!("rebuild, one line                  {short:5.2} s");
    println!("rebuild, 5,000 lines               {long:5.2} s");
    println!("rebuild, with 500 Rust constants   {with_constants:5.2} s");
}
