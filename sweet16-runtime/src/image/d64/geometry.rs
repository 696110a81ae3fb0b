//! Where the sectors of a 1541 disk lie in its image.

pub(super) use sweet16_asm::target::c64::sectors_on;

pub(super) const SECTOR: usize = 256;
/// The tracks that the drive's own software uses. An image may have up to seven more.
pub(super) const TRACKS: u8 = 35;
pub(super) const DIRECTORY_TRACK: u8 = 18;

/// A track, counted from 1, and a sector, counted from 0.
pub(super) type Place = (u8, u8);

pub(super) const BAM: Place = (DIRECTORY_TRACK, 0);
pub(super) const FIRST_DIRECTORY_SECTOR: Place = (DIRECTORY_TRACK, 1);

/// How many sectors come before `place`.
pub(super) fn index((track, sector): Place) -> usize {
    let mut count = usize::from(sector);
    for earlier in 1..track {
        count += usize::from(sectors_on(earlier));
    }
    count
}

pub(super) fn offset(place: Place) -> usize {
    index(place) * SECTOR
}

/// The sectors for files, in the order of use. Like the drive, it works outwards from the directory.
pub(super) fn data_sectors() -> Vec<Place> {
    let mut places = Vec::new();
    for distance in 1..DIRECTORY_TRACK {
        places.append(&mut interleaved(DIRECTORY_TRACK - distance, 10, 0));
    }
    for track in DIRECTORY_TRACK + 1..=TRACKS {
        places.append(&mut interleaved(track, 10, 0));
    }
    places
}

/// The sectors for the directory, in the order of use.
pub(super) fn directory_sectors() -> Vec<Place> {
    interleaved(DIRECTORY_TRACK, 3, 1)
}

/// A track's sectors from `first` up, in the order that the drive reads fastest.
fn interleaved(track: u8, step: u8, first: u8) -> Vec<Place> {
    let count = sectors_on(track);
    let mut order = Vec::new();
    let mut sector = first;
    while order.len() < usize::from(count - first) {
        while sector < first || order.contains(&(track, sector)) {
            sector = (sector + 1) % count;
        }
        order.push((track, sector));
        sector = (sector + step) % count;
    }
    order
}
