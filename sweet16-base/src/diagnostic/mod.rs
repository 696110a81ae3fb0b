//! Errors and warnings: what went wrong, where, and what to do about it.
//!
//! A stage makes a [`Diagnostic`] and carries on. A macro turns each into a compiler error at its
//! token; everywhere else they are gathered with their sources in a [`Report`] and drawn as rustc
//! would draw them.

mod render;
mod report;

use crate::source::Span;

pub use report::{Message, Report};

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// Nothing is built.
    Error,
    /// The program is built, but probably does not do what was meant.
    Warning,
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// The cause.
    pub message: String,
    /// The offending text, if any one place is to blame.
    pub span: Option<Span>,
    /// The fix.
    pub help: Option<String>,
    /// Related places: a first definition, or the includes and macro calls that led here.
    pub notes: Vec<(Span, String)>,
    /// The name by which this check can be allowed.
    pub check: Option<&'static str>,
}

impl Diagnostic {
    /// An error at `span`.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self { span: Some(span), ..Self::unplaced(message) }
    }

    /// A warning at `span`.
    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    /// An error that has no place in a source.
    pub fn unplaced(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            span: None,
            help: None,
            notes: Vec::new(),
            check: None,
        }
    }

    /// Says how to fix it.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Points at a related place.
    #[must_use]
    pub fn note(mut self, span: Span, note: impl Into<String>) -> Self {
        self.notes.push((span, note.into()));
        self
    }

    /// Names the check that found it.
    #[must_use]
    pub fn check(mut self, name: &'static str) -> Self {
        self.check = Some(name);
        self
    }
}

/// The candidate that `word` is most likely a misspelling of, if any is close.
///
/// Case is ignored, and the answer does not depend on the order of the candidates.
pub fn suggest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    nearest(word, &mut candidates.into_iter())
}

fn nearest<'a>(word: &str, candidates: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance is quadratic, and nobody mistypes a name this long.
    if word.len() > 100 {
        return None;
    }
    let word = word.to_lowercase();
    let length = word.chars().count();
    let allowed = if length < 2 { 0 } else { (length / 3).max(1) };
    let mut best = None;
    for name in candidates {
        if name.len().abs_diff(word.len()) > allowed {
            continue;
        }
        let lower = name.to_lowercase();
        let distance = strsim::osa_distance(&word, &lower);
        // Among equally near names, people more often get the end wrong than the start.
        let shared_start = word.bytes().zip(lower.bytes()).take_while(|(a, b)| a == b).count();
        let rank = (distance, word.len() - shared_start, name);
        if distance <= allowed && best.is_none_or(|best| rank < best) {
            best = Some(rank);
        }
    }
    Some(best?.2)
}

#[cfg(test)]
mod tests {
    use super::suggest;

    #[test]
    fn the_nearest_name_is_suggested() {
        assert_eq!(suggest("LOPO", ["done", "loop"]), Some("loop"));
        assert_eq!(suggest("bnx", ["inx", "bnz", "bnc"]), Some("bnc"));
        assert_eq!(suggest("bnx", ["bnc", "bnz", "inx"]), Some("bnc"));
        assert_eq!(suggest("sprite", ["loop", "x"]), None);
        assert_eq!(suggest("y", ["x"]), None);
    }
}
