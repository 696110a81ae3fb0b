//! A macro's tokens as one line of text, and the way back from an offset to a token.
//!
//! Rust's lexer has its own ideas: `$1e+1` is `$` and a float, `$12e4` likewise. Printing tokens
//! as they were spelt, and lexing the text as assembly, undoes all of that in one place. No line
//! number is consulted, since `macro_rules!` and editors do not keep them.

use proc_macro2::{Delimiter, Group, Ident, Literal, Spacing, Span, TokenStream, TokenTree};
use sweet16_asm::source;
use syn::{Lit, LitStr};

use crate::fragment::{self, Folded};
use crate::input::doc_comment_len;

#[derive(Default)]
pub struct Text {
    pub source: String,
    /// In order of their text. A group comes before its contents, and again at its end.
    pieces: Vec<Piece>,
    /// Set if the source is a file: the token that names it, at which all its errors are shown.
    file_name: Option<Span>,
}

struct Piece {
    start: u32,
    /// The end of the token, or of a group's closing bracket.
    end: u32,
    token: TokenTree,
    /// Whether this is a group's closing bracket.
    closes: bool,
}

impl Text {
    pub fn of(tokens: TokenStream) -> Self {
        let mut text = Self::default();
        text.print(tokens);
        text
    }

    pub fn of_file(name: Span) -> Self {
        Self { file_name: Some(name), ..Self::default() }
    }

    /// The text of a module, from what [`Self::to_pieces`] gave.
    pub fn of_pieces(pieces: &[Literal]) -> Self {
        let mut text = Self::default();
        for piece in pieces {
            if let Lit::Str(string) = Lit::new(piece.clone()) {
                text.push(&string.value(), piece.clone().into(), false);
            }
        }
        text
    }

    /// The text in strings that have the spans of its tokens. Unlike the tokens, of which one may be
    /// `$`, those can be put in a `macro_rules!`.
    pub fn to_pieces(&self) -> Vec<Literal> {
        let mut literals = Vec::new();
        for piece in &self.pieces {
            let next = self.pieces.get(literals.len() + 1);
            let end = next.map_or(self.source.len(), |next| next.start as usize);
            let text = &self.source[piece.start as usize..end];
            literals.push(LitStr::new(text, self.span_at(piece.start)).token());
        }
        literals
    }

    /// Each token that is printed by itself, with its offset. A fragment's brackets are left out.
    pub fn leaves(&self) -> Vec<(u32, &TokenTree)> {
        let mut leaves = Vec::new();
        for piece in &self.pieces {
            match &piece.token {
                TokenTree::Group(group) if group.delimiter() == Delimiter::None => {}
                token => leaves.push((piece.start, token)),
            }
        }
        leaves
    }

    /// A label whose name differs from `name` only in letter case.
    pub fn label_spelt_like(&self, name: &str) -> Option<Ident> {
        for pair in self.pieces.windows(2) {
            let text = &self.source[pair[0].start as usize..pair[0].end as usize];
            let is_like =
                text != name && text.eq_ignore_ascii_case(name) && is_mark(&pair[1].token, ':');
            // A keyword may be a label, but no constant.
            if is_like && let Ok(mut label) = syn::parse2::<Ident>(pair[0].token.clone().into()) {
                // Lints pass over a name that a macro has made.
                label.set_span(Span::call_site().located_at(label.span()));
                return Some(label);
            }
        }
        None
    }

    /// Prints without recursion, since rustc lets groups nest deeper than a stack would.
    fn print(&mut self, tokens: TokenStream) {
        let mut open = Vec::new();
        open.push((Vec::from_iter(tokens).into_iter(), None));
        while let Some((tokens, opener)) = open.last_mut() {
            match tokens.next() {
                Some(TokenTree::Group(group)) => {
                    let Spelling { start, inside, end } = match group.delimiter() {
                        // A `$module:path` is no value.
                        Delimiter::None if self.source.ends_with(".use ") => {
                            Spelling::plain(Vec::from_iter(group.stream()))
                        }
                        _ => Spelling::of(&group),
                    };
                    open.push((inside.into_iter(), Some((self.pieces.len(), end))));
                    self.push(&start, group.into(), false);
                }
                Some(token) => {
                    if is_mark(&token, '#')
                        && let Some(len) = doc_comment_len(tokens.as_slice())
                    {
                        tokens.nth(len - 1);
                        continue;
                    }
                    // The second dot of `..TABLE` must not make it a directive.
                    let is_joined =
                        !self.source.ends_with('.') && joins(&token, tokens.as_slice().first());
                    self.push(&spell(&token), token, false);
                    if !is_joined {
                        self.source.push(' ');
                    }
                }
                None => {
                    if let Some((index, end)) = *opener {
                        self.push(end, self.pieces[index].token.clone(), true);
                        self.pieces[index].end = self.source.len() as u32;
                        self.source.push(' ');
                    }
                    open.pop();
                }
            }
        }
    }

    fn push(&mut self, spelling: &str, token: TokenTree, closes: bool) {
        let start = self.source.len() as u32;
        self.source.push_str(spelling);
        self.pieces.push(Piece { start, end: self.source.len() as u32, token, closes });
    }

    pub fn first_span(&self) -> Span {
        self.file_name.unwrap_or_else(|| self.span_at(0))
    }

    /// How many pieces start before an offset.
    fn pieces_before(&self, offset: u32) -> usize {
        self.pieces.partition_point(|piece| piece.start < offset)
    }

    /// The span of the token whose text holds an offset.
    pub fn span_at(&self, offset: u32) -> Span {
        let index = self.pieces_before(offset.saturating_add(1));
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
        let first = self.pieces_before(span.start);
        let mut taken_to = span.start;
        let mut outermost = Vec::new();
        for piece in &self.pieces[first..] {
            if piece.start >= span.end {
                break;
            }
            let is_inside = piece.start < piece.end && piece.end <= span.end;
            if is_inside && !piece.closes && piece.start >= taken_to {
                taken_to = piece.end;
                outermost.push(piece.token.clone());
            }
        }
        outermost
    }
}

/// rustc's own form of a span, which knows its file and line. A unit test has none.
pub fn in_compiler(span: Span) -> Option<proc_macro::Span> {
    if proc_macro::is_available() { Some(span.unwrap()) } else { None }
}

pub fn line_of(span: Span) -> u32 {
    in_compiler(span).map_or(0, |span| span.line() as u32)
}

pub fn file_of(span: Span) -> String {
    in_compiler(span).map(|span| span.file()).unwrap_or_default()
}

fn spell(token: &TokenTree) -> String {
    let text = token.to_string();
    match token {
        // `r#loop` is the label `loop`, and `$crate` must not look like hex.
        TokenTree::Ident(_) => text.trim_start_matches("r#").trim_start_matches('$').into(),
        _ => text,
    }
}

pub fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

/// Whether no space may come between a token and the next, as in `<<`, `.byte` and `$d020`.
fn joins(token: &TokenTree, next: Option<&TokenTree>) -> bool {
    match (token, next) {
        (TokenTree::Punct(mark), _) if mark.spacing() == Spacing::Joint => true,
        (_, Some(TokenTree::Ident(_))) => is_mark(token, '$') || is_mark(token, '.'),
        (_, Some(TokenTree::Literal(_))) => is_mark(token, '$'),
        _ => false,
    }
}

/// How a group is printed.
struct Spelling {
    start: String,
    inside: Vec<TokenTree>,
    end: &'static str,
}

impl Spelling {
    fn of(group: &Group) -> Self {
        let inside = Vec::from_iter(group.stream());
        let (start, end) = match group.delimiter() {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            // The space tells two of the user's braces from the mark of a fragment.
            Delimiter::Brace => ("{ ", "}"),
            Delimiter::None => return Self::of_fragment(group, inside),
        };
        Self { start: start.into(), inside, end }
    }

    /// A `macro_rules!` fragment, which rustc hands over in invisible brackets.
    ///
    /// `{{ … }}` asks the assembler for Rust's value, unless a name inside is the assembly's.
    fn of_fragment(fragment: &Group, mut inside: Vec<TokenTree>) -> Self {
        match &mut inside[..] {
            // Round brackets may mean an indirect address, so the fragment is what is in them.
            [TokenTree::Group(round)] if is_parenthesised_value(round) => {
                let mut value = Group::new(Delimiter::None, round.stream());
                value.set_span(round.span());
                *round = Group::new(Delimiter::Parenthesis, TokenTree::from(value).into());
                round.set_span(fragment.span());
            }
            [TokenTree::Literal(byte)] if matches!(Lit::new(byte.clone()), Lit::Byte(_)) => {
                return Self::of_expression(fragment, inside);
            }
            [] | [_] => {}
            _ => return Self::of_expression(fragment, inside),
        }
        Self::plain(inside)
    }

    fn plain(inside: Vec<TokenTree>) -> Self {
        Self { start: String::new(), inside, end: "" }
    }

    fn of_expression(fragment: &Group, inside: Vec<TokenTree>) -> Self {
        // The sign keeps round brackets from being read as an indirect address.
        match fragment::fold(fragment.stream()) {
            Folded::Value(value) => Self { start: format!("+({value}"), inside: vec![], end: ")" },
            Folded::NoRustNumber => Self { start: "+(".into(), inside, end: ")" },
            Folded::Other => Self { start: "{{".into(), inside, end: "}}" },
        }
    }
}

/// Whether a group is `(value)`, rather than `(address, x)` or another kind of bracket.
fn is_parenthesised_value(group: &Group) -> bool {
    group.delimiter() == Delimiter::Parenthesis
        && !group.stream().into_iter().any(|token| is_mark(&token, ','))
}

#[cfg(test)]
mod tests {
    use quote::quote;

    use super::*;

    fn printed(tokens: TokenStream) -> String {
        Text::of(tokens).source.trim_end().into()
    }

    fn fragment(tokens: TokenStream) -> TokenStream {
        TokenTree::from(Group::new(Delimiter::None, tokens)).into()
    }

    #[test]
    fn tokens_are_printed_as_assembly_spells_them() {
        let source = "/// Text.\n r#loop: .word $12e4, 1 << 2; lda (ptr), y".parse().unwrap();
        assert_eq!(printed(source), "loop : .word $12e4 , 1 << 2 ; lda (ptr ) , y");
    }

    #[test]
    fn fragments_are_folded_or_marked() {
        assert_eq!(printed(fragment(quote!(7 / 2 * 2))), "+(6)");
        assert_eq!(printed(fragment(quote!(b'a'))), "+(97)");
        assert_eq!(printed(fragment(quote!('a'))), "'a'");
        assert_eq!(printed(fragment(quote!(N / 2))), "{{N / 2 }}");
        assert_eq!(printed(fragment(quote!((N / 2)))), "({{N / 2 }} )");
        assert_eq!(printed(quote!({ { N } })), "{ { N } }");
    }

    #[test]
    fn a_span_of_the_text_leads_back_to_its_tokens() {
        let text = Text::of(quote!(lda { TABLE[1] } + 2));
        let (start, end) = (text.source.find('{').unwrap(), text.source.find('}').unwrap() + 1);
        let span = source::Span { start: start as u32, end: end as u32, ..Default::default() };
        let tokens = TokenStream::from_iter(text.tokens(span));
        assert_eq!(tokens.to_string(), quote!({ TABLE[1] }).to_string());
    }
}
