//! `.use`: expands a module once, apart from the program, and names it in the current scope.

use sweet16_base::ir::symbol::{Definition, ScopeId, ScopeKind};
use sweet16_base::ir::unit::Module;
use sweet16_base::language::Name;
use sweet16_base::source::Span;

use super::Expander;
use crate::script::Modes;
use crate::syntax::tree::{Setting, Statement, StatementKind};

#[derive(Default)]
pub(super) struct Modules<'a> {
    /// The program's outermost statements.
    pub program: &'a [Statement],
    /// Each module that has been expanded, by its index in the tree, with its scope.
    expanded: Vec<(usize, ScopeId)>,
}

impl Expander<'_> {
    pub(super) fn use_module(&mut self, name: Name, index: usize, span: Span) {
        let known = self.modules.expanded.iter().find(|&&(known, _)| known == index);
        let scope = match known {
            Some(&(_, scope)) => scope,
            None => self.expand_module(name, index, span),
        };
        let symbol = self.script.declare(name);
        if self.script.unit.symbols[symbol].members == Some(scope)
            || !self.script.claim(symbol, span)
        {
            return;
        }
        let symbols = &mut self.script.unit.symbols;
        (symbols[symbol].definition, symbols[symbol].members) =
            (Definition::Namespace, Some(scope));
        let home = self.script.scopes.defining(symbols);
        if home == ScopeId::PROGRAM {
            symbols.set_scope_kind(scope, ScopeKind::Module(name));
        }
        for &(member, defined) in &self.macros.defined_in(scope) {
            let path = format!("{}.{}", self.script.name(name), self.script.name(member));
            self.macros.add_name(home, self.script.context.names.intern(&path), defined);
        }
    }

    fn expand_module(&mut self, name: Name, index: usize, span: Span) -> ScopeId {
        let kind = ScopeKind::Module(self.public_name(name));
        let scope = self.script.unit.symbols.new_scope(Some(ScopeId::PREDEFINED), kind);
        self.modules.expanded.push((index, scope));

        let items = std::mem::take(&mut self.script.unit.items);
        let (modes, choice) = (self.script.modes, self.choices.first_engine());
        if self.script.scopes.current() == ScopeId::PROGRAM && choice.is_none() {
            self.apply_opening_settings();
        }
        let Modes { cpu, engine, external, .. } = self.script.modes;
        self.script.modes =
            Modes { engine, external, ..Modes::new(self.choices.platform().encoding, cpu) };
        let (call, undecided) =
            (std::mem::take(&mut self.script.call), self.script.undecided_from.take());
        let body = &self.script.tree.modules[index];
        self.block_within(scope, body, span);
        (self.script.call, self.script.undecided_from, self.script.modes) =
            (call, undecided, modes);
        self.choices.set_first_engine(choice);

        let items = std::mem::replace(&mut self.script.unit.items, items);
        self.script.unit.modules.push(Module { scope, items });
        scope
    }

    /// A `.use` at the top of a program gets the engine and the processor that are chosen below it,
    /// before the first instruction.
    fn apply_opening_settings(&mut self) {
        for statement in self.modules.program {
            match statement.kind {
                StatementKind::Call(..) => return,
                StatementKind::Setting(
                    setting @ (Setting::Engine(_) | Setting::External(_) | Setting::Cpu(_)),
                ) => self.setting(setting, statement.span),
                _ => {}
            }
        }
    }

    /// The name under which a module's labels are listed. One that another module uses goes by its
    /// own name if that is free, and by `user.name` if not.
    fn public_name(&mut self, name: Name) -> Name {
        let symbols = &self.script.unit.symbols;
        let name_of = |scope| match symbols.scope(scope).kind {
            ScopeKind::Module(name) => Some(name),
            _ => None,
        };
        let is_taken = symbols.get(ScopeId::PROGRAM, name).is_some()
            || self.modules.expanded.iter().any(|&(_, scope)| name_of(scope) == Some(name));
        let user = symbols.outwards(self.script.scopes.current()).find_map(name_of);
        let Some(user) = user.filter(|_| is_taken) else { return name };
        let path = format!("{}.{}", self.script.name(user), self.script.name(name));
        self.script.context.names.intern(&path)
    }
}
