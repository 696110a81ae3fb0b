//! `.sizeof` and `.tag`.

use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::item::{Item, Kind, Sizing};
use sweet16_base::language::operator::BinaryOp;
use sweet16_base::source::Span;

use crate::expand::Expander;
use crate::syntax::token::{Token, TokenKind};

/// A place from which bytes are counted.
pub(super) struct Mark {
    segment: usize,
    item: usize,
    address: Expr,
}

impl Expander<'_> {
    /// The current place, if the program asks for any size.
    pub(super) fn mark(&mut self, span: Span) -> Option<Mark> {
        if !self.classic.tree.has_sizeof {
            return None;
        }
        let address = match self.script.unit.items.last() {
            Some(&Item { kind: Kind::Label(label), .. }) => self.script.unit.symbol_expr(label),
            _ => self.script.here(span),
        };
        Some(Mark { segment: self.current_segment(), item: self.script.unit.items.len(), address })
    }

    /// Starts to count the bytes of the line that a label is in.
    pub(super) fn measure_line(&mut self, label: Token) {
        if self.classic.tree.has_sizeof && label.symbol_name().is_some() {
            let symbol = self.defined_symbol(&[label]);
            self.classic.measured = symbol.zip(self.mark(label.span));
            if let Some(symbol) = symbol {
                self.classic.sizes.insert(symbol, Expr::ZERO);
            }
        }
    }

    /// As in ca65, only a line's own instruction or data counts, and nothing that a macro adds.
    pub(super) fn end_line(&mut self) {
        if let Some((label, start)) = self.classic.measured.take()
            && let Some(span) = self.classic.batch.statements.last().map(|last| last.span)
        {
            self.flush();
            match self.size_since(&start, span) {
                Some(size) => self.classic.sizes.insert(label, size),
                None => self.classic.sizes.remove(&label),
            };
        }
    }

    /// The bytes that have gone into a mark's segment since, unless an origin hides them.
    pub(super) fn size_since(&mut self, start: &Mark, span: Span) -> Option<Expr> {
        let current = self.current_segment();
        self.swap_segment(start.segment);
        let items = self.script.unit.items.get(start.item..).unwrap_or_default();
        self.script.budget.spend_on_script(items.len());
        let size = match self.known_len(items) {
            Some(size) => Some(self.script.unit.exprs.number(size)),
            None if items.iter().any(|item| matches!(item.kind, Kind::Origin(..))) => None,
            None => {
                let end = self.script.here(span);
                Some(self.script.unit.exprs.binary(BinaryOp::Subtract, end, start.address))
            }
        };
        self.swap_segment(current);
        size
    }

    fn known_len(&self, items: &[Item]) -> Option<f64> {
        let mut len = 0.0;
        for item in items {
            len += match &item.kind {
                Kind::Label(_) | Kind::Equate(_) | Kind::Origin(..) | Kind::ErrorIf { .. } => 0.0,
                Kind::Bytes(run) => run.len() as f64,
                Kind::Value(_, width) => (*width).into(),
                Kind::Fill { count, width, .. } => {
                    self.script.unit.value(count.expr).number()? * f64::from(*width)
                }
                Kind::Machine(code) if code.sizing != Sizing::Shortest => code.len().into(),
                _ => return None,
            };
        }
        Some(len)
    }

    /// The size of what `path` names: a number, or else a name for what layout will find.
    pub(super) fn size_token(&mut self, at: Token, path: &[Token]) -> Option<Token> {
        let symbol = self.defined_symbol(path);
        let Some(&size) = symbol.and_then(|symbol| self.classic.sizes.get(&symbol)) else {
            let fix = "name a struct, a field, a closed scope or a label that is defined above";
            let span = path.last().map_or(at.span, |last| last.written);
            self.script.error(span, "the size of this is not known here", fix);
            return None;
        };
        if let Some(size) = self.script.unit.exprs.as_number(size) {
            return Some(self.number_token(at, size as i64));
        }
        let names = &mut self.script.context.names;
        let name = names.intern("size");
        let name = names.twin(name);
        let symbol = self.script.unit.symbols.declare(self.script.scopes.current(), name);
        // So that its value alone decides the width of an address.
        self.classic.zero_page_names.insert(name);
        self.script.claim(symbol, at.span);
        self.script.equate(symbol, size, at.span);
        Some(at.with(TokenKind::Name(name)))
    }

    /// `.tag Type`, which reserves its size.
    pub(super) fn tag(&mut self, line: &[Token]) {
        if let Some(size) = self.size_token(line[0], &line[1..]) {
            let reserve = TokenKind::Dotted(self.script.context.names.intern(".res"));
            self.add_line(&[line[0].with(reserve), size]);
        }
    }
}
