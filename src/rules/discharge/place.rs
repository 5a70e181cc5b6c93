//! A set of states at which an obligation is asked: a symbolic state with hypotheses.

use crate::solve::Solver;
use crate::system::{Probe, ProcId};
use crate::term::{Bool, Domain, Facts, Num, Rewrite, Role, Symbol, Valuation};
use crate::wp::{Arrival, Concrete, Context, Dequeued, EventId, Outcomes, Reading, State};

#[derive(Clone, Copy)]
enum Winner {
    Timed(EventId),
    Source { proc: ProcId, at: usize, delay: Num },
}

#[derive(Clone)]
pub struct Place {
    pub facts: Facts,
    /// A state between events, in the unknowns that the facts leave.
    pub origin: State,
    is_start: bool,
    /// Whether the state stays as it is when the facts grow, so that formulas about it keep their text.
    is_literal: bool,
    /// What has left the queue since, if anything.
    winner: Option<Winner>,
}

impl Place {
    pub(super) fn start(cx: &Context) -> Self {
        Self {
            facts: Facts::default(),
            origin: State::initial(&cx.system.model),
            is_start: true,
            is_literal: false,
            winner: None,
        }
    }

    pub(super) fn moved_to(&self, origin: State) -> Self {
        Self { facts: self.facts.clone(), origin, is_start: false, winner: None, ..*self }
    }

    pub(super) fn literal(&self) -> Self {
        Self { is_literal: true, ..self.clone() }
    }

    /// The same place under facts that extend its own.
    pub(super) fn under(&self, facts: Facts) -> Self {
        if self.is_literal {
            return Self { facts, ..self.clone() };
        }
        let mut reducer = facts.reducer();
        let origin = self.origin.rewritten(&mut reducer);
        let winner = self.winner.map(|winner| match winner {
            Winner::Source { proc, at, delay } => Winner::Source { proc, at, delay: reducer.num(delay) },
            timed => timed,
        });
        drop(reducer);
        Self { facts, origin, winner, ..*self }
    }

    /// The part where a formula holds, unless there plainly is none.
    pub fn narrowed(&self, formula: Bool) -> Option<Self> {
        if formula.is_true() { Some(self.clone()) } else { Some(self.under(self.facts.and(formula)?)) }
    }

    /// The part where a formula holds, unless the solver shows that there is none.
    pub fn inhabited(&self, formula: Bool, solver: &mut Solver) -> Option<Self> {
        self.narrowed(formula).filter(|place| formula.is_true() || !solver.refutes(place.facts.formula()))
    }

    /// The part where a timed event is the earliest. That implies its presence, which is taken first since it often
    /// settles that no other event is there to compare it with.
    fn led_by(&self, id: EventId) -> Option<Self> {
        let place = self.narrowed(self.origin.event(id).present)?;
        place.narrowed(place.origin.leads(Some(id)))
    }

    /// The ways in which `proc` can be dequeued here, with `delay` for the time that a source takes. Sources of
    /// one rate differ in nothing but their arguments, which are arbitrary, so one stands for all.
    pub fn dequeues(&self, proc: ProcId, delay: Symbol) -> Vec<Self> {
        let (state, delay) = (&self.origin, delay.num());
        let won_by = |winner| Self { winner: Some(winner), ..self.clone() };
        let timed = state.heads_of(proc).filter_map(|(id, _)| won_by(Winner::Timed(id)).led_by(id));
        let sources = state.pending[proc].sources.iter().enumerate().filter_map(|(at, alike)| {
            let possible = Some(alike.count.ge(1) & state.is_quiet_for(delay)).filter(|it| !it.is_false())?;
            won_by(Winner::Source { proc, at, delay }).narrowed(possible)
        });
        timed.chain(sources).collect()
    }

    /// The places in this one where the witnesses of `proc`, or the global ones, are read.
    pub fn readings(&self, proc: Option<ProcId>) -> Vec<Self> {
        match proc {
            // A wait of exactly 0 has probability 0.
            Some(proc) => {
                self.dequeues(proc, Symbol::new("dequeue.delay", "wait", Domain::Positive, Role::State))
            }
            None => vec![self.clone()],
        }
    }

    pub fn dequeued(&self) -> Option<Dequeued> {
        self.winner.map(|winner| match winner {
            Winner::Timed(id) => self.origin.fire_event(id),
            Winner::Source { proc, at, delay } => self.origin.fire_source(proc, at, delay),
        })
    }

    pub fn reading(&self) -> Reading {
        self.dequeued().map_or_else(|| Reading::between(self.origin.clone()), Reading::from)
    }

    /// The parts where a step exists, one for each timed event that may be the earliest, with that step.
    pub fn steps(&self, cx: &Context, solver: &mut Solver) -> Vec<(Self, Outcomes<Arrival>)> {
        if let Some(Dequeued { proc, args, state }) = self.dequeued() {
            let step = || (self.clone(), cx.finish(cx.run(&cx.system.model.procs[proc], &args, state)));
            return Vec::from_iter((!solver.refutes(self.facts.formula())).then(step));
        }
        let led = self.origin.heads().filter_map(|(id, _)| Some((Some(id), self.led_by(id)?)));
        let unled =
            self.narrowed(self.origin.leads(None) & self.origin.has_pending()).map(|place| (None, place));
        let steps = led.chain(unled).filter_map(|(leader, place)| {
            let is_whole = place.facts.formula() == self.facts.formula();
            let step = || cx.step_between(&place.origin, leader);
            let step = (is_whole || !solver.refutes(place.facts.formula())).then(step)?;
            Some((place, step))
        });
        steps.collect()
    }

    /// The concrete place that a valuation picks.
    pub(super) fn probe(&self, cx: &Context, valuation: &Valuation) -> Option<Probe> {
        let mut concrete = Concrete::new(cx, valuation);
        let mut probe =
            Probe { params: concrete.params()?, state: None, winner: None, r: None, draws: Vec::new() };
        if self.is_start {
            return Some(probe);
        }
        let source = match self.winner {
            Some(Winner::Source { proc, at, delay }) => {
                Some(((proc, at), concrete.number(self.origin.now + delay)?))
            }
            _ => None,
        };
        let (state, index) = concrete.state(&self.origin, source.as_ref().map(|(group, _)| *group))?;
        (probe.state, probe.winner) = (Some(state), index.zip(source.map(|(_, time)| time)));
        Some(probe)
    }
}
