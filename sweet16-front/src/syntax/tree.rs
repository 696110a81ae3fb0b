//! The syntax tree. Expressions and operands live in arenas, so a statement is a few words.

use std::ops::Range;

use rustc_hash::FxHashMap;
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::item::Segment;
use sweet16_base::ir::unit::Spread;
use sweet16_base::isa::{Cpu, Extensions};
use sweet16_base::language::Name;
use sweet16_base::language::encoding::Encoding;
use sweet16_base::language::operator::{BinaryOp, UnaryOp};
use sweet16_base::probe::ProbeKind;
use sweet16_base::settings::Check;
use sweet16_base::settings::Engine;
use sweet16_base::source::Span;
use sweet16_base::target::Target;

use super::token::Token;

#[derive(Default)]
pub(crate) struct Tree {
    pub terms: Vec<Term>,
    pub operands: Vec<Operand>,
    /// The arguments of calls. Each list starts with its length.
    pub term_lists: Vec<TermId>,
    pub texts: Vec<String>,
    /// The statements of each module that is used.
    pub modules: Vec<Block>,
    /// How many statements there are, at any depth.
    pub statements: usize,
    /// How many of them are `.engine`.
    pub engine_directives: usize,
    /// Whether one of them is `.exact`.
    pub is_exact: bool,
    /// Whether one of them has the parameter [`FILE_PER_BLOCK`].
    pub has_file_per_block: bool,
    /// Whether one of them is `.function` or a classic macro, either of which needs a deep stack.
    pub has_functions: bool,
    /// Whether a classic file has `.sizeof`.
    pub has_sizeof: bool,
    /// What each classic `.include`, `.macpack` and `.use` stands for, by where it is written.
    pub prepared: FxHashMap<Span, Block>,
    /// Each `>label+1` in classic syntax.
    pub high_byte_sums: Vec<Span>,
}

impl Tree {
    pub fn term(&self, id: TermId) -> &Term {
        &self.terms[id.0 as usize]
    }

    pub fn list(&self, TermList(at): TermList) -> &[TermId] {
        let len = self.term_lists[at as usize].0;
        &self.term_lists[at as usize + 1..][..len as usize]
    }

    /// Whether a term, or any term within it, is of a kind that `wanted` accepts.
    pub fn contains(&self, id: TermId, wanted: &dyn Fn(TermKind) -> bool) -> bool {
        let any = |parts: &[TermId]| parts.iter().any(|&part| self.contains(part, wanted));
        let kind = self.term(id).kind;
        wanted(kind)
            || match kind {
                TermKind::Member(a, _)
                | TermKind::Fragment(a)
                | TermKind::RegisterByte(a, _)
                | TermKind::Step(a, _)
                | TermKind::Unary(_, a) => any(&[a]),
                TermKind::Index(a, b) | TermKind::Binary(_, a, b) | TermKind::Assign(a, _, b) => {
                    any(&[a, b])
                }
                TermKind::Choice(a, b, c) => any(&[a, b, c]),
                TermKind::Call(_, list, _) => any(self.list(list)),
                TermKind::Method(a, _, list) => any(&[a]) || any(self.list(list)),
                _ => false,
            }
    }

    pub fn operands(&self, list: &Operands) -> &[Operand] {
        &self.operands[list.start as usize..list.end as usize]
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct TermId(pub u32);

/// A place in [`Tree::term_lists`].
#[derive(Clone, Copy)]
pub(crate) struct TermList(pub u32);

/// An expression as it was written.
pub(crate) struct Term {
    pub kind: TermKind,
    pub span: Span,
    /// The number of terms on the longest path below this one.
    pub depth: u16,
}

#[derive(Clone, Copy)]
pub(crate) enum TermKind {
    Number(f64),
    Character(char),
    /// An index into [`Tree::texts`].
    Text(u32),
    Name(Name),
    /// `@name` in classic syntax, which lives between two ordinary labels.
    Local(Name),
    /// `@name` in Kick's syntax and `::name` in ca65's, looked up in the outermost scope.
    Global(Name),
    /// `scope.name`.
    Member(TermId, Name),
    /// `!name+`, `!--` or `:+`, with the number of `+` signs, or minus the number of `-` signs.
    Repeated(Name, i32),
    /// `*`.
    Here,
    /// A path or a block for rustc to evaluate.
    Rust,
    /// A `macro_rules!` fragment that can also be read as an expression of ours.
    Fragment(TermId),
    /// `..DATA`, whose span leaves the dots out. Outside a data directive it has `None`.
    Spread(Option<Spread>),
    /// `array[index]`.
    Index(TermId, TermId),
    /// The address of a register's low byte (0) or high byte (1).
    RegisterByte(TermId, u8),
    Unary(UnaryOp, TermId),
    Binary(BinaryOp, TermId, TermId),
    /// `name(…)`, or `@name(…)`.
    Call(Name, TermList, Prefix),
    /// `value.name(…)`.
    Method(TermId, Name, TermList),
    /// `place = value`, or `place += value` and its kin.
    Assign(TermId, Option<BinaryOp>, TermId),
    /// `place++` or `place--`.
    Step(TermId, BinaryOp),
    /// `condition ? a : b`.
    Choice(TermId, TermId, TermId),
    /// An error has been reported here.
    Invalid,
}

/// A run of [`Tree::operands`].
pub(crate) type Operands = Range<u32>;

#[derive(Clone, Copy)]
pub(crate) struct Operand {
    pub shape: Shape,
    pub size: Option<Size>,
    pub term: TermId,
}

/// The punctuation round an operand's value.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    /// Nothing between two separators.
    Omitted,
    Immediate,
    Direct,
    DirectX,
    DirectY,
    DirectS,
    Indirect,
    IndirectX,
    IndirectY,
    StackIndirectY,
    Bracketed,
    BracketedY,
    /// `@register`.
    At,
}

/// The width of an address, where the source insists on one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Size {
    ZeroPage,
    Absolute,
    Long,
}

pub(crate) struct Statement {
    pub kind: StatementKind,
    /// The name that is defined or called, or the directive.
    pub span: Span,
}

pub(crate) type Block = Vec<Statement>;

pub(crate) enum StatementKind {
    Label(Name),
    LocalLabel(Name),
    /// `!name:`, `!:` or a lone `:`, and the first term that is written after it.
    RepeatedLabel(Name, TermId),
    /// A label, a constant or a variable that `@` puts in the outermost scope.
    Global(Box<Statement>),
    /// An instruction, a pseudocommand or a macro call.
    Call(Name, Operands, Prefix),
    /// `.label`, or a classic constant.
    Constant(Name, TermId),
    /// `.const`. Given a label, it is that label under another name.
    ScriptConstant(Name, TermId),
    /// `@name = value`.
    LocalConstant(Name, TermId),
    Variable(Name, Option<TermId>),
    /// A term that is evaluated for its effect.
    Eval(TermId),
    /// ca65's `.set`, which defines a variable or assigns to it.
    Set(Name, TermId),
    Origin(TermId, Segment),
    /// Values of this many bytes each, or texts.
    Data(u8, Operands),
    /// Kick's `.text` with one value, which is turned into text whatever it is.
    Text(TermId),
    Fill(Box<Fill>),
    Align(TermId),
    Binary(Box<Binary>),
    Scope(Box<Scope>),
    If(Box<If>),
    For(Box<For>),
    Classic(Box<ClassicFile>),
    Macro(Box<Macro>),
    Function(Box<Function>),
    Return(Option<TermId>),
    /// `.define`: a script, and the variables of it that become constants.
    Define(Box<(Vec<Name>, Block)>),
    Print(TermId),
    Assert(Box<Assert>),
    Placement(Box<Placement>),
    /// An error with this message if the condition holds.
    ErrorIf(TermId, TermId),
    Setting(Setting),
    /// `.use`: the name to give the module, and its index in [`Tree::modules`].
    Use(Name, usize),
    /// `.keep`, with labels or modules.
    Keep(Operands),
    EngineHere,
    Movable,
    Probe(ProbeKind),
    /// An error that counts only if the statement is reached.
    Deferred(Box<Diagnostic>),
    /// An error has been reported here.
    Invalid,
}

#[derive(Clone, Copy)]
pub(crate) enum Setting {
    Encoding(Encoding),
    /// An encoding whose name is computed.
    EncodingNamed(TermId),
    Target(Target),
    Cpu(Cpu),
    Engine(Engine),
    External(TermId),
    RegisterBase(TermId),
    Extensions(Extensions),
    Trim,
    Pack,
    Allow(Check),
    WideAccumulator(bool),
    WideIndex(bool),
}

pub(crate) struct Fill {
    pub count: TermId,
    /// The values for each position: one, or a pattern.
    pub values: Vec<TermId>,
    pub width: u8,
    /// Whether the low bytes and the high bytes make a table each.
    pub is_split: bool,
    /// The name under which the value sees its position.
    pub index: Option<Name>,
}

pub(crate) struct Binary {
    pub name: TermId,
    pub format: FileFormat,
    pub offset: Option<TermId>,
    pub len: Option<TermId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FileFormat {
    Raw,
    /// A PRG, whose load address is left out.
    C64,
    /// Characters to encode.
    Text,
}

pub(crate) struct Scope {
    pub style: ScopeStyle,
    pub body: Block,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ScopeStyle {
    /// A new scope, which takes the name of the label before it.
    Plain,
    /// A new scope after `.label name = value`.
    OfConstant(Name),
    Namespace(Name),
    /// An imported file, which is in the outermost scope wherever it is imported.
    Import,
    /// No new scope. Its labels are known to lie in zero page.
    ZeroPage,
    /// No new scope. Its labels count from this address, wherever its bytes lie.
    Relocated(TermId),
}

pub(crate) struct If {
    /// Conditions and their blocks, of which the first that holds is taken.
    pub arms: Vec<(TermId, Block)>,
    pub otherwise: Block,
    /// Whether the names defined in a block stay inside it, as in Kick.
    pub scoped: bool,
}

pub(crate) struct For {
    pub start: Block,
    pub condition: Option<TermId>,
    pub step: Block,
    pub body: Block,
    /// Whether it only computes: it makes no byte and defines no label or constant.
    pub is_script: bool,
}

/// Its lines are parsed as they are expanded.
pub(crate) struct ClassicFile {
    pub tokens: Vec<Token>,
}

pub(crate) struct Macro {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: Block,
    pub style: MacroStyle,
    /// Whether any scope can call it, as with Kick's `@Name`.
    pub is_global: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum MacroStyle {
    /// Called as `Name(a, b)`; has a scope of its own.
    Function,
    /// Called as `name a : b`; has a scope of its own.
    Pseudocommand,
    /// Called as `name a, b`; works in the caller's scope.
    Classic,
}

/// What is written before the name in a call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Prefix {
    None,
    /// `:`, which asks for a pseudocommand even where a mnemonic has the name.
    Colon,
    /// `@`, which looks only in the outermost scope.
    Root,
}

/// `.function`; or `.struct`, whose fields are the parameters.
pub(crate) struct Function {
    pub name: Name,
    pub parameters: Vec<Name>,
    /// `None` for a struct.
    pub body: Option<Block>,
    pub is_global: bool,
}

pub(crate) struct Assert {
    pub description: TermId,
    pub found: Asserted,
    /// `None` for `.asserterror`.
    pub wanted: Option<Asserted>,
}

pub(crate) enum Asserted {
    Value(TermId),
    Code(Block),
}

/// A directive that says where bytes go.
pub(crate) enum Placement {
    DefineSegment(Name, Parameters),
    SwitchSegment(Name),
    /// A new block at the current address.
    NewBlock,
    NameBlock(TermId),
    SegmentOut(Parameters),
    File(Parameters),
    /// The disk's parameters, and each file's.
    Disk(Parameters, Vec<Parameters>),
}

/// The parameter of `.file` that asks for a file for each block.
pub const FILE_PER_BLOCK: &str = "mbfiles";

/// `[name = value, flag]`.
pub(crate) struct Parameters {
    pub entries: Vec<(Name, Span, Option<TermId>)>,
    pub span: Span,
}
