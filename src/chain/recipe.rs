//! The numbers and clauses of a claim's recipe.

use super::obstacle::Obstacle;
use super::weight::Weight;
use crate::number::{Interval, Rat};
use crate::system::{Claim, Clause, System, Value};

/// The most states that are ever listed.
pub const STATE_LIMIT: usize = 20_000_000;

/// The width of an enclosure, as a share of the value or of its rest, at which the work ends.
pub const DEFAULT_PRECISION: f64 = 0.001;

pub struct Recipe<'a> {
    pub system: &'a System,
    pub claim: &'a Claim,
    pub params: Vec<Value>,
    /// The most states to list.
    pub states: usize,
    pub precision: f64,
    pub deadline: Option<Weight>,
    pub f: Option<&'a Clause>,
}

impl<'a> Recipe<'a> {
    /// Fails unless all parameters are fixed, and meet the assumptions.
    pub fn new(system: &'a System, claim: &'a Claim) -> Result<Self, Obstacle> {
        let params = system.model.params.iter().map(|param| {
            let message =
                || format!("states can be listed only with a value for `{}`, from `--param`", param.name);
            param.value.clone().ok_or_else(|| Obstacle::unsuited(message(), param.span))
        });
        let params = params.collect::<Result<_, _>>()?;
        let (states, precision) = (STATE_LIMIT, DEFAULT_PRECISION);
        let mut recipe =
            Self { system, claim, params, states, precision, deadline: None, f: claim.witness("F") };
        for assumption in &system.model.assumptions {
            if recipe.number(&assumption.indicator())?.exact() != Some(&Rat::ONE) {
                return Err(Obstacle::unsuited(
                    "the parameters do not meet this assumption",
                    assumption.span,
                ));
            }
        }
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
        let detail = super::step::Detail { kept: Default::default(), tail_chance: 0.0 };
        let mut machine = super::step::machine(&self.system.model, &self.params, &detail);
        let value = machine.read(clause, &[]).ok().and_then(|value| value.interval());
        value.ok_or_else(|| Obstacle::unsuited("this has no value that can be computed", clause.span))
    }

    /// The same, for one that must not be negative.
    pub fn weight(&self, clause: &Clause) -> Result<Weight, Obstacle> {
        let weight = Some(Weight::of(&self.number(clause)?)).filter(|weight| weight.is_sound());
        weight.ok_or_else(|| Obstacle::unsuited("this is negative, too large or too small", clause.span))
    }
}
