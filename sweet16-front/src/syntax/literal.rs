//! The values of numbers and strings.

use sweet16_base::language::Dialect;
use sweet16_base::language::encoding::RAW_BYTES;

const RUST_SUFFIXES: [&str; 10] =
    ["u8", "u16", "u32", "u64", "usize", "i8", "i16", "i32", "i64", "isize"];

/// The value of a text that is one whole number, with or without a sign.
pub fn integer(text: &str) -> Option<i64> {
    let text = text.trim();
    let (sign, unsigned) = match text.strip_prefix('-') {
        Some(rest) => (-1, rest),
        None => (1, text),
    };
    let value = match unsigned.strip_prefix('%') {
        Some(binary) => digits(binary, 2)?,
        None if text.contains('.') => return None,
        None => number(unsigned, Dialect::Kick)?,
    };
    Some(sign * value as i64)
}

pub(super) fn number(text: &str, dialect: Dialect) -> Option<f64> {
    if let Some(hex) = text.strip_prefix('$') {
        return digits(hex, 16);
    }
    let text = match dialect {
        Dialect::Rust => RUST_SUFFIXES.iter().find_map(|s| text.strip_suffix(s)).unwrap_or(text),
        _ => text,
    };
    match text.as_bytes() {
        [.., b'h' | b'H'] if dialect == Dialect::Classic => digits(&text[..text.len() - 1], 16),
        [b'0', b'x' | b'X', ..] => digits(&text[2..], 16),
        [b'0', b'b' | b'B', ..] => digits(&text[2..], 2),
        [b'0', b'o', ..] => digits(&text[2..], 8),
        _ => match digits(text, 10) {
            None if dialect != Dialect::Classic => {
                let (whole, fraction) = text.split_once('.')?;
                digits(whole, 10).and(digits(fraction, 10)).and(text.parse().ok())
            }
            value => value,
        },
    }
}

/// The value of digits with optional underscores, if it is small enough to be exact.
pub(super) fn digits(text: &str, radix: u32) -> Option<f64> {
    let mut value = None;
    for &byte in text.as_bytes() {
        if byte == b'_' {
            continue;
        }
        let sum =
            value.unwrap_or(0) * u64::from(radix) + u64::from(char::from(byte).to_digit(radix)?);
        if sum >= 1 << 53 {
            return None;
        }
        value = Some(sum);
    }
    Some(value? as f64)
}

/// The characters of a quoted literal, or the escape that is not understood.
pub(super) fn unquote(literal: &str, dialect: Dialect) -> Result<String, String> {
    let open = literal.find(['"', '\'']).unwrap_or(0);
    let prefix = &literal[..open];
    let hashes = prefix.len() - prefix.trim_end_matches('#').len();
    let inside = literal.get(open + 1..literal.len() - 1 - hashes).unwrap_or("");
    let is_escaped_character =
        dialect == Dialect::Kick && literal.starts_with("'\\") && inside.len() > 1;
    if prefix != "@" && !is_escaped_character && (dialect != Dialect::Rust || prefix.contains('r'))
    {
        return Ok(inside.into());
    }
    let mut text = String::new();
    let mut rest = inside;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        text.push_str(plain);
        let Some((character, after)) = escape(escaped) else {
            return Err(first_characters(escaped, 1).into());
        };
        if let Some(character) = character {
            text.push(character);
        }
        rest = after;
    }
    Ok(text + rest)
}

/// The start of a text, with at most `count` characters.
pub(crate) fn first_characters(text: &str, count: usize) -> &str {
    match text.char_indices().nth(count) {
        Some((end, _)) => &text[..end],
        None => text,
    }
}

/// What the text after a backslash stands for, and the text that is left.
fn escape(text: &str) -> Option<(Option<char>, &str)> {
    let raw = |byte: u32| char::from_u32(RAW_BYTES + byte);
    let hex = |text: &str| Some(digits(text, 16)? as u32);
    let rest = text.get(1..)?;
    Some(match text.as_bytes()[0] {
        b'n' => (Some('\n'), rest),
        b'r' => (Some('\r'), rest),
        b'b' => (Some('\x08'), rest),
        b'f' => (Some('\x0c'), rest),
        b't' => (Some('\t'), rest),
        b'0' => (raw(0), rest),
        same @ (b'\\' | b'"' | b'\'') => (Some(char::from(same)), rest),
        b'x' | b'$' => (raw(hex(rest.get(..2)?)?), &rest[2..]),
        b'u' => {
            let (code, rest) = rest.strip_prefix('{')?.split_once('}')?;
            (Some(char::from_u32(hex(code)?)?), rest)
        }
        b'\n' => (None, rest.trim_start()),
        _ => return None,
    })
}
