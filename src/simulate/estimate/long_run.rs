//! Long-run measures. Stages of ever longer runs are made until one has settled after its warm-up, and is precise
//! enough or decides the claim. Each stage starts afresh, so that the one which is reported did not choose its own length.

use std::time::Instant;

use super::analysis::{Analysis, Inquiry};
use super::estimation::{Budget, Estimation, Outcome};
use super::stage::{BATCHES, SPANS, Stage, Subject};
use crate::simulate::engine::{Ending, Excess};

/// The events of each run in the first stage, and the fewest that are trusted unless the budget allows no more.
const FIRST_LENGTH: u64 = 256;
const TRUSTED_LENGTH: u64 = 8_192;
/// A value that still rises in runs of so many events is taken not to come down again.
const RISING_LENGTH: u64 = 200_000;
/// The events that a run which may stop is allowed.
const WHOLE_LENGTH: u64 = 100_000;
/// A stage is at most so many times the size of the one before.
const GROWTH_LIMIT: f64 = 32.0;

/// `level` asks for a quantile in place of the mean.
pub fn estimate(subject: Subject, level: Option<f64>, budget: &Budget) -> Estimation {
    let runs = budget.runs.unwrap_or(BATCHES);
    let mut first = Stage { seed: budget.seed, runs, length: 0, whole_runs: false, is_levelled: false };
    first.length = (FIRST_LENGTH * first.pieces()).min(budget.work / runs / 100).max(SPANS);
    if let Some(replay) = budget.replay {
        first = Stage { runs: replay.runs, length: replay.length, is_levelled: replay.is_levelled, ..first };
    }
    Search { subject, level, budget, longest: budget.events.unwrap_or(u64::MAX), left: budget.work }
        .from(first)
}

/// The same ratio over whole runs, for a model that stops.
pub fn over_whole_runs(subject: Subject, budget: &Budget) -> Estimation {
    let length = budget.events.unwrap_or(WHOLE_LENGTH);
    let runs = budget.replay.map(|replay| replay.runs).or(budget.runs).unwrap_or(4 * BATCHES);
    let first = Stage { seed: budget.seed, runs, length, whole_runs: true, is_levelled: false };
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
        let (mut best, mut risen_to, mut looks) = (Estimation::not_made(), None, 0);
        self.longest = self.longest.min(u64::MAX / SPANS);
        loop {
            stage.length = stage.length.min(self.longest);
            let begun = Instant::now();
            let sample = stage.run(self.subject, self.budget, self.left);
            self.left = self.left.saturating_sub(sample.work);
            let trusted = self.longest.min(TRUSTED_LENGTH * stage.pieces());
            match sample.failure {
                None => {}
                Some((run, Ending::MaxTime)) if run.events >= SPANS => {
                    self.longest = run.events - run.events / 16;
                    continue;
                }
                Some((_, Ending::Outgrown(Excess::Time))) => {
                    return self.last(Estimation { timed_out: true, ..best }, trusted);
                }
                Some((_, Ending::Outgrown(Excess::Work) | Ending::MaxTime)) => return best,
                // A state that outgrows the memory does not come down again either.
                Some((_, Ending::Outgrown(_))) if matches!(best.outcome, Outcome::Drifting(_)) => {
                    best.sure_range[0] = risen_to.unwrap_or(f64::NEG_INFINITY);
                    return best;
                }
                Some((_, Ending::Outgrown(Excess::Entries)))
                    if best.estimate.is_some() && best.length >= trusted =>
                {
                    return best;
                }
                // The start of a run may well take no time.
                Some((_, Ending::StandsStill(_))) if stage.length < trusted => {
                    stage.length = trusted;
                    continue;
                }
                Some((run, ending)) => return Estimation::without_value(Outcome::of(ending, run)),
            }
            looks += 1;
            let inquiry = Inquiry {
                subject: self.subject,
                level: self.level,
                precision: self.budget.precision,
                standard: self.budget.standard(looks),
                was_heavy: best.is_heavy && best.length >= trusted,
            };
            let mut analysis = inquiry.analyse(&sample, stage);
            risen_to = analysis.risen_to;
            if let Some(least) = risen_to.filter(|_| stage.length >= RISING_LENGTH * stage.pieces()) {
                analysis.estimation.sure_range[0] = least;
            }
            let (by_work, by_time) = (self.left as f64 / sample.work as f64, self.budget.times_left(begun));
            let wanted = self.wanted(stage, &analysis);
            let next = wanted.and_then(|wanted| self.next(stage, &analysis, wanted, by_work.min(by_time)));
            let Some(next) = next else {
                analysis.estimation.timed_out = wanted.is_some() && by_time < by_work;
                compare_stages(&best, &mut analysis.estimation);
                return self.last(analysis.estimation, trusted);
            };
            (best, stage) = (analysis.estimation, next);
        }
    }

    /// Short runs decide a claim only where the user has allowed no more work, and never because time ran out.
    fn last(&self, mut estimation: Estimation, trusted: u64) -> Estimation {
        if estimation.timed_out && estimation.length < trusted {
            estimation.sure_range = Estimation::ANYWHERE;
        }
        self.budget.concluded(estimation)
    }

    /// How many times as large a stage should follow, unless this one will do.
    fn wanted(&self, stage: Stage, Analysis { estimation, .. }: &Analysis) -> Option<f64> {
        let trusted = if stage.whole_runs { 0 } else { TRUSTED_LENGTH * stage.pieces() };
        let shortfall = trusted as f64 / stage.length as f64;
        let is_final = self.budget.replay.is_some() || matches!(estimation.outcome, Outcome::Outgrown(_));
        if is_final || (self.budget.is_met_by(estimation) && shortfall <= 1.0) {
            return None;
        }
        let growth = match estimation.outcome {
            // An unstable model is best recognised at once.
            Outcome::Drifting(_) if self.budget.test.is_some() && shortfall <= 1.0 => {
                ((RISING_LENGTH * stage.pieces()) as f64 / stage.length as f64).max(4.0)
            }
            Outcome::TooShort => 8.0,
            _ if self.budget.test.is_some() && shortfall > 1.0 => 2.0,
            _ => self.budget.growth(estimation, 1.5).map_or(8.0, |growth| growth.max(2.0)),
        };
        Some(growth.max(shortfall).min(GROWTH_LIMIT))
    }

    /// The stage to follow, unless no larger one is allowed or would help.
    fn next(&self, stage: Stage, analysis: &Analysis, wanted: f64, affordable: f64) -> Option<Stage> {
        let estimation = &analysis.estimation;
        // A stage that leaves too little for a larger one takes all.
        let growth = if affordable < 3.0 * wanted { affordable } else { wanted };
        let grown = |size: u64| (size as f64 * growth).ceil() as u64;
        let seed = stage.seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let next = Stage { seed, is_levelled: analysis.needs_levelling, ..stage };
        let is_longest = stage.length >= self.longest;
        let is_settled = matches!(estimation.outcome, Outcome::Limit | Outcome::Precise);
        let needs_runs = is_settled
            && estimation.estimate.is_some()
            && analysis.runs_differ
            && stage.length >= TRUSTED_LENGTH;
        if growth < 1.5 {
            None
        } else if self.budget.runs.is_none() && (is_longest || needs_runs) {
            let would_help = match estimation.outcome {
                Outcome::Precise => self.budget.test.is_some(),
                ref outcome => matches!(outcome, Outcome::Limit | Outcome::Unseen(_)),
            };
            would_help.then(|| Stage { runs: grown(stage.runs), ..next })
        } else if is_longest {
            (next.is_levelled && !stage.is_levelled).then_some(next)
        } else {
            Some(Stage { length: grown(stage.length), ..next })
        }
    }
}

/// A value that grows too unevenly to show a trend within one stage still differs from that of shorter runs.
fn compare_stages(earlier: &Estimation, last: &mut Estimation) {
    let Some(after) = last.estimate.filter(|_| matches!(last.outcome, Outcome::Limit)) else { return };
    let is_comparable =
        earlier.length >= TRUSTED_LENGTH && earlier.lag.is_none() && earlier.is_levelled == last.is_levelled;
    let before = match (&earlier.outcome, earlier.estimate) {
        (Outcome::Drifting([_, late]), _) if is_comparable => *late,
        (_, Some(before)) if is_comparable => before.ci95[1],
        _ => return,
    };
    if last.length > earlier.length && before > 0.0 && after.ci95[0] > 1.25 * before {
        (last.estimate, last.sure_range[1]) = (None, f64::INFINITY);
        last.outcome = Outcome::Drifting([before, after.mean]);
    }
}
