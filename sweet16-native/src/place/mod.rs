//! Putting the pieces of all groups in order, and spelling out their jumps and handovers.

mod frame;
mod order;
mod spell;

pub use spell::{Run, spell};
