//! One program on its way through the stages.

use crate::check::Check;
use crate::context::{Context, Place};
use crate::diagnostic::Diagnostic;
use crate::expr::{Expr, Exprs, Node, Value};
use crate::isa::{Cpu, Extensions};
use crate::item::{Arg, EngineKind, Item};
use crate::operator::{BinaryOp, Fault, UnaryOp};
use crate::options::Options;
use crate::symbol::{Definition, ScopeId, ScopeKind, SymbolId, Symbols};

pub(crate) struct Unit {
    pub context: Context,
    pub symbols: Symbols,
    pub exprs: Exprs,
    pub items: Vec<Item>,
    /// The bytes behind `Kind::Bytes`.
    pub data: Vec<u8>,
    /// The symbols that depend on others, each after those that it depends on.
    pub equates: Vec<(SymbolId, Expr)>,
    pub settings: Settings,
    pub hooks: Hooks,
    /// The scope round the program's, which holds the names that we predefine.
    pub predefined: ScopeId,
    pub program_scope: ScopeId,
}

/// What holds for the whole program, from flags and directives together.
pub(crate) struct Settings {
    /// Whether start-up code and engines are added.
    pub link: bool,
    /// The most capable processor named.
    pub cpu: Cpu,
    pub register_base: u8,
    /// The `.zp` that set it.
    pub register_base_at: Option<Place>,
    /// The set that was asked for by name, rather than inferred.
    pub stated_extensions: Option<Extensions>,
    pub extensions: Extensions,
    pub trim: bool,
    pub allowed: Vec<Check>,
    /// The engine in force at the first instruction, and its address if it is external.
    pub first_engine: (EngineKind, Expr),
}

/// A symbol that the linker defines, and adds the code for, if the program uses it.
#[derive(Clone, Copy)]
pub(crate) struct Hook {
    pub symbol: SymbolId,
    pub used_at: Option<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HookKind {
    FastMain,
    FastExecute,
    CompactMain,
    CompactExecute,
    Stack,
    BreakHandler,
    /// A subroutine that points $0316 at our handler.
    InstallBreakHandler,
    /// What the 65816's native-mode vectors can point at.
    NativeIrq,
    NativeNmi,
}

pub(crate) struct Hooks {
    pub register_base: SymbolId,
    hooks: [Hook; 9],
}

impl std::ops::Index<HookKind> for Hooks {
    type Output = Hook;

    fn index(&self, kind: HookKind) -> &Hook {
        &self.hooks[kind as usize]
    }
}

impl Unit {
    pub fn new(context: Context, options: &Options) -> Self {
        let mut symbols = Symbols::default();
        let predefined = symbols.new_scope(None, ScopeKind::Anonymous);
        let program_scope = symbols.new_scope(Some(predefined), ScopeKind::Program);
        let register_base = symbols.anonymous(Definition::Awaited);
        let hook = |_| Hook { symbol: symbols.anonymous(Definition::Awaited), used_at: None };
        let hooks = Hooks { register_base, hooks: std::array::from_fn(hook) };
        let settings = Settings {
            link: options.link,
            cpu: options.cpu.unwrap_or_default(),
            register_base: crate::program::DEFAULT_REGISTER_BASE,
            register_base_at: None,
            stated_extensions: options.extensions,
            extensions: options.extensions.unwrap_or_default(),
            trim: options.trim,
            allowed: options.allowed.clone(),
            first_engine: (EngineKind::Fast, Expr::ZERO),
        };
        let (exprs, items, data, equates) = Default::default();
        Self {
            context,
            symbols,
            exprs,
            items,
            data,
            equates,
            settings,
            hooks,
            predefined,
            program_scope,
        }
    }

    /// The value of an expression in the latest pass. Before layout, labels are unknown.
    pub fn value(&self, expr: Expr) -> Value {
        self.exprs.evaluate(expr, &self.symbols.values, 0)
    }

    pub fn symbol_expr(&mut self, symbol: SymbolId) -> Expr {
        self.exprs.add(Node::Symbol(symbol))
    }

    /// The address of something that the linker is to add.
    pub fn use_hook(&mut self, kind: HookKind, at: Place) -> Expr {
        let hook = &mut self.hooks.hooks[kind as usize];
        hook.used_at.get_or_insert(at);
        let symbol = hook.symbol;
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

    /// Reports why a value is no number. `purpose` says what it was wanted for if rustc has it.
    pub fn report_no_number(&mut self, value: Value, arg: Arg, place: Place, purpose: &str) {
        let at = place.with(arg.span);
        let fault = match value {
            Value::Number(_) => return,
            Value::Rust => {
                let cause = format!("a Rust constant cannot {purpose}");
                let fix = "layout is fixed before rustc evaluates constants: write a number or a `.const`";
                return self.context.error(at, cause, fix);
            }
            Value::Unknown => {
                let fix = "it is defined in skipped code, or by what it decides: define it earlier";
                return self.context.error(at, "this value is never known", fix);
            }
            Value::Relative(_) => Fault::NeedsOrigin,
            Value::Register(_) => Fault::Register,
            Value::Fault(fault) => fault,
        };
        if let Some((cause, fix)) = fault.explain() {
            self.context.error(at, cause, fix);
        }
    }

    /// Reports what a check found, unless the check is allowed.
    pub fn report_check(&mut self, check: Check, at: Place, diagnostic: Diagnostic) {
        if !self.settings.allowed.contains(&check) {
            let fix = diagnostic.help.as_deref().unwrap_or_default();
            let fix = format!("{fix}; if it is meant, write `.allow {check}`");
            self.context.report(at.call, diagnostic.help(fix).check(check.name()));
        }
    }
}
