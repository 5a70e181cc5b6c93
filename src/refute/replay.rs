//! One step from a probe, run again and again under different outcomes, and what is asked of its end.

use super::facts;
use super::script::{Lazy, Script};
use crate::interpret::{Breach, Data, Machine, Posted, Run, Scalar, Stop, World};
use crate::number::Interval;
use crate::source::Span;
use crate::system::{Clause, Probe, ProcId, System, Witness};

/// What is averaged over the outcomes of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// V after a step.
    V,
    /// W after a step or, where the probe has no state, after `p0`.
    W,
    /// 1 if U after a step is at most U − d(r), and 0 otherwise.
    Descent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Mean(Quantity),
    /// Whether the step leaves the invariant. With a procedure, only the steps that run it count.
    Escapes(Option<ProcId>),
    /// Whether it does something undefined.
    Faults(Option<ProcId>),
}

/// Where a step ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Landing {
    #[default]
    Live,
    Exempt,
    Goal,
}

pub struct Outcome<N> {
    /// The answer to the question, with 1 for yes.
    pub value: N,
    /// The witness after the step.
    pub witness: N,
    pub landing: Landing,
    pub breach: Option<Breach>,
}

pub struct Trial<'a, N: Scalar> {
    pub system: &'a System,
    pub machine: Machine<'a, Lazy<N>, Script<N>>,
    /// The state that each run starts from.
    pub origin: World<Lazy<N>>,
    /// The event that has left the queue already, if the step starts at a dequeued state.
    pub dequeued: Option<Posted<Lazy<N>>>,
    /// The procedure that won the race of the latest run.
    pub winner: Option<ProcId>,
    starts: bool,
    r: Option<N>,
    /// U − d(r)
    threshold: Option<Lazy<N>>,
}

pub type Exact<'a> = Trial<'a, Interval>;

impl<'a, N: Scalar> Trial<'a, N> {
    /// A trial of the step from the probe's state between events, or of `p0`.
    pub fn new(system: &'a System, probe: &Probe) -> Self {
        let mut machine = Machine::new(&system.model, &probe.params, Script::new());
        if let Some(state) = &probe.state {
            machine.world = World::from_state(state);
            // A probe can only come close to an irrational rate, so the rate's enclosure takes that number's place.
            let postable = facts::postable(&system.model, &probe.params).unwrap_or_default();
            for (posted, source) in machine.world.sources.iter_mut().zip(&state.sources) {
                let rate = postable.get(source.proc).and_then(|postable| postable.rate_of(source));
                let enclosure = rate.map(|rate| N::from_rat(rate.lo()).hull(&N::from_rat(rate.hi())));
                if let Some(Ok(enclosure)) = enclosure {
                    posted.when = Lazy::Known(enclosure);
                }
            }
        }
        let (origin, starts, r) =
            (machine.world.clone(), probe.state.is_none(), probe.r.as_ref().map(N::from_rat));
        Self { system, machine, origin, dequeued: None, winner: None, starts, r, threshold: None }
    }

    /// A trial of the step from where the witnesses are read. None if the probe names no such dequeue.
    pub fn at_witness(system: &'a System, probe: &Probe) -> Option<Self> {
        let mut trial = Self::new(system, probe);
        let (Some(state), true) = (&probe.state, system.certificate.witnesses.is_per_proc()) else {
            return Some(trial);
        };
        let world = &mut trial.origin;
        trial.dequeued = Some(match &probe.winner {
            Some((source, time)) => {
                let in_time =
                    *time >= state.now && state.events.first().is_none_or(|first| *time < first.time);
                world.now = Lazy::from_rat(time);
                (in_time && *source < world.sources.len()).then(|| world.sources.remove(*source))?
            }
            None => world.events.pop_front().inspect(|event| world.now = event.when.clone())?,
        });
        trial.machine.world.restore(&trial.origin);
        Some(trial)
    }

    /// Whether there is no step to take.
    pub fn is_stuck(&self) -> bool {
        !self.starts && self.dequeued.is_none() && self.origin.pending() == 0
    }

    pub fn in_goal(&mut self) -> Run<bool> {
        self.system.certificate.goal.as_ref().map_or(Ok(false), |goal| self.machine.holds(goal, &[]))
    }

    /// The witness that is read where the step starts.
    pub fn witness(&self) -> Run<&'a Witness> {
        self.system
            .certificate
            .witnesses
            .get(self.dequeued.as_ref().map(|event| event.proc))
            .ok_or(Stop::Undecided)
    }

    /// A clause of that witness, read where the step starts.
    pub fn read(&mut self, clause: &Clause) -> Run<N> {
        self.machine.world.restore(&self.origin);
        self.machine.read(clause, self.dequeued.as_ref().map_or(&[], |event| &event.args))?.known().cloned()
    }

    pub fn is_exempt(&mut self) -> Run<bool> {
        let Some(exempt) = &self.witness()?.exempt else { return Ok(false) };
        self.machine.world.restore(&self.origin);
        self.machine.holds(exempt, self.dequeued.as_ref().map_or(&[], |event| &event.args))
    }

    /// The probe's r or, if it has none, the least that meets the premise `level ≤ r`.
    pub fn r_or(&self, level: &N) -> N {
        self.r.as_ref().unwrap_or(level).clone()
    }

    /// `H`, `d` or `eps` at r.
    pub fn assistant(&mut self, clause: &Clause, r: &N) -> Run<N> {
        self.machine.read(clause, &[Data::Number(Lazy::Known(r.clone()))])?.known().cloned()
    }

    fn threshold(&mut self) -> Run<Lazy<N>> {
        if let Some(threshold) = &self.threshold {
            return Ok(threshold.clone());
        }
        let (Some(u), Some(d)) = (&self.witness()?.u, &self.system.certificate.d) else {
            return Err(Stop::Undecided);
        };
        let u = self.read(u)?;
        let d = self.assistant(d, &self.r_or(&u))?;
        Ok(self.threshold.insert(Lazy::Known(u.sub(&d))).clone())
    }

    /// Runs the step under the outcomes that the script has fixed.
    pub fn run(&mut self, question: Question) -> Run<Outcome<N>> {
        let threshold =
            (question == Question::Mean(Quantity::Descent)).then(|| self.threshold()).transpose()?;
        self.machine.work += 20 + (self.origin.vars.len() + self.origin.pending()) as u64;
        self.machine.world.restore(&self.origin);
        self.machine.chance.rewind();
        self.winner = None;
        let (Question::Escapes(only) | Question::Faults(only)) = question else {
            self.step(None)?;
            let (witness, landing) = self.witness_after(question)?;
            let value = match threshold {
                Some(threshold) => N::from_f64(f64::from(self.machine.order(&witness, &threshold)?.is_le())),
                None => witness.known()?.clone(),
            };
            return Ok(Outcome { value, witness: witness.known()?.clone(), landing, breach: None });
        };
        let escape = self.step(only).and_then(|ran| if ran { self.escape() } else { Ok(None) });
        let breach = match (escape, question) {
            (Ok(Some(span)), Question::Escapes(_)) => Some(Breach::Invariant(span)),
            (Err(Stop::Undefined(fault)), Question::Faults(_)) => Some(Breach::Fault(*fault)),
            (Ok(_) | Err(Stop::Undefined(_)), _) => None,
            (Err(stop), _) => return Err(stop),
        };
        let value = N::from_f64(f64::from(breach.is_some()));
        Ok(Outcome { value, witness: N::zero(), landing: Landing::Live, breach })
    }

    /// Goes on to the next state between events, unless nothing or the wrong procedure would run.
    fn step(&mut self, only: Option<ProcId>) -> Run<bool> {
        let model = &self.system.model;
        if self.starts {
            self.machine.run(&model.start, &[])?;
        } else if let Some(event) = &self.dequeued {
            self.machine.run(&model.procs[event.proc], &event.args)?;
        } else {
            let Some(event) = self.machine.dequeue()? else { return Ok(false) };
            if only.is_some_and(|only| only != event.proc) {
                return Ok(false);
            }
            self.winner = Some(event.proc);
            self.machine.run(&model.procs[event.proc], &event.args)?;
        }
        Ok(true)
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

    /// The witness where it is next read, which in the per-procedure form is after one more race.
    fn witness_after(&mut self, question: Question) -> Run<(Lazy<N>, Landing)> {
        if self.in_goal()? {
            let timed = question == Question::Mean(Quantity::W);
            return Ok((if timed { self.machine.world.now.clone() } else { Lazy::zero() }, Landing::Goal));
        }
        let witnesses = &self.system.certificate.witnesses;
        let mut next = None;
        if witnesses.is_per_proc() {
            let event = next.insert(self.machine.dequeue()?.ok_or(Stop::Undecided)?);
            self.winner = Some(event.proc);
        }
        let witness = witnesses.get(next.as_ref().map(|event| event.proc)).ok_or(Stop::Undecided)?;
        let args = next.as_ref().map_or(&[][..], |event| &event.args);
        let clause = match question {
            Question::Mean(Quantity::V) => match &witness.exempt {
                Some(exempt) if self.machine.holds(exempt, args)? => {
                    return Ok((Lazy::zero(), Landing::Exempt));
                }
                _ => &witness.v,
            },
            Question::Mean(Quantity::W) => &witness.w,
            _ => &witness.u,
        };
        Ok((self.machine.read(clause.as_ref().ok_or(Stop::Undecided)?, args)?, Landing::Live))
    }
}
