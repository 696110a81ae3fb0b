use sweet16::sweet16;

fn main() {
    let _ = sweet16! { top: BZ end; BS end; .fill 200, 0; BR top; end: RTN; bne top2; .fill 128, 0; top2: };
}
