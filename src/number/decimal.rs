//! Decimals and floats that lie on a chosen side of an exact number, so that a bound stays a bound when it is printed.

use std::fmt;

use dashu_base::{Abs, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{Interval, Rat, bound, from_f64, to_f64};

/// With more nines than this after the point, a number is written as 1 less the rest.
const NINES_LIMIT: isize = 15;

/// Which way a number is rounded: down for a lower bound, and up for an upper bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Down,
    Up,
}

impl Direction {
    fn reversed(self) -> Self {
        match self {
            Self::Down => Self::Up,
            Self::Up => Self::Down,
        }
    }

    /// Whether `rounded` is `exact`, or lies in this direction from it.
    fn allows(self, rounded: &Rat, exact: &Rat) -> bool {
        match self {
            Self::Down => rounded <= exact,
            Self::Up => rounded >= exact,
        }
    }

    /// The nearest float that lies in this direction from `exact`, and whose shortest text does so too. A float
    /// whose text is exact, such as 0.3, is taken as it is. None if no finite float will do.
    pub fn float(self, exact: &Rat) -> Option<f64> {
        let mut float = to_f64(exact).clamp(f64::MIN, f64::MAX);
        loop {
            let (binary, text) = (from_f64(float)?, Decimal::of_float(float)?.value());
            if text == *exact || (self.allows(&binary, exact) && self.allows(&text, exact)) {
                return Some(float);
            }
            float = if self == Self::Up { float.next_up() } else { float.next_down() };
        }
    }
}

impl Interval {
    /// Whether its ends agree in their first nine digits, so that either may be shown as its value.
    pub fn is_narrow(&self) -> bool {
        self.hi() - self.lo() <= self.lo().clone().abs() * power_of_ten(-9)
    }
}

/// mantissa · 10^exponent. Its text is an expression of the language, with exactly that value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    /// It does not end in 0, unless it is 0.
    mantissa: IBig,
    exponent: isize,
}

impl Decimal {
    /// `exact`, rounded to `digits` significant digits. Just below 1 they are counted in the rest, after the nines.
    pub fn new(exact: &Rat, digits: usize, direction: Direction) -> Self {
        let rest = Rat::ONE - exact;
        let is_near_one = rest > Rat::ZERO && rest < power_of_ten(-1);
        if !is_near_one {
            return Self::significant(exact, digits, direction);
        }
        let rest = Self::significant(&rest, digits, direction.reversed());
        let one = UBig::from(10u8).pow(rest.exponent.unsigned_abs());
        Self::trimmed(one - rest.mantissa, rest.exponent)
    }

    pub fn value(&self) -> Rat {
        Rat::from(self.mantissa.clone()) * power_of_ten(self.exponent)
    }

    fn significant(exact: &Rat, digits: usize, direction: Direction) -> Self {
        if exact.is_zero() {
            return Self::trimmed(IBig::ZERO, 0);
        }
        let exponent = leading_place(exact) + 1 - digits.max(1) as isize;
        let scaled = exact / power_of_ten(exponent);
        let mantissa = if direction == Direction::Up { scaled.ceil() } else { scaled.floor() };
        Self::trimmed(mantissa, exponent)
    }

    fn trimmed(mut mantissa: IBig, mut exponent: isize) -> Self {
        if mantissa.is_zero() {
            return Self { mantissa, exponent: 0 };
        }
        while &mantissa % 10i8 == 0 {
            mantissa /= 10;
            exponent += 1;
        }
        Self { mantissa, exponent }
    }

    /// The shortest decimal that is read as this float, which is how JSON writes it.
    fn of_float(float: f64) -> Option<Self> {
        let text = format!("{float:e}");
        let (digits, exponent) = text.split_once('e')?;
        let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let exponent = exponent.parse::<isize>().ok()? - places as isize;
        Some(Self::trimmed(digits.replace('.', "").parse().ok()?, exponent))
    }
}

/// With an exponent only where it is very large or small: `0.9999991824`, `1e-1200`, `1 - 2.5e-40`.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rest = Rat::ONE - self.value();
        if rest > Rat::ZERO && rest < power_of_ten(-NINES_LIMIT) {
            let mantissa = (rest / power_of_ten(self.exponent)).floor();
            return write!(f, "1 - {}", Self::trimmed(mantissa, self.exponent));
        }
        if self.mantissa < IBig::ZERO {
            f.write_str("-")?;
        }
        let digits = (&self.mantissa).unsigned_abs().to_string();
        let place = self.exponent + digits.len() as isize - 1;
        if !(-5..12).contains(&place) {
            let (first, others) = digits.split_at(1);
            let point = if others.is_empty() { "" } else { "." };
            write!(f, "{first}{point}{others}e{place}")
        } else if self.exponent >= 0 {
            write!(f, "{digits}{}", "0".repeat(self.exponent.unsigned_abs()))
        } else if place >= 0 {
            let (whole, fraction) = digits.split_at(place.unsigned_abs() + 1);
            write!(f, "{whole}.{fraction}")
        } else {
            write!(f, "0.{}{digits}", "0".repeat(place.unsigned_abs() - 1))
        }
    }
}

fn power_of_ten(exponent: isize) -> Rat {
    let power = Rat::from(UBig::from(10u8).pow(exponent.unsigned_abs()));
    if exponent < 0 { Rat::ONE / power } else { power }
}

/// The k for which 10^k ≤ |x| < 10^(k + 1), for an x other than 0.
fn leading_place(x: &Rat) -> isize {
    let size = x.clone().abs();
    // The count of bits gives k to within one, so this starts at or above it.
    let mut place = (bound::magnitude(x) as f64 * std::f64::consts::LOG10_2).floor() as isize + 1;
    while power_of_ten(place) > size {
        place -= 1;
    }
    place
}

#[cfg(test)]
mod tests {
    use super::Direction::{Down, Up};
    use super::*;

    fn ratio(top: i64, bottom: i64) -> Rat {
        Rat::from(top) / Rat::from(bottom)
    }

    #[test]
    fn the_digits_that_matter_are_kept() {
        let cases = [
            (Rat::ZERO, "0", "0"),
            (Rat::ONE, "1", "1"),
            (ratio(1, 3), "0.3333", "0.3334"),
            (ratio(-200, 3), "-66.67", "-66.66"),
            (ratio(1, 4000), "0.00025", "0.00025"),
            (ratio(199_999, 2), "99990", "100000"),
            (ratio(99_999_918_243, 100_000_000_000), "0.9999991824", "0.9999991825"),
            (power_of_ten(-1200), "1e-1200", "1e-1200"),
            (power_of_ten(400) * ratio(2, 3), "6.666e399", "6.667e399"),
            (Rat::ONE - power_of_ten(-40) / Rat::from(3), "1 - 3.334e-41", "1 - 3.333e-41"),
        ];
        for (exact, low, high) in cases {
            let texts = [Down, Up].map(|direction| Decimal::new(&exact, 4, direction).to_string());
            assert_eq!(texts, [low, high]);
        }
    }

    #[test]
    fn no_rounding_crosses_the_exact_number() {
        for (top, tens) in (-40..40).flat_map(|top| [-330, -17, -1, 0, 3, 22].map(|tens| (top, tens))) {
            let small = ratio(top, 7) * power_of_ten(tens);
            for exact in [Rat::ONE - &small, small] {
                for direction in [Down, Up] {
                    assert!(direction.allows(&Decimal::new(&exact, 3, direction).value(), &exact));
                    let text = Decimal::of_float(direction.float(&exact).unwrap()).unwrap();
                    assert!(direction.allows(&text.value(), &exact));
                }
            }
        }
    }

    #[test]
    fn floats_stay_bounds_at_the_ends_of_their_range() {
        let floats = |exact: Rat| [Down, Up].map(|direction| direction.float(&exact));
        assert_eq!(floats(ratio(3, 10)), [Some(0.3); 2]);
        assert_eq!(floats(power_of_ten(-1200)), [Some(0.0), Some(5e-324)]);
        assert_eq!(floats(power_of_ten(1200)), [Some(f64::MAX), None]);
    }
}
