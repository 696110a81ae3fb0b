//! What a user can choose about a build, by directive, flag or method.

mod check;
mod engine;
mod library;
mod options;

pub use check::Check;
pub use engine::Engine;
pub use library::{Library, ModuleSource, Use};
pub use options::{Define, Options};
