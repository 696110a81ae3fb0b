//! SWEET16 for Rust.
