//! The X16 KERNAL's calls for text, done by the host.
//!
//! They give the results that the machine's manual lists. CHROUT and GETIN also leave the other
//! registers and the flags as the ROM does. The cycles charged are round figures.

use std::collections::VecDeque;

use super::board::{Board, IRQ_ENTRY, RAM_BANK, RESET};
use super::terminal::{COLUMNS, ROWS, Terminal};
use crate::cpu::{Core, CpuRegisters, flag};
use crate::petscii::{self, DELETE, RETURN};
use crate::stop::Stop;
use crate::systems::idle::IdleDetector;
use crate::systems::typing::Key;

pub const SECOND: u64 = 8_000_000;
const CALL_CYCLES: u64 = 100;

/// Where the program returns to, and what the vectors lead to. These addresses are our own.
pub const EXIT: u16 = 0xC006;
pub const BRK_HANDLER: u16 = 0xC009;
const CHRIN: u16 = 0xC00C;
const CHROUT: u16 = 0xC00F;
const STOP: u16 = 0xC012;
const GETIN: u16 = 0xC015;

pub const BRK_VECTOR: usize = 0x316;
/// Each entry of the jump table that goes through a vector, that vector, and where it leads at first.
pub const VECTORS: [(u16, usize, u16); 4] = [
    (0xFFCF, 0x324, CHRIN),
    (0xFFD2, 0x326, CHROUT),
    (0xFFE1, 0x328, STOP),
    (0xFFE4, 0x32A, GETIN),
];

#[derive(Clone)]
pub struct Kernal {
    pub terminal: Terminal,
    pub keys: VecDeque<Key>,
    /// The line that CHRIN is collecting, or handing out once it ends in RETURN.
    line: Vec<u8>,
    pub output: String,
    pub idle: IdleDetector,
    pub has_asked_for_keys: bool,
}

impl Kernal {
    pub fn new() -> Self {
        Self {
            terminal: Terminal::new(),
            keys: VecDeque::new(),
            line: Vec::new(),
            output: String::new(),
            idle: IdleDetector::new(SECOND),
            has_asked_for_keys: false,
        }
    }

    /// Executes what the ROM has at the program counter. An error leaves the CPU where it is.
    pub fn call(&mut self, core: &mut Core, board: &mut Board) -> Result<(), Stop> {
        let CpuRegisters { pc, a, x, y, s, .. } = core.registers;
        let vector = VECTORS.iter().find(|&&(entry, ..)| entry == pc).map(|&(_, vector, _)| vector);
        core.registers.pc = match (pc, vector) {
            (_, Some(vector)) => board.memory.word(vector),
            (RESET, _) => return Err(Stop::Reset),
            (EXIT, _) => return Err(Stop::Returned),
            (BRK_HANDLER, _) => {
                return Err(Stop::Break {
                    address: board.memory.stacked_word(s, 5).wrapping_sub(2),
                });
            }
            // Nothing here interrupts, so it is a BRK.
            (IRQ_ENTRY, _) => {
                for &byte in &[a, x, y] {
                    core.push(board, byte);
                }
                board.memory.word(BRK_VECTOR)
            }
            _ => {
                self.subroutine(core, board.peek(RAM_BANK))?;
                core.cycles += CALL_CYCLES;
                core.pull_word(board).wrapping_add(1)
            }
        };
        core.cycles += 5;
        Ok(())
    }

    fn subroutine(&mut self, core: &mut Core, bank: u8) -> Result<(), Stop> {
        let CpuRegisters { pc, a, x, y, p, .. } = core.registers;
        let result = match pc {
            CHROUT => {
                if let Some(character) = petscii::character(a, self.terminal.is_lower_case) {
                    self.output.push(character);
                }
                self.terminal.print(a);
                core.set_flag(flag::IRQ_MASK | flag::OVERFLOW, false);
                a
            }
            CHRIN => self.read_line()?,
            GETIN => {
                let key = self.take_key();
                match key {
                    Some(_) => self.idle.restart(core.cycles),
                    None if self.idle.has_timed_out(
                        &self.terminal.codes,
                        self.output.len(),
                        core.cycles,
                    ) =>
                    {
                        return Err(Stop::NeedsInput);
                    }
                    None => {}
                }
                (core.registers.x, core.registers.y) = (bank, key.unwrap_or(y));
                key.unwrap_or(0)
            }
            STOP => {
                let is_down = self.keys.front().is_some_and(|key| key.code == petscii::STOP);
                if is_down {
                    self.keys.pop_front();
                }
                if is_down { 0 } else { 0xFF }
            }
            // PLOT.
            0xFFF0 => {
                if p & flag::CARRY == 0 {
                    let (row, column) =
                        (usize::from(x).min(ROWS - 1), usize::from(y).min(COLUMNS - 1));
                    self.terminal.cursor = row * COLUMNS + column;
                }
                let cursor = self.terminal.cursor;
                (core.registers.x, core.registers.y) =
                    ((cursor / COLUMNS) as u8, (cursor % COLUMNS) as u8);
                a
            }
            // SCREEN.
            0xFFED => {
                (core.registers.x, core.registers.y) = (COLUMNS as u8, ROWS as u8);
                a
            }
            // CINT.
            0xFF81 => {
                self.terminal = Terminal::new();
                a
            }
            // RDTIM.
            0xFFDE => {
                let [low, middle, high, ..] = (core.cycles / (SECOND / 60)).to_le_bytes();
                (core.registers.x, core.registers.y) = (middle, high);
                low
            }
            address => return Err(Stop::RomCall { address }),
        };
        core.registers.a = result;
        core.set_negative_zero(result);
        core.set_flag(flag::CARRY, false);
        Ok(())
    }

    fn take_key(&mut self) -> Option<u8> {
        self.has_asked_for_keys = true;
        self.keys.pop_front().map(|key| key.petscii(self.terminal.is_lower_case))
    }

    /// CHRIN: lets the user type a line, with DEL to correct it, and hands it out a character at a time.
    fn read_line(&mut self) -> Result<u8, Stop> {
        while self.line.last() != Some(&RETURN) {
            let key = self.take_key().ok_or(Stop::NeedsInput)?;
            if key == RETURN {
                self.line.push(key);
            } else if key == DELETE && self.line.pop().is_some() {
                self.terminal.print(key);
            } else if petscii::screen_code(key).is_some() && self.line.len() < COLUMNS {
                self.line.push(key);
                self.terminal.print(key);
            }
        }
        Ok(self.line.remove(0))
    }
}
