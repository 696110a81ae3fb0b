//! What a build script must tell Cargo about an assembly.

use std::path::{Path, PathBuf};

use sweet16_base::diagnostic::Report;

/// In a build script, asks to be run again when a file changes, and shows the warnings.
pub(super) fn tell_cargo(files: &[PathBuf], warnings: Option<&Report>) {
    // Only a build script has all of these; a program that it starts inherits them, but has another name.
    let is_build_script = ["OUT_DIR", "HOST", "TARGET", "OPT_LEVEL"]
        .iter()
        .all(|name| std::env::var_os(name).is_some())
        && std::env::args_os().next().is_some_and(|name| {
            Path::new(&name)
                .file_name()
                .is_some_and(|name| name.to_string_lossy().starts_with("build"))
        });
    if !is_build_script {
        return;
    }
    for file in files {
        let file = file.display().to_string();
        // A line break in a file's name must not start an instruction to Cargo.
        if !file.contains('\n') && !file.contains('\r') {
            println!("cargo:rerun-if-changed={file}");
        }
    }
    for line in warnings.map(Report::to_string).unwrap_or_default().lines() {
        println!("cargo:warning={line}");
    }
}
