use sweet16::sweet16;

fn main() {
    let _ = sweet16! { LD #5; ADD @R1; SET 1; RTN; sta #1; lda (0x12); inx 1 };
}
