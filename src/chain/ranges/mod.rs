//! Encloses a measure for all values of the free parameters at once, where the assumptions give each a range.
//!
//! `region` reads the ranges, and `cover` keeps the pieces into which they are split. On each it lists a chain whose rates
//! are intervals. [`super::opponent`] and `deadline` bound its measure against an opponent who picks each rate anew at each
//! moment. `search` and `settling` only propose. `docs/ranges.md` has the argument.

mod cover;
mod deadline;
mod region;
mod search;
mod settling;

use super::enclosure::{Enclosure, Range};
use super::question::Question;
use super::recipe::Recipe;
use super::residual::Side;
use super::{Budget, Enclosed, Obstacle};
use crate::system::{Compare, System};
use cover::Cover;
use region::Region;
use search::Search;
pub use search::typical;

/// The measure at values of the parameters that meet all assumptions.
#[derive(Clone, Debug)]
pub struct Extreme {
    /// Whether it is the greatest that was found, or else the least.
    pub is_greatest: bool,
    /// As in `mttf = 4000, mttr = 6`.
    pub point: String,
    pub enclosure: Enclosure,
}

/// None unless there are free parameters, and each has a range.
pub fn enclose(recipe: &Recipe, budget: &Budget) -> Option<Result<Enclosed, Obstacle>> {
    let whole = Region::assumed(recipe.system)?;
    Some(enclose_on(&whole, recipe, budget))
}

fn enclose_on(whole: &Region, recipe: &Recipe, budget: &Budget) -> Result<Enclosed, Obstacle> {
    let question = Question::all(recipe)?.into_iter().find(|question| question.ask.is_none());
    let ages = || Obstacle::unsuited("waiting times need values for the parameters", recipe.claim.measured);
    let question = question.ok_or_else(ages)?;
    let sides: &[Side] = match recipe.claim.relation() {
        Some(Compare::Le | Compare::Lt) => &[Side::Upper],
        Some(Compare::Ge | Compare::Gt) => &[Side::Lower],
        _ => &[Side::Upper, Side::Lower],
    };
    let mut search = Search::new(recipe, whole, budget)?;
    let (mut range, mut miss) = (Range::ANY, None);
    for &side in sides {
        let mut cover = Cover::new(recipe, &question, side, whole, budget);
        let obstacle = search.refine(&mut cover);
        match (side, cover.weakest().1) {
            (Side::Lower, low) if low.is_finite() => range.low = low,
            (Side::Upper, high) if high.is_finite() => range.high = high,
            // Of some piece, it is not even known that the model is defined there.
            _ => miss = Some(obstacle),
        }
    }
    let enclosed = search.finish(Enclosure::new(range, question.is_share));
    let Some(obstacle) = miss else { return Ok(enclosed) };
    // One point is still enough to refute the claim.
    let enclosed = Enclosed { enclosure: Enclosure::of_anything(), ..enclosed };
    (enclosed.decide(recipe.system, recipe.claim) == Some(false)).then_some(enclosed).ok_or(obstacle)
}

/// The system with values for its free parameters, if those are known to meet the assumptions.
fn at_point(system: &System, point: &Region) -> Option<System> {
    let mut system = system.clone();
    for (param, range) in &point.ranges {
        system.model.params[*param].value = Some(crate::system::Value::Number(range.exact()?.clone()));
    }
    super::meets_assumptions(&system).then_some(system)
}
