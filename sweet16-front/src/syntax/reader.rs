//! The state that the parsers of one program's files share.

use std::borrow::Cow;
use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};
use sweet16_base::context::Context;
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::language::{Dialect, Name};
use sweet16_base::settings::Library;

use super::token::LexicalFeatures;
use super::tree::{MacroStyle, Tree};

static NO_MODULES: Library = Library { modules: Vec::new(), uses: Vec::new() };

/// A text to parse.
#[derive(Clone)]
pub struct Input {
    pub name: String,
    /// Where it lies, for the files that it names.
    pub path: Option<PathBuf>,
    pub text: Cow<'static, str>,
    pub dialect: Dialect,
}

/// What the parsers of one program's files share.
pub(crate) struct Reader<'c> {
    pub context: &'c mut Context,
    pub tree: Tree,
    /// Warnings, which wait until it is known which checks are allowed.
    pub warnings: Vec<Diagnostic>,
    /// If present, errors go here rather than to the context.
    pub(super) held: Option<Vec<Diagnostic>>,
    /// Whether a classic macro's arguments may have made the text longer than anyone would write it.
    pub(super) has_arguments: bool,
    pub(super) features: LexicalFeatures,
    /// The macros defined so far, which decide how their calls are read.
    pub(super) macros: FxHashMap<Name, MacroStyle>,
    /// The pseudocommands that are known to be defined, here or further on.
    pub pseudocommands: FxHashSet<Name>,
    /// The labels that have a space before their colon, as the call of a pseudocommand may.
    pub(super) spaced_labels: FxHashSet<Name>,
    /// Whether a pseudocommand has been defined after statements that may have been its calls.
    pub has_late_pseudocommand: bool,
    /// The symbols of the preprocessor.
    pub defined: FxHashSet<Name>,
    pub(super) nesting: usize,
    /// Set once a limit has been reported. Later errors only follow from it, and are dropped.
    pub abandoned: bool,
    /// What a macro's `.use` directives lead to.
    pub library: &'c Library,
    /// The index in the tree of each module that has been read.
    pub(super) modules: FxHashMap<String, usize>,
    /// Set for our own sources, which import each other through this function.
    pub(super) built_in: Option<fn(&str) -> Input>,
    /// The files being read, outermost first.
    pub(super) open: Vec<PathBuf>,
    /// The files that have asked to be read only once.
    pub(super) once: Vec<PathBuf>,
    pub(super) source_bytes: usize,
}

impl<'c> Reader<'c> {
    pub fn new(context: &'c mut Context) -> Self {
        Self {
            context,
            tree: Tree::default(),
            warnings: Vec::new(),
            held: None,
            has_arguments: false,
            features: LexicalFeatures::default(),
            macros: FxHashMap::default(),
            pseudocommands: FxHashSet::default(),
            spaced_labels: FxHashSet::default(),
            has_late_pseudocommand: false,
            defined: FxHashSet::default(),
            nesting: 0,
            abandoned: false,
            library: &NO_MODULES,
            modules: FxHashMap::default(),
            built_in: None,
            open: Vec::new(),
            once: Vec::new(),
            source_bytes: 0,
        }
    }

    /// A reader of our own engine sources, whose imports name each other.
    pub fn built_in(context: &'c mut Context, source: fn(&str) -> Input) -> Self {
        Self { built_in: Some(source), ..Self::new(context) }
    }
}
