//! Statements in Kick Assembler's syntax, which the macros share.

use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::language::vocabulary::{Directive, Pseudo, Word};
use sweet16_base::language::{Dialect, Name};
use sweet16_base::probe::ProbeKind;
use sweet16_base::settings::Check;
use sweet16_base::source::Span;

use super::hint;
use super::lexer::Kind;
use super::operand::Style;
use super::parser::{Parsed, Parser, fail, plugin_needed};
use super::preprocessor::Line;
use super::tree::{
    Block, FileFormat, Fill, Macro, MacroStyle, Prefix, Scope, ScopeStyle, Statement, StatementKind,
};

impl Parser<'_, '_, '_> {
    pub(super) fn kick_file(&mut self, block: &mut Block) {
        loop {
            self.kick_statements(block);
            if self.kind() == Kind::Eof {
                return;
            }
            let stray = self.advance();
            let error = Diagnostic::error(stray, "this `}` closes nothing");
            self.report(error.help("remove it, or add its `{`"));
        }
    }

    /// Statements up to a `}` or the end of the file.
    fn kick_statements(&mut self, block: &mut Block) {
        while self.kind() != Kind::Eof && !self.at(b'}') {
            let start = self.span();
            let result = match self.kind() {
                Kind::End => self.blank_statement(),
                _ => self.kick_statement(block),
            };
            if let Err(error) = result {
                self.give_up_statement(*error, start, block);
            }
        }
    }

    /// A `;` that starts a line is most likely meant as a classic comment.
    fn blank_statement(&mut self) -> Parsed<()> {
        let end = self.advance();
        let source = self.source();
        if self.dialect == Dialect::Kick && self.text(end) == ";" && !self.at_end() {
            let before = source[..end.start as usize].trim_end_matches([' ', '\t', '\u{A0}']);
            if before.is_empty() || before.ends_with('\n') {
                let cause = "`;` starts no comment in Kick syntax";
                if !self.word().is_instruction() && !matches!(self.kind(), Kind::Dotted(_)) {
                    return fail(end, cause, hint::USE_CLASSIC);
                }
                let warning =
                    Diagnostic::warning(end, format!("{cause}, so this line is assembled"));
                let fix = format!("start a comment with `//`; or, {}", hint::USE_CLASSIC);
                self.reader.warnings.push(warning.help(fix).check(Check::CommentedCode.name()));
            }
        }
        Ok(())
    }

    fn kick_statement(&mut self, block: &mut Block) -> Parsed<()> {
        let span = self.span();
        match self.kind() {
            Kind::Name(name) => self.hinted_statement(name, block, Prefix::None),
            Kind::Dotted(_) => {
                let (directive, span) = self.directive_name()?;
                self.kick_directive(directive, span, block)
            }
            Kind::Mark(b'!') => {
                self.advance();
                let name = if self.at(b':') { self.intern("") } else { self.name("a label")?.0 };
                let directive = format!(".{}", self.reader.context.names.text(name));
                if !self.at(b':') && matches!(Word::of(&directive), Word::Directive(_)) {
                    let cause = "a directive starts with a dot, and `!` starts a label";
                    return fail(self.since(span), cause, format!("write `{directive}`"));
                }
                self.expect(b':')?;
                self.push(
                    block,
                    StatementKind::RepeatedLabel(name, self.next_term()),
                    self.since(span),
                );
                Ok(())
            }
            Kind::Mark(b'*') => {
                self.advance();
                self.origin(span, block)
            }
            Kind::Mark(b'{') => self.scope(ScopeStyle::Plain, span, block),
            Kind::Mark(b'#') => self.import_directive(block),
            Kind::Mark(mark @ (b'@' | b':')) if matches!(self.peek(), Kind::Name(_)) => {
                self.advance();
                let Kind::Name(name) = self.kind() else { return Ok(()) };
                self.hinted_statement(
                    name,
                    block,
                    if mark == b'@' { Prefix::Root } else { Prefix::Colon },
                )
            }
            _ => self.unexpected("a statement", "write an instruction, a label or a directive"),
        }
    }

    pub(super) fn named_statement(
        &mut self,
        name: Name,
        prefix: Prefix,
        block: &mut Block,
    ) -> Parsed<()> {
        let (span, word) = (self.span(), self.word());
        let style = self.reader.macros.get(&name).copied();
        // The next byte nearly always settles it without lexing a token twice.
        let next = match self.byte_after() {
            Some(b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'$' | b'#' | b'\n') => Kind::End,
            Some(mark @ (b':' | b'(')) if self.dialect == Dialect::Kick => Kind::Mark(mark),
            _ => self.peek(),
        };
        match next {
            _ if word == Word::Else => {
                self.advance();
                fail(span, "`else` follows no `.if`", "put it straight after the block of an `.if`")
            }
            Kind::Mark(b':') if self.is_kick_label(name) => {
                self.advance();
                self.advance();
                self.push_definition(
                    block,
                    StatementKind::Label(name),
                    span,
                    prefix == Prefix::Root,
                );
                Ok(())
            }
            Kind::Mark(b'(') => match (style, self.reader.pseudocommands.contains(&name)) {
                (Some(MacroStyle::Function), false) if !word.is_instruction() => {
                    self.macro_call(name, prefix, block)
                }
                (Some(MacroStyle::Function), _) => self.either(name, prefix, true, block),
                (None, false) => self.either(name, prefix, !word.is_instruction(), block),
                _ => self.instruction(name, prefix, block),
            },
            Kind::Dotted(_) if word == Word::Plain && style.is_none() => {
                match self.module_macro() {
                    Some((name, span)) => {
                        let is_call = self.eat(b'(');
                        let operands =
                            self.operands(if is_call { Style::Values } else { Style::Addresses })?;
                        if is_call {
                            self.expect(b')')?
                        } else {
                            self.expect_end()?
                        }
                        self.push(block, StatementKind::Call(name, operands, prefix), span);
                        Ok(())
                    }
                    None => self.instruction(name, prefix, block),
                }
            }
            Kind::Mark(b'=') => {
                let name = self.text(span);
                fail(span, "a definition needs a directive", format!("write `.const {name} = …`"))
            }
            _ => self.instruction(name, prefix, block),
        }
    }

    fn macro_call(&mut self, name: Name, prefix: Prefix, block: &mut Block) -> Parsed<()> {
        let span = self.advance();
        self.advance();
        let arguments = self.operands(Style::Values)?;
        self.expect(b')')?;
        if self.at(b',') || self.at(b':') && !self.is_old_call() {
            self.expect_end()?;
        }
        self.push(block, StatementKind::Call(name, arguments, prefix), span);
        Ok(())
    }

    /// A name and `(`, which a macro that is defined later may make a call or an instruction.
    fn either(
        &mut self,
        name: Name,
        prefix: Prefix,
        call_first: bool,
        block: &mut Block,
    ) -> Parsed<()> {
        let [first, second] = match call_first {
            true => [Self::macro_call, Self::instruction],
            false => [Self::instruction, Self::macro_call],
        };
        let (before, name_span) = (self.cursor, self.span());
        let Err(error) = first(self, name, prefix, block) else { return Ok(()) };
        // With its bracket closed, as in `lda (1,y)`, it was no list of arguments.
        let is_slip = !call_first && self.text(self.since(name_span)).contains(')');
        if is_slip || self.reader.abandoned {
            return Err(error);
        }
        self.cursor = before;
        second(self, name, prefix, block).map_err(|_| error)
    }

    /// Whether the `:` at the cursor starts `:Name(`.
    fn is_old_call(&mut self) -> bool {
        let before = self.cursor;
        self.advance();
        let is_call = matches!(self.kind(), Kind::Name(_)) && self.peek() == Kind::Mark(b'(');
        self.cursor = before;
        is_call
    }

    /// Whether the name at the cursor and the colon after it are a label, rather than a
    /// pseudocommand whose first argument is left out.
    fn is_kick_label(&mut self, name: Name) -> bool {
        let is_entry = self.word() == Word::Pseudo(Pseudo::Entry);
        let is_spaced = !self.is_followed_by(":");
        if is_spaced && self.dialect == Dialect::Kick {
            self.reader.spaced_labels.insert(name);
        }
        let may_be_call = is_entry || is_spaced && self.reader.pseudocommands.contains(&name);
        !may_be_call || !self.has_arguments_after_colon()
    }

    /// Adds a definition, which `@` may have sent to the outermost scope.
    pub(super) fn push_definition(
        &mut self,
        block: &mut Block,
        kind: StatementKind,
        span: Span,
        is_global: bool,
    ) {
        let kind = if is_global {
            StatementKind::Global(Box::new(Statement { kind, span }))
        } else {
            kind
        };
        self.push(block, kind, span);
    }

    fn has_arguments_after_colon(&mut self) -> bool {
        let before = self.cursor;
        self.advance();
        self.advance();
        let is_label = self.at_end()
            || self.word().is_instruction()
            || matches!(self.kind(), Kind::Dotted(_))
            || self.at(b'{') && self.dialect == Dialect::Kick;
        self.cursor = before;
        !is_label
    }

    /// `#import`, `#importif` or `#importonce`.
    fn import_directive(&mut self, block: &mut Block) -> Parsed<()> {
        let start = self.advance();
        if self.dialect == Dialect::Rust && self.at(b'[') {
            let fix = "put `#[cfg]` on a whole `module!` or program, and write one for each case";
            return fail(start, "an attribute cannot apply to assembly", fix);
        }
        let (_, name) = self.name("a preprocessor directive")?;
        match self.text(name) {
            "import" => self.include(block),
            "importonce" => self.import_once(),
            "importif" => {
                let (lexer, token) = (self.cursor.lexer, self.cursor.token);
                let mut line = Line { lexer, token, file: self.file, reader: self.reader };
                let holds = line.condition(0);
                (self.cursor.lexer, self.cursor.token) = (line.lexer, line.token);
                if holds {
                    return self.include(block);
                }
                self.string("the name of a file")?;
                self.expect_end()
            }
            other => fail(
                self.since(start),
                format!("unknown preprocessor directive `#{other}`"),
                "write `#import`, `#importif`, `#importonce`, `#define`, `#undef` or `#if`",
            ),
        }
    }

    fn kick_directive(
        &mut self,
        directive: Directive,
        span: Span,
        block: &mut Block,
    ) -> Parsed<()> {
        let kind = match directive {
            Directive::Pc => return self.origin(span, block),
            Directive::Import => return self.import(span, block),
            Directive::ImportOnce => return self.import_once(),
            Directive::Fill | Directive::FillWord | Directive::LoHiFill => self.fill(directive)?,
            Directive::Macro => return self.kick_macro(MacroStyle::Function, block),
            Directive::Pseudocommand => return self.kick_macro(MacroStyle::Pseudocommand, block),
            Directive::Namespace => {
                let (name, span) = self.name("a namespace")?;
                return self.scope(ScopeStyle::Namespace(name), span, block);
            }
            Directive::FileNamespace => return self.file_namespace(block),
            Directive::ZeroPage if self.opens_zero_page_block() => {
                return self.scope(ScopeStyle::ZeroPage, span, block);
            }
            Directive::PseudoPc => {
                let address = self.expression()?;
                return self.scope(ScopeStyle::Relocated(address), span, block);
            }
            Directive::Exact => {
                self.reader.tree.is_exact = true;
                return self.expect_end();
            }
            // It only tells another debugger what to show.
            Directive::Watch => {
                self.operands(Style::Values)?;
                return self.expect_end();
            }
            Directive::Plugin => {
                let plugin = self.text(self.span()).trim_matches('"');
                return plugin_needed(span.to(self.span()), plugin);
            }
            Directive::Movable => StatementKind::Movable,
            Directive::Probe => {
                let (_, name) = self.name("a probe")?;
                match ProbeKind::ALL.iter().find(|(known, _)| *known == self.text(name)) {
                    Some(&(_, kind)) => StatementKind::Probe(kind),
                    None => return fail(name, "unknown probe", "see `ProbeKind`"),
                }
            }
            Directive::Segment
            | Directive::SegmentDef
            | Directive::SegmentOut
            | Directive::MemBlock
            | Directive::File
            | Directive::Disk => return self.placement(directive, span, block),
            _ => return self.script_directive(directive, span, block),
        };
        self.push(block, kind, span);
        Ok(())
    }

    /// Whether `.zp` goes on with a block of labels. In a macro, braces may also hold a Rust value.
    fn opens_zero_page_block(&mut self) -> bool {
        let rest = &self.source()[self.span().start as usize..];
        let has_statements = || rest.split('}').next().is_some_and(|inside| inside.contains(';'));
        self.kind() == Kind::End
            || self.at(b'{') && (self.dialect == Dialect::Kick || has_statements())
    }

    pub(super) fn scope(&mut self, style: ScopeStyle, span: Span, block: &mut Block) -> Parsed<()> {
        let scope = Scope { style, body: self.braces()? };
        self.push(block, StatementKind::Scope(Box::new(scope)), span);
        Ok(())
    }

    /// A namespace that holds the rest of the file.
    fn file_namespace(&mut self, block: &mut Block) -> Parsed<()> {
        let (name, span) = self.name("a namespace")?;
        self.expect_end()?;
        let scope = Scope { style: ScopeStyle::Namespace(name), body: self.inner_statements()? };
        self.push(block, StatementKind::Scope(Box::new(scope)), span);
        Ok(())
    }

    /// `count, value` or `count, [value, value]`.
    fn fill(&mut self, directive: Directive) -> Parsed<StatementKind> {
        let count = self.expression()?;
        if !self.comma() {
            self.expect(b',')?;
        }
        let before = self.cursor;
        let pattern = if self.at(b'[') { self.bracketed_terms(b']')? } else { Vec::new() };
        let values = if pattern.len() > 1 {
            pattern
        } else {
            self.cursor = before;
            vec![self.expression()?]
        };
        self.expect_end()?;
        let width = if directive == Directive::FillWord { 2 } else { 1 };
        let (is_split, index) = (directive == Directive::LoHiFill, Some(self.intern("i")));
        Ok(StatementKind::Fill(Box::new(Fill { count, values, width, is_split, index })))
    }

    /// `binary "file", offset, length`, `c64 …`, `text …` or `source "file"`.
    fn import(&mut self, span: Span, block: &mut Block) -> Parsed<()> {
        let (_, kind) = self.name("a kind of import")?;
        match self.text(kind) {
            "binary" => self.include_binary(FileFormat::Raw, span, block),
            "c64" => self.include_binary(FileFormat::C64, span, block),
            "text" => self.include_binary(FileFormat::Text, span, block),
            "source" => self.include(block),
            other => fail(
                kind,
                format!("unknown kind of import `{other}`"),
                "write `.import binary`, `.import c64`, `.import text` or `#import`",
            ),
        }
    }

    fn kick_macro(&mut self, style: MacroStyle, block: &mut Block) -> Parsed<()> {
        let is_global = self.eat(b'@');
        let (name, span) = self.name("a macro")?;
        if style == MacroStyle::Function {
            self.reader.macros.insert(name, style);
            self.expect(b'(')?;
        } else if self.reader.pseudocommands.insert(name) {
            self.reader.has_late_pseudocommand |= self.reader.spaced_labels.contains(&name)
                || self.reader.context.names.word(name).is_instruction();
        }
        let parameters = self.parameters()?;
        if style == MacroStyle::Function {
            self.expect(b')')?;
        }
        let body = if style == MacroStyle::Function { self.body() } else { self.braces() }?;
        let definition = Macro { name, parameters, body, style, is_global };
        self.push(block, StatementKind::Macro(Box::new(definition)), span);
        Ok(())
    }

    /// Names split by `,` or `:`.
    pub(super) fn parameters(&mut self) -> Parsed<Vec<Name>> {
        let mut names = Vec::new();
        while matches!(self.kind(), Kind::Name(_)) {
            let (name, span) = self.name("a parameter")?;
            if names.len() == usize::from(u8::MAX) {
                return fail(span, "more than 255 names, which is the limit", "split the list");
            }
            if names.contains(&name) {
                return fail(span, format!("`{}` is listed twice", self.text(span)), "rename one");
            }
            names.push(name);
            if !self.comma() && !self.eat(b':') {
                break;
            }
        }
        Ok(names)
    }

    pub(super) fn skip_ends(&mut self) {
        while self.kind() == Kind::End {
            self.advance();
        }
    }

    /// A block in braces, or one statement.
    pub(super) fn body(&mut self) -> Parsed<Block> {
        while self.kind() == Kind::End && self.text(self.span()) != ";" {
            self.advance();
        }
        if self.at(b'{') {
            return self.braces();
        }
        let mut block = Vec::new();
        self.nested(|parser| parser.kick_statement(&mut block))?;
        Ok(block)
    }

    fn inner_statements(&mut self) -> Parsed<Block> {
        let mut block = Vec::new();
        self.nested(|parser| {
            parser.kick_statements(&mut block);
            Ok(block)
        })
    }

    pub(super) fn braces(&mut self) -> Parsed<Block> {
        self.skip_ends();
        let open = self.span();
        self.expect(b'{')?;
        let block = self.inner_statements()?;
        if self.eat(b'}') {
            Ok(block)
        } else {
            fail(open, "this `{` is never closed", "add its `}`")
        }
    }
}
