//! LZ77 compression into the format that `engines/unpack.asm` describes and reads.

/// The number that stands in place of a match's distance at the end.
const END: usize = 0x100;
/// A distance's high part must stay below [`END`].
const MAX_DISTANCE: usize = (END - 1) * 0x100;
/// How many earlier places are tried for each match, which bounds the time on repetitive data.
const MAX_CANDIDATES: usize = 200;
/// A match this long is taken without looking for better ways through it.
const LONG_MATCH: usize = 128;

pub(super) struct Compressed {
    pub bytes: Vec<u8>,
    /// The most by which the output is ever ahead of the input. For unpacking in place, the input
    /// must start at least that far above the output.
    pub lead: usize,
}

/// The cheapest known way to encode the data up to some position, and its last token.
#[derive(Clone, Copy)]
struct Arrival {
    bits: usize,
    len: usize,
    /// Zero for a run of literals.
    distance: usize,
}

fn number_bits(number: usize) -> usize {
    2 * number.ilog2() as usize + 1
}

/// Finds a cheap series of tokens for `data`, as the arrival at each token's end.
fn parse(data: &[u8]) -> Vec<Arrival> {
    let mut best = vec![Arrival { bits: usize::MAX, len: 0, distance: 0 }; data.len() + 1];
    best[0].bits = 0;
    // For each pair of bytes its last position, and for each position the one before with that pair.
    let (mut last, mut previous) = (vec![None; 0x10000], vec![None; data.len()]);
    let mut skips_to = 0;
    for at in 0..data.len() {
        let pair = data.get(at + 1).map(|&next| usize::from(data[at]) << 8 | usize::from(next));
        previous[at] = pair.and_then(|pair| last[pair].replace(at));
        if at < skips_to {
            continue;
        }
        let here = best[at];
        let mut offer = |end: usize, arrival: Arrival| {
            if arrival.bits < best[end].bits {
                best[end] = arrival;
            }
        };
        let run = if here.distance == 0 { here.len } else { 0 };
        let growth = number_bits(run + 1) - if run == 0 { 0 } else { number_bits(run) };
        offer(at + 1, Arrival { bits: here.bits + 8 + growth, len: run + 1, distance: 0 });

        // Nearer matches come first and cost less, so each adds only the lengths that it alone reaches.
        let mut longest = 1;
        let mut candidate = previous[at];
        for _ in 0..MAX_CANDIDATES {
            let Some(from) = candidate else { break };
            candidate = previous[from];
            let distance = at - from;
            if distance > MAX_DISTANCE {
                break;
            }
            let mut len = 0;
            while at + len < data.len() && data[from + len] == data[at + len] {
                len += 1;
            }
            let bits = here.bits + number_bits((distance - 1) / 0x100 + 1) + 8 + 1;
            for len in longest + 1..=len {
                offer(at + len, Arrival { bits: bits + number_bits(len - 1), len, distance });
            }
            longest = longest.max(len);
            if longest >= LONG_MATCH {
                skips_to = at + longest;
                break;
            }
        }
    }
    let (mut tokens, mut end) = (Vec::new(), data.len());
    while end > 0 {
        tokens.push(best[end]);
        end -= best[end].len;
    }
    tokens.reverse();
    tokens
}

#[derive(Default)]
struct Writer {
    bytes: Vec<u8>,
    /// The byte that takes bits, and the next free one in it.
    bit_byte: usize,
    bit: u8,
}

impl Writer {
    fn bit(&mut self, is_set: bool) {
        if self.bit == 0 {
            (self.bit_byte, self.bit) = (self.bytes.len(), 0x80);
            self.bytes.push(0);
        }
        self.bytes[self.bit_byte] |= if is_set { self.bit } else { 0 };
        self.bit >>= 1;
    }

    fn number(&mut self, number: usize) {
        for digit in (0..number.ilog2()).rev() {
            self.bit(true);
            self.bit(number >> digit & 1 != 0);
        }
        self.bit(false);
    }
}

/// `data` has from 1 to 65,535 bytes.
pub(super) fn compress(data: &[u8]) -> Compressed {
    let (mut writer, mut at, mut lead) = (Writer::default(), 0, 0);
    let mut follows_match = false;
    for &Arrival { len, distance, .. } in &parse(data) {
        if std::mem::replace(&mut follows_match, distance != 0) {
            writer.bit(distance != 0);
        }
        if distance == 0 {
            writer.number(len);
            writer.bytes.extend_from_slice(&data[at..at + len]);
        } else {
            writer.number((distance - 1) / 0x100 + 1);
            writer.bytes.push((distance - 1) as u8);
            writer.number(len - 1);
        }
        at += len;
        lead = lead.max(at.saturating_sub(writer.bytes.len()));
    }
    if follows_match {
        writer.bit(true);
    }
    writer.number(END);
    Compressed { bytes: writer.bytes, lead }
}
