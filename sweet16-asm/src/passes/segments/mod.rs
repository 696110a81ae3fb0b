//! Carries out a source's [`Plan`]: gathers the blocks of its segments, makes the files that it asks
//! for, and chooses the blocks that are the program.
//!
//! The program is the default segment. If that is empty, it is the first PRG that the source asks for.

mod disk;
mod gather;

use sweet16_base::context::{Context, Place};
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::item::Segment;
use sweet16_base::ir::segments::{Contents, DiskEntry, File, Plan, Request, SegmentId};
use sweet16_base::ir::unit::Unit;
use sweet16_base::settings::Check;
use sweet16_base::target::MEMORY;

use super::emit::{Output, span_of};
use gather::{Gatherer, sort_runs};

#[derive(Default)]
pub(crate) struct Arranged {
    /// The name and the bytes of each file that the source asks for.
    pub files: Vec<(String, Vec<u8>)>,
    /// Whether the program is one of those files, rather than the default segment.
    pub program_is_a_file: bool,
    /// The bytes of each `.segmentout`, for the next round.
    pub inclusions: Vec<Vec<u8>>,
    /// The first `.segmentout` for which this round has used other bytes.
    pub first_stale: Option<Place>,
    /// By the index of a name, whether a file has it.
    is_taken: Vec<bool>,
}

impl Arranged {
    fn add_file(&mut self, name: &str, bytes: Vec<u8>, place: Place, context: &mut Context) {
        let index = context.names.intern(name).index();
        self.is_taken.resize(context.names.count(), false);
        if std::mem::replace(&mut self.is_taken[index], true) {
            context.error(place, format!("a second file is named `{name}`"), "rename one of them");
        }
        self.files.push((name.into(), bytes));
    }
}

/// Leaves only the program's runs in `output`.
pub(crate) fn arrange(
    plan: &Plan,
    unit: &Unit,
    output: &mut Output,
    context: &mut Context,
) -> Arranged {
    let mut arranged = Arranged::default();
    if plan.is_empty() {
        return arranged;
    }
    let mut gatherer = Gatherer::new(plan, unit, output, context);
    for id in 0..plan.segments.len() {
        gatherer.segment(SegmentId(id));
    }
    for request in &plan.requests {
        carry_out(request, &mut gatherer, &mut arranged);
    }

    let mut program = gatherer.segment(SegmentId::default());
    if program.is_empty() {
        for file in &files(plan) {
            let runs = gatherer.contents(&file.contents);
            if runs.last().is_some_and(|run| run.addresses().end <= MEMORY) {
                program = runs;
                break;
            }
        }
        arranged.program_is_a_file = !arranged.files.is_empty();
    }
    if let Some(run) = program.iter().find(|run| run.addresses().end > MEMORY) {
        let fix = "choose a lower origin, or make the program smaller";
        context.error(run.place, "this block runs past $FFFF", fix);
        program.clear();
    } else if program.is_empty()
        && let Some(named) = plan.segments[1..].iter().find(|segment| !segment.name.is_empty())
        && arranged.files.is_empty()
        && !context.has_errors()
    {
        let fix = format!("add `.file [name=\"out.prg\", segments=\"{}\"]`", named.name);
        context.error(named.contents.place, "no segment is written to any file", fix);
    }
    for run in &mut program {
        if run.segment != Segment::Packed {
            run.segment = Segment::Placed;
        }
    }
    sort_runs(&mut program, |run| run.offset);
    output.runs = program;
    arranged
}

/// The files of a plan that could be the program, best first.
fn files(plan: &Plan) -> Vec<&File> {
    let (mut programs, mut on_disks, mut raw) = (Vec::new(), Vec::new(), Vec::new());
    for request in &plan.requests {
        match request {
            Request::File(file) if file.has_address => programs.push(file),
            Request::File(file) => raw.push(file),
            Request::Disk(disk) => {
                for entry in &disk.entries {
                    on_disks.push(&entry.file);
                }
            }
            _ => {}
        }
    }
    programs.append(&mut on_disks);
    programs.append(&mut raw);
    programs
}

fn carry_out<'a>(request: &'a Request, gatherer: &mut Gatherer<'a>, arranged: &mut Arranged) {
    match request {
        Request::File(file) if file.per_block => {
            let (runs, place) = (gatherer.by_name(&file.contents), file.contents.place);
            let (stem, extension) =
                file.name.split_at(file.name.rfind('.').unwrap_or(file.name.len()));
            let mut rest = &runs[..];
            while let Some(first) = rest.first() {
                let name = gatherer.name_of(first);
                let len = rest.iter().position(|run| gatherer.name_of(run) != name);
                let (own, later) = rest.split_at(len.unwrap_or(rest.len()));
                let bytes = gatherer.join(own, file.has_address, place);
                arranged.add_file(
                    &format!("{stem}_{name}{extension}"),
                    bytes,
                    place,
                    gatherer.context,
                );
                rest = later;
            }
        }
        Request::File(File { name, has_address, contents, .. }) => {
            let runs = gatherer.contents(contents);
            let bytes = gatherer.join(&runs, *has_address, contents.place);
            arranged.add_file(name, bytes, contents.place, gatherer.context);
        }
        Request::Disk(disk) => {
            let mut files = Vec::new();
            for DiskEntry { file: File { contents, has_address, .. }, .. } in &disk.entries {
                let runs = gatherer.contents(contents);
                files.push(gatherer.join(&runs, *has_address && !runs.is_empty(), contents.place));
            }
            match disk::write(disk, &files) {
                Ok(image) => {
                    arranged.add_file(&disk.file_name, image, disk.place, gatherer.context)
                }
                Err(entry) => gatherer.context.error(
                    entry.file.contents.place,
                    format!("there is no room on the disk for `{}`", entry.file.name),
                    "leave a file out, or use a second disk",
                ),
            }
        }
        Request::Inclusion(contents, used) => {
            let (_, bytes) = known_bytes_of(contents, gatherer);
            if bytes != *used {
                arranged.first_stale.get_or_insert(contents.place);
            }
            arranged.inclusions.push(bytes);
        }
        Request::Comparison(description, blocks) => {
            let found = known_bytes_of(&blocks[0], gatherer);
            let wanted = known_bytes_of(&blocks[1], gatherer);
            if let Some(difference) = difference(&found, &wanted) {
                let cause = format!("the assertion {description:?} fails: the blocks differ");
                let warning = Diagnostic::warning(blocks[0].place.span, cause).help(difference);
                gatherer.context.report_check(Check::FailedAssertion, blocks[0].place, warning);
            }
        }
        Request::Text(name, text) => arranged.files.push((name.clone(), text.clone().into_bytes())),
    }
}

/// Where two blocks, each an address and its bytes, first differ.
fn difference((start, found): &(u32, Vec<u8>), (other, wanted): &(u32, Vec<u8>)) -> Option<String> {
    if found == wanted {
        return (start != other)
            .then(|| format!("the first lies at ${start:04X}, and the second at ${other:04X}"));
    }
    let mut same = 0;
    while found.get(same) == wanted.get(same) {
        same += 1;
    }
    let found = &found[same..found.len().min(same + 8)];
    let wanted = &wanted[same..wanted.len().min(same + 8)];
    Some(format!("from byte {same} on, the first gives {found:02X?}, and the second {wanted:02X?}"))
}

/// An address and bytes that the assembler goes on to use, so that none may be left for rustc.
fn known_bytes_of<'a>(contents: &'a Contents, gatherer: &mut Gatherer<'a>) -> (u32, Vec<u8>) {
    let runs = gatherer.contents(contents);
    if gatherer.has_rust_values(&runs) {
        let fix = "use `.pseudopc` to place the code, or write a number or a `.const`";
        gatherer.context.error(contents.place, "these bytes depend on a Rust constant", fix);
    }
    (span_of(&runs).start, gatherer.join(&runs, false, contents.place))
}
