//! Parsing tokens: they are printed as a line for the parser, and its spans are led back to them.

use std::ops::Range;

use sweet16_base::context::{CallId, Context};
use sweet16_base::language::{Dialect, Names};
use sweet16_base::source::Span;

use crate::syntax::parser::Parser;
use crate::syntax::reader::Reader;
use crate::syntax::token::{Gap, Token, TokenKind};
use crate::syntax::tree::{Block, TermId, TermKind, Tree};

/// Lines that have been parsed, and wait to be expanded.
#[derive(Default)]
pub(crate) struct Batch {
    pub tree: Tree,
    pub statements: Block,
}

impl Batch {
    /// Adds an instruction, or a directive that opens no block.
    pub fn parse_statement(&mut self, line: &[Token], call: CallId, context: &mut Context) {
        self.parse(line, call, context, &mut |parser, block| {
            let start = parser.span();
            if let Err(error) = parser.classic_statement(block) {
                parser.give_up_statement(*error, start, block);
            }
        });
    }

    /// The value that follows the first token, or a placeholder if it is faulty.
    pub fn parse_value(&mut self, line: &[Token], call: CallId, context: &mut Context) -> TermId {
        let mut value = TermId(0);
        self.parse(line, call, context, &mut |parser, _| {
            parser.advance();
            value = parser.definition_value();
            if let Err(error) = parser.expect_end() {
                parser.recover(*error);
            }
        });
        value
    }

    fn parse(
        &mut self,
        line: &[Token],
        call: CallId,
        context: &mut Context,
        rule: &mut dyn FnMut(&mut Parser, &mut Block),
    ) {
        let printed = Printed::new(line, &context.names);
        let (terms, statements) = (self.tree.terms.len(), self.statements.len());
        let sums = self.tree.high_byte_sums.len();

        let mut reader = Reader::new(context);
        std::mem::swap(&mut reader.tree, &mut self.tree);
        (reader.held, reader.has_arguments) = (Some(Vec::new()), call != CallId::default());
        let mut parser =
            Parser::new(&mut reader, line[0].span.file, &printed.text, Dialect::Classic);
        rule(&mut parser, &mut self.statements);
        self.tree = reader.tree;

        for mut diagnostic in reader.held.unwrap_or_default() {
            if let Some(span) = &mut diagnostic.span {
                *span = printed.as_written(*span);
            }
            context.report(call, diagnostic);
        }
        for term in &mut self.tree.terms[terms..] {
            // The text of a `.local` name does not tell it from its namesakes.
            match (&mut term.kind, printed.tokens(term.span).1.kind) {
                (
                    TermKind::Name(name) | TermKind::Global(name) | TermKind::Member(_, name),
                    TokenKind::Name(own),
                )
                | (TermKind::Local(name), TokenKind::Local(own)) => *name = own,
                _ => {}
            }
            term.span = printed.as_written(term.span);
        }
        for statement in &mut self.statements[statements..] {
            statement.span = printed.in_line(statement.span);
        }
        for sum in &mut self.tree.high_byte_sums[sums..] {
            *sum = printed.as_written(*sum);
        }
    }
}

struct Printed<'t> {
    line: &'t [Token],
    text: String,
    /// Where each token is in the text.
    places: Vec<Range<u32>>,
}

impl<'t> Printed<'t> {
    fn new(line: &'t [Token], names: &Names) -> Self {
        let (mut text, mut places) = (String::with_capacity(64), Vec::with_capacity(line.len()));
        let mut previous: Option<&Token> = None;
        for token in line {
            if token.gap != Gap::None || matches!(previous, Some(last) if would_join(last, token)) {
                text.push(' ');
            }
            let start = text.len() as u32;
            match token.kind {
                // An argument may bring its own `#`.
                TokenKind::Mark(b'#') if matches!(previous, Some(last) if is_doubled(last, token)) =>
                    {}
                TokenKind::Mark(mark) => text.push(mark.into()),
                TokenKind::Pair(first, second) => {
                    text.push(first.into());
                    text.push(second.into());
                }
                TokenKind::Name(_) | TokenKind::Local(_) => {
                    for (at, c) in token.text(names).char_indices() {
                        text.push(if at > 0 && matches!(c, '@' | '$') { '_' } else { c });
                    }
                }
                _ => text.push_str(token.text(names)),
            }
            places.push(start..text.len() as u32);
            previous = Some(token);
        }
        Self { line, text, places }
    }

    /// The first and the last token in a span of the text.
    fn tokens(&self, span: Span) -> (Token, Token) {
        let last = self.places.partition_point(|place| place.start < span.end).saturating_sub(1);
        let first = self.places.partition_point(|place| place.end <= span.start).min(last);
        (self.line[first], self.line[last])
    }

    fn in_line(&self, span: Span) -> Span {
        let (first, last) = self.tokens(span);
        joined(first.span, last.span).unwrap_or(first.span)
    }

    /// Where a span lies within one argument of a macro, that argument in the call.
    fn as_written(&self, span: Span) -> Span {
        let (first, last) = self.tokens(span);
        match joined(first.written, last.written) {
            Some(in_argument) if first.span == last.span => in_argument,
            _ => self.in_line(span),
        }
    }
}

fn joined(first: Span, last: Span) -> Option<Span> {
    (first.file == last.file && first.start <= last.start).then(|| first.to(last))
}

fn were_neighbours(first: &Token, second: &Token) -> bool {
    first.written.file == second.written.file && first.written.end == second.written.start
}

fn is_doubled(first: &Token, second: &Token) -> bool {
    first.kind == second.kind && !were_neighbours(first, second)
}

/// Whether tokens that a macro has brought together might be read as one.
fn would_join(first: &Token, second: &Token) -> bool {
    let is_apart = |token: &Token| {
        matches!(token.kind, TokenKind::Mark(b'+' | b'-' | b'*' | b'/' | b'(' | b')' | b','))
    };
    let extends_label = matches!(first.kind, TokenKind::Other(_));
    !were_neighbours(first, second) && (extends_label || !is_apart(first) && !is_apart(second))
}
