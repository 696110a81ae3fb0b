//! The programs in `examples/programs`, on every engine and under Open ROMs.

use sweet16::{Assembler, Cpu, Engine, Machine, Program, Roms, Stop};

use crate::rig::INTERPRETERS;

const LIMIT: u64 = 50_000_000;
const NATIVE: [(Engine, Cpu); 2] =
    [(Engine::Native, Cpu::Nmos6502), (Engine::Native, Cpu::Wdc65c02)];
const SOLUTION: &str = "wwassdsdsddwwasdsawwdwwasswaassdd";

/// Each program, the keys to type, and what it must end by showing.
const EXAMPLES: [(&str, &str, &str); 4] = [
    ("selftest", "", "55 of 55 passed"),
    ("selftest_sweeter16", "", "52 of 52 passed"),
    ("sieve", "", "IN ALL: 168"),
    ("crates", SOLUTION, "SOLVED! MOVES: 33"),
];

fn build(assembler: &Assembler, name: &str) -> Program {
    let assembly = assembler.assemble_file(format!("examples/programs/{name}.asm")).unwrap();
    assert!(assembly.warnings().is_empty(), "{}", assembly.warnings());
    assembly.into_program()
}

fn screen_after(mut c64: Machine, keys: &str) -> String {
    c64.type_keys(keys).unwrap();
    assert_eq!(c64.run(LIMIT), Stop::Returned, "{}", c64.screen());
    c64.screen().text()
}

#[test]
fn every_example_gives_its_result_on_every_engine_trimmed_or_not() {
    for (name, keys, ending) in EXAMPLES {
        for ((engine, cpu), trim) in
            INTERPRETERS.into_iter().chain(NATIVE).flat_map(|each| [(each, false), (each, true)])
        {
            let program = build(&Assembler::new().engine(engine).cpu(cpu).trim(trim), name);
            let screen = screen_after(Machine::c64(&program), keys);
            assert!(screen.ends_with(ending), "{name}, {engine} on the {cpu}:\n{screen}");
        }
    }
}

#[test]
fn the_sieve_prints_the_primes_as_native_code_too() {
    let primes =
        (2..1000).filter(|&n| (2..n).all(|divisor| n % divisor != 0)).map(|n| format!("{n} "));
    let expected = format!("PRIMES BELOW 1000\n\n{}\n\nIN ALL: 168\n", primes.collect::<String>());
    for engine in [Engine::Fast, Engine::Native] {
        let mut c64 = Machine::c64(&build(&Assembler::new().engine(engine), "sieve"));
        assert_eq!(c64.run(LIMIT), Stop::Returned);
        assert_eq!(c64.output(), expected);
    }
}

#[test]
fn the_game_blocks_restarts_and_quits() {
    let game = build(&Assembler::new(), "crates");
    let screen = screen_after(Machine::c64(&game), &format!("wwassr?d{SOLUTION}"));
    assert!(screen.ends_with("MOVES: 33"), "{screen}");
    assert!(!screen_after(Machine::c64(&game), "wq").contains("SOLVED"));
}

#[test]
#[ignore = "needs Debian's open-roms"]
fn under_open_roms_every_example_lists_runs_and_does_both_again() {
    let roms = Roms::from_dir("/usr/share/open-roms/C64").unwrap();
    for (name, keys, _) in EXAMPLES {
        let program = build(&Assembler::new(), name);
        let without_roms = screen_after(Machine::c64(&program), keys);
        let mut c64 = Machine::c64_with_roms(&program, &roms).unwrap().without_autostart();
        for _ in 0..2 {
            c64.type_keys("{clr}list\n").unwrap();
            assert_eq!(c64.run(LIMIT), Stop::NeedsInput);
            let listed = c64.screen().text().to_uppercase().replace(' ', "");
            assert_eq!(
                listed.split_whitespace().collect::<Vec<_>>(),
                ["LIST", "10SYS2061", "READY."],
                "{name}"
            );

            c64.type_keys(&format!("run\n{keys}")).unwrap();
            assert_eq!(c64.run(LIMIT), Stop::Returned);
            assert_eq!(c64.screen().text(), without_roms, "{name}");
            assert_eq!(c64.run(LIMIT), Stop::NeedsInput);
            assert!(
                c64.screen().text().to_uppercase().ends_with("READY."),
                "{name}:\n{}",
                c64.screen()
            );
        }
    }
}
