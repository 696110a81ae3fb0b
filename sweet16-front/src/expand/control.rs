//! Blocks, conditions and loops.

use sweet16_base::ir::expr::Value;
use sweet16_base::ir::item::{Arg, Kind};
use sweet16_base::ir::symbol::{ScopeId, ScopeKind, SymbolId};
use sweet16_base::limits;
use sweet16_base::source::Span;

use super::Expander;
use crate::syntax::tree::{For, If, Scope, ScopeStyle, Statement};

impl<'a> Expander<'a> {
    /// Runs `inside` with `scope` as the current one.
    pub(super) fn within(&mut self, scope: ScopeId, span: Span, inside: impl FnOnce(&mut Self)) {
        if !self.descend(span) {
            return;
        }
        let outer = self.script.scopes.switch(scope);
        inside(self);
        self.script.budget.ascend();
        self.script.scopes.switch(outer);
        self.label_before = None;
    }

    /// Expands a block with `scope` as the current one.
    pub(super) fn block_within(&mut self, scope: ScopeId, body: &'a [Statement], span: Span) {
        self.within(scope, span, |this| this.block(body));
    }

    /// Opens a call or a block, unless that would be too deep.
    pub(super) fn descend(&mut self, span: Span) -> bool {
        let has_room = self.script.budget.descend();
        if !has_room {
            let limit = limits::EXPANSION_DEPTH;
            let cause =
                format!("macro calls and blocks go more than {limit} deep, which is the limit");
            self.script.stop(span, cause, "end the recursion with an `.if` on a constant");
        }
        has_room
    }

    pub(super) fn inner_scope(&mut self, kind: ScopeKind) -> ScopeId {
        self.script.budget.spend(1);
        self.script.unit.symbols.new_scope(Some(self.script.scopes.current()), kind)
    }

    /// A scope whose names can be reached through `owner`, if there is one.
    pub(super) fn owned_scope(&mut self, parent: ScopeId, owner: Option<SymbolId>) -> ScopeId {
        let symbols = &mut self.script.unit.symbols;
        let kind = match owner.and_then(|owner| symbols[owner].name) {
            Some((name, _)) => ScopeKind::Named(name),
            None => ScopeKind::Anonymous,
        };
        let scope = symbols.new_scope(Some(parent), kind);
        if let Some(owner) = owner {
            symbols[owner].members = Some(scope);
        }
        scope
    }

    pub(super) fn scope_block(&mut self, block: &'a Scope, label: Option<SymbolId>, span: Span) {
        let current = self.script.scopes.current();
        let scope = match block.style {
            ScopeStyle::Plain => self.owned_scope(current, label),
            ScopeStyle::OfConstant(name) => {
                let constant = self.script.unit.symbols.find(current, name);
                self.owned_scope(current, constant)
            }
            ScopeStyle::Namespace(name) => self.namespace(name, span),
            ScopeStyle::Import => self.outermost_scope(),
            ScopeStyle::ZeroPage => {
                let outer = self.placer.zero_page_call.replace(self.script.call);
                self.block_within(current, &block.body, span);
                self.placer.zero_page_call = outer;
                return;
            }
            ScopeStyle::Relocated(address) => return self.relocated(address, &block.body, span),
        };
        self.block_within(scope, &block.body, span);
    }

    /// A block of an `.if` or a loop. If it has a scope, `owner` gives the way into that.
    fn arm(&mut self, body: &'a [Statement], scoped: bool, owner: Option<SymbolId>, span: Span) {
        if !body.is_empty() {
            let scope = if scoped {
                self.inner_scope(ScopeKind::Anonymous)
            } else {
                self.script.scopes.current()
            };
            if scoped && let Some(owner) = owner {
                self.script.unit.symbols[owner].members = Some(scope);
            }
            self.block_within(scope, body, span);
        }
    }

    pub(super) fn conditional(&mut self, conditional: &'a If, label: Option<SymbolId>, span: Span) {
        let outer = self.script.undecided_from;
        let mut undecided = 0;
        let mut rest = &conditional.otherwise[..];
        for (term, body) in &conditional.arms {
            let (value, at) = (self.script.condition(*term), self.script.span_of(*term));
            let condition = Arg { expr: self.script.expr_of(value, at), span: at };
            let holds = match self.script.unit.value(condition.expr) {
                Value::Number(number) => Some(number),
                _ if self.script.may_guess(span) && !self.defers_conditions => {
                    self.script.constant_now(condition, "decide which code is assembled")
                }
                _ => {
                    undecided += 1;
                    self.script.undecided_from = Some(self.script.unit.symbols.next_id());
                    self.script.push(Kind::If(condition), span);
                    self.arm(body, conditional.scoped, None, span);
                    self.script.push(Kind::Else, span);
                    continue;
                }
            };
            match holds {
                Some(0.0) => continue,
                Some(_) => rest = body,
                None => {
                    self.script.push(Kind::Invalid, span);
                    rest = &[];
                }
            }
            break;
        }
        self.arm(rest, conditional.scoped, if undecided == 0 { label } else { None }, span);
        for _ in 0..undecided {
            self.script.push(Kind::EndIf, span);
        }
        self.script.undecided_from = outer;
    }

    pub(super) fn for_loop(&mut self, repetition: &'a For, label: Option<SymbolId>, span: Span) {
        let scope = self.inner_scope(ScopeKind::Anonymous);
        // The label's members are the rounds, each with its number as its name.
        let rounds = label.map(|label| {
            let rounds = self.inner_scope(ScopeKind::Anonymous);
            *self.script.unit.symbols[label].members.insert(rounds)
        });
        self.within(scope, span, |this| {
            this.statements(&repetition.start);
            for round in 0..=limits::LOOP_ROUNDS {
                let holds = this.script.loop_goes_on(repetition);
                if !this.script.may_go_on(span) || holds != Some(true) {
                    return;
                }
                let owner = rounds.map(|rounds| {
                    let name = this.script.context.names.intern(&round.to_string());
                    this.script.unit.symbols.declare(rounds, name)
                });
                this.arm(&repetition.body, true, owner, span);
                this.statements(&repetition.step);
            }
            this.script.too_many_rounds(limits::LOOP_ROUNDS, span);
        });
    }
}
