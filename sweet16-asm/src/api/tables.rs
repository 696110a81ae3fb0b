//! From what the passes have built to a `Program`, with its tables of symbols, lines and probes.

use sweet16_base::context::Context;
use sweet16_base::ir::expr::{Expr, Value};
use sweet16_base::ir::item::{Kind, Segment};
use sweet16_base::ir::symbol::{Definition, SymbolId};
use sweet16_base::source::Span;

use super::pipeline::Built;
use crate::passes::call_stubs::NativeLabel;
use crate::program::{Late, Parts, Program, SourceLine, Tables};

/// Finds the line on which a span starts, where that is not in the assembler's own sources.
pub(super) type Locate<'a> = &'a dyn Fn(Span) -> Option<SourceLine<'a>>;

/// The addresses in a `Program` that Rust data can move, apart from those in its tables.
#[derive(Clone, Copy, Debug)]
pub struct Addresses {
    /// Where the program starts.
    pub entry: Late,
    /// The first and last address of the interpreters.
    pub engine: Option<[Late; 2]>,
}

impl Built {
    /// The program. Given `locate`, it has its tables too.
    pub fn program(&mut self, context: &Context, locate: Option<Locate>) -> (Program, Addresses) {
        let mut tables = Tables::default();
        if let Some(locate) = locate {
            self.symbols(context, &mut tables);
            self.lines_and_probes(context, &mut tables, locate);
        }
        let engine = self
            .linked
            .engine
            .and_then(|(first, end)| Some([self.value_of(first)?, self.value_of(end)?.before()]));
        let parts = Parts {
            bytes: std::mem::take(&mut self.image.bytes).into(),
            load_address: self.image.start,
            target: self.settings.target.unwrap_or_default(),
            cpu: self.settings.cpu,
            extensions: self.settings.extensions,
            register_base: self.settings.register_base,
            engine: engine.map(|[first, last]| (first.offset as u16, last.offset as u16)),
            ..tables.finish()
        };
        let program = Program { parts };
        let entry = self.entry(&program);
        (program.with_entry(entry.offset as u16), Addresses { entry, engine })
    }

    fn late(&mut self, address: Expr) -> Late {
        self.output.patches.late(&self.unit, address)
    }

    /// The true address of `provisional`, which lies at the start of an item.
    fn address(&mut self, item: usize, provisional: u32) -> Late {
        let shift = self.shifts.as_ref().map(|shifts| shifts.before(item));
        let shift = shift.map_or(Late::known(0), |shift| self.late(shift));
        Late { offset: shift.offset + provisional as i32, ..shift }
    }

    fn value_of(&mut self, symbol: SymbolId) -> Option<Late> {
        let shifts = self.shifts.as_ref().filter(|shifts| shifts.has_gaps());
        let expr = match (
            self.unit.symbols.values[symbol.index()],
            self.unit.symbols[symbol].definition,
        ) {
            (Value::Rust, Definition::Label) => shifts?.label(symbol)?,
            (Value::Rust, _) if shifts.is_some() => self.unit.symbol_expr(symbol),
            (value, _) => return Some(Late::known(value.integer()?.try_into().ok()?)),
        };
        Some(self.late(expr))
    }

    fn entry(&mut self, program: &Program) -> Late {
        let stub = self.unit.items.iter().find_map(|item| match item.kind {
            Kind::BasicStub(target) if !item.skipped => Some(target.expr),
            _ => None,
        });
        let stub = self.shifts.as_ref().and_then(|shifts| shifts.sys_target).or(stub);
        let started = self.linked.start.and_then(|start| self.value_of(start));
        started
            .or_else(|| stub.map(|target| self.late(target)))
            .or_else(|| program.sys_address().map(|address| Late::known(address.into())))
            .unwrap_or_else(|| self.first_code_segment())
    }

    /// The start of the first segment that has code in it.
    fn first_code_segment(&mut self) -> Late {
        if let Some(start) = self.parted.first_code {
            return self.late(start);
        }
        for item in &self.unit.items {
            if item.kind.is_code()
                && item.len > 0
                && let Some(run) =
                    self.output.runs.iter().find(|run| run.addresses().contains(&item.address))
            {
                return Late::known(run.address as i32);
            }
        }
        self.parted.parts.first().map_or(Late::known(self.image.start.into()), |part| part.address)
    }

    fn symbols(&mut self, context: &Context, tables: &mut Tables) {
        let mut name = String::new();
        for symbol in self.unit.symbols.ids() {
            if self.unit.symbols.qualified_name(symbol, &context.names, &mut name).is_some()
                && let Some(value) = self.value_of(symbol)
            {
                let is_label = self.unit.symbols[symbol].definition == Definition::Label;
                tables.symbol(&name, value, is_label);
            }
        }
        for &NativeLabel { label, stub } in &std::mem::take(&mut self.native_labels) {
            if self.unit.symbols.qualified_name(label, &context.names, &mut name).is_some() {
                tables.native_label(&name, stub.and_then(|stub| self.value_of(stub)));
            }
        }
        for &(name, symbol) in &std::mem::take(&mut self.linked.exports) {
            if let Some(value) = self.value_of(symbol) {
                tables.symbol(name, value, true);
            }
        }
    }

    fn lines_and_probes(&mut self, context: &Context, tables: &mut Tables, locate: Locate) {
        let items = std::mem::take(&mut self.unit.items);
        let mut is_virtual = false;
        let mut rest = items.iter().enumerate().filter(|(_, item)| !item.skipped).peekable();
        while let Some((at, item)) = rest.next() {
            match item.kind {
                Kind::Origin(_, segment) => is_virtual = segment == Segment::Virtual,
                Kind::Floating(_) => is_virtual = false,
                Kind::Probe(kind) => tables.probe(self.address(at, item.address), kind),
                _ => {}
            }
            let span = item.place.span;
            let may_grow = self.shifts.as_ref().is_some_and(|shifts| shifts.is_gap(at));
            let is_listed =
                (item.len > 0 || may_grow) && !is_virtual && !context.file(span.file).built_in;
            let Some(kind) = item.kind.line_kind().filter(|_| is_listed) else { continue };
            // One statement may have made several items, with labels of its own between them.
            let (mut after, mut end) = (at + 1, item.address + item.len);
            while let Some((at, more)) = rest.next_if(|(_, next)| {
                let is_label = matches!(next.kind, Kind::Label(_));
                next.place == item.place
                    && next.address == end
                    && (is_label
                        || next.kind.line_kind() == Some(kind) && next.is_added == item.is_added)
            }) {
                (after, end) = (at + 1, end + more.len);
            }
            let source = locate(span).unwrap_or_else(|| {
                let line = context.sources.line(span);
                let text = context.sources.line_text(span.file, line).into();
                SourceLine { file: context.sources.name(span.file).into(), line, text }
            });
            let bounds = [self.address(at, item.address), self.address(after, end).before()];
            tables.line(bounds, &source, kind, item.is_added);
        }
        self.unit.items = items;
    }
}
