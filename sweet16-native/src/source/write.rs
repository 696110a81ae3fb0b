//! From 6502 code back to items. Each keeps the place of its SWEET16 line, for the listing and the
//! line table, and the source's labels follow their instructions.

use sweet16_base::context::{Context, Place};
use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::field::Field;
use sweet16_base::ir::item::{Arg, Bytecode, Item, Jump, Kind, Machine};
use sweet16_base::ir::positions::is_mark;
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::symbol::{Definition, SymbolId};
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Cpu, Mnemonic, Mode, Op};
use sweet16_base::language::operator::{BinaryOp, UnaryOp};
use sweet16_base::probe::ProbeKind;

use super::map::{Map, field};
use super::read::Source;
use crate::bytes::code::{Byte, Var};
use crate::constant::{Base, Constant};
use crate::lines::line::Line;
use crate::place::Run;
use crate::select::instruction::{Code, Instruction, Operand};

struct Writer<'a> {
    unit: &'a mut Unit,
    settings: &'a Settings,
    context: &'a mut Context,
    map: &'a Map<'a>,
    source: &'a Source,
    /// For each label of the code, its symbol once that is needed.
    labels: Vec<Option<SymbolId>>,
    items: Vec<Item>,
    /// For each item that is an instruction, how many places in the code its labels have still to pass.
    /// They go to the last, which for a loop's test is the one in the loop.
    label_places: Vec<usize>,
    /// The instructions that have several such places, in the order of their probes' numbers.
    copied: Vec<usize>,
    /// Labels for the ends of CALLs' data, each with the item that follows the data.
    data_ends: Vec<(usize, SymbolId)>,
}

pub fn write(
    unit: &mut Unit,
    map: &Map,
    source: &Source,
    runs: &[Run],
    settings: &Settings,
    context: &mut Context,
) -> Vec<Item> {
    let (labels, items, data_ends) = (Vec::new(), Vec::new(), Vec::new());
    let (label_places, copied) = (vec![0; map.items.len() + 1], Vec::new());
    let mut writer = Writer {
        unit,
        settings,
        context,
        map,
        source,
        labels,
        items,
        label_places,
        copied,
        data_ends,
    };
    let mut is_moved = vec![false; map.items.len()];
    let mut is_kept = is_moved.clone();
    for line in &source.lines {
        is_kept[line.item] |= line.kept;
    }
    // The labels of a routine that may be called from outside are its entry.
    let takes_labels = |code: &Code| match code.instruction {
        Instruction::Line => !is_kept[source.lines[code.line].item],
        Instruction::Probe(kind) => {
            matches!(kind, ProbeKind::Routine | ProbeKind::RoutineThroughR12)
        }
        _ => false,
    };
    for run in runs {
        for code in &run.code {
            if takes_labels(code) {
                let item = source.lines[code.line].item;
                writer.label_places[item] += 1;
                for label in writer.labels_before(item) {
                    is_moved[label] = true;
                }
            }
        }
    }

    // The entry that is added to bare bytecode has no place of its own, but that of its label.
    let is_bare = map
        .entries()
        .first()
        .is_some_and(|&at| at > 0 && map.items[at - 1].place == map.items[at].place);
    let mut runs = runs;
    for (at, item) in map.items.iter().enumerate() {
        while let Some(end) = writer.data_ends.iter().position(|it| it.0 == at) {
            writer.items.push(Item::new(Kind::Label(writer.data_ends.remove(end).1), item.place));
        }
        let next = map.next(at);
        let is_remade = matches!(item.kind, Kind::Probe(_)) && map.is_native_instruction(next);
        match item.kind {
            Kind::Bytecode(bytecode) if map.is_native(at) => {
                writer.check_operands(bytecode, item.place)
            }
            _ if map.is_native(at) || is_moved[at] || is_remade => {}
            _ => writer.keep(item),
        }
        if let [run, later @ ..] = runs
            && run.first_item == at
        {
            runs = later;
            for code in &run.code {
                let line = &source.lines[code.line];
                if takes_labels(code) {
                    writer.pass_label_place(line.item);
                }
                if let Some(kind) = writer.kind(code.instruction, line) {
                    writer.items.push(Item::new(kind, map.items[line.item].place));
                }
            }
        }
        // A written RTN has been given its `rts` already.
        if is_bare
            && matches!(item.kind, Kind::Bytes(_) | Kind::Value(..))
            && map.instruction(at).is_some_and(|it| it.op == Op::Rtn)
        {
            let rts = writer.machine(
                Mnemonic::Rts,
                Mode::Implied,
                Arg { expr: Expr::ZERO, span: item.place.span },
            );
            writer.items.push(Item::new(rts, item.place));
        }
    }
    for condition in &source.conditions {
        writer.items.push(condition.clone());
    }
    writer.items
}

impl Writer<'_> {
    /// Keeps an item, joining raw bytes that `split_bytes` has parted.
    fn keep(&mut self, item: &Item) {
        match (self.items.last_mut(), &item.kind) {
            (Some(Item { kind: Kind::Bytes(run), place, .. }), Kind::Bytes(more))
                if run.end == more.start && *place == item.place =>
            {
                run.end = more.end
            }
            _ => self.items.push(item.clone()),
        }
    }

    /// The items of an instruction's labels. Of several after data, the first marks the data's end.
    fn labels_before(&self, item: usize) -> Vec<usize> {
        let items = self.map.items;
        let mut labels = Vec::new();
        for at in (0..item).rev() {
            if matches!(items[at].kind, Kind::Label(_)) {
                labels.push(at);
            } else if !is_mark(&items[at]) {
                if labels.len() > 1 && !items[at].kind.is_code() {
                    labels.pop();
                }
                break;
            }
        }
        labels.reverse();
        labels
    }

    fn pass_label_place(&mut self, item: usize) {
        self.label_places[item] -= 1;
        let has_number = self.copied.len() < ProbeKind::COPY_NUMBERS.into();
        if self.label_places[item] > 0 && has_number && !self.copied.contains(&item) {
            self.copied.push(item);
        }
        if let Some(number) = self.copied.iter().position(|&it| it == item) {
            let probe = Kind::Probe(ProbeKind::Copy(number as u8));
            self.items.push(Item::new(probe, self.map.items[item].place));
        }
        if self.label_places[item] == 0 {
            for label in self.labels_before(item) {
                self.items.push(self.map.items[label].clone());
            }
        }
    }

    /// An operand must be in range even if no code is left of it.
    fn check_operands(&mut self, bytecode: Bytecode, place: Place) {
        let register = (bytecode.register, Some(Field::register(1, 0, false)));
        for (operand, field) in [register, (bytecode.operand, field(bytecode.op))] {
            let Some(field) = field else { continue };
            match self.unit.value(operand.expr).integer() {
                Some(value) if field.holds(value as f64) => {}
                Some(value) => {
                    let (cause, fix) = field.explain(value);
                    self.context.error(place.with(operand.span), cause, fix);
                }
                None => {
                    let exprs = &mut self.unit.exprs;
                    let mut beyond = |op: BinaryOp, bound: i64| {
                        let bound = exprs.number(bound as f64);
                        exprs.binary(op, operand.expr, bound)
                    };
                    let (under, over) =
                        (beyond(BinaryOp::Less, field.min), beyond(BinaryOp::Greater, field.max));
                    let condition = operand.with(exprs.binary(BinaryOp::BitOr, under, over));
                    let message = exprs.text(field.explain_unknown_value());
                    self.items.push(Item::new(
                        Kind::ErrorIf { condition, message },
                        place.with(operand.span),
                    ));
                }
            }
        }
    }

    fn label(&mut self, label: usize) -> SymbolId {
        self.labels.resize(self.labels.len().max(label + 1), None);
        *self.labels[label].get_or_insert_with(|| self.unit.symbols.anonymous(Definition::Label))
    }

    /// A constant's value, with the operand that is to blame if it has none.
    fn constant(&mut self, Constant { base, offset }: Constant, here: Arg) -> Arg {
        let base = match base {
            Base::Zero => return here.with(Expr::small(offset)),
            Base::Operand(number) | Base::Table(number, _) => {
                self.source.operands.expressions[number as usize]
            }
            Base::Label(label) => {
                let symbol = self.label(label as usize);
                here.with(self.unit.symbol_expr(symbol))
            }
        };
        // The mask comes first too, since it drops a fraction as a stored word would.
        let exprs = &mut self.unit.exprs;
        let word = exprs.binary(BinaryOp::BitAnd, base.expr, Expr::small(0xFFFF));
        let sum = exprs.offset(word, offset.into());
        base.with(if offset == 0 {
            word
        } else {
            exprs.binary(BinaryOp::BitAnd, sum, Expr::small(0xFFFF))
        })
    }

    fn cell(&mut self, cell: Var, line: &Line, here: Arg) -> Arg {
        let register = self.source.registers.0[line.naming][cell / 2];
        self.constant(register.plus(u16::from(self.settings.register_base) + cell as u16 % 2), here)
    }

    fn operand(
        &mut self,
        mnemonic: Mnemonic,
        operand: Operand,
        line: &Line,
        here: Arg,
    ) -> (Mode, Arg) {
        let is_jump = matches!(mnemonic, Mnemonic::Jmp | Mnemonic::Jsr);
        match operand {
            Operand::None => (Mode::Implied, here),
            Operand::Accumulator => (Mode::Accumulator, here),
            Operand::Cell(at) => (Mode::ZeroPage, self.cell(at, line, here)),
            Operand::CellX(at) => (Mode::ZeroPageX, self.cell(at, line, here)),
            Operand::PointerX(at) => (Mode::IndirectX, self.cell(at, line, here)),
            Operand::PointerY(at) => (Mode::IndirectY, self.cell(at, line, here)),
            Operand::Pointer(at) => (
                if is_jump { Mode::Indirect } else { Mode::ZeroPageIndirect },
                self.cell(at, line, here),
            ),
            Operand::Absolute(at) => {
                let is_short = !is_jump && at.as_number().is_some_and(|number| number < 0x100);
                (if is_short { Mode::ZeroPage } else { Mode::Absolute }, self.constant(at, here))
            }
            Operand::AbsoluteX(at) => (Mode::AbsoluteX, self.constant(at, here)),
            Operand::AbsoluteY(at) => (Mode::AbsoluteY, self.constant(at, here)),
            Operand::Immediate(byte) => {
                let (half, word) = match byte {
                    Byte::Number(number) => (UnaryOp::LowByte, Constant::number(number.into())),
                    Byte::Low(word) => (UnaryOp::LowByte, word),
                    Byte::High(word) => (UnaryOp::HighByte, word),
                    Byte::Var(_) | Byte::Memory(_) => {
                        unreachable!("cells and memory have their own operands")
                    }
                };
                let word = self.constant(word, here);
                (Mode::Immediate, word.with(self.unit.exprs.unary(half, word.expr)))
            }
        }
    }

    fn machine(&self, mnemonic: Mnemonic, mode: Mode, operand: Arg) -> Kind {
        Kind::Machine(Machine {
            native: true,
            ..Machine::new(self.settings.cpu, mnemonic, mode, operand)
        })
    }

    fn kind(&mut self, instruction: Instruction, line: &Line) -> Option<Kind> {
        let here = Arg { expr: Expr::ZERO, span: self.map.items[line.item].place.span };
        let (branch, label) = match instruction {
            Instruction::Plain(mnemonic, operand) => {
                let (mode, operand) = self.operand(mnemonic, operand, line, here);
                return Some(self.machine(mnemonic, mode, operand));
            }
            Instruction::Label(label) => return Some(Kind::Label(self.label(label))),
            Instruction::Probe(kind) => return Some(Kind::Probe(kind)),
            Instruction::CallOffset => {
                return Some(Kind::Value(here.with(self.call_offset(line.item)), 1));
            }
            Instruction::Line | Instruction::Unless(..) | Instruction::Handover(_) => return None,
            Instruction::Jump(label) => (Mnemonic::Bra, label),
            Instruction::Branch(branch, label) => (branch, label),
        };
        let symbol = self.label(label);
        let (target, always) = (here.with(self.unit.symbol_expr(symbol)), branch == Mnemonic::Bra);
        Some(match self.settings.cpu {
            Cpu::Nmos6502 if always => self.machine(Mnemonic::Jmp, Mode::Absolute, target),
            _ => Kind::Jump(Jump { branch, always, target, long: false }),
        })
    }

    /// The offset byte that a CALL has as bytecode, since its routine may read that as a length.
    fn call_offset(&mut self, call: usize) -> Expr {
        let target = self.map.instruction(call).and_then(|it| it.target).unwrap_or(call);
        let distance = self.map.positions.between(call, target);
        if distance.is_some() || target < call {
            return Expr::small(((distance.unwrap_or(0) - 2) as u8).into());
        }
        // The data's length is for layout to find.
        let offset = self.unit.symbols.anonymous(Definition::Label);
        let end = self.unit.symbols.anonymous(Definition::Label);
        self.items.push(Item::new(Kind::Label(offset), self.map.items[call].place));
        self.data_ends.push((target, end));
        let (offset, end) = (self.unit.symbol_expr(offset), self.unit.symbol_expr(end));
        let exprs = &mut self.unit.exprs;
        let data = exprs.offset(offset, 1);
        let distance = exprs.binary(BinaryOp::Subtract, end, data);
        exprs.unary(UnaryOp::LowByte, distance)
    }
}
