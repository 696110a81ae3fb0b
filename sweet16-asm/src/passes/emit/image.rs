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

pub(crate) struct Image {
    pub start: u16,
    pub bytes: Vec<u8>,
}

impl Image {
    /// Puts the runs in place, and moves the patches with them.
    pub fn compose(out: &mut Output, settings: &Settings, context: &mut Context) -> Self {
        let mut positions: Vec<Range<u32>> = Vec::new();
        for run in &out.runs {
            let start = match positions.last() {
                Some(last) if run.segment == Segment::Packed && !settings.link => last.end,
                _ => run.address,
            };
            positions.push(start..start + run.len as u32);
        }
        report_overlaps(context, &out.runs, &positions);

        let start = positions.iter().map(|at| at.start).min().unwrap_or(0);
        let end = positions.iter().map(|at| at.end).max().unwrap_or(0);
        let mut bytes = vec![0; (end - start) as usize];
        for (run, at) in out.runs.iter().zip(&positions) {
            bytes[(at.start - start) as usize..][..run.len]
                .copy_from_slice(&out.written[run.offset..][..run.len]);
        }
        for patch in &mut out.patches.list {
            let index = out.runs.partition_point(|run| run.offset + run.len <= patch.offset);
            match out.runs.get(index).filter(|run| run.offset <= patch.offset) {
                Some(run) => {
                    patch.offset =
                        patch.offset - run.offset + (positions[index].start - start) as usize
                }
                None => patch.width = 0,
            }
        }
        Self { start: start as u16, bytes }
    }
}

fn report_overlaps(context: &mut Context, runs: &[Run], positions: &[Range<u32>]) {
    if let [first, second, ..] = runs
        && first.relative
        && second.segment != Segment::Packed
    {
        let fix = "give the code before it an origin too";
        return context.error(second.place, "this origin follows code that has none", fix);
    }
    let mut order: Vec<usize> = (0..runs.len()).collect();
    order.sort_by_key(|&index| positions[index].start);
    let mut furthest: Option<usize> = None;
    for index in order {
        if let Some(other) = furthest.filter(|&other| positions[other].end > positions[index].start)
        {
            let shared = positions[index].start..positions[index].end.min(positions[other].end);
            report_overlap(context, &runs[index.min(other)], &runs[index.max(other)], shared);
        }
        if furthest.is_none_or(|other| positions[other].end < positions[index].end) {
            furthest = Some(index);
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
