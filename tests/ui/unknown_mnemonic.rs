use sweet16::sweet16;

fn main() {
    let _ = sweet16! { SET 1, 2; BNX next; next: LDZ 1; frobnicate 3 };
}
