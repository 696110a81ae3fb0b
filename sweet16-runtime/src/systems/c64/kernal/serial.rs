//! The serial bus, a byte at a time.
//!
//! The ROM holds each byte back until the next, so that it can mark the last one. Its variables for
//! that, and what it leaves in A and the flags, are kept here as it keeps them.

use super::call::Kernal;
use crate::cpu::{Bus, flag};
use crate::petscii::RETURN;
use crate::systems::c64::drive::Drive;
use crate::systems::c64::variable::*;

pub const DRIVE: u8 = 8;

/// Bits of the status.
pub const READ_TIMEOUT: u8 = 0x02;
pub const END_OF_FILE: u8 = 0x40;
pub const NOT_PRESENT: u8 = 0x80;

pub const LISTEN: u8 = 0x20;
pub const TALK: u8 = 0x40;
const UNLISTEN: u8 = 0x3F;
const UNTALK: u8 = 0x5F;

const BUS_PORT: u16 = 0xDD00;
/// The bits of that port which pull ATN, the clock and the data line low.
const BUS_LINES: u8 = 0x38;

impl Kernal<'_> {
    pub(super) fn add_status(&mut self, bits: u8) {
        self.set(STATUS, self.get(STATUS) | bits);
    }

    /// The drive, if it is the device that was last addressed.
    fn addressed_drive(&mut self) -> Option<&mut Drive> {
        self.drive.as_deref_mut().filter(|drive| drive.is_addressed)
    }

    /// Sends the byte that is in `SERIAL_BYTE`. Its bits are shifted out, and ones come in.
    fn transmit(&mut self, has_listener: bool) {
        if has_listener {
            self.set(SERIAL_BYTE, 0xFF);
            self.set(SERIAL_BIT_COUNT, 0);
        } else {
            self.add_status(NOT_PRESENT);
        }
        self.enable_interrupts();
    }

    fn transmit_data(&mut self) {
        let byte = self.get(SERIAL_BYTE);
        let has_listener = self.addressed_drive().is_some_and(|drive| drive.write(byte));
        self.transmit(has_listener);
    }

    /// Sends a command, which every device hears, after any byte that has been held back.
    fn command(&mut self, command: u8) {
        if self.get(SERIAL_BYTE_WAITS) & 0x80 != 0 {
            self.transmit_data();
            self.set(SERIAL_BYTE_WAITS, self.get(SERIAL_BYTE_WAITS) >> 1);
            self.set(SERIAL_IS_LAST, 0x40 | self.get(SERIAL_IS_LAST) >> 2);
        }
        self.set(SERIAL_BYTE, command);
        self.transmit(self.drive.is_some());
        if self.drive.is_some() {
            self.core.set_flag(flag::OVERFLOW, self.get(SERIAL_IS_LAST) & 0x40 != 0);
        }
    }

    /// Tells `device` to [`LISTEN`] or to [`TALK`], on the channel of a secondary address.
    pub(super) fn address_device(&mut self, role: u8, device: u8, secondary: u8) {
        self.command(role | device);
        if let Some(drive) = &mut self.drive {
            drive.is_addressed = device == DRIVE;
        }
        let is_present = self.addressed_drive().map(|drive| drive.select(secondary)).is_some();
        self.set(SERIAL_BYTE, secondary);
        self.transmit(is_present);
    }

    /// CIOUT.
    pub(super) fn send(&mut self, byte: u8) {
        let waits = self.get(SERIAL_BYTE_WAITS);
        self.core.set_flag(flag::OVERFLOW, waits & 0x40 != 0);
        if waits & 0x80 == 0 {
            self.set(SERIAL_BYTE_WAITS, 0x80 | waits >> 1);
            self.core.set_negative_zero(0x80);
        } else {
            self.transmit_data();
            self.core.set_flag(flag::OVERFLOW, self.get(SERIAL_IS_LAST) & 0x40 != 0);
            self.core.set_negative_zero(byte);
        }
        self.set(SERIAL_BYTE, byte);
        self.set_carry(false);
    }

    /// ACPTR.
    pub(super) fn receive(&mut self) -> u8 {
        let received = self.addressed_drive().and_then(Drive::read);
        let (byte, status) = match received {
            Some((byte, is_last)) => (byte, if is_last { END_OF_FILE } else { 0 }),
            None => (self.release_bus(), END_OF_FILE | READ_TIMEOUT),
        };
        self.add_status(status);
        self.set(SERIAL_BIT_COUNT, received.is_none().into());
        if received.is_some() {
            self.set(SERIAL_RECEIVED, byte);
            self.core.set_flag(flag::OVERFLOW, self.get(STATUS) & END_OF_FILE != 0);
        }
        self.load_a(byte);
        self.set_carry(false);
        self.enable_interrupts();
        byte
    }

    /// CHRIN and GETIN from the bus. Once anything has ended or failed, they give RETURN.
    pub(super) fn read_from_bus(&mut self) {
        if self.get(STATUS) == 0 {
            self.receive();
        } else {
            self.load_a(RETURN);
            self.set_carry(false);
        }
    }

    pub(super) fn unlisten(&mut self) {
        self.command(UNLISTEN);
        if let Some(drive) = self.addressed_drive() {
            drive.unlisten();
        }
        self.release_bus();
    }

    pub(super) fn untalk(&mut self) {
        self.command(UNTALK);
        self.release_bus();
    }

    /// Lets go of the bus's lines. The ROM returns with the port's value in A.
    fn release_bus(&mut self) -> u8 {
        self.board.write(BUS_PORT, self.board.peek(BUS_PORT) & !BUS_LINES);
        let port = self.board.peek(BUS_PORT);
        self.load_a(port);
        port
    }
}
