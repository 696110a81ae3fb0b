//! A set of words: an arc of the circle on which 65535 is followed by 0.
//!
//! An arc serves signed and unsigned values alike, and adding a constant only turns it.

use super::graph::{NodeId, ZERO};

/// The words `base + start + n`, for each `n` up to `span` that is a multiple of `1 << align`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    /// The node of a constant: zero, a label or a Rust constant.
    pub base: NodeId,
    pub start: u16,
    pub span: u16,
    pub align: u32,
}

impl Range {
    pub const ANY: Self = Self::between(0, 0xFFFF);
    pub const BYTE: Self = Self::between(0, 0xFF);

    /// From `first` upwards to `last`.
    pub const fn between(first: u16, last: u16) -> Self {
        let span = last.wrapping_sub(first);
        Self { base: ZERO, start: first, span, align: if span == 0 { 16 } else { 0 } }
    }

    /// An arc of any length, which may be longer than the circle.
    pub fn new(base: NodeId, start: u16, span: u32, align: u32) -> Self {
        match span {
            0 => Self { base, start, span: 0, align: 16 },
            1..0xFFFF => Self { base, start, span: span as u16, align },
            _ if base != ZERO || align == 0 || align >= 16 => Self::ANY,
            _ => Self { base, start: start & !(0xFFFF << align), span: 0xFFFF << align, align },
        }
    }

    pub fn last(self) -> u16 {
        self.start.wrapping_add(self.span)
    }

    pub fn plus(self, amount: u16) -> Self {
        Self::new(self.base, self.start.wrapping_add(amount), self.span.into(), self.align)
    }

    /// The same words, if they are numbers.
    pub fn numeric(self) -> Self {
        if self.base == ZERO { self } else { Self::ANY }
    }

    /// Whether the arc passes from 65535 to 0.
    pub fn wraps(self) -> bool {
        self.last() < self.start
    }

    /// The least and the greatest as unsigned numbers.
    pub fn bounds(self) -> (u16, u16) {
        if self.base != ZERO || self.wraps() { (0, 0xFFFF) } else { (self.start, self.last()) }
    }

    /// The high byte, if all share it.
    pub fn page(self) -> Option<u8> {
        let (least, greatest) = self.bounds();
        (least >> 8 == greatest >> 8).then_some((least >> 8) as u8)
    }

    pub fn add(self, other: Self) -> Self {
        if self.base != ZERO && other.base != ZERO {
            return Self::ANY;
        }
        let (start, span) =
            (self.start.wrapping_add(other.start), u32::from(self.span) + u32::from(other.span));
        Self::new(self.base.max(other.base), start, span, self.align.min(other.align))
    }

    pub fn subtract(self, other: Self) -> Self {
        let negated = Self { base: ZERO, start: other.last().wrapping_neg(), ..other };
        match other.base {
            ZERO => self.add(negated),
            base if base == self.base => Self { base: ZERO, ..self }.add(negated),
            _ => Self::ANY,
        }
    }

    pub fn doubled(self) -> Self {
        let it = self.numeric();
        Self::new(ZERO, it.start.wrapping_mul(2), 2 * u32::from(it.span), it.align + 1)
    }

    /// The shortest arc that holds both.
    pub fn union(self, other: Self) -> Self {
        if self.base != other.base {
            return Self::ANY;
        }
        let span_from = |a: Self, b: Self| {
            u32::from(a.span).max(u32::from(b.start.wrapping_sub(a.start)) + u32::from(b.span))
        };
        let align =
            self.align.min(other.align).min(self.start.wrapping_sub(other.start).trailing_zeros());
        let (ours, theirs) = (span_from(self, other), span_from(other, self));
        Self::new(
            self.base,
            if ours <= theirs { self.start } else { other.start },
            ours.min(theirs),
            align,
        )
    }

    /// An arc that holds all those of its words that lie on `other`'s arc, if there are any.
    pub fn intersection(self, other: Self) -> Option<Self> {
        if self.base != other.base {
            return Some(if other.span < self.span { other } else { self });
        }
        // Counted from our start, the other arc is one piece, or two if it passes over that start.
        let first = u32::from(other.start.wrapping_sub(self.start));
        let last = first + u32::from(other.span);
        let piece = |first: u32, last: u32| {
            let stride = 1 << self.align;
            let (first, last) =
                (first.next_multiple_of(stride), last.min(self.span.into()) / stride * stride);
            (first <= last).then(|| {
                Self::new(
                    self.base,
                    self.start.wrapping_add(first as u16),
                    last - first,
                    self.align,
                )
            })
        };
        match (piece(first, last), last.checked_sub(0x1_0000).and_then(|last| piece(0, last))) {
            (Some(a), Some(b)) => Some(a.union(b)),
            (a, b) => a.or(b),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holds(range: Range, word: u16) -> bool {
        let distance = word.wrapping_sub(range.start);
        distance <= range.span && distance.trailing_zeros() >= range.align.min(16)
    }

    #[test]
    fn each_operation_keeps_every_word_that_can_result() {
        let mut seed = 1_u32;
        let mut random = |below: u32| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 8) % below
        };
        for _ in 0..100_000 {
            let [(a, x), (b, y)] = [(); 2].map(|()| {
                let (align, most) = (random(3), [2, 300, 0x1_0000][random(3) as usize]);
                let steps = random(most) >> align;
                let start = ([0, 0x7FF0, 0xFF00][random(3) as usize] + random(400)) as u16;
                let word = start.wrapping_add((random(steps + 1) << align) as u16);
                (Range::new(ZERO, start, steps << align, align), word)
            });
            assert!(holds(a, x) && holds(a.union(b), x) && holds(a.union(b), y), "{a:?} {b:?}");
            assert!(holds(a.add(b), x.wrapping_add(y)) && holds(a.subtract(b), x.wrapping_sub(y)));
            assert!(holds(a.doubled(), x.wrapping_mul(2)));
            assert!(!holds(b, x) || a.intersection(b).is_some_and(|both| holds(both, x)));
        }
    }
}
