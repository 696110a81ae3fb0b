fn main() {
    let _ = bl16::bl16!(LDA 0005);
    let _ = bl16::bl16!();
    let _ = bl16::bl16!(file = "absent.16bl");
    let _ = bl16::bl16!(file = "wrong.16bl");
}
