//! Reads a model's code for the quantities that matter, and writes each as the text of an expression.

use indexmap::{IndexMap, IndexSet};

use super::kind::Kind;
use crate::rules::{Quantity, Rules};
use crate::synth::text::{Draft, Inputs, relation, tight};
use crate::system::{Distribution, Model, ProcId, Stmt, StmtKind};
use crate::term::{Atom, AtomKind, Bool, Domain, Num, Parts, Rewrite, Role, Substitute, Symbol, Symbols};
use crate::wp::{Context, Reading, Run, Sample, State, Value};

/// The most procedures whose order of firing is looked at.
const ORDER_LIMIT: usize = 4;

/// The runs of `p0` and of every procedure from an arbitrary state, and what they compare.
pub struct Scan {
    pub origin: State,
    /// Each with its procedure's numeric arguments, as symbols under their own names.
    pub runs: Vec<(Option<ProcId>, Vec<Symbol>, Run)>,
    pub comparisons: IndexSet<Bool>,
    /// The unknowns that the goal, the control flow or the certificate depends on.
    relevant: Symbols,
}

/// The numbers of a variable that features name.
fn numbers(value: &Value) -> Vec<Num> {
    match value {
        Value::Queue(fifo) => vec![fifo.len],
        Value::Array(entries) => entries.iter().flat_map(numbers).collect(),
        _ => value.scalars(),
    }
}

fn state_numbers(state: &State) -> Vec<Num> {
    state.vars.iter().flat_map(numbers).collect()
}

impl Scan {
    pub fn new(rules: &Rules) -> Option<Self> {
        let (cx, origin) = (&rules.cx, rules.anywhere.as_ref()?.origin.clone());
        let mut runs = vec![(None, Vec::new(), cx.run_start())];
        for (id, proc) in cx.system.model.procs.iter().enumerate() {
            let args: Vec<Value> = proc.params.iter().map(|(name, ty)| Value::arbitrary(name, ty)).collect();
            let symbols = args.iter().flat_map(Value::scalars).flat_map(|arg| arg.symbols().iter()).collect();
            runs.push((Some(id), symbols, cx.run(proc, &args, origin.clone())));
        }
        let (mut parts, here) = (Parts::of(cx.goal(&origin).0), Reading::between(origin.clone()));
        parts.add(cx.invariant(&origin).0);
        for (_, _, run) in &runs {
            parts.add(run.defined);
            for (pending, old) in run.state.pending.iter().zip(&origin.pending) {
                parts.add_num(pending.count() - old.count());
                pending.posted.iter().for_each(|event| parts.add_num(event.time - run.state.now));
                pending.sources.iter().for_each(|sources| parts.add_num(sources.rate));
            }
            for sample in &run.samples {
                sample.law.map(|p| parts.add_num(*p));
            }
        }
        [Quantity::V, Quantity::U].iter().flat_map(|q| q.read(cx, &here)).for_each(|(p, _)| parts.add_num(p));
        let (before, mut known) = (state_numbers(&origin), 0);
        while known < parts.atoms.len() {
            known = parts.atoms.len();
            let relevant = Symbols::union(parts.atoms.iter().map(|atom| atom.symbols()));
            for (_, _, run) in &runs {
                let changes = before.iter().zip(state_numbers(&run.state));
                changes
                    .filter(|(old, _)| old.symbols().meets(&relevant))
                    .for_each(|(_, new)| parts.add_num(new));
            }
        }
        let relevant = Symbols::union(parts.atoms.iter().map(|atom| atom.symbols()));
        Some(Self { origin, runs, comparisons: parts.comparisons.into_iter().collect(), relevant })
    }

    /// What the goal compares after a body, for each outcome of its first few coins.
    pub fn edges(&self, cx: &Context) -> IndexSet<Bool> {
        let mut parts = Parts::of(Bool::truth(true));
        for (_, _, run) in &self.runs {
            let coins = run.samples.iter().filter(|sample| sample.symbol.domain() == Domain::Bit).take(3);
            let tossed = coins.fold(vec![cx.goal(&run.state).0], |goals, coin| {
                let sides = [0, 1].map(|side| Substitute::symbols([(coin.symbol, side.into())]));
                sides
                    .into_iter()
                    .flat_map(|mut side| goals.iter().map(move |goal| side.bool(*goal)))
                    .collect()
            });
            tossed.into_iter().for_each(|goal| parts.add(goal));
        }
        parts.comparisons.into_iter().collect()
    }

    /// The longest delays, in the parameters, with which a procedure is posted.
    fn delays(&self, proc: ProcId) -> Vec<Num> {
        let mut delays = IndexSet::new();
        for (_, _, run) in &self.runs {
            let highs = run.samples.iter().filter_map(|sample| match *sample.law {
                Distribution::Uniform(_, high) | Distribution::UniformInt(_, high) => {
                    Some((sample.symbol, high))
                }
                _ => None,
            });
            let mut highest = Substitute::symbols(highs);
            let mut open: Vec<Num> = run.state.pending[proc]
                .posted
                .iter()
                .map(|event| highest.num(event.time - run.state.now))
                .collect();
            while let Some(delay) = open.pop() {
                match Parts::of_num(delay).conditions().next_back() {
                    _ if delay.symbols().only_params() => drop(delays.insert(delay)),
                    Some(c) if open.len() + delays.len() < 8 => {
                        open.extend([delay.given(c), delay.given(!c)])
                    }
                    _ => {}
                }
            }
        }
        let longest = delays.iter().copied().reduce(Num::max);
        delays.extend(longest);
        delays.into_iter().collect()
    }

    /// The reciprocal of the mean of a procedure's delay, if that is exponential or Erlang.
    pub fn pace(&self, proc: ProcId) -> Option<Num> {
        let paces = self.runs.iter().flat_map(|(_, _, run)| {
            let is_delay = |sample: &&Sample| {
                run.state.pending[proc].posted.iter().any(|event| event.time.mentions(sample.symbol))
            };
            run.samples.iter().filter(is_delay).filter_map(|sample| match *sample.law {
                Distribution::Exp(rate) => Some(rate),
                Distribution::Erlang(k, rate) => Some(rate / k),
                _ => None,
            })
        });
        paces.into_iter().find(|pace| pace.symbols().only_params())
    }

    /// The rates that a procedure is posted with, each without its factors in the state.
    pub fn rates(&self, proc: ProcId) -> Vec<Num> {
        let mut rates = IndexSet::new();
        for sources in self.runs.iter().flat_map(|(_, _, run)| &run.state.pending[proc].sources) {
            let inner = Parts::of_num(sources.rate).atoms.into_iter().flat_map(|atom| match *atom.kind() {
                AtomKind::Ite(_, a, b) => vec![a, b],
                AtomKind::Div(top, _) => vec![top],
                _ => Vec::new(),
            });
            let groups =
                inner.chain([sources.rate]).flat_map(|p| p.collect(|atom| !atom.symbols().only_params()));
            rates.extend(groups.map(|(_, scale)| scale));
        }
        rates.into_iter().collect()
    }

    /// The texts of all the features.
    pub fn texts(&self, cx: &Context, inputs: &Inputs, draft: &Draft) -> IndexMap<String, Kind> {
        let mut texts = IndexMap::new();
        for number in state_numbers(&self.origin)
            .into_iter()
            .chain([self.origin.now])
            .filter(|p| p.symbols().meets(&self.relevant))
        {
            for symbol in number.symbols().iter() {
                texts.insert(
                    symbol.label().to_owned(),
                    if symbol.domain() == Domain::Bit { Kind::Flag } else { Kind::Number },
                );
            }
        }
        (0..cx.system.model.procs.len())
            .for_each(|proc| self.of_events(cx, proc, &draft.fresh("t"), &mut texts));
        let timed = texts.values().filter_map(|kind| {
            if let Kind::Due(proc) = kind { Some(&cx.system.model.procs[*proc].name) } else { None }
        });
        let timed: Vec<&String> = timed.take(ORDER_LIMIT).collect();
        for (a, b) in timed.iter().flat_map(|a| timed.iter().map(move |b| (a, b))).filter(|(a, b)| a != b) {
            texts.insert(format!("count({a}) > 0 => before({a}, {b})"), Kind::Detail);
        }
        for proc in &cx.system.model.procs {
            rate_facts(&proc.body, &cx.system.model, inputs, &mut texts);
        }
        texts
    }

    /// The texts of the features about the events of a procedure.
    fn of_events(&self, cx: &Context, proc: ProcId, time: &str, texts: &mut IndexMap<String, Kind>) {
        let (model, pending) = (&cx.system.model, &self.origin.pending[proc]);
        let (name, (family, index)) = (&model.procs[proc].name, model.family_of(proc));
        let args = model.procs[proc].params.iter().map(|(name, _)| name.clone());
        let args: Vec<String> = index.map(|index| index.to_string()).into_iter().chain(args).collect();
        let events =
            if args.is_empty() { name.clone() } else { format!("{}({})", family.name, args.join(", ")) };
        texts.insert(format!("count({name})"), Kind::Count(proc));
        if pending.sources.len() > 1
            || pending.sources.iter().any(|sources| !sources.rate.symbols().only_params())
        {
            texts.insert(format!("rate({name})"), Kind::Rate(proc));
        }
        if !pending.named.is_empty() && pending.sources.is_empty() {
            texts.insert(format!("next({name}) - now()"), Kind::Due(proc));
            texts.insert(format!("if count({name}) > 0 then next({name}) - now() else 0"), Kind::Wait(proc));
            texts.insert(format!("sum({time} - now() for {events} @ {time})"), Kind::Waits(proc));
            for delay in self.delays(proc) {
                let limit = if delay.is_zero() { "== now()".into() } else { format!("<= now() + {delay}") };
                let first = if model.procs.len() > 1 { Kind::Fact } else { Kind::Detail };
                texts.insert(format!("count({name}) > 0 => next({name}) {limit}"), first);
                texts.insert(
                    format!("all({time} {limit} for {events} @ {time})"),
                    if delay.is_zero() { first } else { Kind::Detail },
                );
            }
        }
        let own = &self.runs[proc + 1].1;
        let posted = self.runs.iter().flat_map(|(_, _, run)| {
            let pending = &run.state.pending[proc];
            pending
                .posted
                .iter()
                .map(|event| &event.args)
                .chain(pending.sources.iter().map(|sources| &sources.args))
        });
        for (value, arg) in posted.flat_map(|values| values.iter().flat_map(Value::scalars).zip(own)) {
            if value.symbols().only_params() && arg.domain() != Domain::Bit && self.relevant.contains(*arg) {
                texts.extend(
                    ["<=", ">="]
                        .map(|is| (format!("all({} {is} {value} for {events})", arg.label()), Kind::Detail)),
                );
            }
        }
        let is_about_args = |guard: &&Bool| {
            let mut others = guard.symbols().iter().filter(|symbol| symbol.role() != Role::Param);
            !guard.symbols().only_params() && others.all(|symbol| own.contains(&symbol))
        };
        let is_entry = |atom: &Atom| matches!(atom.kind(), AtomKind::Apply(_, keys) if !keys.is_empty());
        let is_test_of = |guard: Bool| is_about_args(&&guard) || Parts::of(guard).atoms.iter().any(is_entry);
        for guard in self.comparisons.iter().filter(is_about_args) {
            for (p, _) in [*guard, !*guard].into_iter().filter_map(Bool::as_inequality) {
                let room = p + i64::from(p.is_integer());
                let bounds = [p.ge(0), room.ge(0)].into_iter().filter(|bound| !bound.is_true());
                texts.extend(
                    bounds.map(|bound| (format!("all({} for {events})", relation(bound)), Kind::Fact)),
                );
                if guard.as_bit().is_none() {
                    texts.insert(format!("sum({room} for {events})"), Kind::Load);
                }
            }
            texts.insert(format!("sum([{guard}] for {events})"), Kind::Tally);
        }
        for arg in own.iter().filter(|arg| self.relevant.contains(**arg) && arg.domain() != Domain::Bit) {
            if self.comparisons.iter().all(|guard| !guard.mentions(*arg) || !is_test_of(*guard)) {
                texts.insert(format!("sum({} for {events})", arg.label()), Kind::Load);
                texts.insert(format!("all({} >= 0 for {events})", arg.label()), Kind::Fact);
            }
        }
    }
}

/// Guesses that a source's rate, where it depends on the state, stays what its `post_rate` would give now.
fn rate_facts(body: &[Stmt], model: &Model, inputs: &Inputs, texts: &mut IndexMap<String, Kind>) {
    for statement in body {
        match &statement.kind {
            StmtKind::If(_, a, b) | StmtKind::Prob(_, _, a, b) => {
                [a, b].iter().for_each(|body| rate_facts(body, model, inputs, texts))
            }
            StmtKind::PostRate { target, rate, .. } => {
                let name = &model.families[target.family].name;
                if texts.contains_key(&format!("rate({name})")) {
                    let rate = tight(inputs.sources.snippet(rate.span).to_owned());
                    texts.extend(
                        ["==", "<=", ">="]
                            .map(|is| (format!("rate({name}) {is} count({name}) * {rate}"), Kind::Fact)),
                    );
                }
            }
            _ => {}
        }
    }
}
