//! The arbitrary state between events, with the facts that hold of it without being written.
//!
//! Every state that a defined run reaches is this one at some values of its unknowns. Where a symbol's domain or the
//! shape of a term says more than a type does, the comment there gives the reason.

use std::rc::Rc;

use super::context::Context;
use super::members::Members;
use super::pending::{Event, Order, Pending, Pool, Sources};
use super::state::State;
use super::survey::Survey;
use super::unknown::{Layout, Unknown};
use super::value::Value;
use crate::system::{Proc, ProcId};
use crate::term::{Bool, Domain, Num, Role, Symbol};

pub struct Arbitrary {
    pub state: State,
    /// What the domains of its symbols do not already say. It mentions no member of a pool. For all parameters it
    /// holds where every unknown is as low as its domain allows, so it cannot be contradictory.
    pub facts: Bool,
}

fn symbol(name: String, label: String, domain: Domain) -> Symbol {
    Symbol::new(name, label, domain, Role::State)
}

impl Arbitrary {
    pub fn new(cx: &Context) -> Self {
        let (model, survey, mut facts) = (&cx.system.model, Survey::of(cx), Vec::new());
        // A `nat` is not negative, because `defined` is owed of whatever goes to one.
        let vars = model.vars.iter().zip(&survey.dequeues).map(|(var, dequeues)| {
            let layout = Layout { role: Role::State, named: dequeues + 1 };
            let unknown = Unknown::new(&format!("var.{}", var.name), &var.name, &var.ty, layout);
            facts.push(unknown.is_in_range());
            unknown.at(&[])
        });
        let vars = vars.collect();
        // The clock starts at 0, and `defined` is owed of each delay.
        let now = symbol("now".into(), "now()".into(), Domain::NonNeg).num();
        let mut state = State { vars, now, ..State::initial(model) };
        // A step takes one event or, in the per-procedure form, two. The next must still have a name.
        let named = if cx.system.certificate.witnesses.is_per_proc() { 3 } else { 2 };
        for (id, posts) in survey.posts.into_iter().enumerate() {
            let proc = &model.procs[id];
            let stem = proc.name.replace('(', ".").replace(')', "");
            let mut builder = Builder { id, proc, stem, pending: state.edit(id), facts: &mut facts };
            let classes = posts.classes();
            if posts.timed {
                builder.events(now, named, !classes.is_empty());
            }
            for (at, rate) in classes.iter().enumerate() {
                builder.sources(*rate, (posts.timed || classes.len() > 1).then_some(at + 1));
            }
        }
        cx.renew_standing(&mut state);
        Self { state, facts: Bool::all(facts) }
    }
}

/// Makes what is pending for one procedure.
struct Builder<'a> {
    id: ProcId,
    proc: &'a Proc,
    /// The procedure's name within a dotted name.
    stem: String,
    pending: &'a mut Pending,
    facts: &'a mut Vec<Bool>,
}

impl Builder<'_> {
    fn args(&self, name: &str, label: &str) -> Vec<Unknown> {
        let unknown = |(arg, ty): &(String, _)| {
            Unknown::new(&format!("{name}.{arg}"), &format!("{label}.{arg}"), ty, Role::State.into())
        };
        self.proc.params.iter().map(unknown).collect()
    }

    /// Those of an absent event are never read, so they may be taken to be in range too.
    fn named_args(&mut self, name: &str, label: &str) -> Vec<Value> {
        let args = self.args(name, label);
        self.facts.extend(args.iter().map(Unknown::is_in_range));
        args.iter().map(|arg| arg.at(&[])).collect()
    }

    fn pool(&self, name: &str, count: Num, base: Num, extra: Option<(&str, Domain)>) -> Pool {
        let (name, label) = (format!("{name}.rest"), format!("other {}", self.proc.name));
        Pool {
            members: Members::new(Symbol::new(&name, &label, Domain::Real, Role::Auxiliary), count),
            timed: false,
            base,
            extra: extra.map(|(field, domain)| symbol(format!("{name}.{field}"), field.into(), domain)),
            order: None,
            args: Rc::new(self.args(&name, &self.proc.name)),
            fired: None,
            is_exposed: false,
        }
    }

    /// The events are listed in firing order, and the clock never passes one. So each lies a gap after the one before
    /// it, and its order can be taken to be its place among the events of all procedures.
    fn events(&mut self, now: Num, named: usize, has_sources: bool) {
        let (stem, title) = (self.stem.clone(), &self.proc.name);
        let label = if has_sources { format!("events({title})") } else { format!("count({title})") };
        let count = symbol(format!("event.{stem}.count"), label, Domain::Nat).num();
        let (mut time, mut order, mut rest) = (now, Num::zero(), count);
        for rank in 1..=named {
            let (name, label) = (format!("event.{stem}.{rank}"), format!("{title}#{rank}"));
            let gap = if rank == 1 { format!("next({title}) - now()") } else { format!("{label}.gap") };
            time = time + symbol(format!("{name}.gap"), gap, Domain::NonNeg).num();
            order = order + symbol(format!("{name}.order"), format!("{label}.order"), Domain::NonNeg).num();
            let (present, args) = (count.ge(rank as i64), self.named_args(&name, &label));
            rest = rest - present.indicator();
            self.pending.named.push(Event {
                proc: self.id,
                present,
                time,
                order: Order::Old(order),
                rank,
                args,
            });
        }
        let pool = self.pool(&format!("event.{stem}"), rest, time, Some(("gap", Domain::NonNeg)));
        let later = symbol(format!("event.{stem}.rest.order"), "order".into(), Domain::NonNeg);
        self.pending.pools.push(Pool { timed: true, order: Some((order, named, later)), ..pool });
    }

    /// Adds the sources that have one rate, or any rates. `defined` is owed of each `post_rate`, so a source that
    /// exists has a positive rate. Nothing is said of a rate that no source has.
    fn sources(&mut self, fixed: Option<Num>, class: Option<usize>) {
        let (stem, title) = (&self.stem, &self.proc.name);
        let (name, label) = match class {
            Some(class) => (format!("source.{stem}.{class}"), format!("sources({title}, {class})")),
            None => (format!("source.{stem}"), format!("count({title})")),
        };
        let count = symbol(format!("{name}.count"), label, Domain::Nat).num();
        let any_rate = || symbol(format!("{name}.rate"), format!("{title}.rate"), Domain::Positive).num();
        let rate = fixed.unwrap_or_else(any_rate);
        self.facts.push(count.ge(1).implies(rate.gt(0)));
        if fixed.is_some() && self.proc.params.is_empty() {
            return self.pending.sources.push(Sources { count, rate, args: Vec::new(), standing: None });
        }
        let (first, args) = (count.ge(1).indicator(), self.named_args(&name, title));
        self.pending.sources.push(Sources { count: first, rate, args, standing: None });
        let extra = fixed.is_none().then_some(("rate", Domain::Positive));
        let pool = self.pool(&name, count - first, fixed.unwrap_or_else(Num::zero), extra);
        self.pending.pools.push(pool);
    }
}
