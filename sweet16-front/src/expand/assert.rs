//! Kick's `.assert` and `.asserterror`. As in Kick, one that fails does not stop the build.

use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::ir::expr::Value;
use sweet16_base::ir::item::Arg;
use sweet16_base::ir::segments::Request;
use sweet16_base::language::operator::BinaryOp;
use sweet16_base::settings::Check;
use sweet16_base::source::Span;

use super::Expander;
use crate::syntax::tree::{Assert, Asserted};

impl<'a> Expander<'a> {
    pub(super) fn assert(&mut self, assert: &'a Assert, span: Span) {
        let Some(description) = self.script.text(assert.description) else { return };
        let failure = match (&assert.found, &assert.wanted) {
            (Asserted::Value(found), Some(Asserted::Value(wanted))) => {
                let (found, wanted) = (self.script.value(*found), self.script.value(*wanted));
                let equal = self.script.apply_binary(BinaryOp::Equal, found, wanted, span);
                if self.script.number_now(equal, span, "be asserted") != Some(0.0) {
                    return;
                }
                let Some(found) = self.script.show(found, span) else { return };
                let Some(wanted) = self.script.show(wanted, span) else { return };
                if *found == *wanted {
                    format!("both print as {found}, but `==` tells them apart")
                } else {
                    format!("it gives {found}, and not {wanted}")
                }
            }
            (Asserted::Code(found), Some(Asserted::Code(wanted))) => {
                let blocks = [self.apart(found, span), self.apart(wanted, span)];
                return self
                    .placer
                    .plan
                    .requests
                    .push(Request::Comparison(description.to_string(), blocks));
            }
            (found, None) if self.gives_error(found, span) => return,
            (_, None) => "there is no error".into(),
            _ => {
                let fix = "give two values, or two blocks in `{ }`";
                return self.script.error(span, "a value cannot be compared with code", fix);
            }
        };
        let warning =
            Diagnostic::warning(span, format!("the assertion {description:?} fails: {failure}"));
        let place = self.script.place(span);
        self.script.context.report_check(
            Check::FailedAssertion,
            place,
            warning.help("mend it, or the code"),
        );
    }

    /// Tries a value or a block, and leaves nothing of it behind.
    fn gives_error(&mut self, tried: &'a Asserted, span: Span) -> bool {
        let (said, pending) = (self.script.context.checkpoint(), self.script.pending());
        match tried {
            Asserted::Value(term) => _ = self.script.value(*term),
            Asserted::Code(body) => {
                let (items, blocks) = (self.placer.asserted.len(), self.placer.plan.blocks.len());
                self.apart(body, span);
                for item in self.placer.asserted.split_off(items) {
                    for expr in item.kind.values() {
                        let (arg, value) = (Arg { expr, span }, self.script.unit.value(expr));
                        if matches!(value, Value::Fault(_)) {
                            arg.report_no_number(value, item.place, "", self.script.context);
                        }
                    }
                }
                self.placer.plan.blocks.truncate(blocks);
            }
        }
        self.script.resolve_pending(pending);
        // A limit ends the build, so its error must stay.
        self.script.budget.is_stopped() || self.script.context.take_back(said)
    }

    pub(super) fn append_asserted_code(&mut self) {
        self.script.unit.items.append(&mut self.placer.asserted);
    }
}
