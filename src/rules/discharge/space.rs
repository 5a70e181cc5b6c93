//! The places that the regions of a system's obligations come to.

use super::place::Place;
use super::{shapes, witness};
use crate::solve::Solver;
use crate::system::{Region, Scope, System};
use crate::term::Bool;
use crate::wp::{Arbitrary, Context};

/// What all the obligations of a system share.
pub struct Rules<'a> {
    pub cx: Context<'a>,
    /// Before `p0`. None if the assumptions plainly contradict each other.
    pub start: Option<Place>,
    /// Every state that has the built-in facts.
    pub anywhere: Option<Place>,
    /// Together these are the invariant's states.
    pub shapes: Vec<Place>,
    /// The parts of them that lie outside the goal.
    pub live: Vec<Place>,
    /// Whether the invariant is plainly defined in every state that has the built-in facts.
    pub(super) has_total_invariant: bool,
}

impl<'a> Rules<'a> {
    pub fn new(system: &'a System, solver: &mut Solver) -> Self {
        let cx = Context::assuming(system);
        let (start, anywhere) = origins(&cx, Place::start(&cx));
        let invariant = anywhere.as_ref().and_then(|anywhere| in_invariant(&cx, anywhere));
        let shapes = invariant.map_or_else(Vec::new, |invariant| shapes::split(invariant, solver));
        let live =
            shapes.iter().filter_map(|shape| shape.inhabited(!cx.goal(&shape.origin).0, solver)).collect();
        let has_total_invariant = anywhere.as_ref().is_some_and(|it| cx.invariant(&it.origin).1.is_true());
        Self { cx, start, anywhere, shapes, live, has_total_invariant }
    }

    /// The same states as one shape, which no hypothesis rewrites.
    pub(super) fn literal(&self) -> Self {
        let cx = Context::plain(self.cx.system);
        let (start, anywhere) = origins(&cx, Place::start(&cx).literal());
        let shapes = Vec::from_iter(anywhere.as_ref().and_then(|anywhere| in_invariant(&cx, anywhere)));
        let live = shapes.iter().filter_map(|shape| shape.narrowed(!cx.goal(&shape.origin).0)).collect();
        Self { cx, start, anywhere, shapes, live, has_total_invariant: false }
    }

    /// The places that cover a region, each with the region's premises there.
    pub(super) fn covering(&self, region: &Region) -> Vec<(Place, Bool)> {
        let origins = match region.scope {
            Scope::Parameters => self.start.as_slice(),
            Scope::Invariant => &self.shapes,
            Scope::Live => &self.live,
        };
        let with_premises = |place: Place| {
            if region.premises.is_empty() {
                return (place, Bool::truth(true));
            }
            let at = place.reading();
            (place, Bool::all(region.premises.iter().map(|premise| witness::test(&self.cx, &at, premise))))
        };
        origins.iter().flat_map(|origin| origin.readings(region.before)).map(with_premises).collect()
    }

    /// The places that make up a region. Its premises are hypotheses there, since nothing is owed without them.
    pub fn within(&self, region: &Region) -> Vec<Place> {
        self.covering(region).into_iter().filter_map(|(place, premises)| place.narrowed(premises)).collect()
    }
}

/// The parameters, and all states. `assumptions` shows that some parameters are left, and `defined` that none is
/// lost here. The built-in facts hold of every state of every run, which the second look puts to the test.
fn origins(cx: &Context, unassumed: Place) -> (Option<Place>, Option<Place>) {
    let (assumed, defined) = cx.assumptions();
    let start = unassumed.narrowed(assumed & defined);
    let Arbitrary { state, facts } = Arbitrary::new(cx);
    let anywhere = start.as_ref().and_then(|start| start.moved_to(state).narrowed(facts));
    (start, anywhere)
}

/// `init`, `invariant` and `defined` show that runs stay in these states. They start from none of them, so an
/// invariant that contradicts itself fails `init`.
fn in_invariant(cx: &Context, anywhere: &Place) -> Option<Place> {
    let (holds, defined) = cx.invariant(&anywhere.origin);
    anywhere.narrowed(holds & defined)
}
