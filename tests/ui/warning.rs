#![deny(deprecated)]

const WARNED: [u8; 3] = sweet16::sweet16! { top: LD 1; BC top };
const ALLOWED: [u8; 3] = sweet16::sweet16! { .allow clear_carry; top: LD 1; BC top };

fn main() {
    assert_eq!(WARNED, ALLOWED);
}
