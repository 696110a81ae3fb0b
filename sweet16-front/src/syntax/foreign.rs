//! Noticing a source for an assembler whose syntax we do not have.

use sweet16_base::context::Context;
use sweet16_base::diagnostic::{Diagnostic, Severity};
use sweet16_base::source::FileId;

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
        marks: |line| line.strip_prefix([']', ':']).is_some_and(starts_name),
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
    text.starts_with(|c: char| c.is_ascii_alphabetic())
}

impl Assembler {
    fn has_written(&self, line: &str) -> bool {
        let code = line.split(';').next().unwrap_or_default();
        let is_directive =
            |word: &str| self.directives.iter().any(|it| it.eq_ignore_ascii_case(word));
        // A label stands in the first column, and a directive first or after a label.
        let mut words = code.split_whitespace();
        let (first, has_label) = (words.next().unwrap_or_default(), starts_name(code));
        !code.trim_start().starts_with(['*', '/'])
            && ((self.marks)(code)
                || !has_label && is_directive(first)
                || has_label && words.next().is_some_and(is_directive))
    }
}

/// If a file is for another assembler, replaces all errors with one that says so.
pub fn name_other_assemblers(context: &mut Context) {
    let is_error = |found: &Diagnostic| found.severity == Severity::Error;
    let errors = context.diagnostics.iter().filter(|found| is_error(found));
    let mut files: Vec<FileId> = errors.filter_map(|found| Some(found.span?.file)).collect();
    files.dedup();
    for file in files {
        let is_here = |found: &Diagnostic| found.span.is_some_and(|span| span.file == file);
        let text = context.sources.text(file);
        let lines_of =
            |it: &Assembler| text.lines().take(10_000).filter(|line| it.has_written(line)).count();
        let best = ASSEMBLERS.iter().map(|it| (lines_of(it), it)).max_by_key(|&(lines, _)| lines);
        let mut here = context.diagnostics.iter().filter(|found| is_error(found) && is_here(found));
        let (Some((TELLING_LINES.., assembler)), Some(first)) = (best, here.next().cloned()) else {
            continue;
        };
        if 1 + here.count() < TELLING_LINES {
            continue;
        }
        let cause =
            format!("this file seems to be for {}, whose syntax is not supported", assembler.name);
        let fix = format!("rewrite it in classic syntax, as a `.s` file: {}", assembler.changes);
        let error =
            Diagnostic { span: first.span, notes: first.notes, ..Diagnostic::unplaced(cause) };
        // Errors elsewhere mostly follow from what this file did not define.
        context.diagnostics = vec![error.help(fix)];
        return;
    }
}
