use sweet16::sweet16;

fn main() {
    let _ = sweet16! { .macro Again() { Again() } Again() };
}
