//! The value of an expression that looks at what is pending, or at each entry of a queue.

use std::ops::Range;

use super::agenda::{Agenda, Ticket};
use super::chance::Chance;
use super::data::Data;
use super::machine::Machine;
use super::scalar::Scalar;
use super::stop::{Run, Stop};
use crate::system::{Entries, Expr, Observer, Pending, ProcId, Quantifier, Target};

impl<N: Scalar, C: Chance<N>, A: Agenda<N>> Machine<'_, N, C, A> {
    #[inline]
    pub fn members(&mut self, target: &Target) -> Run<Range<ProcId>> {
        let family = &self.model.families[target.family];
        let Some(index) = &target.index else { return Ok(family.members.clone()) };
        let proc = family.members.start
            + self.position(index, family.first_index.unwrap_or(0), family.members.len())?;
        Ok(proc..proc + 1)
    }

    pub(super) fn next(&mut self, procs: Range<ProcId>) -> Run<Data<N>> {
        let first = self.world.earliest(procs, &mut self.chance)?;
        Ok(first.map_or(Data::Infinite, |first| Data::Number(self.world.get(first).when.clone())))
    }

    pub(super) fn observe(&mut self, observer: &Observer) -> Run<Data<N>> {
        self.work += self.world.effort();
        match observer {
            Observer::Count(target) => {
                let procs = self.members(target)?;
                let shown = N::from_f64(self.world.count(procs.clone()) as f64);
                Ok(Data::Number(match self.chance.uncounted(procs) {
                    Some(uncounted) => shown.add(&uncounted),
                    None => shown,
                }))
            }
            Observer::Rate(target) => {
                let sources = self.tickets(target)?.into_iter().filter(|ticket| !ticket.is_timed);
                Ok(Data::Number(sources.fold(N::zero(), |sum, source| sum.add(&self.world.get(source).when))))
            }
            Observer::Next(target) => {
                let procs = self.members(target)?;
                self.next(procs)
            }
            Observer::Before(a, b) => {
                let (a, b) = (self.members(a)?, self.members(b)?);
                let (world, chance) = (&self.world, &mut self.chance);
                Ok(Data::Bool(match (world.earliest(a, chance)?, world.earliest(b, chance)?) {
                    (Some(a), Some(b)) => world.fires_before(a, b, chance)?,
                    (a, _) => a.is_some(),
                }))
            }
            Observer::Over(quantifier, pending) => {
                let mut result = neutral(*quantifier);
                for ticket in self.tickets(&pending.target)? {
                    self.bind(pending, ticket);
                    self.gather(&mut result, *quantifier, pending.filter.as_ref(), &pending.body)?;
                }
                Ok(result)
            }
        }
    }

    pub(super) fn over_queue(&mut self, quantifier: Quantifier, entries: &Entries) -> Run<Data<N>> {
        let Data::List(items) = self.value(&entries.queue)? else { return Err(Stop::Undecided) };
        let mut result = neutral(quantifier);
        for item in items.iter() {
            self.stack[self.base + entries.entry] = item.clone();
            self.gather(&mut result, quantifier, entries.filter.as_ref(), &entries.body)?;
        }
        Ok(result)
    }

    pub(super) fn tickets(&mut self, target: &Target) -> Run<Vec<Ticket>> {
        let procs = self.members(target)?;
        let tickets = self.world.tickets(procs.clone());
        self.work += (tickets.len() + procs.len() / 8) as u64;
        Ok(tickets)
    }

    /// Gives the names in `pending` the values of one timed event or source.
    pub(super) fn bind(&mut self, pending: &Pending, ticket: Ticket) {
        let (posted, frame) = (self.world.get(ticket), &mut self.stack[self.base..]);
        if let Some(slot) = pending.index
            && let Some(index) = self.model.family_of(posted.proc).1
        {
            frame[slot] = Data::Number(N::from_f64(index as f64));
        }
        for (slot, arg) in pending.args.iter().zip(&posted.args) {
            frame[*slot] = arg.clone();
        }
        if let Some(slot) = pending.time {
            frame[slot] = Data::Number(posted.when.clone());
        }
    }

    /// Takes one more member into the result of a `sum`, an `all` or an `any`.
    fn gather(
        &mut self,
        result: &mut Data<N>,
        quantifier: Quantifier,
        filter: Option<&Expr>,
        body: &Expr,
    ) -> Run<()> {
        self.check_work(1)?;
        if filter.map_or(Ok(true), |filter| self.truth(filter))? {
            match (result, quantifier) {
                (Data::Number(sum), _) => *sum = sum.add(&self.number(body)?),
                (Data::Bool(all), Quantifier::All) => *all &= self.truth(body)?,
                (Data::Bool(any), _) => *any |= self.truth(body)?,
                _ => return Err(Stop::Undecided),
            }
        }
        Ok(())
    }
}

/// The result over no members.
fn neutral<N: Scalar>(quantifier: Quantifier) -> Data<N> {
    match quantifier {
        Quantifier::Sum => Data::Number(N::zero()),
        Quantifier::All => Data::Bool(true),
        Quantifier::Any => Data::Bool(false),
    }
}
