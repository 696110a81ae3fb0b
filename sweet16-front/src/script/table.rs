//! The hashtable of scripts. Its keys come out in the order of Java's `HashMap`, since programs lay
//! out data in that order.

use rustc_hash::FxHashMap;

use super::value::Value;

#[derive(Default)]
pub(super) struct Table {
    /// Where each key's value is. Later keys have later places, and no place is used again.
    places: FxHashMap<String, usize>,
    values: Vec<Value>,
    most_entries: usize,
}

impl Table {
    pub fn get(&self, key: &str) -> Option<Value> {
        Some(self.values[*self.places.get(key)?])
    }

    pub fn put(&mut self, key: &str, value: Value) {
        if let Some(&place) = self.places.get(key) {
            self.values[place] = value;
            return;
        }
        self.places.insert(key.into(), self.values.len());
        self.values.push(value);
        self.most_entries = self.most_entries.max(self.places.len());
    }

    pub fn remove(&mut self, key: &str) -> Option<Value> {
        let place = self.places.remove(key)?;
        Some(std::mem::replace(&mut self.values[place], Value::Null))
    }

    /// The values, with null for each that has been removed.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// The keys by bucket, and within a bucket by age.
    pub fn keys(&self) -> Vec<String> {
        // Java starts with 16 buckets, and doubles them when they are over three quarters full.
        let buckets = (self.most_entries * 4).div_ceil(3).next_power_of_two().max(16) as u64;
        let (mut keys, mut order) = (Vec::new(), Vec::new());
        for (key, &place) in &self.places {
            let mut hash = 0_u32;
            for unit in key.encode_utf16() {
                hash = hash.wrapping_mul(31).wrapping_add(unit.into());
            }
            let bucket = u64::from(hash ^ hash >> 16) % buckets;
            order.push((bucket << 32 | place as u64, keys.len()));
            keys.push(key.as_str());
        }
        order.sort_unstable();
        let mut sorted = Vec::with_capacity(keys.len());
        for &(_, index) in &order {
            sorted.push(keys[index].to_owned());
        }
        sorted
    }
}
