//! Syntax tree to items: macros and loops are unrolled, and names become symbols.
//!
//! Whatever depends on an address stays an expression. Where a script has needed the number itself
//! it has had a guess, and the pipeline expands the source again if layout proves that wrong.

mod assert;
mod bytecode;
mod call;
mod classic;
mod control;
mod data;
mod declare;
mod exact;
mod machine;
mod macros;
mod module;
mod parameters;
mod placement;
mod predefined;
mod settings;

use sweet16_base::context::Context;
use sweet16_base::ir::item::Kind;
use sweet16_base::ir::segments::Plan;
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::symbol::{ScopeId, SymbolId};
use sweet16_base::ir::unit::Unit;
use sweet16_base::language::Dialect;
use sweet16_base::language::encoding::Encoding;
use sweet16_base::settings::Options;
use sweet16_base::source::FileId;

use crate::script::{Answers, Evaluator, Guesses, Modes};
use crate::syntax::tree::{Statement, StatementKind, Tree};
use crate::syntax::{Input, Reader, Source};
use classic::{Classic, Store};
pub(crate) use exact::ForwardOperands;
use macros::Macros;
use module::Modules;
use placement::Placer;
use settings::Choices;

/// What an earlier round has found out.
#[derive(Default)]
pub struct Hindsight {
    pub answers: Answers,
    /// The bytes of each `.segmentout`.
    pub inclusions: Vec<Vec<u8>>,
    /// Whether an `.if` on addresses keeps both arms, for layout to choose between. That limits
    /// what the arms may do, but settles a long chain of such conditions at once.
    pub defers_conditions: bool,
}

pub struct Expansion {
    pub unit: Unit,
    pub settings: Settings,
    pub plan: Plan,
    pub guesses: Guesses,
    pub forward_operands: ForwardOperands,
}

/// Expands the user's program, unless a limit stops it.
pub fn program(
    Source { tree, body }: &Source,
    options: &Options,
    hindsight: Hindsight,
    context: &mut Context,
) -> Option<Expansion> {
    let mut unit = Unit::default();
    unit.items.reserve(tree.statements + 2048);
    unit.symbols.reserve(context.names.count());
    let batches = Store::default();
    let mut expander =
        Expander::new(tree, &batches, ScopeId::PROGRAM, options, hindsight, &mut unit, context);
    expander.modules.program = body;
    expander.script.kick.is_exact = options.exact || tree.is_exact;
    expander.predefine(options);
    expander.begin_program();
    expander.block(body);
    if expander.script.budget.is_stopped() {
        return None;
    }
    expander.script.resolve_pending(0);
    expander.end_classic();
    expander.end_segments();
    let forward_operands = expander.compare_with_kick();
    expander.append_asserted_code();
    let settings = expander.end_program();
    let Expander { script: Evaluator { guesses, memory, .. }, placer, .. } = expander;
    let mut plan = placer.into_plan();
    memory.heap.request_output_files(&mut plan.requests);
    Some(Expansion { unit, settings, plan, guesses, forward_operands })
}

/// Appends the items of one of our own sources, which is configured by the constants in `scope`.
/// `import` gives each source that it imports.
pub fn built_in(
    input: Input,
    import: fn(&str) -> Input,
    scope: ScopeId,
    settings: &Settings,
    unit: &mut Unit,
    context: &mut Context,
) {
    let mut reader = Reader::built_in(context, import);
    let (body, tree) = (&reader.parse(input), &reader.tree);
    let options =
        Options { cpu: Some(settings.cpu), target: settings.target, ..Options::default() };
    let batches = Store::default();
    let mut expander =
        Expander::new(tree, &batches, scope, &options, Hindsight::default(), unit, context);
    expander.block(body);
    expander.script.resolve_pending(0);
}

struct Expander<'a> {
    script: Evaluator<'a>,
    macros: Macros<'a>,
    classic: Classic<'a>,
    modules: Modules<'a>,
    choices: Choices<'a>,
    placer: Placer,
    /// See [`Hindsight::defers_conditions`].
    defers_conditions: bool,
    /// The label just before this statement, which gives a block or a macro call its name.
    label_before: Option<SymbolId>,
}

impl<'a> Expander<'a> {
    fn new(
        tree: &'a Tree,
        batches: &'a Store,
        root: ScopeId,
        options: &'a Options,
        hindsight: Hindsight,
        unit: &'a mut Unit,
        context: &'a mut Context,
    ) -> Self {
        let choices = Choices::new(options);
        let encoding = match context.file(FileId::default()).dialect {
            Dialect::Classic => Encoding::Ascii,
            Dialect::Kick | Dialect::Rust => choices.platform().encoding,
        };
        let mut modes = Modes::new(encoding, options.cpu.unwrap_or(choices.platform().cpu));
        modes.set_engine(options.engine.unwrap_or_default());
        let guesses = Guesses::new(hindsight.answers, choices.platform().load_address);
        Self {
            placer: Placer::new(hindsight.inclusions),
            script: Evaluator::new(tree, root, modes, guesses, unit, context),
            macros: Macros::default(),
            classic: Classic::new(tree, batches),
            modules: Modules::default(),
            choices,
            defers_conditions: hindsight.defers_conditions,
            label_before: None,
        }
    }

    /// Expands statements that begin a scope.
    fn block(&mut self, body: &'a [Statement]) {
        self.declare_all(body);
        self.statements(body);
    }

    fn statements(&mut self, body: &'a [Statement]) {
        for statement in body {
            if !self.script.may_go_on(statement.span) {
                return;
            }
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        let (span, tree) = (statement.span, self.script.tree);
        let label_before = self.label_before.take();
        match &statement.kind {
            StatementKind::Call(name, operands, prefix) => {
                self.call(*name, tree.operands(operands), *prefix, label_before, span);
            }
            StatementKind::Label(_)
            | StatementKind::Constant(..)
            | StatementKind::ScriptConstant(..)
            | StatementKind::Variable(..) => self.definition(statement, false),
            StatementKind::Global(inner) => self.definition(inner, true),
            StatementKind::LocalLabel(name) => {
                let symbol = self.script.declare_cheap_local(*name);
                self.script.label(symbol, span);
            }
            StatementKind::RepeatedLabel(name, next_term) => {
                let symbol = self.script.repeated_label(*name, *next_term, span);
                self.note_if_zero_page(symbol);
            }
            StatementKind::LocalConstant(name, term) => {
                let symbol = self.script.declare_cheap_local(*name);
                self.script.constant(symbol, *term, false, span);
            }
            StatementKind::Eval(term) => _ = self.script.value(*term),
            StatementKind::Set(name, term) => self.script.set(*name, *term, span),
            StatementKind::Origin(term, segment) => self.origin(*term, *segment, span),
            StatementKind::Placement(placement) => self.placement(placement, span),
            StatementKind::Data(width, values) => self.data(*width, tree.operands(values), span),
            StatementKind::Text(term) => self.text(*term, span),
            StatementKind::Fill(fill) => self.fill(fill, label_before, span),
            StatementKind::Binary(binary) => self.binary_file(binary, span),
            StatementKind::Align(term) => {
                let boundary = self.script.arg(*term);
                self.script.push(Kind::Align(boundary), span);
            }
            StatementKind::Scope(scope) => self.scope_block(scope, label_before, span),
            StatementKind::If(conditional) => self.conditional(conditional, label_before, span),
            StatementKind::For(repetition) if repetition.is_script => {
                _ = self.script.run_loop(repetition, span)
            }
            StatementKind::For(repetition) => self.for_loop(repetition, label_before, span),
            StatementKind::Classic(file) => self.classic_file(file),
            StatementKind::Macro(definition) => self.define_macro(definition, span),
            StatementKind::Function(definition) => self.script.define_function(definition, span),
            StatementKind::Return(_) => {
                self.script.error(
                    span,
                    "`.return` is outside a function",
                    "to end a macro early, use `.if`",
                );
            }
            StatementKind::Define(definition) => {
                self.script.run_definition(&definition.0, &definition.1, span)
            }
            StatementKind::Print(term) => self.script.print(*term),
            StatementKind::Assert(assert) => self.assert(assert, span),
            StatementKind::ErrorIf(condition, message) => {
                _ = self.script.error_if(*condition, *message, span)
            }
            StatementKind::Setting(setting) => self.setting(*setting, span),
            StatementKind::Use(name, module) => self.use_module(*name, *module, span),
            StatementKind::Keep(labels) => {
                for label in self.script.tree.operands(labels) {
                    let label = self.script.plain(label);
                    self.script.unit.kept.push((label.expr, self.script.place(label.span)));
                }
            }
            StatementKind::EngineHere => self.script.push(Kind::EngineHere, span),
            StatementKind::Movable => self.script.push(Kind::Movable, span),
            StatementKind::Probe(kind) => self.script.push(Kind::Probe(*kind), span),
            StatementKind::Deferred(error) => {
                self.script.context.report(self.script.call, (**error).clone());
                // Every name in the missing file would be an error too.
                self.script.budget.stop();
            }
            StatementKind::Invalid => self.script.push(Kind::Invalid, span),
        }
    }
}
