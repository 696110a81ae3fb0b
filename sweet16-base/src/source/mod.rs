//! Source files, and places in them.
//!
//! [`read`] turns a file, however it was saved, into text with `\n` line ends. [`Sources`] holds
//! the texts of one assembly, and a [`Span`] is a byte range in one of them. Lines and columns are
//! worked out only when someone asks, so a clean build never counts lines.

mod decode;
mod error;
mod file;
mod locator;

use std::borrow::Cow;
use std::sync::OnceLock;

pub use decode::decode_narrow;
pub use decode::{decode, normalize};
pub use error::{MAX_SOURCE_BYTES, ReadError};
pub use file::{read, read_bytes};
pub use locator::Locator;

/// One of the files in a [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u16);

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The file.
    pub file: FileId,
    /// The offset of the first byte.
    pub start: u32,
    /// The offset after the last byte.
    pub end: u32,
}

impl Span {
    /// The smallest span that covers both, or `self` if they lie in different files.
    #[must_use]
    pub fn to(self, other: Span) -> Span {
        if self.file != other.file {
            return self;
        }
        Span { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// The names and texts of the files in one assembly.
///
/// No look-up panics: an unknown file is empty and nameless, and an offset past the end is the end.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<File>,
}

#[derive(Clone, Debug)]
struct File {
    name: String,
    text: Cow<'static, str>,
    line_starts: OnceLock<Vec<u32>>,
}

impl File {
    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let mut starts = vec![0];
            for (at, _) in self.text.match_indices('\n') {
                starts.push(at as u32 + 1);
            }
            starts
        })
    }
}

impl Sources {
    /// The most files that can be told apart. Whoever follows includes must stop here.
    pub const MAX_FILES: usize = u16::MAX as usize;

    /// Adds a file. Past [`Self::MAX_FILES`] it is dropped, and the id names an unknown file.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<Cow<'static, str>>) -> FileId {
        let id = FileId(self.files.len() as u16);
        if self.files.len() < Self::MAX_FILES {
            let line_starts = OnceLock::new();
            self.files.push(File { name: name.into(), text: text.into(), line_starts });
        }
        id
    }

    /// Gives a file the text that was held back while it was parsed.
    pub fn set_text(&mut self, file: FileId, text: Cow<'static, str>) {
        if let Some(file) = self.files.get_mut(usize::from(file.0)) {
            (file.text, file.line_starts) = (text, OnceLock::new());
        }
    }

    /// The name under which a file was added.
    pub fn name(&self, file: FileId) -> &str {
        self.file(file).map_or("", |file| &file.name)
    }

    /// A file's whole text.
    pub fn text(&self, file: FileId) -> &str {
        self.file(file).map_or("", |file| &file.text)
    }

    /// How many files there are.
    pub fn len(&self) -> usize {
        self.files.len()
    }

    /// Whether there are no files.
    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    /// The line and the column, in characters, at which a span starts. Both count from 1.
    pub fn line_column(&self, span: Span) -> (u32, u32) {
        let (line, offset) = self.line_offset(span);
        let before = self.line_text(span.file, line).get(..offset).unwrap_or("");
        (line, before.chars().count() as u32 + 1)
    }

    /// The line on which a span starts, counted from 1. Unlike a column, it costs the same however
    /// long the line is.
    pub fn line(&self, span: Span) -> u32 {
        self.line_offset(span).0
    }

    /// The text of a line, counted from 1, without its line end.
    pub fn line_text(&self, file: FileId, line: u32) -> &str {
        let found = self.file(file).and_then(|file| {
            let starts = file.line_starts();
            let start = *starts.get((line as usize).checked_sub(1)?)? as usize;
            let end = starts.get(line as usize).map_or(file.text.len(), |&next| next as usize - 1);
            file.text.get(start..end)
        });
        found.unwrap_or("")
    }

    /// The line on which a span starts, and its byte offset there, on a character boundary.
    pub fn line_offset(&self, span: Span) -> (u32, usize) {
        let Some(file) = self.file(span.file) else { return (1, 0) };
        let at = floor_boundary(&file.text, span.start as usize);
        let starts = file.line_starts();
        let line = starts.partition_point(|&start| start as usize <= at);
        (line as u32, at - starts[line - 1] as usize)
    }

    fn file(&self, file: FileId) -> Option<&File> {
        self.files.get(usize::from(file.0))
    }
}

/// The last character boundary of `text` at or before `at`.
pub fn floor_boundary(text: &str, at: usize) -> usize {
    let mut at = at.min(text.len());
    while !text.is_char_boundary(at) {
        at -= 1;
    }
    at
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_and_columns_count_characters_from_one() {
        let mut sources = Sources::default();
        let file = sources.add("a.asm", "ab\né x\n");
        let at = |start| sources.line_column(Span { file, start, end: start });
        assert_eq!(
            [0, 2, 3, 4, 6, 8, 99].map(at),
            [(1, 1), (1, 3), (2, 1), (2, 1), (2, 3), (3, 1), (3, 1)]
        );
        assert_eq!([0, 1, 2, 3, 4].map(|n| sources.line_text(file, n)), ["", "ab", "é x", "", ""]);
        assert_eq!(sources.text(FileId(9)), "");
    }

    #[test]
    fn spans_join_within_one_file() {
        let span = |file, start, end| Span { file: FileId(file), start, end };
        assert_eq!(span(0, 5, 6).to(span(0, 1, 2)), span(0, 1, 6));
        assert_eq!(span(0, 5, 6).to(span(1, 1, 2)), span(0, 5, 6));
    }
}
