//! Text to syntax tree.
//!
//! There are two syntaxes, Kick Assembler's and the classic one of ca65 and the Apple II
//! assemblers. They share the lexer, expressions, operands and most directives, and differ in how a
//! statement is put together (`kick`, `classic`). A macro hands over its Rust tokens as one line of
//! text in Kick's syntax, so there is one parser for everything.
//!
//! Includes are followed here, so a program is one tree. A classic file stays in it as tokens.

mod call;
pub(crate) mod classic;
mod directive;
mod expression;
mod foreign;
mod hint;
mod include;
mod kick;
mod lexer;
mod literal;
mod module;
mod operand;
mod parser;
mod placement;
mod preprocessor;
mod read;
mod reader;
mod rust;
mod scripting;
pub(crate) mod token;
pub(crate) mod tree;

pub use foreign::name_other_assemblers;
pub use hint::{hint_at_other_syntax, likely_dialect};
pub(crate) use lexer::{NAME_RULE, is_blank, is_name_character, is_word};
pub(crate) use literal::first_characters;
pub use literal::integer;
pub use read::{Read, Source, read};
pub use reader::Input;
pub(crate) use reader::Reader;
