//! The expressions that only scripts have: calls, members, indices and assignments.

use sweet16_base::language::operator::BinaryOp;
use sweet16_base::language::vocabulary::Word;
use sweet16_base::language::{Dialect, Name};
use sweet16_base::source::Span;

use super::lexer::Kind;
use super::parser::{Parsed, Parser, fail};
use super::tree::{Prefix, TermId, TermKind};

impl Parser<'_, '_, '_> {
    /// A call from its `(` on.
    pub(super) fn function_call(
        &mut self,
        name: Name,
        prefix: Prefix,
        start: Span,
    ) -> Parsed<TermId> {
        let arguments = self.bracketed_terms(b')')?;
        let list = self.term_list(&arguments);
        self.compound(TermKind::Call(name, list, prefix), start, &arguments)
    }

    /// Expressions split by commas, from an opening bracket to `close`.
    pub(super) fn bracketed_terms(&mut self, close: u8) -> Parsed<Vec<TermId>> {
        self.advance();
        let mut terms = Vec::new();
        while !self.at(close) {
            terms.push(self.nested(Self::expression)?);
            if !self.eat(b',') {
                break;
            }
        }
        self.expect(close).map(|()| terms)
    }

    /// Takes each `.member`, `.method(…)`, `[index]`, `++` and `--` after a term.
    pub(super) fn postfix(&mut self, mut term: TermId) -> Parsed<TermId> {
        loop {
            let (kind, mut parts) = match self.kind() {
                Kind::Dotted(_) | Kind::Mark(b'.') if self.continues_term(term) => {
                    let dotted = self.advance();
                    let name = match &self.text(dotted)[1..] {
                        "" => self.name("a member")?.0,
                        name => self.intern(name),
                    };
                    if self.at(b'(') {
                        let arguments = self.bracketed_terms(b')')?;
                        (TermKind::Method(term, name, self.term_list(&arguments)), arguments)
                    } else {
                        (TermKind::Member(term, name), Vec::new())
                    }
                }
                Kind::Mark(b'[') => {
                    self.advance();
                    let index = self.nested(Self::expression)?;
                    self.expect(b']')?;
                    (TermKind::Index(term, index), vec![index])
                }
                Kind::Mark(sign @ (b'+' | b'-')) if self.is_place(term) && self.eat_step(sign) => {
                    let op = if sign == b'+' { BinaryOp::Add } else { BinaryOp::Subtract };
                    (TermKind::Step(term, op), Vec::new())
                }
                _ => return Ok(term),
            };
            parts.push(term);
            term = self.compound(kind, self.reader.tree.term(term).span, &parts)?;
        }
    }

    /// Whether the dotted name at the cursor is a member. In a macro it may be the next directive.
    fn continues_term(&self, term: TermId) -> bool {
        if self.at(b'.') {
            return self.dialect == Dialect::Kick;
        }
        let is_directive = matches!(self.word(), Word::Directive(_));
        !is_directive
            || self.is_place(term)
            || self.is_adjacent() && self.dialect == Dialect::Kick
            || self.byte_after() == Some(b'(') && self.text(self.span()) == ".set"
    }

    /// Whether a term is something that could be assigned to.
    fn is_place(&self, term: TermId) -> bool {
        let kind = self.reader.tree.term(term).kind;
        matches!(kind, TermKind::Name(_) | TermKind::Global(_) | TermKind::Member(..))
    }

    /// Takes `++` or `--`, unless a value follows, as in `a--1`.
    fn eat_step(&mut self, sign: u8) -> bool {
        let is_pair = self.is_followed_by(if sign == b'+' { "+" } else { "-" })
            || self.byte_after() == Some(sign) && self.has_only_signs_left(sign);
        if !is_pair {
            return false;
        }
        let before = self.cursor;
        self.advance();
        self.advance();
        let is_value = matches!(
            self.kind(),
            Kind::Name(_) | Kind::Number(_) | Kind::Quoted | Kind::Mark(b'(' | b'[')
        );
        if is_value && !self.at_end() {
            self.cursor = before;
            return false;
        }
        true
    }

    /// Whether the value ends in this sign, once or more. `macro_rules!` hands `++` over as `+ +`.
    pub(super) fn has_only_signs_left(&self, sign: u8) -> bool {
        let rest = &self.source().as_bytes()[self.span().start as usize..];
        let next = rest.iter().find(|&&byte| !matches!(byte, b' ' | b'\t') && byte != sign);
        matches!(next, None | Some(b';' | b',' | b')' | b'}' | b'\n'))
    }

    /// Whether the cursor is at `=`, `+=`, `-=`, `*=` or `/=`.
    pub(super) fn at_assignment(&self) -> bool {
        match self.kind() {
            Kind::Mark(b'=') => !self.is_classic(),
            Kind::Mark(b'+' | b'-' | b'*' | b'/') => {
                self.is_followed_by("=") && !self.is_followed_by("==") && !self.is_classic()
            }
            _ => false,
        }
    }

    /// An assignment to `place`, from its operator on.
    pub(super) fn assignment(&mut self, place: TermId, start: Span) -> Parsed<TermId> {
        if !self.is_place(place) {
            let fix = "to compare, write `==`; to change a list, write `list.set(n, value)`";
            return fail(self.span(), "only a variable or a field can be assigned to", fix);
        }
        let op = match self.kind() {
            Kind::Mark(b'+') => Some(BinaryOp::Add),
            Kind::Mark(b'-') => Some(BinaryOp::Subtract),
            Kind::Mark(b'*') => Some(BinaryOp::Multiply),
            Kind::Mark(b'/') => Some(BinaryOp::Divide),
            _ => None,
        };
        if op.is_some() {
            self.advance();
        }
        self.advance();
        let value = self.nested(Self::expression)?;
        self.compound(TermKind::Assign(place, op, value), start, &[place, value])
    }
}
