//! Sprite storage, the four sprite formats, and the palettes.
//!
//! Storage is 2 MiB, addressed in two ways: binary sprite n is the 8 bytes at 8n, and colour sprite n
//! the 32 bytes at 32n. It remembers which bytes were filled, so that a missing sprite is noticed.

use std::collections::BTreeMap;

/// Red, green, blue, and the blend: from 0, clear, to 15, solid.
pub(crate) type Color = [u8; 4];
pub(crate) type Palette = [Color; 16];

pub(crate) const CLEAR: Color = [0; 4];
pub(crate) const SOLID: u8 = 15;

const fn solid(rgb: u32) -> Color {
    let [_, red, green, blue] = rgb.to_be_bytes();
    [red, green, blue, SOLID]
}

/// The colours of 4-bit sprites, and of the master palette until it is changed.
#[rustfmt::skip]
pub(crate) const FIXED_PALETTE: Palette = [
    CLEAR,           solid(0x0000aa), solid(0x00aa00), solid(0x00aaaa),
    solid(0xaa0000), solid(0xaa00aa), solid(0xaa5500), solid(0xaaaaaa),
    solid(0x000000), solid(0x5555ff), solid(0x55ff55), solid(0x55ffff),
    solid(0xff5555), solid(0xff55ff), solid(0xffff55), solid(0xffffff),
];

/// 0–9, A–Z, space and `!`: three pixels wide, an octal digit for each of seven rows.
#[rustfmt::skip]
const FONT: [u32; 38] = [
    0o2555552, 0o2622227, 0o6112447, 0o6112116, 0o5557111, 0o7446116, 0o3446552, 0o7112222,
    0o2552552, 0o2553116, 0o2557555, 0o6556556, 0o3444443, 0o6555556, 0o7446447, 0o7446444,
    0o3445553, 0o5557555, 0o7222227, 0o1111152, 0o5564655, 0o4444447, 0o5775555, 0o7555555,
    0o7555557, 0o6556444, 0o2555563, 0o6556555, 0o3442116, 0o7222222, 0o5555557, 0o5555552,
    0o5555775, 0o5552555, 0o5552222, 0o7112447, 0o0000000, 0o2222202,
];

/// How a sprite's bytes become pixels. Its number is the top two bits of DSP's first argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpriteType {
    /// Black and clear: a byte for each row, leftmost pixel in the top bit.
    Binary,
    /// Sixteen fixed colours: four bits for each pixel, leftmost in the high half of a byte.
    FourBit,
    /// Clear and three colours of its own: two 8-byte bit planes, low first, then three RGB triples.
    Nes,
    /// As `FourBit`, in the colours of the master palette.
    Master,
}

impl SpriteType {
    pub(crate) const ALL: [Self; 4] = [Self::Binary, Self::FourBit, Self::Nes, Self::Master];

    pub(crate) fn size(self) -> usize {
        if self == Self::Binary { 8 } else { 32 }
    }

    pub(crate) fn pixels(self, bytes: &[u8], master: &Palette) -> [Color; 64] {
        std::array::from_fn(|n| {
            let bit = |plane: usize| usize::from(bytes[plane * 8 + n / 8] >> (7 - n % 8) & 1);
            let nibble = || usize::from(bytes[n / 2] >> (4 - n % 2 * 4) & 15);
            match self {
                Self::Binary => [CLEAR, solid(0)][bit(0)],
                Self::FourBit => FIXED_PALETTE[nibble()],
                Self::Master => master[nibble()],
                Self::Nes => match bit(0) + 2 * bit(1) {
                    0 => CLEAR,
                    c => [bytes[13 + 3 * c], bytes[14 + 3 * c], bytes[15 + 3 * c], SOLID],
                },
            }
        })
    }
}

/// What the game has stored, in blocks of 8 bytes, by address / 8.
#[derive(Clone, Debug, Default)]
pub(crate) struct Storage(BTreeMap<usize, [u8; 8]>);

impl Storage {
    /// Stores sprites of `size` bytes each, from id `first` on.
    pub fn add(&mut self, size: usize, first: u16, bytes: &[u8]) -> Result<(), String> {
        let (blocks, _) = bytes.as_chunks::<8>();
        let start = usize::from(first) * size / 8;
        if bytes.is_empty() || !bytes.len().is_multiple_of(size) {
            let length = bytes.len();
            return Err(format!(
                "{length} bytes are not whole sprites; this type takes {size} each"
            ));
        }
        if usize::from(first) + bytes.len() / size > 0x1_0000 {
            return Err("these sprites run past id FFFF; start them at a lower id".into());
        }
        if size != 8 && start < FONT.len() {
            return Err("the built-in sprites fill colour ids 0000-0009; start at 000A".into());
        }
        if let Some((taken, _)) = self.0.range(start..start + blocks.len()).next() {
            return Err(format!(
                "sprite {:04X} overlaps an earlier one; move it (colour sprite n shares its \
                 storage with binary sprites 4n to 4n+3)",
                taken * 8 / size
            ));
        }
        self.0.extend((start..).zip(blocks.iter().copied()));
        Ok(())
    }

    /// The bytes of sprite `id`, if all `size` of them were stored.
    pub fn get(&self, size: usize, id: u16) -> Option<Vec<u8>> {
        let start = usize::from(id) * size / 8;
        let block = |n| self.0.get(&n).copied().or_else(|| glyph(n).filter(|_| size == 8));
        let blocks: Option<Vec<_>> = (start..start + size / 8).map(block).collect();
        blocks.map(Vec::into_flattened)
    }
}

fn glyph(id: usize) -> Option<[u8; 8]> {
    let rows = FONT.get(id)? << 3;
    Some(std::array::from_fn(|row| ((rows >> (21 - 3 * row) & 7) << 5) as u8))
}
