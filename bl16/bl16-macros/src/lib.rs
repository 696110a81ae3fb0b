//! The `bl16!` macro. Depend on the `bl16` crate, which exports and documents it.

use std::path::{Path, PathBuf};

use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use sweet16_asm::source;

/// The compile errors to raise, all at one token.
struct Failure(Span, Vec<String>);

/// Assembles 16BL at compile time, giving `[u8; N]`: `bl16!("LDA 0005")` or `bl16!(file = "a.16bl")`.
///
/// A file is looked for beside the calling source file, then from the crate's root. Editing it
/// rebuilds the crate.
#[proc_macro]
pub fn bl16(input: TokenStream) -> TokenStream {
    let body = expand(&flatten(input)).unwrap_or_else(|Failure(span, messages)| {
        // The last error is the block's value, so no type error follows it.
        let calls: Vec<_> =
            messages.iter().map(|text| format!("::core::compile_error! {{ {text:?} }}")).collect();
        at(span, parse(&calls.join(";")))
    });
    TokenTree::from(Group::new(Delimiter::Brace, body)).into()
}

fn expand(tokens: &[TokenTree]) -> Result<TokenStream, Failure> {
    let tokens = match tokens {
        [rest @ .., TokenTree::Punct(comma)] if *comma == ',' => rest,
        _ => tokens,
    };
    match tokens {
        [text] => Ok(parse(&array(text.span(), "string", &string(text)?)?)),
        [TokenTree::Ident(key), TokenTree::Punct(equals), name]
            if key.to_string() == "file" && *equals == '=' =>
        {
            let (span, name) = (name.span(), string(name)?);
            let path = find(&name, span);
            let text = source::read(&path)
                .map_err(|cause| Failure(span, vec![format!("cannot read `{name}`: {cause}")]))?;
            let array = array(span, &name, &text)?;
            let tracked = Literal::string(&path.to_string_lossy());
            Ok(parse(&format!("const _: &[u8] = ::core::include_bytes!({tracked}); {array}")))
        }
        _ => Err(usage(tokens.first().map_or_else(Span::call_site, TokenTree::span))),
    }
}

fn array(span: Span, name: &str, text: &str) -> Result<String, Failure> {
    let script = bl16_asm::assemble(name, text).map_err(|report| {
        let each = report.diagnostics().iter().map(|one| one.render(report.sources(), false));
        Failure(span, each.map(|text| text.trim_start_matches("error: ").to_owned()).collect())
    })?;
    Ok(format!("*{}", Literal::byte_string(&script.bytes)))
}

fn find(name: &str, span: Span) -> PathBuf {
    let beside = span.local_file().and_then(|caller| Some(caller.parent()?.join(name)));
    let root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let path = beside.filter(|path| path.exists()).unwrap_or_else(|| Path::new(&root).join(name));
    std::path::absolute(&path).unwrap_or(path)
}

fn string(token: &TokenTree) -> Result<String, Failure> {
    let literal = litrs::StringLit::parse(token.to_string()).map_err(|_| usage(token.span()))?;
    Ok(literal.value().to_owned())
}

fn usage(span: Span) -> Failure {
    let message = "expected 16BL in a string, `bl16!(\"LDA 0005\")`, or `bl16!(file = \"a.16bl\")`";
    Failure(span, vec![message.to_owned()])
}

/// Removes the invisible groups that `macro_rules!` puts round its fragments.
fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    let open = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => flatten(group.stream()),
        other => vec![other],
    };
    stream.into_iter().flat_map(open).collect()
}

fn parse(code: &str) -> TokenStream {
    code.parse().expect("generated code has only escaped literals")
}

fn at(span: Span, stream: TokenStream) -> TokenStream {
    let place = |mut token: TokenTree| {
        token.set_span(span);
        token
    };
    stream.into_iter().map(place).collect()
}
