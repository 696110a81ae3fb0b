//! Data directives.

use sweet16_base::ir::expr::Node;
use sweet16_base::ir::field::Field;
use sweet16_base::ir::item::{Arg, Item, Kind};
use sweet16_base::ir::symbol::{ScopeKind, SymbolId};
use sweet16_base::language::Dialect;
use sweet16_base::language::operator::UnaryOp;
use sweet16_base::limits;
use sweet16_base::source::{self, Span};
use sweet16_base::target::MEMORY;

use super::Expander;
use crate::script::Value;
use crate::syntax::tree::{Binary, FileFormat, Fill, Operand, TermId, TermKind};

impl Expander<'_> {
    pub(super) fn data(&mut self, width: u8, operands: &[Operand], span: Span) {
        let (tree, is_here) =
            (self.script.tree, |kind| matches!(kind, TermKind::Here | TermKind::Call(..)));
        // In Kick, `*` is the start of the statement all through it, so the values come first.
        let evaluates_first = operands.len() > 1
            && self.script.dialect(span) != Dialect::Classic
            && operands.iter().any(|operand| tree.contains(operand.term, &is_here));
        let is_spread =
            |operand: &Operand| matches!(tree.term(operand.term).kind, TermKind::Spread(_));
        let mut early = Vec::new();
        for operand in operands {
            if evaluates_first && !is_spread(operand) {
                early.push(self.script.plain_value(operand));
            }
        }
        let mut early = early.into_iter();
        for operand in operands {
            if !self.script.spread(operand.term, span) {
                let value = early.next().unwrap_or_else(|| self.script.plain_value(operand));
                self.store(value, width, self.script.span_of(operand.term), span);
            }
        }
    }

    /// Adds one value, which is written at `at` in the statement at `span`.
    fn store(&mut self, value: Value, width: u8, at: Span, span: Span) {
        let number = match value {
            Value::Number(number) if number.is_finite() => Ok(number),
            Value::Text(id) if width == 1 => {
                let bytes = self.script.encode(&self.script.memory.heap.text(id), at);
                return self.bytes(&bytes, span);
            }
            _ => {
                let expr = self.script.expr_of(value, at);
                self.script.unit.exprs.as_number(expr).ok_or(expr)
            }
        };
        let expr = match number {
            Ok(number) if Field::data(width).holds(number) => {
                return self.bytes(&(number as i64).to_le_bytes()[..width.into()], span);
            }
            Ok(number) => self.script.unit.exprs.number(number),
            Err(expr) => expr,
        };
        self.script.budget.spend(1);
        self.script.push(Kind::Value(Arg { expr, span: at }, width), span);
    }

    pub(super) fn text(&mut self, term: TermId, span: Span) {
        match self.script.text(term) {
            Some(text) => {
                let bytes = self.script.encode(&text, self.script.span_of(term));
                self.bytes(&bytes, span);
            }
            None => self.script.push(Kind::Invalid, span),
        }
    }

    /// Adds known bytes, to the last item if the same statement made it.
    pub(super) fn bytes(&mut self, bytes: &[u8], span: Span) {
        if self.script.unit.data.len() + bytes.len() > limits::DATA_BYTES {
            let cause = format!("the data passes the limit of {} MiB", limits::DATA_BYTES >> 20);
            return self.script.stop(span, cause, "a program has 64 KiB to live in");
        }
        let place = self.script.place(span);
        let start = self.script.unit.data.len() as u32;
        self.script.unit.data.extend_from_slice(bytes);
        let end = self.script.unit.data.len() as u32;
        match self.script.unit.items.last_mut() {
            Some(Item { kind: Kind::Bytes(run), place: last, .. })
                if *last == place && run.end == start =>
            {
                run.end = end
            }
            _ => self.script.push(Kind::Bytes(start..end), span),
        }
    }

    pub(super) fn fill(&mut self, fill: &Fill, label: Option<SymbolId>, span: Span) {
        let count = self.script.arg(fill.count);
        let is_known = self.script.unit.exprs.as_number(count.expr).is_some();
        let is_plain = |&term: &TermId| !self.script.runs_script(term);
        let is_literal =
            |&term: &TermId| matches!(self.script.tree.term(term).kind, TermKind::Number(_));
        // One item does for plain arithmetic, and lets the count wait for layout or for rustc. But a
        // Kick file has the arithmetic of scripts, in which a division by zero is no error.
        if let ([value], false) = (&fill.values[..], fill.is_split)
            && is_plain(value)
            && (!is_known || is_literal(value) || !self.script.context.is_kick_file(span))
        {
            return self.fill_later(count, *value, fill, span);
        }
        let purpose = match &fill.values[..] {
            _ if fill.is_split => "be the length of a `.lohifill`",
            [_] => "be the length of a fill whose value calls a script",
            _ => "be the length of a fill of several values",
        };
        let (Some(index), Some(len)) = (fill.index, self.script.constant_now(count, purpose))
        else {
            return self.failed_fill(fill, label, span);
        };
        if !Field::COUNT.holds(len) {
            let (cause, fix) = Field::COUNT.explain(len as i64);
            self.script.error(count.span, cause, fix);
            return self.failed_fill(fill, label, span);
        }
        // As in a list of values, `*` is the start of the statement.
        let mut values = Vec::new();
        for position in 0..len as usize {
            if !self.script.is_within_limits(span) {
                return;
            }
            for &term in &fill.values {
                self.script.budget.spend_on_script(2);
                let value = self.script.with_variable(index, Value::count(position), term);
                values.push((value, self.script.span_of(term)));
            }
        }
        if fill.is_split {
            return self.split_tables(&values, label, span);
        }
        for &(value, at) in &values {
            let value = self.script.apply_unary(UnaryOp::Identity, value, at);
            match value {
                Value::Text(_) => self.script.report_wrong_kind(value, "a number", at),
                _ => self.store(value, fill.width, at, span),
            }
        }
    }

    /// Stands in for a fill that has an error, so that uses of `lo` and `hi` cause no more.
    fn failed_fill(&mut self, fill: &Fill, label: Option<SymbolId>, span: Span) {
        if fill.is_split {
            self.split_tables(&[], label, span);
        }
        self.script.push(Kind::Invalid, span);
    }

    /// A fill whose value is computed for each position when the bytes are written.
    fn fill_later(&mut self, count: Arg, value: TermId, fill: &Fill, span: Span) {
        let steps_before = self.script.budget.steps_left();
        let at = self.script.span_of(value);
        let value = match fill.index {
            Some(name) => {
                let index = Value::Deferred(self.script.unit.exprs.add(Node::Index));
                self.script.with_variable(name, index, value)
            }
            None => self.script.value(value),
        };
        let value = Arg { expr: self.script.expr_of(value, at), span: at };
        // A long value must be paid for at each position, though there it costs a script step only.
        let cost =
            (steps_before - self.script.budget.steps_left()) / limits::SCRIPT_STEPS_IN_A_STEP;
        let rounds = self.script.unit.exprs.as_number(count.expr).unwrap_or(MEMORY.into());
        self.script.budget.spend_on_script(cost.saturating_mul(rounds.min(MEMORY.into()) as usize));
        self.script.may_go_on(span);
        self.script.push(Kind::Fill { count, value, width: fill.width }, span);
    }

    /// `.lohifill`: a table of low bytes and one of high bytes, which are the members of its label.
    fn split_tables(&mut self, values: &[(Value, Span)], label: Option<SymbolId>, span: Span) {
        let scope = match label {
            Some(_) => self.owned_scope(self.script.scopes.current(), label),
            None => self.inner_scope(ScopeKind::Anonymous),
        };
        for &(name, half) in &[("lo", UnaryOp::LowByte), ("hi", UnaryOp::HighByte)] {
            let name = self.script.context.names.intern(name);
            let table = self.script.unit.symbols.declare(scope, name);
            self.script.label(table, span);
            for &(value, at) in values {
                let byte = self.script.apply_unary(half, value, at);
                self.store(byte, 1, at, span);
            }
        }
    }

    pub(super) fn binary_file(&mut self, binary: &Binary, span: Span) {
        let at = self.script.span_of(binary.name);
        let file = self.script.text(binary.name).map(|name| self.script.read_file(&name, at));
        let Some(file) = file.and_then(|file| self.script.reported(file, at)) else {
            return self.script.push(Kind::Invalid, span);
        };
        let file = match binary.format {
            FileFormat::Raw => file,
            FileFormat::C64 => file.get(2..).unwrap_or_default().into(),
            FileFormat::Text => self.script.encode_imported(&source::decode_narrow(file), at),
        };
        let mut bytes = &file[..];
        for &(term, is_offset) in &[(binary.offset, true), (binary.len, false)] {
            let Some(term) = term else { continue };
            let Some(mut count) = self.script.number(term, "select part of a file") else { return };
            if is_offset && self.script.context.is_kick_file(span) {
                count = count.min(bytes.len() as f64);
            }
            let Some((head, tail)) =
                bytes.split_at_checked(count as usize).filter(|_| count >= 0.0)
            else {
                let cause =
                    format!("{count} is outside the {} bytes that the file has here", bytes.len());
                return self.script.error(
                    self.script.span_of(term),
                    cause,
                    "check the offset and the length",
                );
            };
            bytes = if is_offset { tail } else { head };
        }
        self.bytes(bytes, span);
    }

    /// The operands, if there are `N`. `wanted` says what they are, and `usage` shows it.
    pub(super) fn exactly<'o, const N: usize>(
        &mut self,
        operands: &'o [Operand],
        wanted: &str,
        usage: &str,
        span: Span,
    ) -> Option<&'o [Operand; N]> {
        let exact = operands.first_chunk();
        if operands.len() == N {
            return exact;
        }
        self.wrong_operand_count(operands.get(N), wanted, usage, span);
        None
    }

    fn wrong_operand_count(
        &mut self,
        extra: Option<&Operand>,
        wanted: &str,
        usage: &str,
        span: Span,
    ) {
        let at = extra.map_or(span, |extra| self.script.span_of(extra.term));
        let name = self.script.context.text(span);
        let cause = format!("`{name}` takes {wanted}");
        let fix = format!("write `{}`", usage.replace('%', name));
        self.script.error(at, cause, fix);
    }
}
