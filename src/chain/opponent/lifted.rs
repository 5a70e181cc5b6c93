//! A chain whose rates and gains are intervals, and in some of whose rows an opponent picks the edge.

use crate::chain::enclosure::Range;
use crate::chain::graph::{END, START};
use crate::chain::listing::{Fate, Listing, StateId, WideRow};
use crate::chain::obstacle::Halt;
use crate::chain::outer::{Excursions, Link, Node};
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
    /// What the opponent is paid for it, whichever side is bounded. The payments of a run add up to 0 or more.
    pub payment: f64,
}

impl Row {
    fn outer(at: usize, node: &Node, listing: &Listing, excursions: &Excursions) -> Self {
        let edge = |link: &Link| {
            let to = match (link.to, listing.fates[link.state as usize]) {
                (Some(node), _) => listing.rows.len() + node,
                (None, Fate::Listed(row)) => row as usize,
                (None, Fate::Ended(Ending::Miss)) => END,
                _ => unreachable!("all inner states are listed, and a probability has no excursions"),
            };
            Edge { rate: link.rate, payment: excursions.price(link.shift), ..Edge::leading_to(to) }
        };
        let of_tail = |link: &Link| Edge {
            payment: link.rate.high * excursions.price_of_overshoot(link.shift.overshoot),
            ..Edge::leading_to(listing.rows.len() + at)
        };
        let tails = node.links.iter().filter(|link| link.shift.overshoot > 0).map(of_tail);
        let edges = node.links.iter().map(edge).chain(tails).collect();
        Self { is_opponents: node.is_opponents, edges, ..Self::leading_to(END) }
    }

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
        Self {
            to,
            is_exit: false,
            rate: Range::exactly(1.0),
            amount: Range::ZERO,
            base: Range::ZERO,
            payment: 0.0,
        }
    }
}

impl Lifted {
    /// `cost` bounds each gain of a run from an exit on, by the state and the backlog that it begins with.
    /// With `excursions`, a run goes on through the outer states, whose rows follow the others and gain nothing more.
    pub fn of(
        listing: &Listing,
        base: Base,
        cost: &dyn Fn(StateId, u32) -> f64,
        excursions: Option<&Excursions>,
    ) -> Result<Self, Halt> {
        let first_outer = listing.rows.len();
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
            // Of an exit, times a chance.
            let charged = |mut edge: Edge, state: StateId, backlog: u32, chance: f64| {
                let cost = chance * cost(state, backlog);
                edge.amount.high += cost;
                edge.base.high += if base == Base::Runs { 0.0 } else { cost };
                edge.payment = excursions.map_or(0.0, |it| chance * it.price_of_overshoot(backlog));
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
                        edge = charged(edge, outcome.to, 0, 1.0);
                        edge.is_exit = excursions.is_none();
                        edge.to = excursions.map_or(END, |it| first_outer + it.node(outcome.to));
                        // The backlog of a tail is charged by itself, since it may be large although its chance is not.
                        if let backlog @ 1.. = outcome.shift.overshoot {
                            let chance = 1.001 * edge.rate.high;
                            edges.push(charged(Edge::leading_to(rows.len()), outcome.to, backlog, chance));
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
        if let Some(excursions) = excursions {
            let nodes = excursions.nodes().iter().enumerate();
            rows.extend(nodes.map(|(at, node)| Row::outer(at, node, listing, excursions)));
            error = error.max(excursions.error());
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
