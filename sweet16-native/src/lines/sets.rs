//! Two small algorithms on graphs whose nodes are numbers.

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
