//! From the bytes that an editor saved to the text that a lexer reads.
//!
//! A byte-order mark decides the encoding. Without one, the places of the zero bytes show UTF-16
//! and UTF-32, since source text is mostly ASCII. Anything else is UTF-8, and each byte that is
//! not valid there is Windows-1252, which covers Latin-1 and files pasted together from both.

use super::{MAX_SOURCE_BYTES, ReadError};

/// Ends a text file under CP/M and DOS.
const CTRL_Z: char = '\x1a';
const BYTE_ORDER_MARK: char = '\u{feff}';

/// Bytes $80–$9F of Windows-1252. The others have their Unicode values.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// How the files start that people mistake for a source.
const SIGNATURES: [(&[u8], &str); 8] = [
    (b"\x01\x08", "a C64 program (PRG)"),
    (b"PK\x03\x04", "a zip archive or an office document"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"\x89PNG", "a PNG image"),
    (b"%PDF-", "a PDF document"),
    (b"{\\rtf", "a rich text (RTF) document"),
    (b"\xd0\xcf\x11\xe0", "an office document"),
    (b"\x7fELF", "an executable"),
];

/// An encoding whose units are wider than a byte.
#[derive(Clone, Copy)]
struct Wide {
    width: usize,
    big_endian: bool,
}

impl Wide {
    /// UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
    const ALL: [Wide; 4] = [
        Wide { width: 4, big_endian: false },
        Wide { width: 4, big_endian: true },
        Wide { width: 2, big_endian: false },
        Wide { width: 2, big_endian: true },
    ];

    fn detect(bytes: &[u8]) -> Option<Wide> {
        let sample = &bytes[..bytes.len().min(4096)];
        let marked = |wide: &&Wide| wide.units(sample).first() == Some(&BYTE_ORDER_MARK.into());
        let much_ascii = |wide: &&Wide| {
            let (units, mut ascii) = (wide.units(sample), 0);
            for unit in &units {
                ascii += usize::from(matches!(unit, 9..=13 | 32..=126));
            }
            ascii * 4 > units.len() && !units.contains(&0)
        };
        Self::ALL.iter().find(marked).or_else(|| Self::ALL.iter().find(much_ascii)).copied()
    }

    fn units(self, bytes: &[u8]) -> Vec<u32> {
        let mut units = Vec::new();
        for unit in bytes.chunks_exact(self.width) {
            let mut value = 0;
            for at in 0..self.width {
                value = value << 8
                    | u32::from(unit[if self.big_endian { at } else { self.width - 1 - at }]);
            }
            units.push(value);
        }
        units
    }

    fn decode(self, bytes: &[u8]) -> Result<String, ReadError> {
        let damaged = || ReadError::Damaged(if self.width == 2 { "UTF-16" } else { "UTF-32" });
        if !matches!(bytes.chunks_exact(self.width).remainder(), [] | [0x1a]) {
            return Err(damaged());
        }
        let (units, mut text) = (self.units(bytes), String::new());
        if self.width == 2 {
            for character in char::decode_utf16(units.iter().map(|&unit| unit as u16)) {
                let Ok(character) = character else { return Err(damaged()) };
                text.push(character);
            }
        } else {
            for &unit in &units {
                text.push(char::from_u32(unit).ok_or_else(damaged)?);
            }
        }
        Ok(text)
    }
}

/// Decodes and [normalizes](normalize) a source file's bytes, or says why they are not text.
pub fn decode(bytes: Vec<u8>) -> Result<String, ReadError> {
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(ReadError::TooLarge(MAX_SOURCE_BYTES));
    }
    if let Some((_, format)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(ReadError::OtherFormat(format));
    }
    // A fold without an early exit is vectorized.
    let plain = |byte: u8| (b' '..=b'~').contains(&byte) | (byte == b'\n') | (byte == b'\t');
    if bytes.iter().fold(true, |all, &byte| all & plain(byte)) {
        return Ok(decode_narrow(bytes));
    }
    let text = normalize(&match Wide::detect(&bytes) {
        Some(wide) => wide.decode(&bytes)?,
        None => decode_narrow(bytes),
    });
    match first_binary_byte(text.as_bytes()) {
        Some(at) => Err(ReadError::Binary(text[..at].matches('\n').count() + 1)),
        None => Ok(text),
    }
}

/// Reads UTF-8, and takes any byte that is not as Windows-1252.
pub fn decode_narrow(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| {
        let mut text = String::new();
        for chunk in error.as_bytes().utf8_chunks() {
            text.push_str(chunk.valid());
            for &byte in chunk.invalid() {
                text.push(match byte {
                    0x80..=0x9f => WINDOWS_1252[usize::from(byte - 0x80)],
                    _ => char::from(byte),
                });
            }
        }
        text
    })
}

/// A stray control character may sit in a comment; a zero byte, or many of them, is not text.
fn first_binary_byte(text: &[u8]) -> Option<usize> {
    let control = |byte: &u8| matches!(byte, 0..=8 | 14..=31);
    let many = text.iter().filter(|byte| control(byte)).count() > 2 + text.len() / 20;
    text.iter().position(|byte| *byte == 0 || many && control(byte))
}

/// Ends every line with `\n` alone, and drops a trailing Ctrl-Z and the byte-order mark at the
/// start of any line, where joining two files leaves one.
pub fn normalize(text: &str) -> String {
    let body = text.trim_end_matches([CTRL_Z, '\r', '\n']);
    let end = text[body.len()..].find(CTRL_Z).map_or(text.len(), |at| body.len() + at);
    let mut text = text[..end].trim_start_matches(BYTE_ORDER_MARK).to_owned();
    for &(saved, clean) in &[("\r\n", "\n"), ("\r", "\n"), ("\n\u{feff}", "\n")] {
        if text.contains(saved) {
            text = text.replace(saved, clean);
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "SET 1 : 2 // café “quoted”\n\tRTN\u{a0}\n";

    #[test]
    fn every_unicode_form_gives_the_same_text() {
        for mark in ["", "\u{feff}"] {
            for (newline, end) in [("\n", ""), ("\r\n", "\x1a"), ("\r", "\x1a\x1a\r\n")] {
                let saved = format!("{mark}{}{end}", TEXT.replace('\n', newline));
                let forms: [Vec<u8>; 5] = [
                    saved.bytes().collect(),
                    saved.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                    saved.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                    saved.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
                    saved.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
                ];
                for bytes in forms {
                    assert_eq!(decode(bytes).unwrap(), TEXT);
                }
            }
        }
    }

    #[test]
    fn invalid_utf8_is_windows_1252() {
        let saved = b"SET 1 : 2 // caf\xe9 \x93quoted\x94\n\tRTN\xa0\n";
        assert_eq!(decode(saved.to_vec()).unwrap(), TEXT);
    }

    #[test]
    fn what_is_not_text_is_refused_by_cause() {
        let cause = |bytes: &[u8]| decode(bytes.to_vec()).unwrap_err().to_string();
        assert!(cause(b"\x01\x08\x0b\x08\x0a\x00\x9e2061").contains("PRG"));
        assert!(cause(b"nop\nnop\nlda\0\0\0 #1").contains("line 3"));
        assert!(cause(b"\xff\xfen\0o\0p").contains("UTF-16"));
        assert!(cause(&[0; 64]).contains("binary"));
    }

    #[test]
    fn any_bytes_give_clean_text_or_an_error() {
        let pool = b"\0\0aa\r\n\x1a\xff\xfe\xd8\xef\xbb\xbf\x80";
        let mut seed = 1u32;
        for length in (0..20_000).map(|n| n % 12) {
            let bytes = (0..length).map(|_| {
                seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                pool[(seed >> 16) as usize % pool.len()]
            });
            if let Ok(text) = decode(bytes.collect()) {
                assert!(!text.contains(['\r', '\0']), "{text:?}");
            }
        }
    }
}
