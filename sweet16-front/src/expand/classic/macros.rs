//! Macros and `.repeat`, which copy their lines with tokens in place of their parameters.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::item::Kind;
use sweet16_base::ir::symbol::ScopeKind;
use sweet16_base::language::Name;
use sweet16_base::language::vocabulary::{Directive, Word};
use sweet16_base::limits;
use sweet16_base::source::Span;

use super::lists::{TOKEN_STEPS, argument, push_in_place_of, split_outside_brackets};
use crate::expand::Expander;
use crate::script::{Argument, Value};
use crate::syntax::token::{Lines, Token, TokenKind};
use crate::syntax::tree::{Operand, Shape};

const PARAMETERS: usize = 255;

#[derive(Default)]
pub(super) struct Macros {
    defined: FxHashMap<Name, Rc<Template>>,
    /// Those whose definitions are still to come. Unlike in ca65, they can be called.
    ahead: FxHashMap<Name, Rc<Template>>,
    /// Those of `.define`.
    pub inline: FxHashMap<Name, Rc<Template>>,
}

impl Macros {
    pub fn is_defined(&self, name: Name) -> bool {
        !self.defined.is_empty() && self.defined.contains_key(&name)
    }

    /// Whether a statement that starts with this name is a call.
    pub fn is_called_by(&self, name: Name, word: Word) -> bool {
        self.is_defined(name) || word == Word::Plain && self.ahead.contains_key(&name)
    }

    pub fn is_known(&self, name: Name) -> bool {
        self.find(name).is_some()
    }

    fn find(&self, name: Name) -> Option<&Rc<Template>> {
        self.defined.get(&name).or_else(|| self.ahead.get(&name))
    }
}

#[derive(Clone, Default)]
pub(super) struct Template {
    pub parameters: Vec<Name>,
    /// The names of `.local`, which are new in each copy.
    locals: Vec<Name>,
    body: Vec<Token>,
    span: Span,
    /// Whether it has the name of an instruction that the processor lacked at its definition.
    is_stand_in: bool,
}

impl Expander<'_> {
    pub(in crate::expand) fn classic_macro_names(&self) -> Vec<Name> {
        let mut names = Vec::new();
        for &name in self.classic.macros.defined.keys() {
            names.push(name);
        }
        for &name in self.classic.macros.ahead.keys() {
            names.push(name);
        }
        names
    }

    pub(super) fn define_classic(&mut self, line: &[Token], rest: &mut Lines) {
        let mut template = self.block_template(line[0], Directive::EndMacro, rest);
        let Some(name) = self.name_after(line[0], line.get(1..2).unwrap_or(&[]), "a macro") else {
            return;
        };
        (template.parameters, template.span) = (self.name_list(&line[2..]), line[1].span);
        template.is_stand_in =
            self.script.context.names.word(name).is_instruction() && !self.is_mnemonic(name);
        match self.classic.macros.defined.get(&name) {
            Some(first) if first.span != template.span => {
                let cause = format!("the macro `{}` is defined twice", self.script.name(name));
                let error = Diagnostic::error(template.span, cause)
                    .help("rename one, or include its file once")
                    .note(first.span, "first defined here");
                self.script.context.report(self.script.call, error);
            }
            _ => _ = self.classic.macros.defined.insert(name, Rc::new(template)),
        }
    }

    /// Whether a macro gives way to the instruction of a processor that has been chosen since.
    pub(super) fn is_macro_hidden(&mut self, name: Name) -> bool {
        self.classic.macros.find(name).is_some_and(|template| template.is_stand_in)
            && !self.classic.spelling.has_feature("ubiquitous_idents")
            && self.is_mnemonic(name)
    }

    /// Lets a macro be called before its definition, at which any fault in it is reported.
    pub(super) fn foresee_macro(&mut self, line: &[Token], mut rest: Lines) {
        let Some(&Token { kind: TokenKind::Name(name), .. }) = line.get(1) else { return };
        if !self.classic.macros.is_known(name) {
            let checkpoint = self.script.context.checkpoint();
            let mut template = self.block_template(line[0], Directive::EndMacro, &mut rest);
            template.parameters = self.name_list(&line[2..]);
            self.classic.macros.ahead.insert(name, Rc::new(template));
            if !self.script.budget.is_stopped() {
                self.script.context.take_back(checkpoint);
            }
        }
    }

    /// Takes the lines up to `closer`.
    fn block_template(&mut self, opener: Token, closer: Directive, rest: &mut Lines) -> Template {
        let (mut template, mut depth) = (Template::default(), 0_usize);
        for line in rest {
            self.script.budget.spend_on_script(line.len());
            let statement = self.split_label(line).map_or(line, |(_, statement)| statement);
            let end = line[0].with(TokenKind::LineEnd);
            match statement.first().and_then(|first| first.directive(&self.script.context.names)) {
                Some(Directive::Local) if depth == 0 => {
                    template.locals.extend_from_slice(&self.name_list(&statement[1..]));
                    continue;
                }
                Some(found) if found == closer && depth == 0 => {
                    self.expect_line_end(statement);
                    template.body.extend_from_slice(&line[..line.len() - statement.len()]);
                    return template;
                }
                Some(Directive::Macro | Directive::Repeat) => depth += 1,
                Some(Directive::EndMacro | Directive::EndRepeat) => depth = depth.saturating_sub(1),
                _ => {}
            }
            template.body.extend_from_slice(&self.with_defines(line));
            template.body.push(end);
        }
        self.report_unclosed(opener.span, closer);
        Template::default()
    }

    fn name_list(&mut self, list: &[Token]) -> Vec<Name> {
        let mut names = Vec::new();
        for entry in list.split(|token| token.is(b',') || token.is(b':')) {
            let Some(last) = entry.last() else { continue };
            let (cause, fix) = match last.symbol_name().filter(|_| entry.len() == 1) {
                None => ("expected a name".into(), "write names, with `,` between them"),
                Some(name) if names.contains(&name) => {
                    (format!("`{}` is listed twice", self.script.name(name)), "rename one")
                }
                _ if names.len() == PARAMETERS => {
                    (format!("more than {PARAMETERS} names, which is the limit"), "split the list")
                }
                Some(name) => {
                    names.push(name);
                    continue;
                }
            };
            self.script.error(last.span, cause, fix);
            break;
        }
        names
    }

    /// `.define`, `.undefine`, `.delmacro` or `.exitmacro`.
    pub(super) fn manage_macros(&mut self, directive: Directive, line: &[Token]) {
        let (first, span) = (line[0], line[0].span);
        if !self.is_decided("define or end a macro", span) {
            return;
        }
        if directive == Directive::ExitMacro {
            return match self.classic.calls {
                0 => self.script.error(
                    span,
                    "this is outside a macro",
                    "to end a file, write `.end`",
                ),
                _ => self.exit_macro(),
            };
        }
        let (name, rest) = line[1..].split_at(line.len().min(2) - 1);
        let Some(name) = self.name_after(first, name, "a macro") else { return };
        let macros = &mut self.classic.macros;
        let (found, cause) = match directive {
            Directive::Undefine => (macros.inline.remove(&name).is_some(), "has no `.define`"),
            Directive::DeleteMacro => {
                macros.ahead.remove(&name);
                (macros.defined.remove(&name).is_some(), "is no macro")
            }
            _ => {
                let template = Rc::new(self.inline_template(rest));
                (self.classic.macros.inline.insert(name, template).is_none(), "is defined twice")
            }
        };
        if !found {
            let cause = format!("`{}` {cause}", self.script.name(name));
            self.script.error(line[1].span, cause, "define it once, and remove it at most once");
        }
    }

    /// As in ca65, a `.repeat` runs to its end first.
    fn exit_macro(&mut self) {
        match &mut self.classic.leaves_after_loop {
            Some(leaves) => *leaves = true,
            None => self.classic.leaving = Some(Directive::ExitMacro),
        }
    }

    /// What follows the name in a `.define`. A bracket there always starts the parameters.
    fn inline_template(&mut self, tokens: &[Token]) -> Template {
        let (parameters, body) = match tokens.iter().position(|token| token.is(b')')) {
            Some(close) if tokens[0].is(b'(') => {
                (self.name_list(&tokens[1..close]), &tokens[close + 1..])
            }
            _ => (Vec::new(), tokens),
        };
        Template { parameters, body: body.to_vec(), ..Template::default() }
    }

    /// A template's body, with the arguments in it. Parameters beyond those stay as they are.
    pub(super) fn instantiate(
        &mut self,
        template: &Template,
        arguments: &[&[Token]],
        span: Span,
    ) -> Vec<Token> {
        enum Meaning<'t> {
            Argument(&'t [Token]),
            Local(Name),
        }
        let mut meanings = FxHashMap::default();
        meanings.reserve(template.locals.len() + arguments.len());
        for &name in &template.locals {
            meanings.insert(name, Meaning::Local(self.script.context.names.twin(name)));
        }
        for (index, &name) in template.parameters.iter().enumerate() {
            if let Some(tokens) = arguments.get(index) {
                meanings.insert(name, Meaning::Argument(tokens));
            }
        }
        self.script.budget.spend(meanings.len());
        self.script.budget.spend_on_script(template.body.len() * TOKEN_STEPS);

        let mut copy = Vec::with_capacity(template.body.len());
        for &token in &template.body {
            match (token.symbol_name().and_then(|name| meanings.get(&name)), token.kind) {
                (Some(Meaning::Argument(tokens)), _) => {
                    self.script.budget.spend_on_script(tokens.len() * TOKEN_STEPS);
                    if !self.script.is_within_limits(span) {
                        return Vec::new();
                    }
                    push_in_place_of(token, tokens, &mut copy);
                }
                (Some(&Meaning::Local(name)), TokenKind::Local(_)) => {
                    copy.push(token.with(TokenKind::Local(name)));
                }
                (Some(&Meaning::Local(name)), _) => copy.push(token.with(TokenKind::Name(name))),
                (None, _) => copy.push(token),
            }
        }
        copy
    }

    pub(super) fn call_classic(&mut self, name: Name, list: &[Token], span: Span) {
        self.flush();
        let Some(mut template) = self.classic.macros.find(name).cloned() else { return };
        let mut arguments = split_arguments(list, template.parameters.len());
        let given = arguments.len();
        if self.takes(name, &template, given, span) {
            arguments.resize(template.parameters.len(), &[]);
            for (index, argument) in arguments.iter().enumerate() {
                let parameter = template.parameters[index];
                if self.script.context.names.word(parameter) != Word::Plain {
                    self.script.budget.spend_on_script(template.body.len());
                    self.keep_keyword(&mut Rc::make_mut(&mut template).body, parameter, argument);
                }
            }
            let body = self.instantiate(&template, &arguments, span);
            self.expand_body(name, body, given, span);
        }
    }

    /// A call in Kick's syntax, whose arguments are values. Says whether there is such a macro.
    pub(in crate::expand) fn call_classic_from_kick(
        &mut self,
        name: Name,
        operands: &[Operand],
        span: Span,
    ) -> bool {
        let Some(template) = self.classic.macros.find(name).cloned() else { return false };
        if self.takes(name, &template, operands.len(), span) {
            let home = self.script.scopes.defining(&self.script.unit.symbols);
            let scope = self.script.unit.symbols.new_scope(Some(home), ScopeKind::Transparent);
            let omitted = Argument { shape: Shape::Omitted, size: None, expr: Expr::ZERO };
            for (index, &parameter) in template.parameters.iter().enumerate() {
                let value = match operands.get(index) {
                    Some(operand) => self.script.operand_value(operand),
                    None => Value::Argument(omitted),
                };
                self.script.bind(scope, parameter, value, span);
            }
            let body = self.instantiate(&template, &[], span);
            self.within(scope, span, |this| this.expand_body(name, body, operands.len(), span));
        }
        true
    }

    fn takes(&mut self, name: Name, template: &Template, given: usize, span: Span) -> bool {
        let fits = given <= template.parameters.len();
        if !fits {
            self.wrong_argument_count(name, &template.parameters, given, span);
            self.script.push(Kind::Invalid, span);
        }
        fits
    }

    fn expand_body(&mut self, name: Name, mut body: Vec<Token>, given: usize, span: Span) {
        let names = &mut self.script.context.names;
        for token in &mut body {
            if matches!(token.kind, TokenKind::Dotted(_))
                && token.text(names).eq_ignore_ascii_case(".paramcount")
            {
                token.kind = TokenKind::Number(names.intern(&given.to_string()));
            }
        }
        let call = self.script.context.enter_call(name, self.script.place(span));
        if self.descend(span) {
            let outer = std::mem::replace(&mut self.script.call, call);
            self.classic.calls += 1;
            let callers_loop = self.classic.leaves_after_loop.take();
            self.classic_lines(&body);
            self.classic.leaves_after_loop = callers_loop;
            self.classic.calls -= 1;
            self.classic.leaving.take_if(|by| *by == Directive::ExitMacro);
            self.script.call = outer;
            self.script.budget.ascend();
        }
    }

    pub(super) fn repeat(&mut self, line: &[Token], rest: &mut Lines) {
        let (opener, parts) = (line[0], split_outside_brackets(&line[1..]));
        let count = self.number_after(opener, parts.first().copied().unwrap_or_default());
        let mut template = self.block_template(opener, Directive::EndRepeat, rest);
        if let [count, _, ..] = parts[..]
            && let Some(counter) = self.name_after(opener, &line[count.len() + 2..], "a counter")
        {
            template.parameters.push(counter);
            self.keep_inner_counters(&mut template.body, counter);
        }
        let count = count.unwrap_or(0.0);
        if count < 0.0 {
            let cause = format!("cannot repeat {count} times");
            return self.script.error(line[1].written, cause, "give 0 or more");
        } else if count as usize > limits::LOOP_ROUNDS {
            return self.script.too_many_rounds(limits::LOOP_ROUNDS, opener.span);
        }
        if self.descend(opener.span) {
            let outer_loop = self.classic.leaves_after_loop.replace(false);
            for round in 0..count as usize {
                if self.classic.leaving.is_some() || !self.script.may_go_on(opener.span) {
                    break;
                }
                let counter = self.number_token(opener, round as i64);
                let mut body = self.instantiate(&template, &[&[counter]], opener.span);
                for token in &mut body {
                    if token.written == opener.written {
                        token.written = token.span;
                    }
                }
                self.classic_lines(&body);
            }
            if std::mem::replace(&mut self.classic.leaves_after_loop, outer_loop) == Some(true) {
                self.exit_macro();
            }
            self.script.budget.ascend();
        }
    }
}

/// The arguments of a call. ca65 splits them even at a comma within brackets, so we do that too
/// where it gives just as many as there are parameters.
fn split_arguments(list: &[Token], wanted: usize) -> Vec<&[Token]> {
    let (mut arguments, mut rest) = (Vec::new(), list);
    while !list.is_empty() {
        let (tokens, len) = argument(rest, b',');
        arguments.push(tokens);
        let Some(after) = rest.get(len + 1..) else { break };
        rest = after;
    }
    if arguments.len() == wanted {
        return arguments;
    }
    let mut parts = split_outside_brackets(list);
    for part in &mut parts {
        *part = argument(part, 0).0;
    }
    parts
}
