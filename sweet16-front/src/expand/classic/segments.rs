//! ca65's segments, laid out as `cl65 -t none` lays them out.
//!
//! Each has its own list of items, and at the end the lists are joined. After `.org`, addresses
//! count on from there through every change of segment, wherever the bytes go.

use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::item::{Arg, Item, Kind, Segment, has_origin};
use sweet16_base::ir::symbol::SymbolId;
use sweet16_base::language::Dialect;
use sweet16_base::language::operator::BinaryOp;
use sweet16_base::language::vocabulary::Directive;
use sweet16_base::limits;
use sweet16_base::source::{FileId, Span};

use crate::expand::Expander;
use crate::syntax::token::Token;

const START: u16 = 0x1000;
const ZERO_PAGE_START: u16 = 0x80;
/// The standard segments that are loaded, in order. Any others follow them.
const ORDER: [&str; 6] = ["STARTUP", "LOWCODE", "ONCE", "CODE", "RODATA", "DATA"];

pub(super) struct Segments {
    all: Vec<Named>,
    /// The one whose items are in the unit.
    current: usize,
    pushed: Vec<usize>,
    is_used: bool,
    /// The home of each label, by symbol, as far as items have been looked at.
    homes: Vec<Option<Home>>,
}

/// What is known of a label's address before layout.
#[derive(Clone, Copy)]
pub(super) struct Home {
    /// Its segment, unless an origin has placed it.
    pub segment: Option<usize>,
    /// Whether it is sure to be outside zero page.
    pub is_wide: bool,
}

struct Named {
    name: String,
    storage: Storage,
    span: Span,
    items: Vec<Item>,
    /// Whether `.org` gives its addresses.
    is_absolute: bool,
    /// The items at which `.reloc` has ended that.
    relocations: Vec<usize>,
    items_looked_at: usize,
    /// The home of the next label.
    home: Home,
}

/// In the order in which they are laid out.
#[derive(Clone, Copy, PartialEq)]
enum Storage {
    Loaded,
    Reserved,
    ZeroPage,
}

impl Home {
    fn within(segment: usize, storage: Storage) -> Self {
        Self { segment: Some(segment), is_wide: storage != Storage::ZeroPage }
    }
}

impl Named {
    fn new(index: usize, name: &str, storage: Storage, span: Span) -> Self {
        Self {
            name: name.into(),
            storage,
            span,
            items: Vec::new(),
            is_absolute: false,
            relocations: Vec::new(),
            items_looked_at: 0,
            home: Home::within(index, storage),
        }
    }

    /// The kind of an origin here, which would be `loaded` in a segment that has bytes.
    fn origin_kind(&self, loaded: Segment) -> Segment {
        if self.storage == Storage::Loaded { loaded } else { Segment::Virtual }
    }
}

impl Default for Segments {
    fn default() -> Self {
        let all = vec![Named::new(0, "CODE", Storage::Loaded, Span::default())];
        Self { all, current: 0, pushed: Vec::new(), is_used: false, homes: Vec::new() }
    }
}

/// The last origin, if the bytes after it do not lie at their addresses.
#[derive(Clone, Copy)]
struct Moved {
    address: Expr,
    lies_at: Expr,
}

impl Expander<'_> {
    fn segment(&mut self) -> &mut Named {
        &mut self.classic.segments.all[self.classic.segments.current]
    }

    pub(super) fn current_segment(&self) -> usize {
        self.classic.segments.current
    }

    /// Puts another segment's items in the unit.
    pub(super) fn swap_segment(&mut self, index: usize) {
        self.segment().items = std::mem::take(&mut self.script.unit.items);
        self.classic.segments.current = index;
        self.script.unit.items = std::mem::take(&mut self.segment().items);
    }

    pub(super) fn note_homes(&mut self) {
        let (Segments { all, current, homes, .. }, unit) =
            (&mut self.classic.segments, &self.script.unit);
        let Named { home, items_looked_at, .. } = &mut all[*current];
        let from = std::mem::replace(items_looked_at, unit.items.len());
        for item in unit.items.get(from..).unwrap_or_default() {
            match item.kind {
                Kind::Label(label) => {
                    homes.resize(homes.len().max(label.index() + 1), None);
                    homes[label.index()] = Some(*home);
                }
                Kind::Origin(address, _) => {
                    home.is_wide = unit.value(address.expr).number().is_some_and(|it| it > 255.0);
                    // An origin from outside is the linker's, and has no place in the source.
                    home.segment = home.segment.filter(|_| address.span == Span::default());
                }
                _ => {}
            }
        }
    }

    pub(super) fn home_of(&self, label: SymbolId) -> Option<Home> {
        *self.classic.segments.homes.get(label.index())?
    }

    /// `.org address`.
    pub(super) fn classic_origin(&mut self, line: &[Token], span: Span) {
        self.set_origin(line, Segment::Packed, span);
    }

    /// `* = address`, from its `=` on. It places the bytes, unless it is to mean what it does to ca65.
    pub(super) fn star_origin(&mut self, line: &[Token], span: Span) {
        let is_org = self.classic.spelling.has_feature("pc_assignment");
        self.set_origin(line, if is_org { Segment::Packed } else { Segment::Placed }, span);
    }

    fn set_origin(&mut self, line: &[Token], kind: Segment, span: Span) {
        let term = self.term_after(line[0], &line[1..]);
        let own_kind = self.segment().origin_kind(kind);
        self.origin(term, own_kind, span);
        self.segment().is_absolute = kind == Segment::Packed;
    }

    pub(super) fn segment_directive(&mut self, directive: Directive, line: &[Token]) {
        self.flush();
        let span = line[0].span;
        let (name, size) = match (directive, line) {
            (Directive::Segment, [first, name @ .., colon, size]) if colon.is(b':') => {
                (self.string_after(*first, name), Some(size))
            }
            (Directive::Segment, _) => (self.string_after(line[0], &line[1..]), None),
            _ => {
                self.expect_line_end(line);
                (Some(line[0].text(&self.script.context.names)[1..].to_ascii_uppercase()), None)
            }
        };
        let Some(name) = name else { return };
        let segments = &mut self.classic.segments;
        segments.is_used = true;
        match directive {
            Directive::PushSegment => segments.pushed.push(segments.current),
            Directive::PopSegment => match segments.pushed.pop() {
                Some(index) => self.switch_segment(index, span),
                None => {
                    self.script.error(span, "no segment has been pushed", "add `.pushseg` above")
                }
            },
            Directive::Relocate => self.relocate(span),
            _ => {
                let is_zero_page = size.is_some_and(|size| self.is_zero_page(size));
                if let Some(index) = self.find_segment(&name, is_zero_page, span) {
                    self.switch_segment(index, span);
                }
            }
        }
    }

    fn find_segment(&mut self, name: &str, is_zero_page: bool, span: Span) -> Option<usize> {
        let all = &mut self.classic.segments.all;
        self.script.budget.spend_on_script(all.len());
        if let Some(index) = all.iter().position(|segment| segment.name == name) {
            return Some(index);
        } else if all.len() > limits::SEGMENTS {
            let cause =
                format!("there are more than {} segments, which is the limit", limits::SEGMENTS);
            self.script.stop(span, cause, "put several in one");
            return None;
        } else if self.script.context.file(FileId::default()).dialect != Dialect::Classic {
            let cause = "a classic file that Kick's syntax imports has only the segment \"CODE\"";
            self.script.error(span, cause, "place its parts with `* = address`");
            return None;
        }
        let storage = match name {
            _ if is_zero_page => Storage::ZeroPage,
            "ZEROPAGE" => Storage::ZeroPage,
            "BSS" => Storage::Reserved,
            _ => Storage::Loaded,
        };
        all.push(Named::new(all.len(), name, storage, span));
        Some(all.len() - 1)
    }

    fn switch_segment(&mut self, index: usize, span: Span) {
        if index == self.current_segment() || !self.is_decided("choose a segment", span) {
            return;
        }
        let is_own = self.classic.spelling.has_feature("org_per_seg");
        let address = (self.segment().is_absolute && !is_own).then(|| self.script.here(span));
        self.note_homes();
        let home = self.segment().home;
        self.swap_segment(index);
        match address {
            Some(expr) => {
                let kind = self.segment().origin_kind(Segment::Packed);
                self.script.push(Kind::Origin(Arg { expr, span }, kind), span);
                self.note_homes();
                (self.segment().is_absolute, self.segment().home) = (true, home);
            }
            None if is_own => {}
            None => self.relocate(span),
        }
    }

    /// Lets the addresses of the current segment be where its bytes lie again.
    fn relocate(&mut self, span: Span) {
        self.note_homes();
        if !self.segment().is_absolute || !self.is_decided("end an `.org`", span) {
            return;
        }
        if self.choices.is_linked() {
            let cause = "in a program, bytes lie at the address that `.org` gives them";
            self.script.error(
                span,
                cause,
                "write a `.bin`; or give this part an `.org` of its own",
            );
        }
        let (item, index) = (self.script.unit.items.len(), self.current_segment());
        let segment = self.segment();
        segment.relocations.push(item);
        (segment.is_absolute, segment.home) = (false, Home::within(index, segment.storage));
    }

    pub(super) fn join_segments(&mut self) {
        if !self.classic.segments.is_used {
            return;
        }
        self.segment().items = std::mem::take(&mut self.script.unit.items);
        let mut all = std::mem::take(&mut self.classic.segments.all);
        // An origin from outside stands before the first line.
        let start = self.choices.given_origin();
        if start.is_some() && !all[0].items.is_empty() {
            all[0].items.remove(0);
            for item in &mut all[0].relocations {
                *item -= 1;
            }
        }
        let mut order = Vec::new();
        for (index, segment) in all.iter().enumerate() {
            let rank = ORDER.iter().position(|&name| name == segment.name).unwrap_or(ORDER.len());
            if !segment.items.is_empty() {
                order.push(((segment.storage as u64) << 32 | rank as u64, index));
            }
        }
        order.sort_unstable();
        if let Some(start) = start.or((!self.choices.is_linked()).then_some(START)) {
            self.push_origin(Expr::small(start), Segment::Placed, Span::default());
        }
        let (mut moved, mut highest, mut storage) = (None, None, Storage::Loaded);
        for &(_, index) in &order {
            let segment = &mut all[index];
            self.warn_of_lost_bytes(segment);
            let (span, kind) = (segment.span, segment.origin_kind(Segment::Packed));
            let is_first_of_its_kind = std::mem::replace(&mut storage, segment.storage) != storage;
            if is_first_of_its_kind && storage == Storage::ZeroPage {
                let start = self.zero_page_start();
                self.push_origin(start, kind, span);
                (moved, highest) = (None, None);
            } else if !has_origin_first(&segment.items) && (is_first_of_its_kind || moved.is_some())
            {
                let address = match highest {
                    Some(highest) if self.choices.is_linked() && moved.is_some() => highest,
                    _ => self.load_address(moved, span),
                };
                self.push_origin(address, kind, span);
                moved = None;
            }
            self.append_segment(segment, &mut moved);
            if moved.is_some() {
                let end = self.script.here(span);
                let exprs = &mut self.script.unit.exprs;
                let end = highest.map_or(end, |other| exprs.binary(BinaryOp::Max, other, end));
                highest = Some(self.script.shallow(end, span));
            }
        }
    }

    fn append_segment(&mut self, segment: &mut Named, moved: &mut Option<Moved>) {
        let (span, kind) = (segment.span, segment.origin_kind(Segment::Packed));
        let mut relocations = &segment.relocations[..];
        for (index, item) in std::mem::take(&mut segment.items).into_iter().enumerate() {
            while let [at, later @ ..] = relocations
                && *at == index
            {
                relocations = later;
                let address = self.load_address(moved.take(), span);
                self.push_origin(address, kind, span);
            }
            match item.kind {
                Kind::Origin(_, Segment::Placed) => *moved = None,
                Kind::Origin(Arg { expr: address, span }, _) => {
                    let is_first = self.choices.is_linked() && !has_origin(&self.script.unit.items);
                    let lies_at = if is_first { address } else { self.load_address(*moved, span) };
                    *moved = Some(Moved { address, lies_at });
                }
                _ => {}
            }
            self.script.unit.items.push(item);
        }
        if segment.storage == Storage::ZeroPage && moved.is_none() {
            let (end, exprs) = (self.script.here(span), &mut self.script.unit.exprs);
            let condition =
                Arg { expr: exprs.binary(BinaryOp::Greater, end, Expr::small(256)), span };
            let message = exprs.text("this segment runs past $FF: lower `__ZPSTART__`".into());
            self.script.push(Kind::ErrorIf { condition, message }, span);
        }
    }

    /// Where a linker would put the next byte.
    fn load_address(&mut self, moved: Option<Moved>, span: Span) -> Expr {
        let here = self.script.here(span);
        let Some(Moved { address, lies_at }) = moved else { return here };
        let exprs = &mut self.script.unit.exprs;
        let len = exprs.binary(BinaryOp::Subtract, here, address);
        let sum = exprs.binary(BinaryOp::Add, lies_at, len);
        self.script.shallow(sum, span)
    }

    fn push_origin(&mut self, expr: Expr, kind: Segment, span: Span) {
        self.script.push(Kind::Origin(Arg { expr, span }, kind), span);
    }

    fn zero_page_start(&mut self) -> Expr {
        let name = self.script.context.names.intern("__ZPSTART__");
        let symbol = self.script.unit.symbols.find(self.script.scopes.root(), name);
        symbol.map_or(Expr::small(ZERO_PAGE_START), |symbol| self.script.unit.symbol_expr(symbol))
    }

    fn warn_of_lost_bytes(&mut self, segment: &Named) {
        let unit = &self.script.unit;
        let has_bytes = |item: &&Item| match &item.kind {
            Kind::Bytes(run) => {
                unit.data[run.start as usize..run.end as usize].iter().any(|&it| it != 0)
            }
            Kind::Value(value, _) | Kind::Fill { value, .. } => value.expr != Expr::ZERO,
            other => other.is_code(),
        };
        if segment.storage != Storage::Loaded
            && let Some(item) = segment.items.iter().find(has_bytes)
        {
            let cause = format!("\"{}\" is not loaded, so these bytes are lost", segment.name);
            let warning = Diagnostic::warning(item.place.span, cause);
            self.script.context.report(item.place.call, warning.help("move them to `.data`"));
        }
    }
}

/// Whether nothing in some items has an address before their first origin.
fn has_origin_first(items: &[Item]) -> bool {
    let first = items.iter().find(|item| !matches!(item.kind, Kind::Equate(_)));
    matches!(first, Some(Item { kind: Kind::Origin(..), .. }))
}
