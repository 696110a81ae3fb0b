//! Noticing a source for Apple's EDASM, which means the opposite by `<` and `>`.
//!
//! Its syntax is much like Merlin's, so the evidence is in how it uses the two bytes of an address:
//! programs load the low one first, store it first, and push it last.

use sweet16_base::language::Names;
use sweet16_base::source::Span;

use crate::syntax::token::{Token, TokenKind, lines};

/// `#>name` or `#<name`, and what the next line does.
struct Half {
    selector: Token,
    name: TokenKind,
    line: usize,
    is_pushed: bool,
    /// Whether it is stored at `somewhere+1`.
    is_stored_high: bool,
}

/// The first selector of a source in which all the evidence is for EDASM.
pub(crate) fn edasm_selector(tokens: &[Token], names: &Names) -> Option<Span> {
    let mut halves: Vec<Half> = Vec::new();
    for (number, line) in lines(tokens).enumerate() {
        let is_dotted = |token: &Token| matches!(token.kind, TokenKind::Dotted(_));
        let has =
            |mnemonic: &str| line.iter().any(|it| it.text(names).eq_ignore_ascii_case(mnemonic));
        if line.iter().any(is_dotted) && !has(".engine") && !has(".target") {
            return None;
        }
        if let Some(last) = halves.last_mut()
            && last.line + 1 == number
        {
            last.is_pushed = has("pha");
            last.is_stored_high = (has("sta") || has("stx") || has("sty"))
                && matches!(line, [.., plus, one] if plus.is(b'+') && one.text(names) == "1");
        }
        for window in line.windows(3) {
            if let [hash, selector, name] = *window
                && hash.is(b'#')
                && (selector.is(b'<') || selector.is(b'>'))
            {
                let (is_pushed, is_stored_high) = (false, false);
                halves.push(Half {
                    selector,
                    name: name.kind,
                    line: number,
                    is_pushed,
                    is_stored_high,
                });
                break;
            }
        }
    }
    let (mut first_found, mut rest) = (None, &halves[..]);
    while let [first, second, ..] = rest {
        let is_pair = first.name == second.name
            && first.selector.kind != second.selector.kind
            && second.line <= first.line + 3;
        if is_pair {
            let low = if first.is_pushed || first.is_stored_high { second } else { first };
            if low.selector.is(b'<') {
                return None;
            }
            first_found = first_found.or(Some(low.selector.span));
        }
        rest = &rest[1 + usize::from(is_pair)..];
    }
    first_found
}
