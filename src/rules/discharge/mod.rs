//! The proof rules: each obligation as formulas to refute, and the one place that judges it.
//!
//! An obligation may rely on all the others, since the claim follows only from them together. Above all, terms
//! mean something only where `defined` holds.

mod bound;
mod decrease;
mod judge;
mod obligation;
mod place;
mod safety;
mod settle;
mod shapes;
mod smoothing;
mod witness;

pub use bound::Vacuity;
pub use judge::{Judgement, Refutation};
pub use obligation::Obligation;
pub use place::Place;
pub use settle::Settle;
pub use witness::{After, Quantity, assistant, exempt, level};

use crate::solve::Solver;
use crate::system::{Condition, System};
use crate::term::{Bool, Facts};
use crate::wp::{Arbitrary, Context};
use judge::{Flow, Judge};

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
}

impl<'a> Rules<'a> {
    pub fn new(system: &'a System, solver: &mut Solver) -> Self {
        let cx = Context::assuming(system);
        let (assumed, defined) = cx.assumptions();
        let start = Place::start(&cx).narrowed(assumed & defined);
        let Arbitrary { state, facts } = Arbitrary::new(&cx);
        let anywhere = start.as_ref().and_then(|start| start.moved_to(state).narrowed(facts));
        let invariant = anywhere.as_ref().and_then(|anywhere| in_invariant(&cx, anywhere));
        let shapes = invariant.map_or_else(Vec::new, |invariant| shapes::split(invariant, solver));
        let live =
            shapes.iter().filter_map(|shape| shape.inhabited(!cx.goal(&shape.origin).0, solver)).collect();
        Self { cx, start, anywhere, shapes, live }
    }

    pub fn judge(&self, obligation: Obligation, solver: &mut Solver) -> Judgement {
        if obligation.condition == Condition::Assumptions {
            return safety::assumptions(self.cx.system, solver);
        }
        Judge::new(self, obligation, solver).verdict(Judge::ask_all)
    }

    /// Records a query for an obligation that needed none: its violation, before the invariant simplifies it.
    pub fn restate(&self, obligation: Obligation, solver: &mut Solver) {
        let cx = self.cx.clone();
        let shapes = Vec::from_iter(
            self.anywhere.as_ref().and_then(|anywhere| in_invariant(&cx, &anywhere.literal())),
        );
        let live = shapes.iter().filter_map(|shape| shape.narrowed(!cx.goal(&shape.origin).0)).collect();
        let literal = Rules { cx, start: self.start.clone(), anywhere: None, shapes, live };
        let questions = match obligation.condition {
            Condition::B | Condition::Cb | Condition::Time => Vec::new(),
            _ => literal.questions(obligation, solver),
        };
        solver.note_closed(Bool::any(
            questions.iter().map(|(facts, violation)| judge::standalone(facts, *violation)),
        ));
    }

    /// The hypotheses and violations that an obligation without an expectation leaves for the solver.
    pub fn questions(&self, obligation: Obligation, solver: &mut Solver) -> Vec<(Facts, Bool)> {
        let mut judge = Judge::new(self, obligation, solver);
        judge.transcript = Some(Vec::new());
        let _ = judge.ask_all();
        judge.transcript.unwrap_or_default()
    }
}

fn in_invariant(cx: &Context, anywhere: &Place) -> Option<Place> {
    let (holds, defined) = cx.invariant(&anywhere.origin);
    anywhere.narrowed(holds & defined)
}

impl Judge<'_> {
    fn ask_all(&mut self) -> Flow {
        match self.obligation.condition {
            Condition::Assumptions | Condition::Defined => self.defined(),
            Condition::Init => self.init(),
            Condition::Invariant => self.invariant(),
            Condition::Progress => self.progress(),
            Condition::A => self.positive(),
            Condition::B => self.supermartingale(),
            Condition::Ca => self.bounded(),
            Condition::Cb => self.descent(),
            _ => self.time(),
        }
    }
}
