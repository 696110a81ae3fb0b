use sweet16::sweet16;

fn main() {
    let _ = sweet16! { LD 16; ST R99 };
}
