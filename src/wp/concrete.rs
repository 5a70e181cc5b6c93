//! Reads a concrete state off a symbolic one, given values for its unknowns. Those make all members of a pool alike.

use super::context::Context;
use super::pending::Order;
use super::state::State;
use super::value::{Entries, Table, Value};
use crate::number::Rat;
use crate::system::{self, ProcId, Type};
use crate::term::{Evaluator, Num, Valuation};

/// The most entries of one FIFO, pool or group of sources that a counterexample may have.
const COUNT_LIMIT: usize = 10_000;

pub struct Concrete<'a> {
    cx: &'a Context<'a>,
    valuation: &'a Valuation,
    evaluator: Evaluator<'a>,
}

impl<'a> Concrete<'a> {
    pub fn new(cx: &'a Context<'a>, valuation: &'a Valuation) -> Self {
        Self { cx, valuation, evaluator: valuation.evaluator() }
    }

    pub fn number(&mut self, p: Num) -> Option<Rat> {
        self.evaluator.rational(p)
    }

    fn count(&mut self, p: Num) -> Option<usize> {
        usize::try_from(self.number(p)?.floor()).ok().filter(|count| *count <= COUNT_LIMIT)
    }

    pub fn params(&mut self) -> Option<Vec<system::Value>> {
        self.values(&self.cx.params, self.cx.system.model.params.iter().map(|param| &param.ty))
    }

    fn values<'t>(
        &mut self,
        values: &[Value],
        types: impl Iterator<Item = &'t Type>,
    ) -> Option<Vec<system::Value>> {
        values.iter().zip(types).map(|(value, ty)| self.value(value, ty)).collect()
    }

    fn args(&mut self, proc: ProcId, args: &[Value]) -> Option<Vec<system::Value>> {
        self.values(args, self.cx.system.model.procs[proc].params.iter().map(|(_, ty)| ty))
    }

    fn value(&mut self, value: &Value, ty: &Type) -> Option<system::Value> {
        Some(match (value, ty) {
            (Value::Bool(formula), _) => system::Value::Bool(self.evaluator.bool(*formula)?),
            (Value::Array(parts), Type::Tuple(types)) => {
                system::Value::List(self.values(parts, types.iter())?)
            }
            (_, Type::Array(ty, size)) => {
                let entries = (0..*size as i64).map(|at| self.value(&value.entry(at.into()), ty));
                system::Value::List(entries.collect::<Option<_>>()?)
            }
            (Value::Queue(fifo), Type::Queue(ty)) => {
                let mut items = Vec::new();
                for part in fifo.parts() {
                    let count = self.count(part.entries.size())?;
                    if count > 0 {
                        items.resize(items.len() + count, self.value(&part.entries.entry(Num::zero()), ty)?);
                    }
                }
                system::Value::List(items)
            }
            (Value::Map(table), Type::Map(key_ty, ty)) => {
                let default = self.value(&Value::empty(ty), ty)?;
                let mut entries = Vec::new();
                for key in self.keys(table)?.into_iter().filter(|key| is_of_type(key, key_ty)) {
                    let value = self.value(&table.get(key.clone().into()), ty)?;
                    let key = match **key_ty {
                        Type::Bool => system::Value::Bool(!key.is_zero()),
                        _ => system::Value::Number(key),
                    };
                    entries.extend((value != default).then_some((key, value)));
                }
                system::Value::Map { entries, default: Box::new(default) }
            }
            _ => system::Value::Number(self.number(value.scalar())?),
        })
    }

    /// The keys of an arbitrary table at which the valuation says something, in order.
    fn keys(&mut self, table: &Table) -> Option<Vec<Rat>> {
        let Entries::Unknown { symbols, keys: path, .. } = &*table.0 else { return Some(Vec::new()) };
        let path: Vec<Rat> = path.iter().map(|key| self.number(*key)).collect::<Option<_>>()?;
        let own = self
            .valuation
            .entries
            .keys()
            .filter(|(symbol, keys)| symbols.contains(symbol) && keys.starts_with(&path));
        let mut keys: Vec<Rat> = own.filter_map(|(_, keys)| keys.get(path.len()).cloned()).collect();
        keys.sort();
        keys.dedup();
        Some(keys)
    }

    /// The state, from one that no body has run on. With `winner`, a procedure and one of its groups of
    /// sources, also the place of such a source in the result. A standing source is not listed, and its place is
    /// the number of sources plus its procedure.
    pub fn state(
        &mut self,
        state: &State,
        winner: Option<(ProcId, usize)>,
    ) -> Option<(system::State, Option<usize>)> {
        let vars = self.values(&state.vars, self.cx.system.model.vars.iter().map(|var| &var.ty))?;
        let (mut events, mut sources, mut place) = (Vec::new(), Vec::new(), None);
        for (proc, pending) in state.pending.iter().enumerate() {
            let mut order = Rat::ZERO;
            for event in pending.events() {
                if let (true, Order::Old(rank)) = (self.evaluator.bool(event.present)?, event.order) {
                    order = self.number(rank)?;
                    let (args, time) = (self.args(proc, &event.args)?, self.number(event.time)?);
                    events.push((order.clone(), system::Event { proc, args, time }));
                }
            }
            for (at, alike) in pending.sources.iter().enumerate() {
                if alike.standing.is_some() {
                    continue;
                }
                if winner == Some((proc, at)) {
                    place = Some(sources.len());
                }
                for _ in 0..self.count(alike.count)? {
                    sources.push(system::RateSource {
                        proc,
                        args: self.args(proc, &alike.args)?,
                        rate: self.number(alike.rate)?,
                    });
                }
            }
            for pool in pending.pools() {
                let entry = pool.entry(Num::zero());
                for _ in 0..self.count(pool.members.count)? {
                    let (args, measure) = (self.args(proc, &entry.args)?, self.number(entry.measure)?);
                    if pool.timed {
                        events.push((order.clone(), system::Event { proc, args, time: measure }));
                    } else {
                        sources.push(system::RateSource { proc, args, rate: measure });
                    }
                }
            }
        }
        let standing = winner.filter(|(proc, at)| state.pending[*proc].sources[*at].standing.is_some());
        let place = standing.map(|(proc, _)| sources.len() + proc).or(place);
        events.sort_by(|(a, first), (b, second)| (&first.time, a).cmp(&(&second.time, b)));
        let events = events.into_iter().map(|(_, event)| event).collect();
        Some((system::State { vars, now: self.number(state.now)?, events, sources }, place))
    }
}

/// A valuation may speak of keys that no map of this type has.
fn is_of_type(key: &Rat, ty: &Type) -> bool {
    match ty {
        Type::Nat => *key >= Rat::ZERO,
        Type::Enum(declared) => (Rat::ZERO..Rat::from(declared.values.len())).contains(key),
        _ => true,
    }
}
