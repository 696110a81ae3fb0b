//! Self-extracting PRGs.

mod compress;

use std::fmt;

use sweet16_base::context::{CallId, Context};
use sweet16_base::diagnostic::{Diagnostic, Severity};
use sweet16_base::language::Dialect;
use sweet16_base::settings::{Define, Options};
use sweet16_base::target::Target;
use sweet16_front::syntax::Input;

use super::pipeline::{self, Outcome};
use crate::engines;
use crate::program::{Parts, Program};

/// Why a program has not been packed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PackError {
    /// The target's programs are not PRGs that RUN starts.
    #[non_exhaustive]
    Unsupported {
        /// The program's target.
        target: Target,
    },
    /// Unpacking would need memory that it cannot have.
    #[non_exhaustive]
    NoRoom {
        /// The first and the last address that it would need.
        needed: [u32; 2],
        /// The first and the last address that it can have.
        free: [u32; 2],
    },
    /// The packed program would be no smaller.
    #[non_exhaustive]
    NoGain {
        /// The program's bytes.
        len: usize,
        /// The bytes that it would have, with the code that unpacks it.
        packed_len: usize,
    },
}

impl fmt::Display for PackError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unsupported { target } => write!(
                f,
                "a program for the target `{target}` cannot be packed: build it unpacked, or for \
                 c64 or x16"
            ),
            Self::NoRoom { needed: [first, last], free: [bottom, top] } => write!(
                f,
                "the program cannot unpack in place: that needs ${first:04X}-${last:04X}, and only \
                 ${bottom:04X}-${top:04X} is free; move it inside that, or build it unpacked"
            ),
            Self::NoGain { len, packed_len } => write!(
                f,
                "packing gains nothing: {len} bytes would become {packed_len}, so the program is \
                 left as it is"
            ),
        }
    }
}

impl std::error::Error for PackError {}

impl Program {
    /// A smaller program, which RUN starts, and which unpacks this one in place and goes to its
    /// entry. It keeps the symbols and the lines, which hold once it has unpacked.
    ///
    /// ```
    /// let program = sweet16_asm::assemble("inc $d020; rts; .fill 2000, i & 3")?;
    /// assert!(program.pack()?.bytes().len() < 300);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the target is not the C64 or the X16, there is no room to unpack, or it would be no smaller.
    pub fn pack(&self) -> Result<Self, PackError> {
        let (target, len) = (self.target(), self.bytes().len());
        let platform = target.platform();
        let unpacking = platform.unpacking.as_ref().ok_or(PackError::Unsupported { target })?;
        let (start, free) = (u32::from(self.load_address()), &unpacking.memory);
        let check_room = |end: u32| match start >= free.start && end <= free.end {
            true => Ok(()),
            false => Err(PackError::NoRoom {
                needed: [start, end - 1],
                free: [free.start, free.end - 1],
            }),
        };
        check_room(start + len.max(1) as u32)?;

        let compressed = compress::compress(self.bytes());
        let (banking, all_ram) = unpacking.all_ram.unwrap_or_default();
        let packed_len = compressed.bytes.len() as u32;
        let unpacker = |moved: u32| {
            assemble_unpacker(&[
                ("LOAD_ADDRESS", platform.load_address.into()),
                ("START", start),
                ("ENTRY", self.entry().into()),
                ("PACKED_LEN", packed_len),
                ("MOVED", moved),
                ("BANKING", banking.into()),
                ("ALL_RAM", all_ram.into()),
            ])
        };
        let unpacker_len = unpacker(start).bytes().len();
        if unpacker_len + compressed.bytes.len() >= len {
            return Err(PackError::NoGain {
                len,
                packed_len: unpacker_len + compressed.bytes.len(),
            });
        }
        // The data only ever moves up.
        let loaded = u32::from(platform.load_address) + unpacker_len as u32;
        let moved = loaded.max(start + compressed.lead as u32);
        check_room(moved + packed_len)?;

        let unpacker = unpacker(moved);
        let bytes = [unpacker.bytes(), &compressed.bytes].concat().into();
        let (load_address, entry) = (unpacker.load_address(), unpacker.sys_address().unwrap_or(0));
        Ok(Self { parts: Parts { bytes, load_address, entry, ..self.parts.clone() } })
    }
}

fn assemble_unpacker(constants: &[(&str, u32)]) -> Program {
    let mut options = Options::default();
    for &(name, value) in constants {
        let (text, number) = (value.to_string(), Some(value.into()));
        options.defines.push(Define { name: name.into(), text, number });
    }
    let text = engines::source("unpack.asm").text;
    let input = Input { name: "<unpacker>".into(), path: None, text, dialect: Dialect::Kick };
    let Outcome { context, built } = pipeline::run(input, &options);
    built.expect("the unpacker's constants are all addresses").program(&context, None).0
}

/// Packs a program whose source or settings ask for that. It is no error if nothing is gained.
pub(super) fn pack_or_report(program: Program, context: &mut Context) -> Option<Program> {
    let error = match program.pack() {
        Ok(packed) => return Some(packed),
        Err(error) => error,
    };
    let is_harmless = matches!(error, PackError::NoGain { .. });
    let severity = if is_harmless { Severity::Warning } else { Severity::Error };
    let diagnostic = Diagnostic { severity, ..Diagnostic::unplaced(error.to_string()) };
    context.report(CallId::default(), diagnostic);
    is_harmless.then_some(program)
}
