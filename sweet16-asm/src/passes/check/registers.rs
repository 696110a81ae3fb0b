//! A variable of the program that lies inside the registers.
//!
//! 6502 code may well use a register's bytes on purpose, by any name. So this speaks only of a value
//! that is stored, overwritten by SWEET16 before anything has read it, and then loaded; and of labels
//! that reserve those bytes without a word of registers.

use sweet16_base::context::Context;
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::item::{Item, Kind};
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::unit::Unit;
use sweet16_base::isa::{Form, Mnemonic, Mode, Op};
use sweet16_base::settings::Check;

const FIX: &str = "move it outside the registers' 32 bytes";

/// The address that a 6502 instruction stores at, before any index is added, and its mode.
pub(super) fn stored_address(unit: &Unit, item: &Item) -> Option<(i64, Mode)> {
    let Kind::Machine(code) = &item.kind else { return None };
    let stores =
        matches!(code.mnemonic, Mnemonic::Sta | Mnemonic::Stx | Mnemonic::Sty | Mnemonic::Stz);
    let is_indirect =
        matches!(code.mode, Mode::IndirectX | Mode::IndirectY | Mode::ZeroPageIndirect);
    Some((unit.value(code.operand.expr).integer().filter(|_| stores && !is_indirect)?, code.mode))
}

/// The register that a SWEET16 instruction names and changes.
pub(super) fn changed_register(unit: &Unit, item: &Item) -> Option<i64> {
    let Kind::Bytecode(code) = &item.kind else { return None };
    let names_one =
        matches!(code.op.form(), Form::Register | Form::RegisterValue | Form::RegisterAddress);
    let only_reads = matches!(code.op, Op::Ld | Op::Add | Op::Sub | Op::Cpr);
    unit.value(code.register.expr).integer().filter(|_| names_one && !only_reads)
}

/// What has happened to a byte of the registers on the way to an instruction.
#[derive(Clone, Copy)]
enum Byte<'a> {
    Unknown,
    Stored(&'a Item),
    /// The store, and the SWEET16 instruction that overwrote it.
    Lost(&'a Item, &'a Item),
}

pub(super) fn lost_store(unit: &Unit, settings: &Settings, context: &mut Context) {
    let mut bytes = [Byte::Unknown; 32];
    let forget_stores = |bytes: &mut [Byte<'_>]| {
        for byte in bytes {
            if let Byte::Stored(_) = byte {
                *byte = Byte::Unknown;
            }
        }
    };
    for item in &unit.items {
        match &item.kind {
            Kind::Machine(code) => {
                let address = unit.value(code.operand.expr).integer();
                let byte = match address.map(|address| address - i64::from(settings.register_base))
                {
                    Some(offset @ 0..32) => Some(offset as usize),
                    _ => None,
                };
                match (code.mnemonic, code.mode, byte) {
                    (Mnemonic::Rts | Mnemonic::Rti | Mnemonic::Jmp, ..) => {
                        bytes.fill(Byte::Unknown)
                    }
                    (_, Mode::Implied | Mode::Accumulator | Mode::Immediate, _) => {}
                    (_, Mode::ZeroPage | Mode::Absolute, Some(byte)) => {
                        let is_store = stored_address(unit, item).is_some();
                        if let (Byte::Lost(store, by), false) = (bytes[byte], is_store) {
                            report_lost(store, by, item, byte / 2, context);
                        }
                        bytes[byte] = if is_store { Byte::Stored(item) } else { Byte::Unknown };
                    }
                    (Mnemonic::Jsr, ..) | (_, Mode::Relative, _) | (.., Some(_)) => {
                        forget_stores(&mut bytes)
                    }
                    _ => {}
                }
            }
            Kind::Bytecode(code) => {
                let named =
                    unit.value(code.register.expr).integer().filter(|it| (0..16).contains(it));
                let (reads, overwrites) = match (code.op, named.map(|it| it as usize)) {
                    (Op::Rtn, _) => continue,
                    (Op::Set, Some(n)) => ([None, None], Some(n)),
                    (Op::St, Some(n)) => ([Some(0), None], Some(n)),
                    (Op::Ld | Op::Ldi | Op::Lddi | Op::Popi | Op::Popdi, n @ Some(_)) => {
                        ([n, None], Some(0))
                    }
                    (Op::Inr | Op::Dcr, n @ Some(_)) => ([n, None], None),
                    (op, n @ Some(_)) if op.form() == Form::Register => ([n, Some(0)], None),
                    (Op::Br | Op::Rs, _) => {
                        bytes.fill(Byte::Unknown);
                        continue;
                    }
                    _ => {
                        forget_stores(&mut bytes);
                        continue;
                    }
                };
                for read in &reads {
                    let Some(n) = read else { continue };
                    forget_stores(&mut bytes[2 * n..][..2]);
                }
                let Some(n) = overwrites else { continue };
                for byte in &mut bytes[2 * n..][..2] {
                    if let Byte::Stored(store) = *byte {
                        *byte = Byte::Lost(store, item);
                    }
                }
            }
            Kind::Entry(_) => {}
            kind if kind.line_kind().is_some() => bytes.fill(Byte::Unknown),
            _ => {}
        }
    }
}

fn report_lost(store: &Item, by: &Item, load: &Item, register: usize, context: &mut Context) {
    let cause = format!("this variable lies in R{register}, and is overwritten before it is read");
    let warning = Diagnostic::warning(store.place.span, cause)
        .help(FIX)
        .note(by.place.span, format!("this changes R{register}"))
        .note(load.place.span, "and this reads the variable");
    context.report_check(Check::VariableInRegisters, store.place, warning);
}

/// Labels inside the registers, as a segment of zero-page variables makes them. It needs addresses.
pub(super) fn reserved_bytes(unit: &Unit, settings: &Settings, context: &mut Context) {
    let base = u32::from(settings.register_base);
    let mut first = None;
    for pair in unit.items.windows(2) {
        let [label @ Item { kind: Kind::Label(_), skipped: false, .. }, data] = pair else {
            continue;
        };
        if data.len > 0 && !data.kind.is_code() && (base..base + 32).contains(&label.address) {
            let name = context.text(label.place.span).to_ascii_lowercase();
            // The source gives the registers themselves their room.
            if ["r0", "r1", "reg", "acc", "sw16", "sweet"].iter().any(|&word| name.contains(word)) {
                return;
            }
            first = first.or(Some(label));
        }
    }
    if let Some(first) = first {
        let cause = format!(
            "this variable at ${:02X} lies in R{}",
            first.address,
            (first.address - base) / 2
        );
        let warning = Diagnostic::warning(first.place.span, cause).help(FIX);
        context.report_check(Check::VariableInRegisters, first.place, warning);
    }
}
