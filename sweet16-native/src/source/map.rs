//! The program as an interpreter would see it: which instruction follows which, and which can run.
//!
//! Raw bytes that native code runs into are decoded. Such an instruction may take the bytes of written
//! ones as its operand, which is how Wozniak's `.byte $0D` and `.byte $1C` skip them.

use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::field::Field;
use sweet16_base::ir::item::{Arg, EngineKind, Item, Kind};
use sweet16_base::ir::positions::{Positions, is_mark};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Form, Op};
use sweet16_base::probe::ProbeKind;

use crate::lines::sets::flood;

/// A bytecode instruction of any engine, written or decoded.
#[derive(Clone, Copy)]
pub struct Instruction {
    pub op: Op,
    pub register: Arg,
    pub operand: Arg,
    /// The item that follows it, which may be the end of the list. `None` if a decoded instruction
    /// ends in the middle of one.
    pub next: Option<usize>,
    /// The item that a branch or a jump lands on.
    pub target: Option<usize>,
    /// Whether it jumps through R15: `SET 15`, or the `ST 15` that follows a `SET 0`.
    pub is_jump: bool,
}

pub struct Map<'a> {
    pub items: &'a [Item],
    pub positions: Positions,
    pub instructions: Vec<Option<Instruction>>,
    /// For each item, the first from there on that is not a mark, such as a label.
    next_non_mark: Vec<usize>,
    /// Whether an item is raw bytes that native code runs, or tries to.
    is_decoded: Vec<bool>,
    /// Whether an item can run: it is an entry, or bytecode that one leads to.
    pub reached: Vec<bool>,
}

pub fn is_written_native(item: &Item) -> bool {
    match item.kind {
        Kind::Entry(entry) => entry.engine == EngineKind::Native,
        Kind::Bytecode(bytecode) => bytecode.engine == EngineKind::Native,
        _ => false,
    }
}

/// Makes an item of each raw byte, so that any of them can start an instruction.
pub fn split_bytes(items: Vec<Item>) -> Vec<Item> {
    let mut split = Vec::with_capacity(items.len());
    for item in items {
        match &item.kind {
            Kind::Bytes(run) => {
                for at in run.clone() {
                    split.push(Item::new(Kind::Bytes(at..at + 1), item.place));
                }
            }
            _ => split.push(item),
        }
    }
    split
}

/// The field that an operation's operand is stored in, unless it is a branch.
pub fn field(op: Op) -> Option<Field> {
    match op.form() {
        Form::RegisterValue => Some(Field::data(2)),
        Form::Address | Form::RegisterAddress => Some(Field::ADDRESS),
        Form::Offset => Some(Field::OFFSET),
        Form::Bare | Form::Register | Form::Branch => None,
    }
}

impl Instruction {
    /// Whether what follows it is run as bytecode.
    pub fn continues(&self) -> bool {
        !matches!(self.op, Op::Rtn | Op::Br | Op::Rs | Op::Call) && !self.is_jump
    }
}

impl<'a> Map<'a> {
    pub fn new(unit: &Unit, items: &'a [Item], settings: &Settings) -> Self {
        let mut map = Map {
            items,
            positions: Positions::new(unit, items),
            instructions: Vec::with_capacity(items.len()),
            next_non_mark: vec![items.len(); items.len() + 1],
            is_decoded: vec![false; items.len()],
            reached: Vec::new(),
        };
        for at in (0..items.len()).rev() {
            map.next_non_mark[at] =
                if is_mark(&items[at]) { map.next_non_mark[at + 1] } else { at };
        }
        for at in 0..items.len() {
            map.instructions.push(map.written(unit, at));
        }
        let mut starts = map.entries();
        starts.extend_from_slice(&map.kept());
        map.reached = flood(items.len(), starts, &mut |at, more| {
            for to in map.onward(at, true) {
                let is_raw = matches!(items[to].kind, Kind::Bytes(_) | Kind::Value(..));
                if is_raw && map.is_native(at) && map.instructions[to].is_none() {
                    map.is_decoded[to] = true;
                    map.instructions[to] = map.decode(unit, to, settings);
                }
                if map.instructions[to].is_some() {
                    more.push(to);
                }
            }
        });
        let Map { positions, is_decoded, .. } = &mut map;
        positions.find_tables(items, &|at| is_decoded[at] || items[at].kind.is_code());
        map
    }

    pub fn is_native(&self, at: usize) -> bool {
        at < self.items.len() && (self.is_decoded[at] || is_written_native(&self.items[at]))
    }

    pub fn is_native_instruction(&self, at: usize) -> bool {
        self.is_native(at) && self.instruction(at).is_some()
    }

    pub fn runs_raw_bytes(&self) -> bool {
        self.is_decoded.contains(&true)
    }

    pub fn instruction(&self, at: usize) -> Option<Instruction> {
        *self.instructions.get(at)?
    }

    pub fn entries(&self) -> Vec<usize> {
        let mut entries = Vec::new();
        for (at, item) in self.items.iter().enumerate() {
            if matches!(item.kind, Kind::Entry(_)) {
                entries.push(at);
            }
        }
        entries
    }

    /// The native instructions that `.entry` stands before.
    pub fn kept(&self) -> Vec<usize> {
        let mut kept = Vec::new();
        for (at, item) in self.items.iter().enumerate() {
            if matches!(item.kind, Kind::Probe(ProbeKind::Routine))
                && self.is_native_instruction(self.next(at))
            {
                kept.push(self.next(at));
            }
        }
        kept
    }

    /// The first item after `at` that is not a mark. It may be the end of the list.
    pub fn next(&self, at: usize) -> usize {
        self.next_non_mark[at + 1]
    }

    /// The items that an entry or an instruction leads to, within its subroutine or into another too.
    fn onward(&self, at: usize, into_calls: bool) -> Vec<usize> {
        let mut ways = Vec::new();
        let mut add = |to: Option<usize>| {
            if let Some(to) = to
                && to < self.items.len()
            {
                ways.push(to);
            }
        };
        match self.instructions[at] {
            Some(it) => {
                add(if it.continues() { it.next } else { None });
                add(if into_calls || it.op != Op::Bs { it.target } else { None });
            }
            None => add(Some(self.next(at))),
        }
        ways
    }

    /// The bytecode that `starts` lead to.
    pub fn flood(&self, starts: Vec<usize>, into_calls: bool) -> Vec<bool> {
        flood(self.items.len(), starts, &mut |at, more| {
            for to in self.onward(at, into_calls) {
                if self.instructions[to].is_some() {
                    more.push(to);
                }
            }
        })
    }

    fn written(&self, unit: &Unit, at: usize) -> Option<Instruction> {
        let Kind::Bytecode(code) = self.items[at].kind else { return None };
        let names = |register: Arg, number| unit.value(register.expr).integer() == Some(number);
        let landing = |expr: Expr, extra: i64| {
            let (label, distance) = self.positions.relative(unit, expr)?;
            self.positions.item_at(label, distance.checked_add(extra)?)
        };
        let jump = match (code.op, at.checked_sub(1).and_then(|before| self.instruction(before))) {
            _ if !names(code.register, 15) => None,
            (Op::Set, _) => Some(code.operand),
            (Op::St, Some(set)) if set.op == Op::Set && names(set.register, 0) => Some(set.operand),
            _ => None,
        };
        let target = match jump {
            Some(address) => landing(address.expr, 1),
            None if code.op.form() == Form::Branch => landing(code.operand.expr, 0),
            None => None,
        };
        let (operand, next) = (jump.unwrap_or(code.operand), Some(self.next(at)));
        Some(Instruction {
            op: code.op,
            register: code.register,
            operand,
            next,
            target,
            is_jump: jump.is_some(),
        })
    }

    /// The byte so far from the start of an item, if it is known.
    fn byte(&self, unit: &Unit, from: usize, distance: i64) -> Option<u8> {
        let (at, within) = self.positions.landing((from, distance))?;
        let number = |arg: Arg| unit.value(arg.expr).integer();
        let value = match (&self.items[at].kind, self.instructions[at]) {
            (Kind::Bytes(run), _) => {
                return unit.data[run.start as usize..run.end as usize]
                    .get(within as usize)
                    .copied();
            }
            (&Kind::Value(value, width), _) if within < width.into() => {
                number(value).filter(|&it| Field::data(width).holds(it as f64))?
            }
            (Kind::Bytecode(code), Some(it)) if within < it.op.len().into() => {
                let (register, operand) = match it.op.form() {
                    Form::Register | Form::RegisterValue => {
                        (number(code.register)?, number(code.operand))
                    }
                    Form::Branch => (
                        0,
                        it.target
                            .and_then(|to| self.positions.between(at, to))
                            .map(|distance| distance - 2),
                    ),
                    Form::Bare | Form::Offset => (0, number(code.operand)),
                    Form::Address | Form::RegisterAddress => (0, None),
                };
                if within == 0 { i64::from(it.op.opcode()) | register } else { operand? << 8 }
            }
            _ => return None,
        };
        Some((value >> (8 * within)) as u8)
    }

    /// The instruction that starts with a raw byte, if all of it is known.
    fn decode(&mut self, unit: &Unit, at: usize, settings: &Settings) -> Option<Instruction> {
        let byte = |distance| self.byte(unit, at, distance);
        let (opcode, span) = (byte(0)?, self.items[at].place.span);
        let (op, number) = (Op::decode(opcode, settings.extensions), |value| Arg {
            expr: Expr::small(value),
            span,
        });
        let word = || match self.items.get(at + 1)?.kind {
            Kind::Value(value, 2) => Some(value),
            _ => Some(number(u16::from_le_bytes([byte(1)?, byte(2)?]))),
        };
        let (register, operand, target) = match op.form() {
            Form::Register => (opcode & 15, number(0), None),
            Form::RegisterValue => (opcode & 15, word()?, None),
            Form::Branch => {
                (0, number(0), self.positions.item_at(at, 2 + i64::from(byte(1)? as i8)))
            }
            Form::Address => {
                (0, number(u16::from_be_bytes([byte(1)?, byte(2)?]).wrapping_add(1)), None)
            }
            Form::RegisterAddress => {
                let cell = byte(3)?.wrapping_sub(settings.register_base);
                ((cell & !0x1E == 0).then_some(cell / 2)?, word()?, None)
            }
            Form::Offset if op != Op::Nop => (0, number(byte(1)? as i8 as u16), None),
            Form::Bare | Form::Offset => (0, number(0), None),
        };
        let (last, within) = self.positions.landing((at, i64::from(op.len()) - 1))?;
        let is_whole = last + 1 >= self.positions.of_items.len()
            || self.positions.between(last, last + 1) == Some(within + 1);
        for taken in at..=last {
            self.is_decoded[taken] |=
                matches!(self.items[taken].kind, Kind::Bytes(_) | Kind::Value(..));
        }
        let next = is_whole.then(|| self.next(last));
        Some(Instruction {
            op,
            register: number(register.into()),
            operand,
            next,
            target,
            is_jump: false,
        })
    }
}
