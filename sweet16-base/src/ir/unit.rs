//! One program on its way through the passes.

use rustc_hash::FxHashMap;

use super::expr::{Expr, Exprs, Node, Value};
use super::hook::{HookKind, Hooks};
use super::item::{Item, Kind};
use super::symbol::{Definition, ScopeId, SymbolId, Symbols};
use crate::context::Place;
use crate::language::encoding::Encoding;
use crate::language::operator::{BinaryOp, UnaryOp};

pub struct Unit {
    pub items: Vec<Item>,
    /// The bytes behind `Kind::Bytes`.
    pub data: Vec<u8>,
    pub symbols: Symbols,
    pub exprs: Exprs,
    pub hooks: Hooks,
    /// The modules that are used, until their items join the program's.
    pub modules: Vec<Module>,
    /// The labels and modules that `.keep` names.
    pub kept: Vec<(Expr, Place)>,
    /// The stubs that calls of BASIC's ROM go through, for the linker to place beside their guard.
    pub basic_stubs: Vec<Kind>,
    /// A spread is a fill whose count is one of these keys, and whose bytes rustc makes.
    pub spreads: FxHashMap<Expr, (Spread, Encoding)>,
}

pub struct Module {
    pub scope: ScopeId,
    pub items: Vec<Item>,
}

impl Default for Unit {
    fn default() -> Self {
        let mut symbols = Symbols::default();
        let hooks = Hooks::new(&mut symbols);
        let (items, data, exprs, modules, kept, basic_stubs, spreads) = Default::default();
        Self { items, data, symbols, exprs, hooks, modules, kept, basic_stubs, spreads }
    }
}

impl Unit {
    /// The value of an expression in the latest pass. Before layout, labels are unknown.
    pub fn value(&self, expr: Expr) -> Value {
        self.exprs.evaluate(expr, &self.symbols.values, 0)
    }

    pub fn symbol_expr(&mut self, symbol: SymbolId) -> Expr {
        self.exprs.add(Node::Symbol(symbol))
    }

    /// The address of something that the linker is to add.
    pub fn use_hook(&mut self, kind: HookKind, at: Place) -> Expr {
        let symbol = self.hooks.request(kind, at);
        self.symbol_expr(symbol)
    }

    /// The zero-page address of a register's low (0) or high (1) byte.
    pub fn register_byte(&mut self, register: Expr, byte: u8) -> Expr {
        let base = self.symbol_expr(self.hooks.register_base);
        let number = self.exprs.unary(UnaryOp::RegisterNumber, register);
        let doubled = self.exprs.binary(BinaryOp::Multiply, number, Expr::small(2));
        let offset = self.exprs.offset(doubled, byte.into());
        self.exprs.binary(BinaryOp::Add, base, offset)
    }

    /// Gives a symbol its definition, and its value if that is known.
    pub fn equate(&mut self, symbol: SymbolId, expr: Expr) {
        self.symbols[symbol].definition = Definition::Equate(expr);
        self.symbols.values[symbol.index()] = self.value(expr);
    }

    /// The label that an expression names, through any number of other names for it.
    pub fn label_of(&self, mut expr: Expr) -> Option<SymbolId> {
        // Names that go round in a circle have been made invalid, so this ends.
        loop {
            let Node::Symbol(symbol) = self.exprs.node(expr) else { return None };
            match self.symbols[symbol].definition {
                Definition::Label => return Some(symbol),
                Definition::Equate(other) => expr = other,
                _ => return None,
            }
        }
    }
}

/// The directive in which a Rust array or text is spread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spread {
    /// The bytes of each value.
    pub width: u8,
    /// Whether it is `.text`, for which even bytes are characters to encode.
    pub is_text: bool,
}
