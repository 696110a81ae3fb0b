//! The passes of one assembly, in order.

use sweet16_base::context::{CallId, Context};
use sweet16_base::diagnostic::{Diagnostic, Severity};
use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::segments::Plan;
use sweet16_base::ir::settings::Settings;
use sweet16_base::ir::unit::Unit;
use sweet16_base::language::Dialect;
use sweet16_base::limits;
use sweet16_base::settings::{Check, Options};
use sweet16_base::source::{FileId, Span};
use sweet16_front::expand::{self, Expansion, Hindsight};
use sweet16_front::script::{RustUse, rust_values};
use sweet16_front::syntax::{
    Input, Read, Source, hint_at_other_syntax, likely_dialect, name_other_assemblers, read,
};

use crate::passes::call_stubs::{self, NativeLabel};
use crate::passes::emit::{self, Image, Output};
use crate::passes::link::{self, Linked};
use crate::passes::rust_data::{self, Parted, Shifts};
use crate::passes::segments::{self, Arranged};
use crate::passes::{bare, basic_calls, check, equates, mistakes, modules, place};

/// How many of the last printed lines are shown with errors.
const PRINTED_WITH_ERRORS: usize = 20;

/// An assembly that has run to its end, or as far as its errors let it.
pub(super) struct Outcome {
    pub context: Context,
    /// Present if there were no errors.
    pub built: Option<Built>,
}

/// What the passes have made of a source.
pub(super) struct Built {
    pub unit: Unit,
    pub settings: Settings,
    pub linked: Linked,
    pub native_labels: Vec<NativeLabel>,
    /// Whether a Rust constant that the program calls is in BASIC's ROM, if it calls any.
    pub rust_calls_basic: Option<Expr>,
    pub output: Output,
    pub arranged: Arranged,
    pub image: Image,
    /// How Rust data moves addresses, if there is any.
    pub shifts: Option<Shifts>,
    pub parted: Parted,
}

pub(super) fn run(input: Input, options: &Options) -> Outcome {
    let (name, path, dialect) = (input.name.clone(), input.path.clone(), input.dialect);
    let outcome = assemble(read(input, options), options);
    // Kick's users name files `.s` too.
    let text = outcome.context.sources.text(FileId::default());
    if outcome.context.has_errors()
        && dialect == Dialect::Classic
        && options.syntax.is_none()
        && likely_dialect(text) == Some(Dialect::Kick)
    {
        let input = Input { name, path, text: text.to_owned().into(), dialect: Dialect::Kick };
        let as_kick = read(input, options);
        if !as_kick.context.has_errors() {
            return assemble(as_kick, options);
        }
    }
    outcome
}

fn assemble(Read { mut context, source, warnings }: Read, options: &Options) -> Outcome {
    let (mut source, mut built) = (source, None);
    with_deep_stack(source.as_ref().is_some_and(Source::may_recurse), &mut || {
        if let Some(source) = source.take() {
            built = settle(source, options, &mut context);
        }
    });
    if !context.allows(Check::CommentedCode) {
        for warning in warnings {
            context.report(CallId::default(), warning);
        }
    }
    tidy_diagnostics(&mut context);
    // What a script has printed is most wanted when it fails.
    if context.has_errors() && !context.printed.is_empty() {
        let printed = std::mem::take(&mut context.printed);
        let last = printed[printed.len().saturating_sub(PRINTED_WITH_ERRORS)..].join("\n");
        let warning = Diagnostic::unplaced(format!("the source has printed:\n{last}"));
        context.diagnostics.push(Diagnostic { severity: Severity::Warning, ..warning });
    }
    if context.has_errors() {
        built = None;
    }
    Outcome { built, context }
}

/// Expands a module on its own, for its errors and for the Rust values that it has.
pub(super) fn check_module(input: Input, options: &Options) -> (Context, Vec<(Span, RustUse)>) {
    let Read { mut context, source, .. } = read(input, options);
    let mut values = Vec::new();
    if let Some(source) = &source {
        with_deep_stack(source.may_recurse(), &mut || {
            if let Some(it) = expand::program(source, options, Hindsight::default(), &mut context) {
                values = rust_values(source, &it.unit, &context);
            }
        });
    }
    // `@name` is for the program that uses the module to define.
    let Context { diagnostics, sources, .. } = &mut context;
    diagnostics.retain(|found| {
        let is_global = |at: Span| sources.text(at.file)[at.start as usize..].starts_with('@');
        found.severity == Severity::Error && !found.span.is_some_and(is_global)
    });
    tidy_diagnostics(&mut context);
    (context, values)
}

/// Runs `work`, if need be on a stack that is deep enough for the recursion that scripts are allowed.
fn with_deep_stack(is_needed: bool, work: &mut (dyn FnMut() + Send)) {
    if !is_needed {
        return work();
    }
    let thread = std::thread::Builder::new().stack_size(limits::SCRIPT_STACK_BYTES);
    // The scope waits for the thread, and passes on a panic.
    let has_run = std::thread::scope(|scope| thread.spawn_scoped(scope, &mut *work).is_ok());
    // Some platforms have no threads.
    if !has_run {
        work();
    }
}

/// Builds the source, again and again until the addresses that its scripts have used are right.
fn settle(source: Source, options: &Options, context: &mut Context) -> Option<Built> {
    let (start, mut hindsight, mut source) =
        (context.checkpoint(), Hindsight::default(), Some(source));
    let mut round = 1;
    loop {
        let Expansion { unit, settings, plan, guesses, forward_operands } =
            expand::program(source.as_ref()?, options, hindsight, context)?;
        if guesses.is_empty() && plan.is_empty() {
            // This round is the last, and the later passes can use the tree's memory.
            source = None;
        }
        let mut built = build(unit, settings, &plan, options.bare, context)?;
        let (answers, first_wrong) = guesses.check(&built.unit);
        let Some(unsettled) = first_wrong.or(built.arranged.first_stale) else {
            guesses.report_unanswered(&built.unit, context);
            forward_operands.warn(&built.unit, context);
            return Some(built);
        };
        context.take_back(start);
        if round == limits::EXPANSION_ROUNDS {
            let cause = format!("addresses do not settle in {round} rounds, which is the limit");
            context.error(
                unsettled,
                cause,
                "this depends on an address that it moves itself: make it constant",
            );
            return None;
        }
        let inclusions = std::mem::take(&mut built.arranged.inclusions);
        hindsight = Hindsight {
            answers,
            inclusions,
            defers_conditions: round >= limits::EXPANSION_ROUNDS / 2,
        };
        round += 1;
    }
}

/// Everything after expansion. `is_bytecode` says that data is to be run as bytecode.
fn build(
    mut unit: Unit,
    mut settings: Settings,
    plan: &Plan,
    is_bytecode: bool,
    context: &mut Context,
) -> Option<Built> {
    equates::order(&mut unit, context);
    mistakes::replace_6502_in_bytecode(&mut unit, context);
    let is_bare = bare::is_bare(&unit, &settings, is_bytecode);
    let has_bytes = unit.items.iter().any(|item| item.kind.line_kind().is_some());
    modules::gather(&mut unit, &mut settings, context);
    check::before_layout(&unit, &settings, is_bare, context);
    let rust_calls_basic = basic_calls::guard(&mut unit, &settings, is_bare, context);
    let bare_start = is_bare.then(|| bare::wrap(&mut unit, &settings, context));
    let uses_sweet16 = link::uses_sweet16(&unit);
    let native_labels = call_stubs::find(&mut unit);
    if sweet16_native::is_fragment(&unit, &settings) {
        bare::wrap(&mut unit, &settings, context);
    }
    sweet16_native::translate(&mut unit, &settings, context);
    let (linked, gaps) = place::place(&mut unit, &settings, bare_start, uses_sweet16, context)?;
    let shifts = gaps.map(|gaps| rust_data::shift(&mut unit, gaps, context));
    let has_gaps = shifts.as_ref().is_some_and(Shifts::has_gaps);

    let mut output = emit::emit(&unit, &settings, has_gaps, context);
    let arranged = segments::arrange(plan, &unit, &mut output, context);
    let image = Image::compose(&mut output, &settings, context);
    let mut parted = Parted::default();
    if let Some(shifts) = shifts.as_ref().filter(|_| !context.has_errors()) {
        parted = rust_data::cut(&mut unit, shifts, &image, &settings, &mut output.patches, context);
    }
    let is_empty = image.bytes.is_empty() && parted.parts.is_empty();
    if settings.link
        && (!has_bytes || is_empty)
        && arranged.files.is_empty()
        && !context.has_errors()
    {
        let cause = format!("`{}` has no code or data", context.sources.name(FileId::default()));
        let error = Diagnostic::unplaced(cause)
            .help("add an instruction, or check that this is the right source");
        context.report(CallId::default(), error);
    }
    if !context.has_errors() {
        check::after_layout(&unit, &settings, &output.runs, linked.uses_sweet16, context);
    }
    Some(Built {
        unit,
        settings,
        linked,
        native_labels,
        rust_calls_basic,
        output,
        image,
        shifts,
        parted,
        arranged,
    })
}

/// Makes the diagnostics ready for people to read.
fn tidy_diagnostics(context: &mut Context) {
    // If the user's source has an error, those in our own sources only follow from it.
    let Context { diagnostics, files, .. } = context;
    let is_ours = |found: &Diagnostic| {
        found.span.is_some_and(|span| files[usize::from(span.file.0)].built_in)
    };
    if diagnostics.iter().any(|found| found.severity == Severity::Error && !is_ours(found)) {
        diagnostics.retain(|found| !is_ours(found));
    }
    // Passes find errors in their own order; people read them in the source's.
    diagnostics.sort_by_key(|found| found.span.map_or((u16::MAX, 0), |at| (at.file.0, at.start)));
    hint_at_other_syntax(context);
    name_other_assemblers(context);
}
