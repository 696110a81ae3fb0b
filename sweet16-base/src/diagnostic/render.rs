//! Drawing a diagnostic as rustc does, through annotate-snippets.
//!
//! Only the line on which a span starts is shown, cut down if it is huge. Control characters are
//! replaced, so that a source cannot send commands to the terminal.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Severity};
use crate::source::{Sources, Span, floor_boundary};

/// The most bytes shown of a span, and of the line on each side of it.
const MAX_EXCERPT: usize = 240;
/// The most bytes shown of a message, which may quote a huge token.
const MAX_MESSAGE: usize = 2000;

impl Diagnostic {
    /// The diagnostic with its source lines, without a final line end; in ANSI colours if `color`.
    pub fn render(&self, sources: &Sources, color: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut title = level.primary_title(sentence(&self.message));
        if let Some(check) = self.check {
            title = title.id(check);
        }
        let mut main = Group::with_title(title);
        if let Some(span) = self.span {
            main = with_excerpt(main, sources, span);
        }
        if let Some(help) = &self.help {
            main = main.element(Level::HELP.message(sentence(help)));
        }
        let mut groups = vec![main];
        for (span, note) in &self.notes {
            let group = Group::with_title(Level::NOTE.secondary_title(sentence(note)));
            groups.push(with_excerpt(group, sources, *span));
        }
        if color { Renderer::styled() } else { Renderer::plain() }.render(&groups)
    }
}

fn with_excerpt<'a>(group: Group<'a>, sources: &Sources, span: Span) -> Group<'a> {
    if usize::from(span.file.0) >= sources.len() {
        return group;
    }
    let path = printable(sources.name(span.file));
    let (line, start) = sources.line_offset(span);
    let text = sources.line_text(span.file, line);
    let length = (span.end.saturating_sub(span.start) as usize).min(MAX_EXCERPT);
    let end = floor_boundary(text, start + length);
    let cut = start > MAX_EXCERPT;
    let mut shown = if cut {
        format!("...{}", printable(&text[floor_boundary(text, start - 40)..start]))
    } else {
        printable(&text[..start])
    };
    let mark_start = shown.len();
    shown += &printable(&text[start..end]);
    let mark = AnnotationKind::Primary.span(mark_start..shown.len());
    shown += &printable(&text[end..floor_boundary(text, end + MAX_EXCERPT)]);
    shown.push('\n');
    let snippet = Snippet::source(shown).line_start(line as usize).annotation(mark);
    if cut {
        // The renderer would count the column from the cut.
        let column = sources.line_column(span).1 as usize;
        group.element(Origin::path(path).line(line as usize).char_column(column)).element(snippet)
    } else {
        group.element(snippet.path(path))
    }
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
    let replace = |c: char| match c {
        '\t' | '\n' => c,
        // Unicode has a picture for each ASCII control character.
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(c)).unwrap_or(c),
        '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => c,
    };
    text.chars().map(replace).collect()
}

#[cfg(test)]
mod tests {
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
