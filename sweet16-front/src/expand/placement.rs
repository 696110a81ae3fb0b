//! Origins, named segments and `.pseudopc`: where the items that follow will lie.
//!
//! Items stay in source order. A segment is taken up again with an origin at a label that was left
//! where it stopped, so layout needs to know nothing of segments.

use sweet16_base::context::CallId;
use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::item::{Arg, Item, Kind, Segment};
use sweet16_base::ir::segments::{
    Block, Contents, NamedSegment, Plan, Request, SegmentId, UNNAMED,
};
use sweet16_base::ir::symbol::{Definition, SymbolId};
use sweet16_base::language::operator::BinaryOp;
use sweet16_base::limits;
use sweet16_base::source::Span;
use sweet16_base::target::c64::{AFTER_UPSTART, BASIC_START, KICK_ORIGIN};

use super::Expander;
use super::parameters::Reader;
use crate::syntax::tree::{Operand, Parameters, Placement, Statement, TermId};

/// The segments so far, and the place in each.
pub(super) struct Placer {
    pub plan: Plan,
    /// One for each of the plan's segments.
    cursors: Vec<Cursor>,
    current: SegmentId,
    /// The block of the plan that is being filled.
    open_block: Option<usize>,
    is_relocated: bool,
    /// The segments that others start after: each name, the symbol for its end, and who asks.
    ends: Vec<(String, SymbolId, Span)>,
    /// The last round's bytes for each `.segmentout` that is still to come.
    inclusions: std::vec::IntoIter<Vec<u8>>,
    /// The labels of `.zp { }`.
    pub zero_page_labels: Vec<SymbolId>,
    /// Within `.zp { }`, the macro call that it is in. It does not reach into further calls.
    pub zero_page_call: Option<CallId>,
    /// The code that assertions compare, which is kept out of the program's way until the end.
    pub asserted: Vec<Item>,
}

#[derive(Clone)]
struct Cursor {
    /// The address at which the segment goes on.
    next: Expr,
    block_name: String,
    block_is_virtual: bool,
    is_virtual: bool,
}

impl Cursor {
    fn new(next: Expr, block_name: &str, is_virtual: bool) -> Self {
        Self { next, block_name: block_name.into(), block_is_virtual: false, is_virtual }
    }
}

impl Placer {
    pub fn new(inclusions: Vec<Vec<u8>>) -> Self {
        Self {
            plan: Plan::default(),
            cursors: vec![Cursor::new(Expr::small(KICK_ORIGIN), UNNAMED, false)],
            current: SegmentId::default(),
            open_block: None,
            is_relocated: false,
            ends: Vec::new(),
            inclusions: inclusions.into_iter(),
            zero_page_labels: Vec::new(),
            zero_page_call: None,
            asserted: Vec::new(),
        }
    }

    pub fn into_plan(self) -> Plan {
        self.plan
    }

    fn cursor(&mut self) -> &mut Cursor {
        &mut self.cursors[self.current.0]
    }

    fn name_block(&mut self, name: &str) {
        if let Some(index) = self.open_block {
            self.plan.blocks[index].name = name.into();
            self.cursor().block_name = name.into();
        }
    }
}

impl<'a> Expander<'a> {
    pub(super) fn origin(&mut self, term: TermId, segment: Segment, span: Span) {
        let mut address = self.script.arg(term);
        if segment != Segment::Virtual
            && let Some(origin) = self.choices.origin.take()
            && self.script.unit.items.iter().all(|item| item.kind.line_kind().is_none())
        {
            address.expr = Expr::small(origin);
        }
        self.new_block(address, segment, span);
    }

    fn new_block(&mut self, address: Arg, segment: Segment, span: Span) {
        if self.may_start_block(span) {
            self.end_block(span);
            let cursor = self.placer.cursor();
            (cursor.block_name, cursor.block_is_virtual) =
                (UNNAMED.into(), segment == Segment::Virtual);
            self.start_block(address, address.expr, segment, span);
        }
    }

    fn may_start_block(&mut self, span: Span) -> bool {
        if self.placer.is_relocated {
            self.script.error(
                span,
                "a new block cannot start within `.pseudopc`",
                "move it after the `}`",
            );
        }
        !self.placer.is_relocated
    }

    /// Starts a block whose labels count from `address`, and whose bytes lie at `start`.
    fn start_block(&mut self, address: Arg, start: Expr, mut segment: Segment, span: Span) {
        let placer = &mut self.placer;
        let Cursor { block_name: name, block_is_virtual, is_virtual, .. } = placer.cursor().clone();
        // A plain block of the default segment is listed only if a file may be named after it.
        let is_plain = placer.current == SegmentId::default() && start == address.expr;
        if !is_plain || self.script.tree.has_file_per_block {
            let (index, place) = (placer.plan.blocks.len(), self.script.place(address.span));
            placer.plan.blocks.push(Block {
                segment: placer.current,
                name,
                start,
                end: start,
                place,
            });
            (placer.open_block, segment) = (Some(index), Segment::Block(index as u32));
        }
        let segment = if block_is_virtual || is_virtual { Segment::Virtual } else { segment };
        self.script.push(Kind::Origin(address, segment), span);
    }

    fn end_block(&mut self, span: Span) {
        if let Some(index) = self.placer.open_block.take() {
            self.placer.plan.blocks[index].end = self.script.here(span);
        }
    }

    /// Ends the current block, and notes where its segment will go on.
    fn leave_segment(&mut self, span: Span) {
        if self.has_address() {
            self.end_block(span);
            self.placer.cursor().next = self.script.here(span);
        }
    }

    /// Whether there has been an origin or a byte.
    fn has_address(&self) -> bool {
        let items = &self.script.unit.items;
        items
            .iter()
            .rev()
            .any(|item| matches!(item.kind, Kind::Origin(..)) || item.kind.line_kind().is_some())
    }

    fn enter_segment(&mut self, id: SegmentId, span: Span) {
        self.placer.current = id;
        let expr = self.placer.cursor().next;
        self.start_block(Arg { expr, span }, expr, Segment::Placed, span);
    }

    pub(super) fn placement(&mut self, placement: &Placement, span: Span) {
        if self.script.undecided_from.is_some() {
            let cause = "a condition on addresses cannot choose segments or files";
            return self.script.error(span, cause, "test a constant that is defined above");
        }
        match placement {
            Placement::DefineSegment(name, parameters) => {
                self.define_segment(self.script.name(*name).to_owned(), parameters, span);
            }
            Placement::SwitchSegment(name) => {
                match self.placer.plan.find(self.script.name(*name)) {
                    Some(id) if id != self.placer.current && self.may_start_block(span) => {
                        self.leave_segment(span);
                        self.enter_segment(id, span);
                    }
                    Some(_) => {}
                    None => {
                        // The search for a similar name looks at every segment.
                        self.script.budget.spend(self.placer.plan.segments.len());
                        let (cause, fix) =
                            self.placer.plan.unknown_segment(self.script.name(*name));
                        self.script.error(span, cause, fix);
                    }
                }
            }
            // Only a name tells one block of the default segment from the next.
            Placement::NewBlock
                if self.placer.open_block.is_none() && !self.placer.cursor().block_is_virtual => {}
            Placement::NewBlock => {
                let expr = self.script.here(span);
                self.new_block(Arg { expr, span }, Segment::Placed, span);
            }
            Placement::NameBlock(term) => {
                if self.placer.open_block.is_some() {
                    let name = self.script.text(*term);
                    self.placer.name_block(name.as_deref().unwrap_or(UNNAMED));
                }
            }
            Placement::SegmentOut(parameters) => {
                let contents = Reader::read(&mut self.script, parameters, Reader::contents);
                let bytes = self.placer.inclusions.next().unwrap_or_default();
                self.bytes(&bytes, span);
                self.placer.plan.requests.push(Request::Inclusion(contents, bytes));
            }
            Placement::File(parameters) => {
                let file = Reader::read(&mut self.script, parameters, Reader::file);
                self.placer.plan.requests.push(Request::File(file));
            }
            Placement::Disk(parameters, files) => {
                let disk = super::parameters::disk(&mut self.script, parameters, files);
                self.placer.plan.requests.push(Request::Disk(disk));
            }
        }
    }

    fn define_segment(&mut self, name: String, parameters: &Parameters, span: Span) {
        if self.placer.plan.find(&name).is_some() {
            let fix = format!("to go on with it, write `.segment {name}` without `[ ]`");
            return self.script.error(span, format!("the segment `{name}` is defined twice"), fix);
        }
        let mut segment =
            Reader::read(&mut self.script, parameters, |reader| reader.segment(&name));
        let mut start = segment.start.unwrap_or(Expr::small(KICK_ORIGIN));
        if let Some(other) = segment.start_after {
            let end = self.script.unit.symbols.anonymous(Definition::Awaited);
            self.script.unit.symbols[end].place = Some(self.script.place(span));
            self.placer.ends.push((other, end, span));
            start = self.script.unit.symbol_expr(end);
        }
        if let Some(boundary) = segment.alignment {
            let exprs = &mut self.script.unit.exprs;
            let (furthest, boundary) =
                (exprs.offset(start, boundary as i32 - 1), exprs.number(boundary));
            let count = exprs.binary(BinaryOp::Quotient, furthest, boundary);
            start = exprs.binary(BinaryOp::Multiply, count, boundary);
        }
        self.placer.plan.requests.append(&mut segment.files);
        let cursor = Cursor::new(start, &name, segment.is_virtual);
        self.add_segment(NamedSegment { name, contents: segment.contents }, cursor, span);
    }

    fn add_segment(&mut self, segment: NamedSegment, cursor: Cursor, span: Span) -> SegmentId {
        if !segment.name.is_empty() && self.placer.plan.named_segments() >= limits::SEGMENTS {
            let cause =
                format!("there are more than {} segments, which is the limit", limits::SEGMENTS);
            self.script.stop(span, cause, "put several blocks in one");
        }
        self.placer.plan.segments.push(segment);
        self.placer.cursors.push(cursor);
        SegmentId(self.placer.cursors.len() - 1)
    }

    /// Closes the last block, and gives each `startAfter` its address.
    pub(super) fn end_segments(&mut self) {
        if self.placer.plan.is_empty() {
            return;
        }
        self.leave_segment(Span::default());
        for &(ref name, end, span) in &self.placer.ends {
            let next = match self.placer.plan.find(name) {
                Some(id) => self.placer.cursors[id.0].next,
                None => {
                    let (cause, fix) = self.placer.plan.unknown_segment(name);
                    self.script.error(span, cause, fix);
                    self.script.invalid()
                }
            };
            self.script.unit.equate(end, next);
        }
    }

    /// Expands code in a segment of its own that no file has, and gives what holds it.
    pub(super) fn apart(&mut self, body: &'a [Statement], span: Span) -> Contents {
        let place = self.script.place(span);
        let segment = NamedSegment {
            name: String::new(),
            contents: Contents { place, ..Contents::default() },
        };
        let id = self.add_segment(segment, Cursor::new(Expr::small(KICK_ORIGIN), "", false), span);
        let program = std::mem::take(&mut self.script.unit.items);
        let placer = &mut self.placer;
        let outer =
            (placer.current, placer.open_block.take(), std::mem::take(&mut placer.is_relocated));
        self.enter_segment(id, span);
        let scope = self.owned_scope(self.script.scopes.current(), None);
        self.block_within(scope, body, span);
        self.end_block(span);
        (self.placer.current, self.placer.open_block, self.placer.is_relocated) = outer;
        self.placer.asserted.append(&mut std::mem::replace(&mut self.script.unit.items, program));
        Contents { place, own: Some(id), ..Contents::default() }
    }

    /// `.pseudopc`.
    pub(super) fn relocated(&mut self, address: TermId, body: &'a [Statement], span: Span) {
        let address = self.script.arg(address);
        if !self.may_start_block(span) {
            return self.statements(body);
        }
        // Even with no byte before it, this address is not the origin of the program.
        self.bytes(&[], span);
        let before = self.script.here(span);
        self.end_block(span);
        self.start_block(address, before, Segment::Placed, span);
        let (block, first) = (self.placer.open_block.take(), self.script.here(span));
        self.placer.is_relocated = true;
        self.block_within(self.script.scopes.current(), body, span);
        self.placer.is_relocated = false;

        // A virtual fill keeps the place where the bytes lie, so that no engine is put there.
        let last = self.script.here(span);
        let count =
            Arg { expr: self.script.unit.exprs.binary(BinaryOp::Subtract, last, first), span };
        self.script.push(Kind::Origin(count.with(before), Segment::Virtual), span);
        self.script.push(Kind::Fill { count, value: count.with(Expr::ZERO), width: 1 }, span);
        self.placer.open_block = block;
        self.end_block(span);
        let after = self.script.here(span);
        self.start_block(count.with(after), after, Segment::Placed, span);
    }

    /// Kick's `BasicUpstart(address)`, or `BasicUpstart2`, which also sets the origin.
    pub(super) fn basic_upstart(
        &mut self,
        operands: &[Operand],
        places: bool,
        span: Span,
    ) -> Option<()> {
        let [target] =
            self.exactly(operands, "the address to start at", "BasicUpstart2(start)", span)?;
        let target = self.script.plain(target);
        let at = |address| Arg { expr: Expr::small(address), span };
        if places {
            if self.choices.origin.is_some_and(|origin| origin != BASIC_START) {
                let cause =
                    "`BasicUpstart2` puts the program at $0801, but another origin was asked for";
                self.script.error(span, cause, "leave out `--origin`");
            }
            self.new_block(at(BASIC_START), Segment::Placed, span);
            self.placer.name_block("Basic");
        }
        self.script.push(Kind::BasicStub(target), span);
        if places {
            self.new_block(at(AFTER_UPSTART), Segment::Placed, span);
            self.placer.name_block("Basic End");
        }
        Some(())
    }
}
