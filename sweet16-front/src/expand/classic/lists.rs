//! Taking lists of tokens apart, and putting them together.

use crate::syntax::token::{Token, TokenKind};

/// What copying a token costs, in script steps.
pub(super) const TOKEN_STEPS: usize = 6;

/// Adds tokens to a line, where they stand as `site` did.
pub(super) fn push_in_place_of(site: Token, tokens: &[Token], line: &mut Vec<Token>) {
    for (index, &token) in tokens.iter().enumerate() {
        let gap = if index == 0 { site.gap } else { token.gap };
        line.push(Token { span: site.span, gap, ..token });
    }
}

/// The argument that some tokens start with, and how many of them it takes. It ends before the mark
/// `end`, unless it is in braces, which are left out.
pub(super) fn argument(tokens: &[Token], end: u8) -> (&[Token], usize) {
    let mut depth = 0_isize;
    let is_end = |token: &Token| {
        depth += isize::from(token.is(b'{')) - isize::from(token.is(b'}'));
        depth <= 0 && token.is(end)
    };
    let len = tokens.iter().position(is_end).unwrap_or(tokens.len());
    match &tokens[..len] {
        [open, inside @ .., close] if open.is(b'{') && close.is(b'}') => (inside, len),
        all => (all, len),
    }
}

/// How many tokens come before a comma or a closing bracket that is outside all brackets.
pub(super) fn expression_len(tokens: &[Token]) -> usize {
    let mut depth = 0_isize;
    let is_end = |token: &Token| {
        let is_any = |marks: &[u8]| isize::from(marks.iter().any(|&mark| token.is(mark)));
        depth += is_any(b"([{") - is_any(b")]}");
        depth < 0 || depth == 0 && token.is(b',')
    };
    tokens.iter().position(is_end).unwrap_or(tokens.len())
}

pub(super) fn split_outside_brackets(mut tokens: &[Token]) -> Vec<&[Token]> {
    let mut parts = Vec::new();
    while !(tokens.is_empty() && parts.is_empty()) {
        let len = expression_len(tokens);
        if !matches!(tokens.get(len), Some(end) if end.is(b',')) {
            parts.push(tokens);
            break;
        }
        parts.push(&tokens[..len]);
        tokens = &tokens[len + 1..];
    }
    parts
}

/// Whether names and `::` take turns, and a name comes last.
pub(super) fn is_path(tokens: &[Token]) -> bool {
    let mut is_path = !tokens.is_empty();
    for (index, token) in tokens.iter().enumerate() {
        is_path &= match (tokens.len() - index) % 2 {
            1 => token.symbol_name().is_some(),
            _ => token.kind == TokenKind::Pair(b':', b':'),
        };
    }
    is_path
}
