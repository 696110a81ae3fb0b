//! The stages of one assembly, in order.

use std::path::PathBuf;

use crate::context::{CallId, Context};
use crate::diagnostic::{Diagnostic, Severity};
use crate::emit::{self, Image, Output};
use crate::item::{Kind, Segment};
use crate::link::Linked;
use crate::options::Options;
use crate::program::{Parts, Probe, Program, Tables};
use crate::sort::sort_by_number;
use crate::source::Span;
use crate::symbol::{Definition, SymbolId};
use crate::syntax::{Input, Reader, hint_at_other_syntax};
use crate::unit::Unit;
use crate::{check, expand, layout, link, native};

/// An assembly that has run to its end, or as far as its errors let it.
pub(crate) struct Outcome {
    pub unit: Unit,
    /// Present if there were no errors.
    pub built: Option<Built>,
}

pub(crate) struct Built {
    pub output: Output,
    pub image: Image,
    pub linked: Linked,
}

pub(crate) fn run(input: Input, options: &Options) -> Outcome {
    let mut context = Context::default();
    context.dependencies.extend(input.path.clone().filter(|path: &PathBuf| path.is_file()));
    let mut reader = Reader::new(&mut context, &options.include_dirs);
    let body = reader.parse(input);
    let Reader { tree, warnings, abandoned, .. } = reader;

    let mut unit = Unit::new(context, options);
    expand::predefine(&mut unit);
    let expanded = !abandoned && expand::program(&mut unit, &tree, &body, options);
    drop((tree, body));
    let built = expanded.then(|| build(&mut unit, options)).flatten();

    if !unit.settings.allowed.contains(&check::Check::CommentedCode) {
        warnings.into_iter().for_each(|warning| unit.context.report(CallId::default(), warning));
    }
    // An error in our own sources can only be the echo of one in the user's.
    let Context { diagnostics, files, .. } = &mut unit.context;
    let is_ours = |found: &Diagnostic| {
        found.span.is_some_and(|span| files[usize::from(span.file.0)].built_in)
    };
    if diagnostics.iter().any(|found| found.severity == Severity::Error && !is_ours(found)) {
        diagnostics.retain(|found| !is_ours(found));
    }
    // Stages find errors in their own order; people read them in the source's.
    sort_by_number(&mut unit.context.diagnostics, |found| {
        found.span.map_or(u64::MAX, |span| u64::from(span.file.0) << 32 | u64::from(span.start))
    });
    hint_at_other_syntax(&mut unit.context);
    Outcome { built: built.filter(|_| !unit.context.has_errors()), unit }
}

fn build(unit: &mut Unit, options: &Options) -> Option<Built> {
    expand::order_equates(unit);
    let is_bare = link::is_bare(unit, options.bare);
    check::before_layout(unit, is_bare);
    let has_bytes = unit.items.iter().any(|item| item.kind.line_kind().is_some());
    let bare = is_bare.then(|| link::wrap_bare(unit));
    let uses_sweet16 = link::uses_sweet16(unit);
    native::translate(unit);
    let linked = link::link(unit, bare, uses_sweet16);
    expand::order_equates(unit);
    if !layout::lay_out(unit) || link::fill_padding(unit) && !layout::lay_out(unit) {
        return None;
    }
    let mut output = emit::emit(unit);
    let image = Image::compose(unit, &mut output);
    if unit.settings.link && (!has_bytes || image.bytes.is_empty()) && !unit.context.has_errors() {
        let cause =
            format!("`{}` has no code or data", unit.context.sources.name(Default::default()));
        let error = Diagnostic::unplaced(cause)
            .help("add an instruction, or check that this is the right source");
        unit.context.report(CallId::default(), error);
    }
    if !unit.context.has_errors() {
        check::after_layout(unit, &output.runs, linked.uses_sweet16);
    }
    Some(Built { output, image, linked })
}

impl Built {
    /// The program. Given `line_of`, the line on which a span starts, it has its tables too.
    pub fn program(&mut self, unit: &Unit, line_of: Option<&dyn Fn(Span) -> u32>) -> Program {
        let address_of = |symbol: SymbolId| unit.symbols.values[symbol.index()].integer();
        let mut tables = Tables::default();
        if let Some(line_of) = line_of {
            self.symbols(unit, &mut tables);
            lines_and_probes(unit, &mut tables, line_of);
        }
        let engine = self.linked.engine.and_then(|(first, end)| {
            Some((address_of(first)? as u16, (address_of(end)? - 1) as u16))
        });
        let parts = Parts {
            bytes: std::mem::take(&mut self.image.bytes).into(),
            load_address: self.image.start,
            cpu: unit.settings.cpu,
            extensions: unit.settings.extensions,
            register_base: unit.settings.register_base,
            engine,
            ..tables.finish()
        };
        let program = Program { parts };
        let stub = || {
            unit.items.iter().find_map(|item| match item.kind {
                Kind::BasicStub(target) if !item.skipped => unit.value(target.expr).integer(),
                _ => None,
            })
        };
        let started =
            self.linked.start.and_then(address_of).or_else(stub).map(|entry| entry as u16);
        let entry = started
            .or_else(|| program.sys_address())
            .unwrap_or_else(|| self.first_code_segment(unit));
        program.with_entry(entry)
    }

    /// The start of the first segment that has code in it.
    fn first_code_segment(&self, unit: &Unit) -> u16 {
        let code = unit.items.iter().filter(|item| item.kind.is_code() && item.len > 0);
        let mut runs = code.filter_map(|item| {
            self.output.runs.iter().find(|run| run.addresses().contains(&item.address))
        });
        runs.next().map_or(self.image.start, |run| run.address as u16)
    }

    fn symbols(&self, unit: &Unit, tables: &mut Tables) {
        let value_of =
            |symbol: SymbolId| u16::try_from(unit.symbols.values[symbol.index()].integer()?).ok();
        let mut name = String::new();
        for symbol in unit.symbols.ids() {
            if let Some(value) = value_of(symbol)
                && unit.symbols.qualified_name(symbol, &unit.context.names, &mut name).is_some()
            {
                tables.symbol(&name, value, unit.symbols[symbol].definition == Definition::Label);
            }
        }
        for &(name, symbol) in &self.linked.exports {
            if let Some(value) = value_of(symbol) {
                tables.symbol(name, value, true);
            }
        }
    }
}

fn lines_and_probes(unit: &Unit, tables: &mut Tables, line_of: &dyn Fn(Span) -> u32) {
    let mut numbers = vec![None; unit.context.files.len()];
    let mut is_virtual = false;
    let mut items = unit.items.iter().filter(|item| !item.skipped).peekable();
    while let Some(item) = items.next() {
        match item.kind {
            Kind::Origin(_, segment) => is_virtual = segment == Segment::Virtual,
            Kind::Floating(_) => is_virtual = false,
            Kind::Probe(kind) => tables.probe(Probe { address: item.address as u16, kind }),
            _ => {}
        }
        let file = item.place.span.file;
        let is_listed = item.len > 0 && !is_virtual && !unit.context.file(file).built_in;
        let Some(kind) = item.kind.line_kind().filter(|_| is_listed) else { continue };
        // One statement may have made several items, with labels of its own between them.
        let mut end = item.address + item.len;
        while let Some(more) = items.next_if(|next| {
            let is_label = matches!(next.kind, Kind::Label(_));
            next.place == item.place
                && next.address == end
                && (is_label || next.kind.line_kind() == Some(kind))
        }) {
            end += more.len;
        }
        let number = *numbers[usize::from(file.0)]
            .get_or_insert_with(|| tables.file(unit.context.sources.name(file)));
        tables.line(item.address as u16, (end - 1) as u16, number, line_of(item.place.span), kind);
    }
}
