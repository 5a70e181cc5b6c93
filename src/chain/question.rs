//! A measure, as what each state adds to it and where a run ends.

use super::ages::Ask;
use super::fresh;
use super::obstacle::Obstacle;
use super::recipe::Recipe;
use super::step::{Observed, Slots};
use crate::number::{Interval, Rat};
use crate::source::Span;
use crate::system::{Amount, Bound, Clause, Compare, Expr, ExprKind, Measure, Model, Unary};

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

#[derive(Clone)]
pub struct Question<'a> {
    pub kind: Kind,
    /// What gives the amount. Beside an integrand, observations only count for the base.
    pub integrand: Option<&'a Clause>,
    pub observed: Option<Observed<'a>>,
    /// Read in order on each state between events. The first that holds ends the run.
    pub stops: Vec<(&'a Clause, Ending)>,
    pub deadline: Option<&'a Clause>,
    /// Whether the measure lies between 0 and 1, and the rest measures what it lacks of 1.
    pub is_share: bool,
    /// What is asked of the observed values, where the chain only counts them.
    pub ask: Option<Ask>,
    /// Whether the claim is a `<= ?` about the long run. Its lower side then only shows how good the upper one is.
    pub wants_upper_only: bool,
    /// The same, or such a claim with its bound filled in.
    pub is_long_run_ceiling: bool,
    pub span: Span,
}

impl<'a> Question<'a> {
    /// The ways to put a claim's measure to a chain, in the order in which they are tried.
    pub fn all(recipe: &Recipe<'a>) -> Result<Vec<Self>, Obstacle> {
        let (claim, span) = (recipe.claim, recipe.claim.measured);
        let plain = |kind| Self {
            kind,
            integrand: None,
            observed: None,
            stops: Vec::new(),
            deadline: claim.measure.deadline(),
            is_share: false,
            ask: None,
            wants_upper_only: claim.measure.is_long_run()
                && matches!(claim.bound, Some((Compare::Le, Bound::Wanted(_)))),
            is_long_run_ceiling: claim.measure.is_long_run() && claim.relation() == Some(Compare::Le),
            span,
        };
        let of_states = |kind, e: &'a Clause| Self { integrand: Some(e), ..plain(kind) };
        let of_series =
            |kind, series, value| Self { observed: Some(Observed { series, value }), ..plain(kind) };
        let asking = |series, ask| Self { ask: Some(ask), ..of_series(Kind::PerObservation, series, None) };
        let total = |amount: &'a Amount| match amount {
            Amount::Integral(e) => of_states(Kind::Total, e),
            Amount::Observed(series, e) => of_series(Kind::Total, *series, Some(e)),
        };
        Ok(vec![match &claim.measure {
            Measure::Average(e) => Self { is_share: e.is_indicator(), ..of_states(Kind::PerTime, e) },
            Measure::Frequency(series) => of_series(Kind::PerTime, *series, None),
            Measure::Mean(series, e) => {
                if let Some(held) = claim.witness("held") {
                    let wants_lower = !matches!(claim.bound, Some((Compare::Le, Bound::Wanted(_))));
                    let wants_lower = wants_lower && matches!(e.expr.kind, ExprKind::Local(0));
                    return Ok(vec![Self {
                        integrand: Some(held),
                        ..asking(*series, Ask::Mean { wants_lower })
                    }]);
                }
                let direct =
                    Self { is_share: e.is_indicator(), ..of_series(Kind::PerObservation, *series, Some(e)) };
                let of_ages =
                    threshold(recipe, e).map(|(relation, x)| asking(*series, Ask::Share(relation, x)));
                // Where the clock is read, the values may be ages, whose mean needs `held`.
                let model = &recipe.system.model;
                let is_fresh = matches!(e.expr.kind, ExprKind::Local(0))
                    && fresh::is_drawn_in(model)
                    && !reads_clock(model);
                let of_samples = is_fresh.then(|| asking(*series, Ask::FreshMean));
                return Ok([direct].into_iter().chain(of_ages).chain(of_samples).collect());
            }
            Measure::Quantile(series, level) => {
                let p = Some(recipe.number(level)?).filter(|p| *p.lo() > Rat::ZERO && *p.hi() < Rat::ONE);
                let outside =
                    || Obstacle::unsuited("the level must lie strictly between 0 and 1", level.span);
                asking(*series, Ask::Quantile(p.ok_or_else(outside)?))
            }
            Measure::Probability(event, horizon) => {
                let misses = horizon.before.iter().map(|other| (other, Ending::Miss));
                let stops = [(event, Ending::Hit)].into_iter().chain(misses).collect();
                Self { stops, is_share: true, ..plain(Kind::Probability) }
            }
            Measure::Total { amount, until } => Self { stops: vec![(until, Ending::Miss)], ..total(amount) },
            Measure::TotalWithin { amount, .. } => total(amount),
            Measure::At { value, .. } => {
                Self { is_share: value.is_indicator(), ..of_states(Kind::Instant, value) }
            }
            Measure::Diverges(_) => {
                return Err(Obstacle::unsuited("no list of states shows divergence", span));
            }
        }])
    }

    /// The clause whose values add up to the amount, if there is one.
    pub fn amount(&self) -> Option<&'a Clause> {
        self.integrand.or(self.observed.and_then(|observed| observed.value))
    }

    pub fn is_long_run(&self) -> bool {
        matches!(self.kind, Kind::PerTime | Kind::PerObservation)
    }

    /// Whether the claim also says that no run stops before its end.
    pub fn needs_progress(&self) -> bool {
        self.kind != Kind::Probability && self.deadline.is_none()
    }
}

/// Whether a procedure or `p0` can read the clock. If none can, there are no time stamps.
pub fn reads_clock(model: &Model) -> bool {
    let slots = Slots::new(model);
    (0..model.procs.len()).map(Some).chain([None]).any(|proc| slots.of_proc(proc).reads_clock)
}

/// Reads a clause of an observed value s as `s relation x`, for an order and a number x.
fn threshold(recipe: &Recipe, e: &Clause) -> Option<(Compare, Interval)> {
    fn reads_locals(expr: &Expr) -> bool {
        matches!(expr.kind, ExprKind::Local(_)) || expr.operands().into_iter().any(reads_locals)
    }
    let ExprKind::Unary(Unary::Indicator, condition) = &e.expr.kind else { return None };
    let ExprKind::Compare(relation, a, b) = &condition.kind else { return None };
    let (relation, x) = match (&a.kind, &b.kind) {
        _ if matches!(relation, Compare::Eq | Compare::Ne) => return None,
        (ExprKind::Local(0), _) => (*relation, b),
        (_, ExprKind::Local(0)) => (relation.mirrored(), a),
        _ => return None,
    };
    let x = Clause { expr: (**x).clone(), ..*e };
    (!reads_locals(&x.expr)).then(|| Some((relation, recipe.number(&x).ok()?)))?
}
