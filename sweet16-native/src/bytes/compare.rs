//! Tests of words as tests of bytes. Where one byte mostly decides, the other is looked at only if it
//! has to be.

use super::code::{Byte, Edge, Op, Sum, Test};
use super::output::{NOUGHT, Output, Word, WordSum};

/// How often the byte that is looked at first does not decide.
const SELDOM: f32 = 0.05;

fn scaled(edge: Edge, share: f32) -> Edge {
    Edge { weight: edge.weight * share, ..edge }
}

impl Output {
    /// Branches on the carry, given as [`Output::sum`] gives it.
    pub fn on_carry(&mut self, carry: Option<bool>, edges: [Edge; 2]) {
        match carry {
            Some(carry) => self.end(None, &[edges[usize::from(!carry)]]),
            None => self.branch(Test::Carry, edges),
        }
    }

    /// Tests these bytes of two words for equality, in this order.
    pub fn equal(&mut self, a: Word, b: Word, lanes: &[usize], [yes, mut no]: [Edge; 2]) {
        let mut differing = Vec::new();
        for &lane in lanes {
            if a[lane] != b[lane] {
                differing.push(lane);
            }
        }
        if let [first, _] = differing[..] {
            let second = self.new_block(yes.weight + SELDOM * no.weight);
            self.branch(Test::Equal(a[first], b[first]), [second, scaled(no, 1.0 - SELDOM)]);
            (self.block, no) = (second.to, scaled(no, SELDOM));
        }
        match differing.last() {
            Some(&lane) => self.branch(Test::Equal(a[lane], b[lane]), [yes, no]),
            None => self.end(None, &[yes]),
        }
    }

    /// Tests whether `a` is at least `b`. `are_spread` says that their high bytes seldom agree.
    pub fn at_least(&mut self, a: Word, b: Word, are_spread: bool, [yes, no]: [Edge; 2]) {
        if a[1] == b[1] && b[0] == Byte::Number(1) {
            return self.branch(Test::Equal(a[0], NOUGHT), [no, yes]);
        }
        let byte_test = |lane: usize| match b[lane] {
            Byte::Number(0x80) => Test::Negative(a[lane]),
            _ => Test::AtLeast(a[lane], b[lane]),
        };
        let weight = yes.weight + no.weight;
        if a[1] == b[1] || b[0] == NOUGHT {
            return self.branch(byte_test(usize::from(a[1] != b[1])), [yes, no]);
        }
        let share = if a[1] == NOUGHT || b[1] == NOUGHT { 0.7 } else { 4.0 * SELDOM };
        let differ = [scaled(yes, 1.0 - share), scaled(no, 1.0 - share)];
        let low_bytes = if a[1] == NOUGHT || b[1] == NOUGHT {
            let low_bytes = self.new_block(share * weight);
            let (other, side) = if b[1] == NOUGHT { (a[1], 0) } else { (b[1], 1) };
            self.branch(Test::Equal(other, NOUGHT), [low_bytes, differ[side]]);
            low_bytes
        } else if are_spread {
            // Of less, equal and greater, the first branch takes less if that is usual, and else equal.
            let is_mostly_less = no.weight >= yes.weight;
            let second = self.new_block(if is_mostly_less {
                weight - differ[1].weight
            } else {
                (1.0 - share) * weight
            });
            let low_bytes = self.new_block(share * weight);
            let mut tests = [
                (Test::AtLeast(a[1], b[1]), [second, differ[1]]),
                (Test::Equal(a[1], b[1]), [low_bytes, differ[0]]),
            ];
            if !is_mostly_less {
                tests = [(tests[1].0, [low_bytes, second]), (tests[0].0, differ)];
            }
            self.branch(tests[0].0, tests[0].1);
            self.block = second.to;
            self.branch(tests[1].0, tests[1].1);
            low_bytes
        } else {
            let (_, carry) = self.sum(WordSum { a, b, subtract: true }, 2);
            return self.on_carry(carry, [yes, no]);
        };
        self.block = low_bytes.to;
        self.branch(byte_test(0), [scaled(yes, share), scaled(no, share)]);
    }

    /// Adds one to a word and tests it for zero, or subtracts a byte from it and tests the carry.
    /// Either way the high byte seldom takes part. Gives the result.
    pub fn step_and_test(
        &mut self,
        WordSum { a, b, subtract }: WordSum,
        [yes, no]: [Edge; 2],
    ) -> Word {
        let to = self.pair();
        let (usual, rare) = if subtract { (yes, no) } else { (no, yes) };
        let high_byte = self.new_block(rare.weight + SELDOM * usual.weight);
        let edges = [[high_byte, scaled(usual, 1.0 - SELDOM)], [rare, scaled(usual, SELDOM)]];
        self.copy(to + 1, a[1]);
        let operands = [(a[0], b[0]), (Byte::Var(to + 1), Byte::Number(1))];
        for lane in 0..2 {
            let ((a, b), [rare, usual]) = (operands[lane], edges[lane]);
            self.push(Op::Sum(Sum {
                to: Some(to + lane),
                a,
                b,
                subtract,
                carry: Some(subtract),
                leaves: None,
            }));
            match subtract {
                true => self.branch(Test::Carry, [usual, rare]),
                false => self.branch(Test::Equal(Byte::Var(to + lane), NOUGHT), [rare, usual]),
            }
            self.block = high_byte.to;
        }
        [Byte::Var(to), Byte::Var(to + 1)]
    }
}
