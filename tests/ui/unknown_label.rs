use sweet16::sweet16;

fn main() {
    let _ = sweet16! { next: DCR 1; BNZ nxet; BZ elsewhere; BR !+ };
}
