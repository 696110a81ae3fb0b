//! Instructions for the processor: from an operand's punctuation to its addressing mode.

use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::item::{Arg, Kind, Machine, Sizing};
use sweet16_base::isa::{Cpu, Mnemonic, Mode, Op};
use sweet16_base::language::Dialect;
use sweet16_base::language::operator::UnaryOp;
use sweet16_base::language::vocabulary::{Spelling, Word};
use sweet16_base::source::Span;

use super::Expander;
use crate::syntax::tree::{Operand, Shape, Size, TermKind};

const CPUS: [Cpu; 3] = [Cpu::Nmos6502, Cpu::Wdc65c02, Cpu::Wdc65816];

impl Expander<'_> {
    pub(super) fn machine(
        &mut self,
        mnemonic: Mnemonic,
        operands: &[Operand],
        span: Span,
    ) -> Option<()> {
        match (mnemonic, operands) {
            (Mnemonic::Stp, [_, ..]) => {
                return self.bytecode(Spelling::of(Op::Stpi), operands, span);
            }
            (Mnemonic::Cmp, [operand]) if self.is_register(operand) => {
                return self.bytecode(Spelling::of(Op::Cpr), operands, span);
            }
            (Mnemonic::Jsr, [operand]) if self.is_engine_entry(operand) => {
                return self.entry(&[], span);
            }
            (Mnemonic::Jmp, [Operand { shape: Shape::Bracketed, .. }])
                if self.script.modes.cpu == Cpu::Wdc65816 =>
            {
                return self.machine(Mnemonic::Jml, operands, span);
            }
            _ => {}
        }
        let cpu = self.script.modes.cpu;
        if !cpu.has(mnemonic) {
            let other = CPUS.iter().find(|cpu| cpu.has(mnemonic)).copied().unwrap_or_default();
            let cause = format!("the {cpu} has no `{}`", self.script.context.text(span));
            let mut fix = format!("the {other} has: write `.cpu {other}` if that is the processor");
            if mnemonic == Mnemonic::Brl {
                fix += "; in SWEET16, write `BR`, which reaches any distance in a program";
            }
            self.script.error(span, cause, fix);
            return None;
        }
        let has = |mode| cpu.encode(mnemonic, mode).is_some();
        let machine = if has(Mode::ZeroPageRelative) {
            self.two_operands(mnemonic, Mode::ZeroPageRelative, operands, span)?
        } else if has(Mode::BlockMove) {
            self.two_operands(mnemonic, Mode::BlockMove, operands, span)?
        } else {
            self.one_operand(mnemonic, operands, span)?
        };
        self.script.push(Kind::Machine(machine), span);
        Some(())
    }

    /// Whether an operand is `R5`, where no symbol has that name, or an argument that is.
    fn is_register(&self, operand: &Operand) -> bool {
        operand.shape == Shape::Direct
            && (matches!(self.script.keyword(operand.term), Some((Word::Register(_), None)))
                || self.script.holds_register(operand.term))
    }

    fn is_engine_entry(&self, operand: &Operand) -> bool {
        let TermKind::Name(name) = self.script.tree.term(operand.term).kind else { return false };
        operand.shape == Shape::Direct
            && self.script.name(name) == "Sweet16_Main"
            && self.script.unit.symbols.find(self.script.scopes.current(), name).is_none()
    }

    fn two_operands(
        &mut self,
        mnemonic: Mnemonic,
        mode: Mode,
        operands: &[Operand],
        span: Span,
    ) -> Option<Machine> {
        let (wanted, usage) = match mode {
            Mode::BlockMove => ("two banks", "% #source, #destination"),
            _ => ("a zero-page address and a label", "% $12, label"),
        };
        let [first, second] = self.exactly(operands, wanted, usage, span)?;
        let mut value = |operand: &Operand| {
            let arg = self.script.plain(operand);
            // Without `#`, ca65 and 64tass take a whole address and use its bank.
            let is_address = mode == Mode::BlockMove && operand.shape != Shape::Immediate;
            if is_address {
                arg.with(self.script.unit.exprs.unary(UnaryOp::BankByte, arg.expr))
            } else {
                arg
            }
        };
        let (first, second) = (value(first), value(second));
        let both = Arg { span: first.span.to(second.span), ..first };
        Some(Machine {
            second: second.expr,
            ..Machine::new(self.script.modes.cpu, mnemonic, mode, both)
        })
    }

    fn one_operand(
        &mut self,
        mnemonic: Mnemonic,
        operands: &[Operand],
        span: Span,
    ) -> Option<Machine> {
        let cpu = self.script.modes.cpu;
        let has = |mode| cpu.encode(mnemonic, mode).is_some();
        self.script.outer.start_expression();
        let forward_guesses = self.script.guesses.forward;
        let none = Arg { expr: Expr::ZERO, span };
        let (shape, size, arg) = match operands {
            [] => (Shape::Omitted, None, none),
            [operand] if has(Mode::Accumulator) && self.is_accumulator(operand) => {
                (Shape::Omitted, None, none)
            }
            [operand] => {
                let (argument, span) = self.script.operand(operand);
                (argument.shape, argument.size, Arg { expr: argument.expr, span })
            }
            [_, extra, ..] => {
                let cause = format!("`{}` takes one operand", self.script.context.text(span));
                self.script.error(
                    self.script.tree.term(extra.term).span,
                    cause,
                    "an index register is `x` or `y`",
                );
                return None;
            }
        };
        let Some(mode) = choose_mode(cpu, mnemonic, shape, size) else {
            self.wrong_form(mnemonic, shape, size, arg.span, span);
            return None;
        };
        let mut machine = Machine::new(cpu, mnemonic, mode, arg);
        if mode == Mode::Immediate && self.is_wide(mnemonic) {
            machine.sizing = Sizing::WideImmediate;
        }
        // Kick's 16-bit pseudocommands pass a whole word on, to be cut to its low byte.
        let is_passed_on = mode == Mode::Immediate
            && matches!(operands, [Operand { shape: Shape::Direct, .. }, ..]);
        if is_passed_on && machine.sizing == Sizing::Fixed && self.script.context.is_kick_file(span)
        {
            machine.operand.expr = self.script.unit.exprs.unary(UnaryOp::LowByte, arg.expr);
        }
        // ca65 gives a name that it has not seen yet an absolute address.
        let assumes_absolute = match self.script.dialect(span) {
            Dialect::Classic => self.is_assumed_absolute(arg.expr),
            // Kick does too. `exact` sees to that later, but cannot see through a script's result.
            _ => self.script.kick.is_exact && self.script.guesses.forward > forward_guesses,
        };
        let is_other =
            |other: &Option<Mode>| matches!(*other, Some(other) if other != mode && has(other));
        if size.is_none() && !assumes_absolute && mode.widths().iter().any(is_other) {
            machine.sizing = Sizing::Shortest;
        }
        Some(machine)
    }

    fn is_accumulator(&self, operand: &Operand) -> bool {
        operand.shape == Shape::Direct
            && matches!(self.script.keyword(operand.term), Some((Word::Letter(b'a'), None)))
    }

    /// Whether an immediate operand has 16 bits, by `.a16` and `.i16`.
    fn is_wide(&self, mnemonic: Mnemonic) -> bool {
        self.script.modes.cpu == Cpu::Wdc65816
            && mnemonic.has_wide_immediate(
                self.script.modes.wide_accumulator,
                self.script.modes.wide_index,
            )
    }

    fn wrong_form(
        &mut self,
        mnemonic: Mnemonic,
        shape: Shape,
        size: Option<Size>,
        at: Span,
        span: Span,
    ) {
        let cpu = self.script.modes.cpu;
        let name = self.script.context.text(span);
        let mut forms = Vec::new();
        for &mode in Mode::ALL {
            if cpu.encode(mnemonic, mode).is_some() && forms.last() != Some(&form(mode)) {
                forms.push(form(mode));
            }
        }
        let cause = match (shape, size) {
            (Shape::Omitted, _) => format!("`{name}` needs an operand"),
            _ if forms == ["no operand"] => format!("`{name}` takes no operand"),
            (_, Some(_)) if choose_mode(cpu, mnemonic, shape, None).is_some() => {
                format!("`{name}` cannot take this operand at this size")
            }
            _ => format!("`{name}` cannot take this form of operand"),
        };
        let mut fix = format!("it takes {}", forms.join(", "));
        if forms == ["no operand"] {
            fix = "remove it".into();
        } else if let Some(other) =
            CPUS.iter().find(|&&cpu| choose_mode(cpu, mnemonic, shape, size).is_some())
        {
            fix += &format!("; this form needs `.cpu {other}`");
        }
        self.script.error(at, cause, fix);
    }
}

/// The mode for an operand so written: absolute where there is a choice of widths.
fn choose_mode(cpu: Cpu, mnemonic: Mnemonic, shape: Shape, size: Option<Size>) -> Option<Mode> {
    use Mode::*;
    let candidates: &[Mode] = match shape {
        Shape::Omitted => &[Implied, Accumulator],
        // `pea #value` is how 64tass writes it.
        Shape::Immediate if mnemonic == Mnemonic::Pea => &[Absolute],
        Shape::Immediate => &[Immediate],
        Shape::Direct if matches!(mnemonic, Mnemonic::Cop | Mnemonic::Wdm) => &[Immediate],
        Shape::Direct => &[Absolute, Relative, RelativeLong],
        Shape::DirectX => &[AbsoluteX],
        Shape::DirectY => &[AbsoluteY],
        Shape::DirectS => &[StackRelative],
        Shape::Indirect => &[Indirect, Relative],
        Shape::IndirectX => &[IndirectX],
        Shape::IndirectY => &[IndirectY],
        Shape::StackIndirectY => &[StackRelativeIndirectY],
        // Only the 65816 gives square brackets a meaning. Elsewhere they group, as in Kick.
        Shape::Bracketed if cpu == Cpu::Wdc65816 => &[IndirectLong, Relative],
        Shape::Bracketed => &[Absolute, Relative],
        Shape::BracketedY if cpu == Cpu::Wdc65816 => &[IndirectLongY],
        Shape::BracketedY => &[AbsoluteY],
        Shape::At => &[],
    };
    let order: &[usize] = match size {
        None => &[1, 0, 2],
        Some(Size::ZeroPage) => &[0],
        Some(Size::Absolute) => &[1],
        Some(Size::Long) => &[2],
    };
    for &candidate in candidates {
        let modes = candidate.widths();
        for &width in order {
            if let Some(mode) = modes[width]
                && cpu.encode(mnemonic, mode).is_some()
            {
                return Some(mode);
            }
        }
    }
    None
}

fn form(mode: Mode) -> &'static str {
    use Mode::*;
    match mode {
        Implied | Accumulator => "no operand",
        Immediate => "`#value`",
        ZeroPage => "`zp`",
        ZeroPageX => "`zp,x`",
        ZeroPageY => "`zp,y`",
        Absolute => "`address`",
        AbsoluteX => "`address,x`",
        AbsoluteY => "`address,y`",
        Indirect => "`(address)`",
        IndirectX => "`(zp,x)`",
        IndirectY => "`(zp),y`",
        Relative | RelativeLong => "a label",
        ZeroPageIndirect => "`(zp)`",
        AbsoluteIndirectX => "`(address,x)`",
        ZeroPageRelative => "`zp, label`",
        Long => "`long`",
        LongX => "`long,x`",
        IndirectLong => "`[zp]`",
        IndirectLongY => "`[zp],y`",
        AbsoluteIndirectLong => "`[address]`",
        StackRelative => "`offset,s`",
        StackRelativeIndirectY => "`(offset,s),y`",
        BlockMove => "two banks",
    }
}
