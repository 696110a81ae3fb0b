//! Diagnostics as rustc's own errors and warnings, each at its token.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use sweet16_asm::diagnostic::{Diagnostic, Severity};
use sweet16_asm::embed::Tokens;
use sweet16_asm::source;
use syn::buffer::TokenBuffer;

use crate::assemble::Assembled;
use crate::text::{file_of, line_of};

/// Every warning, then every error. The last error is the block's value, so no type error follows.
pub fn raise(assembled: &Assembled) -> TokenStream {
    let (mut warnings, mut errors) = (Vec::new(), Vec::new());
    for diagnostic in assembled.embedded.report.diagnostics() {
        let ((first, last), message) = locate(diagnostic, assembled);
        match diagnostic.severity {
            Severity::Error => errors.push(error(first, last, &message).into_compile_error()),
            _ => warnings.push(warning(first, diagnostic.check.unwrap_or("warning"), &message)),
        }
    }
    quote!(#(#warnings)* #(#errors);*)
}

/// The one error of a program that uses a module whose own errors have been raised.
pub fn broken_module(path: &TokenStream) -> TokenStream {
    let mut span = Span::call_site();
    for token in path.clone() {
        span = token.span();
    }
    syn::Error::new(span, "this module has errors\nhelp: mend them first").into_compile_error()
}

/// An error for rustc to raise at a token if it evaluates this expression.
pub fn panic(span: Span, message: &str) -> TokenStream {
    let message = message.replace('{', "{{").replace('}', "}}");
    quote_spanned!(span=> ::core::panic!(#message))
}

/// An error that underlines from `first` to `last`.
fn error(first: Span, last: Span, message: &str) -> syn::Error {
    let ends = [quote_spanned!(first=> first), quote_spanned!(last=> last)];
    let ends = TokenBuffer::new2(quote!(#(#ends)*));
    let mut after = ends.begin();
    while let Some((_, rest)) = after.token_tree() {
        after = rest;
    }
    syn::Error::new_range(ends.begin()..after, message)
}

/// A macro cannot warn, but it can use something deprecated at the token.
fn warning(span: Span, check: &str, message: &str) -> TokenStream {
    let (defined, used) = warning_names(span, check);
    quote! {{
        #[deprecated = #message]
        const fn #defined() {}
        const _: () = #used();
    };}
}

/// The name of a warning's function, as it is defined and as it is used.
pub fn warning_names(span: Span, check: &str) -> (Ident, Ident) {
    let name = format!("sweet16_{check}");
    (Ident::new(&name, Span::call_site().located_at(span)), Ident::new(&name, span))
}

/// The first and last token to underline, and what to say there.
fn locate(diagnostic: &Diagnostic, assembled: &Assembled) -> ((Span, Span), String) {
    let sources = assembled.embedded.report.sources();
    let tokens_at = |span: source::Span| Some(assembled.text_of(span)?.spans(span));
    let start_of_macro = (assembled.own.first_span(), assembled.own.first_span());
    let mut underlined = start_of_macro;
    let mut is_in_module = false;
    if let Some(span) = diagnostic.span {
        let Some(tokens) = tokens_at(span) else {
            // rustc cannot point into another file, so the message draws it, at the token that led there.
            let mut drawn = Diagnostic { notes: Vec::new(), ..diagnostic.clone() };
            for (at, note) in &diagnostic.notes {
                match tokens_at(*at) {
                    Some(tokens) => underlined = tokens,
                    None => drawn.notes.push((*at, note.clone())),
                }
            }
            let drawn = drawn.render(sources, false);
            return (
                underlined,
                drawn.split_once(": ").map_or(&*drawn, |(_, rest)| rest).to_owned(),
            );
        };
        underlined = tokens;
        is_in_module = matches!(assembled.embedded.tokens(span.file), Some(Tokens::Module(_)));
    }
    let mut message = diagnostic.message.clone();
    if let Some(help) = &diagnostic.help {
        message += &format!("\nhelp: {help}");
    }
    for &(at, ref note) in &diagnostic.notes {
        // Which `.use` came first says nothing about the error.
        if is_in_module && note == "included here" {
            continue;
        }
        let (file, line) = match tokens_at(at) {
            Some((token, _)) => (file_of(token), line_of(token)),
            None => (sources.name(at.file).into(), sources.line(at)),
        };
        let file =
            if file == file_of(underlined.0) { String::new() } else { format!(" of {file}") };
        message += &format!("\nnote: {note} (line {line}{file})");
    }
    // rustc shows a token from another crate as the call that brought it in.
    if is_in_module {
        let (file, line) = (file_of(underlined.0), line_of(underlined.0));
        message += &format!("\nnote: the module has this at {file}:{line}");
    }
    (underlined, message)
}
