//! One program built twice: all interpreted, and with its hot loop native. `cargo run --example mixed`

use sweet16::{Assembler, Engine, Machine, Stop};

/// What one build printed, and what it cost.
pub struct Outcome {
    /// The text on the screen.
    pub output: String,
    /// From SYS to READY.
    pub cycles: u64,
    /// The whole program, with its interpreter.
    pub bytes: usize,
}

/// Builds `mixed.asm` and runs it on the in-process C64.
pub fn measure(hot_loop_native: bool) -> Result<Outcome, sweet16::Error> {
    let assembler =
        Assembler::new().engine(Engine::Compact).define("HOT_LOOP_NATIVE", hot_loop_native.into());
    let program = assembler.assemble(include_str!("mixed.asm"))?.into_program();
    let mut machine = Machine::c64(&program);
    assert_eq!(machine.run(100_000_000), Stop::Returned);
    Ok(Outcome {
        output: machine.output().into(),
        cycles: machine.cycles(),
        bytes: program.bytes().len(),
    })
}

fn main() -> Result<(), sweet16::Error> {
    let (interpreted, mixed) = (measure(false)?, measure(true)?);
    for (name, Outcome { output, cycles, bytes }) in
        [("interpreted", &interpreted), ("mixed", &mixed)]
    {
        println!("{name:12} {output} primes {cycles:>9} cycles {bytes:>4} bytes");
    }
    let speed = interpreted.cycles as f64 / mixed.cycles as f64;
    println!("{speed:.1} times as fast, for {} more bytes", mixed.bytes - interpreted.bytes);
    Ok(())
}
