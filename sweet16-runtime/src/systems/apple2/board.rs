//! What the Apple II's CPU is wired to: 48 KiB of RAM, the keyboard, and the ROM from $D000.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::Arc;
use std::{fmt, fs};

use crate::cpu::{Bus, IRQ_VECTOR, RESET_VECTOR};
use crate::systems::memory::Memory;
use crate::systems::rom_file::{self, RomError};
use crate::systems::typing::Key;

pub const IO: u16 = 0xC000;
pub const ROM: u16 = 0xD000;
const ROM_LEN: usize = 0x3000;

/// Where the Autostart ROM takes a BRK and a reset. Without a ROM file, the vectors lead there.
pub const IRQ_ENTRY: u16 = 0xFA40;
pub const RESET: u16 = 0xFA62;

/// The ROM of an Apple II or II Plus, from $D000 to $FFFF.
#[derive(Clone)]
pub struct Apple2Rom(Arc<[u8; ROM_LEN]>);

impl Apple2Rom {
    /// Reads a file of 12,288 bytes, or the first by name that has this size in a folder.
    ///
    /// # Errors
    /// If there is no such file.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, RomError> {
        let path = path.as_ref();
        let files = fs::read_dir(path).into_iter().flatten().flatten().map(|entry| entry.path());
        let fits =
            |file: &std::path::PathBuf| file.metadata().is_ok_and(|it| it.len() == ROM_LEN as u64);
        let file = match files.filter(fits).min() {
            None if path.is_dir() => path.join("apple2.rom"),
            file => file.unwrap_or_else(|| path.into()),
        };
        rom_file::read(file).map(Self)
    }
}

impl fmt::Debug for Apple2Rom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Apple2Rom").finish_non_exhaustive()
    }
}

/// The keys that are still to be typed. The first is in the latch.
#[derive(Clone, Default)]
pub struct Keyboard {
    pub keys: VecDeque<Key>,
    last_key: u8,
    /// Whether the program has read the first key. Until then, clearing the strobe does not lose it.
    was_seen: bool,
    /// Set when the program has looked and found no key.
    pub was_polled_empty: bool,
}

impl Keyboard {
    /// Bit 7 says that the key is new.
    pub fn latch(&self) -> u8 {
        self.keys.front().map_or(self.last_key, |key| key.code | 0x80)
    }

    pub fn read(&mut self) -> u8 {
        (self.was_seen, self.was_polled_empty) = (!self.keys.is_empty(), self.keys.is_empty());
        self.latch()
    }

    pub fn clear_strobe(&mut self) {
        if std::mem::take(&mut self.was_seen)
            && let Some(key) = self.keys.pop_front()
        {
            self.last_key = key.code;
        }
    }
}

#[derive(Clone)]
pub struct Board {
    pub memory: Memory,
    pub rom: Option<Apple2Rom>,
    pub keyboard: Keyboard,
}

impl Board {
    /// What the CPU would read, without side effects.
    pub fn peek(&self, address: u16) -> u8 {
        match (address, &self.rom) {
            (..IO, _) => self.memory.ram[usize::from(address)],
            (0xC000..0xC010, _) => self.keyboard.latch(),
            (ROM.., Some(rom)) => rom.0[usize::from(address - ROM)],
            (RESET_VECTOR..IRQ_VECTOR, None) => RESET.to_le_bytes()[usize::from(address % 2)],
            (IRQ_VECTOR.., None) => IRQ_ENTRY.to_le_bytes()[usize::from(address % 2)],
            _ => 0,
        }
    }

    pub fn peek_word(&self, address: u16) -> u16 {
        u16::from_le_bytes([self.peek(address), self.peek(address.wrapping_add(1))])
    }

    /// Any access throws a soft switch. Of those, only the keyboard's do anything here.
    #[cold]
    fn access(&mut self, address: u16) -> u8 {
        match address {
            0xC000..0xC010 => return self.keyboard.read(),
            0xC010..0xC020 => self.keyboard.clear_strobe(),
            _ => {}
        }
        self.peek(address)
    }
}

impl Bus for Board {
    #[inline]
    fn read(&mut self, address: u16) -> u8 {
        if address < IO { self.memory.ram[usize::from(address)] } else { self.access(address) }
    }

    #[inline]
    fn write(&mut self, address: u16, value: u8) {
        match address {
            ..IO => self.memory.set(address, value),
            0xC010..0xC020 => self.keyboard.clear_strobe(),
            _ => {}
        }
    }

    #[inline]
    fn pause(&mut self, pc: u16, _cycles: u64) -> bool {
        !self.memory.marks(pc).is_empty() || self.keyboard.was_polled_empty
    }

    #[inline]
    fn is_unset(&self, address: u16) -> bool {
        self.memory.unset_bits[usize::from(address)] != 0
    }
}
