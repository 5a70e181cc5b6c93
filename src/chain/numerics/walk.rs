//! A short simulated run, which is the cheapest way to see roughly where the probability lies.

use super::Rates;
use super::vectors::{argmax, noise};

const MOST_SAMPLES: usize = 4096;

pub struct Walk {
    /// The state in which the run spent most time. It is recurrent.
    pub mode: usize,
    /// Some of the states that the run jumped to.
    pub samples: Vec<u32>,
}

impl Walk {
    pub fn new(rates: Rates, recurrent: usize) -> Self {
        let steps = (4 * rates.states()).min(50_000 + rates.states() / 8);
        let warm_up = steps / 4;
        // An odd stride does not fall in step with a chain that alternates between two kinds of state.
        let stride = (steps / MOST_SAMPLES) | 1;
        let mut time = vec![0.0; rates.states()];
        let mut samples = Vec::new();
        let mut state = recurrent;
        for step in 0..steps {
            let exit = rates.exit(state);
            if step >= warm_up {
                time[state] += 1.0 / exit;
                if (step - warm_up).is_multiple_of(stride) {
                    samples.push(state as u32);
                }
            }
            let mut left = noise(step) * exit;
            let chosen = rates.row(state).find(|&(_, rate)| {
                left -= rate;
                left < 0.0
            });
            state = chosen.map_or(state, |(target, _)| target);
        }
        Walk { mode: argmax(&time), samples }
    }
}
