//! `SWEET16_BYTES`: the assembler's bytes, with what rustc computes checked and put in.
//!
//! Each check is a named `const`, since `cargo check` does not evaluate an inline one. Everything
//! else is a table for a loop, which rustc checks far faster than a statement for each.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use sweet16_asm::embed::{
    BinaryOp, Content, Embedded, Late, LateWarning, Limits, Part, Patch, Residual, TextCodes,
    UnaryOp,
};
use sweet16_asm::source;

use crate::assemble::Assembled;
use crate::residual::Writer;
use crate::{report, rust};

/// Defines `SWEET16_BYTES`; and, if the program has parts, `SWEET16_START` and `SWEET16_LATE`.
pub fn define(bytes: &[u8], assembled: &Assembled) -> TokenStream {
    let Embedded { patches, shared, parts, late_warnings, .. } = &assembled.embedded;
    let (len, literal) = (bytes.len(), Literal::byte_string(bytes));
    if patches.is_empty() && parts.is_empty() && assembled.embedded.shifts.is_empty() {
        return quote!(const SWEET16_BYTES: [u8; #len] = *#literal;);
    }
    let mut writer = Writer::new(assembled);
    let mut items = writer.define_shared(shared);
    let (mut stored, mut relocated) = (Vec::new(), Vec::new());
    for (index, patch) in patches.iter().enumerate() {
        if let Some(row) = relocation(patch, &assembled.embedded.shifts) {
            relocated.push(row);
            continue;
        }
        let Patch { scale, add, offset, .. } = *patch;
        let name = format_ident!("SWEET16_VALUE_{index}");
        let value = checked(&patch.value, &patch.limits, &mut writer);
        items.extend(quote!(const #name: i64 = #value * #scale + #add;));
        let width = usize::from(patch.width);
        let lowest = if patch.big_endian { width.saturating_sub(1) } else { 0 };
        stored.push(quote!((#name, #offset, #width, #lowest)));
    }
    if let Some(condition) = &assembled.embedded.calls_basic {
        let condition = writer.value(condition, assembled.own.first_span());
        items.extend(quote!(const SWEET16_CALLS_BASIC: bool = #condition > 0.0;));
    }
    let patched = quote!(sweet16_value::store(*#literal, &[#(#stored),*]));
    if parts.is_empty() {
        let support = writer.rust.finish();
        return quote!(#support #items const SWEET16_BYTES: [u8; #len] = #patched;);
    }

    for warning in late_warnings {
        items.extend(late_warning(warning, &mut writer));
    }
    let mut rows = Vec::new();
    for it in parts {
        rows.push(part(rows.len(), it, &mut writer, &mut items));
    }
    let count = shared.len();
    writer.rust.needs_data_support = true;
    let support = writer.rust.finish();
    quote! {
        #support
        #items
        const SWEET16_LATE: &[i32] = &sweet16_data::whole::<#count>(SWEET16_SHARED);
        const SWEET16_WRITTEN: &[u8] = &sweet16_data::relocate(#patched, &[#(#relocated),*], SWEET16_LATE);
        const SWEET16_PARTS: &[(i32, &[u8])] = &[#(#rows),*];
        const SWEET16_START: usize = sweet16_data::extent(SWEET16_PARTS).0;
        const SWEET16_BYTES: [u8; sweet16_data::extent(SWEET16_PARTS).1] =
            sweet16_data::join(SWEET16_PARTS, SWEET16_START);
    }
}

/// An expression of type `i32`.
pub fn late(Late { shared, offset }: Late) -> TokenStream {
    match shared {
        Some(index) => quote!(SWEET16_LATE[#index].wrapping_add(#offset)),
        None => quote!(#offset),
    }
}

/// A row for `relocate`, if a patch is just an address that Rust data has moved, or a byte of one.
fn relocation(patch: &Patch, shifts: &[usize]) -> Option<TokenStream> {
    let is_word = patch.width == 2 && patch.limits.max == 0xFFFF;
    let (wanted, address) = match &patch.value {
        _ if patch.scale != 1 || patch.add != 0 || patch.big_endian => return None,
        Residual::Unary(UnaryOp::LowByte, address) if patch.width == 1 => (b'<', &**address),
        Residual::Unary(UnaryOp::HighByte, address) if patch.width == 1 => (b'>', &**address),
        address if is_word => (if low_word_of(address).is_some() { b'&' } else { b'=' }, address),
        _ => return None,
    };
    let Late { shared, offset } = low_word_of(address).unwrap_or(address).as_late()?;
    let (at, shift) = (patch.offset, shared?);
    let holds_any_byte = patch.limits.min <= 0 && patch.limits.max >= 0xFF;
    if !shifts.contains(&shift) || !holds_any_byte || !(0..=0xFFFF).contains(&offset) {
        return None;
    }
    Some(quote!((#at, #shift, #offset, #wanted)))
}

/// The `x` of `x & $FFFF`.
fn low_word_of(value: &Residual) -> Option<&Residual> {
    match value {
        Residual::Binary(BinaryOp::BitAnd, sides)
            if matches!(sides[1], Residual::Number(65535.0)) =>
        {
            Some(&sides[0])
        }
        _ => None,
    }
}

/// An expression of type `i64`, which fails if the value is outside its limits.
fn checked(value: &Residual, limits: &Limits, writer: &mut Writer) -> TokenStream {
    let blamed = writer.assembled.span_of(limits.span);
    let (value, refusal) = (writer.value(value, blamed), report::panic(blamed, &limits.message));
    // Compared as floats, so that a value that is not a number is refused too.
    let (below, above) = ((limits.min - 1) as f64, (limits.max + 1) as f64);
    quote! {
        (match #value {
            sweet16_number if sweet16_number > #below && sweet16_number < #above => sweet16_number as i64,
            _ => #refusal,
        })
    }
}

/// A row of `SWEET16_PARTS`. Adds the constants that it needs to `items`.
fn part(index: usize, part: &Part, writer: &mut Writer, items: &mut TokenStream) -> TokenStream {
    let (name, address) = (format_ident!("SWEET16_PART_{index}"), late(part.address));
    let bytes = match &part.content {
        Content::Written(range) => {
            let (start, end) = (range.start, range.end);
            return quote!((#address, sweet16_data::slice(SWEET16_WRITTEN, #start, #end)));
        }
        Content::Spread(span, codes) => spread(*span, *codes, writer, items),
        Content::Fill { count, value, limits, width } => fill(count, value, limits, *width, writer),
    };
    items.extend(quote!(const #name: &[u8] = #bytes;));
    quote!((#address, #name))
}

fn spread(
    span: source::Span,
    codes: TextCodes,
    writer: &mut Writer,
    items: &mut TokenStream,
) -> TokenStream {
    let (data, _) = writer.spread(span);
    let table = format_ident!("SWEET16_{}", codes.name().to_uppercase());
    if !writer.encodings.contains(&codes) {
        writer.encodings.push(codes);
        items.extend(code_table(&table, codes));
    }
    let message = format!(
        " has no code in the encoding `{}`; leave it out, give its code with `.byte`, or choose another `.encoding`",
        codes.name()
    );
    let refusal = quote_spanned! {Span::call_site().located_at(writer.assembled.span_of(span))=>
        ::core::panic!("{}", sweet16_data::Message::about(sweet16_character, #message).text())
    };
    quote!({
        const SWEET16_COUNT: usize = if #data.1 { sweet16_data::characters(#data.0) } else { 0 };
        const SWEET16_CODES: &[u8; SWEET16_COUNT] = &match sweet16_data::encode(#data.0, #table.0, #table.1) {
            ::core::result::Result::Ok(sweet16_codes) => sweet16_codes,
            ::core::result::Result::Err(sweet16_character) => #refusal,
        };
        if #data.1 { SWEET16_CODES } else { #data.0 }
    })
}

fn code_table(name: &Ident, codes: TextCodes) -> TokenStream {
    let (mut ascii, mut others) = ([-1_i16; 128], Vec::new());
    for (character, code) in codes.pairs() {
        match ascii.get_mut(character as usize) {
            Some(entry) => *entry = code.into(),
            None => others.push(quote!((#character, #code))),
        }
    }
    quote!(const #name: (&[i16; 128], &[(char, u8)]) = (&[#(#ascii),*], &[#(#others),*]);)
}

fn fill(
    count: &Residual,
    value: &Residual,
    limits: &Limits,
    width: u8,
    writer: &mut Writer,
) -> TokenStream {
    let count = writer.value(count, writer.assembled.span_of(limits.span));
    writer.has_index = false;
    let (value, store) =
        (checked(value, limits, writer), rust::store(width, &quote!(sweet16_element)));
    let (once, each) = match writer.has_index {
        true => (quote!(), quote!(let sweet16_element = #value;)),
        false => (quote!(let sweet16_element = #value;), quote!()),
    };
    let bytes = match usize::from(width) {
        1 if !writer.has_index => quote!([sweet16_element as u8; SWEET16_COUNT]),
        width => quote! {
            let (mut sweet16_bytes, mut sweet16_at) = ([0; SWEET16_COUNT * #width], 0);
            while sweet16_at < SWEET16_COUNT {
                #each
                #store
                sweet16_at += 1;
            }
            sweet16_bytes
        },
    };
    quote!({
        const SWEET16_COUNT: usize = sweet16_data::count(#count);
        &{ #once #bytes }
    })
}

/// Only the function for `true` is deprecated, so rustc warns if the condition holds.
fn late_warning(warning: &LateWarning, writer: &mut Writer) -> TokenStream {
    let (span, message) = (writer.assembled.span_of(warning.span), &warning.message);
    let condition = writer.value(&warning.condition, span);
    let (defined, used) = report::warning_names(span, warning.check);
    quote! {
        const _: () = {
            struct Check<const FOUND: bool>;
            impl Check<true> {
                #[deprecated = #message]
                const fn #defined() {}
            }
            impl Check<false> {
                const fn #defined() {}
            }
            Check::<{ #condition != 0.0 }>::#used()
        };
    }
}
