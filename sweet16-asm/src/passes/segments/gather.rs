//! The runs of bytes that a segment or a file holds, in order of address and with no overlap.

use std::ops::Range;

use sweet16_base::context::{Context, Place};
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::item::{Item, Kind, LineKind, Segment};
use sweet16_base::ir::segments::{Block, Contents, Loaded, Plan, SegmentId, UNNAMED};
use sweet16_base::ir::unit::Unit;
use sweet16_base::limits;

use crate::passes::emit::{Output, Run, span_of};

#[derive(Clone)]
enum Progress {
    /// Only its own blocks are known.
    Waiting(Vec<Run>),
    Gathering,
    Done(Vec<Run>),
}

pub(super) struct Gatherer<'a> {
    plan: &'a Plan,
    output: &'a mut Output,
    pub context: &'a mut Context,
    segments: Vec<Progress>,
    /// The name of each `Segment::Block`: those of the plan, and then those that are made here.
    block_names: Vec<&'a str>,
    /// How many more bytes and runs may be copied, so that no plan takes endless time or memory.
    allowance: usize,
}

impl<'a> Gatherer<'a> {
    pub fn new(
        plan: &'a Plan,
        unit: &Unit,
        output: &'a mut Output,
        context: &'a mut Context,
    ) -> Self {
        let address = |expr| unit.value(expr).integer().unwrap_or(0) as u32;
        let mut segments = vec![Progress::Waiting(Vec::new()); plan.segments.len()];
        let engine_segment = first_entered(plan, unit);
        // What the linker has placed comes last, and may start with a module.
        let floating = unit.items.iter().rfind(|item| matches!(item.kind, Kind::Floating(_)));
        let last =
            output.runs.last().filter(|run| floating.is_some_and(|it| it.address == run.address));
        let linked = last.map(|run| run.offset);
        for mut run in std::mem::take(&mut output.runs) {
            let segment = match block_of(plan, run.segment) {
                Some(block) => {
                    run.address = address(block.start);
                    block.segment
                }
                None if linked == Some(run.offset)
                    || context.file(run.place.span.file).built_in =>
                {
                    engine_segment
                }
                None => SegmentId::default(),
            };
            if let Progress::Waiting(own) = &mut segments[segment.0] {
                own.push(run);
            }
        }
        let mut block_names = Vec::new();
        for block in &plan.blocks {
            block_names.push(&*block.name);
            // A virtual block has no run, but must keep within its segment's bounds too.
            let contents = &plan.segments[block.segment.0].contents;
            check_bounds(address(block.start)..address(block.end), block.place, contents, context);
        }
        Self { plan, output, context, segments, block_names, allowance: limits::OUTPUT_BYTES }
    }

    pub fn segment(&mut self, id: SegmentId) -> Vec<Run> {
        let segment = &self.plan.segments[id.0];
        let runs = match std::mem::replace(&mut self.segments[id.0], Progress::Gathering) {
            Progress::Done(runs) => runs,
            // Overlaps in the default segment are reported when it becomes the program.
            Progress::Waiting(mut own) if id == SegmentId::default() => {
                sort_runs(&mut own, by_address);
                own
            }
            Progress::Waiting(own) => self.gather(own, &segment.contents),
            Progress::Gathering => {
                let cause = format!("the segment `{}` includes itself", segment.name);
                self.context.error(segment.contents.place, cause, "take it out of one list");
                return Vec::new();
            }
        };
        self.segments[id.0] = Progress::Done(runs.clone());
        runs
    }

    pub fn contents(&mut self, contents: &'a Contents) -> Vec<Run> {
        let own = contents.own.map(|id| self.segment(id)).unwrap_or_default();
        self.gather(own, contents)
    }

    /// From the weakest to the strongest: what is loaded, its own blocks, and other segments.
    fn gather(&mut self, mut own: Vec<Run>, contents: &'a Contents) -> Vec<Run> {
        let (place, mut runs) = (contents.place, Vec::new());
        for Loaded { name, address, bytes } in &contents.loaded {
            if !bytes.is_empty() {
                runs.push(self.new_run(name, (*address).into(), bytes, place));
            }
        }
        runs.append(&mut own);
        for name in &contents.segments {
            let Some(id) = self.plan.find(name) else {
                let (cause, fix) = self.plan.unknown_segment(name);
                self.context.error(place, cause, fix);
                continue;
            };
            runs.append(&mut self.segment(id));
            if !self.take(size_of_val(&runs[..]), place) {
                return Vec::new();
            }
        }
        for run in &runs {
            check_bounds(run.addresses(), run.place, contents, self.context);
        }
        let mut sorted = runs.clone();
        sort_runs(&mut sorted, by_address);
        let clash = sorted.windows(2).find(|pair| pair[0].addresses().end > pair[1].address);
        if let Some([first, second]) = clash.filter(|_| !contents.allows_overlap) {
            let cause = format!("this block overlaps another at ${:04X}", second.address);
            let error = Diagnostic::error(second.place.span, cause)
                .help("move one of them; or, if the later is a patch, add `allowOverlap`")
                .note(first.place.span, "the other block starts here")
                .note(place.span, "both are in this");
            self.context.report(second.place.call, error);
        }
        match self.filling(contents) {
            Some(filling) => runs.insert(0, filling),
            None if clash.is_none() => return sorted,
            None => {}
        }
        self.topmost(&runs, place)
    }

    /// The run from `min` to `max` that `fill` asks for.
    fn filling(&mut self, contents: &Contents) -> Option<Run> {
        let (byte, min, max, place) =
            (contents.fill?, contents.min?, contents.max?, contents.place);
        let len = (max + 1).saturating_sub(min) as usize;
        (len > 0 && self.take(len, place))
            .then(|| self.new_run("FillMinMax", min, &vec![byte; len], place))
    }

    /// The parts of the runs that no later one covers.
    fn topmost(&mut self, runs: &[Run], place: Place) -> Vec<Run> {
        let all = span_of(runs);
        if !self.take(all.len() + runs.iter().map(|run| run.len).sum::<usize>(), place) {
            return Vec::new();
        }
        let mut owners = vec![u32::MAX; all.len()];
        for (index, run) in runs.iter().enumerate() {
            owners[(run.address - all.start) as usize..][..run.len].fill(index as u32);
        }
        let (mut parts, mut address) = (Vec::new(), all.start);
        for stretch in owners.chunk_by(|a, b| a == b) {
            if let Some(run) = runs.get(stretch[0] as usize) {
                let offset = run.offset + (address - run.address) as usize;
                parts.push(Run { address, offset, len: stretch.len(), ..run.clone() });
            }
            address += stretch.len() as u32;
        }
        parts
    }

    fn new_run(&mut self, name: &'a str, address: u32, bytes: &[u8], place: Place) -> Run {
        let offset = self.output.written.len();
        self.output.written.extend_from_slice(bytes);
        let segment = Segment::Block(self.block_names.len() as u32);
        self.block_names.push(name);
        Run { address, offset, len: bytes.len(), segment, place, relative: false }
    }

    /// Counts work against the limit, and says whether it may be done.
    fn take(&mut self, bytes: usize, place: Place) -> bool {
        self.allowance = self.allowance.saturating_sub(bytes);
        if self.allowance == 0 {
            let limit = limits::OUTPUT_BYTES >> 20;
            let cause =
                format!("segments and files take more than {limit} MiB, which is the limit");
            self.context.error(place, cause, "ask for fewer or smaller ones");
        }
        self.allowance > 0
    }

    /// The bytes of runs, with zeros between them.
    pub fn join(&mut self, runs: &[Run], with_address: bool, place: Place) -> Vec<u8> {
        let all = span_of(runs);
        if !self.take(all.len(), place) {
            return Vec::new();
        }
        let mut bytes = vec![0; all.len()];
        for run in runs {
            bytes[(run.address - all.start) as usize..][..run.len]
                .copy_from_slice(&self.output.written[run.offset..][..run.len]);
        }
        if with_address { [&(all.start as u16).to_le_bytes(), &bytes[..]].concat() } else { bytes }
    }

    /// The runs of a file, with those of one name together. As in Kick, its own filling is whole.
    pub fn by_name(&mut self, contents: &'a Contents) -> Vec<Run> {
        let mut runs = self.contents(contents);
        if let Some(filling) = self.filling(contents) {
            runs.insert(0, filling);
        }
        let mut order = Vec::new();
        for run in &runs {
            let name = self.context.names.intern(self.name_of(run));
            order.push((name.index(), order.len()));
        }
        order.sort_unstable();
        let mut sorted = Vec::new();
        for &(_, index) in &order {
            sorted.push(runs[index].clone());
        }
        sorted
    }

    pub fn name_of(&self, run: &Run) -> &'a str {
        match run.segment {
            Segment::Block(index) => self.block_names[index as usize],
            _ => UNNAMED,
        }
    }

    pub fn has_rust_values(&self, runs: &[Run]) -> bool {
        let is_inside =
            |at| runs.iter().any(|run| (run.offset..run.offset + run.len).contains(&at));
        self.output.patches.list.iter().any(|patch| patch.width > 0 && is_inside(patch.offset))
    }
}

fn block_of(plan: &Plan, segment: Segment) -> Option<&Block> {
    let Segment::Block(index) = segment else { return None };
    Some(&plan.blocks[index as usize])
}

/// The segment that holds the engine and the modules: the first with SWEET16, or else with code.
fn first_entered(plan: &Plan, unit: &Unit) -> SegmentId {
    let mut segment = SegmentId::default();
    let end = unit.items.iter().position(|item| matches!(item.kind, Kind::Floating(_)));
    let written = &unit.items[..end.unwrap_or(unit.items.len())];
    let is_sweet16 =
        |item: &Item| item.kind.is_sweet16() || item.kind.line_kind() == Some(LineKind::Native);
    let first = written
        .iter()
        .position(is_sweet16)
        .or_else(|| written.iter().position(|item| item.kind.is_code()));
    for item in &unit.items[..first.unwrap_or(0)] {
        if let Kind::Origin(_, kind) = item.kind {
            segment = block_of(plan, kind).map(|block| block.segment).unwrap_or_default();
        }
    }
    segment
}

pub(super) fn sort_runs(runs: &mut [Run], key: fn(&Run) -> usize) {
    runs.sort_by_key(key);
}

fn by_address(run: &Run) -> usize {
    run.address as usize
}

fn check_bounds(addresses: Range<u32>, place: Place, contents: &Contents, context: &mut Context) {
    let bound = match (contents.min, contents.max) {
        _ if addresses.is_empty() => return,
        (Some(min), _) if addresses.start < min => format!("below its `min` of ${min:04X}"),
        (_, Some(max)) if addresses.end - 1 > max => format!("past its `max` of ${max:04X}"),
        _ => return,
    };
    let cause =
        format!("this block takes ${:04X}-${:04X}, {bound}", addresses.start, addresses.end - 1);
    let error = Diagnostic::error(place.span, cause)
        .help("move it or make it shorter, or change the bound")
        .note(contents.place.span, "the bound is set here");
    context.report(place.call, error);
}
