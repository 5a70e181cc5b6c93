//! What can be done with a FIFO. Each operation is exact wherever it is defined.

use super::members::Members;
use super::value::{Fifo, Part, Stretch, Table, Value};
use crate::term::{Bool, Num, Symbol};

impl Fifo {
    /// The first `len` entries of a table. `named` of them stand by themselves, and the others in a pool.
    pub(super) fn of_table(len: Num, items: Table, named: usize, pool: Symbol) -> Self {
        let (table, start) = (items.clone(), named as i64);
        Self::new(len, items, move || {
            let one = |at: i64| Stretch::One(len.gt(at), table.get(at.into()));
            let mut stretches: Vec<Stretch> = (0..start).map(one).collect();
            let rest = len - Num::sum((0..start).map(|at| len.gt(at).indicator()));
            let later = Table::computed(move |member| table.get(member + start));
            stretches.push(Stretch::Many(Members::new(pool, rest), later));
            let part = |(at, entries)| Part { entries, position: (at as i64).into(), spared: at };
            stretches.into_iter().enumerate().map(part).collect()
        })
    }

    pub(super) fn front(&self) -> Value {
        self.items.get(self.head)
    }

    pub(super) fn enqueued(&self, item: Value) -> Self {
        let (position, before) = (self.head + self.len, self.clone());
        let items = self.items.with(position, item.clone());
        let last = Part { entries: Stretch::One(Bool::truth(true), item), position, spared: self.dequeues };
        let parts = move || [before.parts(), &[last]].concat();
        Self { head: self.head, dequeues: self.dequeues, ..Self::new(self.len + 1, items, parts) }
    }

    pub(super) fn dequeued(&self) -> Self {
        Self { head: self.head + 1, len: self.len - 1, dequeues: self.dequeues + 1, ..self.clone() }
    }

    /// The terms of some sums over its entries, each with its multiplicity.
    pub(super) fn terms<const N: usize>(
        &self,
        mut of: impl FnMut(&Value) -> [Num; N],
    ) -> Vec<(Num, [Num; N])> {
        let terms = self.parts().iter().filter_map(|part| match &part.entries {
            Stretch::One(present, value) => {
                let is_there = *present & self.is_ahead(part, 0);
                (!is_there.is_false()).then(|| (is_there.indicator(), of(value)))
            }
            Stretch::Many(members, table) => {
                let mut sums = members.sums(|member| of(&table.get(member)));
                for (is_gone, member) in self.gone(part, members) {
                    let terms = of(&table.get(member));
                    sums = std::array::from_fn(|at| sums[at] - is_gone.indicator() * terms[at]);
                }
                Some((1.into(), sums))
            }
        });
        terms.collect()
    }

    /// The entries that meet a condition, in their order.
    pub(super) fn retained(&self, mut keep: impl FnMut(&Value) -> Bool) -> Self {
        let (mut len, mut parts) = (Num::zero(), Vec::new());
        for part in self.parts() {
            let entries = match &part.entries {
                Stretch::One(present, value) => {
                    Stretch::One(Bool::all([*present, self.is_ahead(part, 0), keep(value)]), value.clone())
                }
                Stretch::Many(members, table) => {
                    let gone = self.gone(part, members);
                    let is_gone =
                        |member: Num| Bool::any(gone.iter().map(|(is, at)| *is & member.equals(*at)));
                    let kept = members.retained(|member| !is_gone(member) & keep(&table.get(member)));
                    Stretch::Many(kept, table.clone())
                }
            };
            let size = entries.size();
            if !size.is_zero() {
                parts.push(Part { entries, position: len, spared: 0 });
                len = len + size;
            }
        }
        let items = packed(parts.clone()).unwrap_or_else(|| self.items.clone());
        Self::new(len, items, || parts)
    }

    /// That the entry which is `offset` into a part has not been dequeued, if it exists.
    fn is_ahead(&self, part: &Part, offset: usize) -> Bool {
        if part.spared + offset >= self.dequeues {
            return Bool::truth(true);
        }
        (part.position + offset as i64).ge(self.head)
    }

    /// The members of a part that may have been dequeued, each with the condition that it has.
    fn gone(&self, part: &Part, members: &Members) -> Vec<(Bool, Num)> {
        let gone = (0..self.dequeues.saturating_sub(part.spared)).map(|offset| {
            let rank = Num::from(offset as i64);
            (members.size().gt(rank) & !self.is_ahead(part, offset), members.nth(rank))
        });
        gone.filter(|(is_gone, _)| !is_gone.is_false()).collect()
    }
}

impl Stretch {
    pub(super) fn size(&self) -> Num {
        match self {
            Self::One(present, _) => present.indicator(),
            Self::Many(members, _) => members.size(),
        }
    }

    /// The entry that has `offset` others of the stretch before it.
    pub(super) fn entry(&self, offset: Num) -> Value {
        match self {
            Self::One(_, value) => value.clone(),
            Self::Many(members, table) => table.get(members.nth(offset)),
        }
    }
}

/// The table of some parts, each of which starts where those before it end, even if it is empty.
fn packed(mut parts: Vec<Part>) -> Option<Table> {
    let last = parts.pop()?;
    Some(Table::computed(move |key| {
        let entry = |part: &Part| part.entries.entry(key - part.position);
        parts.iter().rfold(entry(&last), |later, part| {
            Value::select(key.lt(part.position + part.entries.size()), &entry(part), &later)
        })
    }))
}
