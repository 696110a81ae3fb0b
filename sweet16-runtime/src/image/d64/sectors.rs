//! A disk as sectors: chains of them, the map of those in use, and those that cannot be read.

use super::geometry::{BAM, Place, SECTOR, TRACKS, index, offset, sectors_on};

/// Why a chain of sectors cannot be followed to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Damage {
    NoSuchSector(Place),
    Loop(Place),
    /// The image records that reading the sector gives this error of the DOS.
    ReadError(Place, u8),
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Sectors {
    /// The sectors, and then perhaps an error byte for each.
    pub image: Vec<u8>,
    tracks: u8,
}

impl Sectors {
    /// A disk of zeros, in which every sector is free.
    pub fn blank() -> Self {
        let mut sectors = Self { image: vec![0; offset((TRACKS + 1, 0))], tracks: TRACKS };
        for track in 1..=TRACKS {
            for sector in 0..sectors_on(track) {
                sectors.set_free((track, sector), true);
            }
        }
        sectors
    }

    /// `None` if no image has this size.
    pub fn from_image(image: &[u8]) -> Option<Self> {
        for &tracks in &[TRACKS, 40, 42] {
            let count = index((tracks + 1, 0));
            if image.len() == count * SECTOR || image.len() == count * (SECTOR + 1) {
                return Some(Self { image: image.into(), tracks });
            }
        }
        None
    }

    pub fn get(&self, place: Place) -> &[u8] {
        &self.image[offset(place)..][..SECTOR]
    }

    pub fn get_mut(&mut self, place: Place) -> &mut [u8] {
        &mut self.image[offset(place)..][..SECTOR]
    }

    /// The error that the drive gives on reading a sector, from 20 to 29.
    pub fn read_error(&self, place: Place) -> Option<u8> {
        match self.image.get(offset((self.tracks + 1, 0)) + index(place))? {
            // The others in this range are errors of writing.
            code @ (2..=6 | 9 | 11) => Some(code + 18),
            _ => None,
        }
    }

    /// The sectors of the chain that starts at `place`, as far as it can be followed.
    pub fn chain(&self, mut place: Place) -> (Vec<Place>, Option<Damage>) {
        let mut places = Vec::new();
        let mut seen = vec![false; self.image.len() / SECTOR];
        while place.0 != 0 {
            let damage = if place.0 > self.tracks || place.1 >= sectors_on(place.0) {
                Some(Damage::NoSuchSector(place))
            } else if std::mem::replace(&mut seen[index(place)], true) {
                Some(Damage::Loop(place))
            } else {
                self.read_error(place).map(|error| Damage::ReadError(place, error))
            };
            if damage.is_some() {
                return (places, damage);
            }
            places.push(place);
            place = (self.get(place)[0], self.get(place)[1]);
        }
        (places, None)
    }

    /// Each track has four bytes of the BAM: its number of free sectors, and then a bit for each
    /// sector that is set if it is free.
    fn bam_entry(track: u8) -> usize {
        offset(BAM) + 4 * usize::from(track)
    }

    pub fn is_free(&self, (track, sector): Place) -> bool {
        self.image[Self::bam_entry(track) + 1 + usize::from(sector / 8)] >> (sector % 8) & 1 != 0
    }

    pub fn set_free(&mut self, (track, sector): Place, is_free: bool) {
        if track <= TRACKS && self.is_free((track, sector)) != is_free {
            let entry = &mut self.image[Self::bam_entry(track)..][..4];
            entry[1 + usize::from(sector / 8)] ^= 1 << (sector % 8);
            entry[0] = entry[0].saturating_add_signed(if is_free { 1 } else { -1 });
        }
    }

    /// Whether a sector is as formatting leaves it: one value throughout, after the first byte.
    pub fn is_blank(&self, place: Place) -> bool {
        let sector = self.get(place);
        sector[1] <= 1 && sector[1..].iter().all(|&byte| byte == sector[1])
    }
}
