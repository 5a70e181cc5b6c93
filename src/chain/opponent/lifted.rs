//! A chain whose rates and gains are intervals, and in some of whose rows an opponent picks the edge.

use crate::chain::enclosure::Range;
use crate::chain::graph::{END, START};
use crate::chain::listing::{Fate, Listing, StateId, WideRow};
use crate::chain::obstacle::Halt;
use crate::chain::question::{Ending, Kind, Question};
use crate::chain::step::Pace;
use crate::chain::weight::{ROUNDING, Weight};

/// What the amount is divided by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Base {
    Time,
    Observations,
    /// The number of runs that have ended.
    Runs,
}

impl Base {
    pub fn of(question: &Question) -> Self {
        match question.kind {
            Kind::PerTime => Self::Time,
            Kind::PerObservation => Self::Observations,
            Kind::Probability | Kind::Total | Kind::Instant => Self::Runs,
        }
    }
}

/// Each end differs from a true bound by at most the share `error`, which also covers a sum over a row.
pub struct Lifted {
    pub rows: Vec<Row>,
    /// The rows to one of which a run comes back after an exit.
    pub returns: Vec<usize>,
    pub error: f64,
}

pub struct Row {
    pub is_timed: bool,
    /// Whether the opponent picks one edge. Such a row gains nothing itself.
    pub is_opponents: bool,
    /// What is gained in a unit of time.
    pub amount: Range,
    pub base: f64,
    /// Also those that lead to the row itself. If it takes no time, their true rates add up to 1, but for the
    /// charge of a backlog.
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
        Self {
            is_timed: false,
            is_opponents: false,
            amount: Range::ZERO,
            base: 0.0,
            edges: vec![Edge::leading_to(to)],
        }
    }
}

impl Edge {
    fn leading_to(to: usize) -> Self {
        Self { to, is_exit: false, rate: Range::exactly(1.0), amount: Range::ZERO, base: Range::ZERO }
    }
}

impl Lifted {
    /// `cost` bounds each gain of a run from an exit on, by the state and the backlog that it begins with.
    pub fn of(listing: &Listing, base: Base, cost: &dyn Fn(StateId, u32) -> f64) -> Result<Self, Halt> {
        let (question, mut rows) = (&listing.question, Vec::new());
        let (mut error, mut is_bounded) = (0.0f64, true);
        let mut ends = |weight: Weight| {
            (error, is_bounded) = (error.max(weight.error), is_bounded && weight.is_bounded());
            Range { low: weight.value, high: weight.top }
        };
        for WideRow { pace, integrand, edges: outcomes } in &listing.wide_rows {
            if question.needs_progress() && outcomes.iter().all(|outcome| outcome.rate.value == 0.0) {
                return Err(listing.unsuited("a run may stop, where a rate is 0"));
            }
            let mut edges = Vec::new();
            let charged = |mut edge: Edge, cost: f64| {
                edge.amount.high += cost;
                edge.base.high += if base == Base::Runs { 0.0 } else { cost };
                edge
            };
            for outcome in outcomes {
                let (count, sum) = outcome.observed;
                let mut edge = Edge {
                    rate: ends(outcome.rate),
                    // Beside an integrand, observations only count for the base.
                    amount: if question.integrand.is_some() { Range::ZERO } else { ends(sum) },
                    base: Range::exactly(if base == Base::Observations { count as f64 } else { 0.0 }),
                    ..Edge::leading_to(END)
                };
                match listing.fates[outcome.to as usize] {
                    Fate::Listed(row) => edge.to = row as usize,
                    Fate::Ended(Ending::Hit) => edge.amount = Range::exactly(1.0),
                    Fate::Ended(Ending::Miss) => {}
                    Fate::Frontier | Fate::Tail | Fate::Outer => {
                        edge = Edge { is_exit: true, ..charged(edge, cost(outcome.to, 0)) };
                        // The backlog of a tail is charged by itself, since it may be large although its chance is not.
                        if outcome.shift.overshoot > 0 {
                            let of_backlog =
                                1.001 * edge.rate.high * cost(outcome.to, outcome.shift.overshoot);
                            edges.push(charged(Edge::leading_to(rows.len()), of_backlog));
                        }
                    }
                }
                edges.push(edge);
            }
            let (is_timed, is_opponents) = (*pace == Pace::Timed, *pace == Pace::Opponent);
            let time = f64::from(is_timed && base == Base::Time);
            rows.push(Row { is_timed, is_opponents, amount: ends(*integrand), base: time, edges });
            if rows.len() == END {
                rows.push(Row { base: f64::from(base == Base::Runs), ..Row::leading_to(START) });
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
        // A total up to a deadline also says that no run makes infinitely many steps by then, so all its rows stay.
        if question.kind == Kind::Probability || question.kind == Kind::Total && question.deadline.is_none() {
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
