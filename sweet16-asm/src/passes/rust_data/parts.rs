//! The image cut at its gaps, and the checks on its segments that have to wait for rustc.

use std::ops::Range;

use sweet16_base::context::{Context, Place};
use sweet16_base::ir::expr::{Expr, Node};
use sweet16_base::ir::field::Field;
use sweet16_base::ir::item::{Arg, Kind, Segment};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::unit::Unit;
use sweet16_base::language::encoding::Encoding;
use sweet16_base::language::operator::BinaryOp;
use sweet16_base::settings::Check;
use sweet16_base::source::Span;
use sweet16_base::target::MEMORY;

use super::shift::{RustFill, Shifts};
use crate::passes::emit::{Image, Limits, Patches, Residual};
use crate::program::Late;

/// A run of a program's bytes.
#[derive(Debug)]
pub struct Part {
    /// Where it starts.
    pub address: Late,
    /// What it holds.
    pub content: Content,
}

/// What a [`Part`] holds.
#[derive(Debug)]
pub enum Content {
    /// These of the bytes that the assembler has written.
    Written(Range<usize>),
    /// The bytes of the spread at this span. If it is text, they are to be encoded so.
    Spread(Span, TextCodes),
    /// So many values, in which [`Residual::Index`] counts from 0.
    #[expect(missing_docs, reason = "the names say it")]
    Fill { count: Residual, value: Residual, limits: Limits, width: u8 },
}

/// An encoding, for rustc to apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextCodes(Encoding);

impl TextCodes {
    /// Its name in `.encoding`.
    pub fn name(self) -> String {
        self.0.to_string()
    }

    /// Each character that has a code, with that code.
    pub fn pairs(self) -> impl Iterator<Item = (char, u8)> {
        // The dingbats are the last block of Unicode that any of our machines has a character from.
        ('\0'..='\u{27BF}')
            .filter_map(move |character| Some((character, self.0.encode(character)?)))
    }
}

/// A warning that is due if its condition is not zero.
#[derive(Debug)]
#[expect(missing_docs, reason = "the names say it")]
pub struct LateWarning {
    pub condition: Residual,
    pub span: Span,
    pub check: &'static str,
    pub message: String,
}

#[derive(Default)]
pub(crate) struct Parted {
    pub parts: Vec<Part>,
    pub warnings: Vec<LateWarning>,
    /// The start of the first segment that has code in it.
    pub first_code: Option<Expr>,
}

/// A segment that is not virtual.
struct Extent {
    provisional: Range<u32>,
    start: Expr,
    end: Expr,
    /// Its last gap, or else its origin: where an error in its length is shown.
    place: Place,
    is_engine: bool,
}

pub(crate) fn cut(
    unit: &mut Unit,
    shifts: &Shifts,
    image: &Image,
    settings: &Settings,
    patches: &mut Patches,
    context: &Context,
) -> Parted {
    let mut cutter = Cutter { unit, shifts, patches, parted: Parted::default() };
    let count = cutter.unit.items.len();
    let (mut extents, mut start) = (Vec::<Extent>::new(), 0);
    for end in 1..count + 1 {
        let items = &cutter.unit.items;
        if end < count
            && (items[end].skipped
                || !matches!(items[end].kind, Kind::Origin(..) | Kind::Floating(_)))
        {
            continue;
        }
        let is_virtual = matches!(items[start].kind, Kind::Origin(_, Segment::Virtual));
        let extent = cutter.extent(start..end);
        cutter.check_counts(start..end);
        if !is_virtual {
            cutter.cut_segment(start..end, &extent, image);
            let at = extents.partition_point(|it| it.provisional.start <= extent.provisional.start);
            extents.insert(at, extent);
        }
        start = end;
    }
    cutter.forbid_overlaps(&extents);
    if settings.knows_machine() && !context.allows(Check::RomOverlap) {
        for extent in &extents {
            cutter.warn_of_rom(extent, settings);
        }
    }
    cutter.parted
}

struct Cutter<'a> {
    unit: &'a mut Unit,
    shifts: &'a Shifts,
    patches: &'a mut Patches,
    parted: Parted,
}

impl Cutter<'_> {
    /// `provisional`, with the shift that holds before an item.
    fn address(&mut self, item: usize, provisional: u32) -> Expr {
        self.unit.exprs.offset(self.shifts.before(item), provisional as i32)
    }

    fn is_fixed(&self, address: Expr) -> bool {
        self.unit.exprs.as_number(address).is_some()
    }

    fn forbid(&mut self, condition: Expr, place: Place, message: String) {
        self.patches.forbid(self.unit, Arg { expr: condition, span: place.span }, message);
    }

    /// Where a segment lies. Also has rustc check that this is within memory.
    fn extent(&mut self, items: Range<usize>) -> Extent {
        let (first, last) = (&self.unit.items[items.start], &self.unit.items[items.end - 1]);
        let provisional = first.address..last.address + last.len;
        let is_engine = matches!(first.kind, Kind::Floating(_));
        let has_origin = is_engine || matches!(first.kind, Kind::Origin(..));
        let place =
            self.unit.items[self.shifts.gaps.before(items.end).unwrap_or(items.start)].place;
        let start = self.address(items.start + usize::from(has_origin), provisional.start);
        let end = self.address(items.end, provisional.end);
        if !self.is_fixed(end) {
            let exprs = &mut self.unit.exprs;
            let limit = exprs.number(MEMORY);
            let (under, over) = (
                exprs.binary(BinaryOp::Less, start, Expr::ZERO),
                exprs.binary(BinaryOp::Greater, end, limit),
            );
            let outside = exprs.binary(BinaryOp::Or, under, over);
            let message = "with its Rust data, this segment runs past $FFFF; choose a lower origin, \
                           or make the program smaller";
            self.forbid(outside, place, message.into());
        }
        Extent { provisional, start, end, place, is_engine }
    }

    fn check_counts(&mut self, items: Range<usize>) {
        for at in items {
            if let (Some(fill), Kind::Fill { .. }) =
                (self.shifts.fills[at], &self.unit.items[at].kind)
                && !self.is_fixed(fill.count.expr)
                && !self.unit.spreads.contains_key(&fill.count.expr)
            {
                self.patches.add(self.unit, 0, fill.count, Field::COUNT, 0);
            }
        }
    }

    fn cut_segment(&mut self, items: Range<usize>, extent: &Extent, image: &Image) {
        if self.unit.items[items.clone()].iter().any(|item| item.kind.is_code() && item.len > 0) {
            self.parted.first_code.get_or_insert(extent.start);
        }
        let mut from = extent.provisional.start;
        for at in items.start..=items.end {
            let fill = if at < items.end { self.shifts.fills[at] } else { None };
            let to = match fill {
                Some(_) => self.unit.items[at].address,
                None if at == items.end => extent.provisional.end,
                None => continue,
            };
            if from < to {
                let offset = |address: u32| (address - u32::from(image.start)) as usize;
                self.add_part(at, from, Content::Written(offset(from)..offset(to)));
            }
            if let Some(fill) = fill {
                let content = self.content(fill);
                self.add_part(at, to, content);
                from = to + self.unit.items[at].len;
            }
        }
    }

    fn add_part(&mut self, item: usize, provisional: u32, content: Content) {
        let address = self.address(item, provisional);
        self.parted.parts.push(Part { address: self.patches.late(self.unit, address), content });
    }

    fn content(&mut self, RustFill { count, value, width }: RustFill) -> Content {
        match (self.unit.spreads.get(&count.expr), self.unit.exprs.node(count.expr)) {
            (Some(&(_, encoding)), Node::Rust(span)) => Content::Spread(span, TextCodes(encoding)),
            _ => Content::Fill {
                count: self.patches.residual(self.unit, count.expr, Some(0)),
                value: self.patches.residual(self.unit, value.expr, None),
                limits: Limits::of(Field::data(width), value.span),
                width,
            },
        }
    }

    /// Compares each segment that can grow with those that it can reach. `extents` is sorted.
    fn forbid_overlaps(&mut self, extents: &[Extent]) {
        for (index, low) in extents.iter().enumerate() {
            let mut is_shielded = false;
            for high in &extents[index + 1..] {
                let both_stay = self.is_fixed(low.start) && self.is_fixed(high.start);
                let are_unchanged = self.is_fixed(low.end) && self.is_fixed(high.end);
                if !(are_unchanged || both_stay && is_shielded) {
                    self.forbid_overlap(low, high);
                }
                is_shielded |= both_stay && !high.provisional.is_empty();
            }
        }
    }

    fn forbid_overlap(&mut self, low: &Extent, high: &Extent) {
        let exprs = &mut self.unit.exprs;
        let start = exprs.binary(BinaryOp::Max, low.start, high.start);
        let end = exprs.binary(BinaryOp::Min, low.end, high.end);
        let overlaps = exprs.binary(BinaryOp::Less, start, end);
        let (grown, other) = if self.is_fixed(low.end) { (high, low) } else { (low, high) };
        let message = match self.unit.exprs.as_number(other.start) {
            _ if low.is_engine || high.is_engine => "with this Rust data, there is no room for \
                the engine where the linker has put it; write `.engine_here` where there is"
                .into(),
            Some(start) => format!(
                "with its Rust data, this segment overlaps the one at ${:04X}; move one of them, \
                 or make it shorter",
                start as u32
            ),
            None => "with its Rust data, this segment overlaps another; move one of them".into(),
        };
        self.forbid(overlaps, grown.place, message);
    }

    /// A segment that grows into the first ROM or I/O after its provisional end.
    fn warn_of_rom(&mut self, extent: &Extent, settings: &Settings) {
        let platform = settings.platform();
        let mut areas = platform.memory_map.iter();
        let area = areas.find(|area| area.addresses.end > extent.provisional.start);
        let Some(area) = area.filter(|area| {
            area.addresses.start > extent.provisional.start
                && area.addresses.start >= extent.provisional.end
                && !self.is_fixed(extent.end)
        }) else {
            return;
        };
        let limit = self.unit.exprs.number(area.addresses.start);
        let reaches = self.unit.exprs.binary(BinaryOp::Greater, extent.end, limit);
        let check = Check::RomOverlap.name();
        self.parted.warnings.push(LateWarning {
            condition: self.patches.residual(self.unit, reaches, Some(0)),
            span: extent.place.span,
            check,
            message: format!(
                "on {}, the program runs into {} at ${:04X}\nhelp: keep it within {}; if it is \
                 meant, write `.allow {check}`",
                platform.described, area.name, area.addresses.start, platform.free_memory
            ),
        });
    }
}
