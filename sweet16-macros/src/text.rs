//! A macro's tokens as one line of text, and the way back from an offset to a token.
//!
//! Rust's lexer has its own ideas: `$1e+1` is `$` and a float, `$12e4` likewise. Printing tokens
//! as they were spelt, and lexing the text as assembly, undoes all of that in one place. No line
//! number is consulted, since `macro_rules!` and editors do not keep them.

use std::fmt::Write;

use proc_macro::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use sweet16_asm::source;

#[derive(Default)]
pub struct Text {
    pub source: String,
    /// In order of their text. A group comes before its contents, and again at its end.
    pieces: Vec<Piece>,
    /// Set if the source is a file: the token to blame for all of it.
    pub elsewhere: Option<Span>,
}

struct Piece {
    start: u32,
    /// The end of the token, or of a group's closing bracket.
    end: u32,
    token: TokenTree,
    closes: bool,
}

impl Text {
    pub fn of(tokens: TokenStream) -> Self {
        let mut text = Self::default();
        text.print(tokens);
        text
    }

    pub fn elsewhere(blamed: Span) -> Self {
        Self { elsewhere: Some(blamed), ..Self::default() }
    }

    /// Prints without recursion, since rustc lets groups nest deeper than a stack would.
    fn print(&mut self, tokens: TokenStream) {
        let mut open = vec![(tokens.into_iter().collect::<Vec<_>>().into_iter(), None)];
        while let Some((tokens, opener)) = open.last_mut() {
            match tokens.next() {
                Some(TokenTree::Group(group)) => {
                    let inside: Vec<_> = group.stream().into_iter().collect();
                    let (start, end) = brackets(&group, &inside);
                    open.push((inside.into_iter(), Some((self.pieces.len(), end))));
                    self.push(group.into(), false, |source, _| source.push_str(start));
                }
                Some(TokenTree::Punct(hash)) if hash == '#' && doc_len(tokens.as_slice()) > 0 => {
                    tokens.nth(doc_len(tokens.as_slice()) - 1);
                }
                Some(token) => {
                    let is_glued = match (&token, tokens.as_slice().first()) {
                        (TokenTree::Punct(mark), _) if mark.spacing() == Spacing::Joint => true,
                        (TokenTree::Punct(mark), Some(TokenTree::Ident(_))) => {
                            matches!(mark.as_char(), '$' | '.')
                        }
                        (TokenTree::Punct(mark), Some(TokenTree::Literal(_))) => *mark == '$',
                        _ => false,
                    };
                    self.push(token, false, spell);
                    self.source.extend((!is_glued).then_some(' '));
                }
                None => {
                    if let Some((index, end)) = *opener {
                        self.push(self.pieces[index].token.clone(), true, |source, _| {
                            source.push_str(end)
                        });
                        self.pieces[index].end = self.source.len() as u32;
                        self.source.push(' ');
                    }
                    open.pop();
                }
            }
        }
    }

    fn push(
        &mut self,
        token: TokenTree,
        closes: bool,
        write: impl FnOnce(&mut String, &TokenTree),
    ) {
        let start = self.source.len() as u32;
        write(&mut self.source, &token);
        self.pieces.push(Piece { start, end: self.source.len() as u32, token, closes });
    }

    pub fn first_span(&self) -> Span {
        self.elsewhere.unwrap_or_else(|| self.span_at(0))
    }

    /// The span of the token whose text holds an offset.
    pub fn span_at(&self, offset: u32) -> Span {
        let index = self.pieces.partition_point(|piece| piece.start <= offset);
        match self.pieces.get(index.saturating_sub(1)) {
            Some(Piece { token: TokenTree::Group(group), closes: true, .. }) => group.span_close(),
            Some(Piece { token: TokenTree::Group(group), .. }) => group.span_open(),
            Some(piece) => piece.token.span(),
            None => Span::call_site(),
        }
    }

    /// The first and last token of a span in the text.
    pub fn spans(&self, span: source::Span) -> (Span, Span) {
        (self.span_at(span.start), self.span_at(span.end.saturating_sub(1).max(span.start)))
    }

    /// The user's own tokens in a span of the text, so that their names resolve where they wrote them.
    pub fn tokens(&self, span: source::Span) -> Vec<TokenTree> {
        let first = self.pieces.partition_point(|piece| piece.start < span.start);
        let mut taken_to = span.start;
        let inside = self.pieces[first..].iter().take_while(|piece| piece.start < span.end);
        let outermost = inside.filter(|piece| {
            let is_next = !piece.closes
                && piece.start >= taken_to
                && piece.start < piece.end
                && piece.end <= span.end;
            if is_next {
                taken_to = piece.end;
            }
            is_next
        });
        outermost.map(|piece| piece.token.clone()).collect()
    }
}

fn spell(source: &mut String, token: &TokenTree) {
    match token {
        TokenTree::Punct(mark) => source.push(mark.as_char()),
        TokenTree::Ident(name) => {
            // `r#loop` is the label `loop`, and `$crate` must not look like hex.
            source.push_str(name.to_string().trim_start_matches("r#").trim_start_matches('$'));
        }
        _ => drop(write!(source, "{token}")),
    }
}

/// What to print round a group. The invisible one round a `macro_rules!` fragment must still group.
fn brackets(group: &Group, inside: &[TokenTree]) -> (&'static str, &'static str) {
    let is_rust_only = |pair: &[TokenTree]| match pair {
        [TokenTree::Ident(_), TokenTree::Group(_)] => true,
        [TokenTree::Punct(dot), TokenTree::Literal(_)] if *dot == '.' => true,
        [TokenTree::Punct(not), next] if *not == '!' => !matches!(next, TokenTree::Punct(_)),
        [_, TokenTree::Ident(word)] => word.to_string() == "as",
        _ => false,
    };
    match group.delimiter() {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::Brace => ("{", "}"),
        Delimiter::None if inside.len() <= 1 => ("", ""),
        Delimiter::None if inside.windows(2).any(is_rust_only) => ("{", "}"),
        // The sign keeps it from being read as an indirect address.
        Delimiter::None => ("+(", ")"),
    }
}

/// How many of the tokens after a `#` make it a doc comment, if they do.
fn doc_len(after: &[TokenTree]) -> usize {
    let is_doc = |group: &Group| {
        let mut inside = group.stream().into_iter().map(|token| token.to_string());
        group.delimiter() == Delimiter::Bracket
            && inside.next().as_deref() == Some("doc")
            && inside.next().as_deref() == Some("=")
    };
    match after {
        [TokenTree::Group(group), ..] if is_doc(group) => 1,
        [TokenTree::Punct(bang), TokenTree::Group(group), ..] if *bang == '!' && is_doc(group) => 2,
        _ => 0,
    }
}
