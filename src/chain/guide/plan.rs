//! Picks one abstraction after another: the level, the tails of the counts, and the length of a slot.

use std::collections::BTreeSet;

use dashu_base::Gcd;

use crate::chain::enclosure::Range;
use crate::chain::graph::END;
use crate::chain::listing::{Edge, Fate, Listing, StateId};
use crate::chain::obstacle::{Halt, Obstacle, Shortfall};
use crate::chain::opponent::Bound;
use crate::chain::question::{Ending, Kind, Question};
use crate::chain::recipe::{Recipe, STATE_LIMIT};
use crate::chain::step::{Abstraction, Cause, Detail, Law, Store, Timing, mean_of};
use crate::number::{Decimal, Direction, Interval, Rat, from_f64, to_f64};
use crate::source::Span;
use crate::system::Distribution::{Dirac, Triangular, Uniform};

/// The states at which the work on timers ends, unless the recipe names a limit.
const TIMED_STATES: usize = 250_000;
const LARGE_GRID: usize = 20_000;
const FIRST_LEVEL: usize = 16;
/// The highest level that is tried only because the model does something else below it.
const UNEVEN_LIMIT: usize = 4096;
const MARKUP_LIMIT: f64 = 1000.0;
const FIRST_PACE: f64 = 1e-6;
/// A deadline that is more than so many of the shortest delays away is no timer on a grid.
const NEAR_DEADLINE: f64 = 24.0;

pub struct Plan {
    pub detail: Detail,
    /// The most states.
    pub limit: usize,
    /// The most states that a round has visited so far, also one that came to nothing.
    pub peak: usize,
    /// Of the prices that keep the opponent from prolonging an excursion.
    pub markup: f64,
    /// What the level lost before it was last raised.
    level_loss: f64,
    /// Whether the recipe left the limit open, so that a round which would pass it need not be begun.
    is_thrifty: bool,
    precision: f64,
    is_instant: bool,
    is_probability: bool,
    span: Span,
    /// The laws of the timers that have been met.
    laws: BTreeSet<Law>,
    /// About how many slots the shortest delay has.
    slots: f64,
    /// The states of the last round that was followed by a finer grid, and that grid's slot.
    coarser: Option<(usize, f64)>,
}

/// How much wider each of three things has made an enclosure, as shares of the value.
#[derive(Clone, Copy, Debug)]
pub struct Losses {
    level: f64,
    tails: f64,
    all: f64,
    is_grid: bool,
    is_large_grid: bool,
}

impl Losses {
    pub const ONLY_LEVEL: Self =
        Self { level: 1.0, tails: 0.0, all: 1.0, is_grid: false, is_large_grid: false };

    /// A large chain's lower side is left out where it would only show how good the upper one is.
    pub fn is_lower_side_worthwhile(&self, question: &Question) -> bool {
        self.level + self.tails < 1.0 && !(question.wants_upper_only && self.is_large_grid)
    }

    /// Whether no other abstraction would lower the upper side by this share.
    pub fn is_upper_side_final(&self, precision: f64) -> bool {
        !self.is_grid && self.level + self.tails <= precision / 2.0
    }

    pub fn of(
        listing: &Listing,
        upper: &Bound,
        cost: &dyn Fn(StateId, u32) -> f64,
        range: Range,
        is_share: bool,
    ) -> Self {
        let (mut level, mut tails, mut gathered) = (0.0, 0.0, 0.0);
        for (at, row) in listing.wide_rows.iter().enumerate() {
            let visits = upper.occupancy[at + usize::from(at >= END)];
            let of_edge = |edge: &Edge| match listing.fates[edge.to as usize] {
                Fate::Ended(Ending::Hit) => edge.rate.top,
                _ if listing.question.integrand.is_some() => 0.0,
                _ => edge.rate.top * edge.observed.1.top,
            };
            gathered += visits * (row.integrand.top + row.edges.iter().map(of_edge).sum::<f64>());
            for edge in row.edges.iter().filter(|edge| listing.fates[edge.to as usize] == Fate::Outer) {
                let loss = visits * edge.rate.top * cost(edge.to, edge.shift.overshoot);
                *(if edge.shift.overshoot > 0 { &mut tails } else { &mut level }) += loss;
            }
        }
        let ratio = upper.potential.ratio;
        let value = gathered.max(1e-9 * ratio).max(1e-100);
        let value = if is_share { value.min((1.0 - value).max(1e-12)) } else { value };
        // An exit also adds to the base, which widens the lower side.
        let share = |loss: f64| loss / value + if listing.question.is_long_run() { loss } else { 0.0 };
        let is_grid = matches!(listing.stepper.store.detail.abstraction.timing, Timing::Grid { .. });
        let is_large_grid = is_grid && listing.listed() > LARGE_GRID;
        // `synth` goes without the lower side there, and `prove` must take the same rounds.
        let is_width_known = range.low > 0.0 && !(is_large_grid && listing.question.is_long_run_ceiling);
        let all = if is_width_known { (range.high - range.low) / value } else { 0.3 };
        Self { level: share(level), tails: share(tails), all, is_grid, is_large_grid }
    }
}

impl Plan {
    pub fn new(recipe: &Recipe, question: &Question) -> Self {
        let deadline =
            question.deadline.and_then(|deadline| Some(recipe.number(deadline).ok()?.exact()?.clone()));
        let timing =
            if question.deadline.is_some() { Timing::Spans { pace: FIRST_PACE } } else { Timing::Means };
        let tolerance = (recipe.precision / 20.0).clamp(1e-6, 1e-3);
        let abstraction = Abstraction { timing, level: Some(FIRST_LEVEL), deadline, tail: 1e-4, tolerance };
        let mut plan = Self {
            detail: Detail::new(abstraction),
            limit: recipe.states,
            peak: 0,
            markup: 5.0,
            level_loss: f64::INFINITY,
            is_thrifty: recipe.states == STATE_LIMIT,
            precision: recipe.precision,
            is_instant: question.kind == Kind::Instant,
            is_probability: question.kind == Kind::Probability,
            span: question.span,
            laws: BTreeSet::new(),
            slots: 2.0,
            coarser: None,
        };
        plan.set_timing(plan.detail.abstraction.timing.clone());
        plan
    }

    fn set_timing(&mut self, timing: Timing) {
        self.detail.abstraction.timing = timing;
        if self.is_thrifty && self.detail.abstraction.counts_time() {
            self.limit = TIMED_STATES;
        }
    }

    pub fn learn(&mut self, store: &Store, states: usize) {
        self.peak = self.peak.max(states);
        self.laws.extend(store.laws.iter().cloned());
    }

    /// The share of a bound that may be given away to find it sooner.
    pub fn slack(&self) -> f64 {
        if self.slot().is_some() { 0.01 / self.slots } else { self.precision / 50.0 }
    }

    /// Whether no round with a higher level will fit.
    pub fn is_last(&self, states: usize) -> bool {
        2 * states > self.limit
    }

    fn slot(&self) -> Option<f64> {
        if let Timing::Grid { slot } = &self.detail.abstraction.timing { Some(to_f64(slot)) } else { None }
    }

    /// Changes the abstraction so that the listing gets further.
    pub fn mend(&mut self, halt: Halt) -> Result<(), Obstacle> {
        let (level, is_grid) = (self.detail.abstraction.level.unwrap_or(0), self.slot().is_some());
        match halt {
            Halt::Needs(Cause::Level, _) if level < UNEVEN_LIMIT => {
                self.detail.abstraction.level = Some(2 * level)
            }
            // Large numbers that are bounded after all are no levels.
            Halt::Needs(Cause::Level, _) | Halt::Short(Shortfall::Levels)
                if level > 0 && self.has_timers() =>
            {
                self.detail.abstraction.level = None
            }
            Halt::Short(Shortfall::Racing(_)) if !self.detail.abstraction.counts_time() => {
                self.set_timing(Timing::Spans { pace: FIRST_PACE })
            }
            Halt::Short(Shortfall::Pace(rate)) => match self.detail.abstraction.timing {
                Timing::Spans { pace } => {
                    self.set_timing(Timing::Spans { pace: (1.001 * rate).max(1.25 * pace) })
                }
                _ => self.set_grid(self.slots.max(2.0 * rate * self.shortest()))?,
            },
            Halt::Short(Shortfall::Overlap | Shortfall::Counts) if !is_grid => self.set_grid(self.slots)?,
            Halt::Short(Shortfall::Bound) if self.markup < MARKUP_LIMIT => self.markup *= 30.0,
            // On a coarse grid, the opponent can overload a queue that drains.
            Halt::Short(Shortfall::Drift | Shortfall::Bound) if is_grid && self.slots < 64.0 => {
                self.set_grid(2.0 * self.slots)?
            }
            Halt::Short(Shortfall::States) if is_grid => return Err(Obstacle::many_timers(self.span)),
            halt => self.detail.mend(halt, self.span)?,
        }
        Ok(())
    }

    fn has_timers(&self) -> bool {
        !self.laws.is_empty()
    }

    /// Lessens what has widened the enclosure most.
    pub fn refine(&mut self, states: usize, losses: Losses) -> Result<(), Obstacle> {
        let (is_grid, out_of_room) = (self.slot().is_some(), Obstacle::open(states, self.span));
        let others = losses.all - losses.level - losses.tails;
        let bearable = (0.2 * self.precision).max(if is_grid { 0.05 * others.clamp(0.02, 1.0) } else { 0.0 });
        // On a coarse grid the opponent can fill a queue, and that is no fault of the level.
        let is_overloaded = is_grid && losses.level > 1.0 && self.slots < 10.0 && !self.is_probability;
        let abstraction = &mut self.detail.abstraction;
        let mut growth = 1.0;
        if losses.tails > bearable.max(0.01 * losses.level) && abstraction.tail > 1e-60 && !is_overloaded {
            // Rare events ask for many digits, and a heavy tail makes each of them dear.
            let boldest = if states < 2000 { 1e-6 } else { 1e-2 };
            abstraction.tail *= (0.3 * bearable / losses.tails).clamp(boldest, 0.1);
            growth *= 1.2;
        }
        if let Some(level) = abstraction.level.as_mut().filter(|_| losses.level > bearable && !is_overloaded)
        {
            if losses.level > 0.7 * std::mem::replace(&mut self.level_loss, losses.level)
                && self.markup < MARKUP_LIMIT
            {
                self.markup *= 30.0;
            }
            let factor = if losses.level > 30.0 * bearable { 2.0 } else { 1.5 };
            (*level, growth) = ((*level as f64 * factor) as usize, growth * factor);
        }
        if let Some(slot) = self.slot().filter(|_| growth == 1.0) {
            // The states grow as some power of the number of slots.
            let measured = |(before, coarser): (usize, f64)| {
                (states as f64 / before as f64).ln() / (coarser / slot).ln()
            };
            // That power is approached from below.
            let power = self.coarser.replace((states, slot)).map_or(2.0, measured).max(1.0).powf(1.15);
            // A recipe that `synth` has cut down to the states it took must meet the same grids again.
            let room = (0.9 * self.limit.max(TIMED_STATES) as f64 / states as f64).powf(1.0 / power);
            let wanted = (others / self.precision).clamp(1.3, 2.0).max(if is_overloaded { 2.0 } else { 0.0 });
            self.set_grid(self.shortest() / slot * wanted.min(room.max(1.15)))?;
            growth = (slot / self.slot().unwrap_or(slot)).powf(power);
        } else if growth == 1.0 && abstraction_is_rough(&mut self.detail.abstraction) {
            growth = 1.01;
        }
        let fits = !self.is_thrifty || growth * states as f64 <= self.limit as f64;
        if growth > 1.0 && fits { Ok(()) } else { Err(out_of_room) }
    }

    /// The least mean of a delay.
    fn shortest(&self) -> f64 {
        let mean = |law: &Law| Some(mean_of(law)?.interval()?.to_f64());
        self.laws.iter().filter_map(mean).fold(f64::INFINITY, f64::min).clamp(1e-30, 1e30)
    }

    /// Goes over to a grid, or to a finer one. Fixed delays are whole numbers of slots where that can be had.
    fn set_grid(&mut self, slots: f64) -> Result<(), Obstacle> {
        let (shortest, coarser) = (self.shortest(), self.slot().unwrap_or(f64::INFINITY));
        let wanted = (shortest / slots).min(0.95 * coarser);
        let slot = match self.unit().filter(|unit| to_f64(unit) >= wanted / 2.0) {
            Some(unit) => {
                let fewest = (to_f64(&unit) / coarser + 1.001).floor();
                let parts = (to_f64(&unit) / wanted + 0.01).floor().max(fewest);
                unit / Rat::from(parts as u64)
            }
            None => Decimal::new(&from_f64(wanted).unwrap_or(Rat::ONE), 2, Direction::Down).value(),
        };
        self.slots = shortest / to_f64(&slot);
        if self.slots > 1e5 {
            return Err(Obstacle::unsuited("timers race with events that are far faster", self.span));
        }
        let is_far = |deadline: &mut Rat| to_f64(deadline) > NEAR_DEADLINE * shortest && !self.is_instant;
        self.detail.abstraction.deadline.take_if(is_far);
        self.detail.abstraction.tolerance = 1e-4;
        self.set_timing(Timing::Grid { slot });
        Ok(())
    }

    /// The greatest length of which each fixed delay and each end of a range is a multiple.
    fn unit(&self) -> Option<Rat> {
        let marks = self.laws.iter().flat_map(|law| match law {
            Dirac(delay) => vec![delay],
            Uniform(a, b) | Triangular(a, _, b) => vec![a, b],
            _ => Vec::new(),
        });
        marks.filter_map(Interval::exact).filter(|mark| **mark > Rat::ZERO).cloned().reduce(|a, b| {
            let numerator = (a.numerator() * b.denominator()).gcd(b.numerator() * a.denominator());
            Rat::from(numerator) / Rat::from(a.denominator() * b.denominator())
        })
    }
}

/// Encloses the chances of the counts more tightly, unless that has been done.
fn abstraction_is_rough(abstraction: &mut Abstraction) -> bool {
    abstraction.tolerance /= 10.0;
    abstraction.counts_time() && abstraction.tolerance >= 1e-6
}
