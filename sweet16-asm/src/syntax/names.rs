//! Interned names. Each distinct spelling is hashed and looked up in the vocabulary once.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::vocabulary::Word;

/// A name, a mnemonic or a directive, in its own letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name(u32);

#[derive(Default)]
pub(crate) struct Names {
    ids: FxHashMap<Rc<str>, Name>,
    entries: Vec<(Rc<str>, Word)>,
}

impl Names {
    pub fn intern(&mut self, text: &str) -> Name {
        if let Some(&name) = self.ids.get(text) {
            return name;
        }
        let name = Name(self.entries.len() as u32);
        let text: Rc<str> = text.into();
        self.entries.push((Rc::clone(&text), Word::of(&text)));
        self.ids.insert(text, name);
        name
    }

    pub fn text(&self, name: Name) -> &str {
        &self.entries[name.0 as usize].0
    }

    /// What the name means where a keyword can stand.
    pub fn word(&self, name: Name) -> Word {
        self.entries[name.0 as usize].1
    }
}
