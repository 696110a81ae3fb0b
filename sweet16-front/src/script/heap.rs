//! Where texts and objects live.
//!
//! Nothing is freed before the expansion ends. So a [`Value`] is a plain copy, a list may hold
//! itself, and the one count of bytes bounds what a script can take.

use std::rc::Rc;

use sweet16_base::ir::segments::Request;

use super::table::Table;
use super::value::{ObjectId, TextId, Value};

pub(super) type Vector = [f64; 3];
pub(super) type Matrix = [[f64; 4]; 4];

pub(super) enum Object {
    List(Vec<Value>),
    Table(Box<Table>),
    Struct(Rc<StructType>, Vec<Value>),
    Vector(Vector),
    Matrix(Box<Matrix>),
    Binary(Rc<BinaryFile>),
    Sid(Rc<Sid>),
    Picture(Rc<Picture>),
    /// What `createFile` gives: the file's name, and its text so far.
    OutputFile(Box<(String, String)>),
}

pub(super) struct StructType {
    pub name: String,
    pub fields: Vec<String>,
}

pub(super) struct BinaryFile {
    pub bytes: Vec<u8>,
    /// The names and offsets that the template gives.
    pub parts: Vec<(String, usize)>,
}

/// A PSID or RSID file.
pub(crate) struct Sid {
    pub header: Vec<u8>,
    pub location: u16,
    pub data: Vec<u8>,
}

pub(super) struct Picture {
    pub width: usize,
    pub height: usize,
    /// Each as `0xRRGGBB`, row by row.
    pub pixels: Vec<u32>,
    /// The colours that bit patterns 0, 1, 2 and 3 stand for.
    pub colours: Vec<u32>,
}

#[derive(Default)]
pub(crate) struct Heap {
    texts: Vec<Rc<str>>,
    /// Each object, and whether it is locked.
    objects: Vec<(Object, bool)>,
    bytes: usize,
}

impl Heap {
    /// About how much memory has been taken so far.
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Counts memory by which an object has grown.
    pub(super) fn grow(&mut self, bytes: usize) {
        self.bytes += bytes;
    }

    pub(super) fn new_text(&mut self, text: &str) -> Value {
        self.grow(text.len() + 48);
        self.texts.push(text.into());
        Value::Text(TextId(self.texts.len() as u32 - 1))
    }

    pub fn text(&self, id: TextId) -> Rc<str> {
        self.texts[id.0 as usize].clone()
    }

    pub(super) fn new_object(&mut self, object: Object) -> Value {
        let contents = match &object {
            Object::List(values) | Object::Struct(_, values) => size_of_val(&values[..]),
            Object::Binary(file) => file.bytes.len(),
            Object::Sid(sid) => sid.data.len(),
            Object::Picture(picture) => size_of_val(&picture.pixels[..]),
            Object::Vector(_) => 0,
            Object::Table(_) | Object::Matrix(_) | Object::OutputFile(_) => size_of::<Matrix>(),
        };
        self.grow(size_of::<(Object, bool)>() + contents);
        self.objects.push((object, false));
        Value::Object(ObjectId(self.objects.len() as u32 - 1))
    }

    /// The object that a value is, if it is one.
    pub(super) fn object(&self, value: Value) -> Option<&Object> {
        let Value::Object(id) = value else { return None };
        Some(&self.objects[id.0 as usize].0)
    }

    /// The object to change, unless it is locked.
    pub(super) fn unlocked(&mut self, value: Value) -> Option<&mut Object> {
        let Value::Object(id) = value else { return None };
        let (object, is_locked) = &mut self.objects[id.0 as usize];
        (!*is_locked).then_some(object)
    }

    /// Locks an object and all that it holds.
    pub(super) fn lock(&mut self, value: Value) {
        let mut open = vec![value];
        while let Some(value) = open.pop() {
            match self.unlocked(value) {
                Some(Object::List(values) | Object::Struct(_, values)) => {
                    open.extend_from_slice(values)
                }
                Some(Object::Table(table)) => open.extend_from_slice(table.values()),
                _ => {}
            }
            if let Value::Object(id) = value {
                self.objects[id.0 as usize].1 = true;
            }
        }
    }

    /// Asks for each file that `createFile` has made to be written.
    pub fn request_output_files(&self, requests: &mut Vec<Request>) {
        for (object, _) in &self.objects {
            if let Object::OutputFile(file) = object {
                requests.push(Request::Text(file.0.clone(), file.1.clone()));
            }
        }
    }

    /// What kind of value this is, for a message.
    pub(super) fn describe(&self, value: Value) -> &'static str {
        match (value, self.object(value)) {
            (_, Some(Object::List(_))) => "a list",
            (_, Some(Object::Table(_))) => "a hashtable",
            (_, Some(Object::Struct(..))) => "a struct",
            (_, Some(Object::Vector(_))) => "a vector",
            (_, Some(Object::Matrix(_))) => "a matrix",
            (_, Some(Object::Binary(_))) => "a binary file",
            (_, Some(Object::Sid(_))) => "a SID file",
            (_, Some(Object::Picture(_))) => "a picture",
            (_, Some(Object::OutputFile(_))) => "an output file",
            (Value::Bool(_), _) => "a boolean",
            (Value::Character(..), _) => "a character",
            (Value::Text(_), _) => "text",
            (Value::Null | Value::Unset, _) => "null",
            (Value::Argument(_), _) => "a command argument",
            _ => "a number",
        }
    }
}
