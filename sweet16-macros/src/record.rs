//! A module as tokens, which is how it travels from its `module!` to the macros that use it.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::parse::{Parse, ParseStream};
use syn::{LitBool, LitInt, LitStr, braced, bracketed};

/// What the id of one of `sweet16::routines` starts with.
pub const ROUTINES: &str = "routines_";

#[derive(Default)]
pub struct Record {
    /// What tells it from every other module.
    pub id: String,
    /// Whether its errors have been reported.
    pub is_broken: bool,
    /// Where to look for the files that it names.
    pub folder: String,
    /// The offset of each `.use` in its text, and the id of that module.
    pub uses: Vec<(u32, String)>,
    /// The offset of each Rust value in its text, and the type of its constant.
    pub values: Vec<(u32, TokenStream)>,
    /// Its text: a string for each token, with that token's span.
    pub pieces: Vec<Literal>,
}

impl Record {
    /// The associated constant of a module's `Values` that holds the Rust value at an offset.
    pub fn constant(&self, offset: u32) -> Option<Ident> {
        let has_value = self.values.iter().any(|&(known, _)| known == offset);
        if has_value { Some(format_ident!("{}_{offset}", self.id.to_uppercase())) } else { None }
    }
}

impl ToTokens for Record {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { id, is_broken, folder, uses, values, pieces } = self;
        let (mut listed_uses, mut listed_values) = (TokenStream::new(), TokenStream::new());
        for (offset, id) in uses {
            listed_uses.extend(quote!(#offset #id));
        }
        for (offset, kind) in values {
            listed_values.extend(quote!(#offset [#kind]));
        }
        tokens
            .extend(quote!({ #id #is_broken #folder [#listed_uses] [#listed_values] #(#pieces)* }));
    }
}

impl Parse for Record {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let (inside, listed_uses, listed_values);
        braced!(inside in input);
        let id = inside.parse::<LitStr>()?.value();
        let is_broken = inside.parse::<LitBool>()?.value;
        let folder = inside.parse::<LitStr>()?.value();
        bracketed!(listed_uses in inside);
        let mut uses = Vec::new();
        while !listed_uses.is_empty() {
            let offset = listed_uses.parse::<LitInt>()?.base10_parse()?;
            uses.push((offset, listed_uses.parse::<LitStr>()?.value()));
        }
        bracketed!(listed_values in inside);
        let mut values = Vec::new();
        while !listed_values.is_empty() {
            let (offset, kind);
            offset = listed_values.parse::<LitInt>()?.base10_parse()?;
            bracketed!(kind in listed_values);
            values.push((offset, kind.parse()?));
        }
        let mut pieces = Vec::new();
        while !inside.is_empty() {
            pieces.push(inside.parse()?);
        }
        Ok(Self { id, is_broken, folder, uses, values, pieces })
    }
}
