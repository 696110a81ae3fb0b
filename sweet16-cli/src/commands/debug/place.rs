//! The places and the things that debugger commands name.

use std::path::Path;

use sweet16_asm::Program;
use sweet16_asm::isa::Register;
use sweet16_asm::program::{Line, LineKind};
use sweet16_runtime::Watch;

use crate::number;

pub fn register(text: &str) -> Option<Register> {
    Register::new(text.strip_prefix(['r', 'R'])?.parse().ok()?)
}

pub fn watch(text: &str, program: &Program) -> Result<Watch, String> {
    if let Some(register) = register(text) {
        return Ok(Watch::Register(register));
    }
    match number::range(text, 1, program)? {
        (_, 0 | 0x10000) => Err(format!("cannot watch {text}: use a length from 1 to 65535")),
        (address, len) => Ok(Watch::Memory(address, len as u16)),
    }
}

/// The addresses of a label, an address, `FILE:LINE`, or a line of `main_file`. A plain number is
/// a line if that file has code so far down, and an address otherwise.
pub fn code(text: &str, program: &Program, main_file: &str) -> Result<Vec<u16>, String> {
    let (file, line) = text.rsplit_once(':').unwrap_or(("", text));
    let file = if file.is_empty() { main_file } else { file };
    if let Ok(line) = line.parse() {
        let addresses = line_addresses(program, file, line);
        if !addresses.is_empty() {
            return Ok(addresses);
        } else if text.contains(':') || line < 0x100 {
            return Err(format!("{file} has no code at line {line} or after it"));
        }
    }
    Ok(vec![number::address(text, program)?])
}

/// The addresses of `line`, or of the next line that has code. A line in a macro or a loop has one
/// for each time that it was assembled.
fn line_addresses(program: &Program, file: &str, line: u32) -> Vec<u16> {
    let is_candidate = |it: &Line<'_>| {
        it.kind != LineKind::Data && it.line >= line && Path::new(it.file).ends_with(file)
    };
    let candidates: Vec<_> = program.lines().filter(is_candidate).collect();
    let first = candidates.iter().map(|it| it.line).min();
    let mut statements: Vec<_> = candidates.iter().filter(|it| Some(it.line) == first).collect();
    // A far branch passes through its relays too, which would pause it again.
    if statements.iter().any(|it| !it.is_added) {
        statements.retain(|it| !it.is_added);
    }
    let runs = statements.chunk_by(|left, right| left.last.wrapping_add(1) == right.address);
    // Native code puts a loop's label after what it hoisted out, and every pass goes through the label.
    let is_loop = |line: &&&Line<'_>| {
        line.kind == LineKind::Native
            && program.symbols().any(|it| it.is_label && it.value == line.address)
    };
    runs.map(|run| run.iter().rfind(is_loop).unwrap_or(&run[0]).address).collect()
}
