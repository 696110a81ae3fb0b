use sweet16::sweet16;

fn main() {
    let _ = sweet16! { SWEET16; SET 1, text; RTN; text: .byte 0 };
}
