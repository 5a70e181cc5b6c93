//! A whole simulation at one choice of parameters.

use std::time::Instant;

use super::args::Args;
use super::bounds::{is_proved, time_bound};
use crate::cli::progress::Progress;
use crate::simulate::{
    Batch, Budget, ClaimEstimate, Decision, Estimation, Limits, Objective, Plan, SeriesSummary, Simulation,
    Summary, decide, estimate, summarise,
};
use crate::source::Sources;
use crate::system::{Claim, Measure, SeriesId, System, Value};

/// Without `--runs` there are this many to the goal, and without `--max-events` each has at most this many.
const DEFAULT_RUNS: u64 = 10_000;
const DEFAULT_EVENTS: u64 = 100_000;
/// The operations after which no more of them are begun, and those of one estimate: some seconds' worth.
const GOAL_WORK: f64 = 3e8;
const ESTIMATE_WORK: f64 = 6e8;
/// How many times that work a decision may take without `--timeout`, and one value of a search.
const DECISION_EFFORT: u64 = 8;
const TRIAL_EFFORT: u64 = 2;
/// A search shares its risk out as if it tried so many values.
const TRIALS: f64 = 20.0;
/// The times that a plot's histogram is made of.
const PLOTTED_TIMES: usize = 100_000;
/// Where the invariant is always owed, this many runs of this many events try it, past any goal.
const FURTHER_RUNS: u64 = 20;
const FURTHER_EVENTS: u64 = 5_000;

/// What the runs of each claim are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    Estimate,
    Decide,
    /// The same at one value of a search, which needs no proof and ends with the first claim that is violated.
    Trial,
}

impl Aim {
    pub fn of(args: &Args) -> Self {
        if args.decide { Self::Decide } else { Self::Estimate }
    }
}

#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub args: &'a Args,
    pub system: &'a System,
    pub sources: &'a Sources,
    pub params: &'a [Value],
    /// For each claim, whether a proof for a range of parameters has covered it. Empty if none was tried.
    pub known: &'a [bool],
    pub aim: Aim,
    pub deadline: Option<Instant>,
}

impl<'a> Point<'a> {
    pub fn simulate(&self) -> Simulation<'a> {
        let series = self.series_to_summarise();
        let parts = 1 + self.system.certificate.claims.len() + series.len();
        let mut simulation = self.in_time(parts).try_model();
        if simulation.breach.is_none() && self.aim != Aim::Trial {
            simulation.time_bound = time_bound(self.system, self.sources, self.params, self.deadline);
        }
        self.estimate_claims(&mut simulation, series.len());
        let budget = self.budget(series.len().div_ceil(4));
        for (done, id) in series.iter().enumerate() {
            if simulation.breach.is_none() {
                let summary = self.summarise(*id, &budget.in_time(series.len() - done));
                simulation.note_breach(&summary.estimation);
                simulation.series.push(summary);
            }
        }
        simulation
    }

    /// With one of so many shares of the time that is left.
    pub fn in_time(&self, shares: usize) -> Self {
        Self { deadline: self.budget(1).in_time(shares).deadline, ..*self }
    }

    /// The runs to the goal, and those that try the invariant.
    fn try_model(&self) -> Simulation<'a> {
        let (args, certificate) = (self.args, &self.system.certificate);
        let (events, time) =
            (args.max_events.unwrap_or(DEFAULT_EVENTS), args.max_time.unwrap_or(f64::INFINITY));
        let limits = Limits { events, time, past_goal: args.past_goal };
        let plan = Plan { system: self.system, params: self.params, limits, seed: args.seed };
        let further = plan.past_goal(FURTHER_EVENTS);
        let only_claims =
            self.aim == Aim::Trial || (certificate.goal.is_none() && !certificate.claims.is_empty());
        let has_aim = certificate.goal.is_some() || !certificate.invariant.is_empty();
        let runs = args.runs.map_or(if has_aim { DEFAULT_RUNS } else { 1 }, u64::from);
        let (first, runs) = if only_claims { (further, runs.min(FURTHER_RUNS)) } else { (plan, runs) };
        let summary = self.batch(first, runs);
        let mut breach = summary.breach.clone().map(|(run, breach)| (first, run, breach));
        if breach.is_none()
            && certificate.always
            && !certificate.invariant.is_empty()
            && !first.limits.past_goal
        {
            let summary = self.batch(further, summary.runs.min(FURTHER_RUNS));
            breach = summary.breach.map(|(run, breach)| (further, run, breach));
        }
        Simulation { plan, summary, time_bound: None, claims: Vec::new(), series: Vec::new(), breach }
    }

    fn batch(&self, plan: Plan, runs: u64) -> Summary {
        let work = if self.args.runs.is_some() { u64::MAX } else { (GOAL_WORK * self.args.effort) as u64 };
        let keep = if self.args.plot.is_some() { PLOTTED_TIMES } else { 0 };
        let progress = Progress::new("simulating");
        plan.run_until(self.deadline, Batch { runs, work, jobs: self.jobs(), keep }, |done| {
            progress.set(done, runs)
        })
    }

    /// Leaves time for so many estimates that are to follow.
    fn estimate_claims(&self, simulation: &mut Simulation<'a>, later: usize) {
        let (claims, progress) = (&self.system.certificate.claims, Progress::line());
        for (position, claim) in claims.iter().enumerate() {
            let objective = Objective::of(&self.system.model, self.params, claim);
            let mut each = ClaimEstimate {
                claim,
                estimation: Estimation::not_made(),
                objective,
                proved: false,
                confidence: None,
            };
            progress.say(&format!("estimating {}", each.title()));
            let is_violated = || simulation.claims.iter().any(|each| each.decision() == Decision::Violated);
            if simulation.breach.is_none() && !(self.aim == Aim::Trial && is_violated()) {
                let point = self.in_time(claims.len() - position + later);
                each.proved = point.is_proved(position, claim, objective.is_some());
                // What is proved needs no test.
                let is_tested = self.aim != Aim::Estimate && objective.is_some() && !each.proved;
                each.confidence = is_tested.then_some(self.args.confidence);
                each.estimation = point.estimate(claim, is_tested);
            }
            simulation.note_breach(&each.estimation);
            each.proved &= simulation.breach.is_none();
            simulation.claims.push(each);
        }
    }

    fn is_proved(&self, position: usize, claim: &Claim, has_bound: bool) -> bool {
        // Only a proof can decide `diverges`.
        let matters = has_bound || (self.aim == Aim::Decide && claim.bound.is_none());
        let is_known = self.known.get(position) == Some(&true);
        matters
            && self.aim != Aim::Trial
            && (is_known || is_proved(self.system, self.sources, claim, self.deadline))
    }

    fn estimate(&self, claim: &Claim, is_tested: bool) -> Estimation {
        let (model, budget) = (&self.system.model, self.budget(1));
        if !is_tested {
            return estimate(model, self.params, &claim.measure, &budget);
        }
        let risk = (1.0 - self.args.confidence) / self.system.certificate.claims.len() as f64;
        let (risk, work) = match self.aim {
            Aim::Trial => (risk / TRIALS, budget.work.saturating_mul(TRIAL_EFFORT)),
            _ if self.deadline.is_some() => (risk, u64::MAX / 4),
            _ => (risk, budget.work.saturating_mul(DECISION_EFFORT)),
        };
        decide(model, self.params, claim, risk, &Budget { work, ..budget }).0
    }

    /// All of them where no certificate asks for something else. A plot also shows those whose mean is claimed.
    fn series_to_summarise(&self) -> Vec<SeriesId> {
        let certificate = &self.system.certificate;
        let is_plotted = self.args.plot.is_some() && self.args.sweep.is_none();
        let is_wanted = |series: &SeriesId| match &certificate.claims[..] {
            [] => certificate.goal.is_none() || self.sources.certs.is_none(),
            claims => {
                is_plotted
                    && claims
                        .iter()
                        .any(|claim| matches!(claim.measure, Measure::Mean(own, _) if own == *series))
            }
        };
        (0..self.system.model.series.len()).filter(is_wanted).collect()
    }

    fn summarise(&self, series: SeriesId, budget: &Budget) -> SeriesSummary {
        let model = &self.system.model;
        let mut estimation = summarise(model, self.params, series, budget);
        let mut frequency = None;
        if estimation.warm_up > 0 && estimation.histogram.as_ref().is_some_and(|seen| seen.is_all_ones()) {
            let counted = estimate(model, self.params, &Measure::Frequency(series), budget);
            frequency = counted.estimate;
            if frequency.is_some() {
                estimation =
                    Estimation { estimate: estimation.estimate, histogram: estimation.histogram, ..counted };
            }
        }
        SeriesSummary { series, estimation, frequency }
    }

    /// The budget of one estimate, split in so many shares.
    pub fn budget(&self, shares: usize) -> Budget {
        let args = self.args;
        Budget {
            precision: args.precision,
            seed: args.seed,
            jobs: self.jobs(),
            runs: args.runs.map(u64::from),
            events: args.max_events,
            time: args.max_time.unwrap_or(f64::INFINITY),
            deadline: self.deadline,
            ..Budget::of((ESTIMATE_WORK * args.effort / shares.max(1) as f64) as u64)
        }
    }

    fn jobs(&self) -> usize {
        self.args.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from)
    }
}
