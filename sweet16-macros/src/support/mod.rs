//! Code that an expansion carries along for rustc to run, since `sweet16!` cannot name our crates.
//!
//! It is compiled here too, for its tests and lints, but only its text is used.

#[cfg(test)]
#[allow(dead_code)]
mod data;
#[cfg(test)]
#[allow(dead_code)]
mod value;

use proc_macro2::TokenStream;
use quote::quote;

/// Defines `sweet16_value`, which any Rust value needs.
pub fn for_values() -> TokenStream {
    let items = items(include_str!("value.rs"));
    quote! {
        mod sweet16_value { #items }
        use sweet16_value::Unremarkable as _;
    }
}

/// Defines `sweet16_data`, which arrays and texts need.
pub fn for_data() -> TokenStream {
    let items = items(include_str!("data.rs"));
    quote! {
        mod sweet16_data { #items }
        use sweet16_data::NotData as _;
    }
}

fn items(source: &str) -> TokenStream {
    let mut code = String::new();
    for line in source.lines() {
        if !line.trim_start().starts_with("//") {
            code.push_str(line);
            code.push('\n');
        }
    }
    code.parse().expect("the tests compile this source")
}

#[cfg(test)]
mod tests {
    use super::data::*;

    #[test]
    fn text_is_read_as_utf_8_or_else_as_latin_1() {
        let (ascii, others) = (std::array::from_fn(|code| code as i16), [('£', 0x5C), ('↑', 0x5E)]);
        for text in ["a£↑".as_bytes(), b"a\xA3\xE2\x86\x91"] {
            assert_eq!(characters(text), 3);
            assert_eq!(encode(text, &ascii, &others).ok(), Some([b'a', 0x5C, 0x5E]));
        }
        assert_eq!(encode::<2>("aé".as_bytes(), &ascii, &others), Err('é'));
        assert_eq!(Message::about('é', " is odd").text(), "'é' is odd");
    }

    #[test]
    fn parts_lie_at_their_addresses_with_zeros_between() {
        let parts: [(i32, &[u8]); 4] = [(12, &[3]), (8, &[1, 2]), (2, &[]), (0x1_0000, &[9])];
        assert_eq!(extent(&parts), (8, 5));
        assert_eq!(join(&parts, 8), [1, 2, 0, 0, 3]);
    }
}
