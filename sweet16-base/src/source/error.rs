//! Why a file cannot be read as a source.

use std::{fmt, io};

/// The size of the largest source file that is read.
pub const MAX_SOURCE_BYTES: usize = 32 << 20;

/// Why a file could not be read as a source. The text gives cause and fix; the caller adds the path.
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// The operating system refused.
    Io(io::Error),
    /// The path names a folder.
    Folder,
    /// The path names a device, a pipe or a socket, which might never end.
    NotAFile,
    /// The file is longer than this many bytes.
    TooLarge(usize),
    /// The file is in a well-known format that is not plain text, such as "a PNG image".
    OtherFormat(&'static str),
    /// The file holds bytes that no text does; the first is on this line.
    Binary(usize),
    /// The file starts in this encoding but does not keep to it.
    Damaged(&'static str),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => match error.kind() {
                io::ErrorKind::NotFound => f.write_str("there is no such file; check the path"),
                io::ErrorKind::PermissionDenied => {
                    f.write_str("permission denied; make the file readable")
                }
                _ => error.fmt(f),
            },
            Self::Folder => f.write_str("it is a folder; name a file inside it"),
            Self::NotAFile => {
                f.write_str("it is a device or a pipe; save its contents to a file and name that")
            }
            Self::TooLarge(limit) if limit % (1 << 20) == 0 => {
                write!(f, "it is over the limit of {} MiB; use a smaller file", limit >> 20)
            }
            Self::TooLarge(limit) => {
                write!(f, "it is over the limit of {limit} bytes; use a smaller file")
            }
            Self::OtherFormat(format) => {
                write!(f, "it is {format}, not plain text; name a source saved as plain text")
            }
            Self::Binary(line) => write!(
                f,
                "it holds binary data (first on line {line}); name a source saved as plain text"
            ),
            Self::Damaged(encoding) => {
                write!(f, "it is {encoding} text that is cut short or damaged; save it as UTF-8")
            }
        }
    }
}

impl std::error::Error for ReadError {}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
