//! The I/O area, $D000 to $DFFF: the VIC, the SID, colour RAM and the two CIAs.
//!
//! No chip is ticked. Each knows its state at some cycle, and catches up when it is looked at.

mod cia;
mod controls;
mod sid;
pub mod vic;

pub use controls::{Controls, Joystick, Port};
pub use sid::SidWrite;
pub use vic::FRAME_CYCLES;

use cia::Cia;
use sid::Sid;
use vic::registers::MEMORY;
use vic::{Vic, VideoMemory};

/// The cycles in a second.
pub const SECOND: u64 = 985_248;

const INTERRUPT_REGISTER: usize = 13;

#[derive(Clone)]
pub struct Chips {
    pub vic: Vic,
    pub sid: Sid,
    pub colours: [u8; 0x400],
    pub controls: Controls,
    cias: [Cia; 2],
    now: u64,
}

impl Chips {
    pub fn new() -> Self {
        Self {
            vic: Vic::new(),
            sid: Sid::new(),
            colours: [0; 0x400],
            controls: Controls::default(),
            cias: [Cia::new(), Cia::new()],
            now: 0,
        }
    }

    /// Goes on to the CPU's time `now`, and gives the cycles that the VIC takes from it on the way.
    #[inline]
    pub fn catch_up(&mut self, now: u64, ram: &[u8; 0x10000], characters: &[u8; 0x1000]) -> u64 {
        let memory =
            VideoMemory { ram, characters, colours: &self.colours, bank: self.video_bank() };
        let stolen = self.vic.catch_up(now, memory);
        self.now = self.now.max(now + stolen);
        stolen
    }

    /// Brings the CIAs up to the time of the last [`catch_up`](Self::catch_up).
    pub fn update_timers(&mut self) {
        self.cias[0].catch_up(self.now);
        self.cias[1].catch_up(self.now);
    }

    pub fn irq(&self) -> bool {
        self.vic.interrupts() || self.cias[0].interrupts()
    }

    pub fn nmi(&self) -> bool {
        self.cias[1].interrupts()
    }

    /// The next IRQ that can be foreseen.
    pub fn next_irq(&self) -> u64 {
        self.vic.next_raster_irq().min(self.cias[0].next_interrupt())
    }

    pub fn next_nmi(&self) -> u64 {
        self.cias[1].next_interrupt()
    }

    /// Whether the IRQ line is low, or can go low without the CPU's help.
    pub fn can_interrupt(&self) -> bool {
        self.irq() || self.next_irq() != u64::MAX || self.vic.watches_collisions()
    }

    /// What a read would give, without its side effects.
    pub fn peek(&self, address: u16) -> u8 {
        let address = usize::from(address);
        match (address >> 8, address & 15) {
            (0xD0..=0xD3, _) => self.vic.peek(address & 63),
            (0xD4..=0xD7, _) => self.sid.peek(address & 31, self.now),
            (0xD8..=0xDB, _) => self.colours[address & 0x3FF],
            (0xDC, port @ (0 | 1)) => {
                self.controls.levels([self.cias[0].peek(0), self.cias[0].peek(1)])[port]
            }
            (0xDD, 0) => serial_levels(self.cias[1].peek(0)),
            (page @ (0xDC | 0xDD), register) => self.cias[page - 0xDC].peek(register),
            _ => 0,
        }
    }

    /// Reads a register, and says whether that may have changed an interrupt line.
    #[inline]
    pub fn read(&mut self, address: u16) -> (u8, bool) {
        let at = usize::from(address);
        match at >> 8 {
            0xD0..=0xD3 => (self.vic.read(at & 63), false),
            0xD4..=0xD7 => (self.sid.read(at & 31, self.now), false),
            page @ (0xDC | 0xDD) => {
                self.cias[page - 0xDC].catch_up(self.now);
                let (value, acknowledges) = (self.peek(address), at & 15 == INTERRUPT_REGISTER);
                if acknowledges {
                    self.cias[page - 0xDC].acknowledge();
                }
                (value, acknowledges)
            }
            _ => (self.peek(address), false),
        }
    }

    /// Writes a register, and says whether that may have changed when a chip next acts or interrupts.
    pub fn write(&mut self, address: u16, value: u8) -> bool {
        let address = usize::from(address);
        match address >> 8 {
            0xD0..=0xD3 => return self.vic.write(address & 63, value),
            0xD4..=0xD7 => self.sid.write(address & 31, value, self.now),
            0xD8..=0xDB => self.colours[address & 0x3FF] = value & 15,
            page @ (0xDC | 0xDD) => {
                self.cias[page - 0xDC].catch_up(self.now);
                self.cias[page - 0xDC].write(address & 15, value);
                return address & 15 > 3;
            }
            _ => {}
        }
        false
    }

    #[inline]
    pub fn video_bank(&self) -> usize {
        usize::from(!self.cias[1].peek(0) & 3) << 14
    }

    pub fn screen_address(&self) -> usize {
        self.video_bank() + self.vic.registers.screen_offset()
    }

    pub fn is_lower_case(&self) -> bool {
        (self.video_bank() + self.vic.registers.charset_offset()) & 0x7FFF == 0x1800
    }

    pub fn set_lower_case(&mut self, lower_case: bool) {
        let memory = &mut self.vic.registers.0[MEMORY];
        *memory = *memory & !2 | u8::from(lower_case) << 1;
    }
}

/// CIA 2's port A. Bits 4 and 5 pull the serial bus's clock and data low, and bits 6 and 7 read them.
fn serial_levels(port: u8) -> u8 {
    port & !(port << 2 & 0xC0)
}
