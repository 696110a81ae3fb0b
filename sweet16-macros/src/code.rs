//! Building Rust code from templates.

use proc_macro::{Delimiter, Group, Span, TokenStream, TokenTree};

/// A template's tokens, with each `#` replaced by the next of `parts`.
pub fn fill<const N: usize>(template: &str, parts: [TokenStream; N]) -> TokenStream {
    fill_at(None, template, parts)
}

/// The same, with the template's own tokens shown at `span` in any message about them.
pub fn fill_at<const N: usize>(
    span: Option<Span>,
    template: &str,
    parts: [TokenStream; N],
) -> TokenStream {
    let tokens = template.parse().expect("templates are Rust, and hold no text of the user's");
    substitute(tokens, span, &mut parts.into_iter())
}

fn substitute(
    tokens: TokenStream,
    span: Option<Span>,
    parts: &mut impl Iterator<Item = TokenStream>,
) -> TokenStream {
    let mut out = Vec::new();
    for mut token in tokens {
        match &token {
            TokenTree::Punct(hole) if *hole == '#' => {
                out.extend(parts.next().unwrap_or_default());
                continue;
            }
            TokenTree::Group(group) => {
                token =
                    Group::new(group.delimiter(), substitute(group.stream(), span, parts)).into();
            }
            _ => {}
        }
        if let Some(span) = span {
            token.set_span(span);
        }
        out.push(token);
    }
    out.into_iter().collect()
}

pub fn one(token: impl Into<TokenTree>) -> TokenStream {
    token.into().into()
}

pub fn block(inside: TokenStream) -> TokenStream {
    one(Group::new(Delimiter::Brace, inside))
}
