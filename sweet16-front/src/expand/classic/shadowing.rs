//! Names in a macro or a loop that are spelt like a parameter, but cannot mean it.
//!
//! ca65 replaces them all, and then refuses the line. Here each becomes a twin of its name, which no
//! argument replaces.

use sweet16_base::language::Name;
use sweet16_base::language::vocabulary::{Directive, Word};

use super::lists::split_outside_brackets;
use crate::expand::Expander;
use crate::syntax::token::{Token, TokenKind};

impl Expander<'_> {
    /// Keeps `parameter` where it is a mnemonic, an index register or a size, and `argument` is none.
    pub(super) fn keep_keyword(&mut self, body: &mut [Token], parameter: Name, argument: &[Token]) {
        let twin = TokenKind::Name(self.script.context.names.twin(parameter));
        let names = &self.script.context.names;
        let is_letter = |token: &Token| matches!(token.word(names), Word::Letter(_));
        let is_index = matches!(argument, [only] if is_letter(only));
        let is_statement = argument.iter().any(|token| token.is(b':') || token.is(b'='))
            || argument.first().is_none_or(|first| self.is_operation(first));
        for line in body.split_mut(|token| token.kind == TokenKind::LineEnd) {
            let len = self.split_label(line).map_or(line.len(), |(_, statement)| statement.len());
            let start = line.len() - len;
            let Some(operation) = line.get(start).copied() else { continue };
            let has_address = matches!(operation.word(names), Word::Machine(_));
            for at in start..line.len() {
                let next = line.get(at + 1);
                let is_keyword = if line[at].kind != TokenKind::Name(parameter) {
                    false
                } else if at == start {
                    let is_defined =
                        next.is_some_and(|next| next.is(b'=') || self.is_operation(next));
                    self.is_operation(&operation) && !is_statement && !is_defined
                } else {
                    let is_size = at == start + 1 && next.is_some_and(|next| next.is(b':'));
                    let ends_address =
                        line[at - 1].is(b',') && next.is_none_or(|next| next.is(b')'));
                    has_address && is_letter(&line[at]) && !is_index && (is_size || ends_address)
                };
                if is_keyword {
                    line[at].kind = twin;
                }
            }
        }
    }

    fn is_operation(&self, token: &Token) -> bool {
        token.is_operation(&self.script.context.names, &|name| self.classic.macros.is_known(name))
    }

    /// Lets each loop within `body` have a counter of its own, where that is named `counter` too.
    pub(super) fn keep_inner_counters(&mut self, body: &mut [Token], counter: Name) {
        let names = &mut self.script.context.names;
        let (outer, inner) = (TokenKind::Name(counter), TokenKind::Name(names.twin(counter)));
        // How many loops are open, from the one that hides the counter inwards.
        let mut depth = 0_usize;
        for line in body.split_mut(|token| token.kind == TokenKind::LineEnd) {
            let has = |wanted| line.iter().any(|token| token.directive(names) == Some(wanted));
            let (opens, closes) = (has(Directive::Repeat), has(Directive::EndRepeat));
            if depth > 0 {
                for token in line {
                    if token.kind == outer {
                        token.kind = inner;
                    }
                }
                depth = depth + usize::from(opens) - usize::from(closes);
            } else if opens
                && matches!(split_outside_brackets(line)[..], [_, [own]] if own.kind == outer)
            {
                line[line.len() - 1].kind = inner;
                depth = 1;
            }
        }
    }
}
