//! A self-extracting program, whose labels and probes hold only once it has unpacked.
//!
//! A run leaves that to the program's own unpacker. A call has it done on the host, in no cycles.

use std::sync::Arc;

use sweet16_asm::Program;
use sweet16_asm::program::Unpacked;

use super::Machine;

/// What has yet to be unpacked.
#[derive(Clone)]
pub(super) struct Packed {
    pub unpacker_end: u16,
    /// What the caller has written to RAM, which is meant for the program and not its packed form.
    writes: Vec<(u16, u8)>,
}

impl Packed {
    /// The program as it will lie in memory, and what is left to do before it does.
    pub fn open(program: &Arc<Program>) -> (Arc<Program>, Option<Self>) {
        match program.unpacked() {
            Some(Unpacked { program, unpacker_end }) => {
                (Arc::new(program), Some(Self { unpacker_end, writes: Vec::new() }))
            }
            None => (program.clone(), None),
        }
    }
}

impl Machine {
    pub(super) fn keep_for_unpacking(&mut self, address: u16, byte: u8) {
        let Some(packed) = &mut self.packed else { return };
        // What is written to ROM goes to the RAM beneath, but what is written to a chip does not.
        if self.system.is_ram(address) || self.system.is_rom(address) {
            packed.writes.push((address, byte));
        }
    }

    /// Makes the machine as it would be had the program never been packed.
    pub(super) fn unpack(&mut self) -> Result<(), String> {
        if self.packed.is_some() && self.cycles() > 0 {
            return Err(
                "the program has not finished unpacking: run it for longer first, or make \
                        the call before any run"
                    .into(),
            );
        }
        let Some(packed) = self.packed.take() else { return Ok(()) };
        let start = usize::from(self.program.load_address());
        let old_bytes = start..start + self.program.bytes().len();
        self.system.memory_mut().ram[old_bytes.clone()].fill(0);
        self.system.memory_mut().forget(old_bytes);
        self.system.replace_program(&self.unpacked);
        for &(address, byte) in &packed.writes {
            self.system.memory_mut().set(address, byte);
        }
        // Real ROMs are still at their prompt.
        if self.core.registers.pc == self.program.entry() {
            self.core.registers.pc = self.unpacked.entry();
        }
        Ok(())
    }
}
