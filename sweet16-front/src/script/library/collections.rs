//! The methods of lists, hashtables and structs.

use sweet16_base::limits;

use super::call::{Call, Outcome, fail};
use super::random::Random;
use crate::script::heap::{Object, StructType};
use crate::script::table::Table;
use crate::script::value::Value;

const LIST_METHODS: &str = "get(n), set(n, value), add(value, …), addAll(list), size(), remove(n), \
                            shuffle(), reverse(), sort() and lock()";
const TABLE_METHODS: &str =
    "put(key, value, …), get(key), keys(), containsKey(key) and remove(key)";
const STRUCT_METHODS: &str =
    "get(field), set(field, value), getStructName(), getNoOfFields() and getFieldNames()";

pub(super) fn new_list(call: &mut Call) -> Outcome {
    let len = if call.arguments.is_empty() { 0 } else { call.integer(0)? };
    let Ok(len) = usize::try_from(len) else {
        return fail(format!("a list cannot have {len} values"), "give 0 or more");
    };
    check_len(call, len)?;
    call.new_object(Object::List(vec![Value::Null; len]))
}

fn check_len(call: &mut Call, len: usize) -> Outcome<()> {
    if len <= limits::LIST_VALUES {
        return Ok(());
    }
    let cause = format!(
        "`{}` makes a list of over {} values, which is the limit",
        call.name,
        limits::LIST_VALUES
    );
    fail(cause, "check the size, or compute the data in Rust")
}

/// The values of a list or a struct.
fn values<'c>(call: &'c mut Call, receiver: Value) -> &'c [Value] {
    match call.host.heap().object(receiver) {
        Some(Object::List(values) | Object::Struct(_, values)) => values,
        _ => &[],
    }
}

fn changed_values<'c>(call: &'c mut Call, receiver: Value) -> Outcome<&'c mut Vec<Value>> {
    match call.changed(receiver)? {
        Object::List(values) | Object::Struct(_, values) => Ok(values),
        _ => unreachable!("methods are chosen by the kind of the receiver"),
    }
}

pub(super) fn list_method(call: &mut Call, list: Value, random: &mut Random) -> Outcome {
    let (len, arguments) = (values(call, list).len(), call.arguments);
    match call.signature() {
        ("size", 0) => return Ok(Value::count(len)),
        ("get", 1) => {
            let index = call.index(0, len)?;
            return Ok(values(call, list)[index]);
        }
        ("set", 2) => {
            let index = call.index(0, len)?;
            changed_values(call, list)?[index] = arguments[1];
        }
        ("add", _) => append(call, list, arguments)?,
        ("addAll", 1) => {
            let more = call.list(0)?;
            append(call, list, &more)?;
        }
        ("remove", 1) => {
            let index = call.index(0, len)?;
            call.host.spend((len - index) / 64);
            changed_values(call, list)?.remove(index);
        }
        ("reverse", 0) => {
            call.host.spend(len / 8);
            changed_values(call, list)?.reverse();
        }
        ("shuffle", 0) => {
            call.host.spend(len);
            let values = changed_values(call, list)?;
            for last in (1..len).rev() {
                values.swap(last, random.below(last + 1));
            }
        }
        ("sort", 0) => {
            call.host.spend(4 * len);
            let mut keyed = Vec::with_capacity(len);
            for &value in &values(call, list).to_vec() {
                keyed.push((call.host.number(value)?, value));
            }
            keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
            let values = changed_values(call, list)?;
            values.clear();
            for &(_, value) in &keyed {
                values.push(value);
            }
        }
        _ => return call.no_such_method(list, LIST_METHODS),
    }
    Ok(list)
}

fn append(call: &mut Call, list: Value, more: &[Value]) -> Outcome<()> {
    let len = values(call, list).len() + more.len();
    check_len(call, len)?;
    call.host.heap().grow(size_of_val(more));
    changed_values(call, list)?.extend_from_slice(more);
    Ok(())
}

fn entries<'c>(call: &'c mut Call, receiver: Value) -> &'c Table {
    match call.host.heap().object(receiver) {
        Some(Object::Table(table)) => table,
        _ => unreachable!("methods are chosen by the kind of the receiver"),
    }
}

fn changed_entries<'c>(call: &'c mut Call, receiver: Value) -> Outcome<&'c mut Table> {
    match call.changed(receiver)? {
        Object::Table(table) => Ok(table),
        _ => unreachable!("methods are chosen by the kind of the receiver"),
    }
}

pub(super) fn table_method(call: &mut Call, table: Value) -> Outcome {
    match call.signature() {
        ("get", 1) => {
            let key = call.text(0)?;
            Ok(entries(call, table).get(&key).unwrap_or(Value::Null))
        }
        ("containsKey", 1) => {
            let key = call.text(0)?;
            Ok(Value::Bool(entries(call, table).get(&key).is_some()))
        }
        ("remove", 1) => {
            let key = call.text(0)?;
            Ok(changed_entries(call, table)?.remove(&key).unwrap_or(Value::Null))
        }
        ("put", count) if count % 2 == 0 => {
            for pair in 0..count / 2 {
                let (key, value) = (call.text(2 * pair)?, call.arguments[2 * pair + 1]);
                if entries(call, table).get(&key).is_none() {
                    call.host.heap().grow(key.len() + 64);
                }
                changed_entries(call, table)?.put(&key, value);
            }
            Ok(table)
        }
        ("keys", 0) => {
            let keys = entries(call, table).keys();
            call.host.spend(4 * keys.len());
            list_of_texts(call, &keys)
        }
        _ => call.no_such_method(table, TABLE_METHODS),
    }
}

fn list_of_texts(call: &mut Call, texts: &[String]) -> Outcome {
    let mut values = Vec::with_capacity(texts.len());
    for text in texts {
        values.push(call.host.heap().new_text(text));
    }
    call.new_object(Object::List(values))
}

pub(super) fn struct_method(call: &mut Call, receiver: Value, kind: &StructType) -> Outcome {
    match call.signature() {
        ("getStructName", 0) => call.new_text(&kind.name),
        ("getNoOfFields", 0) => Ok(Value::count(kind.fields.len())),
        ("getFieldNames", 0) => list_of_texts(call, &kind.fields),
        ("get", 1) => {
            let field = field(call, kind)?;
            Ok(values(call, receiver)[field])
        }
        ("set", 2) => {
            let (field, value) = (field(call, kind)?, call.arguments[1]);
            changed_values(call, receiver)?[field] = value;
            Ok(receiver)
        }
        _ => call.no_such_method(receiver, STRUCT_METHODS),
    }
}

/// The field that the first argument gives by its name or its position.
fn field(call: &mut Call, kind: &StructType) -> Outcome<usize> {
    if !matches!(call.arguments[0], Value::Text(_)) {
        return call.index(0, kind.fields.len());
    }
    kind.position(&call.text(0)?)
}

impl StructType {
    pub(in crate::script) fn position(&self, name: &str) -> Outcome<usize> {
        match self.fields.iter().position(|field| field == name) {
            Some(position) => Ok(position),
            None => fail(
                format!("`{}` has no field `{name}`", self.name),
                &format!("it has {}", self.fields.join(", ")),
            ),
        }
    }
}
