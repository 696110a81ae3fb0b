//! From text to keys: characters, line ends, and names in braces such as `{up}`.

use std::collections::VecDeque;
use std::fmt;

use crate::petscii;

/// Text that cannot be typed on the machine's keyboard.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeyError {
    machine: &'static str,
    key: String,
    /// Each name in braces, after a space.
    names: String,
}

impl fmt::Display for KeyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { machine, key, names } = self;
        write!(f, "{machine} has no key `{}`; the keys with names are{names}", key.escape_debug())
    }
}

impl std::error::Error for KeyError {}

/// A key to be typed.
#[derive(Clone, Copy)]
pub(super) struct Key {
    pub code: u8,
    /// On a Commodore, a capital needs SHIFT in the lower-case set, and must do without in the other.
    pub is_capital: bool,
}

impl Key {
    /// Its code on a Commodore.
    pub fn petscii(self, is_lower_case: bool) -> u8 {
        self.code | u8::from(self.is_capital && is_lower_case) << 7
    }
}

/// The keys of a machine.
pub(super) struct Layout<'a> {
    /// The machine as a message names it, such as "a C64".
    pub machine: &'static str,
    pub names: &'a [(&'static str, u8)],
    pub code_of: fn(char) -> Option<u8>,
}

const RETURN: u8 = 0x0D;

/// The keys of a Commodore that type no character.
pub(super) const COMMODORE_NAMES: [(&str, u8); 19] = [
    ("return", RETURN),
    ("space", b' '),
    ("stop", petscii::STOP),
    ("del", petscii::DELETE),
    ("inst", 0x94),
    ("home", 0x13),
    ("clr", 0x93),
    ("up", 0x91),
    ("down", 0x11),
    ("left", 0x9D),
    ("right", 0x1D),
    ("f1", 0x85),
    ("f2", 0x89),
    ("f3", 0x86),
    ("f4", 0x8A),
    ("f5", 0x87),
    ("f6", 0x8B),
    ("f7", 0x88),
    ("f8", 0x8C),
];

impl Layout<'_> {
    /// Queues all of `text`, or none of it.
    pub fn queue(&self, text: &str, queue: &mut VecDeque<Key>) -> Result<(), KeyError> {
        for &key in &self.parse(text)? {
            queue.push_back(key);
        }
        Ok(())
    }

    pub fn parse(&self, mut text: &str) -> Result<Vec<Key>, KeyError> {
        let mut keys = Vec::new();
        while let Some(first) = text.chars().next() {
            let (code, len) = match first {
                '\r' if text.starts_with("\r\n") => (Some(RETURN), 2),
                '\r' | '\n' => (Some(RETURN), 1),
                // None of the machines has a backslash key, so these cannot mean anything else.
                '\\' if text[1..].starts_with(['n', 'r']) => (Some(RETURN), 2),
                '{' if text.contains('}') => {
                    let name = text[1..].split('}').next().unwrap_or_default();
                    let key = self.names.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
                    (key.map(|&(_, code)| code), name.len() + 2)
                }
                _ => ((self.code_of)(first), first.len_utf8()),
            };
            let Some(code) = code else {
                let mut names = String::new();
                for (name, _) in self.names {
                    names += &format!(" {{{name}}}");
                }
                return Err(KeyError { machine: self.machine, key: text[..len].into(), names });
            };
            keys.push(Key { code, is_capital: first.is_ascii_uppercase() });
            text = &text[len..];
        }
        Ok(keys)
    }
}
