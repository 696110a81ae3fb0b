//! The block that a macro expands to: tracked files, diagnostics, checked constants, and the value.

use std::path::PathBuf;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use sweet16_asm::program::Parts;

use crate::assemble::{self, Assembled};
use crate::record::Record;
use crate::text::Text;
use crate::{image, report};

/// An expression of type `[u8; N]`.
pub fn bytes(assembled: &Assembled) -> TokenStream {
    block(assembled, &quote!(SWEET16_BYTES))
}

/// An expression of type `Program`. `facade` is the path of the `sweet16` crate.
pub fn program(assembled: &Assembled, facade: &TokenStream) -> TokenStream {
    if let Some(module) = assembled.modules.iter().find(|module| module.record.is_broken) {
        return report::broken_module(&module.path);
    }
    block(assembled, &program_literal(assembled, facade))
}

/// The `Program` that `text` makes, which was printed from `source`.
///
/// Only rustc knows whether a constant that the program calls is in BASIC's ROM, and the guard for
/// such calls moves everything. So a program that calls one is assembled both ways, for rustc to choose.
pub fn linked(
    text: Text,
    source: &TokenStream,
    fetched: &[Vec<Record>],
    facade: &TokenStream,
) -> TokenStream {
    let plain = assemble::linked(text, fetched, false);
    let is_whole = plain.modules.iter().all(|module| !module.record.is_broken);
    if is_whole && plain.embedded.calls_basic.is_some() {
        let guarded = assemble::linked(Text::of(source.clone()), fetched, true);
        if !guarded.has_errors() {
            let otherwise = defined(&guarded, &program_literal(&guarded, facade));
            let usual = program_literal(&plain, facade);
            // The choice is a constant, so that a reference to it can live for ever too.
            let choice = quote! {
                const SWEET16_PROGRAM: #facade::Program =
                    if SWEET16_CALLS_BASIC { #otherwise } else #usual;
                SWEET16_PROGRAM
            };
            return block(&plain, &choice);
        }
    }
    program(&plain, facade)
}

/// A block that defines `SWEET16_BYTES` and ends in `value`, or that raises the errors.
fn block(assembled: &Assembled, value: &TokenStream) -> TokenStream {
    let tracked = track(&assembled.embedded.files);
    let diagnostics = report::raise(assembled);
    let result = defined(assembled, value);
    quote!({ #tracked #diagnostics #result })
}

/// The definitions and then the value, unless there are errors.
fn defined(assembled: &Assembled, value: &TokenStream) -> TokenStream {
    let Some((program, _)) = &assembled.embedded.program else { return quote!() };
    let definitions = image::define(program.bytes(), assembled);
    quote!(#definitions #value)
}

/// Including a file is how a macro tells Cargo that it has read it.
pub fn track(files: &[PathBuf]) -> TokenStream {
    let mut items = TokenStream::new();
    for path in files {
        if path.is_file()
            && let Ok(path) = std::path::absolute(path)
            && let Some(path) = path.to_str()
        {
            items.extend(quote!(
                const _: &[u8] = ::core::include_bytes!(#path);
            ));
        }
    }
    items
}

/// The `Program`, unless there are errors. It is a struct literal rather than a call, so that
/// `&PROGRAM` can live for ever.
fn program_literal(assembled: &Assembled, facade: &TokenStream) -> TokenStream {
    let Some((program, addresses)) = &assembled.embedded.program else { return quote!() };
    let parts = &program.parts;
    let Parts { load_address, register_base, symbols, files, texts, .. } = parts;
    let target = format_ident!("{}", format!("{:?}", parts.target));
    let cpu = format_ident!("{}", format!("{:?}", parts.cpu));
    let extensions = format_ident!("{}", format!("{:?}", parts.extensions));
    let (load_address, late) = match assembled.embedded.parts.is_empty() {
        true => (quote!(#load_address), quote!(&[])),
        false => (quote!(SWEET16_START as u16), quote!(SWEET16_LATE)),
    };
    let entry = image::late(addresses.entry);
    let engine = match addresses.engine {
        Some([first, last]) => {
            let (first, last) = (image::late(first), image::late(last));
            quote!(Some((#first as u16, #last as u16)))
        }
        None => quote!(None),
    };
    let (lines, probes) = (Literal::byte_string(&parts.lines), Literal::byte_string(&parts.probes));
    quote! {{
        use #facade::__private::{Cow, Cpu, Extensions, Parts, Program};
        const SWEET16_ENTRY: u16 = #entry as u16;
        const SWEET16_ENGINE: ::core::option::Option<(u16, u16)> = ::core::option::Option::#engine;
        Program {
            parts: Parts {
                bytes: Cow::Borrowed(&SWEET16_BYTES),
                load_address: #load_address,
                entry: SWEET16_ENTRY,
                target: #facade::Target::#target,
                cpu: Cpu::#cpu,
                extensions: Extensions::#extensions,
                register_base: #register_base,
                engine: SWEET16_ENGINE,
                symbols: Cow::Borrowed(#symbols),
                files: Cow::Borrowed(#files),
                lines: Cow::Borrowed(#lines),
                texts: Cow::Borrowed(#texts),
                probes: Cow::Borrowed(#probes),
                late: Cow::Borrowed(#late),
            },
        }
    }}
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expanded(source: TokenStream) -> String {
        bytes(&assemble::unlinked(Text::of(source))).to_string()
    }

    #[test]
    fn plain_bytes_are_one_literal() {
        let expected = quote!({
            const SWEET16_BYTES: [u8; 2usize] = *b"!2";
            SWEET16_BYTES
        });
        assert_eq!(expanded(quote!(LD 1; ST 2)), expected.to_string());
    }

    #[test]
    fn a_rust_constant_is_checked_in_a_named_constant() {
        let code = expanded(quote!(SET 1, SCREEN + 40));
        assert!(code.contains("const SWEET16_VALUE_0") && code.contains("SCREEN"), "{code}");
    }

    #[test]
    fn every_error_is_raised_and_no_value_follows() {
        let code = expanded(quote!(LD 16; BR nowhere));
        assert_eq!(code.matches("compile_error").count(), 2, "{code}");
        assert!(!code.contains("SWEET16_BYTES"));
    }

    #[test]
    fn a_warning_is_the_use_of_something_deprecated() {
        let code = expanded(quote!(jmp(0x12FF)));
        assert!(code.contains("deprecated") && code.contains("sweet16_indirect_jump_wrap"));
    }
}
