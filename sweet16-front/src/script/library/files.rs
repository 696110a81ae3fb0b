//! Files as values: `LoadBinary`, `LoadSid` and `createFile`.

use std::rc::Rc;

use super::call::{Call, Outcome, fail};
use crate::script::heap::{BinaryFile, Heap, Object, Sid};
use crate::script::value::Value;

const BINARY_METHODS: &str = "get(n), uget(n) and getSize(); and for each Part of its template, \
                              getPart(n), ugetPart(n) and getPartSize()";
const SID_FIELDS: &str = "it has header, version, location, init, play, songs, startSong, name, \
                          author, copyright, speed, flags, startpage, pagelength and size";
/// The length of a SID file's header in version 1. Later versions add six bytes.
const SID_HEADER: usize = 0x76;

pub(super) fn load_binary(call: &mut Call) -> Outcome {
    let name = call.text(0)?;
    let mut file = BinaryFile { bytes: call.host.read_file(&name)?, parts: Vec::new() };
    let template = if call.arguments.len() > 1 { call.text(1)? } else { "".into() };
    for entry in template.split(',') {
        let entry = entry.trim();
        match parse_part(entry) {
            Some(part) => file.parts.push(part),
            None if entry.is_empty() => {}
            None if entry == "C64FILE" => {
                file.bytes = file.bytes[file.bytes.len().min(2)..].to_vec()
            }
            None => {
                let fix = "write `C64FILE`, or a name and an offset such as `Bitmap=$1f40`";
                return fail(format!("the template has the entry {entry:?}"), fix);
            }
        }
    }
    call.new_object(Object::Binary(Rc::new(file)))
}

/// The name and the offset in an entry of a template, such as `Bitmap=$1f40`.
fn parse_part(entry: &str) -> Option<(String, usize)> {
    let (name, offset) = entry.split_once('=')?;
    let offset = match offset.trim().strip_prefix('$') {
        Some(hex) => usize::from_str_radix(hex, 16),
        None => offset.trim().parse(),
    };
    Some((name.trim().to_owned(), offset.ok()?))
}

pub(super) fn binary_method(call: &mut Call, receiver: Value, file: &BinaryFile) -> Outcome {
    let start_of = |name: &str| match name {
        "" => Some(0),
        _ => file.parts.iter().find(|(part, _)| part == name).map(|&(_, start)| start),
    };
    let (name, count) = (call.name, call.arguments.len());
    let is_unsigned = name.starts_with('u');
    let Some(part) = name[usize::from(is_unsigned)..].strip_prefix("get") else {
        return call.no_such_method(receiver, BINARY_METHODS);
    };
    if let (Some(start), 0 | 1) = (start_of(part), count) {
        let rest = file.bytes.get(start..).unwrap_or_default();
        let Some(&byte) = rest.get(if count == 1 { call.index(0, rest.len())? } else { 0 }) else {
            return fail(format!("the file ends before its `{part}`"), "check the template");
        };
        return Ok(Value::Number(if is_unsigned { byte.into() } else { (byte as i8).into() }));
    }
    match part.strip_suffix("Size") {
        Some("") if count == 0 => Ok(Value::count(file.bytes.len())),
        Some(part) if count == 0 => {
            let Some(start) = start_of(part) else {
                return call.no_such_method(receiver, BINARY_METHODS);
            };
            let mut next = None;
            for &(_, other) in &file.parts {
                if other > start {
                    next = Some(other.min(next.unwrap_or(other)));
                }
            }
            Ok(Value::Number(next.unwrap_or(file.bytes.len()) as f64 - start as f64))
        }
        _ => call.no_such_method(receiver, BINARY_METHODS),
    }
}

pub(super) fn load_sid(call: &mut Call) -> Outcome {
    let name = call.text(0)?;
    let sid = parse_sid(&name, &call.host.read_file(&name)?)?;
    call.new_object(Object::Sid(Rc::new(sid)))
}

pub(crate) fn parse_sid(name: &str, bytes: &[u8]) -> Outcome<Sid> {
    let is_sid = bytes.len() >= SID_HEADER && matches!(&bytes[..4], b"PSID" | b"RSID");
    let parts =
        if is_sid { bytes.split_at_checked(big_endian(bytes, 6, 2) as usize) } else { None };
    let (header, location, data) = match parts.map(|(h, data)| (h, big_endian(h, 8, 2), data)) {
        // Without a load address in the header, the data starts with one.
        Some((header, 0, [low, high, data @ ..])) => {
            (header, u16::from_le_bytes([*low, *high]), data)
        }
        Some((header, location @ 1.., data)) => (header, location as u16, data),
        _ => {
            let fix = "give a whole PSID or RSID file; for a PRG, use `LoadBinary`";
            return fail(format!("`{name}` is not a SID file, or is cut short"), fix);
        }
    };
    Ok(Sid { header: header.into(), location, data: data.into() })
}

/// A field of a header, which is zero if the header is too old to have it.
fn big_endian(header: &[u8], offset: usize, len: usize) -> u32 {
    let bytes = header.get(offset..offset + len).unwrap_or_default();
    bytes.iter().fold(0, |number, &byte| number << 8 | u32::from(byte))
}

pub(in crate::script) fn sid_field(sid: &Sid, name: &str, heap: &mut Heap) -> Outcome {
    let number = |offset, len| Value::Number((big_endian(&sid.header, offset, len) as i32).into());
    let mut text = |offset: usize, len: usize| {
        let mut text = String::new();
        for index in offset..offset + len {
            let Some(&byte @ 1..) = sid.header.get(index) else { break };
            text.push(byte.into());
        }
        heap.new_text(&text)
    };
    Ok(match name {
        "header" => text(0x00, 4),
        "version" => number(0x04, 2),
        "location" => Value::Number(sid.location.into()),
        "init" => number(0x0A, 2),
        "play" => number(0x0C, 2),
        "songs" => number(0x0E, 2),
        "startSong" => number(0x10, 2),
        "speed" => number(0x12, 4),
        "name" => text(0x16, 32),
        "author" => text(0x36, 32),
        "copyright" => text(0x56, 32),
        "flags" => number(0x76, 2),
        "startpage" => number(0x78, 1),
        "pagelength" => number(0x79, 1),
        "size" => Value::count(sid.data.len()),
        _ => return fail(format!("a SID file has no field `{name}`"), SID_FIELDS),
    })
}

pub(super) fn sid_method(call: &mut Call, receiver: Value, sid: &Sid) -> Outcome {
    match call.signature() {
        ("getData", 1) => {
            Ok(Value::Number((sid.data[call.index(0, sid.data.len())?] as i8).into()))
        }
        _ => call.no_such_method(receiver, "getData(n)"),
    }
}

pub(super) fn create(call: &mut Call) -> Outcome {
    let name = call.text(0)?.to_string();
    call.new_object(Object::OutputFile(Box::new((name, String::new()))))
}

pub(super) fn output_method(call: &mut Call, receiver: Value) -> Outcome {
    let line = match call.signature() {
        ("writeln", 0) => "".into(),
        ("writeln", 1) => call.text(0)?,
        _ => return call.no_such_method(receiver, "writeln(text)"),
    };
    call.host.heap().grow(line.len() + 1);
    if let Object::OutputFile(file) = call.changed(receiver)? {
        file.1.push_str(&line);
        file.1.push('\n');
    }
    Ok(Value::Null)
}
