//! A name with operands: the call of a macro, or else an instruction.

use sweet16_base::diagnostic::{Diagnostic, suggest};
use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::item::{Item, Kind};
use sweet16_base::ir::symbol::{ScopeId, SymbolId};
use sweet16_base::isa::Mnemonic;
use sweet16_base::language::hints::instead_of;
use sweet16_base::language::vocabulary::{Word, bytecode_names};
use sweet16_base::language::{Dialect, Name};
use sweet16_base::source::Span;

use super::Expander;
use super::macros::Defined;
use crate::script::{Argument, Value};
use crate::syntax::is_blank;
use crate::syntax::tree::{Macro, MacroStyle, Operand, Prefix, Shape};

impl<'a> Expander<'a> {
    pub(super) fn define_macro(&mut self, definition: &'a Macro, span: Span) {
        let home = self.script.scopes.defining(&self.script.unit.symbols);
        let scope = if definition.is_global { self.script.scopes.root() } else { home };
        if let Err(first) = self.macros.define(scope, Defined { definition, home, span }) {
            let cause =
                format!("the macro `{}` is defined twice", self.script.name(definition.name));
            let error = Diagnostic::error(span, cause).help("rename one, or import its file once");
            self.script.context.report(self.script.call, error.note(first, "first defined here"));
        }
    }

    /// A macro call, an instruction or a pseudocommand.
    pub(super) fn call(
        &mut self,
        name: Name,
        operands: &[Operand],
        prefix: Prefix,
        label: Option<SymbolId>,
        span: Span,
    ) {
        let word = self.script.context.names.word(name);
        if let Some(Defined { definition, home, .. }) =
            self.find_macro(name, operands, prefix, span)
        {
            return self.call_macro(definition, home, operands, label, span);
        }
        if self.script.dialect(span) != Dialect::Classic
            && self.call_classic_from_kick(name, operands, span)
        {
            return;
        }
        let done = match word {
            Word::Machine(mnemonic) => self.machine(mnemonic, operands, span),
            Word::Bytecode(spelling) => self.bytecode(spelling, operands, span),
            Word::Pseudo(pseudo) => self.pseudo(pseudo, operands, span),
            _ => match self.script.name(name) {
                "BasicUpstart2" => self.basic_upstart(operands, true, span),
                "BasicUpstart" => self.basic_upstart(operands, false, span),
                _ => self.unknown_mnemonic(name, operands.is_empty(), span),
            },
        };
        if done.is_none() {
            self.script.push(Kind::Invalid, span);
        }
    }

    /// The macro that a call means, if it means one.
    fn find_macro(
        &self,
        name: Name,
        operands: &[Operand],
        prefix: Prefix,
        span: Span,
    ) -> Option<Defined<'a>> {
        use MacroStyle::{Function, Pseudocommand};
        if self.macros.is_empty() {
            return None;
        }
        let (script, word) = (&self.script, self.script.context.names.word(name));
        // In Kick, a pseudocommand with the name of an instruction is called with a colon before it.
        let is_instruction = matches!(word, Word::Machine(mnemonic) if script.modes.cpu.documents(mnemonic))
            && prefix == Prefix::None
            && operands.len() <= 1
            && script.context.is_kick_file(span)
            && !script.name(name).contains(char::is_uppercase);
        let styles: &[_] = match (self.bracket_after(span).is_some(), is_instruction) {
            (true, true) => &[Function],
            (true, false) => &[Function, Pseudocommand],
            (false, true) => &[],
            // A macro named `inc` leaves the instruction alone, which has no brackets.
            (false, false) if word.is_instruction() => &[Pseudocommand],
            (false, false) => &[Pseudocommand, Function],
        };
        let scope =
            if prefix == Prefix::Root { script.scopes.root() } else { script.scopes.current() };
        self.macros.find(&script.unit.symbols, scope, name, styles)
    }

    /// Where the `(` is that follows a name, if one does.
    fn bracket_after(&self, name: Span) -> Option<u32> {
        let text = self.script.context.sources.text(name.file);
        let rest = text[name.end as usize..].trim_start_matches(is_blank);
        rest.starts_with('(').then(|| (text.len() - rest.len()) as u32)
    }

    /// An operand as the macro wants it. A call that comes before the definition was parsed without
    /// knowing whether `(x)` is a list of arguments or an indirect address.
    fn as_argument(&self, mut operand: Operand, style: MacroStyle, name: Span) -> Operand {
        let start = self.script.tree.term(operand.term).span.start;
        let is_bracketed = || self.bracket_after(name).is_some_and(|bracket| bracket < start);
        operand.shape = match (style, operand.shape) {
            (MacroStyle::Function, Shape::Indirect) => Shape::Direct,
            (MacroStyle::Pseudocommand, Shape::Direct) if is_bracketed() => Shape::Indirect,
            (_, shape) => shape,
        };
        operand
    }

    fn call_macro(
        &mut self,
        definition: &'a Macro,
        home: ScopeId,
        operands: &[Operand],
        label: Option<SymbolId>,
        span: Span,
    ) {
        let (wanted, given) = (definition.parameters.len(), operands.len());
        if given > wanted || given < wanted && definition.style == MacroStyle::Function {
            self.wrong_argument_count(definition.name, &definition.parameters, given, span);
            return self.script.push(Kind::Invalid, span);
        }
        let scope = self.owned_scope(home, label);
        for (index, &parameter) in definition.parameters.iter().enumerate() {
            let argument = |shape, expr| Value::Argument(Argument { shape, size: None, expr });
            let value = match operands.get(index) {
                None => argument(Shape::Omitted, Expr::ZERO),
                Some(&operand) => {
                    let operand = match given {
                        1 => self.as_argument(operand, definition.style, span),
                        _ => operand,
                    };
                    match self.script.operand_value(&operand) {
                        value @ (Value::Number(_) | Value::Deferred(_) | Value::Character(..))
                            if definition.style == MacroStyle::Pseudocommand =>
                        {
                            argument(
                                Shape::Direct,
                                self.script.expr_of(value, self.script.span_of(operand.term)),
                            )
                        }
                        value => value,
                    }
                }
            };
            self.script.bind(scope, parameter, value, span);
        }
        let call = self.script.context.enter_call(definition.name, self.script.place(span));
        // A classic line that calls it has a tree of its own.
        let outer = (self.script.call, self.script.tree);
        self.within(scope, span, |this| {
            (this.script.call, this.script.tree) = (call, this.classic.tree);
            this.block(&definition.body);
        });
        (self.script.call, self.script.tree) = outer;
    }

    pub(super) fn wrong_argument_count(
        &mut self,
        name: Name,
        parameters: &[Name],
        given: usize,
        span: Span,
    ) {
        let (name, wanted) = (self.script.name(name), parameters.len());
        let plural = if wanted == 1 { "" } else { "s" };
        let cause =
            format!("`{name}` takes {wanted} argument{plural}, but this call gives {given}");
        let fix = format!("it is defined as `{name}({})`", self.script.listed(parameters));
        self.script.error(span, cause, fix);
    }

    /// Whether the last instruction, if it is near, is for the processor.
    fn is_in_machine_code(&self) -> bool {
        let items = &self.script.unit.items;
        let last = items[items.len().saturating_sub(16)..].iter().rfind(|item| item.kind.is_code());
        matches!(last, Some(Item { kind: Kind::Machine(_), .. }))
    }

    fn unknown_mnemonic(&mut self, name: Name, is_alone: bool, span: Span) -> Option<()> {
        if self.script.context.would_drop_error(self.script.place(span)) {
            return None;
        }
        let text = self.script.name(name);
        let cpu = self.script.modes.cpu;
        let (mut machine, mut macros) = (Vec::new(), vec!["BasicUpstart2"]);
        for &mnemonic in Mnemonic::ALL {
            if cpu.has(mnemonic) {
                machine.push(mnemonic.name());
            }
        }
        for name in self.macros.names() {
            macros.push(self.script.name(name));
        }
        for &name in &self.classic_macro_names() {
            macros.push(self.script.name(name));
        }
        // Offer the instruction set that the neighbours are in before the other.
        let in_machine_code = self.is_in_machine_code();
        let (machine, bytecode) = (suggest(text, machine), suggest(text, bytecode_names()));
        let mnemonic = if in_machine_code { machine.or(bytecode) } else { bytecode.or(machine) };
        let nearest = match (suggest(text, macros), mnemonic) {
            (None, Some(name)) if !text.contains(char::is_lowercase) => Some(name.to_uppercase()),
            (own, mnemonic) => own.or(mnemonic).map(str::to_owned),
        };
        let instead = if in_machine_code { None } else { instead_of(text) };
        let fix = match nearest {
            _ if instead.is_some() => instead.unwrap_or_default(),
            None if text.contains('.') => {
                let cause = format!(
                    "no module has `{text}`, and a call through a namespace is not supported"
                );
                let fix = "write the module's `.use` above this; or define the macro as `@Name`";
                self.script.error(span, cause, fix);
                return None;
            }
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None if is_alone && self.script.dialect(span) == Dialect::Classic => {
                "a label starts its line or ends with `:`".into()
            }
            None if is_alone => format!("if it is a label, write `{text}:`"),
            None => "see the instruction reference, or define a macro of this name".into(),
        };
        self.script.error(span, format!("unknown mnemonic `{text}`"), fix);
        None
    }
}
