//! Fills the padding before an engine's page-aligned table with the engine's movable pieces.

use sweet16_base::ir::item::{Item, Kind, total_len};

/// Moves the pieces that best fill the padding, going by the last layout. Says whether any moved.
pub(crate) fn fill_padding(items: &mut [Item]) -> bool {
    // A piece lies between each mark and the next.
    let (mut marks, mut lens) = (Vec::new(), Vec::new());
    for (at, item) in items.iter().enumerate() {
        if let Kind::Movable = item.kind {
            if let Some(&start) = marks.last() {
                lens.push(total_len(&items[start..at]));
            }
            marks.push(at);
        }
    }
    let is_padding = |item: &Item| matches!(item.kind, Kind::Align(_));
    let Some(padding) =
        marks.first().and_then(|&first| items[..first].iter().rposition(is_padding))
    else {
        return false;
    };
    let chosen = fullest_choice(&lens, items[padding].len);
    // Each rotation brings one piece to the front, and leaves the later pieces where they were.
    for &index in &chosen {
        let (start, end) = (marks[index], marks[index + 1]);
        items[padding..end].rotate_right(end - start);
    }
    !chosen.is_empty()
}

/// The indices, in order, of the lengths whose sum is nearest to `room` without passing it.
fn fullest_choice(lens: &[u32], room: u32) -> Vec<usize> {
    // For each sum that can be made, the last index of the first choice that makes it.
    let mut last = vec![None; room as usize + 1];
    for (index, &len) in lens.iter().enumerate() {
        let len = len as usize;
        for sum in (len.max(1)..last.len()).rev() {
            if last[sum].is_none() && (sum == len || last[sum - len].is_some()) {
                last[sum] = Some(index);
            }
        }
    }
    let (mut chosen, mut sum) = (Vec::new(), last.iter().rposition(Option::is_some).unwrap_or(0));
    while let Some(index) = last[sum] {
        chosen.insert(0, index);
        sum -= lens[index] as usize;
    }
    chosen
}
