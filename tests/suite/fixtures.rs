//! Sources with their bytes or errors written beside them, in `tests/fixtures`.
//!
//! A comment that starts with `---` begins a case. `[linked]` in its title builds a whole program,
//! and `[ours]` marks classic syntax that ca65 lacks. Other comments say what must come out:
//! `=> a9 01` the next bytes, `error: words` or `warning: words` a message on that line, and
//! `fails: words` an error with no place.

use sweet16::{Assembler, Error, Severity, Syntax};

use crate::kernels::from_hex;

pub const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures");
pub const KICK_FILES: [&str; 5] =
    ["bytecode.asm", "machine.asm", "data.asm", "scripting.asm", "checks.asm"];

#[derive(Default)]
pub struct Case {
    pub title: String,
    pub source: String,
    pub syntax: Syntax,
    pub bytes: Vec<u8>,
    messages: Vec<(u32, Severity, String)>,
}

pub fn cases(file: &str) -> Vec<Case> {
    let syntax = if file.ends_with(".s") { Syntax::Classic } else { Syntax::Kick };
    parse(&std::fs::read_to_string(format!("{FOLDER}/{file}")).unwrap(), syntax)
}

fn comment(syntax: Syntax) -> &'static str {
    if syntax == Syntax::Classic { "; " } else { "// " }
}

fn parse(text: &str, syntax: Syntax) -> Vec<Case> {
    let comment = comment(syntax);
    let mut cases = Vec::new();
    for line in text.lines() {
        let after = |mark: &str| {
            line.rsplit_once(&format!("{comment}{mark} ")).map(|(_, rest)| rest.to_owned())
        };
        if let Some(title) = after("---") {
            cases.push(Case { title, syntax, ..Case::default() });
            continue;
        }
        let case = cases.last_mut().unwrap();
        case.source += &format!("{line}\n");
        let number = case.source.lines().count() as u32;
        case.bytes
            .extend(after("=>").map(|hex| from_hex(&hex.replace(' ', ""))).unwrap_or_default());
        case.messages.extend(after("error:").map(|words| (number, Severity::Error, words)));
        case.messages.extend(after("warning:").map(|words| (number, Severity::Warning, words)));
        case.messages.extend(after("fails:").map(|words| (0, Severity::Error, words)));
    }
    cases
}

impl Case {
    pub fn is_valid(&self) -> bool {
        self.messages.iter().all(|(_, severity, _)| *severity == Severity::Warning)
    }

    pub fn assembler(&self) -> Assembler {
        Assembler::new()
            .syntax(self.syntax)
            .link(self.title.contains("[linked]"))
            .include_dir(FOLDER)
    }

    fn has_its_messages(&self, report: &Error) -> bool {
        report.len() == self.messages.len()
            && report.messages().zip(&self.messages).all(|(found, (line, severity, words))| {
                (found.line, found.severity) == (*line, *severity) && found.text.contains(words)
            })
    }

    /// What went wrong, if anything did.
    fn failure(&self) -> Option<String> {
        let (bytes, report) = match self.assembler().assemble(&self.source) {
            Ok(assembly) => {
                (Some(assembly.program().bytes().to_vec()), assembly.warnings().clone())
            }
            Err(report) => (None, report),
        };
        let has_its_bytes = self.title.contains("[linked]")
            || bytes.as_ref().is_none_or(|bytes| *bytes == self.bytes);
        (!has_its_bytes || !self.has_its_messages(&report))
            .then(|| format!("--- {}\n{bytes:02x?}\n{report}", self.title))
    }
}

#[test]
fn every_fixture_gives_its_bytes_or_its_errors() {
    let cases: Vec<_> = KICK_FILES.into_iter().chain(["classic.s"]).flat_map(cases).collect();
    assert!(cases.len() > 90);
    let failures: Vec<_> = cases.iter().filter_map(Case::failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

/// A block fenced as `asm` is in Kick's syntax and one fenced as `ca65` is classic. It is built as a
/// whole program unless it states its bytes.
#[test]
fn the_manual_s_assembly_examples_hold() {
    let mut cases = Vec::new();
    for page in std::fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path()) {
        let text = std::fs::read_to_string(&page).unwrap_or_default();
        for (fence, syntax) in [("```asm\n", Syntax::Kick), ("```ca65\n", Syntax::Classic)] {
            for source in text.split(fence).skip(1).filter_map(|rest| rest.split("```").next()) {
                let kind = if source.contains("=> ") { "" } else { "[linked]" };
                cases.extend(parse(
                    &format!("{}--- {} {kind}\n{source}", comment(syntax), page.display()),
                    syntax,
                ));
            }
        }
    }
    assert!(cases.len() >= 8);
    let failures: Vec<_> = cases.iter().filter_map(Case::failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}
