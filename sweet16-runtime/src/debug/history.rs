//! Snapshots for stepping back.
//!
//! They are taken at even intervals, and the interval doubles whenever there are too many, so
//! memory is bounded however long the run. One taken after an edit is kept, since no replay would
//! repeat the edit.

use super::follow::Follower;

const MAX_SNAPSHOTS: usize = 256;

struct Snapshot {
    state: Follower,
    is_edit: bool,
}

pub(super) struct History {
    /// In order of time, and never empty.
    snapshots: Vec<Snapshot>,
    interval: u64,
}

impl History {
    pub fn new(start: &Follower) -> Self {
        let mut history = Self { snapshots: Vec::new(), interval: 1024 };
        history.record_edit(start);
        history
    }

    pub fn record(&mut self, now: &Follower) {
        let is_new = || self.snapshots.last().is_some_and(|last| last.state.steps < now.steps);
        if !now.steps.is_multiple_of(self.interval) || !now.is_between_steps || !is_new() {
            return;
        }
        self.snapshots.push(Snapshot { state: now.clone(), is_edit: false });
        if now.steps / self.interval >= MAX_SNAPSHOTS as u64 {
            self.interval *= 2;
            self.snapshots.retain(|it| it.is_edit || it.state.steps.is_multiple_of(self.interval));
        }
    }

    pub fn record_edit(&mut self, now: &Follower) {
        self.snapshots.push(Snapshot { state: now.clone(), is_edit: true });
    }

    /// Forgets what came after `steps`, and gives the last state from which to replay up to it.
    pub fn rewind(&mut self, steps: u64) -> Follower {
        while let [_, .., Snapshot { state, .. }] = &self.snapshots[..]
            && (state.steps > steps || state.steps == steps && !state.is_between_steps)
        {
            self.snapshots.pop();
        }
        self.snapshots[self.snapshots.len() - 1].state.clone()
    }
}
