//! The numbers and clauses of a claim's recipe.

use super::Enclosure;
use super::obstacle::Obstacle;
use super::step::machine;
use super::weight::Weight;
use crate::number::{Interval, Rat};
use crate::system::{Claim, Clause, Compare, System};

/// The most states that are ever listed.
pub const STATE_LIMIT: usize = 20_000_000;

/// The width of an enclosure, as a share of the value or of its rest, at which the work ends.
pub const DEFAULT_PRECISION: f64 = 0.001;

pub struct Recipe<'a> {
    pub system: &'a System,
    pub claim: &'a Claim,
    /// The most states to list.
    pub states: usize,
    pub precision: f64,
    pub deadline: Option<Weight>,
    pub f: Option<&'a Clause>,
}

impl<'a> Recipe<'a> {
    pub fn new(system: &'a System, claim: &'a Claim) -> Result<Self, Obstacle> {
        let (states, precision) = (STATE_LIMIT, DEFAULT_PRECISION);
        let mut recipe = Self { system, claim, states, precision, deadline: None, f: claim.witness("F") };
        if let Some(states) = claim.witness("states") {
            recipe.states = (recipe.number(states)?.to_f64() as usize).min(STATE_LIMIT);
        }
        if let Some(precision) = claim.witness("precision") {
            recipe.precision = recipe.number(precision)?.to_f64().clamp(1e-14, 1.0);
        }
        recipe.deadline = claim.measure.deadline().map(|deadline| recipe.weight(deadline)).transpose()?;
        Ok(recipe)
    }

    /// The value of a clause that reads parameters only.
    pub fn number(&self, clause: &Clause) -> Result<Interval, Obstacle> {
        number(self.system, clause)
            .ok_or_else(|| Obstacle::unsuited("this has no value as a number", clause.span))
    }

    /// The same, for one that must not be negative.
    pub fn weight(&self, clause: &Clause) -> Result<Weight, Obstacle> {
        let weight = Some(Weight::of(&self.number(clause)?)).filter(|weight| weight.is_sound());
        weight.ok_or_else(|| Obstacle::unsuited("this is negative, too large or too small", clause.span))
    }
}

/// The value of a clause that reads parameters only. None if it is undefined, or needs one that has no value.
pub fn number(system: &System, clause: &Clause) -> Option<Interval> {
    machine(&system.model, 0.0).ok()?.read(clause, &[]).ok()?.interval()
}

/// Whether the parameters that have values are enough to show that the assumptions hold.
pub fn meets_assumptions(system: &System) -> bool {
    let holds =
        |assumption: &Clause| number(system, &assumption.indicator()) == Some(Interval::point(Rat::ONE));
    system.model.assumptions.iter().all(holds)
}

/// Whether a claim is true of every number in an enclosure, or false of each. None if neither, and for a `?`.
pub fn decide(system: &System, claim: &Claim, enclosure: &Enclosure) -> Option<bool> {
    // An end that is missing is infinite.
    let order =
        |end: Option<&Rat>, bound: &Rat| end.map_or(std::cmp::Ordering::Greater, |end| end.cmp(bound));
    let decide = |(relation, bound): (Compare, &Clause)| {
        let bound = number(system, bound)?;
        let (least, greatest) = (order(enclosure.low(), bound.hi()), order(enclosure.high(), bound.lo()));
        // Each relation is monotone, so it is enough to look at the two extremes.
        (relation.accepts(least) == relation.accepts(greatest)).then(|| relation.accepts(least))
    };
    let sides: Vec<Option<bool>> = claim.inequalities().into_iter().map(decide).collect();
    match sides.contains(&Some(false)) {
        true => Some(false),
        false => (!sides.is_empty() && !sides.contains(&None)).then_some(true),
    }
}
