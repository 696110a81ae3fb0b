//! The statements that only compute: the bodies of functions, `.define`, and loops that make no bytes.

use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::item::{Arg, Kind};
use sweet16_base::language::Name;
use sweet16_base::limits;
use sweet16_base::source::Span;

use super::Evaluator;
use super::value::Value;
use crate::syntax::tree::{For, If, ScopeStyle, Statement, StatementKind, TermId};

impl Evaluator<'_> {
    /// Runs statements in the current block of locals. A value means that they have returned.
    pub(super) fn run(&mut self, body: &[Statement]) -> Option<Value> {
        for statement in body {
            if let returned @ Some(_) = self.run_statement(statement) {
                return returned;
            }
        }
        None
    }

    fn in_block(&mut self, inside: impl FnOnce(&mut Self) -> Option<Value>) -> Option<Value> {
        let outer = self.memory.locals.open_block();
        self.position.depth += 1;
        let returned = inside(self);
        self.position.depth -= 1;
        self.memory.locals.close(outer);
        returned
    }

    fn run_block(&mut self, body: &[Statement]) -> Option<Value> {
        self.in_block(|this| this.run(body))
    }

    /// Evaluates something with one more variable, such as the `i` of `.fill`.
    pub fn with_variable(&mut self, name: Name, value: Value, term: TermId) -> Value {
        let result = self.in_block(|this| {
            this.memory.locals.define(name, value, false);
            Some(this.value(term))
        });
        result.unwrap_or(Value::Invalid)
    }

    fn run_statement(&mut self, statement: &Statement) -> Option<Value> {
        let span = statement.span;
        self.budget.spend_on_script(1);
        if !self.is_within_limits(span) {
            return Some(Value::Invalid);
        }
        match &statement.kind {
            StatementKind::Eval(term) => _ = self.value(*term),
            StatementKind::Variable(name, term) => self.define_local(*name, *term, false, span),
            StatementKind::ScriptConstant(name, term) => {
                self.define_local(*name, Some(*term), true, span)
            }
            StatementKind::If(conditional) => return self.run_if(conditional),
            StatementKind::For(repetition) => return self.run_loop(repetition, span),
            StatementKind::Scope(scope) if scope.style == ScopeStyle::Plain => {
                return self.run_block(&scope.body);
            }
            StatementKind::Return(term) if self.position.calls > 0 => {
                return Some(term.map_or(Value::Null, |term| self.value(term)));
            }
            StatementKind::Print(term) => self.print(*term),
            StatementKind::ErrorIf(condition, message) => {
                if self.error_if(*condition, *message, span) {
                    return Some(Value::Invalid);
                }
            }
            StatementKind::Invalid => return Some(Value::Invalid),
            _ => {
                let fix = "here there can be `.var`, `.const`, `.eval`, `.if`, `.for`, `.while`, `.print` and `.error`; \
                           to make bytes, use a macro";
                self.error(span, "a function or a `.define` can only compute", fix);
                return Some(Value::Invalid);
            }
        }
        None
    }

    fn define_local(&mut self, name: Name, term: Option<TermId>, is_constant: bool, span: Span) {
        let value = self.initial_value(term, span);
        self.budget.spend_on_script(self.memory.locals.visible() / 32);
        if !self.memory.locals.define(name, value, is_constant) {
            let cause = format!("`{}` is defined twice", self.name(name));
            self.error(span, cause, "rename one; to change a variable, use `.eval`");
        }
    }

    fn run_if(&mut self, conditional: &If) -> Option<Value> {
        let mut chosen = &conditional.otherwise;
        for (condition, body) in &conditional.arms {
            match self.holds(*condition, "choose what a script does") {
                None => return Some(Value::Invalid),
                Some(false) => {}
                Some(true) => {
                    chosen = body;
                    break;
                }
            }
        }
        self.run_block(chosen)
    }

    pub fn run_loop(&mut self, repetition: &For, span: Span) -> Option<Value> {
        self.in_block(|this| {
            if let returned @ Some(_) = this.run(&repetition.start) {
                return returned;
            }
            for _ in 0..=limits::SCRIPT_LOOP_ROUNDS {
                this.budget.spend_on_script(1);
                match this.loop_goes_on(repetition) {
                    Some(true) if this.is_within_limits(span) => {}
                    Some(false) => return None,
                    _ => return Some(Value::Invalid),
                }
                let returned = this.run_block(&repetition.body);
                if let returned @ Some(_) = returned.or_else(|| this.run(&repetition.step)) {
                    return returned;
                }
            }
            this.too_many_rounds(limits::SCRIPT_LOOP_ROUNDS, span);
            Some(Value::Invalid)
        })
    }

    /// Whether the condition of a loop holds. A loop without one goes on.
    pub fn loop_goes_on(&mut self, repetition: &For) -> Option<bool> {
        match repetition.condition {
            Some(term) => self.holds(term, "decide how often a loop runs"),
            None => Some(true),
        }
    }

    pub fn too_many_rounds(&mut self, limit: usize, span: Span) {
        let cause = format!("this loop runs more than {limit} times, which is the limit");
        self.stop(span, cause, "check that it ends, or use `.fill`");
    }

    /// `.define`: runs a script, and makes locked constants of the variables that it names.
    pub fn run_definition(&mut self, names: &[Name], body: &[Statement], span: Span) {
        let mut values = Vec::new();
        self.in_block(|this| {
            let has_failed = this.run(body).is_some();
            for &name in names {
                values.push(this.local(name).or(has_failed.then_some(Value::Invalid)));
            }
            None
        });
        for (index, &name) in names.iter().enumerate() {
            let value = values[index];
            if value.is_none() {
                let name = self.name(name).to_owned();
                let fix = format!("write `.var {name} = …` in the block");
                self.error(span, format!("this block does not define `{name}`"), fix);
            }
            let (symbol, value) = (self.declare(name), value.unwrap_or(Value::Invalid));
            self.memory.heap.lock(value);
            if self.claim(symbol, span) {
                self.give_value(symbol, value, span);
            }
        }
    }

    pub fn print(&mut self, term: TermId) {
        if let Some(text) = self.text(term) {
            self.memory.heap.grow(text.len() + 48);
            let mut shown = String::with_capacity(text.len());
            for character in text.chars() {
                shown.push(printable(character));
            }
            self.context.printed.push(shown);
        }
    }

    /// An error that may wait for layout to decide on it. Says whether it has been reported now.
    pub fn error_if(&mut self, condition: TermId, message: TermId, span: Span) -> bool {
        let (value, at) = (self.condition(condition), self.span_of(condition));
        let condition = Arg { expr: self.expr_of(value, at), span: at };
        let is_sure = match self.unit.exprs.as_number(condition.expr) {
            Some(0.0) => return false,
            known => known.is_some() && self.undecided_from.is_none(),
        };
        let outer = std::mem::replace(&mut self.position.in_message, true);
        let value = self.value(message);
        self.position.in_message = outer;
        let message = match value {
            Value::Deferred(expr) => expr,
            _ => match (self.show(value, self.span_of(message)), is_sure) {
                (Some(text), true) => {
                    self.context.report(self.call, Diagnostic::error(span.to(at), &*text));
                    return true;
                }
                (text, _) => self.unit.exprs.text(text.as_deref().unwrap_or("…").into()),
            },
        };
        self.budget.spend(1);
        self.push(Kind::ErrorIf { condition, message }, span);
        false
    }
}

/// A character as `.print` shows it. A source must not be able to drive the terminal.
fn printable(character: char) -> char {
    let character =
        sweet16_base::language::encoding::raw_byte(character).map_or(character, char::from);
    if character.is_control() && !matches!(character, '\n' | '\t') { '\u{FFFD}' } else { character }
}
