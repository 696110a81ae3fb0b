//! The D64 image of `.disk`, with every sector where Kick puts it, since loaders may count on that.
//!
//! Files follow each other from track 1 upwards. The next sector is the first free one from an
//! interleave further on, or sector 0 of the next track.

use sweet16_base::ir::segments::{Disk, DiskEntry};
use sweet16_base::language::encoding::raw_byte;
use sweet16_base::target::c64::sectors_on;

const DIRECTORY_TRACK: usize = 18;
const STANDARD_TRACKS: usize = 35;
/// The bytes of a sector that follow its link to the next.
const PAYLOAD: usize = 254;
const ENTRY_BYTES: usize = 32;
const ENTRIES_IN_SECTOR: usize = 256 / ENTRY_BYTES;
/// What names are padded with.
const SHIFTED_SPACE: u8 = 0xA0;

#[derive(Clone, Copy)]
struct Position {
    track: usize,
    sector: usize,
}

const BAM: Position = Position { track: DIRECTORY_TRACK, sector: 0 };

struct Image<'a> {
    disk: &'a Disk,
    last_track: usize,
    bytes: Vec<u8>,
    /// For each track, a bit for each of its sectors that is free. Track 0 does not exist.
    free: Vec<u32>,
    /// Where the search for the next file's sector starts.
    next: Position,
    /// The last sector of the directory, and how many entries it has.
    directory: (Position, usize),
}

/// The image with `files`, which are the bytes of the disk's entries; or the entry that does not fit.
pub(super) fn write<'a>(disk: &'a Disk, files: &[Vec<u8>]) -> Result<Vec<u8>, &'a DiskEntry> {
    let last_track = if disk.extended_bam.is_some() { 40 } else { STANDARD_TRACKS };
    let (mut free, mut len) = (vec![0], 0);
    for track in 1..last_track + 1 {
        free.push((1 << sectors_on(track as u8)) - 1);
        len += 256 * usize::from(sectors_on(track as u8));
    }
    let (next, directory) = (Position { track: 1, sector: 0 }, (Position { sector: 1, ..BAM }, 0));
    let mut image = Image { disk, last_track, bytes: vec![0; len], free, next, directory };
    image.sector(BAM);
    image.sector(directory.0);
    let mut slots = Vec::new();
    for entry in &disk.entries {
        slots.push(if entry.is_hidden { None } else { Some(image.new_entry().ok_or(entry)?) });
    }
    // Kick takes the next sector of the directory as soon as one is full.
    if let (last, ENTRIES_IN_SECTOR) = image.directory
        && let Some(next) = image.free_in_track(last)
    {
        image.sector(next);
    }
    for (index, entry) in disk.entries.iter().enumerate() {
        image.add(entry, &files[index], slots[index]).ok_or(entry)?;
    }
    image.write_bam();
    Ok(image.bytes)
}

impl Image<'_> {
    /// A sector's bytes. It is in use from now on.
    fn sector(&mut self, at: Position) -> &mut [u8] {
        self.free[at.track] &= !(1 << at.sector);
        let mut index = at.sector;
        for track in 1..at.track {
            index += usize::from(sectors_on(track as u8));
        }
        &mut self.bytes[256 * index..][..256]
    }

    fn link(&mut self, from: Position, to: Position) {
        self.sector(from)[..2].copy_from_slice(&[to.track as u8, to.sector as u8]);
    }

    /// The first free sector of a track, going round from `from`.
    fn free_in_track(&self, from: Position) -> Option<Position> {
        let count = usize::from(sectors_on(from.track as u8));
        for step in 0..count {
            let sector = (from.sector + step) % count;
            if self.free[from.track] >> sector & 1 != 0 {
                return Some(Position { sector, ..from });
            }
        }
        None
    }

    fn allocate(&mut self, interleave: u8) -> Option<Position> {
        while self.next.track <= self.last_track {
            let is_open = self.next.track != DIRECTORY_TRACK || self.disk.uses_directory_track;
            if let Some(found) = self.free_in_track(self.next).filter(|_| is_open) {
                self.next.sector = found.sector + usize::from(interleave);
                self.sector(found);
                return Some(found);
            }
            self.next = Position { track: self.next.track + 1, sector: 0 };
        }
        None
    }

    fn add(
        &mut self,
        entry: &DiskEntry,
        bytes: &[u8],
        slot: Option<(Position, usize)>,
    ) -> Option<()> {
        let blocks = bytes.len().div_ceil(PAYLOAD);
        if !self.disk.splits_files && self.next.track < DIRECTORY_TRACK {
            let mut room = 0;
            for free in &self.free[self.next.track..DIRECTORY_TRACK] {
                room += free.count_ones() as usize;
            }
            if room < blocks {
                self.next = Position { track: DIRECTORY_TRACK + 1, sector: 0 };
            }
        }
        let (mut first, mut last) = (None, None);
        for chunk in bytes.chunks(PAYLOAD) {
            let at = self.allocate(entry.interleave)?;
            // Until another follows, the link gives the offset of the last byte.
            self.sector(at)[1] = chunk.len() as u8 + 1;
            self.sector(at)[2..][..chunk.len()].copy_from_slice(chunk);
            if let Some(previous) = last.replace(at) {
                self.link(previous, at);
            }
            first.get_or_insert([at.track as u8, at.sector as u8]);
        }
        if let Some((at, offset)) = slot {
            let fields = &mut self.sector(at)[offset..][..ENTRY_BYTES];
            fields[2] = entry.kind;
            fields[3..5].copy_from_slice(&first.unwrap_or_default());
            write_name(&mut fields[5..21], &entry.file.name);
            fields[30..].copy_from_slice(&(blocks as u16).to_le_bytes());
        }
        Some(())
    }

    /// The sector and the offset of the next entry of the directory.
    fn new_entry(&mut self) -> Option<(Position, usize)> {
        let (mut at, mut count) = self.directory;
        if count == ENTRIES_IN_SECTOR {
            let next = self.free_in_track(at)?;
            self.link(at, next);
            (at, count) = (next, 0);
        }
        self.sector(at)[1] = 0xFF;
        self.directory = (at, count + 1);
        Some((at, count * ENTRY_BYTES))
    }

    fn write_bam(&mut self) {
        let mut bam = [0; 256];
        bam[..3].copy_from_slice(&[DIRECTORY_TRACK as u8, 1, b'A']);
        for track in 1..self.last_track + 1 {
            let free = self.free[track];
            let offset = match self.disk.extended_bam.filter(|_| track > STANDARD_TRACKS) {
                Some(start) => start + 4 * (track - STANDARD_TRACKS - 1),
                None => 4 * track,
            };
            bam[offset..][..4].copy_from_slice(&(free << 8 | free.count_ones()).to_le_bytes());
        }
        bam[0x90..0xAB].fill(SHIFTED_SPACE);
        write_name(&mut bam[0x90..0xA0], &self.disk.name);
        write_name(&mut bam[0xA2..0xA7], &self.disk.id);
        self.sector(BAM).copy_from_slice(&bam);
    }
}

/// Kick writes a name's characters as they are, in no encoding.
fn write_name(field: &mut [u8], name: &str) {
    field.fill(SHIFTED_SPACE);
    for (byte, character) in field.iter_mut().zip(name.chars()) {
        *byte = raw_byte(character).unwrap_or(character as u8);
    }
}
