//! All that was found at one choice of parameters.

use super::batch::{Plan, Summary};
use super::estimate::{Estimate, Estimation, Outcome, RunId};
use super::walk::Limits;
use crate::interpret::Breach;
use crate::system::{Claim, SeriesId};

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

pub struct ClaimEstimate<'a> {
    pub claim: &'a Claim,
    pub estimation: Estimation,
    /// None for a `?`, for `diverges`, and where it is undefined.
    pub bound: Option<Bound>,
}

impl ClaimEstimate<'_> {
    /// The bound, if the runs lie on its wrong side.
    pub fn contradicted(&self) -> Option<Bound> {
        let (relation, _) = self.claim.bound.as_ref()?;
        self.bound.filter(|bound| self.estimation.contradicts(*relation, bound.value))
    }
}

pub struct SeriesSummary {
    pub series: SeriesId,
    /// Of its mean.
    pub estimation: Estimation,
    /// Of a series that only counts, since all its values are 1.
    pub frequency: Option<Estimate>,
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

    /// Whether a run went wrong, or the runs contradict something that is proved.
    pub fn has_failed(&self) -> bool {
        let mut contradicted =
            self.claims.iter().filter_map(ClaimEstimate::contradicted).chain(self.contradicted_time());
        self.breach.is_some() || contradicted.any(|bound| bound.proved)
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
