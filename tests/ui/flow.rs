fn main() {
    let _ = sweet16::program! { SWEET16; DCR 1; BNZ done; XJSR 0xFFD2; ADJ0 1; done: rts };
}
