//! Vectors of three numbers, and the 4 by 4 matrices that transform them.

use sweet16_base::language::operator::BinaryOp;

use super::call::{Call, Outcome};
use crate::script::heap::{Matrix, Object, Vector};
use crate::script::value::Value;

const IDENTITY: Matrix = scale([1.0; 3]);

pub(super) fn function(call: &mut Call) -> Option<Outcome> {
    let make: fn(Vector) -> Object = match call.signature() {
        ("Vector", 0 | 3) => Object::Vector,
        ("Matrix", 0) => |_| boxed(IDENTITY),
        ("ScaleMatrix", 3) => |factors| boxed(scale(factors)),
        ("MoveMatrix", 3) => |distances| boxed(translation(distances)),
        ("RotationMatrix", 3) => |angles| boxed(rotation(angles)),
        ("PerspectiveMatrix", 1) => |[plane, ..]| boxed(perspective(plane)),
        _ => return None,
    };
    let mut numbers = [0.0; 3];
    for (at, slot) in numbers[..call.arguments.len()].iter_mut().enumerate() {
        match call.number(at) {
            Ok(number) => *slot = number,
            Err(failure) => return Some(Err(failure)),
        }
    }
    Some(call.new_object(make(numbers)))
}

fn boxed(matrix: Matrix) -> Object {
    Object::Matrix(Box::new(matrix))
}

const fn scale([x, y, z]: Vector) -> Matrix {
    [[x, 0.0, 0.0, 0.0], [0.0, y, 0.0, 0.0], [0.0, 0.0, z, 0.0], [0.0, 0.0, 0.0, 1.0]]
}

fn translation([x, y, z]: Vector) -> Matrix {
    [[1.0, 0.0, 0.0, x], [0.0, 1.0, 0.0, y], [0.0, 0.0, 1.0, z], IDENTITY[3]]
}

fn perspective(plane: f64) -> Matrix {
    [IDENTITY[0], IDENTITY[1], [0.0; 4], [0.0, 0.0, 1.0 / plane, 0.0]]
}

/// About the x axis first, then y, then z.
fn rotation(angles: Vector) -> Matrix {
    let about = |axis: usize| {
        let (from, to, mut matrix) = ((axis + 1) % 3, (axis + 2) % 3, IDENTITY);
        let (sin, cos) = (angles[axis].sin(), angles[axis].cos());
        (matrix[from][from], matrix[from][to]) = (cos, -sin);
        (matrix[to][from], matrix[to][to]) = (sin, cos);
        matrix
    };
    product(&product(&about(2), &about(1)), &about(0))
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let mut sum = 0.0;
    for at in 0..a.len() {
        sum += a[at] * b[at];
    }
    sum
}

fn product(a: &Matrix, b: &Matrix) -> Matrix {
    let mut product = [[0.0; 4]; 4];
    for row in 0..4 {
        for column in 0..4 {
            product[row][column] =
                dot(&a[row], &[b[0][column], b[1][column], b[2][column], b[3][column]]);
        }
    }
    product
}

fn transform(matrix: &Matrix, [x, y, z]: Vector) -> Vector {
    let part = |row: usize| dot(&matrix[row], &[x, y, z, 1.0]);
    let w = part(3);
    [part(0) / w, part(1) / w, part(2) / w]
}

/// An operator with a vector or a matrix on its left, or `None` if it has no such operator. The
/// call's arguments are the operands.
pub(in crate::script) fn operate(call: &mut Call, op: BinaryOp) -> Option<Outcome> {
    use BinaryOp::{Add, Divide, Multiply, Subtract};
    let heap = call.host.heap();
    let result = match (heap.object(call.arguments[0])?, op, heap.object(call.arguments[1])) {
        (Object::Vector(a), Add, Some(Object::Vector(b))) => {
            [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
        }
        (Object::Vector(a), Subtract, Some(Object::Vector(b))) => {
            [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
        }
        (Object::Vector(a), Multiply, Some(Object::Vector(b))) => {
            return Some(Ok(Value::Number(dot(a, b))));
        }
        (&Object::Vector([x, y, z]), Multiply | Divide, None) => match call.number(1) {
            Ok(factor) if op == Multiply => [x * factor, y * factor, z * factor],
            Ok(divisor) => [x / divisor, y / divisor, z / divisor],
            Err(failure) => return Some(Err(failure)),
        },
        (Object::Matrix(a), Multiply, Some(&Object::Vector(b))) => transform(a, b),
        (Object::Matrix(a), Multiply, Some(Object::Matrix(b))) => {
            let result = boxed(product(a, b));
            return Some(call.new_object(result));
        }
        _ => return None,
    };
    Some(call.new_object(Object::Vector(result)))
}

pub(super) fn vector_method(call: &mut Call, receiver: Value, vector: Vector) -> Outcome {
    let axis = match call.signature() {
        ("get", 1) => call.index(0, 3)?,
        ("getX", 0) => 0,
        ("getY", 0) => 1,
        ("getZ", 0) => 2,
        ("X", 1) => {
            let Some(&Object::Vector(other)) = call.host.heap().object(call.arguments[0]) else {
                return call.wrong_kind(0, "a vector");
            };
            let part = |a: usize, b: usize| vector[a] * other[b] - vector[b] * other[a];
            return call.new_object(Object::Vector([part(1, 2), part(2, 0), part(0, 1)]));
        }
        _ => return call.no_such_method(receiver, "get(n), getX(), getY(), getZ() and X(vector)"),
    };
    Ok(Value::Number(vector[axis]))
}

pub(super) fn matrix_method(call: &mut Call, receiver: Value, mut matrix: Matrix) -> Outcome {
    match call.signature() {
        ("get", 2) => Ok(Value::Number(matrix[call.index(0, 4)?][call.index(1, 4)?])),
        ("set", 3) => {
            matrix[call.index(0, 4)?][call.index(1, 4)?] = call.number(2)?;
            *call.changed(receiver)? = boxed(matrix);
            Ok(receiver)
        }
        _ => call.no_such_method(receiver, "get(row, column) and set(row, column, value)"),
    }
}
