//! One step from a probe, run again and again under different outcomes, and what is asked of its end.

use smallvec::{SmallVec, smallvec};

use super::place::Place;
use crate::interpret::{Breach, Chance, Data, Fault, Run, Scalar, Stop};
use crate::source::Span;
use crate::system::{Amount, Charge, Clause, Compare, Descent, Drift, Function, ProcId, SeriesId, Yield};

/// Random choices that can be made again.
pub trait Choices<N: Scalar>: Chance<N> {
    /// A run is about to start.
    fn rewind(&mut self);

    /// A uniform sample between 0 and 1, which picks an instant of the step.
    fn instant(&mut self) -> Run<N>;

    /// Something with the mean of `rate * duration`, where the rate was read at that instant.
    fn accrued(&mut self, rate: &N, duration: &N) -> Run<N> {
        rate.mul(duration)
    }
}

#[derive(Clone, Copy)]
pub enum Question<'q> {
    /// A witness after the step.
    After(&'q Function),
    /// That, plus the costs, less the income.
    Drift(&'q Drift),
    /// 1 if the variant drops, and 0 otherwise.
    Descent(&'q Descent),
    /// Whether the step leaves the invariant. With a procedure, only the steps that run it count.
    Escapes(Option<ProcId>),
    /// Whether it does something undefined.
    Faults(Option<ProcId>),
    /// Whether it does either.
    Fails,
    /// Whether the clause is undefined or negative at one of its observations of the series.
    Mismeasures(SeriesId, &'q Clause),
}

pub struct Outcome<N> {
    /// The answer to the question, with 1 for yes.
    pub value: N,
    /// What a table shows: the witness after the step, if there is one, and each charge.
    pub parts: SmallVec<[N; 3]>,
    /// The name of the stop where the step ends, or `exempt`.
    pub landing: Option<&'static str>,
    pub breach: Option<Breach>,
}

impl<N: Scalar, C: Choices<N>> Place<'_, N, C> {
    /// Takes the step under the outcomes that the choices have fixed.
    pub fn run(&mut self, question: Question) -> Run<Outcome<N>> {
        self.machine.work += 20 + (self.origin.vars.len() + self.origin.pending()) as u64;
        self.machine.chance.rewind();
        self.winner = None;
        let breach = match question {
            Question::After(witness) => return self.step(None).and_then(|_| self.arrive(witness)),
            Question::Drift(drift) => return self.balance(drift),
            Question::Descent(descent) => return self.descend(descent),
            Question::Escapes(only) => self.breach(only)?.filter(|it| matches!(it, Breach::Invariant(_))),
            Question::Faults(only) => self.breach(only)?.filter(|it| matches!(it, Breach::Fault(_))),
            Question::Fails => self.breach(None)?,
            Question::Mismeasures(series, clause) => self.mismeasure(series, clause)?.map(Breach::Fault),
        };
        let value = N::from_f64(f64::from(breach.is_some()));
        Ok(Outcome { value, parts: SmallVec::new(), landing: None, breach })
    }

    /// Goes on to the next state between events, unless nothing or the wrong procedure would run.
    fn step(&mut self, only: Option<ProcId>) -> Run<bool> {
        let model = &self.system.model;
        self.return_to_origin();
        if self.is_start {
            self.machine.run(&model.start, &[])?;
        } else if let Some(event) = &self.dequeued {
            self.machine.run(&model.procs[event.proc], &event.args)?;
        } else {
            let event = self.machine.dequeue()?.filter(|event| only.is_none_or(|only| only == event.proc));
            let Some(event) = event else { return Ok(false) };
            self.winner = Some(event.proc);
            self.machine.run(&model.procs[event.proc], &event.args)?;
        }
        Ok(true)
    }

    fn breach(&mut self, only: Option<ProcId>) -> Run<Option<Breach>> {
        match self.step(only).and_then(|ran| if ran { self.escape() } else { Ok(None) }) {
            Ok(broken) => Ok(broken.map(Breach::Invariant)),
            // A race that is undefined is no body's fault.
            Err(Stop::Undefined(_)) if !self.is_start && self.owner().or(self.winner).is_none() => Ok(None),
            Err(Stop::Undefined(fault)) => Ok(Some(Breach::Fault(*fault))),
            Err(stop) => Err(stop),
        }
    }

    /// The clause of the invariant that fails where it is owed.
    fn escape(&mut self) -> Run<Option<Span>> {
        let certificate = &self.system.certificate;
        if !certificate.always && self.in_goal()? {
            return Ok(None);
        }
        let broken = self.machine.first_false(&certificate.invariant)?;
        if certificate.always && broken.is_none() {
            self.in_goal()?;
        }
        Ok(broken.map(|clause| clause.span))
    }

    fn mismeasure(&mut self, series: SeriesId, clause: &Clause) -> Run<Option<Fault>> {
        match self.step(None) {
            Ok(true) => {}
            Ok(false) | Err(Stop::Undefined(_)) => return Ok(None),
            Err(stop) => return Err(stop),
        }
        for value in self.observed(series) {
            if let Some(fault) = self.misreading(clause, &[value])? {
                return Ok(Some(fault));
            }
        }
        Ok(None)
    }

    /// What is wrong with an integrand at the probe's r into the step, or at some other instant that it may last to.
    /// The clock is left there.
    pub fn misintegrates(&mut self, clause: &Clause) -> Run<Option<Fault>> {
        let room = self.origin.events.front().map(|first| first.when.sub(&self.origin.now));
        let mut waits = Vec::from_iter(self.probe.r.as_ref().map(N::from_rat));
        for share in [0.0, 0.5, 0.9921875] {
            waits.push(room.as_ref().unwrap_or(&N::from_f64(64.0)).mul(&N::from_f64(share))?);
        }
        self.return_to_origin();
        for wait in waits {
            self.machine.world.now = self.origin.now.add(&wait);
            let lasts = room.as_ref().map_or(Ok(true), |room| wait.order(room).map(|order| order.is_lt()))?;
            if lasts && let Some(fault) = self.misreading(clause, &[])? {
                return Ok(Some(fault));
            }
        }
        Ok(None)
    }

    /// What is wrong with a measure in the machine's present state, if anything.
    fn misreading(&mut self, clause: &Clause, args: &[Data<N>]) -> Run<Option<Fault>> {
        let value = match self.machine.read(clause, args) {
            Err(Stop::Undefined(fault)) => return Ok(Some(*fault)),
            value => value?,
        };
        let message = || format!("the measure is {value}, which is negative");
        Ok(self.machine.sign(&value)?.is_lt().then(|| Fault { span: clause.span, message: message() }))
    }

    fn observed(&self, series: SeriesId) -> Vec<Data<N>> {
        let own = self.machine.observations.iter().filter(|(each, _)| *each == series);
        own.map(|(_, value)| Data::Number(value.clone())).collect()
    }

    /// The witness where it is next read, which in the per-procedure form is after one more race.
    fn arrive(&mut self, witness: &Function) -> Run<Outcome<N>> {
        let outcome =
            |value: N, landing| Outcome { parts: smallvec![value.clone()], value, landing, breach: None };
        for stop in &witness.stops {
            if self.machine.holds(&stop.condition, &[])? {
                return Ok(outcome(self.machine.read(&stop.value, &[])?, Some(stop.name)));
            }
        }
        let mut next = None;
        if witness.is_per_proc() {
            self.winner = Some(next.insert(self.machine.dequeue()?.ok_or(Stop::Undecided)?).proc);
        }
        let piece = witness.piece(next.as_ref().map(|event| event.proc)).ok_or(Stop::Undecided)?;
        let args = next.as_ref().map_or(&[][..], |event| &event.args);
        Ok(match &piece.exempt {
            Some(exempt) if self.machine.holds(exempt, args)? => outcome(N::zero(), Some("exempt")),
            _ => outcome(self.machine.read(&piece.value, args)?, None),
        })
    }

    fn descend(&mut self, descent: &Descent) -> Run<Outcome<N>> {
        let threshold = match &self.threshold {
            Some(threshold) => threshold.clone(),
            None => {
                let threshold = self.before_step(&descent.variant)?.sub(&self.operand(&descent.drop)?);
                self.threshold.insert(threshold).clone()
            }
        };
        self.step(None)?;
        let strays =
            descent.avoiding.as_ref().map_or(Ok(false), |avoided| self.machine.holds(avoided, &[]))?;
        let after = self.arrive(&descent.variant)?;
        let drops = !strays && self.machine.order(&after.value, &threshold)?.is_le();
        Ok(Outcome { value: N::from_f64(f64::from(drops)), ..after })
    }

    fn balance(&mut self, drift: &Drift) -> Run<Outcome<N>> {
        self.step(None)?;
        let mut outcome = match &drift.witness {
            Some(witness) => self.arrive(witness)?,
            None => Outcome { value: N::zero(), parts: SmallVec::new(), landing: None, breach: None },
        };
        for (at, charge) in drift.cost.iter().chain(&drift.income).enumerate() {
            let part = self.charge(charge)?;
            outcome.value =
                if at < drift.cost.len() { outcome.value.add(&part) } else { outcome.value.sub(&part) };
            outcome.parts.push(part);
        }
        Ok(outcome)
    }

    fn charge(&mut self, charge: &Charge) -> Run<N> {
        let yielded = match &charge.per {
            Yield::Step => N::one(),
            Yield::Amount(Amount::Observed(series, clause)) => self.observed_sum(*series, clause)?,
            Yield::ObservedBy { deadline, .. } if self.is_past(deadline)? => N::zero(),
            Yield::ObservedBy { series, value, .. } => self.observed_sum(*series, value)?,
            Yield::ValueAt { value, time } if self.is_past(time)? => {
                let time = self.machine.read(time, &[])?;
                self.look_back(value, time)?
            }
            Yield::ValueAt { .. } => N::zero(),
            // The integral of e over a step is the duration times the mean of e at a uniform instant.
            Yield::Amount(Amount::Integral(clause)) => {
                let duration = self.machine.world.now.sub(&self.origin.now);
                let instant = self.origin.now.add(&self.machine.chance.instant()?.mul(&duration)?);
                let rate = self.look_back(clause, instant)?;
                self.machine.chance.accrued(&rate, &duration)?
            }
            Yield::Change(clause) => self.change(clause)?,
            Yield::SquaredChange(clause) => self.change(clause).and_then(|change| change.mul(&change))?,
        };
        self.machine.read(&charge.factor, &[])?.mul(&yielded)
    }

    fn observed_sum(&mut self, series: SeriesId, clause: &Clause) -> Run<N> {
        let mut values = self.observed(series).into_iter();
        values.try_fold(N::zero(), |sum, value| Ok(sum.add(&self.machine.read(clause, &[value])?)))
    }

    fn is_past(&mut self, time: &Clause) -> Run<bool> {
        self.machine.holds(&Clause::now(time.span).compared(Compare::Gt, time), &[])
    }

    fn change(&mut self, clause: &Clause) -> Run<N> {
        Ok(self.machine.read(clause, &[])?.sub(&self.look_back(clause, self.origin.now.clone())?))
    }

    /// A clause in the state that the step started from, with the clock at some instant.
    fn look_back(&mut self, clause: &Clause, instant: N) -> Run<N> {
        std::mem::swap(&mut self.machine.world, &mut self.origin);
        let start = std::mem::replace(&mut self.machine.world.now, instant);
        let value = self.machine.read(clause, &[]);
        self.machine.world.now = start;
        std::mem::swap(&mut self.machine.world, &mut self.origin);
        value
    }
}
