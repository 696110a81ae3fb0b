//! The directory: a chain of sectors with eight entries of 32 bytes in each.

use super::geometry::{BAM, FIRST_DIRECTORY_SECTOR, Place, SECTOR, offset};
use super::name::{self, NAME_LEN, PADDING};
use super::sectors::{Damage, Sectors};

pub(super) const ENTRY_LEN: usize = 32;
/// Where an entry has its type, its first sector, its name and its size in blocks.
pub(super) const TYPE: usize = 2;
pub(super) const START: usize = 3;
pub(super) const NAME: usize = 5;
pub(super) const BLOCKS: usize = 30;
/// Where a relative file's entry has the first sector of its index.
const SIDE_SECTORS: usize = 21;

pub(super) const CLOSED: u8 = 0x80;
pub(super) const LOCKED: u8 = 0x40;

/// Where the BAM has the disk's name, which its ID and format follow.
pub(super) const DISK_NAME: usize = 0x90;

/// No real directory has more sectors, and entries that share a long chain could fill memory.
const MAX_SECTORS: usize = 36;

/// The low three bits of an entry's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileType {
    Deleted,
    Sequential,
    Program,
    User,
    Relative,
}

/// A used entry of the directory, and what it leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct File {
    /// Where the entry is in the image.
    pub(super) entry: usize,
    pub(super) flags: u8,
    pub(super) name: Vec<u8>,
    pub(super) places: Vec<Place>,
    pub kind: FileType,
    /// As much as can be read.
    pub bytes: Vec<u8>,
    pub damage: Option<Damage>,
}

impl File {
    pub(super) fn read(sectors: &Sectors, entry: usize) -> Option<Self> {
        use FileType::*;

        let fields = &sectors.image[entry..][..ENTRY_LEN];
        let flags = fields[TYPE];
        let kind = match flags & 7 {
            _ if flags == 0 => return None,
            0 => Deleted,
            1 => Sequential,
            2 => Program,
            4 => Relative,
            _ => User,
        };
        let (mut places, damage) = sectors.chain((fields[START], fields[START + 1]));
        let mut bytes = Vec::new();
        for &place in &places {
            let sector = sectors.get(place);
            let last = if sector[0] == 0 { sector[1].max(1) } else { 255 };
            bytes.extend_from_slice(&sector[2..usize::from(last) + 1]);
        }
        if kind == Relative {
            places.append(&mut sectors.chain((fields[SIDE_SECTORS], fields[SIDE_SECTORS + 1])).0);
        }
        Some(Self {
            entry,
            flags,
            name: name::unpadded(&fields[NAME..]),
            places,
            kind,
            bytes,
            damage,
        })
    }

    /// Whether the drive would open it. Directory art is usually deleted files.
    pub(super) fn is_openable(&self) -> bool {
        self.flags & CLOSED != 0 && self.kind != FileType::Deleted
    }
}

/// The directory's sectors, as far as they can be followed.
pub(super) fn places(sectors: &Sectors) -> (Vec<Place>, Option<Damage>) {
    let (mut places, damage) = sectors.chain(FIRST_DIRECTORY_SECTOR);
    places.truncate(MAX_SECTORS);
    (places, damage)
}

/// Where each entry is in the image, whether it is used or not.
pub(super) fn entries(sectors: &Sectors) -> Vec<usize> {
    let mut entries = Vec::new();
    for &place in &places(sectors).0 {
        for slot in 0..SECTOR / ENTRY_LEN {
            entries.push(offset(place) + slot * ENTRY_LEN);
        }
    }
    entries
}

/// The directory as the drive gives it for the name `$`: a BASIC program with a line for each file
/// that matches `pattern`.
pub(super) fn listing(
    sectors: &Sectors,
    files: &[File],
    pattern: &[u8],
    blocks_free: usize,
) -> Vec<u8> {
    let mut program = vec![0x01, 0x04];
    let mut add_line = |number: u16, text: &[u8], width: usize| {
        // LOAD mends the link to the next line, so any value but zero will do.
        program.extend_from_slice(&[1, 1]);
        program.extend_from_slice(&number.to_le_bytes());
        let end = program.len() + width;
        for &byte in text {
            program.push(if byte == PADDING { b' ' } else { byte });
        }
        program.resize(end, b' ');
        program.push(0);
    };
    let header = &sectors.get(BAM)[DISK_NAME..];
    add_line(0, &[b"\x12\"", &header[..NAME_LEN], b"\" ", &header[18..23]].concat(), 25);
    for file in files {
        if !name::matches(pattern, &file.name) {
            continue;
        }
        let fields = &sectors.image[file.entry..][..ENTRY_LEN];
        let blocks = u16::from_le_bytes([fields[BLOCKS], fields[BLOCKS + 1]]);
        let mut text = vec![b' '; 4usize.saturating_sub(blocks.to_string().len())];
        // The closing quote takes the place of the first padding, and what follows it still shows.
        let mut quoted = [b"\"", &fields[NAME..][..NAME_LEN], b" "].concat();
        quoted[1 + file.name.len()] = b'"';
        text.extend_from_slice(&quoted);
        text.push(if file.flags & CLOSED == 0 { b'*' } else { b' ' });
        text.extend_from_slice([b"DEL", b"SEQ", b"PRG", b"USR", b"REL"][file.kind as usize]);
        text.push(if file.flags & LOCKED == 0 { b' ' } else { b'<' });
        add_line(blocks, &text, 27);
    }
    add_line(blocks_free as u16, b"BLOCKS FREE.", 25);
    program.extend_from_slice(&[0, 0]);
    program
}
