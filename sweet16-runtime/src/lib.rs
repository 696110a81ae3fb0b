//! The machines behind the `sweet16` crate: CPU cores, a host VM, a C64, images and a debugger.

mod c64;
mod cpu;
mod debug;
mod image;
mod machine;
mod specialise;
mod stop;
mod vm;

pub use c64::keyboard::KeyError;
pub use c64::roms::{RomError, Roms};
pub use c64::screen::{Cell, Screen};
pub use cpu::{Bus, Core, CpuRegisters, Event};
pub use debug::{Change, Cost, Debugger, Disassembled, Executed, Pause, Profile, Watch};
#[cfg(feature = "base64")]
pub use image::browser_link;
pub use image::{D64, ImageError, write_image};
#[doc(hidden)]
pub use image::{disk_name, write_file};
pub use machine::Machine;
pub use stop::Stop;
pub use vm::Vm;

/// An array of zeros, made on the heap.
fn zeroed<const N: usize>() -> Box<[u8; N]> {
    vec![0; N].try_into().expect("the vector has N elements")
}
