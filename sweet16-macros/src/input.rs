//! The parts of a macro's input that are Rust's syntax rather than assembly.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{LitStr, Token, braced, bracketed, token};

/// The input of a macro that the `sweet16` crate calls on the user's behalf.
pub struct WithFacade {
    /// The `$crate` of the `sweet16` crate, whatever the user has named it.
    pub facade: TokenStream,
    pub rest: TokenStream,
}

impl WithFacade {
    /// This is no `Parse`, since syn would recurse through all of the user's brackets.
    pub fn split(input: TokenStream) -> Self {
        let mut tokens = input.into_iter();
        let facade = tokens.next().into_token_stream();
        let mut rest = TokenStream::new();
        rest.extend(tokens);
        Self { facade, rest }
    }
}

/// The argument of `include_program!`.
pub struct FileName(pub LitStr);

impl Parse for FileName {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let usage = input
            .error("expected the name of a file\nhelp: write `include_program!(\"game.asm\")`");
        match (input.parse(), input.parse::<Option<Token![,]>>()) {
            (Ok(name), Ok(_)) if input.is_empty() => Ok(Self(name)),
            _ => Err(usage),
        }
    }
}

/// The input of `module!`.
pub struct ModuleDefinitions(pub Vec<ModuleDefinition>);

pub struct ModuleDefinition {
    pub name: Ident,
    /// Its `#[cfg]` attributes, which apply to all that it expands to.
    pub conditions: TokenStream,
    /// What comes before the braces, to be parsed as a [`ModuleHeader`].
    pub header: TokenStream,
    pub source: TokenStream,
}

pub struct ModuleHeader {
    pub attributes: Vec<TokenStream>,
    pub visibility: TokenStream,
    pub name: Ident,
}

const MODULE_USAGE: &str = "expected a name and braces\nhelp: write `module! { pub name { … } }`";

impl Parse for ModuleDefinitions {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let mut definitions = Vec::new();
        while !input.is_empty() {
            definitions.push(ModuleDefinition::parse(input)?);
        }
        Ok(Self(definitions))
    }
}

impl Parse for ModuleDefinition {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let ModuleHeader { attributes, visibility, name } = ModuleHeader::parse(input)?;
        if !input.peek(token::Brace) {
            return Err(syn::Error::new(name.span(), MODULE_USAGE));
        }
        let source;
        braced!(source in input);
        let mut conditions = TokenStream::new();
        for attribute in &attributes {
            if follows(condition, attribute.clone()) {
                conditions.extend(quote!(#[#attribute]));
            }
        }
        let header = quote!(#(#[#attributes])* #visibility #name);
        Ok(Self { conditions, name, header, source: source.parse()? })
    }
}

impl Parse for ModuleHeader {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let mut attributes = Vec::new();
        while input.peek(Token![#]) {
            input.parse::<Token![#]>()?;
            let attribute;
            bracketed!(attribute in input);
            attributes.push(attribute.parse()?);
        }
        let mut visibility = TokenStream::new();
        if let Some(public) = input.parse::<Option<Token![pub]>>()? {
            Ident::new("pub", public.span).to_tokens(&mut visibility);
            if input.peek(token::Paren) {
                input.parse::<TokenTree>()?.to_tokens(&mut visibility);
            }
        }
        let name = input.parse().map_err(|error| syn::Error::new(error.span(), MODULE_USAGE))?;
        Ok(Self { attributes, visibility, name })
    }
}

/// Whether a grammar takes all of some tokens.
pub fn follows(grammar: fn(ParseStream) -> syn::Result<()>, tokens: TokenStream) -> bool {
    grammar.parse2(tokens).is_ok()
}

fn keyword(input: ParseStream, wanted: &str) -> syn::Result<()> {
    let word: Ident = input.parse()?;
    if word == wanted { Ok(()) } else { Err(syn::Error::new(word.span(), "expected another word")) }
}

/// The inside of `#[cfg(…)]`.
fn condition(input: ParseStream) -> syn::Result<()> {
    keyword(input, "cfg")?;
    input.parse::<TokenStream>()?;
    Ok(())
}

/// What comes after the `#` of `#[doc = …]` or `#![doc = …]`.
fn doc_attribute(input: ParseStream) -> syn::Result<()> {
    let inside;
    input.parse::<Option<Token![!]>>()?;
    bracketed!(inside in input);
    keyword(&inside, "doc")?;
    inside.parse::<Token![=]>()?;
    inside.parse::<TokenStream>()?;
    Ok(())
}

/// How many of the tokens after a `#` make it a doc comment, if it is one.
pub fn doc_comment_len(after_hash: &[TokenTree]) -> Option<usize> {
    let len = match after_hash {
        [TokenTree::Group(_), ..] => 1,
        [TokenTree::Punct(_), TokenTree::Group(_), ..] => 2,
        _ => return None,
    };
    let attribute = &after_hash[..len];
    follows(doc_attribute, quote!(#(#attribute)*)).then_some(len)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_name_is_one_string() {
        let name = |tokens| syn::parse2(tokens).ok().map(|FileName(name)| name.value());
        assert_eq!(name(quote!(r"a\b.asm",)).as_deref(), Some(r"a\b.asm"));
        for wrong in [quote!(), quote!(game.asm), quote!("a", "b"), quote!(b"a")] {
            assert_eq!(name(wrong), None);
        }
    }

    #[test]
    fn only_doc_attributes_are_comments() {
        let len = |tokens: TokenStream| doc_comment_len(&Vec::from_iter(tokens));
        assert_eq!(len(quote!([doc = "text"] nop)), Some(1));
        assert_eq!(len(quote!(![doc = "text"])), Some(2));
        assert_eq!(len(quote!([doc + 1])), None);
        assert_eq!(len(quote!(-[doc = 1])), None);
    }
}
