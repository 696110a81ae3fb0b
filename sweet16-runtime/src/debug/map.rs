//! A program's lines, labels and probes, indexed by address for a look-up at every instruction.

use std::ops::RangeInclusive;
use std::sync::Arc;

use sweet16_asm::Program;
use sweet16_asm::program::{Line, LineKind, ProbeKind, Residence};

/// What kind of code the debugger takes an address to hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// An instruction of the user's, or one that we know nothing about.
    Machine,
    /// Part of a SWEET16 operation translated to native code, which starts at this address.
    Native(u16),
    /// An interpreter is between two bytecode instructions.
    Interpreter(Residence),
    /// The start-up code is about to clean up.
    Finish,
    /// The insides of an engine, or start-up code.
    Hidden,
}

/// A [`Line`] that does not borrow from its program.
pub(super) struct SourceLine {
    pub address: u16,
    pub last: u16,
    pub file: Arc<str>,
    pub line: u32,
    pub text: String,
    pub kind: LineKind,
}

pub(super) struct CodeMap {
    roles: Vec<Role>,
    /// For each address, its index in `lines`.
    line_indices: Vec<Option<u32>>,
    lines: Vec<SourceLine>,
    /// Sorted by address.
    labels: Vec<(u16, String)>,
    /// Each copy in native code of a labelled instruction, with the address that has the labels. Sorted.
    copies: Vec<(usize, usize)>,
    modules_end: Option<u16>,
    pub engine: Option<RangeInclusive<u16>>,
    pub source_breakpoints: Vec<u16>,
    /// Where native code for a BK starts.
    pub native_breaks: Vec<u16>,
}

fn copies(program: &Program) -> Vec<(usize, usize)> {
    // Of the probes that share a number, the last is at the original.
    let mut originals = [0; 256];
    for probe in program.probes() {
        if let ProbeKind::Copy(number) = probe.kind {
            originals[usize::from(number)] = probe.address;
        }
    }
    let mut copies = Vec::new();
    for probe in program.probes() {
        if let ProbeKind::Copy(number) = probe.kind
            && let original = originals[usize::from(number)]
            && original != probe.address
        {
            copies.push((probe.address.into(), original.into()));
        }
    }
    copies.sort_unstable();
    copies
}

/// The program's labels, and the same again at each copy, in order of address.
fn labels(program: &Program, copies: &[(usize, usize)]) -> Vec<(u16, String)> {
    let (mut own, mut all) = (Vec::new(), Vec::new());
    for symbol in program.symbols() {
        if symbol.is_label {
            own.push((symbol.value, symbol.name.to_owned()));
        }
    }
    for &(copy, original) in copies {
        for (address, name) in &own {
            if usize::from(*address) == original {
                all.push((copy as u16, name.clone()));
            }
        }
    }
    all.append(&mut own);
    let mut order = Vec::new();
    for (address, name) in &all {
        // The last label at an address is the one shown, and the user's own should be.
        let is_users = !name.starts_with("Sweet16_");
        order.push((2 * usize::from(*address) + usize::from(is_users), order.len()));
    }
    order.sort_unstable();
    let mut sorted = Vec::new();
    for &(_, index) in &order {
        sorted.push(std::mem::take(&mut all[index]));
    }
    sorted
}

impl CodeMap {
    pub fn new(program: &Program) -> Self {
        let start = program.load_address() as usize;
        let copies = copies(program);
        let mut map = Self {
            roles: vec![Role::Machine; 0x10000],
            line_indices: vec![None; 0x10000],
            lines: Vec::new(),
            labels: labels(program, &copies),
            copies,
            modules_end: None,
            engine: program.engine_range(),
            source_breakpoints: Vec::new(),
            native_breaks: Vec::new(),
        };
        // What the linker added has no line: start-up code, engines and their support.
        if program.lines().next().is_some() {
            map.roles[start..start + program.bytes().len()].fill(Role::Hidden);
        }
        for line in program.lines() {
            map.add_line(line);
        }
        for probe in program.probes() {
            let role = &mut map.roles[probe.address as usize];
            match probe.kind {
                ProbeKind::Step(residence) => *role = Role::Interpreter(residence),
                ProbeKind::Finish => *role = Role::Finish,
                ProbeKind::ModulesEnd => map.modules_end = Some(probe.address),
                ProbeKind::Breakpoint => map.source_breakpoints.push(probe.address),
                ProbeKind::Break => {
                    if let Some(line) = map.line(probe.address) {
                        map.native_breaks.push(line.address);
                    }
                }
                _ => {}
            }
        }
        map
    }

    fn add_line(&mut self, line: Line<'_>) {
        let file = match self.lines.last() {
            Some(previous) if *previous.file == *line.file => previous.file.clone(),
            _ => line.file.into(),
        };
        for address in line.address..=line.last {
            self.line_indices[address as usize] = Some(self.lines.len() as u32);
            self.roles[address as usize] = match line.kind {
                LineKind::Native => Role::Native(line.address),
                _ => Role::Machine,
            };
        }
        let Line { address, last, line, text, kind, .. } = line;
        self.lines.push(SourceLine { address, last, file, line, text: text.into(), kind });
    }

    pub fn role(&self, address: u16) -> Role {
        self.roles[address as usize]
    }

    pub fn line(&self, address: u16) -> Option<&SourceLine> {
        Some(&self.lines[self.line_indices[address as usize]? as usize])
    }

    /// Whether the code at `address` is a copy of a labelled instruction that has a breakpoint.
    pub fn is_copy_of_breakpoint(&self, address: u16, breakpoints: &[bool]) -> bool {
        let address = usize::from(address);
        let first = self.copies.partition_point(|&(copy, _)| copy < address);
        for &(copy, original) in &self.copies[first..] {
            if copy != address {
                break;
            } else if breakpoints[original] {
                return true;
            }
        }
        false
    }

    pub fn is_engine(&self, address: u16) -> bool {
        self.engine.as_ref().is_some_and(|engine| engine.contains(&address))
    }

    /// The label at an address or, within the source's own bytes, the nearest before it.
    pub fn label(&self, address: u16) -> Option<(u16, &str)> {
        let after = self.labels.partition_point(|&(at, _)| at <= address);
        let (at, name) = &self.labels[after.checked_sub(1)?];
        let within = self.line(*at).is_some()
            && self.line(address).is_some()
            && !self.modules_end.is_some_and(|end| *at < end && end <= address);
        (*at == address || within).then_some((*at, name))
    }

    pub fn label_with_offset(&self, address: u16) -> Option<String> {
        let (at, name) = self.label(address)?;
        Some(if at == address { name.into() } else { format!("{name}+{}", address - at) })
    }
}
