use sweet16::sweet16;

fn main() {
    let _ = sweet16! {
        SET 1, 2
        LD 1;
        RTN
        rts
    };
}
