//! What sources are made of, whichever pass looks at them: dialects, names, keywords, operators and
//! text encodings.

mod dialect;
pub mod encoding;
pub mod hints;
mod names;
pub mod operator;
pub mod vocabulary;

pub use dialect::Dialect;
pub use dialect::Syntax;
pub use names::{Name, Names};
