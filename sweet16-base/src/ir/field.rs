//! Fields: what values a run of bytes can hold, how they are stored, and what to say if one cannot.

use crate::isa::Op;

/// A value from `min` to `max` is stored as `value * scale + add` in `width` bytes.
#[derive(Clone, Copy)]
pub struct Field {
    pub min: i64,
    pub max: i64,
    pub scale: i64,
    pub add: i64,
    pub width: u8,
    pub big_endian: bool,
    /// Whether Kick stores the low bits of a value that is out of range.
    pub may_be_cut: bool,
    pub purpose: Purpose,
}

#[derive(Clone, Copy)]
pub enum Purpose {
    /// What the value must be, and the fix if it is not.
    Plain(&'static str, &'static str),
    Register,
    /// A branch in bytecode, or in 6502 code if there is no operation.
    Branch(Option<Op>),
}

/// A number as a 6502 programmer would like to read it.
pub fn shown(value: i64) -> String {
    if value < 16 { value.to_string() } else { format!("{value} (${value:X})") }
}

impl Field {
    pub const ZERO_PAGE: Self =
        Self::plain(0, 0xFF, 1, "a zero-page address", "this mode reaches only $00 to $FF");
    pub const ADDRESS: Self =
        Self::plain(0, 0xFFFF, 2, "an address", "addresses run from $0000 to $FFFF");
    pub const LONG_ADDRESS: Self =
        Self::plain(0, 0xFF_FFFF, 3, "a long address", "addresses run from $000000 to $FFFFFF");
    /// An address as RTS takes it, in the order in which XJSR pushes it.
    pub const RETURN_ADDRESS: Self = Self { add: -1, big_endian: true, ..Self::ADDRESS };
    pub const OFFSET: Self =
        Self::plain(-128, 127, 1, "a signed byte", "adjust by -128 to 127 at a time, or use `ADD`");
    pub const COUNT: Self =
        Self::plain(0, 0x1_0000, 0, "a length", "give a length from 0 to 65536");
    pub const BOUNDARY: Self =
        Self::plain(1, 0x1_0000, 0, "an alignment", "align to 1 to 65536 bytes");

    const fn plain(min: i64, max: i64, width: u8, what: &'static str, fix: &'static str) -> Self {
        Self {
            min,
            max,
            scale: 1,
            add: 0,
            width,
            big_endian: false,
            may_be_cut: max + 1 == 1 << (8 * width),
            purpose: Purpose::Plain(what, fix),
        }
    }

    /// A value of one, two or four bytes, signed or not.
    pub const fn data(width: u8) -> Self {
        let (what, fix) = match width {
            1 => ("a byte", "a byte holds -128 to 255: take one byte of it with `<` or `>`"),
            2 => ("a word", "a word holds -32768 to 65535: keep 16 bits of it with `& 0xFFFF`"),
            _ => ("a double word", "a double word holds -2147483648 to 4294967295"),
        };
        let count = 1 << (8 * width);
        Self::plain(-count / 2, count - 1, width, what, fix)
    }

    pub const fn register(scale: i64, add: u8, without_r15: bool) -> Self {
        let max = 15 - without_r15 as i64;
        Self {
            min: 0,
            max,
            scale,
            add: add as i64,
            width: 1,
            big_endian: false,
            may_be_cut: false,
            purpose: Purpose::Register,
        }
    }

    /// A signed byte that counts from `next`.
    pub fn branch(next: u32, op: Option<Op>) -> Self {
        let next = i64::from(next);
        Self {
            add: -next,
            may_be_cut: false,
            purpose: Purpose::Branch(op),
            ..Self::plain(next - 128, next + 127, 1, "", "")
        }
    }

    /// The 65816's signed word, which wraps round and so reaches the whole bank.
    pub fn long_branch(next: u32) -> Self {
        Self {
            add: -i64::from(next),
            may_be_cut: false,
            purpose: Purpose::Branch(None),
            ..Self::ADDRESS
        }
    }

    /// The same field where a value out of range is an error in every syntax.
    pub const fn uncut(self) -> Self {
        Self { may_be_cut: false, ..self }
    }

    pub fn holds(&self, value: f64) -> bool {
        (self.min..=self.max).contains(&(value as i64))
    }

    pub fn write(&self, value: i64, out: &mut Vec<u8>) {
        let stored = value * self.scale + self.add;
        for index in 0..self.width {
            let byte = if self.big_endian { self.width - 1 - index } else { index };
            out.push((stored >> (8 * byte)) as u8);
        }
    }

    /// The cause and the fix for a value that the field cannot hold.
    pub fn explain(&self, value: i64) -> (String, String) {
        let cause = match self.purpose {
            Purpose::Plain(what, _) => format!("{} is out of range for {what}", shown(value)),
            Purpose::Register if value == 15 => {
                "`SET R15` goes astray on an external interpreter".into()
            }
            Purpose::Register => format!("there is no register {value}"),
            Purpose::Branch(_) => {
                let (by, way) = if value > self.max {
                    (value - self.max, "forward")
                } else {
                    (self.min - value, "back")
                };
                format!(
                    "this branch goes {by} byte{} too far {way}",
                    if by == 1 { "" } else { "s" }
                )
            }
        };
        match self.purpose {
            Purpose::Register if value != 15 => (cause, Self::register(1, 0, false).fix()),
            _ => (cause, self.fix()),
        }
    }

    /// The message for a value out of range, where only rustc knows the value.
    pub fn explain_unknown_value(&self) -> String {
        let cause = match self.purpose {
            Purpose::Plain(what, _) => format!("this value is out of range for {what}"),
            Purpose::Register => "there is no such register".into(),
            Purpose::Branch(_) => "this branch goes too far".into(),
        };
        format!("{cause}; {}", self.fix())
    }

    fn fix(&self) -> String {
        let instead = match self.purpose {
            Purpose::Plain(_, fix) => return fix.into(),
            Purpose::Register if self.max < 15 => {
                return "use R0 to R14 here, and jump with `AJMP`".into();
            }
            Purpose::Register => {
                return "SWEET16 has R0 to R15; to use a number, put it in one with `SET`".into();
            }
            Purpose::Branch(None) => "use `jmp`, with the opposite branch over it",
            Purpose::Branch(Some(Op::Br)) => "use `AJMP`, which overwrites R0",
            Purpose::Branch(Some(Op::Bs | Op::Call)) => {
                "aim it at a nearby `AJMP`, which overwrites R0"
            }
            Purpose::Branch(Some(_)) => {
                "use `AJMP`, which overwrites R0, with the opposite branch over it"
            }
        };
        format!("a branch reaches from -128 to 127 bytes: {instead}")
    }
}
