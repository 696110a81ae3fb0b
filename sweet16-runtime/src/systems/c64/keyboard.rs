//! Keys that are still to be typed.
//!
//! A key moves to the KERNAL's buffer when that is empty and the program scans or asks. So none is
//! lost to a full buffer, and a run does not depend on when the host supplied it.

use std::collections::VecDeque;

use super::keys::{self, NO_KEY};
use super::variable;
use crate::petscii;
use crate::systems::typing::{Key, KeyError};

#[derive(Clone, Default)]
pub(super) struct Keyboard {
    keys: VecDeque<Key>,
    is_key_down: bool,
}

impl Keyboard {
    /// Queues all of `text`, or none of it.
    pub fn type_text(&mut self, text: &str) -> Result<(), KeyError> {
        keys::LAYOUT.queue(text, &mut self.keys)
    }

    /// Queues a line ahead of everything else.
    pub fn type_first(&mut self, line: &str) {
        self.keys.push_front(Key { code: petscii::RETURN, is_capital: false });
        for code in line.bytes().rev() {
            self.keys.push_front(Key { code, is_capital: false });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub fn is_key_down(&self) -> bool {
        self.is_key_down
    }

    /// Holds the next key down if the buffer is empty, and lets go of the last one.
    pub fn scan(&mut self, ram: &mut [u8; 0x10000], lower_case: bool) {
        let key = if ram[variable::KEY_COUNT] == 0 { self.keys.pop_front() } else { None };
        let code = key.map(|key| key.petscii(lower_case));
        self.is_key_down = key.is_some();
        ram[variable::CURRENT_KEY] = code.and_then(keys::locate).map_or(NO_KEY, |(_, at)| at as u8);
        ram[variable::LAST_KEY] = ram[variable::CURRENT_KEY];
        ram[variable::STOP_KEY] = if code == Some(petscii::STOP) { 0x7F } else { 0xFF };
        if let Some(code) = code {
            (ram[variable::KEY_BUFFER], ram[variable::KEY_COUNT]) = (code, 1);
        }
    }
}
