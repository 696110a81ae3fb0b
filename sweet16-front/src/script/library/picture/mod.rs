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
    let (mut colours, mut most, mut candidates) = (vec![BLACK], 4, &pixels);
    let mut table = Vec::new();
    if call.arguments.len() > 1 {
        for colour in call.list(1)? {
            table.push(call.host.number(colour)? as i64 as u32);
        }
        (colours, most, candidates) = (Vec::new(), 256, &table);
    }
    for &colour in candidates {
        if colours.len() < most && pattern_of(colour, &colours).is_none() {
            colours.push(colour);
        }
    }
    let height = pixels.len() / width.max(1);
    call.new_object(Object::Picture(Rc::new(Picture { width, height, pixels, colours })))
}

fn pattern_of(colour: u32, colours: &[u32]) -> Option<usize> {
    colours.iter().position(|&known| known == colour)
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
    let (column, y) = (call.index(0, picture.width.div_ceil(8))?, call.index(1, picture.height)?);
    let (row, mut byte) = (&picture.pixels[y * picture.width..][..picture.width], 0);
    for x in 0..8 / bits {
        let pixel = row.get(8 * column + x * bits);
        let pattern = pixel.and_then(|&pixel| pattern_of(pixel, &picture.colours)).unwrap_or(0);
        byte = byte << bits | pattern & ((1 << bits) - 1);
    }
    Ok(Value::count(byte))
}
