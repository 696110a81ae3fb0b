//! The hashtable of scripts. Its keys come out in the order of Java's `HashMap`, since programs lay
//! out data in that order.

use rustc_hash::FxHashMap;

use super::value::Value;

#[derive(Default)]
pub(super) struct Table {
    /// Each value, with the number of insertions before its key's.
    entries: FxHashMap<String, (usize, Value)>,
    insertions: usize,
    most_entries: usize,
}

impl Table {
    pub fn get(&self, key: &str) -> Option<Value> {
        self.entries.get(key).map(|&(_, value)| value)
    }

    pub fn put(&mut self, key: String, value: Value) {
        self.entries.entry(key).or_insert((self.insertions, value)).1 = value;
        self.insertions += 1;
        self.most_entries = self.most_entries.max(self.entries.len());
    }

    pub fn remove(&mut self, key: &str) -> Option<Value> {
        self.entries.remove(key).map(|(_, value)| value)
    }

    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.entries.values().map(|&(_, value)| value)
    }

    /// The keys by bucket, and within a bucket by age.
    pub fn keys(&self) -> Vec<String> {
        // Java starts with 16 buckets, and doubles them when they are over three quarters full.
        let buckets = (self.most_entries * 4).div_ceil(3).next_power_of_two().max(16);
        let mut keys = Vec::with_capacity(self.entries.len());
        for (key, &(age, _)) in &self.entries {
            let mix = |hash: u32, unit: u16| hash.wrapping_mul(31).wrapping_add(unit.into());
            let hash = key.encode_utf16().fold(0, mix);
            keys.push(((hash ^ hash >> 16) as usize % buckets, age, key));
        }
        keys.sort_unstable();
        keys.into_iter().map(|(.., key)| key.clone()).collect()
    }
}
