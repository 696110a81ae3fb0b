//! The arguments of classic macros, which stand for their text, as in ca65.
//!
//! Given `1+2`, `arg*2` is 5; `*` and `:+` count from where they are used; and an argument can be
//! the name of a label, a mnemonic or an index register. So an argument is kept as the pieces that
//! it was written in, and an expression in a macro is ranked again with those in their places.

use std::rc::Rc;

use super::Expander;
use super::value::{gives_a_byte, is_value};
use crate::expr::Expr;
use crate::limits;
use crate::operator::{BinaryOp, UnaryOp};
use crate::source::Span;
use crate::symbol::{Definition, ScopeId, SymbolId};
use crate::syntax::tree::{Operand, Shape, TermId, TermKind};
use crate::syntax::{Dialect, Name, rank};

#[derive(Clone, Copy)]
pub(super) enum Piece {
    /// A term without operators, and the scope that it was written in. It is never an argument.
    Leaf(TermId, ScopeId),
    Value(Expr),
    Prefix(UnaryOp),
    Infix(BinaryOp),
    Open,
    Close,
}

/// The pieces that are still to be read.
struct Reading<'p> {
    rest: &'p [Piece],
    span: Span,
    /// Whether there are so many that results must be kept shallow.
    is_long: bool,
}

impl Expander<'_> {
    /// The shape and the pieces of an operand in the call of a classic macro.
    pub(super) fn written_argument(&mut self, operand: &Operand) -> (Shape, Rc<[Piece]>) {
        let inherited = self.inherited(operand);
        if let Some((shape, argument)) = inherited
            && let Some(pieces) = self.written.get(&argument)
        {
            return (shape, pieces.clone());
        }
        let mut pieces = Vec::new();
        match (operand.shape, inherited) {
            (Shape::Omitted, _) | (_, Some(_)) => {
                let (shape, arg) = self.operand(operand);
                return (shape, Rc::new([Piece::Value(arg.expr)]));
            }
            (Shape::Indirect | Shape::Bracketed, _) => self.spell_group(operand.term, &mut pieces),
            _ => self.spell(operand.term, &mut pieces),
        }
        (operand.shape, pieces.into())
    }

    /// The name that `name` stands for, which is itself unless it is an argument, and its scope.
    pub(super) fn alias(&self, name: Name) -> (Name, ScopeId) {
        if self.in_classic_macro
            && let Some(symbol) = self.unit.symbols.find(self.scope, name)
            && let Definition::Argument(Shape::Direct, _) = self.unit.symbols[symbol].definition
            && let Some(&[Piece::Leaf(term, scope)]) = self.written.get(&symbol).map(|all| &**all)
            && let TermKind::Name(name) = self.tree.term(term).kind
        {
            return (name, scope);
        }
        (name, self.scope)
    }

    /// The value of an argument of either kind of macro.
    pub(super) fn argument_value(&mut self, argument: SymbolId, span: Span) -> Expr {
        match (self.written.get(&argument).cloned(), self.unit.symbols[argument].definition) {
            (Some(pieces), _) => self.read(&pieces, span),
            (None, Definition::Argument(_, expr)) => expr,
            _ => unreachable!("only arguments are asked for"),
        }
    }

    /// The value of a term with operators in a classic macro.
    pub(super) fn substituted(&mut self, term: TermId) -> Expr {
        let mut pieces = Vec::new();
        self.spell(term, &mut pieces);
        self.read(&pieces, self.tree.term(term).span)
    }

    fn spell(&mut self, id: TermId, pieces: &mut Vec<Piece>) {
        let term = self.tree.term(id);
        match term.kind {
            TermKind::Unary(UnaryOp::Identity, inner) => self.spell_group(inner, pieces),
            TermKind::Unary(op, inner) => {
                pieces.push(Piece::Prefix(op));
                self.spell(inner, pieces);
            }
            TermKind::Binary(op, left, right) => {
                self.spell(left, pieces);
                pieces.push(Piece::Infix(op));
                self.spell(right, pieces);
            }
            TermKind::RegisterByte(..) | TermKind::Choice(..) => self.spell_value(id, pieces),
            _ => match self.argument(id) {
                None => pieces.push(Piece::Leaf(id, self.scope)),
                Some((shape, argument)) => match self.written.get(&argument).cloned() {
                    Some(inner) if is_value(shape) && self.may_go_on(term.span) => {
                        self.spend(inner.len());
                        pieces.extend(&*inner);
                    }
                    _ => self.spell_value(id, pieces),
                },
            },
        }
    }

    fn spell_group(&mut self, inner: TermId, pieces: &mut Vec<Piece>) {
        pieces.push(Piece::Open);
        self.spell(inner, pieces);
        pieces.push(Piece::Close);
    }

    fn spell_value(&mut self, id: TermId, pieces: &mut Vec<Piece>) {
        let expr = self.expr(id);
        pieces.push(Piece::Value(self.shallow(expr, self.tree.term(id).span)));
    }

    fn read(&mut self, pieces: &[Piece], span: Span) -> Expr {
        self.spend(pieces.len());
        if !self.may_go_on(span) {
            return self.invalid();
        }
        let is_long = pieces.len() > limits::NESTING;
        self.chain(&mut Reading { rest: pieces, span, is_long }, 0, 0, true)
    }

    /// Operands joined by the operators that rank above `looser`. Unless it is `needed`, nothing in
    /// it is looked up.
    fn chain(&mut self, from: &mut Reading, looser: u8, depth: u16, needed: bool) -> Expr {
        let forward = self.forward;
        let mut left = self.link(from, depth, needed);
        while let Some(&Piece::Infix(op)) = from.rest.first()
            && rank(op, Dialect::Classic) > looser
        {
            from.rest = &from.rest[1..];
            let settled = self.settled_by(op, left);
            let needed = needed && settled.is_none();
            let right = self.chain(from, rank(op, Dialect::Classic), depth + 1, needed);
            left = settled.unwrap_or_else(|| self.combine(op, left, right, from.span));
            self.forward = if op.gives_truth() { forward } else { self.forward };
            if from.is_long {
                left = self.shallow(left, from.span);
            }
        }
        left
    }

    fn link(&mut self, from: &mut Reading, depth: u16, needed: bool) -> Expr {
        if depth > limits::EXPRESSION_DEPTH {
            let limit = limits::EXPRESSION_DEPTH;
            let cause = format!("arguments nest this more than {limit} deep, which is the limit");
            self.stop(from.span, cause, "pass a constant on, rather than an expression");
            from.rest = &[];
        }
        match from.rest.split_off_first() {
            Some(&Piece::Leaf(term, scope)) if needed => {
                let here = std::mem::replace(&mut self.scope, scope);
                let expr = self.expr(term);
                self.scope = here;
                expr
            }
            Some(&Piece::Value(expr)) => expr,
            Some(&Piece::Prefix(op)) => {
                let forward = self.forward;
                let inner = match op {
                    UnaryOp::Not => self.chain(from, 0, depth + 1, needed),
                    _ => self.link(from, depth + 1, needed),
                };
                self.forward = if gives_a_byte(op) { forward } else { self.forward };
                self.unit.exprs.unary(op, inner)
            }
            Some(Piece::Open) => {
                let inner = self.chain(from, 0, depth + 1, needed);
                from.rest.split_off_first();
                inner
            }
            _ => Expr::ZERO,
        }
    }
}
