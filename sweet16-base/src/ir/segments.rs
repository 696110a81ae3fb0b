//! Kick's named segments, and the files that a source asks for.
//!
//! A block is the items from one origin to the next, and a segment is a list of blocks. Items stay in
//! source order: a block of a named segment starts with an origin that is marked `Segment::Block`.

use super::expr::Expr;
use crate::context::Place;

/// Expansion makes the plan, and `passes::segments` carries it out once the bytes are known.
pub struct Plan {
    /// The first is the default segment, which holds every block that is not listed here.
    pub segments: Vec<NamedSegment>,
    pub blocks: Vec<Block>,
    pub requests: Vec<Request>,
}

/// An index into [`Plan::segments`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SegmentId(pub usize);

pub struct NamedSegment {
    /// Empty for the code of an assertion.
    pub name: String,
    pub contents: Contents,
}

/// The name of a block that the source has given none.
pub const UNNAMED: &str = "Unnamed";

pub struct Block {
    pub segment: SegmentId,
    pub name: String,
    /// Where its bytes lie. In `.pseudopc` that is not the address of its labels.
    pub start: Expr,
    /// The address after its last byte.
    pub end: Expr,
    pub place: Place,
}

/// What a segment or a file takes in from elsewhere, and the rules for all that it holds.
#[derive(Default)]
pub struct Contents {
    pub place: Place,
    /// A segment without a name that it includes, as an assertion has.
    pub own: Option<SegmentId>,
    /// The names of the segments that it includes. Where they overlap, the later wins.
    pub segments: Vec<String>,
    pub loaded: Vec<Loaded>,
    pub allows_overlap: bool,
    /// The lowest and the highest address that it may use.
    pub min: Option<u32>,
    pub max: Option<u32>,
    /// The byte for whatever is unused between them.
    pub fill: Option<u8>,
}

/// A block whose bytes are known already.
pub struct Loaded {
    pub name: String,
    pub address: u16,
    pub bytes: Vec<u8>,
}

pub enum Request {
    File(File),
    Disk(Disk),
    /// `.segmentout`, with the bytes that this round has used for it.
    Inclusion(Contents, Vec<u8>),
    /// `.assert` with two blocks of code: its description, and what holds each block.
    Comparison(String, [Contents; 2]),
    /// What `createFile` has made: the name, and the text.
    Text(String, String),
}

pub struct File {
    pub name: String,
    /// Whether it starts with its load address, as a PRG does.
    pub has_address: bool,
    /// Whether the blocks of each name get a file of their own.
    pub per_block: bool,
    pub contents: Contents,
}

pub struct Disk {
    pub place: Place,
    pub file_name: String,
    pub name: String,
    pub id: String,
    /// For a disk of 40 tracks, where in the BAM sector the last five are described.
    pub extended_bam: Option<usize>,
    pub uses_directory_track: bool,
    /// Whether a file may have sectors on both sides of the directory track.
    pub splits_files: bool,
    pub entries: Vec<DiskEntry>,
}

pub struct DiskEntry {
    pub file: File,
    /// The type as the directory has it.
    pub kind: u8,
    pub is_hidden: bool,
    pub interleave: u8,
}

impl Default for Plan {
    fn default() -> Self {
        let default = NamedSegment { name: "Default".into(), contents: Contents::default() };
        Self { segments: vec![default], blocks: Vec::new(), requests: Vec::new() }
    }
}

impl Plan {
    pub fn find(&self, name: &str) -> Option<SegmentId> {
        self.segments.iter().position(|segment| segment.name == name).map(SegmentId)
    }

    pub fn named_segments(&self) -> usize {
        self.segments.iter().filter(|segment| !segment.name.is_empty()).count()
    }

    /// Whether the source has used none of this.
    pub fn is_empty(&self) -> bool {
        self.segments.len() == 1 && self.blocks.is_empty() && self.requests.is_empty()
    }

    /// The cause and the fix for a name that no segment has.
    pub fn unknown_segment(&self, name: &str) -> (String, String) {
        let names = self.segments.iter().map(|segment| &*segment.name);
        let fix = match crate::diagnostic::suggest(name, names) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => format!("define it first: `.segmentdef {name} [start=$1000]`"),
        };
        (format!("unknown segment `{name}`"), fix)
    }
}
