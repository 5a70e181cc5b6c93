//! A measure, as what each state adds to it and where a run ends.

use super::step::Observed;
use crate::system::{Amount, Clause, ExprKind, Measure, SeriesId, Unary};

/// Each state has three rates: an amount, a base and a rest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The long-run amount over the time that passes.
    PerTime,
    /// The long-run amount over the number of observations.
    PerObservation,
    /// The chance that a hit ends the run. The amount is the rate of hits, and the rest that of misses.
    Probability,
    /// The amount until the run ends, or up to the deadline.
    Total,
    /// The amount of the state at the deadline.
    Instant,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Hit,
    Miss,
}

#[derive(Clone, Copy)]
pub enum Gain<'a> {
    Nothing,
    Integral(&'a Clause),
    Observed(Observed<'a>),
}

#[derive(Clone)]
pub struct Question<'a> {
    pub kind: Kind,
    pub gain: Gain<'a>,
    /// Read in order on each state between events. The first that holds ends the run.
    pub stops: Vec<(&'a Clause, Ending)>,
    pub deadline: Option<&'a Clause>,
    /// Whether the measure lies between 0 and 1, and the rest measures what it lacks of 1.
    pub is_share: bool,
}

fn is_indicator(clause: &Clause) -> bool {
    matches!(clause.expr.kind, ExprKind::Unary(Unary::Indicator, _))
}

impl<'a> Question<'a> {
    /// None for `diverges`, and for a quantile, which is a question for each threshold.
    pub fn of(measure: &'a Measure) -> Option<Self> {
        let plain = |kind, gain| Self {
            kind,
            gain,
            stops: Vec::new(),
            deadline: measure.deadline(),
            is_share: false,
        };
        let gain = |amount: &'a Amount| match amount {
            Amount::Integral(e) => Gain::Integral(e),
            Amount::Observed(series, e) => Gain::Observed(Observed { series: *series, value: Some(e) }),
        };
        Some(match measure {
            Measure::Average(e) => {
                Self { is_share: is_indicator(e), ..plain(Kind::PerTime, Gain::Integral(e)) }
            }
            Measure::Frequency(series) => {
                plain(Kind::PerTime, Gain::Observed(Observed { series: *series, value: None }))
            }
            Measure::Mean(series, e) => Self::mean(*series, e),
            Measure::Probability(event, horizon) => {
                let misses = horizon.before.iter().map(|other| (other, Ending::Miss));
                let stops = [(event, Ending::Hit)].into_iter().chain(misses).collect();
                Self { stops, is_share: true, ..plain(Kind::Probability, Gain::Nothing) }
            }
            Measure::Total { amount, until } => {
                Self { stops: vec![(until, Ending::Miss)], ..plain(Kind::Total, gain(amount)) }
            }
            Measure::TotalWithin { amount, .. } => plain(Kind::Total, gain(amount)),
            Measure::At { value, .. } => {
                Self { is_share: is_indicator(value), ..plain(Kind::Instant, Gain::Integral(value)) }
            }
            Measure::Quantile(..) | Measure::Diverges(_) => return None,
        })
    }

    pub fn mean(series: SeriesId, e: &'a Clause) -> Self {
        let gain = Gain::Observed(Observed { series, value: Some(e) });
        Self {
            kind: Kind::PerObservation,
            gain,
            stops: Vec::new(),
            deadline: None,
            is_share: is_indicator(e),
        }
    }

    pub fn is_long_run(&self) -> bool {
        matches!(self.kind, Kind::PerTime | Kind::PerObservation)
    }

    /// Whether the claim also says that no run stops before its end.
    pub fn needs_progress(&self) -> bool {
        self.kind != Kind::Probability && self.deadline.is_none()
    }
}
