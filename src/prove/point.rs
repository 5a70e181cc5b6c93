//! A concrete state as values for the unknowns of the arbitrary state. That every state has such values is
//! itself what makes a proof about the arbitrary state a proof about all.

use crate::number::{Interval, Rat, to_f64};
use crate::rules::{Place, Rules};
use crate::system::{self, Probe, RateSource};
use crate::term::{Atom, AtomKind, Bool, Memo, Num, Rewrite, Valuation};
use crate::wp::{Context, Order, Pending, Pool, State, Value};

#[derive(Clone, Default)]
pub struct Point(pub Valuation);

impl Point {
    pub fn under(rules: &Rules, probe: &Probe) -> Option<Self> {
        Self::of(&rules.cx, &rules.anywhere.as_ref()?.origin, probe)
    }

    /// None if the arbitrary state has no room for the probe's. The source that wins its race is one with a name.
    pub fn of(cx: &Context, origin: &State, probe: &Probe) -> Option<Self> {
        let mut point = Self::default();
        point.bind_all(&cx.params, &probe.params);
        let Some(state) = &probe.state else { return Some(point) };
        point.bind_all(&origin.vars, &state.vars);
        point.bind(origin.now, &state.now);
        let mut sources = state.sources.clone();
        if let Some((winner, _)) = probe.winner.as_ref().filter(|(winner, _)| *winner < sources.len()) {
            sources.swap(0, *winner);
        }
        for (proc, pending) in origin.pending.iter().enumerate() {
            let events: Vec<_> =
                state.events.iter().enumerate().filter(|(_, event)| event.proc == proc).collect();
            point.bind_events(pending, &events)?;
            point.bind_sources(pending, sources.iter().filter(|source| source.proc == proc).collect())?;
        }
        point.0.is_valid().then_some(point)
    }

    /// Gives a term this value, through the one unknown in it that has none yet.
    pub fn bind(&mut self, term: Num, value: &Rat) {
        let unbound = term.atoms().find_map(|atom| {
            let AtomKind::Apply(symbol, keys) = atom.kind() else { return None };
            let key = (*symbol, keys.iter().map(|key| key.as_constant()).collect::<Option<_>>()?);
            (!self.0.entries.contains_key(&key)).then_some((atom, key))
        });
        if let Some((atom, key)) = unbound {
            let rest = self.0.evaluator().rational(term - Num::from(atom));
            self.0.entries.extend(rest.map(|rest| (key, value - rest)));
        }
    }

    fn bind_all(&mut self, terms: &[Value], values: &[system::Value]) {
        terms.iter().zip(values).for_each(|(term, value)| self.bind_value(term, value));
    }

    fn bind_value(&mut self, term: &Value, value: &system::Value) {
        match (term, value) {
            (_, system::Value::Number(number)) => self.bind(term.scalar(), number),
            (_, system::Value::Bool(truth)) => term
                .bool()
                .as_bit()
                .into_iter()
                .for_each(|bit| self.bind(bit.into(), &u8::from(*truth).into())),
            (Value::Array(terms), system::Value::List(items)) => self.bind_all(terms, items),
            (Value::Long(..), system::Value::List(items)) => {
                let set = (0i64..).zip(items).filter(|(_, item)| !is_blank(item));
                set.for_each(|(at, item)| self.bind_value(&term.entry(at.into()), item));
            }
            (_, system::Value::List(items)) => {
                self.bind(term.fifo().len, &items.len().into());
                (0..).zip(items).for_each(|(at, item): (i64, _)| {
                    self.bind_value(&term.fifo().items.get(at.into()), item)
                });
            }
            (_, system::Value::Map { entries, .. }) => entries
                .iter()
                .for_each(|(key, entry)| self.bind_value(&term.entry(Value::known(key).scalar()), entry)),
        }
    }

    fn bind_member(&mut self, pool: &Pool, member: usize, measure: &Rat, args: &[system::Value]) {
        let entry = pool.entry((member as i64).into());
        self.bind(entry.measure, measure);
        self.bind_all(&entry.args, args);
    }

    /// Each event comes with its place in the firing order.
    fn bind_events(&mut self, pending: &Pending, events: &[(usize, &system::Event)]) -> Option<()> {
        let Some(first) = pending.named.first() else { return events.is_empty().then_some(()) };
        self.0.set(first.present.symbols().iter().next()?, events.len().into());
        for (named, (rank, event)) in pending.named.iter().zip(events) {
            let Order::Old(order) = named.order else { return None };
            self.bind(order, &(*rank).into());
            self.bind(named.time, &event.time);
            self.bind_all(&named.args, &event.args);
        }
        for (member, (_, event)) in events.iter().skip(pending.named.len()).enumerate() {
            self.bind_member(pending.pools.iter().find(|pool| pool.timed)?, member, &event.time, &event.args);
        }
        Some(())
    }

    fn bind_sources(&mut self, pending: &Pending, mut left: Vec<&RateSource>) -> Option<()> {
        let mut pools = pending.pools.iter().filter(|pool| !pool.timed);
        for class in pending.sources.iter().filter(|class| class.standing.is_none()) {
            let (fixed, rate) = (class.rate.symbols().only_params(), self.number(class.rate));
            let fits = |source: &mut &RateSource| {
                !fixed || rate.as_ref().is_none_or(|rate| is_near(rate, &source.rate))
            };
            let (own, pool): (Vec<_>, _) = (left.extract_if(.., fits).collect(), pools.next());
            let Some(count) = class.count.symbols().iter().next() else { continue };
            self.0.set(count, own.len().into());
            let Some((first, others)) = own.split_first() else { continue };
            self.bind(class.rate, &first.rate);
            self.bind_all(&class.args, &first.args);
            for (member, source) in others.iter().enumerate() {
                pool.into_iter().for_each(|pool| self.bind_member(pool, member, &source.rate, &source.args));
            }
        }
        left.is_empty().then_some(())
    }

    /// The value of a term, unless it is undefined here or intervals leave it open.
    pub fn number(&self, term: Num) -> Option<Interval> {
        self.0.evaluator().num(Expand(&self.0, Memo::default()).num(term))
    }

    pub fn truth(&self, formula: Bool) -> Option<bool> {
        self.0.evaluator().bool(Expand(&self.0, Memo::default()).bool(formula))
    }

    pub fn lies_in(&self, place: &Place) -> Option<bool> {
        let equations = place.facts.solved().map(|(symbol, value)| symbol.num().equals(value));
        self.truth(Bool::all(equations.chain([place.facts.formula()])))
    }
}

/// An unknown without a value is zero.
fn is_blank(value: &system::Value) -> bool {
    matches!(value, system::Value::Bool(false)) || *value == system::Value::Number(Rat::ZERO)
}

/// A probe has a rational close to each rate that is not one.
fn is_near(rate: &Interval, given: &Rat) -> bool {
    rate.exact().map_or_else(|| (rate.to_f64() / to_f64(given) - 1.0).abs() < 1e-12, |exact| exact == given)
}

/// Writes each sum over a pool out, member by member, since those need not be alike.
struct Expand<'a>(&'a Valuation, Memo);

impl Rewrite for Expand<'_> {
    fn memo(&mut self) -> &mut Memo {
        &mut self.1
    }

    fn on_atom(&mut self, atom: Atom) -> Num {
        let AtomKind::Sum(sum) = atom.kind() else { return self.rebuild_atom(atom) };
        let count =
            self.0.evaluator().rational(sum.count).and_then(|count| i64::try_from(count.floor()).ok());
        Num::sum((0..count.unwrap_or(0)).map(|member| self.num(sum.body.with(sum.binder, member))))
    }
}
