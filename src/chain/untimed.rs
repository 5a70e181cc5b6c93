//! Measures without a deadline. Each is the ratio of two long-run means.
//!
//! A run that ends is followed by a fresh one. So a total or a probability is the long-run amount for each end.

use super::enclosure::{Enclosure, Range};
use super::graph::{Chain, END, START};
use super::guide::classes::closed_classes;
use super::guide::refine::{Goal, Refiner};
use super::question::{Kind, Question};
use super::residual::{Residual, Side};
use super::{Effort, Round};
use crate::number::to_f64;

pub fn enclose(question: &Question, chain: &Chain, effort: Effort) -> Round {
    let mut classes = closed_classes(chain);
    if question.is_long_run() {
        if let [class] = &classes[..] {
            let recurrent = class[0];
            drop(classes);
            return Means::new(chain, recurrent, false, effort).round(question);
        }
        return Round { enclosure: across_classes(chain, &classes, effort), ..Round::default() };
    }
    classes.retain(|class| class[0] != START);
    if classes.is_empty() {
        return Means::new(chain, END, true, effort).round(question);
    }
    // A run that gets into one of these never ends, and it is no hit.
    let (settled, kept) = Settled::new(chain, &classes);
    let gathers = |class: &[usize]| class.iter().any(|row| chain.rows.amount[*row] > 0.0);
    let mut ended = (*settled.chain.rows).clone();
    settled.entries.iter().for_each(|entry| ended.rest[entry.row] += entry.rate);
    let ended = Chain { rows: ended.into(), ..settled.chain.clone() };
    let mut round = Means::new(&ended, END, true, effort).round(question);
    if question.kind == Kind::Total && classes.iter().any(|class| gathers(class)) {
        // The amount in the class was left out, so only the lower bound stands. It may be infinite.
        let grows = |class: &[usize]| gathers(class) && means_within(chain, class, effort)[0].low > 0.0;
        let values: Vec<Range> =
            classes.iter().map(|class| Range::exactly(f64::from(grows(class)))).collect();
        let is_infinite = settled.mean_of(&values, effort).low > 0.0;
        round.enclosure = round.enclosure.map(|enclosure| enclosure.unbounded(is_infinite));
    }
    let mut occupancy = vec![0.0; chain.len()];
    kept.iter().zip(&round.occupancy).for_each(|(row, share)| occupancy[*row] = *share);
    Round { occupancy, ..round }
}

/// Where runs settle in different classes, each class counts by the chance of getting there.
fn across_classes(chain: &Chain, classes: &[Vec<usize>], effort: Effort) -> Option<Enclosure> {
    if !chain.exits.is_empty() {
        return None;
    }
    let effort = Effort { precision: effort.precision / 2.0, ..effort };
    let ratio = |class: &Vec<usize>| {
        let [amount, base] = means_within(chain, class, effort);
        (base.low > 0.0).then(|| amount.over(base))
    };
    let values: Vec<Range> = classes.iter().map(ratio).collect::<Option<_>>()?;
    let mean = Settled::new(chain, classes).0.mean_of(&values, effort);
    mean.high.is_finite().then(|| Enclosure::new(mean, false))
}

/// The long-run amount and base of a run that starts in a closed set of rows.
fn means_within(chain: &Chain, class: &[usize], effort: Effort) -> [Range; 2] {
    assert_closed(chain, class);
    let place = |row: usize| if row <= END { row } else { class.binary_search(&row).unwrap_or(0) + END + 1 };
    let within =
        Chain { exits: Vec::new(), ..chain.part(&[&[START, END], class].concat(), |row| Some(place(row))) };
    let mut means = Means::new(&within, END + 1, false, effort);
    [means.gain(&within.rows.amount), means.gain(&within.rows.base)]
}

/// The class is in ascending order. An exit leads to the end, so it has none.
fn assert_closed(chain: &Chain, class: &[usize]) {
    let is_inside = |row: usize| row > END && class.binary_search(&row).is_ok();
    assert!(
        class.is_sorted()
            && class.iter().all(|row| is_inside(*row) && chain.edges(*row).all(|(to, _)| is_inside(to)))
    );
}

/// A chain whose runs end as they enter one of some closed classes.
struct Settled {
    chain: Chain,
    entries: Vec<Entry>,
}

/// An edge into a class.
struct Entry {
    row: usize,
    rate: f64,
    class: usize,
}

impl Settled {
    /// Also gives the old number of each row.
    fn new(chain: &Chain, classes: &[Vec<usize>]) -> (Self, Vec<usize>) {
        let mut class_of = vec![None; chain.len()];
        for (at, class) in classes.iter().enumerate() {
            assert_closed(chain, class);
            class.iter().for_each(|row| class_of[*row] = Some(at));
        }
        let kept: Vec<usize> = (0..chain.len()).filter(|row| class_of[*row].is_none()).collect();
        let mut entries = Vec::new();
        for (row, old) in kept.iter().enumerate() {
            entries.extend(
                chain.edges(*old).filter_map(|(to, rate)| Some(Entry { row, rate, class: class_of[to]? })),
            );
        }
        (Self { chain: chain.part(&kept, |row| kept.binary_search(&row).ok()), entries }, kept)
    }

    /// The mean value of the class that a run enters. A run that ends elsewhere, or by an exit, counts as 0.
    fn mean_of(&self, values: &[Range], effort: Effort) -> Range {
        let [mut lower, mut upper] = [(); 2].map(|()| vec![0.0; self.chain.len()]);
        for entry in &self.entries {
            let Range { low, high } = values[entry.class];
            // The products are rounded as any sum over a row is, unless they underflow.
            lower[entry.row] += if low < 1e-150 { 0.0 } else { entry.rate * low };
            upper[entry.row] += if high == 0.0 { 0.0 } else { entry.rate * high.max(1e-150) };
        }
        let mut means = Means::new(&self.chain, END, true, effort);
        means.between(lower, upper).over(means.ends())
    }
}

/// Encloses the long-run means of a chain that has one closed class.
pub struct Means<'a> {
    chain: &'a Chain,
    refiner: Refiner<'a>,
    restarts: bool,
    effort: Effort<'a>,
    /// The share of its size to which each mean is enclosed.
    pub precision: f64,
}

impl<'a> Means<'a> {
    /// That class holds the row `recurrent`. If it does not, or there are others, enclosures come out wide.
    pub fn new(chain: &'a Chain, recurrent: usize, restarts: bool, effort: Effort<'a>) -> Self {
        Self {
            chain,
            refiner: Refiner::new(chain, recurrent, effort.budget),
            restarts,
            effort,
            precision: effort.precision / 4.0,
        }
    }

    /// Of a gain that lies between two.
    fn between(&mut self, lower: Vec<f64>, upper: Vec<f64>) -> Range {
        let mut lower = Residual::new(self.chain, Side::Lower, lower, self.restarts);
        let mut upper = Residual::new(self.chain, Side::Upper, upper, self.restarts);
        let before = Range { low: lower.bound(), high: upper.bound() };
        self.refiner.flatten(&mut [&mut lower, &mut upper], Goal { precision: self.precision, slack: 0.0 });
        Range { low: lower.bound().max(before.low), high: upper.bound().min(before.high) }
    }

    /// A lower bound for a gain of the rows.
    pub fn at_least(&mut self, gain: Vec<f64>) -> f64 {
        let mut lower = Residual::new(self.chain, Side::Lower, gain, self.restarts);
        self.refiner.flatten(&mut [&mut lower], Goal { precision: self.precision, slack: 0.0 });
        lower.bound()
    }

    /// Roughly.
    pub fn stationary(&mut self) -> Vec<f64> {
        self.refiner.solver.stationary(&|| self.effort.budget.is_over()).to_vec()
    }

    /// Of a gain of the rows, without what runs gather beyond them.
    fn listed(&mut self, gain: &[f64]) -> Range {
        self.between(gain.to_vec(), gain.to_vec())
    }

    /// What runs gather beyond the rows, of any gain. It is of no use to know that better than beside a mean of this size.
    fn beyond(&mut self, size: f64) -> Range {
        if self.chain.exits.is_empty() {
            return Range::ZERO;
        }
        let mut upper = Residual::new(self.chain, Side::Upper, self.chain.exit_costs(), self.restarts);
        self.refiner.flatten(&mut [&mut upper], Goal { precision: 0.1, slack: self.precision * size });
        Range { low: 0.0, high: upper.bound() }
    }

    /// Of a gain of the rows, to which each exit adds its cost at most.
    pub fn gain(&mut self, gain: &[f64]) -> Range {
        let listed = self.listed(gain);
        listed.plus(self.beyond(listed.low))
    }

    /// Of the number of runs that end.
    fn ends(&mut self) -> Range {
        let mut ends = vec![0.0; self.chain.len()];
        // Each end is followed by a start, and both rows are left at the rate 1.
        (ends[END], ends[START]) = (0.5, 0.5);
        self.between(ends.clone(), ends)
    }

    pub fn round(&mut self, question: &Question) -> Round {
        let occupancy = if self.chain.exits.is_empty() { Vec::new() } else { self.stationary() };
        let is_worth_it = !super::guide::growth::is_hopeless(self.chain, question, &occupancy, self.effort);
        let Some((enclosure, listed)) = is_worth_it.then(|| self.ratio(question.is_share)).flatten() else {
            return Round { occupancy, ..Round::default() };
        };
        // An exit widens the lower side more than the upper one, which may be all that is wanted.
        let excess = enclosure.high().map_or(f64::INFINITY, |high| to_f64(high) - listed);
        let is_final = question.wants_upper_only && excess <= self.effort.precision * enclosure.scale();
        Round { enclosure: Some(enclosure), occupancy, is_final, followed: 0 }
    }

    /// None unless the base is known to grow for ever. Every claim about the long run says that it does.
    /// Also gives about what the ratio would be if runs gathered nothing beyond the rows.
    fn ratio(&mut self, is_share: bool) -> Option<(Enclosure, f64)> {
        let rows = &self.chain.rows;
        let base = if self.restarts { self.ends() } else { self.listed(&rows.base) };
        if base.low <= 0.0 {
            return None;
        }
        let amount = self.listed(&rows.amount);
        let is_near_one = is_share && amount.high > 0.5 * base.low;
        let is_rough = |amount: Range| Enclosure::new(amount.over(base), true).spread() > self.precision;
        let rest = (is_near_one && (is_rough(amount) || !self.chain.exits.is_empty()))
            .then(|| self.listed(&rows.rest));
        let beyond =
            self.beyond(rest.unwrap_or(amount).low.min(if self.restarts { f64::INFINITY } else { base.low }));
        let listed = amount.over(base).low;
        // No run ends more than once, so an exit adds nothing to the ends.
        let base = if self.restarts { base } else { base.plus(beyond) };
        let enclosure = Enclosure::new(amount.plus(beyond).over(base), is_share);
        let of_rest = rest.map(|rest| Enclosure::of_rest(rest.plus(beyond).over(base)));
        Some((of_rest.into_iter().fold(enclosure, Enclosure::meet), listed))
    }
}
