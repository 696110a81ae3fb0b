//! Standard input as lines of text, however it was saved: debugger scripts and keys come this way.

use std::io::{self, BufRead, Read};

use sweet16_asm::source::{self, MAX_SOURCE_BYTES};

/// Each line as it arrives, ending in `\n` if it had any line end.
pub fn lines() -> impl Iterator<Item = io::Result<String>> {
    let pieces = std::iter::from_fn(|| next_piece().transpose());
    pieces.flat_map(|piece| match piece {
        Ok(text) => text.split_inclusive('\n').map(|line| Ok(line.into())).collect(),
        Err(error) => vec![Err(error)],
    })
}

fn next_piece() -> io::Result<Option<String>> {
    let mut input = io::stdin().lock().take(MAX_SOURCE_BYTES as u64);
    let mut bytes = Vec::new();
    if input.read_until(b'\n', &mut bytes)? == 0 {
        return Ok(None);
    }
    // UTF-16 cannot be cut at a byte, and it comes from a file, so nobody waits for an answer.
    if bytes.contains(&0) {
        input.read_to_end(&mut bytes)?;
        return source::decode(bytes).map(Some).map_err(io::Error::other);
    }
    Ok(Some(source::normalize(&String::from_utf8_lossy(&bytes))))
}
