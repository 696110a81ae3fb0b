//! A classic file's text to its tokens.

use sweet16_base::isa::{Form, Mnemonic};
use sweet16_base::language::encoding::RAW_BYTES;
use sweet16_base::language::vocabulary::{Directive, Word};
use sweet16_base::source::Span;

use crate::syntax::hint;
use crate::syntax::lexer::{self, Flaw, Kind, Lexer};
use crate::syntax::parser::Parser;
use crate::syntax::token::{Gap, LexicalFeatures, Token, TokenKind};

impl Parser<'_, '_, '_> {
    /// `after_line` is given the tokens of each line before the next is read.
    pub(super) fn tokenize(&mut self, after_line: fn(&mut Self, &[Token])) -> Vec<Token> {
        let text = self.source();
        let mut lexer = Lexer::new(text, self.dialect);
        let mut tokens: Vec<Token> = Vec::with_capacity(text.len() / 6);
        let (mut line_start, mut is_feature_line) = (0, false);
        loop {
            let found = lexer.next(&mut self.reader.context.names);
            let previous = match tokens.last() {
                Some(&last) if last.kind != TokenKind::LineEnd => Some(last),
                _ => None,
            };
            if let (Kind::End | Kind::Eof, Some(last)) = (found.kind, previous) {
                if let Some(warning) = hint::commented_code(text, self.file, last.span.end) {
                    self.reader.warnings.push(warning);
                }
                after_line(self, &tokens[line_start..]);
                is_feature_line = false;
            } else if previous.is_none() {
                line_start = tokens.len();
            }
            let rest = &text[found.start as usize..];
            if found.kind == Kind::Eof {
                return tokens;
            } else if self.reader.features.c_comments
                && let Some(inside) = rest.strip_prefix("/*")
                && let Some(len) = inside.find("*/")
            {
                lexer.go_to(found.start as usize + len + 4);
                continue;
            }
            let (kind, len) = self.classify(found, previous);
            let span = Span { file: self.file, start: found.start, end: found.start + len as u32 };
            lexer.go_to(span.end as usize);
            let gap = match previous {
                Some(last) if last.span.end == span.start => Gap::None,
                None if tokens.last().map_or(0, |end| end.span.end) == span.start => Gap::LineStart,
                _ => Gap::Space,
            };
            let (token, names) =
                (Token { kind, span, written: span, gap }, &self.reader.context.names);
            if is_feature_line {
                self.reader.features.turn_on(token.text(names));
            }
            is_feature_line |= token.directive(names) == Some(Directive::Feature);
            tokens.push(token);
        }
    }

    /// The classic token that starts with one of the lexer's, and its length.
    fn classify(&mut self, found: lexer::Token, previous: Option<Token>) -> (TokenKind, usize) {
        let (features, start) = (self.reader.features, found.start as usize);
        let (rest, len) = (&self.source()[start..], found.end as usize - start);
        let marks = |of: &[char]| rest.len() - rest[1..].trim_start_matches(of).len();
        let (kind, len): (fn(_) -> _, _) = match found.kind {
            Kind::End | Kind::Eof => return (TokenKind::LineEnd, len),
            Kind::Name(_) if features.at_in_identifiers || features.dollar_in_identifiers => {
                (TokenKind::Name, features.name_len(rest))
            }
            Kind::Name(name) => return (TokenKind::Name(name), len),
            Kind::Dotted(name) => return (TokenKind::Dotted(name), len),
            Kind::Number(_) => (TokenKind::Number, len),
            Kind::Mark(b'%') if marks(&['0', '1']) > 1 => {
                (TokenKind::Number, 1 + features.name_len(&rest[1..]))
            }
            Kind::Mark(b':') if marks(&['+', '-']) > 1 => {
                (TokenKind::Other, marks(&['+']).max(marks(&['-'])))
            }
            Kind::Mark(b'@') if features.name_len(&rest[1..]) > 0 && !self.takes_at(previous) => {
                (TokenKind::Local, 1 + features.name_len(&rest[1..]))
            }
            Kind::Mark(mark) => return (TokenKind::Mark(mark), len),
            Kind::Pair(first, second) => return (TokenKind::Pair(first, second), len),
            Kind::Invalid(Flaw::Number) if features.dollar_is_pc && &rest[..len] == "$" => {
                return (TokenKind::Mark(b'*'), len);
            }
            Kind::Quoted | Kind::Invalid(Flaw::OpenQuote) => match respelt(rest, features) {
                Some((text, len)) => return (TokenKind::Quoted(self.intern(&text)), len),
                None if found.kind == Kind::Quoted => (TokenKind::Quoted, len),
                None => (TokenKind::Other, len),
            },
            Kind::Invalid(_) => (TokenKind::Other, len),
        };
        let source = self.source();
        (kind(self.reader.context.names.intern_in(source, start..start + len)), len)
    }

    /// Whether `@` after this token is that of an indirect register.
    fn takes_at(&self, previous: Option<Token>) -> bool {
        let Some(previous) = previous else { return false };
        match previous.word(&self.reader.context.names) {
            Word::Bytecode(spelling) => spelling.plain.form() == Form::Register,
            word => matches!(word, Word::Machine(Mnemonic::Stp)),
        }
    }
}

/// The plain spelling of a character or a string that needs a feature, and the length of this one.
fn respelt(text: &str, features: LexicalFeatures) -> Option<(String, usize)> {
    let mut characters = text.chars().take_while(|&c| c != '\n');
    match characters.next()? {
        '\'' if features.missing_char_term => {
            let only = characters.next()?;
            let len = 1 + only.len_utf8() + usize::from(characters.next() == Some('\''));
            Some((format!("'{only}'"), len))
        }
        '"' if features.string_escapes => {
            let (mut plain, mut len) = (String::from('"'), 2);
            loop {
                let character = characters.next()?;
                match character {
                    '"' => return Some((plain + "\"", len)),
                    '\\' => {
                        let (code, escape_len) = match characters.next()? {
                            'n' => (10, 2),
                            'r' => (13, 2),
                            't' => (9, 2),
                            'x' => {
                                let mut digit = || characters.next()?.to_digit(16);
                                (digit()? * 16 + digit()?, 4)
                            }
                            same @ ('\\' | '"' | '\'') => (same.into(), 2),
                            // The parser refuses this, which is no string.
                            unknown => return Some((format!("\\{unknown}"), len + 1)),
                        };
                        plain.push(char::from_u32(RAW_BYTES + code)?);
                        len += escape_len;
                    }
                    _ => {
                        plain.push(character);
                        len += character.len_utf8();
                    }
                }
            }
        }
        _ => None,
    }
}
