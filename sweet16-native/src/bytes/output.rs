//! Writing byte code: new blocks, new variables, and sums of words.

use super::code::{Block, Byte, Code, Edge, Op, Step, Sum, Test, Var};

/// A low byte and a high byte.
pub type Word = [Byte; 2];

pub const NOUGHT: Byte = Byte::Number(0);

pub struct Output {
    pub code: Code,
    /// The block being written, and the line that its next operations stand for.
    pub block: usize,
    pub line: usize,
}

/// `a + b` or `a - b`.
#[derive(Clone, Copy, PartialEq)]
pub struct WordSum {
    pub a: Word,
    pub b: Word,
    pub subtract: bool,
}

impl Output {
    /// Two new variables, of which the first is even.
    pub fn pair(&mut self) -> Var {
        self.code.variables += 2;
        self.code.variables - 2
    }

    pub fn push(&mut self, op: Op) {
        self.code.blocks[self.block].steps.push(Step { op, line: self.line });
    }

    pub fn copy(&mut self, to: Var, from: Byte) {
        self.push(Op::Move { to: Some(to), from });
    }

    /// A way to a new block, which is to be written before any later block of the graph.
    pub fn new_block(&mut self, weight: f32) -> Edge {
        self.code.blocks.push(Block {
            steps: Vec::new(),
            test: None,
            edges: Vec::new(),
            line: self.line,
            weight,
        });
        self.code.order.push(self.code.blocks.len() - 1);
        Edge { to: self.code.blocks.len() - 1, weight }
    }

    pub fn end(&mut self, test: Option<Test>, edges: &[Edge]) {
        let block = &mut self.code.blocks[self.block];
        (block.test, block.edges) = (test, edges.to_vec());
    }

    /// Ends the block with a test, unless that is of numbers alone.
    pub fn branch(&mut self, test: Test, edges: [Edge; 2]) {
        let holds = match test {
            Test::Equal(Byte::Number(a), Byte::Number(b)) => a == b,
            Test::AtLeast(Byte::Number(a), Byte::Number(b)) => a >= b,
            Test::Negative(Byte::Number(a)) => a >= 0x80,
            _ => return self.end(Some(test), &edges),
        };
        self.end(None, &[edges[usize::from(!holds)]]);
    }

    /// Computes so many bytes of a sum. Also gives the carry, unless it is left in the processor's.
    pub fn sum(
        &mut self,
        WordSum { a, b, subtract }: WordSum,
        lanes: usize,
    ) -> (Word, Option<bool>) {
        let (to, mut word, mut carry) = (self.pair(), a, Some(subtract));
        for lane in 0..lanes {
            let (a, b) = if !subtract && !matches!(a[lane], Byte::Var(_)) {
                (b[lane], a[lane])
            } else {
                (a[lane], b[lane])
            };
            (word[lane], carry) = match (a, b, carry) {
                (Byte::Number(a), Byte::Number(b), Some(carry)) => {
                    let sum =
                        u16::from(a) + u16::from(if subtract { !b } else { b }) + u16::from(carry);
                    (Byte::Number(sum as u8), Some(sum > 0xFF))
                }
                (_, NOUGHT, Some(carry)) if carry == subtract => (a, Some(carry)),
                (NOUGHT, _, Some(false)) if !subtract => (b, carry),
                _ => {
                    self.push(Op::Sum(Sum {
                        to: Some(to + lane),
                        a,
                        b,
                        subtract,
                        carry,
                        leaves: None,
                    }));
                    (Byte::Var(to + lane), None)
                }
            };
        }
        (word, carry)
    }

    /// Notes that the sum just written leaves this carry.
    pub fn leaves_carry(&mut self, carry: bool) {
        if let Some(Step { op: Op::Sum(sum), .. }) = self.code.blocks[self.block].steps.last_mut() {
            sum.leaves = Some(carry);
        }
    }
}
