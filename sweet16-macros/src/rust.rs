//! The user's Rust tokens as constants that the generated code can compute with.
//!
//! | Use | Type | Value |
//! |---|---|---|
//! | A number | `i128` | |
//! | `TABLE[i]` | `&[i128]` | The elements |
//! | `..DATA` | `(&[u8], bool)` | The bytes, and whether they are a text that is still to be encoded |

use std::collections::HashMap;

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use sweet16_asm::embed::{Limits, RustUse, Spread, Tokens};
use sweet16_asm::source;
use syn::Lit;

use crate::assemble::Assembled;
use crate::text::is_mark;
use crate::widen::widened;
use crate::{report, support};

/// The Rust values of one expansion.
pub struct RustValues<'a> {
    assembled: &'a Assembled<'a>,
    /// The number of each constant that has been defined, by the spelling and the use of its tokens.
    numbers: HashMap<String, usize>,
    definitions: TokenStream,
    pub needs_data_support: bool,
}

impl<'a> RustValues<'a> {
    pub fn new(assembled: &'a Assembled<'a>) -> Self {
        Self {
            assembled,
            numbers: HashMap::new(),
            definitions: quote!(),
            needs_data_support: false,
        }
    }

    /// An expression for the tokens at a span, of the type that the table above gives.
    pub fn get(&mut self, span: source::Span, wanted: RustUse) -> TokenStream {
        self.needs_data_support |= wanted != RustUse::Number;
        let at = self.assembled.span_of(span);
        if let Some(Tokens::Module(index)) = self.assembled.embedded.tokens(span.file) {
            let module = &self.assembled.modules[index];
            let Some(name) = module.record.constant(span.start) else {
                let message = "the module has this name for something else too\nhelp: put the Rust constant in braces";
                return syn::Error::new(at, message).into_compile_error();
            };
            let path = &module.path;
            return quote!(#path::Values::#name);
        }
        let tokens = self.assembled.own.tokens(span);
        let is_path =
            tokens.iter().all(|token| is_mark(token, ':') || matches!(token, TokenTree::Ident(_)));
        if wanted == RustUse::Number && !is_path {
            // It stays in place, since a condition may keep it from being evaluated.
            return number(&tokens);
        }
        // `$crate` is spelt the same in every crate's macros.
        let spelling = quote!(#(#tokens)*).to_string();
        let place = spelling.contains("crate").then_some(span.start);
        let key = format!("{spelling} {wanted:?} {place:?}");
        let known = self.numbers.get(key.as_str()).copied();
        let name = format_ident!("SWEET16_RUST_{}", known.unwrap_or(self.numbers.len()));
        if known.is_none() {
            self.numbers.insert(key, self.numbers.len());
            let (kind, mut value) = typed_value(&tokens, wanted);
            // rustc suggests a name that is in scope, so a label in another letter case is put there.
            if let Some(label) = self.assembled.own.label_spelt_like(&spelling) {
                value = quote!({ const #label: u16 = 0; #value });
            }
            self.definitions.extend(quote!(const #name: #kind = #value;));
        }
        quote!(#name)
    }

    /// The items that the expressions so far rely on.
    pub fn finish(self) -> TokenStream {
        let (for_values, definitions) = (support::for_values(), self.definitions);
        let for_data = if self.needs_data_support { support::for_data() } else { quote!() };
        quote!(#for_values #for_data #definitions)
    }
}

/// The type and the value of a constant that holds some tokens.
pub fn typed_value(tokens: &[TokenTree], wanted: RustUse) -> (TokenStream, TokenStream) {
    match wanted {
        RustUse::Number => (quote!(i128), number(tokens)),
        RustUse::Array => (quote!(&'static [i128]), elements(tokens)),
        RustUse::Spread(spread) => (quote!((&'static [u8], bool)), bytes(tokens, spread)),
    }
}

/// A span for generated code whose errors are to be shown at some tokens.
fn located_at(tokens: &[TokenTree]) -> Span {
    Span::call_site().located_at(tokens.first().map_or_else(Span::call_site, TokenTree::span))
}

/// The tokens as one operand.
fn operand(tokens: &[TokenTree]) -> TokenStream {
    let at = located_at(tokens);
    match tokens {
        // These braces are our syntax, so no lint may call them needless.
        [TokenTree::Group(block)] if block.delimiter() == Delimiter::Brace => {
            let inside = block.stream();
            quote_spanned!(Span::call_site().located_at(block.span())=> { #inside })
        }
        _ => quote_spanned!(at=> (#(#tokens)*)),
    }
}

fn number(tokens: &[TokenTree]) -> TokenStream {
    let (at, value) = (located_at(tokens), widened(tokens).unwrap_or_else(|| operand(tokens)));
    // An integer literal may take its type from the cast, so nothing may come between the two. Any
    // other shows that its writer means Rust's value.
    if has_number_literal(value.clone()) {
        return quote_spanned!(at=> (#value as i128));
    }
    // A lint is reported only where its span is the user's.
    let kind = Ident::new("sweet16_kind", tokens.first().map_or(at, TokenTree::span));
    quote_spanned!(at=> (sweet16_value::kind_of(|| sweet16_value::probe(#value).#kind()).number(#value) as i128))
}

fn has_number_literal(tokens: TokenStream) -> bool {
    let mut pending = vec![tokens];
    while let Some(tokens) = pending.pop() {
        let mut was_name = false;
        for token in tokens {
            let follows_name =
                std::mem::replace(&mut was_name, matches!(token, TokenTree::Ident(_)));
            match token {
                TokenTree::Literal(literal)
                    if matches!(
                        Lit::new(literal.clone()),
                        Lit::Int(_) | Lit::Float(_) | Lit::Char(_)
                    ) =>
                {
                    return true;
                }
                // A macro may give one.
                TokenTree::Punct(mark) if mark.as_char() == '!' && follows_name => return true,
                TokenTree::Group(group) => pending.push(group.stream()),
                _ => {}
            }
        }
    }
    false
}

/// An expression of type `(&[T], Option<&[u8]>)`: the elements, or else the text.
fn contents(tokens: &[TokenTree]) -> TokenStream {
    let at = located_at(tokens);
    let Some((whole, start, end)) = split_range(tokens) else {
        let value = operand(tokens);
        return quote_spanned!(at=> sweet16_data::Data(&#value).array_slice_or_str());
    };
    let whole = contents(whole);
    let refusal = report::panic(
        at,
        "this range is not within the data; keep `start <= end <= length`, and split no character",
    );
    quote!((match sweet16_data::range(#whole, #start, #end) {
        ::core::option::Option::Some(sweet16_contents) => sweet16_contents,
        ::core::option::Option::None => #refusal,
    }))
}

/// The parts of `DATA[start..end]`: the data, a `usize`, and an `Option<usize>` that is exclusive.
fn split_range(mut tokens: &[TokenTree]) -> Option<(&[TokenTree], TokenStream, TokenStream)> {
    while let [borrow, rest @ ..] = tokens
        && is_mark(borrow, '&')
    {
        tokens = rest;
    }
    let [whole @ .., TokenTree::Group(index)] = tokens else { return None };
    // After a `!`, the brackets are a macro's.
    if index.delimiter() != Delimiter::Bracket || is_mark(whole.last()?, '!') {
        return None;
    }
    let index = Vec::from_iter(index.stream());
    let dots =
        index.windows(2).position(|pair| is_mark(&pair[0], '.') && is_mark(&pair[1], '.'))?;
    let start = match &index[..dots] {
        [] => quote!(0),
        start => quote!(#(#start)*),
    };
    let end = match &index[dots + 2..] {
        [] => quote!(::core::option::Option::None),
        [equals, last @ ..] if is_mark(equals, '=') => {
            quote!(::core::option::Option::Some(usize::saturating_add(#(#last)*, 1)))
        }
        end => quote!(::core::option::Option::Some(#(#end)*)),
    };
    Some((whole, start, end))
}

/// A `match` that runs `body` for each `sweet16_element` of the tokens, with `sweet16_at` as its index.
fn for_each_element(tokens: &[TokenTree], body: &TokenStream) -> TokenStream {
    let contents = contents(tokens);
    let element = quote_spanned!(located_at(tokens)=> sweet16_elements[sweet16_at] as i128);
    quote! {
        match #contents {
            (sweet16_elements, _) => {
                let mut sweet16_at = 0;
                while sweet16_at < SWEET16_COUNT {
                    let sweet16_element = #element;
                    #body
                    sweet16_at += 1;
                }
            }
        }
    }
}

fn elements(tokens: &[TokenTree]) -> TokenStream {
    let contents = contents(tokens);
    let copy = for_each_element(tokens, &quote!(sweet16_copy[sweet16_at] = sweet16_element;));
    let refusal =
        report::panic(located_at(tokens), "a text has no elements; write `{ TEXT.as_bytes() }[i]`");
    quote!({
        const SWEET16_COUNT: usize = match #contents {
            (sweet16_elements, ::core::option::Option::None) => sweet16_elements.len(),
            _ => #refusal,
        };
        &{
            let mut sweet16_copy = [0; SWEET16_COUNT];
            #copy
            sweet16_copy
        }
    })
}

fn bytes(tokens: &[TokenTree], Spread { width, is_text }: Spread) -> TokenStream {
    let (contents, at) = (contents(tokens), located_at(tokens));
    let Limits { min, max, message, .. } = Limits::of_data(width, source::Span::default());
    let (min, max) = (i128::from(min), i128::from(max));
    let refusal = report::panic(at, &message.replace("this value", "an element"));
    let store = store(width, &quote!(sweet16_element));
    let copy = for_each_element(
        tokens,
        &quote! {
            let #min..=#max = sweet16_element else { #refusal };
            #store
        },
    );
    let text = match width {
        1 => quote!((sweet16_text, true)),
        _ => report::panic(at, "a text has one byte for each character; write `.text`"),
    };
    let width = usize::from(width);
    quote!({
        const SWEET16_COUNT: usize = #contents.0.len();
        const SWEET16_ELEMENTS: &[u8] = &{
            let mut sweet16_bytes = [0; SWEET16_COUNT * #width];
            #copy
            sweet16_bytes
        };
        // Naming the count keeps an error in the data from being raised a second time.
        const SWEET16_TEXT: ::core::option::Option<&[u8]> = (SWEET16_COUNT, #contents.1).1;
        match SWEET16_TEXT {
            ::core::option::Option::Some(sweet16_text) => #text,
            ::core::option::Option::None => (SWEET16_ELEMENTS, #is_text),
        }
    })
}

/// Statements that put a value into `sweet16_bytes`, as element `sweet16_at`.
pub fn store(width: u8, value: &TokenStream) -> TokenStream {
    let width = usize::from(width);
    if width == 1 {
        return quote!(sweet16_bytes[sweet16_at] = #value as u8;);
    }
    let mut statements = TokenStream::new();
    for byte in 0..width {
        let shift = 8 * byte;
        statements
            .extend(quote!(sweet16_bytes[sweet16_at * #width + #byte] = (#value >> #shift) as u8;));
    }
    statements
}
