//! A whole simulation at one choice of parameters.

use super::args::Args;
use super::bounds::{claimed_value, is_proved, time_bound};
use crate::cli::progress::Progress;
use crate::simulate::{
    Batch, Bound, Budget, ClaimEstimate, Estimation, Limits, Plan, SeriesSummary, Simulation, Summary,
    estimate, summarise,
};
use crate::source::Sources;
use crate::system::{Measure, SeriesId, System, Value};

/// Without `--runs` there are this many to the goal, and without `--max-events` each has at most this many.
const DEFAULT_RUNS: u64 = 10_000;
const DEFAULT_EVENTS: u64 = 100_000;
/// The operations after which no more of them are begun, and those of one estimate: some seconds' worth.
const GOAL_WORK: f64 = 3e8;
const ESTIMATE_WORK: f64 = 6e8;
/// The times that a plot's histogram is made of.
const PLOTTED_TIMES: usize = 100_000;
/// Where the invariant is always owed, this many runs of this many events try it, past any goal.
const FURTHER_RUNS: u64 = 20;
const FURTHER_EVENTS: u64 = 5_000;

pub struct Point<'a> {
    pub args: &'a Args,
    pub system: &'a System,
    pub sources: &'a Sources,
    pub params: &'a [Value],
    /// For each claim, whether a proof for a range of parameters has covered it. Empty if none was tried.
    pub known: &'a [bool],
}

impl<'a> Point<'a> {
    pub fn simulate(&self) -> Simulation<'a> {
        let mut simulation = self.try_model();
        if simulation.breach.is_none() {
            simulation.time_bound = time_bound(self.system, self.sources, self.params);
        }
        self.estimate_claims(&mut simulation);
        let series = self.series_to_summarise();
        let budget = self.budget(series.len().div_ceil(4));
        for series in series {
            if simulation.breach.is_none() {
                let summary = self.summarise(series, &budget);
                simulation.note_breach(&summary.estimation);
                simulation.series.push(summary);
            }
        }
        simulation
    }

    /// The runs to the goal, and those that try the invariant.
    fn try_model(&self) -> Simulation<'a> {
        let (args, certificate) = (self.args, &self.system.certificate);
        let (events, time) =
            (args.max_events.unwrap_or(DEFAULT_EVENTS), args.max_time.unwrap_or(f64::INFINITY));
        let limits = Limits { events, time, past_goal: args.past_goal };
        let plan = Plan { system: self.system, params: self.params, limits, seed: args.seed };
        let further = plan.past_goal(FURTHER_EVENTS);
        let only_claims = certificate.goal.is_none() && !certificate.claims.is_empty();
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
        plan.run(Batch { runs, work, jobs: self.jobs(), keep }, |done| progress.set(done, runs))
    }

    fn estimate_claims(&self, simulation: &mut Simulation<'a>) {
        let (system, params, progress) = (self.system, self.params, Progress::line());
        for (position, claim) in system.certificate.claims.iter().enumerate() {
            progress.say(&format!("estimating {}", claim.text));
            let estimation = match simulation.breach {
                None => estimate(&system.model, params, &claim.measure, &self.budget(1)),
                Some(_) => Estimation::not_made(),
            };
            simulation.note_breach(&estimation);
            let is_known = self.known.get(position) == Some(&true);
            let proved =
                || simulation.breach.is_none() && (is_known || is_proved(system, self.sources, claim));
            let bound = claimed_value(system, params, claim).map(|value| Bound { value, proved: proved() });
            simulation.claims.push(ClaimEstimate { claim, estimation, bound });
        }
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
    fn budget(&self, shares: usize) -> Budget {
        let args = self.args;
        Budget {
            precision: args.precision,
            seed: args.seed,
            jobs: self.jobs(),
            runs: args.runs.map(u64::from),
            events: args.max_events,
            time: args.max_time.unwrap_or(f64::INFINITY),
            ..Budget::of((ESTIMATE_WORK * args.effort / shares.max(1) as f64) as u64)
        }
    }

    fn jobs(&self) -> usize {
        self.args.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from)
    }
}
