//! `sweet16 build`.

use std::io::Write;
use std::path::Path;

use sweet16_asm::{Program, Target};
use sweet16_runtime::{D64, disk_name, write_file, write_image, write_outputs};

use crate::arguments::Build;
use crate::failure::{Failure, print_to_stderr};
use crate::input::{self, Input, Kind, Purpose};
use crate::output::{protect_inputs, stem, write_extras};

pub fn build(arguments: &Build, out: &mut impl Write) -> Result<(), Failure> {
    let Build { sources, options, .. } = arguments;
    let (first, others) = sources.split_first().expect("clap requires a source");
    let format = output_format(arguments)?;
    let purpose = if format == Kind::Bin { Purpose::Bytes } else { Purpose::Write };
    let input = input::load(first, options, purpose)?;

    let is_apple = input.program.target() == Target::Apple2;
    if is_apple && matches!(format, Kind::D64 | Kind::Archive) {
        return usage("that file would be a Commodore's: write an .as for an Apple II");
    }
    let default_output = || first.with_extension(if is_apple { "as" } else { "prg" });
    let output = arguments.output.clone().unwrap_or_else(default_output);
    // A PRG can be given just for its link or its labels.
    let only_extras = arguments.output.is_none()
        && output == *first
        && (options.link || options.labels.is_some());
    let written = (!only_extras).then_some(output.as_path());
    protect_inputs(&[&sources[..], &input.files].concat(), options, written.as_slice())?;

    let mut notes = Vec::from_iter(start_note(first, &input.program));
    let mut is_written = only_extras;
    match (&input.with_outputs, &arguments.output) {
        (None, _) => {}
        (Some(assembly), None) => {
            let folder = first.parent().unwrap_or(Path::new(""));
            is_written = assembly.program_is_an_output();
            let is_replaced = |(name, bytes): (&str, &[u8])| {
                folder.join(name) == output && bytes != input.program.to_prg()
            };
            if !is_written && assembly.outputs().any(is_replaced) {
                return usage(&format!(
                    "the source asks for {}, and the default segment would be written over it: \
                     rename that file, or move the default segment's bytes to a named one",
                    output.display()
                ));
            }
            write_outputs(assembly, folder)?;
        }
        (Some(_), Some(_)) if input.program.bytes().is_empty() => {
            return usage("none of this source's files is a program: leave -o out to write them");
        }
        (Some(_), Some(_)) => {
            print_to_stderr("note: with -o, the files that the source asks for are not written");
        }
    }
    match format {
        _ if is_written => {}
        Kind::Bin => write_file(&output, input.program.bytes())?,
        Kind::D64 if !others.is_empty() || input.disk.is_some() => {
            let mut disk = match &input.disk {
                Some(disk) => disk.clone(),
                None => {
                    let mut disk = D64::new(&disk_name(&stem(&output)))?;
                    disk.add(&disk_name(&stem(first)), &input.program.to_prg())?;
                    disk
                }
            };
            for path in others {
                let bytes = match Kind::of(path) {
                    Kind::Prg | Kind::Bin => input::read_bytes(path)?,
                    Kind::D64 => {
                        return usage(
                            "only the first file can be a disk: the others are added to a copy of it",
                        );
                    }
                    _ => {
                        let Input { program, files, .. } = input::load(path, options, purpose)?;
                        protect_inputs(&files, options, written.as_slice())?;
                        notes.extend(start_note(path, &program));
                        program.to_prg()
                    }
                };
                disk.add(&disk_name(&stem(path)), &bytes)?;
            }
            write_file(&output, &disk.to_bytes()?)?;
        }
        _ => write_image(&input.program, &output)?,
    }
    if format != Kind::Bin {
        notes.into_iter().for_each(print_to_stderr);
    }
    write_extras(&input, &output, options, out)
}

fn usage<T>(message: &str) -> Result<T, Failure> {
    Err(Failure::Usage(message.into()))
}

/// The kind of file to write, if the other arguments suit it.
fn output_format(Build { sources, output, options }: &Build) -> Result<Kind, Failure> {
    match (output.as_deref().map_or(Kind::Prg, Kind::of), output) {
        (Kind::Source, Some(output)) => usage(&format!(
            "cannot tell what to write to {}: end its name in .prg, .d64, .zip, .b64, .as or .bin",
            output.display()
        )),
        (format, _) if format != Kind::D64 && sources.len() > 1 => {
            usage("several files only fit on a disk: add `-o NAME.d64`")
        }
        (Kind::Bin, _) if options.link => {
            usage("a .bin cannot be run in a browser: leave --link out, or write a .prg")
        }
        (Kind::Bin, _) if options.pack => {
            usage("a .bin cannot unpack itself: leave --pack out, or write a .prg")
        }
        (format, _) => Ok(format),
    }
}

/// How to start a program that has no SYS line, if its entry is not its load address.
fn start_note(path: &Path, program: &Program) -> Option<String> {
    let (load_address, entry) = (program.load_address(), program.entry());
    (program.target() != Target::Apple2 && program.sys_address().is_none() && entry != load_address).then(|| {
        format!(
            "note: the PRG of {} has no SYS line and loads at ${load_address:04X}: start it with \
             SYS {entry} (${entry:04X})",
            path.display()
        )
    })
}
