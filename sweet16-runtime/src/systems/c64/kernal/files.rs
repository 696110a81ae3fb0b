//! The KERNAL's files: the table of those that are open, their channels, LOAD and SAVE.

use super::call::Kernal;
use super::serial::{END_OF_FILE, LISTEN, NOT_PRESENT, READ_TIMEOUT, TALK};
use crate::cpu::{Bus, flag};
use crate::petscii::RETURN;
use crate::stop::Stop;
use crate::systems::c64::variable::*;

const KEYBOARD: u8 = 0;
const SCREEN: u8 = 3;
const MAX_FILES: u8 = 10;
const VERIFY_MISMATCH: u8 = 0x10;

/// The KERNAL's error numbers.
#[derive(Clone, Copy)]
pub(super) enum Error {
    TooManyFiles = 1,
    FileOpen,
    FileNotOpen,
    FileNotFound,
    DeviceNotPresent,
    NotInputFile,
    NotOutputFile,
    MissingFileName,
    IllegalDevice,
}

impl Kernal<'_> {
    /// Returns an error in A with the carry set, or clears the carry.
    pub(super) fn report(&mut self, result: Result<(), Error>) {
        if let Err(error) = result {
            self.clear_channels();
            self.core.set_flag(flag::OVERFLOW, self.get(MESSAGES) & 0x40 != 0);
            self.core.registers.y = 0;
            if self.get(MESSAGES) & 0x40 != 0 {
                self.print_message(b"\rI/O ERROR #");
                self.print(b'0' + error as u8);
                self.core.registers.y = 12;
            }
            self.load_a(error as u8);
        }
        self.set_carry(result.is_err());
    }

    fn print_message(&mut self, text: &[u8]) {
        for &character in text {
            self.print(character);
        }
    }

    /// Prints what LOAD or SAVE is doing, if such messages are on.
    fn announce(&mut self, text: &[u8], name: &[u8]) {
        if self.get(MESSAGES) & 0x80 != 0 {
            self.print_message(&[text, name].concat());
        }
    }

    fn file_name(&self) -> Vec<u8> {
        let mut name = Vec::new();
        for offset in 0..self.get(NAME_LENGTH) {
            name.push(self.board.peek(self.word(NAME).wrapping_add(offset.into())));
        }
        name
    }

    fn file_index(&self, number: u8) -> Option<u8> {
        (0..self.get(FILE_COUNT))
            .rfind(|&index| self.get(FILE_TABLES[0] + usize::from(index)) == number)
    }

    /// The device of an open file.
    pub(super) fn device_of(&self, number: u8) -> Option<u8> {
        self.file_index(number).map(|index| self.get(FILE_TABLES[1] + usize::from(index)))
    }

    /// Makes an open file the current one, and gives its index.
    fn select_file(&mut self, number: u8) -> Option<u8> {
        let index = self.file_index(number)?;
        let [numbers, devices, secondaries] = FILE_TABLES;
        let at = usize::from(index);
        self.set(LOGICAL_FILE, self.get(numbers + at));
        self.set(DEVICE, self.get(devices + at));
        self.set(SECONDARY_ADDRESS, self.get(secondaries + at));
        Some(index)
    }

    fn check_presence(&self) -> Result<(), Error> {
        if self.get(STATUS) & NOT_PRESENT == 0 { Ok(()) } else { Err(Error::DeviceNotPresent) }
    }

    /// Sends the file's name to its device, if it has a name and a secondary address.
    fn send_name(&mut self) -> Result<(), Error> {
        let secondary = self.get(SECONDARY_ADDRESS);
        self.load_a(secondary);
        if secondary >= 0x80 {
            return Ok(());
        }
        let name = self.file_name();
        self.core.registers.y = name.len() as u8;
        self.core.set_negative_zero(name.len() as u8);
        if !name.is_empty() {
            self.set(STATUS, 0);
            self.address_device(LISTEN, self.get(DEVICE), secondary | 0xF0);
            self.check_presence()?;
            for &byte in &name {
                self.send(byte);
            }
            self.unlisten();
        }
        Ok(())
    }

    fn close_on_bus(&mut self) {
        let secondary = self.get(SECONDARY_ADDRESS);
        self.test_bits(secondary);
        if secondary < 0x80 {
            self.address_device(LISTEN, self.get(DEVICE), secondary & 0xEF | 0xE0);
            self.unlisten();
        }
    }

    /// Tape and RS-232 are not emulated.
    pub(super) fn refuse_other_devices(&self, device: u8) -> Result<(), Stop> {
        match device {
            1 | 2 => Err(Stop::RomCall { address: self.core.registers.pc }),
            _ => Ok(()),
        }
    }

    pub(super) fn open(&mut self) -> Result<(), Error> {
        let (number, count, device) =
            (self.get(LOGICAL_FILE), self.get(FILE_COUNT), self.get(DEVICE));
        if number == 0 {
            return Err(Error::NotInputFile);
        }
        self.set(STATUS, 0);
        if self.file_index(number).is_some() {
            return Err(Error::FileOpen);
        } else if count >= MAX_FILES {
            return Err(Error::TooManyFiles);
        }
        self.set(FILE_COUNT, count + 1);
        self.set(SECONDARY_ADDRESS, self.get(SECONDARY_ADDRESS) | 0x60);
        let [numbers, devices, secondaries] = FILE_TABLES;
        let at = usize::from(count);
        self.set(numbers + at, number);
        self.set(devices + at, device);
        self.set(secondaries + at, self.get(SECONDARY_ADDRESS));
        (self.core.registers.a, self.core.registers.x) = (device, count);
        self.core.set_negative_zero(0);
        if device > SCREEN { self.send_name() } else { Ok(()) }
    }

    pub(super) fn close(&mut self) {
        let Some(index) = self.select_file(self.core.registers.a) else {
            self.core.registers.x = 0xFF;
            self.core.set_negative_zero(0xFF);
            return self.set_carry(false);
        };
        if self.get(DEVICE) > SCREEN {
            self.close_on_bus();
        }
        // The last file takes the place of the one that is closed.
        let last = self.get(FILE_COUNT) - 1;
        self.set(FILE_COUNT, last);
        (self.core.registers.a, self.core.registers.x) = (index, index);
        self.core.set_negative_zero(0);
        if index != last {
            self.core.registers.y = last;
            for &table in &FILE_TABLES {
                self.load_a(self.get(table + usize::from(last)));
                self.set(table + usize::from(index), self.core.registers.a);
            }
        }
        self.set_carry(false);
    }

    /// CHKIN with the role [`TALK`], and CHKOUT with [`LISTEN`].
    pub(super) fn choose_channel(&mut self, role: u8) -> Result<(), Error> {
        self.set(STATUS, 0);
        let index = self.select_file(self.core.registers.x).ok_or(Error::FileNotOpen)?;
        let device = self.get(DEVICE);
        if device == KEYBOARD && role == LISTEN {
            return Err(Error::NotOutputFile);
        }
        (self.core.registers.a, self.core.registers.x) = (device, index);
        self.core.set_negative_zero(0);
        if device > SCREEN {
            self.address_device(role, device, self.get(SECONDARY_ADDRESS));
            (self.core.registers.a, self.core.registers.x) = (device, device);
            self.test_bits(self.get(STATUS));
            self.check_presence()?;
        }
        self.set(if role == TALK { INPUT_DEVICE } else { OUTPUT_DEVICE }, device);
        Ok(())
    }

    /// CLRCHN.
    pub(super) fn clear_channels(&mut self) {
        if self.get(OUTPUT_DEVICE) > SCREEN {
            self.unlisten();
        }
        let was_talking = self.get(INPUT_DEVICE) > SCREEN;
        if was_talking {
            self.untalk();
        }
        self.set_carry(!was_talking);
        self.set(OUTPUT_DEVICE, SCREEN);
        self.set(INPUT_DEVICE, KEYBOARD);
        self.core.registers.x = SCREEN;
        self.load_a(0);
    }

    /// STOP: sets Z, and drops the channels and the keys, if RUN/STOP is down.
    pub(super) fn test_stop_key(&mut self) {
        let levels = self.get(STOP_KEY);
        self.core.registers.a = levels;
        if levels == 0x7F {
            let p = self.core.registers.p;
            self.clear_channels();
            self.set(KEY_COUNT, 0);
            self.core.registers.p = p;
        }
        self.compare(levels, 0x7F);
    }

    pub(super) fn write_character(&mut self) {
        let character = self.core.registers.a;
        if self.get(OUTPUT_DEVICE) > SCREEN { self.send(character) } else { self.print(character) }
    }

    /// Checks the device and the name for LOAD or SAVE.
    fn check_transfer(&self) -> Result<(), Error> {
        match self.get(DEVICE) {
            KEYBOARD | 2 | SCREEN => Err(Error::IllegalDevice),
            1 => Err(Error::DeviceNotPresent),
            _ if self.get(NAME_LENGTH) == 0 => Err(Error::MissingFileName),
            _ => Ok(()),
        }
    }

    pub(super) fn load(&mut self) -> Result<(), Error> {
        let verifies = self.core.registers.a != 0;
        self.set(VERIFIES, self.core.registers.a);
        self.set(STATUS, 0);
        self.check_transfer()?;
        let is_relocated = self.get(SECONDARY_ADDRESS) == 0;
        self.announce(b"\rSEARCHING FOR ", &self.file_name());
        self.set(SECONDARY_ADDRESS, 0x60);
        self.send_name()?;
        self.address_device(TALK, self.get(DEVICE), 0x60);
        let low = self.receive();
        self.set(LOAD_END, low);
        if self.get(STATUS) & READ_TIMEOUT != 0 {
            return Err(Error::FileNotFound);
        }
        let own_address = u16::from_le_bytes([low, self.receive()]);
        let mut address = if is_relocated { self.word(LOAD_ADDRESS) } else { own_address };
        self.announce(if verifies { b"\rVERIFYING" } else { b"\rLOADING" }, &[]);
        while self.get(STATUS) & END_OF_FILE == 0 {
            let byte = self.receive();
            if self.get(STATUS) & READ_TIMEOUT != 0 {
                // The file is damaged. A real C64 would wait for ever, or until RUN/STOP.
                return Err(Error::FileNotFound);
            } else if !verifies {
                self.board.write(address, byte);
            } else if self.board.peek(address) != byte {
                self.add_status(VERIFY_MISMATCH);
            }
            address = address.wrapping_add(1);
        }
        self.set_word(LOAD_END, address);
        self.untalk();
        self.close_on_bus();
        self.set_xy(address.to_le_bytes());
        self.core.set_negative_zero(self.core.registers.y);
        Ok(())
    }

    pub(super) fn save(&mut self) -> Result<(), Error> {
        if self.get(DEVICE) > SCREEN {
            self.set(SECONDARY_ADDRESS, 0x61);
        }
        self.check_transfer()?;
        self.send_name()?;
        self.announce(&[RETURN], &[b"SAVING ", &self.file_name()[..]].concat());
        self.address_device(LISTEN, self.get(DEVICE), 0x61);
        let (start, end) = (self.word(SAVE_START), self.word(LOAD_END));
        for &byte in &start.to_le_bytes() {
            self.send(byte);
        }
        for address in start..end {
            self.send(self.board.peek(address));
        }
        self.set_word(SAVE_POINTER, start.max(end));
        self.unlisten();
        self.close_on_bus();
        self.core.registers.y = 0;
        Ok(())
    }
}
