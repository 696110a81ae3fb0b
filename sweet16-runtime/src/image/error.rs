//! What can go wrong in making, reading or writing an image.

use std::path::PathBuf;
use std::{fmt, io};

/// Why an image cannot be made, read or written.
#[derive(Debug)]
#[non_exhaustive]
pub enum ImageError {
    /// A drive would not accept this name.
    #[non_exhaustive]
    BadName {
        /// The name.
        name: String,
    },
    /// The disk already has a file of this name.
    #[non_exhaustive]
    NameTaken {
        /// The name.
        name: String,
    },
    /// The directory has no room for this file.
    #[non_exhaustive]
    DirectoryFull {
        /// The file.
        name: String,
    },
    /// The disk has no room for a file.
    #[non_exhaustive]
    DiskFull {
        /// The file.
        name: String,
        /// The blocks that it needs.
        needed: usize,
        /// The blocks that are left.
        free: usize,
    },
    /// No D64 has this many bytes.
    #[non_exhaustive]
    WrongSize {
        /// The image's size.
        size: usize,
    },
    /// A chain of sectors leads off the disk.
    #[non_exhaustive]
    NoSuchSector {
        /// The file, or the directory.
        owner: String,
        /// The track that it leads to.
        track: u8,
        /// The sector.
        sector: u8,
    },
    /// A chain of sectors leads back into itself.
    #[non_exhaustive]
    LoopingChain {
        /// The file, or the directory.
        owner: String,
        /// The track that it comes back to.
        track: u8,
        /// The sector.
        sector: u8,
    },
    /// The image records that a sector of a chain cannot be read.
    #[non_exhaustive]
    ReadError {
        /// The file, or the directory.
        owner: String,
        /// The sector's track.
        track: u8,
        /// The sector.
        sector: u8,
        /// The drive's error number, from 20 to 29.
        code: u8,
    },
    /// The path's extension names no format.
    #[non_exhaustive]
    UnknownFormat {
        /// The path.
        path: PathBuf,
    },
    /// An Apple II starts a file at its first byte, and this program starts elsewhere.
    #[non_exhaustive]
    EntryNotFirst {
        /// The path.
        path: PathBuf,
        /// The program's entry.
        entry: u16,
    },
    /// The path's format needs a Cargo feature.
    #[non_exhaustive]
    NeedsFeature {
        /// The path.
        path: PathBuf,
        /// The feature.
        feature: &'static str,
    },
    /// A source asks for a file where none may be written.
    #[non_exhaustive]
    BadOutput {
        /// The name.
        name: String,
        /// What is wrong with it.
        reason: &'static str,
    },
    /// The file cannot be written.
    #[non_exhaustive]
    Write {
        /// The path.
        path: PathBuf,
        /// The cause.
        error: io::Error,
    },
}

impl fmt::Display for ImageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadName { name } => write!(
                f,
                "{name:?} cannot be a name on a disk: use 1 to 16 characters that a C64 has, none of \
                 \" * , : = ? and no $ # @ at the start"
            ),
            Self::NameTaken { name } => {
                write!(f, "the disk already has a file `{name}`: give this one another name")
            }
            Self::DirectoryFull { name } => {
                write!(f, "the directory is full at 144 files: put `{name}` on another disk")
            }
            Self::DiskFull { name, needed, free } => write!(
                f,
                "the disk is full: `{name}` needs {needed} blocks and {free} are free; put it on another disk"
            ),
            Self::WrongSize { size } => write!(
                f,
                "the D64 is truncated or is not one: it has {size} bytes, and a disk of 35 tracks has \
                 174848; copy or build it again"
            ),
            Self::NoSuchSector { owner, track, sector } => write!(
                f,
                "{owner} goes on at track {track}, sector {sector}, which does not exist: {DAMAGED}"
            ),
            Self::LoopingChain { owner, track, sector } => write!(
                f,
                "the sector chain of {owner} loops back to track {track}, sector {sector}: {DAMAGED}"
            ),
            Self::ReadError { owner, track, sector, code } => write!(
                f,
                "{owner} has a read error {code} at track {track}, sector {sector}: {DAMAGED}"
            ),
            Self::UnknownFormat { path } => write!(
                f,
                "cannot tell what to write to {}: end its name in .prg, .d64, .zip, .b64, .as, \
                 .vs, .lst or .debug",
                path.display()
            ),
            Self::EntryNotFirst { path, entry } => write!(
                f,
                "an Apple II would start {} at its first byte, but the program starts at ${entry:04X}: \
                 put a `jmp` to that first",
                path.display()
            ),
            Self::NeedsFeature { path, feature } => write!(
                f,
                "writing {} needs the `{feature}` feature of the sweet16 crate",
                path.display()
            ),
            Self::BadOutput { name, reason } => write!(
                f,
                "the source asks for the file {name:?}, but {reason}: give it another name"
            ),
            Self::Write { path, error } => {
                write!(f, "cannot write {}: {}", path.display(), explain_write(error))
            }
        }
    }
}

impl std::error::Error for ImageError {}

const DAMAGED: &str = "the D64 is damaged, so copy or build it again";

fn explain_write(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such folder; create it, or check the path".into(),
        io::ErrorKind::IsADirectory => "it is a folder; name a file inside it".into(),
        _ => format!("{error}; check the path, its permissions and the free space"),
    }
}
