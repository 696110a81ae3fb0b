//! The block that a macro expands to: tracked files, diagnostics, checked constants, and the value.

use proc_macro::{Literal, TokenStream};
use sweet16_asm::embed::Embedded;
use sweet16_asm::program::Parts;

use crate::code::{block, fill, one};
use crate::text::Text;
use crate::{constant, report};

pub enum Wanted {
    Bytes,
    /// `facade` is the `$crate` of the `sweet16` crate, whatever the user has named it.
    Program {
        facade: TokenStream,
    },
}

pub fn expand(embedded: &Embedded, text: &Text, wanted: &Wanted) -> TokenStream {
    let mut body = TokenStream::new();
    // Including a file is how a macro tells Cargo that it has read it.
    for path in embedded.files.iter().filter(|path| path.is_file()) {
        if let Some(path) = std::path::absolute(path).ok().as_deref().and_then(|path| path.to_str())
        {
            body.extend(fill(
                "const _: &[u8] = ::core::include_bytes!(#);",
                [one(Literal::string(path))],
            ));
        }
    }
    body.extend(report::raise(&embedded.report, text));
    if let Some(program) = &embedded.program {
        body.extend(bytes(embedded, program.bytes(), text));
        body.extend(match wanted {
            Wanted::Bytes => fill("SWEET16_BYTES", []),
            Wanted::Program { facade } => self::program(&program.parts, facade),
        });
    }
    block(body)
}

/// Defines `SWEET16_BYTES`.
fn bytes(embedded: &Embedded, bytes: &[u8], text: &Text) -> TokenStream {
    let mut code = constant::shared(&embedded.shared, text);
    for (index, patch) in embedded.patches.iter().enumerate() {
        code.extend(constant::checked(index, patch, text));
    }
    let mut value = fill("*#", [one(Literal::byte_string(bytes))]);
    if !embedded.patches.is_empty() {
        code.extend(constant::support());
        value = constant::stored(value, &embedded.patches);
    }
    code.extend(fill(&format!("const SWEET16_BYTES: [u8; {}] = #;", bytes.len()), [value]));
    code
}

/// A struct literal rather than a call, so that `&PROGRAM` can live for ever.
fn program(parts: &Parts, facade: &TokenStream) -> TokenStream {
    let Parts { load_address, entry, cpu, extensions, register_base, engine, .. } = parts;
    let template = format!(
        "{{
            use #::__private::*;
            Program {{ parts: Parts {{
                bytes: Cow::Borrowed(&SWEET16_BYTES),
                load_address: {load_address},
                entry: {entry},
                cpu: Cpu::{cpu:?},
                extensions: Extensions::{extensions:?},
                register_base: {register_base},
                engine: ::core::option::Option::{engine:?},
                symbols: Cow::Borrowed(#),
                files: Cow::Borrowed(#),
                lines: Cow::Borrowed(#),
                probes: Cow::Borrowed(#),
            }} }}
        }}"
    );
    let [symbols, files] = [&parts.symbols, &parts.files].map(|table| one(Literal::string(table)));
    let [lines, probes] =
        [&parts.lines, &parts.probes].map(|table| one(Literal::byte_string(table)));
    fill(&template, [facade.clone(), symbols, files, lines, probes])
}
