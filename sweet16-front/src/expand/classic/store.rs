//! Keeps values where they are while more are added, so that they can be borrowed meanwhile.

use std::cell::{Cell, OnceCell};

pub(in crate::expand) struct Store<T> {
    /// Each is twice as long as the one before.
    shelves: [OnceCell<Box<[OnceCell<T>]>>; 32],
    len: Cell<usize>,
}

impl<T> Store<T> {
    pub fn new() -> Self {
        Self { shelves: Default::default(), len: Cell::new(0) }
    }

    pub fn keep(&self, value: T) -> &T {
        self.len.update(|len| len + 1);
        let (number, shelf) = (self.len.get(), self.len.get().ilog2());
        let empty = || (0..1_usize << shelf).map(|_| OnceCell::new()).collect();
        self.shelves[shelf as usize].get_or_init(empty)[number - (1 << shelf)].get_or_init(|| value)
    }
}
