//! Reading a ROM from a file.

use std::path::PathBuf;
use std::sync::Arc;
use std::{fmt, fs, io};

use crate::stop::Stop;

/// Why ROM files cannot be used.
#[derive(Debug)]
#[non_exhaustive]
pub enum RomError {
    /// A file cannot be read.
    #[non_exhaustive]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// The cause.
        error: io::Error,
    },
    /// A file has the wrong size.
    #[non_exhaustive]
    WrongSize {
        /// The file.
        path: PathBuf,
        /// The size that it must have.
        expected: u64,
    },
    /// The ROMs stopped before they waited for a key.
    #[non_exhaustive]
    NoBoot {
        /// How they stopped.
        stop: Stop,
    },
}

impl fmt::Display for RomError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable { path, error } => write!(
                f,
                "cannot read {}: {error}; for a C64 the folder must hold `basic`, `kernal` and \
                 `chargen`, and for an Apple II one file of 12288 bytes",
                path.display()
            ),
            Self::WrongSize { path, expected } => write!(
                f,
                "{} is not the machine's ROM: it must be exactly {expected} bytes",
                path.display()
            ),
            Self::NoBoot { stop } => write!(
                f,
                "the ROMs did not boot to a prompt ({stop}); check that they are this machine's"
            ),
        }
    }
}

impl std::error::Error for RomError {}

pub(super) fn read<const SIZE: usize>(path: PathBuf) -> Result<Arc<[u8; SIZE]>, RomError> {
    let unreadable = |error| RomError::Unreadable { path: path.clone(), error };
    if fs::metadata(&path).map_err(unreadable)?.len() == SIZE as u64
        && let Ok(bytes) = fs::read(&path).map_err(unreadable)?.try_into()
    {
        return Ok(Arc::new(bytes));
    }
    Err(RomError::WrongSize { path, expected: SIZE as u64 })
}
