//! Interned names. Each distinct spelling is looked up in the vocabulary once.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::vocabulary::Word;

/// A name, a mnemonic or a directive, in its own letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(u32);

impl Name {
    /// Its position among all names.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Names shorter than this are their own key, which is compared without following a pointer.
const SHORT: usize = 16;

#[derive(Default)]
pub struct Names {
    short: FxHashMap<(u64, u64), Name>,
    long: FxHashMap<Box<str>, Name>,
    /// Every spelling, end to end.
    spellings: String,
    entries: Vec<Entry>,
}

#[derive(Clone)]
struct Entry {
    spelling: Range<u32>,
    word: Word,
    is_twin: bool,
}

impl Names {
    pub fn reserve(&mut self, more: usize) {
        self.short.reserve(more);
        self.entries.reserve(more);
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn intern(&mut self, text: &str) -> Name {
        self.intern_in(text, 0..text.len())
    }

    /// Interns part of a text. Where more text follows, the key is one load and one mask.
    pub fn intern_in(&mut self, source: &str, range: Range<usize>) -> Name {
        let next = Name(self.entries.len() as u32);
        let name = if range.len() < SHORT {
            let rest = &source.as_bytes()[range.start..];
            let mut window = [0; SHORT];
            match rest.first_chunk() {
                Some(chunk) => window = *chunk,
                None => window[..rest.len()].copy_from_slice(rest),
            }
            let key = u128::from_le_bytes(window) & ((1 << (8 * range.len())) - 1);
            *self.short.entry((key as u64, (key >> 64) as u64)).or_insert(next)
        } else if let Some(&name) = self.long.get(&source[range.clone()]) {
            name
        } else {
            *self.long.entry(source[range.clone()].into()).or_insert(next)
        };
        if name == next {
            let (text, start) = (&source[range], self.spellings.len() as u32);
            self.spellings.push_str(text);
            let spelling = start..self.spellings.len() as u32;
            self.entries.push(Entry { spelling, word: Word::of(text), is_twin: false });
        }
        name
    }

    /// A new name with the same text, which no text finds.
    pub fn twin(&mut self, name: Name) -> Name {
        self.entries.push(Entry { is_twin: true, ..self.entries[name.index()].clone() });
        Name(self.entries.len() as u32 - 1)
    }

    pub fn is_twin(&self, name: Name) -> bool {
        self.entries[name.index()].is_twin
    }

    pub fn text(&self, name: Name) -> &str {
        let range = &self.entries[name.index()].spelling;
        &self.spellings[range.start as usize..range.end as usize]
    }

    /// What the name means where a keyword can stand.
    pub fn word(&self, name: Name) -> Word {
        self.entries[name.index()].word
    }
}
