//! Writing a trace as source.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::decode::{Decoded, Operation, Widths, hex};
use super::trace::Trace;
use crate::isa::{Cpu, Op};
use crate::program::DEFAULT_REGISTER_BASE;
use crate::syntax::vocabulary::Word;

const BYTES_IN_LINE: usize = 8;
/// A run of one byte this long is written as `.fill`.
const SHORTEST_FILL: usize = 16;

/// The source for a trace. `names` are labels that addresses already have.
pub(super) fn source<'n>(
    trace: &Trace<'_>,
    has_origin: bool,
    names: impl IntoIterator<Item = (u16, &'n str)>,
) -> String {
    let mut printer = Printer {
        trace,
        labels: labels(trace, names),
        out: String::new(),
        widths: Widths::default(),
    };
    printer.header(has_origin);
    let mut offset = 0;
    while offset < trace.bytes.len() {
        if let Some(label) = printer.labels.get(&offset) {
            let _ = writeln!(printer.out, "{label}:");
        }
        offset += match trace.instructions.get(&offset) {
            Some(found) => printer.instruction(found, offset),
            None => printer.data(offset),
        };
    }
    printer.out
}

/// The offset of the instruction that holds a byte, or of the byte itself if it is data.
fn start_of(trace: &Trace<'_>, offset: usize) -> usize {
    let before = trace.instructions.range(..=offset).next_back();
    before.filter(|&(start, found)| offset < start + found.len).map_or(offset, |(&start, _)| start)
}

fn labels<'n>(
    trace: &Trace<'_>,
    names: impl IntoIterator<Item = (u16, &'n str)>,
) -> BTreeMap<usize, String> {
    let made_up = |offset: usize| format!("L{:04X}", usize::from(trace.origin) + offset);
    let starts = trace.referenced.iter().map(|&offset| start_of(trace, offset));
    let mut labels: BTreeMap<_, _> = starts.map(|offset| (offset, made_up(offset))).collect();
    let mut taken: BTreeSet<String> = labels.values().cloned().collect();
    for (address, name) in names {
        let name = name.replace('.', "_");
        let is_usable = Word::of(&name) == Word::Plain;
        if let Some(offset) =
            trace.offset_of(address.into()).filter(|&offset| start_of(trace, offset) == offset)
            && is_usable
            && taken.insert(name.clone())
        {
            labels.insert(offset, name);
        }
    }
    labels
}

struct Printer<'a> {
    trace: &'a Trace<'a>,
    labels: BTreeMap<usize, String>,
    out: String,
    widths: Widths,
}

impl Printer<'_> {
    fn header(&mut self, has_origin: bool) {
        let Trace { dialect, origin, instructions, .. } = self.trace;
        if dialect.cpu != Cpu::Nmos6502 {
            let _ = writeln!(self.out, ".cpu {}", dialect.cpu);
        }
        let names_a_register =
            |found: &Decoded| matches!(found.operation, Operation::Bytecode(Op::Setm | Op::Seti));
        if dialect.register_base != DEFAULT_REGISTER_BASE
            && instructions.values().any(names_a_register)
        {
            let _ = writeln!(self.out, ".zp ${:02X}", dialect.register_base);
        }
        if has_origin {
            let _ = writeln!(self.out, "* = ${origin:04X}");
        }
    }

    fn line(&mut self, text: &str, offset: usize, remark: &str) {
        let address = usize::from(self.trace.origin) + offset;
        let _ = writeln!(self.out, "        {text:31} // {address:04X}{remark}");
    }

    fn instruction(&mut self, found: &Decoded, offset: usize) -> usize {
        let bytes = &self.trace.bytes[offset..][..found.len];
        let is_in_memory = found.address.is_none_or(|address| u16::try_from(address).is_ok());
        if !found.is_exact || !is_in_memory && self.trace.is_placed {
            self.line(&byte_list(bytes), offset, &format!("  {}", found.text(hex)));
            return found.len;
        }
        if let Operation::Machine(.., widths) = found.operation {
            self.switch_widths(widths);
        }
        let shown: String = bytes
            .iter()
            .flat_map(|byte| format!(" {byte:02X}").into_bytes())
            .map(char::from)
            .collect();
        let text = found.text(|address| self.address(found, address, offset));
        self.line(&text, offset, &format!(" {shown}"));
        found.len
    }

    fn switch_widths(&mut self, widths: Widths) {
        let old = std::mem::replace(&mut self.widths, widths);
        for (register, was, is) in
            [('a', old.accumulator, widths.accumulator), ('i', old.index, widths.index)]
        {
            if was != is {
                let _ = writeln!(self.out, "        .{register}{}", if is { 16 } else { 8 });
            }
        }
    }

    fn address(&self, found: &Decoded, address: i32, from: usize) -> String {
        let inside =
            self.trace.offset_of(address).filter(|_| found.is_relative || self.trace.is_placed);
        let start = inside.map(|offset| (start_of(self.trace, offset), offset));
        match start.and_then(|(start, offset)| Some((self.labels.get(&start)?, offset - start))) {
            Some((label, 0)) => label.clone(),
            Some((label, into)) => format!("{label}+{into}"),
            None if found.is_relative && !self.trace.is_placed => {
                format!("*{:+}", address - i32::from(self.trace.origin) - from as i32)
            }
            None => hex(address),
        }
    }

    /// Writes one line of the data at `offset`, and gives its length.
    fn data(&mut self, offset: usize) -> usize {
        let next_code = self.trace.instructions.range(offset..).next().map(|(&at, _)| at);
        let next_label = self.labels.range(offset + 1..).next().map(|(&at, _)| at);
        let end = next_code.into_iter().chain(next_label).min().unwrap_or(self.trace.bytes.len());
        let bytes = &self.trace.bytes[offset..end];
        let run = bytes.iter().take_while(|&&byte| byte == bytes[0]).count();
        if run >= SHORTEST_FILL {
            self.line(&format!(".fill {run}, ${:02X}", bytes[0]), offset, "");
            return run;
        }
        let bytes = &bytes[..bytes.len().min(BYTES_IN_LINE)];
        self.line(&byte_list(bytes), offset, "");
        bytes.len()
    }
}

fn byte_list(bytes: &[u8]) -> String {
    let values: Vec<_> = bytes.iter().map(|byte| format!("${byte:02X}")).collect();
    format!(".byte {}", values.join(", "))
}
