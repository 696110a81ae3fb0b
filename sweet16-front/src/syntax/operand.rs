//! Instructions and their operands.
//!
//! Only the punctuation is read here. Which addressing mode or register it means depends on the
//! processor and on macro arguments, and is for expansion to say.

use sweet16_base::isa::{Cpu, Form, Mnemonic, Mode};
use sweet16_base::language::operator::BinaryOp;
use sweet16_base::language::vocabulary::{Pseudo, Spelling, Word};
use sweet16_base::language::{Dialect, Name};

use super::lexer::Kind;
use super::parser::{Parsed, Parser, fail};
use super::tree::{
    Block, MacroStyle, Operand, Operands, Prefix, Shape, Size, StatementKind, TermId, TermKind,
};

/// How a list of operands is to be read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    /// Plain values.
    Values,
    /// With addressing modes; `,x` belongs to the operand before it.
    Addresses,
    /// With addressing modes, but every comma outside brackets splits.
    Arguments,
}

impl Parser<'_, '_, '_> {
    /// An instruction or a pseudocommand, from its name on.
    pub(super) fn instruction(
        &mut self,
        name: Name,
        prefix: Prefix,
        block: &mut Block,
    ) -> Parsed<()> {
        let word = match self.reader.macros.get(&name).copied() {
            Some(MacroStyle::Classic) => Word::Plain,
            _ if self.reader.pseudocommands.contains(&name) && !self.is_surely_mnemonic(prefix) => {
                Word::Plain
            }
            _ => self.word(),
        };
        let span = self.advance();
        let first = self.reader.tree.operands.len() as u32;
        match word {
            Word::Machine(mnemonic) => self.machine_operands(mnemonic, block)?,
            Word::Bytecode(Spelling { plain, indirect: Some(indirect) })
                if self.bracketed_register(plain != indirect)? => {}
            Word::Bytecode(spelling) => match spelling.plain.form() {
                Form::Bare => self.expect_no_operand()?,
                Form::Register | Form::RegisterValue | Form::RegisterAddress => {
                    self.register_operands()?;
                }
                Form::Branch | Form::Address | Form::Offset => self.operand_list(Style::Values)?,
            },
            Word::Pseudo(Pseudo::Ibk) => self.expect_no_operand()?,
            Word::Pseudo(Pseudo::Entry) => {
                // The Kick port's own examples put a colon before the first argument.
                if !self.is_classic() {
                    self.eat(b':');
                }
                self.expect_no_label()?;
                self.operand_list(Style::Values)?;
            }
            Word::Pseudo(_) => self.operand_list(Style::Values)?,
            _ if self.is_classic() => self.operand_list(Style::Arguments)?,
            _ => self.operand_list(Style::Addresses)?,
        }
        self.expect_end()?;
        let operands = first..self.reader.tree.operands.len() as u32;
        self.push(block, StatementKind::Call(name, operands, prefix), span);
        Ok(())
    }

    /// Whether a mnemonic that is also the name of a pseudocommand goes on as only an instruction
    /// can: with a size, or with a label on its operand.
    fn is_surely_mnemonic(&mut self, prefix: Prefix) -> bool {
        let Word::Machine(mnemonic) = self.word() else { return false };
        let before = self.cursor;
        self.advance();
        let has_label = matches!(self.kind(), Kind::Name(_)) && self.is_followed_by(":#");
        let is_sure = has_label || matches!(self.kind(), Kind::Dotted(_));
        self.cursor = before;
        is_sure && prefix == Prefix::None && Cpu::Nmos6502.has(mnemonic)
    }

    /// In a macro, a word after an instruction that needs none is the next statement.
    fn expect_no_operand(&mut self) -> Parsed<()> {
        match self.kind() {
            Kind::Name(_) | Kind::Dotted(_) => self.expect_end(),
            _ => self.operand_list(Style::Values),
        }
    }

    fn expect_no_label(&mut self) -> Parsed<()> {
        if self.word().is_instruction() { self.expect_end() } else { Ok(()) }
    }

    fn machine_operands(&mut self, mnemonic: Mnemonic, block: &mut Block) -> Parsed<()> {
        if mnemonic == Mnemonic::Stp {
            return self.register_operands();
        }
        let (mut size, shape) = self.mode_suffix()?;
        if self.at_end() {
            return Ok(());
        }
        if matches!(self.kind(), Kind::Name(_)) && self.is_followed_by_colon() {
            size = self.operand_prefix(mnemonic, block)?.or(size);
        }
        let first = self.reader.tree.operands.len();
        self.operand_list(Style::Addresses)?;
        if let Some(operand) = self.reader.tree.operands.get_mut(first) {
            if let (Shape::Direct, Some(shape)) = (operand.shape, shape) {
                operand.shape = shape;
            }
            operand.size = if operand.shape == Shape::Immediate { None } else { size };
        }
        Ok(())
    }

    /// A quick look at the text, which spares most operands a second lexing.
    fn is_followed_by_colon(&mut self) -> bool {
        self.byte_after() == Some(b':') && self.peek() == Kind::Mark(b':')
    }

    /// ca65's size prefix (`a:`), or Kick's label on an operand (`lda value: #0`).
    fn operand_prefix(&mut self, mnemonic: Mnemonic, block: &mut Block) -> Parsed<Option<Size>> {
        let has = |mode| {
            Cpu::Wdc65c02.encode(mnemonic, mode).or(Cpu::Wdc65816.encode(mnemonic, mode)).is_some()
        };
        let size = match self.word() {
            Word::Letter(b'z') if self.is_classic() => Some(Size::ZeroPage),
            Word::Letter(b'a') if self.is_classic() => Some(Size::Absolute),
            Word::Letter(b'f') if self.is_classic() => Some(Size::Long),
            _ if self.is_classic() || has(Mode::Implied) => {
                self.expect_end()?;
                return Ok(None);
            }
            _ if has(Mode::ZeroPageRelative) || has(Mode::BlockMove) => return Ok(None),
            _ => None,
        };
        let (name, span) = self.name("a label")?;
        self.advance();
        if size.is_none() {
            let (here, one) =
                (self.leaf(TermKind::Here, span), self.leaf(TermKind::Number(1.0), span));
            let address =
                self.compound(TermKind::Binary(BinaryOp::Add, here, one), span, &[here])?;
            self.push(block, StatementKind::Constant(name, address), span);
        }
        Ok(size)
    }

    /// `.z`, `.a` or `.l`; or one of Kick's older suffixes, which give the whole mode.
    fn mode_suffix(&mut self) -> Parsed<(Option<Size>, Option<Shape>)> {
        // With a space between, it is a function in ca65 or, in a macro, the next statement.
        if !matches!(self.kind(), Kind::Dotted(_)) || self.is_classic() && !self.is_adjacent() {
            return Ok((None, None));
        }
        let suffix = self.text(self.span());
        let mode = match &*suffix.to_ascii_lowercase() {
            ".z" | ".zp" => (Some(Size::ZeroPage), None),
            ".a" | ".abs" => (Some(Size::Absolute), None),
            ".l" => (Some(Size::Long), None),
            ".zx" | ".zpx" => (Some(Size::ZeroPage), Some(Shape::DirectX)),
            ".zy" | ".zpy" => (Some(Size::ZeroPage), Some(Shape::DirectY)),
            ".ax" | ".absx" => (Some(Size::Absolute), Some(Shape::DirectX)),
            ".ay" | ".absy" => (Some(Size::Absolute), Some(Shape::DirectY)),
            ".izx" | ".izpx" => (None, Some(Shape::IndirectX)),
            ".izy" | ".izpy" => (None, Some(Shape::IndirectY)),
            ".im" | ".imm" => (None, Some(Shape::Immediate)),
            ".i" | ".ind" => (None, Some(Shape::Indirect)),
            ".r" | ".rel" => (None, None),
            _ if matches!(self.word(), Word::Directive(_)) => {
                self.expect_end()?;
                return Ok((None, None));
            }
            _ => {
                let cause = format!("unknown operand size `{suffix}`");
                return fail(self.span(), cause, "write `.z` for zero page or `.a` for absolute");
            }
        };
        self.advance();
        Ok(mode)
    }

    /// A register with or without `@`, and whatever follows it.
    fn register_operands(&mut self) -> Parsed<()> {
        if self.at_end() {
            return Ok(());
        }
        let shape = if self.eat(b'@') { Shape::At } else { self.immediate_mark() };
        // Without a comma, `SET R1 -1` must not be read as a difference.
        let spaced = self.is_classic() && self.is_spaced_pair();
        let term = if spaced { self.unary()? } else { self.expression()? };
        self.reader.tree.operands.push(Operand { shape, size: None, term });
        if spaced || self.separator() {
            self.operand(Style::Values)?;
            self.more_operands(Style::Values)?;
        }
        Ok(())
    }

    /// Takes `[n]` or `(R7)`, which is how some classic assemblers write `@`. `has_two_forms` says
    /// that the mnemonic means another instruction without.
    fn bracketed_register(&mut self, has_two_forms: bool) -> Parsed<bool> {
        if !self.is_classic() || !self.at(b'[') && !self.at(b'(') {
            return Ok(false);
        }
        let (before, is_square, start) = (self.cursor, self.at(b'['), self.advance());
        let is_register = matches!(self.word(), Word::Register(_));
        let term = self.expression()?;
        let is_whole = self.eat(if is_square { b']' } else { b')' }) && self.at_end();
        match self.reader.tree.term(term).kind {
            _ if is_whole && (is_square || is_register) => {
                self.reader.tree.operands.push(Operand { shape: Shape::At, size: None, term });
                Ok(true)
            }
            TermKind::Name(_) | TermKind::Number(_) if is_whole && has_two_forms => {
                let inside = self.text(self.reader.tree.term(term).span);
                let fix = format!("write `@{inside}` for memory, or `{inside}` for the register");
                fail(self.since(start), "these brackets may mean either of two instructions", fix)
            }
            _ => {
                self.cursor = before;
                Ok(false)
            }
        }
    }

    /// Whether the line goes on as a register, a space and a value, with no comma.
    fn is_spaced_pair(&mut self) -> bool {
        let before = self.cursor;
        self.advance();
        let mut spaced = !self.is_adjacent() && !self.at_end();
        // An operator with a space on both sides is part of the register's expression.
        if let Kind::Mark(b'+' | b'-' | b'*' | b'/') = self.kind() {
            self.advance();
            spaced &= self.is_adjacent() || self.at_end();
        }
        while spaced && !self.at_end() {
            spaced = !self.at(b',')
                && (!self.at(b':') || matches!(self.peek(), Kind::Mark(b'+' | b'-')));
            self.advance();
        }
        self.cursor = before;
        spaced
    }

    fn immediate_mark(&mut self) -> Shape {
        if self.eat(b'#') { Shape::Immediate } else { Shape::Direct }
    }

    fn separator(&mut self) -> bool {
        self.comma() || !self.is_classic() && self.eat(b':')
    }

    /// Takes a comma, after which Kick lets a list go on in the next line.
    pub(super) fn comma(&mut self) -> bool {
        let found = self.eat(b',');
        while found
            && self.kind() == Kind::End
            && self.dialect == Dialect::Kick
            && self.text(self.span()) != ";"
        {
            self.advance();
        }
        found
    }

    /// Operands up to the end of the statement or a closing bracket.
    pub(super) fn operands(&mut self, style: Style) -> Parsed<Operands> {
        let first = self.reader.tree.operands.len() as u32;
        self.operand_list(style)?;
        Ok(first..self.reader.tree.operands.len() as u32)
    }

    fn operand_list(&mut self, style: Style) -> Parsed<()> {
        if self.at_end() || self.at(b')') {
            return Ok(());
        }
        self.operand(style)?;
        self.more_operands(style)
    }

    fn more_operands(&mut self, style: Style) -> Parsed<()> {
        while self.separator() {
            self.operand(style)?;
        }
        Ok(())
    }

    fn operand(&mut self, style: Style) -> Parsed<()> {
        let (shape, term) = match self.kind() {
            Kind::Mark(b',' | b':') if !self.is_classic() || self.at(b',') => {
                (Shape::Omitted, self.leaf(TermKind::Invalid, self.span()))
            }
            Kind::End | Kind::Eof if style == Style::Addresses && self.dialect == Dialect::Kick => {
                (Shape::Omitted, self.leaf(TermKind::Invalid, self.span()))
            }
            Kind::Mark(b'#') => (self.immediate_mark(), self.expression()?),
            Kind::Mark(b'@') if style == Style::Arguments && self.is_at_register() => {
                self.advance();
                (Shape::At, self.expression()?)
            }
            _ if style == Style::Values => (Shape::Direct, self.expression()?),
            Kind::Mark(b'(' | b'[') => match self.indirect(style)? {
                Some(operand) => operand,
                None => self.indexed(style)?,
            },
            _ => self.indexed(style)?,
        };
        self.reader.tree.operands.push(Operand { shape, size: None, term });
        Ok(())
    }

    fn is_at_register(&mut self) -> bool {
        let next = self.peek();
        matches!(self.word_of(next), Word::Register(_))
    }

    fn indexed(&mut self, style: Style) -> Parsed<(Shape, TermId)> {
        let term = self.expression()?;
        let index = if style == Style::Addresses { self.index() } else { None };
        let shape = match index {
            Some(b'x') => Shape::DirectX,
            Some(b'y') => Shape::DirectY,
            Some(_) => Shape::DirectS,
            None => Shape::Direct,
        };
        Ok((shape, term))
    }

    /// Takes `,x`, `,y` or `,s`.
    fn index(&mut self) -> Option<u8> {
        if !self.at(b',') {
            return None;
        }
        let before = self.cursor;
        if self.eat(b',')
            && let Word::Letter(letter @ (b'x' | b'y' | b's')) = self.word()
        {
            self.advance();
            return Some(letter);
        }
        self.cursor = before;
        None
    }

    /// An operand in brackets, or `None` if the bracket only starts an expression.
    fn indirect(&mut self, style: Style) -> Parsed<Option<(Shape, TermId)>> {
        let before = self.cursor;
        let round = self.at(b'(');
        let start = self.advance();
        let term = self.expression()?;
        let inner = self.index();
        self.expect(if round { b')' } else { b']' })?;
        if inner.is_none() && !self.at_end() && !self.at(b',') && !self.at(b':') {
            self.cursor = before;
            return Ok(None);
        }
        let outer = if style == Style::Addresses { self.index() } else { None };
        let shape = match (round, inner, outer) {
            (true, None, None) => Shape::Indirect,
            (true, Some(b'x'), None) => Shape::IndirectX,
            (true, None, Some(b'y')) => Shape::IndirectY,
            (true, Some(b's'), Some(b'y')) => Shape::StackIndirectY,
            (false, None, None) => Shape::Bracketed,
            (false, None, Some(b'y')) => Shape::BracketedY,
            (_, None, Some(b'x')) if !round || self.dialect == Dialect::Kick => Shape::DirectX,
            _ => {
                return fail(
                    self.since(start),
                    "there is no such addressing mode",
                    "the indirect modes are `(zp,x)` and `(zp),y`; group arithmetic with `[ ]`",
                );
            }
        };
        Ok(Some((shape, term)))
    }
}
