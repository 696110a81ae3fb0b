use sweet16::sweet16;

const BIG: u32 = 0x1_0000;
const REGISTER: u8 = 16;
const ZERO: u8 = 0;

const OUT_OF_RANGE: [u8; 5] = sweet16! { SET 1, BIG; LD REGISTER; .byte 1 / ZERO };
const FORBIDDEN: [u8; 0] = sweet16! { .errorif BIG > 255, "too big" };
const UNKNOWN: [u8; 1] = sweet16! { .byte MISSING };
const LAYOUT: [u8; 0] = sweet16! { * = BIG; .fill ZERO, 0; .if (ZERO) { RTN } };
const FLIPPED: [u8; 2] = sweet16! { and #!REGISTER };
const INEXACT: [u8; 1] = sweet16! { .byte { u64::MAX - 1 } & 0xFF };

fn main() {}
