//! Operators, and what they do to numbers.
//!
//! Numbers are `f64`, as in Kick Assembler: `7 / 2 * 2` is 7, and a fraction is dropped only when
//! the value is stored. Every integer that matters to a 6502 is exact.

/// An operator or function of one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum UnaryOp {
    Identity,
    Negate,
    Complement,
    Not,
    LowByte,
    HighByte,
    BankByte,
    Abs,
    Floor,
    Ceil,
    Round,
    /// The number of a register, whether it is written `R5` or `5`.
    RegisterNumber,
}

/// An operator or function of two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Division that drops the fraction.
    Quotient,
    Remainder,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    And,
    Or,
    Min,
    Max,
}

/// Beyond this, integers are no longer exact.
pub const LARGEST: f64 = (1_u64 << 53) as f64;

/// Why an expression has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    DivisionByZero,
    TooLarge,
    NegativeShift,
    NeedsOrigin,
    Text,
    Register,
    /// The cause has been reported already.
    Reported,
}

impl Fault {
    /// The cause and the fix, unless they have been given.
    pub fn explain(self) -> Option<(&'static str, &'static str)> {
        Some(match self {
            Self::DivisionByZero => ("division by zero", "check the divisor"),
            Self::TooLarge => ("this value is too large to compute exactly", "keep it below 2^53"),
            Self::NegativeShift => ("a shift by a negative count", "shift the other way"),
            Self::NeedsOrigin => (
                "this needs an address, but the code has no origin",
                "say where the bytes will lie by starting with `* = 0xC000`, or build a whole program",
            ),
            Self::Text => ("expected a number, found text", "write one character as `'a'`"),
            Self::Register => (
                "expected a number, found a SWEET16 register",
                "its bytes are at `Sweet16_RL(n)` and `Sweet16_RH(n)`; to compare it, write `CPR`",
            ),
            Self::Reported => return None,
        })
    }
}

impl UnaryOp {
    pub fn apply(self, x: f64) -> f64 {
        let bits = x as i64;
        match self {
            Self::Identity | Self::RegisterNumber => x,
            Self::Negate => -x,
            Self::Complement => !bits as f64,
            Self::Not => f64::from(x == 0.0),
            Self::LowByte => f64::from(bits as u8),
            Self::HighByte => f64::from((bits >> 8) as u8),
            Self::BankByte => f64::from((bits >> 16) as u8),
            Self::Abs => x.abs(),
            Self::Floor => x.floor(),
            Self::Ceil => x.ceil(),
            Self::Round => (x + 0.5).floor(),
        }
    }
}

impl BinaryOp {
    pub fn apply(self, x: f64, y: f64) -> Result<f64, Fault> {
        let (a, b) = (x as i64, y as i64);
        let value = match self {
            Self::Divide | Self::Quotient | Self::Remainder if y == 0.0 => {
                return Err(Fault::DivisionByZero);
            }
            Self::ShiftLeft | Self::ShiftRight if b < 0 => return Err(Fault::NegativeShift),
            Self::Add => x + y,
            Self::Subtract => x - y,
            Self::Multiply => x * y,
            Self::Divide => x / y,
            Self::Quotient => (x / y).trunc(),
            Self::Remainder => x % y,
            Self::BitAnd => (a & b) as f64,
            Self::BitOr => (a | b) as f64,
            Self::BitXor => (a ^ b) as f64,
            Self::ShiftLeft => (i128::from(a) << b.min(63)) as f64,
            Self::ShiftRight => (a >> b.min(63)) as f64,
            Self::Equal => f64::from(x == y),
            Self::NotEqual => f64::from(x != y),
            Self::Less => f64::from(x < y),
            Self::Greater => f64::from(x > y),
            Self::LessOrEqual => f64::from(x <= y),
            Self::GreaterOrEqual => f64::from(x >= y),
            Self::And => f64::from(x != 0.0 && y != 0.0),
            Self::Or => f64::from(x != 0.0 || y != 0.0),
            Self::Min => x.min(y),
            Self::Max => x.max(y),
        };
        if value.abs() < LARGEST { Ok(value) } else { Err(Fault::TooLarge) }
    }

    /// The result in a script, where nothing fails: as in Java, a division by zero is infinite.
    pub fn apply_in_script(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Add => x + y,
            Self::Subtract => x - y,
            Self::Multiply => x * y,
            Self::Divide => x / y,
            Self::ShiftLeft => (x as i64).wrapping_shl(y as i64 as u32) as f64,
            Self::ShiftRight => (x as i64).wrapping_shr(y as i64 as u32) as f64,
            Self::BitAnd => (x as i64 & y as i64) as f64,
            Self::BitOr => (x as i64 | y as i64) as f64,
            Self::BitXor => (x as i64 ^ y as i64) as f64,
            _ => self.apply(x, y).unwrap_or(f64::NAN),
        }
    }

    /// Whether the result is 1 or 0, for true or false.
    pub fn gives_truth(self) -> bool {
        use BinaryOp::*;
        matches!(self, Equal | NotEqual | Less | Greater | LessOrEqual | GreaterOrEqual | And | Or)
    }

    /// Whether the result stays the same when both sides move by the same amount.
    pub fn compares(self) -> bool {
        self == Self::Subtract || self.gives_truth() && !matches!(self, Self::And | Self::Or)
    }
}
