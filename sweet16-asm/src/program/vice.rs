//! The file for VICE's `-moncommands`: a label for each symbol and register, and breakpoints.

use std::collections::BTreeSet;
use std::fmt::Write;

use sweet16_base::isa::Register;

use super::{ProbeKind, Program};

/// VICE refuses a label that is named after one of the CPU's registers.
const RESERVED: [&str; 8] = ["a", "x", "y", "pc", "sp", "fl", "lin", "cyc"];

const BK_HANDLER: &str = "Sweet16_BreakHandler";

impl Program {
    /// The symbols, registers and `.break`s, as a file for the `-moncommands` option of VICE.
    pub fn to_vice_labels(&self) -> String {
        let base = self.register_base() as u16;
        let registers = Register::ALL.map(|it| (it.to_string(), base + 2 * it.index() as u16));
        let mut symbols: Vec<_> =
            self.symbols().map(|symbol| (symbol.name.to_owned(), symbol.value)).collect();
        symbols.sort_by_key(|&(_, value)| value);
        let (mut text, mut taken) = (String::new(), BTreeSet::new());
        for (name, value) in registers.into_iter().chain(symbols) {
            let mut name = name.replace(|it: char| !it.is_ascii_alphanumeric() && it != '.', "_");
            while RESERVED.contains(&&*name.to_ascii_lowercase()) || !taken.insert(name.clone()) {
                name.push('_');
            }
            let _ = writeln!(text, "al C:{value:04x} .{name}");
        }
        let probes = self.probes().filter(|probe| probe.kind == ProbeKind::Breakpoint);
        let stops = probes.map(|probe| probe.address).chain(self.symbol(BK_HANDLER));
        for address in stops.collect::<BTreeSet<_>>() {
            let _ = writeln!(text, "break {address:04x}");
        }
        text
    }
}
