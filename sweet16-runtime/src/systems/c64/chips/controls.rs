//! What is wired to CIA 1's ports: two joysticks and the keyboard matrix.
//!
//! A closed switch pulls its line low. A key joins a line of port A to one of port B.

use std::ops::BitOr;
use std::str::FromStr;

/// The switches of a joystick that are closed. Combine them with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Joystick(u8);

impl Joystick {
    /// Centred, with the button up.
    pub const NONE: Self = Self(0);
    /// Pushed up.
    pub const UP: Self = Self(1);
    /// Pushed down.
    pub const DOWN: Self = Self(2);
    /// Pushed left.
    pub const LEFT: Self = Self(4);
    /// Pushed right.
    pub const RIGHT: Self = Self(8);
    /// The button is down.
    pub const FIRE: Self = Self(16);
}

impl BitOr for Joystick {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Reads names joined by `+`, such as `left+fire`. The error is the name that is unknown.
impl FromStr for Joystick {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut joystick = Self::NONE;
        for name in text.split('+') {
            let switch = match &*name.trim().to_ascii_lowercase() {
                "none" | "" => Self::NONE,
                "up" => Self::UP,
                "down" => Self::DOWN,
                "left" => Self::LEFT,
                "right" => Self::RIGHT,
                "fire" => Self::FIRE,
                _ => return Err(name.to_owned()),
            };
            joystick = joystick | switch;
        }
        Ok(joystick)
    }
}

/// One of the C64's two control ports. Most games use the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Port {
    /// Read at $DC01.
    One,
    /// Read at $DC00.
    Two,
}

#[derive(Clone, Copy, Default)]
pub struct Controls {
    /// By [`Port`].
    pub joysticks: [Joystick; 2],
    /// A byte for each line of port A, with a bit for each key on it that is down.
    pub keys: [u8; 8],
}

impl Controls {
    /// The levels of ports A and B, given those that the CIA puts out.
    pub fn levels(&self, [a, b]: [u8; 2]) -> [u8; 2] {
        let (mut low_a, mut low_b) = (!a | self.joysticks[1].0, !b | self.joysticks[0].0);
        // Three keys on the corners of a rectangle join the fourth too, so go on until nothing changes.
        let mut before = (0, 0);
        while self.keys != [0; 8] && before != (low_a, low_b) {
            before = (low_a, low_b);
            for (line, &keys) in self.keys.iter().enumerate() {
                low_a |= u8::from(keys & low_b != 0) << line;
                low_b |= if low_a >> line & 1 != 0 { keys } else { 0 };
            }
        }
        [!low_a, !low_b]
    }
}
