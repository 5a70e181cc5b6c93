//! The arbitrary state between events, with the facts that hold of it without being written.

use std::rc::Rc;

use indexmap::IndexSet;

use super::queue::{Event, Order, Pending, Pool, Sources};
use super::read::Reader;
use super::unknown::Unknown;
use super::{Context, State, Value};
use crate::system::{Place, Proc, ProcId, Root, Stmt, StmtKind};
use crate::term::{Bool, Domain, Num, Role, Symbol};

pub struct Arbitrary {
    pub state: State,
    /// What the domains of its symbols do not already say.
    pub facts: Bool,
}

/// How a procedure is posted anywhere in the text.
#[derive(Clone, Default)]
struct Posts {
    timed: bool,
    rates: IndexSet<Num>,
}

fn symbol(name: String, label: String, domain: Domain) -> Symbol {
    Symbol::new(name, label, domain, Role::State)
}

impl Arbitrary {
    pub fn new(cx: &Context) -> Self {
        let model = &cx.system.model;
        let vars = model
            .vars
            .iter()
            .map(|var| Unknown::new(&format!("var.{}", var.name), &var.name, &var.ty, Role::State));
        let vars = vars.map(|var| var.at(&[])).collect();
        let now = symbol("now".into(), "now()".into(), Domain::NonNeg).num();
        let mut state = State { vars, now, ..State::initial(model) };
        // A step takes one event or, in the per-procedure form, two. The next must still have a name.
        let named = if cx.system.certificate.witnesses.is_per_proc() { 3 } else { 2 };
        let mut facts = Vec::new();
        for (proc, posts) in survey(cx, &state).into_iter().enumerate() {
            let builder = Builder::new(proc, &model.procs[proc]);
            let pending = state.edit(proc);
            if posts.timed {
                builder.events(pending, now, named, !posts.rates.is_empty());
            }
            let classes: Vec<Option<Num>> = if posts.rates.iter().all(|rate| rate.symbols().only_params()) {
                posts.rates.into_iter().map(Some).collect()
            } else {
                vec![None]
            };
            for (at, rate) in classes.iter().enumerate() {
                let class = (posts.timed || classes.len() > 1).then_some(at + 1);
                facts.push(builder.sources(pending, *rate, class));
            }
        }
        cx.renew_standing(&mut state);
        Self { state, facts: Bool::all(facts) }
    }
}

struct Builder<'a> {
    id: ProcId,
    proc: &'a Proc,
    /// The procedure's name within a dotted name.
    stem: String,
}

impl<'a> Builder<'a> {
    fn new(id: ProcId, proc: &'a Proc) -> Self {
        Self { id, proc, stem: proc.name.replace('(', ".").replace(')', "") }
    }

    fn args(&self, name: &str, label: &str) -> Vec<Unknown> {
        let unknown = |(arg, ty): &(String, _)| {
            Unknown::new(&format!("{name}.{arg}"), &format!("{label}.{arg}"), ty, Role::State)
        };
        self.proc.params.iter().map(unknown).collect()
    }

    fn named_args(&self, name: &str, label: &str) -> Vec<Value> {
        self.args(name, label).iter().map(|arg| arg.at(&[])).collect()
    }

    fn pool(&self, name: &str, timed: bool, count: Num, base: Num, extra: Option<(&str, Domain)>) -> Pool {
        let (name, label) = (format!("{name}.rest"), format!("other {}", self.proc.name));
        Pool {
            symbol: Symbol::new(&name, &label, Domain::Real, Role::Auxiliary),
            timed,
            count,
            base,
            extra: extra.map(|(field, domain)| symbol(format!("{name}.{field}"), field.into(), domain)),
            args: Rc::new(self.args(&name, &self.proc.name)),
            removed: None,
        }
    }

    /// Each event lies a gap after the one before it. Only ties show the order of posting, so the order
    /// can be taken to grow along the events of one procedure.
    fn events(&self, pending: &mut Pending, now: Num, named: i64, has_sources: bool) {
        let (stem, title) = (&self.stem, &self.proc.name);
        let label = if has_sources { format!("events({title})") } else { format!("count({title})") };
        let count = symbol(format!("event.{stem}.count"), label, Domain::Nat).num();
        let (mut time, mut order, mut rest) = (now, Num::zero(), count);
        for rank in 1..=named {
            let (name, label) = (format!("event.{stem}.{rank}"), format!("{title}#{rank}"));
            let gap = if rank == 1 { format!("next({title}) - now()") } else { format!("{label}.gap") };
            time = time + symbol(format!("{name}.gap"), gap, Domain::NonNeg).num();
            order = order + symbol(format!("{name}.order"), format!("{label}.order"), Domain::NonNeg).num();
            let (present, args) = (count.ge(rank), self.named_args(&name, &label));
            rest = rest - present.indicator();
            pending.named.push(Event { proc: self.id, present, time, order: Order::Old(order), args });
        }
        pending.pools.push(self.pool(
            &format!("event.{stem}"),
            true,
            rest,
            time,
            Some(("gap", Domain::NonNeg)),
        ));
    }

    /// Adds the sources that have one rate, or any rates, and returns what is known of them.
    fn sources(&self, pending: &mut Pending, fixed: Option<Num>, class: Option<usize>) -> Bool {
        let (stem, title) = (&self.stem, &self.proc.name);
        let (name, label) = match class {
            Some(class) => (format!("source.{stem}.{class}"), format!("sources({title}, {class})")),
            None => (format!("source.{stem}"), format!("count({title})")),
        };
        let count = symbol(format!("{name}.count"), label, Domain::Nat).num();
        let rate = fixed.unwrap_or_else(|| {
            symbol(format!("{name}.rate"), format!("{title}.rate"), Domain::Positive).num()
        });
        if fixed.is_some() && self.proc.params.is_empty() {
            pending.sources.push(Sources { count, rate, args: Vec::new(), standing: None });
        } else {
            let first = count.ge(1).indicator();
            let args = self.named_args(&name, title);
            pending.sources.push(Sources { count: first, rate, args, standing: None });
            let extra = fixed.is_none().then_some(("rate", Domain::Positive));
            pending.pools.push(self.pool(
                &name,
                false,
                count - first,
                fixed.unwrap_or_else(Num::zero),
                extra,
            ));
        }
        count.ge(1).implies(rate.gt(0))
    }
}

/// Finds every `post` and `post_rate`, on whichever branch. `state` has arbitrary variables, so a rate
/// comes out in parameters alone only if it is built from them.
fn survey(cx: &Context, state: &State) -> Vec<Posts> {
    let model = &cx.system.model;
    let mut posts = vec![Posts::default(); model.procs.len()];
    // One event of unknown time makes `peek()` arbitrary.
    let mut state = state.clone();
    if !model.procs.is_empty() {
        let time = Symbol::auxiliary("peek", Domain::Real).num();
        let present = Symbol::auxiliary("pending", Domain::Bit).num().as_bool();
        state.edit(0).posted.push(Event {
            proc: 0,
            present,
            time,
            order: Order::Posted(0),
            args: Vec::new(),
        });
    }
    let mut reader = Reader::new(cx, &state);
    for proc in model.procs.iter().chain([&model.start]) {
        let args: Vec<Value> = proc.params.iter().map(|(_, ty)| opaque(ty)).collect();
        visit(&proc.body, &mut reader, &mut super::read::frame(&args, proc.frame), &mut posts);
    }
    posts
}

fn opaque(ty: &crate::system::Type) -> Value {
    Unknown::new("local", "local", ty, Role::Auxiliary).at(&[])
}

fn visit(body: &[Stmt], reader: &mut Reader, frame: &mut [Value], posts: &mut [Posts]) {
    for statement in body {
        match &statement.kind {
            StmtKind::Assign(Place { root: Root::Local(slot), .. }, value) => {
                frame[*slot] = reader.value(value, frame)
            }
            StmtKind::Sample(Place { root: Root::Local(slot), ty, .. }, _)
            | StmtKind::Dequeue { into: Place { root: Root::Local(slot), ty, .. }, .. } => {
                frame[*slot] = opaque(ty)
            }
            StmtKind::If(_, a, b) | StmtKind::Prob(_, _, a, b) => {
                visit(a, reader, frame, posts);
                visit(b, reader, frame, posts);
            }
            StmtKind::Post { target, .. } => {
                reader.members(target, frame).into_iter().for_each(|(proc, _)| posts[proc].timed = true);
            }
            StmtKind::PostRate { target, rate, .. } => {
                let rate = reader.number(rate, frame);
                for (proc, _) in reader.members(target, frame) {
                    posts[proc].rates.insert(rate);
                }
            }
            StmtKind::Assign(..)
            | StmtKind::Sample(..)
            | StmtKind::Dequeue { .. }
            | StmtKind::Enqueue(..)
            | StmtKind::Record(..)
            | StmtKind::Cancel(_)
            | StmtKind::Remove { .. } => {}
        }
    }
}
