//! Hooks: addresses that a program can use before the linker has added the code behind them.

use super::symbol::{Definition, SymbolId, Symbols};
use crate::context::Place;

/// A symbol that the linker defines, and adds the code for, if the program uses it.
#[derive(Clone, Copy)]
pub struct Hook {
    pub symbol: SymbolId,
    pub used_at: Option<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HookKind {
    FastMain,
    FastExecute,
    CompactMain,
    CompactExecute,
    Stack,
    BreakHandler,
    /// A subroutine that points the BRK vector at our handler.
    InstallBreakHandler,
    /// What the 65816's native-mode vectors can point at.
    NativeIrq,
    NativeNmi,
    /// What keeps the registers safe through a call of BASIC's ROM.
    BasicGuard,
}

pub struct Hooks {
    pub register_base: SymbolId,
    hooks: [Hook; 10],
}

impl std::ops::Index<HookKind> for Hooks {
    type Output = Hook;

    fn index(&self, kind: HookKind) -> &Hook {
        &self.hooks[kind as usize]
    }
}

impl Hooks {
    pub fn new(symbols: &mut Symbols) -> Self {
        let register_base = symbols.anonymous(Definition::Awaited);
        let hook = |_| Hook { symbol: symbols.anonymous(Definition::Awaited), used_at: None };
        Self { register_base, hooks: std::array::from_fn(hook) }
    }

    pub fn any_is_used(&self) -> bool {
        self.hooks.iter().any(|hook| hook.used_at.is_some())
    }

    /// Asks the linker for a hook's code, and gives the symbol of its address.
    pub fn request(&mut self, kind: HookKind, at: Place) -> SymbolId {
        let hook = &mut self.hooks[kind as usize];
        hook.used_at.get_or_insert(at);
        hook.symbol
    }
}
