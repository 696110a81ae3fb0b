//! Noticing a source for an assembler whose syntax we do not have.

use sweet16_base::context::Context;
use sweet16_base::diagnostic::{Diagnostic, Severity};
use sweet16_base::source::FileId;

use super::hint::count_lines;

/// With fewer such lines, each is better served by its own error.
const TELLING_LINES: usize = 4;

struct Assembler {
    name: &'static str,
    /// Directives, in lower case, that only it has.
    directives: &'static [&'static str],
    /// Whether a line has some other mark of it.
    marks: fn(&str) -> bool,
    changes: &'static str,
}

const ASSEMBLERS: [Assembler; 4] = [
    Assembler {
        name: "ACME",
        directives: &[
            "!addr",
            "!align",
            "!binary",
            "!bin",
            "!by",
            "!byte",
            "!8",
            "!16",
            "!cpu",
            "!fill",
            "!if",
            "!ifdef",
            "!macro",
            "!pet",
            "!pseudopc",
            "!scr",
            "!source",
            "!src",
            "!text",
            "!to",
            "!wo",
            "!word",
            "!zn",
            "!zone",
        ],
        marks: |line| line.trim_start().strip_prefix('+').is_some_and(starts_name),
        changes: "`!byte` and its kin take `.`, `!zone` is `.scope`, `!macro m {` is `.macro m`, \
                  `+m` is `m`, and the label `.name` is `@name`",
    },
    Assembler {
        name: "Merlin",
        directives: &[
            "<<<", ">>>", "asc", "dci", "ddb", "dend", "dum", "eom", "fin", "hex", "lup", "mac",
            "--^", "mx", "pmc", "put", "xc",
        ],
        marks: |line| matches!(line.as_bytes(), [b']' | b':', ..]) && starts_name(&line[1..]),
        changes: "`:name` is `@name`, `]name =` is `name .set`, `MAC` is `.macro` with named \
                  parameters, `ASC` and `HEX` are `.byte`, and arithmetic needs brackets",
    },
    Assembler {
        name: "the S-C Assembler",
        directives: &[".as", ".at", ".bs", ".da", ".em", ".eq", ".hs", ".ma", ".or", ".ta", ".tf"],
        marks: |line| {
            let first = line.split_whitespace().next().unwrap_or_default();
            first.len() == 4 && line.starts_with(first) && first.parse::<u16>().is_ok()
        },
        changes: "line numbers go, `.OR` is `ORG`, `.EQ` is `EQU`, `.DA` is `DW`, `.HS` and `.AS` \
                  are `.byte`, `/x` is `#>x`, the label `.1` is `@1`, and comments need `;`",
    },
    Assembler {
        name: "xa",
        directives: &[
            ".(", ".)", ".asc", ".aasc", ".dsb", "#include", "#ifdef", "#ifndef", "#echo",
        ],
        marks: |_| false,
        changes: "`.(` and `.)` are `.scope` and `.endscope`, `.asc` is `.byte`, `.dsb` is `.res`, \
                  `#include` and its kin take `.`, and each statement needs its own line",
    },
];

fn starts_name(text: &str) -> bool {
    matches!(text.as_bytes(), [first, ..] if first.is_ascii_alphabetic())
}

impl Assembler {
    fn has_written(&self, line: &str) -> bool {
        let code = line.split(';').next().unwrap_or_default();
        let is_directive =
            |word: &str| self.directives.iter().any(|it| it.eq_ignore_ascii_case(word));
        // A label stands in the first column, and a directive first or after a label.
        let mut words = code.split_whitespace();
        let (first, has_label) = (words.next().unwrap_or_default(), starts_name(code));
        !matches!(first.as_bytes(), [b'*' | b'/', ..])
            && ((self.marks)(code)
                || !has_label && is_directive(first)
                || has_label && words.next().is_some_and(is_directive))
    }
}

/// If a file is for another assembler, replaces all errors with one that says so.
pub fn name_other_assemblers(context: &mut Context) {
    let mut last_file = None;
    for first in &context.diagnostics {
        let Some(file) = file_of_error(first) else { continue };
        if last_file.replace(file) == Some(file) {
            continue;
        }
        let Some(assembler) = likely_assembler(context.sources.text(file)) else { continue };
        let mut errors = 0;
        for found in &context.diagnostics {
            errors += usize::from(file_of_error(found) == Some(file));
        }
        if errors < TELLING_LINES {
            continue;
        }
        let cause =
            format!("this file seems to be for {}, whose syntax is not supported", assembler.name);
        let fix = format!("rewrite it in classic syntax, as a `.s` file: {}", assembler.changes);
        let error = Diagnostic {
            span: first.span,
            notes: first.notes.clone(),
            ..Diagnostic::unplaced(cause)
        };
        // Errors elsewhere mostly follow from what this file did not define.
        context.diagnostics = vec![error.help(fix)];
        return;
    }
}

fn file_of_error(found: &Diagnostic) -> Option<FileId> {
    if found.severity == Severity::Error { Some(found.span?.file) } else { None }
}

/// The assembler whose marks are on the most lines, if those are enough to tell.
fn likely_assembler(text: &str) -> Option<&'static Assembler> {
    let (mut best, mut most) = (None, TELLING_LINES);
    for assembler in &ASSEMBLERS {
        let lines = count_lines(text, &|line| assembler.has_written(line));
        if lines >= most {
            (best, most) = (Some(assembler), lines);
        }
    }
    best
}
