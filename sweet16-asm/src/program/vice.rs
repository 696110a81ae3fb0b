//! The file for VICE's `-moncommands`: a label for each symbol and register, and breakpoints.

use std::fmt::Write;

use rustc_hash::FxHashSet;
use sweet16_base::isa::Register;

use super::{ProbeKind, Program};

/// VICE refuses a label that is named after one of the CPU's registers.
const RESERVED: [&str; 8] = ["a", "x", "y", "pc", "sp", "fl", "lin", "cyc"];

const BK_HANDLER: &str = "Sweet16_BreakHandler";

impl Program {
    /// The symbols, registers and `.break`s, as a file for the `-moncommands` option of VICE.
    pub fn to_vice_labels(&self) -> String {
        let (mut text, mut taken) = (String::new(), FxHashSet::default());
        let mut label = |wanted: &str, value: u16| {
            let mut name = String::new();
            for character in wanted.chars() {
                let is_allowed = character.is_ascii_alphanumeric() || character == '.';
                name.push(if is_allowed { character } else { '_' });
            }
            while RESERVED.contains(&&*name.to_ascii_lowercase()) || !taken.insert(name.clone()) {
                name.push('_');
            }
            let _ = writeln!(text, "al C:{value:04x} .{name}");
        };
        for register in &Register::ALL {
            let address = u16::from(self.register_base()) + 2 * u16::from(register.index());
            label(&register.to_string(), address);
        }
        for symbol in &self.symbols_by_value() {
            label(symbol.name, symbol.value);
        }

        let mut stops = vec![false; 0x1_0000];
        for probe in self.probes() {
            stops[usize::from(probe.address)] |= probe.kind == ProbeKind::Breakpoint;
        }
        if let Some(handler) = self.symbol(BK_HANDLER) {
            stops[usize::from(handler)] = true;
        }
        for (address, &is_stop) in stops.iter().enumerate() {
            if is_stop {
                let _ = writeln!(text, "break {address:04x}");
            }
        }
        text
    }
}
