//! The methods of texts, and numbers as texts.

use sweet16_base::limits;

use super::call::{Call, Outcome, fail};
use crate::script::value::{TextId, Value};
use crate::syntax::first_characters;

const METHODS: &str = "size(), charAt(n), substring(from, to), toLowerCase(), toUpperCase(), \
                       asNumber(), asNumber(radix) and asBoolean()";

pub(super) fn method(call: &mut Call, id: TextId) -> Outcome {
    let text = call.host.heap().text(id);
    call.host.spend(text.len() / 256);
    let len = text.chars().count();
    match call.signature() {
        ("size", 0) => Ok(Value::count(len)),
        ("charAt", 1) => {
            let character = text.chars().nth(call.index(0, len)?).unwrap_or_default();
            Ok(Value::Character(character, call.host.encoding()))
        }
        ("substring", 2) => {
            let end = call.index(1, len + 1)?;
            let before = first_characters(&text, call.index(0, end + 1)?);
            call.new_text(&first_characters(&text, end)[before.len()..])
        }
        ("toLowerCase", 0) => call.new_text(&text.to_lowercase()),
        ("toUpperCase", 0) => call.new_text(&text.to_uppercase()),
        ("asBoolean", 0) => Ok(Value::Bool(text.eq_ignore_ascii_case("true"))),
        ("asNumber", 0) => number(&text, text.trim().parse().ok()),
        ("asNumber", 1) => match call.integer(0)? {
            radix @ 2..=36 => {
                number(&text, i64::from_str_radix(&text, radix as u32).ok().map(|n| n as f64))
            }
            radix => fail(format!("there is no radix {radix}"), "give 2 to 36"),
        },
        _ => call.no_such_method(Value::Text(id), METHODS),
    }
}

fn number(text: &str, parsed: Option<f64>) -> Outcome {
    let fix = "give plain digits; for hex, leave out the `$` and use `asNumber(16)`";
    match parsed {
        Some(number) => Ok(Value::Number(number)),
        None => fail(format!("{text:?} is not a number"), fix),
    }
}

/// `toIntString`, which pads with spaces, or one of its kin, which pad with zeros.
pub(super) fn digits(call: &mut Call, radix: u8) -> Outcome {
    let number = call.integer(0)?;
    let width = if call.arguments.len() > 1 { call.integer(1)? } else { 0 };
    if width >= limits::TEXT_BYTES as i64 {
        let cause = format!("a width of {width} passes the limit of {}", limits::TEXT_BYTES - 1);
        return fail(cause, "give the number of digits");
    }
    let width = width.max(0) as usize;
    call.new_text(&match radix {
        2 => format!("{number:0width$b}"),
        8 => format!("{number:0width$o}"),
        16 => format!("{number:0width$x}"),
        _ => format!("{number:width$}"),
    })
}
