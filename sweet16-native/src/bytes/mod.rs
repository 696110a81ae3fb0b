//! One group as operations on bytes, and the choice of a byte of the register file for each variable.

pub mod code;
pub mod liveness;

mod cells;
mod compare;
mod lower;
mod output;
mod tidy;

pub use cells::assign_cells;
pub use lower::lower;
pub use tidy::tidy;
