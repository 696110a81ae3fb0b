//! The picture: 256×256 pixels, white at the start of each frame, with sprites blended onto it.

use crate::sprites::{Color, SOLID};

const WHITE: u32 = 0xff_ffff;

/// A frame's picture.
#[derive(Clone, PartialEq, Eq)]
pub struct Screen(Vec<u32>);

impl Screen {
    /// The width and the height.
    pub const SIZE: usize = 256;

    pub(crate) fn new() -> Self {
        Self(vec![WHITE; Self::SIZE * Self::SIZE])
    }

    /// Every pixel as `0xRRGGBB`, row by row from the top left.
    pub fn pixels(&self) -> &[u32] {
        &self.0
    }

    /// One pixel as `0xRRGGBB`.
    pub fn pixel(&self, x: u8, y: u8) -> u32 {
        self.0[usize::from(y) * Self::SIZE + usize::from(x)]
    }

    /// The picture as a PNG file.
    #[cfg(feature = "png")]
    pub fn to_png(&self) -> Vec<u8> {
        let rgb: Vec<u8> =
            self.0.iter().flat_map(|pixel| pixel.to_be_bytes().into_iter().skip(1)).collect();
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, Self::SIZE as u32, Self::SIZE as u32);
        encoder.set_color(png::ColorType::Rgb);
        let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(&rgb));
        written.expect("the size is right, and writing to memory cannot fail");
        file
    }

    /// Draws 8×8 `pixels`, each as a square of side `scale`, cut off at the edges. Returns how many
    /// screen pixels it painted.
    pub(crate) fn draw(&mut self, pixels: &[Color; 64], scale: usize, x: u16, y: u16) -> usize {
        // Positions are signed, so that a sprite can slide in from the left or the top.
        let span = |origin: u16, n: usize| {
            let edge = |n| (isize::from(origin as i16) + (n * scale) as isize).clamp(0, 256);
            edge(n) as usize..edge(n + 1) as usize
        };
        let mut painted = 0;
        for (n, &color) in pixels.iter().enumerate().filter(|(_, color)| color[3] != 0) {
            for row in span(y, n / 8) {
                let run = &mut self.0[row * Self::SIZE..][span(x, n % 8)];
                painted += run.len();
                if color[3] == SOLID {
                    run.fill(blend(0, color));
                } else {
                    run.iter_mut().for_each(|pixel| *pixel = blend(*pixel, color));
                }
            }
        }
        painted
    }
}

impl std::fmt::Debug for Screen {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Screen").finish_non_exhaustive()
    }
}

fn blend(under: u32, [red, green, blue, weight]: Color) -> u32 {
    let [_, old_red, old_green, old_blue] = under.to_be_bytes();
    let (weight, full) = (u32::from(weight), u32::from(SOLID));
    let mix = |old: u8, new: u8| {
        (u32::from(old) * (full - weight) + u32::from(new) * weight + full / 2) / full
    };
    mix(old_red, red) << 16 | mix(old_green, green) << 8 | mix(old_blue, blue)
}
