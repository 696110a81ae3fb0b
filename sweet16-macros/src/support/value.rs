//! Reading a Rust constant as a number, and storing it.
//!
//! `kind_of(|| probe(X).sweet16_kind()).number(X)` is `X`. The closure is never called: it is there for rustc
//! to choose a kind by the type of `X`, which a constant cannot do by a trait. That warns of a
//! `char` or a float, and gives an array our error in place of one about a cast.

pub struct Probe<T>(Option<T>);
pub struct Number;
pub struct Many;

pub fn probe<T>(_: T) -> Probe<T> {
    Probe(None)
}

pub trait Kind {
    const ONLY: Self;
}

impl Kind for Number {
    const ONLY: Self = Self;
}

impl Kind for Many {
    const ONLY: Self = Self;
}

pub const fn kind_of<K: Kind>(_: fn() -> K) -> K {
    K::ONLY
}

#[diagnostic::on_unimplemented(
    message = "this is an array or a text, but one number is wanted here",
    label = "write `..` before it in `.byte`, `.word` or `.text`, or take one element with `[i]`",
    note = "to share code between programs, put it in a `module!`"
)]
pub trait OneNumber {}

impl Number {
    pub const fn number<T>(self, value: T) -> T {
        value
    }
}

impl Many {
    pub const fn number<T: OneNumber>(self, value: T) -> u8 {
        ::core::mem::forget(value);
        0
    }
}

// A method of the type itself, below, is chosen before this one.
pub trait Unremarkable: Sized {
    fn sweet16_kind(self) -> Number {
        Number
    }

    fn sweet16_wide(self) -> i128 {
        0
    }
}
impl<T> Unremarkable for Probe<T> {}

impl Probe<char> {
    #[deprecated = "a `char` constant gives its Unicode value, but a literal gives its code in the \
                    encoding\nhelp: write the literal; or, if this is meant, write `{ NAME as u32 }`"]
    pub fn sweet16_kind(self) -> Number {
        Number
    }
}

pub trait Float {}
impl Float for f32 {}
impl Float for f64 {}

impl<T: Float> Probe<T> {
    #[deprecated = "a float constant loses its fraction at once, but a literal keeps it\nhelp: \
                    compute in Rust, as in `{ (NAME * 100.0) as i32 }`"]
    pub fn sweet16_kind(self) -> Number {
        Number
    }
}

impl<T: Float + Default> Probe<T> {
    pub fn sweet16_wide(self) -> T {
        T::default()
    }
}

// `of_type(|| probe(X).sweet16_wide(), X as _)` is `X` as an `i128`, unless it is a float.
pub const fn of_type<T>(_: fn() -> T, value: T) -> T {
    value
}

impl<T, const N: usize> Probe<[T; N]> {
    pub fn sweet16_kind(self) -> Many {
        Many
    }
}

impl<T, const N: usize> Probe<&[T; N]> {
    pub fn sweet16_kind(self) -> Many {
        Many
    }
}

impl<T> Probe<&[T]> {
    pub fn sweet16_kind(self) -> Many {
        Many
    }
}

impl Probe<&str> {
    pub fn sweet16_kind(self) -> Many {
        Many
    }
}

// Refuses a value whose low bits a float has lost, as the assembler does.
pub const fn exact(value: f64) -> f64 {
    if value >= 9007199254740992.0 || value <= -9007199254740992.0 {
        ::core::panic!(
            "this value is too large to compute exactly; keep it below 2^53, or compute it in `{{ }}`"
        )
    }
    value
}

// Each row is a value, where it goes, its width, and which of those bytes is the lowest.
pub const fn store<const N: usize>(
    mut bytes: [u8; N],
    mut rows: &[(i64, usize, usize, usize)],
) -> [u8; N] {
    while let [(value, start, width, lowest), rest @ ..] = rows {
        let mut at = 0;
        while at < *width {
            bytes[*start + at] = (*value >> (8 * at.abs_diff(*lowest))) as u8;
            at += 1;
        }
        rows = rest;
    }
    bytes
}
