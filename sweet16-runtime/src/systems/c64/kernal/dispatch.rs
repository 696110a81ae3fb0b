//! From an address in ROM to the routine that the host does there.

use super::basic::AFTER_CHARACTER;
use super::call::Kernal;
use super::serial::{DRIVE, LISTEN, TALK};
use super::vectors::*;
use crate::cpu::{Bus, Core, CpuRegisters, flag};
use crate::stop::Stop;
use crate::systems::c64::board::Board;
use crate::systems::c64::rom_data::{IRQ_ENTRY, NMI_ENTRY, RESET};
use crate::systems::c64::variable::*;

/// Where the RTS of a program started by SYS goes.
pub const AFTER_SYS: u16 = 0xE147;

const ACKNOWLEDGE_JIFFY: u16 = 0xEA7E;
const LEAVE_INTERRUPT: u16 = 0xEA81;
pub const PRINT_STRING: u16 = 0xAB1E;
pub const PRINT_NUMBER: u16 = 0xBDCD;

/// The stop for a BRK that has come to the KERNAL's own handler, with Y, X, A and P on the stack.
pub fn unhandled_break(core: &Core, board: &Board) -> Stop {
    Stop::Break { address: board.memory.stacked_word(core.registers.s, 5).wrapping_sub(2) }
}

/// Which of A, X and Y the routine at `address` takes.
pub fn arguments(address: u16, p: u8) -> [bool; 3] {
    match behind_entry(address).unwrap_or(address) {
        CHROUT | 0xE716 | CLOSE => [true, false, false],
        CHKIN | CHKOUT | 0xE9FF => [false, true, false],
        PRINT_NUMBER => [true, true, false],
        PRINT_STRING => [true, false, true],
        0xFFF0 | 0xE50A if p & flag::CARRY == 0 => [false, true, true],
        _ => [false; 3],
    }
}

impl Kernal<'_> {
    /// Executes what the ROM has at the program counter. An error leaves the CPU where it is.
    pub fn call(&mut self) -> Result<(), Stop> {
        let CpuRegisters { pc, a, x, y, .. } = self.core.registers;
        if let Some(routine) = behind_entry(pc) {
            self.enter_through_vector(routine);
            return Ok(());
        }
        match pc {
            RESET => return Err(Stop::Reset),
            AFTER_SYS => return Err(Stop::Returned),
            BRK_HANDLER => return Err(unhandled_break(self.core, self.board)),
            IRQ_ENTRY => self.enter_interrupt(),
            NMI_ENTRY => self.jump_through(NMI_VECTOR),
            NMI_HANDLER => {
                self.board.read(0xDD0D);
                self.leave_interrupt();
            }
            JIFFY_HANDLER => {
                self.do_jiffy();
                self.core.registers.pc = ACKNOWLEDGE_JIFFY;
            }
            ACKNOWLEDGE_JIFFY => {
                self.board.read(0xDC0D);
                self.core.cycles += 4;
                self.core.registers.pc = LEAVE_INTERRUPT;
            }
            LEAVE_INTERRUPT | 0xFEBC => self.restore_and_leave_interrupt(),
            PRINT_STRING => self.print_string(u16::from_le_bytes([a, y]))?,
            PRINT_NUMBER => self.print_number(u16::from_le_bytes([x, a]))?,
            AFTER_CHARACTER => self.after_character(),
            _ => self.subroutine(pc)?,
        }
        Ok(())
    }

    /// LOAD and SAVE store their addresses before they take the vector.
    fn enter_through_vector(&mut self, routine: u16) {
        if routine == LOAD {
            self.set_word(LOAD_ADDRESS, self.xy());
        } else if routine == SAVE {
            let pointer = self.core.registers.a;
            self.set_word(LOAD_END, self.xy());
            self.set(SAVE_START, self.get(pointer.into()));
            self.load_a(self.get(pointer.wrapping_add(1).into()));
            self.set(SAVE_START + 1, self.core.registers.a);
            self.core.registers.x = pointer;
        }
        self.jump_through(vector_of(routine));
    }

    /// Whether a call of one of the vectors' routines concerns drive 8.
    pub fn is_for_drive(&self, routine: u16) -> bool {
        let CpuRegisters { a, x, .. } = self.core.registers;
        let (input, output) = (self.get(INPUT_DEVICE) == DRIVE, self.get(OUTPUT_DEVICE) == DRIVE);
        match routine {
            OPEN | LOAD | SAVE => self.get(DEVICE) == DRIVE,
            CLOSE => self.device_of(a) == Some(DRIVE),
            CHKIN | CHKOUT => self.device_of(x) == Some(DRIVE),
            CHRIN | GETIN => input,
            CHROUT => output,
            CLRCHN | CLALL => input || output,
            _ => false,
        }
    }

    /// The routines that end in RTS.
    pub fn subroutine(&mut self, address: u16) -> Result<(), Stop> {
        let CpuRegisters { a, x, y, .. } = self.core.registers;
        match address {
            0xE716 => self.print(a),
            0xFFF0 | 0xE50A => self.plot(),
            0xFFED | 0xE505 => {
                self.set_xy([40, 25]);
                self.core.set_negative_zero(25);
            }
            0xE544 => self.clear_screen(),
            0xE566 => self.move_cursor(|editor| editor.home()),
            0xE56C => self.move_cursor(|editor| editor.place_cursor()),
            0xE9FF => self.clear_row(),

            STOP => self.test_stop_key(),
            0xFF9F | 0xEA87 => {
                self.console.has_asked_for_keys = true;
                self.scan_keyboard();
            }

            0xFFDE => self.read_clock(),
            0xFFDB => self.set_clock(),
            0xFFEA => self.advance_clock(),

            0xFFBA => self.set_all(&[(LOGICAL_FILE, a), (DEVICE, x), (SECONDARY_ADDRESS, y)]),
            0xFFBD => {
                self.set(NAME_LENGTH, a);
                self.set_word(NAME, self.xy());
            }
            0xFFB7 => {
                self.set_carry(self.get(DEVICE) >= 2);
                self.load_a(self.get(STATUS));
            }
            0xFF90 => {
                self.set(MESSAGES, a);
                self.load_a(self.get(STATUS));
            }

            0xFF84 | 0xFDA3 => self.initialise_io(),
            0xFF8A | 0xFD15 => self.restore_vectors(),
            0xE518 => self.initialise_editor(),
            0xFF81 | 0xFF5B => {
                self.initialise_editor();
                self.start_jiffy_timer();
            }
            _ => self.file_routine(address)?,
        }
        self.return_from_subroutine();
        Ok(())
    }

    fn file_routine(&mut self, address: u16) -> Result<(), Stop> {
        let result = match address {
            OPEN => self.refuse_other_devices(self.get(DEVICE)).map(|()| self.open())?,
            CHKIN => self.choose_channel(TALK),
            CHKOUT => self.choose_channel(LISTEN),
            LOAD => self.load(),
            SAVE => self.save(),
            _ => return self.channel_routine(address),
        };
        self.report(result);
        Ok(())
    }

    fn channel_routine(&mut self, address: u16) -> Result<(), Stop> {
        match (address, self.get(INPUT_DEVICE)) {
            (CLOSE, _) => self.close(),
            (CLRCHN, _) => self.clear_channels(),
            (CLALL, _) => {
                self.set(FILE_COUNT, 0);
                self.clear_channels();
            }
            (CHROUT, _) => self.write_character(),
            (CHRIN, 0) => self.read_line()?,
            (GETIN, 0) => self.get_key()?,
            (CHRIN | GETIN, 3) => self.read_screen(),
            (CHRIN | GETIN, 4..) => self.read_from_bus(),
            _ => return Err(Stop::RomCall { address }),
        }
        Ok(())
    }
}
