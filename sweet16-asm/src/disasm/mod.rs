//! Bytes to source, in Kick's syntax. Whatever goes in, the output assembles back to it.
//!
//! `trace` follows the flow from the entry and changes instruction set at entries and RTNs, so that
//! only what can be reached is code; then it follows every other call of an interpreter.
//! `print` writes each instruction only if the assembler would
//! give exactly its bytes, and data otherwise.

mod decode;
mod interpreter;
mod print;
mod trace;

use std::fmt::Write;

use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::isa::{Cpu, Extensions};
use sweet16_base::settings::{Engine, Options};
use sweet16_base::target::MEMORY;

use crate::program::{DEFAULT_REGISTER_BASE, LineKind, Program};
use decode::{Dialect, Set, Widths};
pub use decode::{describe_bytecode, describe_machine};
use trace::Trace;

/// What the user has said about the bytes. Whatever is left out is worked out from them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hints {
    pub origin: Option<u16>,
    pub cpu: Option<Cpu>,
    pub extensions: Option<Extensions>,
    pub register_base: Option<u8>,
    pub interpreters: Vec<u16>,
    /// Where 6502 code starts, besides the program's own entry.
    pub entries: Vec<u16>,
}

impl Hints {
    /// The source of a program, starting from its entry.
    pub fn program(&self, program: &Program) -> String {
        let stated = Some(program.extensions()).filter(|&set| set != Extensions::None);
        let dialect = Dialect {
            cpu: self.cpu.unwrap_or(program.cpu()),
            extensions: self.extensions.or(stated),
            register_base: self.register_base.unwrap_or(program.register_base()),
        };
        let mut trace = Trace::new(program.bytes(), program.load_address(), dialect, true);
        trace.interpreters.clone_from(&self.interpreters);
        trace.find_outside_interpreters();
        trace.follow(program.entry(), Set::Machine(Widths::default()));
        for &entry in &self.entries {
            trace.follow(entry, Set::Machine(Widths::default()));
        }
        for line in program.lines() {
            if line.kind == LineKind::Bytecode {
                trace.follow_unlabelled(line.address, Set::Bytecode);
            }
        }
        trace.follow_every_entry();
        print::source(&trace, true, &Vec::from_iter(program.symbols()))
    }

    /// The source of bare bytecode, or `None` if it would run past $FFFF.
    pub fn bytecode(&self, bytecode: &[u8]) -> Option<String> {
        let trace = self.trace_bytecode(bytecode, self.origin.is_some())?;
        Some(print::source(&trace, self.origin.is_some(), &[]))
    }

    fn trace_bytecode<'b>(&self, bytecode: &'b [u8], is_placed: bool) -> Option<Trace<'b>> {
        let origin = self.origin.unwrap_or(0);
        if usize::from(origin) + bytecode.len() > MEMORY as usize {
            return None;
        }
        let register_base = self.register_base.unwrap_or(DEFAULT_REGISTER_BASE);
        let dialect = Dialect {
            cpu: self.cpu.unwrap_or_default(),
            extensions: self.extensions,
            register_base,
        };
        let mut trace = Trace::new(bytecode, origin, dialect, is_placed);
        trace.is_bare = true;
        trace.follow_unlabelled(origin, Set::Bytecode);
        Some(trace)
    }
}

/// The line that turns off the checks that arbitrary bytes can fail.
pub(crate) const ALLOW_ERRORS: &str = ".allow fallthrough, cross_branch, xjsr_to_bytecode\n";

/// Bare bytecode as a source with the same bytes, from which the linker can see what it uses.
pub(crate) fn for_linking(bytecode: &[u8], options: &Options) -> Result<String, Box<Diagnostic>> {
    let fail = |cause: String, fix: &str| Err(Box::new(Diagnostic::unplaced(cause).help(fix)));
    let Options { origin, cpu, extensions, register_base, .. } = *options;
    let hints = Hints { origin, cpu, extensions, register_base, ..Hints::default() };
    let Some(mut trace) = hints.trace_bytecode(bytecode, origin.is_some()) else {
        return fail(
            format!("the {} bytes of bytecode run past $FFFF", bytecode.len()),
            "choose a lower origin",
        );
    };
    if let Some(offset) = trace.first_guess {
        let cause = format!(
            "the opcode ${:02X} at offset {offset} depends on the extension set",
            bytecode[offset]
        );
        return fail(
            cause,
            "say which with `--extensions`, or `Assembler::extensions`: none, kick or sweeter16",
        );
    }
    if let Some(offset) = trace.cut_short {
        let cause =
            format!("the bytecode ends in the middle of the instruction at offset {offset}");
        return fail(cause, "copy or build it again");
    }
    if let Some(offset) = trace.first_absolute_jump.filter(|_| origin.is_none()) {
        let cause =
            format!("the bytecode jumps to an address at offset {offset}, so it cannot be moved");
        return fail(
            cause,
            "give the origin that it was assembled for, with `--origin` or `Assembler::origin`",
        );
    }
    if let Some(offset) = trace.first_data().filter(|_| options.engine == Some(Engine::Native)) {
        let cause =
            format!("the byte at offset {offset} may be data, which native code would move");
        return fail(cause, "translate the source instead, or use the `fast` engine");
    }
    trace.forget_machine_code();
    let mut source = String::from(ALLOW_ERRORS);
    if let Some(set) = extensions {
        let _ = writeln!(source, ".extensions {set}");
    }
    Ok(source + &print::source(&trace, origin.is_some(), &[]))
}
