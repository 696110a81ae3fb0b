//! One raster line: what the VIC has fetched for it, its collisions, and its pixels.
//!
//! Fetching is cheap and pixels are dear, so a frame is kept as lines like this, and drawn only
//! when someone looks.

use super::registers::*;

pub const COLUMNS: usize = 40;
/// The width of the picture.
pub const WIDTH: usize = 384;
/// The picture's x at which the window of 40 columns starts.
const WINDOW_LEFT: usize = 32;
/// The picture's x of a sprite whose own x is zero.
const SPRITE_LEFT: i32 = 8;
/// The beam's x counts up to here, and is at `LINE_START_X` when a line begins.
const X_COUNT: i32 = 504;
const LINE_START_X: i32 = 404;

const BLACK: u8 = 0;

/// A row of screen codes, with their colours.
#[derive(Clone, Copy)]
pub struct Cells {
    pub codes: [u8; COLUMNS],
    pub colours: [u8; COLUMNS],
}

impl Cells {
    /// What the VIC has where it is idle.
    pub const ZERO: Self = Self { codes: [0; COLUMNS], colours: [0; COLUMNS] };
}

#[derive(Clone, Copy)]
pub struct Line {
    pub registers: Registers,
    /// Whether the top or the bottom border covers it. Its cells and graphics then mean nothing.
    pub is_border: bool,
    pub cells: Cells,
    /// Eight pixels for each cell.
    pub graphics: [u8; COLUMNS],
    /// A bit for each sprite that shows, and the 24 bits of each.
    pub shown_sprites: u8,
    pub sprite_data: [u32; 8],
}

/// Where a sprite is solid: the picture's x of the highest bit, and up to 48 bits from there.
#[derive(Clone, Copy, Default)]
struct Outline {
    left: i32,
    bits: u64,
}

impl Line {
    pub const BLANK: Self = Self {
        registers: Registers([0; REGISTER_COUNT]),
        is_border: true,
        cells: Cells::ZERO,
        graphics: [0; COLUMNS],
        shown_sprites: 0,
        sprite_data: [0; 8],
    };

    /// The sprites that touch another, and those that touch the foreground, added to what is `known`.
    pub fn collisions(&self, known: [u8; 2]) -> [u8; 2] {
        let [mut with_sprites, mut with_foreground] = known;
        let mut outlines = [Outline::default(); 8];
        for sprite in sprites_in(self.shown_sprites) {
            let outline = self.outline(sprite);
            outlines[sprite] = outline;
            for other in sprites_in(self.shown_sprites & ((1 << sprite) - 1)) {
                if outline.touches(outlines[other]) {
                    with_sprites |= 1 << sprite | 1 << other;
                }
            }
        }
        let undecided = self.shown_sprites & !with_foreground;
        if undecided != 0 && !self.is_border && self.graphics != [0; COLUMNS] {
            let foreground = Foreground::of(self);
            for sprite in sprites_in(undecided) {
                let Outline { left, bits } = outlines[sprite];
                with_foreground |= u8::from(foreground.bits_from(left) & bits != 0) << sprite;
            }
        }
        [with_sprites, with_foreground]
    }

    #[inline]
    fn outline(&self, sprite: usize) -> Outline {
        let registers = &self.registers;
        let mut bits = u64::from(self.sprite_data[sprite]);
        if registers.sprite_bit(SPRITE_MULTICOLOUR, sprite) {
            bits = ((bits | bits >> 1) & 0x55_5555) * 3;
        }
        bits = if registers.sprite_bit(SPRITE_EXPAND_X, sprite) {
            doubled(bits) << 16
        } else {
            bits << 40
        };
        match i32::from(registers.sprite_x(sprite)) {
            X_COUNT.. => Outline::default(),
            x @ LINE_START_X.. => Outline { left: x - X_COUNT + SPRITE_LEFT, bits },
            x => Outline { left: x + SPRITE_LEFT, bits },
        }
    }

    /// Whether a cell with this colour has four wide pixels.
    #[inline]
    fn has_pairs(&self, colour: u8) -> bool {
        self.registers.is_multicolour() && (self.registers.is_bitmap() || colour & 8 != 0)
    }

    /// The colours of a cell's bit pairs. A single bit takes the first or the last.
    fn palette(&self, code: u8, colour: u8) -> [u8; 4] {
        let registers = &self.registers;
        let background = |n: u8| registers.colour(BACKGROUND + usize::from(n));
        match (registers.is_extended_colour(), registers.is_bitmap(), registers.is_multicolour()) {
            (false, false, false) => [background(0), 0, 0, colour],
            (false, false, true) => [background(0), background(1), background(2), colour & 7],
            (false, true, false) => [code & 15, 0, 0, code >> 4],
            (false, true, true) => [background(0), code >> 4, code & 15, colour],
            (true, false, false) => [background(code >> 6), 0, 0, colour],
            _ => [BLACK; 4],
        }
    }

    /// Draws the line. `last_code` is the last screen code of the line before it: its background
    /// fills the gap that scrolling opens on the left.
    pub fn draw(&self, last_code: u8, pixels: &mut [u8; WIDTH]) {
        let border = self.registers.colour(BORDER);
        if self.is_border {
            return pixels.fill(border);
        }
        pixels.fill(self.palette(last_code, 0)[0]);
        let window = &mut pixels[WINDOW_LEFT + self.registers.scroll_x()..];
        for (column, cell) in window.as_chunks_mut::<8>().0[..COLUMNS].iter_mut().enumerate() {
            let (bits, colour) = (self.graphics[column], self.cells.colours[column]);
            let palette = self.palette(self.cells.codes[column], colour);
            for (x, pixel) in cell.iter_mut().enumerate() {
                let pair = match self.has_pairs(colour) {
                    true => bits >> (6 - (x & 6)) & 3,
                    false => (bits >> (7 - x) & 1) * 3,
                };
                *pixel = palette[usize::from(pair)];
            }
        }
        if self.shown_sprites != 0 {
            self.draw_sprites(pixels);
        }
        let (left, right) = if self.registers.has_40_columns() { (32, 352) } else { (39, 343) };
        pixels[..left].fill(border);
        pixels[right..].fill(border);
    }

    /// The lowest sprite wins each pixel, even if it then hides behind the foreground.
    fn draw_sprites(&self, pixels: &mut [u8; WIDTH]) {
        let (registers, foreground) = (&self.registers, Foreground::of(self));
        let mut is_taken = [false; WIDTH];
        for sprite in sprites_in(self.shown_sprites) {
            let Outline { left, bits } = self.outline(sprite);
            let is_behind = registers.sprite_bit(SPRITE_BEHIND, sprite);
            let hidden = if is_behind { foreground.bits_from(left) } else { 0 };
            for offset in 0..48 {
                if bits << offset >> 63 == 0 || !(0..WIDTH as i32).contains(&(left + offset)) {
                    continue;
                }
                let x = (left + offset) as usize;
                if !std::mem::replace(&mut is_taken[x], true) && hidden << offset >> 63 == 0 {
                    pixels[x] = self.sprite_colour(sprite, offset);
                }
            }
        }
    }

    fn sprite_colour(&self, sprite: usize, offset: i32) -> u8 {
        let registers = &self.registers;
        let bit = offset >> i32::from(registers.sprite_bit(SPRITE_EXPAND_X, sprite));
        let is_multicolour = registers.sprite_bit(SPRITE_MULTICOLOUR, sprite);
        registers.colour(match self.sprite_data[sprite] >> (22 - (bit & !1)) & 3 {
            1 if is_multicolour => SHARED_SPRITE_COLOUR,
            3 if is_multicolour => SHARED_SPRITE_COLOUR + 1,
            _ => SPRITE_COLOUR + sprite,
        })
    }
}

impl Outline {
    #[inline]
    fn touches(self, other: Self) -> bool {
        let (first, second) = if self.left <= other.left { (self, other) } else { (other, self) };
        let distance = second.left - first.left;
        distance < 48 && first.bits << distance & second.bits != 0
    }
}

/// A line's foreground, a bit for each pixel, with room for any sprite on either side.
struct Foreground {
    bytes: [u8; 2 * Self::MARGIN + COLUMNS],
    /// The picture's x of the first bit.
    left: i32,
}

impl Foreground {
    const MARGIN: usize = 24;

    #[inline]
    fn of(line: &Line) -> Self {
        let mut bytes = [0; 2 * Self::MARGIN + COLUMNS];
        let cells = line.graphics.iter().zip(&line.cells.colours);
        for (byte, (&bits, &colour)) in bytes[Self::MARGIN..].iter_mut().zip(cells) {
            // Of the four pairs, 00 and 01 are background.
            *byte = if line.has_pairs(colour) { bits & 0xAA | (bits & 0xAA) >> 1 } else { bits };
        }
        let left = (WINDOW_LEFT + line.registers.scroll_x()) as i32 - 8 * Self::MARGIN as i32;
        Self { bytes, left }
    }

    /// At least 56 pixels from the picture's `x` on, the first in the highest bit.
    #[inline]
    fn bits_from(&self, x: i32) -> u64 {
        let bit = (x - self.left) as usize;
        let bytes = self.bytes[bit / 8..].first_chunk().copied().unwrap_or_default();
        u64::from_be_bytes(bytes) << (bit % 8)
    }
}

/// Each of the low 32 bits, twice.
#[inline]
fn doubled(mut bits: u64) -> u64 {
    bits = (bits | bits << 16) & 0x0000_FFFF_0000_FFFF;
    bits = (bits | bits << 8) & 0x00FF_00FF_00FF_00FF;
    bits = (bits | bits << 4) & 0x0F0F_0F0F_0F0F_0F0F;
    bits = (bits | bits << 2) & 0x3333_3333_3333_3333;
    ((bits | bits << 1) & 0x5555_5555_5555_5555) * 3
}
