use sweet16::sweet16;

fn main() {
    let _ = sweet16! { * = 0xFFFE; SET 1, 2 };
}
