//! A function with its cut or its growth: the search for a state at which it fails, and its text.

use super::demand::Demand;
use super::quantities::Quantities;
use super::samples::{Point, Sampler};
use crate::number::{Rat, to_f64};
use crate::solve::Decision;
use crate::synth::claims::vocabulary::{Vocabulary, degree};
use crate::synth::generator::Rates;
use crate::synth::text::sum;
use crate::term::{Bool, Mono, Num};

pub struct Recipe {
    /// A term in features.
    pub function: Num,
    pub drift: Rates,
    /// The greatest size within the cut.
    pub level: i64,
    /// Up to a deadline, this takes the place of the cut.
    pub growth: Option<Rat>,
}

/// A number of few digits is a decimal, which a float writes exactly.
fn number_text(number: &Rat) -> String {
    to_f64(number).to_string()
}

impl Recipe {
    /// A state at which it fails, for each site that has one. None if the solver cannot tell.
    pub fn counterexamples(
        &self,
        demand: &Demand,
        quantities: &Quantities,
        sampler: &mut Sampler,
    ) -> Option<Vec<Point>> {
        let (values, sizes) = (demand.value(self.function), demand.value(quantities.size()));
        let is_overdrawn = |site: usize| {
            let loss = self.drift.0[site] + demand.cost.0[site];
            match &self.growth {
                Some(growth) if demand.takes_time(site) => loss.gt(growth.clone()),
                Some(_) => loss.gt(0),
                None => sizes.0[site].gt(self.level) & loss.gt(0),
            }
        };
        let is_low = |site: usize| values.0[site].lt(demand.floor.0[site]);
        let mut found = Vec::new();
        for fails in [&is_overdrawn as &dyn Fn(usize) -> Bool, &is_low] {
            for site in demand.sites() {
                match demand.ws.solver.borrow_mut().decide(demand.facts(site) & fails(site), &mut |_| true) {
                    Decision::Unsat => {}
                    Decision::Sat(valuation) => found.push(sampler.point(site, &valuation)?),
                    Decision::Unknown(_) => return None,
                }
            }
            if !found.is_empty() {
                break;
            }
        }
        sampler.points.extend(found.iter().cloned());
        Some(found)
    }

    /// The highest powers come first.
    fn function_text(&self, words: &Vocabulary) -> String {
        let mut terms = self.function.terms().to_vec();
        terms.sort_by_key(|(mono, _)| (std::cmp::Reverse(degree((*mono).into())), mono.degree() == 0));
        let text = |(mono, scale): &(Mono, Rat)| match mono.degree() {
            0 => number_text(scale),
            _ => format!("{} * {}", number_text(scale), words.ws.text((*mono).into())),
        };
        sum(terms.iter().map(text))
    }

    /// The witnesses, each under its name.
    pub fn lines(&self, words: &Vocabulary, quantities: &Quantities) -> Vec<(&'static str, String)> {
        let function = ("F", self.function_text(words));
        let witnesses = match &self.growth {
            Some(growth) => [function, ("growth", number_text(growth))],
            None => [("cut", quantities.cut_text(self.level)), function],
        };
        witnesses.into_iter().map(|(name, text)| (name, format!("{name} = {text};"))).collect()
    }
}
