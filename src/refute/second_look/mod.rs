//! The second look: before a proof is reported, the interpreter tries its obligations at the states of short seeded
//! runs and at states near those, for several values of the parameters. Its budget is a count of operations.

mod clock;
mod nearby;
mod screen;
#[cfg(test)]
mod tests;

use rand::{RngExt, SeedableRng};

use super::enclosure::Enclosure;
use super::examine::examine_within;
use super::facts::{postable, well_formed};
use super::finding::{Finding, Violation};
use super::place::Place;
use super::script::Script;
use super::walk::{Visit, walk};
use crate::interpret::Generator;
use crate::number::{Rat, decimal};
use crate::system::{Obligation, Part, Probe, Region, Requirement, Scope, System, Type, Value};
use nearby::Parameters;
pub use nearby::neighbour;
use screen::Screen;

/// The operations of a look at effort 1, and what one in exact arithmetic counts as.
const BUDGET: u64 = 400_000;
const EXACT_COST: u64 = 12;
/// A look has at least about this many rounds, each with its own parameters and run.
const ROUNDS: u64 = 10;
const STEPS: usize = 12;
/// The tries at parameters that meet the assumptions.
const TRIES: usize = 300;
/// The operations of an exact check, and how many checks may come to nothing.
const CHECK_WORK: u64 = 2_000_000;
const FALSE_ALARMS: u32 = 3;

pub struct Review<'a> {
    /// How long to look, as a multiple of the default.
    pub effort: u32,
    /// Is given states of the invariant that a run has reached. Names a hypothesis of the prover's that is false there.
    pub hypotheses: &'a dyn Fn(&Probe) -> Option<String>,
    /// The bound on the mean time to the goal, at these parameters.
    pub time_bound: &'a dyn Fn(&[Value]) -> Option<f64>,
}

pub enum Objection {
    /// With the position of the obligation, and of the requirement in that.
    Violated { obligation: usize, requirement: usize, probe: Probe, violation: Violation },
    /// Runs contradict a hypothesis or the time bound.
    Doubted { part: Part, probe: Probe, message: String },
}

struct Look<'a> {
    system: &'a System,
    obligations: &'a [Obligation],
    review: &'a Review<'a>,
    generator: Generator,
    spent: u64,
    /// What the work at a state is multiplied by, since each outcome that is tried copies the state.
    bulk: u64,
    false_alarms: u32,
    /// The requirements that have just raised a false alarm, and rest until the next round.
    resting: Vec<(usize, usize)>,
}

pub fn second_look(system: &System, obligations: &[Obligation], review: &Review) -> Option<Objection> {
    let generator = Generator::seed_from_u64(0);
    let bulk = 1 + system.model.vars.iter().map(|var| entries(&var.ty)).sum::<usize>() as u64 / 2_000;
    let mut look =
        Look { system, obligations, review, generator, spent: 0, bulk, false_alarms: 0, resting: Vec::new() };
    let (budget, mut round) = (BUDGET * u64::from(review.effort), 0);
    while look.spent < budget && look.false_alarms < FALSE_ALARMS.saturating_mul(review.effort) {
        if let Some(objection) = look.round(round) {
            return Some(objection);
        }
        round += 1;
    }
    None
}

fn entries(ty: &Type) -> usize {
    if let Type::Array(entry, size) = ty { size * entries(entry) } else { 1 }
}

impl Look<'_> {
    fn round(&mut self, round: u64) -> Option<Objection> {
        let (model, deadline) = (&self.system.model, self.spent + BUDGET / ROUNDS);
        self.resting.clear();
        let start =
            Probe { params: self.parameters(round)?, state: None, winner: None, r: None, draws: Vec::new() };
        let r = Some(Rat::from([0, 1, 5, 40][round as usize % 4]));
        if let Some(objection) = self.try_at(&Probe { r, ..start.clone() }, false) {
            return Some(objection);
        }
        let (mut visits, work) = walk(self.system, &start.params, round, STEPS, false);
        self.spent += work * EXACT_COST;
        // Where the budget allows only a few states, they are not always the first.
        let first = round as usize * 5 % visits.len().max(1);
        visits.rotate_left(first);
        for Visit { probe, is_exact, .. } in visits {
            let near = neighbour(model, &probe, &mut self.generator).filter(|near| well_formed(model, near));
            let objection = self.try_at(&probe, is_exact).or_else(|| self.try_at(&near?, false));
            if objection.is_some() || self.spent > deadline {
                return objection.or_else(|| self.time(start, round));
            }
        }
        self.time(start, round)
    }

    /// Two rounds in three move one or two parameters to an edge.
    fn parameters(&mut self, round: u64) -> Option<Vec<Value>> {
        let mut parameters = Parameters::new(&self.system.model);
        let mut params = parameters.inside(TRIES, &mut self.generator);
        if let Some(params) = &mut params {
            (0..round % 3).for_each(|_| parameters.push_to_edge(params, &mut self.generator));
        }
        self.spent += 1_000 + parameters.work();
        params
    }

    fn time(&mut self, probe: Probe, round: u64) -> Option<Objection> {
        let bound = round.is_multiple_of(6).then(|| (self.review.time_bound)(&probe.params))??;
        self.spent += BUDGET / 16;
        let mean = clock::overrun(self.system, &probe.params, bound, BUDGET / 16)?;
        let [mean, bound] = [mean, bound].map(|time| decimal(time, 4));
        Some(Objection::Doubted {
            part: Part::Reach,
            probe,
            message: format!("runs take {mean} on average, but the time bound is {bound}"),
        })
    }

    fn try_at(&mut self, probe: &Probe, is_reached: bool) -> Option<Objection> {
        let mut screen = Screen::new(Place::new(self.system, probe, &[], Script::new()));
        let mut objection = None;
        let all = self.obligations.iter().enumerate().filter(|(_, obligation)| obligation.is_complete);
        for (at, obligation) in all {
            for (own, requirement) in obligation.requirements.iter().enumerate() {
                let is_due = objection.is_none() && screen.place.machine.work < BUDGET / 2;
                if is_due && !self.resting.contains(&(at, own)) && screen.suspects(requirement) {
                    objection = self.check((at, own), requirement, probe);
                }
            }
        }
        self.spent += (300 + screen.place.machine.work) * self.bulk;
        objection.or_else(|| is_reached.then(|| self.hypotheses(probe))?)
    }

    fn check(&mut self, position: (usize, usize), owed: &Requirement, probe: &Probe) -> Option<Objection> {
        match examine_within(self.system, owed, probe, CHECK_WORK) {
            Finding::Violated(violation) => {
                let ((obligation, requirement), mut probe) = (position, probe.clone());
                probe.r = probe.r.filter(|_| owed.takes_level());
                return Some(Objection::Violated { obligation, requirement, probe, violation });
            }
            // Floats tie, or the step fails in another way. That is quickly seen.
            Finding::Outside | Finding::Holds => self.spent += BUDGET / 50,
            Finding::Unsure | Finding::Suspected(_) => self.false_alarms += 1,
        }
        self.resting.push(position);
        None
    }

    /// They are evaluated in exact arithmetic, so only at some states.
    fn hypotheses(&mut self, probe: &Probe) -> Option<Objection> {
        self.generator.random_ratio(1, 4).then_some(())?;
        let message = (self.review.hypotheses)(probe)?;
        let postable = postable(&self.system.model, &probe.params).ok()?;
        let mut place = Place::new(self.system, probe, &postable, Script::<Enclosure>::new());
        let scope = if self.system.certificate.always { Scope::Invariant } else { Scope::Live };
        let is_inside = matches!(place.machine.first_false(&self.system.model.assumptions), Ok(None))
            && matches!(place.enter(&Region { scope, before: None, premises: Vec::new() }), Ok(true));
        is_inside.then(|| Objection::Doubted { part: Part::Shared, probe: probe.clone(), message })
    }
}
