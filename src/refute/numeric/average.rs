//! The mean of a step over its random choices: sums where they are discrete, quadrature where they are
//! continuous, and sampling where there are too many for either.

use indexmap::IndexSet;
use rand::SeedableRng;
use rustc_hash::FxBuildHasher;
use smallvec::smallvec;

use super::density::Density;
use super::quadrature;
use super::tally::{Row, Tally};
use crate::interpret::{Generator, Run, Scalar, Stop, show};
use crate::refute::law::{Law, REACH};
use crate::refute::script::{Choice, Lazy, Scripted};
use crate::refute::step::{Outcome, Question};
use crate::system::ProcId;

/// How many more operations floats get than intervals, which are slower by about as much.
const INTERVAL_COST: u64 = 25;
/// The most choices that are nested in one sum.
const DEPTH_LIMIT: usize = 64;
/// A search for breaches ends when it has this many.
const SUSPECT_LIMIT: usize = 6;

/// What sets one line of a step's table apart from the others.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Label {
    pub winner: Option<ProcId>,
    pub branches: Vec<bool>,
    /// The variables that changed, where no continuous sample played a part.
    pub changes: String,
    /// Likewise the first of the outcome's parts.
    pub first: Option<String>,
    pub landing: Option<&'static str>,
    /// Whether the variant drops.
    pub counts: bool,
}

pub struct Averager<'t, 'a, N: Scalar> {
    pub(super) place: &'t mut Scripted<'a, N>,
    pub(super) question: Question<'t>,
    /// The value of the machine's `work` at which to give up.
    deadline: u64,
    /// The relative error that quadrature aims for.
    tolerance: f64,
    /// Whether labels say what an outcome changes. They cannot under a continuous choice.
    pub describes: bool,
    pub labels: IndexSet<Label, FxBuildHasher>,
    /// The winner of each run that was in breach, and its choices.
    pub suspects: Vec<(Option<ProcId>, Choices<N>)>,
}

type Choices<N> = Vec<(Choice, N)>;

impl<'t, 'a, N: Scalar> Averager<'t, 'a, N> {
    pub fn new(place: &'t mut Scripted<'a, N>, question: Question<'t>, work: u64, tolerance: f64) -> Self {
        place.machine.chance.fixed.clear();
        let deadline = place.machine.work + if N::RIGOROUS { work / INTERVAL_COST } else { work };
        Self {
            place,
            question,
            deadline,
            tolerance,
            describes: false,
            labels: IndexSet::default(),
            suspects: Vec::new(),
        }
    }

    /// The sum over every choice that is not yet fixed.
    pub fn sum(&mut self) -> Run<Tally<N>> {
        let spent = self.place.machine.work > self.deadline || self.suspects.len() >= SUSPECT_LIMIT;
        if spent || self.place.machine.chance.fixed.len() > DEPTH_LIMIT {
            return Err(Stop::Undecided);
        }
        let choice = match self.run() {
            Ok(outcome) => return Ok(self.leaf(outcome)),
            Err(Stop::Needs(choice)) => choice,
            Err(stop) => return Err(stop),
        };
        let law = self.place.machine.chance.law(choice)?;
        match Density::of(&law) {
            Some(_) if N::RIGOROUS => Err(Stop::Undecided),
            Some(density) => {
                let outer = std::mem::replace(&mut self.describes, false);
                let tally =
                    quadrature::integrate(&density, self.tolerance, |x| self.given(choice, N::from_f64(x)));
                self.describes = outer;
                tally
            }
            None => self.enumerate(choice, &law),
        }
    }

    /// One run whose results are all known.
    fn run(&mut self) -> Run<Outcome<N>> {
        let Outcome { value, parts, landing, breach } = self.place.run(self.question)?;
        let known = |number: &Lazy<N>| number.known().cloned();
        Ok(Outcome {
            value: known(&value)?,
            parts: parts.iter().map(known).collect::<Run<_>>()?,
            landing,
            breach,
        })
    }

    fn enumerate(&mut self, choice: Choice, law: &Law<N>) -> Run<Tally<N>> {
        let outcomes = law.outcomes()?;
        let count = outcomes.len() as f64;
        let mut tally = Tally::new();
        let mut last = (0.0, 0.0);
        for (outcome, weight) in outcomes {
            let part = self.given(choice, outcome)?;
            tally.add(&weight, &part)?;
            last = (weight.to_f64(), part.total().to_f64());
            self.place.machine.work += tally.rows.len() as u64 / 4;
            tally.trail.extend(part.trail);
        }
        if law.length(REACH)?.is_some() {
            tally.cut_off(last.0 * count, last.1);
        }
        Ok(tally)
    }

    fn given(&mut self, choice: Choice, outcome: N) -> Run<Tally<N>> {
        self.place.machine.chance.fixed.push((choice, outcome));
        let tally = self.sum();
        self.place.machine.chance.fixed.pop();
        tally
    }

    fn leaf(&mut self, outcome: Outcome<N>) -> Tally<N> {
        let Scripted { machine, origin, winner, .. } = &*self.place;
        if outcome.breach.is_some() {
            self.suspects.push((*winner, machine.chance.fixed.clone()));
        }
        let described = self.describes;
        let label = Label {
            winner: *winner,
            branches: machine.chance.branches.clone(),
            changes: if described {
                show::changes(machine.model, origin, &machine.world)
            } else {
                String::new()
            },
            first: outcome.parts.first().filter(|_| described).map(show::short),
            landing: outcome.landing,
            counts: matches!(self.question, Question::Descent(_)) && outcome.value.to_f64() > 0.0,
        };
        let error = if N::RIGOROUS { 0.0 } else { outcome.value.radius() };
        let label = self.labels.insert_full(label).0;
        let row = Row { label, mass: N::one(), value: outcome.value, parts: outcome.parts };
        Tally { rows: smallvec![row], error, tail: 0.0, trail: machine.chance.trail.clone() }
    }

    /// The mean of as many random runs as the work allows. Its error is three standard errors, and
    /// what outcomes too rare to be met might add.
    pub fn sample(&mut self) -> Run<Tally<N>> {
        const RUN_LIMIT: f64 = 100_000.0;
        let mut generator = Generator::seed_from_u64(0);
        let (mut sum, mut runs, mut squares, mut largest) = (Tally::new(), 0.0, 0.0, 1f64);
        self.describes = false;
        while runs < RUN_LIMIT
            && self.place.machine.work <= self.deadline
            && self.suspects.len() < SUSPECT_LIMIT
        {
            match self.run() {
                Ok(outcome) => {
                    let value = outcome.value.to_f64();
                    (runs, squares, largest) =
                        (runs + 1.0, squares + value * value, largest.max(value.abs()));
                    // The branches are left out of the label, since there may be too many to list.
                    self.place.machine.chance.branches.clear();
                    sum.add(&N::one(), &self.leaf(outcome))?;
                    self.place.machine.chance.fixed.clear();
                }
                Err(Stop::Needs(choice)) => {
                    let script = &mut self.place.machine.chance;
                    let outcome = script.law(choice)?.sample(&mut generator);
                    script.fixed.push((choice, N::from_f64(outcome)));
                }
                Err(stop) => return Err(stop),
            }
        }
        if runs < 100.0 {
            return Err(Stop::Undecided);
        }
        let mut mean = Tally::new();
        mean.add(&N::from_f64(1.0 / runs), &sum)?;
        let variance = (squares / runs - mean.total().to_f64().powi(2)).max(0.0);
        mean.error += 3.0 * (variance / runs).sqrt() + 5.0 * largest / runs;
        Ok(mean)
    }
}
