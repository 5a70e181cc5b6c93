//! All that was found at one choice of parameters.

use super::batch::{Plan, Summary};
use super::estimate::{Decision, Difference, Estimate, Estimation, Objective, Outcome, RunId};
use super::walk::Limits;
use crate::interpret::Breach;
use crate::source::Span;
use crate::syntax::on_one_line;
use crate::system::{self, Claim, SeriesId};

/// The value of a bound at the simulation's parameters.
#[derive(Clone, Copy, Debug)]
pub struct Bound {
    pub value: f64,
    /// Whether the prover accepts it there.
    pub proved: bool,
}

impl Bound {
    pub fn name(self) -> &'static str {
        if self.proved { "proved bound" } else { "unproved bound" }
    }
}

/// Whether a claim says something, and does not ask it with a `?`.
pub fn is_stated(claim: &Claim) -> bool {
    !matches!(claim.bound, Some((_, system::Bound::Wanted(_))))
}

pub struct ClaimEstimate<'a> {
    pub claim: &'a Claim,
    pub estimation: Estimation,
    pub objective: Option<Objective>,
    /// Whether the prover accepts the claim at these parameters.
    pub proved: bool,
    /// The confidence of the test that was made of it, if one was.
    pub confidence: Option<f64>,
}

impl ClaimEstimate<'_> {
    /// The claim without its comments.
    pub fn title(&self) -> String {
        on_one_line(&self.claim.text)
    }

    /// Two for `in [low, high]` and otherwise one, unless there is no objective.
    pub fn bounds(&self) -> Vec<Bound> {
        let sides = self.objective.into_iter().flat_map(Objective::sides);
        let count = if self.claim.given_bound().is_some() { 1 } else { 2 };
        sides.take(count).map(|side| Bound { value: side.bound, proved: self.proved }).collect()
    }

    /// The bound, if there is just one.
    pub fn bound(&self) -> Option<Bound> {
        if let [bound] = self.bounds()[..] { Some(bound) } else { None }
    }

    /// A bound on whose wrong side the runs lie.
    pub fn contradicted(&self) -> Option<Bound> {
        let side = self.objective?.contradicted(&self.estimation)?;
        Some(Bound { value: side.bound, proved: self.proved })
    }

    /// What the runs say or, where they leave it open, the prover.
    pub fn decision(&self) -> Decision {
        match self.objective.map(|objective| objective.judge(&self.estimation)) {
            Some(Decision::Violated) => Decision::Violated,
            _ if self.proved => Decision::Holds,
            decision => decision.unwrap_or(Decision::Undecided),
        }
    }
}

pub struct SeriesSummary {
    pub series: SeriesId,
    /// Of its mean.
    pub estimation: Estimation,
    /// Of a series that only counts, since all its values are 1.
    pub frequency: Option<Estimate>,
}

/// What another setting changes.
pub struct Comparison {
    /// As in `c = 18`.
    pub setting: String,
    pub contrasts: Vec<Contrast>,
}

pub struct Contrast {
    pub title: String,
    /// Of the claim, the series or the goal.
    pub span: Span,
    pub difference: Difference,
}

pub struct Simulation<'a> {
    pub plan: Plan<'a>,
    /// The runs to the goal or, without one, those that tried the invariant.
    pub summary: Summary,
    /// E[W after `p0`].
    pub time_bound: Option<Bound>,
    pub claims: Vec<ClaimEstimate<'a>>,
    pub series: Vec<SeriesSummary>,
    /// The first run that broke the invariant or did something undefined, with the plan that makes it again.
    pub breach: Option<(Plan<'a>, u64, Breach)>,
}

impl<'a> Simulation<'a> {
    /// Whether the time to the goal says nothing, since every run is there at once.
    pub fn starts_in_goal(&self) -> bool {
        self.summary.events == 0
            && self.summary.time.count == self.summary.runs
            && !self.plan.limits.past_goal
    }

    /// The bound on the time, if the runs lie above it.
    pub fn contradicted_time(&self) -> Option<Bound> {
        self.time_bound.filter(|bound| self.summary.least_time() > bound.value)
    }

    /// That of all that is claimed. A run that went wrong violates it, and a `?` claims nothing.
    pub fn decision(&self) -> Decision {
        if self.breach.is_some() || self.contradicted_time().is_some() {
            return Decision::Violated;
        }
        Decision::of_all(self.claims.iter().filter(|each| is_stated(each.claim)).map(ClaimEstimate::decision))
    }

    /// Whether the deadline ended any runs.
    pub fn timed_out(&self) -> bool {
        let claims = self.claims.iter().map(|each| &each.estimation);
        let mut estimations = claims.chain(self.series.iter().map(|each| &each.estimation));
        self.summary.timed_out || estimations.any(|estimation| estimation.timed_out)
    }

    /// Takes note of a run that went wrong in an estimate.
    pub fn note_breach(&mut self, estimation: &Estimation) {
        if let (None, Outcome::Breach(RunId { seed, run, events }, breach)) =
            (&self.breach, &estimation.outcome)
        {
            let limits = Limits { events: *events, past_goal: true, ..self.plan.limits };
            self.breach = Some((Plan { seed: *seed, limits, ..self.plan }, *run, breach.clone()));
        }
    }
}
