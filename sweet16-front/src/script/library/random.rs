//! The generator that Java's `Random` is specified to be, so that `setSeed` gives Kick's numbers.

const MULTIPLIER: u64 = 0x5_DEEC_E66D;
const STATE_BITS: u32 = 48;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::script) struct Random {
    state: u64,
}

impl Random {
    pub fn new(seed: i64) -> Self {
        Self { state: seed as u64 ^ MULTIPLIER }
    }

    fn bits(&mut self, count: u32) -> u64 {
        self.state = self.state.wrapping_mul(MULTIPLIER).wrapping_add(11) & ((1 << STATE_BITS) - 1);
        self.state >> (STATE_BITS - count)
    }

    /// A number from 0 up to 1.
    pub(super) fn fraction(&mut self) -> f64 {
        (self.bits(26) << 27 | self.bits(27)) as f64 / (1_u64 << 53) as f64
    }

    /// An integer from 0 up to `bound`, which is at least 1.
    pub(super) fn below(&mut self, bound: usize) -> usize {
        let bound = bound as u64;
        loop {
            let drawn = self.bits(31);
            if bound.is_power_of_two() {
                return ((drawn * bound) >> 31) as usize;
            }
            // The last, partial run of `bound` numbers would favour the small results.
            if drawn - drawn % bound + bound <= 1 << 31 {
                return (drawn % bound) as usize;
            }
        }
    }
}
