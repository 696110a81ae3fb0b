//! Replacing the `.define`s and the functions in a line.
//!
//! The line is worked through from its end, so whatever has arguments finds them replaced already.

use std::borrow::Cow;

use sweet16_base::language::vocabulary::Directive;

use super::functions::Function;
use super::lists::{TOKEN_STEPS, argument, push_in_place_of};
use crate::expand::Expander;
use crate::syntax::token::{Token, TokenKind};

impl Expander<'_> {
    pub(super) fn rewritten<'t>(&mut self, line: &'t [Token]) -> Cow<'t, [Token]> {
        self.rewrite(line, true)
    }

    /// A line as a macro or a loop keeps it, with its functions still to be called.
    pub(super) fn with_defines<'t>(&mut self, line: &'t [Token]) -> Cow<'t, [Token]> {
        self.rewrite(line, false)
    }

    fn rewrite<'t>(&mut self, line: &'t [Token], mut has_functions: bool) -> Cow<'t, [Token]> {
        let names = &self.script.context.names;
        let kept = match line.first().and_then(|first| first.directive(names)) {
            Some(Directive::Define | Directive::Undefine) => {
                has_functions = false;
                line.len().min(2)
            }
            // `.cpu` is also a function.
            directive => usize::from(directive == Some(Directive::Cpu)),
        };
        let defines = &self.classic.macros.inline;
        let may_change = |token: &Token| match token.kind {
            TokenKind::Name(name) => !defines.is_empty() && defines.contains_key(&name),
            _ => has_functions && Function::of(token, names).is_some(),
        };
        if !line[kept..].iter().any(may_change) {
            return line.into();
        }
        let (mut to_do, mut done) = (line[kept..].to_vec(), Tail::default());
        while let Some(token) = to_do.pop() {
            self.script.budget.spend_on_script(TOKEN_STEPS);
            if !self.script.is_within_limits(token.span) {
                return Vec::new().into();
            }
            let define = token.symbol_name().and_then(|name| self.classic.macros.inline.get(&name));
            let function = Function::of(&token, &self.script.context.names);
            if let Some(template) = define.cloned() {
                let (arguments, len) = inline_arguments(done.tokens(), template.parameters.len());
                let body = self.instantiate(&template, &arguments, token.span);
                done.remove_first(len);
                push_in_place_of(token, &body, &mut to_do);
            } else if has_functions && let Some(function) = function {
                let (result, len) = self.call_function(function, token, done.tokens());
                self.script.budget.spend_on_script(len * TOKEN_STEPS);
                done.remove_first(len);
                let mut placed = Vec::new();
                push_in_place_of(token, &result, &mut placed);
                while let Some(token) = placed.pop() {
                    done.put_first(token);
                }
            } else {
                done.put_first(token);
            }
        }
        [&line[..kept], done.tokens()].concat().into()
    }
}

/// The end of a line, which grows at its front.
#[derive(Default)]
struct Tail {
    buffer: Vec<Token>,
    start: usize,
}

impl Tail {
    fn tokens(&self) -> &[Token] {
        &self.buffer[self.start..]
    }

    fn put_first(&mut self, token: Token) {
        if self.start == 0 {
            self.start = self.buffer.len().max(8);
            let mut grown = vec![token; self.start];
            grown.extend_from_slice(&self.buffer);
            self.buffer = grown;
        }
        self.start -= 1;
        self.buffer[self.start] = token;
    }

    fn remove_first(&mut self, count: usize) {
        self.start += count;
    }
}

/// The arguments of a `.define`, which need no brackets, and how many tokens they take.
fn inline_arguments(tokens: &[Token], count: usize) -> (Vec<&[Token]>, usize) {
    let (mut arguments, mut taken) = (Vec::new(), 0);
    for index in 0..count {
        taken = tokens.len().min(taken + usize::from(index > 0));
        let (inside, len) = argument(&tokens[taken..], b',');
        arguments.push(inside);
        taken += len;
    }
    (arguments, taken)
}
