//! Blocks, conditions, loops and macro calls.

use super::Expander;
use crate::diagnostic::{Diagnostic, suggest};
use crate::expr::{Expr, Value};
use crate::isa::Mnemonic;
use crate::item::Kind;
use crate::limits;
use crate::source::Span;
use crate::symbol::{Definition, ScopeId, ScopeKind, SymbolId};
use crate::syntax::tree::{For, If, Macro, MacroStyle, Operand, Repeat, Scope, Shape, Statement};
use crate::syntax::vocabulary::{Word, bytecode_names};
use crate::syntax::{Dialect, Name};

impl<'a> Expander<'a> {
    /// Runs `inside` with `scope` as the current one.
    fn within(&mut self, scope: ScopeId, span: Span, inside: impl FnOnce(&mut Self)) {
        if self.depth >= limits::EXPANSION_DEPTH {
            let limit = limits::EXPANSION_DEPTH;
            let cause =
                format!("macro calls and blocks go more than {limit} deep, which is the limit");
            return self.stop(span, cause, "end the recursion with an `.if` on a constant");
        }
        let outer = std::mem::replace(&mut self.scope, scope);
        self.depth += 1;
        inside(self);
        self.depth -= 1;
        (self.scope, self.label_before) = (outer, None);
    }

    fn inner_scope(&mut self, kind: ScopeKind) -> ScopeId {
        self.spend(1);
        self.unit.symbols.new_scope(Some(self.scope), kind)
    }

    /// A scope whose names can be reached through `owner`, if there is one.
    fn owned_scope(&mut self, parent: ScopeId, owner: Option<SymbolId>) -> ScopeId {
        let symbols = &mut self.unit.symbols;
        let name = owner.and_then(|owner| symbols[owner].name);
        let kind = name.map_or(ScopeKind::Anonymous, |(name, _)| ScopeKind::Named(name));
        let scope = symbols.new_scope(Some(parent), kind);
        if let Some(owner) = owner {
            symbols[owner].members = Some(scope);
        }
        scope
    }

    pub(super) fn scope_block(&mut self, block: &'a Scope, label: Option<SymbolId>, span: Span) {
        let namespace = block.name.map(|name| self.declare(name));
        // A namespace can be opened again.
        let open =
            namespace.filter(|&id| self.unit.symbols[id].definition == Definition::Namespace);
        let scope = open.and_then(|id| self.unit.symbols[id].members).unwrap_or_else(|| {
            if let Some(symbol) = namespace.filter(|&symbol| self.claim(symbol, span)) {
                self.unit.symbols[symbol].definition = Definition::Namespace;
            }
            self.owned_scope(self.scope, namespace.or(label))
        });
        self.within(scope, span, |this| this.block(&block.body));
    }

    fn arm(&mut self, body: &'a [Statement], scoped: bool, span: Span) {
        if !body.is_empty() {
            let scope = if scoped { self.inner_scope(ScopeKind::Anonymous) } else { self.scope };
            self.within(scope, span, |this| this.block(body));
        }
    }

    pub(super) fn conditional(&mut self, conditional: &'a If, span: Span) {
        let outer = self.undecided_from;
        let mut undecided = 0;
        let mut rest = &conditional.otherwise;
        for (condition, body) in &conditional.arms {
            let condition = self.condition(*condition);
            match self.unit.value(condition.expr) {
                Value::Number(0.0) => {}
                Value::Number(_) => {
                    rest = body;
                    break;
                }
                _ => {
                    undecided += 1;
                    self.undecided_from = Some(self.unit.symbols.next_id());
                    self.push(Kind::If(condition), span);
                    self.arm(body, conditional.scoped, span);
                    self.push(Kind::Else, span);
                }
            }
        }
        self.arm(rest, conditional.scoped, span);
        (0..undecided).for_each(|_| self.push(Kind::EndIf, span));
        self.undecided_from = outer;
    }

    fn too_many_rounds(&mut self, span: Span) {
        let cause =
            format!("this loop runs more than {} times, which is the limit", limits::LOOP_ROUNDS);
        self.stop(span, cause, "check that it ends, or use `.fill`");
    }

    pub(super) fn for_loop(&mut self, repetition: &'a For, span: Span) {
        let scope = self.inner_scope(ScopeKind::Anonymous);
        self.within(scope, span, |this| {
            this.statements(&repetition.start);
            for _ in 0..=limits::LOOP_ROUNDS {
                let condition = repetition.condition.map(|term| this.condition(term));
                let holds = condition.map_or(Some(1.0), |arg| {
                    this.constant_now(arg, "decide how often a loop runs")
                });
                if !this.may_go_on(span) || holds.is_none_or(|holds| holds == 0.0) {
                    return;
                }
                this.arm(&repetition.body, true, span);
                this.statements(&repetition.step);
            }
            this.too_many_rounds(span);
        });
    }

    pub(super) fn repeat(&mut self, repetition: &'a Repeat, span: Span) {
        let arg = self.arg(repetition.count);
        let count = self.constant_now(arg, "decide how often a loop runs").unwrap_or(0.0);
        if count < 0.0 {
            return self.error(arg.span, format!("cannot repeat {count} times"), "give 0 or more");
        }
        let count = count as usize;
        if count > limits::LOOP_ROUNDS {
            return self.too_many_rounds(span);
        }
        for round in 0..count {
            if !self.may_go_on(span) {
                return;
            }
            let scope = self.inner_scope(ScopeKind::Transparent);
            if let Some(index) = repetition.index {
                let value = self.unit.exprs.number(round as f64);
                self.bind(scope, index, Definition::Variable(value), span);
            }
            self.within(scope, span, |this| this.statements(&repetition.body));
        }
    }

    pub(super) fn bind(&mut self, scope: ScopeId, name: Name, definition: Definition, span: Span) {
        self.spend(1);
        let (symbol, place) = (self.unit.symbols.declare(scope, name), self.place(span));
        self.unit.symbols[symbol].definition = definition;
        self.unit.symbols[symbol].place = Some(place);
    }

    pub(super) fn define_macro(&mut self, definition: &'a Macro, span: Span) {
        let (home, place) = (self.opaque_scope(), self.place(span));
        let key = (if definition.is_global { self.root } else { home }, definition.name);
        let (first, _, first_place) = *self.macros.entry(key).or_insert((definition, home, place));
        if !std::ptr::eq(first, definition) {
            let cause = format!("the macro `{}` is defined twice", self.name(definition.name));
            let error = Diagnostic::error(span, cause).help("rename one, or import its file once");
            self.unit.context.report(self.call, error.note(first_place.span, "first defined here"));
        }
    }

    /// A macro call, an instruction or a pseudocommand.
    pub(super) fn call(
        &mut self,
        name: Name,
        operands: &[Operand],
        label: Option<SymbolId>,
        span: Span,
    ) {
        let (name, _) = self.alias(name);
        let word = self.unit.context.names.word(name);
        // A macro named `inc` leaves the instruction alone, which has no brackets.
        let is_called = |(definition, ..): &(&Macro, _, _)| {
            definition.style != MacroStyle::Function
                || !word.is_instruction()
                || self.bracket_after(span).is_some()
        };
        let find = |scope| self.macros.get(&(scope, name)).copied().filter(is_called);
        let found = (!self.macros.is_empty())
            .then(|| self.unit.symbols.outwards(self.scope).find_map(find));
        if let Some((definition, home, _)) = found.flatten() {
            return self.call_macro(definition, home, operands, label, span);
        }
        let done = match word {
            Word::Machine(mnemonic) => self.machine(mnemonic, operands, span),
            Word::Bytecode(spelling) => self.bytecode(spelling, operands, span),
            Word::Pseudo(pseudo) => self.pseudo(pseudo, operands, span),
            _ => match self.name(name) {
                "BasicUpstart2" => self.basic_upstart(operands, true, span),
                "BasicUpstart" => self.basic_upstart(operands, false, span),
                _ => self.unknown_mnemonic(name, operands.is_empty(), span),
            },
        };
        if done.is_none() {
            self.push(Kind::Invalid, span);
        }
    }

    /// Where the `(` is that follows a name, if one does.
    fn bracket_after(&self, name: Span) -> Option<u32> {
        let text = self.unit.context.sources.text(name.file);
        let rest =
            text[name.end as usize..].trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
        rest.starts_with('(').then(|| (text.len() - rest.len()) as u32)
    }

    /// An operand as the macro wants it. A call that comes before the definition was parsed without
    /// knowing whether `(x)` is a list of arguments or an indirect address.
    fn as_argument(&self, mut operand: Operand, style: MacroStyle, name: Span) -> Operand {
        let start = self.tree.term(operand.term).span.start;
        let is_bracketed = || self.bracket_after(name).is_some_and(|bracket| bracket < start);
        operand.shape = match (style, operand.shape) {
            (MacroStyle::Function, Shape::Indirect) => Shape::Direct,
            (MacroStyle::Pseudocommand, Shape::Direct) if is_bracketed() => Shape::Indirect,
            (_, shape) => shape,
        };
        operand
    }

    fn call_macro(
        &mut self,
        definition: &'a Macro,
        home: ScopeId,
        operands: &[Operand],
        label: Option<SymbolId>,
        span: Span,
    ) {
        let (wanted, given) = (definition.parameters.len(), operands.len());
        if given > wanted || given < wanted && definition.style == MacroStyle::Function {
            let names: Vec<_> = definition.parameters.iter().map(|&name| self.name(name)).collect();
            let name = self.name(definition.name);
            let plural = if wanted == 1 { "" } else { "s" };
            let cause =
                format!("`{name}` takes {wanted} argument{plural}, but this call gives {given}");
            let fix = format!("it is defined as `{name}({})`", names.join(", "));
            self.error(span, cause, fix);
            return self.push(Kind::Invalid, span);
        }
        let is_classic = definition.style == MacroStyle::Classic;
        let scope = if is_classic {
            // It sees the caller's symbols, but not the caller's own arguments.
            self.unit.symbols.new_scope(Some(self.opaque_scope()), ScopeKind::Transparent)
        } else {
            self.owned_scope(home, label)
        };
        for (index, &parameter) in definition.parameters.iter().enumerate() {
            let (shape, expr) = match operands.get(index) {
                None => (Shape::Omitted, Expr::ZERO),
                Some(operand) if is_classic && self.dialect(span) == Dialect::Classic => {
                    let (shape, pieces) = self.written_argument(operand);
                    self.written.insert(self.unit.symbols.declare(scope, parameter), pieces);
                    (shape, Expr::ZERO)
                }
                Some(&operand) => {
                    let operand = match given {
                        1 => self.as_argument(operand, definition.style, span),
                        _ => operand,
                    };
                    let (shape, arg) = self.operand(&operand);
                    (shape, self.shallow(arg.expr, arg.span))
                }
            };
            self.bind(scope, parameter, Definition::Argument(shape, expr), span);
        }
        let call = self.unit.context.enter_call(definition.name, self.place(span));
        let outer = (self.call, self.in_classic_macro);
        self.within(scope, span, |this| {
            (this.call, this.in_classic_macro) = (call, is_classic);
            // `.local` must come before a classic macro's labels are given a scope.
            if is_classic {
                this.statements(&definition.body)
            } else {
                this.block(&definition.body)
            }
        });
        (self.call, self.in_classic_macro) = outer;
    }

    fn unknown_mnemonic(&mut self, name: Name, is_alone: bool, span: Span) -> Option<()> {
        let text = self.name(name);
        let cpu = self.state.cpu;
        let machine = Mnemonic::ALL.iter().filter(|&&mnemonic| cpu.has(mnemonic)).map(|m| m.name());
        let macros =
            || self.macros.keys().map(|&(_, name)| self.name(name)).chain(["BasicUpstart2"]);
        // Offer the instruction set that the neighbours are in before the other.
        let last_code = self.unit.items.iter().rev().take(16).find(|item| item.kind.is_code());
        let in_machine_code = last_code.is_some_and(|item| matches!(item.kind, Kind::Machine(_)));
        let (machine, bytecode) = (suggest(text, machine), suggest(text, bytecode_names()));
        let mnemonic = if in_machine_code { machine.or(bytecode) } else { bytecode.or(machine) };
        let is_upper = !text.contains(char::is_lowercase);
        let mnemonic =
            mnemonic.map(|name| if is_upper { name.to_uppercase() } else { name.into() });
        let fix = match suggest(text, macros()).map(str::to_owned).or(mnemonic) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None if is_alone && self.dialect(span) == Dialect::Classic => {
                "a label starts its line or ends with `:`".into()
            }
            None if is_alone => format!("if it is a label, write `{text}:`"),
            None => "see the instruction reference, or define a macro of this name".into(),
        };
        self.error(span, format!("unknown mnemonic `{text}`"), fix);
        None
    }
}
