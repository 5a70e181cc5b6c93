//! The simulator's agenda. Posting and firing take logarithmic time, and a standing source's rate is read again
//! only after a write to something that it reads.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::reads::Reads;
use super::sum_tree::SumTree;
use super::timetable::Timetable;
use crate::interpret::{Agenda, Chance, Data, Mixed, Posted, Run, Scalar, Ticket};
use crate::system::{FamilyId, Model, ProcId, VarId};

/// The most lists of arguments that are kept for reuse.
const SPARE_LISTS: usize = 64;

/// The posted sources of one procedure.
#[derive(Clone, Default)]
struct Pool {
    sources: Vec<Posted<Mixed>>,
    /// Their rates. A lone source is not entered.
    rates: SumTree,
    family: FamilyId,
}

/// The standing sources that read one variable.
#[derive(Clone, Default)]
struct Readers {
    /// Those that may read any part of it.
    anywhere: Vec<ProcId>,
    by_entry: FxHashMap<i64, SmallVec<[ProcId; 2]>>,
}

pub struct Calendar {
    pub timetable: Timetable,
    pools: Vec<Pool>,
    /// The rate of each procedure: that of a standing source, or the sum over its pool.
    pub rates: SumTree,
    /// The timed events and posted sources of each family, and of all.
    counts: Vec<usize>,
    pub pending: usize,
    standing: Vec<ProcId>,
    readers: Vec<Readers>,
    /// The standing sources whose entry in `rates` may be out of date, as a list and as a flag for each procedure.
    stale: Vec<ProcId>,
    is_stale: Vec<bool>,
    /// Empty lists of arguments, so that few posts allocate.
    spare: Vec<Vec<Data<Mixed>>>,
}

impl Calendar {
    pub fn new(model: &Model) -> Self {
        let mut readers = vec![Readers::default(); model.vars.len()];
        let mut standing = Vec::new();
        for (proc, rate) in
            model.procs.iter().enumerate().filter_map(|(id, proc)| Some((id, proc.standing.as_ref()?)))
        {
            standing.push(proc);
            for (var, entry) in Reads::of(model, &rate.expr).vars {
                match entry {
                    Some(entry) => readers[var].by_entry.entry(entry).or_default().push(proc),
                    None => readers[var].anywhere.push(proc),
                }
            }
        }
        let families = model.families.iter().enumerate();
        let pools = families
            .flat_map(|(family, own)| own.members.clone().map(move |_| Pool { family, ..Pool::default() }));
        Self {
            timetable: Timetable::new(model.procs.len()),
            pools: pools.collect(),
            rates: SumTree::new(model.procs.len()),
            counts: vec![0; model.families.len()],
            pending: 0,
            standing,
            readers,
            stale: Vec::new(),
            is_stale: vec![false; model.procs.len()],
            spare: Vec::new(),
        }
    }

    pub fn clear(&mut self) {
        self.timetable.clear();
        for pool in &mut self.pools {
            pool.sources.clear();
            pool.rates.clear();
        }
        self.rates.clear();
        self.counts.fill(0);
        self.pending = 0;
        self.stale.clone_from(&self.standing);
        self.is_stale.fill(true);
    }

    /// A standing source whose rate is to be read again.
    #[inline(always)]
    pub fn next_stale(&mut self) -> Option<ProcId> {
        let proc = self.stale.pop()?;
        self.is_stale[proc] = false;
        Some(proc)
    }

    /// Adds a source whose rate is this float.
    #[inline(always)]
    pub fn push_source(&mut self, source: Posted<Mixed>, rate: f64) {
        let (proc, pool) = (source.proc, &mut self.pools[source.proc]);
        let position = pool.sources.len();
        pool.sources.push(source);
        if position == 1 {
            pool.rates.set(0, self.rates.get(proc));
        }
        if position > 0 {
            pool.rates.set(position, rate);
        }
        self.rates.set(proc, if position == 0 { rate } else { pool.rates.total() });
        self.counts[pool.family] += 1;
        self.pending += 1;
    }

    /// Takes out a source of the procedure, chosen by its rate. None if the procedure has only a standing one.
    #[inline(always)]
    pub fn pop_source(&mut self, proc: ProcId, share: impl FnOnce() -> f64) -> Option<Posted<Mixed>> {
        let pool = &self.pools[proc];
        let position = match pool.sources.len() {
            0 => return None,
            1 => 0,
            _ => pool.rates.find(share()),
        };
        Some(self.remove_source(proc, position))
    }

    #[inline(always)]
    fn remove_source(&mut self, proc: ProcId, position: usize) -> Posted<Mixed> {
        let pool = &mut self.pools[proc];
        let last = pool.sources.len() - 1;
        if last > 0 {
            pool.rates.set(position, pool.rates.get(last));
            pool.rates.set(last, 0.0);
        }
        self.rates.set(proc, if last == 0 { 0.0 } else { pool.rates.total() });
        self.counts[pool.family] -= 1;
        self.pending -= 1;
        pool.sources.swap_remove(position)
    }

    #[inline(always)]
    pub fn spare_list(&mut self, room: usize) -> Vec<Data<Mixed>> {
        self.spare.pop().unwrap_or_else(|| Vec::with_capacity(room))
    }

    #[inline(always)]
    pub fn recycle(&mut self, mut list: Vec<Data<Mixed>>) {
        if list.capacity() > 0 && self.spare.len() < SPARE_LISTS {
            list.clear();
            self.spare.push(list);
        }
    }

    /// Takes out the timed events of a procedure whose argument at a position is `wanted`, and gives the number that
    /// were looked at. None, and no change, if it has sources too or such an argument is no small integer.
    pub fn cancel_matching(&mut self, proc: ProcId, position: usize, wanted: i64) -> Option<usize> {
        self.pools[proc].sources.is_empty().then_some(())?;
        let (entries, mut found) = (self.timetable.of(proc), SmallVec::<[usize; 4]>::new());
        for (at, entry) in entries.iter().enumerate() {
            let Data::Number(own) = &entry.event.args[position] else { return None };
            if own.as_whole()? == wanted {
                found.push(at);
            }
        }
        let count = entries.len();
        match found[..] {
            [] => {}
            // Timeouts are mostly cancelled in the order in which they are due.
            [0] => {
                let event = self.pop_event(proc)?;
                self.recycle(event.args);
            }
            _ => self.remove_events(proc, found.into_iter().rev()),
        }
        Some(count)
    }

    /// The positions descend.
    fn remove_events(&mut self, proc: ProcId, positions: impl ExactSizeIterator<Item = usize>) {
        self.counts[self.pools[proc].family] -= positions.len();
        self.pending -= positions.len();
        self.timetable.remove(proc, positions);
    }

    /// Takes out the first timed event of the procedure.
    #[inline]
    pub fn pop_event(&mut self, proc: ProcId) -> Option<Posted<Mixed>> {
        let event = self.timetable.pop(proc)?;
        self.counts[self.pools[proc].family] -= 1;
        self.pending -= 1;
        Some(event)
    }
}

impl Agenda<Mixed> for Calendar {
    #[inline]
    fn schedule(&mut self, event: Posted<Mixed>, _: &mut impl Chance<Mixed>) {
        self.counts[self.pools[event.proc].family] += 1;
        self.pending += 1;
        self.timetable.push(event);
    }

    fn add_source(&mut self, source: Posted<Mixed>) {
        let rate = source.when.to_f64().max(f64::MIN_POSITIVE);
        self.push_source(source, rate);
    }

    fn count(&self, procs: Range<ProcId>) -> usize {
        match procs.len() {
            0 => 0,
            1 => self.timetable.of(procs.start).len() + self.pools[procs.start].sources.len(),
            _ => self.counts[self.pools[procs.start].family..=self.pools[procs.end - 1].family].iter().sum(),
        }
    }

    fn tickets(&self, procs: Range<ProcId>) -> Vec<Ticket> {
        let some =
            |proc, is_timed, count| (0..count).map(move |position| Ticket { proc, is_timed, position });
        let events = |proc| some(proc, true, self.timetable.of(proc).len());
        procs.flat_map(|proc| events(proc).chain(some(proc, false, self.pools[proc].sources.len()))).collect()
    }

    fn get(&self, Ticket { proc, is_timed, position }: Ticket) -> &Posted<Mixed> {
        if is_timed { &self.timetable.of(proc)[position].event } else { &self.pools[proc].sources[position] }
    }

    fn earliest(&self, procs: Range<ProcId>, _: &mut impl Chance<Mixed>) -> Run<Option<Ticket>> {
        Ok(self.timetable.leader(procs).map(|proc| Ticket { proc, is_timed: true, position: 0 }))
    }

    fn fires_before(&self, a: Ticket, b: Ticket, _: &mut impl Chance<Mixed>) -> Run<bool> {
        let [a, b] = [a, b].map(|ticket| &self.timetable.of(ticket.proc)[ticket.position]);
        a.event.when.order(&b.event.when)?;
        Ok(a.precedes(b))
    }

    fn cancel(&mut self, tickets: &[Ticket]) {
        for alike in tickets.chunk_by(|a, b| (a.proc, a.is_timed) == (b.proc, b.is_timed)) {
            let (proc, positions) = (alike[0].proc, alike.iter().rev().map(|ticket| ticket.position));
            if alike[0].is_timed {
                self.remove_events(proc, positions);
            } else {
                positions.for_each(|position| drop(self.remove_source(proc, position)));
            }
        }
    }

    fn effort(&self) -> u64 {
        2
    }

    #[inline(always)]
    fn written(&mut self, var: VarId, entry: Option<i64>) {
        let readers = &self.readers[var];
        let mut mark = |proc: &ProcId| {
            if !std::mem::replace(&mut self.is_stale[*proc], true) {
                self.stale.push(*proc);
            }
        };
        readers.anywhere.iter().for_each(&mut mark);
        match entry {
            _ if readers.by_entry.is_empty() => {}
            Some(entry) => readers.by_entry.get(&entry).into_iter().flatten().for_each(mark),
            None => readers.by_entry.values().flatten().for_each(mark),
        }
    }
}
