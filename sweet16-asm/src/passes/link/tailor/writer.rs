//! Writing the handlers as source, in the order of their instructions, so that one runs into the next.

use std::fmt::Write;

use sweet16_base::isa::{Form, Op};

use super::dialect::{Dialect, Status, WIDE_PUSH, general_handler, length};
use super::sites::Site;

/// The stubs are written out when their first user is this far behind, their own bytes included.
const FARTHEST_STUB: usize = 84;
/// The most branches in a row that a handler follows.
const MOST_BRANCHES: u8 = 2;

/// The source of two macros for the engine. `Tailored()` is the handlers, to be labelled `tailored`.
/// `Entry(slot, general)` is a word of the table: one of theirs, or else the general handler.
pub struct Tailored {
    pub source: String,
    /// The opcodes that the table gives to these handlers.
    pub opcodes: Vec<u8>,
}

impl Tailored {
    pub fn none() -> Self {
        Writer::write(Dialect::Wide, &[], &[], false).0
    }
}

pub struct Writer<'a> {
    dialect: Dialect,
    sites: &'a [Site],
    has_handler: Vec<bool>,
    /// Whether the status is left unwritten where the next instruction sets it anyway.
    is_lazy: bool,
    /// Whether the branch being written is known to have its expected offset.
    is_offset_checked: bool,
    source: String,
    bytes: usize,
    /// Code that branches lead to, with its labels, until there is a place for it; and where the
    /// first of those branches is.
    stubs: Vec<(String, String)>,
    first_user: usize,
    labels: usize,
    /// The site whose handler the code so far is to go on to.
    heading_for: Option<usize>,
    /// The table's slots that lead to these handlers, each with its label.
    entries: Vec<(u8, String)>,
    opcodes: Vec<u8>,
}

fn statements(text: &str) -> Vec<&str> {
    let mut statements = Vec::new();
    for statement in text.split(';') {
        if !statement.trim().is_empty() {
            statements.push(statement.trim());
        }
    }
    statements
}

impl<'a> Writer<'a> {
    /// The handlers of the `chosen` sites, which are in order of importance, and their length.
    pub fn write(
        dialect: Dialect,
        sites: &'a [Site],
        chosen: &[usize],
        is_lazy: bool,
    ) -> (Tailored, usize) {
        let (source, stubs, entries, opcodes) = Default::default();
        let has_handler = vec![false; sites.len()];
        let mut this = Writer {
            dialect,
            sites,
            has_handler,
            is_lazy,
            is_offset_checked: false,
            source,
            bytes: 0,
            stubs,
            first_user: 0,
            labels: 0,
            heading_for: None,
            entries,
            opcodes,
        };
        chosen.iter().for_each(|&at| this.has_handler[at] = true);
        for at in 0..sites.len() {
            if this.has_handler[at] {
                let is_first = chosen.iter().find(|&&it| sites[it].opcode() == sites[at].opcode())
                    == Some(&at);
                this.handler(at, is_first);
            }
        }
        this.end_here();
        let mut source =
            format!("\n.macro Tailored() {{\n{}}}\n.macro Entry(slot, general) {{\n", this.source);
        for (slot, label) in &this.entries {
            let _ = writeln!(source, ".if (slot == {slot}) .word tailored.{label} else");
        }
        (Tailored { source: source + ".word general\n}\n", opcodes: this.opcodes }, this.bytes)
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("at_{}", self.labels)
    }

    /// Adds plain code.
    fn code(&mut self, text: &str) {
        for statement in statements(text) {
            self.bytes += length(statement);
            let _ = writeln!(self.source, "{statement}");
        }
    }

    /// The label of a stub with this code.
    fn stub(&mut self, code: String) -> String {
        if self.stubs.is_empty() {
            self.first_user = self.bytes;
        }
        if let Some((label, _)) = self.stubs.iter().find(|stub| stub.1 == code) {
            return label.clone();
        }
        let label = self.label();
        self.stubs.push((label.clone(), code));
        label
    }

    /// Adds a text of the dialect's. Its ways out to the engine first run `on_leaving`.
    fn text(&mut self, text: &str, register: u8, on_leaving: &str) {
        for statement in statements(&text.replace("{r}", &format!("BASE + {}", 2 * register))) {
            match statement.strip_suffix('}').and_then(|it| it.split_once('{')) {
                Some((branch, to)) => {
                    let stub = self.stub(format!("{on_leaving}; jmp {to}"));
                    self.code(&format!("{branch}{stub}"));
                }
                None => self.code(statement),
            }
        }
    }

    /// Writes the stubs, where no code runs on.
    fn write_stubs(&mut self) {
        for (label, code) in &std::mem::take(&mut self.stubs) {
            self.code(&format!("{label}:; {code}"));
        }
    }

    /// Writes the stubs here if they could otherwise get out of reach.
    fn keep_stubs_near(&mut self) {
        let mut waiting = 0;
        for (_, code) in &self.stubs {
            for statement in statements(code) {
                waiting += length(statement);
            }
        }
        if waiting > 0 && self.bytes - self.first_user + waiting > FARTHEST_STUB {
            let after = self.label();
            self.end_with(&format!("jmp {after}"));
            self.code(&format!("{after}:"));
        }
    }

    fn end_with(&mut self, jump: &str) {
        self.code(jump);
        self.write_stubs();
    }

    /// Makes sure that the code so far does not run on.
    fn end_here(&mut self) {
        if let Some(site) = self.heading_for.take() {
            self.end_with(&format!("jmp site_{site}"));
        }
    }

    fn handler(&mut self, at: usize, is_in_table: bool) {
        let site = &self.sites[at];
        let Some((body, status)) = self.dialect.body(site) else { return };
        if self.heading_for.take_if(|&mut next| next == at).is_none() {
            self.end_here();
            // The linker may move such a piece into the padding before the table.
            self.code(if self.dialect == Dialect::Wide { "" } else { ".movable" });
        }
        self.keep_stubs_near();
        self.code(&format!("site_{at}:"));
        if is_in_table {
            self.enter_in_table(at);
        }
        self.text(&body, site.register, "");
        self.go_on(site.next, status, true, MOST_BRANCHES);
    }

    fn enter_in_table(&mut self, at: usize) {
        let opcode = self.sites[at].opcode();
        let (slot, label) = match self.dialect {
            Dialect::Wide => (opcode, format!("site_{at}")),
            // The general code for R14 and R15 borrows the handlers of R13.
            _ if opcode & 15 == 13 => return,
            // Two opcodes share the slot, and the carry tells them apart.
            _ => {
                let slot = opcode & 0x7F;
                let other = self.entries.iter().position(|entry| entry.0 == slot);
                let other = other
                    .map_or_else(|| general_handler(slot), |entry| self.entries.remove(entry).1);
                (
                    slot,
                    self.stub(format!(
                        "{} site_{at}; jmp {other}",
                        if opcode == slot { "bcc" } else { "bcs" }
                    )),
                )
            }
        };
        self.entries.push((slot, label));
        self.opcodes.push(opcode);
    }

    fn write_status(&mut self, status: Status, keeps_carry: bool) -> Status {
        self.code(&self.dialect.write(status, keeps_carry));
        Status {
            is_written: true,
            has_carry: status.has_carry && (keeps_carry || status.is_written),
            ..status
        }
    }

    /// Whether it pays to expect an instruction, with so many more branches allowed.
    fn is_expected(&self, site: Option<usize>, branches: u8) -> bool {
        site.is_some_and(|at| match self.sites[at].op {
            Op::Bs | Op::Rs => self.sites[at].depth > 0 && branches > 0,
            op if op.form() == Form::Branch => {
                op != Op::Call && branches > 0 && self.sites[at].depth > 0
            }
            _ => self.has_handler[at],
        })
    }

    /// Goes on to an instruction: the one after Y if `steps`, and else the one at Y.
    fn go_on(&mut self, next: Option<usize>, mut status: Status, steps: bool, branches: u8) {
        let Some(at) = next.filter(|_| self.is_expected(next, branches)) else {
            self.write_status(status, false);
            return self.end_with("jmp next");
        };
        let site = &self.sites[at];
        let spares_carry = status.carry.is_some() || status.is_written || !self.is_lazy;
        let whole = site.target.filter(|_| self.dialect == Dialect::Wide && spares_carry);
        if !self.is_lazy {
            status =
                self.write_status(status, whole.is_none() && matches!(site.op, Op::Bc | Op::Bnc));
        }
        let check = match whole {
            Some((_, offset)) => Dialect::expect_whole(site.opcode(), offset, steps),
            None => self.dialect.expect(site.opcode(), steps),
        };
        self.text(&check, 0, &self.dialect.write(status, false));
        (status.has_carry, self.is_offset_checked) =
            (status.has_carry && whole.is_none(), whole.is_some());
        match site.op {
            Op::Bs if whole.is_some() => {
                self.code(WIDE_PUSH);
                self.take(
                    site,
                    Status { register: 0, carry: Some(false), has_carry: false, is_written: false },
                    0,
                );
            }
            Op::Bs => self.end_with(self.dialect.call(site.op)),
            Op::Rs => {
                self.write_status(status, false);
                self.end_with(self.dialect.call(site.op));
            }
            Op::Br => self.take(site, status, branches - 1),
            op if op.form() == Form::Branch => self.branch(site, status, branches - 1),
            _ => self.heading_for = Some(at),
        }
    }

    fn branch(&mut self, site: &Site, mut status: Status, branches: u8) {
        self.keep_stubs_near();
        let tests_carry = matches!(site.op, Op::Bc | Op::Bnc);
        if !tests_carry || !status.has_carry {
            status = self.write_status(status, false);
        }
        let ((test, fails), not_taken) = (self.dialect.test(site.op, status), self.label());
        self.text(&format!("{test}; {fails} {not_taken}"), status.register, "");
        let side = |is_taken: bool| match tests_carry {
            true => Status { carry: Some(is_taken == (site.op == Op::Bc)), ..status },
            false => status,
        };
        self.take(site, side(true), 0);
        self.end_here();
        self.code(&format!("{not_taken}:"));
        let status = self.write_status(side(false), false);
        if !self.is_expected(site.next, branches) {
            return self.end_with(self.dialect.branch_generally(false));
        }
        self.text(self.dialect.pass(), 0, "");
        self.go_on(site.next, status, true, branches);
    }

    fn take(&mut self, site: &Site, status: Status, branches: u8) {
        self.keep_stubs_near();
        let status = Status { has_carry: false, ..self.write_status(status, false) };
        match site.target.filter(|&(to, _)| self.is_expected(Some(to), branches)) {
            Some((to, offset)) => {
                self.text(&self.dialect.take(offset, self.is_offset_checked), 0, "");
                self.go_on(Some(to), status, false, branches);
            }
            None => self.end_with(self.dialect.branch_generally(true)),
        }
    }
}
