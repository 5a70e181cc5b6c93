//! A model in execution: its state, its locals, and its source of randomness.

use std::cmp::Ordering;

use super::agenda::Lists;
use super::chance::{Chance, decide};
use super::data::Data;
use super::scalar::Scalar;
use super::stop::{Run, Stop, undefined};
use super::world::World;
use crate::source::Span;
use crate::system::{Model, SeriesId, Value};

/// The most operations that one statement or clause may take.
const CLAUSE_WORK: u64 = 20_000_000;

/// The latest call of a `def`, so that a chain of them takes linear time.
#[derive(Clone)]
pub struct Memo<N: Scalar> {
    pub epoch: u64,
    pub args: Vec<Data<N>>,
    pub result: Data<N>,
}

pub struct Machine<'a, N: Scalar, C, A = Lists<N>> {
    pub model: &'a Model,
    pub world: World<N, A>,
    pub chance: C,
    /// What the latest body has recorded, in order.
    pub observations: Vec<(SeriesId, N)>,
    /// The random delays so far that were shorter than the rounding of the clock.
    pub lost_delays: u64,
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
        Self::with_agenda(model, params, chance, Lists::default())
    }
}

impl<'a, N: Scalar, C: Chance<N>, A> Machine<'a, N, C, A> {
    /// The same, with an empty agenda of another kind.
    pub fn with_agenda(model: &'a Model, params: &[Value], chance: C, agenda: A) -> Self {
        let World { vars, now, .. } = World::blank(model.vars.iter().map(|var| &var.ty));
        Self {
            model,
            world: World { vars, now, agenda },
            chance,
            observations: Vec::new(),
            lost_delays: 0,
            work: 0,
            params: Data::from_values(params),
            stack: Vec::new(),
            base: 0,
            memos: vec![Memo { epoch: 0, args: Vec::new(), result: Data::Infinite }; model.defs.len()],
            epoch: 0,
        }
    }

    #[inline(always)]
    pub fn enter(&mut self, frame: usize, args: &[Data<N>]) {
        self.begin();
        if frame > 0 || self.base > 0 {
            self.reset_stack(frame, args);
        }
    }

    /// The same for a body, which writes each local before it reads it. So what the last one left there can stay.
    #[inline(always)]
    pub fn enter_body(&mut self, frame: usize, args: &[Data<N>]) {
        if self.base > 0 || self.stack.len() < frame {
            return self.enter(frame, args);
        }
        self.begin();
        self.stack.iter_mut().zip(args).for_each(|(slot, arg)| slot.set(arg));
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

    /// Gives up on a statement or clause that has taken too long, with each operation counted `weight` times.
    pub(super) fn check_work(&self, weight: u64) -> Run<()> {
        if self.work - self.epoch > CLAUSE_WORK / weight { Err(Stop::Undecided) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn order(&mut self, a: &N, b: &N) -> Run<Ordering> {
        decide(&mut self.chance, a, b)
    }

    #[inline(always)]
    pub fn sign(&mut self, number: &N) -> Run<Ordering> {
        let sign = number.signum().or_else(|_| self.chance.compare(number, &N::zero()))?;
        self.chance.note(sign as i64, || number.to_f64());
        Ok(sign)
    }

    #[inline]
    pub fn check_not_negative(&mut self, value: &N, what: &str, span: Span) -> Run<()> {
        if value.is_plainly_not_negative() || self.sign(value)?.is_ge() {
            return Ok(());
        }
        undefined(span, format_args!("the {what} is {value}, which is negative"))
    }
}
