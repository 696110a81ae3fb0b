//! From operations on cells to 6502 instructions.
//!
//! A, X and Y are a cache of the cells: each may hold the value of some, and a cell need not be stored
//! until its register is wanted for something else. `ways` knows the ways to do each operation from any
//! such state, and `search` finds the cheapest path through them.

pub mod instruction;

mod path;
mod search;
mod state;
mod unused;
mod ways;

pub use search::select;
