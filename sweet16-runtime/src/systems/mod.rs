//! The computers that a [`Machine`](crate::Machine) can be, each behind the [`System`] trait.
//!
//! A system is everything but the CPU: memory, chips, and either ROMs or host routines in their
//! place. To add one, write a module here that implements the trait, and a constructor on `Machine`.

mod apple2;
mod bare;
pub(crate) mod c64;
mod idle;
mod memory;
mod rom_file;
mod system;
mod typing;
mod x16;

pub(crate) use apple2::Apple2;
pub use apple2::Apple2Rom;
pub(crate) use bare::Bare;
pub(crate) use memory::{Mark, has_probe, has_sweet16_lines};
pub use rom_file::RomError;
pub(crate) use system::{System, Turn, Write};
pub use typing::KeyError;
pub(crate) use x16::X16;
