//! The front end of the [`sweet16`](https://docs.rs/sweet16) assembler: it parses sources, runs their
//! scripts and expands their macros, giving a flat list of items. Depend on `sweet16`: this crate's
//! interface may change in any release.
//!
//! `docs/architecture.md` describes the modules.

#![expect(missing_docs, reason = "it is public only to the assembler's other crates")]

pub mod expand;
pub mod script;
pub mod syntax;

mod routines;
