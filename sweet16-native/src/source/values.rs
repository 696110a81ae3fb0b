//! What has no faithful translation, as far as the values in registers show it.
//!
//! Native code does not keep every register up to date in zero page, so a pointer must not aim at one.
//! Its return addresses are those of 6502 code, so they cannot be computed with. Both are refused
//! where they can be seen.

use sweet16_base::isa::{Op, Register};

use crate::lines::line::{Action, Line};

const INTO_REGISTERS: &str = "native code cannot reach the registers through their addresses";
const RETURN_ADDRESS: &str =
    "native code cannot compute with a return address, or read through one";

/// An offending item, with the cause.
pub type Fault = (usize, &'static str);

fn is_register(address: u16, register_base: u8) -> bool {
    address.wrapping_sub(register_base.into()) < 32
}

/// The faults that show in the lines as they were written.
pub fn check(lines: &[Line], register_base: u8) -> Vec<Fault> {
    let mut faults = Vec::new();
    for line in first_loop_pointers(lines, register_base) {
        faults.push((lines[line].item, INTO_REGISTERS));
    }
    for line in return_addresses(lines) {
        faults.push((lines[line].item, RETURN_ADDRESS));
    }
    faults
}

/// Adds those among the addresses that optimising has shown to be constant, each with its line.
pub fn check_addresses(
    addresses: &[(u16, usize)],
    lines: &[Line],
    register_base: u8,
    faults: &mut Vec<Fault>,
) {
    for &(address, line) in addresses {
        if is_register(address, register_base) {
            faults.push((lines[line].item, INTO_REGISTERS));
        }
    }
}

/// How far an operation moves its pointer.
fn stride(op: Op) -> Option<i16> {
    match op {
        Op::Ldi | Op::Sti => Some(1),
        Op::Lddi | Op::Stdi => Some(2),
        Op::Popi | Op::Stpi => Some(-1),
        Op::Popdi => Some(-2),
        _ => None,
    }
}

/// Pointers that start in the registers. In a loop they are no constants, so optimising does not show them.
fn first_loop_pointers(lines: &[Line], register_base: u8) -> Vec<usize> {
    let (mut known, mut found) = ([None::<u16>; 16], Vec::new());
    for (at, line) in lines.iter().enumerate() {
        match line.action {
            Action::Set(register, value) => {
                known[usize::from(register.index())] = value.as_number()
            }
            Action::Operate(op, register) => {
                let value = &mut known[usize::from(register.index())];
                if let (Some(pointer), Some(by)) = (*value, stride(op))
                    && is_register(pointer.wrapping_add_signed(by.min(0)), register_base)
                {
                    found.push(at);
                }
                if !matches!(op, Op::Ld | Op::Add | Op::Sub | Op::Cpr) {
                    *value = None;
                }
                (known[0], known[13]) = (None, None);
            }
            _ => known = [None; 16],
        }
    }
    found
}

/// Follows each subroutine, with R12's distance from where it started and the set of registers that
/// hold its return address.
fn return_addresses(lines: &[Line]) -> Vec<usize> {
    let mut pending = Vec::new();
    for line in lines {
        if let Action::Bs(to) = line.action {
            pending.push((to, Some(0i16), 0u16));
        }
    }
    let (mut seen, mut found) = (vec![false; lines.len()], Vec::new());
    while let Some((at, mut depth, mut holders)) = pending.pop() {
        if std::mem::replace(&mut seen[at], true) {
            continue;
        }
        let action = lines[at].action;
        let (bit, is_stack) =
            action.register().map_or((0, false), |n| (1 << n.index(), n == Register::R12));
        let moved = |by: i16| depth?.checked_add(by);
        match action {
            Action::Operate(Op::Ld, _) => holders = holders & !1 | u16::from(holders & bit != 0),
            Action::Operate(Op::St, _) => {
                holders = if holders & 1 != 0 { holders | bit } else { holders & !bit };
                depth = if is_stack { None } else { depth };
            }
            Action::Operate(op, _) => {
                let reads_r0 = matches!(op, Op::Add | Op::Sub | Op::Cpr);
                if holders & (bit | u16::from(reads_r0)) != 0 {
                    found.push(at);
                }
                let by = stride(op).unwrap_or(i16::from(op == Op::Inr) - i16::from(op == Op::Dcr));
                let on_return_address = is_stack
                    && stride(op).is_some()
                    && matches!((depth, moved(by)), (Some(old), Some(new)) if old.min(new) < 0 && old.max(new) > -2);
                let loads = matches!(op, Op::Ldi | Op::Lddi | Op::Popi | Op::Popdi);
                if loads {
                    holders = holders & !1 | u16::from(on_return_address);
                }
                if is_stack {
                    // Once it is overwritten, the return address may be anywhere.
                    depth = if loads || !on_return_address { moved(by) } else { None };
                }
            }
            Action::Adjust(_, by) if is_stack => {
                depth = by.as_number().and_then(|by| moved(by as i16))
            }
            Action::Adjust(..) if holders & 1 != 0 => found.push(at),
            Action::Set(..) | Action::Fetch(..) => {
                (holders, depth) = (holders & !bit, if is_stack { None } else { depth })
            }
            Action::Adjust(..) | Action::Branch(..) | Action::Pass => {}
            _ => holders = 0,
        }
        for to in lines[at].onward() {
            pending.push((to, depth, holders));
        }
    }
    found
}
