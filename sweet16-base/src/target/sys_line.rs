//! The line of Commodore BASIC that starts machine code.

/// BASIC's token for SYS.
pub const SYS: u8 = 0x9E;

/// The length of [`basic_stub`].
pub fn basic_stub_len(address: u16) -> u32 {
    9 + address.checked_ilog10().unwrap_or(0)
}

/// The BASIC program `10 SYS address`, to load at `start`.
pub fn basic_stub(start: u16, address: u16) -> Vec<u8> {
    let digits = address.to_string();
    let next_line = start.wrapping_add(6 + digits.len() as u16);
    [&next_line.to_le_bytes()[..], &[10, 0, SYS], digits.as_bytes(), &[0, 0, 0]].concat()
}
