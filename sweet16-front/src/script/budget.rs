//! The work that macros, loops and scripts may still do, so that no source runs for ever.

use sweet16_base::limits;

pub(crate) struct Budget {
    /// In script steps, which are the smaller unit.
    steps_left: usize,
    /// How many macro calls and blocks are open.
    depth: usize,
    stopped: bool,
}

impl Budget {
    /// `written` is the number of statements and terms in the source, which are free.
    pub fn new(written: usize) -> Self {
        let steps_left = (limits::EXPANSION_STEPS + 2 * written) * limits::SCRIPT_STEPS_IN_A_STEP;
        Self { steps_left, depth: 0, stopped: false }
    }

    /// Counts work that leaves something behind, such as an item or a symbol.
    pub fn spend(&mut self, steps: usize) {
        self.spend_on_script(steps.saturating_mul(limits::SCRIPT_STEPS_IN_A_STEP));
    }

    /// Counts work that only computes.
    pub fn spend_on_script(&mut self, steps: usize) {
        self.steps_left = self.steps_left.saturating_sub(steps);
    }

    /// In script steps.
    pub fn steps_left(&self) -> usize {
        self.steps_left
    }

    /// Opens a block, unless that would be too deep.
    pub fn descend(&mut self) -> bool {
        let has_room = self.depth < limits::EXPANSION_DEPTH;
        self.depth += usize::from(has_room);
        has_room
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// Ends all further work.
    pub fn stop(&mut self) {
        self.stopped = true;
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped
    }
}
