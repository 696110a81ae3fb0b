//! SWEET16 instructions, and the Kick port's pseudocommands.

use sweet16_base::ir::expr::{Expr, Node};
use sweet16_base::ir::hook::HookKind;
use sweet16_base::ir::item::{Arg, Bytecode, EngineKind, Entry, Item, Kind, Machine};
use sweet16_base::ir::symbol::Definition;
use sweet16_base::isa::{Form, Mnemonic, Mode, Op, Register};
use sweet16_base::language::Dialect;
use sweet16_base::language::operator::UnaryOp;
use sweet16_base::language::vocabulary::{Pseudo, Spelling, Word};
use sweet16_base::source::Span;

use super::Expander;
use crate::script::is_value;
use crate::syntax::tree::{Operand, Shape};

impl Expander<'_> {
    pub(super) fn bytecode(
        &mut self,
        spelling: Spelling,
        operands: &[Operand],
        span: Span,
    ) -> Option<()> {
        let none = Arg { expr: Expr::ZERO, span };
        let mut op = spelling.plain;
        let (register, operand) = match op.form() {
            Form::Bare => {
                self.exactly::<0>(operands, "no operand", "%", span)?;
                (none, none)
            }
            Form::Register => {
                let [register] = self.exactly(operands, "one register", "% 1", span)?;
                (self.register(register, spelling, &mut op)?, none)
            }
            Form::RegisterValue | Form::RegisterAddress => {
                let wanted = if op == Op::Set {
                    "a register and a value"
                } else {
                    "a register and an address"
                };
                let [register, value] = self.exactly(operands, wanted, "% 1, 0x1234", span)?;
                (self.register(register, spelling, &mut op)?, self.script.plain(value))
            }
            Form::Branch | Form::Address => {
                let [target] = self.exactly(operands, "one label", "% label", span)?;
                (none, self.script.plain(target))
            }
            Form::Offset => {
                let [amount] = self.exactly(operands, "one signed byte", "% -2", span)?;
                (none, self.script.plain(amount))
            }
        };
        self.push_bytecode(op, register, operand, span);
        Some(())
    }

    fn push_bytecode(&mut self, op: Op, register: Arg, operand: Arg, span: Span) {
        self.note_first_engine();
        let engine = self.script.modes.engine;
        self.script.push(
            Kind::Bytecode(Bytecode { op, engine, register, operand, starts_ajmp: false }),
            span,
        );
    }

    fn shaped(&mut self, operand: &Operand) -> (Shape, Arg) {
        let (argument, span) = self.script.operand(operand);
        (argument.shape, Arg { expr: argument.expr, span })
    }

    /// A register's number. With `@`, `op` becomes the indirect operation.
    fn register(&mut self, operand: &Operand, spelling: Spelling, op: &mut Op) -> Option<Arg> {
        let (shape, arg) = match self.named_register(operand) {
            Some(arg) => (operand.shape, arg),
            None => self.shaped(operand),
        };
        match (shape, spelling.indirect) {
            (Shape::At, Some(indirect)) => *op = indirect,
            (Shape::At, None) => {
                let cause = format!("`{}` has no form with `@`", op.name().to_uppercase());
                self.script.error(
                    arg.span,
                    cause,
                    "remove the `@`; to reach memory, use `LD @` or `ST @`",
                );
                return None;
            }
            _ if is_value(shape) => {}
            // `SET #1` is harmless, but `LD #5` and `ADD #1` ask for an immediate that does not exist.
            (Shape::Immediate, _) if op.form() != Form::Register => {}
            _ => {
                let fix =
                    "write `5` or `R5`; only `SET` takes a constant, so put it in a register first";
                self.script.error(arg.span, "expected a register", fix);
                return None;
            }
        }
        Some(arg.with(self.script.unit.exprs.unary(UnaryOp::RegisterNumber, arg.expr)))
    }

    /// `R5` where a register is wanted. It is register 5 even if a constant has that name, as in
    /// ca65; in Kick's syntax, where the constant might be meant, the two must agree.
    fn named_register(&mut self, operand: &Operand) -> Option<Arg> {
        let term = self.script.tree.term(operand.term);
        let (Word::Register(number), symbol) = self.script.keyword(operand.term)? else {
            return None;
        };
        let register = Arg { expr: Expr::small(number.into()), span: term.span };
        let Some(symbol) = symbol else { return Some(register) };
        let agrees = match self.script.unit.symbols[symbol].definition {
            Definition::Variable => return None,
            _ if number > 15 => return None,
            Definition::Equate(expr) => {
                expr == register.expr
                    || matches!(self.script.unit.exprs.node(expr), Node::Register(other) if other == number)
            }
            _ => false,
        };
        if !agrees && self.script.dialect(term.span) != Dialect::Classic {
            let name = self.script.context.text(term.span).to_owned();
            let cause =
                format!("`{name}` is register {number}, but also a symbol with another value");
            self.script.error(
                term.span,
                cause,
                format!("write `{number}` for the register, or `[{name}]` for the symbol"),
            );
        }
        Some(register)
    }

    pub(super) fn pseudo(
        &mut self,
        pseudo: Pseudo,
        operands: &[Operand],
        span: Span,
    ) -> Option<()> {
        let none = Arg { expr: Expr::ZERO, span };
        match pseudo {
            Pseudo::Entry => return self.entry(operands, span),
            Pseudo::Ajmp => {
                let [target] = self.exactly(operands, "one label", "% label", span)?;
                let target = self.script.plain(target);
                let before = target.with(self.script.unit.exprs.offset(target.expr, -1));
                self.push_bytecode(Op::Set, none, before, span);
                if let Some(Item { kind: Kind::Bytecode(set), .. }) =
                    self.script.unit.items.last_mut()
                {
                    set.starts_ajmp = true;
                }
                self.push_bytecode(
                    Op::St,
                    none.with(Expr::small(Register::R15.index().into())),
                    none,
                    span,
                );
            }
            Pseudo::Ldxy => {
                let [register] = self.exactly(operands, "one register", "% 1", span)?;
                let register =
                    self.named_register(register).unwrap_or_else(|| self.script.plain(register));
                for &(mnemonic, byte) in &[(Mnemonic::Ldx, 0), (Mnemonic::Ldy, 1)] {
                    let address = self.script.register_byte(register, byte);
                    self.push_machine(mnemonic, Mode::ZeroPage, register.with(address), span);
                }
            }
            Pseudo::Ibk => {
                self.exactly::<0>(operands, "no operand", "%", span)?;
                self.refuse_break_handler_if_external(span)?;
                self.break_vector(span)?;
                let install = self
                    .script
                    .unit
                    .use_hook(HookKind::InstallBreakHandler, self.script.place(span));
                self.push_bytecode(Op::Xjsr, none, none.with(install), span);
                self.push_bytecode(Op::Bk, none, none, span);
            }
        }
        Some(())
    }

    fn push_machine(&mut self, mnemonic: Mnemonic, mode: Mode, operand: Arg, span: Span) {
        self.script.push(
            Kind::Machine(Machine::new(self.script.modes.cpu, mnemonic, mode, operand)),
            span,
        );
    }

    fn break_vector(&mut self, span: Span) -> Option<u16> {
        let platform = self.choices.platform();
        if platform.break_vector.is_none() {
            let cause = format!("{} has no vector to install a BRK handler at", platform.described);
            self.script.error(
                span,
                cause,
                "point $FFFE at a handler of your own that ends in `rti`",
            );
        }
        platform.break_vector
    }

    fn refuse_break_handler_if_external(&mut self, span: Span) -> Option<()> {
        if self.script.modes.engine != EngineKind::External {
            return Some(());
        }
        let fix = "give the address of a handler that knows it, or use `.engine fast`";
        self.script.error(span, "our BRK handler cannot resume an external interpreter", fix);
        None
    }

    /// `SWEET16 save : stack : break`.
    pub(super) fn entry(&mut self, operands: &[Operand], span: Span) -> Option<()> {
        if operands.len() > 3 {
            self.exactly::<3>(operands, "at most three arguments", "% save : stack : break", span)?;
        }
        let mut argument = |index: usize| {
            let (shape, arg) = self.shaped(operands.get(index)?);
            (shape != Shape::Omitted).then_some(arg)
        };
        let (save, stack, handler) = (argument(0), argument(1), argument(2));
        let mut flag = |arg: Option<Arg>, default| match arg {
            Some(arg) => Some(self.script.constant_now(arg, "choose the code of an entry")? != 0.0),
            None => Some(default),
        };
        let (save, stack) = (flag(save, true)?, flag(stack, false)?);
        let (place, none) = (self.script.place(span), Arg { expr: Expr::ZERO, span });

        // Each of these is a word to store, with the mode and the address of its low byte.
        let mut stores = Vec::new();
        if stack {
            let r12 = self.script.unit.register_byte(Expr::small(Register::R12.index().into()), 0);
            stores.push((
                none.with(self.script.unit.use_hook(HookKind::Stack, place)),
                Mode::ZeroPage,
                r12,
            ));
        }
        if let Some(mut handler) = handler {
            let value = self.script.unit.value(handler.expr).integer();
            if value == Some(1) {
                self.refuse_break_handler_if_external(handler.span)?;
                handler.expr = self.script.unit.use_hook(HookKind::BreakHandler, place);
            }
            if value != Some(0) {
                stores.push((
                    handler,
                    Mode::Absolute,
                    Expr::small(self.break_vector(handler.span)?),
                ));
            }
        }
        let keeps_registers = save && !stores.is_empty();
        if keeps_registers {
            self.push_machine(Mnemonic::Php, Mode::Implied, none, span);
            self.push_machine(Mnemonic::Pha, Mode::Implied, none, span);
        }
        for &(word, mode, address) in &stores {
            for &(half, offset) in &[(UnaryOp::LowByte, 0), (UnaryOp::HighByte, 1)] {
                let (byte, address) = (
                    self.script.unit.exprs.unary(half, word.expr),
                    self.script.unit.exprs.offset(address, offset),
                );
                self.push_machine(Mnemonic::Lda, Mode::Immediate, word.with(byte), span);
                self.push_machine(Mnemonic::Sta, mode, none.with(address), span);
            }
        }
        if keeps_registers {
            self.push_machine(Mnemonic::Pla, Mode::Implied, none, span);
            self.push_machine(Mnemonic::Plp, Mode::Implied, none, span);
        }

        self.note_first_engine();
        let main = self.script.engine_main(span).unwrap_or(Expr::ZERO);
        let target = none.with(self.script.unit.exprs.offset(main, if save { 0 } else { 3 }));
        self.script
            .push(Kind::Entry(Entry { engine: self.script.modes.engine, save, target }), span);
        Some(())
    }
}
