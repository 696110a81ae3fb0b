//! Settings: which directive or flag wins.

use sweet16_base::context::CallId;
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::item::{Arg, EngineKind, Item, Kind, Segment};
use sweet16_base::ir::settings::Settings;
use sweet16_base::isa::{Extensions, UnknownName};
use sweet16_base::language::{Dialect, Syntax};
use sweet16_base::settings::Options;
use sweet16_base::source::Span;
use sweet16_base::target::LAST_REGISTER_BASE;
use sweet16_base::target::apple2::ROM_INTERPRETER;
use sweet16_base::target::c64::KICK_ORIGIN;
use sweet16_base::target::{Platform, Target};

use super::Expander;
use crate::syntax::tree::Setting;

/// The whole program's settings, as far as flags and the directives so far have chosen them.
pub(super) struct Choices<'a> {
    options: &'a Options,
    settings: Settings,
    /// The origin from outside, until it has replaced the source's first.
    pub origin: Option<u16>,
    has_sweet16: bool,
}

impl<'a> Choices<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            options,
            settings: Settings::new(options),
            origin: options.origin,
            has_sweet16: false,
        }
    }

    /// The engine of the first SWEET16 instruction, once there has been one.
    pub fn first_engine(&self) -> Option<(EngineKind, Expr)> {
        self.has_sweet16.then_some(self.settings.first_engine)
    }

    pub fn set_first_engine(&mut self, engine: Option<(EngineKind, Expr)>) {
        self.has_sweet16 = engine.is_some();
        self.settings.first_engine = engine.unwrap_or(self.settings.first_engine);
    }

    pub fn given_origin(&self) -> Option<u16> {
        self.options.origin
    }

    pub fn syntax(&self) -> Option<Syntax> {
        self.options.syntax
    }

    pub fn is_linked(&self) -> bool {
        self.settings.link
    }

    pub fn platform(&self) -> &'static Platform {
        self.settings.platform()
    }
}

impl Expander<'_> {
    pub(super) fn begin_program(&mut self) {
        let is_as_kick = self.script.kick.is_exact
            && self.choices.is_linked()
            && self.script.context.is_kick_file(Span::default());
        if let Some(origin) = self.choices.options.origin.or(is_as_kick.then_some(KICK_ORIGIN)) {
            let address = Arg { expr: Expr::small(origin), span: Span::default() };
            self.script
                .unit
                .items
                .push(Item::new(Kind::Origin(address, Segment::Placed), Default::default()));
        }
    }

    pub(super) fn end_program(&mut self) -> Settings {
        self.note_first_engine();
        let (engine, external) = self.choices.settings.first_engine;
        let is_apple_rom = engine == EngineKind::External
            && self.script.unit.value(external).integer() == Some(ROM_INTERPRETER.into());
        let settings = &mut self.choices.settings;
        match self.choices.options.register_base {
            Some(base) if base > LAST_REGISTER_BASE => {
                let (cause, fix) = bad_register_base(base.into());
                self.script
                    .context
                    .report(CallId::default(), Diagnostic::unplaced(cause).help(fix));
            }
            Some(base) => (settings.register_base, settings.register_base_at) = (base, None),
            None if is_apple_rom && settings.register_base_at.is_none() => {
                settings.register_base = 0
            }
            None => {}
        }
        if is_apple_rom {
            self.refuse_moved_registers();
        }
        let base = Expr::small(self.choices.settings.register_base.into());
        self.script.unit.equate(self.script.unit.hooks.register_base, base);
        let mut inferred = None;
        for item in &self.script.unit.items {
            if let Kind::Bytecode(code) = item.kind
                && code.op.extensions() != Extensions::None
            {
                inferred = Some(code.op.extensions());
                break;
            }
        }
        let settings = self.choices.settings;
        Settings {
            extensions: settings.stated_extensions.or(inferred).unwrap_or_default(),
            ..settings
        }
    }

    /// Wozniak's interpreter has the registers' addresses in its code.
    fn refuse_moved_registers(&mut self) {
        let Settings { register_base: base @ 1.., register_base_at: at, .. } =
            self.choices.settings
        else {
            return;
        };
        let cause = format!(
            "the interpreter at ${ROM_INTERPRETER:04X} has its registers at $00, not at ${base:02X}"
        );
        let error = Diagnostic { span: at.map(|at| at.span), ..Diagnostic::unplaced(cause) };
        let error = error.help("leave `.zp` and `--zp` out, or use one of our engines");
        self.script.context.report(CallId::default(), error);
    }

    pub(super) fn note_first_engine(&mut self) {
        if !std::mem::replace(&mut self.choices.has_sweet16, true) {
            self.choices.settings.first_engine =
                (self.script.modes.engine, self.script.modes.external);
        }
    }

    pub(super) fn setting(&mut self, setting: Setting, span: Span) {
        if self.script.undecided_from.is_some() {
            let cause = "a condition on addresses cannot change a setting";
            return self.script.error(
                span,
                cause,
                "move it out of the `.if`, or test a constant defined above",
            );
        }
        // A source that names one engine for all its code has set a default, which a flag beats.
        let engine_is_given = self.choices.options.engine.is_some()
            && self.script.tree.engine_directives == 1
            && !self.choices.has_sweet16;
        let settings = &mut self.choices.settings;
        match setting {
            Setting::Engine(_) | Setting::External(_) if engine_is_given => {}
            Setting::Target(_) if self.choices.options.target.is_some() => {}
            Setting::Target(target) => self.target(target, span),
            Setting::Cpu(_) if self.choices.options.cpu.is_some() => {}
            Setting::Extensions(_) if self.choices.options.extensions.is_some() => {}
            Setting::Engine(engine) => self.script.modes.set_engine(engine),
            Setting::External(address) => {
                let address = self.script.expr(address);
                (self.script.modes.engine, self.script.modes.external) =
                    (EngineKind::External, self.script.shallow(address, span));
            }
            Setting::Cpu(cpu) => {
                self.script.modes.cpu = cpu;
                if cpu as u8 > settings.cpu as u8 {
                    settings.cpu = cpu;
                }
            }
            Setting::Extensions(set) => settings.stated_extensions = Some(set),
            Setting::RegisterBase(base) => {
                let base = self.script.arg(base);
                self.register_base(base);
            }
            Setting::Encoding(encoding) => self.script.modes.encoding = encoding,
            Setting::EncodingNamed(term) => match self.script.text(term).map(|name| name.parse()) {
                Some(Ok(encoding)) => self.script.modes.encoding = encoding,
                Some(Err(UnknownName { found, choices, .. })) => {
                    self.script.error(
                        self.script.span_of(term),
                        format!("unknown encoding `{found}`"),
                        format!("write {choices}"),
                    );
                }
                None => {}
            },
            Setting::Trim => settings.trim = true,
            Setting::Pack => settings.pack = true,
            Setting::Allow(check) => self.script.context.allow(check),
            Setting::WideAccumulator(wide) => self.script.modes.wide_accumulator = wide,
            Setting::WideIndex(wide) => self.script.modes.wide_index = wide,
        }
    }

    fn target(&mut self, target: Target, span: Span) {
        let settings = &mut self.choices.settings;
        if settings.target == Some(target) {
            return;
        }
        let has_bytes = self.script.unit.items.iter().any(|item| item.kind.line_kind().is_some());
        if settings.target.is_some() || has_bytes {
            let fix = "a program has one target: name it once, before any code or data";
            return self.script.error(span, "the target cannot change here", fix);
        }
        let (old, new) = (settings.platform(), target.platform());
        settings.target = Some(target);
        if self.choices.options.cpu.is_none() && settings.cpu == old.cpu {
            (settings.cpu, self.script.modes.cpu) = (new.cpu, new.cpu);
        }
        if settings.register_base_at.is_none() {
            settings.register_base = new.register_base;
        }
        if self.script.dialect(span) != Dialect::Classic
            && self.script.modes.encoding == old.encoding
        {
            self.script.modes.encoding = new.encoding;
        }
        self.describe_target();
    }

    fn register_base(&mut self, arg: Arg) {
        let Some(base) = self.script.constant_now(arg, "place the registers") else { return };
        if !(0.0..=LAST_REGISTER_BASE.into()).contains(&base) {
            let (cause, fix) = bad_register_base(base as i64);
            return self.script.error(arg.span, cause, fix);
        }
        let place = self.script.place(arg.span);
        let settings = &mut self.choices.settings;
        match settings.register_base_at {
            Some(first) if settings.register_base != base as u8 => {
                let error =
                    Diagnostic::error(arg.span, "the registers have been placed elsewhere already");
                let error = error.help("a program has one set of registers: remove one `.zp`");
                self.script.context.report(self.script.call, error.note(first.span, "placed here"));
            }
            _ => (settings.register_base, settings.register_base_at) = (base as u8, Some(place)),
        }
    }
}

fn bad_register_base(base: i64) -> (String, &'static str) {
    let base = sweet16_base::ir::field::shown(base);
    (
        format!("the registers cannot start at {base}"),
        "their 32 bytes must lie in zero page: choose $00 to $E0",
    )
}
