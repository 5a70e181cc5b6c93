//! Proofs state by state, for models whose parameters are fixed or have ranges.
//!
//! `step` gets each state's successors from the interpreter, and `listing` gathers them into a Markov chain. `untimed`
//! and `timed` enclose a measure of that chain, with every rounding bounded. `abstracted` serves for timers and for one
//! queue without a bound, and `ranges` for free parameters. `guide` and `numerics` only propose: which states to list, and
//! which vectors to check. `docs/soundness.md` proves that an enclosure holds of the whole model.

mod abstracted;
mod ages;
mod beyond;
mod budget;
mod cut;
mod enclosure;
mod fresh;
mod graph;
mod guide;
mod listing;
mod numerics;
mod obstacle;
mod opponent;
mod outer;
mod poisson;
mod question;
mod ranges;
mod recipe;
mod residual;
mod sample;
mod step;
#[cfg(test)]
mod tests;
mod ticks;
mod timed;
mod uniformised;
mod untimed;
mod weight;

use std::collections::BTreeSet;

use beyond::Beyond;
pub use budget::Budget;
pub use enclosure::Enclosure;
use guide::growth;
pub use guide::holders::Holder;
use listing::{Fate, Listing};
use obstacle::Halt;
pub use obstacle::{Obstacle, ObstacleKind};
use question::{Kind, Question};
pub use ranges::Extreme;
use recipe::Recipe;
pub use recipe::{DEFAULT_PRECISION, STATE_LIMIT, decide, meets_assumptions, number};
pub use sample::Sample;
use step::{Abstraction, Detail, Store, Timing};

use crate::source::Span;
use crate::system::{Claim, Compare, Measure, System};

/// The states of the first round, beside those of the cut.
const FIRST_ROUND: usize = 256;

/// The most states of a chain that seems endless, unless the recipe names a limit or covers the others.
const DOUBTFUL_LIMIT: usize = 300_000;

/// What the listed states show of a measure.
#[derive(Clone, Debug)]
pub struct Enclosed {
    pub enclosure: Enclosure,
    /// How many were listed.
    pub states: usize,
    /// The most that an earlier round needed, where rounds begin anew. A recipe must allow for these too.
    pub peak: usize,
    /// Whether no run leaves them.
    pub is_closed: bool,
    /// Whether more states or more work would gain little.
    pub is_precise: bool,
    /// The condition that ends every run as it starts, if one does.
    pub decided_at_start: Option<Span>,
    /// Whether the clock, and not the recipe, ended the work.
    pub timed_out: bool,
    /// Where parameters have ranges: the values at which the measure was found greatest, or least.
    pub extremes: Vec<Extreme>,
    /// A few of the listed states, for a cross-check.
    pub samples: Vec<Sample>,
}

impl Enclosed {
    /// With nothing yet said of its precision, and no samples.
    fn of(enclosure: Enclosure, listing: &Listing) -> Self {
        let is_left = |fate: &Fate| matches!(fate, Fate::Frontier | Fate::Tail | Fate::Outer);
        Self {
            enclosure,
            states: listing.listed(),
            peak: 0,
            is_closed: !listing.fates.iter().any(is_left),
            is_precise: false,
            decided_at_start: listing.decided_at_start(),
            timed_out: false,
            extremes: Vec::new(),
            samples: Vec::new(),
        }
    }

    /// Whether a claim about the measure is true, or false. To be false at one point of the ranges is enough.
    pub fn decide(&self, system: &System, claim: &Claim) -> Option<bool> {
        let refutes = |extreme: &Extreme| decide(system, claim, &extreme.enclosure) == Some(false);
        if self.extremes.iter().any(refutes) { Some(false) } else { decide(system, claim, &self.enclosure) }
    }
}

/// How hard one round tries.
#[derive(Clone, Copy)]
struct Effort<'a> {
    precision: f64,
    /// Whether an enclosure is wanted however wide it is.
    is_last: bool,
    /// The most states that a chain may have.
    states: usize,
    budget: &'a Budget<'a>,
}

/// What came of one chain.
#[derive(Default)]
struct Round {
    enclosure: Option<Enclosure>,
    /// Roughly the time that a run spends in each row. It may be empty.
    occupancy: Vec<f64>,
    /// Whether more states would not help.
    is_final: bool,
    /// The states through which a time stamp was followed.
    followed: usize,
}

/// Follows a claim's recipe until the enclosure is as precise as that asks, or is `enough`.
///
/// If the recipe has an F, the result rests on the obligations that [`crate::rules`] states for it.
pub fn enclose(
    system: &System,
    claim: &Claim,
    budget: &Budget,
    enough: &dyn Fn(&Enclosure) -> bool,
) -> Result<Enclosed, Obstacle> {
    let recipe = Recipe::new(system, claim)?;
    let abstracted =
        || in_any_way(&recipe, |question| abstracted::enclose(&recipe, question, budget, enough));
    // A listing that cannot end is begun only once a level has failed to serve.
    let is_uncovered = recipe.f.is_none() && !matches!(claim.measure, Measure::Probability(..));
    let with_level = (is_uncovered && is_endless(&recipe, budget).unwrap_or(false)).then(abstracted);
    if let Some(Ok(enclosed)) = with_level {
        return Ok(enclosed);
    }
    // The guess may be wrong, and a large buffer may yet end. A lower bound on a total needs no end, and gains by each further state.
    let is_lower_total = matches!(
        (&claim.measure, claim.relation()),
        (Measure::Total { .. }, Some(Compare::Ge | Compare::Gt))
    );
    let is_doubtful = with_level.is_some() && recipe.states == STATE_LIMIT && !is_lower_total;
    let limited = Recipe { states: if is_doubtful { DOUBTFUL_LIMIT } else { recipe.states }, ..recipe };
    let plain = |question: &_| {
        in_enough_detail(&limited, Abstraction::NONE, |store| {
            rounds(&limited, question, store, budget, enough)
        })
    };
    let result = match in_any_way(&recipe, plain) {
        Err(obstacle) if obstacle.kind == ObstacleKind::Timers => with_level.unwrap_or_else(abstracted),
        result => result,
    };
    match result {
        Err(obstacle) if obstacle.kind == ObstacleKind::Unsuited => {
            ranges::enclose(&recipe, budget).unwrap_or(Err(obstacle))
        }
        result => result,
    }
}

/// For guesses, each timer is taken to be exponential.
const PRETENCE: Abstraction = Abstraction { timing: Timing::Pretend, ..Abstraction::NONE };

fn is_endless(recipe: &Recipe, budget: &Budget) -> Result<bool, Obstacle> {
    in_any_way(recipe, |question| {
        in_enough_detail(recipe, PRETENCE, |store| {
            growth::seems_endless(&mut Listing::new(question, store)?, budget)
        })
    })
}

/// Guesses whether a claim's chain has infinitely many states, or says why it has no chain. Nothing rests on this.
pub fn seems_endless(system: &System, claim: &Claim, budget: &Budget) -> Result<bool, Obstacle> {
    let recipe = Recipe::new(system, claim)?;
    is_endless(&recipe, budget)
        .or_else(|obstacle| seems_endless(&ranges::typical(&recipe).ok_or(obstacle)?, claim, budget))
}

/// Guesses whether the one unbounded part of the state is a queue that needs no F. Nothing rests on this.
pub fn seems_one_queue(system: &System, claim: &Claim, budget: &Budget) -> bool {
    let guess =
        |recipe| in_any_way(&recipe, |question| abstracted::seems_one_queue(&recipe, question, budget));
    Recipe::new(system, claim).and_then(guess).is_ok()
}

/// The places that hold time stamps, as far as the first few states show. Nothing rests on this.
pub fn holders(system: &System, claim: &Claim, budget: &Budget) -> Result<BTreeSet<Holder>, Obstacle> {
    let (recipe, states) = (Recipe::new(system, claim)?, 3000);
    in_any_way(&recipe, |question| {
        in_enough_detail(&recipe, PRETENCE, |store| {
            let mut listing = Listing::new(question, store)?;
            growth::seems_endless(&mut listing, budget)?;
            guide::holders::holders(&mut listing, Effort { precision: 1.0, is_last: true, states, budget })
        })
    })
}

/// What comes of the first way to put the measure that suits the model.
fn in_any_way<'a, T>(
    recipe: &Recipe<'a>,
    mut work: impl FnMut(&Question<'a>) -> Result<T, Obstacle>,
) -> Result<T, Obstacle> {
    let mut result = Err(Obstacle::stopped());
    for question in Question::all(recipe)? {
        result = work(&question);
        if !result.as_ref().is_err_and(|obstacle| obstacle.kind == ObstacleKind::Unsuited) {
            break;
        }
    }
    result
}

/// Begins with no numbers in the state, and begins anew with each that turns out to matter.
fn in_enough_detail<'a, T>(
    recipe: &Recipe<'a>,
    abstraction: Abstraction,
    mut work: impl FnMut(Store<'a>) -> Result<T, Halt>,
) -> Result<T, Obstacle> {
    let mut detail = Detail::new(abstraction);
    loop {
        match work(Store::new(&recipe.system.model, detail.clone())?) {
            Ok(result) => return Ok(result),
            Err(halt) => detail.mend(halt, recipe.claim.measured)?,
        }
    }
}

/// Lists more and more states, and encloses the measure each time.
fn rounds<'a>(
    recipe: &Recipe<'a>,
    question: &Question<'a>,
    store: Store<'a>,
    budget: &Budget,
    enough: &dyn Fn(&Enclosure) -> bool,
) -> Result<Enclosed, Halt> {
    let mut listing = Listing::new(question, store)?;
    let mut beyond = Beyond::new(recipe, &mut listing, budget)?;
    let (mut size, mut flows) = (listing.listed() + FIRST_ROUND, growth::first_flows(&listing.chain().exits));
    let mut best: Option<Enclosed> = None;
    let so_far = |best: Option<Enclosed>| {
        best.map(|best| Enclosed { timed_out: true, ..best }).ok_or(Obstacle::stopped())
    };
    loop {
        let grown = match beyond.is_covered() {
            true => growth::likeliest_first(&mut listing, flows, size.min(recipe.states), budget),
            false => growth::breadth_first(&mut listing, recipe.states, budget),
        };
        if matches!(&grown, Err(Halt::Obstacle(obstacle)) if obstacle.kind == ObstacleKind::Stopped) {
            return Ok(so_far(best)?);
        }
        grown?;
        let costs = beyond.costs(&mut listing)?;
        let mut chain = listing.chain();
        chain.exits.iter_mut().for_each(|exit| exit.cost = costs(exit.state));
        let (states, is_closed) = (listing.listed(), chain.exits.is_empty());
        if !is_closed && !beyond.is_covered() {
            return Err(Obstacle::open(states, recipe.claim.span).into());
        }

        budget.tell("solving", states);
        let is_last = is_closed || states < size || states >= recipe.states;
        let effort = Effort {
            precision: recipe.precision,
            is_last: is_last || budget.is_short(),
            states: recipe.states,
            budget,
        };
        let round = match (&question.ask, recipe.deadline) {
            (Some(ask), _) => ages::enclose(ask, &mut listing, &chain, effort, enough),
            (_, Some(deadline)) => {
                timed::enclose(question, &chain, deadline, effort).map_err(|why| listing.unsuited(why))
            }
            _ => Ok(untimed::enclose(question, &chain, effort)),
        };
        if budget.is_over() {
            // What the clock has cut short could not be repeated.
            return Ok(so_far(best)?);
        }
        let Round { enclosure, occupancy, is_final, followed } = round?;
        if let Some(enclosure) = enclosure {
            let enclosure = best.into_iter().fold(enclosure, |new, old| new.meet(old.enclosure));
            let lacks_upper =
                question.kind == Kind::Total && enclosure.high().is_none() && recipe.f.is_none();
            let is_precise = enclosure.spread() <= recipe.precision
                || is_final && matches!(question.ask, None | Some(ages::Ask::Mean { wants_lower: false }))
                || lacks_upper && growth::exits_are_rare(&chain, &occupancy, recipe.precision);
            best = Some(Enclosed {
                states: states.max(followed),
                is_closed,
                is_precise,
                samples: sample::take(&mut listing),
                ..Enclosed::of(enclosure, &listing)
            });
        }
        if is_last || is_final || best.as_ref().is_some_and(|best| best.is_precise || enough(&best.enclosure))
        {
            let never = "its runs may settle where the measure's base stops growing, or in several classes beyond the cut";
            return Ok(best.ok_or_else(|| Obstacle::unsuited(never, recipe.claim.span))?);
        }
        let excess = best
            .as_ref()
            .filter(|best| best.states >= states)
            .map(|best| best.enclosure.spread() / recipe.precision);
        (size, flows) = (growth::next_size(states, excess), growth::flows(&chain, &occupancy));
    }
}
