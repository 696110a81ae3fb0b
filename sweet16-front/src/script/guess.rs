//! How a script can use an address before layout has given out any.
//!
//! Arithmetic on a label simply waits for layout. But a loop, an index or a text needs the number
//! now, so the script is given a guess. After layout each guess is checked, and if one was wrong the
//! source is expanded again with the right answers.

use rustc_hash::FxHashMap;
use sweet16_base::context::{Context, Place};
use sweet16_base::ir::expr::Value;
use sweet16_base::ir::item::Arg;
use sweet16_base::ir::unit::Unit;
use sweet16_base::source::Span;

use super::estimate::Estimator;

/// A question is known from round to round by its text, and by how often that has asked before.
type Question = (Span, usize);

/// What the last round's layout said to each question.
#[derive(Default)]
pub struct Answers(FxHashMap<Question, f64>);

struct Guess {
    question: Question,
    arg: Arg,
    place: Place,
    /// What the number is for, to complete "a Rust constant cannot …".
    purpose: &'static str,
    value: Option<f64>,
}

/// The guesses of one round.
pub struct Guesses {
    answers: Answers,
    estimator: Estimator,
    made: Vec<Guess>,
    /// How many of them have needed a label further on.
    pub forward: usize,
    times_asked: FxHashMap<Span, usize>,
}

impl Guesses {
    /// `start` is the address at which code with no origin is likely to lie.
    pub fn new(answers: Answers, start: u16) -> Self {
        Self {
            answers,
            estimator: Estimator::new(start),
            made: Vec::new(),
            forward: 0,
            times_asked: FxHashMap::default(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.made.is_empty()
    }

    pub(super) fn len(&self) -> usize {
        self.made.len()
    }

    /// The last round's answer to this question if there is one, and otherwise an estimate.
    pub(super) fn make(
        &mut self,
        arg: Arg,
        place: Place,
        purpose: &'static str,
        unit: &Unit,
    ) -> Option<f64> {
        let times = self.times_asked.entry(arg.span).or_insert(0);
        let question = (arg.span, std::mem::replace(times, *times + 1));
        let estimate = self.estimator.estimate(arg.expr, unit);
        self.forward += usize::from(estimate.is_none());
        let value = self.answers.0.get(&question).copied().or(estimate);
        self.made.push(Guess { question, arg, place, purpose, value });
        value
    }

    /// The answers that a unit gives once it is laid out, and the place of the first wrong guess.
    pub fn check(&self, unit: &Unit) -> (Answers, Option<Place>) {
        let (mut answers, mut first_wrong) = (Answers::default(), None);
        for guess in &self.made {
            let Some(answer) = unit.value(guess.arg.expr).number() else { continue };
            answers.0.insert(guess.question, answer);
            if guess.value != Some(answer) {
                first_wrong.get_or_insert(guess.place);
            }
        }
        (answers, first_wrong)
    }

    /// Reports the questions to which even layout has no answer.
    pub fn report_unanswered(&self, unit: &Unit, context: &mut Context) {
        for &Guess { arg, place, purpose, .. } in &self.made {
            arg.report_no_number(unit.value(arg.expr), place, purpose, context);
        }
        // A script that went on without a number may have spoilt the very address that it wanted.
        for guess in &self.made {
            if guess.value.is_none() && !context.has_errors() {
                return guess.arg.report_no_number(Value::Unknown, guess.place, "", context);
            }
        }
    }
}
