//! Encloses a measure of a model that has timers, or a queue without a bound and no F.
//!
//! An [`Abstraction`] leaves finitely many states, and all of those are visited. The inner ones are listed, and `outer`
//! bounds what a run gathers in the others. `guide::plan` picks one abstraction after another, and any of them is safe.

use super::enclosure::{Enclosure, Range};
use super::graph::START;
use super::guide::plan::{Losses, Plan};
use super::guide::{descent, growth};
use super::listing::{Fate, Listing, StateId};
use super::obstacle::{Halt, Obstacle, Shortfall};
use super::opponent::{self, Base, Lifted};
use super::outer::{Excursions, Outer};
use super::question::{Kind, Question};
use super::recipe::Recipe;
use super::residual::Side;
use super::step::{Abstraction, Shift, Store, Timing};
use super::weight::Weight;
use super::{Budget, Effort, Enclosed, ages, sample, untimed};
use crate::number::{Interval, Rat};

/// So many states are listed before the outer ones are first looked at, which may show that it is in vain.
const FIRST_BATCH: usize = 4096;

/// What came of one abstraction.
pub struct Attempt {
    pub enclosed: Option<Enclosed>,
    pub states: usize,
    pub losses: Losses,
}

struct Task<'t, 'a> {
    recipe: &'t Recipe<'a>,
    question: &'t Question<'a>,
    budget: &'t Budget<'t>,
    enough: &'t dyn Fn(&Enclosure) -> bool,
}

pub fn enclose<'a>(
    recipe: &Recipe<'a>,
    question: &Question<'a>,
    budget: &Budget,
    enough: &dyn Fn(&Enclosure) -> bool,
) -> Result<Enclosed, Obstacle> {
    let (task, mut plan) = (Task { recipe, question, budget, enough }, Plan::new(recipe, question));
    let mut best: Option<Enclosed> = None;
    loop {
        let attempt = task.attempt(&mut plan);
        if budget.is_over() {
            // What the clock has cut short could not be repeated.
            return best.map(|best| Enclosed { timed_out: true, ..best }).ok_or(Obstacle::stopped());
        }
        let next = match attempt {
            Ok(Attempt { enclosed, states, losses }) => {
                if let Some(enclosed) = enclosed {
                    let enclosure =
                        best.into_iter().fold(enclosed.enclosure, |new, old| new.meet(old.enclosure));
                    best = Some(Enclosed { enclosure, peak: plan.peak, ..enclosed });
                }
                if let Some(best) = best.take_if(|best| best.is_precise || enough(&best.enclosure)) {
                    return Ok(best);
                }
                plan.refine(states, losses)
            }
            Err(halt) => plan.mend(halt),
        };
        if let Err(obstacle) = next {
            return best.ok_or(obstacle);
        }
    }
}

/// Guesses whether a level will serve for a model without timers. Nothing rests on this.
pub fn seems_one_queue<'a>(
    recipe: &Recipe<'a>,
    question: &Question<'a>,
    budget: &Budget,
) -> Result<(), Obstacle> {
    let (task, mut plan) =
        (Task { recipe, question, budget, enough: &|_| true }, Plan::new(recipe, question));
    while let Err(halt) = task.list(&mut plan) {
        plan.mend(halt)?;
    }
    Ok(())
}

impl<'a> Task<'_, 'a> {
    /// The inner states and the outer ones.
    fn list(&self, plan: &mut Plan) -> Result<(Listing<'a>, Excursions), Halt> {
        self.check(&plan.detail.abstraction);
        let mut store = Store::new(&self.recipe.system.model, plan.detail.clone())?;
        store.has_ranges = plan.detail.abstraction.counts_time();
        let mut listing = Listing::new(self.question, store)?;
        let mut outer = Outer::default();
        let visited = self.visit(&mut listing, &mut outer, plan.limit);
        plan.learn(&listing.stepper.store, listing.listed() + outer.nodes.len());
        visited?;
        self.budget.tell("solving", listing.listed());
        let excursions = descent::propose(&outer.nodes, self.budget)
            .and_then(|descent| outer.checked(descent, plan.markup));
        Ok((listing, excursions.ok_or(Halt::Short(Shortfall::Drift))?))
    }

    /// Any other abstraction is safe.
    fn check(&self, abstraction: &Abstraction) {
        let deadline = self.question.deadline.and_then(|deadline| self.recipe.number(deadline).ok());
        let is_deadline =
            |timer: &Rat| abstraction.counts_time() && deadline == Some(Interval::point(timer.clone()));
        let is_positive = match &abstraction.timing {
            Timing::Means => true,
            Timing::Pretend => false,
            Timing::Spans { pace } => (1e-100..1e100).contains(pace),
            Timing::Grid { slot } => *slot > Rat::ZERO,
        };
        assert!(
            is_positive && abstraction.deadline.iter().all(is_deadline),
            "it is an abstraction of this claim"
        );
    }

    fn attempt(&self, plan: &mut Plan) -> Result<Attempt, Halt> {
        let (mut listing, excursions) = self.list(plan)?;
        let states = listing.listed() + excursions.nodes().len();
        // A probability gains at most 1 after an exit, whatever happens out there.
        let is_probability = self.question.kind == Kind::Probability;
        let cost =
            |state: StateId, backlog: u32| if is_probability { 1.0 } else { excursions.cost(state, backlog) };
        if !is_probability && listing.fates.contains(&Fate::Tail) {
            return Err(Halt::Short(Shortfall::Levels));
        }
        let attempt = match plan.detail.abstraction.counts_time() {
            true => self.against_opponent(
                &listing,
                &cost,
                (!is_probability).then_some(&excursions),
                plan.slack(),
            )?,
            false => self.exactly(&mut listing, &cost, plan.is_last(states))?,
        };
        let enclosed = attempt.enclosed.map(|it| Enclosed { states: it.states.max(states), ..it });
        Ok(Attempt { enclosed, states, ..attempt })
    }

    /// Lists all inner states, and gathers the outer ones where they are needed.
    fn visit(&self, listing: &mut Listing, outer: &mut Outer, limit: usize) -> Result<(), Halt> {
        let mut batch = FIRST_BATCH;
        loop {
            let before = listing.listed() + outer.nodes.len();
            growth::breadth_first(listing, batch.min(limit), self.budget)?;
            if self.question.kind != Kind::Probability {
                outer.extend(listing, limit - listing.listed(), self.budget)?;
            }
            if !listing.fates.contains(&Fate::Frontier) {
                return Ok(());
            }
            let states = listing.listed() + outer.nodes.len();
            if states == before || states >= limit {
                return Err(Halt::Short(Shortfall::States));
            }
            batch *= 2;
        }
    }

    /// For a Markov chain, whose rates are precise.
    fn exactly(
        &self,
        listing: &mut Listing,
        cost: &dyn Fn(StateId, u32) -> f64,
        is_last: bool,
    ) -> Result<Attempt, Halt> {
        if self.question.deadline.is_some() {
            return Err(Halt::Short(Shortfall::Racing(self.question.span)));
        }
        let mut chain = listing.chain();
        chain.exits.iter_mut().for_each(|exit| exit.cost = cost(exit.state, 0));
        let (precision, is_last) = (self.recipe.precision, is_last || chain.exits.is_empty());
        let effort = Effort { precision, is_last, states: self.recipe.states, budget: self.budget };
        let round = match &self.question.ask {
            Some(ask) => ages::enclose(ask, listing, &chain, effort, self.enough)?,
            None => untimed::enclose(self.question, &chain, effort),
        };
        let enclosed = round.enclosure.map(|enclosure| Enclosed {
            is_precise: enclosure.spread() <= precision || round.is_final || chain.exits.is_empty(),
            states: round.followed,
            samples: sample::take(listing),
            ..Enclosed::of(enclosure, listing)
        });
        Ok(Attempt { enclosed, states: 0, losses: Losses::ONLY_LEVEL })
    }

    fn against_opponent(
        &self,
        listing: &Listing,
        cost: &dyn Fn(StateId, u32) -> f64,
        excursions: Option<&Excursions>,
        slack: f64,
    ) -> Result<Attempt, Halt> {
        let (question, is_share) = (self.question, self.question.is_share);
        if !matches!(question.ask, None | Some(ages::Ask::Mean { .. })) {
            return Err(Obstacle::percentile_of_timers(question.span).into());
        }
        let abstraction = &listing.stepper.store.detail.abstraction;
        let horizon = self.recipe.deadline.filter(|_| abstraction.deadline.is_none());
        // Only on a grid is the base the true time, at every moment.
        let is_grid = matches!(abstraction.timing, Timing::Grid { .. });
        if horizon.is_some() && (!is_grid || question.kind == Kind::Instant) {
            return Err(Halt::Short(Shortfall::Overlap));
        }
        let base = if horizon.is_some() { Base::Time } else { Base::of(question) };
        let chain = Lifted::of(listing, base, cost, excursions)?;
        let bound = |side| opponent::bound(&chain, side, is_share && horizon.is_none(), slack, self.budget);
        let upper = bound(Side::Upper).ok_or(Halt::Short(Shortfall::Bound))?;
        let mut range = Range { low: 0.0, high: upper.potential.ratio };
        let charge = |state, backlog| {
            let prices = |it: &Excursions| {
                it.price(Shift { excess: 1, ..Shift::NONE }) + it.price_of_overshoot(backlog)
            };
            cost(state, backlog) + excursions.map_or(0.0, prices)
        };
        let losses = |range| Losses::of(listing, &upper, &charge, range, is_share && horizon.is_none());
        if let Some(horizon) = horizon {
            range.high = up_to(horizon, &upper.potential);
        } else if losses(range).is_lower_side_worthwhile(question) {
            range.low = bound(Side::Lower).map_or(0.0, |it| it.potential.ratio);
        }
        let losses = losses(range);
        let enclosure = Enclosure::new(range, is_share);
        let precision = self.recipe.precision;
        let is_precise = enclosure.spread() <= precision
            || question.wants_upper_only && losses.is_upper_side_final(precision);
        // The integral of `held` bounds a mean of ages from above only.
        let enclosure = if question.ask.is_some() { enclosure.upper_only() } else { enclosure };
        Ok(Attempt {
            enclosed: Some(Enclosed { is_precise, ..Enclosed::of(enclosure, listing) }),
            states: 0,
            losses,
        })
    }
}

/// A bound on the amount of all runs that follow each other until a time, and so on that of the first.
/// The potential shows a ratio of the amount to the time.
fn up_to(horizon: Weight, potential: &opponent::Potential) -> f64 {
    let least = potential.h.iter().copied().fold(f64::INFINITY, f64::min);
    (potential.ratio * horizon.top + (potential.h[START] - least)) * (1.0 + 1e-8) + f64::MIN_POSITIVE
}
