//! The maths functions, with the results of Java's.

use std::f64::consts::PI;

use super::call::{Call, Outcome, fail};
use crate::script::value::Value;

pub(super) fn function(call: &mut Call) -> Option<Outcome> {
    let result = match call.arguments.len() {
        1 => {
            let function = of_one(call.name)?;
            call.number(0).map(function)
        }
        2 if call.name == "mod" => modulo(call),
        2 => apply_to_two(of_two(call.name)?, call),
        _ => return None,
    };
    Some(result.map(Value::Number))
}

fn apply_to_two(function: fn(f64, f64) -> f64, call: &mut Call) -> Outcome<f64> {
    Ok(function(call.number(0)?, call.number(1)?))
}

fn of_one(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "abs" => f64::abs,
        "acos" => f64::acos,
        "asin" => f64::asin,
        "atan" => f64::atan,
        "cbrt" => f64::cbrt,
        "ceil" => f64::ceil,
        "cos" => f64::cos,
        "cosh" => f64::cosh,
        "exp" => f64::exp,
        "expm1" => f64::exp_m1,
        "floor" => f64::floor,
        "log" => f64::ln,
        "log10" => f64::log10,
        "log1p" => f64::ln_1p,
        // Adding a half first would round 0.49999999999999994 up.
        "round" => |x| (x.floor() + f64::from(x - x.floor() >= 0.5)) as i64 as f64,
        "signum" => |x| if x == 0.0 { x } else { x.signum() },
        "sin" => f64::sin,
        "sinh" => f64::sinh,
        "sqrt" => f64::sqrt,
        "tan" => f64::tan,
        "tanh" => f64::tanh,
        "toDegrees" => |x| x * (180.0 / PI),
        "toRadians" => |x| x * (PI / 180.0),
        _ => return None,
    })
}

fn of_two(name: &str) -> Option<fn(f64, f64) -> f64> {
    Some(match name {
        "atan2" => f64::atan2,
        "hypot" => f64::hypot,
        "IEEEremainder" => |x, y| x - (x / y).round_ties_even() * y,
        "max" => |x, y| if x.is_nan() || x > y { x } else { y },
        "min" => |x, y| if x.is_nan() || x < y { x } else { y },
        "pow" => f64::powf,
        _ => return None,
    })
}

fn modulo(call: &mut Call) -> Outcome<f64> {
    match (call.integer(0)?, call.integer(1)?) {
        (_, 0) => fail("division by zero".into(), "check the second argument of `mod`"),
        (dividend, divisor) => Ok(dividend.wrapping_rem(divisor) as f64),
    }
}
