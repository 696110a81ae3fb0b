//! What a display shows: as text, as pixels, and as an animation.

#[cfg(feature = "png")]
mod animation;
mod picture;

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

#[cfg(feature = "png")]
pub use animation::Animation;
pub use picture::Picture;

use crate::petscii::font;
use picture::PALETTE;

/// The size of the C64's screen.
pub(crate) const COLUMNS: usize = 40;
pub(crate) const ROWS: usize = 25;

/// Something that can draw a picture. That takes long, so it is put off until one is wanted.
pub(crate) trait Display: Send + Sync + RefUnwindSafe {
    fn picture(&self) -> Picture;
}

/// What the machine shows. It displays as its [`text`](Self::text).
#[derive(Clone)]
pub struct Screen {
    pub(crate) columns: usize,
    pub(crate) cells: Vec<Cell>,
    /// Absent if the picture is just the text.
    pub(crate) display: Option<Arc<dyn Display>>,
    pub(crate) border: u8,
    pub(crate) background: u8,
}

/// One character of the [`Screen`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// The screen code. On a Commodore, from 128 up the character is in reverse video.
    pub code: u8,
    /// The nearest Unicode character.
    pub character: char,
    /// The colour, 0 to 15.
    pub colour: u8,
    /// Whether it is in reverse video.
    pub is_reversed: bool,
}

impl Cell {
    /// What a Commodore shows for a screen code.
    pub(crate) fn of_screen_code(code: u8, colour: u8, is_lower_case: bool) -> Self {
        let character = font::character(code, is_lower_case);
        Self { code, character, colour, is_reversed: code >= 0x80 }
    }
}

impl Screen {
    /// A screen that shows nothing but text.
    pub(crate) fn of_text(columns: usize, cells: Vec<Cell>, background: u8) -> Self {
        Self { columns, cells, display: None, border: background, background }
    }

    /// The cells of a Commodore's screen codes and colours.
    pub(crate) fn cells_of(codes: &[u8], colours: &[u8], is_lower_case: bool) -> Vec<Cell> {
        let mut cells = Vec::with_capacity(codes.len());
        for (&code, &colour) in codes.iter().zip(colours) {
            cells.push(Cell::of_screen_code(code, colour, is_lower_case));
        }
        cells
    }

    /// The screen of a machine that has none.
    pub(crate) fn blank() -> Self {
        const CELLS: usize = COLUMNS * ROWS;
        Self::of_text(COLUMNS, Self::cells_of(&[b' '; CELLS], &[0; CELLS], false), 0)
    }

    /// The characters in a row: 40, or 80 on the X16.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The rows: 25 on the C64, 24 on the Apple II, and 60 on the X16.
    pub fn rows(&self) -> usize {
        self.cells.len() / self.columns
    }

    /// The character in a column and a row, both counted from 0.
    ///
    /// # Panics
    /// If that is off the screen.
    pub fn cell(&self, column: usize, row: usize) -> Cell {
        let (columns, rows) = (self.columns, self.rows());
        assert!(column < columns && row < rows, "the screen has {columns} columns and {rows} rows");
        self.cells[row * columns + column]
    }

    /// The border's colour.
    pub fn border(&self) -> u8 {
        self.border
    }

    /// The background's colour.
    pub fn background(&self) -> u8 {
        self.background
    }

    /// The red, green and blue of a colour.
    pub fn rgb(colour: u8) -> [u8; 3] {
        let [_, rgb @ ..] = PALETTE[colour as usize & 15].to_be_bytes();
        rgb
    }

    /// The rows as lines of Unicode, without trailing spaces or trailing empty lines. Reverse video
    /// is dropped, but reversed spaces with no reversed text beside them are `█`.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for row in self.cells.chunks(self.columns) {
            for run in row.chunk_by(|left, right| left.is_reversed == right.is_reversed) {
                let is_solid = run.iter().all(|cell| cell.is_reversed && cell.code & 0x7F == b' ');
                for cell in run {
                    text.push(if is_solid { '█' } else { cell.character });
                }
            }
            text.truncate(text.trim_end_matches(' ').len());
            text.push('\n');
        }
        text.truncate(text.trim_end().len());
        text
    }

    /// The last whole frame. If the program has ended, or no frame is whole yet, it is the one that
    /// the machine would go on to show.
    pub fn picture(&self) -> Picture {
        match &self.display {
            Some(display) => display.picture(),
            None => self.draw_text(),
        }
    }

    /// The text in our own font, with eight by eight pixels for each character.
    fn draw_text(&self) -> Picture {
        let width = self.columns * 8;
        let mut pixels = vec![0; self.cells.len() * 64];
        for (index, cell) in self.cells.iter().enumerate() {
            let corner = index / self.columns * 8 * width + index % self.columns * 8;
            for (y, &bits) in font::rows(cell.character).iter().enumerate() {
                for x in 0..8 {
                    let is_ink = (bits << x >= 0x80) != cell.is_reversed;
                    pixels[corner + y * width + x] =
                        if is_ink { cell.colour } else { self.background };
                }
            }
        }
        Picture::new(width, pixels)
    }

    /// The [`picture`](Self::picture) as a PNG.
    #[cfg(feature = "png")]
    pub fn to_png(&self) -> Vec<u8> {
        self.picture().to_png()
    }
}

/// Screens are equal if they have the same text in the same colours. Their pictures may still differ.
impl PartialEq for Screen {
    fn eq(&self, other: &Self) -> bool {
        self.cells == other.cells
            && self.border == other.border
            && self.background == other.background
    }
}

impl Eq for Screen {}

impl fmt::Display for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())
    }
}

impl fmt::Debug for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Screen").field(&self.text()).finish()
    }
}
