//! What every part of the [`sweet16`](https://docs.rs/sweet16) assembler shares: instruction sets,
//! machines, source files, diagnostics and the intermediate representation. Depend on `sweet16`:
//! this crate's interface may change in any release.
//!
//! `docs/architecture.md` describes the modules.

#![expect(missing_docs, reason = "most of it is public only to the assembler's other crates")]
#![expect(clippy::len_without_is_empty, reason = "an instruction is never empty")]

pub mod context;
#[warn(missing_docs)]
pub mod diagnostic;
pub mod ir;
#[warn(missing_docs)]
pub mod isa;
pub mod language;
pub mod limits;
pub mod probe;
pub mod settings;
#[warn(missing_docs)]
pub mod source;
pub mod target;
