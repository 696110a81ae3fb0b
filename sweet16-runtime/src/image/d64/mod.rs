//! The D64: an image of a 1541 disk.
//!
//! Its 35 tracks have 21, 19, 18 or 17 sectors of 256 bytes. A file is a chain of sectors, each of
//! which starts with the track and sector of the next; in the last, the track is 0 and the second
//! byte is the offset of the last byte used. Track 18 holds the block availability map (BAM) in
//! sector 0, and then the directory.
//!
//! An image is edited in place, as a drive would do it, so whatever we do not understand survives.

mod directory;
mod geometry;
mod name;
mod sectors;

use std::fmt;

pub(crate) use directory::FileType;
pub(super) use name::name_code;
pub(crate) use sectors::Damage;

use super::error::ImageError;
use directory::{BLOCKS, CLOSED, DISK_NAME, ENTRY_LEN, File, LOCKED, NAME, START, TYPE};
use geometry::{BAM, FIRST_DIRECTORY_SECTOR, Place, SECTOR, offset};
use sectors::Sectors;

/// The bytes of a sector that are not its link.
const PAYLOAD: usize = SECTOR - 2;

/// A 1541 disk.
///
/// ```
/// use sweet16_runtime::D64;
///
/// let mut disk = D64::new("demo")?;
/// disk.add("intro", &[0x00, 0xC0, 0x60])?;
/// let read_back = D64::from_bytes(&disk.to_bytes()?)?;
/// assert_eq!(read_back.file("INTRO"), Some(&[0x00, 0xC0, 0x60][..]));
/// # Ok::<(), sweet16_runtime::ImageError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct D64 {
    sectors: Sectors,
    /// What the sectors hold, in the directory's order.
    files: Vec<File>,
}

impl D64 {
    /// An empty disk.
    ///
    /// # Errors
    /// If the name is not 1 to 16 characters that a drive accepts.
    pub fn new(name: &str) -> Result<Self, ImageError> {
        let mut sectors = Sectors::blank();
        let bam = sectors.get_mut(BAM);
        bam[..3].copy_from_slice(&[FIRST_DIRECTORY_SECTOR.0, FIRST_DIRECTORY_SECTOR.1, b'A']);
        name::write_padded(&mut bam[DISK_NAME..], &name::encode(name)?);
        bam[0xA0..0xAB].copy_from_slice(b"\xA0\xA016\xA02A\xA0\xA0\xA0\xA0");
        sectors.get_mut(FIRST_DIRECTORY_SECTOR)[1] = 0xFF;
        sectors.set_free(BAM, false);
        sectors.set_free(FIRST_DIRECTORY_SECTOR, false);
        Ok(Self { sectors, files: Vec::new() })
    }

    /// Reads an image of 35, 40 or 42 tracks, with or without error bytes. As in a drive, damage
    /// affects only the files that it is in; [`damage`](Self::damage) lists it.
    ///
    /// # Errors
    /// If the size is wrong.
    pub fn from_bytes(image: &[u8]) -> Result<Self, ImageError> {
        let Some(sectors) = Sectors::from_image(image) else {
            return Err(ImageError::WrongSize { size: image.len() });
        };
        let mut files = Vec::new();
        for &entry in &directory::entries(&sectors) {
            if let Some(file) = File::read(&sectors, entry) {
                files.push(file);
            }
        }
        Ok(Self { sectors, files })
    }

    /// The image: 174,848 bytes for a new disk, where the same files always give the same bytes. One
    /// that was read has its size and all its bytes, but for what has been added.
    ///
    /// # Errors
    /// None.
    pub fn to_bytes(&self) -> Result<Vec<u8>, ImageError> {
        Ok(self.sectors.image.clone())
    }

    /// Adds a PRG file, load address included. Letters in its name become upper case.
    ///
    /// # Errors
    /// If the name is bad or taken, or the disk or its directory is full. The disk is then as it was.
    pub fn add(&mut self, name: &str, prg: &[u8]) -> Result<(), ImageError> {
        let codes = name::encode(name)?;
        // Other codes may spell the same name.
        let shown = name::decode(&codes);
        if self.file(&shown).is_some() {
            return Err(ImageError::NameTaken { name: shown });
        }
        self.add_file(&codes, FileType::Program, prg)
    }

    /// The blocks of 254 bytes that are left, out of 664.
    pub fn blocks_free(&self) -> usize {
        self.free_among(&geometry::data_sectors()).len()
    }

    /// Each file's name and bytes, in the directory's order. Deleted, unclosed and damaged files are
    /// left out.
    pub fn files(&self) -> impl Iterator<Item = (String, &[u8])> {
        let whole = self.files.iter().filter(|file| file.is_openable() && file.damage.is_none());
        whole.map(|file| (name::decode(&file.name), &file.bytes[..]))
    }

    /// The file with this name, in either case.
    pub fn file(&self, name: &str) -> Option<&[u8]> {
        let name = name.replace('←', "_");
        for (known, bytes) in self.files() {
            if known.eq_ignore_ascii_case(&name) {
                return Some(bytes);
            }
        }
        None
    }

    /// The PRG that `LOAD"*",8` finds, unless it is damaged.
    pub fn first_program(&self) -> Option<&[u8]> {
        let file = self.find(b"*", Some(FileType::Program))?;
        file.damage.is_none().then_some(&file.bytes)
    }

    /// What is wrong with each file that cannot be read to its end, and then with the directory.
    pub fn damage(&self) -> Vec<ImageError> {
        let error = |owner, damage| match damage {
            Damage::NoSuchSector((track, sector)) => {
                ImageError::NoSuchSector { owner, track, sector }
            }
            Damage::Loop((track, sector)) => ImageError::LoopingChain { owner, track, sector },
            Damage::ReadError((track, sector), code) => {
                ImageError::ReadError { owner, track, sector, code }
            }
        };
        let mut errors = Vec::new();
        for file in &self.files {
            if file.is_openable()
                && let Some(damage) = file.damage
            {
                errors.push(error(format!("`{}`", name::decode(&file.name)), damage));
            }
        }
        if let Some(damage) = directory::places(&self.sectors).1 {
            errors.push(error("the directory".into(), damage));
        }
        errors
    }

    /// The first file that matches a drive's pattern, such as `LEV?L*`, and has this type if any.
    pub(crate) fn find(&self, pattern: &[u8], kind: Option<FileType>) -> Option<&File> {
        self.files.iter().find(|file| {
            file.is_openable()
                && kind.is_none_or(|kind| kind == file.kind)
                && name::matches(pattern, &file.name)
        })
    }

    /// The BASIC program that lists the files which match `pattern`.
    pub(crate) fn listing(&self, pattern: &[u8]) -> Vec<u8> {
        directory::listing(&self.sectors, &self.files, pattern, self.blocks_free())
    }

    pub(crate) fn add_file(
        &mut self,
        name: &[u8],
        kind: FileType,
        bytes: &[u8],
    ) -> Result<(), ImageError> {
        let name = &name[..name.len().min(name::NAME_LEN)];
        let shown = name::decode(name);
        if self.files.iter().any(|file| file.is_openable() && file.name == name) {
            return Err(ImageError::NameTaken { name: shown });
        }
        let needed = bytes.len().div_ceil(PAYLOAD).max(1);
        let mut places = self.free_among(&geometry::data_sectors());
        if needed > places.len() {
            return Err(ImageError::DiskFull { name: shown, needed, free: places.len() });
        }
        places.truncate(needed);
        let entry = self.unused_entry().ok_or(ImageError::DirectoryFull { name: shown })?;

        self.write_chain(&places, bytes);
        let fields = &mut self.sectors.image[entry..][..ENTRY_LEN];
        fields[TYPE..].fill(0);
        fields[TYPE] = CLOSED | kind as u8;
        (fields[START], fields[START + 1]) = places[0];
        name::write_padded(&mut fields[NAME..], name);
        fields[BLOCKS..].copy_from_slice(&(needed as u16).to_le_bytes());
        let mut position = 0;
        for &other in &directory::entries(&self.sectors) {
            if other == entry {
                break;
            }
            position += usize::from(self.sectors.image[other + TYPE] != 0);
        }
        if let Some(file) = File::read(&self.sectors, entry) {
            self.files.insert(position, file);
        }
        Ok(())
    }

    /// Deletes the files that match `pattern` and are not locked, and gives their number.
    pub(crate) fn scratch(&mut self, pattern: &[u8]) -> usize {
        let (before, sectors) = (self.files.len(), &mut self.sectors);
        self.files.retain(|file| {
            let stays = file.flags & LOCKED != 0 || !name::matches(pattern, &file.name);
            if !stays {
                sectors.image[file.entry + TYPE] = 0;
            }
            if !stays && file.is_openable() {
                for &place in &file.places {
                    sectors.set_free(place, true);
                }
            }
            stays
        });
        before - self.files.len()
    }

    /// Those of `places` that can be written, the blank ones first. The BAM may be wrong, so the
    /// chains are asked too; and a sector that is free but not blank may be a loader's own data.
    fn free_among(&self, places: &[Place]) -> Vec<Place> {
        let mut is_used = vec![false; self.sectors.image.len() / SECTOR];
        let mut mark_used = |places: &[Place]| {
            for &place in places {
                is_used[geometry::index(place)] = true;
            }
        };
        for file in &self.files {
            mark_used(&file.places);
        }
        mark_used(&directory::places(&self.sectors).0);
        let (mut blank, mut written) = (Vec::new(), Vec::new());
        for &place in places {
            if self.sectors.is_free(place)
                && !is_used[geometry::index(place)]
                && self.sectors.read_error(place).is_none()
            {
                let list = if self.sectors.is_blank(place) { &mut blank } else { &mut written };
                list.push(place);
            }
        }
        blank.append(&mut written);
        blank
    }

    /// Finds an unused entry, or adds a sector of them to the directory.
    fn unused_entry(&mut self) -> Option<usize> {
        for &entry in &directory::entries(&self.sectors) {
            if self.sectors.image[entry + TYPE] == 0 {
                return Some(entry);
            }
        }
        let last = *directory::places(&self.sectors).0.last()?;
        let new = *self.free_among(&geometry::directory_sectors()).first()?;
        self.sectors.get_mut(last)[..2].copy_from_slice(&[new.0, new.1]);
        self.write_chain(&[new], &[0; PAYLOAD]);
        Some(offset(new))
    }

    fn write_chain(&mut self, mut places: &[Place], mut bytes: &[u8]) {
        while let Some(&place) = places.split_off_first() {
            let chunk;
            (chunk, bytes) = bytes.split_at(bytes.len().min(PAYLOAD));
            let link = if let [next, ..] = *places { next } else { (0, chunk.len() as u8 + 1) };
            let sector = self.sectors.get_mut(place);
            sector.fill(0);
            (sector[0], sector[1]) = link;
            sector[2..][..chunk.len()].copy_from_slice(chunk);
            self.sectors.set_free(place, false);
        }
    }
}

impl fmt::Debug for D64 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = name::decode(&name::unpadded(&self.sectors.get(BAM)[DISK_NAME..]));
        let mut files = Vec::new();
        for (name, _) in self.files() {
            files.push(name);
        }
        f.debug_struct("D64").field("name", &name).field("files", &files).finish_non_exhaustive()
    }
}
