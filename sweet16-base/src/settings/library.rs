//! The modules that `module!` has defined, as a macro hands them to the assembler.

use std::path::PathBuf;

/// What the `.use` directives of a macro lead to.
#[derive(Clone, Debug, Default)]
pub struct Library {
    /// Every module that is used, directly or by another, once each.
    pub modules: Vec<ModuleSource>,
    /// The `.use` directives of the macro itself.
    pub uses: Vec<Use>,
}

/// A `.use` whose path rustc has resolved.
#[derive(Clone, Copy, Debug)]
pub struct Use {
    /// Where the directive starts in its text.
    pub offset: u32,
    /// An index into [`Library::modules`].
    pub module: usize,
}

/// The source of a module.
#[derive(Clone, Debug)]
pub enum ModuleSource {
    /// One of `sweet16::routines`, by its name.
    Routines(String),
    /// The tokens of a `module!`, as one line of text.
    Tokens {
        /// The Rust file.
        file: String,
        /// The folder in which to look for the files that it names.
        folder: PathBuf,
        /// The text.
        text: String,
        /// Its own `.use` directives.
        uses: Vec<Use>,
    },
}
