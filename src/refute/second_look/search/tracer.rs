//! Reads all that the obligations read at a point: the assumptions, the invariant and the witnesses, then one step,
//! and then the invariant and the witnesses again.

use std::sync::Arc;

use super::dice::Dice;
use super::point::{Pending, Point};
use super::recorder::Recorder;
use super::trace::{Suspicion, Trace, name};
use crate::interpret::{Data, Float, Machine, Run, Scalar, Stop, World};
use crate::source::Span;
use crate::system::{
    Amount, Clause, Compare, Expr, ExprKind, Form, Function, Obligation, Operand, ProcId, Requirement, Scope,
    System, Test, Yield,
};

/// What a trace costs before it reads anything, in operations.
const SETUP_WORK: u64 = 40;

pub struct Tracer<'a> {
    pub system: &'a System,
    /// The operations so far.
    pub work: u64,
    /// The count of operations at which to give up what is being done.
    pub deadline: u64,
    requirements: Vec<&'a Requirement>,
    /// The witnesses that are read after a step.
    witnesses: Vec<&'a Arc<Function>>,
    machine: Machine<'a, Float, Dice>,
}

fn witness(form: &Form) -> Option<&Arc<Function>> {
    match form {
        Form::Drift(drift) => drift.witness.as_ref(),
        Form::Descent(descent) => Some(&descent.variant),
        Form::Start(start) => Some(&start.witness),
        _ => None,
    }
}

/// The entries of a value, each of which may have to be copied.
fn size(data: &Data<Float>) -> u64 {
    if let Data::List(items) = data { items.len() as u64 * items.front().map_or(1, size) } else { 1 }
}

impl<'a> Tracer<'a> {
    pub fn new(system: &'a System, obligations: &'a [Obligation]) -> Self {
        let complete = obligations.iter().filter(|obligation| obligation.is_complete);
        let mut requirements: Vec<_> = complete.flat_map(|obligation| &obligation.requirements).collect();
        // The step itself shows these.
        requirements.retain(|it| !matches!(it.form, Form::BodyDefined(_) | Form::KeepsInvariant(_)));
        let mut witnesses: Vec<&Arc<Function>> = Vec::new();
        for witness in requirements.iter().filter_map(|requirement| witness(&requirement.form)) {
            if !witness.is_per_proc() && !witnesses.iter().any(|known| Arc::ptr_eq(known, witness)) {
                witnesses.push(witness);
            }
        }
        let machine = Machine::new(&system.model, &[], Dice::default());
        Self { system, work: 0, deadline: u64::MAX, requirements, witnesses, machine }
    }

    /// Whether some witness is read as a procedure is about to run.
    pub fn reads_before_procs(&self) -> bool {
        self.requirements.iter().any(|requirement| requirement.region.before.is_some())
    }

    pub fn is_spent(&self) -> bool {
        self.work > self.deadline
    }

    /// The point is given the outcomes and the wait that the step had, where its own were impossible.
    pub fn trace(&mut self, point: &mut Point, guide: Option<&Trace>) -> Trace {
        let machine = &mut self.machine;
        // Calls are remembered by the count of operations, which starts again.
        machine.memos.iter_mut().for_each(|memo| memo.epoch = 0);
        machine.work =
            SETUP_WORK + 4 * point.pending.len() as u64 + point.vars.iter().map(size).sum::<u64>() / 8;
        machine.params.clone_from(&point.params);
        machine.observations.clear();
        machine.chance.notes.clear();
        machine.chance.outcomes = std::mem::take(&mut point.draws);
        match point.proc {
            Some(_) => point.fill(&mut machine.world),
            None => machine.world = World::blank(self.system.model.vars.iter().map(|var| &var.ty)),
        }
        let mut reader = Reader {
            system: self.system,
            recorder: Recorder { machine, trace: Trace::default(), guide, context: 0 },
            level: Float::from_f64(point.level),
            args: Vec::new(),
            known: Vec::new(),
        };
        let ran = reader.all(point, &self.requirements, &self.witnesses);
        let mut trace = reader.recorder.trace;
        trace.is_cut_short |= matches!(ran, Err(Stop::Undecided));
        trace.draws = std::mem::take(&mut self.machine.chance.drawn);
        point.draws = std::mem::take(&mut self.machine.chance.outcomes);
        trace.work = self.machine.work;
        self.work += trace.work;
        trace
    }
}

/// One trace in the making.
struct Reader<'a, 't> {
    system: &'a System,
    recorder: Recorder<'a, 't>,
    level: Float,
    /// Those of the event that is about to run.
    args: Vec<Data<Float>>,
    /// The clauses that have been read in the present state, by span and name. Many requirements share each.
    known: Vec<(Span, &'a str, Data<Float>)>,
}

impl<'a> Reader<'a, '_> {
    fn all(
        &mut self,
        point: &mut Point,
        owed: &[&'a Requirement],
        witnesses: &[&'a Arc<Function>],
    ) -> Run<()> {
        let (model, certificate) = (&self.system.model, &self.system.certificate);
        self.recorder.context = name(point.proc.is_some());
        model.assumptions.iter().for_each(|clause| self.require(clause, &clause.expr));
        if point.proc.is_some() {
            certificate.invariant.iter().for_each(|clause| self.require(clause, &clause.expr));
        }
        if self.recorder.guide.is_some_and(|guide| guide.is_head) {
            return Ok(());
        }
        let body = match point.proc {
            None => {
                self.requirements(owed, |it| it.region.scope == Scope::Parameters);
                &model.start
            }
            Some(proc) => {
                let is_live = !self.in_goal()?;
                let applies = |it: &Requirement, before| {
                    let scope = it.region.scope;
                    it.region.before == before
                        && (scope == Scope::Invariant || scope == Scope::Live && is_live)
                };
                self.requirements(owed, |it| applies(it, None));
                if !(is_live || certificate.always) || !self.fire(point, proc)? {
                    return Ok(());
                }
                self.requirements(owed, |it| applies(it, Some(proc)));
                &model.procs[proc]
            }
        };
        self.recorder.machine.enter(body.frame, &std::mem::take(&mut self.args));
        let stays = self.recorder.block(&body.body).and_then(|()| self.stays_in_invariant());
        match stays {
            Ok(true) => return self.arrive(witnesses),
            Ok(false) => self.recorder.trace.suspicion = Some(Suspicion::Escape),
            Err(Stop::Undefined(_)) => self.recorder.trace.suspicion = Some(Suspicion::Fault),
            Err(stop) => return Err(stop),
        }
        Ok(())
    }

    /// Reads each conjunct by itself, so that all that are false are known.
    fn require(&mut self, clause: &Clause, conjunct: &Expr) {
        if let ExprKind::And(parts) = &conjunct.kind {
            return parts.iter().for_each(|part| self.require(clause, part));
        }
        let first = self.recorder.trace.marks.len();
        self.recorder.machine.enter(clause.frame, &[]);
        let holds = matches!(self.recorder.condition(conjunct), Ok(true));
        let trace = &mut self.recorder.trace;
        if !holds {
            trace.broken.push(first..trace.marks.len());
        } else if let Some(last) = trace.marks[first..].last_mut() {
            last.is_binding =
                !matches!(conjunct.kind, ExprKind::Or(_) | ExprKind::If(..) | ExprKind::Call(..));
        }
    }

    fn read(&mut self, name: &'a str, clause: &Clause, takes_level: bool) -> Run<Data<Float>> {
        if let Some((.., value)) = self.known.iter().find(|known| known.0 == clause.span && known.1 == name) {
            return Ok(value.clone());
        }
        self.recorder.trace.reads_level |= takes_level;
        let level = [Data::Number(self.level)];
        self.recorder.machine.enter(clause.frame, if takes_level { &level } else { &self.args });
        let value = self.recorder.value(&clause.expr)?;
        self.known.push((clause.span, name, value.clone()));
        Ok(value)
    }

    fn holds(&mut self, name: &'a str, clause: &Clause) -> Run<bool> {
        Ok(matches!(self.read(name, clause, false)?, Data::Bool(true)))
    }

    fn operand(&mut self, operand: &'a Operand) -> Run<Data<Float>> {
        self.read(&operand.name, &operand.clause, operand.takes_level)
    }

    fn in_goal(&mut self) -> Run<bool> {
        self.system.certificate.goal.as_ref().map_or(Ok(false), |goal| self.holds("goal", goal))
    }

    fn requirements(&mut self, owed: &[&'a Requirement], applies: impl Fn(&Requirement) -> bool) {
        for requirement in owed.iter().filter(|requirement| applies(requirement)) {
            match self.requirement(requirement) {
                Ok(true) => {}
                Ok(false) | Err(Stop::Undefined(_)) => self.recorder.trace.suspicion = Some(Suspicion::Fact),
                Err(_) => self.recorder.trace.is_cut_short = true,
            }
        }
    }

    /// Reads what it reads before the step. False if it is a fact that does not hold.
    fn requirement(&mut self, requirement: &'a Requirement) -> Run<bool> {
        self.recorder.machine.work += 3;
        for premise in &requirement.region.premises {
            if !self.test(premise)? {
                return Ok(true);
            }
        }
        let form = &requirement.form;
        let piece = witness(form).filter(|_| requirement.region.scope != Scope::Parameters);
        if let Some((witness, piece)) = piece.and_then(|it| Some((it, it.piece(requirement.region.before)?)))
        {
            self.read(witness.name, &piece.value, false)?;
        }
        match form {
            Form::Fact(test) => return self.test(test),
            Form::Defined(operand) => drop(self.operand(operand)?),
            Form::Descent(descent) => drop((self.operand(&descent.drop)?, self.operand(&descent.chance)?)),
            Form::Start(start) => {
                drop(start.bound.as_ref().map(|(_, bound)| self.operand(bound)).transpose()?)
            }
            Form::Drift(drift) => {
                for charge in drift.cost.iter().chain(&drift.income) {
                    if let Yield::Amount(Amount::Integral(clause)) | Yield::Change(clause) = &charge.per {
                        self.read(&charge.name, clause, false)?;
                    }
                }
            }
            _ => {}
        }
        Ok(true)
    }

    fn test(&mut self, test: &'a Test) -> Run<bool> {
        match test {
            Test::Is(condition, wanted) => {
                Ok(matches!(self.operand(condition)?, Data::Bool(it) if it == *wanted))
            }
            Test::Compare(a, relation, b) => match (self.operand(a)?, self.operand(b)?) {
                (Data::Number(a), Data::Number(b)) => {
                    self.recorder.compare(name(std::ptr::from_ref(test).addr()), &a, *relation, &b)
                }
                _ => Ok(true),
            },
            Test::Pending => {
                let is_stuck =
                    self.recorder.machine.world.pending() == 0 && self.recorder.machine.is_stuck()?;
                self.recorder.machine.chance.notes.clear();
                Ok(!is_stuck)
            }
        }
    }

    fn exceeds(&mut self, what: (&str, ProcId), a: f64, relation: Compare, b: f64) -> Run<bool> {
        self.recorder.compare(name(what), &Float::from_f64(a), relation, &Float::from_f64(b))
    }

    /// Takes the procedure's event from the queue, if it can be the next. What stands in the way is marked.
    fn fire(&mut self, point: &mut Point, proc: ProcId) -> Run<bool> {
        self.recorder.context = name(proc);
        let earliest = |is_own: bool| {
            let events = point.pending.iter().filter(|pending| (pending.proc == proc) == is_own);
            events.filter_map(Pending::delay).reduce(f64::min)
        };
        let (own, rival) = (earliest(true), earliest(false));
        if let Some(rate) = &self.system.model.procs[proc].standing {
            self.recorder.machine.enter(rate.frame, &[]);
            let Data::Number(rate) = self.recorder.value(&rate.expr)? else { return Ok(false) };
            if !self.exceeds(("rate", proc), rate.to_f64(), Compare::Gt, 0.0)? {
                return Ok(false);
            }
        } else {
            let count = point.pending.iter().filter(|pending| pending.proc == proc).count();
            if !self.exceeds(("count", proc), count as f64, Compare::Gt, 0.0)? {
                return Ok(false);
            }
        }
        let event = if point.is_timed() {
            if let Some((own, rival)) = own.zip(rival)
                && !self.exceeds(("lead", proc), rival, Compare::Ge, own)?
            {
                return Ok(false);
            }
            let world = &mut self.recorder.machine.world;
            let first = world.events.iter().position(|event| event.proc == proc);
            // A tie may be lost. Under a guide the event fires all the same.
            let first = first.filter(|at| *at == 0 || self.recorder.guide.is_some());
            let Some(event) = first.and_then(|at| world.events.remove(at)) else { return Ok(false) };
            world.now = event.when;
            Some(event)
        } else {
            let room = own.into_iter().chain(rival).fold(f64::INFINITY, f64::min);
            if room.is_finite() && !self.exceeds(("room", proc), room, Compare::Gt, 0.0)? {
                return Ok(false);
            }
            if point.wait >= room && room > 0.0 && self.recorder.guide.is_none() {
                point.wait = room / 2.0;
            }
            self.recorder.trace.room = Some(room);
            let world = &mut self.recorder.machine.world;
            world.now = world.now.add(&Float::from_f64(point.wait));
            world.sources.iter().position(|source| source.proc == proc).map(|at| world.sources.remove(at))
        };
        self.args = event.map_or(Vec::new(), |event| event.args);
        self.known.clear();
        Ok(true)
    }

    /// After the step.
    fn stays_in_invariant(&mut self) -> Run<bool> {
        let certificate = &self.system.certificate;
        self.known.clear();
        self.recorder.context = name((self.recorder.context, "after"));
        if !certificate.always && self.in_goal()? {
            return Ok(true);
        }
        for clause in &certificate.invariant {
            self.recorder.machine.enter(clause.frame, &[]);
            if !self.recorder.condition(&clause.expr)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Reads the witnesses where the step ends.
    fn arrive(&mut self, witnesses: &[&'a Arc<Function>]) -> Run<()> {
        'witnesses: for witness in witnesses {
            for stop in &witness.stops {
                if self.holds(stop.name, &stop.condition)? {
                    continue 'witnesses;
                }
            }
            let Some(piece) = witness.piece(None) else { continue };
            if !piece.exempt.as_ref().map_or(Ok(false), |exempt| self.holds("exempt", exempt))? {
                self.read(witness.name, &piece.value, false)?;
            }
        }
        Ok(())
    }
}
