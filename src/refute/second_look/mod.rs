//! The second look: before a proof is reported, the interpreter tries its obligations at the states of short seeded
//! runs, for several values of the parameters, and then at the states that a search by coverage finds from those.
//! Its budget is a count of operations.

mod clock;
mod parameters;
mod screen;
mod search;
#[cfg(test)]
mod tests;

use rand::{RngExt, SeedableRng};

use super::enclosure::Enclosure;
use super::examine::examine_within;
use super::finding::{Finding, Violation};
use super::place::Place;
use super::posts::postable;
use super::script::Script;
use super::walk::{Visit, walk};
use crate::interpret::Generator;
use crate::number::{Rat, decimal};
use crate::system::{Form, Obligation, Part, Probe, Region, Requirement, Scope, System, Type, Value};
use parameters::Parameters;
use screen::Screen;
#[cfg(test)]
pub use search::neighbour;
use search::{Lead, Search, Suspicion};

/// The operations of a look at effort 1: for the runs, for the search, and for the means at what that finds.
const RUN_BUDGET: u64 = 130_000;
const SEARCH_BUDGET: u64 = 140_000;
const MEAN_BUDGET: u64 = 90_000;
/// The search and the means get up to so many times their budget while there are far branches to follow.
const OVERTIME: u64 = 5;
/// What an operation in exact arithmetic counts as.
const EXACT_COST: u64 = 12;
/// A look has at least about this many rounds, each with its own parameters and run.
const ROUNDS: u64 = 8;
const STEPS: usize = 12;
/// The tries at parameters that meet the assumptions.
const TRIES: usize = 100;
/// The operations for timing runs in one round, and for all requirements at one place.
const CLOCK_WORK: u64 = 25_000;
const PLACE_WORK: u64 = 150_000;
/// The operations of an exact check, and what one that ends quickly counts as.
const CHECK_WORK: u64 = 2_000_000;
const QUICK_CHECK_WORK: u64 = 8_000;
/// How many checks may come to nothing in one stage of the look.
const FALSE_ALARMS: u32 = 2;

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
    search: Search<'a>,
    /// The operations of the present stage, but for those of the search.
    spent: u64,
    /// What the work at a state is multiplied by, since each outcome that is tried copies the state.
    bulk: u64,
    false_alarms: u32,
    /// The requirements that have just raised a false alarm, and rest until the next round or lead.
    resting: Vec<(usize, usize)>,
}

pub fn second_look(system: &System, obligations: &[Obligation], review: &Review) -> Option<Objection> {
    let generator = Generator::seed_from_u64(0);
    let bulk = 1 + system.model.vars.iter().map(|var| entries(&var.ty)).sum::<usize>() as u64 / 2_000;
    let (search, resting) = (Search::new(system, obligations), Vec::new());
    let mut look =
        Look { system, obligations, review, generator, search, spent: 0, bulk, false_alarms: 0, resting };
    let effort = u64::from(review.effort);
    look.follow_runs(RUN_BUDGET * effort)
        .or_else(|| look.explore(SEARCH_BUDGET * effort))
        .or_else(|| look.follow_leads(MEAN_BUDGET * effort))
}

/// Each requirement, with the position of its obligation and its own position in that.
fn owed(obligations: &[Obligation]) -> impl Iterator<Item = ((usize, usize), &Requirement)> {
    let complete = obligations.iter().enumerate().filter(|(_, obligation)| obligation.is_complete);
    complete.flat_map(|(at, it)| it.requirements.iter().enumerate().map(move |(own, owed)| ((at, own), owed)))
}

fn entries(ty: &Type) -> usize {
    if let Type::Array(entry, size) = ty { size * entries(entry) } else { 1 }
}

impl Look<'_> {
    fn begin_stage(&mut self) {
        (self.spent, self.false_alarms) = (0, 0);
    }

    fn is_patient(&self) -> bool {
        self.false_alarms < FALSE_ALARMS.saturating_mul(self.review.effort)
    }

    fn follow_runs(&mut self, budget: u64) -> Option<Objection> {
        let mut round = 0;
        while self.spent < budget && self.is_patient() {
            if let Some(objection) = self.round(round) {
                return Some(objection);
            }
            round += 1;
        }
        None
    }

    /// Runs the search, and checks at once where a fact or a single step seems to fail.
    fn explore(&mut self, budget: u64) -> Option<Objection> {
        self.begin_stage();
        let limit = |search: &Search| if search.has_far_frontier() { budget * OVERTIME } else { budget };
        while self.spent + self.search.work() < limit(&self.search) && self.is_patient() {
            self.search.advance(2 * limit(&self.search));
            if let Some(objection) = self.search.suspect().and_then(|lead| self.confirm(lead)) {
                return Some(objection);
            }
        }
        None
    }

    fn confirm(&mut self, lead: Lead) -> Option<Objection> {
        self.resting.clear();
        let is_breached = |form: &Form| match form {
            Form::BodyDefined(proc) => *proc == lead.proc && lead.suspicion == Some(Suspicion::Fault),
            Form::KeepsInvariant(proc) => *proc == lead.proc && lead.suspicion == Some(Suspicion::Escape),
            _ => false,
        };
        match owed(self.obligations).find(|(_, requirement)| is_breached(&requirement.form)) {
            Some((position, requirement)) => self.check(position, requirement, &lead.probe),
            None => self.try_lead(lead, |form| matches!(form, Form::Fact(_) | Form::Defined(_))),
        }
    }

    /// Tries the means, and all else that the search does not see for itself, at the places that it has kept.
    fn follow_leads(&mut self, budget: u64) -> Option<Objection> {
        self.begin_stage();
        let limit = |search: &Search| if search.has_far_leads() { budget * OVERTIME } else { budget };
        while self.spent < limit(&self.search) && self.is_patient() {
            let lead = self.search.next_lead()?;
            self.resting.clear();
            let is_unseen = |form: &Form| !matches!(form, Form::BodyDefined(_) | Form::KeepsInvariant(_));
            if let Some(objection) = self.try_lead(lead, is_unseen) {
                return Some(objection);
            }
        }
        None
    }

    fn try_lead(&mut self, lead: Lead, is_wanted: impl Fn(&Form) -> bool) -> Option<Objection> {
        let Lead { probe, level, .. } = lead;
        self.try_at(&probe, |owed| is_wanted(&owed.form)).or_else(|| {
            let probe = Probe { r: Some(level?), ..probe };
            self.try_at(&probe, |owed| owed.takes_level() && is_wanted(&owed.form))
        })
    }

    fn round(&mut self, round: u64) -> Option<Objection> {
        let deadline = self.spent + RUN_BUDGET / ROUNDS;
        self.resting.clear();
        let start =
            Probe { params: self.parameters(round)?, state: None, winner: None, r: None, draws: Vec::new() };
        let r = Some(Rat::from([0, 1, 5, 40][round as usize % 4]));
        if let Some(objection) = self.try_at(&Probe { r, ..start.clone() }, |_| true) {
            return Some(objection);
        }
        let (mut visits, work) = walk(self.system, &start.params, round, STEPS, false);
        self.spent += work * EXACT_COST;
        // Where the budget allows only a few states, they are not always the first.
        let first = round as usize * 5 % visits.len().max(1);
        visits.rotate_left(first);
        if round < ROUNDS {
            self.search.seed(&start);
            visits.iter().step_by(STEPS / 2).for_each(|visit| self.search.seed(&visit.probe));
        }
        for Visit { probe, is_exact, .. } in visits {
            let objection =
                self.try_at(&probe, |_| true).or_else(|| is_exact.then(|| self.hypotheses(&probe))?);
            if objection.is_some() || self.spent > deadline {
                return objection.or_else(|| self.time(start, round));
            }
        }
        self.time(start, round)
    }

    /// Two rounds in three move one or two parameters to an edge.
    fn parameters(&mut self, round: u64) -> Option<Vec<Value>> {
        let mut parameters = Parameters::new(&self.system.model);
        let mut params = match parameters.inside(TRIES, &mut self.generator) {
            Ok(params) => Some(params),
            Err(best) => self.search.mend(best).filter(|params| parameters.are_valid(params)),
        };
        if let Some(params) = &mut params {
            (0..round % 3).for_each(|_| parameters.push_to_edge(params, &mut self.generator));
        }
        self.spent += 1_000 + parameters.work();
        params
    }

    fn time(&mut self, probe: Probe, round: u64) -> Option<Objection> {
        let bound = round.is_multiple_of(6).then(|| (self.review.time_bound)(&probe.params))??;
        self.spent += CLOCK_WORK;
        let mean = clock::overrun(self.system, &probe.params, bound, CLOCK_WORK)?;
        let [mean, bound] = [mean, bound].map(|time| decimal(time, 4));
        Some(Objection::Doubted {
            part: Part::Reach,
            probe,
            message: format!("runs take {mean} on average, but the time bound is {bound}"),
        })
    }

    fn try_at(&mut self, probe: &Probe, is_wanted: impl Fn(&Requirement) -> bool) -> Option<Objection> {
        let mut screen = Screen::new(Place::new(self.system, probe, &[], Script::new()));
        let mut objection = None;
        for (position, requirement) in owed(self.obligations).filter(|(_, it)| is_wanted(it)) {
            if objection.is_some() || screen.place.machine.work > PLACE_WORK {
                break;
            }
            if !self.resting.contains(&position) && screen.suspects(requirement) {
                objection = self.check(position, requirement, probe);
            }
        }
        let entries = probe.state.iter().flat_map(|state| &state.vars).map(|value| match value {
            Value::List(items) => items.len() as u64,
            _ => 1,
        });
        self.spent += (300 + screen.place.machine.work) * self.bulk.max(1 + entries.sum::<u64>() / 500);
        objection
    }

    fn check(&mut self, position: (usize, usize), owed: &Requirement, probe: &Probe) -> Option<Objection> {
        let finding = examine_within(self.system, owed, probe, CHECK_WORK);
        match finding {
            Finding::Violated(violation) => {
                let ((obligation, requirement), mut probe) = (position, probe.clone());
                probe.r = probe.r.filter(|_| owed.takes_level());
                return Some(Objection::Violated { obligation, requirement, probe, violation });
            }
            // Floats tie, or the step fails in another way. That is quickly seen.
            Finding::Outside | Finding::Holds => self.spent += QUICK_CHECK_WORK,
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
