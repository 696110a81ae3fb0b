//! Expressions, by precedence climbing.
//!
//! Each syntax keeps its own meaning. Kick ranks operators as C does, divides exactly, and lets `<`
//! and `>` take all the arithmetic to their right. ca65 ranks `&`, `^` and shifts with `*`, and `|` with
//! `+`; it divides integers, and `<` and `>` bind tightest.

use sweet16_base::language::operator::{BinaryOp, UnaryOp};
use sweet16_base::language::{Dialect, Name};
use sweet16_base::source::Span;

use super::lexer::Kind;
use super::literal;
use super::parser::{Parsed, Parser, fail};
use super::tree::{Prefix, TermId, TermKind};

/// The rank below every operator's.
const LOOSEST: u8 = 0;

/// How tightly an operator binds.
fn rank(op: BinaryOp, dialect: Dialect) -> u8 {
    use BinaryOp::*;
    let (kick_rank, classic_rank) = match op {
        Or => (1, 1),
        And => (2, 2),
        BitOr => (3, 4),
        BitXor => (4, 5),
        BitAnd => (5, 5),
        Equal | NotEqual => (6, 3),
        Less | Greater | LessOrEqual | GreaterOrEqual => (7, 3),
        ShiftLeft | ShiftRight => (8, 5),
        Add | Subtract => (9, 4),
        Multiply | Divide | Quotient | Remainder | Min | Max => (10, 5),
    };
    if dialect == Dialect::Classic { classic_rank } else { kick_rank }
}

impl Parser<'_, '_, '_> {
    pub(super) fn expression(&mut self) -> Parsed<TermId> {
        let start = self.span();
        let condition = self.binary(LOOSEST, |_| true)?;
        if !self.eat(b'?') {
            return if self.at_assignment() {
                self.assignment(condition, start)
            } else {
                Ok(condition)
            };
        }
        let yes = self.nested(Self::expression)?;
        self.expect(b':')?;
        let no = self.nested(Self::expression)?;
        self.compound(TermKind::Choice(condition, yes, no), start, &[condition, yes, no])
    }

    /// An expression, or a placeholder if it is faulty, so that its name is still defined.
    pub(super) fn definition_value(&mut self) -> TermId {
        let start = self.span();
        self.expression().unwrap_or_else(|error| {
            self.recover(*error);
            self.leaf(TermKind::Invalid, start)
        })
    }

    /// Operands joined by the operators that rank above `looser` and that `takes` accepts.
    fn binary(&mut self, looser: u8, takes: fn(BinaryOp) -> bool) -> Parsed<TermId> {
        let start = self.span();
        let mut left = self.unary()?;
        while let Some((op, rank)) = self.infix()
            && rank > looser
            && takes(op)
        {
            let operator = self.advance();
            let mut right = self.nested(|parser| parser.binary(rank, takes))?;
            // It compares two truth values.
            if op == BinaryOp::NotEqual && self.text(operator).eq_ignore_ascii_case(".xor") {
                for side in [&mut left, &mut right] {
                    *side = self.compound(TermKind::Unary(UnaryOp::Not, *side), start, &[*side])?;
                }
            }
            if self.is_classic()
                && matches!(op, BinaryOp::Add | BinaryOp::Subtract)
                && let TermKind::Unary(UnaryOp::HighByte, _) = self.reader.tree.term(left).kind
            {
                let sum = self.since(start);
                let sums = &mut self.reader.tree.high_byte_sums;
                // An operand in brackets may be read twice.
                if sums.last() != Some(&sum) {
                    sums.push(sum);
                }
            }
            left = self.compound(TermKind::Binary(op, left, right), start, &[left, right])?;
        }
        Ok(left)
    }

    /// The operator at the cursor, and its rank.
    fn infix(&self) -> Option<(BinaryOp, u8)> {
        use BinaryOp::*;
        let classic = self.is_classic();
        let op = match self.kind() {
            Kind::Mark(b'+' | b'-' | b'*' | b'/') if self.at_assignment() => return None,
            Kind::Mark(b'+') => Add,
            Kind::Mark(b'-') => Subtract,
            Kind::Mark(b'*') => Multiply,
            Kind::Mark(b'/') if classic => Quotient,
            Kind::Mark(b'/') => Divide,
            Kind::Mark(b'%') if !classic => Remainder,
            Kind::Mark(b'&') => BitAnd,
            Kind::Mark(b'|') => BitOr,
            Kind::Mark(b'^') => BitXor,
            Kind::Mark(b'<') => Less,
            Kind::Mark(b'>') => Greater,
            Kind::Mark(b'=') if classic => Equal,
            Kind::Pair(b'<', b'<') => ShiftLeft,
            Kind::Pair(b'>', b'>') => ShiftRight,
            Kind::Pair(b'<', b'=') => LessOrEqual,
            Kind::Pair(b'>', b'=') => GreaterOrEqual,
            Kind::Pair(b'=', b'=') => Equal,
            Kind::Pair(b'!', b'=') | Kind::Pair(b'<', b'>') => NotEqual,
            Kind::Pair(b'&', b'&') => And,
            Kind::Pair(b'|', b'|') => Or,
            Kind::Dotted(_) if classic => match &*self.text(self.span()).to_ascii_lowercase() {
                ".mod" => Remainder,
                ".shl" => ShiftLeft,
                ".shr" => ShiftRight,
                ".bitand" => BitAnd,
                ".bitor" => BitOr,
                ".bitxor" => BitXor,
                ".and" => And,
                ".or" => Or,
                ".xor" => return Some((NotEqual, rank(And, self.dialect))),
                _ => return None,
            },
            _ => return None,
        };
        Some((op, rank(op, self.dialect)))
    }

    pub(super) fn unary(&mut self) -> Parsed<TermId> {
        let start = self.span();
        let classic = self.is_classic();
        let op = match self.kind() {
            Kind::Mark(b'-') => UnaryOp::Negate,
            Kind::Mark(b'+') => UnaryOp::Identity,
            Kind::Mark(b'~') => UnaryOp::Complement,
            Kind::Mark(b'<') => UnaryOp::LowByte,
            Kind::Mark(b'>') => UnaryOp::HighByte,
            Kind::Mark(b'^') if classic => UnaryOp::BankByte,
            Kind::Mark(b'!') if classic => UnaryOp::Not,
            Kind::Mark(b'!') => match self.repeated_label() {
                Some(term) => return Ok(term),
                None => UnaryOp::Not,
            },
            Kind::Dotted(_) if classic => match &*self.text(start).to_ascii_lowercase() {
                ".not" => UnaryOp::Not,
                ".bitnot" => UnaryOp::Complement,
                _ => return self.primary(),
            },
            Kind::Mark(b'.') if self.at_spread() => return self.spread(),
            _ if classic => return self.primary(),
            _ => return self.primary().and_then(|term| self.postfix(term)),
        };
        self.advance();
        let inner = self.nested(|parser| match op {
            UnaryOp::LowByte | UnaryOp::HighByte if !classic => {
                parser.binary(LOOSEST, |op| !op.gives_truth())
            }
            UnaryOp::Not if classic => parser.binary(LOOSEST, |_| true),
            _ => parser.unary(),
        })?;
        self.compound(TermKind::Unary(op, inner), start, &[inner])
    }

    /// Takes `!name+`, `!--` or `:+` if that is what the mark at the cursor starts.
    fn repeated_label(&mut self) -> Option<TermId> {
        let before = self.cursor;
        let start = self.advance();
        let name = match self.kind() {
            Kind::Name(name) if !self.is_classic() => {
                self.advance();
                name
            }
            _ => self.intern(""),
        };
        let Kind::Mark(sign @ (b'+' | b'-')) = self.kind() else {
            self.cursor = before;
            return None;
        };
        let mut steps = 0;
        while (steps == 0 || self.is_adjacent() || self.has_only_signs_left(sign)) && self.eat(sign)
        {
            steps += if sign == b'+' { 1 } else { -1 };
        }
        Some(self.leaf(TermKind::Repeated(name, steps), self.since(start)))
    }

    fn primary(&mut self) -> Parsed<TermId> {
        let start = self.span();
        let kind = match self.kind() {
            Kind::Number(value) => {
                self.advance();
                TermKind::Number(value)
            }
            Kind::Name(name) => return self.named(name),
            Kind::Quoted => self.quoted()?,
            Kind::Mark(b'*') => {
                self.advance();
                TermKind::Here
            }
            Kind::Mark(b'%') => self.binary_number()?,
            Kind::Mark(b'(') => return self.group(b')'),
            Kind::Mark(b'[') => return self.group(b']'),
            Kind::Mark(b'{') if self.dialect == Dialect::Rust => match self.fragment() {
                Some(inner) => return self.compound(TermKind::Fragment(inner), start, &[inner]),
                None => self.rust_block(),
            },
            Kind::Pair(b':', b':') if self.dialect == Dialect::Rust => self.rust_path()?,
            Kind::Mark(b'@') if self.is_classic() => TermKind::Local(self.local_name()?),
            Kind::Mark(b'@') | Kind::Pair(b':', b':') => {
                self.advance();
                let name = self.name("a label")?.0;
                if self.at(b'(') && !self.is_classic() {
                    return self.function_call(name, Prefix::Root, start);
                }
                if self.is_classic() {
                    let first = self.leaf(TermKind::Global(name), self.since(start));
                    return self.members(first, start);
                }
                TermKind::Global(name)
            }
            Kind::Dotted(_) if self.is_classic() => return self.function(),
            Kind::Mark(b':') if self.is_classic() => {
                return match self.repeated_label() {
                    Some(term) => Ok(term),
                    None => self.missing_value(),
                };
            }
            _ => return self.missing_value(),
        };
        Ok(self.leaf(kind, self.since(start)))
    }

    fn missing_value<T>(&self) -> Parsed<T> {
        self.unexpected("a value", "write a number, a name or an expression here")
    }

    /// Takes `@name` or `@1`.
    pub(super) fn local_name(&mut self) -> Parsed<Name> {
        let start = self.advance();
        if !self.is_adjacent() || !matches!(self.kind(), Kind::Name(_) | Kind::Number(_)) {
            return self.unexpected("a name straight after `@`", "write `@name`");
        }
        self.advance();
        Ok(self.intern(self.text(self.since(start))))
    }

    fn named(&mut self, name: Name) -> Parsed<TermId> {
        let start = self.advance();
        if self.at(b'(') && !self.is_classic() {
            return self.function_call(name, Prefix::None, start);
        }
        let first = self.leaf(TermKind::Name(name), start);
        self.members(first, start)
    }

    /// Each `::name` after a term.
    fn members(&mut self, mut term: TermId, start: Span) -> Parsed<TermId> {
        loop {
            let member = match self.kind() {
                Kind::Pair(b':', b':') if self.dialect == Dialect::Rust => {
                    let path = self.rust_path()?;
                    return Ok(self.leaf(path, self.since(start)));
                }
                Kind::Pair(b':', b':') => {
                    self.advance();
                    self.name("a label")?.0
                }
                _ => return Ok(term),
            };
            term = self.compound(TermKind::Member(term, member), start, &[term])?;
        }
    }

    fn quoted(&mut self) -> Parsed<TermKind> {
        let (text, span) = self.string("a string")?;
        let mut characters = text.chars();
        if let (true, Some(only), None) =
            (self.text(span).ends_with('\''), characters.next(), characters.next())
        {
            return Ok(TermKind::Character(only));
        }
        Ok(self.text_term(text))
    }

    pub(super) fn text_term(&mut self, text: String) -> TermKind {
        self.reader.tree.texts.push(text);
        TermKind::Text(self.reader.tree.texts.len() as u32 - 1)
    }

    /// `%` is lexed alone because between two values it is the remainder.
    fn binary_number(&mut self) -> Parsed<TermKind> {
        self.advance();
        let Some(value) = literal::digits(self.text(self.span()), 2) else {
            return self.unexpected("binary digits after `%`", "write `%1010`");
        };
        self.advance();
        Ok(TermKind::Number(value))
    }

    fn group(&mut self, close: u8) -> Parsed<TermId> {
        let start = self.advance();
        let inner = self.nested(Self::expression)?;
        if self.at(b',') && close == b']' {
            return fail(
                start,
                "only `.fill` takes a pattern in `[ ]`",
                "for a list, write `List().add(1, 2)`",
            );
        }
        self.expect(close)?;
        self.compound(TermKind::Unary(UnaryOp::Identity, inner), start, &[inner])
    }

    /// The expression in `{{ … }}`, which is how a macro prints a `macro_rules!` fragment, unless it
    /// has syntax that only Rust has.
    fn fragment(&mut self) -> Option<TermId> {
        let before = self.cursor;
        self.advance();
        if self.is_adjacent()
            && self.eat(b'{')
            && let Ok(inner) = self.nested(Self::expression)
            && self.eat(b'}')
            && self.eat(b'}')
        {
            return Some(inner);
        }
        if !self.reader.abandoned {
            self.cursor = before;
        }
        None
    }

    fn rust_block(&mut self) -> TermKind {
        let mut depth = 0;
        loop {
            depth += i32::from(self.at(b'{')) - i32::from(self.at(b'}'));
            self.advance();
            if depth == 0 || self.kind() == Kind::Eof {
                return TermKind::Rust;
            }
        }
    }

    /// The rest of a path, from a `::`.
    fn rust_path(&mut self) -> Parsed<TermKind> {
        while self.kind() == Kind::Pair(b':', b':') {
            self.advance();
            if !matches!(self.kind(), Kind::Name(_)) {
                return self.unexpected("a name", "put a Rust expression in braces: `{ … }`");
            }
            let last = self.advance();
            if self.at(b'(') {
                return self.unknown_function(last);
            }
        }
        Ok(TermKind::Rust)
    }

    /// One of ca65's functions, such as `.lobyte(x)`.
    fn function(&mut self) -> Parsed<TermId> {
        let name = self.advance();
        if !self.at(b'(') {
            return self.unknown_function(name);
        }
        let function = self.text(name).to_lowercase();
        let Some(meaning) = Function::named(&function) else { return self.unknown_function(name) };
        self.expect(b'(')?;
        let first = self.nested(Self::expression)?;
        let mut second = first;
        let kind = match meaning {
            Function::Unary(op) => TermKind::Unary(op, first),
            Function::RegisterByte(byte) => TermKind::RegisterByte(first, byte),
            Function::Binary(op) => {
                self.expect(b',')?;
                second = self.nested(Self::expression)?;
                TermKind::Binary(op, first, second)
            }
        };
        self.expect(b')')?;
        self.compound(kind, name, &[first, second])
    }

    fn unknown_function<T>(&self, name: Span) -> Parsed<T> {
        let fix = match self.is_classic() {
            true => "see the manual's page on classic syntax for the functions",
            false => "put a Rust expression in braces: `{ … }`",
        };
        fail(name, format!("the function `{}` is not supported", self.text(name)), fix)
    }
}

enum Function {
    Unary(UnaryOp),
    Binary(BinaryOp),
    RegisterByte(u8),
}

impl Function {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            ".lobyte" => Self::Unary(UnaryOp::LowByte),
            ".hibyte" => Self::Unary(UnaryOp::HighByte),
            ".bankbyte" => Self::Unary(UnaryOp::BankByte),
            ".min" => Self::Binary(BinaryOp::Min),
            ".max" => Self::Binary(BinaryOp::Max),
            ".sweet16_rl" => Self::RegisterByte(0),
            ".sweet16_rh" => Self::RegisterByte(1),
            _ => return None,
        })
    }
}
