//! `.if` and its kin.
//!
//! A condition on addresses keeps both arms, for layout to choose between.

use sweet16_base::ir::expr::{Expr, Value};
use sweet16_base::ir::item::{Arg, Kind};
use sweet16_base::ir::symbol::SymbolId;
use sweet16_base::language::vocabulary::Directive;
use sweet16_base::limits;
use sweet16_base::source::Span;

use crate::expand::Expander;
use crate::syntax::token::{Lines, Token};

const BLOCKS_IN_A_CALL: usize = 10;

/// An `.if` whose `.endif` has not come.
pub(super) struct Condition {
    opener: Span,
    arm: Arm,
    has_else: bool,
    /// How many of its arms wait for layout.
    undecided: usize,
    outer_undecided_from: Option<SymbolId>,
}

#[derive(Clone, Copy, PartialEq)]
enum Arm {
    Taken,
    Undecided,
    /// Skipped, and a later one may be taken.
    Waiting,
    /// Skipped, as all later ones are.
    Done,
}

impl Expander<'_> {
    /// Deals with a line if it belongs to a condition or is skipped, and says whether it did.
    pub(super) fn conditional_line(
        &mut self,
        mut line: &[Token],
        rest: Lines,
        open: &mut Vec<Condition>,
    ) -> bool {
        let is_skipped =
            matches!(open.last(), Some(Condition { arm: Arm::Waiting | Arm::Done, .. }));
        if is_skipped && let Some((_, after)) = self.split_label(line) {
            line = after;
        }
        let Some(first) = line.first() else { return true };
        let span = first.span;
        match first.directive(&self.script.context.names) {
            Some(Directive::If | Directive::IfTest) => {
                if self.may_nest(span) {
                    self.classic.conditions += 1;
                    open.push(Condition {
                        opener: span,
                        arm: if is_skipped { Arm::Done } else { Arm::Waiting },
                        has_else: false,
                        undecided: 0,
                        outer_undecided_from: self.script.undecided_from,
                    });
                    self.next_arm(line, rest, open);
                }
            }
            Some(Directive::ElseIf | Directive::Else)
                if matches!(open.last(), Some(Condition { has_else: false, .. })) =>
            {
                self.next_arm(line, rest, open);
            }
            Some(Directive::EndIf) => {
                let Some(condition) = open.pop() else { return false };
                self.expect_line_end(line);
                self.end_condition(&condition);
            }
            _ => return is_skipped,
        }
        true
    }

    fn next_arm(&mut self, line: &[Token], rest: Lines, open: &mut [Condition]) {
        let Some(condition) = open.last_mut() else { return };
        let is_else = line[0].directive(&self.script.context.names) == Some(Directive::Else);
        condition.has_else = is_else;
        match condition.arm {
            Arm::Taken | Arm::Done => return condition.arm = Arm::Done,
            Arm::Undecided => {
                self.flush();
                self.script.push(Kind::Else, condition.opener);
            }
            Arm::Waiting => {}
        }
        let test = if is_else {
            self.expect_line_end(line);
            Arg { expr: Expr::small(1), span: line[0].span }
        } else {
            self.test(line)
        };
        condition.arm = match self.script.unit.value(test.expr) {
            Value::Number(0.0) => return condition.arm = Arm::Waiting,
            Value::Number(_) => Arm::Taken,
            _ => {
                condition.undecided += 1;
                self.script.undecided_from = Some(self.script.unit.symbols.next_id());
                self.script.push(Kind::If(test), condition.opener);
                Arm::Undecided
            }
        };
        self.declare_ahead(rest);
    }

    /// The truth value of a line that starts with `.if`, `.elseif`, `.ifdef` or the like.
    fn test(&mut self, line: &[Token]) -> Arg {
        let line = self.rewritten(line);
        let Some((&directive, value)) = line.split_first() else {
            return Arg { expr: self.script.invalid(), span: Span::default() };
        };
        let name = directive.text(&self.script.context.names).to_ascii_lowercase();
        let test = name.strip_prefix(".if").unwrap_or_default();
        let (test, wanted) = test.strip_prefix('n').map_or((test, true), |test| (test, false));
        let holds = match test {
            "" => {
                let term = self.term_after(directive, value);
                let (value, span) = (self.script.condition(term), self.script.span_of(term));
                return Arg { expr: self.script.expr_of(value, span), span };
            }
            "blank" => value.is_empty(),
            "const" => self.is_constant(directive, value),
            "def" if value.is_empty() => self.name_after(directive, value, "a symbol").is_some(),
            "def" => self.is_defined(value),
            "ref" => {
                let fix = "test a constant, or leave the routine in";
                self.script.error(directive.span, format!("`{name}` is not supported"), fix);
                false
            }
            processor => self.is_cpu(&format!("65{}", &processor[1..])),
        };
        Arg { expr: Expr::small((holds == wanted).into()), span: directive.span }
    }

    fn end_condition(&mut self, condition: &Condition) {
        self.classic.conditions -= 1;
        if condition.undecided > 0 {
            self.flush();
            if condition.arm == Arm::Undecided {
                self.script.push(Kind::Else, condition.opener);
            }
            for _ in 0..condition.undecided {
                self.script.push(Kind::EndIf, condition.opener);
            }
            self.script.undecided_from = condition.outer_undecided_from;
        }
    }

    /// Ends the conditions that are still open where their lines end.
    pub(super) fn close_conditions(&mut self, mut open: Vec<Condition>) {
        while let Some(condition) = open.pop() {
            if self.classic.leaving.is_none() {
                self.report_unclosed(condition.opener, Directive::EndIf);
            }
            self.end_condition(&condition);
        }
    }

    pub(super) fn report_unclosed(&mut self, opener: Span, closer: Directive) {
        if !self.script.budget.is_stopped() {
            let cause = format!("this `{}` is never closed", self.script.context.text(opener));
            self.script.error(opener, cause, format!("add `{}`", closer.name()));
        }
    }

    /// Whether one more block may open. Each open call allows a few more, for macros that recurse.
    pub(super) fn may_nest(&mut self, span: Span) -> bool {
        let open = self.classic.conditions + self.classic.scopes.len();
        let limit = limits::NESTING + self.classic.calls * BLOCKS_IN_A_CALL;
        if open >= limit {
            let cause = format!("nested more than {} deep, which is the limit", limits::NESTING);
            self.script.stop(span, cause, "split it up with constants or macros");
        }
        open < limit
    }

    /// Whether the current line is sure to be assembled. If not, reports that it cannot do this.
    pub(super) fn is_decided(&mut self, purpose: &str, span: Span) -> bool {
        if self.script.undecided_from.is_some() {
            let cause = format!("a condition on addresses cannot {purpose}");
            self.script.error(span, cause, "test a constant that is defined above");
        }
        self.script.undecided_from.is_none()
    }
}
