//! The machines behind the `sweet16` crate: CPU cores, a host VM, a C64, images and a debugger.

mod cpu;
mod specialise;
mod stop;
mod vm;

pub use cpu::{Bus, Core, CpuRegisters, Event};
pub use stop::Stop;
pub use vm::Vm;

/// An array of zeros, made on the heap.
fn zeroed<const N: usize>() -> Box<[u8; N]> {
    vec![0; N].try_into().expect("the vector has N elements")
}
