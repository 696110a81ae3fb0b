//! Between the program's items and the compiler: reading the native blocks, and putting 6502 code in
//! their place.

pub mod map;
pub mod read;
pub mod refuse;
pub mod values;
pub mod write;

mod operands;
