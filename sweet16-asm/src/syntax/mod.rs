//! Text to syntax tree.
//!
//! There are two syntaxes, Kick Assembler's and the classic one of ca65 and the Apple II
//! assemblers. They share the lexer, expressions, operands and most directives, and differ in how a
//! statement is put together (`kick`, `classic`). A macro hands over its Rust tokens as one line of
//! text in Kick's syntax, so there is one parser for everything.
//!
//! Includes are followed here, so a program is one tree.

mod classic;
mod directive;
mod expression;
mod hint;
mod include;
mod kick;
mod lexer;
mod literal;
mod names;
mod operand;
mod parser;
pub(crate) mod tree;
pub(crate) mod vocabulary;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

pub(crate) use expression::rank;
pub(crate) use hint::hint_at_other_syntax;
pub(crate) use include::{Input, Reader};
pub(crate) use literal::raw_byte;
pub(crate) use names::{Name, Names};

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
}

impl Syntax {
    /// Classic for `.s` and `.a65`, and Kick's for anything else.
    pub(crate) fn of_path(path: &Path) -> Self {
        let is = |name| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(name));
        if is("s") || is("a65") { Self::Classic } else { Self::Kick }
    }
}

impl fmt::Display for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Kick => "kick",
            Self::Classic => "classic",
        })
    }
}

impl FromStr for Syntax {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        match name.to_ascii_lowercase().as_str() {
            "kick" => Ok(Self::Kick),
            "classic" => Ok(Self::Classic),
            _ => {
                Err(UnknownName { kind: "syntax", found: name.into(), choices: "kick or classic" })
            }
        }
    }
}

/// A syntax, and where the text came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Kick,
    Classic,
    /// Kick's syntax with Rust's literals and constants.
    Rust,
}

impl From<Syntax> for Dialect {
    fn from(syntax: Syntax) -> Self {
        match syntax {
            Syntax::Kick => Self::Kick,
            Syntax::Classic => Self::Classic,
        }
    }
}
