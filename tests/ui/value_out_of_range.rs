use sweet16::sweet16;

fn main() {
    let _ = sweet16! { SET 1, 0x10000; ADJ0 200; .byte 0x100 + 1, -129 };
}
