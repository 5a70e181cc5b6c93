//! What a run can gather once it has left the listed states.

use rustc_hash::FxHashMap;

use super::listing::{Fate, Listing, StateId};
use super::obstacle::{Halt, Obstacle};
use super::question::{Kind, Question};
use super::recipe::Recipe;
use super::step::{Posting, Reading, Store, greatest_mean};
use super::weight::Weight;
use super::{Budget, cut};
use crate::number::Rat;
use crate::system::{Clause, Compare, Distribution, ExprKind, Type};

pub enum Beyond<'a> {
    /// Nothing is known, so no run may leave.
    Unknown,
    /// The same for every exit: 1 for a probability, and infinity for a total that is bounded from below only.
    Fixed(f64),
    /// `factor`·(F + `offset`), by the obligations of [`crate::rules`].
    Function { f: Reading<'a, f64>, offset: f64, factor: f64 },
}

/// More than the error of a [`Weight`] and of a few operations on it.
const MARGIN: f64 = 1.001;

impl<'a> Beyond<'a> {
    /// Also lists the cut, if there is one.
    pub fn new(recipe: &Recipe<'a>, listing: &mut Listing<'a>, budget: &Budget) -> Result<Self, Halt> {
        let (question, claim) = (&listing.question.clone(), recipe.claim);
        let Some(f) = recipe.f else {
            let is_lower = matches!(claim.relation(), Some(Compare::Ge | Compare::Gt));
            return Ok(match question.kind {
                Kind::Probability => Self::Fixed(1.0),
                Kind::Total if is_lower && recipe.deadline.is_none() && is_never_negative(question) => {
                    Self::Fixed(f64::INFINITY)
                }
                _ => Self::Unknown,
            });
        };
        check_memoryless(&mut listing.stepper.store)?;
        let f = listing.stepper.reading(f);
        let Some(deadline) = recipe.deadline else {
            let never = Clause::truth(false, claim.span);
            let clauses =
                recipe.system.certificate.invariant.iter().chain([claim.witness("cut").unwrap_or(&never)]);
            cut::list(listing, &clauses.collect::<Vec<_>>(), recipe.states, budget)?;
            return Ok(Self::Function { f, offset: 0.0, factor: MARGIN });
        };
        check_timeless(&listing.stepper.store, question)?;
        let growth = claim.witness("growth").map_or(Ok(Weight::ZERO), |growth| recipe.weight(growth))?;
        let is_integral = question.kind == Kind::Total && question.integrand.is_some();
        // The rest of a share is at most 1, whatever F is.
        let offset = growth.value * deadline.value + f64::from(question.is_share);
        Ok(Self::Function { f, offset, factor: MARGIN * if is_integral { deadline.value } else { 1.0 } })
    }

    /// Whether runs may leave the listed states.
    pub fn is_covered(&self) -> bool {
        !matches!(self, Self::Unknown)
    }

    /// The cost of an exit, by the state that it leads to.
    pub fn costs(&mut self, listing: &mut Listing) -> Result<impl Fn(StateId) -> f64 + use<>, Halt> {
        let mut costs = FxHashMap::default();
        if let Self::Function { f, offset, factor } = self {
            for (id, _) in
                (0..).zip(&listing.fates).filter(|(_, fate)| matches!(fate, Fate::Frontier | Fate::Tail))
            {
                let most = listing.stepper.read(f, listing.states.get(id), |store, f| {
                    greatest_mean(&store.machine.read(f, &[])?)
                })?;
                // A cost is kept from underflowing where it meets a rate.
                costs.insert(id, (*factor * (most + *offset)).max(1e-100));
            }
        }
        let fixed = if let Self::Fixed(cost) = self { *cost } else { f64::INFINITY };
        Ok(move |state| costs.get(&state).copied().unwrap_or(fixed))
    }
}

/// Whether the amount is not negative by its form, so also in the states that are not listed.
fn is_never_negative(question: &Question) -> bool {
    let Some(e) = question.amount() else { return true };
    e.expr.ty == Type::Nat || matches!(&e.expr.kind, ExprKind::Number(number) if *number >= Rat::ZERO)
}

/// A run that comes back must be as the listed state says. So all that is pending must race as sources do, out there too.
fn check_memoryless(store: &mut Store) -> Result<(), Obstacle> {
    let model = store.machine.model;
    for id in (0..model.procs.len()).map(Some).chain([None]) {
        if store.slots.of_proc(id).reads_due_times {
            let span = model.proc_or_start(id).span;
            return Err(Obstacle::unsuited("beside an F, no body may read when an event is due", span));
        }
        for posting in id.map_or(Vec::new(), |id| store.slots.postings[id].clone()) {
            if let Posting::Timed(draw) = posting
                && !matches!(draw.distribution, Distribution::Exp(_))
                && cut::when(store, &posting).is_none()
            {
                return Err(Obstacle::unsuited(
                    "beside an F, each delay must be exponential or 0",
                    draw.span,
                ));
            }
        }
    }
    Ok(())
}

/// F pays for whole steps, and bounds e as each begins. That says something of a moment inside a step only if neither e
/// nor the step's outcome depends on how long it has lasted.
fn check_timeless(store: &Store, question: &Question) -> Result<(), Obstacle> {
    let bodies = store.machine.model.procs.iter().enumerate();
    let bodies = bodies.map(|(id, proc)| (store.slots.of_proc(Some(id)), proc.span));
    let mut readers = bodies.chain(question.integrand.map(|e| (store.slots.of_expr(&e.expr), e.span)));
    match readers.find(|(footprint, _)| footprint.reads_clock || footprint.reads_due_times) {
        Some((_, span)) => {
            Err(Obstacle::unsuited("beside an F and a deadline, nothing may read the clock", span))
        }
        None => Ok(()),
    }
}
