//! The native engine, against recorded vectors, against `Vm`, and against the interpreters.

#[expect(dead_code, reason = "native code has no instructions to count")]
#[path = "../../benches/support/kernels.rs"]
mod kernels;
#[path = "../../examples/mixed.rs"]
#[expect(dead_code, reason = "its `main` only prints")]
mod mixed;

mod generate;
mod idioms;
mod random;
mod refusals;

use serde_json::Value;
use sweet16::{Assembler, Core, Cpu, Engine, Program, Stop};

const CPUS: [Cpu; 3] = [Cpu::Nmos6502, Cpu::Wdc65c02, Cpu::Wdc65816];

fn native(cpu: Cpu) -> Assembler {
    Assembler::new().engine(Engine::Native).cpu(cpu)
}

fn to_bytes(registers: &[u16]) -> Vec<u8> {
    registers.iter().flat_map(|register| register.to_le_bytes()).collect()
}

/// Runs from the label `entry` to `finished`, and checks that A, X, Y, P and S come through.
fn run(
    program: &Program,
    memory: &mut [u8; 0x10000],
    flags: u8,
    irq_period: Option<u64>,
) -> Result<(), String> {
    kernels::load(program, memory);
    let mut core = Core::new(program.cpu());
    let cpu = &mut core.registers;
    (cpu.a, cpu.x, cpu.y, cpu.p) = (0xA1, 0xB2, 0xC3, cpu.p | flags & 0xCB);
    cpu.pc = program.symbol("finished").unwrap();
    let expected = *cpu;
    cpu.pc = program.symbol("entry").unwrap();
    match core.run_to(memory, expected.pc, 5_000_000, irq_period) {
        Stop::Reached if core.registers == expected => Ok(()),
        stop => Err(format!("{stop:?} with {:02X?}", core.registers)),
    }
}

#[test]
fn the_plain_vectors_pass() {
    let cases = include_str!("../data/sweet16.jsonl")
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    let cases: Vec<_> = cases.filter(|case| case["plain"] == true).collect();
    assert_eq!(cases.len(), 600);
    let start = kernels::start_memory();
    for (case, cpu) in cases.iter().flat_map(|case| CPUS.map(|cpu| (case, cpu))) {
        let words = |key: &str| {
            to_bytes(&serde_json::from_value::<Vec<u16>>(case[key].clone()).unwrap()[..15])
        };
        let source =
            format!("* = $2000\nentry: sweet16\n{}finished: rts", case["source"].as_str().unwrap());
        let program = native(cpu).assemble(&source).unwrap().into_program();
        let (mut memory, mut expected) = (start.clone(), start.clone());
        memory[2..32].copy_from_slice(&words("before"));
        run(&program, &mut memory, 0x08, None).unwrap();
        for (address, byte) in
            serde_json::from_value::<Vec<(usize, u8)>>(case["writes"].clone()).unwrap()
        {
            expected[address] = byte;
        }
        assert_eq!(memory[2..32], words("after"), "{} on {cpu}", case["name"]);
        assert!(memory[0x4000..0x4280] == expected[0x4000..0x4280], "{} on {cpu}", case["name"]);
    }
}

#[test]
fn the_kernels_run_twelve_times_as_fast_in_five_times_the_bytes() {
    let all = kernels::all();
    let bytecode: usize = all.iter().map(|kernel| kernel.code.len()).sum();
    for cpu in CPUS {
        let runs: Vec<_> =
            all.iter().map(|kernel| kernel.measure(Engine::Native, cpu, false)).collect();
        assert!(kernels::speed(&all, runs.iter().map(|run| run.cycles)) >= 12.0, "{cpu}");
        assert!(runs.iter().map(|run| run.bytes).sum::<usize>() <= 5 * bytecode, "{cpu}");
    }
}

#[test]
fn the_mixed_example_gains_speed_for_few_bytes() {
    let [interpreted, mixed] = [false, true].map(|native| mixed::measure(native).unwrap());
    assert_eq!([&interpreted.output, &mixed.output], ["1007"; 2]);
    assert!(interpreted.cycles > 8 * mixed.cycles && mixed.bytes < interpreted.bytes + 250);
}
