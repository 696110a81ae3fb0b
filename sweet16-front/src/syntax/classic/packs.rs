//! The packages of `.macpack`, which give the bytes and the values that ca65's do.

use std::fmt::Write;

pub(super) const NAMES: &str = "cpu, generic and longbranch";

pub(super) fn source(name: &str) -> Option<String> {
    let mut text = String::new();
    let mut define = |head: &str, body: &str| {
        _ = writeln!(text, ".macro {head}\n {}\n.endmacro", body.replace(" / ", "\n "));
    };
    match name {
        "generic" => {
            for (name, carry, operation) in &[("add", "clc", "adc"), ("sub", "sec", "sbc")] {
                let operate = format!("{operation} value / .else / {operation} value, index");
                let body = format!("{carry} / .ifblank index / {operate} / .endif");
                define(&format!("{name} value, index"), &body);
            }
            for (name, body) in &BRANCHES {
                define(&format!("{name} target"), body);
            }
        }
        "longbranch" => {
            for (condition, opposite) in &CONDITIONS {
                let long = format!("b{opposite} *+5 / jmp target");
                let body = format!(
                    ".if .match(target, 0) || !.const(* - (target)) / {long} / \
                     .elseif * + 2 - (target) <= 127 / b{condition} target / .else / {long} / .endif"
                );
                define(&format!("j{condition} target"), &body);
            }
        }
        "cpu" => {
            for (name, own_bit, bits) in &CPUS {
                _ = writeln!(text, "CPU_ISET_{name} = {own_bit}\nCPU_{name} = {bits}");
            }
        }
        _ => return None,
    }
    Some(text)
}

const BRANCHES: [(&str, &str); 6] = [
    ("bge", "bcs target"),
    ("blt", "bcc target"),
    ("bgt", ".local equal / beq equal / bcs target / equal:"),
    ("ble", "beq target / bcc target"),
    ("bnz", "bne target"),
    ("bze", "beq target"),
];

/// Each condition, and its opposite.
const CONDITIONS: [(&str, &str); 8] = [
    ("eq", "ne"),
    ("ne", "eq"),
    ("mi", "pl"),
    ("pl", "mi"),
    ("cs", "cc"),
    ("cc", "cs"),
    ("vs", "vc"),
    ("vc", "vs"),
];

/// Each processor's own bit in `.cpu`, and the bits of all the instruction sets that it has.
pub(crate) const CPUS: [(&str, u16, u16); 9] = [
    ("NONE", 1, 1),
    ("6502", 2, 2),
    ("6502X", 4, 6),
    ("65SC02", 8, 10),
    ("65C02", 16, 26),
    ("65816", 32, 42),
    ("SWEET16", 64, 64),
    ("HUC6280", 128, 154),
    ("4510", 512, 538),
];
