//! Vectors of three numbers, and the 4 by 4 matrices that transform them.

use std::array::from_fn;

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
    let read =
        (0..call.arguments.len()).try_for_each(|at| call.number(at).map(|n| numbers[at] = n));
    Some(read.and_then(|()| call.new_object(make(numbers))))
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
    a.iter().zip(b).fold(0.0, |sum, (a, b)| sum + a * b)
}

fn product(a: &Matrix, b: &Matrix) -> Matrix {
    a.map(|row| from_fn(|column| dot(&row, &b.map(|row| row[column]))))
}

fn transform(matrix: &Matrix, [x, y, z]: Vector) -> Vector {
    let [x, y, z, w] = matrix.map(|row| dot(&row, &[x, y, z, 1.0]));
    [x / w, y / w, z / w]
}

/// An operator with a vector or a matrix on its left, or `None` if it has no such operator. The
/// call's arguments are the operands.
pub(in crate::script) fn operate(call: &mut Call, op: BinaryOp) -> Option<Outcome> {
    use BinaryOp::{Add, Divide, Multiply, Subtract};
    let heap = call.host.heap();
    let result = match (heap.object(call.arguments[0])?, op, heap.object(call.arguments[1])) {
        (Object::Vector(a), Add, Some(Object::Vector(b))) => from_fn(|at| a[at] + b[at]),
        (Object::Vector(a), Subtract, Some(Object::Vector(b))) => from_fn(|at| a[at] - b[at]),
        (Object::Vector(a), Multiply, Some(Object::Vector(b))) => {
            return Some(Ok(Value::Number(dot(a, b))));
        }
        (&Object::Vector(a), Multiply | Divide, None) => match call.number(1) {
            Ok(factor) => a.map(|x| if op == Multiply { x * factor } else { x / factor }),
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
