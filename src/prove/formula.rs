//! A bound as a report shows it: a formula in the parameters, and numbers that lie on its safe side.

use serde::{Deserialize, Serialize};

use super::digits::enclose;
use super::faithful::Faithful;
use crate::chain::Enclosure;
use crate::number::{Decimal, Direction, Interval, Rat};
use crate::solve::Solver;
use crate::term::{Bool, Num};

/// The significant digits of a printed number.
const DIGITS: usize = 6;

/// What a formula is to the quantity that it speaks of.
#[derive(Clone, Copy)]
pub enum Side {
    Lower,
    Upper,
    Exact,
}

/// A number that depends on the parameters alone. It has no numbers while it needs a parameter.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Formula {
    pub expression: String,
    /// Rounded away from the quantity that it bounds. An exact value is rounded to the nearest.
    pub value: Option<f64>,
    /// The same as a short text, which also serves beyond the range of floats.
    pub rounded: Option<String>,
    /// A lower and an upper number for the quantity, if this bounds it from both sides.
    pub ends: Option<[f64; 2]>,
}

impl Formula {
    pub(super) fn in_words(expression: String) -> Self {
        Self { expression, ..Self::default() }
    }

    pub(super) fn new(expression: String, enclosure: Option<&Interval>, side: Side) -> Self {
        let Some(enclosure) = enclosure else { return Self::in_words(expression) };
        let (low, high) = (enclosure.lo(), enclosure.hi());
        // An end that is far from the other is still a bound, but a reader would take it for the formula's value.
        let is_narrow = enclosure.is_narrow();
        let (end, direction) = match side {
            Side::Lower => (low, Direction::Down),
            Side::Upper => (high, Direction::Up),
            Side::Exact => {
                let value = Some(enclosure.to_f64()).filter(|value| is_narrow && value.is_finite());
                return Self { value, ..Self::between(expression, low, high) };
            }
        };
        let rounded = is_narrow.then(|| Decimal::new(end, DIGITS, direction).to_string());
        Self { expression, value: direction.float(end), rounded, ends: None }
    }

    /// As `between 0.51 and 0.52`.
    pub fn range_in_words(enclosure: &Enclosure) -> String {
        let text =
            |end: Option<&Rat>, direction| end.map(|end| Decimal::new(end, DIGITS, direction).to_string());
        match (text(enclosure.low(), Direction::Down), text(enclosure.high(), Direction::Up)) {
            (None, _) => "infinite".to_owned(),
            (Some(low), None) => format!("at least {low}"),
            (Some(low), Some(high)) if low == high => format!("exactly {low}"),
            (Some(low), Some(high)) => format!("between {low} and {high}"),
        }
    }

    pub(super) fn between(expression: String, low: &Rat, high: &Rat) -> Self {
        let (below, above) =
            (Decimal::new(low, DIGITS, Direction::Down), Decimal::new(high, DIGITS, Direction::Up));
        let rounded = if below == above { below.to_string() } else { format!("{below} to {above}") };
        let ends = Direction::Down.float(low).zip(Direction::Up.float(high));
        Self { expression, value: None, rounded: Some(rounded), ends: ends.map(Into::into) }
    }
}

/// What is known of a checked term.
pub struct Reading {
    /// None if no form of it is known to be defined under the assumptions.
    pub expression: Option<String>,
    /// None while it needs a parameter.
    pub enclosure: Option<Interval>,
}

impl Reading {
    pub fn new(checked: Num, assumptions: Bool, solver: &mut Solver) -> Self {
        let form = Faithful::new(solver, assumptions).number(checked);
        Self {
            expression: form.map(|form| form.to_string()),
            enclosure: form.and_then(enclose).or_else(|| enclose(checked)),
        }
    }
}
