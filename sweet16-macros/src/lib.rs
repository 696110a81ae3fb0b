//! The macros behind the [`sweet16`](https://docs.rs/sweet16) crate, which exports and documents them.
//!
//! `text` prints the tokens for the assembler, `expand` turns its answer into a constant,
//! `constant` spells the values that depend on Rust constants, and `report` raises its diagnostics.
//!
//! ```
//! assert_eq!(sweet16_macros::sweet16! { SET 1, 0x1234; RTN }, [0x11, 0x34, 0x12, 0x00]);
//! ```

mod code;
mod constant;
mod expand;
mod report;
mod text;

use std::path::{Path, PathBuf};

use proc_macro::{Span, TokenStream};
use sweet16_asm::embed::{self, Caller};

use expand::Wanted;
use text::Text;

/// Assembles SWEET16 and 6502 code at compile time, giving exactly the bytes written as `[u8; N]`.
#[proc_macro]
pub fn sweet16(input: TokenStream) -> TokenStream {
    assemble(input, Wanted::Bytes)
}

/// The work of `sweet16::program!`, which puts the path of its crate before the user's tokens.
#[doc(hidden)]
#[proc_macro]
pub fn program(input: TokenStream) -> TokenStream {
    let (wanted, input) = split_facade(input);
    assemble(input, wanted)
}

/// The work of `sweet16::include_program!`, which does likewise.
#[doc(hidden)]
#[proc_macro]
pub fn include_program(input: TokenStream) -> TokenStream {
    let (wanted, input) = split_facade(input);
    let text = Text::of(input);
    let literal = text.source.trim_end().trim_end_matches(',').trim_end();
    let Ok(name) = litrs::StringLit::parse(literal) else {
        let message = "expected the name of a file\nhelp: write `include_program!(\"game.asm\")`";
        return code::block(report::error(text.first_span(), text.first_span(), message));
    };
    let folders = folders(text.first_span());
    let mut paths = folders.iter().map(|folder| folder.join(name.value()));
    let path = paths.clone().find(|path| path.exists()).or_else(|| paths.next());
    let embedded = embed::file(&path.unwrap_or_else(|| name.value().into()));
    expand::expand(&embedded, &Text::elsewhere(text.first_span()), &wanted)
}

fn split_facade(input: TokenStream) -> (Wanted, TokenStream) {
    let mut tokens = input.into_iter();
    let facade: TokenStream = tokens.next().into_iter().collect();
    (Wanted::Program { facade }, tokens.collect())
}

fn assemble(input: TokenStream, wanted: Wanted) -> TokenStream {
    let mut text = Text::of(input);
    let (source, first) = (std::mem::take(&mut text.source), text.first_span());
    let line_at = |offset| text.span_at(offset).line() as u32;
    let caller = Caller { name: first.file(), folders: folders(first), line_at: &line_at };
    let embedded = embed::tokens(source, matches!(wanted, Wanted::Program { .. }), caller);
    expand::expand(&embedded, &text, &wanted)
}

/// Where to look for a file: beside the Rust file, as `include_bytes!` does, then in the crate's root.
fn folders(span: Span) -> Vec<PathBuf> {
    let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    // An editor may not say which file it is expanding.
    let beside = span.local_file().and_then(|file| file.parent().map(Path::to_owned));
    // Paths from rustc's own folder keep this machine's out of line tables.
    let here = std::env::current_dir().unwrap_or_default();
    let shortened =
        |folder: PathBuf| folder.strip_prefix(&here).map_or(folder.clone(), Path::to_owned);
    [beside.unwrap_or_else(|| root.join("src")), root].map(shortened).into()
}
