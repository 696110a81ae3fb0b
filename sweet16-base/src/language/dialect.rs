//! The two syntaxes, and the variant of Kick's that the macros speak.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::isa::UnknownName;

/// The syntax of a source file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// Kick Assembler's: `//` comments, `label:`, `set 1 : $400`.
    #[default]
    Kick,
    /// That of ca65 and Wozniak: `;` comments, `LABEL SET R1,$400`.
    Classic,
    /// The same, but with `>` for the low byte and `<` for the high one, as in Apple's EDASM.
    Edasm,
}

impl Syntax {
    /// Classic for `.s` and `.a65`, and Kick's for anything else.
    #[doc(hidden)]
    pub fn of_path(path: &Path) -> Self {
        let is = |name| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(name));
        if is("s") || is("a65") { Self::Classic } else { Self::Kick }
    }
}

impl fmt::Display for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Kick => "kick",
            Self::Classic => "classic",
            Self::Edasm => "edasm",
        })
    }
}

impl FromStr for Syntax {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        match name.to_ascii_lowercase().as_str() {
            "kick" => Ok(Self::Kick),
            "classic" => Ok(Self::Classic),
            "edasm" => Ok(Self::Edasm),
            _ => {
                let choices = "kick, classic or edasm";
                Err(UnknownName { kind: "syntax", found: name.into(), choices })
            }
        }
    }
}

/// The syntax of one file, or of a macro's tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Kick,
    Classic,
    /// Kick's syntax with Rust's literals and constants.
    Rust,
}

impl From<Syntax> for Dialect {
    fn from(syntax: Syntax) -> Self {
        match syntax {
            Syntax::Kick => Self::Kick,
            Syntax::Classic | Syntax::Edasm => Self::Classic,
        }
    }
}
