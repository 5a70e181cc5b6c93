//! The random choices of a run inside one box. A continuous sample is a function of the box's offsets. A discrete
//! one branches the run, and so does a comparison that the box leaves open.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use super::variate::{Cell, Variate};
use crate::interpret::{Chance, Posted, Run, Scalar, Stop};
use crate::number::{Interval, Rat};
use crate::refute::enclosure::{Enclosure, Offset, Umpire};
use crate::refute::law::Law;
use crate::refute::script::{Choice, INSTANT, WAIT, choice_at};
use crate::refute::step::Choices;
use crate::system::{Distribution, Site, Unary};

/// The most comparisons that one run may leave open.
const GUESS_LIMIT: usize = 5;
/// An endless list of outcomes stops where the rest has a probability of about e to the minus this.
const REACH: f64 = 16.0;
/// The most outcomes that one sample branches into.
const BRANCH_LIMIT: f64 = 150.0;

/// A point where a run could go on in several ways.
pub enum Branch {
    /// Each has this probability.
    Weighted(Vec<Enclosure>),
    /// At each point of the box, one of this many is the true one.
    Guessed(usize),
}

#[derive(Default)]
pub struct Notes {
    /// The box, as a cell for each sample that a run has drawn. Offsets are numbered by position here.
    pub cells: Vec<(Choice, Cell)>,
    /// The way to take at each branch. Past its end, the first is taken.
    pub plan: Vec<usize>,
    /// The branches that the latest run met.
    pub branches: Vec<Branch>,
    /// The offsets in which the box was too large.
    pub blamed: Vec<usize>,
    /// An offset, and a value of it at which a comparison changes.
    pub root: Option<(usize, Rat)>,
    /// The signs that the latest run guessed.
    guesses: Vec<(Enclosure, Ordering)>,
}

impl Notes {
    fn branch(&mut self, branch: Branch) -> usize {
        self.branches.push(branch);
        self.plan.get(self.branches.len() - 1).copied().unwrap_or(0)
    }

    /// Drops the numbers, which refer back to these notes.
    pub fn forget_run(&mut self) {
        self.branches.clear();
        self.guesses.clear();
    }
}

impl Umpire for RefCell<Notes> {
    fn guess(&self, number: &Enclosure, signs: &[Ordering]) -> Run<Ordering> {
        self.blame(number);
        let notes = &mut *self.borrow_mut();
        notes.root = notes.root.take().or_else(|| root(number));
        if let Some((_, sign)) = notes.guesses.iter().find(|(known, _)| known == number) {
            return Ok(*sign);
        } else if notes.guesses.len() == GUESS_LIMIT {
            return Err(Stop::Undecided);
        }
        let sign = *signs.get(notes.branch(Branch::Guessed(signs.len()))).ok_or(Stop::Undecided)?;
        notes.guesses.push((number.clone(), sign));
        Ok(sign)
    }

    fn blame(&self, number: &Enclosure) {
        let offsets = number.terms.iter().flat_map(|(monomial, _)| monomial);
        self.borrow_mut().blamed.extend(offsets.map(|offset| offset.id));
    }
}

/// Where inside its cell a linear function of one offset is zero, if that is known closely.
fn root(number: &Enclosure) -> Option<(usize, Rat)> {
    let [(monomial, slope)] = &number.terms[..] else { return None };
    let ([offset], root) = (&monomial[..], (-&number.constant).div(slope)?) else { return None };
    let is_inside = |end: &&Rat| **end > Rat::ZERO && (**end < Rat::ONE || !offset.is_bounded);
    let end = [root.lo(), root.hi()].into_iter().find(is_inside).filter(|_| root.radius() < 1e-20)?;
    Some((offset.id, end.clone()))
}

#[derive(Clone, Default)]
pub struct Branching(pub Rc<RefCell<Notes>>);

impl Branching {
    /// Samples of different laws under one name count as independent. A run draws at most one of them.
    fn variate(&self, choice: Choice, variate: Variate) -> Enclosure {
        let cells = &mut self.0.borrow_mut().cells;
        let id = cells.iter().position(|(own, cell)| (*own, &cell.variate) == (choice, &variate));
        let id = id.unwrap_or_else(|| {
            cells.push((choice, Cell::whole(variate)));
            cells.len() - 1
        });
        let cell = &cells[id].1;
        let offset = Offset { id, is_bounded: cell.end.is_some() };
        Enclosure::ranging(Interval::point(cell.start.clone()), cell.width(), offset, Some(self.0.clone()))
    }

    fn one_of<T>(&self, outcomes: Vec<(T, Enclosure)>) -> Run<T> {
        let possible = outcomes.into_iter().filter(|(_, weight)| *weight != Enclosure::zero());
        let (outcomes, weights): (Vec<_>, Vec<_>) = possible.unzip();
        let at = self.0.borrow_mut().branch(Branch::Weighted(weights));
        outcomes.into_iter().nth(at).ok_or(Stop::Undecided)
    }

    fn normal(&self, choice: Choice, mean: &Enclosure, deviation: &Enclosure) -> Run<Enclosure> {
        let half = Enclosure::from_f64(0.5);
        let side = self.one_of(vec![(deviation.clone(), half.clone()), (deviation.neg(), half)])?;
        Ok(mean.add(&side.mul(&self.variate(choice, Variate::HalfNormal))?))
    }

    /// Of an endless list, the rest is one outcome that is known only from below.
    fn discrete(&self, law: &Law<Enclosure>) -> Run<Enclosure> {
        let Some(length) = law.length(REACH)? else { return self.one_of(law.outcomes()?) };
        let mut outcomes = law.head(length.clamp(1.0, BRANCH_LIMIT) as usize)?;
        let rest = outcomes.iter().fold(Enclosure::one(), |rest, (_, weight)| rest.sub(weight));
        let least = outcomes.last().ok_or(Stop::Undecided)?.0.add(&Enclosure::one());
        outcomes.push((least.loosened([false, true]), rest));
        self.one_of(outcomes)
    }
}

impl Chance<Enclosure> for Branching {
    fn draw(&mut self, site: Site, distribution: Distribution<Enclosure>) -> Run<Enclosure> {
        use Distribution::*;
        let (choice, one) = (choice_at(site), Enclosure::one());
        let draw = |variate| self.variate(choice, variate);
        let exact =
            |shape: &Enclosure| shape.interval().and_then(Interval::exact).cloned().ok_or(Stop::Undecided);
        let towards = |from: &Enclosure, to: &Enclosure, count| {
            Ok(from.add(&to.sub(from).mul(&draw(Variate::Greatest(count)))?))
        };
        match &distribution {
            Uniform(a, b) => towards(a, b, 1),
            Exp(rate) => draw(Variate::Gamma(Rat::ONE)).div(rate),
            Erlang(shape, rate) | Gamma(shape, rate) => draw(Variate::Gamma(exact(shape)?)).div(rate),
            Normal(mean, deviation) => self.normal(choice, mean, deviation),
            LogNormal(mean, deviation) => self.normal(choice, mean, deviation)?.apply(Unary::Exp),
            Weibull(shape, scale) => draw(Variate::Gamma(Rat::ONE)).pow(&one.div(shape)?)?.mul(scale),
            Pareto(shape, scale) => draw(Variate::Pareto(exact(shape)?)).mul(scale),
            Triangular(low, mode, high) => {
                let below = mode.sub(low).div(&high.sub(low))?;
                towards(self.one_of(vec![(low, below.clone()), (high, one.sub(&below))])?, mode, 2)
            }
            UniformInt(a, b) if b.sub(a).to_f64() > BRANCH_LIMIT => {
                towards(a, &b.add(&one), 1)?.apply(Unary::Floor)
            }
            _ => self.discrete(&Law::Draw(distribution)),
        }
    }

    fn flip(&mut self, _: Site, probability: Enclosure) -> Run<bool> {
        self.one_of(vec![(true, probability.clone()), (false, Enclosure::one().sub(&probability))])
    }

    fn race(
        &mut self,
        sources: &[Posted<Enclosure>],
        limit: Option<Enclosure>,
    ) -> Run<Option<(usize, Enclosure)>> {
        let total = sources.iter().fold(Enclosure::zero(), |sum, source| sum.add(&source.when));
        let wait = self.variate(WAIT, Variate::Gamma(Rat::ONE)).div(&total)?;
        if limit.map_or(Ok(false), |limit| wait.order(&limit).map(Ordering::is_ge))? {
            return Ok(None);
        }
        let shares = sources.iter().enumerate().map(|(at, source)| Ok((at, source.when.div(&total)?)));
        Ok(Some((self.one_of(shares.collect::<Run<_>>()?)?, wait)))
    }
}

impl Choices<Enclosure> for Branching {
    fn rewind(&mut self) {
        self.0.borrow_mut().forget_run();
    }

    fn instant(&mut self) -> Run<Enclosure> {
        Ok(self.variate(INSTANT, Variate::Greatest(1)))
    }
}
