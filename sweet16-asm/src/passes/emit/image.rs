//! Segments to one run of memory, with zeros between them.

use std::ops::Range;

use sweet16_base::context::{Context, Place};
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::item::Segment;
use sweet16_base::ir::settings::Settings;

use super::Output;

/// The bytes of one segment.
#[derive(Clone)]
pub(crate) struct Run {
    pub address: u32,
    /// Where they are in `Output::written`.
    pub offset: usize,
    pub len: usize,
    pub segment: Segment,
    /// The origin that began it.
    pub place: Place,
    /// Whether it came before any origin, in code that is not linked.
    pub relative: bool,
}

impl Run {
    pub fn addresses(&self) -> Range<u32> {
        self.address..self.address + self.len as u32
    }
}

/// From the lowest address of some runs to the highest.
pub(crate) fn span_of(runs: &[Run]) -> Range<u32> {
    let mut span = runs.first().map_or(0..0, Run::addresses);
    for run in runs {
        span = span.start.min(run.address)..span.end.max(run.addresses().end);
    }
    span
}

pub(crate) struct Image {
    pub start: u16,
    pub bytes: Vec<u8>,
}

impl Image {
    /// Puts the runs in place, and moves the patches with them.
    pub fn compose(out: &mut Output, settings: &Settings, context: &mut Context) -> Self {
        // The runs as they lie in the image, which for packed ones is not at their addresses.
        let mut placed = out.runs.clone();
        for index in 1..placed.len() {
            if placed[index].segment == Segment::Packed && !settings.link {
                placed[index].address = placed[index - 1].addresses().end;
            }
        }
        report_overlaps(context, &out.runs, &placed);

        let Range { start, end } = span_of(&placed);
        let mut bytes = vec![0; (end - start) as usize];
        for run in &placed {
            bytes[(run.address - start) as usize..][..run.len]
                .copy_from_slice(&out.written[run.offset..][..run.len]);
        }
        for patch in &mut out.patches.list {
            let index = placed.partition_point(|run| run.offset + run.len <= patch.offset);
            match placed.get(index) {
                Some(run) if run.offset <= patch.offset => {
                    patch.offset = patch.offset - run.offset + (run.address - start) as usize
                }
                _ => patch.width = 0,
            }
        }
        Self { start: start as u16, bytes }
    }
}

fn report_overlaps(context: &mut Context, runs: &[Run], placed: &[Run]) {
    if let [first, second, ..] = runs
        && first.relative
        && second.segment != Segment::Packed
    {
        let fix = "give the code before it an origin too";
        return context.error(second.place, "this origin follows code that has none", fix);
    }
    let mut order = Vec::new();
    for (index, run) in placed.iter().enumerate() {
        order.push((u64::from(run.address), index));
    }
    order.sort_unstable();
    // The run that reaches furthest so far, and its end.
    let (mut other, mut furthest) = (0, 0);
    for &(_, index) in &order {
        let Range { start, end } = placed[index].addresses();
        if start < furthest {
            let shared = start..end.min(furthest);
            report_overlap(context, &runs[index.min(other)], &runs[index.max(other)], shared);
        }
        if end > furthest {
            (other, furthest) = (index, end);
        }
    }
}

fn report_overlap(context: &mut Context, earlier: &Run, later: &Run, shared: Range<u32>) {
    let is_ours = |run: &Run| context.file(run.place.span.file).built_in;
    let (blamed, other) = if is_ours(later) { (earlier, later) } else { (later, earlier) };
    let shown = |range: Range<u32>| format!("${:04X}-${:04X}", range.start, range.end - 1);
    let cause = format!("this segment overlaps another at {}", shown(shared));
    let takes = shown(other.addresses());
    let error = Diagnostic::error(blamed.place.span, cause);
    let error = if is_ours(other) {
        error.help(format!("the start-up code, the engine and the code with them take {takes}: move this segment, or leave more room"))
    } else {
        let error =
            error.help(format!("the other takes {takes}: move one of them, or make it shorter"));
        error.note(other.place.span, "the other segment starts here")
    };
    context.report(blamed.place.call, error);
}
