//! Drawing a diagnostic as rustc does.
//!
//! Only the line on which a span starts is shown, cut down if it is long. Control characters are
//! replaced, so that a source cannot send commands to the terminal.
//!
//! The layout is that of the annotate-snippets crate, and a test compares the two. That crate can
//! do far more, and would add a tenth to every user's clean build.

use unicode_width::UnicodeWidthChar;

use super::{Diagnostic, Severity};
use crate::source::{Sources, Span, floor_boundary};

/// The most bytes shown of a span. A line that is no longer is shown whole.
const MAX_EXCERPT: usize = 130;
/// The bytes shown before the span in a longer line, and the fewest after it.
const MAX_CONTEXT: usize = 60;
/// The most bytes shown of a message, which may quote a huge token.
const MAX_MESSAGE: usize = 2000;

/// The ANSI codes that start a kind of text.
type Style = &'static str;
const BOLD: Style = "\x1b[1m";
const ERROR: Style = "\x1b[1m\x1b[91m";
const WARNING: Style = "\x1b[1m\x1b[33m";
const NOTE: Style = "\x1b[1m\x1b[92m";
const MARGIN: Style = "\x1b[1m\x1b[94m";

impl Diagnostic {
    /// The diagnostic with its source lines, without a final line end; in ANSI colours if `color`.
    pub fn render(&self, sources: &Sources, color: bool) -> String {
        let mut page = Page { sources, color, margin: 0, lines: Vec::new() };
        if let Some(span) = self.span {
            page.make_room_for(span);
        }
        for &(span, _) in &self.notes {
            page.make_room_for(span);
        }

        let (mut title, style) = match self.severity {
            Severity::Error => (String::from("error"), ERROR),
            Severity::Warning => (String::from("warning"), WARNING),
        };
        if let Some(check) = self.check {
            title = format!("{title}[{check}]");
        }
        let message = page.paint(BOLD, &after_label(title.len(), &self.message));
        page.lines.push(page.paint(style, &title) + &message);
        if let Some(span) = self.span {
            page.excerpt(span, style);
        }
        if self.help.is_some() || !self.notes.is_empty() {
            page.lines.push(page.bar(""));
        }
        if let Some(help) = &self.help {
            let indent = " ".repeat(page.margin + 1);
            let label = page.paint(MARGIN, "= ") + &page.paint(BOLD, "help");
            let help = after_label(indent.len() + "= help".len(), help);
            page.lines.push(format!("{indent}{label}{help}"));
        }
        for (span, note) in &self.notes {
            page.lines.push(page.paint(NOTE, "note") + &after_label("note".len(), note));
            page.excerpt(*span, NOTE);
        }
        page.lines.join("\n")
    }
}

struct Page<'a> {
    sources: &'a Sources,
    color: bool,
    /// The digits of the highest line number.
    margin: usize,
    lines: Vec<String>,
}

impl Page<'_> {
    fn has_source(&self, span: Span) -> bool {
        usize::from(span.file.0) < self.sources.len()
    }

    fn make_room_for(&mut self, span: Span) {
        if self.has_source(span) {
            self.margin = self.margin.max(self.sources.line(span).to_string().len());
        }
    }

    fn paint(&self, style: Style, text: &str) -> String {
        if self.color { format!("{style}{text}\x1b[0m") } else { text.into() }
    }

    /// The margin of one row, with a line number or without.
    fn bar(&self, number: &str) -> String {
        let padded = format!("{number:>0$}", self.margin);
        let padded = if number.is_empty() { padded } else { self.paint(MARGIN, &padded) };
        format!("{padded} {}", self.paint(MARGIN, "|"))
    }

    /// Adds a span's place, its line, and the carets under it.
    fn excerpt(&mut self, span: Span, style: Style) {
        if !self.has_source(span) {
            return;
        }
        let (line, column) = self.sources.line_column(span);
        let (indent, arrow) = (" ".repeat(self.margin), self.paint(MARGIN, "--> "));
        let path = printable(self.sources.name(span.file));
        self.lines.push(format!("{indent}{arrow}{path}:{line}:{column}"));
        self.lines.push(self.bar(""));

        let [before, marked, after] = split_line(self.sources, span);
        let mut row = self.bar(&line.to_string());
        if !(before.is_empty() && marked.is_empty() && after.is_empty()) {
            row = format!("{row} {before}{marked}{after}");
        }
        self.lines.push(row);
        let carets = self.paint(style, &"^".repeat(columns(&marked).max(1)));
        self.lines.push(format!("{} {}{carets}", self.bar(""), " ".repeat(columns(&before))));
    }
}

/// What is shown of a span's line before the span, in it and after it.
fn split_line(sources: &Sources, span: Span) -> [String; 3] {
    let (line, start) = sources.line_offset(span);
    let text = sources.line_text(span.file, line);
    let length = (span.end.saturating_sub(span.start) as usize).min(MAX_EXCERPT);
    let end = floor_boundary(text, start + length);
    let context = if text.len() <= MAX_EXCERPT { MAX_EXCERPT } else { MAX_CONTEXT };
    let first = floor_boundary(text, start.saturating_sub(context));
    let last = floor_boundary(text, (end + context).max(first + MAX_EXCERPT));
    let dots = |is_cut: bool| String::from(if is_cut { "..." } else { "" });
    [
        dots(first > 0) + &printable(&text[first..start]),
        printable(&text[start..end]),
        printable(&text[end..last]) + &dots(last < text.len()),
    ]
}

/// How wide a terminal draws some text.
fn columns(text: &str) -> usize {
    text.chars().fold(0, |sum, character| sum + character.width().unwrap_or(1))
}

/// A colon and a message, whose later lines start under its first.
fn after_label(label_columns: usize, message: &str) -> String {
    let line_break = format!("\n{}", " ".repeat(label_columns + ": ".len()));
    format!(": {}", sentence(message).replace('\n', &line_break))
}

fn sentence(text: &str) -> String {
    if text.len() <= MAX_MESSAGE {
        return printable(text);
    }
    let head = &text[..floor_boundary(text, 200)];
    let tail = &text[floor_boundary(text, text.len() - 200)..];
    printable(&format!("{head}...{tail}"))
}

fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match character {
            '\n' => shown.push('\n'),
            '\t' => shown.push_str("    "),
            // A joiner would make one picture of several, and the carets would miss.
            '\u{200d}' => {}
            // Unicode has a picture for each ASCII control character.
            '\0'..='\x1f' => {
                shown.push(char::from_u32(0x2400 + u32::from(character)).unwrap_or('?'))
            }
            '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                shown.push('\u{fffd}')
            }
            _ => shown.push(character),
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

    use super::*;
    use crate::source::FileId;

    #[test]
    fn it_looks_like_rustc() {
        let mut sources = Sources::default();
        let file = sources.add("a.asm", "top: nop\ntop: rts\n");
        let diagnostic = Diagnostic::warning(Span { file, start: 9, end: 12 }, "`top` again")
            .check("twice")
            .help("rename one")
            .note(Span { file, start: 0, end: 3 }, "first defined here");
        let expected = "\
warning[twice]: `top` again
 --> a.asm:2:1
  |
2 | top: rts
  | ^^^
  |
  = help: rename one
note: first defined here
 --> a.asm:1:1
  |
1 | top: nop
  | ^^^";
        assert_eq!(diagnostic.render(&sources, false), expected);
    }

    fn with_annotate_snippets(found: &Diagnostic, sources: &Sources, color: bool) -> String {
        let excerpt = |span: Span| {
            let (line, start) = sources.line_offset(span);
            let text = sources.line_text(span.file, line);
            let end = text.len().min(start + (span.end - span.start) as usize);
            Snippet::source(format!("{text}\n"))
                .path(sources.name(span.file))
                .line_start(line as usize)
                .annotation(AnnotationKind::Primary.span(start..end))
        };
        let level = if found.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let title = level.primary_title(&found.message);
        let title = found.check.into_iter().fold(title, |title, check| title.id(check));
        let help = found.help.as_ref().map(|help| Level::HELP.message(help));
        let main = Group::with_title(title).elements(found.span.map(excerpt)).elements(help);
        let notes = found.notes.iter().map(|(span, note)| {
            Group::with_title(Level::NOTE.secondary_title(note)).element(excerpt(*span))
        });
        let groups: Vec<_> = std::iter::once(main).chain(notes).collect();
        if color { Renderer::styled() } else { Renderer::plain() }.render(&groups)
    }

    #[test]
    fn short_lines_are_drawn_as_annotate_snippets_draws_them() {
        const PIECES: [&str; 9] =
            ["lda", " #1", "x ", "é", "漢", "e\u{301}", "a\t", "a\u{200d}b", "\n"];
        for seed in 0..2000 {
            let mut random = fastrand::Rng::with_seed(seed);
            let pieces: Vec<_> = (0..9).map(|_| random.choice(PIECES).unwrap()).collect();
            let blank = "\n".repeat(random.choice([0, 7, 98]).unwrap());
            let mut sources = Sources::default();
            let file = sources.add("a.asm", blank.clone() + &pieces.concat());
            let offset = |piece| (blank.len() + pieces[..piece].concat().len()) as u32;
            let span = |random: &mut fastrand::Rng| {
                let first = random.usize(..=9);
                Span { file, start: offset(first), end: offset(random.usize(first..=9)) }
            };
            let found = Diagnostic {
                severity: random.choice([Severity::Error, Severity::Warning]).unwrap(),
                span: random.bool().then(|| span(&mut random)),
                check: random.bool().then_some("name"),
                help: random.bool().then(|| "one\ntwo".into()),
                notes: (0..random.u8(..3)).map(|_| (span(&mut random), "a\nnote".into())).collect(),
                ..Diagnostic::unplaced(random.choice(["short", "two\n\tlines"]).unwrap())
            };
            for color in [false, true] {
                // That crate colours each line of a message on its own.
                if !(color && found.message.contains('\n')) {
                    let expected = with_annotate_snippets(&found, &sources, color);
                    assert_eq!(found.render(&sources, color), expected, "seed {seed}");
                }
            }
        }
    }

    #[test]
    fn a_long_line_is_cut_on_both_sides_of_the_span() {
        let mut sources = Sources::default();
        let file = sources.add("a.asm", format!("{0}here{0}", "-".repeat(100)));
        let shown =
            Diagnostic::error(Span { file, start: 100, end: 104 }, "x").render(&sources, false);
        let (before, after, spaces) = ("-".repeat(60), "-".repeat(66), " ".repeat(63));
        assert!(
            shown.ends_with(&format!("| ...{before}here{after}...\n  | {spaces}^^^^")),
            "{shown}"
        );
    }

    #[test]
    fn a_huge_line_is_cut_and_keeps_its_column() {
        let mut sources = Sources::default();
        let file = sources.add("a.asm", "é".repeat(500_000));
        let span = Span { file, start: 600_000, end: 900_000 };
        let shown = Diagnostic::error(span, "x".repeat(99_999)).render(&sources, false);
        assert!(shown.contains("a.asm:1:300001") && shown.len() < 2000, "{shown}");
    }

    #[test]
    fn any_span_renders_without_control_characters() {
        let mut sources = Sources::default();
        let wide = format!("{0}\t{0}\u{301}", "漢\u{200d}a".repeat(45));
        sources.add("\x1b[2J", format!("\t\x1b[0mé\u{9b}\r\n\n{}x\n{wide}", " ".repeat(200)));
        for (file, start) in (0..900).map(|start| (0, start)).chain([(7, 0)]) {
            for end in [0, start, start + 1, start + 130, u32::MAX] {
                let span = Span { file: FileId(file), start, end };
                let shown = Diagnostic::error(span, "\x07").render(&sources, false);
                assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
            }
        }
    }
}
