//! Gives every item an address and a length.
//!
//! Lengths depend on addresses and addresses on lengths, so passes repeat until one changes nothing.
//! Two are usual. Layout reports only that it cannot settle: a value that it cannot use counts as
//! zero here, and emission says what is wrong with it.

use std::ops::Range;

use sweet16_base::context::{Context, Place};
use sweet16_base::ir::expr::{Exprs, Value};
use sweet16_base::ir::item::{Arg, Item, Kind, Machine, Sizing};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::symbol::{Definition, SymbolId, Symbols};
use sweet16_base::language::operator::Fault;
use sweet16_base::limits;
use sweet16_base::target::basic_stub_len;
use sweet16_base::target::{Area, MEMORY, overlap};

/// Lengths and addresses stop growing here, far past anything valid and far below overflow.
const ADDRESS_CAP: u32 = 1 << 24;
/// After this many passes an operand may only grow, so that two of them cannot see-saw.
const SHRINKING_PASSES: usize = 8;

/// Lays the items out. `false` means that addresses never settled.
pub(crate) fn lay_out(
    items: &mut [Item],
    symbols: &mut Symbols,
    exprs: &Exprs,
    settings: &Settings,
    context: &mut Context,
) -> bool {
    let platform = settings.platform();
    let mut floating_len = 0;
    let mut last_changed = Place::default();
    for number in 0..limits::LAYOUT_PASSES {
        let mut pass = Pass {
            exprs,
            symbols,
            memory_map: platform.memory_map,
            address: if settings.link { platform.load_address.into() } else { 0 },
            base: if settings.link { Base::Absolute } else { Base::Relative },
            may_shrink: number < SHRINKING_PASSES,
            segments: Vec::new(),
            segment_start: None,
            floating_len,
            floating_start: None,
            skipping: 0,
            changed: None,
        };
        for item in items.iter_mut() {
            pass.item(item);
        }
        for index in 0..pass.symbols.equates.len() {
            pass.equate(pass.symbols.equates[index].0, last_changed);
        }
        let needed = pass.floating_start.map_or(0, |start| pass.address - start);
        if pass.changed.is_none() && needed <= floating_len {
            return true;
        }
        floating_len = floating_len.max(needed);
        last_changed = pass.changed.unwrap_or(last_changed);
    }
    let cause =
        format!("addresses do not settle in {} passes, which is the limit", limits::LAYOUT_PASSES);
    context.error(
        last_changed,
        cause,
        "this depends on an address that it moves itself: make it constant",
    );
    false
}

/// What the addresses of the current segment count from.
#[derive(Clone, Copy, PartialEq)]
enum Base {
    Absolute,
    Relative,
    /// An origin that has no value yet.
    Unknown,
    /// An origin that emission will reject.
    Invalid,
}

struct Pass<'a> {
    exprs: &'a Exprs,
    symbols: &'a mut Symbols,
    memory_map: &'a [Area],
    address: u32,
    base: Base,
    may_shrink: bool,
    /// The segments that have ended, with any that are virtual.
    segments: Vec<Range<u32>>,
    segment_start: Option<u32>,
    /// The most that the floating segment has needed in any pass.
    floating_len: u32,
    floating_start: Option<u32>,
    /// How many conditions deep the pass is in skipped items.
    skipping: usize,
    /// The first item that differs from the last pass.
    changed: Option<Place>,
}

impl Pass<'_> {
    fn value(&self, arg: Arg) -> Value {
        self.exprs.evaluate(arg.expr, &self.symbols.values, 0)
    }

    fn set(&mut self, symbol: SymbolId, value: Value, place: Place) {
        if std::mem::replace(&mut self.symbols.values[symbol.index()], value) != value {
            self.changed.get_or_insert(place);
        }
    }

    fn equate(&mut self, symbol: SymbolId, place: Place) {
        if let Definition::Equate(expr) = self.symbols[symbol].definition {
            self.set(symbol, self.exprs.evaluate(expr, &self.symbols.values, 0), place);
        }
    }

    fn here(&self) -> Value {
        match self.base {
            Base::Absolute => Value::Number(self.address.into()),
            Base::Relative => Value::Relative(self.address.into()),
            Base::Unknown => Value::Unknown,
            Base::Invalid => Value::Fault(Fault::Reported),
        }
    }

    fn item(&mut self, item: &mut Item) {
        item.skipped = self.skipping > 0;
        let len = if item.skipped { self.skip(item) } else { self.len(item) };
        item.address = self.address;
        if std::mem::replace(&mut item.len, len) != len {
            self.changed.get_or_insert(item.place);
        }
        self.address = (self.address + len).min(ADDRESS_CAP);
    }

    fn skip(&mut self, item: &Item) -> u32 {
        match item.kind {
            Kind::If(_) => self.skipping += 1,
            Kind::Else if self.skipping == 1 => self.skipping = 0,
            Kind::EndIf => self.skipping -= 1,
            Kind::Label(symbol) => self.set(symbol, Value::Unknown, item.place),
            _ => {}
        }
        0
    }

    /// Carries out an item, and gives its length.
    fn len(&mut self, item: &mut Item) -> u32 {
        let count =
            |value: Value| value.integer().map_or(0, |n| n.clamp(0, ADDRESS_CAP.into()) as u32);
        match &mut item.kind {
            Kind::Machine(machine) => {
                if machine.sizing == Sizing::Shortest {
                    self.resize(machine);
                }
                return machine.len();
            }
            Kind::Bytecode(bytecode) => return bytecode.op.len().into(),
            Kind::Entry(_) => return 3,
            Kind::Bytes(run) => return run.end - run.start,
            Kind::Value(_, width) => return (*width).into(),
            Kind::Fill { count: arg, width, .. } => {
                return count(self.value(*arg)) * u32::from(*width);
            }
            Kind::BasicStub(target) => {
                return basic_stub_len(count(self.value(*target)) as u16);
            }
            Kind::Align(boundary) => {
                let boundary = count(self.value(*boundary)).max(1);
                return self.address.next_multiple_of(boundary) - self.address;
            }
            Kind::Jump(jump) => {
                // A label further on still has the last pass's address, so measure from this item's.
                if let (Value::Number(target) | Value::Relative(target), true) =
                    (self.value(jump.target), item.len > 0)
                {
                    let settled = self.changed.is_none() || target <= self.address.into();
                    let from = if settled { self.address } else { item.address };
                    jump.long |= !(-128.0..128.0).contains(&(target - f64::from(from + 2)));
                }
                return jump.len();
            }
            Kind::Label(symbol) => self.set(*symbol, self.here(), item.place),
            Kind::Equate(symbol) => self.equate(*symbol, item.place),
            Kind::Origin(address, _) => {
                self.end_segment();
                self.base = match self.value(*address) {
                    // A full segment may be taken up again at $10000, which emission allows.
                    Value::Number(address) if (0.0..=MEMORY.into()).contains(&address) => {
                        self.address = address as u32;
                        Base::Absolute
                    }
                    Value::Unknown => Base::Unknown,
                    _ => Base::Invalid,
                };
                self.segment_start = Some(self.address);
            }
            Kind::Floating(near) => {
                self.end_segment();
                let near = near.and_then(|label| self.symbols.values[label.index()].integer());
                (self.address, self.base) =
                    (self.find_room(near.unwrap_or(0) as u32), Base::Absolute);
                self.floating_start = Some(self.address);
            }
            Kind::If(condition) => {
                self.skipping =
                    usize::from(!matches!(self.value(*condition), Value::Number(n) if n != 0.0));
            }
            Kind::Else => self.skipping = 1,
            Kind::EndIf
            | Kind::ErrorIf { .. }
            | Kind::Probe(_)
            | Kind::EngineHere
            | Kind::Modules
            | Kind::Movable
            | Kind::Invalid => {}
        }
        0
    }

    /// Picks the narrowest mode that holds the operand. An unknown one is taken to be absolute.
    fn resize(&self, machine: &mut Machine) {
        let order = match self.value(machine.operand).integer() {
            Some(..0x100) => [0, 1, 2],
            Some(0x1_0000..) => [2, 1, 0],
            _ => [1, 0, 2],
        };
        let modes = machine.mode.widths();
        if modes[order[0]] == Some(machine.mode) {
            return;
        }
        for &width in &order {
            if let Some(mode) = modes[width]
                && machine.cpu.encode(machine.mnemonic, mode).is_some()
            {
                if self.may_shrink || mode.operand_len() > machine.mode.operand_len() {
                    machine.mode = mode;
                }
                return;
            }
        }
    }

    fn end_segment(&mut self) {
        if let Some(start) = self.segment_start.take()
            && start < self.address
        {
            self.segments.push(start..self.address);
        }
    }

    /// The best address for the floating segment: straight after the segment that holds `near` if
    /// there is room, or else after or before another. ROM and I/O are avoided unless the segment
    /// beside it is there too.
    fn find_room(&mut self, near: u32) -> u32 {
        const PAGE: u32 = 0x100;
        self.segments.sort_by_key(|segment| segment.start);
        let segments = &self.segments;
        let home = segments.iter().position(|segment| segment.contains(&near)).unwrap_or(0);
        // Where it would start, where the room there ends, and an address of the segment beside it.
        let after = |index: usize| {
            let limit = segments.get(index + 1).map_or(MEMORY, |next| next.start);
            (segments[index].end, limit, segments[index].start)
        };
        let mut places = Vec::new();
        for index in home..segments.len() {
            places.push(after(index));
        }
        for index in (0..home).rev() {
            places.push(after(index));
        }
        if let Some(&Range { start, .. }) = segments.first() {
            places.push((start.saturating_sub(self.floating_len) / PAGE * PAGE, start, start));
        }
        let mut first_fitting = None;
        for &(start, limit, neighbour) in &places {
            let wanted = start..start + self.floating_len;
            // The zero page and the stack are not for code.
            if start < 2 * PAGE || wanted.end > limit {
                continue;
            }
            let allows = |area: &Area| {
                area.addresses.contains(&neighbour) || !overlap(&area.addresses, &wanted)
            };
            if self.memory_map.iter().all(allows) {
                return start;
            }
            first_fitting = first_fitting.or(Some(start));
        }
        first_fitting.unwrap_or(self.address.max(2 * PAGE))
    }
}
