//! Assembles a program at compile time, runs it on the built-in C64, and writes it as `hello.prg`.

use sweet16::{Machine, Program, program, write_image};

const CHROUT: u16 = 0xFFD2;
const LIMIT: u16 = 1000;

/// Greets, and prints the Fibonacci numbers below `LIMIT`.
const HELLO: Program = program! {
    .const ACC = 0; .const TEXT = 1; .const THIS = 2; .const NEXT = 3;
    .const REST = 4; .const DIGIT = 5; .const POWER = 6; .const BOUND = 7;

    SWEET16 1, 1;                       // with a return stack for BS
    SET TEXT, greeting;
greet:
    LDI TEXT; BZ count;
    XJSR print; BR greet;
count:
    SET THIS, 1; SET NEXT, 1; SET BOUND, LIMIT;
!:  LD THIS; BS decimal;
    LD THIS; ADD NEXT; ST REST;
    LD NEXT; ST THIS;
    LD REST; ST NEXT;
    LD THIS; CPR BOUND; BNC !-;
    RTN;
    rts;

/// Prints a space and R0, which is from 1 to 999.
decimal:
    ST REST;
    SET ACC, ' '; XJSR print;
    SET TEXT, powers;
!:  LDDI TEXT; ST POWER;                // skip the powers of ten that are too large
    LD REST; CPR POWER; BNC !-;
digit:
    SET DIGIT, '0' - 1;
    LD REST;
!:  INR DIGIT; SUB POWER; BC !-;
    ADD POWER; ST REST;
    LD DIGIT; XJSR print;
    LDDI TEXT; ST POWER; BNZ digit;
    RS;

print:
    lda Sweet16_RL(ACC);
    jmp CHROUT;

powers:
    .word 100, 10, 1, 0;
greeting:
    .encoding "petscii_upper";
    .text "hello from sweet16:\n"; .byte 0;
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut c64 = Machine::c64(&HELLO);
    let stop = c64.run(1_000_000);
    println!("{}", c64.output());
    if !stop.is_success() {
        return Err(stop.to_string().into());
    }
    write_image(&HELLO, "hello.prg")?;
    println!("{} cycles; wrote hello.prg, {} bytes", c64.cycles(), HELLO.to_prg().len());
    Ok(())
}

#[test]
fn it_prints_the_fibonacci_numbers() {
    let mut c64 = Machine::c64(&HELLO);
    assert!(c64.run(1_000_000).is_success());
    assert_eq!(
        c64.output(),
        "HELLO FROM SWEET16:\n 1 1 2 3 5 8 13 21 34 55 89 144 233 377 610 987"
    );
}
