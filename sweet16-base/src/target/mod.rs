//! The machines that a program can be built for.
//!
//! A [`Target`] names one, and its `Platform` holds everything that a pass may know about it. Each
//! machine has one file here, which is the only place in the assembler that has its addresses.

pub mod apple2;
mod bare;
pub mod c64;
mod platform;
mod sys_line;
mod x16;

use std::fmt;
use std::str::FromStr;

pub use platform::{Area, AreaKind, Basic, BreakFrame, MEMORY, Platform, Stub, overlap};
pub use sys_line::{SYS, basic_stub, basic_stub_len};

use crate::isa::UnknownName;

/// Where the registers are unless a program says otherwise.
pub const DEFAULT_REGISTER_BASE: u8 = Target::C64.platform().register_base;
/// The last base at which the 32 bytes of registers fit in zero page.
pub const LAST_REGISTER_BASE: u8 = 0xE0;

/// The machine that a program is built for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// The Commodore 64.
    #[default]
    C64,
    /// A processor with 64 KiB of RAM and nothing else.
    Bare,
    /// The Apple II.
    Apple2,
    /// The Commander X16.
    X16,
}

impl Target {
    const ALL: &[Self] = &[Self::C64, Self::Apple2, Self::X16, Self::Bare];

    #[doc(hidden)]
    pub const fn platform(self) -> &'static Platform {
        match self {
            Self::C64 => &c64::PLATFORM,
            Self::Bare => &bare::PLATFORM,
            Self::Apple2 => &apple2::PLATFORM,
            Self::X16 => &x16::PLATFORM,
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.platform().name)
    }
}

impl FromStr for Target {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let found = Self::ALL.iter().find(|known| known.platform().name.eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| UnknownName {
            kind: "target",
            found: name.into(),
            choices: "c64, apple2, x16 or bare",
        })
    }
}
