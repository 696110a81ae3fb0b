//! A 6526 CIA: two ports with nothing attached, and two timers that count cycles.
//!
//! Timers are not ticked. Each knows its value at the last `catch_up`, and the rest is arithmetic.

const RUNNING: u8 = 0x01;
const ONE_SHOT: u8 = 0x08;
const FORCE_LOAD: u8 = 0x10;

#[derive(Clone, Copy)]
struct Timer {
    value: u16,
    latch: u16,
    control: u8,
}

impl Timer {
    /// Counts down, and gives the number of underflows.
    fn count(&mut self, pulses: u64) -> u64 {
        if self.control & RUNNING == 0 {
            return 0;
        }
        let Some(beyond) = pulses.checked_sub(self.value as u64 + 1) else {
            self.value -= pulses as u16;
            return 0;
        };
        if self.control & ONE_SHOT != 0 {
            self.control &= !RUNNING;
            self.value = self.latch;
            return 1;
        }
        let period = self.latch as u64 + 1;
        self.value = self.latch - (beyond % period) as u16;
        1 + beyond / period
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cia {
    /// Ports A and B, then their direction registers.
    ports: [u8; 4],
    timers: [Timer; 2],
    flags: u8,
    mask: u8,
    now: u64,
}

impl Cia {
    pub fn new() -> Self {
        let timer = Timer { value: 0xFFFF, latch: 0xFFFF, control: 0 };
        Self { ports: [0; 4], timers: [timer; 2], flags: 0, mask: 0, now: 0 }
    }

    fn b_counts_a(&self) -> bool {
        self.timers[1].control & 0x40 != 0
    }

    pub fn catch_up(&mut self, now: u64) {
        let cycles = now.saturating_sub(self.now);
        self.now += cycles;
        let a = self.timers[0].count(cycles);
        let b = self.timers[1].count(if self.b_counts_a() { a } else { cycles });
        self.flags |= (a > 0) as u8 | ((b > 0) as u8) << 1;
    }

    pub fn interrupts(&self) -> bool {
        self.flags & self.mask != 0
    }

    /// The soonest that `interrupts` can become true.
    pub fn next_interrupt(&self) -> u64 {
        let underflow = |timer: &Timer| match timer.control & RUNNING {
            0 => u64::MAX,
            _ => self.now + timer.value as u64 + 1,
        };
        let a = underflow(&self.timers[0]);
        let b = if self.b_counts_a() { a } else { underflow(&self.timers[1]) };
        match self.mask & 3 {
            _ if self.interrupts() => u64::MAX,
            0 => u64::MAX,
            1 => a,
            2 => b,
            _ => a.min(b),
        }
    }

    pub fn peek(&self, register: usize) -> u8 {
        match register {
            // An input that nothing pulls down reads 1.
            0 | 1 => self.ports[register] | !self.ports[register + 2],
            2 | 3 => self.ports[register],
            4..=7 => self.timers[register / 2 - 2].value.to_le_bytes()[register % 2],
            13 => self.flags | (self.interrupts() as u8) << 7,
            14 | 15 => self.timers[register - 14].control,
            _ => 0,
        }
    }

    /// Reading the interrupt register clears it.
    pub fn acknowledge(&mut self) {
        self.flags = 0;
    }

    pub fn write(&mut self, register: usize, value: u8) {
        match register {
            0..=3 => self.ports[register] = value,
            4..=7 => {
                let timer = &mut self.timers[register / 2 - 2];
                let mut latch = timer.latch.to_le_bytes();
                latch[register % 2] = value;
                timer.latch = u16::from_le_bytes(latch);
                if register % 2 == 1 && timer.control & RUNNING == 0 {
                    timer.value = timer.latch;
                }
            }
            13 if value & 0x80 != 0 => self.mask |= value & 0x1F,
            13 => self.mask &= !value,
            14 | 15 => {
                let timer = &mut self.timers[register - 14];
                timer.control = value & !FORCE_LOAD;
                if value & FORCE_LOAD != 0 {
                    timer.value = timer.latch;
                }
            }
            _ => {}
        }
    }
}
