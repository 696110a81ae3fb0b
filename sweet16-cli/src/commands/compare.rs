//! `sweet16 compare`.

use std::io::Write;

use sweet16_runtime::Comparison;

use crate::arguments::Launch;
use crate::failure::{Failure, print_report};
use crate::input::{self, Kind};
use crate::launch;

/// Prints a source's bytes and cycles on every engine.
pub fn compare(arguments: &Launch, out: &mut impl Write) -> Result<(), Failure> {
    let Launch { file, options, disk, .. } = arguments;
    let for_one_build = [
        ("--engine", options.engine.is_some()),
        ("--trim", options.trim),
        ("--listing", options.listing.is_some()),
        ("--labels", options.labels.is_some()),
        ("--debug-info", options.debug_info.is_some()),
        ("--link", options.link),
    ];
    if let Some((flag, _)) = for_one_build.into_iter().find(|&(_, given)| given) {
        return Err(Failure::Usage(format!("`compare` builds for every engine: leave {flag} out")));
    } else if Kind::of_input(file) != Kind::Source {
        return Err(Failure::Usage(format!(
            "{} is already built: name its source",
            file.display()
        )));
    }
    let disk = disk.as_deref().map(input::read_disk).transpose()?;
    let comparison = Comparison::measure(
        &input::assembler(options),
        |assembler| assembler.assemble_file(file),
        |program| {
            let program = launch::with_entry(arguments, program.clone())?;
            launch::machine(arguments, &program, disk.clone())
        },
        arguments.cycle_limit(),
    )?;

    let mut refusals: Vec<_> =
        comparison.trials.iter().filter_map(|trial| trial.result.as_ref().err()).collect();
    if refusals.len() == comparison.trials.len() {
        return Err(refusals[0].clone().into());
    }
    refusals.dedup_by_key(|report| report.to_string());
    refusals.into_iter().for_each(print_report);
    Ok(writeln!(out, "{comparison}")?)
}
