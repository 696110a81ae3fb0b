//! The code that tailored handlers are made of, for each of the two fast engines. It keeps to the
//! conventions at the top of their sources.
//!
//! In these texts `{r}` is the address of the register, and `{NAME}` a branch's way to the engine's
//! label `NAME`, which may be out of its reach.

use sweet16_base::isa::Op;

use super::sites::Site;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// `fast.asm`.
    Paged { cmos: bool },
    /// `fast_65816.asm`.
    Wide,
}

/// What the status is after a handler, though it may not have been written yet.
#[derive(Clone, Copy)]
pub struct Status {
    pub register: u8,
    /// `None` if it is not known until the handler runs.
    pub carry: Option<bool>,
    /// Whether the processor's carry is the status's.
    pub has_carry: bool,
    pub is_written: bool,
}

/// What BS does on the 65816 before it branches.
pub const WIDE_PUSH: &str = "ldx R12L; iny; sty 0,x; dey; inx; inx; stx R12L";

const STEP_UP: &str = "inc {r}; bne !+; inc {r} + 1; !:";
const STEP_DOWN: &str = "lda {r}; bne !+; dec {r} + 1; !: dec {r}";

impl Dialect {
    /// An operation's code, unless it is left to the general handler, and the status after it.
    pub fn body(self, site: &Site) -> Option<(String, Status)> {
        use Op::*;
        let is_pointer = matches!(site.op, Ldi | Sti | Lddi | Stdi | Popi | Stpi | Popdi);
        if site.register > 13 || is_pointer && site.register == 0 {
            return None;
        }
        let sum = |carry: &str, mnemonic: &str, to: &str| {
            format!(
                "{carry}; lda R0L; {mnemonic} {{r}}; sta {to}L; lda R0H; {mnemonic} {{r}} + 1; sta {to}H"
            )
        };
        let code = match site.op {
            Add if site.register == 0 => "asl R0L; rol R0H".into(),
            Add => sum("clc", "adc", "R0"),
            Sub => sum("sec", "sbc", "R0"),
            Cpr => sum("sec", "sbc", "R13"),
            Inr => STEP_UP.into(),
            _ if self == Dialect::Wide => wide_body(site)?,
            _ => paged_body(site, self == Dialect::Paged { cmos: true })?,
        };
        let register = match site.op {
            Set | Ld | St | Inr | Dcr => site.register,
            op => {
                if op == Cpr {
                    13
                } else {
                    0
                }
            }
        };
        let has_carry = matches!(site.op, Add | Sub | Cpr);
        // The 6502 reaches memory with X zero, which is also the status.
        let is_written = is_pointer && self == Dialect::Paged { cmos: false };
        Some((
            code,
            Status { register, carry: (!has_carry).then_some(false), has_carry, is_written },
        ))
    }

    /// Writes the status where the engine keeps it. If the carry is in it, that stays in the flag too.
    pub fn write(self, status: Status, keeps_carry: bool) -> String {
        let restore = if keeps_carry { "; lsr" } else { "" };
        match (self, status.carry.map(|carry| 2 * status.register + u8::from(carry))) {
            _ if status.is_written => String::new(),
            (Dialect::Wide, Some(0)) => "stz STATUS".into(),
            (Dialect::Wide, Some(byte)) => format!("lda #{byte}; sta STATUS"),
            (Dialect::Wide, None) => format!("lda #{}; rol; sta STATUS{restore}", status.register),
            (_, Some(byte)) => format!("ldx #{byte}"),
            (_, None) => format!("lda #{}; rol; tax{restore}", status.register),
        }
    }

    /// Checks the opcode that Y is at, or with `steps` the one after. Leaves the carry alone.
    pub fn expect(self, opcode: u8, steps: bool) -> String {
        match (self, steps) {
            (Dialect::Wide, _) => {
                let step = if steps { "iny" } else { "" };
                format!(
                    "{step}; .probe step_wide; lda.a $0000,y; eor #{opcode}; bne {{dispatch_again}}"
                )
            }
            (_, true) => format!(
                "iny; beq {{unexpected}}; .probe step_paged; lda (R15L),y; eor #{opcode}; bne {{unexpected}}"
            ),
            (_, false) => {
                format!(".probe step_paged; lda (R15L),y; eor #{opcode}; bne {{dispatch_again}}")
            }
        }
    }

    /// On the 65816, checks a branch's opcode and offset at once. That changes the carry.
    pub fn expect_whole(opcode: u8, offset: i8, steps: bool) -> String {
        let (step, word) =
            (if steps { "iny" } else { "" }, u16::from_le_bytes([opcode, offset as u8]));
        format!("{step}; .probe step_wide; ldx 0,y; cpx #{word}; bne {{dispatch_again}}")
    }

    /// Tests a branch's condition. Gives the code, and the instruction that branches if it fails.
    pub fn test(self, op: Op, status: Status) -> (&'static str, &'static str) {
        let is_wide = self == Dialect::Wide;
        let (code, fails) = match op {
            Op::Bc | Op::Bnc if status.has_carry => ("", ["bcc", "bcs"]),
            Op::Bc | Op::Bnc => {
                (if is_wide { "lda STATUS; lsr" } else { "txa; lsr" }, ["bcc", "bcs"])
            }
            Op::Bm | Op::Bp => ("lda {r} + 1", ["bpl", "bmi"]),
            Op::Bz | Op::Bnz => {
                (if is_wide { "ldx {r}" } else { "lda {r}; ora {r} + 1" }, ["bne", "beq"])
            }
            _ => (
                if is_wide { "ldx {r}; inx" } else { "lda {r}; and {r} + 1; eor #$ff" },
                ["bne", "beq"],
            ),
        };
        (code, fails[usize::from(matches!(op, Op::Bnc | Op::Bp | Op::Bnz | Op::Bnm1))])
    }

    /// Moves Y from a branch's opcode to the opcode at its target. `offset` is the expected one.
    pub fn take(self, offset: i8, is_checked: bool) -> String {
        if self != Dialect::Wide {
            return "sec; iny; beq {take_on_new_page}; tya; eor #$80; adc (R15L),y; eor #$80; tay; bvs {other_page}".into();
        }
        let distance = i32::from(offset) + 2;
        let step = match distance {
            -7..=7 => (if distance < 0 { "dey;" } else { "iny;" })
                .repeat(distance.unsigned_abs() as usize),
            _ => format!("rep #$21; .a16; tya; adc #{}; tay; tdc; sep #$20; .a8", distance as u16),
        };
        if is_checked {
            return step;
        }
        format!("lda.a $0001,y; eor #{}; bne {{take}}; {step}", offset as u8)
    }

    /// Moves Y from a branch's opcode to its offset byte.
    pub fn pass(self) -> &'static str {
        if self == Dialect::Wide { "iny" } else { "iny; beq {skip_on_new_page}" }
    }

    /// Goes to the general code that takes the branch at Y, or passes it.
    pub fn branch_generally(self, is_taken: bool) -> &'static str {
        match (self, is_taken) {
            (Dialect::Paged { cmos: true }, true) => "stx R14H; jmp set_and_take",
            (Dialect::Paged { cmos: true }, false) => "stx R14H; jmp skip",
            (Dialect::Paged { .. }, true) => "jmp set_and_take",
            (Dialect::Wide, true) => "jmp take",
            (_, false) => "jmp skip",
        }
    }

    /// Goes to the general code of BS or RS.
    pub fn call(self, op: Op) -> &'static str {
        match (self, op) {
            (Dialect::Wide, Op::Bs) => "jmp on_bs",
            (Dialect::Wide, _) => "jmp on_rs",
            (_, Op::Bs) => "jmp bs",
            _ => "clc; jmp rs",
        }
    }
}

fn paged_body(site: &Site, cmos: bool) -> Option<String> {
    let (zero, at, clear) = if cmos { ("", "({r})", "stz") } else { ("ldx #0", "({r},x)", "stx") };
    Some(match site.op {
        Op::Set => {
            let operand = "iny; lda (R15L),y; sta {r}; iny; lda (R15L),y; sta {r} + 1";
            format!("ldx #{}; cpy #$fe; bcs {{set_anywhere}}; {operand}", 2 * site.opcode())
        }
        Op::Ld => "lda {r}; sta R0L; lda {r} + 1; sta R0H".into(),
        Op::St => "lda R0L; sta {r}; lda R0H; sta {r} + 1".into(),
        Op::Dcr => STEP_DOWN.into(),
        Op::Ldi => format!("{zero}; lda {at}; sta R0L; {clear} R0H; {STEP_UP}"),
        Op::Sti => format!("{zero}; lda R0L; sta {at}; {STEP_UP}"),
        Op::Lddi => format!("{zero}; lda {at}; sta R0L; {STEP_UP} lda {at}; sta R0H; {STEP_UP}"),
        Op::Stdi => format!("{zero}; lda R0L; sta {at}; {STEP_UP} lda R0H; sta {at}; {STEP_UP}"),
        Op::Popi => format!("{zero}; {STEP_DOWN}; lda {at}; sta R0L; {clear} R0H"),
        Op::Stpi => format!("{zero}; {STEP_DOWN}; lda R0L; sta {at}"),
        Op::Popdi => {
            format!("{zero}; {STEP_DOWN}; lda {at}; sta R0H; {STEP_DOWN}; lda {at}; sta R0L")
        }
        _ => return None,
    })
}

fn wide_body(site: &Site) -> Option<String> {
    Some(match site.op {
        Op::Set => "ldx.a $0001,y; stx {r}; iny; iny".into(),
        Op::Ld => "ldx {r}; stx R0L".into(),
        Op::St => "ldx R0L; stx {r}".into(),
        Op::Dcr => "ldx {r}; dex; stx {r}".into(),
        Op::Ldi => format!("lda ({{r}}); sta R0L; stz R0H; {STEP_UP}"),
        Op::Sti => format!("lda R0L; sta ({{r}}); {STEP_UP}"),
        Op::Lddi => "ldx {r}; lda 0,x; sta R0L; inx; lda 0,x; sta R0H; inx; stx {r}".into(),
        Op::Stdi => "ldx {r}; lda R0L; sta 0,x; inx; lda R0H; sta 0,x; inx; stx {r}".into(),
        Op::Popi => "ldx {r}; dex; stx {r}; lda 0,x; sta R0L; stz R0H".into(),
        Op::Stpi => "ldx {r}; dex; stx {r}; lda R0L; sta 0,x".into(),
        Op::Popdi => "ldx {r}; dex; lda 0,x; sta R0H; dex; lda 0,x; sta R0L; stx {r}".into(),
        _ => return None,
    })
}

/// The handler that `fast.asm` has in a word of its table, for R0 to R12.
pub fn general_handler(slot: u8) -> String {
    const ROWS: [&str; 7] =
        ["set_stpi", "ld_add", "st_sub", "ldi_popdi", "sti_cpr", "lddi_inr", "stdi_dcr"];
    match slot {
        ..0x10 => format!("on_{}", Op::decode(slot, Default::default()).name()),
        0x20 | 0x40 | 0x60 => format!("{}_r0", ROWS[usize::from(slot >> 4) - 1]),
        _ => ROWS[usize::from(slot >> 4) - 1].into(),
    }
}

/// The bytes of one statement of these texts.
pub fn length(statement: &str) -> usize {
    match statement.trim_start_matches("!:").trim().split_once(' ') {
        _ if statement.ends_with(':') || statement.starts_with('.') => 0,
        // Only the 65816 adds a number or compares X with one, and those are words.
        Some((mnemonic, operand)) => {
            2 + usize::from(
                mnemonic == "jmp"
                    || mnemonic.ends_with(".a")
                    || matches!(mnemonic, "adc" | "cpx") && operand.starts_with('#'),
            )
        }
        None => 1,
    }
}
