//! Words that are fixed before the program runs, though perhaps not until layout or rustc.

/// What a [`Constant`] counts from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Base {
    Zero,
    /// An expression of the source, by its number: a label or a Rust constant.
    Operand(u32),
    /// The same for a label that starts so many bytes of data. Addresses in and near that data are
    /// ordered as their offsets are.
    Table(u32, u16),
    /// A label in the native code. Those below the number of lines belong to the lines.
    Label(u32),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Constant {
    pub base: Base,
    pub offset: u16,
}

impl Constant {
    pub const fn number(offset: u16) -> Self {
        Self { base: Base::Zero, offset }
    }

    pub fn label(label: usize) -> Self {
        Self { base: Base::Label(label as u32), offset: 0 }
    }

    pub fn as_number(self) -> Option<u16> {
        (self.base == Base::Zero).then_some(self.offset)
    }

    pub fn plus(self, amount: u16) -> Self {
        Self { offset: self.offset.wrapping_add(amount), ..self }
    }
}
