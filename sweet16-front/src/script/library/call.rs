//! One call of a built-in function or method: its arguments, and what it may ask of the evaluator.

use std::rc::Rc;

use sweet16_base::ir::expr::Expr;
use sweet16_base::language::encoding::Encoding;

use crate::script::heap::{Heap, Object};
use crate::script::value::{Value, show_number};

/// Why a call has no result.
pub(crate) enum Failure {
    /// The cause and the fix.
    Error(String, String),
    /// There is nothing more to say: an argument is [`Value::Invalid`].
    Reported,
}

pub(crate) type Outcome<T = Value> = Result<T, Failure>;

pub(crate) fn fail<T>(cause: String, fix: &str) -> Outcome<T> {
    Err(Failure::Error(cause, fix.into()))
}

/// What the library needs from the evaluator.
pub(in crate::script) trait Host {
    fn heap(&mut self) -> &mut Heap;
    /// A value as a number, even if that takes a guess at an address.
    fn number(&mut self, value: Value) -> Outcome<f64>;
    /// A value as a number that may wait for layout.
    fn expr(&mut self, value: Value) -> Expr;
    fn value_of(&mut self, expr: Expr) -> Value;
    /// Any value as Kick would print it.
    fn show(&mut self, value: Value) -> Outcome<Rc<str>>;
    fn read_file(&mut self, name: &str) -> Outcome<Vec<u8>>;
    fn encoding(&self) -> Encoding;
    /// Counts work that grows with the size of a value.
    fn spend(&mut self, steps: usize);
    /// Fails if objects cannot be changed here.
    fn may_change_objects(&self) -> Outcome<()>;
}

pub(in crate::script) struct Call<'a> {
    pub host: &'a mut dyn Host,
    pub name: &'a str,
    pub arguments: &'a [Value],
}

impl Call<'_> {
    /// The name and the number of arguments, to match on.
    pub fn signature(&self) -> (&str, usize) {
        (self.name, self.arguments.len())
    }

    pub fn number(&mut self, position: usize) -> Outcome<f64> {
        self.host.number(self.arguments[position])
    }

    pub fn integer(&mut self, position: usize) -> Outcome<i64> {
        Ok(self.number(position)? as i64)
    }

    /// An argument that must be below `len`.
    pub fn index(&mut self, position: usize, len: usize) -> Outcome<usize> {
        let index = self.number(position)?;
        match usize::try_from(index as i64) {
            Ok(index) if index < len => Ok(index),
            _ => {
                let cause = format!("`{}` is given the index {}", self.name, show_number(index));
                match len {
                    0 => fail(cause + ", but there is nothing to index", "check the size first"),
                    _ => fail(cause + ", which is out of range", &format!("give 0 to {}", len - 1)),
                }
            }
        }
    }

    /// An argument as it would be printed.
    pub fn text(&mut self, position: usize) -> Outcome<Rc<str>> {
        self.host.show(self.arguments[position])
    }

    pub fn list(&mut self, position: usize) -> Outcome<Vec<Value>> {
        match self.host.heap().object(self.arguments[position]) {
            Some(Object::List(values)) => {
                let values = values.clone();
                self.host.spend(values.len() / 4);
                Ok(values)
            }
            _ => self.wrong_kind(position, "a list"),
        }
    }

    pub fn wrong_kind<T>(&mut self, position: usize, wanted: &str) -> Outcome<T> {
        let found = match self.arguments[position] {
            Value::Invalid => return Err(Failure::Reported),
            value => self.host.heap().describe(value),
        };
        fail(format!("`{}` wants {wanted}, but is given {found}", self.name), "check the argument")
    }

    pub fn new_text(&mut self, text: &str) -> Outcome {
        self.host.spend(text.len() / 16);
        Ok(self.host.heap().new_text(text))
    }

    pub fn new_object(&mut self, object: Object) -> Outcome {
        Ok(self.host.heap().new_object(object))
    }

    /// The object that a method is to change.
    pub fn changed(&mut self, receiver: Value) -> Outcome<&mut Object> {
        self.host.may_change_objects()?;
        let fix = "make a copy to change; `.define` and `lock()` lock a value for good";
        match self.host.heap().unlocked(receiver) {
            Some(object) => Ok(object),
            None => fail(format!("`{}` cannot change a locked value", self.name), fix),
        }
    }

    /// The error for a method that `receiver` lacks. `methods` are those that it has.
    pub fn no_such_method(&mut self, receiver: Value, methods: &str) -> Outcome {
        let (kind, count) = (self.host.heap().describe(receiver), self.arguments.len());
        let plural = if count == 1 { "" } else { "s" };
        let cause = format!("{kind} has no method `{}` with {count} argument{plural}", self.name);
        fail(cause, &format!("it has {methods}"))
    }
}
