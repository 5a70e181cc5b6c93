//! The families of terms whose form depends on the steps of the model: its states, and exponentials with a solved base.

use std::fmt;

use super::tilt;
use super::vocabulary::{Shape, Vocabulary, products};
use crate::synth::attempt::{Miss, Tried};
use crate::synth::generator::{Generator, Site};
use crate::system::Measure;
use crate::term::{Bool, Num};

/// The most states that get a term each. The formulas grow quickly with their number.
const STATE_LIMIT: usize = 32;

#[derive(Clone, Copy, Debug)]
pub enum Family {
    Plain(Shape),
    /// Any function of a finite chain's state.
    States,
    /// The exponential martingales that have a closed form, beside a polynomial of this degree.
    Powers(u32),
    /// The chances that no source fires before a timer or the deadline runs out.
    Survivals,
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Plain(shape) => write!(f, "{shape:?}"),
            Self::States => write!(f, "a term for each state"),
            Self::Powers(degree) => write!(f, "powers and degree {degree}"),
            Self::Survivals => write!(f, "chances of survival"),
        }
    }
}

impl Family {
    /// Its terms, with some in the time left if the claim has a deadline. `tests` are those of the claim.
    pub fn terms(self, words: &Vocabulary, generator: &Generator, tests: &[Bool]) -> Tried<Vec<Num>> {
        let mut terms = self.timeless(words, generator, tests)?;
        let Some(left) = words.time_left else { return Ok(terms) };
        let is_linear = matches!(self, Self::Plain(Shape::Polynomial(1)) | Self::Powers(_) | Self::Survivals);
        let factors = match words.claim.measure {
            Measure::Probability(..) => [vec![1.into()], words.flags()].concat(),
            _ if is_linear => vec![1.into()],
            _ => [words.terms(Shape::Polynomial(1), &[])?, vec![left]].concat(),
        };
        terms.extend(factors.into_iter().map(|factor| factor * left));
        Ok(terms)
    }

    pub fn timeless(self, words: &Vocabulary, generator: &Generator, tests: &[Bool]) -> Tried<Vec<Num>> {
        // Where a test stops the run, the witness needs no piece for its other side.
        let pieces = if words.claim.measure.is_long_run() { tests } else { &[] };
        let flags = [vec![1.into()], words.flags()].concat();
        match self {
            Self::Plain(shape) => words.terms(shape, pieces),
            Self::States => states(words, generator),
            Self::Powers(degree) => {
                let mut powers = tilt::powers(words, generator, tests);
                Miss::unless(!powers.is_empty(), "no exponential martingale has a closed form")?;
                let plain = match degree {
                    0 => {
                        powers.truncate(1);
                        flags.clone()
                    }
                    1 if !matches!(words.claim.measure, Measure::Probability(..)) => {
                        words.terms(Shape::Polynomial(2), &[])?
                    }
                    1 => words.terms(Shape::Polynomial(1), &[])?,
                    _ => words
                        .terms(Shape::Piecewise(2), pieces)
                        .or_else(|_| words.terms(Shape::Polynomial(2), pieces))?,
                };
                let factors: Vec<Num> =
                    flags.into_iter().chain(pieces.iter().map(|test| test.indicator())).collect();
                Ok([plain, products(&factors, &powers)].concat())
            }
            Self::Survivals => {
                let chances = tilt::survivals(words, generator);
                Miss::unless(!chances.is_empty(), "no source races a timer")?;
                let factors = [vec![1.into()], words.pieces(pieces)].concat();
                let degree = if words.time_left.is_some() { 1 } else { 2 };
                Ok([words.terms(Shape::Polynomial(degree), pieces)?, products(&factors, &chances)].concat())
            }
        }
    }
}

/// For each of the generator's states, the indicator that no counter or flag is less than it is there. These span all
/// functions of the state, and in a birth-death chain their coefficients are the differences between neighbours.
fn states(words: &Vocabulary, generator: &Generator) -> Tried<Vec<Num>> {
    let ws = words.ws;
    let is_possible = |test: Bool| {
        let holds = |site: &Site| !ws.refutes(&site.place, ws.at(test.indicator(), &site.place.origin).ge(1));
        generator.sites.iter().any(holds)
    };
    let coordinates: Vec<Num> = words.sizes.iter().map(|size| size.num()).chain(words.flags()).collect();
    let is_small = |&x: &Num| x.is_integer() && !is_possible(x.lt(0) | x.gt(STATE_LIMIT as i64));
    Miss::unless(coordinates.iter().all(is_small), "the states are not few")?;

    // Each is a state as far as the coordinates so far go, with its term.
    let mut states = vec![(Bool::truth(true), Num::from(1))];
    for x in coordinates {
        let mut finer = Vec::new();
        for (state, term) in states {
            let values = (0..).take_while(|value| is_possible(state & x.ge(*value)));
            let values = values.filter(|value| is_possible(state & x.equals(*value)));
            for (rank, value) in values.enumerate() {
                let reaches = if rank == 0 { 1.into() } else { x.ge(value).indicator() };
                finer.push((state & x.equals(value), term * reaches));
            }
            Miss::unless(finer.len() <= STATE_LIMIT, "the states are not few")?;
        }
        states = finer;
    }
    Ok(states.into_iter().map(|(_, term)| term).collect())
}
