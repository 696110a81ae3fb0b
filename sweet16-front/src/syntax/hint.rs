//! Noticing that a file is written in the other syntax.

use sweet16_base::context::Context;
use sweet16_base::diagnostic::{Diagnostic, Severity};
use sweet16_base::language::Dialect;
use sweet16_base::language::vocabulary::{Directive, Word};
use sweet16_base::settings::Check;
use sweet16_base::source::{FileId, Span};

use super::lexer::is_word;

pub(super) const USE_CLASSIC: &str =
    "if this file is in classic syntax, name it `.s` or `.a65`, or pass `--syntax classic`";
const USE_KICK: &str = "if this file is in Kick syntax, name it `.asm`, or pass `--syntax kick`";

/// The fix for using a directive of the other syntax.
pub(super) fn instead_of(directive: Directive, dialect: Dialect) -> String {
    let here = match directive {
        Directive::Org => "`* = address`",
        Directive::Equ => "`.const name = value`",
        Directive::Reserve => "`.fill count, 0`",
        Directive::Asciiz => "`.text \"…\"` and `.byte 0`",
        Directive::Include => "`#import \"file\"`",
        Directive::IncludeBinary => "`.import binary \"file\"`",
        Directive::SetCpu => "`.cpu`",
        Directive::Repeat => "`.for (var i = 0; i < n; i++) { … }`",
        Directive::Const | Directive::Label => "`name = value`",
        Directive::Var | Directive::Eval => "`name .set value`",
        Directive::Fill => "`.res count, value`",
        Directive::For => "`.repeat count, i`",
        Directive::Pc => "`.org address`",
        _ if dialect == Dialect::Classic => "it in ca65's way",
        _ => "it in Kick's way",
    };
    match dialect {
        Dialect::Rust => format!("write {here}"),
        Dialect::Kick => format!("write {here}; or, {USE_CLASSIC}"),
        Dialect::Classic => format!("write {here}; or, {USE_KICK}"),
    }
}

/// The fix for using a directive that only the Apple II's assemblers have.
pub(super) fn instead_of_apple(name: &str) -> Option<&'static str> {
    Some(match &*name.to_ascii_lowercase() {
        "asc" | "dci" | "str" | "inv" | "fls" | "rev" => {
            "write `.byte \"…\"`, which is plain ASCII, or `'A'|$80` for the high bit"
        }
        "hex" => "write `.byte $01,$02`",
        "ddb" => "write `.byte >value,<value`",
        "dfs" | "dsb" => "write `DS`",
        "epz" => "write `EQU`",
        "mac" | "eom" | "pmc" => "write `.macro name` and `.endmacro`",
        "put" | "use" | "chn" => "write `.include \"file\"`",
        "dum" | "dend" | "dsect" => "give each name its address with `EQU`",
        "sw" => "remove it: SWEET16's mnemonics are always known",
        "nul" => "write `.byte $0D, 0`, which Wozniak's interpreter passes over",
        "bsl" => "write `BS`, which reaches any distance in a program",
        "msb" => "remove it, and write `'A'|$80` for the high bit",
        "end" | "lst" | "obj" | "sav" | "dsk" | "typ" | "pag" | "ttl" | "skp" => "remove it",
        _ => return None,
    })
}

/// A warning if the comment at `at` in a classic file is Kick's next statement: `inx; sta $10`.
pub(super) fn commented_code(source: &str, file: FileId, at: u32) -> Option<Diagnostic> {
    let comment = source[at as usize..].strip_prefix(';')?;
    let statement = comment.split('\n').next()?.split(';').next()?;
    let mut words = statement.split_whitespace();
    let is_operand = |word: &str| matches!(word.as_bytes(), [b'0'..=b'9' | b'#' | b'$', ..]);
    let is_code = Word::of(words.next()?).is_instruction()
        && words.next().is_none_or(is_operand)
        && words.next().is_none();
    let span = Span { file, start: at, end: at + 1 + statement.len() as u32 };
    is_code.then(|| {
        Diagnostic::warning(span, "this looks like an instruction, but `;` makes it a comment")
            .help(format!("put a space before a comment's `;`; or, {USE_KICK}"))
            .check(Check::CommentedCode.name())
    })
}

/// Adds a hint to the first error of each file that looks to be in the other syntax.
pub fn hint_at_other_syntax(context: &mut Context) {
    let mut seen = Vec::new();
    for diagnostic in &mut context.diagnostics {
        let Some(Span { file, .. }) = diagnostic.span else { continue };
        if diagnostic.severity != Severity::Error || seen.contains(&file) {
            continue;
        }
        seen.push(file);
        let likely = likely_dialect(context.sources.text(file));
        let hint = match context.files[usize::from(file.0)].dialect {
            Dialect::Kick if likely == Some(Dialect::Classic) => USE_CLASSIC,
            Dialect::Classic if likely == Some(Dialect::Kick) => USE_KICK,
            _ => continue,
        };
        match &mut diagnostic.help {
            Some(help) if help.contains(hint) => {}
            Some(help) => *help = format!("{}; or, {hint}", help.trim_end_matches('?')),
            None => diagnostic.help = Some(hint.into()),
        }
    }
}

/// The syntax that more of a text's lines look like, if one leads.
pub fn likely_dialect(text: &str) -> Option<Dialect> {
    let (classic, kick) = (count_lines(text, &looks_classic), count_lines(text, &looks_like_kick));
    (classic != kick).then_some(if classic > kick { Dialect::Classic } else { Dialect::Kick })
}

/// How many of a text's first lines pass a test.
pub(super) fn count_lines(text: &str, test: &dyn Fn(&str) -> bool) -> usize {
    let mut count = 0;
    for line in text.lines().take(10_000) {
        count += usize::from(test(line));
    }
    count
}

fn has_directive_of(line: &str, own: Dialect, other: Dialect) -> bool {
    let is_own = |word: &str| match Word::of(word) {
        Word::Directive(directive) if !word.starts_with('.') => {
            own == Dialect::Classic && directive.belongs_to(own)
        }
        Word::Directive(directive) => directive.belongs_to(own) && !directive.belongs_to(other),
        _ => false,
    };
    let mut words = line.split_whitespace();
    is_own(words.next().unwrap_or("")) || is_own(words.next().unwrap_or(""))
}

fn looks_classic(line: &str) -> bool {
    let line = line.split("//").next().unwrap_or("");
    let text = line.trim_start();
    let mut words = text.split_whitespace();
    let (first, second) = (words.next().unwrap_or(""), words.next().unwrap_or(""));
    let is_plain_name = is_word(first) && Word::of(first) == Word::Plain;
    let has_prose_comment = text.split_once(" ; ").is_some_and(|(_, comment)| {
        comment.split_whitespace().next().is_some_and(|word| Word::of(word) == Word::Plain)
    });
    text.starts_with(';')
        || text.starts_with('@')
        || first == "*" && !second.starts_with('=')
        || is_plain_name && (second == "=" || Word::of(second).is_instruction())
        || has_prose_comment
        || text.ends_with(" :+")
        || text.ends_with(" :-")
        || has_directive_of(text, Dialect::Classic, Dialect::Kick)
}

fn looks_like_kick(line: &str) -> bool {
    let code = line.split(';').next().unwrap_or("").trim();
    ["//", "/*", " : ", "#import", "BasicUpstart"].iter().any(|&mark| code.contains(mark))
        || code.starts_with('!')
        || code.ends_with('{')
        || code.ends_with('}')
        || has_directive_of(code, Dialect::Kick, Dialect::Classic)
}
