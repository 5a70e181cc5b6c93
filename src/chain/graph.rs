//! A Markov chain as numbers.
//!
//! A state that takes no time has its chances for rates. It then seems to last about one unit of time, in which no
//! clock runs. No ratio of gains depends on that.

use std::ops::Range;
use std::rc::Rc;

use super::listing::StateId;
use super::numerics::Rates;

/// The row of `p0`.
pub const START: usize = 0;
/// The row in which a run ends, and from which the next one starts.
pub const END: usize = 1;

/// Each number differs from the truth by at most the share `error` of it.
#[derive(Clone)]
pub struct Rows {
    pub starts: Vec<u32>,
    pub rates: Vec<f64>,
    pub is_timed: Vec<bool>,
    pub amount: Vec<f64>,
    pub base: Vec<f64>,
    pub rest: Vec<f64>,
    pub error: f64,
    /// The most edges of a row.
    pub degree: usize,
}

/// An edge that leaves the listed states.
#[derive(Clone, Copy)]
pub struct Exit {
    pub row: usize,
    pub rate: f64,
    pub state: StateId,
    /// A bound on the mean of each gain from there on, until the run comes back or its time is up.
    pub cost: f64,
}

#[derive(Clone)]
pub struct Chain {
    pub rows: Rc<Rows>,
    /// For each rate: the row that it leads to, which is another one.
    pub targets: Vec<u32>,
    pub exits: Vec<Exit>,
    /// The rows to one of which a run comes back after an exit.
    pub returns: Vec<usize>,
}

impl Rows {
    pub fn new() -> Self {
        let (amount, base, rest) = Default::default();
        Self {
            starts: vec![0],
            rates: Vec::new(),
            is_timed: Vec::new(),
            amount,
            base,
            rest,
            error: 0.0,
            degree: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.is_timed.len()
    }

    #[inline]
    pub fn edges(&self, row: usize) -> Range<usize> {
        self.starts[row] as usize..self.starts[row + 1] as usize
    }

    pub fn push(
        &mut self,
        rates: impl IntoIterator<Item = f64>,
        is_timed: bool,
        [amount, base, rest]: [f64; 3],
    ) {
        let before = self.rates.len();
        self.rates.extend(rates);
        self.degree = self.degree.max(self.rates.len() - before);
        self.starts.push(u32::try_from(self.rates.len()).expect("the memory is limited"));
        self.is_timed.push(is_timed);
        self.amount.push(amount);
        self.base.push(base);
        self.rest.push(rest);
    }

    /// The sum of a row's rates.
    pub fn outflow(&self, row: usize) -> f64 {
        self.rates[self.edges(row)].iter().sum()
    }
}

impl Chain {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub fn edges(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let edges = self.rows.edges(row);
        let rates = self.rows.rates[edges.clone()].iter();
        self.targets[edges].iter().zip(rates).map(|(to, rate)| (*to as usize, *rate))
    }

    pub fn rates(&self) -> Rates<'_> {
        Rates { starts: &self.rows.starts, targets: &self.targets, rates: &self.rows.rates }
    }

    /// For each row, the sum over its exits of the rate times the cost.
    pub fn exit_costs(&self) -> Vec<f64> {
        let mut costs = vec![0.0; self.len()];
        self.exits.iter().for_each(|exit| costs[exit.row] += exit.rate * exit.cost);
        costs
    }

    /// A bound on the error of a sum over a row of its rates times exact numbers, as a share of the sum of the sizes.
    pub fn row_error(&self) -> f64 {
        1.001 * self.rows.error + (self.rows.degree + 4) as f64 * super::weight::ROUNDING
    }

    /// The chain of some of the rows, in this order. The first two are those of the start and the end.
    /// `place` gives the new number of each that is kept. An edge to any other leads to the end.
    pub fn part(&self, kept: &[usize], place: impl Fn(usize) -> Option<usize>) -> Chain {
        let (old, mut targets) = (&self.rows, Vec::new());
        let mut rows = Rows { error: old.error, ..Rows::new() };
        for &row in kept {
            let gains = [old.amount[row], old.base[row], old.rest[row]];
            rows.push(self.edges(row).map(|(_, rate)| rate), old.is_timed[row], gains);
            targets.extend(self.edges(row).map(|(to, _)| place(to).unwrap_or(END) as u32));
        }
        let exits =
            self.exits.iter().filter_map(|exit| Some(Exit { row: place(exit.row)?, ..*exit })).collect();
        let returns = self.returns.iter().map(|row| place(*row).unwrap_or(END)).collect();
        Chain { rows: rows.into(), targets, exits, returns }
    }
}
