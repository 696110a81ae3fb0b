//! Items to bytes. Every value is checked against the field that it goes into.
//!
//! Bytes are written in the order of the items, and `image` then puts the segments in place.

mod image;
mod patch;

use sweet16_base::context::{Context, Place};
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::expr::{Expr, Node, Value};
use sweet16_base::ir::field::Field;
use sweet16_base::ir::field::Purpose;
use sweet16_base::ir::item::{
    Arg, Bytecode, EngineKind, Item, Jump, Kind, Machine, Segment, Sizing,
};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Cpu, Form, Mnemonic, Mode, Op};
use sweet16_base::language::operator::{BinaryOp, Fault};
use sweet16_base::settings::Check;
use sweet16_base::target::MEMORY;
use sweet16_base::target::basic_stub;

pub(crate) use image::{Image, Run, span_of};
pub(crate) use patch::Patches;
pub use patch::{Limits, Patch, Residual};

const JSR: u8 = opcode(Mnemonic::Jsr);
const JMP: u8 = opcode(Mnemonic::Jmp);
/// The bit in which a conditional branch differs from its opposite.
const OPPOSITE_BRANCH: u8 = 0x20;
/// Far more than any valid program writes, overlays and virtual segments included.
const MAX_WRITTEN_BYTES: usize = 128 * MEMORY as usize;

const fn opcode(mnemonic: Mnemonic) -> u8 {
    Cpu::Nmos6502.encode(mnemonic, Mode::Absolute).unwrap()
}

/// What emission makes.
#[derive(Default)]
pub(crate) struct Output {
    /// The bytes of every item, in order.
    pub written: Vec<u8>,
    pub runs: Vec<Run>,
    /// The values that rustc is to fill in, at offsets in `written`.
    pub patches: Patches,
}

/// `has_gaps` says that Rust data moves labels, and that branches have been rewritten for that.
pub(crate) fn emit(
    unit: &Unit,
    settings: &Settings,
    has_gaps: bool,
    context: &mut Context,
) -> Output {
    let items = &unit.items;
    let (out, place, relative) = (Output::default(), Place::default(), !settings.link);
    let mut emitter =
        Emitter { unit, settings, context, out, place, relative, has_gaps, segment_failed: false };
    emitter.out.written.reserve(MEMORY as usize);
    let start = items.first().map_or(0, |item| item.address);
    emitter.start_run(start, Segment::Placed);
    for item in items {
        if !item.skipped {
            emitter.item(item);
        }
    }
    emitter.end_run();
    let mut out = emitter.out;
    out.runs.retain(|run| run.len > 0 && run.segment != Segment::Virtual);
    out
}

struct Emitter<'a> {
    unit: &'a Unit,
    settings: &'a Settings,
    context: &'a mut Context,
    out: Output,
    /// The item being emitted.
    place: Place,
    /// Whether no origin has been given yet.
    relative: bool,
    has_gaps: bool,
    /// Whether the current segment's addresses are wrong, so that nothing more is said of it.
    segment_failed: bool,
}

impl Emitter<'_> {
    fn end_run(&mut self) {
        if let Some(run) = self.out.runs.last_mut() {
            run.len = self.out.written.len() - run.offset;
        }
    }

    fn start_run(&mut self, address: u32, segment: Segment) {
        self.end_run();
        let (offset, place, relative) = (self.out.written.len(), self.place, self.relative);
        self.out.runs.push(Run { address, offset, len: 0, segment, place, relative });
    }

    fn item(&mut self, item: &Item) {
        self.place = item.place;
        if item.len > 0 && !self.fits(item) {
            return;
        }
        let end = self.out.written.len() + item.len as usize;
        match &item.kind {
            Kind::Machine(machine) => self.machine(machine, item),
            Kind::Bytecode(bytecode) => self.bytecode(bytecode, item),
            Kind::Bytes(run) => {
                self.out
                    .written
                    .extend_from_slice(&self.unit.data[run.start as usize..run.end as usize]);
            }
            Kind::Value(value, width) => self.store(*value, Field::data(*width)),
            Kind::Entry(entry) => {
                self.out.written.push(JSR);
                self.store(entry.target, Field::ADDRESS);
            }
            Kind::Jump(jump) => self.jump(jump, item),
            Kind::Fill { count, value, width } => self.fill(*count, *value, *width, item.len),
            Kind::Align(boundary) => {
                self.layout_value(*boundary, Field::BOUNDARY, "be an alignment");
                if self.relative {
                    boundary.report_no_number(
                        Value::Fault(Fault::NeedsOrigin),
                        self.place,
                        "",
                        self.context,
                    );
                }
            }
            Kind::BasicStub(target) => {
                let target =
                    self.layout_value(*target, Field::ADDRESS, "be the address in a SYS line");
                let stub = basic_stub(item.address as u16, target.unwrap_or(0) as u16);
                self.out.written.extend_from_slice(&stub);
            }
            Kind::Origin(address, segment) => {
                // A segment is taken up again at the label where it stopped, which may be past $FFFF.
                let is_resumed = self.unit.label_of(address.expr).is_some();
                let field =
                    Field { max: i64::from(MEMORY) - i64::from(!is_resumed), ..Field::ADDRESS };
                self.segment_failed = self.layout_value(*address, field, "be an origin").is_none();
                (self.place, self.relative) = (self.place.with(address.span), false);
                self.start_run(item.address, *segment);
            }
            Kind::Floating(_) => {
                self.segment_failed = false;
                self.start_run(item.address, Segment::Placed);
            }
            Kind::If(condition) => {
                let value = self.unit.value(condition.expr);
                condition.report_no_number(
                    value,
                    self.place,
                    "decide which code is assembled",
                    self.context,
                );
            }
            Kind::ErrorIf { condition, message } => self.error_if(*condition, *message),
            Kind::Label(_) | Kind::Equate(_) | Kind::Else | Kind::EndIf => {}
            Kind::Probe(_) | Kind::EngineHere | Kind::Modules | Kind::Movable | Kind::Invalid => {}
        }
        self.out.written.resize(end, 0);
    }

    /// Whether an item's bytes have somewhere to go.
    fn fits(&mut self, item: &Item) -> bool {
        let end = item.address + item.len;
        // A named segment may be the image of a cartridge. If it is the program, it is checked then.
        let is_named =
            self.out.runs.last().is_some_and(|run| matches!(run.segment, Segment::Block(_)));
        if !self.segment_failed && end > MEMORY && !is_named {
            let over = end - MEMORY;
            let error = if self.context.file(item.place.span.file).built_in {
                Diagnostic::unplaced("there is no room for the engine below $FFFF")
                    .help("leave a gap for it, or use `.engine compact`")
            } else {
                let cause = format!(
                    "this runs past $FFFF, by {over} byte{}",
                    if over == 1 { "" } else { "s" }
                );
                Diagnostic::error(item.place.span, cause)
                    .help("choose a lower origin, or make the program smaller")
            };
            self.context.report(item.place.call, error);
            self.segment_failed = true;
        }
        if !self.segment_failed && self.out.written.len() > MAX_WRITTEN_BYTES {
            let cause = format!(
                "the segments hold more than {MAX_WRITTEN_BYTES} bytes, which is the limit"
            );
            self.context.error(Place::default(), cause, "a program has 64 KiB to live in");
            self.segment_failed = true;
        }
        !self.segment_failed
    }

    /// A value that layout has depended on, so that it cannot wait for rustc.
    fn layout_value(&mut self, arg: Arg, field: Field, purpose: &str) -> Option<i64> {
        match self.unit.value(arg.expr) {
            Value::Number(value) if field.holds(value) => return Some(value as i64),
            Value::Number(value) => self.out_of_range(value, arg, field),
            other => arg.report_no_number(other, self.place, purpose, self.context),
        }
        None
    }

    fn out_of_range(&mut self, value: f64, arg: Arg, field: Field) {
        let (cause, fix) = field.explain(value as i64);
        self.context.error(self.place.with(arg.span), cause, fix);
    }

    fn is_in_kick_file(&self, arg: Arg) -> bool {
        self.context.is_kick_file(arg.span) && self.context.is_kick_file(self.place.span)
    }

    /// The low bits of a value, as Kick stores them. Flipping bits with `~` is meant to leave those.
    fn cut_to_fit(&mut self, value: i64, arg: Arg, field: Field) -> i64 {
        let kept = value & field.max;
        if !(self.context.text(arg.span).contains('~') && value >= !field.max) {
            let (cause, fix) = field.explain(value);
            let warning =
                Diagnostic::warning(arg.span, format!("{cause}, and is cut to ${kept:02X}"));
            self.context.report_check(Check::CutToFit, self.place, warning.help(fix));
        }
        kept
    }

    fn store(&mut self, arg: Arg, field: Field) {
        self.store_at(arg, field, 0);
    }

    /// Writes a value, which `index` may be part of, into a field.
    fn store_at(&mut self, arg: Arg, field: Field, index: u32) {
        let mut value = self.unit.exprs.evaluate(arg.expr, &self.unit.symbols.values, index);
        // Without an origin, a branch can reach a label but not an address.
        if self.relative && matches!(field.purpose, Purpose::Branch(_)) {
            value = match value {
                Value::Relative(offset) => Value::Number(offset),
                Value::Rust if self.has_gaps => Value::Rust,
                Value::Number(_) | Value::Rust => Value::Fault(Fault::NeedsOrigin),
                other => other,
            };
        }
        let mut stored = 0;
        match value {
            Value::Number(value) if field.holds(value) => stored = value as i64,
            Value::Number(value) if field.may_be_cut && self.is_in_kick_file(arg) => {
                stored = self.cut_to_fit(value as i64, arg, field);
            }
            Value::Number(value) => self.out_of_range(value, arg, field),
            Value::Rust => {
                self.out.patches.add(self.unit, self.out.written.len(), arg, field, index)
            }
            other => arg.report_no_number(other, self.place, "", self.context),
        }
        field.write(stored, &mut self.out.written);
    }

    fn machine(&mut self, machine: &Machine, item: &Item) {
        let Machine { mnemonic, mode, cpu, operand, .. } = *machine;
        let second = operand.with(machine.second);
        let next = item.address + item.len;
        let opcode = cpu.encode(mnemonic, mode);
        self.out.written.push(opcode.expect("a mode is chosen only if the processor has it"));
        match mode {
            Mode::Implied | Mode::Accumulator => {}
            Mode::Immediate => self
                .store(operand, Field::data(1 + u8::from(machine.sizing == Sizing::WideImmediate))),
            Mode::Relative => self.store(operand, Field::branch(next, None)),
            Mode::RelativeLong => self.store(operand, Field::long_branch(next)),
            Mode::ZeroPageRelative => {
                self.store(operand, Field::ZERO_PAGE);
                self.store(second, Field::branch(next, None));
            }
            // Where there is no absolute form, Kick does not cut an address either.
            Mode::ZeroPageX | Mode::ZeroPageY | Mode::IndirectX | Mode::ZeroPageIndirect => {
                let may_be_cut = self.unit.value(operand.expr).integer().is_some_and(|at| at < 0)
                    || mode.widths()[1].is_some_and(|wide| cpu.encode(mnemonic, wide).is_some());
                self.store(operand, Field { may_be_cut, ..Field::ZERO_PAGE });
            }
            Mode::BlockMove => {
                self.store(second, Field::data(1));
                self.store(operand, Field::data(1));
            }
            _ => self.store(
                operand,
                [Field::ZERO_PAGE, Field::ADDRESS, Field::LONG_ADDRESS]
                    [usize::from(mode.operand_len()) - 1],
            ),
        }
    }

    fn jump(&mut self, jump: &Jump, item: &Item) {
        let branch =
            Cpu::Wdc65c02.encode(jump.branch, Mode::Relative).expect("a jump holds a branch");
        match (jump.long, jump.always) {
            (false, _) => self.out.written.push(branch),
            (true, true) => self.out.written.push(JMP),
            (true, false) => {
                self.out.written.extend_from_slice(&[branch ^ OPPOSITE_BRANCH, 3, JMP])
            }
        }
        self.store(
            jump.target,
            if jump.long { Field::ADDRESS } else { Field::branch(item.address + 2, None) },
        );
    }

    fn bytecode(&mut self, bytecode: &Bytecode, item: &Item) {
        let Bytecode { op, register, operand, engine, .. } = *bytecode;
        match op.form() {
            Form::Register | Form::RegisterValue => {
                let misreads_r15 = op == Op::Set && engine == EngineKind::External;
                self.store(register, Field::register(1, op.opcode(), misreads_r15));
            }
            _ => self.out.written.push(op.opcode()),
        }
        match op.form() {
            Form::Bare | Form::Register => {}
            Form::RegisterValue => self.store(operand, Field::data(2).uncut()),
            Form::Branch => self.store(operand, Field::branch(item.address + item.len, Some(op))),
            Form::Address => self.store(operand, Field::RETURN_ADDRESS.uncut()),
            Form::Offset => self.store(operand, Field::OFFSET),
            Form::RegisterAddress => {
                self.store(operand, Field::ADDRESS.uncut());
                self.store(register, Field::register(2, self.settings.register_base, false));
            }
        }
    }

    fn fill(&mut self, count: Arg, value: Arg, width: u8, len: u32) {
        if !self.has_gaps && self.unit.value(count.expr) == Value::Rust {
            return self.refuse_rust_length(count);
        }
        self.layout_value(count, Field::COUNT, "be the length of a fill");
        // Each copy of a Rust value needs a patch of its own.
        let mut varies = self.unit.value(value.expr) == Value::Rust;
        self.unit.exprs.walk(value.expr, &mut |node| varies |= node == Node::Index);
        let (count, field, start) =
            (len / u32::from(width), Field::data(width), self.out.written.len());
        for index in 0..count.min(if varies { count } else { 1 }) {
            self.store_at(value, field, index);
        }
        if !varies {
            for _ in 1..count {
                self.out.written.extend_from_within(start..start + usize::from(width));
            }
        }
    }

    /// Only segments that do not lie at their addresses keep a Rust length from becoming a gap.
    fn refuse_rust_length(&mut self, count: Arg) {
        let (subject, instead) = match self.unit.spreads.contains_key(&count.expr) {
            true => (
                "`..` cannot be used",
                "give the length as a number, as in `.fill 3, DATA[i]`, and a text as a literal",
            ),
            false => ("a Rust constant cannot be a length", "write a number or a `.const`"),
        };
        self.context.error(
            self.place.with(count.span),
            format!("{subject} in a program that has a named segment or `.pseudopc`"),
            format!("{instead}; or place the code with origins alone, such as `* = 0xC000`"),
        );
    }

    fn error_if(&mut self, condition: Arg, message: Expr) {
        match self.unit.value(condition.expr) {
            Value::Number(0.0) => {}
            Value::Number(_) => {
                let message = self.describe(message);
                let error = Diagnostic::error(self.place.span.to(condition.span), message);
                self.context.report(self.place.call, error);
            }
            Value::Rust => {
                let message = self.describe(message);
                self.out.patches.forbid(self.unit, condition, message);
            }
            other => condition.report_no_number(other, self.place, "", self.context),
        }
    }

    /// A message that is made of texts and values joined with `+`.
    fn describe(&self, message: Expr) -> String {
        let exprs = &self.unit.exprs;
        match (exprs.node(message), self.unit.value(message)) {
            (Node::Text(index), _) => exprs.texts[index as usize].clone(),
            (_, Value::Number(value) | Value::Relative(value)) => value.to_string(),
            (Node::Binary(BinaryOp::Add, left, right), _) => {
                self.describe(left) + &self.describe(right)
            }
            _ => "…".into(),
        }
    }
}
