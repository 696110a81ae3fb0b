//! What `module!` expands to: a Rust module, so that `pub`, `use` and paths work as on any item.
//!
//! It holds the macro that hands the assembly on, and a type `Values`. The assembly's Rust values
//! are that type's constants, defined beside the module, where their names mean what the author saw.

use std::collections::HashMap;
use std::env::var_os;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Mutex;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use sweet16_asm::embed::RustUse;
use sweet16_asm::source::Span;

use crate::assemble::{self, Assembled, Module};
use crate::input::{ModuleDefinition, ModuleHeader};
use crate::record::{ROUTINES, Record};
use crate::text::{Text, in_compiler};
use crate::uses::{self, Fetched};
use crate::{expand, report, rust, support};

/// The calls that will define some modules.
pub fn expand(definitions: &[ModuleDefinition], facade: &TokenStream) -> syn::Result<TokenStream> {
    refuse_circles(definitions)?;
    let mut calls = TokenStream::new();
    for definition in definitions {
        calls.extend(fetch_uses(definition, facade));
    }
    Ok(calls)
}

/// A module waits for those that it uses, so of a circle rustc would only say that none exists.
fn refuse_circles(definitions: &[ModuleDefinition]) -> syn::Result<()> {
    // The name of each module that is not yet defined, and the paths that it uses.
    let mut waiting = Vec::new();
    for definition in definitions {
        if definition.conditions.is_empty() {
            let mut paths = Vec::new();
            for found in &uses::find(&Text::of(definition.source.clone())) {
                paths.push(found.path.to_string());
            }
            waiting.push((&definition.name, paths));
        }
    }
    while let Some(ready) = waiting
        .iter()
        .position(|(_, paths)| waiting.iter().all(|(name, _)| !paths.contains(&name.to_string())))
    {
        waiting.remove(ready);
    }
    let Some((name, _)) = waiting.first() else { return Ok(()) };
    let message = "modules cannot use each other in a circle\nhelp: make them one module; or have \
                   the program use both, and name the other's labels as `@other.label`";
    Err(syn::Error::new(name.span(), message))
}

/// Fetches the modules that one uses, and then has it defined.
fn fetch_uses(definition: &ModuleDefinition, facade: &TokenStream) -> TokenStream {
    let ModuleDefinition { conditions, header, source, .. } = definition;
    let text = Text::of(source.clone());
    let call = uses::fetch(&text, facade, quote!(define_module), header.clone(), source)
        .unwrap_or_else(
            || quote!(#facade::__private::define_module! { #facade { #header } { #source } }),
        );
    quote!(#conditions #call)
}

pub fn define(fetched: Fetched) -> syn::Result<TokenStream> {
    let ModuleHeader { attributes, visibility, name } = syn::parse2(fetched.header)?;
    let text = Text::of(fetched.source);
    let mut own = Record {
        id: unique_id(&name, &text.source),
        folder: assemble::own_folder(&text),
        uses: uses::ids(&uses::find(&text), &fetched.records),
        pieces: text.to_pieces(),
        ..Record::default()
    };
    let (assembled, values) = assemble::module(text, &fetched.records);
    own.is_broken = assembled.has_errors();
    let tracked = expand::track(&assembled.embedded.files);
    let checks = match assembled.modules.iter().find(|module| module.record.is_broken) {
        Some(module) => report::broken_module(&module.path),
        None if own.is_broken => report::raise(&assembled),
        None => constants(&name, &mut own, &values, &assembled),
    };

    let is_public = visibility.to_string() == "pub";
    let source = source_macro(&own, &assembled.modules, is_public);
    Ok(quote! {
        #(#[#attributes])*
        #visibility mod #name {
            #source
            #[doc(hidden)]
            pub struct Values;
        }
        const _: () = { #tracked #checks };
    })
}

/// Defines the constants of `Values`, and lists the module's own in its record.
fn constants(
    name: &Ident,
    own: &mut Record,
    values: &[(Span, RustUse)],
    assembled: &Assembled,
) -> TokenStream {
    let mut constants = Vec::new();
    for &(span, wanted) in values {
        let (kind, value) = rust::typed_value(&assembled.own.tokens(span), wanted);
        own.values.push((span.start, kind.clone()));
        let constant = own.constant(span.start);
        constants.push(quote!(pub const #constant: #kind = #value;));
    }
    // A user of this module may have no path to those that it uses.
    for Module { record, path, .. } in &assembled.modules {
        for (offset, kind) in &record.values {
            let constant = record.constant(*offset);
            constants.push(quote!(pub const #constant: #kind = #path::Values::#constant;));
        }
    }
    let for_values = if values.is_empty() { quote!() } else { support::for_values() };
    let has_data = values.iter().any(|&(_, wanted)| wanted != RustUse::Number);
    let for_data = if has_data { support::for_data() } else { quote!() };
    quote! {
        #for_values
        #for_data
        #[doc(hidden)]
        impl #name::Values { #(#constants)* }
    }
}

pub fn routines(name: &Ident) -> TokenStream {
    source_macro(&Record { id: format!("{ROUTINES}{name}"), ..Record::default() }, &[], true)
}

/// Defines `sweet16_module`, which hands on a module's own record, then those of the ones it uses.
fn source_macro(own: &Record, used: &[Module], is_public: bool) -> TokenStream {
    let mut records = quote!(#own);
    for Module { record, .. } in used {
        records.extend(quote!(#record));
    }
    let (name, rules) = (format_ident!("__sweet16_{}", own.id), uses::rules(&records));
    // Only an exported macro can be named from another crate, and all of those share one namespace.
    let (export, visibility) = match is_public {
        true => (quote!(#[macro_export]), quote!(pub)),
        false => (quote!(), quote!(pub(crate))),
    };
    quote! {
        #[doc(hidden)]
        #export
        macro_rules! #name { #rules }
        #[doc(hidden)]
        #visibility use #name as sweet16_module;
    }
}

/// A name that no other module has, in any crate, and that is the same in every build.
fn unique_id(name: &Ident, text: &str) -> String {
    // A `macro_rules!` can define one text at one place twice.
    static TIMES_SEEN: Mutex<Option<HashMap<String, usize>>> = Mutex::new(None);

    let mut hasher = DefaultHasher::new();
    let place = in_compiler(name.span()).map(|span| (span.file(), span.line(), span.column()));
    let package =
        [var_os("CARGO_PKG_NAME"), var_os("CARGO_PKG_VERSION"), var_os("CARGO_CRATE_NAME")];
    (package, place, text).hash(&mut hasher);
    let hash = format!("{:016x}", hasher.finish());
    let mut seen = TIMES_SEEN.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let seen = seen.get_or_insert_default();
    let times = seen.get(hash.as_str()).map_or(1, |times| times + 1);
    seen.insert(hash.clone(), times);
    format!("m{hash}_{times}")
}
