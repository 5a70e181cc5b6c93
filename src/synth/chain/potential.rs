//! Solutions of Poisson's equation on a chain, with enough slack in each state's equation to be rounded.

use super::exploration::Chain;
use super::solution::Equation;

/// The slack of an equation, as a share of the values in it.
const SLACK: f64 = 1e-8;
/// The significant digits that a value needs then.
pub const DIGITS: usize = 10;

/// A function that exceeds its mean after a step by the step's cost, less `multiple` times its base.
pub struct Potential {
    pub values: Vec<f64>,
    pub multiple: f64,
    /// What was added to every value, those at the edge included, so that none is negative.
    pub shift: f64,
}

/// The value at each state where it is fixed.
pub type Edge<'a> = &'a dyn Fn(usize) -> Option<f64>;

impl Chain {
    fn sum_until(&self, edge: Edge, costs: &[f64]) -> Option<Vec<f64>> {
        self.solve(&|state| edge(state).map_or(Equation::Cost(costs[state]), Equation::Fixed))
    }

    fn padded(&self, costs: &[f64], values: &[f64]) -> Vec<f64> {
        let slack = |state: usize| SLACK * (values[state] + self.after(state, values));
        costs.iter().enumerate().map(|(state, cost)| cost + slack(state)).collect()
    }

    /// The mean cost until the edge, plus the value there.
    pub fn total(&self, edge: Edge, costs: &[f64]) -> Option<Vec<f64>> {
        self.sum_until(edge, &self.padded(costs, &self.sum_until(edge, costs)?))
    }

    /// The potential with the least multiple. That is the ratio of cost to base over a cycle from the busiest state,
    /// where a run that meets the edge pays its value.
    pub fn potential(&self, edge: Edge, costs: &[f64], bases: &[f64]) -> Option<Potential> {
        let home = self.busiest().filter(|home| edge(*home).is_none())?;
        let spans =
            self.sum_until(&|state| (state == home || edge(state).is_some()).then_some(0.0), bases)?;
        let solve = |costs: &[f64]| {
            let sums = self.sum_until(&|state| if state == home { Some(0.0) } else { edge(state) }, costs)?;
            let multiple = (costs[home] + self.after(home, &sums)) / (bases[home] + self.after(home, &spans));
            let values: Vec<f64> = sums.iter().zip(&spans).map(|(sum, span)| sum - multiple * span).collect();
            let shift = -values.iter().copied().fold(0.0, f64::min);
            let values = values.into_iter().map(|value| value + shift).collect();
            multiple.is_finite().then_some(Potential { values, multiple, shift })
        };
        solve(&self.padded(costs, &solve(costs)?.values))
    }
}
