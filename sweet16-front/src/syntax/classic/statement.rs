//! An instruction, or a directive that is whole in its line.

use sweet16_base::isa::Cpu;
use sweet16_base::language::operator::{BinaryOp, UnaryOp};
use sweet16_base::language::vocabulary::{Directive, Word};
use sweet16_base::source::Span;

use crate::syntax::hint;
use crate::syntax::lexer::Kind;
use crate::syntax::parser::{Parsed, Parser, fail};
use crate::syntax::tree::{
    Block, FileFormat, Fill, Operand, Prefix, Setting, Shape, StatementKind, TermId, TermKind,
};

impl Parser<'_, '_, '_> {
    pub(super) fn classic_statement(&mut self, block: &mut Block) -> Parsed<()> {
        let span = self.span();
        match self.kind() {
            kind if self.is_directive(kind) => self.classic_directive(block),
            Kind::Name(name) if self.word() == Word::Plain => {
                match hint::instead_of_apple(self.text(span)) {
                    Some(fix) => fail(span, format!("`{}` is not supported", self.text(span)), fix),
                    None => self.instruction(name, Prefix::None, block),
                }
            }
            Kind::Name(name) => self.instruction(name, Prefix::None, block),
            _ => self.unexpected("a statement", "write an instruction, a label or a directive"),
        }
    }

    fn classic_directive(&mut self, block: &mut Block) -> Parsed<()> {
        let (directive, span) = self.directive_name()?;
        let kind = match directive {
            Directive::Reserve => {
                let count = self.expression()?;
                let value = match self.optional_value()? {
                    Some(value) => value,
                    None => self.leaf(TermKind::Number(0.0), span),
                };
                StatementKind::Fill(Box::new(Fill {
                    count,
                    values: vec![value],
                    width: 1,
                    is_split: false,
                    index: None,
                }))
            }
            Directive::Asciiz => {
                let mut values = self.values()?;
                let term = self.leaf(TermKind::Number(0.0), span);
                let zero = Operand { shape: Shape::Direct, size: None, term };
                self.reader.tree.operands.push(zero);
                values.end += 1;
                StatementKind::Data(1, values)
            }
            Directive::IncludeBinary => return self.include_binary(FileFormat::Raw, span, block),
            Directive::LowBytes => self.parts(UnaryOp::LowByte)?,
            Directive::HighBytes => self.parts(UnaryOp::HighByte)?,
            Directive::BankBytes => self.parts(UnaryOp::BankByte)?,
            Directive::SwappedWord => self.changed_data(2, &mut |parser, word, at| {
                let mut byte = |op| parser.compound(TermKind::Unary(op, word), at, &[word]);
                let (low, high) = (byte(UnaryOp::LowByte)?, byte(UnaryOp::HighByte)?);
                let eight = parser.leaf(TermKind::Number(8.0), at);
                let raised = parser.joined(low, BinaryOp::ShiftLeft, eight, at)?;
                parser.joined(raised, BinaryOp::BitOr, high, at)
            })?,
            Directive::Assert => self.assertion(span)?,
            Directive::Out => StatementKind::Print(self.expression()?),
            Directive::Fatal => return self.shared_directive(Directive::Error, span, block),
            Directive::Nmos | Directive::Cmos | Directive::OlderCmos | Directive::Wide => {
                StatementKind::Setting(Setting::Cpu(match directive {
                    Directive::Nmos => Cpu::Nmos6502,
                    Directive::Wide => Cpu::Wdc65816,
                    _ => Cpu::Wdc65c02,
                }))
            }
            Directive::Align => {
                let boundary = self.expression()?;
                match self.optional_value()? {
                    Some(value) => self.padding(boundary, value, span)?,
                    None => StatementKind::Align(boundary),
                }
            }
            _ => return self.shared_directive(directive, span, block),
        };
        self.finish(block, kind, span)
    }

    fn parts(&mut self, part: UnaryOp) -> Parsed<StatementKind> {
        self.changed_data(1, &mut |parser, value, at| {
            parser.compound(TermKind::Unary(part, value), at, &[value])
        })
    }

    /// A list of values, each stored as `change` makes it.
    fn changed_data(
        &mut self,
        width: u8,
        change: &mut dyn FnMut(&mut Self, TermId, Span) -> Parsed<TermId>,
    ) -> Parsed<StatementKind> {
        let values = self.values()?;
        for index in values.start as usize..values.end as usize {
            let term = self.reader.tree.operands[index].term;
            let span = self.reader.tree.term(term).span;
            self.reader.tree.operands[index].term = change(self, term, span)?;
        }
        Ok(StatementKind::Data(width, values))
    }

    fn joined(&mut self, left: TermId, op: BinaryOp, right: TermId, at: Span) -> Parsed<TermId> {
        self.compound(TermKind::Binary(op, left, right), at, &[left, right])
    }

    /// `.align boundary, value`, as a fill of `boundary - 1 - (* + boundary - 1) % boundary` bytes.
    fn padding(&mut self, boundary: TermId, value: TermId, span: Span) -> Parsed<StatementKind> {
        let (here, one) = (self.leaf(TermKind::Here, span), self.leaf(TermKind::Number(1.0), span));
        let mut join = |left, op, right| self.joined(left, op, right, span);
        let most = join(boundary, BinaryOp::Subtract, one)?;
        let furthest = join(here, BinaryOp::Add, most)?;
        let excess = join(furthest, BinaryOp::Remainder, boundary)?;
        let count = join(most, BinaryOp::Subtract, excess)?;
        Ok(StatementKind::Fill(Box::new(Fill {
            count,
            values: vec![value],
            width: 1,
            is_split: false,
            index: None,
        })))
    }

    /// `condition, error, "message"`. Every action counts as an error.
    fn assertion(&mut self, span: Span) -> Parsed<StatementKind> {
        let condition = self.expression()?;
        let failed = self.compound(TermKind::Unary(UnaryOp::Not, condition), span, &[condition])?;
        self.expect(b',')?;
        self.name("an action, such as `error`")?;
        let message = self.optional_value()?.unwrap_or_else(|| {
            let text = self.text_term("assertion failed".into());
            self.leaf(text, span)
        });
        Ok(StatementKind::ErrorIf(failed, message))
    }
}
