//! The law of a series whose values are constants, functions of [fresh](super::fresh) samples, or ages `now() - t` of
//! time stamps.
//!
//! A stamp is unknown to the chain, so nothing depends on it. Each step that stores `now()` is a **birth**. Following
//! its stamp alone gives the mean number of times that it is observed early, or late, and the birth is charged with
//! that. Only lower bounds are worked out, so whatever is not followed, or cannot be told, is just not counted. A lower
//! bound on the share of the other observations is the upper bound.

mod passage;
mod tagged;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use passage::Observations;
pub use tagged::follow;

use super::enclosure::{Enclosure, Range};
use super::fresh::Fresh;
use super::graph::Chain;
use super::guide::classes::closed_classes;
use super::guide::quantile;
use super::listing::{Fate, Listing};
use super::obstacle::Halt;
use super::untimed::Means;
use super::{Effort, Round};
use crate::number::{Interval, Rat, from_f64, to_f64};
use crate::system::Compare;

/// What is asked of the series.
#[derive(Clone)]
pub enum Ask {
    /// The share of the observations that stand in this relation to a number. It is an order.
    Share(Compare, Interval),
    /// inf {x : the share of the observations above x is at most 1 − p}, for this p between 0 and 1.
    Quantile(Interval),
    /// The mean. The chain's own amount bounds it from above, by an obligation of [`crate::rules`].
    Mean { wants_lower: bool },
    /// The mean, where each value is a constant or a function of fresh samples.
    FreshMean,
}

/// Bounds from below on what share of the observations does something.
pub struct Shares<'a> {
    means: Means<'a>,
    observations: Observations,
    fresh: Fresh<'a>,
    /// What is proved of the measure so far.
    best: Option<Enclosure>,
    /// A bound from above on the long-run number of all observations.
    count: f64,
}

impl Shares<'_> {
    /// Roughly the share of the ages and constants that are at most x. It is cheap, and nothing rests on it.
    pub fn seems_up_to(&self, x: &Rat) -> f64 {
        self.observations.seems_up_to(x)
    }

    fn of(&mut self, gain: Vec<f64>) -> f64 {
        Range::exactly(self.means.at_least(gain)).over(Range::exactly(self.count)).low
    }

    /// Of the observations s with `s relation x`.
    fn at_least(&mut self, relation: Compare, x: &Interval) -> f64 {
        let mut gain = self.observations.counted(relation, x);
        if self.fresh.has_laws() {
            let pairs = gain.iter_mut().zip(self.fresh.counted(relation, x));
            pairs.for_each(|(gain, fresh)| *gain = Range::exactly(*gain).plus(Range::exactly(fresh)).low);
        }
        self.of(gain)
    }

    /// Whether the quantile is shown to be at most x.
    pub fn is_above_quantile(&mut self, level: &Interval, x: &Rat) -> bool {
        if let Some(order) = self.known_order(x) {
            return order.is_ge();
        }
        from_f64(self.at_least(Compare::Le, &Interval::point(x.clone())))
            .is_some_and(|share| share >= *level.hi())
    }

    /// Whether the quantile is shown to be at least x. More than 1 − p of the observations then exceed any less number.
    pub fn is_below_quantile(&mut self, level: &Interval, x: &Rat) -> bool {
        if let Some(order) = self.known_order(x) {
            return order.is_le();
        }
        let share = from_f64(self.at_least(Compare::Ge, &Interval::point(x.clone())));
        share.is_some_and(|share| share > Rat::ONE - level.lo())
    }

    /// How x compares with the measure, if it lies outside what is proved so far. That saves a grid for each far point.
    fn known_order(&self, x: &Rat) -> Option<Ordering> {
        let best = self.best.as_ref()?;
        let less = best.low().is_some_and(|low| x < low).then_some(Ordering::Less);
        less.or(best.high().is_some_and(|high| x > high).then_some(Ordering::Greater))
    }

    /// A number above the quantile, as far as that is a fresh value.
    fn beyond_fresh(&mut self, level: &Interval) -> f64 {
        let mut powers = (0..20).map(|power| 1_i64 << (3 * power));
        let found = powers.find(|x| self.is_above_quantile(level, &Rat::from(*x)));
        found.unwrap_or(1 << 60) as f64
    }

    /// Narrows `best`, with finer and finer grids for sums of fresh samples while that helps.
    fn narrow(&mut self, ask: &Ask, effort: Effort, enough: &dyn Fn(&Enclosure) -> bool) {
        let mut before = None;
        loop {
            let found = self.enclose(ask, effort.precision);
            self.best = [self.best.take(), found].into_iter().flatten().reduce(Enclosure::meet);
            let Some(best) = &self.best else { return };
            let is_stuck = before.replace(best.width()).is_some_and(|before| best.width() >= 0.7 * before);
            let excess = best.spread() / effort.precision;
            if is_stuck || excess <= 1.0 || enough(best) || !self.fresh.refine(1.5 * excess) {
                return;
            }
        }
    }

    fn enclose(&mut self, ask: &Ask, precision: f64) -> Option<Enclosure> {
        match ask {
            Ask::Share(relation, x) => {
                let [share, rest] =
                    [*relation, relation.negated()].map(|relation| self.at_least(relation, x));
                let of_rest = Enclosure::of_rest(Range { low: rest, high: 1.0 });
                Some(Enclosure::new(Range { low: share, high: 1.0 }, true).meet(of_rest))
            }
            Ask::Mean { .. } | Ask::FreshMean => {
                let gain = self.observations.summed();
                Some(Enclosure::new(Range { low: self.of(gain), high: f64::INFINITY }, false))
            }
            Ask::Quantile(level) => {
                let (mut values, mut longest) = (self.observations.values(), self.observations.longest());
                if self.fresh.has_laws() {
                    values.extend(self.fresh.constants());
                    values.sort();
                    longest = longest.max(self.beyond_fresh(level));
                }
                let (low, high) = quantile::propose(self, level, &values, longest, precision);
                let high = high.filter(|high| self.is_above_quantile(level, high));
                low.filter(|low| self.is_below_quantile(level, low)).map(|low| Enclosure::between(low, high))
            }
        }
    }
}

/// The chain is that of the listing, and its base counts the observations.
pub fn enclose(
    ask: &Ask,
    listing: &mut Listing,
    chain: &Chain,
    effort: Effort,
    enough: &dyn Fn(&Enclosure) -> bool,
) -> Result<Round, Halt> {
    let [class] = &closed_classes(chain)[..] else { return Ok(Round::default()) };
    // The share of the observations that may go uncounted.
    let mut neglect = 0.02
        * effort.precision
        * match ask {
            Ask::Quantile(level) => level.to_f64().min(1.0 - level.to_f64()),
            _ => 0.1,
        };
    let mut means = Means::new(chain, class[0], false, effort);
    let occupancy = means.stationary();
    let mean = |gain: &[f64]| gain.iter().zip(&occupancy).map(|(gain, share)| gain * share).sum::<f64>();
    let lost = mean(&chain.exit_costs()) / mean(&chain.rows.base);
    if lost > neglect && !effort.is_last && !matches!(ask, Ask::Mean { .. }) {
        return Ok(Round { occupancy, ..Round::default() });
    }
    if let Ask::FreshMean = ask {
        return fresh_mean(listing, chain, means, occupancy, effort);
    }
    let mut best: Option<Enclosure> = None;
    if let Ask::Mean { wants_lower } = ask {
        let Round { enclosure: Some(held), is_final, .. } = means.round(&listing.question) else {
            return Ok(Round { occupancy, ..Round::default() });
        };
        let is_tight = is_final || held.spread() <= effort.precision;
        let upper = held.upper_only();
        if !wants_lower || !is_tight || enough(&upper) {
            return Ok(Round { enclosure: Some(upper), occupancy, is_final: is_tight, followed: 0 });
        }
        best = Some(upper);
    }
    let (mut followed, mut is_final) = (0, false);
    let mut fresh = Fresh::new(listing, &occupancy, effort.budget)?;
    for attempt in 0.. {
        if lost > neglect && !(effort.is_last && attempt == 0) {
            break;
        }
        means.precision = neglect.max(1e-13);
        let count = means.gain(&chain.rows.base);
        if count.low <= 0.0 || !count.high.is_finite() {
            break;
        }
        let tagged = tagged::follow(listing, chain, &occupancy, neglect, effort)?;
        followed = followed.max(tagged.chain.len());
        let observations =
            Observations::new(tagged, &occupancy, neglect * mean(&chain.rows.base), attempt, effort.budget)
                .map_err(|why| listing.unsuited(why))?;
        let before = best.as_ref().map_or(f64::INFINITY, Enclosure::width);
        let mut shares = Shares { means, observations, fresh, best, count: count.high };
        shares.narrow(ask, effort, enough);
        Shares { means, fresh, best, .. } = shares;
        let width = best.as_ref().map_or(f64::INFINITY, Enclosure::width);
        is_final = attempt > 0 && width >= before * 0.7;
        if is_final
            || effort.budget.is_over()
            || best.as_ref().is_some_and(|it| it.spread() <= effort.precision || enough(it))
        {
            break;
        }
        neglect *=
            best.as_ref().map_or(0.01, |best| (0.2 * effort.precision / best.spread()).clamp(1e-4, 0.1));
    }
    let says_nothing =
        |best: &Enclosure| best.high().is_none() || matches!(ask, Ask::Share(..)) && best.width() >= 1.0;
    if fresh.has_refused() && best.as_ref().is_none_or(says_nothing) {
        return Err(listing
            .unsuited("an observed value uses one sample in two operands, so they are not independent"));
    }
    Ok(Round { enclosure: best, occupancy, is_final, followed })
}

/// Charges each observation with its own mean. Beyond the listed states, F pays for it.
fn fresh_mean(
    listing: &mut Listing,
    chain: &Chain,
    mut means: Means,
    occupancy: Vec<f64>,
    effort: Effort,
) -> Result<Round, Halt> {
    if listing.fates.contains(&Fate::Outer) {
        // The cost of such an exit counts observations, whatever their values are.
        return Err(
            listing.unsuited("the mean of fresh samples needs an F for the states that are not listed")
        );
    }
    let mut fresh = Fresh::new(listing, &occupancy, effort.budget)?;
    let roughly =
        |gain: &Vec<f64>| gain.iter().zip(&occupancy).map(|(gain, share)| gain * share).sum::<f64>();
    let ([lower, upper], excess) = loop {
        let unknown = || listing.unsuited("an observed value has no known mean, or may be negative");
        let gains = fresh.summed().ok_or_else(unknown)?;
        let [low, high] = gains.each_ref().map(roughly);
        // Half of the precision is left to the chain.
        let excess = 2.0 * (high - low) / low.max(1e-100) / effort.precision;
        if excess <= 1.0 || !fresh.refine(excess) {
            break (gains, excess);
        }
    };
    means.precision = effort.precision / 10.0;
    let sum = Range { low: means.at_least(lower), high: means.gain(&upper).high };
    let count = means.gain(&chain.rows.base);
    let enclosure = (count.low > 0.0).then(|| Enclosure::new(sum.over(count), false));
    Ok(Round { enclosure, occupancy, is_final: excess > 1.0, followed: 0 })
}

/// A float that is at most this number, and not negative.
fn at_most(number: &Rat) -> f64 {
    to_f64(number).next_down().max(0.0)
}
