//! Calls of functions and methods: the user's, and through `library` the built-in ones.

use std::rc::Rc;

use sweet16_base::context::Place;
use sweet16_base::diagnostic::{Diagnostic, suggest};
use sweet16_base::ir::expr::{self, Expr, Node};
use sweet16_base::ir::item::Arg;
use sweet16_base::ir::symbol::{ScopeId, ScopeKind};
use sweet16_base::language::encoding::Encoding;
use sweet16_base::language::operator::{BinaryOp, UnaryOp};
use sweet16_base::language::{Dialect, Name};
use sweet16_base::limits;
use sweet16_base::source::{self, Span};

use super::Evaluator;
use super::heap::{Heap, Object, StructType};
use super::library::{self, Call, Failure, Host, Outcome, Random, fail};
use super::memory::Callable;
use super::references::members_of;
use super::value::Value;
use crate::syntax::tree::{Function, Prefix, TermId, TermKind};

const USE_BRACES: &str = "put a Rust expression in braces: `{ … }`";

/// A built-in function that can wait for an address or for rustc, as the operator that it is then.
#[derive(Clone, Copy)]
pub(super) enum WaitingForm {
    Unary(UnaryOp),
    Binary(BinaryOp),
}

pub(super) fn waiting_form(name: &str) -> Option<WaitingForm> {
    Some(match name {
        "abs" => WaitingForm::Unary(UnaryOp::Abs),
        "ceil" => WaitingForm::Unary(UnaryOp::Ceil),
        "floor" => WaitingForm::Unary(UnaryOp::Floor),
        "round" => WaitingForm::Unary(UnaryOp::Round),
        "min" => WaitingForm::Binary(BinaryOp::Min),
        "max" => WaitingForm::Binary(BinaryOp::Max),
        "mod" => WaitingForm::Binary(BinaryOp::Remainder),
        _ => return None,
    })
}

impl<'a> Evaluator<'a> {
    pub fn define_function(&mut self, definition: &'a Function, span: Span) {
        let home = self.scopes.defining(&self.unit.symbols);
        let scope = if definition.is_global { self.scopes.root() } else { home };
        let mut constructs = None;
        if definition.body.is_none() {
            let mut fields = Vec::new();
            for &field in &definition.parameters {
                fields.push(self.name(field).into());
            }
            constructs =
                Some(Rc::new(StructType { name: self.name(definition.name).into(), fields }));
        }
        if let Err(first) =
            self.memory.add_function(scope, Callable { definition, home, span, constructs })
        {
            let cause = format!("the function `{}` is defined twice", self.name(definition.name));
            let error = Diagnostic::error(span, cause).help("rename one, or import its file once");
            self.context.report(self.call, error.note(first, "first defined here"));
        }
    }

    /// Whether evaluating a term may do more than arithmetic that can wait for layout.
    pub fn runs_script(&self, term: TermId) -> bool {
        self.tree.contains(term, &|kind| match kind {
            TermKind::Call(name, ..) => {
                waiting_form(self.name(name)).is_none() || self.has_function(name)
            }
            _ => matches!(kind, TermKind::Method(..) | TermKind::Assign(..) | TermKind::Step(..)),
        })
    }

    pub(super) fn call(
        &mut self,
        name: Name,
        terms: &[TermId],
        prefix: Prefix,
        span: Span,
    ) -> Value {
        let scope = if prefix == Prefix::Root { self.scopes.root() } else { self.scopes.current() };
        let arguments = self.values(terms);
        if let Some(callable) = self.find_function(scope, name, terms.len()) {
            return self.call_own(&callable, arguments, span);
        }
        let text = self.name(name).to_owned();
        if let Some(result) = self.call_that_needs_the_source(&text, &arguments, terms, span) {
            return result;
        }
        let arguments = self.kept(arguments, span);
        match self.call_library(&text, &arguments, span, &mut library::function) {
            Some(result) => result,
            None => self.unknown_function(scope, name, terms.len(), span),
        }
    }

    fn values(&mut self, terms: &[TermId]) -> Vec<Value> {
        let mut values = Vec::with_capacity(terms.len());
        for &term in terms {
            values.push(self.value(term));
        }
        values
    }

    /// Whether the current scope sees a function of this name that the source defines.
    pub(super) fn has_function(&self, name: Name) -> bool {
        self.memory.function(&self.unit.symbols, self.scopes.current(), name, None).is_some()
    }

    fn find_function(&self, scope: ScopeId, name: Name, count: usize) -> Option<Callable<'a>> {
        self.memory.function(&self.unit.symbols, scope, name, Some(count)).cloned()
    }

    /// Arguments in a form that an object may keep.
    fn kept(&mut self, mut arguments: Vec<Value>, span: Span) -> Vec<Value> {
        for value in &mut arguments {
            *value = self.shallow_value(*value, span);
        }
        arguments
    }

    /// The built-in functions that the library cannot do alone.
    fn call_that_needs_the_source(
        &mut self,
        name: &str,
        arguments: &[Value],
        terms: &[TermId],
        span: Span,
    ) -> Option<Value> {
        let waits =
            arguments.iter().any(|value| matches!(value, Value::Deferred(_) | Value::Argument(_)));
        let text = match (name, arguments, if waits { waiting_form(name) } else { None }) {
            (_, &[x], Some(WaitingForm::Unary(op))) => return Some(self.apply_unary(op, x, span)),
            (_, &[mut x, mut y], Some(WaitingForm::Binary(op))) => {
                if op == BinaryOp::Remainder {
                    x = self.apply_binary(BinaryOp::Quotient, x, Value::Number(1.0), span);
                    y = self.apply_binary(BinaryOp::Quotient, y, Value::Number(1.0), span);
                }
                return Some(self.apply_binary(op, x, y, span));
            }
            ("Sweet16_RL" | "Sweet16_RH", &[register], _) => {
                let at = self.span_of(terms[0]);
                let register = Arg { expr: self.expr_of(register, at), span: at };
                return Some(Value::Deferred(
                    self.register_byte(register, name.ends_with('H').into()),
                ));
            }
            ("getFilename", [], _) => {
                let path = std::path::Path::new(self.context.sources.name(span.file));
                path.file_name().unwrap_or_default().to_string_lossy().into_owned()
            }
            ("getPath", [], _) => self.context.locator.folder_of(span.file).display().to_string(),
            ("getNamespace", [], _) => self.namespace(),
            _ => return None,
        };
        Some(self.new_text(&text, span))
    }

    fn namespace(&self) -> String {
        let symbols = &self.unit.symbols;
        let mut names = Vec::new();
        for scope in symbols.outwards(self.scopes.current()) {
            if let ScopeKind::Namespace(name) = symbols.scope(scope).kind {
                names.insert(0, self.name(name));
            }
        }
        if names.is_empty() { "<RootNS>".into() } else { names.join(".") }
    }

    fn unknown_function(&mut self, scope: ScopeId, name: Name, count: usize, span: Span) -> Value {
        if self.context.would_drop_error(self.place(span)) {
            return Value::Invalid;
        }
        let text = self.name(name);
        let usage = match self.memory.function(&self.unit.symbols, scope, name, None) {
            Some(own) => Some(format!("{text}({})", self.listed(&own.definition.parameters))),
            None => library::usage(text).map(|usage| usage.replace(',', ", ")),
        };
        let (cause, fix) = match usage {
            Some(usage) => {
                let plural = if count == 1 { "" } else { "s" };
                (
                    format!("`{text}` does not take {count} argument{plural}"),
                    format!("write `{usage}`"),
                )
            }
            None => {
                let mut known = library::function_names();
                for name in self.memory.function_names() {
                    known.push(self.name(name));
                }
                let fix = match suggest(text, known) {
                    Some(nearest) if nearest == text => {
                        "it is in a namespace: define it as `@name`".into()
                    }
                    Some(nearest) if self.dialect(span) == Dialect::Kick => {
                        format!("did you mean `{nearest}`?")
                    }
                    _ if self.dialect(span) == Dialect::Rust => USE_BRACES.into(),
                    _ => "define it with `.function`; the functions of Java plug-ins cannot be run"
                        .into(),
                };
                (format!("unknown function `{text}`"), fix)
            }
        };
        self.error(span, cause, fix);
        Value::Invalid
    }

    fn call_own(&mut self, callable: &Callable<'a>, arguments: Vec<Value>, span: Span) -> Value {
        let Function { name, parameters, body, .. } = callable.definition;
        let mut arguments = self.kept(arguments, span);
        if let Some(kind) = callable.constructs.clone() {
            arguments.resize(parameters.len(), Value::Null);
            return self.memory.heap.new_object(Object::Struct(kind, arguments));
        }
        if self.position.calls >= limits::CALL_DEPTH || self.position.depth >= limits::SCRIPT_DEPTH
        {
            let (calls, all) = (limits::CALL_DEPTH, limits::SCRIPT_DEPTH);
            let cause = format!(
                "functions go more than {calls} calls or {all} operators deep, which is the limit"
            );
            self.stop(span, cause, "end the recursion with an `.if`, or use a loop");
        }
        self.budget.spend_on_script(4);
        if !self.is_within_limits(span) {
            return Value::Invalid;
        }
        let call = self.context.enter_call(*name, self.place(span));
        let caller = (
            std::mem::replace(&mut self.call, call),
            self.scopes.switch(callable.home),
            self.position,
        );
        let left_behind = |this: &Self| {
            (
                this.unit.items.len(),
                this.unit.symbols.next_id(),
                this.guesses.len(),
                this.kick.other_codes.len(),
            )
        };
        let before = left_behind(self);
        self.position = super::Position {
            calls: caller.2.calls + 1,
            depth: caller.2.depth,
            ..Default::default()
        };
        let locals = self.memory.locals.open_function();
        for (index, &parameter) in parameters.iter().enumerate() {
            self.memory.locals.define(parameter, arguments[index], false);
        }
        let result = self.run(body.as_deref().unwrap_or_default()).unwrap_or(Value::Null);
        self.memory.locals.close(locals);
        self.scopes.switch(caller.1);
        (self.call, self.position) = (caller.0, caller.2);
        if left_behind(self) == before {
            self.context.forget_call(call);
        } else {
            self.budget.spend(1);
        }
        self.shallow_value(result, span)
    }

    pub(super) fn method(
        &mut self,
        receiver: TermId,
        name: Name,
        terms: &[TermId],
        span: Span,
    ) -> Value {
        let receiver = self.value(receiver);
        let arguments = self.values(terms);
        if let Value::Deferred(expr) = receiver {
            if self.unit.value(expr) == expr::Value::Rust {
                self.error(span, "a method of a Rust value cannot be called here", USE_BRACES);
                return Value::Invalid;
            }
            // A function of a namespace or a module.
            if let Node::Symbol(owner) = self.unit.exprs.node(expr)
                && let Some(scope) = members_of(owner, self.unit)
                && let Some(callable) = self.find_function(scope, name, terms.len())
            {
                return self.call_own(&callable, arguments, span);
            }
        }
        let (text, arguments) = (self.name(name).to_owned(), self.kept(arguments, span));
        let method = &mut |call: &mut Call, random: &mut Random| {
            Some(library::method(call, receiver, random))
        };
        self.call_library(&text, &arguments, span, method).unwrap_or(Value::Invalid)
    }

    /// Runs a part of the library, and reports its failure.
    pub(super) fn call_library(
        &mut self,
        name: &str,
        arguments: &[Value],
        span: Span,
        function: &mut dyn FnMut(&mut Call, &mut Random) -> Option<Outcome>,
    ) -> Option<Value> {
        self.budget.spend_on_script(2);
        if !self.is_within_limits(span) {
            return Some(Value::Invalid);
        }
        let mut random = self.memory.random;
        let host = &mut CallSite { evaluator: self, span };
        let outcome = function(&mut Call { host, name, arguments }, &mut random)?;
        if std::mem::replace(&mut self.memory.random, random) != random && name != "setSeed" {
            self.kick.first_random.get_or_insert(Place { span, call: Default::default() });
        }
        Some(self.reported(outcome, span).unwrap_or(Value::Invalid))
    }

    /// The result of an outcome, or `None` once its failure has been reported.
    pub fn reported<T>(&mut self, outcome: Outcome<T>, span: Span) -> Option<T> {
        if let Err(Failure::Error(cause, fix)) = &outcome {
            self.error(span, cause, fix);
        }
        outcome.ok()
    }

    /// The bytes of a file that the source at `span` names.
    pub fn read_file(&mut self, name: &str, span: Span) -> Outcome<Vec<u8>> {
        self.budget.spend(256);
        // Kick looks beside the outermost call of a macro or a function.
        let caller = self.context.outermost(self.place(span));
        let first = if self.context.is_kick_file(caller) { caller } else { span };
        let locator = &mut self.context.locator;
        let path = match locator.find(name, first.file).or_else(|_| locator.find(name, span.file)) {
            Ok(path) => path,
            Err(fix) => return fail(format!("cannot find `{name}`"), &fix),
        };
        let bytes = match source::read_bytes(&path, limits::DATA_BYTES) {
            Ok(bytes) => bytes,
            Err(error) => {
                return fail(
                    format!("cannot read `{}`: {error}", path.display()),
                    "name another file",
                );
            }
        };
        self.budget.spend_on_script(bytes.len() / 16);
        Ok(bytes)
    }
}

/// The evaluator, as one call into the library sees it.
struct CallSite<'e, 'a> {
    evaluator: &'e mut Evaluator<'a>,
    span: Span,
}

impl Host for CallSite<'_, '_> {
    fn heap(&mut self) -> &mut Heap {
        &mut self.evaluator.memory.heap
    }

    fn number(&mut self, value: Value) -> Outcome<f64> {
        self.evaluator.number_now(value, self.span, "be used by a script").ok_or(Failure::Reported)
    }

    fn expr(&mut self, value: Value) -> Expr {
        self.evaluator.expr_of(value, self.span)
    }

    fn value_of(&mut self, expr: Expr) -> Value {
        self.evaluator.value_of(expr)
    }

    fn show(&mut self, value: Value) -> Outcome<Rc<str>> {
        self.evaluator.show(value, self.span).ok_or(Failure::Reported)
    }

    fn read_file(&mut self, name: &str) -> Outcome<Vec<u8>> {
        self.evaluator.read_file(name, self.span)
    }

    fn encoding(&self) -> Encoding {
        self.evaluator.modes.encoding
    }

    fn spend(&mut self, steps: usize) {
        self.evaluator.budget.spend_on_script(steps);
    }

    fn may_change_objects(&self) -> Outcome<()> {
        match self.evaluator.undecided_from {
            Some(_) => fail(
                "a condition on addresses cannot change a value".into(),
                "move this out of the `.if`",
            ),
            None => Ok(()),
        }
    }
}
