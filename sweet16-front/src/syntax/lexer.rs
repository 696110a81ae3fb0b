//! Text to tokens, one at a time. A [`Lexer`] is `Copy`, which is how the parser looks ahead.
//!
//! Bad text becomes an [`Invalid`](Kind::Invalid) token rather than an error, since it may lie in
//! a Rust expression that is none of our business.

use sweet16_base::language::{Dialect, Name, Names};

use super::literal;

/// The fix for a faulty name.
pub(crate) const NAME_RULE: &str = "a name is letters, digits and `_`, and starts with no digit";

const NO_NAME: u8 = u8::MAX;

/// Each byte as a digit in base 36, with `_` after them; or `NO_NAME` if no ASCII name has it.
const DIGITS: [u8; 256] = {
    let mut table = [NO_NAME; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        if let Some(digit) = (byte as char).to_digit(36) {
            table[byte as usize] = digit as u8;
        }
        byte += 1;
    }
    table[b'_' as usize] = 36;
    table
};

/// Whether a text is all letters, digits and `_`.
pub(crate) fn is_word(text: &str) -> bool {
    text.chars().all(is_name_character)
}

pub(crate) fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether a character is space within a line.
pub(crate) fn is_blank(c: char) -> bool {
    c != '\n' && c.is_whitespace()
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Name(Name),
    /// A name with the dot before it: a directive, a member or an operand size.
    Dotted(Name),
    Number(f64),
    /// A string or a character, with its quotes.
    Quoted,
    /// One character of ASCII punctuation.
    Mark(u8),
    /// Two that go together, such as `<<`.
    Pair(u8, u8),
    /// The end of a statement: a line end, or Kick's `;`.
    End,
    Eof,
    Invalid(Flaw),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flaw {
    Character,
    Number,
    OpenQuote,
    OpenComment,
}

#[derive(Clone, Copy)]
pub(super) struct Lexer<'t> {
    pub text: &'t str,
    pub dialect: Dialect,
    at: usize,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str, dialect: Dialect) -> Self {
        Self { text, dialect, at: 0 }
    }

    pub fn go_to(&mut self, offset: usize) {
        self.at = offset;
    }

    pub fn finish(&mut self) {
        self.at = self.text.len();
    }

    /// Nearly every token is a line end, a common mark, an ASCII name or a short number. Those are
    /// lexed here, in a function small enough to keep its work in the processor's registers.
    pub fn next(&mut self, names: &mut Names) -> Token {
        let byte = |at: usize| self.text.as_bytes().get(at).copied().unwrap_or(0);
        let mut start = self.at;
        while matches!(byte(start), b' ' | b'\t') {
            start += 1;
        }
        let (first, mut end) = (byte(start), start + 1);
        let kind = match first {
            b'\n' => Kind::End,
            b',' | b'#' | b'(' | b')' | b'+' | b'-' => Kind::Mark(first),
            b'a'..=b'z' | b'A'..=b'Z' => {
                while DIGITS[usize::from(byte(end))] != NO_NAME {
                    end += 1;
                }
                if !byte(end).is_ascii()
                    || self.dialect == Dialect::Rust && matches!(first, b'b' | b'r')
                {
                    return self.any_token(names);
                }
                Kind::Name(names.intern_in(self.text, start..end))
            }
            b'$' | b'0'..=b'9' => {
                let (radix, digits) = if first == b'$' { (16, end) } else { (10, start) };
                let mut value = 0;
                end = digits;
                while DIGITS[usize::from(byte(end))] < radix && end < digits + 6 {
                    value = value * u32::from(radix) + u32::from(DIGITS[usize::from(byte(end))]);
                    end += 1;
                }
                let after = byte(end);
                if end == digits
                    || DIGITS[usize::from(after)] != NO_NAME
                    || after == b'.'
                    || !after.is_ascii()
                {
                    return self.any_token(names);
                }
                Kind::Number(value.into())
            }
            _ => return self.any_token(names),
        };
        self.at = end;
        Token { kind, start: start as u32, end: end as u32 }
    }

    #[inline(never)]
    fn any_token(&mut self, names: &mut Names) -> Token {
        loop {
            self.skip_while(|byte| matches!(byte, b' ' | b'\t'));
            let start = self.at;
            if let Some(kind) = self.token_or_blank(names) {
                return Token { kind, start: start as u32, end: self.at as u32 };
            }
        }
    }

    /// Takes one token, or skips one comment or blank and gives `None`.
    fn token_or_blank(&mut self, names: &mut Names) -> Option<Kind> {
        let start = self.at;
        let classic = self.dialect == Dialect::Classic;
        let (first, second) = (self.byte(0), self.byte(1));
        Some(match first {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                self.skip_name();
                if self.dialect == Dialect::Rust
                    && self.is_literal_prefix(&self.text[start..self.at])
                {
                    return Some(self.quoted(self.text[..self.at].ends_with('r')));
                }
                Kind::Name(names.intern_in(self.text, start..self.at))
            }
            b'\n' => self.take(1, Kind::End),
            b';' if classic => return self.skip_line(),
            b';' => self.take(1, Kind::End),
            b'0'..=b'9' | b'$' => self.number(),
            b'.' if second.is_ascii_alphabetic() || second == b'_' => {
                self.at += 1;
                self.skip_name();
                Kind::Dotted(names.intern_in(self.text, start..self.at))
            }
            b'/' if !classic && second == b'/' => return self.skip_line(),
            b'/' if !classic && second == b'*' => return self.skip_block_comment(),
            b'*' if classic && self.is_star_comment() => return self.skip_line(),
            b'@' if self.dialect == Dialect::Kick && second == b'"' => {
                self.at += 1;
                self.quoted_until(b'"', true)
            }
            b'"' | b'\'' => self.quoted(self.dialect != Dialect::Rust),
            _ if self.is_pair(first, second) => self.take(2, Kind::Pair(first, second)),
            _ if first.is_ascii_punctuation() => self.take(1, Kind::Mark(first)),
            _ => return self.unusual_character(names),
        })
    }

    fn unusual_character(&mut self, names: &mut Names) -> Option<Kind> {
        let start = self.at;
        let Some(character) = self.text[start..].chars().next() else { return Some(Kind::Eof) };
        if character.is_alphabetic() {
            self.skip_name();
            return Some(Kind::Name(names.intern(&self.text[start..self.at])));
        }
        self.at += character.len_utf8();
        // Zero-width spaces and stray byte-order marks come with text pasted from elsewhere.
        let blank = character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}');
        (!blank).then_some(Kind::Invalid(Flaw::Character))
    }

    fn is_pair(&self, first: u8, second: u8) -> bool {
        match &[first, second] {
            b"<<" | b">>" | b"<=" | b">=" | b"==" | b"!=" | b"&&" | b"||" => true,
            b"::" => self.dialect != Dialect::Kick,
            b"<>" | b":=" => self.dialect == Dialect::Classic,
            _ => false,
        }
    }

    fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    fn take(&mut self, len: usize, kind: Kind) -> Kind {
        self.at += len;
        kind
    }

    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let rest = &self.text.as_bytes()[self.at..];
        self.at += rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
    }

    fn skip_name(&mut self) {
        loop {
            self.skip_while(|byte| DIGITS[usize::from(byte)] != NO_NAME);
            if self.byte(0).is_ascii() {
                return;
            }
            match self.text[self.at..].chars().next() {
                Some(letter) if letter.is_alphanumeric() => self.at += letter.len_utf8(),
                _ => return,
            }
        }
    }

    fn skip_line(&mut self) -> Option<Kind> {
        self.at = self.text[self.at..].find('\n').map_or(self.text.len(), |len| self.at + len);
        None
    }

    fn skip_block_comment(&mut self) -> Option<Kind> {
        let Some(len) = self.text[self.at + 2..].find("*/") else {
            self.at = self.text.len();
            return Some(Kind::Invalid(Flaw::OpenComment));
        };
        let spans_lines = self.text[self.at..][..len + 2].contains('\n');
        self.at += len + 4;
        let after = self.text[self.at..].trim_start_matches([' ', '\t']);
        let goes_on = matches!(after.as_bytes(), [b'+' | b'-' | b',', ..]);
        (spans_lines && !goes_on).then_some(Kind::End)
    }

    /// Whether the `*` here starts its line, and not as `* = address`.
    fn is_star_comment(&self) -> bool {
        let before = self.text[..self.at].trim_end_matches(is_blank);
        (before.is_empty() || before.ends_with('\n')) && !self.is_origin()
    }

    /// Whether the `*` here goes on as `* = address`.
    fn is_origin(&self) -> bool {
        let after = self.text[self.at + 1..].trim_start_matches(is_blank);
        let Some(address) = after.strip_prefix('=') else { return false };
        let mut address = address.trim_start_matches(is_blank).chars();
        match address.next() {
            Some('*') => matches!(
                address.as_str().trim_start_matches(is_blank).as_bytes(),
                [b'+' | b'-' | b'&' | b'|', ..]
            ),
            Some(first) => is_name_character(first) || "$%([@".contains(first),
            None => false,
        }
    }

    fn number(&mut self) -> Kind {
        let start = self.at;
        self.at += 1;
        self.skip_name();
        if self.byte(0) == b'.' && self.byte(1).is_ascii_digit() {
            self.at += 1;
            self.skip_name();
        }
        let value = literal::number(&self.text[start..self.at], self.dialect);
        value.map_or(Kind::Invalid(Flaw::Number), Kind::Number)
    }

    /// Whether `name` is the start of a Rust literal such as `b'x'` or `r#"…"#`.
    fn is_literal_prefix(&self, name: &str) -> bool {
        match name {
            "b" => matches!(self.byte(0), b'"' | b'\''),
            "r" | "br" => matches!(self.byte(0), b'"' | b'#'),
            _ => false,
        }
    }

    fn quoted(&mut self, raw: bool) -> Kind {
        let rest = &self.text[self.at..];
        if self.dialect == Dialect::Rust && raw {
            let hashes = rest.len() - rest.trim_start_matches('#').len();
            let close = format!("\"{}", &rest[..hashes]);
            return match rest.get(hashes + 1..).unwrap_or("").find(&*close) {
                Some(len) => self.take(hashes + 1 + len + close.len(), Kind::Quoted),
                None => self.take(1, Kind::Invalid(Flaw::OpenQuote)),
            };
        }
        // Kick takes `'\'` for a backslash, and also an escape such as `'\n'`.
        if self.dialect == Dialect::Kick && rest.starts_with("'\\") {
            let is_escape = !rest.starts_with("'\\'") || rest.starts_with("'\\''");
            return self.quoted_until(b'\'', is_escape);
        }
        let mut after_one = rest.chars().skip(1);
        match (self.byte(0), after_one.next(), after_one.next()) {
            (b'\'', Some('\''), Some('\'')) if raw => self.take(3, Kind::Quoted),
            // A lifetime or a loop label in a Rust expression.
            (b'\'', Some(first), second) if !raw && first != '\\' && second != Some('\'') => {
                self.take(1, Kind::Invalid(Flaw::OpenQuote))
            }
            (quote, ..) => self.quoted_until(quote, !raw),
        }
    }

    fn quoted_until(&mut self, quote: u8, escapes: bool) -> Kind {
        let single_line = self.dialect != Dialect::Rust;
        let mut escaped = false;
        for (offset, &byte) in self.text.as_bytes()[self.at..].iter().enumerate().skip(1) {
            if byte == b'\n' && single_line {
                return self.take(offset, Kind::Invalid(Flaw::OpenQuote));
            }
            if byte == quote && !escaped {
                return self.take(offset + 1, Kind::Quoted);
            }
            escaped = escapes && !escaped && byte == b'\\';
        }
        self.at = self.text.len();
        Kind::Invalid(Flaw::OpenQuote)
    }
}
