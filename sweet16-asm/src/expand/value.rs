//! Terms to expressions: looking names up, and computing what can be computed already.

use super::Expander;
use super::pending::Reference;
use crate::expr::{Expr, Node, Value};
use crate::item::{Arg, Kind};
use crate::limits;
use crate::operator::{BinaryOp, UnaryOp};
use crate::source::Span;
use crate::symbol::{Definition, SymbolId};
use crate::syntax::tree::{Operand, Shape, TermId, TermKind};
use crate::syntax::vocabulary::Word;
use crate::syntax::{Dialect, Name};

impl Expander<'_> {
    pub(super) fn arg(&mut self, term: TermId) -> Arg {
        Arg { expr: self.expr(term), span: self.tree.term(term).span }
    }

    pub(super) fn invalid(&mut self) -> Expr {
        self.unit.exprs.add(Node::Invalid)
    }

    /// An operand's shape and value. A macro argument that is the whole operand brings its shape.
    pub(super) fn operand(&mut self, operand: &Operand) -> (Shape, Arg) {
        let term = self.tree.term(operand.term);
        let inherited = match (operand.shape, self.argument(operand.term)) {
            (Shape::Omitted, _) => Some((Shape::Omitted, Expr::ZERO)),
            (Shape::Direct, Some(argument)) => Some(argument),
            (Shape::Immediate, Some((Shape::Immediate, expr))) => Some((Shape::Immediate, expr)),
            (Shape::DirectY, Some((Shape::Indirect, expr))) => Some((Shape::IndirectY, expr)),
            _ => None,
        };
        let (shape, expr) = inherited.unwrap_or_else(|| (operand.shape, self.expr(operand.term)));
        (shape, Arg { expr, span: term.span })
    }

    /// The macro argument that a term is the name of.
    pub(super) fn argument(&self, term: TermId) -> Option<(Shape, Expr)> {
        let TermKind::Name(name) = self.tree.term(term).kind else { return None };
        if self.call == Default::default() {
            return None;
        }
        match self.unit.symbols[self.unit.symbols.find(self.scope, name)?].definition {
            Definition::Argument(shape, expr) => Some((shape, expr)),
            _ => None,
        }
    }

    /// An operand that must be a value, before which Kick sources write `#` at will.
    pub(super) fn plain(&mut self, operand: &Operand) -> Arg {
        let (shape, arg) = self.operand(operand);
        if is_value(shape) || shape == Shape::Immediate {
            return arg;
        }
        self.error(arg.span, "expected a plain value", "give one, with no `@` or index register");
        arg.with(self.invalid())
    }

    /// A number that must be known now, before any address is. `purpose` completes "cannot …".
    pub(super) fn constant_now(&mut self, arg: Arg, purpose: &str) -> Option<f64> {
        match self.unit.value(arg.expr) {
            Value::Number(value) => return Some(value),
            Value::Unknown => self.error(
                arg.span,
                format!("a label, or a name that is not defined yet, cannot {purpose}"),
                "use a constant that is defined above this line",
            ),
            other => self.unit.report_no_number(other, arg, self.place(arg.span), purpose),
        }
        None
    }

    pub(super) fn expr(&mut self, id: TermId) -> Expr {
        self.spend(1);
        let term = self.tree.term(id);
        let span = term.span;
        match term.kind {
            TermKind::Number(value) => self.unit.exprs.number(value),
            TermKind::Name(name) => match self.unit.symbols.find(self.scope, name) {
                Some(symbol) => self.use_symbol(symbol, span),
                None => self.unfound_name(name, span),
            },
            TermKind::Local(_)
            | TermKind::Global(_)
            | TermKind::Member(..)
            | TermKind::Repeated(..) => {
                let symbol = self.symbol(id);
                self.use_symbol(symbol, span)
            }
            TermKind::Character(character) => match self.encode(character, span) {
                Some(byte) => Expr::small(byte.into()),
                None => self.invalid(),
            },
            TermKind::Text(index) => self.text(self.tree.texts[index as usize].clone(), span),
            TermKind::Here => {
                let symbol = self.unit.symbols.anonymous(Definition::Label);
                self.push(Kind::Label(symbol), span);
                self.unit.symbol_expr(symbol)
            }
            TermKind::Rust => self.unit.exprs.add(Node::Rust(span)),
            TermKind::Defined(name) => {
                let symbols = &self.unit.symbols;
                let found = symbols.find(self.scope, name).map(|symbol| symbols[symbol].definition);
                Expr::small(found.is_some_and(|found| found != Definition::Awaited).into())
            }
            TermKind::RegisterByte(register, byte) => {
                let register = self.arg(register);
                self.register_byte(register, byte)
            }
            TermKind::Unary(op, inner) => {
                let saw_forward_name = self.saw_forward_name;
                let inner = self.expr(inner);
                // One byte of a value fits in zero page whatever the value turns out to be.
                if matches!(op, UnaryOp::LowByte | UnaryOp::HighByte) {
                    self.saw_forward_name = saw_forward_name;
                }
                self.unit.exprs.unary(op, inner)
            }
            TermKind::Binary(op, left, right) => self.binary(op, left, right, span),
            TermKind::Choice(test, yes, no) => {
                let test = self.expr(test);
                match self.unit.exprs.as_number(test) {
                    Some(test) => self.expr(if test == 0.0 { no } else { yes }),
                    None => {
                        let choice = Node::Choice(test, self.expr(yes), self.expr(no));
                        self.unit.exprs.add(choice)
                    }
                }
            }
            TermKind::Invalid => self.invalid(),
        }
    }

    /// The address of a byte of a register, whose number is checked like any other's.
    pub(super) fn register_byte(&mut self, register: Arg, byte: u8) -> Expr {
        let number = self.unit.exprs.unary(UnaryOp::RegisterNumber, register.expr);
        let number = self.shallow(number, register.span);
        if !self.unit.exprs.as_number(number).is_some_and(|n| (0.0..16.0).contains(&n)) {
            let exprs = &mut self.unit.exprs;
            let condition =
                register.with(exprs.binary(BinaryOp::ShiftRight, number, Expr::small(4)));
            let message = exprs.text("there is no such register: SWEET16 has R0 to R15".into());
            self.push(Kind::ErrorIf { condition, message }, register.span);
        }
        self.unit.register_byte(number, byte)
    }

    fn binary(&mut self, op: BinaryOp, left: TermId, right: TermId, span: Span) -> Expr {
        let left = self.expr(left);
        match (op, self.unit.exprs.as_number(left)) {
            (BinaryOp::And, Some(0.0)) => return Expr::ZERO,
            (BinaryOp::Or, Some(value)) if value != 0.0 => return Expr::small(1),
            _ => {}
        }
        let right = self.expr(right);
        let exprs = &self.unit.exprs;
        if exprs.as_text(left).or(exprs.as_text(right)).is_some() {
            let shown = |expr| {
                let number = || exprs.as_number(expr).map(|number| number.to_string());
                exprs.as_text(expr).map(str::to_owned).or_else(number)
            };
            match (op, shown(left).zip(shown(right))) {
                (BinaryOp::Add, Some((left, right))) => return self.text(left + &right, span),
                (BinaryOp::Equal, Some((left, right))) => {
                    return Expr::small((left == right).into());
                }
                (BinaryOp::NotEqual, Some((left, right))) => {
                    return Expr::small((left != right).into());
                }
                _ => {}
            }
        }
        self.unit.exprs.binary(op, left, right)
    }

    fn text(&mut self, text: String, span: Span) -> Expr {
        if text.len() > limits::TEXT_BYTES {
            let cause = format!(
                "this text is longer than {} bytes, which is the limit",
                limits::TEXT_BYTES
            );
            self.error(span, cause, "shorten it");
            return self.invalid();
        }
        self.spend(text.len() / 16);
        self.unit.exprs.text(text)
    }

    fn use_symbol(&mut self, symbol: SymbolId, span: Span) -> Expr {
        let entry = &self.unit.symbols[symbol];
        match entry.definition {
            Definition::Label => {}
            Definition::Variable(expr) => return expr,
            Definition::Equate(expr) => {
                if matches!(
                    self.unit.exprs.node(expr),
                    Node::Number(_) | Node::Text(_) | Node::Register(_)
                ) {
                    return expr;
                }
            }
            Definition::Argument(shape, expr) if is_value(shape) => return expr,
            Definition::Argument(shape, _) => {
                let (cause, fix) = match shape {
                    Shape::Omitted => ("this argument was not given", "give it in the call"),
                    _ => (
                        "this argument has an addressing mode, so it cannot be part of an expression",
                        "pass a plain value, and write the mode in the macro",
                    ),
                };
                self.error(span, cause, fix);
                return self.invalid();
            }
            Definition::Awaited => self.saw_forward_name = true,
            Definition::Namespace => {}
        }
        self.unit.symbol_expr(symbol)
    }

    fn unfound_name(&mut self, name: Name, span: Span) -> Expr {
        if let Word::Register(number) = self.unit.context.names.word(name) {
            return self.unit.exprs.add(Node::Register(number));
        }
        if let Some(expr) = self.engine_name(name, span) {
            return expr;
        }
        // Only classic syntax can define a name that was not declared when its scope began.
        if self.dialect(span) == Dialect::Rust && super::pending::is_rust_constant(self.name(name))
        {
            return self.unit.exprs.add(Node::Rust(span));
        }
        let symbol = self.later(Reference::Name(self.scope, name), span);
        self.use_symbol(symbol, span)
    }

    /// The symbol that a term names, or one that will stand for it once all names are known.
    fn symbol(&mut self, id: TermId) -> SymbolId {
        let term = self.tree.term(id);
        let reference = match term.kind {
            TermKind::Name(name) => Reference::Name(self.scope, name),
            TermKind::Global(name) => Reference::Name(self.root, name),
            TermKind::Local(name) => Reference::Name(self.local_scope(), name),
            TermKind::Member(owner, name) => Reference::Member(self.symbol(owner), name),
            TermKind::Repeated(name, steps) => Reference::Repeated {
                scope: self.scope,
                name,
                steps,
                from: self.unit.symbols.next_id(),
            },
            _ => unreachable!("the parser puts only names before a dot"),
        };
        let is_forward = matches!(term.kind, TermKind::Repeated(_, 1..));
        let found = if is_forward { None } else { self.look_up(reference) };
        found.unwrap_or_else(|| self.later(reference, term.span))
    }

    pub(super) fn encode(&mut self, character: char, span: Span) -> Option<u8> {
        let encoding = self.state.encoding;
        let byte = encoding.encode(character);
        if byte.is_none() {
            let fix = match character {
                '^' => "the C64 has `↑` in its place",
                '_' => "the C64 has `←` in its place",
                '\\' => "the C64 has `£` in its place; for escapes in a file, write `@\"…\"`",
                '\n' | '\r' => "the screen has no control codes: use `.encoding \"petscii_mixed\"`",
                _ => "leave it out, or give its code with `.byte`",
            };
            let kind =
                if encoding == crate::encoding::Encoding::Ascii { "ASCII" } else { "PETSCII" };
            let cause = format!("{character:?} has no {kind} form in the encoding `{encoding}`");
            self.error(span, cause, fix);
        }
        byte
    }
}

/// Whether an operand is a value with at most brackets round it.
pub(super) fn is_value(shape: Shape) -> bool {
    matches!(shape, Shape::Direct | Shape::Indirect | Shape::Bracketed)
}
