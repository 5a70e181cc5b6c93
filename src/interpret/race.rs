//! The race that chooses the next event, on a machine with the plain agenda.

use std::borrow::Cow;

use super::agenda::{Agenda, Ticket};
use super::chance::{Chance, decide};
use super::data::Posted;
use super::machine::Machine;
use super::scalar::Scalar;
use super::stop::{Run, Stop};
use crate::system::ProcId;

/// What has won a race, and has not left the queue yet.
#[derive(Clone)]
pub struct Winner<N> {
    pub proc: ProcId,
    /// When it fires.
    pub time: N,
    /// Its position among the racers, if it is a source.
    pub source: Option<usize>,
    /// None for a standing source, which is not used up.
    ticket: Option<Ticket>,
}

impl<N: Scalar, C: Chance<N>> Machine<'_, N, C> {
    /// The standing sources whose rate is positive, in the order of the procedures.
    pub fn standing_sources(&mut self) -> Run<Vec<Posted<N>>> {
        let mut sources = Vec::new();
        for proc in (0..self.model.procs.len()).filter(|proc| self.model.procs[*proc].standing.is_some()) {
            let when = self.standing_rate(proc)?;
            if self.sign(&when)?.is_gt() {
                sources.push(Posted { proc, args: Vec::new(), when });
            }
        }
        Ok(sources)
    }

    /// Whether nothing is pending, not even a standing source.
    pub fn is_stuck(&mut self) -> Run<bool> {
        Ok(self.standing_sources()?.is_empty() && self.world.pending() == 0)
    }

    /// Runs the race, and changes nothing. The racers that `Chance` sees are the posted sources, and then the
    /// standing ones. None if nothing is pending.
    pub fn race(&mut self) -> Run<Option<Winner<N>>> {
        let standing = self.standing_sources()?;
        let (world, chance) = (&self.world, &mut self.chance);
        let first = world.earliest(0..self.model.procs.len(), chance)?;
        let mut racers = Cow::from(&world.sources);
        if !standing.is_empty() {
            racers.to_mut().extend(standing);
        }
        if !racers.is_empty() {
            let limit = first.map(|first| world.get(first).when.sub(&world.now));
            let is_due = match &limit {
                Some(limit) => decide(chance, limit, &N::zero())?.is_le(),
                None => false,
            };
            if !is_due && let Some((position, wait)) = chance.race(&racers, limit)? {
                let proc = racers.get(position).ok_or(Stop::Undecided)?.proc;
                let ticket =
                    (position < world.sources.len()).then_some(Ticket { proc, is_timed: false, position });
                let time = world.now.add(&wait).stored()?;
                return Ok(Some(Winner { proc, time, source: Some(position), ticket }));
            }
        }
        let time = |first| world.get(first).when.clone();
        Ok(first.map(|first| Winner {
            proc: first.proc,
            time: time(first),
            source: None,
            ticket: Some(first),
        }))
    }

    /// The winner leaves the queue, and the clock moves to its time.
    pub fn take(&mut self, winner: Winner<N>) -> Run<Posted<N>> {
        self.world.now = winner.time;
        match winner.ticket {
            Some(Ticket { is_timed: true, position, .. }) => {
                self.world.events.remove(position).ok_or(Stop::Undecided)
            }
            Some(Ticket { position, .. }) => Ok(self.world.sources.swap_remove(position)),
            None => {
                Ok(Posted { proc: winner.proc, args: Vec::new(), when: self.standing_rate(winner.proc)? })
            }
        }
    }

    /// Both of those. None if nothing is pending.
    pub fn dequeue(&mut self) -> Run<Option<Posted<N>>> {
        self.race()?.map(|winner| self.take(winner)).transpose()
    }
}
