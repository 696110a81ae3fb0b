//! AppleSingle (RFC 1740), the file in which tools for Apple II disks take a program with its type
//! and its load address. It is a header, a table of entries, and their contents; numbers are big-endian.

use sweet16_base::target::Target;

use super::Program;

/// The magic number, and version 2.
const SIGNATURE: [u8; 8] = [0x00, 0x05, 0x16, 0x00, 0x00, 0x02, 0x00, 0x00];
/// Where the number of entries is, after 16 bytes of filler.
const ENTRY_COUNT: usize = 24;
const ENTRY_LEN: usize = 12;

const DATA_FORK: u32 = 1;
const PRODOS_INFO: u32 = 11;
const PRODOS_INFO_LEN: u32 = 8;

/// The file may be destroyed, renamed, written and read.
const FULL_ACCESS: u16 = 0xC3;
const BINARY_FILE: u16 = 0x06;

impl Program {
    /// An AppleSingle file that holds the program as a binary file, as cc65 writes one.
    pub fn to_apple_single(&self) -> Vec<u8> {
        let info = (ENTRY_COUNT + 2 + 2 * ENTRY_LEN) as u32;
        let data = info + PRODOS_INFO_LEN;
        let entries =
            [DATA_FORK, data, self.bytes().len() as u32, PRODOS_INFO, info, PRODOS_INFO_LEN];
        let mut file = SIGNATURE.to_vec();
        file.resize(ENTRY_COUNT, 0);
        file.extend_from_slice(&2_u16.to_be_bytes());
        for number in &entries {
            file.extend_from_slice(&number.to_be_bytes());
        }
        for field in &[FULL_ACCESS, BINARY_FILE, 0, self.load_address()] {
            file.extend_from_slice(&field.to_be_bytes());
        }
        file.extend_from_slice(self.bytes());
        file
    }

    /// The Apple II program in an AppleSingle file, which starts at its first byte. `None` if the
    /// file is not one, is cut short, or has no load address at which its bytes fit.
    pub fn from_apple_single(file: &[u8]) -> Option<Self> {
        let count = u16::from_be_bytes(*file.get(ENTRY_COUNT..)?.first_chunk()?);
        let table = file.get(ENTRY_COUNT + 2..).filter(|_| file.starts_with(&SIGNATURE))?;
        let contents = |wanted: u32| {
            let entries = table.as_chunks::<ENTRY_LEN>().0;
            for entry in &entries[..entries.len().min(count.into())] {
                let field = |index: usize| u32::from_be_bytes(entry.as_chunks().0[index]);
                if field(0) == wanted {
                    return file.get(field(1) as usize..)?.get(..field(2) as usize);
                }
            }
            None
        };
        let address = u16::from_be_bytes(*contents(PRODOS_INFO)?.get(6..)?.first_chunk()?);
        let bytes = contents(DATA_FORK).filter(|bytes| !bytes.is_empty())?;
        Some(Self::from_image(address, bytes.into(), address)?.with_target(Target::Apple2))
    }
}
