//! Cycles and bytes for each kernel on each engine, beside the peers': `cargo bench --bench kernels`.
//!
//! Cycle counts are exact, so one run is enough.

#[path = "support/kernels.rs"]
mod kernels;

use sweet16::{Cpu, Engine};

/// Name, processor and bytes, as their authors built them.
const PEERS: [(&str, &str, usize); 5] = [
    ("wozniak", "6502", 372),
    ("kick_port", "6502", 639),
    ("sweet64", "6502", 497),
    ("sweet16c", "65c02", 753),
    ("sweet816", "65816", 674),
];

const OURS: [(Engine, Cpu, bool); 8] = [
    (Engine::Fast, Cpu::Nmos6502, false),
    (Engine::Fast, Cpu::Nmos6502, true),
    (Engine::Fast, Cpu::Wdc65c02, false),
    (Engine::Fast, Cpu::Wdc65816, false),
    (Engine::Compact, Cpu::Nmos6502, false),
    (Engine::Compact, Cpu::Nmos6502, true),
    (Engine::Native, Cpu::Nmos6502, false),
    (Engine::Native, Cpu::Wdc65c02, false),
];

fn row(name: &str, cpu: &str, cells: impl IntoIterator<Item = impl ToString>, rest: &str) {
    let cells: String = cells.into_iter().map(|cell| format!("{:>10}", cell.to_string())).collect();
    println!("{name:17}{cpu:6}{cells}{rest}");
}

fn main() {
    let kernels = kernels::all();
    let names = || kernels.iter().map(|kernel| &kernel.name);
    let ours = OURS.map(|(engine, cpu, trim)| {
        let name = format!("{engine}{}", if trim { ", trimmed" } else { "" });
        let runs: Vec<_> = kernels.iter().map(|kernel| kernel.measure(engine, cpu, trim)).collect();
        (name, cpu.to_string(), runs)
    });

    row("Cycles", "CPU", names(), "    speed");
    row("(instructions)", "", kernels.iter().map(|kernel| kernel.instructions), "");
    let cycles_row = |name: &str, cpu: &str, cycles: Vec<u64>| {
        row(
            name,
            cpu,
            &cycles,
            &format!("{:>8.2}x", kernels::speed(&kernels, cycles.iter().copied())),
        );
    };
    for (peer, cpu, _) in PEERS {
        cycles_row(peer, cpu, kernels.iter().map(|kernel| kernel.peers[peer]).collect());
    }
    for (name, cpu, runs) in &ours {
        cycles_row(name, cpu, runs.iter().map(|run| run.cycles).collect());
    }

    println!();
    row("Bytes", "CPU", names(), "    total  zero page");
    let bytecode = || kernels.iter().map(|kernel| kernel.code.len());
    row("the bytecode", "", bytecode(), &format!("{:>9}", bytecode().sum::<usize>()));
    for (peer, cpu, bytes) in PEERS {
        row(peer, cpu, names().map(|_| bytes), "");
    }
    for (name, cpu, runs) in &ours {
        let bytes = || runs.iter().map(|run| run.bytes);
        let total =
            if name == "native" { bytes().sum::<usize>().to_string() } else { String::new() };
        row(name, cpu, bytes(), &format!("{total:>9}{:>11}", 32));
    }
}
