//! What the CPU is wired to: RAM, with the ROMs and the chips banked over it.
//!
//! | $01, bits 2 to 0 | $A000 | $D000 | $E000 |
//! |---|---|---|---|
//! | x00 | RAM | RAM | RAM |
//! | x01 | RAM | I/O if x, else characters | RAM |
//! | x10 | RAM | the same | KERNAL |
//! | x11 | BASIC | the same | KERNAL |
//!
//! A write to ROM goes to the RAM beneath.

use std::sync::{Arc, LazyLock};

use super::chips::Chips;
use super::chips::vic::VideoMemory;
use super::chips::vic::registers::{BACKGROUND, BORDER};
use super::roms::Roms;
use super::{rom_data, variable};
use crate::cpu::{Bus, Core};
use crate::petscii::font;
use crate::screen::{COLUMNS, Display, Picture, ROWS, Screen};
use crate::systems::memory::Memory;

/// An absolute access, the usual kind for I/O, is its instruction's fourth cycle.
const ACCESS_DELAY: u64 = 3;

/// The character ROM of a machine without ROM files.
static OUR_CHARACTERS: LazyLock<Arc<[u8; 0x1000]>> =
    LazyLock::new(|| Arc::new(std::array::from_fn(font::rom_byte)));

#[derive(PartialEq, Eq)]
pub(super) enum Area {
    Ram,
    Basic,
    Kernal,
    Characters,
    Io,
}

#[derive(Clone)]
pub(super) struct Board {
    pub memory: Memory,
    pub chips: Chips,
    roms: Option<Roms>,
    characters: Arc<[u8; 0x1000]>,
    /// The CPU's count of cycles when the current instruction began.
    now: u64,
    /// The cycles that the VIC has taken and that are not yet in that count.
    stolen: u64,
    /// Whether the CPU has done something that may change when a chip next acts or interrupts.
    pub needs_attention: bool,
}

impl Board {
    pub fn new(roms: Option<Roms>) -> Self {
        Self {
            memory: Memory::new(),
            chips: Chips::new(),
            characters: roms.as_ref().map_or(&*OUR_CHARACTERS, |roms| &roms.chargen).clone(),
            roms,
            now: 0,
            stolen: 0,
            needs_attention: false,
        }
    }

    /// Brings the VIC up to the CPU's time, and holds the CPU for the cycles that the VIC takes.
    #[inline]
    pub fn catch_up(&mut self, core: &mut Core) {
        core.cycles += std::mem::take(&mut self.stolen);
        core.cycles += self.chips.catch_up(core.cycles, &self.memory.ram, &self.characters);
        self.now = core.cycles;
    }

    #[inline]
    fn catch_up_to_access(&mut self) {
        let now = self.now + self.stolen + ACCESS_DELAY;
        self.stolen += self.chips.catch_up(now, &self.memory.ram, &self.characters);
    }

    #[inline]
    pub fn area(&self, address: u16) -> Area {
        // A line of the port that is an input is pulled high.
        let port = self.memory.ram[variable::PORT] | !self.memory.ram[variable::PORT_DIRECTION];
        match address >> 12 {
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

    /// What the CPU would read, without side effects.
    #[inline]
    pub fn peek(&self, address: u16) -> u8 {
        let at = usize::from(address);
        match (self.area(address), &self.roms) {
            (Area::Ram, _) => self.memory.ram[at],
            (Area::Io, _) => self.chips.peek(address),
            (Area::Characters, _) => self.characters[at & 0xFFF],
            (Area::Basic, Some(roms)) => roms.basic[at & 0x1FFF],
            (Area::Kernal, Some(roms)) => roms.kernal[at & 0x1FFF],
            (_, None) => rom_data::byte(address),
        }
    }

    pub fn peek_word(&self, address: u16) -> u16 {
        u16::from_le_bytes([self.peek(address), self.peek(address.wrapping_add(1))])
    }

    pub fn screen_codes(&self) -> &[u8] {
        &self.memory.ram[self.chips.screen_address()..][..ROWS * COLUMNS]
    }

    /// The text as it is now, and the last whole frame. If the CPU `has_stopped`, or there has been
    /// no whole frame, that is the one which the VIC would go on to show.
    pub fn screen(&self, has_stopped: bool) -> Screen {
        let registers = &self.chips.vic.registers;
        let is_still = has_stopped || !self.chips.vic.has_whole_frame();
        let is_lower_case = self.chips.is_lower_case();
        Screen {
            columns: COLUMNS,
            cells: Screen::cells_of(self.screen_codes(), &self.chips.colours, is_lower_case),
            border: registers.colour(BORDER),
            background: registers.colour(BACKGROUND),
            display: Some(Arc::new(Snapshot { board: self.clone(), is_still })),
        }
    }

    pub fn video_memory(&self) -> VideoMemory<'_> {
        let Self { memory, characters, chips, .. } = self;
        VideoMemory {
            ram: &memory.ram,
            characters,
            colours: &chips.colours,
            bank: chips.video_bank(),
        }
    }

    #[cold]
    #[inline(never)]
    fn read_banked(&mut self, address: u16) -> u8 {
        if self.area(address) != Area::Io {
            return self.peek(address);
        }
        self.catch_up_to_access();
        let (value, needs_attention) = self.chips.read(address);
        self.needs_attention |= needs_attention;
        value
    }

    #[cold]
    #[inline(never)]
    fn write_banked(&mut self, address: u16, value: u8) {
        if self.area(address) == Area::Io {
            self.catch_up_to_access();
            self.needs_attention |= self.chips.write(address, value);
        } else {
            self.memory.set(address, value);
        }
    }
}

impl Bus for Board {
    #[inline]
    fn read(&mut self, address: u16) -> u8 {
        if address >= 0xA000 && address >> 12 != 0xC {
            return self.read_banked(address);
        }
        self.memory.ram[usize::from(address)]
    }

    #[inline]
    fn write(&mut self, address: u16, value: u8) {
        if address >> 12 == 0xD {
            return self.write_banked(address, value);
        }
        self.memory.set(address, value);
    }

    fn read_far(&mut self, bank: u8, address: u16) -> u8 {
        self.memory.read_far(bank, address)
    }

    fn write_far(&mut self, bank: u8, address: u16, value: u8) {
        self.memory.write_far(bank, address, value);
    }

    #[inline]
    fn pause(&mut self, pc: u16, cycles: u64) -> bool {
        self.now = cycles;
        self.memory.marks(pc).bits() | u8::from(self.needs_attention) != 0
    }

    #[inline]
    fn is_unset(&self, address: u16) -> bool {
        self.memory.unset_bits[usize::from(address)] != 0 && self.area(address) == Area::Ram
    }
}

/// What a [`Screen`] needs to draw its picture later.
struct Snapshot {
    board: Board,
    is_still: bool,
}

impl Display for Snapshot {
    fn picture(&self) -> Picture {
        if !self.is_still {
            return self.board.chips.vic.picture();
        }
        let mut vic = self.board.chips.vic.clone();
        vic.draw_still_frame(self.board.video_memory());
        vic.picture()
    }
}
