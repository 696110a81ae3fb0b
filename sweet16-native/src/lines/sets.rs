//! Sets of numbers: as bits, as what can be reached in a graph, and as parts that are joined.

/// The numbers of the bits that are set, the least first.
pub fn members(mut bits: u32) -> Vec<usize> {
    let mut members = Vec::with_capacity(bits.count_ones() as usize);
    while bits != 0 {
        members.push(bits.trailing_zeros() as usize);
        bits &= bits - 1;
    }
    members
}

/// Which of `size` nodes can be reached from `starts`. `neighbours` adds a node's to the list.
pub fn flood(
    size: usize,
    mut starts: Vec<usize>,
    neighbours: &mut dyn FnMut(usize, &mut Vec<usize>),
) -> Vec<bool> {
    let mut reached = vec![false; size];
    while let Some(node) = starts.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            neighbours(node, &mut starts);
        }
    }
    reached
}

/// Numbers joined into disjoint sets.
pub struct Sets(Vec<usize>);

impl Sets {
    pub fn new(size: usize) -> Self {
        Self((0..size).collect())
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// The least member of a number's set.
    pub fn leader(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub fn leaders(mut self) -> Vec<usize> {
        for member in 0..self.0.len() {
            self.0[member] = self.leader(member);
        }
        self.0
    }
}
