//! Diagnostics as rustc's own errors and warnings, each at its token.

use proc_macro::{Delimiter, Group, Literal, Punct, Spacing, Span, TokenStream};
use sweet16_asm::diagnostic::{Diagnostic, Report, Severity};
use sweet16_asm::embed::TOKENS;

use crate::code::{fill, fill_at, one};
use crate::text::Text;

/// A `compile_error!` that underlines from `first` to `last`.
pub fn error(first: Span, last: Span, message: &str) -> TokenStream {
    let mut arguments = Group::new(Delimiter::Brace, one(Literal::string(message)));
    arguments.set_span(last);
    fill_at(Some(first), "::core::compile_error! #", [one(arguments)])
}

/// Every warning, then every error. The last error is the block's value, so no type error follows.
pub fn raise(report: &Report, text: &Text) -> TokenStream {
    let (mut warnings, mut errors) = (TokenStream::new(), Vec::new());
    for diagnostic in report.diagnostics() {
        let ((first, last), message) = place(diagnostic, report, text);
        match diagnostic.severity {
            Severity::Error => errors.push(error(first, last, &message)),
            _ => warnings.extend(warning(first, diagnostic.check.unwrap_or("warning"), &message)),
        }
    }
    warnings
        .into_iter()
        .chain(errors.into_iter().reduce(|all, next| fill("#; #", [all, next])).unwrap_or_default())
        .collect()
}

/// A macro cannot warn, but it can use something deprecated at the token.
fn warning(span: Span, check: &str, message: &str) -> TokenStream {
    let (hash, name) = (one(Punct::new('#', Spacing::Alone)), format!("sweet16_{check}"));
    let used = fill_at(Some(span), &name, []);
    let defined = fill_at(Some(Span::call_site().located_at(span)), &name, []);
    fill(
        "{ #[deprecated = #] const fn #() {} const _: () = #(); };",
        [hash, one(Literal::string(message)), defined, used],
    )
}

/// The tokens to blame, and what to say there.
fn place(diagnostic: &Diagnostic, report: &Report, text: &Text) -> ((Span, Span), String) {
    let is_token =
        |span: &sweet16_asm::source::Span| span.file == TOKENS && text.elsewhere.is_none();
    let first = (text.first_span(), text.first_span());
    let Some(span) = diagnostic.span.filter(|span| !is_token(span)) else {
        let mut message = diagnostic.message.clone();
        message.extend(diagnostic.help.iter().map(|help| format!("\nhelp: {help}")));
        for (at, note) in &diagnostic.notes {
            let (file, line) = match is_token(at) {
                true => (String::new(), text.span_at(at.start).line()),
                false => (
                    format!(" of {}", report.sources().name(at.file)),
                    report.sources().line(*at) as usize,
                ),
            };
            message += &format!("\nnote: {note} (line {line}{file})");
        }
        return (diagnostic.span.map_or(first, |span| text.spans(span)), message);
    };
    // rustc cannot point into another file, so the message draws it, at the token that led there.
    let (ours, notes): (Vec<_>, Vec<_>) =
        diagnostic.notes.iter().cloned().partition(|(at, _)| is_token(at));
    let drawn = Diagnostic { span: Some(span), notes, ..diagnostic.clone() }
        .render(report.sources(), false);
    let message = drawn.split_once(": ").map_or(&*drawn, |(_, rest)| rest).to_owned();
    (ours.last().map_or(first, |(at, _)| text.spans(*at)), message)
}
