//! `LoadPicture`, and the C64's bitmap bytes from its pixels.

use std::rc::Rc;

use super::call::{Call, Outcome, fail};
use crate::script::heap::{Object, Picture};
use crate::script::value::Value;

#[cfg(feature = "pictures")]
mod decode;

const BLACK: u32 = 0;

pub(super) fn load(call: &mut Call) -> Outcome {
    let name = call.text(0)?;
    let (width, pixels) = decode(&name, &call.host.read_file(&name)?)?;
    call.host.spend(pixels.len() / 8);
    // Without a table, black is bit pattern 0, and the others go to the first colours met.
    let (mut candidates, mut most) = ([&[BLACK], &pixels[..]].concat(), 4);
    if call.arguments.len() > 1 {
        (candidates, most) = (Vec::new(), 256);
        for colour in call.list(1)? {
            candidates.push(call.host.number(colour)? as i64 as u32);
        }
    }
    let mut colours = Vec::new();
    for colour in candidates {
        if colours.len() < most && !colours.contains(&colour) {
            colours.push(colour);
        }
    }
    let height = pixels.len() / width.max(1);
    call.new_object(Object::Picture(Rc::new(Picture { width, height, pixels, colours })))
}

/// The width and the pixels.
#[cfg(feature = "pictures")]
fn decode(name: &str, bytes: &[u8]) -> Outcome<(usize, Vec<u32>)> {
    let fix = "save it as a PNG or a GIF";
    decode::decode(bytes)
        .or_else(|why| fail(format!("cannot read the picture `{name}`: {why}"), fix))
}

#[cfg(not(feature = "pictures"))]
fn decode(name: &str, _: &[u8]) -> Outcome<(usize, Vec<u32>)> {
    let fix = "turn on the feature `pictures` of the sweet16 crate";
    fail(format!("cannot read `{name}`: this build has no picture decoders"), fix)
}

pub(super) fn method(call: &mut Call, receiver: Value, picture: &Picture) -> Outcome {
    let bits = match call.signature() {
        ("getPixel", 2) => {
            let (x, y) = (call.index(0, picture.width)?, call.index(1, picture.height)?);
            return Ok(Value::Number(picture.pixels[y * picture.width + x].into()));
        }
        ("getSinglecolorByte", 2) => 1,
        ("getMulticolorByte", 2) => 2,
        _ => {
            let methods = "getPixel(x, y), getSinglecolorByte(x, y) and getMulticolorByte(x, y)";
            return call.no_such_method(receiver, methods);
        }
    };
    let (column, y) = (call.index(0, picture.width / 8)?, call.index(1, picture.height)?);
    let mut byte = 0;
    for pixel in picture.pixels[y * picture.width + 8 * column..][..8].iter().step_by(bits) {
        let pattern = picture.colours.iter().position(|colour| colour == pixel).unwrap_or(0);
        byte = byte << bits | pattern & ((1 << bits) - 1);
    }
    Ok(Value::count(byte))
}
