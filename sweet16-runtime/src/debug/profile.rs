//! Profiling: where the cycles go, by source line and by label.
//!
//! Every cycle has one owner. An engine's time, and a ROM routine's, goes to the instruction that
//! caused it. Start-up code and the ROM's interrupt handling have rows of their own.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::Debugger;
use super::follow::Owner;
use crate::stop::Stop;

/// What one line or label cost.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// `file:line` or the label; the address if there is neither; `(start-up)` or `(interrupts)`.
    pub name: String,
    /// The address of its first instruction that ran, unless it is start-up or interrupts.
    pub address: Option<u16>,
    /// The cycles spent in it, not counting the routines that it calls.
    pub cycles: u64,
    /// The instructions executed in it.
    pub count: u64,
}

/// Where a run's cycles went. Each list adds up to the machine's cycles, most costly first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profile {
    /// How the run ended.
    pub stop: Stop,
    /// By source line.
    pub lines: Vec<Cost>,
    /// By the nearest label before the instruction.
    pub labels: Vec<Cost>,
}

impl Debugger {
    /// Runs to the end or the cycle limit, ignoring breakpoints, and accounts for every cycle.
    /// Those that the machine had already run count as start-up.
    pub fn profile(&mut self) -> Profile {
        let deadline = self.deadline();
        let (mut start_up, mut interrupts) = (self.machine().cycles(), 0);
        let mut by_address = vec![(0, 0); 0x10000];
        let stop = loop {
            let can_begin = self.ended().is_none() && self.machine().cycles() < deadline;
            by_address[self.address() as usize].1 +=
                (can_begin && self.now.is_between_steps) as u64;
            let stop = self.now.step(&self.map, deadline, &mut |owner, cycles| match owner {
                Owner::StartUp => start_up += cycles,
                Owner::Interrupt => interrupts += cycles,
                Owner::Instruction(address) => by_address[address as usize].0 += cycles,
            });
            self.history.record(&self.now);
            if let Some(stop) = stop {
                break stop;
            }
        };
        let overheads = [("(start-up)", start_up), ("(interrupts)", interrupts)];
        let line = |address| match self.map.line(address) {
            Some(line) => format!("{}:{}", line.file, line.line),
            None => format!("${address:04X}"),
        };
        let label = |address| self.map.label(address).map_or("(no label)", |(_, name)| name).into();
        Profile {
            stop,
            lines: group(&by_address, &overheads, &line),
            labels: group(&by_address, &overheads, &label),
        }
    }
}

fn group(
    by_address: &[(u64, u64)],
    overheads: &[(&str, u64)],
    name: &dyn Fn(u16) -> String,
) -> Vec<Cost> {
    let (mut costs, mut indices) = (Vec::new(), HashMap::<String, usize>::new());
    for address in 0..=0xFFFF {
        let (cycles, count) = by_address[usize::from(address)];
        if cycles == 0 && count == 0 {
            continue;
        }
        let name = name(address);
        let index = *indices.get(name.as_str()).unwrap_or(&costs.len());
        if index == costs.len() {
            indices.insert(name.clone(), index);
            costs.push(Cost { name, address: Some(address), cycles: 0, count: 0 });
        }
        costs[index].cycles += cycles;
        costs[index].count += count;
    }
    for &(name, cycles) in overheads {
        if cycles > 0 {
            costs.push(Cost { name: name.into(), address: None, cycles, count: 0 });
        }
    }
    costs.sort_by_key(|cost| Reverse(cost.cycles));
    costs
}
