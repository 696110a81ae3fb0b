//! Classic syntax, a line at a time, as ca65 reads it.
//!
//! A line is rewritten by `.define`s and functions, its label is taken off, and what is left opens or
//! closes a block, calls a macro, or is parsed. Parsed lines wait in a batch until something needs
//! their effect.

mod conditions;
mod functions;
mod lists;
mod macros;
mod processors;
mod rewrite;
mod scopes;
mod segments;
mod shadowing;
mod sizes;
mod spelling;
mod store;
mod widths;

use rustc_hash::{FxHashMap, FxHashSet};
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::symbol::{Definition as Defined, ScopeId, SymbolId, Symbols};
use sweet16_base::language::vocabulary::{Directive, Word};
use sweet16_base::language::{Dialect, Name};
use sweet16_base::source::Span;

use super::Expander;
use crate::syntax::NAME_RULE;
use crate::syntax::classic::{Batch, Definition, Vocabulary};
use crate::syntax::token::{Lines, Token, TokenKind, lines};
use crate::syntax::tree::{ClassicFile, Statement, StatementKind, TermId, Tree};
pub(super) use store::Store;

/// What a batch costs, in steps. It stays in memory until expansion ends.
const BATCH_STEPS: usize = 4;

/// What classic lines leave for those that follow.
pub(super) struct Classic<'a> {
    /// The tree that was read with the sources.
    pub tree: &'a Tree,
    /// Where the next batch is to be kept.
    batches: &'a Store,
    batch: Batch,
    macros: macros::Macros,
    scopes: Vec<scopes::Open>,
    segments: segments::Segments,
    spelling: spelling::Spelling,
    sizes: FxHashMap<SymbolId, Expr>,
    /// The label of the current line, and where its bytes start.
    measured: Option<(SymbolId, sizes::Mark)>,
    /// The names that are said to be in zero page, even before their definition.
    zero_page_names: FxHashSet<Name>,
    /// `.cpu`, if a directive has named a processor that ours stands in for.
    cpu_bits: Option<u16>,
    is_smart: bool,
    /// How many files, macros and conditions are open.
    files: usize,
    calls: usize,
    conditions: usize,
    /// Set by `.end` and `.exitmacro`, until the lines that they end have been left.
    leaving: Option<Directive>,
    /// Within a `.repeat` of the current macro, whether `.exitmacro` waits for the loop to finish.
    leaves_after_loop: Option<bool>,
}

impl<'a> Classic<'a> {
    pub fn new(tree: &'a Tree, batches: &'a Store) -> Self {
        Self {
            tree,
            batches,
            batch: Batch::default(),
            macros: Default::default(),
            scopes: Vec::new(),
            segments: Default::default(),
            spelling: Default::default(),
            sizes: FxHashMap::default(),
            measured: None,
            zero_page_names: FxHashSet::default(),
            cpu_bits: None,
            is_smart: false,
            files: 0,
            calls: 0,
            conditions: 0,
            leaving: None,
            leaves_after_loop: None,
        }
    }
}

impl Expander<'_> {
    pub(super) fn classic_file(&mut self, file: &ClassicFile) {
        let open = self.classic.scopes.len();
        self.classic.files += 1;
        self.classic_lines(&file.tokens);
        self.classic.files -= 1;
        self.close_scopes_after(open);
        self.warn_of_edasm(&file.tokens);
        if self.classic.files == 0 {
            self.classic.leaving = None;
        }
    }

    pub(super) fn end_classic(&mut self) {
        self.warn_of_high_bytes();
        self.join_segments();
    }

    /// The lines of a file, of a macro or of one round of a loop.
    fn classic_lines(&mut self, tokens: &[Token]) {
        let (mut rest, mut conditions) = (lines(tokens), Vec::new());
        self.classic.measured = None;
        while self.classic.leaving.is_none()
            && let Some(line) = rest.next()
            && self.script.may_go_on(line[0].span)
        {
            if !self.conditional_line(line, rest, &mut conditions) {
                let renamed = self.with_usual_mnemonic(line);
                let line = renamed.as_deref().unwrap_or(line);
                // A function may ask about the label of its own line.
                let (label, line) = match self.split_label(line) {
                    Some((_, rest)) if line.len() - rest.len() == 2 => line.split_at(2),
                    _ => line.split_at(0),
                };
                let label = self.rewritten(label);
                let stray = self.labels(&label);
                self.classic_statement(stray, &mut rest);
                let line = self.rewritten(line);
                let statement = self.labels(&line);
                if !self.conditional_line(statement, rest, &mut conditions) {
                    self.classic_statement(statement, &mut rest);
                }
                self.end_line();
            }
        }
        self.flush();
        self.close_conditions(conditions);
        self.script.tree = self.classic.tree;
    }

    fn split_label<'t>(&self, line: &'t [Token]) -> Option<(Token, &'t [Token])> {
        let (symbols, scope) = (&self.script.unit.symbols, self.script.scopes.current());
        let vocabulary = Vocabulary {
            names: &self.script.context.names,
            is_macro: &|name| self.classic.macros.is_defined(name),
            is_symbol: &|name| symbols.find(scope, name).is_some(),
        };
        vocabulary.split_label(line)
    }

    /// Defines the labels that a line starts with, and gives the rest of it.
    fn labels<'t>(&mut self, mut line: &'t [Token]) -> &'t [Token] {
        while !self.is_in_fields()
            && let Some((label, rest)) = self.split_label(line)
        {
            let kind = match label.kind {
                TokenKind::Name(name) => StatementKind::Label(name),
                TokenKind::Local(name) => StatementKind::LocalLabel(name),
                _ => StatementKind::RepeatedLabel(self.script.context.names.intern(""), TermId(0)),
            };
            self.add_statement(kind, label.span);
            self.measure_line(label);
            line = rest;
        }
        line
    }

    fn classic_statement(&mut self, line: &[Token], rest: &mut Lines) {
        let Some(&first) = line.first() else { return };
        if self.is_in_fields() && self.field_line(line) {
            return;
        }
        let names = &self.script.context.names;
        if let Some(definition) = Definition::of(line, names) {
            return self.classic_definition(&definition);
        }
        if let TokenKind::Name(name) = first.kind
            && self.classic.macros.is_called_by(name, names.word(name))
            && !self.is_macro_hidden(name)
        {
            return self.call_classic(name, &line[1..], first.span);
        }
        match first.word(&self.script.context.names) {
            Word::Directive(directive) if directive.belongs_to(Dialect::Classic) => {
                self.classic.spelling.note_directive(first);
                self.classic_directive(directive, line, rest);
            }
            _ if first.is(b'*') && matches!(line.get(1), Some(next) if next.is(b'=')) => {
                self.star_origin(&line[1..], first.span);
            }
            word => {
                self.refuse_smart_width(word, first.span);
                self.add_line(line);
            }
        }
    }

    fn classic_directive(&mut self, directive: Directive, line: &[Token], rest: &mut Lines) {
        use Directive::*;
        let span = line[0].span;
        match directive {
            Include | Use | MacroPack => self.prepared(line[0]),
            Macro => self.define_classic(line, rest),
            Repeat => self.repeat(line, rest),
            Define | Undefine | DeleteMacro | ExitMacro => self.manage_macros(directive, line),
            Proc | Scope | Struct | Union | Enum => self.open_scope(directive, line, *rest),
            EndProc | EndScope | EndStruct | EndUnion | EndEnum => {
                self.close_scope(directive, line)
            }
            Tag => self.tag(line),
            Org => self.classic_origin(line, span),
            Segment | StandardSegment | PushSegment | PopSegment | Relocate => {
                self.segment_directive(directive, line)
            }
            Feature => self.features(line),
            CharacterMap => self.map_character(line),
            Import | Export | ExportZeroPage => self.exports(directive, line),
            Warning => self.source_warning(line),
            End if self.is_decided("end the source", span) => self.classic.leaving = Some(End),
            Smart => self.classic.is_smart = !self.is_off(line),
            Case if self.is_off(line) => {
                self.script.error(span, "names always keep their case", "spell each name one way")
            }
            Ignored | Local | Case | End => {}
            _ => {
                self.note_cpu(directive, line);
                self.add_line(line);
                if directive == Fatal && self.script.undecided_from.is_none() {
                    self.flush();
                    // A message that waits for an address has not been reported yet.
                    if self.script.context.has_errors() {
                        self.script.budget.stop();
                    }
                }
            }
        }
    }

    fn classic_definition(&mut self, definition: &Definition) {
        let Definition { name: token, operator, value } = *definition;
        let directive = operator.directive(&self.script.context.names);
        self.classic.spelling.note_directive(operator);
        let term = self.parse_value(operator, value);
        let kind = match (token.kind, directive == Some(Directive::Set)) {
            (TokenKind::Name(name), false) => StatementKind::Constant(name, term),
            (TokenKind::Local(name), false) => StatementKind::LocalConstant(name, term),
            (TokenKind::Name(name), true) => StatementKind::Set(name, term),
            _ => return self.script.error(token.span, "a variable cannot have `@`", "remove it"),
        };
        self.add_statement(kind, token.span);
    }

    /// `.export` and its kin speak to a linker. But they may define a name, or put it in zero page.
    fn exports(&mut self, directive: Directive, line: &[Token]) {
        let may_import =
            !line[0].text(&self.script.context.names).to_ascii_lowercase().starts_with(".export");
        for &entry in &lists::split_outside_brackets(&line[1..]) {
            let [first, attributes @ ..] = entry else { continue };
            let (size, value) = match attributes {
                [colon, size, value @ ..] if colon.is(b':') => (Some(size), value),
                _ => (None, attributes),
            };
            let is_zero_page = directive == Directive::ExportZeroPage
                || size.is_some_and(|it| self.is_zero_page(it));
            if is_zero_page
                && may_import
                && let Some(name) = first.symbol_name()
            {
                self.classic.zero_page_names.insert(name);
            }
            let line = [&[*first], value].concat();
            if let Some(definition) = Definition::of(&line, &self.script.context.names) {
                self.classic_definition(&definition);
            }
        }
    }

    fn is_zero_page(&self, size: &Token) -> bool {
        let text = size.text(&self.script.context.names).to_ascii_lowercase();
        matches!(&*text, "zeropage" | "zp" | "direct")
    }

    fn is_off(&self, line: &[Token]) -> bool {
        let names = &self.script.context.names;
        line.get(1).is_some_and(|it| it.is(b'-') || it.text(names).eq_ignore_ascii_case("off"))
    }

    fn source_warning(&mut self, line: &[Token]) {
        if let Some(text) = self.string_after(line[0], &line[1..]) {
            self.script.context.report(self.script.call, Diagnostic::warning(line[0].span, text));
        }
    }

    /// Runs what was read with the file for `.include`, `.use` or `.macpack`.
    fn prepared(&mut self, directive: Token) {
        self.flush();
        let tree = self.classic.tree;
        self.script.tree = tree;
        if let Some(block) = tree.prepared.get(&directive.written)
            && self.descend(directive.span)
        {
            self.block(block);
            self.script.budget.ascend();
        }
    }

    fn add_statement(&mut self, kind: StatementKind, span: Span) {
        self.classic.batch.statements.push(Statement { kind, span });
    }

    fn add_line(&mut self, line: &[Token]) {
        let line = self.respelt(line);
        self.classic.batch.parse_statement(&line, self.script.call, self.script.context);
    }

    fn parse_value(&mut self, before: Token, value: &[Token]) -> TermId {
        let line = [&[before.with(TokenKind::Mark(b','))], value].concat();
        let line = self.respelt(&line);
        self.classic.batch.parse_value(&line, self.script.call, self.script.context)
    }

    /// A term that can be evaluated now.
    fn term_after(&mut self, before: Token, value: &[Token]) -> TermId {
        let term = self.parse_value(before, value);
        self.flush();
        term
    }

    fn number_after(&mut self, before: Token, value: &[Token]) -> Option<f64> {
        let term = self.term_after(before, value);
        let arg = self.script.arg(term);
        self.script.constant_now(arg, "stand here")
    }

    fn string_after(&mut self, before: Token, value: &[Token]) -> Option<String> {
        if let [only] = value
            && let Some(text) = only.string(&self.script.context.names)
        {
            return Some(text.into());
        }
        self.script.error(
            value.first().unwrap_or(&before).span,
            "expected one string",
            "put it in double quotes",
        );
        None
    }

    fn name_after(&mut self, before: Token, value: &[Token], of: &str) -> Option<Name> {
        if let [Token { kind: TokenKind::Name(name), .. }] = value {
            return Some(*name);
        }
        let span = value.last().unwrap_or(&before).span;
        self.script.error(span, format!("expected the name of {of}"), NAME_RULE);
        None
    }

    fn expect_line_end(&mut self, line: &[Token]) {
        if let Some(extra) = line.get(1) {
            self.script.error(
                extra.span,
                "expected the end of the line",
                "start a comment with `;`",
            );
        }
    }

    /// The symbol that `name`, `@name`, `::name` or `scope::name` has been defined as so far.
    fn defined_symbol(&mut self, path: &[Token]) -> Option<SymbolId> {
        self.flush();
        if !lists::is_path(path) {
            self.script.error(
                path.first()?.span,
                "expected a name",
                "write `name` or `scope::name`",
            );
            return None;
        }
        let (scopes, symbols) = (&mut self.script.scopes, &mut self.script.unit.symbols);
        let start = match path[0].kind {
            TokenKind::Local(_) => scopes.cheap_locals(symbols),
            TokenKind::Name(_) => scopes.current(),
            _ => scopes.root(),
        };
        let path = &path[usize::from(path[0].symbol_name().is_none())..];
        let mut symbol = nearest_defined(symbols, start, path[0].symbol_name()?)?;
        for token in &path[1..] {
            if let Some(name) = token.symbol_name() {
                symbol = symbols.get(symbols[symbol].members?, name)?;
            }
        }
        (symbols[symbol].definition != Defined::Awaited).then_some(symbol)
    }

    /// `.defined(path)`. To ca65, the name of a scope or a type is no symbol.
    fn is_defined(&mut self, path: &[Token]) -> bool {
        let Some(symbol) = self.defined_symbol(path) else { return false };
        self.script.unit.symbols[symbol].definition != Defined::Namespace
    }

    /// Expands the lines that wait. Their terms can then be evaluated.
    fn flush(&mut self) {
        let batch = &mut self.classic.batch;
        if batch.statements.is_empty() && batch.tree.terms.is_empty() {
            return;
        }
        batch.tree.terms.shrink_to_fit();
        batch.statements.shrink_to_fit();
        self.classic.spelling.note_high_byte_sums(&batch.tree.high_byte_sums);
        let (Batch { tree, statements }, next) = self.classic.batches.keep(std::mem::take(batch));
        self.classic.batches = next;
        self.script.budget.spend(BATCH_STEPS);
        self.script.tree = tree;
        for statement in statements {
            if !self.script.is_within_limits(statement.span) {
                return;
            }
            self.statement(statement);
        }
    }
}

/// The symbol of this name that is nearest to `scope`, of those that have been defined so far.
fn nearest_defined(symbols: &Symbols, scope: ScopeId, name: Name) -> Option<SymbolId> {
    for scope in symbols.outwards(scope) {
        if let Some(symbol) = symbols.get(scope, name)
            && symbols[symbol].definition != Defined::Awaited
        {
            return Some(symbol);
        }
    }
    None
}
