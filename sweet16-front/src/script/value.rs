//! The values of the script language.

use sweet16_base::ir::expr::Expr;
use sweet16_base::language::encoding::Encoding;

use crate::syntax::tree::{Shape, Size};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Value {
    Number(f64),
    Bool(bool),
    /// A character, and the encoding that gives its number.
    Character(char, Encoding),
    Text(TextId),
    Null,
    /// What `.var name` holds until it is assigned to: null, which also counts as zero.
    Unset,
    /// A number that waits for an address or for rustc, or a SWEET16 register.
    Deferred(Expr),
    Argument(Argument),
    /// A list, a table, a struct, a vector, a matrix or a file.
    Object(ObjectId),
    /// No value. An error has been reported, or an address will be known in the next round.
    Invalid,
}

/// An operand with its addressing mode, as a pseudocommand receives it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Argument {
    pub shape: Shape,
    pub size: Option<Size>,
    pub expr: Expr,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct TextId(pub(super) u32);

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct ObjectId(pub(super) u32);

impl Value {
    pub fn count(count: usize) -> Self {
        Self::Number(count as f64)
    }

    pub fn is_null(self) -> bool {
        matches!(self, Self::Null | Self::Unset)
    }
}

/// Kick's number and printed name for each kind of argument, with the constant that names it.
pub(super) const ARGUMENT_TYPES: [(&str, i8, &str, Shape, Option<Size>); 10] = [
    ("AT_NONE", 0, "NONE", Shape::Omitted, None),
    ("AT_IMMEDIATE", 1, "IMMEDIATE", Shape::Immediate, None),
    ("AT_ABSOLUTE", -1, "*ABSOLUTE", Shape::Direct, None),
    ("AT_ABSOLUTEX", -2, "*ABSOLUTEX", Shape::DirectX, None),
    ("AT_ABSOLUTEY", -3, "*ABSOLUTEY", Shape::DirectY, None),
    ("AT_INDIRECT", -4, "*INDIRECT", Shape::Indirect, None),
    ("", -5, "*INDIRECTX", Shape::IndirectX, None),
    ("AT_IZEROPAGEY", 6, "IZEROPAGEY", Shape::IndirectY, None),
    ("AT_IZEROPAGEX", 5, "IZEROPAGEX", Shape::IndirectX, Some(Size::ZeroPage)),
    ("AT_ZEROPAGE", 2, "ZEROPAGE", Shape::Direct, Some(Size::ZeroPage)),
];

impl Argument {
    /// Its number and its name in [`ARGUMENT_TYPES`].
    pub(super) fn kick_type(self) -> (i8, &'static str) {
        let shape = match self.shape {
            Shape::Bracketed => Shape::Direct,
            Shape::BracketedY => Shape::DirectY,
            shape => shape,
        };
        for &(_, number, name, its_shape, size) in &ARGUMENT_TYPES {
            if its_shape == shape && size == self.size {
                return (number, name);
            }
        }
        (-1, "*ABSOLUTE")
    }
}

/// A number as Kick prints it: an integer plainly, and any other as Java does.
pub(crate) fn show_number(number: f64) -> String {
    if f64::from(number as i32) == number {
        (number as i32).to_string()
    } else {
        show_float(number)
    }
}

/// A number as Java prints a `double`.
pub(super) fn show_float(number: f64) -> String {
    let with_point =
        |digits: &str| format!("{digits}{}", if digits.contains('.') { "" } else { ".0" });
    if !number.is_finite() {
        return number.to_string().replace("inf", "Infinity");
    }
    if number == 0.0 || (1e-3..1e7).contains(&number.abs()) {
        return with_point(&number.to_string());
    }
    let scientific = format!("{number:e}");
    let (digits, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    format!("{}E{exponent}", with_point(digits))
}
