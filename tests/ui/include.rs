fn main() {
    let _ = (sweet16::include_program!("broken.asm"), sweet16::include_program!(3));
}
