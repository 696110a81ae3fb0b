//! Adds what a program needs in order to run: start-up code, engines and their support.
//!
//! | Source | What is built |
//! |---|---|
//! | No origin | The target's stub, start-up code, engines, modules, the program |
//! | An origin | The program as written, with the modules and engines in the first gap after its entry |
//! | Bare bytecode with an origin | The same, with a `JMP` to the start-up code just before it if that is RAM |
//!
//! Without an origin the program comes last, so that memory after its last label is free.

mod padding;
mod patches;
mod tailor;
mod usage;

use sweet16_base::context::{Context, Place};
use sweet16_base::ir::expr::{Expr, Node};
use sweet16_base::ir::hook::HookKind;
use sweet16_base::ir::item::{
    Arg, EngineKind, Item, Kind, Machine, Segment, has_origin, split_off_modules,
};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::symbol::{Definition, ScopeId, ScopeKind, SymbolId};
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Cpu, Mnemonic, Mode};
use sweet16_base::probe::ProbeKind;
use sweet16_base::target::{BreakFrame, Stub};
use sweet16_front::expand;

use crate::engines;
pub(crate) use padding::fill_padding;
use tailor::{Tailor, Tailored};
use usage::Usage;

/// What the linker has added, for the program's tables.
#[derive(Default)]
pub(crate) struct Linked {
    /// The start-up code, if there is any.
    pub start: Option<SymbolId>,
    /// Labels before and after the interpreters.
    pub engine: Option<(SymbolId, SymbolId)>,
    /// Our own labels, under the names that users see.
    pub exports: Vec<(&'static str, SymbolId)>,
    pub uses_sweet16: bool,
}

const INTERPRETERS: [(EngineKind, HookKind, HookKind); 2] = [
    (EngineKind::Fast, HookKind::FastMain, HookKind::FastExecute),
    (EngineKind::Compact, HookKind::CompactMain, HookKind::CompactExecute),
];

const SUPPORT: [(HookKind, &str, &str); 5] = [
    (HookKind::NativeIrq, "native_irq", "Sweet16_NativeIrq"),
    (HookKind::NativeNmi, "native_nmi", "Sweet16_NativeNmi"),
    (HookKind::BreakHandler, "break_handler", "Sweet16_BreakHandler"),
    (HookKind::InstallBreakHandler, "install_break_handler", "Sweet16_InstallBreakHandler"),
    (HookKind::Stack, "stack", "Sweet16_Stack"),
];

/// Whether the source has any SWEET16. To be asked before native code is translated.
pub(crate) fn uses_sweet16(unit: &Unit) -> bool {
    unit.items.iter().any(|item| item.kind.is_sweet16())
}

/// Links a program. `bare` is the label at which bare bytecode starts.
pub(crate) fn link(
    unit: &mut Unit,
    settings: &Settings,
    bare: Option<SymbolId>,
    uses_sweet16: bool,
    has_relays: bool,
    context: &mut Context,
) -> Linked {
    let mut linker = Linker {
        unit,
        settings,
        context,
        has_relays,
        linked: Linked { uses_sweet16, ..Linked::default() },
    };
    if linker.settings.link {
        linker.link(bare);
    } else {
        linker.refuse_hooks();
    }
    linker.linked
}

struct Linker<'a> {
    unit: &'a mut Unit,
    settings: &'a Settings,
    context: &'a mut Context,
    /// Whether far branches will be given relays, which the interpreters must be able to run.
    has_relays: bool,
    linked: Linked,
}

impl Linker<'_> {
    fn refuse_hooks(&mut self) {
        for &(_, main, execute) in &INTERPRETERS {
            self.refuse_hook(main);
            self.refuse_hook(execute);
        }
        for &(kind, ..) in &SUPPORT {
            self.refuse_hook(kind);
        }
    }

    fn refuse_hook(&mut self, kind: HookKind) {
        let hook = self.unit.hooks[kind];
        let Some(place) = hook.used_at else { return };
        let fix = "build a whole program (`program!`, or a `.prg`), or name an interpreter that is \
                   already in memory with `.engine external ADDRESS`";
        self.context.error(
            place,
            "this needs our engine, but only the bytes written are being built",
            fix,
        );
        let invalid = self.unit.exprs.add(Node::Invalid);
        self.unit.equate(hook.symbol, invalid);
    }

    fn link(&mut self, bare: Option<SymbolId>) {
        let mut program = std::mem::take(&mut self.unit.items);
        let has_origin = has_origin(&program);
        let interprets_bare = bare.is_some()
            && !program.iter().any(|item| matches!(item.kind, Kind::Entry(_)))
            && self.settings.first_engine.0 != EngineKind::Native;
        let main = bare.unwrap_or_else(|| self.label_at(&mut program, 0));

        let mut prologue = Vec::new();
        if !has_origin || bare.is_some() {
            prologue = self.start_up(&program, main, bare.is_some(), interprets_bare);
        }
        // Where there is an origin, only the jump to the start-up code has a place of its own.
        let fixed = prologue
            .iter()
            .position(|item| matches!(item.kind, Kind::EngineHere))
            .filter(|_| has_origin);
        let mut added = fixed.map(|at| prologue.split_off(at)).unwrap_or_default();
        added.append(&mut self.interpreters(&program, interprets_bare));
        added.append(&mut self.support());
        added.append(&mut self.basic_guard());
        // Modules go on the side of the engine that is nearer to the program, to keep calls short.
        let mut modules = split_off_modules(&mut program);
        if let Some(last) = modules.last() {
            modules.push(Item::new(Kind::Probe(ProbeKind::ModulesEnd), last.place));
        }
        if has_origin {
            added.splice(0..0, modules);
        } else {
            if self.linked.start.is_none() && !modules.is_empty() {
                // There is no start-up code to call the program, and the stub leads here.
                let place = prologue.last().map_or(Place::default(), |item| item.place);
                let main = Arg { expr: self.unit.symbol_expr(main), span: place.span };
                let jump = Machine::new(self.settings.cpu, Mnemonic::Jmp, Mode::Absolute, main);
                prologue.push(Item::new(Kind::Machine(jump), place));
            }
            added.append(&mut modules);
        }

        let requested = program.iter().position(|item| matches!(item.kind, Kind::EngineHere));
        if let Some(at) = requested {
            program.splice(at..at, added);
        } else if !has_origin {
            prologue.append(&mut added);
        } else if let Some(first) = added.iter().find(|item| item.kind.line_kind().is_some()) {
            let entry = program.iter().position(|item| item.kind.is_sweet16());
            let near = entry.map(|at| self.label_at(&mut program, at));
            program.push(Item::new(Kind::Floating(near), first.place));
            program.append(&mut added);
        }
        program.splice(0..0, prologue);
        self.unit.items = program;
    }

    fn label_at(&mut self, items: &mut Vec<Item>, index: usize) -> SymbolId {
        let label = self.unit.symbols.anonymous(Definition::Label);
        let place = items.get(index).map_or(Place::default(), |item| item.place);
        items.insert(index, Item::new(Kind::Label(label), place));
        label
    }

    fn start_up(
        &mut self,
        program: &[Item],
        main: SymbolId,
        is_bare: bool,
        interprets_bare: bool,
    ) -> Vec<Item> {
        let (_, _, execute) =
            INTERPRETERS[usize::from(self.settings.first_engine.0 == EngineKind::Compact)];
        let execute = if interprets_bare {
            self.unit.use_hook(execute, Place::default())
        } else {
            Expr::ZERO
        };
        // The jump to the start-up code would go just before the origin that `main` lies in.
        let (mut loads_zero_page, mut last_origin, mut jump) = (false, None, None);
        for item in program {
            match item.kind {
                Kind::Origin(address, Segment::Placed | Segment::Packed) => {
                    let Some(address) = self.unit.value(address.expr).integer() else { continue };
                    loads_zero_page |= address < 0x100;
                    last_origin = u32::try_from(address - 3).ok();
                }
                Kind::Label(label) if label == main => jump = last_origin,
                _ => {}
            }
        }
        let platform = self.settings.platform();
        let jumps_to_start = jump.is_some_and(|at| {
            at >= 0x200 && platform.memory_map.iter().all(|area| !area.addresses.contains(&at))
        });
        let scope = self.new_scope();
        let main = self.unit.symbol_expr(main);
        for &(name, value) in &[
            ("MAIN", main),
            ("EXECUTE", execute),
            ("LOAD_ADDRESS", Expr::small(platform.load_address)),
            ("HAS_SYS_LINE", flag(platform.stub == Stub::SysLine)),
            ("HAS_ORIGIN", flag(has_origin(program))),
            ("JUMPS_TO_START", flag(jumps_to_start)),
            ("INTERPRETS_BARE", flag(interprets_bare)),
            ("USES_REGISTERS", flag(self.linked.uses_sweet16 || interprets_bare)),
            ("BREAK_VECTOR", Expr::small(platform.break_vector.unwrap_or(0))),
            ("SETS_BREAK_VECTOR", flag(self.sets_break_vector(program))),
            ("CLEARS_REGISTERS", flag(is_bare && !loads_zero_page)),
        ] {
            self.define(scope, name, value);
        }
        let items = self.built_in("startup.asm", "", scope);
        // Plain 6502 code after a SYS line has no start-up code to name.
        if is_bare || self.linked.uses_sweet16 {
            self.linked.start = Some(self.export(scope, "start", "Sweet16_Start"));
        }
        items
    }

    /// Whether IBK or an entry installs a BRK handler. A plain store there is the program's own affair.
    fn sets_break_vector(&self, program: &[Item]) -> bool {
        let vector = self.settings.platform().break_vector.map(i64::from);
        // An entry stores both bytes in one statement.
        let is_entrys_store = |pair: &[Item]| {
            matches!(pair[0].kind, Kind::Machine(store) if store.mnemonic == Mnemonic::Sta
                && pair[0].place == pair[1].place
                && self.unit.value(store.operand.expr).integer() == vector)
        };
        vector.is_some()
            && (self.unit.hooks[HookKind::InstallBreakHandler].used_at.is_some()
                || program.windows(2).any(is_entrys_store))
    }

    /// The guard for calls of BASIC's ROM, and the stubs that lead through it.
    fn basic_guard(&mut self) -> Vec<Item> {
        let basic = self.settings.platform().basic.as_ref();
        let Some(basic) = basic.filter(|_| !self.unit.basic_stubs.is_empty()) else {
            return Vec::new();
        };
        let scope = self.new_scope();
        for &(name, value) in basic.guard_constants {
            self.define(scope, name, Expr::small(value));
        }
        let mut items = self.built_in("basic_guard.asm", "", scope);
        self.connect(HookKind::BasicGuard, scope, "basic_guard", "Sweet16_BasicGuard");
        let place = items.last().map_or(Place::default(), |item| item.place);
        for kind in &self.unit.basic_stubs {
            items.push(Item::new(kind.clone(), place));
        }
        items
    }

    fn interpreters(&mut self, program: &[Item], interprets_bare: bool) -> Vec<Item> {
        let mut items = Vec::new();
        for &(engine, main, execute) in &INTERPRETERS {
            if self.unit.hooks[main].used_at.or(self.unit.hooks[execute].used_at).is_none() {
                continue;
            }
            let file = match (engine, self.settings.cpu) {
                (EngineKind::Compact, _) => "compact.asm",
                (_, Cpu::Wdc65816) => "fast_65816.asm",
                _ => "fast.asm",
            };
            let mut usage = Usage::of(self.unit, self.settings, program, engine);
            if self.has_relays {
                usage.add_relays();
            }
            let expand = |this: &mut Self, tailored: Tailored| {
                let scope = this.new_scope();
                usage.constants(this.settings, &tailored.opcodes, &mut |name, value| {
                    this.define(scope, name, value)
                });
                this.define(scope, "BARE", flag(interprets_bare));
                (this.built_in(file, &tailored.source, scope), scope)
            };
            let tailor = Tailor::new(self.unit, program, self.settings, engine);
            let general =
                if tailor.has_limit() { expand(self, Tailored::none()).0 } else { Vec::new() };
            let (mut engine_items, scope) = expand(self, tailor.write(self.unit, &general));
            self.connect(main, scope, "main", "Sweet16_Main");
            self.connect(execute, scope, "execute", "Sweet16_Execute");
            items.append(&mut engine_items);
        }
        if !items.is_empty() {
            if self.settings.trim && !self.has_relays {
                patches::warn(self.unit, program, self.context);
            }
            let (first, end) = (self.label_at(&mut items, 0), items.len());
            self.linked.engine = Some((first, self.label_at(&mut items, end)));
        }
        items
    }

    fn support(&mut self) -> Vec<Item> {
        let is_used = |this: &Self, kind| {
            let is_asked = |kind| this.unit.hooks[kind].used_at.is_some();
            is_asked(kind)
                || kind == HookKind::BreakHandler && is_asked(HookKind::InstallBreakHandler)
        };
        if !SUPPORT.iter().any(|&(kind, ..)| is_used(self, kind)) {
            return Vec::new();
        }
        let platform = self.settings.platform();
        let (pc, registers) = match platform.break_frame {
            BreakFrame::Stack => (0, 0),
            BreakFrame::ZeroPage { pc, registers } => (pc.into(), registers.into()),
        };
        let scope = self.new_scope();
        for &(kind, label, _) in &SUPPORT {
            self.define(
                scope,
                &format!("USES_{}", label.to_uppercase()),
                flag(is_used(self, kind)),
            );
        }
        self.define(scope, "BREAK_VECTOR", Expr::small(platform.break_vector.unwrap_or(0)));
        self.define(scope, "BREAK_PC", Expr::small(pc));
        self.define(scope, "BREAK_REGISTERS", Expr::small(registers));
        let items = self.built_in("support.asm", "", scope);
        for &(kind, label, name) in &SUPPORT {
            if is_used(self, kind) {
                self.connect(kind, scope, label, name);
            }
        }
        items
    }

    /// A scope for one of our sources, with the constants that all of them are given.
    fn new_scope(&mut self) -> ScopeId {
        let scope = self.unit.symbols.new_scope(Some(ScopeId::PREDEFINED), ScopeKind::Anonymous);
        self.define(scope, "BASE", Expr::small(self.settings.register_base.into()));
        self.define(scope, "CMOS", flag(self.settings.cpu != Cpu::Nmos6502));
        scope
    }

    fn define(&mut self, scope: ScopeId, name: &str, value: Expr) {
        let symbol = self.unit.symbols.declare(scope, self.context.names.intern(name));
        self.unit.equate(symbol, value);
    }

    /// Expands one of our sources, with `more` source after the file's.
    fn built_in(&mut self, file: &str, more: &str, scope: ScopeId) -> Vec<Item> {
        let mut input = engines::source(file);
        input.text.to_mut().push_str(more);
        expand::built_in(input, engines::source, scope, self.settings, self.unit, self.context);
        std::mem::take(&mut self.unit.items)
    }

    /// One of our labels, made public. The first to be given a name keeps it.
    fn export(&mut self, scope: ScopeId, label: &str, name: &'static str) -> SymbolId {
        let symbol = self.unit.symbols.declare(scope, self.context.names.intern(label));
        if self.linked.exports.iter().all(|&(known, _)| known != name) {
            self.linked.exports.push((name, symbol));
        }
        symbol
    }

    fn connect(&mut self, hook: HookKind, scope: ScopeId, label: &str, name: &'static str) {
        let symbol = self.export(scope, label, name);
        let address = self.unit.symbol_expr(symbol);
        self.unit.equate(self.unit.hooks[hook].symbol, address);
    }
}

fn flag(on: bool) -> Expr {
    Expr::small(on.into())
}
