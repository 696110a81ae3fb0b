//! Instructions that a newcomer expects SWEET16 to have.

/// What to write in bytecode for a mnemonic that it lacks.
pub fn instead_of(mnemonic: &str) -> Option<String> {
    let routine = |name: &str| {
        format!(
            "write `.use sweet16::routines::math`, and `BS math.{name}` with the operands in R1 and R2"
        )
    };
    let instruction = |name: &str| format!("write `{name}`");
    Some(match &*mnemonic.to_ascii_lowercase() {
        "bne" => instruction("BNZ"),
        "beq" => instruction("BZ"),
        "bcc" => instruction("BNC"),
        "bcs" => instruction("BC"),
        "bpl" => instruction("BP"),
        "bmi" => instruction("BM"),
        "inc" => instruction("INR"),
        "dec" => instruction("DCR"),
        "adc" => instruction("ADD"),
        "sbc" => instruction("SUB"),
        "cmp" => instruction("CPR"),
        "mul" | "mult" => routine("multiply"),
        "div" | "mod" => routine("divide"),
        "and" => routine("and"),
        "or" | "ora" => routine("or"),
        "xor" | "eor" => routine("xor"),
        "shl" | "lsl" | "asl" => routine("shift_left"),
        "shr" | "lsr" => routine("shift_right"),
        _ => return None,
    })
}
