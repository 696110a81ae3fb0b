//! The variables of functions, and of loops that only compute.
//!
//! These blocks may run millions of times and define no label, so their variables live on a stack
//! rather than in the table of symbols.

use sweet16_base::language::Name;

use super::value::Value;

pub(super) struct Local {
    name: Name,
    pub value: Value,
    pub is_constant: bool,
}

#[derive(Default)]
pub(super) struct Locals {
    stack: Vec<Local>,
    bounds: Bounds,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Bounds {
    /// The first variable that can be seen. A function does not see its caller's.
    visible: usize,
    /// The first variable of the innermost block, if one is open.
    block: Option<usize>,
}

impl Locals {
    /// Starts a block, and gives what [`Self::close`] needs to end it.
    pub fn open_block(&mut self) -> Bounds {
        let outer = self.bounds;
        self.bounds.block = Some(self.stack.len());
        outer
    }

    /// Starts a block that hides the variables so far.
    pub fn open_function(&mut self) -> Bounds {
        let outer = self.open_block();
        self.bounds.visible = self.stack.len();
        outer
    }

    pub fn close(&mut self, outer: Bounds) {
        self.stack.truncate(self.bounds.block.unwrap_or(0));
        self.bounds = outer;
    }

    /// Adds a variable to the innermost block, unless that has one of this name.
    pub fn define(&mut self, name: Name, value: Value, is_constant: bool) -> bool {
        let block = &self.stack[self.bounds.block.unwrap_or(0)..];
        let is_new = block.iter().all(|local| local.name != name);
        if is_new {
            self.stack.push(Local { name, value, is_constant });
        }
        is_new
    }

    pub fn has(&self, name: Name) -> bool {
        self.stack[self.bounds.visible..].iter().any(|local| local.name == name)
    }

    pub fn find(&mut self, name: Name) -> Option<&mut Local> {
        self.stack[self.bounds.visible..].iter_mut().rfind(|local| local.name == name)
    }

    /// How many variables a look-up may have to pass.
    pub fn visible(&self) -> usize {
        self.stack.len() - self.bounds.visible
    }
}
