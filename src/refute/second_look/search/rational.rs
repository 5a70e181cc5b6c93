//! From floats back to the fractions that they stand for, so that an equation that holds in floats holds exactly.

use crate::interpret::{Data, Float, Scalar};
use crate::number::{Rat, from_f64};
use crate::system::Value;

/// How far a float may lie from its fraction, relative to its size.
const TOLERANCE: f64 = 1e-12;

/// The numerator and the denominator of the first convergent of the continued fraction that is close enough.
fn fraction(number: f64) -> (f64, f64) {
    let (mut earlier, mut latest, mut rest) = ((0.0, 1.0), (1.0, 0.0), number);
    for _ in 0..40 {
        let whole = rest.floor();
        (earlier, latest) = (latest, (whole * latest.0 + earlier.0, whole * latest.1 + earlier.1));
        if (latest.0 / latest.1 - number).abs() <= TOLERANCE * number.abs() {
            return latest;
        }
        rest = 1.0 / (rest - whole);
    }
    (number, 1.0)
}

pub fn simplest(number: f64) -> f64 {
    let (above, below) = fraction(number);
    above / below
}

pub fn exact(number: f64) -> Rat {
    let (above, below) = fraction(number);
    from_f64(above).unwrap_or_default() / from_f64(below).unwrap_or(Rat::ONE)
}

/// A number, or a boolean as 0 or 1.
pub fn as_float(data: &Data<Float>) -> Option<f64> {
    match data {
        Data::Number(number) => Some(number.to_f64()),
        Data::Bool(truth) => Some(f64::from(*truth)),
        _ => None,
    }
}

pub fn value(data: &Data<Float>) -> Value {
    match data {
        Data::Number(number) => Value::Number(exact(number.to_f64())),
        Data::Infinite => unreachable!("only a local can be infinite"),
        Data::Bool(truth) => Value::Bool(*truth),
        Data::List(items) => Value::List(items.iter().map(value).collect()),
        Data::Map(map) => Value::Map {
            entries: map.entries.values().map(|(key, entry)| (value(key), value(entry))).collect(),
            default: Box::new(value(&map.default)),
        },
    }
}
