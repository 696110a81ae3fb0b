//! Values that depend on Rust constants, as const expressions with the assembler's own arithmetic.

use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use sweet16_asm::embed::{BinaryOp, Patch, Residual, TOKENS, UnaryOp};

use crate::code::{fill, fill_at, one};
use crate::text::Text;

/// Refuses a value whose low bits a float has lost, as the assembler does.
const EXACT: &str = "const fn _sweet16_exact(value: f64) -> f64 {
    if value.abs() >= 9007199254740992.0 {
        ::core::panic!(\"this value is too large to compute exactly; keep it below 2^53, or compute it in `{{ }}`\")
    }
    value
}";

/// What the values of patches rely on.
pub fn support() -> TokenStream {
    fill(EXACT, [])
}

/// The constants that patches share.
pub fn shared(residuals: &[Residual], text: &Text) -> TokenStream {
    let define = |(index, residual)| {
        fill(
            &format!("const SWEET16_SHARED_{index}: f64 = #;"),
            [value(residual, text, text.first_span())],
        )
    };
    residuals.iter().enumerate().map(define).collect()
}

/// A constant that checks a patch's value, and is the integer to store.
///
/// It has to be a named `const`: `cargo check` does not evaluate an inline one.
pub fn checked(index: usize, patch: &Patch, text: &Text) -> TokenStream {
    let Patch { min, max, scale, add, .. } = *patch;
    let blamed =
        if patch.span.file == TOKENS { text.span_at(patch.span.start) } else { text.first_span() };
    let message = one(Literal::string(&patch.message.replace('{', "{{").replace('}', "}}")));
    let refusal = fill_at(Some(blamed), "::core::panic!(#)", [message]);
    // Compared as floats, so that a value that is not a number is refused too.
    let (below, above) = (min - 1, max + 1);
    let template = format!(
        "const SWEET16_VALUE_{index}: i64 = match # {{
            sweet16_value if sweet16_value > {below}f64 && sweet16_value < {above}f64 => sweet16_value as i64 * {scale}i64 + {add}i64,
            _ => #,
        }};"
    );
    fill(&template, [value(&patch.value, text, blamed), refusal])
}

/// A block that gives `bytes` with the checked values stored. It loops over a table, which rustc
/// checks far faster than a statement for each.
pub fn stored(bytes: TokenStream, patches: &[Patch]) -> TokenStream {
    let row = |(index, patch): (usize, &Patch)| {
        let (start, width) = (patch.offset, usize::from(patch.width));
        let (len, last) =
            (width * patch.copies as usize, if patch.big_endian { width - 1 } else { 0 });
        format!("(SWEET16_VALUE_{index}, {start}usize, {len}usize, {width}usize, {last}usize),")
    };
    let rows: String = patches.iter().enumerate().map(row).collect();
    let template = format!(
        "{{
            let mut sweet16_bytes = #;
            let mut sweet16_rest = [{rows}].as_slice();
            while let [(sweet16_value, sweet16_start, sweet16_len, sweet16_width, sweet16_flip), sweet16_more @ ..] = sweet16_rest {{
                let mut sweet16_at = 0;
                while sweet16_at < *sweet16_len {{
                    let sweet16_shift = 8 * (sweet16_at % *sweet16_width).abs_diff(*sweet16_flip);
                    sweet16_bytes[*sweet16_start + sweet16_at] = (*sweet16_value >> sweet16_shift) as u8;
                    sweet16_at += 1;
                }}
                sweet16_rest = sweet16_more;
            }}
            sweet16_bytes
        }}"
    );
    fill(&template, [bytes])
}

/// An expression of type `f64`. A division by zero in it is shown at `blamed`.
fn value(residual: &Residual, text: &Text, blamed: Span) -> TokenStream {
    let part = |residual| value(residual, text, blamed);
    let exact = |residual| fill("_sweet16_exact(#)", [part(residual)]);
    match residual {
        Residual::Number(number) => fill(&format!("({number:?}f64)"), []),
        Residual::Shared(index) => fill(&format!("SWEET16_SHARED_{index}"), []),
        Residual::Rust(span) => {
            let tokens = text.tokens(*span);
            // An invisible group would not hold together against the cast.
            let is_fragment = matches!(&tokens[..], [TokenTree::Group(group)] if group.delimiter() == Delimiter::None);
            let tokens: TokenStream = tokens.into_iter().collect();
            let tokens =
                if is_fragment { one(Group::new(Delimiter::Parenthesis, tokens)) } else { tokens };
            let at = Span::call_site().located_at(text.span_at(span.start));
            fill_at(Some(at), "(# as i128 as f64)", [tokens])
        }
        Residual::Unary(op, inner) => fill(unary(*op), [exact(inner)]),
        Residual::Binary(op, sides) => fill_at(
            Some(Span::call_site().located_at(blamed)),
            &binary(*op),
            sides.each_ref().map(|side| match (op, side) {
                (BinaryOp::Add | BinaryOp::Multiply, _) | (_, Residual::Number(_)) => part(side),
                _ => exact(side),
            }),
        ),
        Residual::Choice(parts) => {
            fill("(if # != 0.0 { # } else { # })", parts.each_ref().map(part))
        }
    }
}

fn unary(op: UnaryOp) -> &'static str {
    match op {
        UnaryOp::Identity | UnaryOp::RegisterNumber => "#",
        UnaryOp::Negate => "(-#)",
        UnaryOp::Complement => "(!(# as i64) as f64)",
        UnaryOp::Not => "((# == 0.0) as u8 as f64)",
        UnaryOp::LowByte => "(# as i64 as u8 as f64)",
        UnaryOp::HighByte => "((# as i64 >> 8) as u8 as f64)",
        UnaryOp::BankByte => "((# as i64 >> 16) as u8 as f64)",
        UnaryOp::Abs => "#.abs()",
        UnaryOp::Floor => "#.floor()",
        UnaryOp::Ceil => "#.ceil()",
        UnaryOp::Round => "(# + 0.5).floor()",
    }
}

fn binary(op: BinaryOp) -> String {
    use BinaryOp::*;
    const DIVISOR: &str = "match # { 0.0 => ::core::panic!(\"division by zero\"), sweet16_divisor => sweet16_divisor }";
    const SHIFT: &str = "match # as i64 { ..0 => ::core::panic!(\"a shift by a negative count\"), 63.. => 63, sweet16_count => sweet16_count }";
    let truth = |comparison| format!("((# {comparison} #) as u8 as f64)");
    let bits = |operator| format!("((# as i64 {operator} # as i64) as f64)");
    match op {
        Add => "(# + #)".into(),
        Subtract => "(# - #)".into(),
        Multiply => "(# * #)".into(),
        Divide => format!("(# / {DIVISOR})"),
        Quotient => format!("(# / {DIVISOR}).trunc()"),
        Remainder => format!("(# % {DIVISOR})"),
        BitAnd => bits("&"),
        BitOr => bits("|"),
        BitXor => bits("^"),
        ShiftLeft => format!("(((# as i64 as i128) << {SHIFT}) as f64)"),
        ShiftRight => format!("((# as i64 >> {SHIFT}) as f64)"),
        Equal => truth("=="),
        NotEqual => truth("!="),
        Less => truth("<"),
        Greater => truth(">"),
        LessOrEqual => truth("<="),
        GreaterOrEqual => truth(">="),
        And => "((# != 0.0 && # != 0.0) as u8 as f64)".into(),
        Or => "((# != 0.0 || # != 0.0) as u8 as f64)".into(),
        Min => "#.min(#)".into(),
        Max => "#.max(#)".into(),
    }
}
