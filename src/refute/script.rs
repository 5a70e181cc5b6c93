//! Runs whose random choices are laid down beforehand. A choice that is not stays open: the run goes on
//! without its outcome for as long as it can, so that only choices which matter are ever summed over.

use std::cmp::Ordering;
use std::fmt;

use super::law::Law;
use super::place::Place;
use super::step::Choices;
use crate::interpret::{Chance, Posted, Run, Scalar, Stop};
use crate::number::Rat;
use crate::system::{Distribution, Site, Unary};

/// Names a random choice of one step, which has one race and one body.
pub type Choice = usize;
/// The position of the source that wins the race, or the number of sources if the timed event does.
pub const WINNER: Choice = 0;
/// The wait until that source fires.
pub const WAIT: Choice = 1;
/// The share of the step after which an integrand is read.
pub const INSTANT: Choice = 2;

/// A place whose steps follow a script.
pub type Scripted<'a, N> = Place<'a, Lazy<N>, Script<N>>;

pub fn choice_at(site: Site) -> Choice {
    site + 3
}

/// A number, or one that depends on an open choice.
#[derive(Clone, PartialEq)]
pub enum Lazy<N> {
    Known(N),
    Open(Choice),
}

impl<N> Lazy<N> {
    pub fn known(&self) -> Run<&N> {
        match self {
            Self::Known(number) => Ok(number),
            Self::Open(choice) => Err(Stop::Needs(*choice)),
        }
    }
}

impl<N: Scalar> Lazy<N> {
    fn total(&self, other: &Self, operation: impl FnOnce(&N, &N) -> Run<N>) -> Run<Self> {
        match (self, other) {
            (Self::Known(a), Self::Known(b)) => operation(a, b).map(Self::Known),
            (Self::Open(choice), _) | (_, Self::Open(choice)) => Ok(Self::Open(*choice)),
        }
    }
}

impl<N: Scalar> Scalar for Lazy<N> {
    const RIGOROUS: bool = N::RIGOROUS;
    type Key = N::Key;

    fn from_rat(value: &Rat) -> Self {
        Self::Known(N::from_rat(value))
    }

    fn from_f64(value: f64) -> Self {
        Self::Known(N::from_f64(value))
    }

    fn to_f64(&self) -> f64 {
        self.known().map_or(f64::NAN, N::to_f64)
    }

    fn key(&self) -> Run<N::Key> {
        self.known()?.key()
    }

    fn add(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Known(a), Self::Known(b)) => Self::Known(a.add(b)),
            (Self::Open(choice), _) | (_, Self::Open(choice)) => Self::Open(*choice),
        }
    }

    fn neg(&self) -> Self {
        self.known().map_or_else(|_| self.clone(), |number| Self::Known(number.neg()))
    }

    fn mul(&self, other: &Self) -> Run<Self> {
        self.total(other, N::mul)
    }

    fn div(&self, other: &Self) -> Run<Self> {
        self.total(other, N::div)
    }

    fn modulo(&self, other: &Self) -> Run<Self> {
        self.total(other, N::modulo)
    }

    fn pow(&self, exponent: &Self) -> Run<Self> {
        self.total(exponent, N::pow)
    }

    fn apply(&self, function: Unary) -> Run<Self> {
        self.known()?.apply(function).map(Self::Known)
    }

    fn order(&self, other: &Self) -> Run<Ordering> {
        self.known()?.order(other.known()?)
    }

    fn radius(&self) -> f64 {
        self.known().map_or(f64::INFINITY, N::radius)
    }

    fn hull(&self, other: &Self) -> Run<Self> {
        self.total(other, N::hull)
    }

    fn zero() -> Self {
        Self::Known(N::zero())
    }
}

impl<N: Scalar> fmt::Display for Lazy<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Known(number) => f.write_str(&crate::interpret::show::short(number)),
            Self::Open(_) => f.write_str("(random)"),
        }
    }
}

/// One decision of a run. See [`Chance::note`].
#[derive(Clone, Copy)]
pub struct Mark {
    pub side: i64,
    pub value: f64,
}

pub struct Script<N> {
    pub fixed: Vec<(Choice, N)>,
    /// The choices that the latest run met and left open.
    open: Vec<(Choice, Law<N>)>,
    /// The branches that it took at each `prob`.
    pub branches: Vec<bool>,
    /// Its decisions. They are kept only in floats, where quadrature finds the jumps by them.
    pub trail: Vec<Mark>,
}

impl<N: Scalar> Script<N> {
    pub fn new() -> Self {
        Self { fixed: Vec::new(), open: Vec::new(), branches: Vec::new(), trail: Vec::new() }
    }

    /// The law of a choice that the latest run left open.
    pub fn law(&mut self, choice: Choice) -> Run<Law<N>> {
        let position = self.open.iter().position(|(open, _)| *open == choice).ok_or(Stop::Undecided)?;
        Ok(self.open.swap_remove(position).1)
    }

    fn outcome(&mut self, choice: Choice, law: impl FnOnce() -> Run<Law<N>>) -> Run<Lazy<N>> {
        if let Some((_, outcome)) = self.fixed.iter().find(|(fixed, _)| *fixed == choice) {
            return Ok(Lazy::Known(outcome.clone()));
        }
        self.open.push((choice, law()?));
        Ok(Lazy::Open(choice))
    }
}

impl<N: Scalar> Choices<Lazy<N>> for Script<N> {
    fn rewind(&mut self) {
        self.open.clear();
        self.branches.clear();
        self.trail.clear();
    }

    fn instant(&mut self) -> Run<Lazy<N>> {
        self.outcome(INSTANT, || Ok(Law::Draw(Distribution::Uniform(N::zero(), N::one()))))
    }

    /// A rate that is known while the wait is open does not depend on it, so the wait's mean will do.
    fn accrued(&mut self, rate: &Lazy<N>, duration: &Lazy<N>) -> Run<Lazy<N>> {
        match (rate, duration, self.open.iter().find(|(choice, _)| *choice == WAIT)) {
            (Lazy::Known(rate), Lazy::Open(WAIT), Some((_, law))) => {
                rate.mul(&law.mean_wait()?).map(Lazy::Known)
            }
            _ => rate.mul(duration),
        }
    }
}

impl<N: Scalar> Chance<Lazy<N>> for Script<N> {
    fn draw(&mut self, site: Site, distribution: Distribution<Lazy<N>>) -> Run<Lazy<N>> {
        self.outcome(choice_at(site), || Ok(Law::Draw(distribution.try_map(|value| value.known().cloned())?)))
    }

    fn flip(&mut self, site: Site, probability: Lazy<N>) -> Run<bool> {
        let first = self.draw(site, Distribution::Bernoulli(probability))?.known()?.to_f64() > 0.5;
        self.branches.push(first);
        Ok(first)
    }

    /// With total rate R and limit Δ, source i wins with probability (1 − e^(−R·Δ))·λᵢ / R. Given that,
    /// the wait is exponential with rate R and cut off at Δ, whichever source it is.
    fn race(&mut self, sources: &[Posted<Lazy<N>>], limit: Option<Lazy<N>>) -> Run<Option<(usize, Lazy<N>)>> {
        let limit = limit.map(|limit| limit.known().cloned()).transpose()?;
        let total =
            || sources.iter().try_fold(N::zero(), |sum, source| Ok::<_, Stop>(sum.add(source.when.known()?)));
        let winner = self.outcome(WINNER, || {
            let total = total()?;
            let timed =
                limit.as_ref().map_or(Ok(N::zero()), |limit| total.mul(limit)?.neg().apply(Unary::Exp))?;
            let share = N::one().sub(&timed).div(&total)?;
            let weights = sources.iter().map(|source| source.when.known()?.mul(&share));
            Ok(Law::Choice(weights.chain([Ok(timed)]).collect::<Run<_>>()?))
        })?;
        let winner = winner.known()?.to_f64() as usize;
        if winner == sources.len() {
            return Ok(None);
        }
        Ok(Some((winner, self.outcome(WAIT, || Ok(Law::Wait { rate: total()?, limit }))?)))
    }

    fn note(&mut self, side: i64, value: impl FnOnce() -> f64) {
        if !N::RIGOROUS {
            self.trail.push(Mark { side, value: value() });
        }
    }
}
