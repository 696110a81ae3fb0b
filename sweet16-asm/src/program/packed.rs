//! Taking a self-extracting program apart on the host.
//!
//! The unpacker is recognised by its instructions, so a PRG needs no tables for this. They and the
//! format of the data are in `engines/unpack.asm`.

use super::{Parts, Program};

/// Where the unpacker runs.
const HOME: u16 = 0x0100;
/// The distance, in pages, that ends the data.
const END: usize = 256;

/// What a self-extracting program holds.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Unpacked {
    /// The program as it was before it was packed.
    pub program: Program,
    /// The address that the unpacker comes to when it has finished.
    pub unpacker_end: u16,
}

impl Program {
    /// Undoes [`pack`](Self::pack), or gives `None` if the program is not packed.
    #[doc(hidden)]
    pub fn unpacked(&self) -> Option<Unpacked> {
        let start = self.sys_address()?.checked_sub(self.load_address())?;
        // sei, and on a C64 the banking
        let ([0x78, 0xA5, _, 0x8D, _, _, 0xA9, _, 0x85, _, rest @ ..] | [0x78, rest @ ..]) =
            self.bytes().get(start.into()..)?
        else {
            return None;
        };
        // ldx #len; lda code-1,x; sta HOME-1,x; dex; bne; jmp HOME
        let [0xA2, len, 0xBD, _, _, 0x9D, 0xFF, 0, 0xCA, 0xD0, 0xF7, 0x4C, 0, 1, rest @ ..] = rest
        else {
            return None;
        };
        let (code, data) = rest.split_at_checked((*len).into())?;
        // cli; jmp ENTRY; sta START; inc
        let end =
            code.windows(8).rposition(|it| matches!(it, [0x58, 0x4C, _, _, 0x8D, _, _, 0xEE]))?;
        let word = |at: usize| u16::from_le_bytes([code[at], code[at + 1]]);
        let (entry, load_address) = (word(end + 2), word(end + 5));
        let bytes = Stream { data, bits: 0, bit_count: 0 }.decompress()?;

        let image = Self::from_image(load_address, bytes, entry)?.parts;
        let mut parts = Parts { bytes: image.bytes, load_address, entry, ..self.parts.clone() };
        // A PRG's probes are found in its bytes, which packing had hidden.
        if self.lines().next().is_none() && !image.probes.is_empty() {
            (parts.probes, parts.register_base) = (image.probes, image.register_base);
        }
        Some(Unpacked { program: Self { parts }, unpacker_end: HOME + end as u16 })
    }
}

/// Packed data. Each method gives `None` if it is damaged.
struct Stream<'a> {
    data: &'a [u8],
    bits: u8,
    bit_count: u8,
}

impl Stream<'_> {
    fn decompress(mut self) -> Option<Vec<u8>> {
        let (mut out, mut has_literals) = (Vec::new(), true);
        while out.len() <= 0x1_0000 {
            if has_literals {
                for _ in 0..self.number()? {
                    out.push(self.byte()?);
                }
            }
            let pages = self.number()?;
            if pages >= END {
                return Some(out);
            }
            let from = out.len().checked_sub((pages - 1) * 256 + usize::from(self.byte()?) + 1)?;
            for at in from..=from + self.number()? {
                out.push(out[at]);
            }
            has_literals = !self.bit()?;
        }
        None
    }

    fn byte(&mut self) -> Option<u8> {
        self.data.split_off_first().copied()
    }

    fn bit(&mut self) -> Option<bool> {
        if self.bit_count == 0 {
            (self.bits, self.bit_count) = (self.byte()?, 8);
        }
        self.bit_count -= 1;
        Some(self.bits >> self.bit_count & 1 != 0)
    }

    fn number(&mut self) -> Option<usize> {
        let mut number = 1u16;
        while self.bit()? {
            number = number.checked_mul(2)? | u16::from(self.bit()?);
        }
        Some(number.into())
    }
}
