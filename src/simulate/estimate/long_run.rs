//! Long-run measures. Stages of ever longer runs are made until one shows no trend after its warm-up and is precise
//! enough. Each stage starts afresh, so that the one which is reported did not choose its own length.

use super::analysis::{Analysis, analyse};
use super::estimation::{Budget, Estimation, Outcome};
use super::stage::{BATCHES, Batch, SPANS, Stage, Subject};
use crate::simulate::engine::{Ending, Excess};

/// The events of each run in the first stage, and the fewest that are trusted unless the budget allows no more.
const FIRST_LENGTH: u64 = 256;
const TRUSTED_LENGTH: u64 = 8_192;
/// The events that a run which may stop is allowed.
const WHOLE_LENGTH: u64 = 100_000;
/// A stage is at most so many times the size of the one before.
const GROWTH_LIMIT: f64 = 32.0;

/// `level` asks for a quantile in place of the mean.
pub fn estimate(subject: Subject, level: Option<f64>, budget: &Budget) -> Estimation {
    let runs = budget.runs.unwrap_or(BATCHES);
    let length = FIRST_LENGTH.min(budget.work / runs / 100).max(SPANS);
    let first = Stage { seed: budget.seed, runs, length, whole_runs: false };
    Search { subject, level, budget, longest: budget.events.unwrap_or(u64::MAX / SPANS), left: budget.work }
        .from(first)
}

/// The same ratio over whole runs, for a model that stops.
pub fn over_whole_runs(subject: Subject, budget: &Budget) -> Estimation {
    let length = budget.events.unwrap_or(WHOLE_LENGTH).min(u64::MAX / SPANS);
    let first =
        Stage { seed: budget.seed, runs: budget.runs.unwrap_or(4 * BATCHES), length, whole_runs: true };
    Search { subject, level: None, budget, longest: length, left: budget.work }.from(first)
}

struct Search<'a> {
    subject: Subject<'a>,
    level: Option<f64>,
    budget: &'a Budget,
    /// The most events that a run may have.
    longest: u64,
    /// The operations that remain.
    left: u64,
}

impl Search<'_> {
    fn from(mut self, mut stage: Stage) -> Estimation {
        let mut best = Estimation::without_value(Outcome::Limit);
        loop {
            stage.length = stage.length.min(self.longest).min(u64::MAX / SPANS);
            let batches = stage.run(self.subject, self.budget, self.left);
            let work: u64 = batches.iter().map(|batch| batch.work).sum();
            self.left = self.left.saturating_sub(work);
            let last = batches.last();
            match last.and_then(|batch| batch.failure.as_ref()) {
                Some((run, Ending::MaxTime)) if run.events >= SPANS => {
                    self.longest = run.events - run.events / 16;
                    continue;
                }
                Some((_, Ending::Outgrown(Excess::Work) | Ending::MaxTime)) => return best,
                Some((_, Ending::Outgrown(_))) if matches!(best.outcome, Outcome::Drifting(_)) => {
                    return best;
                }
                // The start of a run may well take no time.
                Some((_, Ending::StandsStill(_))) if stage.length < self.longest.min(TRUSTED_LENGTH) => {
                    stage.length = TRUSTED_LENGTH;
                    continue;
                }
                _ => {}
            }
            if let Some(outcome) = last.and_then(Batch::outcome) {
                return Estimation::without_value(outcome);
            }
            let mut analysis = analyse(&batches, stage, self.subject, self.level, self.budget.precision);
            let next = self.next(stage, &analysis, work);
            if next.is_none() {
                compare_stages(&best, &mut analysis.estimation);
            }
            best = analysis.estimation;
            let Some(next) = next else { return best };
            stage = next;
        }
    }

    /// The stage to follow one that took `work`, unless that one will do or no larger one is allowed.
    fn next(
        &self,
        stage: Stage,
        Analysis { estimation, runs_differ }: &Analysis,
        work: u64,
    ) -> Option<Stage> {
        let shortfall = if stage.whole_runs { 1.0 } else { TRUSTED_LENGTH as f64 / stage.length as f64 };
        let wanted = match (&estimation.outcome, estimation.estimate) {
            (Outcome::Precise, _) if shortfall <= 1.0 => return None,
            (Outcome::Outgrown(_), _) => return None,
            (_, Some(estimate)) => (1.5 * (estimate.precision() / self.budget.precision).powi(2)).max(2.0),
            _ => 8.0,
        };
        let (wanted, affordable) = (wanted.max(shortfall), self.left as f64 / work as f64);
        // A stage that leaves too little for a larger one takes all.
        let growth = wanted.min(GROWTH_LIMIT);
        let growth = if affordable < 3.0 * growth { affordable } else { growth };
        let grown = |size: u64| (size as f64 * growth).ceil() as u64;
        let next = Stage { seed: stage.seed.wrapping_add(0x9e37_79b9_7f4a_7c15), ..stage };
        let is_longest = stage.length >= self.longest;
        let needs_runs = estimation.estimate.is_some() && *runs_differ && shortfall <= 1.0;
        if growth < 1.5 {
            None
        } else if self.budget.runs.is_none() && (is_longest || needs_runs) {
            let would_help = matches!(estimation.outcome, Outcome::Limit | Outcome::Unseen(_));
            would_help.then(|| Stage { runs: grown(stage.runs), ..next })
        } else {
            (!is_longest).then(|| Stage { length: grown(stage.length), ..next })
        }
    }
}

/// A value that grows too unevenly to show a trend within one stage still differs from that of shorter runs.
fn compare_stages(earlier: &Estimation, last: &mut Estimation) {
    let Some(after) = last.estimate.filter(|_| matches!(last.outcome, Outcome::Limit)) else { return };
    let before = match (&earlier.outcome, earlier.estimate) {
        (Outcome::Drifting([_, late]), _) if earlier.length >= TRUSTED_LENGTH => *late,
        (_, Some(before)) if earlier.length >= TRUSTED_LENGTH => before.ci95[1],
        _ => return,
    };
    if last.length > earlier.length && before > 0.0 && after.ci95[0] > 1.25 * before {
        let unknown = Estimation::without_value(Outcome::Drifting([before, after.mean]));
        (last.estimate, last.sure_range, last.outcome) = (None, unknown.sure_range, unknown.outcome);
    }
}
