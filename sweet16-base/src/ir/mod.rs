//! The intermediate representation: what a program is between expansion and emission.

pub mod expr;
pub mod field;
pub mod hook;
pub mod item;
pub mod positions;
pub mod segments;
pub mod settings;
pub mod symbol;
pub mod unit;
