//! The tokens of classic syntax, which macros copy and rearrange before a line is parsed.

use sweet16_base::language::vocabulary::{Directive, Word};
use sweet16_base::language::{Name, Names};
use sweet16_base::source::Span;

use super::lexer::is_name_character;
use super::literal;

#[derive(Clone, Copy)]
pub(crate) struct Token {
    pub kind: TokenKind,
    /// Where it stands in its line. For a macro's argument, that is the parameter.
    pub span: Span,
    /// Where it was written.
    pub written: Span,
    pub gap: Gap,
}

/// Each `Name` holds the token's whole text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Name(Name),
    /// `@name`.
    Local(Name),
    Dotted(Name),
    Number(Name),
    Quoted(Name),
    Mark(u8),
    Pair(u8, u8),
    /// `:+` and its kin, or text that is no token.
    Other(Name),
    LineEnd,
}

/// What comes before a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Gap {
    None,
    Space,
    /// It is in the first column.
    LineStart,
}

impl Token {
    /// Another token in this one's place.
    pub fn with(self, kind: TokenKind) -> Self {
        Self { kind, ..self }
    }

    pub fn is(&self, mark: u8) -> bool {
        self.kind == TokenKind::Mark(mark)
    }

    /// Its name, if a symbol could have that.
    pub fn symbol_name(&self) -> Option<Name> {
        match self.kind {
            TokenKind::Name(name) | TokenKind::Local(name) => Some(name),
            _ => None,
        }
    }

    pub fn word(&self, names: &Names) -> Word {
        match self.kind {
            TokenKind::Name(name) | TokenKind::Dotted(name) => names.word(name),
            _ => Word::Plain,
        }
    }

    pub fn directive(&self, names: &Names) -> Option<Directive> {
        match self.word(names) {
            Word::Directive(directive) => Some(directive),
            _ => None,
        }
    }

    /// Whether a statement can start with it.
    pub fn is_operation(&self, names: &Names, is_macro: &dyn Fn(Name) -> bool) -> bool {
        let word = self.word(names);
        word.is_instruction()
            || matches!(word, Word::Directive(_))
            || matches!(self.kind, TokenKind::Name(name) if is_macro(name))
    }

    /// Its text, unless it is punctuation.
    pub fn text<'n>(&self, names: &'n Names) -> &'n str {
        use TokenKind::{Dotted, Local, Name, Number, Other, Quoted};
        match self.kind {
            Name(text) | Local(text) | Dotted(text) | Number(text) | Quoted(text) | Other(text) => {
                names.text(text)
            }
            _ => "",
        }
    }

    pub fn number(&self, names: &Names) -> Option<f64> {
        let TokenKind::Number(text) = self.kind else { return None };
        let text = names.text(text);
        match text.strip_prefix('%') {
            Some(binary) => literal::digits(binary, 2),
            None => literal::number(text, sweet16_base::language::Dialect::Classic),
        }
    }

    /// What is between its quotes.
    pub fn string<'n>(&self, names: &'n Names) -> Option<&'n str> {
        let TokenKind::Quoted(text) = self.kind else { return None };
        let text = names.text(text);
        text.get(1..text.len() - 1)
    }
}

/// The lines among some tokens, without their ends.
pub(crate) fn lines(tokens: &[Token]) -> Lines<'_> {
    Lines { rest: tokens }
}

#[derive(Clone, Copy)]
pub(crate) struct Lines<'t> {
    pub rest: &'t [Token],
}

impl<'t> Iterator for Lines<'t> {
    type Item = &'t [Token];

    /// The next line that is not empty.
    fn next(&mut self) -> Option<&'t [Token]> {
        let is_end = |token: &Token| token.kind == TokenKind::LineEnd;
        let rest = &self.rest[self.rest.iter().position(|token| !is_end(token))?..];
        let line;
        (line, self.rest) = rest.split_at(rest.iter().position(is_end).unwrap_or(rest.len()));
        Some(line)
    }
}

/// The `.feature`s that change what a token is. They hold from where they are written, even in code
/// that is skipped.
#[derive(Clone, Copy, Default)]
pub(super) struct LexicalFeatures {
    pub at_in_identifiers: bool,
    pub c_comments: bool,
    pub dollar_in_identifiers: bool,
    pub dollar_is_pc: bool,
    pub missing_char_term: bool,
    pub string_escapes: bool,
}

impl LexicalFeatures {
    pub fn turn_on(&mut self, name: &str) {
        match &*name.to_ascii_lowercase() {
            "at_in_identifiers" => self.at_in_identifiers = true,
            "c_comments" => self.c_comments = true,
            "dollar_in_identifiers" => self.dollar_in_identifiers = true,
            "dollar_is_pc" => self.dollar_is_pc = true,
            "missing_char_term" => self.missing_char_term = true,
            "string_escapes" => self.string_escapes = true,
            _ => {}
        }
    }

    /// The length of the name that a text starts with.
    pub fn name_len(self, text: &str) -> usize {
        let goes_on = |c: char| match c {
            '@' => self.at_in_identifiers,
            '$' => self.dollar_in_identifiers,
            _ => is_name_character(c),
        };
        text.find(|c| !goes_on(c)).unwrap_or(text.len())
    }
}
