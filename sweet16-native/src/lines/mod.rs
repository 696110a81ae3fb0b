//! The native instructions as lines of SWEET16, and what is decided about the whole program.

pub mod calls;
pub mod facts;
pub mod line;
pub mod registers;
pub mod reshape;
pub mod sets;
