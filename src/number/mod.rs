//! Exact rationals, and rigorous enclosures of the reals that are not rational.

mod bound;
mod decimal;
mod interval;
#[cfg(test)]
mod tests;

pub use decimal::{Decimal, Direction};
pub use interval::Interval;

/// An exact rational of any size.
pub type Rat = dashu_ratio::RBig;

/// The nearest float, which is infinite beyond the range of floats.
pub fn to_f64(value: &Rat) -> f64 {
    value.to_f64().value()
}

/// The exact value of a finite float.
pub fn from_f64(value: f64) -> Option<Rat> {
    Rat::try_from(value).ok()
}

/// A rational as `3` or `-5/2`.
pub fn show(value: &Rat) -> String {
    value.to_string()
}

/// A float to `digits` significant digits, with an exponent only where it is very large or small.
pub fn decimal(value: f64, digits: usize) -> String {
    let rounded = format!("{value:.*e}", digits.saturating_sub(1)).parse().unwrap_or(value);
    if rounded == 0.0 {
        "0".to_owned()
    } else if (1e-5..1e12).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}
