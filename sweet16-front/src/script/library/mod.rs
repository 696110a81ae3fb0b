//! Kick Assembler's built-in functions, methods and constants.

mod call;
mod collections;
mod constants;
mod files;
mod geometry;
mod maths;
mod picture;
mod random;
mod text;

use sweet16_base::isa::Cpu;

use super::heap::Object;
use super::value::{ARGUMENT_TYPES, Argument, Value};
pub(super) use call::{Call, Host};
pub(crate) use call::{Failure, Outcome, fail};
pub(super) use constants::constant;
pub(crate) use files::parse_sid;
pub(super) use files::sid_field;
pub(super) use geometry::operate;
pub(super) use random::Random;

/// Every function, as its help shows it.
const FUNCTIONS: &str = "abs(x) acos(x) asin(x) atan(x) atan2(y,x) cbrt(x) ceil(x) cos(x) \
    cosh(x) exp(x) expm1(x) floor(x) hypot(x,y) IEEEremainder(x,y) log(x) log10(x) log1p(x) max(x,y) \
    min(x,y) mod(x,y) pow(x,y) random() round(x) setSeed(n) signum(x) sin(x) sinh(x) sqrt(x) tan(x) \
    tanh(x) toDegrees(x) toRadians(x) toIntString(x,width) toHexString(x,width) \
    toBinaryString(x,width) toOctalString(x,width) List(size) Hashtable() Vector(x,y,z) Matrix() \
    RotationMatrix(x,y,z) ScaleMatrix(x,y,z) MoveMatrix(x,y,z) PerspectiveMatrix(z) \
    CmdArgument(type,value) asmCommandSize(opcode) LoadBinary(file,template) LoadSid(file) \
    LoadPicture(file,colours) createFile(name) getFilename() getPath() getNamespace() \
    Sweet16_RL(register) Sweet16_RH(register)";

pub(super) fn function_names<'a>() -> Vec<&'a str> {
    let mut names = Vec::new();
    for usage in FUNCTIONS.split(' ') {
        names.push(name_in(usage));
    }
    names
}

/// How a function is called, if there is one of this name.
pub(super) fn usage(name: &str) -> Option<&'static str> {
    FUNCTIONS.split(' ').find(|usage| name_in(usage) == name)
}

fn name_in(usage: &str) -> &str {
    usage.split('(').next().unwrap_or(usage)
}

/// The result of a built-in function, or `None` if none has this name and so many arguments.
pub(super) fn function(call: &mut Call, random: &mut Random) -> Option<Outcome> {
    Some(match call.signature() {
        ("random", 0) => Ok(Value::Number(random.fraction())),
        ("setSeed", 1) => call.integer(0).map(|seed| {
            *random = Random::new(seed);
            Value::Null
        }),
        ("toIntString", 1 | 2) => text::digits(call, 10),
        ("toHexString", 1 | 2) => text::digits(call, 16),
        ("toOctalString", 1 | 2) => text::digits(call, 8),
        ("toBinaryString", 1 | 2) => text::digits(call, 2),
        ("List", 0 | 1) => collections::new_list(call),
        ("Hashtable", 0) => call.new_object(Object::Table(Box::default())),
        ("CmdArgument", 2) => new_argument(call),
        ("asmCommandSize", 1) => call.index(0, 256).map(|opcode| {
            Value::Number((1 + Cpu::Nmos6502.decode(opcode as u8).mode.operand_len()).into())
        }),
        ("LoadBinary", 1 | 2) => files::load_binary(call),
        ("LoadSid", 1) => files::load_sid(call),
        ("LoadPicture", 1 | 2) => picture::load(call),
        ("createFile", 1) => files::create(call),
        _ => return maths::function(call).or_else(|| geometry::function(call)),
    })
}

pub(super) fn method(call: &mut Call, receiver: Value, random: &mut Random) -> Outcome {
    match (call.signature(), receiver) {
        (_, Value::Invalid) => return Err(Failure::Reported),
        (("string", 0), _) => {
            let text = call.host.show(receiver)?;
            return call.new_text(&text);
        }
        (("number", 0), _) => return Ok(Value::Number(call.host.number(receiver)?)),
        (("lock", 0), Value::Object(_)) => {
            call.host.heap().lock(receiver);
            return Ok(receiver);
        }
        (("getType", 0), Value::Argument(argument)) => {
            return Ok(Value::Number(argument.kick_type().0.into()));
        }
        (("getValue", 0), Value::Argument(argument)) => {
            return Ok(call.host.value_of(argument.expr));
        }
        (_, Value::Argument(_)) => {
            return call.no_such_method(receiver, "getType() and getValue()");
        }
        (_, Value::Text(id)) => return text::method(call, id),
        _ => {}
    }
    match call.host.heap().object(receiver) {
        Some(Object::List(_)) => collections::list_method(call, receiver, random),
        Some(Object::Table(_)) => collections::table_method(call, receiver),
        Some(Object::Struct(kind, _)) => {
            let kind = kind.clone();
            collections::struct_method(call, receiver, &kind)
        }
        Some(&Object::Vector(vector)) => geometry::vector_method(call, receiver, vector),
        Some(Object::Matrix(matrix)) => {
            let matrix = **matrix;
            geometry::matrix_method(call, receiver, matrix)
        }
        Some(Object::Binary(file)) => {
            let file = file.clone();
            files::binary_method(call, receiver, &file)
        }
        Some(Object::Sid(sid)) => {
            let sid = sid.clone();
            files::sid_method(call, receiver, &sid)
        }
        Some(Object::Picture(picture)) => {
            let picture = picture.clone();
            picture::method(call, receiver, &picture)
        }
        Some(Object::OutputFile(_)) => files::output_method(call, receiver),
        None => call.no_such_method(receiver, "only string() and number()"),
    }
}

fn new_argument(call: &mut Call) -> Outcome {
    let wanted = call.integer(0)?;
    let Some(&(.., shape, size)) = ARGUMENT_TYPES.iter().find(|row| i64::from(row.1) == wanted)
    else {
        return fail(format!("{wanted} is no type of argument"), "give one such as `AT_IMMEDIATE`");
    };
    Ok(Value::Argument(Argument { shape, size, expr: call.host.expr(call.arguments[1]) }))
}
