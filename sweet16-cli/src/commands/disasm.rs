//! `sweet16 disasm`.

use std::io::Write;

use sweet16_asm::{Disassembler, Program};

use crate::arguments::Disasm;
use crate::failure::Failure;
use crate::input::{Kind, raw_code, read_bytes, read_program};

pub fn disassemble(arguments: &Disasm, out: &mut impl Write) -> Result<(), Failure> {
    let Disasm { file, origin, .. } = arguments;
    let entry = arguments.entry.first().copied();
    let mut disassembler = Disassembler::new();
    disassembler = arguments.entry.iter().skip(1).copied().fold(disassembler, Disassembler::entry);
    disassembler = origin.iter().copied().fold(disassembler, Disassembler::origin);
    disassembler = arguments.cpu.into_iter().fold(disassembler, Disassembler::cpu);
    disassembler = arguments.zp.into_iter().fold(disassembler, Disassembler::register_base);
    disassembler = arguments.extensions.into_iter().fold(disassembler, Disassembler::extensions);
    disassembler =
        arguments.interpreter.iter().copied().fold(disassembler, Disassembler::interpreter);
    let source = match (Kind::of_input(file), entry) {
        (Kind::Prg | Kind::D64 | Kind::AppleSingle, _) if origin.is_some() => {
            return Err(Failure::Usage(
                "a program's file has its own load address: leave --origin out".into(),
            ));
        }
        (Kind::Prg | Kind::D64 | Kind::AppleSingle, _) => {
            let program = match read_program(file, false) {
                // Even a PRG that cannot be run has bytes to show.
                Err(failure) if Kind::of(file) == Kind::Prg => {
                    Program::from_prg_unstarted(&read_bytes(file)?).map_err(|_| failure)?
                }
                other => other?.0,
            };
            disassembler.program(&entry.iter().copied().fold(program, Program::with_entry))
        }
        (_, Some(entry)) => disassembler.program(&raw_code(file, origin.unwrap_or(entry), entry)?),
        (_, None) => disassembler.bytecode(&read_bytes(file)?).ok_or_else(|| {
            Failure::in_file(
                file,
                "its bytes run past $FFFF: give a lower --origin, or a smaller file",
            )
        })?,
    };
    Ok(out.write_all(source.as_bytes())?)
}
