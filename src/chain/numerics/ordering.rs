//! The order in which states are eliminated, and what that will cost.

use super::Rates;

/// What an elimination may cost.
#[derive(Clone, Copy)]
pub struct Budget {
    /// Multiplications.
    work: f64,
    /// Numbers kept in the factors.
    entries: f64,
    /// Whether to search for a good order. On a chain with large separators the search alone is too slow.
    may_search: bool,
}

impl Budget {
    pub const UNLIMITED: Self = Budget { work: f64::INFINITY, entries: f64::INFINITY, may_search: true };

    /// So little that no iterative method is worth a try.
    pub fn quick(rates: Rates, envelope: Envelope) -> Self {
        let states = rates.states() as f64;
        let may_search = states <= 500.0 || (states <= 5000.0 && envelope.is_planar(rates));
        Budget { may_search, ..Self::planar(rates, envelope) }
    }

    /// About what multigrid would take for the law and a few rewards.
    pub fn planar(rates: Rates, envelope: Envelope) -> Self {
        let states = rates.states() as f64;
        let entries = (16.0 * states).max(1.6e7);
        // On a square grid, each doubling of the width adds about 12 entries for each state.
        let grid_entries = 12.0 * states * (envelope.width / 2.0).log2();
        let may_search = states <= 2000.0 || (envelope.is_planar(rates) && grid_entries <= entries);
        Budget { work: 2e7 + 2e4 * states, entries, may_search }
    }

    pub fn with_search(self) -> Self {
        Budget { may_search: true, ..self }
    }

    /// About a minute and half a gigabyte, for a chain on which iterative methods have stalled.
    pub fn costly(rates: Rates, envelope: Envelope) -> Self {
        let states = rates.states() as f64;
        Budget { work: 1e11, entries: (32.0 * states).max(6e7), may_search: states * envelope.width <= 1e9 }
    }
}

/// The fronts that arise when states are eliminated from the last to the first. With states numbered
/// breadth first they are about the levels of the search, so they also tell how large separators are.
#[derive(Clone, Copy)]
pub struct Envelope {
    /// The largest front.
    width: f64,
    /// The sum of the squares of all fronts.
    work: f64,
}

impl Envelope {
    /// Takes one pass over the matrix.
    pub fn new(rates: Rates) -> Self {
        let states = rates.states();
        let mut last_neighbor: Vec<u32> = (0..states as u32).collect();
        for state in 0..states {
            for (target, _) in rates.row(state) {
                let (low, high) = (state.min(target), state.max(target));
                last_neighbor[low] = last_neighbor[low].max(high as u32);
            }
        }
        let mut leaving = vec![0u32; states];
        let (mut front, mut width, mut work) = (0, 0, 0.0);
        for state in 0..states {
            leaving[last_neighbor[state] as usize] += 1;
            front = front + 1 - leaving[state];
            width = width.max(front);
            work += f64::from(front) * f64::from(front);
        }
        Envelope { width: f64::from(width), work }
    }

    /// Whether the fronts are no wider than those of a grid in two dimensions with a few layers.
    pub fn is_planar(self, rates: Rates) -> bool {
        self.width * self.width <= 8.0 * rates.states() as f64
    }
}

/// Finding a better order costs about as much as this many multiplications for each state.
const ORDERING_WORK: f64 = 600.0;

/// An order of all states in which elimination stays within the budget, if one is found.
pub fn order(rates: Rates, envelope: Envelope, budget: Budget) -> Option<Vec<u32>> {
    let states = rates.states();
    let most_entries = 2.0 * (envelope.work * states as f64).sqrt();
    if envelope.work <= ORDERING_WORK * states as f64 && most_entries <= budget.entries {
        return Some(backwards(rates));
    }
    if !budget.may_search {
        return None;
    }
    let (starts, targets) = sorted_pattern(rates);
    let (order, _, info) = amd::order(states, &starts, &targets, &amd::Control::default()).ok()?;
    let fits = info.n_mult_subs_lu as f64 <= budget.work && 2.0 * info.lnz as f64 <= budget.entries;
    fits.then(|| order.into_iter().map(|state| state as u32).collect())
}

pub fn backwards(rates: Rates) -> Vec<u32> {
    (0..rates.states() as u32).rev().collect()
}

/// The rows' starts and targets, with each row sorted and free of repeats.
fn sorted_pattern(rates: Rates) -> (Vec<usize>, Vec<usize>) {
    let mut starts = vec![0];
    let mut targets = Vec::with_capacity(rates.targets.len() + rates.states());
    let mut row = Vec::new();
    for state in 0..rates.states() {
        // The diagonal does not affect the order, but `amd` asserts that there are as many entries as rows.
        row.push(state);
        row.extend(rates.row(state).map(|(target, _)| target));
        row.sort_unstable();
        row.dedup();
        targets.append(&mut row);
        starts.push(targets.len());
    }
    (starts, targets)
}
