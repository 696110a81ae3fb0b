//! The macros behind the [`sweet16`](https://docs.rs/sweet16) crate, which exports and documents them.
//!
//! | Step | Modules | Work |
//! |---|---|---|
//! | Parse | `input`, `text`, `fragment` | Reads a macro's arguments, and prints its tokens as assembly |
//! | | `uses`, `record` | Fetches the modules that it uses |
//! | Validate | `assemble` | Runs the assembler |
//! | Expand | `expand`, `module`, `report` | Writes the constant or the module, and the diagnostics |
//! | | `rust`, `widen`, `residual`, `image`, `support` | Writes what rustc is left to compute |
//!
//! ```
//! assert_eq!(sweet16_macros::sweet16! { SET 1, 0x1234; RTN }, [0x11, 0x34, 0x12, 0x00]);
//! ```

mod assemble;
mod expand;
mod fragment;
mod image;
mod input;
mod module;
mod record;
mod report;
mod residual;
mod rust;
mod support;
mod text;
mod uses;
mod widen;

use proc_macro::TokenStream;
use quote::quote;
use syn::parse_macro_input;

use input::{FileName, ModuleDefinitions, WithFacade};
use text::Text;
use uses::Fetched;

/// Assembles SWEET16 and 6502 code at compile time, giving exactly the bytes written as `[u8; N]`.
#[proc_macro]
pub fn sweet16(input: TokenStream) -> TokenStream {
    expand::bytes(&assemble::unlinked(Text::of(input.into()))).into()
}

/// The work of `sweet16::program!`, which puts the path of its crate before the user's tokens.
#[doc(hidden)]
#[proc_macro]
pub fn program(input: TokenStream) -> TokenStream {
    let WithFacade { facade, rest } = WithFacade::split(input.into());
    let text = Text::of(rest.clone());
    let fetch = uses::fetch(&text, &facade, quote!(link_program), quote!(), &rest);
    fetch.unwrap_or_else(|| expand::linked(text, &rest, &[], &facade)).into()
}

/// The rest of `program!`, once the modules that it uses have been fetched.
#[doc(hidden)]
#[proc_macro]
pub fn link_program(input: TokenStream) -> TokenStream {
    let Fetched { facade, source, records, .. } = parse_macro_input!(input as Fetched);
    expand::linked(Text::of(source.clone()), &source, &records, &facade).into()
}

/// The work of `sweet16::include_program!`, which puts the path of its crate before the file's name.
#[doc(hidden)]
#[proc_macro]
pub fn include_program(input: TokenStream) -> TokenStream {
    let WithFacade { facade, rest } = WithFacade::split(input.into());
    let rest = rest.into();
    let FileName(name) = parse_macro_input!(rest as FileName);
    expand::program(&assemble::file(&name), &facade).into()
}

/// The work of `sweet16::module!`, which puts the path of its crate before the user's tokens.
#[doc(hidden)]
#[proc_macro]
pub fn module(input: TokenStream) -> TokenStream {
    let WithFacade { facade, rest } = WithFacade::split(input.into());
    let rest = rest.into();
    let ModuleDefinitions(definitions) = parse_macro_input!(rest as ModuleDefinitions);
    module::expand(&definitions, &facade).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// The rest of `module!` for one module, once those that it uses have been fetched.
#[doc(hidden)]
#[proc_macro]
pub fn define_module(input: TokenStream) -> TokenStream {
    let fetched = parse_macro_input!(input as Fetched);
    module::define(fetched).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// The items that make a Rust module stand for one of the assembler's own.
#[doc(hidden)]
#[proc_macro]
pub fn routines(input: TokenStream) -> TokenStream {
    module::routines(&parse_macro_input!(input as syn::Ident)).into()
}
