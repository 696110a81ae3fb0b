//! Rust's value for a `macro_rules!` fragment that is arithmetic on literals.
//!
//! rustc could compute it, but only after the macro has run, which is too late for an origin, a
//! count or a condition. So it is computed here, by Rust's rules: `7 / 2 * 2` is 6.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use syn::Lit;

/// Brackets nested deeper than this are left to rustc, whose stack grows as it needs.
const MAX_DEPTH: usize = 64;

/// Rust's binary operators, loosest first.
const RANKS: [&[&str]; 9] = [
    &["||"],
    &["&&"],
    &["==", "!=", "<", ">", "<=", ">="],
    &["|"],
    &["^"],
    &["&"],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

#[derive(Debug, PartialEq)]
pub enum Folded {
    /// The value, spelt for the assembler.
    Value(String),
    /// Literals alone that have no number in Rust, such as `"a" + "b"`, `'a'` or `1.5 * 2`.
    NoRustNumber,
    /// Anything else, such as a name, a cast or a call.
    Other,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Value {
    Integer(i128),
    Float(f64),
    Truth(bool),
    Invalid,
}

pub fn fold(tokens: TokenStream) -> Folded {
    let mut folder = Folder { narrowest: i32::MAX.into(), widest_shift: 0, is_f32: false };
    match folder.group(tokens, 0) {
        None => Folded::Other,
        Some(Value::Invalid) => Folded::NoRustNumber,
        // A shift may have lost bits, and only rustc knows the type of each operand.
        Some(_) if folder.widest_shift > folder.narrowest => Folded::Other,
        Some(Value::Integer(value)) => Folded::Value(value.to_string()),
        Some(Value::Float(value)) => Folded::Value(value.to_string()),
        Some(Value::Truth(value)) => Folded::Value(value.to_string()),
    }
}

struct Folder {
    /// The largest value of the narrowest integer type that any literal may have.
    narrowest: i128,
    /// The largest magnitude that `<<` has given.
    widest_shift: i128,
    is_f32: bool,
}

impl Folder {
    fn group(&mut self, tokens: TokenStream, depth: usize) -> Option<Value> {
        let tokens = Vec::from_iter(tokens);
        let mut rest = tokens.as_slice();
        let value = self.binary(&mut rest, 0, depth);
        if rest.is_empty() { value } else { None }
    }

    /// Operands joined by the operators from `RANKS[loosest]` on.
    fn binary(&mut self, rest: &mut &[TokenTree], loosest: usize, depth: usize) -> Option<Value> {
        let mut left = self.operand(rest, depth)?;
        while let Some((operator, rank)) = operator(rest)
            && rank >= loosest
        {
            *rest = &rest[operator.len()..];
            let right = self.binary(rest, rank + 1, depth)?;
            left = self.apply(operator, left, right).unwrap_or(Value::Invalid);
        }
        Some(left)
    }

    fn operand(&mut self, rest: &mut &[TokenTree], depth: usize) -> Option<Value> {
        if depth >= MAX_DEPTH {
            return None;
        }
        match rest.split_off_first()? {
            TokenTree::Literal(literal) => Some(self.literal(&Lit::new(literal.clone()))),
            TokenTree::Ident(word) if word == "true" => Some(Value::Truth(true)),
            TokenTree::Ident(word) if word == "false" => Some(Value::Truth(false)),
            TokenTree::Group(group) => match group.delimiter() {
                Delimiter::Parenthesis | Delimiter::None => self.group(group.stream(), depth + 1),
                Delimiter::Brace | Delimiter::Bracket => None,
            },
            TokenTree::Punct(sign) if sign.as_char() == '-' => {
                Some(match self.operand(rest, depth + 1)? {
                    Value::Integer(value) => Value::Integer(value.wrapping_neg()),
                    Value::Float(value) => Value::Float(-value),
                    _ => Value::Invalid,
                })
            }
            TokenTree::Ident(_) | TokenTree::Punct(_) => None,
        }
    }

    fn literal(&mut self, literal: &Lit) -> Value {
        let (digits, suffix, is_float) = match literal {
            Lit::Byte(byte) => (byte.value().to_string(), "u8", false),
            Lit::Int(int) => (int.base10_digits().into(), int.suffix(), false),
            Lit::Float(float) => (float.base10_digits().into(), float.suffix(), true),
            _ => return Value::Invalid,
        };
        self.is_f32 |= suffix == "f32";
        self.narrowest = self.narrowest.min(match suffix {
            "i8" => i8::MAX.into(),
            "u8" => u8::MAX.into(),
            "i16" => i16::MAX.into(),
            "u16" => u16::MAX.into(),
            _ => i128::MAX,
        });
        match is_float || suffix.starts_with('f') {
            true => digits.parse().map_or(Value::Invalid, Value::Float),
            false => digits.parse().map_or(Value::Invalid, Value::Integer),
        }
    }

    fn apply(&mut self, operator: &str, left: Value, right: Value) -> Option<Value> {
        use Value::{Float, Integer, Invalid, Truth};
        if left == Invalid || std::mem::discriminant(&left) != std::mem::discriminant(&right) {
            return None;
        }
        Some(match (operator, left, right) {
            ("==", ..) => Truth(left == right),
            ("!=", ..) => Truth(left != right),
            ("<", ..) => Truth(left < right),
            (">", ..) => Truth(left > right),
            ("<=", ..) => Truth(left <= right),
            (">=", ..) => Truth(left >= right),
            ("&&" | "&", Truth(x), Truth(y)) => Truth(x && y),
            ("||" | "|", Truth(x), Truth(y)) => Truth(x || y),
            ("^", Truth(x), Truth(y)) => Truth(x != y),
            (_, Integer(x), Integer(y)) => Integer(self.on_integers(operator, x, y)?),
            (_, Float(x), Float(y)) => Float(self.on_floats(operator, x, y)?),
            _ => return None,
        })
    }

    fn on_integers(&mut self, operator: &str, x: i128, y: i128) -> Option<i128> {
        match operator {
            "+" => x.checked_add(y),
            "-" => x.checked_sub(y),
            "*" => x.checked_mul(y),
            "/" => x.checked_div(y),
            "%" => x.checked_rem(y),
            "&" => Some(x & y),
            "|" => Some(x | y),
            "^" => Some(x ^ y),
            ">>" => x.checked_shr(y.try_into().ok()?),
            "<<" => {
                let shifted = x.checked_mul(2_i128.checked_pow(y.try_into().ok()?)?)?;
                self.widest_shift = self.widest_shift.max(shifted.saturating_abs());
                Some(shifted)
            }
            _ => None,
        }
    }

    fn on_floats(&self, operator: &str, x: f64, y: f64) -> Option<f64> {
        let rounded = |value: f64| if self.is_f32 { f64::from(value as f32) } else { value };
        let (x, y) = (rounded(x), rounded(y));
        let result = rounded(match operator {
            "+" => x + y,
            "-" => x - y,
            "*" => x * y,
            "/" => x / y,
            "%" => x % y,
            _ => return None,
        });
        result.is_finite().then_some(result)
    }
}

/// The binary operator that `tokens` start with, and its rank.
fn operator(tokens: &[TokenTree]) -> Option<(&'static str, usize)> {
    let [TokenTree::Punct(first), rest @ ..] = tokens else { return None };
    if let [TokenTree::Punct(second), ..] = rest
        && first.spacing() == Spacing::Joint
        && let Some(pair) = operator_spelt(&format!("{first}{second}"))
    {
        return Some(pair);
    }
    operator_spelt(&format!("{first}"))
}

fn operator_spelt(spelling: &str) -> Option<(&'static str, usize)> {
    for (rank, &operators) in RANKS.iter().enumerate() {
        for &operator in operators {
            if operator == spelling {
                return Some((operator, rank));
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn folded(source: &str) -> Folded {
        fold(source.parse().unwrap())
    }

    #[test]
    #[allow(clippy::precedence, clippy::eq_op, reason = "precedence is what is tested")]
    fn arithmetic_on_literals_has_rust_s_value() {
        macro_rules! agree {
            ($($e:expr),*) => {
                $(assert_eq!(folded(stringify!($e)), Folded::Value(($e).to_string()));)*
            };
        }
        agree!(7 / 2 * 2, -7 / 2, -7 % 4, 6 & 2 == 2, 1 + 2 << 3, 12 | 6 ^ 5 & 4, 9 - 3 - 2);
        agree!(b'a', b'z' - b'a', 0xC0_00u16 + 0o17, (1 + 2) * -3, 0.5 * 3.0, 1 < 2 && 3 > 4);
    }

    #[test]
    fn what_rust_cannot_compute_is_the_assembler_s() {
        for source in ["1.5 * 2", "'a'", "'a' + 1", r#""a" + "b""#, "1 / 0", "(1 < 2) * 5"] {
            assert_eq!(folded(source), Folded::NoRustNumber, "{source}");
        }
    }

    #[test]
    fn the_rest_is_not_folded() {
        for source in ["N + 1", "1 as u8", "!0", "[1, 2][0]", "200u8 << 1", "1 << 31", ""] {
            assert_eq!(folded(source), Folded::Other, "{source}");
        }
    }
}
