//! The functions that look at tokens or at symbols, rather than at values. Each gives tokens.

use std::mem::discriminant;

use sweet16_base::language::Names;
use sweet16_base::language::encoding::{RAW_BYTES, raw_byte};
use sweet16_base::language::vocabulary::Word;
use sweet16_base::limits;

use super::lists::{argument, expression_len, is_path, split_outside_brackets};
use crate::expand::Expander;
use crate::syntax::token::{Token, TokenKind};
use crate::syntax::{NAME_RULE, is_word};

/// The version of ca65 that we have been compared with, as `.version` gives it.
const VERSION: i64 = 2 * 0x100 + 18 * 0x10;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Function {
    Left,
    Mid,
    Right,
    Match,
    ExactMatch,
    Blank,
    Count,
    Concatenate,
    Format,
    String,
    Identifier,
    Length,
    CharacterAt,
    Defined,
    DefinedMacro,
    IsMnemonic,
    Constant,
    SizeOf,
    Cpu,
    Version,
}

/// Each function's name, and its arguments: `l` is a list of tokens, `e` an expression, and `*` all
/// that is left.
const FUNCTIONS: [(&str, Function, &str); 22] = [
    (".left", Function::Left, "el"),
    (".mid", Function::Mid, "eel"),
    (".right", Function::Right, "el"),
    (".match", Function::Match, "ll"),
    (".xmatch", Function::ExactMatch, "ll"),
    (".blank", Function::Blank, "l"),
    (".tcount", Function::Count, "l"),
    (".concat", Function::Concatenate, "*"),
    (".sprintf", Function::Format, "*"),
    (".string", Function::String, "e"),
    (".ident", Function::Identifier, "e"),
    (".strlen", Function::Length, "e"),
    (".strat", Function::CharacterAt, "ee"),
    (".defined", Function::Defined, "e"),
    (".def", Function::Defined, "e"),
    (".definedmacro", Function::DefinedMacro, "e"),
    (".ismnemonic", Function::IsMnemonic, "e"),
    (".ismnem", Function::IsMnemonic, "e"),
    (".const", Function::Constant, "e"),
    (".sizeof", Function::SizeOf, "e"),
    (".cpu", Function::Cpu, ""),
    (".version", Function::Version, ""),
];

impl Function {
    pub fn of(token: &Token, names: &Names) -> Option<Self> {
        let TokenKind::Dotted(name) = token.kind else { return None };
        Some(FUNCTIONS.iter().find(|(known, ..)| known.eq_ignore_ascii_case(names.text(name)))?.1)
    }

    fn signature(self) -> &'static str {
        FUNCTIONS.iter().find(|(_, known, _)| *known == self).map_or("", |&(.., it)| it)
    }

    /// The arguments in the brackets that `tokens` start with, and how many tokens that takes.
    fn arguments(self, tokens: &[Token]) -> Option<(Vec<&[Token]>, usize)> {
        let (mut arguments, mut taken, signature) = (Vec::new(), 1, self.signature());
        if signature.is_empty() {
            return Some((arguments, 0));
        }
        if !tokens.first()?.is(b'(') {
            return None;
        }
        for (index, &kind) in signature.as_bytes().iter().enumerate() {
            let (rest, end) =
                (&tokens[taken..], if index + 1 < signature.len() { b',' } else { b')' });
            let mut len = expression_len(rest);
            while kind == b'*' && rest.get(len)?.is(b',') {
                len += 1 + expression_len(&rest[len + 1..]);
            }
            let (inside, len) =
                if kind == b'l' { argument(rest, end) } else { (&rest[..len], len) };
            if !rest.get(len)?.is(end) {
                return None;
            }
            arguments.push(inside);
            taken += len + 1;
        }
        Some((arguments, taken))
    }
}

impl Expander<'_> {
    /// The result of the function at `name`, and how many of the tokens after it that has used.
    pub(super) fn call_function(
        &mut self,
        function: Function,
        name: Token,
        after: &[Token],
    ) -> (Vec<Token>, usize) {
        let Some((arguments, len)) = function.arguments(after) else {
            if !matches!(after, [open, ..] if open.is(b'(')) {
                return (vec![name], 0);
            }
            let text = name.text(&self.script.context.names);
            let cause = format!("`{text}` takes {} arguments", function.signature().len());
            let fix = "close its bracket, and put a list that has `,` or `)` in `{ }`";
            self.script.error(name.span, cause.replace("1 arguments", "1 argument"), fix);
            return (vec![self.number_token(name, 0)], after.len());
        };
        let result = self.result_of(function, name, &arguments);
        (result.unwrap_or_else(|| vec![self.number_token(name, 0)]), len)
    }

    fn result_of(
        &mut self,
        function: Function,
        at: Token,
        arguments: &[&[Token]],
    ) -> Option<Vec<Token>> {
        let first = arguments.first().copied().unwrap_or_default();
        let last = arguments.last().copied().unwrap_or_default();
        let names = &self.script.context.names;
        let number = match function {
            Function::Left | Function::Mid | Function::Right => {
                let count = self.number_after(at, arguments[arguments.len() - 2])? as usize;
                let skipped = match function {
                    Function::Left => 0,
                    Function::Mid => self.number_after(at, first)? as usize,
                    _ => last.len().saturating_sub(count),
                };
                let rest = last.get(skipped..).unwrap_or_default();
                return Some(rest[..count.min(rest.len())].to_vec());
            }
            Function::Concatenate | Function::Format | Function::String => {
                let text = self.text_of(function, at, first)?;
                return Some(vec![self.string_token(at, &text)?]);
            }
            Function::Identifier => return Some(vec![self.identifier(at, first)?]),
            Function::SizeOf => return Some(vec![self.size_token(at, first)?]),
            Function::Match | Function::ExactMatch => {
                let is_exact = function == Function::ExactMatch;
                let matches = |at: usize| tokens_match(&first[at], &last[at], is_exact, names);
                (first.len() == last.len() && (0..first.len()).all(matches)).into()
            }
            Function::Blank => first.is_empty().into(),
            Function::Count => first.len() as i64,
            Function::Length => self.string_after(at, first)?.chars().count() as i64,
            Function::CharacterAt => {
                let (text, index) = (self.string_after(at, first)?, self.number_after(at, last)?);
                let Some(found) = text.chars().nth(index as usize).filter(|_| index >= 0.0) else {
                    let cause = format!("this string has no character {index}");
                    self.script.error(at.span, cause, "the first is 0");
                    return None;
                };
                let token = self.string_token(at, &found.to_string())?;
                return Some(vec![self.as_character(token)]);
            }
            Function::Defined => self.is_defined(first).into(),
            Function::DefinedMacro => {
                let name = self.name_after(at, first, "a macro")?;
                self.classic.macros.is_defined(name).into()
            }
            Function::IsMnemonic => {
                let name = self.name_after(at, first, "an instruction")?;
                self.is_mnemonic(name).into()
            }
            Function::Constant => self.is_constant(at, first).into(),
            Function::Cpu => self.cpu_value().into(),
            Function::Version => VERSION,
        };
        Some(vec![self.number_token(at, number)])
    }

    fn text_of(&mut self, function: Function, at: Token, list: &[Token]) -> Option<String> {
        let (parts, names) = (split_outside_brackets(list), &self.script.context.names);
        match (function, list) {
            (Function::Concatenate, _) => {
                let mut text = String::new();
                for part in &parts {
                    text += &self.string_after(at, part)?;
                }
                Some(text)
            }
            (Function::Format, _) => self.format(at, &parts),
            _ if is_path(list) => {
                let mut text = String::new();
                for token in list {
                    text += if token.symbol_name().is_some() { token.text(names) } else { "::" };
                }
                Some(text)
            }
            (_, [only]) if only.text(names).starts_with('"') => self.string_after(at, list),
            _ => self.number_after(at, list).map(|number| number.to_string()),
        }
    }

    /// `.sprintf`, with `-`, `0` and a width before any of `diuxXocs`.
    fn format(&mut self, at: Token, parts: &[&[Token]]) -> Option<String> {
        let mut parts = parts.iter().copied();
        let pattern = self.string_after(at, parts.next().unwrap_or_default())?;
        let (mut text, mut rest) = (String::new(), &*pattern);
        while let Some((plain, field)) = rest.split_once('%') {
            let digits = field.trim_start_matches(['-', '0']);
            let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
            let flags = &field[..field.len() - digits.len()];
            let width = format!("0{}", &digits[..digits.len() - after.len()]).parse::<u16>();
            let kind = after.chars().next().filter(|_| width.is_ok());
            let mut number = || self.number_after(at, parts.next().unwrap_or_default());
            let shown = match kind {
                Some('%') => "%".into(),
                Some('d' | 'i') => number()?.to_string(),
                Some('u') => (number()? as i64 as u64).to_string(),
                Some('x') => match number()? as i64 {
                    negative @ ..0 => format!("-{:x}", negative.unsigned_abs()),
                    other => format!("{other:x}"),
                },
                Some('X') => format!("{:X}", number()? as i64),
                Some('o') => format!("{:o}", number()? as i64),
                Some('c') => char::from(number()? as i64 as u8).into(),
                Some('s') => self.string_after(at, parts.next().unwrap_or_default())?,
                _ => {
                    let fix =
                        "write `%d`, `%u`, `%x`, `%X`, `%o`, `%c` or `%s`, with a width if need be";
                    self.script.error(at.span, "this format is not supported", fix);
                    return None;
                }
            };
            let (width, is_text) =
                (usize::from(width.unwrap_or(0)), matches!(kind, Some('s' | 'c')));
            text += plain;
            // Unlike C, ca65 pads a text on the right, and on the left after `-`.
            text += &match shown.strip_prefix('-') {
                _ if flags.contains('-') != is_text => format!("{shown:<width$}"),
                _ if is_text || flags.is_empty() => format!("{shown:>width$}"),
                Some(digits) => format!("-{digits:0>0$}", width.saturating_sub(1)),
                None => format!("{shown:0>width$}"),
            };
            rest = &after[1..];
            // The caller reports that it is too long.
            if text.len() > limits::TEXT_BYTES {
                break;
            }
        }
        Some(text + rest)
    }

    fn identifier(&mut self, at: Token, list: &[Token]) -> Option<Token> {
        let text = self.string_after(at, list)?;
        let (kind, bare): (fn(_) -> _, _) = match text.strip_prefix('@') {
            Some(bare) => (TokenKind::Local, bare),
            None => (TokenKind::Name, &*text),
        };
        if !bare.starts_with(|c: char| c.is_alphabetic() || c == '_') || !is_word(bare) {
            self.script.error(at.span, format!("`{text}` is not a name"), NAME_RULE);
            return None;
        }
        Some(at.with(kind(self.script.context.names.intern(&text))))
    }

    pub(super) fn number_token(&mut self, at: Token, number: i64) -> Token {
        at.with(TokenKind::Number(self.script.context.names.intern(&number.to_string())))
    }

    fn string_token(&mut self, at: Token, text: &str) -> Option<Token> {
        if text.len() > limits::TEXT_BYTES {
            let cause = format!("this text passes the limit of {} bytes", limits::TEXT_BYTES);
            self.script.stop(at.span, cause, "split it up");
            return None;
        }
        self.script.budget.spend(text.len() / 16);
        let mut inside = String::with_capacity(text.len());
        for c in text.chars() {
            inside.push(match c {
                '"' | '\n' | '\u{80}'..='\u{FF}' => char::from_u32(RAW_BYTES + u32::from(c))?,
                _ => c,
            });
        }
        Some(at.with(TokenKind::Quoted(self.script.context.names.intern(&format!("\"{inside}\"")))))
    }
}

/// Whether two tokens are of one kind, as ca65 has them; and, if it `is_exact`, of one value.
fn tokens_match(one: &Token, other: &Token, is_exact: bool, names: &Names) -> bool {
    let letter = |token: &Token| match token.word(names) {
        Word::Letter(letter @ (b'a' | b'x' | b'y')) => Some(letter),
        _ => None,
    };
    let (text, other_text) = (one.text(names), other.text(names));
    discriminant(&one.kind) == discriminant(&other.kind)
        && match one.kind {
            TokenKind::Name(_) if letter(one).or(letter(other)).is_some() => {
                letter(one) == letter(other)
            }
            TokenKind::Name(_) | TokenKind::Local(_) => !is_exact || one.kind == other.kind,
            TokenKind::Number(_) => !is_exact || one.number(names) == other.number(names),
            TokenKind::Quoted(_) if is_exact => {
                without_raw_bytes(text) == without_raw_bytes(other_text)
            }
            TokenKind::Quoted(_) => text.as_bytes()[0] == other_text.as_bytes()[0],
            TokenKind::Dotted(_) => text.eq_ignore_ascii_case(other_text),
            TokenKind::Other(_) => !is_exact || one.kind == other.kind,
            _ => one.kind == other.kind,
        }
}

/// A text with each raw byte as the character of that code.
fn without_raw_bytes(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        plain.push(raw_byte(c).map_or(c, char::from));
    }
    plain
}
