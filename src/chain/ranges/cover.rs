//! Regions that together hold all values which meet the assumptions, each with a bound on the measure there.

use super::deadline;
use super::region::Region;
use crate::chain::beyond::Beyond;
use crate::chain::guide::growth;
use crate::chain::listing::Listing;
use crate::chain::opponent::{self, Base, Lifted};
use crate::chain::question::Question;
use crate::chain::recipe::Recipe;
use crate::chain::residual::Side;
use crate::chain::step::Abstraction;
use crate::chain::{Budget, Obstacle, in_enough_detail};
use crate::number::Rat;

/// The share of a bound that is given away so that the check passes.
const SLACK: f64 = 1e-5;

pub struct Cover<'a> {
    recipe: &'a Recipe<'a>,
    question: &'a Question<'a>,
    budget: &'a Budget<'a>,
    side: Side,
    pieces: Vec<Piece>,
}

pub struct Piece {
    pub region: Region,
    /// None where no values meet the assumptions.
    pub bound: Option<f64>,
}

impl<'a> Cover<'a> {
    /// One piece, whose bound says nothing.
    pub fn new(
        recipe: &'a Recipe<'a>,
        question: &'a Question<'a>,
        side: Side,
        whole: &Region,
        budget: &'a Budget<'a>,
    ) -> Self {
        let bound = Some(if side == Side::Upper { f64::INFINITY } else { f64::NEG_INFINITY });
        Self { recipe, question, budget, side, pieces: vec![Piece { region: whole.clone(), bound }] }
    }

    pub fn side(&self) -> Side {
        self.side
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// The piece with the weakest bound, and that bound. It is infinite unless each piece has been checked.
    pub fn weakest(&self) -> (usize, f64) {
        let sign = self.side.sign();
        let bounds = self.pieces.iter().enumerate().filter_map(|(at, piece)| Some((at, piece.bound?)));
        bounds.max_by(|a, b| (sign * a.1).total_cmp(&(sign * b.1))).expect("some values meet the assumptions")
    }

    /// A piece becomes one of its halves, and the other is added. Both keep its bound.
    pub fn split(&mut self, piece: usize, axis: usize, at: &Rat) {
        let (model, Piece { region, bound }) = (&self.recipe.system.model, &self.pieces[piece]);
        let [first, second] = region
            .halves(model, axis, at)
            .map(|region| Piece { bound: bound.filter(|_| !region.is_excluded(model)), region });
        self.pieces[piece] = first;
        self.pieces.push(second);
    }

    /// Tries for a better bound on a piece, with so many states at most. Gives the chain that was listed.
    pub fn tighten(&mut self, piece: usize, states: usize) -> Result<Lifted, Obstacle> {
        let chain = self.list(&self.pieces[piece].region, states)?;
        let unbounded =
            || Obstacle::unsuited("no bound was found for all values in the ranges", self.question.span);
        let (new, sign) = (self.check(&chain).ok_or_else(unbounded)?.max(0.0), self.side.sign());
        let bound = &mut self.pieces[piece].bound;
        *bound = bound.map(|old| if sign * new < sign * old { new } else { old });
        Ok(chain)
    }

    /// Lists at most so many states, beside those of the cut.
    fn list(&self, region: &Region, limit: usize) -> Result<Lifted, Obstacle> {
        let Self { recipe, question, budget, .. } = *self;
        in_enough_detail(recipe, Abstraction::NONE, |mut store| {
            store.has_ranges = true;
            region.assign(&mut store.machine.params);
            let mut listing = Listing::new(question, store)?;
            let mut beyond = Beyond::new(recipe, &mut listing, budget)?;
            let flows = growth::first_flows(&listing.chain().exits);
            growth::likeliest_first(&mut listing, flows, limit, budget)?;
            if !beyond.is_covered() && !listing.chain().exits.is_empty() {
                return Err(Obstacle::open(listing.listed(), recipe.claim.span).into());
            }
            let costs = beyond.costs(&mut listing)?;
            Lifted::of(&listing, Base::of(question), &|state, _| costs(state), None)
        })
    }

    fn check(&self, chain: &Lifted) -> Option<f64> {
        if let Some(time) = self.recipe.deadline {
            return deadline::bound(chain, self.question.kind, time, self.side.sign(), self.budget);
        }
        let checked = |side: Side| {
            Some(opponent::bound(chain, side, self.question.is_share, SLACK, self.budget)?.potential.ratio)
        };
        if self.side == Side::Upper {
            return checked(Side::Upper);
        }
        // A claim about the long run also says that the base grows for ever.
        if self.question.is_long_run() {
            checked(Side::Upper)?;
        }
        Some(checked(Side::Lower).unwrap_or(0.0))
    }
}
