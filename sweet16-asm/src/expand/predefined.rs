//! The constants that every program starts with. A program may define the same names for itself.

use crate::expr::Expr;
use crate::source::FileId;
use crate::syntax::Dialect;
use crate::unit::Unit;

const REGISTERS: [(&str, u16); 5] = [
    ("Sweet16_ACC", 0),
    ("Sweet16_RSP", 12),
    ("Sweet16_CPR", 13),
    ("Sweet16_SR", 14),
    ("Sweet16_PC", 15),
];

/// Kick Assembler's truth values and C64 colours.
const KICK: [(&str, u16); 21] = [
    ("false", 0),
    ("true", 1),
    ("BLACK", 0),
    ("WHITE", 1),
    ("RED", 2),
    ("CYAN", 3),
    ("PURPLE", 4),
    ("GREEN", 5),
    ("BLUE", 6),
    ("YELLOW", 7),
    ("ORANGE", 8),
    ("BROWN", 9),
    ("LIGHT_RED", 10),
    ("DARK_GRAY", 11),
    ("DARK_GREY", 11),
    ("GRAY", 12),
    ("GREY", 12),
    ("LIGHT_GREEN", 13),
    ("LIGHT_BLUE", 14),
    ("LIGHT_GRAY", 15),
    ("LIGHT_GREY", 15),
];

pub(crate) fn predefine(unit: &mut Unit) {
    let is_classic = unit.context.file(FileId(0)).dialect == Dialect::Classic;
    for &(name, value) in REGISTERS.iter().chain(KICK.iter().filter(|_| !is_classic)) {
        let name = unit.context.names.intern(name);
        let symbol = unit.symbols.declare(unit.predefined, name);
        unit.equate(symbol, Expr::small(value));
    }
}
