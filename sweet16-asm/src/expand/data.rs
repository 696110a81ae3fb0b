//! Data directives and origins.

use super::Expander;
use crate::emit::Field;
use crate::expr::{Expr, Node};
use crate::item::{Arg, Item, Kind, Segment};
use crate::layout::MEMORY;
use crate::limits;
use crate::program::BASIC_START;
use crate::source::Span;
use crate::symbol::{Definition, ScopeKind};
use crate::syntax::tree::{Binary, Fill, Operand, TermId};

/// How many terms emission computes in the time of one step of expansion.
const TERMS_IN_A_STEP: usize = 16;
/// Where Kick's `BasicUpstart2` goes on, whatever the length of its line.
const AFTER_UPSTART: u16 = 0x080E;

impl Expander<'_> {
    pub(super) fn origin(&mut self, term: TermId, segment: Segment, span: Span) {
        let mut address = self.arg(term);
        if segment != Segment::Virtual
            && let Some(origin) = self.state.origin.take().filter(|_| !self.state.has_bytes)
        {
            address.expr = Expr::small(origin);
        }
        self.push(Kind::Origin(address, segment), span);
    }

    pub(super) fn data(&mut self, width: u8, values: &[Operand], span: Span) {
        for value in values {
            let arg = self.plain(value);
            let field = Field::data(width);
            match self.unit.exprs.node(arg.expr) {
                Node::Number(value) if field.holds(value) => {
                    self.bytes(&(value as i64).to_le_bytes()[..width.into()], span);
                }
                Node::Text(index) if width == 1 => {
                    let text = self.unit.exprs.texts[index as usize].clone();
                    let bytes: Vec<u8> =
                        text.chars().map(|c| self.encode(c, arg.span).unwrap_or(0)).collect();
                    self.bytes(&bytes, span);
                }
                _ => self.push(Kind::Value(arg, width), span),
            }
        }
    }

    /// Adds known bytes, to the last item if the same statement made it.
    fn bytes(&mut self, bytes: &[u8], span: Span) {
        if self.unit.data.len() + bytes.len() > limits::DATA_BYTES {
            let cause = format!("the data passes the limit of {} MiB", limits::DATA_BYTES >> 20);
            return self.stop(span, cause, "a program has 64 KiB to live in");
        }
        let place = self.place(span);
        let start = self.unit.data.len() as u32;
        self.unit.data.extend_from_slice(bytes);
        let end = self.unit.data.len() as u32;
        match self.unit.items.last_mut() {
            Some(Item { kind: Kind::Bytes(run), place: last, .. }) if *last == place => {
                run.end = end
            }
            _ => self.push(Kind::Bytes(start..end), span),
        }
    }

    pub(super) fn fill(&mut self, fill: &Fill, span: Span) {
        let count = self.arg(fill.count);
        let outer = self.scope;
        if let Some(name) = fill.index {
            self.scope = self.unit.symbols.new_scope(Some(outer), ScopeKind::Transparent);
            let index = self.unit.exprs.add(Node::Index);
            self.bind(self.scope, name, Definition::Variable(index), span);
        }
        let steps_before = self.steps_left;
        let value = self.arg(fill.value);
        self.scope = outer;
        // Emission computes the value anew for each position, and a long one must be paid for.
        let cost = (steps_before - self.steps_left) / TERMS_IN_A_STEP;
        let rounds = self.unit.exprs.as_number(count.expr).unwrap_or(MEMORY.into());
        self.spend(cost.saturating_mul(rounds.min(MEMORY.into()) as usize));
        self.may_go_on(span);
        self.push(Kind::Fill { count, value, width: fill.width }, span);
    }

    pub(super) fn binary_file(&mut self, binary: &Binary, span: Span) {
        let mut bytes = &binary.bytes[..];
        for (term, is_offset) in [(binary.offset, true), (binary.len, false)] {
            let Some(arg) = term.map(|term| self.arg(term)) else { continue };
            let Some(count) = self.constant_now(arg, "select part of a file") else { return };
            let Some((head, tail)) =
                bytes.split_at_checked(count as usize).filter(|_| count >= 0.0)
            else {
                let cause =
                    format!("{count} is outside the {} bytes that the file has here", bytes.len());
                return self.error(arg.span, cause, "check the offset and the length");
            };
            bytes = if is_offset { tail } else { head };
        }
        self.bytes(bytes, span);
    }

    /// Kick's `BasicUpstart(address)`, or `BasicUpstart2`, which also sets the origin.
    pub(super) fn basic_upstart(
        &mut self,
        operands: &[Operand],
        places: bool,
        span: Span,
    ) -> Option<()> {
        let [target] =
            self.exactly(operands, "the address to start at", "BasicUpstart2(start)", span)?;
        let target = self.plain(target);
        let at = |address| Kind::Origin(Arg { expr: Expr::small(address), span }, Segment::Placed);
        if places {
            if self.state.origin.is_some_and(|origin| origin != BASIC_START) {
                let cause =
                    "`BasicUpstart2` puts the program at $0801, but another origin was asked for";
                self.error(span, cause, "leave out `--origin`");
            }
            self.push(at(BASIC_START), span);
        }
        self.push(Kind::BasicStub(target), span);
        if places {
            self.push(at(AFTER_UPSTART), span);
        }
        Some(())
    }

    /// The operands, if there are `N`. `wanted` says what they are, and `usage` shows it.
    pub(super) fn exactly<'o, const N: usize>(
        &mut self,
        operands: &'o [Operand],
        wanted: &str,
        usage: &str,
        span: Span,
    ) -> Option<&'o [Operand; N]> {
        let exact = operands.try_into().ok();
        if exact.is_none() {
            let at = operands.get(N).map_or(span, |extra| self.tree.term(extra.term).span);
            let name = self.unit.context.text(span);
            let (cause, fix) = (
                format!("`{name}` takes {wanted}"),
                format!("write `{}`", usage.replace('%', name)),
            );
            self.error(at, cause, fix);
        }
        exact
    }
}
