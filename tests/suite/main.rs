//! The toolchain, tested through the `sweet16` crate as its users see it.

#[path = "../../benches/support/kernels.rs"]
mod kernels;

mod engines;
mod fixtures;
mod macros;
mod peers;
mod rig;
