//! Keeps batches where they are while more are added, so that they can be borrowed meanwhile.

use std::cell::OnceCell;

use crate::syntax::classic::Batch;

/// Room for one batch, which brings the room for the next.
#[derive(Default)]
pub(in crate::expand) struct Store(OnceCell<Box<(Batch, Store)>>);

impl Store {
    /// Fills an empty store, and gives the batch and the next store.
    pub(super) fn keep(&self, batch: Batch) -> &(Batch, Store) {
        self.0.get_or_init(|| Box::new((batch, Store::default())))
    }
}

impl Drop for Store {
    /// A long chain would overflow the stack if each link dropped the next.
    fn drop(&mut self) {
        let mut next = self.0.take();
        while let Some(mut link) = next {
            next = link.1.0.take();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Batch, Store};

    #[test]
    fn a_long_chain_keeps_each_batch_and_drops_on_a_small_stack() {
        let first = Store::default();
        let (mut store, mut kept) = (&first, Vec::new());
        for number in 0..100_000 {
            let mut batch = Batch::default();
            batch.tree.statements = number;
            let (batch, next) = store.keep(batch);
            kept.push(batch);
            store = next;
        }
        assert!(kept.iter().map(|batch| batch.tree.statements).eq(0..100_000));
    }
}
