//! Solves linear systems and shortest paths on a chain.

use std::collections::VecDeque;

use rsparse::data::Trpl;

use super::exploration::Chain;

/// Below this size, a system is not reordered to keep its factors sparse.
const SMALL: usize = 32;

/// What is known of the value at a state.
#[derive(Clone, Copy)]
pub enum Equation {
    Fixed(f64),
    /// It exceeds its mean after a step by so much.
    Cost(f64),
}

impl Chain {
    /// The values that meet each state's equation, by sparse LU decomposition. None if there is no one solution.
    pub fn solve(&self, equation: &dyn Fn(usize) -> Equation) -> Option<Vec<f64>> {
        let (mut matrix, mut values) = (Trpl::new(), Vec::new());
        for (state, step) in self.steps.iter().enumerate() {
            let (value, others) = match equation(state) {
                Equation::Fixed(value) => (value, None),
                Equation::Cost(cost) => (cost, Some(&step.as_ref()?.targets)),
            };
            // The chance of leaving is summed, since 1 less the chance of staying may have lost all its digits.
            let moves = others.into_iter().flatten().filter(|(target, _)| *target != state);
            let leaving = if others.is_some() { moves.clone().map(|(_, p)| p).sum() } else { 1.0 };
            matrix.append(state, state, 1.0);
            moves.for_each(|(target, p)| matrix.append(state, *target, -p / leaving));
            values.push(value / leaving);
        }
        let order = if values.len() < SMALL { -1 } else { 0 };
        rsparse::lusol(&matrix.to_sprs(), &mut values, order, 1e-6).ok()?;
        values.iter().all(|value| value.is_finite()).then_some(values)
    }

    /// The mean of some values over the states after `p0`.
    pub fn at_start(&self, values: &[f64]) -> f64 {
        self.start.iter().map(|(state, p)| p * values[*state]).sum()
    }

    /// The fewest steps from each state to some of the states, if there is a way.
    pub fn distances(&self, is_target: &[bool]) -> Vec<Option<usize>> {
        let mut sources = vec![Vec::new(); self.steps.len()];
        for (state, step) in self.steps.iter().enumerate() {
            step.iter().flat_map(|step| &step.targets).for_each(|(target, _)| sources[*target].push(state));
        }
        let mut distances: Vec<Option<usize>> = is_target.iter().map(|is| is.then_some(0)).collect();
        let mut open: VecDeque<usize> = (0..is_target.len()).filter(|state| is_target[*state]).collect();
        while let Some(state) = open.pop_front() {
            for &source in &sources[state] {
                if distances[source].is_none() {
                    distances[source] = distances[state].map(|distance| distance + 1);
                    open.push_back(source);
                }
            }
        }
        distances
    }
}
