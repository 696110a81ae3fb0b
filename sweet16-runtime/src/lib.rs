//! The machines behind the `sweet16` crate.
