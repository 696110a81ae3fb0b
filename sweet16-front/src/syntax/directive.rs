//! The directives that both syntaxes have: data, alignment and settings.

use std::str::FromStr;

use sweet16_base::diagnostic::{Diagnostic, suggest};
use sweet16_base::isa::{Cpu, UnknownName};
use sweet16_base::language::Dialect;
use sweet16_base::language::encoding::Encoding;
use sweet16_base::language::vocabulary::{Directive, UNSUPPORTED, Word};
use sweet16_base::probe::ProbeKind;
use sweet16_base::settings::Engine;
use sweet16_base::source::Span;

use super::hint;
use super::lexer::Kind;
use super::operand::Style;
use super::parser::{Parsed, Parser, fail};
use super::tree::{Block, Operands, Setting, Shape, StatementKind, TermId, TermKind};

impl Parser<'_, '_, '_> {
    /// Takes the directive at the cursor if this syntax has it.
    pub(super) fn directive_name(&mut self) -> Parsed<(Directive, Span)> {
        let span = self.span();
        let built_in = self.reader.context.file(self.file).built_in;
        let known = match self.word() {
            Word::Directive(directive) if directive.is_for_engines() && !built_in => None,
            Word::Directive(directive) if directive.belongs_to(self.dialect) => {
                return Ok((directive, self.advance()));
            }
            Word::Directive(directive) => Some(directive),
            _ => None,
        };
        let name = self.text(span);
        let lower = name.to_ascii_lowercase();
        if UNSUPPORTED.contains(&&*lower) {
            let fix = "see the language reference for what is; Rust can compute data for a program";
            return fail(span, format!("`{name}` is not supported"), fix);
        }
        if let Some(directive) = known {
            let other = if self.is_classic() { "Kick" } else { "classic" };
            let cause = format!("`{name}` belongs to {other} syntax");
            return fail(span, cause, hint::instead_of(directive, self.dialect));
        }
        let mut directives = Vec::new();
        for name in Directive::names(self.dialect) {
            directives.push(name);
        }
        let fix = match (hint::instead_of_apple(&lower[1..]), suggest(&lower, directives)) {
            (Some(instead), _) if self.is_classic() => instead.into(),
            (_, Some(nearest)) => format!("did you mean `{nearest}`?"),
            (_, None) => "see the language reference for the directives".into(),
        };
        fail(span, format!("unknown directive `{name}`"), fix)
    }

    /// The rest of a directive that both syntaxes have.
    pub(super) fn shared_directive(
        &mut self,
        directive: Directive,
        span: Span,
        block: &mut Block,
    ) -> Parsed<()> {
        let kind = match directive {
            Directive::Byte | Directive::Word | Directive::DoubleWord
                if self.at_end() && self.dialect == Dialect::Kick =>
            {
                return Ok(());
            }
            Directive::Text if self.dialect == Dialect::Kick => {
                let values = self.values()?;
                match self.reader.tree.operands(&values) {
                    [only] => StatementKind::Text(only.term),
                    _ => StatementKind::Data(1, values),
                }
            }
            Directive::Byte | Directive::Text => self.data(1, directive == Directive::Text)?,
            Directive::Word => self.data(2, false)?,
            Directive::Dw if self.is_classic() => self.data(2, false)?,
            Directive::DoubleWord | Directive::Dw => self.data(4, false)?,
            Directive::Align => StatementKind::Align(self.expression()?),
            Directive::Error => {
                StatementKind::ErrorIf(self.leaf(TermKind::Number(1.0), span), self.expression()?)
            }
            Directive::EngineHere => StatementKind::EngineHere,
            Directive::Break => {
                // Kick passes a text on to the debugger. Ours has no use for it.
                if !self.is_classic() && !self.at_end() {
                    self.expression()?;
                }
                StatementKind::Probe(ProbeKind::Breakpoint)
            }
            Directive::Entry => StatementKind::Probe(ProbeKind::Routine),
            Directive::Use => return self.use_module(span, block),
            Directive::Keep => StatementKind::Keep(self.values()?),
            Directive::Allow => loop {
                let allow = StatementKind::Setting(Setting::Allow(self.choice()?));
                if !self.eat(b',') {
                    break allow;
                }
                self.push(block, allow, span);
            },
            _ => match self.setting(directive, span)? {
                Some(setting) => StatementKind::Setting(setting),
                None => return self.expect_end(),
            },
        };
        self.finish(block, kind, span)
    }

    /// Ends a statement that fills its line.
    pub(super) fn finish(
        &mut self,
        block: &mut Block,
        kind: StatementKind,
        span: Span,
    ) -> Parsed<()> {
        self.expect_end()?;
        self.push(block, kind, span);
        Ok(())
    }

    fn setting(&mut self, directive: Directive, span: Span) -> Parsed<Option<Setting>> {
        Ok(Some(match directive {
            Directive::Encoding => {
                let is_computed = self.kind() != Kind::Quoted
                    && self.text(self.span()).parse::<Encoding>().is_err();
                match is_computed && !self.is_classic() {
                    true => Setting::EncodingNamed(self.expression()?),
                    false => Setting::Encoding(self.choice()?),
                }
            }
            Directive::Target => Setting::Target(self.choice()?),
            Directive::Extensions => Setting::Extensions(self.choice()?),
            Directive::Cpu | Directive::SetCpu => return Ok(self.cpu()?.map(Setting::Cpu)),
            Directive::Engine => {
                self.reader.tree.engine_directives += 1;
                if self.text(self.span()).eq_ignore_ascii_case("external") {
                    self.advance();
                    Setting::External(self.expression()?)
                } else {
                    Setting::Engine(self.choice::<Engine>()?)
                }
            }
            Directive::ZeroPage => Setting::RegisterBase(self.expression()?),
            Directive::Trim => Setting::Trim,
            Directive::Pack => Setting::Pack,
            Directive::Accumulator8 => Setting::WideAccumulator(false),
            Directive::Accumulator16 => Setting::WideAccumulator(true),
            Directive::Index8 => Setting::WideIndex(false),
            Directive::Index16 => Setting::WideIndex(true),
            _ => {
                let cause = format!("`{}` is out of place", self.text(span));
                return fail(span, cause, "add what it belongs to before it, or remove it");
            }
        }))
    }

    /// One or more plain values.
    pub(super) fn values(&mut self) -> Parsed<Operands> {
        if self.at_end() {
            self.expression()?;
        }
        let values = self.operands(Style::Values)?;
        let tree = &self.reader.tree;
        for value in tree.operands(&values) {
            if value.shape == Shape::Omitted {
                return fail(
                    tree.term(value.term).span,
                    "a value is missing",
                    "remove the extra comma",
                );
            }
        }
        Ok(values)
    }

    /// `, value`, if it follows.
    pub(super) fn optional_value(&mut self) -> Parsed<Option<TermId>> {
        Ok(if self.eat(b',') { Some(self.expression()?) } else { None })
    }

    /// A word with or without quotes. Dashes within it do not split it.
    fn bare_word(&mut self) -> Parsed<(String, Span)> {
        match self.kind() {
            Kind::Quoted => self.string("a name"),
            Kind::Name(_) | Kind::Number(_) | Kind::Invalid(_) => {
                let start = self.advance();
                let mut word = self.text(start).to_owned();
                while self.eat(b'-') {
                    word = format!("{word}_{}", self.text(self.span()));
                    self.name("a check")?;
                }
                Ok((word, self.since(start)))
            }
            _ => self.unexpected("a name", "say which one is meant"),
        }
    }

    /// One of a setting's named values.
    pub(super) fn choice<T: FromStr<Err = UnknownName>>(&mut self) -> Parsed<T> {
        let (word, span) = self.bare_word()?;
        match word.parse() {
            Ok(choice) => Ok(choice),
            Err(error) => Err(unknown_choice(span, &error)),
        }
    }

    /// A processor in anyone's spelling. `None` is ca65's "sweet16", which we never need to be told.
    fn cpu(&mut self) -> Parsed<Option<Cpu>> {
        let (word, span) = self.bare_word()?;
        match word.to_ascii_lowercase().trim_start_matches('_') {
            "sweet16" => Ok(None),
            "6502x" | "6502i" | "6502noillegals" | "6510" => Ok(Some(Cpu::Nmos6502)),
            "65sc02" | "w65c02" | "r65c02" => Ok(Some(Cpu::Wdc65c02)),
            name => match name.parse() {
                Ok(cpu) => Ok(Some(cpu)),
                Err(error) => Err(unknown_choice(span, &error)),
            },
        }
    }

    /// Reports a failed statement, and leaves a mark so that nothing is concluded from its absence.
    pub(super) fn give_up_statement(&mut self, error: Diagnostic, start: Span, block: &mut Block) {
        self.recover(error);
        self.push(block, StatementKind::Invalid, start);
    }

    /// Whether the word at the cursor is a directive as it is written. Only classic syntax has
    /// directives without a dot.
    pub(super) fn is_directive(&self, kind: Kind) -> bool {
        match kind {
            Kind::Dotted(_) => true,
            _ => {
                self.dialect == Dialect::Classic && matches!(self.word_of(kind), Word::Directive(_))
            }
        }
    }
}

fn unknown_choice(span: Span, error: &UnknownName) -> Box<Diagnostic> {
    let cause = format!("unknown {} `{}`", error.kind, error.found);
    Box::new(Diagnostic::error(span, cause).help(format!("write {}", error.choices)))
}
