//! From items to lines: the native entries, and the instructions that they can reach.

use sweet16_base::context::{Context, Place};
use sweet16_base::ir::expr::{Expr, Node, Value};
use sweet16_base::ir::item::{Arg, Item, Kind};
use sweet16_base::ir::positions::is_mark;
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Form, Op, Register};
use sweet16_base::language::operator::BinaryOp;
use sweet16_base::probe::ProbeKind;

use super::map::{Instruction, Map};
use super::operands::{Operands, spelling};
use super::refuse;
use crate::constant::{Base, Constant};
use crate::lines::calls;
use crate::lines::line::{Action, Line, Slots, slot};
use crate::lines::registers::{GENERAL, Registers};
use crate::lines::sets::members;

/// The longest loop that is taken to wait for an interrupt.
const LONGEST_WAIT: usize = 8;

const NAMED_REGISTER: &str = "in native code, a register that is a Rust constant must be one of R1 to R11, and the only \
    name or number for that register in its subroutine; use one name, or write the register's number";

pub struct Source {
    pub lines: Vec<Line>,
    pub operands: Operands,
    pub registers: Registers,
    /// Checks for rustc to make.
    pub conditions: Vec<Item>,
}

struct Reader<'a> {
    unit: &'a mut Unit,
    map: &'a Map<'a>,
    context: &'a mut Context,
    source: Source,
    /// The item of each line.
    items: Vec<usize>,
    /// The lines whose register is a Rust constant.
    named: Vec<(usize, Arg)>,
}

/// The lines, unless one of them has an error.
pub fn read(unit: &mut Unit, map: &Map, context: &mut Context) -> Option<Source> {
    let mut items = Vec::new();
    for at in 0..map.items.len() {
        if map.reached[at] && map.is_native(at) {
            items.push(at);
        }
    }
    let registers = Registers(vec![Registers::plain()]);
    let source = Source {
        lines: Vec::new(),
        operands: Operands::default(),
        registers,
        conditions: Vec::new(),
    };
    let mut reader = Reader { unit, map, context, source, items, named: Vec::new() };
    let (mut is_whole, mut run) = (true, None);
    let (mut labelled, mut breakpoint, mut kept) = (false, false, false);
    for (item, Item { kind, .. }) in map.items.iter().enumerate() {
        if map.reached[item] && map.is_native(item) {
            let is_entry = matches!(kind, Kind::Entry(_));
            let first = if is_entry { item } else { run.unwrap_or(item) };
            run = Some(first);
            match reader.line(item, first) {
                // What stands before an entry stays there, as before any 6502 code.
                Some(line) if is_entry => reader.source.lines.push(line),
                Some(line) => {
                    if matches!(line.action, Action::Rtn | Action::Call) {
                        run = None;
                    }
                    reader.source.lines.push(Line { labelled, breakpoint, kept, ..line });
                }
                None => is_whole = false,
            }
        } else if is_mark(&map.items[item]) {
            labelled |= matches!(kind, Kind::Label(_));
            breakpoint |= matches!(kind, Kind::Probe(ProbeKind::Breakpoint));
            kept |= matches!(kind, Kind::Probe(ProbeKind::Routine));
            continue;
        }
        if !map.is_native(item) {
            run = None;
        }
        (labelled, breakpoint, kept) = (false, false, false);
    }
    if !is_whole {
        return None;
    }
    reader.name_registers();
    let lines = &mut reader.source.lines;
    for at in 0..lines.len() {
        lines[at].waits = starts_wait(lines, at);
    }
    Some(reader.source)
}

/// Whether a loop starts here that only looks at registers: it waits for an interrupt to change one.
fn starts_wait(lines: &[Line], at: usize) -> bool {
    for line in &lines[at..lines.len().min(at + LONGEST_WAIT)] {
        match line.action {
            Action::Operate(Op::Ld | Op::Cpr, _) | Action::Branch(..) | Action::Pass => {}
            _ => break,
        }
        if line.onward().contains(&at) {
            return true;
        }
    }
    false
}

impl Reader<'_> {
    fn line_of(&self, item: Option<usize>) -> Option<usize> {
        self.items.binary_search(&item?).ok()
    }

    fn line(&mut self, item: usize, run: usize) -> Option<Line> {
        let (action, next) = match (&self.map.items[item].kind, self.map.instruction(item)) {
            (Kind::Entry(entry), _) => {
                (Action::Enter { save: entry.save }, Some(self.map.next(item)))
            }
            (_, it) => {
                let it = it?;
                let next = if it.continues() { it.next } else { it.target };
                (self.action(self.map.items[item].place, it)?, next)
            }
        };
        let next = if matches!(action, Action::Rs | Action::Rtn) {
            None
        } else {
            Some(self.line_of(next)?)
        };
        Some(Line {
            action,
            next,
            item,
            run,
            naming: 0,
            labelled: false,
            breakpoint: false,
            waits: false,
            kept: false,
        })
    }

    fn register(&mut self, place: Place, register: Arg) -> Option<Register> {
        let cause = match self.unit.value(register.expr) {
            Value::Number(number) if number as i64 == 15 => {
                "native code has no program counter in R15; only a jump to a label may use it"
            }
            // Emission reports a number that is no register.
            Value::Number(number) => return Register::new(u8::try_from(number as i64).ok()?),
            Value::Rust => {
                self.named.push((self.source.lines.len(), register));
                return Some(Register::R0);
            }
            Value::Unknown => {
                "native code needs a register that is known before layout, not a label"
            }
            _ => return None,
        };
        refuse::report(self.context, place.with(register.span), cause);
        None
    }

    fn action(&mut self, place: Place, it: Instruction) -> Option<Action> {
        if it.is_jump {
            return Some(Action::Name(Register::R15));
        }
        let (register, target) = (self.register(place, it.register)?, self.line_of(it.target));
        let Map { items, positions, .. } = self.map;
        let mut value =
            || self.source.operands.constant(self.unit, items, positions, it.operand, self.context);
        Some(match it.op {
            Op::Set => Action::Set(register, value()),
            Op::Setm | Op::Seti => Action::Fetch(it.op, register, value()),
            Op::Adj0 => Action::Adjust(Register::R0, value()),
            Op::Adjs => Action::Adjust(Register::R12, value()),
            Op::Xjsr => Action::Xjsr(value()),
            Op::Br | Op::Nop => Action::Pass,
            Op::Call => Action::Call,
            Op::Bs => Action::Bs(target?),
            Op::Rs => Action::Rs,
            Op::Rtn => Action::Rtn,
            Op::Bk => Action::Bk,
            op if op.form() == Form::Branch => Action::Branch(op, target?),
            op => Action::Operate(op, register),
        })
    }

    /// Gives each register that is a Rust constant a stand-in.
    fn name_registers(&mut self) {
        let mut named = std::mem::take(&mut self.named);
        if named.is_empty() {
            return;
        }
        let group = calls::plan(&self.source.lines).group;
        while let Some(&(first, _)) = named.first() {
            let (mut numbered, mut taken) = (0, 0);
            for at in 0..group.len() {
                if group[at] == group[first] {
                    let line = &mut self.source.lines[at];
                    line.naming = self.source.registers.0.len();
                    numbered |= line.action.register().map_or(0, slot) & GENERAL;
                    taken |= if line.action == Action::Call { slot(Register::R10) } else { 0 };
                }
            }
            self.source.registers.0.push(Registers::plain());
            let mut names: Vec<(String, Arg, Register)> = Vec::new();
            for &(at, arg) in &std::mem::take(&mut named) {
                if group[at] != group[first] {
                    named.push((at, arg));
                    continue;
                }
                let name = spelling(self.unit, arg.expr, self.context);
                let register = if let Some(known) = names.iter().find(|known| known.0 == name) {
                    known.2
                } else {
                    let place = self.map.items[self.items[at]].place.with(arg.span);
                    let Some(free) =
                        Register::new((GENERAL & !numbered & !taken).trailing_zeros() as u8)
                    else {
                        return self.context.error(
                            place,
                            "this subroutine has more names for registers than there are registers",
                            NAMED_REGISTER,
                        );
                    };
                    taken |= slot(free);
                    self.stand_in(free, arg, place, numbered, &names);
                    names.push((name, arg, free));
                    free
                };
                if let Action::Operate(_, n) | Action::Set(n, _) | Action::Fetch(_, n, _) =
                    &mut self.source.lines[at].action
                {
                    *n = register;
                }
            }
        }
    }

    /// A register as the user knows it: by its constant, even where a macro's parameter passes that on.
    fn written(&self, register: Arg) -> &str {
        self.context.text(match self.unit.exprs.node(register.expr) {
            Node::Rust(span) => span,
            _ => register.span,
        })
    }

    fn error_if(&mut self, condition: Arg, message: String, place: Place) {
        let message = self.unit.exprs.text(message);
        self.source.conditions.push(Item::new(Kind::ErrorIf { condition, message }, place));
    }

    /// Lets `register` stand for a name, which must differ from the other names and the numbered slots.
    fn stand_in(
        &mut self,
        register: Register,
        name: Arg,
        place: Place,
        numbered: Slots,
        others: &[(String, Arg, Register)],
    ) {
        let (written, exprs) = (self.written(name).to_owned(), &mut self.unit.exprs);
        let below = exprs.binary(BinaryOp::Less, name.expr, Expr::small(1));
        let above = exprs.binary(BinaryOp::Greater, name.expr, Expr::small(11));
        let outside = format!(
            "`{written}` is not one of R1 to R11, as a Rust constant must be in native code; \
             write the register's number, or choose another register"
        );
        let is_outside = exprs.binary(BinaryOp::BitOr, below, above);
        self.error_if(name.with(is_outside), outside, place);
        for n in members(numbered) {
            let message = format!(
                "`{written}` is R{n}, which this subroutine also uses by number, and native code needs \
                 one name for each register; write `{written}` for both, or give it another register"
            );
            let clashes = self.unit.exprs.binary(BinaryOp::Equal, name.expr, Expr::small(n as u16));
            self.error_if(name.with(clashes), message, place);
        }
        for &(_, other, _) in others {
            let message = format!(
                "`{written}` and `{}` are the same register, and native code needs one name for each \
                 in a subroutine; write one of them for both, or give them different registers",
                self.written(other)
            );
            let clashes = self.unit.exprs.binary(BinaryOp::Equal, name.expr, other.expr);
            self.error_if(name.with(clashes), message, place);
        }
        let exprs = &mut self.unit.exprs;
        // The mask keeps a wrong number from causing an error at every instruction.
        let number = exprs.binary(BinaryOp::BitAnd, name.expr, Expr::small(15));
        let doubled = name.with(exprs.binary(BinaryOp::Multiply, number, Expr::small(2)));
        let base = Base::Operand(self.source.operands.number_of(self.unit, doubled, self.context));
        if let Some(naming) = self.source.registers.0.last_mut() {
            naming[usize::from(register.index())] = Constant { base, offset: 0 };
        }
    }
}
