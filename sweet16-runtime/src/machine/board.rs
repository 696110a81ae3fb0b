//! What the CPU is wired to: RAM alone, or RAM with a C64's ROMs and chips banked over it.
//!
//! | $01, bits 2 to 0 | $A000 | $D000 | $E000 |
//! |---|---|---|---|
//! | x00 | RAM | RAM | RAM |
//! | x01 | RAM | I/O if x, else characters | RAM |
//! | x10 | RAM | the same | KERNAL |
//! | x11 | BASIC | the same | KERNAL |
//!
//! A write to ROM goes to the RAM beneath. Addresses can be marked, to pause the CPU there.

use std::sync::Arc;

use crate::c64::chips::Chips;
use crate::c64::screen::{COLUMNS, ROWS};
use crate::c64::{font, kernal, variable};
use crate::{Bus, Roms};

/// Reasons to pause before the instruction at an address.
pub(crate) mod mark {
    /// ROM that the host stands in for, when it is banked in.
    pub const ROM: u8 = 0x01;
    /// An RTN is complete.
    pub const RETURN: u8 = 0x02;
    /// The start-up code is about to restore the zero page.
    pub const FINISH: u8 = 0x04;
    /// A trimmed engine has met an operation that it lacks.
    pub const MISSING: u8 = 0x08;
    /// Of interest while real ROMs run.
    pub const WATCHED: u8 = 0x10;
    /// Where an interrupt that was passed on from the 65816's native mode returns to.
    pub const RESUME: u8 = 0x40;
    /// Where the program returns to on the bare machine.
    pub const EXIT: u8 = 0x20;
}

/// An absolute access, the usual kind for I/O, is its instruction's fourth cycle.
const ACCESS_DELAY: u64 = 3;

enum Area {
    Ram,
    Basic,
    Kernal,
    Characters,
    Io,
}

#[derive(Clone)]
pub(crate) struct Board {
    pub ram: Box<[u8; 0x10000]>,
    pub chips: Chips,
    pub roms: Option<Roms>,
    pub is_c64: bool,
    /// The cycle at which the current instruction began.
    pub now: u64,
    /// Not zero once the CPU has done something that may change the interrupt lines.
    pub disturbed: u8,
    marks: Arc<[u8; 0x10000]>,
    /// The 65816's other banks, up to the highest that has been written.
    far: Vec<Option<Arc<[u8; 0x10000]>>>,
}

impl Board {
    pub fn new(is_c64: bool) -> Self {
        Self {
            ram: crate::zeroed(),
            chips: Chips::new(),
            roms: None,
            is_c64,
            now: 0,
            disturbed: 0,
            marks: crate::zeroed().into(),
            far: Vec::new(),
        }
    }

    pub fn mark(&mut self, address: u16, mark: u8) {
        self.mark_all(address..=address, mark);
    }

    pub fn mark_all(&mut self, addresses: std::ops::RangeInclusive<u16>, mark: u8) {
        let marks = Arc::make_mut(&mut self.marks);
        addresses.for_each(|address| marks[address as usize] |= mark);
    }

    pub fn marks(&self, address: u16) -> u8 {
        self.marks[address as usize]
    }

    #[inline]
    fn area(&self, address: u16) -> Area {
        // A line of the port that is an input is pulled high.
        let port = self.ram[variable::PORT] | !self.ram[variable::PORT_DIRECTION];
        match address >> 12 {
            _ if !self.is_c64 => Area::Ram,
            0xA | 0xB if port & 3 == 3 => Area::Basic,
            0xD if port & 3 != 0 && port & 4 != 0 => Area::Io,
            0xD if port & 3 != 0 => Area::Characters,
            0xE | 0xF if port & 2 != 0 => Area::Kernal,
            _ => Area::Ram,
        }
    }

    /// Whether BASIC or the KERNAL is banked in at `address`.
    pub fn is_rom(&self, address: u16) -> bool {
        matches!(self.area(address), Area::Basic | Area::Kernal)
    }

    pub fn character_rom(&self, offset: usize) -> u8 {
        self.roms.as_ref().map_or_else(|| font::rom_byte(offset), |roms| roms.chargen[offset])
    }

    /// What the CPU would read, without side effects.
    pub fn peek(&self, address: u16) -> u8 {
        let at = address as usize;
        match (self.area(address), &self.roms) {
            (Area::Ram, _) => self.ram[at],
            (Area::Io, _) => self.chips.peek(address),
            (Area::Characters, _) => self.character_rom(at & 0xFFF),
            (Area::Basic, Some(roms)) => roms.basic[at & 0x1FFF],
            (Area::Kernal, Some(roms)) => roms.kernal[at & 0x1FFF],
            (_, None) => kernal::rom_byte(address),
        }
    }

    pub fn peek_word(&self, address: u16) -> u16 {
        u16::from_le_bytes([self.peek(address), self.peek(address.wrapping_add(1))])
    }

    /// One of the KERNAL's two-byte variables.
    pub fn word(&self, variable: usize) -> u16 {
        u16::from_le_bytes([self.ram[variable], self.ram[variable + 1]])
    }

    pub fn set_word(&mut self, variable: usize, value: u16) {
        [self.ram[variable], self.ram[variable + 1]] = value.to_le_bytes();
    }

    pub fn screen_codes(&self) -> &[u8] {
        &self.ram[self.chips.screen_address()..][..ROWS * COLUMNS]
    }

    #[cold]
    #[inline(never)]
    fn read_banked(&mut self, address: u16) -> u8 {
        if !matches!(self.area(address), Area::Io) {
            return self.peek(address);
        }
        self.chips.catch_up(self.now + ACCESS_DELAY);
        self.disturbed |= (address >= 0xDC00 && address & 15 == 13) as u8;
        self.chips.read(address)
    }

    #[cold]
    #[inline(never)]
    fn write_banked(&mut self, address: u16, value: u8) {
        if matches!(self.area(address), Area::Io) {
            self.chips.catch_up(self.now + ACCESS_DELAY);
            self.disturbed |= !(0xD400..0xDC00).contains(&address) as u8;
            self.chips.write(address, value);
        } else {
            self.ram[address as usize] = value;
        }
    }
}

impl Bus for Board {
    #[inline]
    fn read(&mut self, address: u16) -> u8 {
        if address >= 0xA000 && address >> 12 != 0xC && self.is_c64 {
            return self.read_banked(address);
        }
        self.ram[address as usize]
    }

    #[inline]
    fn write(&mut self, address: u16, value: u8) {
        if address >> 12 == 0xD {
            return self.write_banked(address, value);
        }
        self.ram[address as usize] = value;
    }

    fn read_far(&mut self, bank: u8, address: u16) -> u8 {
        self.far
            .get(usize::from(bank))
            .and_then(Option::as_ref)
            .map_or(0, |bank| bank[address as usize])
    }

    fn write_far(&mut self, bank: u8, address: u16, value: u8) {
        self.far.resize(self.far.len().max(usize::from(bank) + 1), None);
        let bank = self.far[usize::from(bank)].get_or_insert_with(|| crate::zeroed().into());
        Arc::make_mut(bank)[address as usize] = value;
    }

    #[inline]
    fn pause(&mut self, pc: u16, cycles: u64) -> bool {
        self.now = cycles;
        self.marks[pc as usize] | self.disturbed != 0
    }
}
