//! The constants that every program starts with. A program may define the same names for itself.

use sweet16_base::context::CallId;
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::symbol::ScopeId;
use sweet16_base::language::Dialect;
use sweet16_base::language::operator::LARGEST;
use sweet16_base::settings::{Define, Options};
use sweet16_base::source::{FileId, Span};

use super::Expander;
use crate::script::Value;
use crate::syntax::is_word;
use crate::syntax::tree::TermKind;

const REGISTERS: [(&str, u16); 5] = [
    ("Sweet16_ACC", 0),
    ("Sweet16_RSP", 12),
    ("Sweet16_CPR", 13),
    ("Sweet16_SR", 14),
    ("Sweet16_PC", 15),
];

const COLOURS: [(&str, u16); 19] = [
    ("BLACK", 0),
    ("WHITE", 1),
    ("RED", 2),
    ("CYAN", 3),
    ("PURPLE", 4),
    ("GREEN", 5),
    ("BLUE", 6),
    ("YELLOW", 7),
    ("ORANGE", 8),
    ("BROWN", 9),
    ("LIGHT_RED", 10),
    ("DARK_GRAY", 11),
    ("DARK_GREY", 11),
    ("GRAY", 12),
    ("GREY", 12),
    ("LIGHT_GREEN", 13),
    ("LIGHT_BLUE", 14),
    ("LIGHT_GRAY", 15),
    ("LIGHT_GREY", 15),
];

impl Expander<'_> {
    pub(super) fn predefine(&mut self, options: &Options) {
        let is_classic = self.script.context.file(FileId::default()).dialect == Dialect::Classic;
        self.define_numbers(&REGISTERS);
        if !is_classic {
            self.define_numbers(&COLOURS);
        }
        self.describe_target();
        let mut scope =
            if self.script.kick.is_exact { ScopeId::PREDEFINED } else { ScopeId::PROGRAM };
        if !is_classic {
            self.define_in(ScopeId::PREDEFINED, "false", Value::Bool(false));
            self.define_in(ScopeId::PREDEFINED, "true", Value::Bool(true));
            let table = self.script.context.names.intern("cmdLineVars");
            let mut terms = self.script.tree.terms.iter();
            if terms.any(|term| matches!(term.kind, TermKind::Name(name) | TermKind::Global(name) if name == table)) {
let table = self.script.table_of_defines(&options.defines);
                self.define_in(ScopeId::PREDEFINED, "cmdLineVars", table);
                // In Kick these are no symbols, so a source may use their names for its own.
                scope = ScopeId::PREDEFINED;
            }
        }
        for define in &options.defines {
            self.define_from_outside(scope, define);
        }
    }

    fn define_numbers(&mut self, numbers: &[(&str, u16)]) {
        for &(name, number) in numbers {
            self.define_in(ScopeId::PREDEFINED, name, Value::Number(number.into()));
        }
    }

    /// Defines the names by which one source can serve several machines.
    pub(super) fn describe_target(&mut self) {
        let platform = self.choices.platform();
        let name = self.script.new_text(platform.name, Span::default());
        self.define_in(ScopeId::PREDEFINED, "Sweet16_Target", name);
        let routine = platform.print_routine.unwrap_or(0);
        self.define_in(ScopeId::PREDEFINED, "Sweet16_Print", Value::Number(routine.into()));
    }

    fn define_in(&mut self, scope: ScopeId, name: &str, value: Value) {
        let name = self.script.context.names.intern(name);
        let symbol = self.script.unit.symbols.declare(scope, name);
        self.script.give_value(symbol, value, Span::default());
    }

    fn define_from_outside(&mut self, scope: ScopeId, Define { name, text, number }: &Define) {
        let is_name =
            matches!(name.chars().next(), Some(first) if !first.is_numeric()) && is_word(name);
        if !is_name || number.is_some_and(|number| (number as f64).abs() >= LARGEST) {
            let error = Diagnostic::unplaced(format!("cannot define `{name}` as {text}"));
            let fix = "a name is letters, digits and `_`, and a number is less than 2^53";
            return self.script.context.report(CallId::default(), error.help(fix));
        }
        let value = match (number, &**text) {
            (Some(number), _) => Value::Number(*number as f64),
            (None, "true" | "false") => Value::Bool(text == "true"),
            (None, _) => self.script.new_text(text, Span::default()),
        };
        self.define_in(if number.is_some() { scope } else { ScopeId::PREDEFINED }, name, value);
    }
}
