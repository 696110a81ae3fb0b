//! Syntax tree to items: macros and loops are unrolled, and names become symbols.
//!
//! This happens once. Whatever depends on an address stays an expression, and a condition on
//! addresses keeps both of its arms, for layout to choose between.

mod bytecode;
mod control;
mod data;
mod machine;
mod pending;
mod predefined;
mod settings;
mod value;
mod written;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub(crate) use pending::order_equates;
pub(crate) use predefined::predefine;

use crate::context::{CallId, Place};
use crate::diagnostic::Diagnostic;
use crate::expr::{Expr, Node};
use crate::item::{Item, Kind};
use crate::limits;
use crate::options::Options;
use crate::source::Span;
use crate::symbol::{Definition, ScopeId, ScopeKind, SymbolId};
use crate::syntax::tree::{Macro, Statement, StatementKind, TermId, Tree};
use crate::syntax::{Dialect, Name};
use crate::unit::Unit;

/// Appends the items of the user's program. `false` means that a limit stopped it.
pub(crate) fn program(unit: &mut Unit, tree: &Tree, body: &[Statement], options: &Options) -> bool {
    let scope = unit.program_scope;
    unit.items.reserve(tree.statements + 2048);
    unit.symbols.reserve(unit.context.names.len());
    let mut expander = Expander::new(unit, tree, scope, options);
    expander.begin_program();
    expander.block(body);
    if expander.stopped {
        return false;
    }
    expander.resolve_pending();
    expander.end_program();
    true
}

/// Appends the items of one of our own sources, whose settings are the constants in `scope`.
pub(crate) fn built_in(unit: &mut Unit, tree: &Tree, body: &[Statement], scope: ScopeId) {
    let options = Options { cpu: Some(unit.settings.cpu), ..Options::default() };
    let mut expander = Expander::new(unit, tree, scope, &options);
    expander.block(body);
    expander.resolve_pending();
}

struct Expander<'a> {
    unit: &'a mut Unit,
    tree: &'a Tree,
    options: &'a Options,
    root: ScopeId,
    scope: ScopeId,
    /// The scope of `@local` labels, made when the first one since an ordinary label is met.
    local_scope: Option<ScopeId>,
    call: CallId,
    state: settings::State,
    /// Each macro, with the scope whose names it sees.
    macros: FxHashMap<(ScopeId, Name), (&'a Macro, ScopeId, Place)>,
    /// The arguments of classic macros.
    written: FxHashMap<SymbolId, Rc<[written::Piece]>>,
    in_classic_macro: bool,
    in_condition: bool,
    /// The definitions of each `!name:` in each scope, in order.
    repeated: FxHashMap<(ScopeId, Name), Vec<SymbolId>>,
    pending: Vec<pending::Pending>,
    /// The label just before this statement, which gives a block or a macro call its name.
    label_before: Option<SymbolId>,
    /// Inside a condition on addresses: the first symbol made there.
    undecided_from: Option<SymbolId>,
    /// A symbol that an expression has named before its definition, and that may make it wide.
    forward: Option<SymbolId>,
    /// The same for each classic constant that has one.
    waits_for: FxHashMap<SymbolId, SymbolId>,
    depth: usize,
    steps_left: usize,
    stopped: bool,
}

impl<'a> Expander<'a> {
    fn new(unit: &'a mut Unit, tree: &'a Tree, root: ScopeId, options: &'a Options) -> Self {
        let state = settings::State::new(unit, options);
        Self {
            unit,
            tree,
            options,
            root,
            scope: root,
            local_scope: None,
            call: CallId::default(),
            state,
            macros: FxHashMap::default(),
            written: FxHashMap::default(),
            in_classic_macro: false,
            in_condition: false,
            repeated: FxHashMap::default(),
            pending: Vec::new(),
            label_before: None,
            undecided_from: None,
            forward: None,
            waits_for: FxHashMap::default(),
            depth: 0,
            steps_left: limits::EXPANSION_STEPS + 2 * (tree.statements + tree.terms.len()),
            stopped: false,
        }
    }

    fn place(&self, span: Span) -> Place {
        Place { span, call: self.call }
    }

    fn dialect(&self, span: Span) -> Dialect {
        self.unit.context.file(span.file).dialect
    }

    fn name(&self, name: Name) -> &str {
        self.unit.context.names.text(name)
    }

    fn error(&mut self, span: Span, cause: impl Into<String>, fix: impl Into<String>) {
        self.unit.context.error(self.place(span), cause, fix);
    }

    /// Reports a limit, and ends the expansion.
    fn stop(&mut self, span: Span, cause: String, fix: &str) {
        if !self.stopped {
            self.error(span, cause, fix);
        }
        self.stopped = true;
    }

    fn push(&mut self, kind: Kind, span: Span) {
        self.state.has_bytes |= kind.line_kind().is_some();
        self.unit.items.push(Item::new(kind, self.place(span)));
    }

    /// Counts work, so that no source can ask for an endless amount.
    fn spend(&mut self, steps: usize) {
        self.steps_left = self.steps_left.saturating_sub(steps);
    }

    /// Spends a step, and says whether every limit still holds.
    fn may_go_on(&mut self, span: Span) -> bool {
        self.spend(1);
        if self.steps_left == 0 {
            let limit = limits::EXPANSION_STEPS;
            let cause =
                format!("macros and loops expand to more than {limit} steps, which is the limit");
            self.stop(span, cause, "use a simple `.fill`, or compute the data in Rust");
        }
        self.stopped |= self.unit.context.is_full();
        !self.stopped
    }

    /// Expands statements that begin a scope. Their names are declared first, so that one used
    /// before its definition is not mistaken for one in an outer scope.
    fn block(&mut self, body: &'a [Statement]) {
        for statement in body {
            match &statement.kind {
                StatementKind::Label(name) | StatementKind::Constant(name, _) => {
                    self.declare(*name);
                }
                StatementKind::Scope(scope) => drop(scope.name.map(|name| self.declare(name))),
                StatementKind::Macro(definition) => self.define_macro(definition, statement.span),
                _ => {}
            }
        }
        self.statements(body);
    }

    fn statements(&mut self, body: &'a [Statement]) {
        for statement in body {
            if !self.may_go_on(statement.span) {
                return;
            }
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        let span = statement.span;
        let label_before = self.label_before.take();
        match &statement.kind {
            StatementKind::Call(name, operands) => {
                self.call(*name, self.tree.operands(operands), label_before, span);
            }
            StatementKind::Label(name) => {
                let symbol = self.declare(*name);
                self.label(symbol, span);
                (self.label_before, self.local_scope) = (Some(symbol), None);
            }
            StatementKind::LocalLabel(name) => {
                let scope = self.local_scope();
                let symbol = self.unit.symbols.declare(scope, *name);
                self.label(symbol, span);
            }
            StatementKind::RepeatedLabel(name) => {
                let symbol = self.unit.symbols.anonymous(Definition::Awaited);
                self.label(symbol, span);
                // In ca65, no scope hides a `:`.
                let is_classic = self.dialect(span) == Dialect::Classic;
                let scope = if is_classic { self.root } else { self.opaque_scope() };
                self.repeated.entry((scope, *name)).or_default().push(symbol);
            }
            StatementKind::Constant(name, term) => {
                let symbol = self.declare(*name);
                self.constant(symbol, *term, span);
                self.local_scope = None;
            }
            StatementKind::LocalConstant(name, term) => {
                let scope = self.local_scope();
                let symbol = self.unit.symbols.declare(scope, *name);
                self.constant(symbol, *term, span);
            }
            StatementKind::Variable(name, term) => self.variable(*name, *term, span),
            StatementKind::Assign(name, term) => self.assign(*name, *term, span),
            StatementKind::Set(name, term) => self.set(*name, *term, span),
            StatementKind::Locals(names) => {
                self.spend(names.len());
                for name in names {
                    self.unit.symbols.declare(self.scope, *name);
                }
            }
            StatementKind::Origin(term, segment) => self.origin(*term, *segment, span),
            StatementKind::Data(width, values) => {
                self.data(*width, self.tree.operands(values), span)
            }
            StatementKind::Fill(fill) => self.fill(fill, span),
            StatementKind::Binary(binary) => self.binary_file(binary, span),
            StatementKind::Align(term) => {
                let boundary = self.arg(*term);
                self.push(Kind::Align(boundary), span);
            }
            StatementKind::Scope(scope) => self.scope_block(scope, label_before, span),
            StatementKind::If(conditional) => self.conditional(conditional, span),
            StatementKind::For(repetition) => self.for_loop(repetition, span),
            StatementKind::Repeat(repetition) => self.repeat(repetition, span),
            StatementKind::Macro(definition) => self.define_macro(definition, span),
            StatementKind::ErrorIf(condition, message) => {
                let condition = self.condition(*condition);
                if self.unit.exprs.as_number(condition.expr) != Some(0.0) {
                    let message = self.expr(*message);
                    self.push(Kind::ErrorIf { condition, message }, span);
                }
            }
            StatementKind::Setting(setting) => self.setting(*setting, span),
            StatementKind::EngineHere => self.push(Kind::EngineHere, span),
            StatementKind::Movable => self.push(Kind::Movable, span),
            StatementKind::Probe(kind) => self.push(Kind::Probe(*kind), span),
            StatementKind::Deferred(error) => {
                self.unit.context.report(self.call, (**error).clone());
                // Every name in the missing file would be an error too.
                self.stopped = true;
            }
            StatementKind::Invalid => self.push(Kind::Invalid, span),
        }
    }

    /// The nearest scope that keeps what is defined in it.
    fn opaque_scope(&self) -> ScopeId {
        let symbols = &self.unit.symbols;
        let keeps = |&scope: &ScopeId| symbols.scope(scope).kind != ScopeKind::Transparent;
        symbols.outwards(self.scope).find(keeps).unwrap_or(self.root)
    }

    fn local_scope(&mut self) -> ScopeId {
        let symbols = &mut self.unit.symbols;
        *self.local_scope.get_or_insert_with(|| symbols.new_scope(None, ScopeKind::Anonymous))
    }

    /// The symbol that a definition of `name` here defines.
    fn declare(&mut self, name: Name) -> SymbolId {
        let ((name, scope), home) = (self.alias(name), self.opaque_scope());
        self.find_local(scope, name).unwrap_or_else(|| self.unit.symbols.declare(home, name))
    }

    /// A parameter, a counter or a `.local` name.
    fn find_local(&self, from: ScopeId, name: Name) -> Option<SymbolId> {
        let symbols = &self.unit.symbols;
        let is_local = |&scope: &ScopeId| symbols.scope(scope).kind == ScopeKind::Transparent;
        symbols.outwards(from).take_while(is_local).find_map(|scope| symbols.get(scope, name))
    }

    /// Marks a symbol as defined here, unless it has been defined before.
    fn claim(&mut self, symbol: SymbolId, span: Span) -> bool {
        let place = self.place(span);
        let entry = &mut self.unit.symbols[symbol];
        if entry.definition == Definition::Awaited {
            entry.place = Some(place);
            return true;
        }
        let (first, name) = (entry.place, entry.name);
        let name = name.map_or("", |(name, _)| self.name(name));
        let error = Diagnostic::error(span, format!("`{name}` is defined twice"));
        let error = match (first, self.dialect(span)) {
            (None, _) => error.help("it is also given with `-D` or `define`: remove one"),
            (Some(first), Dialect::Classic) if first.span == span => {
                error.help(format!("write `.local {name}` at the start of the macro or loop"))
            }
            (Some(first), dialect) => {
                let repeatable = if dialect == Dialect::Classic { "`:`" } else { "`!name:`" };
                let fix = format!("rename one; a label that repeats is written {repeatable}");
                error.help(fix).note(first.span, "first defined here")
            }
        };
        self.unit.context.report(self.call, error);
        false
    }

    fn label(&mut self, symbol: SymbolId, span: Span) {
        if self.claim(symbol, span) {
            self.unit.symbols[symbol].definition = Definition::Label;
            self.push(Kind::Label(symbol), span);
        }
    }

    fn constant(&mut self, symbol: SymbolId, term: TermId, span: Span) {
        self.forward = None;
        let expr = self.expr(term);
        if let Some(awaited) = self.forward.filter(|_| self.dialect(span) == Dialect::Classic) {
            self.waits_for.insert(symbol, awaited);
        }
        if self.claim(symbol, span) {
            self.equate(symbol, expr, span);
        }
    }

    fn equate(&mut self, symbol: SymbolId, expr: Expr, span: Span) {
        self.unit.equate(symbol, expr);
        if self.unit.exprs.as_number(expr).is_none() {
            self.push(Kind::Equate(symbol), span);
        }
    }

    /// A value that can be copied into other expressions without making them any deeper.
    fn shallow(&mut self, expr: Expr, span: Span) -> Expr {
        if !matches!(
            self.unit.exprs.node(expr),
            Node::Unary(..) | Node::Binary(..) | Node::Choice(..)
        ) {
            return expr;
        }
        let symbol = self.unit.symbols.anonymous(Definition::Awaited);
        self.unit.symbols[symbol].place = Some(self.place(span));
        self.equate(symbol, expr, span);
        self.unit.symbol_expr(symbol)
    }

    fn variable(&mut self, name: Name, term: TermId, span: Span) {
        let expr = self.expr(term);
        let value = self.shallow(expr, span);
        let symbol = self.declare(name);
        if self.claim(symbol, span) {
            self.unit.symbols[symbol].definition = Definition::Variable(value);
        }
    }

    /// ca65's `.set`, which never reaches out of a `.proc` or a `.scope`.
    fn set(&mut self, name: Name, term: TermId, span: Span) {
        let ((target, scope), symbols) = (self.alias(name), &self.unit.symbols);
        let own = self.find_local(scope, target).or(symbols.get(self.opaque_scope(), target));
        match own.map(|symbol| symbols[symbol].definition) {
            None | Some(Definition::Awaited) => self.variable(name, term, span),
            Some(_) => self.assign(name, term, span),
        }
    }

    fn assign(&mut self, name: Name, term: TermId, span: Span) {
        let (name, scope) = self.alias(name);
        let Some(symbol) = self.unit.symbols.find(scope, name) else {
            let name = self.name(name).to_owned();
            let fix = format!("declare it first: `.var {name} = 0`");
            return self.error(span, format!("unknown variable `{name}`"), fix);
        };
        let expr = self.expr(term);
        let value = self.shallow(expr, span);
        if self.undecided_from.is_some_and(|first| symbol < first) {
            let cause = "a condition on addresses cannot change a variable outside it";
            return self.error(span, cause, "choose the value with `condition ? a : b`");
        }
        let entry = &mut self.unit.symbols[symbol];
        match entry.definition {
            Definition::Variable(_) => entry.definition = Definition::Variable(value),
            Definition::Argument(shape, _) => {
                entry.definition = Definition::Argument(shape, value);
                self.written.remove(&symbol);
            }
            _ => {
                let cause = format!("`{}` is not a variable", self.name(name));
                self.error(span, cause, "declare it with `.var` (in classic syntax, `.set`)");
            }
        }
    }
}
