//! Declaring the names of a scope before its statements run, and defining them as they come.
//!
//! A name that is used before its definition must not be mistaken for one in an outer scope, and a
//! macro or a function may be called before it is defined.

use sweet16_base::ir::symbol::{Definition, ScopeId, ScopeKind, SymbolId};
use sweet16_base::language::Name;
use sweet16_base::source::Span;

use super::Expander;
use crate::syntax::tree::{Scope, ScopeStyle, Statement, StatementKind};

impl<'a> Expander<'a> {
    pub(super) fn declare_all(&mut self, body: &'a [Statement]) {
        self.script.budget.spend_on_script(body.len());
        for statement in body {
            match &statement.kind {
                StatementKind::Macro(definition) => self.define_macro(definition, statement.span),
                StatementKind::Function(definition) => {
                    self.script.define_function(definition, statement.span)
                }
                StatementKind::Scope(scope) => self.declare_inside(scope, statement.span),
                StatementKind::Classic(file) => self.declare_classic(&file.tokens),
                StatementKind::Define(definition) => {
                    for &name in &definition.0 {
                        self.script.declare(name);
                    }
                }
                StatementKind::Global(inner) => {
                    if let Some(name) = defined_name(inner) {
                        self.symbol_for(name, true);
                    }
                }
                StatementKind::Variable(name, _) => {
                    self.script.expect_variable(*name, statement.span)
                }
                _ => {
                    if let Some(name) = defined_name(statement) {
                        self.script.declare(name);
                    }
                }
            }
        }
    }

    /// Declares what can be seen of a block from outside it.
    fn declare_inside(&mut self, block: &'a Scope, span: Span) {
        let scope = match block.style {
            ScopeStyle::Namespace(name) => self.namespace(name, span),
            ScopeStyle::Import => self.outermost_scope(),
            ScopeStyle::ZeroPage | ScopeStyle::Relocated(_) => self.script.scopes.current(),
            ScopeStyle::Plain | ScopeStyle::OfConstant(_) => {
                for statement in &block.body {
                    match &statement.kind {
                        StatementKind::Scope(inner)
                            if matches!(inner.style, ScopeStyle::Plain | ScopeStyle::Import) =>
                        {
                            self.declare_inside(inner, span);
                        }
                        _ => {}
                    }
                }
                return;
            }
        };
        let outer = self.script.scopes.switch(scope);
        self.declare_all(&block.body);
        self.script.scopes.switch(outer);
    }

    /// Where an imported file lies: in the outermost scope of the program, or of its module.
    pub(super) fn outermost_scope(&self) -> ScopeId {
        let symbols = &self.script.unit.symbols;
        for scope in symbols.outwards(self.script.scopes.current()) {
            if let ScopeKind::Module(_) = symbols.scope(scope).kind {
                return scope;
            }
        }
        self.script.scopes.root()
    }

    /// The scope of a namespace, which can be opened again and again.
    pub(super) fn namespace(&mut self, name: Name, span: Span) -> ScopeId {
        let symbol = self.script.declare(name);
        let entry = &self.script.unit.symbols[symbol];
        if let (Definition::Namespace, Some(scope)) = (entry.definition, entry.members) {
            return scope;
        }
        let parent = Some(self.script.scopes.current());
        let scope = self.script.unit.symbols.new_scope(parent, ScopeKind::Namespace(name));
        if self.script.claim(symbol, span) {
            let entry = &mut self.script.unit.symbols[symbol];
            (entry.definition, entry.members) = (Definition::Namespace, Some(scope));
        }
        scope
    }

    fn symbol_for(&mut self, name: Name, is_global: bool) -> SymbolId {
        match is_global {
            true => self.script.unit.symbols.declare(self.script.scopes.root(), name),
            false => self.script.declare(name),
        }
    }

    /// A label, a constant or a variable.
    pub(super) fn definition(&mut self, statement: &Statement, is_global: bool) {
        let span = statement.span;
        let symbol = match statement.kind {
            StatementKind::Variable(name, term) => {
                // Its first value may be that of a variable further out with the same name.
                let value = self.script.initial_value(term, span);
                let symbol = self.symbol_for(name, is_global);
                // `.var @name` in a macro runs at each call.
                let entry = &mut self.script.unit.symbols[symbol];
                if is_global && entry.place.is_some_and(|place| place.span == span) {
                    entry.definition = Definition::Awaited;
                }
                return self.script.variable(symbol, value, span);
            }
            StatementKind::Label(name) => {
                let symbol = self.symbol_for(name, is_global);
                self.script.label(symbol, span);
                *self.label_before.insert(symbol)
            }
            StatementKind::Constant(name, term) | StatementKind::ScriptConstant(name, term) => {
                let symbol = self.symbol_for(name, is_global);
                let may_alias = matches!(statement.kind, StatementKind::ScriptConstant(..));
                self.script.constant(symbol, term, may_alias, span);
                symbol
            }
            _ => return,
        };
        if !matches!(statement.kind, StatementKind::ScriptConstant(..)) {
            self.note_if_zero_page(symbol);
        }
        self.script.scopes.end_cheap_locals();
    }

    pub(super) fn note_if_zero_page(&mut self, label: SymbolId) {
        if self.placer.zero_page_call == Some(self.script.call) {
            self.placer.zero_page_labels.push(label);
        }
    }
}

/// The name that a statement defines for its whole scope.
fn defined_name(statement: &Statement) -> Option<Name> {
    match statement.kind {
        StatementKind::Label(name)
        | StatementKind::Constant(name, _)
        | StatementKind::ScriptConstant(name, _)
        | StatementKind::Use(name, _) => Some(name),
        _ => None,
    }
}
