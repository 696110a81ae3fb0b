//! The files that a program ships in: PRG, D64, zip, zip in Base64, and a link to a web emulator.
//!
//! None holds a date or anything else of the machine that made it, so builds are reproducible.

mod d64;
mod error;
mod outputs;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};

use sweet16_asm::Program;

pub use d64::D64;
pub(crate) use d64::{Damage, FileType};
pub use error::ImageError;
pub use outputs::write_outputs;

/// Writes `program` in the form that the path's extension names: `.prg`, `.d64`, the Apple II's
/// `.as`, or with the `zip` feature `.zip` and `.b64`. Inside a disk or a zip, the program is named
/// after the file.
///
/// `.vs` is its labels for VICE, `.lst` its listing, and `.debug` the debug information that the
/// command looks for beside a PRG or a disk.
///
/// # Errors
/// If the extension is another, or the write fails. An old file is then left whole.
pub fn write_image(program: &Program, path: impl AsRef<Path>) -> Result<(), ImageError> {
    let path = path.as_ref();
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let prg = program.to_prg();
    let bytes = match extension.as_str() {
        "prg" => prg,
        "as" if program.entry() != program.load_address() => {
            return Err(ImageError::EntryNotFirst { path: path.into(), entry: program.entry() });
        }
        "as" => program.to_apple_single(),
        "vs" => program.to_vice_labels().into_bytes(),
        "lst" => program.to_listing().into_bytes(),
        "debug" => program.to_debug_info().into_bytes(),
        "d64" => {
            let name = disk_name(&name);
            let mut disk = D64::new(&name)?;
            disk.add(&name, &prg)?;
            disk.to_bytes()?
        }
        #[cfg(feature = "zip")]
        "zip" => zip(&name, &prg),
        #[cfg(feature = "zip")]
        "b64" => (base64(&zip(&name, &prg)) + "\n").into_bytes(),
        #[cfg(not(feature = "zip"))]
        "zip" | "b64" => {
            return Err(ImageError::NeedsFeature { path: path.into(), feature: "zip" });
        }
        _ => return Err(ImageError::UnknownFormat { path: path.into() }),
    };
    write_file(path, &bytes)
}

/// As much of a file's name as a drive accepts.
pub fn disk_name(name: &str) -> String {
    let mut fitted = String::new();
    for character in name.trim_start_matches(['$', '#', '@']).chars().take(16) {
        fitted.push(if d64::name_code(character).is_some() { character } else { '-' });
    }
    if fitted.is_empty() { "program".into() } else { fitted }
}

/// `name` as a single file's name, which no unpacker or emulator takes for a path or an option.
#[cfg(feature = "base64")]
fn prg_name(name: &str) -> String {
    let name = name.trim_start_matches(['-', '+', '.']);
    let name = name.replace(|it: char| it.is_control() || "/\\:".contains(it), "_");
    format!("{}.prg", if name.is_empty() { "program" } else { &name })
}

#[cfg(feature = "base64")]
fn base64(bytes: &[u8]) -> String {
    base64::Engine::encode(&base64::engine::general_purpose::STANDARD, bytes)
}

#[cfg(feature = "zip")]
fn zip(name: &str, prg: &[u8]) -> Vec<u8> {
    let pack = || {
        let mut archive = zip::ZipWriter::new(io::Cursor::new(Vec::new()));
        let options = zip::write::SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored)
            .last_modified_time(zip::DateTime::default())
            .system(zip::System::Unix)
            .unix_permissions(0o644);
        archive.start_file(prg_name(name), options)?;
        archive.write_all(prg)?;
        archive.finish()
    };
    pack().expect("writing a small archive to memory cannot fail").into_inner()
}

/// A link that runs `program`, as `NAME.prg`, in a browser. The program is in the link itself.
#[cfg(feature = "base64")]
pub fn browser_link(program: &Program, name: &str) -> String {
    // Quotes are all that JSON needs escaped in what `prg_name` leaves.
    let name = prg_name(name).replace('"', "\\\"");
    let data = base64(&program.to_prg());
    let json = format!(
        r#"{{"files":{{"{name}":"data:;base64,{data}"}},"vice":{{"-autostart":"{name}"}}}}"#
    );
    let encode = |byte: u8| match byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    format!("https://vice.janicek.co/c64/#{}", json.bytes().map(encode).collect::<String>())
}

/// Replaces a file in one step, by way of a temporary file beside it.
///
/// # Errors
/// If that fails. An old file is then left whole.
pub fn write_file(path: impl AsRef<Path>, bytes: &[u8]) -> Result<(), ImageError> {
    let path = path.as_ref();
    replace(path, bytes).map_err(|error| ImageError::Write { path: path.into(), error })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    static WRITES: AtomicU32 = AtomicU32::new(0);

    let old = fs::metadata(path).ok();
    // A device or a pipe cannot be replaced, nor can the file that a standard stream leads to.
    let is_stream =
        ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|it| path.starts_with(it));
    if is_stream || old.as_ref().is_some_and(|old| !old.is_file()) {
        return File::options().append(true).open(path)?.write_all(bytes);
    }
    // Through a symbolic link, replace the file and not the link.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let unique = WRITES.fetch_add(1, Ordering::Relaxed);
    let temporary = path.with_file_name(format!(".sweet16-{}-{unique}.tmp", std::process::id()));
    let mut file = File::create_new(&temporary)?;
    let written = file
        .write_all(bytes)
        .and_then(|()| old.map_or(Ok(()), |old| file.set_permissions(old.permissions())));
    drop(file);
    written.and_then(|()| fs::rename(&temporary, &path)).inspect_err(|_| {
        // The first error is the one to report.
        let _ = fs::remove_file(&temporary);
    })
}
