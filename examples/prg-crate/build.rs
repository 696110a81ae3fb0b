//! Writes two PRGs into `OUT_DIR`: one from a macro, and one from a file.

use std::path::PathBuf;

use sweet16::{Program, program, write_image};

const SCREEN: u16 = 0x0400;

const STARS: Program = program! {
    SET 1, SCREEN; SET 2, 40; SET 0, '*';
!:  STI 1; DCR 2; BNZ !-;
    RTN;
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("Cargo sets OUT_DIR")?);
    write_image(&STARS, out.join("stars.prg"))?;
    // This also tells Cargo to run the script again when the file, or one that it imports, changes.
    write_image(&sweet16::assemble_file("asm/alphabet.asm")?, out.join("alphabet.prg"))?;
    Ok(())
}
