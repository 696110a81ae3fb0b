//! Reading files without trusting them: only regular files, and only so many bytes.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use super::{MAX_SOURCE_BYTES, ReadError};

/// Reads and [decodes](super::decode()) a source file.
pub fn read(path: &Path) -> Result<String, ReadError> {
    super::decode(read_bytes(path, MAX_SOURCE_BYTES)?)
}

/// Reads a regular file of at most `limit` bytes.
pub fn read_bytes(path: &Path, limit: usize) -> Result<Vec<u8>, ReadError> {
    // Asked before opening, since opening a pipe waits for a writer.
    let metadata = fs::metadata(path)?;
    if metadata.is_dir() {
        return Err(ReadError::Folder);
    }
    if !metadata.is_file() {
        return Err(ReadError::NotAFile);
    }
    if metadata.len() > limit as u64 {
        return Err(ReadError::TooLarge(limit));
    }
    // The stated length is only a hint: the file may grow meanwhile.
    let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
    File::open(path)?.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    if bytes.len() > limit { Err(ReadError::TooLarge(limit)) } else { Ok(bytes) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_regular_files_within_the_limit_are_read() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        assert!(read(&root.join("Cargo.toml")).unwrap().contains("[package]"));
        assert!(matches!(read(root), Err(ReadError::Folder)));
        assert!(matches!(read_bytes(&root.join("Cargo.toml"), 9), Err(ReadError::TooLarge(9))));
        assert!(read(&root.join("absent")).unwrap_err().to_string().contains("no such file"));
        #[cfg(unix)]
        assert!(matches!(read(Path::new("/dev/zero")), Err(ReadError::NotAFile)));
    }
}
