//! Compile-time evaluation: from the terms of the syntax tree to values, and the names that hold them.
//!
//! Whatever can be computed is computed at once. A value that depends on an address or on a Rust
//! constant becomes an expression, for layout or rustc to finish. Where a script cannot wait for
//! that, it is given a guess.

mod budget;
mod call;
mod characters;
mod convert;
mod define;
mod engine_names;
mod estimate;
mod guess;
mod heap;
mod library;
mod locals;
mod lookup;
mod memory;
mod modes;
mod names;
mod operators;
mod outer;
mod references;
mod run;
mod rust;
mod scopes;
mod table;
mod term;
mod value;

use sweet16_base::context::{CallId, Context, Place};
use sweet16_base::ir::item::{Item, Kind};
use sweet16_base::ir::symbol::{ScopeId, SymbolId};
use sweet16_base::ir::unit::Unit;
use sweet16_base::language::{Dialect, Name};
use sweet16_base::limits;
use sweet16_base::source::Span;

use crate::syntax::tree::Tree;
use budget::Budget;
pub(crate) use characters::KickMatch;
pub(crate) use convert::is_value;
pub(crate) use guess::{Answers, Guesses};
pub(crate) use library::{fail, parse_sid};
use memory::Memory;
pub(crate) use modes::Modes;
pub(crate) use operators::gives_a_byte;
use outer::OuterUses;
use references::References;
pub use rust::{RustUse, rust_values};
use scopes::Scopes;
pub(crate) use value::{Argument, Value};

pub(crate) struct Evaluator<'a> {
    pub tree: &'a Tree,
    pub unit: &'a mut Unit,
    pub context: &'a mut Context,
    pub modes: Modes,
    pub scopes: Scopes,
    pub budget: Budget,
    pub outer: OuterUses,
    references: References,
    pub memory: Memory<'a>,
    pub guesses: Guesses,
    pub kick: KickMatch,
    /// The call of a macro or a function that is being expanded.
    pub call: CallId,
    /// Inside a condition on addresses: the first symbol made there.
    pub undecided_from: Option<SymbolId>,
    position: Position,
}

/// Where in an expression the evaluator is.
#[derive(Clone, Copy, Default)]
struct Position {
    /// Whether the term is only tested for truth.
    in_condition: bool,
    /// Whether it is the message of an error, in which a text may wait for an address.
    in_message: bool,
    /// How many function calls it is within.
    calls: usize,
    /// How many calls, blocks and operators it is within.
    depth: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(
        tree: &'a Tree,
        root: ScopeId,
        modes: Modes,
        guesses: Guesses,
        unit: &'a mut Unit,
        context: &'a mut Context,
    ) -> Self {
        Self {
            tree,
            unit,
            context,
            modes,
            scopes: Scopes::new(root),
            budget: Budget::new(tree.statements + tree.terms.len()),
            outer: OuterUses::default(),
            references: References::default(),
            call: CallId::default(),
            undecided_from: None,
            position: Position::default(),
            memory: Memory::new(tree),
            guesses,
            kick: KickMatch::default(),
        }
    }

    pub fn place(&self, span: Span) -> Place {
        Place { span, call: self.call }
    }

    pub fn dialect(&self, span: Span) -> Dialect {
        self.context.file(span.file).dialect
    }

    /// Whether the source at a span may be given a guess at an address.
    pub fn may_guess(&self, span: Span) -> bool {
        let file = self.context.file(span.file);
        file.dialect != Dialect::Classic && !file.built_in
    }

    pub fn name(&self, name: Name) -> &str {
        self.context.names.text(name)
    }

    /// Names with commas between them.
    pub fn listed(&self, names: &[Name]) -> String {
        let mut texts = Vec::new();
        for &name in names {
            texts.push(self.name(name));
        }
        texts.join(", ")
    }

    pub fn error(&mut self, span: Span, cause: impl Into<String>, fix: impl Into<String>) {
        self.report_error(span, cause.into(), fix.into());
    }

    fn report_error(&mut self, span: Span, cause: String, fix: String) {
        // An error costs time even when it has been reported before.
        self.budget.spend(16 + self.position.calls);
        self.context.error(self.place(span), cause, fix);
    }

    /// Reports a limit, and ends the expansion.
    pub fn stop(&mut self, span: Span, cause: String, fix: &str) {
        if !self.budget.is_stopped() {
            self.error(span, cause, fix);
        }
        self.budget.stop();
    }

    pub fn push(&mut self, kind: Kind, span: Span) {
        self.unit.items.push(Item::new(kind, self.place(span)));
    }

    /// Spends a step, and says whether every limit still holds.
    pub fn may_go_on(&mut self, span: Span) -> bool {
        self.budget.spend(1);
        self.is_within_limits(span)
    }

    pub fn is_within_limits(&mut self, span: Span) -> bool {
        if self.memory.heap.bytes() > limits::SCRIPT_BYTES {
            let limit = limits::SCRIPT_BYTES >> 20;
            let cause = format!("scripts make more than {limit} MiB of values, which is the limit");
            self.stop(span, cause, "make fewer texts and lists, or compute the data in Rust");
        }
        if self.budget.steps_left() == 0 {
            let limit = limits::EXPANSION_STEPS;
            let cause =
                format!("macros and loops expand to more than {limit} steps, which is the limit");
            self.stop(span, cause, "use a simple `.fill`, or compute the data in Rust");
        }
        if self.context.is_full() {
            self.budget.stop();
        }
        !self.budget.is_stopped()
    }
}
