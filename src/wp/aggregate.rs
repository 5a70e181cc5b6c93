//! Reads what is pending, and `sum`, `all` and `any` over that or over a FIFO.

use super::pending::{self, Entry};
use super::read::Reader;
use super::value::{Fifo, Value};
use crate::system::{Entries, Expr, Observer, Pending, ProcId, Quantifier, Slot, Target};
use crate::term::{Bool, Num};

/// A multiplicity, the sum of some terms, and how many of those are undefined.
type Terms = (Num, [Num; 2]);

impl Reader<'_> {
    /// The procedures that a target may mean, each with the condition that it does.
    pub fn members(&mut self, target: &Target, frame: &mut [Value]) -> Vec<(ProcId, Bool)> {
        let family = &self.cx.system.model.families[target.family];
        let procs = family.members.clone();
        let Some(index) = &target.index else { return procs.map(|proc| (proc, Bool::truth(true))).collect() };
        let offset = self.number(index, frame) - family.first_index.unwrap_or(0);
        self.need(offset.ge(0) & offset.lt(procs.len() as i64));
        let known = offset.as_small();
        let candidates = procs.zip(0..).filter(|(_, at)| known.is_none_or(|known| known == *at));
        candidates
            .map(|(proc, at)| (proc, offset.equals(at)))
            .filter(|(_, meant)| !meant.is_false())
            .collect()
    }

    pub fn observe(&mut self, observer: &Observer, frame: &mut [Value]) -> Value {
        let state = self.state();
        let total = |members: Vec<(ProcId, Bool)>, of: fn(&pending::Pending) -> Num| {
            Num::sum(members.into_iter().map(|(proc, meant)| meant.indicator() * of(&state.pending[proc])))
        };
        match observer {
            Observer::Count(target) => total(self.members(target, frame), pending::Pending::count).into(),
            Observer::Rate(target) => total(self.members(target, frame), pending::Pending::rate).into(),
            Observer::Next(target) => Value::Number(state.next(&self.members(target, frame))),
            Observer::Before(a, b) => {
                Value::Bool(state.before(&self.members(a, frame), &self.members(b, frame)))
            }
            Observer::Over(quantifier, over) => {
                let mut all = Vec::new();
                for (proc, meant) in self.members(&over.target, frame) {
                    let terms = state.pending[proc].terms(|entry| {
                        self.bind(over, proc, entry, frame);
                        self.term(*quantifier, over.filter.as_ref(), &over.body, frame)
                    });
                    self.guarded(meant, |this| this.need_defined(&terms));
                    all.extend(terms.into_iter().map(|(count, term)| (meant.indicator() * count, term)));
                }
                combined(*quantifier, &all)
            }
        }
    }

    pub fn over_queue(&mut self, quantifier: Quantifier, over: &Entries, frame: &mut [Value]) -> Value {
        let terms = self.value(&over.queue, frame).fifo().terms(|entry| {
            frame[over.entry] = entry.clone();
            self.term(quantifier, over.filter.as_ref(), &over.body, frame)
        });
        self.need_defined(&terms);
        combined(quantifier, &terms)
    }

    /// What `cancel` leaves of each procedure that it may mean, if it is run where `path` holds.
    pub fn cancelled(
        &mut self,
        over: &Pending,
        path: Bool,
        frame: &mut [Value],
    ) -> Vec<(ProcId, pending::Pending)> {
        let (state, members) = (self.state(), self.members(&over.target, frame));
        let left = members.into_iter().map(|(proc, meant)| {
            let mut read = |this: &mut Self, entry: &Entry| {
                this.bind(over, proc, entry, frame);
                this.apart(|this| this.bool(&over.body, frame))
            };
            let terms = state.pending[proc].terms(|entry| [Num::zero(), (!read(self, entry).1).indicator()]);
            self.guarded(meant, |this| this.need_defined(&terms));
            (proc, state.pending[proc].retained(proc, |entry| !Bool::all([path, meant, read(self, entry).0])))
        });
        left.collect()
    }

    /// What `remove` leaves of a FIFO.
    pub fn removed(&mut self, fifo: &Fifo, slot: Slot, condition: &Expr, frame: &mut [Value]) -> Fifo {
        let mut read = |this: &mut Self, entry: &Value| {
            frame[slot] = entry.clone();
            this.apart(|this| this.bool(condition, frame))
        };
        let terms = fifo.terms(|entry| [Num::zero(), (!read(self, entry).1).indicator()]);
        self.need_defined(&terms);
        fifo.retained(|entry| !read(self, entry).0)
    }

    fn bind(&self, over: &Pending, proc: ProcId, entry: &Entry, frame: &mut [Value]) {
        let index = self.cx.system.model.family_of(proc).1;
        over.index.iter().zip(index).for_each(|(slot, index)| frame[*slot] = Num::from(index).into());
        over.args.iter().zip(&entry.args).for_each(|(slot, arg)| frame[*slot] = arg.clone());
        over.time.iter().for_each(|slot| frame[*slot] = entry.measure.into());
    }

    /// The term for what the frame binds, and 1 if reading it is undefined. Under `any` a term counts what passes,
    /// and under `all` what does not.
    fn term(
        &mut self,
        quantifier: Quantifier,
        filter: Option<&Expr>,
        body: &Expr,
        frame: &mut [Value],
    ) -> [Num; 2] {
        let (value, defined) = self.apart(|this| {
            let filter = filter.map_or(Bool::truth(true), |filter| this.bool(filter, frame));
            this.guarded(filter, |this| match quantifier {
                Quantifier::Sum => filter.indicator() * this.number(body, frame),
                Quantifier::Any => (filter & this.bool(body, frame)).indicator(),
                Quantifier::All => (filter & !this.bool(body, frame)).indicator(),
            })
        });
        [value, (!defined).indicator()]
    }

    fn need_defined(&mut self, terms: &[Terms]) {
        terms.iter().for_each(|&(count, [_, undefined])| self.need(count.ge(1).implies(undefined.le(0))));
    }
}

fn combined(quantifier: Quantifier, terms: &[Terms]) -> Value {
    let found = || Bool::any(terms.iter().map(|&(count, [found, _])| count.ge(1) & found.gt(0)));
    match quantifier {
        Quantifier::Sum => Num::sum(terms.iter().map(|&(count, [value, _])| count * value)).into(),
        Quantifier::Any => Value::Bool(found()),
        Quantifier::All => Value::Bool(!found()),
    }
}
