//! Fetches the modules that a macro uses.
//!
//! A macro cannot look a path up, but it can expand to a call of another by that path. So each
//! `module!` defines a macro, which adds its records to its input and calls the first macro that the
//! input names. The last to be named is ours:
//!
//! ```text
//! a::sweet16_module! { [b::sweet16_module] [link_program] FACADE {HEADER} {SOURCE} }
//! link_program! { FACADE {HEADER} {SOURCE} [a's records] [b's records] }
//! ```

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Token, braced, bracketed};

use crate::input::follows;
use crate::record::Record;
use crate::text::{Text, is_mark};

/// A `.use` directive.
pub struct UsePath {
    /// Where it starts in the text.
    pub offset: u32,
    pub path: TokenStream,
}

/// The directives in a text. One with no proper path is left for the assembler to report.
pub fn find(text: &Text) -> Vec<UsePath> {
    let mut found = Vec::new();
    let leaves = text.leaves();
    let mut rest = leaves.as_slice();
    while let [(offset, dot), (_, name), after @ ..] = rest {
        rest = &rest[1..];
        if is_mark(dot, '.')
            && matches!(name, TokenTree::Ident(word) if word.to_string().eq_ignore_ascii_case("use"))
        {
            let mut path = TokenStream::new();
            for (_, token) in after {
                if !is_mark(token, ':') && !matches!(token, TokenTree::Ident(word) if word != "as")
                {
                    break;
                }
                token.to_tokens(&mut path);
            }
            if follows(rust_path, path.clone()) {
                found.push(UsePath { offset: *offset, path });
            }
        }
    }
    found
}

/// Names with `::` between them, and perhaps before the first.
fn rust_path(input: ParseStream) -> syn::Result<()> {
    input.parse::<Option<Token![::]>>()?;
    Ident::parse_any(input)?;
    while !input.is_empty() {
        input.parse::<Token![::]>()?;
        Ident::parse_any(input)?;
    }
    Ok(())
}

/// The offset of each `.use`, and the id of its module. `fetched` has a list for each.
pub fn ids(found: &[UsePath], fetched: &[Vec<Record>]) -> Vec<(u32, String)> {
    let mut ids = Vec::new();
    for (found, records) in found.iter().zip(fetched) {
        if let Some(used) = records.first() {
            ids.push((found.offset, used.id.clone()));
        }
    }
    ids
}

/// The call that fetches a text's modules and then calls `next`, unless it uses none.
pub fn fetch(
    text: &Text,
    facade: &TokenStream,
    next: TokenStream,
    header: TokenStream,
    source: &TokenStream,
) -> Option<TokenStream> {
    let found = find(text);
    let (UsePath { path: first, .. }, others) = found.split_first()?;
    let mut calls = TokenStream::new();
    for UsePath { path, .. } in others {
        calls.extend(quote!([#path::sweet16_module]));
    }
    Some(quote! {
        #first::sweet16_module! {
            #calls [#facade::__private::#next] #facade { #header } { #source }
        }
    })
}

/// The rules of the macro that hands a module's records on.
pub fn rules(records: &TokenStream) -> TokenStream {
    quote!(([$($next:tt)*] $($rest:tt)*) => { $($next)*! { $($rest)* [#records] } };)
}

/// The input of the macro at the end of the calls.
pub struct Fetched {
    pub facade: TokenStream,
    pub header: TokenStream,
    pub source: TokenStream,
    /// For each `.use`: its module, then every one that it uses in turn.
    pub records: Vec<Vec<Record>>,
}

impl Parse for Fetched {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let facade = input.parse::<TokenTree>()?.into();
        let (header, source);
        braced!(header in input);
        braced!(source in input);
        let mut records = Vec::new();
        while !input.is_empty() {
            let list;
            bracketed!(list in input);
            let mut modules = Vec::new();
            while !list.is_empty() {
                modules.push(Record::parse(&list)?);
            }
            records.push(modules);
        }
        Ok(Self { facade, header: header.parse()?, source: source.parse()?, records })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_ends_at_as_or_with_its_statement() {
        let text = Text::of(quote!(.use crate::a::b as c; nop; { .use ::d } .use 5; .use e f));
        let paths: Vec<_> = find(&text).iter().map(|found| found.path.to_string()).collect();
        assert_eq!(paths, ["crate :: a :: b", ":: d"]);
    }
}
