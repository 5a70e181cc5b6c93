//! A number that depends on continuous samples, enclosed throughout a box of their outcomes: a polynomial with
//! intervals for coefficients, known as a Taylor model.
//!
//! Its unknowns are the samples' offsets from the box's corner. Those are positive, so the coefficients' lower ends
//! give a lower bound at each point, and their upper ends an upper one. The box is open, so whatever is decided
//! here holds on a set of positive probability.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use dashu_int::UBig;
use smallvec::{SmallVec, smallvec};

use crate::interpret::{Run, Scalar, Stop};
use crate::number::{Interval, Rat};
use crate::system::Unary;

/// The most terms of a product, and the highest power that is multiplied out.
const TERM_LIMIT: usize = 200;
const POWER_LIMIT: u8 = 8;
/// The bits from which a factor counts as long. Repeated squaring would soon make it too long to hold.
const LONG_SIZE: usize = 1 << 15;

/// An unknown in (0, 1), or else in (0, ∞).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Offset {
    pub id: usize,
    pub is_bounded: bool,
}

/// A product of offsets, in order.
pub type Monomial = SmallVec<[Offset; 2]>;

/// Hears where a box is too large.
pub trait Umpire {
    /// Chooses one of the signs that a number may have in the box. It must try each in turn.
    fn guess(&self, number: &Enclosure, signs: &[Ordering]) -> Run<Ordering>;

    /// A function of this number was enclosed only roughly.
    fn blame(&self, number: &Enclosure);
}

#[derive(Clone)]
pub struct Enclosure {
    pub constant: Interval,
    pub terms: Vec<(Monomial, Interval)>,
    /// Whether the number may lie any distance below the polynomial, and above it.
    pub loose: [bool; 2],
    umpire: Option<Rc<dyn Umpire>>,
}

impl From<Interval> for Enclosure {
    fn from(constant: Interval) -> Self {
        Self { constant, terms: Vec::new(), loose: [false; 2], umpire: None }
    }
}

impl Enclosure {
    /// `corner + width * offset`.
    pub fn ranging(corner: Interval, width: Rat, offset: Offset, umpire: Option<Rc<dyn Umpire>>) -> Self {
        Self { terms: vec![(smallvec![offset], Interval::point(width))], umpire, ..corner.into() }
    }

    /// The same, but it may also lie any distance below, or above.
    pub fn loosened(self, loose: [bool; 2]) -> Self {
        Self { loose: [0, 1].map(|side| loose[side] || self.loose[side]), ..self }
    }

    /// The number, if no offset moves it.
    pub fn interval(&self) -> Option<&Interval> {
        (self.terms.is_empty() && self.loose == [false; 2]).then_some(&self.constant)
    }

    /// Whether it is its polynomial.
    pub fn is_exact(&self) -> bool {
        let mut coefficients = self.terms.iter().map(|(_, coefficient)| coefficient).chain([&self.constant]);
        self.loose == [false; 2] && coefficients.all(|coefficient| coefficient.exact().is_some())
    }

    fn least(&self) -> Option<Rat> {
        let mut falling = self.terms.iter().filter(|(_, coefficient)| *coefficient.lo() < Rat::ZERO);
        falling.try_fold(
            (!self.loose[0]).then(|| self.constant.lo().clone())?,
            |sum, (monomial, coefficient)| {
                monomial.iter().all(|offset| offset.is_bounded).then(|| sum + coefficient.lo())
            },
        )
    }

    fn greatest(&self) -> Option<Rat> {
        self.neg().least().map(|least| -least)
    }

    fn is_never_negative(&self) -> bool {
        self.least().is_some_and(|least| least >= Rat::ZERO)
    }

    /// No term reaches its least value in an open box.
    fn is_positive(&self) -> bool {
        let moves = || self.terms.iter().any(|(_, coefficient)| !coefficient.lo().is_zero());
        self.least().is_some_and(|least| least > Rat::ZERO || (least.is_zero() && moves()))
    }

    fn add_term(&mut self, monomial: &Monomial, coefficient: &Interval) {
        if monomial.is_empty() {
            self.constant = &self.constant + coefficient;
            return;
        }
        let at = self.terms.binary_search_by(|(known, _)| known.cmp(monomial)).unwrap_or_else(|at| {
            self.terms.insert(at, (monomial.clone(), Interval::zero()));
            at
        });
        self.terms[at].1 = &self.terms[at].1 + coefficient;
        if self.terms[at].1.sign() == Some(Ordering::Equal) {
            self.terms.remove(at);
        }
    }

    /// The terms, the constant among them.
    pub fn all_terms(&self) -> impl Iterator<Item = (Monomial, &Interval)> {
        let terms = self.terms.iter().map(|(monomial, coefficient)| (monomial.clone(), coefficient));
        [(Monomial::new(), &self.constant)].into_iter().chain(terms)
    }

    /// Which ways a distance that is `loose` points, once it is multiplied by this number.
    fn turn(&self, loose: [bool; 2]) -> [bool; 2] {
        if loose == [false; 2] {
            return loose;
        }
        let (rises, falls) = (!self.neg().is_never_negative(), !self.is_never_negative());
        [0, 1].map(|side| (rises && loose[side]) || (falls && loose[1 - side]))
    }

    fn rough(&self, value: Self) -> Self {
        self.umpire.iter().for_each(|umpire| umpire.blame(self));
        Self { umpire: self.umpire.clone(), ..value }
    }

    /// A monotonic function, by the mean value theorem where the number is bounded. It tends to 0 far below, and to
    /// `limit` far above, which is +∞ if there is none.
    fn monotonic(
        &self,
        function: impl Fn(&Interval) -> Option<Interval>,
        slope: impl Fn(&Interval) -> Option<Interval>,
        limit: Option<Rat>,
    ) -> Run<Self> {
        let at = |x: Rat| function(&Interval::point(x)).ok_or(Stop::Undecided);
        self.umpire.iter().for_each(|umpire| umpire.blame(self));
        let (least, greatest) = (self.least(), self.greatest());
        if let (Some(least), Some(greatest)) = (&least, &greatest)
            && let Some(slope) = slope(&Interval::new(least.clone(), greatest.clone()))
        {
            let middle = (least + greatest) / Rat::from(2);
            return Ok(self.sub(&Self::from_rat(&middle)).mul(&slope.into())?.add(&at(middle)?.into()));
        }
        let first = least.map_or(Ok(Interval::zero()), at)?;
        let last = greatest.map(at).transpose()?.or(limit.map(Interval::point));
        let range = last.as_ref().map_or(first.clone(), |last| first.hull(last));
        Ok(self.rough(Self::from(range).loosened([false, last.is_none()])))
    }

    /// A power of a number that is not negative.
    fn root(&self, exponent: &Interval) -> Run<Self> {
        let sign = exponent.sign().filter(|_| self.is_never_negative()).ok_or(Stop::Undecided)?;
        let lower = exponent - &Interval::one();
        let slope = |range: &Interval| Some(&range.pow(&lower)? * exponent);
        self.monotonic(|x| x.pow(exponent), slope, sign.is_lt().then_some(Rat::ZERO))
    }

    fn reciprocal(&self) -> Run<Self> {
        if self.neg().is_positive() {
            return Ok(self.neg().reciprocal()?.neg());
        }
        self.root(&Interval::one().neg())
    }

    fn floor(&self) -> Self {
        let Some(least) = self.least() else { return self.rounded_down() };
        let whole = Self::from_rat(&least.floor().into());
        match whole.add(&Self::one()).sub(self).is_positive() {
            true => whole,
            false => self.rounded_down(),
        }
    }

    fn rounded_down(&self) -> Self {
        self.rough(self.add(&Interval::new(-Rat::ONE, Rat::ZERO).into()))
    }
}

/// An interval that holds this one and is short to write, if this one is long and lies very close to 0.
fn coarse(number: &Interval) -> Cow<'_, Interval> {
    if number.size() > LONG_SIZE {
        let tiny = Rat::ONE / Rat::from(UBig::ONE << (LONG_SIZE / 4));
        if -&tiny <= *number.lo() && *number.hi() <= tiny {
            let low = if *number.lo() < Rat::ZERO { -&tiny } else { Rat::ZERO };
            return Cow::Owned(Interval::new(low, tiny));
        }
    }
    Cow::Borrowed(number)
}

impl Scalar for Enclosure {
    const RIGOROUS: bool = true;
    /// Two exact polynomials that differ are equal with probability 0.
    type Key = Vec<(Monomial, Rat)>;

    fn from_rat(value: &Rat) -> Self {
        Interval::from_rat(value).into()
    }

    fn from_f64(value: f64) -> Self {
        <Interval as Scalar>::from_f64(value).into()
    }

    fn to_f64(&self) -> f64 {
        self.constant.to_f64()
    }

    fn key(&self) -> Run<Self::Key> {
        let terms = self.all_terms().map(|(monomial, coefficient)| (monomial, coefficient.lo().clone()));
        self.is_exact().then(|| terms.collect()).ok_or(Stop::Undecided)
    }

    fn add(&self, other: &Self) -> Self {
        let umpire = self.umpire.clone().or_else(|| other.umpire.clone());
        let constant = &self.constant + &other.constant;
        let mut sum = Self { constant, terms: self.terms.clone(), loose: self.loose, umpire };
        other.terms.iter().for_each(|(monomial, coefficient)| sum.add_term(monomial, coefficient));
        sum.loosened(other.loose)
    }

    fn neg(&self) -> Self {
        Self {
            constant: -&self.constant,
            terms: self
                .terms
                .iter()
                .map(|(monomial, coefficient)| (monomial.clone(), -coefficient))
                .collect(),
            loose: [self.loose[1], self.loose[0]],
            umpire: self.umpire.clone(),
        }
    }

    /// (p + δ)·(q + ε) = p·q + δ·(q + ε) + ε·p
    fn mul(&self, other: &Self) -> Run<Self> {
        let umpire = self.umpire.clone().or_else(|| other.umpire.clone());
        if let (Some(a), Some(b)) = (self.interval(), other.interval()) {
            return Ok(Self { umpire, ..Scalar::mul(&*coarse(a), &*coarse(b))?.into() });
        } else if self.terms.len() * other.terms.len() > TERM_LIMIT {
            return Err(Stop::Undecided);
        }
        let mut product = Self { umpire, ..Self::zero() };
        for (first, a) in self.all_terms() {
            for (mut monomial, b) in other.all_terms() {
                monomial.extend_from_slice(&first);
                monomial.sort();
                product.add_term(&monomial, &Scalar::mul(a, b)?);
            }
        }
        let polynomial = Self { loose: [false; 2], ..self.clone() };
        Ok(product.loosened(other.turn(self.loose)).loosened(polynomial.turn(other.loose)))
    }

    fn div(&self, other: &Self) -> Run<Self> {
        match other.interval() {
            Some(divisor) => self.mul(&Scalar::div(&Interval::one(), divisor)?.into()),
            None => self.mul(&other.reciprocal()?),
        }
    }

    fn modulo(&self, other: &Self) -> Run<Self> {
        Ok(self.sub(&self.div(other)?.apply(Unary::Floor)?.mul(other)?))
    }

    fn pow(&self, exponent: &Self) -> Run<Self> {
        let Some(fixed) = exponent.interval() else {
            return self.apply(Unary::Ln)?.mul(exponent)?.apply(Unary::Exp);
        };
        if let Some(base) = self.interval() {
            return Ok(Self { umpire: self.umpire.clone(), ..Scalar::pow(base, fixed)?.into() });
        }
        match (0..=POWER_LIMIT).find(|count| fixed.abs().exact() == Some(&Rat::from(*count))) {
            Some(count) => {
                let base = if *fixed.lo() < Rat::ZERO { self.reciprocal()? } else { self.clone() };
                (0..count).try_fold(Self::one(), |power, _| power.mul(&base))
            }
            None => self.root(fixed),
        }
    }

    fn apply(&self, function: Unary) -> Run<Self> {
        if let Some(x) = self.interval() {
            return Ok(Self { umpire: self.umpire.clone(), ..x.apply(function)?.into() });
        }
        let half = Interval::point(Rat::ONE / Rat::from(2));
        match function {
            Unary::Floor => Ok(self.floor()),
            Unary::Sqrt => self.root(&half),
            Unary::Exp => self.monotonic(Interval::exp, Interval::exp, None),
            Unary::Ln if self.is_positive() => self.monotonic(Interval::ln, |x| Interval::one().div(x), None),
            Unary::NormalCdf => {
                self.monotonic(|x| Some(x.normal_cdf()), |x| Some(x.normal_pdf()), Some(Rat::ONE))
            }
            Unary::NormalPdf => {
                let bell = self.mul(self)?.mul(&half.into())?.neg().apply(Unary::Exp)?;
                bell.mul(&Interval::zero().normal_pdf().into())
            }
            _ => Err(Stop::Undecided),
        }
    }

    fn order(&self, other: &Self) -> Run<Ordering> {
        let settled = self.interval().zip(other.interval()).and_then(|(a, b)| a.order(b).ok());
        settled.map_or_else(|| self.sub(other).signum(), Ok)
    }

    fn signum(&self) -> Run<Ordering> {
        if let Some(sign) = self.interval().and_then(Interval::sign) {
            return Ok(sign);
        }
        let opposite = self.neg();
        if self.is_positive() || opposite.is_positive() {
            return Ok(if self.is_positive() { Ordering::Greater } else { Ordering::Less });
        }
        let possible = [
            (!self.is_never_negative()).then_some(Ordering::Less),
            (!self.is_exact()).then_some(Ordering::Equal),
            (!opposite.is_never_negative()).then_some(Ordering::Greater),
        ];
        let signs: Vec<Ordering> = possible.into_iter().flatten().collect();
        self.umpire.as_ref().ok_or(Stop::Undecided)?.guess(self, &signs)
    }

    fn radius(&self) -> f64 {
        self.least().zip(self.greatest()).map_or(f64::INFINITY, |(a, b)| Interval::new(a, b).radius())
    }

    fn hull(&self, other: &Self) -> Run<Self> {
        let coefficient = |number: &Self, monomial: &Monomial| {
            let term = number.terms.iter().find(|(known, _)| known == monomial);
            term.map_or_else(Interval::zero, |(_, coefficient)| coefficient.clone())
        };
        let mut monomials: Vec<_> =
            self.terms.iter().chain(&other.terms).map(|term| term.0.clone()).collect();
        monomials.sort();
        monomials.dedup();
        let term = |monomial: Monomial| {
            let both = coefficient(self, &monomial).hull(&coefficient(other, &monomial));
            (monomial, both)
        };
        let (constant, terms) =
            (self.constant.hull(&other.constant), monomials.into_iter().map(term).collect());
        let umpire = self.umpire.clone().or_else(|| other.umpire.clone());
        Ok(Self { constant, terms, loose: self.loose, umpire }.loosened(other.loose))
    }

    fn zero() -> Self {
        Interval::zero().into()
    }
}

/// Under an umpire, two numbers with one rough enclosure may get different signs, so they count as different.
impl PartialEq for Enclosure {
    fn eq(&self, other: &Self) -> bool {
        (&self.constant, &self.terms, self.loose) == (&other.constant, &other.terms, other.loose)
            && (self.is_exact() || (self.umpire.is_none() && other.umpire.is_none()))
    }
}

/// The value at the box's corner.
impl fmt::Display for Enclosure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.constant.fmt(f)
    }
}
