//! Finds G and the bound of any measure.

use std::fmt;

use super::answer::{Answer, is_wanted};
use super::terms::Family::{self, Plain, Powers, States, Survivals};
use super::vocabulary::Shape::{Modal, Piecewise, Polynomial, Summed};
use super::vocabulary::{Vocabulary, products};
use super::{growth, tails, tilt};
use crate::synth::attempt::{Miss, OrMiss, Tried};
use crate::synth::balance::Method::{self, Equations, Program, Rounded};
use crate::synth::linear::tidy;
use crate::synth::owed::{Least, Owed, Potential};
use crate::system::{Bound, Claim, Clause, Compare, Condition, Measure};
use crate::term::{Bool, Num};

#[derive(Clone, Copy)]
pub enum Way {
    /// G is what the user wrote.
    Given,
    Template(Method, Family),
    /// A program whose G may be negative.
    Unsigned(Family),
    /// Up to a time: Poisson's equation, with a term in the time left for the long-run rate. The bound is that rate
    /// times the deadline, and so it is close where a run forgets its start long before.
    Steady(Family),
    /// Lundberg's bound: an exponential martingale that is 1 at the event's edge, or this far beside it.
    Lundberg(i64),
    /// An exponential just short of the martingale, in numbers and with this margin. By itself it is the easiest to prove.
    Exponential {
        margin: f64,
        is_alone: bool,
    },
    /// Markov's inequality on the mean of a series.
    Markov(Method),
}

/// The classes of measures, as bits.
const LONG_RUN: u8 = 1;
const TOTAL: u8 = 2;
const CHANCE: u8 = 4;
const MEANS: u8 = LONG_RUN | TOTAL;
const ANY: u8 = MEANS | CHANCE;

/// Each way with the measures that it serves. Those that give the very value come first, and then the quickest to prove.
const WAYS: &[(Way, u8)] = {
    use Way::*;
    &[
        (Template(Equations, States), ANY),
        (Template(Equations, Plain(Polynomial(1))), MEANS),
        (Template(Equations, Plain(Polynomial(2))), MEANS),
        (Template(Equations, Plain(Piecewise(1))), ANY),
        (Template(Equations, Plain(Piecewise(2))), MEANS),
        (Template(Equations, Plain(Polynomial(3))), MEANS),
        (Template(Equations, Survivals), ANY),
        (Template(Equations, Powers(2)), LONG_RUN),
        (Template(Equations, Plain(Modal(2))), LONG_RUN),
        (Template(Equations, Plain(Polynomial(4))), LONG_RUN),
        (Steady(States), TOTAL | CHANCE),
        (Template(Program, Powers(0)), CHANCE),
        (Template(Program, Plain(Polynomial(1))), ANY),
        (Lundberg(0), CHANCE),
        (Lundberg(-1), CHANCE),
        (Exponential { margin: 2e-3, is_alone: true }, CHANCE),
        (Template(Program, Powers(1)), TOTAL | CHANCE),
        (Template(Program, Plain(Polynomial(2))), ANY),
        (Unsigned(Plain(Polynomial(1))), LONG_RUN),
        (Template(Program, Plain(Summed)), LONG_RUN),
        (Template(Program, Plain(Piecewise(1))), ANY),
        (Markov(Equations), LONG_RUN),
        (Exponential { margin: 2e-3, is_alone: false }, ANY),
        (Template(Program, Plain(Piecewise(2))), ANY),
        (Unsigned(Plain(Polynomial(2))), LONG_RUN),
        (Template(Program, Powers(2)), LONG_RUN),
        (Markov(Program), LONG_RUN),
        (Exponential { margin: 4e-2, is_alone: true }, LONG_RUN | CHANCE),
        (Template(Program, Plain(Polynomial(3))), MEANS),
        (Template(Program, Plain(Modal(2))), LONG_RUN),
    ]
};

impl fmt::Display for Way {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Given => write!(f, "the given G"),
            Self::Template(Equations, family) => write!(f, "equations in {family}"),
            Self::Template(_, family) => write!(f, "a program in {family}"),
            Self::Unsigned(family) => write!(f, "a program in {family} of either sign"),
            Self::Steady(family) => write!(f, "the long-run rate, with {family}"),
            Self::Lundberg(offset) => write!(f, "Lundberg's bound at offset {offset}"),
            Self::Exponential { margin, is_alone: true } => write!(f, "an exponential with margin {margin}"),
            Self::Exponential { margin, .. } => {
                write!(f, "an exponential and a linear part with margin {margin}")
            }
            Self::Markov(Equations) => write!(f, "Markov's inequality on the exact mean"),
            Self::Markov(_) => write!(f, "Markov's inequality on a bound on the mean"),
        }
    }
}

/// The ways that are tried for a claim.
pub fn ways(claim: &Claim) -> Vec<Way> {
    let class = match claim.measure {
        _ if claim.witness("G").is_some() => return vec![Way::Given],
        Measure::Probability(..) => CHANCE,
        _ if claim.measure.is_long_run() => LONG_RUN,
        _ => TOTAL,
    };
    let suits = |way: &Way| match way {
        Way::Steady(_) if class == CHANCE => claim.measure.deadline().is_some() && !claim.is_lower(),
        Way::Steady(_) => matches!(claim.measure, Measure::TotalWithin { .. }),
        Way::Unsigned(_) => claim.is_lower(),
        Way::Markov(_) => {
            !claim.is_lower() && matches!(claim.measure, Measure::Mean(..) | Measure::Quantile(..))
        }
        Way::Exponential { .. } => class == CHANCE || !claim.is_lower(),
        _ => true,
    };
    WAYS.iter().filter(|(_, classes)| classes & class != 0).map(|(way, _)| *way).filter(suits).collect()
}

pub fn propose(words: &Vocabulary, way: Way) -> Tried<Answer> {
    let claim = words.claim;
    let bound = claim.given_bound().map(|bound| words.ws.constant(bound));
    match (way, &claim.measure) {
        (Way::Markov(method), _) => tails::by_markov(words, bound, method),
        (_, Measure::Quantile(series, level)) => tails::quantile(words, *series, level, way),
        (_, measure) => {
            let problem = Problem::new(words, measure.clone(), bound)?;
            let found = problem.solve(way)?;
            problem.check_worth(&found, way)?;
            problem.answer(&found)
        }
    }
}

/// The search for a G that bounds a measure from the claim's side.
pub struct Problem<'a> {
    words: &'a Vocabulary<'a>,
    owed: Owed<'a>,
    /// The comparisons that the measure makes.
    tests: Vec<Bool>,
}

impl<'a> Problem<'a> {
    pub fn new(words: &'a Vocabulary<'a>, measure: Measure, bound: Option<Num>) -> Tried<Self> {
        let claim = words.claim;
        let least = if measure.is_long_run() { Least::Multiple } else { Least::Start };
        let open = claim.relation().map(|relation| (relation, Bound::Given(Clause::argument(claim.span))));
        let mut owed =
            words.owed(Claim { measure, bound: open, ..claim.clone() }, Condition::Bound, "G", None)?;
        owed.least = least;
        owed.most = bound.map(|bound| mirrored(claim, bound));
        let tests = match least {
            Least::Start => {
                words.tests_in(owed.stops.iter().map(|stop| words.anywhere(&stop.condition.indicator())))
            }
            _ => words.tests_in(owed.cost.0.iter().copied()),
        };
        Ok(Self { words, owed, tests })
    }

    /// The bound that a solution proves.
    pub fn bound(&self, found: &Potential) -> Num {
        mirrored(self.words.claim, found.value)
    }

    pub fn solve(&self, way: Way) -> Tried<Potential> {
        let (words, owed) = (self.words, &self.owed);
        let terms = |family: Family| family.terms(words, &owed.generator, &self.tests);
        let unsigned = Owed { is_signed: false, ..owed.clone() };
        let found = match way {
            Way::Given => return self.given(),
            Way::Template(method, family) => owed.solve(Num::zero(), &terms(family)?, method)?,
            Way::Unsigned(family) => return unsigned.solve(Num::zero(), &terms(family)?, Program),
            Way::Steady(family) => self.steady(family)?,
            Way::Lundberg(offset) => self.lundberg(offset)?,
            Way::Exponential { margin, is_alone } => self.least_exponential(margin, is_alone)?,
            Way::Markov(_) => return Err(Miss::NotApplicable("the measure is no tail".to_owned())),
        };
        // Only the rule for a long-run measure lets an M make up for a G that is negative.
        let is_admitted = found.is_signed || owed.least == Least::Multiple;
        if is_admitted { Ok(found) } else { Err(Miss::Infeasible) }
    }

    fn given(&self) -> Tried<Potential> {
        let given = self.words.claim.witness("G").or_inapplicable("no G is given")?;
        let term = self.words.quote("potential", given) * if self.owed.is_negated { -1 } else { 1 };
        if self.owed.least == Least::Start {
            return Ok(Potential {
                term,
                value: tidy(self.owed.start(term)?),
                is_signed: true,
                is_exact: true,
            });
        }
        let unsigned = Owed { is_signed: false, ..self.owed.clone() };
        unsigned.solve(term, &[], Equations).or_else(|_| unsigned.solve(term, &[], Program))
    }

    /// Poisson's equation leaves a constant open, which is settled by terms that vanish at the start.
    fn steady(&self, family: Family) -> Tried<Potential> {
        let (ws, generator) = (self.words.ws, &self.owed.generator);
        let left = self.words.time_left.or_inapplicable("there is no deadline")?;
        let centred = |term: Num| Some(term - generator.at_start(&|state| ws.at(term, state))?);
        let terms = family.timeless(self.words, generator, &self.tests)?;
        let terms: Vec<Num> = terms.into_iter().filter_map(centred).collect();
        let long_run = Owed {
            base: generator.time(),
            least: Least::Multiple,
            most: None,
            is_negated: false,
            ..self.owed.clone()
        };
        let found = long_run.solve(Num::zero(), &terms, Equations)?;
        let term = found.term + found.value * left;
        let value = tidy(self.owed.start(term)?);
        self.owed.admits(value)?;
        Ok(Potential { term, value, is_exact: false, ..found })
    }

    fn lundberg(&self, offset: i64) -> Tried<Potential> {
        let generator = &self.owed.generator;
        // The martingale gains at a barrier. A term in the time left pays for the most that it can gain.
        let gains = Owed::new(generator.clone(), generator.zero(), generator.time());
        let gains = Owed { least: Least::Multiple, is_signed: false, ..gains };
        let allowance = |power| Some(self.words.time_left? * gains.solve(power, &[], Program).ok()?.value);
        let martingales = tilt::from_edges(self.words, generator, &self.tests, offset);
        Miss::unless(!martingales.is_empty(), "no exponential martingale has a closed form")?;
        for [power, factor] in martingales {
            let term = (power + allowance(power).unwrap_or_else(Num::zero)) * factor;
            let value = tidy(self.owed.start(term)?);
            if self.owed.admits(value).is_ok() {
                return Ok(Potential { term, value, is_signed: true, is_exact: false });
            }
        }
        Err(Miss::Infeasible)
    }

    /// The best of some exponentials whose exponents fall short of the martingale's.
    fn least_exponential(&self, margin: f64, is_alone: bool) -> Tried<Potential> {
        let (words, points) = (self.words, self.words.ws.points);
        Miss::unless(points.symbols.is_empty(), "some parameters have no values")?;
        Miss::unless(!self.tests.is_empty(), "the measure has no threshold")?;
        let flags = [vec![1.into()], words.flags()].concat();
        let plain = match words.time_left {
            _ if self.owed.least == Least::Multiple => flags.clone(),
            _ if is_alone => Vec::new(),
            Some(left) => words.timers().iter().map(|timer| timer.num()).chain([1.into(), left]).collect(),
            None => words.terms(Polynomial(1), &[])?,
        };
        let shares = [1.0 - margin, 0.97, 0.9, 0.8, 0.6];
        let exponentials = tilt::exponentials(words, &self.owed.generator, &self.tests, &shares);
        let solved = exponentials.into_iter().filter_map(|exponential| {
            let terms = [plain.clone(), products(&flags, &[exponential].into())].concat();
            self.owed.solve(Num::zero(), &terms, Rounded(margin)).ok()
        });
        let value = |found: &Potential| points.table.num(found.value)[0];
        solved.min_by(|a, b| value(a).total_cmp(&value(b))).ok_or(Miss::Infeasible)
    }

    /// That a solution is of use to the claim as it was asked.
    fn check_worth(&self, found: &Potential, way: Way) -> Tried<()> {
        let (claim, points) = (self.words.claim, self.words.ws.points);
        Miss::unless(found.is_exact || claim.relation() != Some(Compare::Eq), "its bound is not the value")?;
        let is_strict = matches!(claim.relation(), Some(Compare::Lt | Compare::Gt));
        let is_met = |most: Num| points.generic & !points.positive(most - found.value) == 0;
        Miss::unless(!is_strict || self.owed.most.is_none_or(is_met), "its bound is not strict")?;
        // A `?` for a probability can always be filled in, and the plainest program is the one that may do so.
        let is_last_resort = matches!(way, Way::Given | Way::Template(Program, Plain(Polynomial(1))));
        Miss::unless(!is_wanted(claim) || is_last_resort || !self.is_trivial(found), "its bound is trivial")?;
        let is_empty = claim.measure.is_long_run() && is_wanted(claim) && self.is_trivial(found);
        Miss::unless(!is_empty, "its bound is trivial")
    }

    /// Whether the bound holds of any model. A formula may be of use at other parameters than the sample points.
    fn is_trivial(&self, found: &Potential) -> bool {
        let (claim, points) = (self.words.claim, self.words.ws.points);
        match claim.measure {
            Measure::Probability(..) => {
                found.value.symbols().is_empty() && points.positive(Num::from(1) - found.value) == 0
            }
            _ => {
                claim.measure.is_long_run()
                    && claim.is_lower()
                    && !found.is_exact
                    && points.positive(-found.value) == 0
            }
        }
    }

    /// G and the bound, with M and `growth` where the rule needs them.
    pub fn answer(&self, found: &Potential) -> Tried<Answer> {
        let (words, claim) = (self.words, self.words.claim);
        let g = if self.owed.is_negated { -found.term } else { found.term };
        let answer =
            Answer::bounded(self.bound(found), found.is_exact && !self.is_trivial(found)).with(words, "G", g);
        let is_equation = claim.relation() == Some(Compare::Eq);
        let has_envelope = claim.witness("M").or(claim.witness("growth")).is_some();
        if !(is_equation || has_envelope || self.owed.is_negated || !found.is_signed) {
            return Ok(answer);
        }
        let cost = (found.is_exact && self.owed.least == Least::Multiple).then_some(&self.owed.cost);
        growth::add(answer, words, g, cost)
    }
}

/// A bound as the number that the rule bounds from above, and such a number as a bound.
fn mirrored(claim: &Claim, bound: Num) -> Num {
    match claim.measure {
        _ if !claim.is_lower() => bound,
        Measure::Probability(..) => Num::from(1) - bound,
        _ => -bound,
    }
}
