//! Fills the padding before an engine's page-aligned table with the engine's movable pieces.

use std::ops::Range;

use sweet16_base::ir::item::{Item, Kind};

/// Moves the pieces that best fill the padding, going by the last layout. Says whether any moved.
pub(crate) fn fill_padding(items: &mut [Item]) -> bool {
    let marks: Vec<usize> =
        (0..items.len()).filter(|&at| matches!(items[at].kind, Kind::Movable)).collect();
    let is_padding = |item: &Item| matches!(item.kind, Kind::Align(_));
    let Some(padding) =
        marks.first().and_then(|&first| items[..first].iter().rposition(is_padding))
    else {
        return false;
    };
    let pieces: Vec<Range<usize>> = marks.windows(2).map(|pair| pair[0]..pair[1]).collect();
    let lens: Vec<u32> =
        pieces.iter().map(|piece| items[piece.clone()].iter().map(|item| item.len).sum()).collect();
    let chosen = fullest_choice(&lens, items[padding].len);
    // Each rotation brings one piece to the front, and leaves the later pieces where they were.
    for &index in &chosen {
        items[padding..pieces[index].end].rotate_right(pieces[index].len());
    }
    !chosen.is_empty()
}

/// The indices, in order, of the lengths whose sum is nearest to `room` without passing it.
fn fullest_choice(lens: &[u32], room: u32) -> Vec<usize> {
    let mut by_sum: Vec<Option<Vec<usize>>> = vec![None; room as usize + 1];
    by_sum[0] = Some(Vec::new());
    for (index, &len) in lens.iter().enumerate().filter(|&(_, &len)| len > 0) {
        for sum in (len as usize..by_sum.len()).rev() {
            if let (None, Some(others)) = (&by_sum[sum], &by_sum[sum - len as usize]) {
                by_sum[sum] = Some([others, &[index][..]].concat());
            }
        }
    }
    by_sum.into_iter().flatten().next_back().unwrap_or_default()
}
