//! One-sided bounds on elementary functions at a rational point. Every rounding goes towards the
//! side that is asked for.

use std::ops::Not;
use std::sync::LazyLock;

use dashu_base::{Abs, BitTest, DivRem, Sign, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{Rat, to_f64};

/// Fractional bits of the fixed-point work. The squarings in `exp` and the cancellation in
/// `normal_tail` use up less than 70 of them.
const WORK: usize = 224;

/// The largest argument of `exp` whose result is written out: it has about 95,000 bits.
pub const EXP_LIMIT: i32 = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Below,
    Above,
}

impl Not for Side {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Below => Self::Above,
            Self::Above => Self::Below,
        }
    }
}

impl Side {
    /// The side on which to bound the magnitude of a number with this sign.
    fn signed(self, sign: Sign) -> Self {
        if sign == Sign::Negative { !self } else { self }
    }

    fn divide(self, numerator: UBig, denominator: &UBig) -> UBig {
        let (quotient, remainder) = numerator.div_rem(denominator);
        if self == Self::Above && !remainder.is_zero() { quotient + 1u8 } else { quotient }
    }

    fn shift_right(self, value: UBig, bits: usize) -> UBig {
        let inexact = value.trailing_zeros().is_some_and(|zeros| zeros < bits);
        (value >> bits) + u8::from(self == Self::Above && inexact)
    }

    /// |x| · 2^bits as an integer.
    fn fixed(self, x: &Rat, bits: isize) -> UBig {
        let numerator = x.numerator().unsigned_abs();
        if bits >= 0 {
            self.divide(numerator << bits.unsigned_abs(), x.denominator())
        } else {
            self.divide(numerator, &(x.denominator() << bits.unsigned_abs()))
        }
    }
}

/// mantissa · 2^exponent
fn dyadic(mantissa: UBig, exponent: isize) -> Rat {
    if exponent >= 0 {
        Rat::from(mantissa << exponent.unsigned_abs())
    } else {
        Rat::from_parts(mantissa.into(), UBig::ONE << exponent.unsigned_abs())
    }
}

/// The k for which |x| / 2^k lies strictly between 1/2 and 2, unless x is 0.
pub fn magnitude(x: &Rat) -> isize {
    x.numerator().unsigned_abs().bit_len() as isize - x.denominator().bit_len() as isize
}

/// The number of bits that it takes to write `x`.
pub fn size(x: &Rat) -> usize {
    x.numerator().bit_len() + x.denominator().bit_len()
}

/// `x` to about 128 significant bits. A short number stays as it is.
pub fn round(x: Rat, side: Side) -> Rat {
    if size(&x) <= 272 {
        return x;
    }
    let bits = 130 - magnitude(&x);
    dyadic(side.signed(x.sign()).fixed(&x, bits), -bits) * x.sign()
}

/// Σ tₙ in fixed point, where t₀ = 1 and tₙ = tₙ₋₁ · y · p / q with (p, q) = ratio(n). By the time that a
/// term is negligible, each must be at most half of the one before, so that it bounds the rest.
fn series(y: &UBig, side: Side, ratio: impl Fn(u32) -> (u32, u32)) -> UBig {
    let mut term = UBig::ONE << WORK;
    let mut sum = term.clone();
    let mut n = 0;
    while term.bit_len() > 4 {
        n += 1;
        let (p, q) = ratio(n);
        term = side.divide(side.shift_right(term * y, WORK) * p, &UBig::from(q));
        sum += &term;
    }
    if side == Side::Above { sum + term } else { sum }
}

/// e^x, for x ≤ [`EXP_LIMIT`].
pub fn exp(x: &Rat, side: Side) -> Rat {
    if x.sign() == Sign::Negative {
        let limit = Rat::from(EXP_LIMIT);
        return match side {
            _ if -x <= limit => Rat::ONE / exp(&-x, !side),
            Side::Below => Rat::ZERO,
            Side::Above => dyadic(UBig::ONE, -(EXP_LIMIT as isize)),
        };
    }
    // e^x = (e^(x / 2^k))^(2^k)
    let halvings = (magnitude(x) + 9).max(0);
    let mut mantissa = series(&side.fixed(x, WORK as isize - halvings), side, |n| (1, n));
    let mut exponent = -(WORK as isize);
    for _ in 0..halvings {
        let square = mantissa.sqr();
        let excess = square.bit_len().saturating_sub(WORK);
        mantissa = side.shift_right(square, excess);
        exponent = 2 * exponent + excess as isize;
    }
    dyadic(mantissa, exponent)
}

/// ln m = 2z · Σ z²ⁿ / (2n + 1) with z = (m − 1) / (m + 1), for 1/2 ≤ m ≤ 2.
fn ln_near_one(m: &Rat, side: Side) -> Rat {
    let z = (m - Rat::ONE) / (m + Rat::ONE);
    let side = side.signed(z.sign());
    let sum = series(&side.fixed(&z.sqr(), WORK as isize), side, |n| (2 * n - 1, 2 * n + 1));
    z * dyadic(sum, 1 - WORK as isize)
}

/// ln x, for x > 0.
pub fn ln(x: &Rat, side: Side) -> Rat {
    static LN_2: LazyLock<[Rat; 2]> =
        LazyLock::new(|| [Side::Below, Side::Above].map(|side| ln_near_one(&Rat::from(2), side)));
    let k = magnitude(x);
    if k.abs() <= 1 && (0.5..=2.0).contains(&to_f64(x)) {
        return ln_near_one(x, side);
    }
    let whole = Rat::from(k);
    let ln_2 = &LN_2[side.signed(whole.sign()) as usize];
    ln_near_one(&round(x * dyadic(UBig::ONE, -k), side), side) + whole * ln_2
}

/// √x, for x ≥ 0. It is exact where the root is rational.
pub fn sqrt(x: &Rat, side: Side) -> Rat {
    // √(p / q) = √(p · q) / q
    let product = x.numerator().unsigned_abs() * x.denominator();
    let scaled = product << (2 * WORK);
    let root = scaled.sqrt();
    let inexact = side == Side::Above && root.sqr() != scaled;
    Rat::from_parts((root + u8::from(inexact)).into(), x.denominator() << WORK)
}

/// The standard normal density.
pub fn normal_pdf(x: &Rat, side: Side) -> Rat {
    static PEAK: LazyLock<[Rat; 2]> = LazyLock::new(|| {
        const PI_DIGITS: &str = "3141592653589793238462643383279502884197169399375105820974944592307816";
        let digits: IBig = PI_DIGITS.parse().expect("these are digits");
        let pi = |last: u8| Rat::from_parts(&digits + last, UBig::from(10u8).pow(PI_DIGITS.len() - 1));
        [(Side::Below, pi(1)), (Side::Above, pi(0))].map(|(side, pi)| {
            let peak = sqrt(&(Rat::ONE / (pi * Rat::from(2))), side);
            dyadic(side.fixed(&peak, WORK as isize), -(WORK as isize))
        })
    });
    exp(&(x.sqr() / Rat::from(-2)), side) * &PEAK[side as usize]
}

/// 1 − Φ(t), for t ≥ 0.
fn normal_tail(t: &Rat, side: Side) -> Rat {
    let work = WORK as isize;
    if *t < Rat::from(8) {
        // Φ(t) − 1/2 = φ(t) · Σ t²ⁿ⁺¹ / (1 · 3 ⋯ (2n + 1))
        let sum = series(&(!side).fixed(&t.sqr(), work), !side, |n| (1, 2 * n + 1));
        return dyadic(UBig::ONE, -1) - normal_pdf(t, !side) * t * dyadic(sum, -work);
    }
    // φ(t) / (t + 1 / (t + 2 / (t + ...))). Cutting the fraction short makes the last denominator too
    // small, and the direction of the error alternates on the way up.
    let mut depth = 16 + (4000.0 / to_f64(t).powi(2)) as u32;
    if depth.is_multiple_of(2) != (side == Side::Above) {
        depth += 1;
    }
    let ends = [Side::Below, Side::Above].map(|side| side.fixed(t, work));
    let mut level = Side::Below;
    let mut denominator = ends[level as usize].clone();
    for n in (1..=depth).rev() {
        level = !level;
        denominator = level.divide(UBig::from(n) << (2 * WORK), &denominator) + &ends[level as usize];
    }
    normal_pdf(t, side) / dyadic(denominator, -work)
}

/// The standard normal distribution function.
pub fn normal_cdf(x: &Rat, side: Side) -> Rat {
    match x.sign() {
        Sign::Negative => normal_tail(&x.clone().abs(), side),
        Sign::Positive => Rat::ONE - normal_tail(x, !side),
    }
}
