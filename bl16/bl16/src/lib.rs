//! 16BL, a 6502-like assembly language for small games: its assembler and its engine.
//!
//! [`bl16!`] assembles at compile time and [`assemble`] at run time. A [`Game`] is the main code with
//! its scripts, sprites, sounds and saves, and a [`Machine`] runs one frame by frame. It has no clock
//! and no window, so the same game, saves and keys always give the same result.
//!
//! ```
//! use bl16::{Game, Machine, bl16};
//!
//! const COUNT: [u8; 8] = bl16!("
//!     KEY 20      // 1 while the space bar is down
//!     ADD $0000
//!     STA 0000
//! ");
//! let mut machine = Machine::new(Game::new(&COUNT)?);
//! machine.run(60, &"space@11-20".parse()?)?;
//! assert_eq!(machine.ram()[0], 10);
//! # Ok::<(), bl16::Error>(())
//! ```
//!
//! The `png` feature adds PNG sprite sheets and screenshots.

mod error;
mod game;
mod keys;
mod machine;
mod manifest;
mod screen;
#[cfg(feature = "png")]
mod sheet;
mod sound;
mod sprites;
mod write;

pub use bl16_macros::bl16;
pub use error::{Error, ErrorKind};
pub use game::Game;
pub use keys::{Key, KeyScript};
pub use machine::Machine;
pub use screen::Screen;
pub use sound::Sound;
pub use sprites::SpriteType;
#[doc(hidden)]
pub use write::write_atomically;

/// Assembles 16BL source to the bytes that [`bl16!`] would give.
pub fn assemble(source: &str) -> Result<Vec<u8>, Error> {
    Ok(bl16_asm::assemble("source", source)?.bytes)
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/16bl.md")]
struct ReferencePage;
