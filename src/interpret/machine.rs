//! A model in execution: its state, its source of randomness, and the step from one state to the next.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Data, Posted, Scalar, World};
use crate::source::Span;
use crate::system::{Clause, Distribution, Model, Proc, ProcId, Site, Value};

/// Why a run did not finish.
#[derive(Debug)]
pub enum Stop {
    Undefined(Box<Fault>),
    /// The numbers are too coarse or too large to go on, or the work allowed is spent.
    Undecided,
    /// The outcome of a random choice that was left open matters after all.
    Needs(usize),
}

/// An operation outside its domain.
#[derive(Clone, Debug)]
pub struct Fault {
    pub span: Span,
    pub message: String,
}

pub type Run<T> = Result<T, Stop>;

#[cold]
pub fn undefined<T>(span: Span, message: impl ToString) -> Run<T> {
    Err(Stop::Undefined(Box::new(Fault { span, message: message.to_string() })))
}

/// Settles the random choices of a run.
pub trait Chance<N: Scalar> {
    /// A sample. The parameters are valid, and the distribution is not `Dirac`.
    fn draw(&mut self, site: Site, distribution: Distribution<N>) -> Run<N>;

    /// Whether a `prob` takes its first branch.
    fn flip(&mut self, site: Site, probability: N) -> Run<bool>;

    /// The first of one or more sources to fire and the wait until then, unless `limit` passes first.
    fn race(&mut self, sources: &[Posted<N>], limit: Option<N>) -> Run<Option<(usize, N)>>;

    /// Hears of each decision: `value` lay on this `side`, a sign or a floor.
    fn note(&mut self, _side: i64, _value: impl FnOnce() -> f64) {}
}

/// The latest call of a `def`, so that a chain of them takes linear time.
#[derive(Clone)]
pub struct Memo<N: Scalar> {
    pub epoch: u64,
    pub args: Vec<Data<N>>,
    pub result: Data<N>,
}

pub struct Machine<'a, N: Scalar, C> {
    pub model: &'a Model,
    pub world: World<N>,
    pub chance: C,
    /// A measure of the work done so far, in operations.
    pub work: u64,
    pub params: Vec<Data<N>>,
    /// The frames of locals. The current one starts at `base`.
    pub stack: Vec<Data<N>>,
    pub base: usize,
    pub memos: Vec<Memo<N>>,
    /// The value of `work` when the current statement or clause began.
    pub epoch: u64,
}

impl<'a, N: Scalar, C: Chance<N>> Machine<'a, N, C> {
    /// A machine that is about to run `p0`.
    pub fn new(model: &'a Model, params: &[Value], chance: C) -> Self {
        Self {
            model,
            world: World::blank(model.vars.iter().map(|var| &var.ty)),
            chance,
            work: 0,
            params: Data::from_values(params),
            stack: Vec::new(),
            base: 0,
            memos: vec![Memo { epoch: 0, args: Vec::new(), result: Data::Infinite }; model.defs.len()],
            epoch: 0,
        }
    }

    /// Runs the race: the winner leaves the queue, and the clock moves to its time. None if nothing is pending.
    #[inline(always)]
    pub fn dequeue(&mut self) -> Run<Option<Posted<N>>> {
        let first = if self.world.events.is_empty() { None } else { self.earliest(0..usize::MAX)? };
        if !self.world.sources.is_empty() {
            let limit = first.map(|first| self.world.events[first].when.sub(&self.world.now));
            let due = match &limit {
                Some(limit) => self.sign(limit)?.is_le(),
                None => false,
            };
            if !due && let Some((winner, wait)) = self.chance.race(&self.world.sources, limit)? {
                self.world.now = self.world.now.add(&wait).stored()?;
                return Ok(Some(self.world.sources.swap_remove(winner)));
            }
        }
        let event = match first {
            Some(0) => self.world.events.pop_front(),
            _ => first.and_then(|first| self.world.events.remove(first)),
        };
        if let Some(event) = &event {
            self.world.now = event.when.clone();
        }
        Ok(event)
    }

    #[inline(always)]
    pub fn run(&mut self, proc: &Proc, args: &[Data<N>]) -> Run<()> {
        self.enter(proc.frame, args);
        self.block(&proc.body)
    }

    /// The value of a numeric clause whose first slots hold `args`.
    pub fn read(&mut self, clause: &Clause, args: &[Data<N>]) -> Run<N> {
        self.enter(clause.frame, args);
        self.number(&clause.expr)
    }

    #[inline(always)]
    pub fn holds(&mut self, clause: &Clause, args: &[Data<N>]) -> Run<bool> {
        self.enter(clause.frame, args);
        self.truth(&clause.expr)
    }

    /// The first of the clauses that is false. Those after it are not read.
    pub fn first_false<'c>(&mut self, clauses: &'c [Clause]) -> Run<Option<&'c Clause>> {
        for clause in clauses {
            if !self.holds(clause, &[])? {
                return Ok(Some(clause));
            }
        }
        Ok(None)
    }

    #[inline(always)]
    pub fn enter(&mut self, frame: usize, args: &[Data<N>]) {
        self.begin();
        if frame > 0 || self.base > 0 {
            self.reset_stack(frame, args);
        }
    }

    #[inline(never)]
    fn reset_stack(&mut self, frame: usize, args: &[Data<N>]) {
        self.base = 0;
        self.stack.clear();
        self.stack.extend_from_slice(args);
        self.stack.resize(frame.max(args.len()), Data::Infinite);
    }

    /// Forgets the calls made so far, since the state may have changed.
    #[inline]
    pub fn begin(&mut self) {
        self.work += 1;
        self.epoch = self.work;
    }

    #[inline(always)]
    pub fn order(&mut self, a: &N, b: &N) -> Run<Ordering> {
        let order = a.order(b)?;
        self.chance.note(order as i64, || a.to_f64() - b.to_f64());
        Ok(order)
    }

    #[inline]
    pub fn sign(&mut self, number: &N) -> Run<Ordering> {
        self.order(number, &N::zero())
    }

    /// The position of the timed event of these procedures that fires first.
    #[inline]
    pub fn earliest(&mut self, procs: Range<ProcId>) -> Run<Option<usize>> {
        let mut best: Option<usize> = None;
        for position in 0..self.world.events.len() {
            if !procs.contains(&self.world.events[position].proc) {
                continue;
            }
            if self.world.sorted {
                return Ok(Some(position));
            }
            best = Some(match best {
                Some(best) if self.fires_before(best, position)? => best,
                _ => position,
            });
        }
        Ok(best)
    }

    pub fn fires_before(&mut self, a: usize, b: usize) -> Run<bool> {
        if self.world.sorted || a == b {
            return Ok(a < b);
        }
        let times = [a, b].map(|position| self.world.events[position].when.clone());
        Ok(self.order(&times[0], &times[1])?.then(a.cmp(&b)).is_lt())
    }

    /// Queues a timed event behind every one that is not later.
    #[inline]
    pub fn schedule(&mut self, event: Posted<N>) {
        let (mut low, mut high) = (0, self.world.events.len());
        while self.world.sorted && low < high {
            let middle = low.midpoint(high);
            let time = self.world.events[middle].when.clone();
            match self.order(&event.when, &time) {
                Ok(Ordering::Less) => high = middle,
                Ok(_) => low = middle + 1,
                Err(_) => self.world.sorted = false,
            }
        }
        let position = if self.world.sorted { low } else { self.world.events.len() };
        match position {
            0 => self.world.events.push_front(event),
            _ if position == self.world.events.len() => self.world.events.push_back(event),
            _ => {
                self.work += position.min(self.world.events.len() - position) as u64 / 4;
                self.world.events.insert(position, event);
            }
        }
    }
}
