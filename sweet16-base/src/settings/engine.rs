//! The choice of what runs the bytecode.

use std::fmt;
use std::str::FromStr;

use crate::isa::UnknownName;

/// What runs a program's SWEET16.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The fastest interpreter. It modifies itself, so it needs RAM.
    #[default]
    Fast,
    /// The smallest interpreter. It can live in ROM.
    Compact,
    /// No interpreter: the SWEET16 is translated into 6502 code.
    Native,
    /// An interpreter that is already in memory, with its entry at this address.
    External(u16),
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fast => f.pad("fast"),
            Self::Compact => f.pad("compact"),
            Self::Native => f.pad("native"),
            Self::External(address) => write!(f, "external ${address:04X}"),
        }
    }
}

impl FromStr for Engine {
    type Err = UnknownName;

    /// Reads `fast`, `compact`, `native`, or `external` and an address after a space, `:` or `=`.
    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let external = |name: &str| {
            let address = name.strip_prefix("external")?.trim_start_matches([' ', ':', '=']);
            match address.strip_prefix('$').or_else(|| address.strip_prefix("0x")) {
                Some(hex) => u16::from_str_radix(hex, 16).ok(),
                None => address.parse().ok(),
            }
        };
        match name.to_ascii_lowercase().as_str() {
            "fast" => Ok(Self::Fast),
            "compact" => Ok(Self::Compact),
            "native" => Ok(Self::Native),
            other => external(other).map(Self::External).ok_or_else(|| UnknownName {
                kind: "engine",
                found: name.into(),
                choices: "fast, compact, native, or external and an address",
            }),
        }
    }
}
