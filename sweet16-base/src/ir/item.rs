//! Items: the flat list that a program becomes once macros, loops and names are gone.
//!
//! Expansion makes the list, the native translator and the linker rewrite it, layout gives each
//! item an address and a length, and emission turns it into bytes.

use std::ops::Range;

use super::expr::{Expr, Value};
use super::symbol::SymbolId;
use crate::context::{Context, Place};
use crate::isa::{Cpu, Mnemonic, Mode, Op};
use crate::language::operator::Fault;
use crate::probe::ProbeKind;
use crate::settings::Engine;
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Item {
    pub kind: Kind,
    /// The mnemonic, label or directive that it came from.
    pub place: Place,
    /// Set by layout. An address may pass $FFFF, which emission reports.
    pub address: u32,
    /// Set by layout.
    pub len: u32,
    /// Set by layout: whether a condition on addresses leaves the item out.
    pub skipped: bool,
    /// Whether it was added for a branch that is too far.
    pub is_added: bool,
}

impl Item {
    pub fn new(kind: Kind, place: Place) -> Self {
        Self { kind, place, address: 0, len: 0, skipped: false, is_added: false }
    }

    /// Its operation, if it is bytecode.
    pub fn op(&self) -> Option<Op> {
        if let Kind::Bytecode(code) = self.kind { Some(code.op) } else { None }
    }
}

/// The bytes that layout has given some items.
pub fn total_len(items: &[Item]) -> u32 {
    items.iter().fold(0, |sum, item| sum + item.len)
}

/// A value, and the text at which an error in it is shown.
#[derive(Clone, Copy, Debug)]
pub struct Arg {
    pub expr: Expr,
    pub span: Span,
}

impl Arg {
    /// Another value, with errors shown at the same text.
    pub fn with(self, expr: Expr) -> Self {
        Self { expr, ..self }
    }

    /// Reports why this argument's `value` is not a number. `purpose` completes the sentence
    /// "a Rust constant cannot …".
    pub fn report_no_number(
        self,
        value: Value,
        place: Place,
        purpose: &str,
        context: &mut Context,
    ) {
        let at = place.with(self.span);
        let fault = match value {
            Value::Number(_) => return,
            Value::Rust => {
                let cause = format!("a Rust constant cannot {purpose}");
                let fix = "rustc computes it, and any address after Rust data, too late for that: write a number or a `.const`";
                return context.error(at, cause, fix);
            }
            Value::Unknown => {
                let fix = "it is defined in skipped code, or by what it decides: define it earlier";
                return context.error(at, "this value is never known", fix);
            }
            Value::Relative(_) => Fault::NeedsOrigin,
            Value::Register(_) => Fault::Register,
            Value::Fault(fault) => fault,
        };
        if let Some((cause, fix)) = fault.explain() {
            context.error(at, cause, fix);
        }
    }
}

#[derive(Clone, Debug)]
pub enum Kind {
    Label(SymbolId),
    /// Where a symbol that depends on addresses is defined, for layout to compute it there.
    Equate(SymbolId),
    Origin(Arg, Segment),
    /// Starts a segment wherever there is room for what follows, near the given label if possible.
    Floating(Option<SymbolId>),
    Align(Arg),
    Machine(Machine),
    /// A jump that is as short as it can be.
    Jump(Jump),
    Bytecode(Bytecode),
    /// The `JSR` into an engine. Bytecode follows it.
    Entry(Entry),
    /// A run of the unit's `data`.
    Bytes(Range<u32>),
    /// One value of so many bytes.
    Value(Arg, u8),
    Fill {
        count: Arg,
        value: Arg,
        width: u8,
    },
    /// A BASIC line that calls the address.
    BasicStub(Arg),
    /// The items up to `Else` or `EndIf` exist only if a condition on addresses holds.
    If(Arg),
    Else,
    EndIf,
    ErrorIf {
        condition: Arg,
        message: Expr,
    },
    Probe(ProbeKind),
    /// Where the source wants the engine.
    EngineHere,
    /// The items from here on come from modules, and the linker places them.
    Modules,
    /// Starts a piece of an engine that may lie anywhere, and ends the piece before.
    Movable,
    /// A statement that failed. Its length is unknown.
    Invalid,
}

/// An instruction for the processor.
#[derive(Clone, Copy, Debug)]
pub struct Machine {
    pub mnemonic: Mnemonic,
    /// With `Sizing::Shortest`, layout changes this to the width that the operand needs.
    pub mode: Mode,
    pub sizing: Sizing,
    pub cpu: Cpu,
    pub operand: Arg,
    /// The target of BBR and BBS, or the destination bank of a block move.
    pub second: Expr,
    /// Whether it is the translation of a SWEET16 instruction.
    pub native: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sizing {
    Fixed,
    Shortest,
    /// The 65816's 16-bit immediate.
    WideImmediate,
}

impl Machine {
    /// An instruction in exactly this mode.
    pub fn new(cpu: Cpu, mnemonic: Mnemonic, mode: Mode, operand: Arg) -> Self {
        let (sizing, second) = (Sizing::Fixed, Expr::ZERO);
        Self { mnemonic, mode, sizing, cpu, operand, second, native: false }
    }

    pub fn len(&self) -> u32 {
        1 + u32::from(self.mode.operand_len()) + u32::from(self.sizing == Sizing::WideImmediate)
    }
}

/// A branch if its target is in reach, and otherwise a `JMP` with the opposite branch round it.
#[derive(Clone, Copy, Debug)]
pub struct Jump {
    /// A conditional branch, or `Bra` on a processor that has it.
    pub branch: Mnemonic,
    /// Whether the branch is known to be taken, so that the long form is the `JMP` alone.
    pub always: bool,
    pub target: Arg,
    /// Set by layout.
    pub long: bool,
}

impl Jump {
    pub fn len(&self) -> u32 {
        match (self.long, self.always) {
            (false, _) => 2,
            (true, true) => 3,
            (true, false) => 5,
        }
    }
}

/// A SWEET16 instruction. An operand that the operation does not have is zero.
#[derive(Clone, Copy, Debug)]
pub struct Bytecode {
    pub op: Op,
    pub engine: EngineKind,
    pub register: Arg,
    /// A value, an address or a branch target, as it was written.
    pub operand: Arg,
    /// Set on the `SET 0` of an `AJMP`, whose operand is the target less one. `ST 15` follows.
    pub starts_ajmp: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub engine: EngineKind,
    /// Whether A, X, Y and P are saved for RTN to restore.
    pub save: bool,
    /// What the `JSR` calls, unless the engine is native.
    pub target: Arg,
}

/// How a segment's bytes get into the output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Segment {
    /// At their address.
    Placed,
    /// As ca65's `.org` has it: without a linker they follow the previous segment's directly.
    Packed,
    /// Not at all: the segment only gives out addresses.
    Virtual,
    /// As the block with this index in the source's `Plan` says.
    Block(u32),
}

/// What a statement's bytes are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineKind {
    /// Code for the processor.
    Machine,
    /// SWEET16 bytecode.
    Bytecode,
    /// SWEET16 translated into code for the processor.
    Native,
    /// Anything else.
    Data,
}

/// An [`Engine`] without its address, which may be an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EngineKind {
    Fast,
    Compact,
    Native,
    External,
}

impl EngineKind {
    /// An engine's kind, and its address if it is external.
    pub fn of(engine: Engine) -> (Self, Expr) {
        match engine {
            Engine::Fast => (Self::Fast, Expr::ZERO),
            Engine::Compact => (Self::Compact, Expr::ZERO),
            Engine::Native => (Self::Native, Expr::ZERO),
            Engine::External(address) => (Self::External, Expr::small(address)),
        }
    }
}

impl Kind {
    /// What its bytes are, if it can have any.
    pub fn line_kind(&self) -> Option<LineKind> {
        Some(match self {
            Self::Machine(Machine { native: true, .. }) | Self::Jump(_) => LineKind::Native,
            Self::Machine(_) | Self::Entry(_) => LineKind::Machine,
            Self::Bytecode(_) => LineKind::Bytecode,
            Self::Bytes(_) | Self::Value(..) | Self::Fill { .. } => LineKind::Data,
            Self::BasicStub(_) | Self::Align(_) => LineKind::Data,
            _ => return None,
        })
    }

    /// The values that it depends on.
    pub fn values(&self) -> [Expr; 2] {
        match *self {
            Self::Machine(code) => [code.operand.expr, code.second],
            Self::Bytecode(code) => [code.register.expr, code.operand.expr],
            Self::Fill { count, value, .. } => [count.expr, value.expr],
            Self::ErrorIf { condition, message } => [condition.expr, message],
            Self::Jump(Jump { target: only, .. })
            | Self::Entry(Entry { target: only, .. })
            | Self::Origin(only, _)
            | Self::Align(only)
            | Self::Value(only, _)
            | Self::BasicStub(only)
            | Self::If(only) => [only.expr, Expr::ZERO],
            _ => [Expr::ZERO; 2],
        }
    }

    /// Whether the flow passes it as if it were not there.
    pub fn is_annotation(&self) -> bool {
        matches!(self, Self::Equate(_) | Self::Probe(_) | Self::ErrorIf { .. })
    }

    /// Whether it is bytecode, or an entry into it.
    pub fn is_sweet16(&self) -> bool {
        matches!(self, Self::Bytecode(_) | Self::Entry(_))
    }

    /// Whether it is an instruction of either kind.
    pub fn is_code(&self) -> bool {
        self.line_kind().is_some_and(|kind| kind != LineKind::Data)
    }
}

/// Whether the source says where its first byte goes.
pub fn has_origin(items: &[Item]) -> bool {
    let mut before_bytes = items.iter().take_while(|item| item.kind.line_kind().is_none());
    before_bytes.any(|item| matches!(item.kind, Kind::Origin(..)))
}

/// Takes `Kind::Modules` and the items after it off the end of a program.
pub fn split_off_modules(items: &mut Vec<Item>) -> Vec<Item> {
    let start = items.iter().position(|item| matches!(item.kind, Kind::Modules));
    items.split_off(start.unwrap_or(items.len()))
}
