//! Goes through the outcomes of a body's random choices, one run of the body for each.
//!
//! A law with infinitely many outcomes gets a last one, its **tail**, which stands for all from some K on. K is so
//! large that from there on the chances fall by a factor q or faster, with K·(1 − q) ≥ 20. With z the sample over K,
//! the mean of z^d in the tail is then at most (1 − q) / (1 − q·e^(d/K)), which is below 2 for d ≤ 8.

use std::cmp::Ordering;
use std::ops::Range;
use std::rc::Rc;

use super::real::{Phases, Real};
use super::timers;
use super::vague::{Cause, Vague};
use crate::chain::fresh::{Samples, Term, Value};
use crate::chain::weight::Weight;
use crate::interpret::{Chance, Posted, Run, Scalar, Stop};
use crate::number::{Interval, Rat};
use crate::system::{Distribution, ProcId, Site, Unary, VarId};

/// The most outcomes of one law.
const OUTCOME_LIMIT: i64 = 100_000;

/// The most paths through a body that draw continuous samples.
const SAMPLED_PATH_LIMIT: usize = 20_000;

/// The most tails on one path. With z the largest of theirs, the mean of z^d is at most [`TAIL_MEAN`] up to
/// [`TAIL_DEGREE`].
const TAIL_LIMIT: usize = 8;
const TAIL_DEGREE: u32 = 8;
const TAIL_MEAN: f64 = 2.0 * TAIL_LIMIT as f64;

/// The outcomes that have a positive chance.
type Law = Vec<(Real, Weight)>;

/// One choice of a path.
pub struct Turn {
    pub taken: usize,
    /// Whether it is no random choice, but one of the answers that forgotten slots allow.
    pub is_guess: bool,
}

pub struct Choices {
    /// The choices of the current path, each with the outcome that it takes.
    path: Vec<(Law, usize)>,
    /// How many of them the running body has met.
    met: usize,
    /// The continuous samples that it has drawn, and the number of paths so far that have any.
    pub samples: Samples,
    sampled_paths: usize,
    /// The difference at its fork with the number of choices before that, and the sign that it is given.
    fork: Option<(Term, usize)>,
    sign: Ordering,
    /// The sites at which the running body draws the delay of a `post`.
    pub delays: Rc<[Site]>,
    /// A tail begins where its chance has fallen to about this.
    tail_chance: f64,
    /// The FIFOs that have more entries than they show, and how many.
    pub unlisted: Vec<(VarId, Real)>,
    /// The procedures that may have any number of events more than the agenda shows.
    pub uncounted: Vec<ProcId>,
    /// Whether a comparison that cannot be decided is answered in each way, one path for each.
    pub may_guess: bool,
    /// The positions in the path at which the running body has guessed.
    guesses: Vec<usize>,
}

impl Choices {
    pub fn new(tail_chance: f64) -> Self {
        Self {
            path: Vec::new(),
            met: 0,
            samples: Samples::default(),
            sampled_paths: 0,
            fork: None,
            sign: Ordering::Less,
            delays: Rc::default(),
            tail_chance,
            unlisted: Vec::new(),
            uncounted: Vec::new(),
            may_guess: false,
            guesses: Vec::new(),
        }
    }

    pub fn restart(&mut self) {
        self.path.clear();
        self.sampled_paths = 0;
    }

    /// Goes back to the start of the current path, to run it with this sign for its [fork](super::fork).
    pub fn rewind(&mut self, sign: Ordering) {
        (self.met, self.samples, self.fork, self.sign) = (0, Samples::default(), None, sign);
        self.guesses.clear();
    }

    /// The difference at the fork of the path that was just run, if it has one. No choice may depend on that.
    pub fn fork(&self) -> Run<Option<&Term>> {
        match &self.fork {
            _ if self.sampled_paths > SAMPLED_PATH_LIMIT => Err(Stop::Undecided),
            Some((_, met)) if *met < self.met => Err(Stop::Undecided),
            fork => Ok(fork.as_ref().map(|(difference, _)| difference)),
        }
    }

    /// A value that the path has observed, as it stands once the path has ended. Comparing it is then no choice.
    pub fn observed(&self, value: &Real) -> Real {
        let Real::Fresh(term) = value else { return value.clone() };
        Real::Observed(Rc::new(Value { term: (**term).clone(), samples: self.samples.clone() }))
    }

    /// A sample of a continuous law.
    fn fresh(&mut self, law: &Distribution<Real>) -> Real {
        match law.try_map(|parameter| parameter.interval().ok_or_else(|| parameter.vague().cause)) {
            Ok(law) => {
                self.samples.draw(&law).map_or_else(|| Vague::anything(Cause::Chance).into(), Real::from)
            }
            Err(cause) => {
                Vague::anything(if matches!(cause, Cause::Erased(_)) { cause } else { Cause::Chance }).into()
            }
        }
    }

    /// The chance of the path that was just run.
    pub fn chance(&self) -> Weight {
        self.path.iter().fold(Weight::ONE, |chance, (law, taken)| chance * law[*taken].1)
    }

    /// Moves to the next path, and tells whether there is one.
    pub fn advance(&mut self) -> bool {
        self.sampled_paths += usize::from(self.samples != Samples::default());
        while let Some((law, taken)) = self.path.last_mut() {
            *taken += 1;
            if *taken < law.len() {
                return true;
            }
            self.path.pop();
        }
        false
    }

    /// The choices of the path that was just run.
    pub fn turns(&self) -> Vec<Turn> {
        let turn = |(at, (_, taken)): (usize, &(Law, usize))| Turn {
            taken: *taken,
            is_guess: self.guesses.contains(&at),
        };
        self.path.iter().enumerate().map(turn).collect()
    }

    /// Guesses a number below `count`. That leaves the chance of the path as it is.
    pub fn either_of(&mut self, count: usize) -> Run<usize> {
        self.guesses.push(self.met);
        self.choose(|| Ok(vec![(Real::zero(), Weight::ONE); count]))?;
        Ok(self.path[self.met - 1].1)
    }

    /// One of the orders that two numbers can have, where they cannot tell it for this reason.
    fn guess(&mut self, a: &Real, b: &Real, stop: Stop) -> Run<Ordering> {
        if !self.may_guess {
            return Err(stop);
        }
        let (a, b) = (a.vague(), b.vague());
        let mut orders = vec![Ordering::Equal];
        orders.extend((a.low < b.high).then_some(Ordering::Less));
        orders.extend((a.high > b.low).then_some(Ordering::Greater));
        Ok(orders[self.either_of(orders.len())?])
    }

    fn choose(&mut self, law: impl FnOnce() -> Run<Law>) -> Run<Real> {
        if self.met == self.path.len() {
            let tails = self.path.iter().filter(|(law, taken)| matches!(law[*taken].0, Real::Vague(_)));
            if tails.count() >= TAIL_LIMIT {
                return Err(Stop::Undecided);
            }
            self.path.push((law()?.into_iter().filter(|(_, chance)| !chance.is_zero()).collect(), 0));
        }
        let (law, taken) = &self.path[self.met];
        self.met += 1;
        Ok(law[*taken].0.clone())
    }
}

impl Chance<Real> for Choices {
    fn draw(&mut self, site: Site, distribution: Distribution<Real>) -> Run<Real> {
        use Distribution::*;
        let wait = |count, rate| Ok(Real::Delay(Rc::new(Phases { count, rate, is_mean_only: false })));
        let (tail_chance, is_delay) = (self.tail_chance, self.delays.contains(&site));
        match distribution {
            Exp(rate) if is_delay => wait(1, rate),
            Erlang(phases, rate) if is_delay => wait(count(&phases)?, rate),
            Bernoulli(p) => self.choose(|| binomial(1, &p)),
            Binomial(trials, p) => self.choose(|| binomial(count(&trials)?, &p)),
            UniformInt(least, most) => self.choose(|| {
                let outcomes = count(&most.sub(&least))? + 1;
                let chance = Weight::ONE / Weight::whole(outcomes);
                Ok((0..outcomes).map(|offset| (least.add(&Real::Whole(offset)), chance)).collect())
            }),
            Categorical(weights) => self.choose(|| {
                let weights = weights.iter().map(weight).collect::<Run<Vec<_>>>()?;
                let total = weights.iter().fold(Weight::ZERO, |total, weight| total + *weight);
                Ok((0..).zip(weights).map(|(at, weight)| (Real::Whole(at), weight / total)).collect())
            }),
            Geometric(p) => self.choose(|| geometric(&p, tail_chance)),
            Poisson(mean) => self.choose(|| poisson(&mean, tail_chance)),
            other if !is_delay => Ok(self.fresh(&other)),
            other => {
                let law = other.try_map(|parameter| parameter.interval().ok_or(())).ok();
                Ok(match law.filter(|law| is_delay && is_never_negative(law)) {
                    Some(law) => Real::Law(Rc::new(law)),
                    None => Vague::anything(Cause::Chance).into(),
                })
            }
        }
    }

    fn compare(&mut self, a: &Real, b: &Real) -> Run<Ordering> {
        // The true answer to a guess may depend on the samples, so their chances mean nothing after one.
        let Some((left, right)) = a.terms(b).filter(|_| self.guesses.is_empty()) else {
            return a.order(b).or_else(|stop| self.guess(a, b, stop));
        };
        let mut choose = |chances: [Interval; 2]| {
            if self.met == self.path.len() {
                self.path
                    .push((chances.iter().map(|chance| (Real::zero(), Weight::of(chance))).collect(), 0));
            }
            self.met += 1;
            [Ordering::Less, Ordering::Greater][self.path[self.met - 1].1]
        };
        let difference = left.minus(&right);
        if let Some(order) = self.samples.order(&difference, &Interval::zero(), &mut choose) {
            return Ok(order);
        }
        if self.may_guess || self.fork.is_some() || !difference.is_exact() {
            return self.guess(a, b, Stop::Undecided);
        }
        self.fork = Some((difference, self.met));
        Ok(self.sign)
    }

    fn choices(&self) -> usize {
        self.met
    }

    fn flip(&mut self, _: Site, probability: Real) -> Run<bool> {
        Ok(self.choose(|| binomial(1, &probability))? == Real::Whole(1))
    }

    fn unlisted(&self, fifo: VarId) -> Option<Real> {
        self.unlisted.iter().find(|(own, _)| *own == fifo).map(|(_, count)| count.clone())
    }

    fn uncounted(&self, procs: Range<ProcId>) -> Option<Real> {
        let is_any = self.uncounted.iter().any(|proc| procs.contains(proc));
        is_any.then(|| Vague::anything(Cause::Forgotten).not_negative().into())
    }

    /// The listing runs the race itself.
    fn race(&mut self, _: &[Posted<Real>], _: Option<Real>) -> Run<Option<(usize, Real)>> {
        Err(Stop::Undecided)
    }
}

/// A bound on the mean size of a number, over all that it stands for.
pub fn greatest_mean(number: &Real) -> Run<f64> {
    match number.vague() {
        vague if !vague.size.is_finite() || vague.degree > TAIL_DEGREE || vague.cause == Cause::Level => {
            Err(vague.cause.stop())
        }
        vague => Ok(vague.size * if vague.degree > 0 { TAIL_MEAN } else { 1.0 }),
    }
}

/// A number that the interpreter has found not to be negative.
pub fn weight(number: &Real) -> Run<Weight> {
    match (number, number.interval()) {
        (Real::Whole(count), _) => Ok(Weight::whole(*count)),
        (_, Some(interval)) => Ok(Weight::of(&interval)),
        (_, None) => Err(number.vague().cause.stop()),
    }
}

fn is_never_negative(law: &timers::Law) -> bool {
    match law {
        Distribution::Uniform(least, _) | Distribution::Triangular(least, ..) => *least.lo() >= Rat::ZERO,
        law => !matches!(law, Distribution::Normal(..)),
    }
}

/// The mean of a delay, if it is finite.
pub fn mean_of(law: &timers::Law) -> Option<Real> {
    use Distribution::*;
    let (one, over) = (Real::Whole(1), |a: Real, b: i64| a.div(&Real::Whole(b)).ok());
    match &law.map(|parameter| Real::from(parameter.clone())) {
        Dirac(delay) => Some(delay.clone()),
        Uniform(a, b) => over(a.add(b), 2),
        Triangular(a, b, c) => over(a.add(b).add(c), 3),
        Gamma(shape, rate) => shape.div(rate).ok(),
        LogNormal(m, s) => m.add(&over(s.mul(s).ok()?, 2)?).apply(Unary::Exp).ok(),
        Weibull(shape, scale) => scale.mul(&one.add(&one.div(shape).ok()?).interval()?.gamma()?.into()).ok(),
        Pareto(shape, scale) if shape.order(&one).ok()?.is_gt() => {
            shape.mul(scale).ok()?.div(&shape.sub(&one)).ok()
        }
        _ => None,
    }
}

fn count(number: &Real) -> Run<i64> {
    match number.key()? {
        Real::Whole(count @ 0..=OUTCOME_LIMIT) => Ok(count),
        _ => Err(Stop::Undecided),
    }
}

fn binomial(trials: i64, p: &Real) -> Run<Law> {
    let (success, failure) = (weight(p)?, weight(&Real::Whole(1).sub(p))?);
    if failure.is_zero() {
        return Ok(vec![(Real::Whole(trials), Weight::ONE)]);
    }
    if trials == 1 {
        return Ok(vec![(Real::Whole(0), failure), (Real::Whole(1), success)]);
    }
    let mut chance = (0..trials).fold(Weight::ONE, |power, _| power * failure);
    let mut law = Vec::new();
    for successes in 0..=trials {
        law.push((Real::Whole(successes), chance));
        chance =
            chance * success / failure * Weight::whole(trials - successes) / Weight::whole(successes + 1);
    }
    Ok(law)
}

fn geometric(p: &Real, tail_chance: f64) -> Run<Law> {
    let (success, failure) = (weight(p)?, weight(&Real::Whole(1).sub(p))?);
    let (mut law, mut rest) = (Vec::new(), Weight::ONE);
    for trials in 1..OUTCOME_LIMIT {
        if rest.is_zero() || (rest.top < tail_chance && trials as f64 * success.value > 21.0) {
            law.push((Vague::tail(trials as u32).into(), rest));
            return Ok(law);
        }
        law.push((Real::Whole(trials), rest * success));
        rest = rest * failure;
    }
    Err(Stop::Undecided)
}

fn poisson(mean: &Real, tail_chance: f64) -> Run<Law> {
    let (mut chance, mean) = (weight(&mean.neg().apply(Unary::Exp)?)?, weight(mean)?);
    let mut law = Vec::new();
    for least in 0..OUTCOME_LIMIT {
        if chance.top < tail_chance && least as f64 > 2.0 * mean.top + 40.0 {
            // Each term is less than half the one before, so those after the 60th are lost in the rounding.
            let ratios = (least + 1..=least + 60).rev().map(|k| mean / Weight::whole(k));
            let multiple = ratios.fold(Weight::ONE, |sum, ratio| Weight::ONE + ratio * sum);
            law.push((Vague::tail(least as u32).into(), chance * multiple));
            return Ok(law);
        }
        law.push((Real::Whole(least), chance));
        chance = chance * mean / Weight::whole(least + 1);
    }
    Err(Stop::Undecided)
}
