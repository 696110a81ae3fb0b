//! Runs the PRGs that `build.rs` wrote, and says where they are.

use sweet16::{Machine, Program};

fn screen_of(name: &str) -> Result<String, Box<dyn std::error::Error>> {
    let prg = std::fs::read(format!("{}/{name}", env!("OUT_DIR")))?;
    let mut c64 = Machine::c64(&Program::from_prg(&prg)?);
    let stop = c64.run(1_000_000);
    if stop.is_success() { Ok(c64.screen().text()) } else { Err(stop.to_string().into()) }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for name in ["stars.prg", "alphabet.prg"] {
        println!("{}/{name}\n{}", env!("OUT_DIR"), screen_of(name)?);
    }
    Ok(())
}

#[test]
fn both_programs_draw_their_line() {
    assert_eq!(screen_of("stars.prg").unwrap(), "*".repeat(40));
    assert_eq!(screen_of("alphabet.prg").unwrap(), "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
}
