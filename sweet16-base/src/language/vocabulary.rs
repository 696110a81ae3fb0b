//! The words that the assembler knows. None is reserved: each is a keyword only where one can stand.

use super::Dialect;
use crate::isa::{Mnemonic, Op};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Plain,
    Machine(Mnemonic),
    Bytecode(Spelling),
    Pseudo(Pseudo),
    Directive(Directive),
    /// `R` and a number, which may be too large for a register.
    Register(u8),
    /// `a`, `x`, `y`, `s`, or ca65's size prefixes `z` and `f`; in lower case.
    Letter(u8),
    Else,
}

/// What a SWEET16 mnemonic stands for without `@` before its register, and with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spelling {
    pub plain: Op,
    pub indirect: Option<Op>,
}

/// The Kick port's pseudocommands that are not one operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pseudo {
    Entry,
    Ajmp,
    Ldxy,
    Ibk,
}

const PSEUDOS: [(&str, Pseudo); 4] = [
    ("sweet16", Pseudo::Entry),
    ("ajmp", Pseudo::Ajmp),
    ("ldxy", Pseudo::Ldxy),
    ("ibk", Pseudo::Ibk),
];

/// Wozniak's names. His `STP` and `CMP` are also processor mnemonics, told apart by their operands.
const ALIASES: [(&str, Op); 6] = [
    ("ldd", Op::Lddi),
    ("std", Op::Stdi),
    ("pop", Op::Popi),
    ("ldp", Op::Popi),
    ("popd", Op::Popdi),
    ("icr", Op::Inr),
];

impl Spelling {
    pub fn of(op: Op) -> Self {
        use Op::*;
        let indirect = match op {
            Ld => Some(Ldi),
            St => Some(Sti),
            Ldi | Sti | Lddi | Stdi | Popi | Stpi | Popdi => Some(op),
            _ => None,
        };
        Self { plain: op, indirect }
    }
}

macro_rules! directives {
    ($($directive:ident $home:ident $($name:literal)+,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Directive { $($directive,)* }

        impl Directive {
            const NAMES: &[(&str, Self)] = &[$($(($name, Self::$directive),)+)*];

            fn from_name(lowercase: &str) -> Option<Self> {
                match lowercase { $($($name)|+ => Some(Self::$directive),)* _ => None }
            }

            fn home(self) -> Home {
                match self { $(Self::$directive => Home::$home,)* }
            }
        }
    };
}

/// The syntax in which a directive can be written.
#[derive(PartialEq)]
enum Home {
    Both,
    Kick,
    Classic,
}

directives! {
    Byte Both ".byte" ".by" ".byt" ".db" "db" "dfb",
    Word Both ".word" ".wo" ".addr" "dw" "da",
    DoubleWord Both ".dword",
    // A word in classic assemblers and a double word in Kick.
    Dw Both ".dw",
    Text Both ".text" ".te",
    Encoding Both ".encoding",
    Align Both ".align",
    If Both ".if",
    Macro Both ".macro" ".mac",
    Error Both ".error",
    Target Both ".target",
    Cpu Both ".cpu",
    Engine Both ".engine",
    EngineHere Both ".engine_here",
    ZeroPage Both ".zp",
    Trim Both ".trim",
    Pack Both ".pack",
    Extensions Both ".extensions",
    Allow Both ".allow",
    Break Both ".break",
    Entry Both ".entry",
    Use Both ".use",
    Keep Both ".keep",
    Accumulator8 Both ".a8" ".as",
    Accumulator16 Both ".a16" ".al",
    Index8 Both ".i8" ".xs",
    Index16 Both ".i16" ".xl",
    Const Kick ".const",
    Label Kick ".label",
    Var Kick ".var",
    Eval Kick ".eval",
    Fill Kick ".fill",
    FillWord Kick ".fillword",
    For Kick ".for",
    Pseudocommand Kick ".pseudocommand",
    Namespace Kick ".namespace",
    ErrorIf Kick ".errorif",
    Import Both ".import",
    ImportOnce Kick ".importonce",
    Pc Kick ".pc",
    Exact Kick ".exact",
    While Kick ".while",
    Function Kick ".function",
    Return Kick ".return",
    Struct Both ".struct",
    Enum Both ".enum",
    Define Both ".define",
    Print Kick ".print" ".printnow",
    AssertError Kick ".asserterror",
    Watch Kick ".watch",
    LoHiFill Kick ".lohifill",
    FileNamespace Kick ".filenamespace",
    PseudoPc Kick ".pseudopc",
    MemBlock Kick ".memblock",
    SegmentDef Kick ".segmentdef",
    SegmentOut Kick ".segmentout",
    File Kick ".file",
    Disk Kick ".disk",
    Plugin Kick ".plugin" ".modify" ".filemodify",
    Probe Kick ".probe",
    Movable Kick ".movable",
    Org Classic ".org" "org",
    Equ Classic ".equ" "equ",
    Set Classic ".set",
    Reserve Classic ".res" ".ds" "ds",
    Asciiz Classic ".asciiz",
    Include Classic ".include",
    IncludeBinary Classic ".incbin",
    SetCpu Classic ".setcpu",
    Nmos Classic ".p02",
    OlderCmos Classic ".psc02",
    Cmos Classic ".pc02",
    Wide Classic ".p816",
    LowBytes Classic ".lobytes",
    HighBytes Classic ".hibytes",
    BankBytes Classic ".bankbytes",
    SwappedWord Classic ".dbyt",
    Tag Classic ".tag",
    IfTest Classic ".ifdef" ".ifndef" ".ifblank" ".ifnblank" ".ifconst" ".ifnconst" ".ifp02"
        ".ifpsc02" ".ifpc02" ".ifp816" ".ifref" ".ifnref",
    ElseIf Classic ".elseif",
    Else Classic ".else",
    EndIf Classic ".endif",
    EndMacro Classic ".endmacro" ".endmac" ".endm",
    ExitMacro Classic ".exitmacro" ".exitmac",
    DeleteMacro Classic ".delmacro" ".delmac",
    Undefine Classic ".undefine" ".undef",
    MacroPack Classic ".macpack",
    Local Classic ".local",
    Repeat Classic ".repeat",
    EndRepeat Classic ".endrepeat" ".endrep",
    Proc Classic ".proc",
    EndProc Classic ".endproc",
    Scope Classic ".scope",
    EndScope Classic ".endscope",
    EndStruct Classic ".endstruct",
    Union Classic ".union",
    EndUnion Classic ".endunion",
    EndEnum Classic ".endenum",
    Out Classic ".out",
    Warning Classic ".warning",
    Fatal Classic ".fatal",
    Feature Classic ".feature",
    CharacterMap Classic ".charmap",
    Smart Classic ".smart",
    Case Classic ".case",
    Assert Both ".assert",
    Segment Both ".segment",
    StandardSegment Classic ".code" ".rodata" ".data" ".bss" ".zeropage",
    PushSegment Classic ".pushseg",
    PopSegment Classic ".popseg",
    Relocate Classic ".reloc",
    Export Classic ".export" ".global",
    ExportZeroPage Classic ".exportzp" ".globalzp" ".importzp",
    End Classic ".end",
    // These speak to a linker or a listing, and change no byte.
    Ignored Classic ".list" ".listbytes" ".pagelength" ".pagelen" ".autoimport" ".forceimport"
        ".debuginfo" ".dbg" ".fileopt" ".fopt",
}

/// Directives of ca65 that we know of and do not have.
pub const UNSUPPORTED: &[&str] = &[
    ".condes",
    ".constructor",
    ".destructor",
    ".faraddr",
    ".interruptor",
    ".linecont",
    ".localchar",
    ".popcpu",
    ".pushcpu",
];

impl Directive {
    pub fn belongs_to(self, dialect: Dialect) -> bool {
        self.home() != if dialect == Dialect::Classic { Home::Kick } else { Home::Classic }
    }

    /// Whether only our own engine sources may use it.
    pub fn is_for_engines(self) -> bool {
        matches!(self, Self::Probe | Self::Movable)
    }

    pub fn name(self) -> &'static str {
        Self::NAMES.iter().find(|&&(_, directive)| directive == self).map_or("", |&(name, _)| name)
    }

    /// The names to suggest for a misspelt directive.
    pub fn names(dialect: Dialect) -> impl Iterator<Item = &'static str> {
        let offered =
            move |directive: Self| directive.belongs_to(dialect) && !directive.is_for_engines();
        Self::NAMES.iter().filter(move |&&(_, directive)| offered(directive)).map(|&(name, _)| name)
    }
}

impl Word {
    pub fn of(text: &str) -> Self {
        let mut buffer = [0; 16];
        let Some(lower) = buffer.get_mut(..text.len()) else { return Self::Plain };
        lower.copy_from_slice(text.as_bytes());
        lower.make_ascii_lowercase();
        match *lower {
            [letter @ (b'a' | b'x' | b'y' | b's' | b'z' | b'f')] => return Self::Letter(letter),
            [b'r', ones @ b'0'..=b'9'] => return Self::Register(ones - b'0'),
            [b'r', tens @ b'1'..=b'9', ones @ b'0'..=b'9'] => {
                return Self::Register((tens - b'0') * 10 + ones - b'0');
            }
            _ => {}
        }
        // Labels are often numbered, and no keyword but `sweet16` and a few directives ends so.
        if let [first, .., b'0'..=b'9', b'0'..=b'9'] = *lower
            && first != b'.'
            && lower != b"sweet16"
        {
            return Self::Plain;
        }
        let lower = std::str::from_utf8(lower).unwrap_or("");
        if let Some(mnemonic) = Mnemonic::from_name(lower) {
            Self::Machine(mnemonic)
        } else if let Some(directive) = Directive::from_name(lower) {
            Self::Directive(directive)
        } else if lower.len() <= 5
            && let Some(op) = operation_named(lower)
        {
            Self::Bytecode(Spelling::of(op))
        } else if let Some(&(_, pseudo)) = PSEUDOS.iter().find(|&&(name, _)| name == lower) {
            Self::Pseudo(pseudo)
        } else if lower == "else" {
            Self::Else
        } else {
            Self::Plain
        }
    }

    pub fn is_instruction(self) -> bool {
        matches!(self, Self::Machine(_) | Self::Bytecode(_) | Self::Pseudo(_))
    }
}

fn operation_named(name: &str) -> Option<Op> {
    match Op::ALL.iter().find(|&&op| op != Op::Nop && op.name() == name) {
        Some(&op) => Some(op),
        None => Some(ALIASES.iter().find(|&&(alias, _)| alias == name)?.1),
    }
}

/// Every SWEET16 mnemonic and pseudocommand, in lower case.
pub fn bytecode_names() -> Vec<&'static str> {
    let mut names = Vec::new();
    for &op in Op::ALL {
        if op != Op::Nop {
            names.push(op.name());
        }
    }
    for &(name, _) in &ALIASES {
        names.push(name);
    }
    for &(name, _) in &PSEUDOS {
        names.push(name);
    }
    names
}
