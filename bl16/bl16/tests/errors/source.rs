const CODE: [u8; 3] = bl16::bl16!(
    "@LOOP
LDQ 0001
LDA 10000
STA $0001
JMP $0001
DSP 01 $10 20
DSP 01 10
LSP SPRITE.AB
BNE @LOPO
@loop"
);

fn main() {
    let _ = CODE;
}
