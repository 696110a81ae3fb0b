//! The user's side of the KERNAL: keys going in, and printed text coming out.

use super::board::Board;
use super::chips::SECOND;
use super::keyboard::Keyboard;
use super::variable::KEY_COUNT;
use crate::petscii;
use crate::systems::idle::IdleDetector;

#[derive(Clone)]
pub(super) struct Console {
    pub keyboard: Keyboard,
    pub output: String,
    pub has_asked_for_keys: bool,
    /// Whether CHRIN has been waiting for the user to finish a line.
    pub is_editing_line: bool,
    pub idle: IdleDetector,
}

impl Console {
    pub fn new() -> Self {
        Self {
            keyboard: Keyboard::default(),
            output: String::new(),
            has_asked_for_keys: false,
            is_editing_line: false,
            idle: IdleDetector::new(SECOND),
        }
    }

    pub fn record_output(&mut self, board: &Board, character: u8) {
        if let Some(character) = petscii::character(character, board.chips.is_lower_case()) {
            self.output.push(character);
        }
    }

    pub fn scan_keyboard(&mut self, board: &mut Board) {
        self.keyboard.scan(&mut board.memory.ram, board.chips.is_lower_case());
    }

    /// The program asks for a key, so the next one need not wait for a scan.
    pub fn offer_key(&mut self, board: &mut Board, now: u64) {
        self.has_asked_for_keys = true;
        if board.memory.ram[KEY_COUNT] == 0 && !self.keyboard.is_empty() {
            self.scan_keyboard(board);
        }
        if board.memory.ram[KEY_COUNT] != 0 {
            self.idle.restart(now);
        }
    }

    /// Called for each poll that finds no key: whether the program has done nothing else for long.
    pub fn input_timed_out(&mut self, board: &Board, now: u64) -> bool {
        self.idle.has_timed_out(board.screen_codes(), self.output.len(), now)
    }
}
