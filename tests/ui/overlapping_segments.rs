use sweet16::sweet16;

fn main() {
    let _ = sweet16! {
        * = 0x1000; .fill 16, 0;
        * = 0x1008; RTN;
    };
}
