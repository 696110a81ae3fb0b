//! What every pass shares: the sources, the names in them, and the diagnostics so far.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Diagnostic, Severity};
use crate::language::{Dialect, Name, Names};
use crate::limits;
use crate::settings::Check;
use crate::source::{FileId, Locator, Sources, Span};

/// A span, and the macro call through which it was reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub span: Span,
    pub call: CallId,
}

impl Place {
    /// Another span in the same call.
    pub fn with(self, span: Span) -> Self {
        Self { span, ..self }
    }
}

/// One call of a macro or a function. The default stands for none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CallId(u32);

/// How a file came to be read.
#[derive(Clone, Copy)]
pub struct FileInfo {
    pub dialect: Dialect,
    pub included_at: Option<Span>,
    /// One of our own engine sources, which no line table or listing shows.
    pub built_in: bool,
    /// If it is the text of a `module!`: its index in the library.
    pub module: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Checkpoint {
    diagnostics: usize,
    printed: usize,
    had_errors: bool,
}

#[derive(Default)]
pub struct Context {
    pub sources: Sources,
    pub files: Vec<FileInfo>,
    pub names: Names,
    pub locator: Locator,
    /// The lines that `.print` has given.
    pub printed: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
    calls: Vec<(Name, Place)>,
    /// The index of the diagnostic for each span, outermost call and severity.
    reported: FxHashMap<(Option<Span>, Option<Span>, Severity), usize>,
    allowed: Vec<Check>,
    has_errors: bool,
}

impl Context {
    pub fn has_errors(&self) -> bool {
        self.has_errors
    }

    /// Whether no more diagnostics will be kept, so that there is no point in going on.
    pub fn is_full(&self) -> bool {
        self.diagnostics.len() > limits::DIAGNOSTICS
    }

    /// Whether an error at a place would be dropped, so that no time need go into its wording.
    pub fn would_drop_error(&self, at: Place) -> bool {
        let outermost = self.outermost_call(at.call);
        self.is_full() || self.reported.contains_key(&(Some(at.span), outermost, Severity::Error))
    }

    fn outermost_call(&self, call: CallId) -> Option<Span> {
        Some(self.callers(call).last()?.1.span)
    }

    pub fn file(&self, file: FileId) -> FileInfo {
        self.files[usize::from(file.0)]
    }

    /// Whether a span is in a user's Kick file, which has Kick's meaning in every detail.
    pub fn is_kick_file(&self, span: Span) -> bool {
        let file = self.file(span.file);
        file.dialect == Dialect::Kick && !file.built_in
    }

    pub fn text(&self, span: Span) -> &str {
        self.sources.text(span.file).get(span.start as usize..span.end as usize).unwrap_or("")
    }

    pub fn enter_call(&mut self, name: Name, at: Place) -> CallId {
        self.calls.push((name, at));
        CallId(self.calls.len() as u32)
    }

    /// Forgets the latest call, which nothing may refer to any more.
    pub fn forget_call(&mut self, call: CallId) {
        if call.0 as usize == self.calls.len() {
            self.calls.pop();
        }
    }

    /// Marks what has been said so far, for [`Self::take_back`].
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            diagnostics: self.diagnostics.len(),
            printed: self.printed.len(),
            had_errors: self.has_errors,
        }
    }

    /// Takes back all that has been reported or printed since a checkpoint, and says whether that
    /// held an error.
    pub fn take_back(&mut self, checkpoint: Checkpoint) -> bool {
        let taken = self.diagnostics.split_off(checkpoint.diagnostics);
        self.reported.retain(|_, &mut index| index < checkpoint.diagnostics);
        self.printed.truncate(checkpoint.printed);
        self.has_errors = checkpoint.had_errors;
        taken.iter().any(|found| found.severity == Severity::Error)
    }

    /// The statement, outside any macro, through which a place was reached.
    pub fn outermost(&self, place: Place) -> Span {
        self.callers(place.call).last().map_or(place.span, |(_, at)| at.span)
    }

    /// The macro calls that led to `call`, innermost first.
    pub fn callers(&self, call: CallId) -> impl Iterator<Item = (Name, Place)> {
        let get = |CallId(id)| id.checked_sub(1).map(|index| self.calls[index as usize]);
        std::iter::successors(get(call), move |(_, at)| get(at.call))
    }

    /// Reports an error with its fix.
    pub fn error(&mut self, at: Place, cause: impl Into<String>, fix: impl Into<String>) {
        self.report(at.call, Diagnostic::error(at.span, cause).help(fix));
    }

    /// Turns a check off.
    pub fn allow(&mut self, check: Check) {
        if !self.allows(check) {
            self.allowed.push(check);
        }
    }

    pub fn allows(&self, check: Check) -> bool {
        self.allowed.contains(&check)
    }

    /// Reports what a check found, unless the check is allowed.
    pub fn report_check(&mut self, check: Check, at: Place, diagnostic: Diagnostic) {
        if !self.allows(check) {
            let fix = diagnostic.help.as_deref().unwrap_or_default();
            let fix = format!("{fix}; if it is meant, write `.allow {check}`");
            self.report(at.call, diagnostic.help(fix).check(check.name()));
        }
    }

    /// Keeps a diagnostic, with the macro calls and includes that led to it. One place gets one
    /// error and one warning at most, however often a loop comes by.
    pub fn report(&mut self, call: CallId, mut diagnostic: Diagnostic) {
        let is_error = diagnostic.severity == Severity::Error;
        self.has_errors |= is_error;
        // Warnings leave room for errors.
        if self.is_full() || !is_error && self.diagnostics.len() >= limits::DIAGNOSTICS / 2 {
            return;
        }
        let outermost = self.outermost_call(call);
        let (key, index) =
            ((diagnostic.span, outermost, diagnostic.severity), self.diagnostics.len());
        if diagnostic.span.is_some() && *self.reported.entry(key).or_insert(index) != index {
            return;
        }
        let own_notes = diagnostic.notes.len();
        for (name, at) in self.callers(call) {
            // A call that has led to itself is shown once.
            if diagnostic.notes[own_notes..].iter().all(|(shown, _)| *shown != at.span) {
                let note = format!("in this call of `{}`", self.names.text(name));
                diagnostic.notes.push((at.span, note));
            }
        }
        let mut inner = outermost.or(diagnostic.span);
        while let Some(at) = inner.and_then(|span| self.file(span.file).included_at) {
            diagnostic.notes.push((at, "included here".into()));
            inner = Some(at);
        }
        self.diagnostics.push(diagnostic);
        if self.diagnostics.len() == limits::DIAGNOSTICS {
            let cause = format!("stopped after {} errors", limits::DIAGNOSTICS);
            self.diagnostics.push(Diagnostic::unplaced(cause).help("mend these, and build again"));
        }
    }
}
