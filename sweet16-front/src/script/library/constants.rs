//! The constants of scripts. The colours, which every program has, are in `expand::predefined`.

use sweet16_base::isa::{Cpu, Mnemonic, Mode};

use crate::script::heap::Heap;
use crate::script::value::{ARGUMENT_TYPES, Value};

/// How the name of an opcode ends for each mode.
const MODES: [(&str, Mode); 13] = [
    ("", Mode::Implied),
    ("", Mode::Accumulator),
    ("_IMM", Mode::Immediate),
    ("_ZP", Mode::ZeroPage),
    ("_ZPX", Mode::ZeroPageX),
    ("_ZPY", Mode::ZeroPageY),
    ("_IZPX", Mode::IndirectX),
    ("_IZPY", Mode::IndirectY),
    ("_ABS", Mode::Absolute),
    ("_ABSX", Mode::AbsoluteX),
    ("_ABSY", Mode::AbsoluteY),
    ("_IND", Mode::Indirect),
    ("_REL", Mode::Relative),
];

pub(in crate::script) fn constant(name: &str, heap: &mut Heap) -> Option<Value> {
    let template = match name {
        "null" => return Some(Value::Null),
        "PI" => return Some(Value::Number(std::f64::consts::PI)),
        "E" => return Some(Value::Number(std::f64::consts::E)),
        "BF_C64FILE" => "C64FILE",
        "BF_KOALA" => {
            "C64FILE, Bitmap=$0000, ScreenRam=$1f40, ColorRam=$2328, BackgroundColor = $2710"
        }
        "BF_FLI" => "C64FILE, ColorRam=$0000, ScreenRam=$0400, Bitmap=$2400",
        "BF_DOODLE" => "C64FILE, ColorRam=$0000,Bitmap=$0400",
        "BF_BITMAP_SINGLECOLOR" => "C64FILE, Bitmap=$0000, ScreenRam=$2000",
        _ if name.contains(char::is_lowercase) => return None,
        _ => {
            return Some(Value::Number(match ARGUMENT_TYPES.iter().find(|row| row.0 == name) {
                Some(row) => row.1.into(),
                None => opcode(name)?.into(),
            }));
        }
    };
    Some(heap.new_text(template))
}

/// The opcode that a name such as `LDA_IMM` stands for.
fn opcode(name: &str) -> Option<u8> {
    let (mnemonic, ending) = name.split_at(name.find('_').unwrap_or(name.len()));
    let mnemonic = Mnemonic::from_name(&mnemonic.to_ascii_lowercase())?;
    for &(known, mode) in &MODES {
        if known == ending
            && let Some(opcode) = Cpu::Nmos6502.encode(mnemonic, mode)
        {
            return Some(opcode);
        }
    }
    None
}
