//! The diagnostics of one assembly, with the sources that they point into.

use std::fmt;
use std::sync::Arc;

use super::{Diagnostic, Severity};
use crate::source::Sources;

/// The errors and warnings of one assembly.
///
/// `Display` and `Debug` both draw them as rustc does, so `unwrap()` in a build script reads well.
#[derive(Clone, Default)]
pub struct Report {
    sources: Arc<Sources>,
    diagnostics: Vec<Diagnostic>,
}

/// One error or warning of a [`Report`], for programs to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message<'a> {
    /// The name of the source, or `""` if no one place is to blame.
    pub file: &'a str,
    /// The line, counted from 1, or 0 if no one place is to blame.
    pub line: u32,
    /// The column in characters, counted from 1, or 0 if no one place is to blame.
    pub column: u32,
    /// Whether it stopped the build.
    pub severity: Severity,
    /// The cause.
    pub text: &'a str,
    /// The fix.
    pub help: Option<&'a str>,
}

impl Report {
    #[doc(hidden)]
    pub fn new(sources: Sources, diagnostics: Vec<Diagnostic>) -> Self {
        Self { sources: Arc::new(sources), diagnostics }
    }

    #[doc(hidden)]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    #[doc(hidden)]
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Whether there is nothing to report.
    pub fn is_empty(&self) -> bool {
        self.diagnostics.is_empty()
    }

    /// How many errors and warnings there are.
    pub fn len(&self) -> usize {
        self.diagnostics.len()
    }

    /// Each error and warning, in order.
    pub fn messages(&self) -> impl Iterator<Item = Message<'_>> {
        self.diagnostics.iter().map(|diagnostic| {
            let span = diagnostic.span;
            let (line, column) = span.map_or((0, 0), |span| self.sources.line_column(span));
            Message {
                file: span.map_or("", |span| self.sources.name(span.file)),
                line,
                column,
                severity: diagnostic.severity,
                text: &diagnostic.message,
                help: diagnostic.help.as_deref(),
            }
        })
    }

    /// Everything as rustc would print it, without a final line end; in ANSI colours if `color`.
    pub fn render(&self, color: bool) -> String {
        let mut each = Vec::new();
        for diagnostic in &self.diagnostics {
            each.push(diagnostic.render(&self.sources, color));
        }
        each.join("\n\n")
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `unwrap` and `main` have already written on the first line.
        write!(f, "\n{self}\n")
    }
}

impl std::error::Error for Report {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Span;

    #[test]
    fn messages_carry_their_places() {
        let mut sources = Sources::default();
        let file = sources.add("a.asm", "nop\n  oops");
        let placed = Diagnostic::error(Span { file, start: 6, end: 10 }, "unknown");
        let report = Report::new(sources, vec![placed, Diagnostic::unplaced("empty")]);
        let found: Vec<_> = report.messages().map(|m| (m.file, m.line, m.column, m.text)).collect();
        assert_eq!(found, [("a.asm", 2, 3, "unknown"), ("", 0, 0, "empty")]);
        assert!(format!("{report:?}").ends_with("^^^^\n\nerror: empty\n"));
    }
}
