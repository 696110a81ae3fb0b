use sweet16::sweet16;

fn main() {
    let _ = sweet16! {
        again: INR 1;
        again: RTN;
    };
}
