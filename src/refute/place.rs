//! A machine at a probe: whether the probe lies in a region, and what clauses read there.

use super::posts::Postable;
use crate::interpret::{Chance, Data, Machine, Posted, Run, Scalar, Stop, World};
use crate::system::{
    Clause, Compare, ExprKind, Function, Operand, Probe, ProcId, Region, Scope, System, Test,
};

pub struct Place<'a, N: Scalar, C> {
    pub system: &'a System,
    pub probe: &'a Probe,
    pub machine: Machine<'a, N, C>,
    /// The probe's state between events.
    between: World<N>,
    /// Whether that is one of the invariant's states.
    is_invariant: Option<bool>,
    /// Whether there is no state yet, so that the step is `p0`.
    pub is_start: bool,
    /// The state at which clauses are read, and from which each run starts.
    pub origin: World<N>,
    /// The event that has left the queue already, if the region lies before a procedure.
    pub dequeued: Option<Posted<N>>,
    /// The level r.
    pub level: Option<N>,
    /// U − d(r), once a run has needed it.
    pub threshold: Option<N>,
    /// The procedure that won the race of the latest run.
    pub winner: Option<ProcId>,
}

impl<'a, N: Scalar, C: Chance<N>> Place<'a, N, C> {
    pub fn new(system: &'a System, probe: &'a Probe, postable: &[Postable], chance: C) -> Self {
        let mut machine = Machine::new(&system.model, &probe.params, chance);
        if let Some(state) = &probe.state {
            machine.world = World::from_state(state);
            // A probe can only come close to an irrational rate, so the rate's enclosure takes that number's place.
            for (posted, source) in machine.world.sources.iter_mut().zip(&state.sources) {
                let rate = postable.get(source.proc).and_then(|postable| postable.rate_of(source));
                let rate = rate.filter(|rate| rate.exact().is_none());
                if let Some(Ok(enclosure)) =
                    rate.map(|rate| N::from_rat(rate.lo()).hull(&N::from_rat(rate.hi())))
                {
                    posted.when = enclosure;
                }
            }
        }
        Self {
            system,
            probe,
            between: machine.world.clone(),
            is_invariant: None,
            is_start: probe.state.is_none(),
            origin: machine.world.clone(),
            machine,
            dequeued: None,
            level: probe.r.as_ref().map(N::from_rat),
            threshold: None,
            winner: None,
        }
    }

    /// Whether the probe lies in the region, given that it meets the assumptions. If so, clauses are read there.
    pub fn enter(&mut self, region: &Region) -> Run<bool> {
        if self.is_start != (region.scope == Scope::Parameters) {
            return Ok(false);
        }
        self.machine.world.restore(&self.between);
        let is_inside =
            self.is_start || (self.in_invariant()? && !(region.scope == Scope::Live && self.in_goal()?));
        if !is_inside || !self.move_before(region.before)? {
            return Ok(false);
        }
        for premise in &region.premises {
            if !self.sets_level(premise)? && !self.test(premise)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A state where the invariant is undefined is none of its states.
    fn in_invariant(&mut self) -> Run<bool> {
        if let Some(known) = self.is_invariant {
            return Ok(known);
        }
        let holds = match self.machine.first_false(&self.system.certificate.invariant) {
            Err(Stop::Undefined(_)) => false,
            broken => broken?.is_none(),
        };
        Ok(*self.is_invariant.insert(holds))
    }

    /// The procedure that the probe's winner, or else its first timed event, belongs to.
    pub fn next_proc(&self) -> Option<ProcId> {
        let state = self.probe.state.as_ref()?;
        match &self.probe.winner {
            Some((at, _)) => {
                Some(state.sources.get(*at).map_or_else(|| at - state.sources.len(), |it| it.proc))
            }
            None => state.events.first().map(|event| event.proc),
        }
    }

    /// Reads clauses between events or, if the probe's next event is one of `proc`, as that is about to run.
    pub fn move_before(&mut self, proc: Option<ProcId>) -> Run<bool> {
        (self.level, self.threshold) = (self.probe.r.as_ref().map(N::from_rat), None);
        self.machine.world.restore(&self.between);
        self.dequeued =
            proc.filter(|_| proc == self.next_proc()).map_or(Ok(None), |proc| self.dequeue(proc))?;
        self.origin.restore(&self.machine.world);
        Ok(self.owner() == proc)
    }

    /// A source wins after a positive wait with probability 1.
    fn dequeue(&mut self, proc: ProcId) -> Run<Option<Posted<N>>> {
        let (Some(state), Some((source, time))) = (&self.probe.state, &self.probe.winner) else {
            let world = &mut self.machine.world;
            return Ok(world.events.pop_front().inspect(|event| world.now = event.when.clone()));
        };
        if *time <= state.now || state.events.first().is_some_and(|first| *time >= first.time) {
            return Ok(None);
        }
        self.machine.world.now = N::from_rat(time);
        if *source < state.sources.len() {
            return Ok(Some(self.machine.world.sources.remove(*source)));
        }
        Ok(self.machine.standing_sources()?.into_iter().find(|standing| standing.proc == proc))
    }

    /// Without a level, the premise `x <= r` gives the least one that meets it.
    fn sets_level(&mut self, premise: &Test) -> Run<bool> {
        let Test::Compare(x, Compare::Le, r) = premise else { return Ok(false) };
        let is_level = r.takes_level && matches!(r.clause.expr.kind, ExprKind::Local(0));
        if self.level.is_some() || x.takes_level || !is_level {
            return Ok(false);
        }
        let x = self.operand(x)?;
        self.level = Some(if x.signum()?.is_lt() { N::zero() } else { x });
        Ok(true)
    }

    /// The procedure that is about to run.
    pub fn owner(&self) -> Option<ProcId> {
        self.dequeued.as_ref().map(|event| event.proc)
    }

    pub fn return_to_origin(&mut self) {
        self.machine.world.restore(&self.origin);
    }

    /// Whether there is no step to take.
    pub fn is_stuck(&mut self) -> Run<bool> {
        self.return_to_origin();
        Ok(!self.is_start && self.dequeued.is_none() && self.machine.is_stuck()?)
    }

    /// Of the machine's present state.
    pub fn in_goal(&mut self) -> Run<bool> {
        self.system.certificate.goal.as_ref().map_or(Ok(false), |goal| self.machine.holds(goal, &[]))
    }

    fn arguments(&mut self, takes_level: bool) -> Vec<Data<N>> {
        self.return_to_origin();
        match &self.dequeued {
            _ if takes_level => vec![Data::Number(self.level.get_or_insert_with(N::zero).clone())],
            Some(event) => event.args.clone(),
            None => Vec::new(),
        }
    }

    fn number(&mut self, clause: &Clause, takes_level: bool) -> Run<N> {
        let args = self.arguments(takes_level);
        self.machine.read(clause, &args)
    }

    pub fn operand(&mut self, operand: &Operand) -> Run<N> {
        self.number(&operand.clause, operand.takes_level)
    }

    /// An operand of any type.
    pub fn value(&mut self, operand: &Operand) -> Run<Data<N>> {
        let args = self.arguments(operand.takes_level);
        self.machine.enter(operand.clause.frame, &args);
        self.machine.finite_value(&operand.clause.expr)
    }

    /// A witness where the step starts, outside its stops and its exempt set.
    pub fn before_step(&mut self, witness: &Function) -> Run<N> {
        self.number(&witness.piece(self.owner()).ok_or(Stop::Undecided)?.value, false)
    }

    /// The variant, if it is at most the level. Without a level, it becomes that.
    pub fn height_within_level(&mut self, variant: &Function) -> Run<Option<N>> {
        let height = self.before_step(variant)?;
        let is_within = match &self.level {
            Some(level) => height.order(level)?.is_le(),
            None => self.level.insert(height.clone()).signum()?.is_ge(),
        };
        Ok(is_within.then_some(height))
    }

    pub fn test(&mut self, test: &Test) -> Run<bool> {
        Ok(match test {
            Test::Is(condition, wanted) => matches!(self.value(condition)?, Data::Bool(it) if it == *wanted),
            Test::Compare(a, relation, b) => relation.accepts(self.operand(a)?.order(&self.operand(b)?)?),
            Test::Pending => !self.is_stuck()?,
        })
    }
}
