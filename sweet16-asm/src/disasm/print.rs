//! Writing a trace as source.

use std::fmt::Write;

use rustc_hash::FxHashSet;
use sweet16_base::isa::{Cpu, Op};
use sweet16_base::language::vocabulary::Word;

use super::decode::{Decoded, Operation, Widths, hex};
use super::trace::Trace;
use crate::program::{DEFAULT_REGISTER_BASE, Symbol};

const BYTES_IN_LINE: usize = 8;
/// A run of one byte this long is written as `.fill`.
const SHORTEST_FILL: usize = 16;

/// The source for a trace. `names` are labels that addresses already have.
pub(super) fn source(trace: &Trace<'_>, has_origin: bool, symbols: &[Symbol]) -> String {
    let mut printer = Printer {
        trace,
        labels: labels(trace, symbols),
        out: String::new(),
        widths: Widths::default(),
    };
    printer.header(has_origin);
    let mut offset = 0;
    while offset < trace.bytes.len() {
        if let Some(label) = &printer.labels[offset] {
            let _ = writeln!(printer.out, "{label}:");
        }
        offset += match &trace.instructions[offset] {
            Some(found) => printer.instruction(found, offset),
            None => printer.data(offset),
        };
    }
    printer.out
}

/// The offset of the instruction that holds a byte, or of the byte itself if it is data.
fn start_of(trace: &Trace<'_>, offset: usize) -> usize {
    const LONGEST: usize = 4;
    let holds = |&start: &usize| {
        trace.instructions[start].as_ref().is_some_and(|found| offset < start + found.len)
    };
    (offset.saturating_sub(LONGEST - 1)..offset).find(holds).unwrap_or(offset)
}

/// The label, if any, at each offset.
fn labels(trace: &Trace<'_>, symbols: &[Symbol]) -> Vec<Option<String>> {
    let mut labels = vec![None; trace.bytes.len()];
    let mut taken = FxHashSet::default();
    for offset in 0..labels.len() {
        if trace.referenced[offset] {
            let start = start_of(trace, offset);
            let name = format!("L{:04X}", usize::from(trace.origin) + start);
            taken.insert(name.clone());
            labels[start] = Some(name);
        }
    }
    for symbol in symbols {
        let name = symbol.name.replace('.', "_");
        if symbol.is_label
            && let Some(offset) = trace.offset_of(symbol.value.into())
            && start_of(trace, offset) == offset
            && Word::of(&name) == Word::Plain
            && taken.insert(name.clone())
        {
            labels[offset] = Some(name);
        }
    }
    labels
}

struct Printer<'a> {
    trace: &'a Trace<'a>,
    labels: Vec<Option<String>>,
    out: String,
    widths: Widths,
}

impl Printer<'_> {
    fn header(&mut self, has_origin: bool) {
        let Trace { dialect, origin, instructions, .. } = self.trace;
        if dialect.cpu != Cpu::Nmos6502 {
            let _ = writeln!(self.out, ".cpu {}", dialect.cpu);
        }
        let names_a_register = |found: &Option<Decoded>| {
            matches!(
                found,
                Some(Decoded { operation: Operation::Bytecode(Op::Setm | Op::Seti), .. })
            )
        };
        if dialect.register_base != DEFAULT_REGISTER_BASE
            && instructions.iter().any(names_a_register)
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
        let mut shown = String::from(" ");
        for byte in bytes {
            let _ = write!(shown, " {byte:02X}");
        }
        let text = found.text(|address| self.address(found, address, offset));
        self.line(&text, offset, &shown);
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
        match start.and_then(|(start, offset)| Some((self.labels[start].as_ref()?, offset - start)))
        {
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
        let Trace { bytes, instructions, .. } = self.trace;
        let goes_on =
            |at: usize| at < bytes.len() && instructions[at].is_none() && self.labels[at].is_none();
        let (mut run, mut len) = (1, 1);
        while goes_on(offset + run) && bytes[offset + run] == bytes[offset] {
            run += 1;
        }
        while len < BYTES_IN_LINE && goes_on(offset + len) {
            len += 1;
        }
        let bytes = &bytes[offset..][..len];
        if run >= SHORTEST_FILL {
            self.line(&format!(".fill {run}, ${:02X}", bytes[0]), offset, "");
            return run;
        }
        self.line(&byte_list(bytes), offset, "");
        bytes.len()
    }
}

fn byte_list(bytes: &[u8]) -> String {
    let mut list = format!(".byte ${:02X}", bytes[0]);
    for byte in &bytes[1..] {
        let _ = write!(list, ", ${byte:02X}");
    }
    list
}
