//! One sort for the whole toolchain. Each use of the standard one is compiled anew, and every user of
//! the macros would wait for that.

/// A stable sort by a number.
pub fn sort_by_number<T>(items: &mut Vec<T>, key: impl Fn(&T) -> u64) {
    let mut order = Vec::with_capacity(items.len());
    let mut unsorted = Vec::with_capacity(items.len());
    for item in std::mem::take(items) {
        order.push((key(&item), unsorted.len()));
        unsorted.push(Some(item));
    }
    order.sort_unstable();
    for (_, index) in order {
        items.extend(unsorted[index].take());
    }
}
