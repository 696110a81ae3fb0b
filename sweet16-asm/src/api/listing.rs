//! The listing: each source line beside its address and bytes.
//!
//! A macro's lines follow its call and are marked `+`. Native code follows its SWEET16 line, one
//! 6502 instruction to a row. What the linker added is one row, and what was added for a far branch
//! is spelt out.

use std::fmt::{self, Write};
use std::ops::Range;

use sweet16_base::context::Context;
use sweet16_base::ir::item::{Item, Kind};
use sweet16_base::ir::settings::Settings;
use sweet16_base::source::{FileId, Span};

use super::pipeline::Built;
use crate::disasm::{describe_bytecode, describe_machine};
use crate::program::{Line, LineKind, Program};

const BYTES_IN_ROW: usize = 4;
/// A long run of data is cut short after so many rows.
const ROWS_OF_DATA: usize = 4;
const SOURCE_COLUMN: usize = 19;

pub(super) struct Listing<'a> {
    context: &'a Context,
    settings: &'a Settings,
    /// The items that are listed, with their bytes.
    items: Vec<(&'a Item, &'a [u8])>,
}

impl<'a> Listing<'a> {
    pub fn new(built: &'a Built, context: &'a Context) -> Self {
        let Built { unit, settings, output, .. } = built;
        let (mut rest, mut items) = (&output.written[..], Vec::new());
        for item in &unit.items {
            if let Some(bytes @ [_, ..]) = rest.split_off(..item.len as usize) {
                items.push((item, bytes));
            }
        }
        Self { context, settings, items }
    }

    fn line(&self, span: Span) -> (FileId, u32) {
        (span.file, self.context.sources.line(span))
    }
}

impl fmt::Display for Listing<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let context = self.context;
        let mut page = Page {
            out,
            context,
            settings: self.settings,
            shown: vec![0; context.files.len()],
            file: None,
        };
        let same_row = |(a, bytes): &(&Item, &[u8]), (b, _): &(&Item, &[u8])| {
            let is_ours = |item: &Item| context.file(item.place.span.file).built_in;
            let is_one_line = || {
                a.place.call == b.place.call
                    && a.is_added == b.is_added
                    && self.line(a.place.span) == self.line(b.place.span)
            };
            a.address + bytes.len() as u32 == b.address
                && (is_ours(a) && is_ours(b) || is_one_line())
        };
        for group in self.items.chunk_by(same_row) {
            let first = group[0].0;
            let (file, line) = self.line(first.place.span);
            let mut bytes = Vec::new();
            for (_, own) in group {
                bytes.extend_from_slice(own);
            }
            if context.file(file).built_in {
                linked(page.out, first.address, bytes.len())?;
                continue;
            }
            if first.is_added {
                added(page.out, line)?;
                for &(item, bytes) in group {
                    page.instructions(item, bytes)?;
                }
                continue;
            }
            let in_macro = first.place.call != Default::default();
            let (outer_file, outer_line) = self.line(context.outermost(first.place));
            page.show_lines_to(outer_file, outer_line - u32::from(!in_macro))?;
            page.mark_shown(outer_file, outer_line);
            let text = context.sources.line_text(file, line);
            let mark = if in_macro { '+' } else { ' ' };
            if group.iter().all(|(item, _)| item.kind.line_kind() != Some(LineKind::Native)) {
                rows(page.out, first.address, &bytes, mark, text)?;
                continue;
            }
            rows(page.out, first.address, &[], mark, text)?;
            for &(item, bytes) in group {
                page.instructions(item, bytes)?;
            }
        }
        page.show_lines_to(FileId(0), context.sources.text(FileId(0)).lines().count() as u32)
    }
}

struct Page<'a, 'f> {
    out: &'a mut fmt::Formatter<'f>,
    context: &'a Context,
    settings: &'a Settings,
    /// For each file, the last line that has been shown.
    shown: Vec<u32>,
    file: Option<FileId>,
}

impl Page<'_, '_> {
    fn mark_shown(&mut self, file: FileId, line: u32) {
        let shown = &mut self.shown[usize::from(file.0)];
        *shown = line.max(*shown);
    }

    /// Shows the lines that made no bytes, up to and with `last`.
    fn show_lines_to(&mut self, file: FileId, last: u32) -> fmt::Result {
        let sources = &self.context.sources;
        if self.file.replace(file) != Some(file) {
            heading(self.out, sources.name(file))?;
        }
        for line in self.shown[usize::from(file.0)] + 1..=last {
            writeln!(
                self.out,
                "{}",
                format!("{:SOURCE_COLUMN$}{}", "", sources.line_text(file, line)).trim_end()
            )?;
        }
        self.mark_shown(file, last);
        Ok(())
    }

    fn instructions(&mut self, item: &Item, bytes: &[u8]) -> fmt::Result {
        let Settings { cpu, extensions, register_base, .. } = *self.settings;
        instructions(self.out, item.address, bytes, &|address, bytes| match &item.kind {
            Kind::Bytecode(_) => describe_bytecode(extensions, register_base, address, bytes),
            Kind::Machine(machine) => describe_machine(machine.cpu, address, bytes),
            kind => describe_machine(cpu, address, bytes).filter(|_| kind.is_code()),
        })
    }
}

impl Program {
    /// Each label, and each line that made bytes, beside its address and those bytes. Unlike
    /// [`Assembly::listing`](crate::Assembly::listing), this needs no source file, so it serves a
    /// program from a macro. A packed program is listed as it is once unpacked.
    pub fn to_listing(&self) -> String {
        let (mut text, unpacked) = (String::new(), self.unpacked());
        let program = unpacked.as_ref().map_or(self, |unpacked| &unpacked.program);
        program.write_listing(&mut text).expect("writing to a string cannot fail");
        text
    }

    fn write_listing(&self, out: &mut dyn Write) -> fmt::Result {
        let mut lines: Vec<_> = self.lines().collect();
        lines.sort_by_key(|line| line.address);
        let symbols = self.symbols_by_value();
        let (mut symbols, mut file) = (&symbols[..], None);
        let (start, mut next) =
            (usize::from(self.load_address()), usize::from(self.load_address()));
        let bytes = |range: Range<usize>| {
            self.bytes()
                .get(range.start.wrapping_sub(start)..range.end.wrapping_sub(start))
                .unwrap_or_default()
        };
        // What has no line is the linker's, unless it is the zeros between two segments.
        let unlisted = |out: &mut dyn Write, range: Range<usize>| match bytes(range.clone()) {
            between if between.iter().all(|&byte| byte == 0) => Ok(()),
            between => linked(out, range.start as u32, between.len()),
        };
        let same_row = |a: &Line, b: &Line| {
            (a.file, a.line, a.is_added, a.last.wrapping_add(1))
                == (b.file, b.line, b.is_added, b.address)
        };
        for group in lines.chunk_by(same_row) {
            let (first, end) = (group[0], usize::from(group[group.len() - 1].last) + 1);
            unlisted(out, next..first.address.into())?;
            next = end;
            if file.replace(first.file) != Some(first.file) {
                heading(out, first.file)?;
            }
            while let [symbol, later @ ..] = symbols
                && usize::from(symbol.value) < end
            {
                symbols = later;
                let own_name = symbol.name.rsplit_once('.').map_or(symbol.name, |(_, last)| last);
                let is_shown = first.text.contains(format!("{own_name}:").as_str());
                if symbol.is_label && symbol.value == first.address && !is_shown {
                    rows(out, symbol.value.into(), &[], ' ', &format!("{}:", symbol.name))?;
                }
            }
            if first.is_added {
                added(out, first.line)?;
            } else if group.iter().any(|line| line.kind == LineKind::Native) {
                rows(out, first.address.into(), &[], ' ', first.text)?;
            } else {
                rows(out, first.address.into(), bytes(first.address.into()..end), ' ', first.text)?;
                continue;
            }
            for line in group {
                let own = bytes(line.address.into()..usize::from(line.last) + 1);
                instructions(out, line.address.into(), own, &|address, bytes| match line.kind {
                    LineKind::Bytecode => {
                        describe_bytecode(self.extensions(), self.register_base(), address, bytes)
                    }
                    kind => describe_machine(self.cpu(), address, bytes)
                        .filter(|_| kind != LineKind::Data),
                })?;
            }
        }
        unlisted(out, next..start + self.bytes().len())
    }
}

fn heading(out: &mut dyn Write, file: &str) -> fmt::Result {
    writeln!(out, "{:SOURCE_COLUMN$}// {}", "", file.replace(char::is_control, " "))
}

fn linked(out: &mut dyn Write, address: u32, len: usize) -> fmt::Result {
    rows(out, address, &[], ' ', &format!("// added by the linker: {len} bytes"))
}

fn added(out: &mut dyn Write, line: u32) -> fmt::Result {
    writeln!(out, "{:SOURCE_COLUMN$}// added for the far branch on line {line}", "")
}

fn rows(out: &mut dyn Write, address: u32, bytes: &[u8], mark: char, text: &str) -> fmt::Result {
    let mut chunks = bytes.chunks(BYTES_IN_ROW);
    for index in 0..chunks.len().clamp(1, ROWS_OF_DATA) {
        let mut row = format!("{:04X} ", address as usize + index * BYTES_IN_ROW);
        for byte in chunks.next().unwrap_or_default() {
            write!(row, " {byte:02X}")?;
        }
        if index == 0 {
            row = format!("{row:0$}{mark}{text}", SOURCE_COLUMN - 1);
        }
        writeln!(out, "{}", row.trim_end())?;
    }
    match bytes.len().saturating_sub(ROWS_OF_DATA * BYTES_IN_ROW) {
        0 => Ok(()),
        more => writeln!(out, "      … {more} more"),
    }
}

/// The text and the length of the instruction that some bytes start with, given its address.
type Describe<'a> = &'a dyn Fn(u16, &[u8]) -> Option<(String, usize)>;

/// One instruction to a row.
fn instructions(
    out: &mut dyn Write,
    mut address: u32,
    mut bytes: &[u8],
    describe: Describe,
) -> fmt::Result {
    while !bytes.is_empty() {
        let (text, len) = describe(address as u16, bytes).unwrap_or((String::new(), bytes.len()));
        rows(out, address, &bytes[..len], ' ', &format!("                {text}"))?;
        (address, bytes) = (address + len as u32, &bytes[len..]);
    }
    Ok(())
}
