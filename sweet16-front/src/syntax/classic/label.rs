//! What a line starts with.
//!
//! A label needs no colon. A name is a label if it starts its line and is no mnemonic, or if a
//! mnemonic or a directive follows it.

use sweet16_base::isa::{Cpu, Form, Mnemonic, Mode};
use sweet16_base::language::vocabulary::{Directive, Word};
use sweet16_base::language::{Name, Names};

use crate::syntax::hint;
use crate::syntax::token::{Gap, Token, TokenKind};

/// `name = value`, `name EQU value` or `name .set value`.
pub(crate) struct Definition<'t> {
    pub name: Token,
    pub operator: Token,
    pub value: &'t [Token],
}

impl<'t> Definition<'t> {
    pub fn of(line: &'t [Token], names: &Names) -> Option<Self> {
        let is = |token: &Token, directive| token.directive(names) == Some(directive);
        let (name, operator, value) = match line {
            [name, colon, equ, value @ ..] if colon.is(b':') && is(equ, Directive::Equ) => {
                (*name, *equ, value)
            }
            [name, operator, value @ ..] => (*name, *operator, value),
            _ => return None,
        };
        let defines = matches!(operator.kind, TokenKind::Mark(b'=') | TokenKind::Pair(b':', b'='))
            || is(&operator, Directive::Equ)
            || is(&operator, Directive::Set);
        (defines && name.symbol_name().is_some()).then_some(Self { name, operator, value })
    }
}

/// What the names in a line mean, as far as telling labels from operations needs.
pub(crate) struct Vocabulary<'v> {
    pub names: &'v Names,
    pub is_macro: &'v dyn Fn(Name) -> bool,
    pub is_symbol: &'v dyn Fn(Name) -> bool,
}

impl Vocabulary<'_> {
    /// The label that a line starts with, which may be a lone `:`, and the rest of the line.
    pub fn split_label<'t>(&self, line: &'t [Token]) -> Option<(Token, &'t [Token])> {
        let (&first, rest) = line.split_first()?;
        let after_colon = match rest {
            [colon, after @ ..] if colon.is(b':') => Some(after),
            _ => None,
        };
        match first.kind {
            TokenKind::Mark(b':') => Some((first, rest)),
            _ if Definition::of(line, self.names).is_some() => None,
            TokenKind::Local(_) => Some((first, after_colon.unwrap_or(rest))),
            TokenKind::Name(_) if after_colon.is_some() => Some((first, after_colon?)),
            TokenKind::Name(_) if self.is_label(first, rest) => Some((first, rest)),
            _ => None,
        }
    }

    fn is_operation(&self, token: &Token) -> bool {
        token.is_operation(self.names, self.is_macro)
    }

    /// Whether a name without a colon is a label.
    fn is_label(&self, name: Token, rest: &[Token]) -> bool {
        let starts_line = name.gap == Gap::LineStart;
        let Some(next) = rest.first() else { return starts_line && !self.is_operation(&name) };
        if !self.is_operation(&name) {
            return self.is_operation(next)
                || matches!(next.kind, TokenKind::Dotted(_))
                || starts_line && hint::instead_of_apple(next.text(self.names)).is_some();
        }
        // Old sources name routines ADD or SUB: `ADD LD R1` has a label, and `BR ADD` has none.
        let is_macro = name.symbol_name().is_some_and(self.is_macro);
        if !starts_line || is_macro || !self.is_operation(next) {
            return false;
        }
        match rest.get(1) {
            Some(third) if !matches!(third.kind, TokenKind::Mark(b',' | b'+' | b'-')) => true,
            None if self.is_whole_instruction(next) => true,
            _ => !takes_an_address(name.word(self.names)),
        }
    }

    /// Whether a word is an instruction for the processor as it stands, and names no symbol.
    fn is_whole_instruction(&self, token: &Token) -> bool {
        let Word::Machine(mnemonic) = token.word(self.names) else { return false };
        has_mode(mnemonic, [Mode::Implied, Mode::Accumulator])
            && !token.symbol_name().is_some_and(self.is_symbol)
    }
}

fn has_mode(mnemonic: Mnemonic, modes: [Mode; 2]) -> bool {
    modes.iter().any(|&mode| Cpu::Wdc65c02.encode(mnemonic, mode).is_some())
}

/// Whether an operation could have a label as its only operand.
fn takes_an_address(operation: Word) -> bool {
    match operation {
        Word::Bytecode(spelling) => matches!(spelling.plain.form(), Form::Branch | Form::Address),
        Word::Machine(mnemonic) => has_mode(mnemonic, [Mode::Absolute, Mode::Relative]),
        _ => true,
    }
}
