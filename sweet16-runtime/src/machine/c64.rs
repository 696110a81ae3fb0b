//! The constructors and the methods that belong to the C64 alone.

use std::any::Any;

use sweet16_asm::Program;

use super::Machine;
use crate::cpu::Core;
use crate::image::D64;
use crate::stop::Stop;
use crate::systems::c64::{C64, Control, Joystick, Port, Roms, SidWrite, Sprite};
use crate::systems::{KeyError, RomError};

/// A real C64 takes 2.2 million cycles to boot.
const BOOT_CYCLES: u64 = 10_000_000;

impl Machine {
    /// A C64 that needs no ROM files, with `program` loaded and called as SYS would call it.
    pub fn c64(program: &Program) -> Self {
        let mut core = Core::new(program.cpu());
        let c64 = C64::without_roms(&mut core, program);
        Self::from_parts(core, Box::new(c64), program).with_probes()
    }

    /// A C64 that has booted real ROMs and loaded `program`. The first run types `RUN`, or a `SYS`
    /// if the program has no BASIC line, and ends when the program returns. A further run goes on
    /// in BASIC with whatever is typed.
    ///
    /// # Errors
    /// If the ROMs do not boot.
    pub fn c64_with_roms(program: &Program, roms: &Roms) -> Result<Self, RomError> {
        let mut core = Core::new(program.cpu());
        let c64 = C64::at_reset(&mut core, roms);
        let mut machine = Self::from_parts(core, Box::new(c64), program);
        match machine.run(BOOT_CYCLES) {
            Stop::NeedsInput => {}
            stop => return Err(RomError::NoBoot { stop }),
        }
        let core = machine.core.clone();
        if let Some(c64) = machine.c64_mut() {
            c64.load_at_prompt(&core, program);
        }
        machine.first_cycle = machine.core.cycles;
        Ok(machine.with_probes())
    }

    /// Leaves a machine with real ROMs at READY, so that the first run types only what it is given.
    #[doc(hidden)]
    #[must_use]
    pub fn without_autostart(mut self) -> Self {
        if let Some(c64) = self.c64_mut() {
            c64.cancel_autostart();
        }
        self
    }

    /// Puts a disk in drive 8, for the KERNAL's LOAD, SAVE and OPEN.
    pub fn insert_disk(&mut self, disk: D64) {
        if let Some(c64) = self.c64_mut() {
            c64.insert_disk(disk);
        }
    }

    /// The disk in drive 8, with whatever the program has saved on it.
    pub fn disk(&self) -> Option<&D64> {
        self.as_c64()?.disk()
    }

    /// Holds a joystick in a position, until it is set again.
    pub fn set_joystick(&mut self, port: Port, joystick: Joystick) -> &mut Self {
        if let Some(c64) = self.c64_mut() {
            c64.apply(Control::Joystick(port, joystick));
        }
        self
    }

    /// Holds these keys down in the keyboard matrix, and lets go of all others. They are written as
    /// for [`type_keys`](Self::type_keys); `{shift}`, `{rshift}`, `{commodore}` and `{ctrl}` work too.
    ///
    /// # Errors
    /// If a C64 has no such key. Nothing changes then.
    pub fn hold_keys(&mut self, keys: &str) -> Result<(), KeyError> {
        let control = Control::keys(keys)?;
        if let Some(c64) = self.c64_mut() {
            c64.apply(control);
        }
        Ok(())
    }

    /// Changes a control once this many [`frames`](Self::frames) are complete.
    #[doc(hidden)]
    pub fn schedule(&mut self, frame: u64, control: Control) {
        let (cycle, is_due) =
            (self.end_of_frame(frame).saturating_add(self.first_cycle), frame <= self.frames());
        match self.c64_mut() {
            Some(c64) if is_due => c64.apply(control),
            Some(c64) => c64.schedule(cycle, control),
            None => {}
        }
    }

    /// One of the C64's sprites, as the VIC's registers have it now.
    ///
    /// # Panics
    /// If `number` is above 7, or the machine is not a C64.
    pub fn sprite(&self, number: usize) -> Sprite {
        assert!(number < 8, "there is no sprite {number}: they are numbered from 0 to 7");
        self.as_c64().expect("only a C64 has sprites").sprite(number)
    }

    /// Every write to the SID since the program was loaded, in order. No sound is played.
    pub fn sid_writes(&self) -> impl Iterator<Item = SidWrite> {
        self.as_c64().into_iter().flat_map(C64::sid_writes)
    }

    fn as_c64(&self) -> Option<&C64> {
        (&*self.system as &dyn Any).downcast_ref()
    }

    fn c64_mut(&mut self) -> Option<&mut C64> {
        (&mut *self.system as &mut dyn Any).downcast_mut()
    }
}
