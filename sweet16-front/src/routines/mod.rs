//! The sources of `sweet16::routines`, which any program can `.use`.

macro_rules! sources {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!($name, ".asm")))),*] };
}

/// What comes before a module's name in a `.use`.
pub(crate) const PATH: &str = "sweet16::routines::";

/// The modules that users are told of. They all use one more, `frame`.
pub(crate) const NAMES: &str = "math, memory, print and random";

const SOURCES: &[(&str, &str)] = sources!["frame" "math" "memory" "print" "random"];

pub(crate) fn source(name: &str) -> Option<&'static str> {
    SOURCES.iter().find(|(known, _)| *known == name).map(|&(_, text)| text)
}

/// Whether users are told of a module of this name.
pub(crate) fn is_public(name: &str) -> bool {
    name != "frame" && source(name).is_some()
}

/// The name by which errors and line tables know a module's file.
pub(crate) fn file_name(name: &str) -> String {
    format!("<sweet16>/routines/{name}.asm")
}
