//! The law of a series whose values are constants, or ages `now() - t` of time stamps.
//!
//! A stamp is unknown to the chain, so nothing depends on it. Each step that stores `now()` is a **birth**. Following
//! its stamp alone gives the mean number of times that it is observed early, or late, and the birth is charged with
//! that. Only lower bounds are worked out, so whatever is not followed, or cannot be told, is just not counted. A lower
//! bound on the share of the other observations is the upper bound.

mod passage;
mod tagged;

use passage::Observations;
pub use tagged::follow;

use super::enclosure::{Enclosure, Range};
use super::graph::Chain;
use super::guide::classes::closed_classes;
use super::guide::quantile;
use super::listing::Listing;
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
}

/// Bounds from below on what share of the observations does something.
pub struct Shares<'a> {
    means: Means<'a>,
    observations: Observations,
    /// A bound from above on the long-run number of all observations.
    count: f64,
}

impl Shares<'_> {
    fn of(&mut self, gain: Vec<f64>) -> f64 {
        Range::exactly(self.means.at_least(gain)).over(Range::exactly(self.count)).low
    }

    /// Of the observations s with `s relation x`.
    fn at_least(&mut self, relation: Compare, x: &Interval) -> f64 {
        let gain = self.observations.counted(relation, x);
        self.of(gain)
    }

    /// Whether the quantile is shown to be at most x.
    pub fn is_above_quantile(&mut self, level: &Interval, x: &Rat) -> bool {
        from_f64(self.at_least(Compare::Le, &Interval::point(x.clone())))
            .is_some_and(|share| share >= *level.hi())
    }

    /// Whether the quantile is shown to be at least x. More than 1 − p of the observations then exceed any less number.
    pub fn is_below_quantile(&mut self, level: &Interval, x: &Rat) -> bool {
        let share = from_f64(self.at_least(Compare::Ge, &Interval::point(x.clone())));
        share.is_some_and(|share| share > Rat::ONE - level.lo())
    }

    fn enclose(&mut self, ask: &Ask, precision: f64) -> Option<Enclosure> {
        match ask {
            Ask::Share(relation, x) => {
                let [share, rest] =
                    [*relation, relation.negated()].map(|relation| self.at_least(relation, x));
                let of_rest = Enclosure::of_rest(Range { low: rest, high: 1.0 });
                Some(Enclosure::new(Range { low: share, high: 1.0 }, true).meet(of_rest))
            }
            Ask::Mean { .. } => {
                let gain = self.observations.summed();
                Some(Enclosure::new(Range { low: self.of(gain), high: f64::INFINITY }, false))
            }
            Ask::Quantile(level) => {
                let (values, longest) = (self.observations.values(), self.observations.longest());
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
        let mut shares = Shares { means, observations, count: count.high };
        let found = shares.enclose(ask, effort.precision);
        means = shares.means;
        let before = best.as_ref().map_or(f64::INFINITY, Enclosure::width);
        best = [best, found].into_iter().flatten().reduce(Enclosure::meet);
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
    Ok(Round { enclosure: best, occupancy, is_final, followed })
}

/// A float that is at most this number, and not negative.
fn at_most(number: &Rat) -> f64 {
    to_f64(number).next_down().max(0.0)
}
