//! A chain whose rates and gains are intervals. For any values in a region, those of the model lie within them.

use super::region::Region;
use crate::chain::beyond::Beyond;
use crate::chain::enclosure::Range;
use crate::chain::graph::{END, START};
use crate::chain::guide::growth;
use crate::chain::listing::{Fate, Listing};
use crate::chain::obstacle::{Halt, Obstacle};
use crate::chain::question::{Ending, Kind, Question};
use crate::chain::recipe::Recipe;
use crate::chain::weight::{ROUNDING, Weight};
use crate::chain::{Budget, in_enough_detail};

/// Each end differs from a true bound by at most the share `error`, which also covers a sum over a row.
pub struct Lifted {
    pub rows: Vec<Row>,
    /// The rows to one of which a run comes back after an exit.
    pub returns: Vec<usize>,
    pub error: f64,
}

pub struct Row {
    pub is_timed: bool,
    /// What is gained in a unit of time.
    pub amount: Range,
    pub base: f64,
    /// Also those that lead to the row itself. If it takes no time, their true rates add up to 1.
    pub edges: Vec<Edge>,
}

#[derive(Clone, Copy)]
pub struct Edge {
    /// The end, for an exit.
    pub to: usize,
    pub is_exit: bool,
    pub rate: Range,
    /// What is gained each time that it is taken.
    pub amount: Range,
    pub base: Range,
}

impl Row {
    /// One that gains nothing on its way to another.
    fn leading_to(to: usize) -> Self {
        let edge =
            Edge { to, is_exit: false, rate: Range::exactly(1.0), amount: Range::ZERO, base: Range::ZERO };
        Self { is_timed: false, amount: Range::ZERO, base: 0.0, edges: vec![edge] }
    }
}

impl Lifted {
    /// Lists at most so many states, beside those of the cut.
    pub fn list(
        recipe: &Recipe,
        question: &Question,
        region: &Region,
        limit: usize,
        budget: &Budget,
    ) -> Result<Self, Obstacle> {
        in_enough_detail(recipe, |mut store| {
            store.has_ranges = true;
            region.assign(&mut store.machine.params);
            let mut listing = Listing::new(question, store)?;
            let mut beyond = Beyond::new(recipe, &mut listing, budget)?;
            let flows = growth::first_flows(&listing.chain().exits);
            growth::likeliest_first(&mut listing, flows, limit, budget)?;
            if !beyond.is_covered() && !listing.chain().exits.is_empty() {
                return Err(Obstacle::open(listing.listed(), recipe.claim.span).into());
            }
            let costs = beyond.costs(&mut listing)?;
            Self::of(&listing, costs)
        })
    }

    fn of(listing: &Listing, costs: impl Fn(u32) -> f64) -> Result<Self, Halt> {
        let (question, mut rows) = (&listing.question, Vec::new());
        let (mut error, mut is_bounded) = (0.0f64, true);
        let mut ends = |weight: Weight| {
            (error, is_bounded) = (error.max(weight.error), is_bounded && weight.is_bounded());
            Range { low: weight.value, high: weight.top }
        };
        for (integrand, outcomes) in &listing.wide_rows {
            if question.needs_progress() && outcomes.iter().all(|outcome| outcome.rate.value == 0.0) {
                return Err(listing.unsuited("a run may stop, where a rate is 0"));
            }
            let mut edges = Vec::new();
            for outcome in outcomes {
                let (count, sum) = outcome.observed;
                let base =
                    Range::exactly(if question.kind == Kind::PerObservation { count as f64 } else { 0.0 });
                let mut edge =
                    Edge { to: END, is_exit: false, rate: ends(outcome.rate), amount: ends(sum), base };
                match listing.fates[outcome.to as usize] {
                    Fate::Listed(row) => edge.to = row as usize,
                    Fate::Ended(Ending::Hit) => edge.amount = Range::exactly(1.0),
                    Fate::Ended(Ending::Miss) => {}
                    Fate::Frontier | Fate::Tail => {
                        edge.is_exit = true;
                        edge.amount.high += costs(outcome.to);
                        edge.base.high += if question.is_long_run() { costs(outcome.to) } else { 0.0 };
                    }
                }
                edges.push(edge);
            }
            let is_timed = listing.rows.is_timed[rows.len()];
            let base = f64::from(is_timed && question.kind == Kind::PerTime);
            rows.push(Row { is_timed, amount: ends(*integrand), base, edges });
            if rows.len() == END {
                rows.push(Row { base: f64::from(!question.is_long_run()), ..Row::leading_to(START) });
            }
        }
        if !is_bounded {
            return Err(listing.unsuited("an amount is too large or too small"));
        }
        let degree = rows.iter().map(|row| row.edges.len()).max().unwrap_or(0);
        let error = 4.0 * error + (degree + 16) as f64 * ROUNDING;
        // The rows of the start and the end always count here, so a run may also come back by way of those.
        let returns = listing.chain().returns.into_iter().chain([END]).collect();
        let mut lifted = Self { rows, returns, error };
        if matches!(question.kind, Kind::Probability | Kind::Total) {
            lifted.end_idle_runs();
        }
        Ok(lifted)
    }

    /// A run that can gain nothing more may as well end.
    fn end_idle_runs(&mut self) {
        let (mut before, mut gaining) = (vec![Vec::new(); self.rows.len()], Vec::new());
        for (at, row) in self.rows.iter().enumerate() {
            row.edges.iter().for_each(|edge| before[edge.to].push(at));
            if row.amount.high > 0.0 || row.edges.iter().any(|edge| edge.is_exit || edge.amount.high > 0.0) {
                gaining.push(at);
            }
        }
        let mut is_idle = vec![true; self.rows.len()];
        is_idle[END] = false;
        while let Some(row) = gaining.pop() {
            if std::mem::take(&mut is_idle[row]) {
                gaining.extend(&before[row]);
            }
        }
        for (row, _) in self.rows.iter_mut().zip(is_idle).filter(|(_, is_idle)| *is_idle) {
            *row = Row::leading_to(END);
        }
    }
}

/// The end of a range that makes its product with a factor greatest.
#[inline]
pub fn worst(range: Range, factor: f64) -> f64 {
    if factor > 0.0 { range.high } else { range.low }
}
