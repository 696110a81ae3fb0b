//! Arithmetic on constants of different integer types, in a `macro_rules!` fragment.
//!
//! Rust refuses `SCREEN + ROW * 40` for a `u16` and a `u8`, though it is good assembly. With each
//! constant as an `i128` it compiles, and whatever Rust accepts keeps its value.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::Lit;

use crate::text::is_mark;

/// The operators whose result does not depend on the width of a type, as that of `<<` and `!` does.
const OPERATORS: &str = "+-*/%&|^";
/// How deep in brackets to look.
const DEEPEST: usize = 32;

/// The fragment with wide constants, if it is only paths and plain numbers joined by such operators.
pub fn widened(tokens: &[TokenTree]) -> Option<TokenStream> {
    match tokens {
        [TokenTree::Group(fragment)] if fragment.delimiter() == Delimiter::None => {
            let inside = Vec::from_iter(fragment.stream());
            (path_len(&inside) < inside.len()).then(|| arithmetic(&inside, DEEPEST))?
        }
        _ => None,
    }
}

fn arithmetic(mut rest: &[TokenTree], depth: usize) -> Option<TokenStream> {
    let (mut wide, mut wants_value) = (TokenStream::new(), true);
    while let Some(first) = rest.first() {
        let (taken, later) = rest.split_at(path_len(rest).max(1));
        let is_operator = matches!(first, TokenTree::Punct(mark) if mark.as_char() != ':');
        wide.extend(match (first, wants_value) {
            (TokenTree::Punct(mark), false) if OPERATORS.contains(mark.as_char()) => quote!(#mark),
            (_, false) => return None,
            _ if is_mark(first, '-') => quote!(#first),
            (TokenTree::Literal(literal), _) => match Lit::new(literal.clone()) {
                Lit::Int(number) if number.suffix().is_empty() => quote!(#literal),
                _ => return None,
            },
            (TokenTree::Group(group), _) => match group.delimiter() {
                Delimiter::Parenthesis | Delimiter::None => {
                    arithmetic(&Vec::from_iter(group.stream()), depth.checked_sub(1)?)?
                }
                _ => return None,
            },
            _ if is_operator => return None,
            _ => quote_spanned! {Span::call_site().located_at(first.span())=>
                sweet16_value::of_type(|| sweet16_value::probe(#(#taken)*).sweet16_wide(), #(#taken)* as _)
            },
        });
        (rest, wants_value) = (later, is_operator);
    }
    (!wants_value).then(|| quote!((#wide)))
}

/// How many tokens make the path that these start with.
fn path_len(tokens: &[TokenTree]) -> usize {
    let (mut len, mut rest) = (0, tokens);
    loop {
        let step = match rest {
            [TokenTree::Ident(_), ..] if len == 0 => 1,
            [first, second, TokenTree::Ident(_), ..]
                if is_mark(first, ':') && is_mark(second, ':') =>
            {
                3
            }
            _ => return len,
        };
        (len, rest) = (len + step, &rest[step..]);
    }
}
