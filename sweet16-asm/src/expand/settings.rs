//! Settings: which directive or flag wins, and the state that directives change as they are met.

use super::Expander;
use crate::check::Check;
use crate::context::CallId;
use crate::diagnostic::Diagnostic;
use crate::encoding::Encoding;
use crate::expr::Expr;
use crate::isa::Cpu;
use crate::item::{Arg, EngineKind, Item, Kind, Segment};
use crate::operator::LARGEST;
use crate::options::{Engine, Options};
use crate::program::LAST_REGISTER_BASE;
use crate::source::{FileId, Span};
use crate::syntax::tree::Setting;
use crate::syntax::{Dialect, Name};
use crate::unit::{HookKind, Unit};

/// The interpreter in the Apple II's ROM, whose registers are at $00.
const APPLE_II_ROM: i64 = 0xF689;

/// The settings in force at the current statement.
pub(super) struct State {
    pub encoding: Encoding,
    pub cpu: Cpu,
    pub engine: EngineKind,
    /// The entry of the external interpreter.
    pub external: Expr,
    pub wide_accumulator: bool,
    pub wide_index: bool,
    /// The origin from outside, until it has replaced the source's first.
    pub origin: Option<u16>,
    pub has_bytes: bool,
    has_sweet16: bool,
}

impl State {
    pub fn new(unit: &Unit, options: &Options) -> Self {
        let is_classic = unit.context.file(FileId(0)).dialect == Dialect::Classic;
        let (engine, external) = split(options.engine.unwrap_or_default());
        Self {
            encoding: if is_classic { Encoding::Ascii } else { Encoding::ScreenMixed },
            cpu: options.cpu.unwrap_or_default(),
            engine,
            external,
            wide_accumulator: false,
            wide_index: false,
            origin: options.origin,
            has_bytes: false,
            has_sweet16: false,
        }
    }
}

fn split(engine: Engine) -> (EngineKind, Expr) {
    match engine {
        Engine::Fast => (EngineKind::Fast, Expr::ZERO),
        Engine::Compact => (EngineKind::Compact, Expr::ZERO),
        Engine::Native => (EngineKind::Native, Expr::ZERO),
        Engine::External(address) => (EngineKind::External, Expr::small(address)),
    }
}

impl Expander<'_> {
    pub(super) fn begin_program(&mut self) {
        for (name, value) in &self.options.defines {
            let is_name = name.starts_with(|c: char| !c.is_numeric())
                && name.chars().all(|c| c.is_alphanumeric() || c == '_');
            if !is_name || (*value as f64).abs() >= LARGEST {
                let error = Diagnostic::unplaced(format!("cannot define `{name}` as {value}"));
                let fix = "a name is letters, digits and `_`, and a value is less than 2^53";
                self.unit.context.report(CallId::default(), error.help(fix));
                continue;
            }
            let name = self.unit.context.names.intern(name);
            let (symbol, value) = (self.declare(name), self.unit.exprs.number(*value as f64));
            self.unit.equate(symbol, value);
        }
        if let Some(origin) = self.options.origin {
            let address = Arg { expr: Expr::small(origin), span: Span::default() };
            self.unit
                .items
                .push(Item::new(Kind::Origin(address, Segment::Placed), Default::default()));
        }
    }

    pub(super) fn end_program(&mut self) {
        self.warn_of_high_bytes();
        self.note_first_engine();
        let (engine, external) = self.unit.settings.first_engine;
        let is_apple_rom = engine == EngineKind::External
            && self.unit.value(external).integer() == Some(APPLE_II_ROM);
        let settings = &mut self.unit.settings;
        match self.options.register_base {
            Some(base) if base > LAST_REGISTER_BASE => {
                let (cause, fix) = bad_register_base(base.into());
                self.unit.context.report(CallId::default(), Diagnostic::unplaced(cause).help(fix));
            }
            Some(base) => (settings.register_base, settings.register_base_at) = (base, None),
            None if is_apple_rom && settings.register_base_at.is_none() => {
                settings.register_base = 0
            }
            None => {}
        }
        let base = Expr::small(self.unit.settings.register_base.into());
        self.unit.equate(self.unit.hooks.register_base, base);
    }

    /// `#>label-1` means one thing to ca65 and another to Apple II assemblers.
    fn warn_of_high_bytes(&mut self) {
        for &span in self.tree.high_byte_sums.iter().filter(|_| self.tree.has_apple_directives) {
            let cause = "`>` takes the high byte first here, but last in Apple II assemblers";
            let warning = Diagnostic::warning(span, cause)
                .help("say which is meant with brackets: `>(label-1)` or `(>label)-1`");
            self.unit.report_check(Check::HighByteSum, self.place(span), warning);
        }
    }

    pub(super) fn note_first_engine(&mut self) {
        if !std::mem::replace(&mut self.state.has_sweet16, true) {
            self.unit.settings.first_engine = (self.state.engine, self.state.external);
        }
    }

    pub(super) fn setting(&mut self, setting: Setting, span: Span) {
        if self.undecided_from.is_some() {
            let cause = "a condition on addresses cannot change a setting";
            return self.error(
                span,
                cause,
                "move it out of the `.if`, or test a constant defined above",
            );
        }
        // A source that names one engine for all its code has set a default, which a flag beats.
        let engine_is_given = self.options.engine.is_some()
            && self.tree.engine_directives == 1
            && !self.state.has_sweet16;
        let settings = &mut self.unit.settings;
        match setting {
            Setting::Engine(_) | Setting::External(_) if engine_is_given => {}
            Setting::Cpu(_) if self.options.cpu.is_some() => {}
            Setting::Extensions(_) if self.options.extensions.is_some() => {}
            Setting::Engine(engine) => (self.state.engine, self.state.external) = split(engine),
            Setting::External(address) => {
                let address = self.expr(address);
                (self.state.engine, self.state.external) =
                    (EngineKind::External, self.shallow(address, span));
            }
            Setting::Cpu(cpu) => {
                self.state.cpu = cpu;
                if cpu as u8 > settings.cpu as u8 {
                    settings.cpu = cpu;
                }
            }
            Setting::Extensions(set) => {
                (settings.stated_extensions, settings.extensions) = (Some(set), set)
            }
            Setting::RegisterBase(base) => {
                let base = self.arg(base);
                self.register_base(base);
            }
            Setting::Encoding(encoding) => self.state.encoding = encoding,
            Setting::Trim => settings.trim = true,
            Setting::Allow(check) if settings.allowed.contains(&check) => {}
            Setting::Allow(check) => settings.allowed.push(check),
            Setting::WideAccumulator(wide) => self.state.wide_accumulator = wide,
            Setting::WideIndex(wide) => self.state.wide_index = wide,
        }
    }

    fn register_base(&mut self, arg: Arg) {
        let Some(base) = self.constant_now(arg, "place the registers") else { return };
        if !(0.0..=LAST_REGISTER_BASE.into()).contains(&base) {
            let (cause, fix) = bad_register_base(base as i64);
            return self.error(arg.span, cause, fix);
        }
        let place = self.place(arg.span);
        let settings = &mut self.unit.settings;
        match settings.register_base_at {
            Some(first) if settings.register_base != base as u8 => {
                let error =
                    Diagnostic::error(arg.span, "the registers have been placed elsewhere already");
                let error = error.help("a program has one set of registers: remove one `.zp`");
                self.unit.context.report(self.call, error.note(first.span, "placed here"));
            }
            _ => (settings.register_base, settings.register_base_at) = (base as u8, Some(place)),
        }
    }

    /// The entry of the interpreter in force, if it is one.
    pub(super) fn engine_main(&mut self, span: Span) -> Option<Expr> {
        let hook = match self.state.engine {
            EngineKind::Fast => HookKind::FastMain,
            EngineKind::Compact => HookKind::CompactMain,
            EngineKind::External => return Some(self.state.external),
            EngineKind::Native => return None,
        };
        Some(self.unit.use_hook(hook, self.place(span)))
    }

    /// The value of a predefined name that stands for code that the linker adds.
    pub(super) fn engine_name(&mut self, name: Name, span: Span) -> Option<Expr> {
        let (place, engine) = (self.place(span), self.state.engine);
        let is_65816 = self.state.cpu == Cpu::Wdc65816;
        let address = match (self.name(name), engine) {
            ("Sweet16_Main", _) => self.engine_main(span),
            ("Sweet16_Execute", EngineKind::Fast) => {
                Some(self.unit.use_hook(HookKind::FastExecute, place))
            }
            ("Sweet16_Execute", EngineKind::Compact) => {
                Some(self.unit.use_hook(HookKind::CompactExecute, place))
            }
            ("Sweet16_Execute", _) => None,
            ("Sweet16_Stack", _) => Some(self.unit.use_hook(HookKind::Stack, place)),
            ("Sweet16_NativeIrq", _) if is_65816 => {
                Some(self.unit.use_hook(HookKind::NativeIrq, place))
            }
            ("Sweet16_NativeNmi", _) if is_65816 => {
                Some(self.unit.use_hook(HookKind::NativeNmi, place))
            }
            _ => return None,
        };
        Some(address.unwrap_or_else(|| {
            let kind = if engine == EngineKind::Native {
                "native code"
            } else {
                "an external interpreter"
            };
            let cause = format!("`{}` is not known for {kind}", self.name(name));
            self.error(span, cause, "keep this code interpreted: write `.engine fast` before it");
            self.invalid()
        }))
    }
}

fn bad_register_base(base: i64) -> (String, &'static str) {
    let base = crate::emit::shown(base);
    (
        format!("the registers cannot start at {base}"),
        "their 32 bytes must lie in zero page: choose $00 to $E0",
    )
}
