//! Reads a model's code for the quantities that matter, and for what it compares them with.

use indexmap::IndexSet;

use crate::rules::{Quantity, Rules};
use crate::system::{Amount, Clause, Distribution, Horizon, Measure, ProcId, SeriesId};
use crate::term::{AtomKind, Bool, Domain, Num, Parts, Rewrite, Role, Substitute, Symbol, Symbols};
use crate::wp::{Context, Reading, Run, Sample, State, Value};

/// The runs of `p0` and of every procedure from an arbitrary state, and what they compare.
pub struct Scan {
    pub origin: State,
    /// Each with its procedure's numeric arguments, as symbols under their own names.
    pub runs: Vec<(Option<ProcId>, Vec<Symbol>, Run)>,
    pub comparisons: IndexSet<Bool>,
    /// The unknowns that the goal, the claims, the control flow or the certificate depend on.
    pub relevant: Symbols,
    /// Stands for any position in a FIFO.
    pub position: Num,
    /// Whether a claim is about what happens by some time.
    pub has_deadline: bool,
}

/// The numbers of a variable: its scalars and, for a FIFO, the length and the entry at a position.
fn numbers(value: &Value, position: Num) -> Vec<Num> {
    match value {
        Value::Queue(fifo) => [vec![fifo.len], fifo.items.get(position).scalars()].concat(),
        Value::Array(entries) => entries.iter().flat_map(|entry| numbers(entry, position)).collect(),
        _ => value.scalars(),
    }
}

/// The scalars of all the variables of a state.
pub fn scalars(state: &State) -> Vec<Num> {
    state.vars.iter().flat_map(Value::scalars).collect()
}

/// The clauses of a measure that read the state, and the series that it observes with what it makes of a value.
fn read_by(measure: &Measure) -> (Vec<&Clause>, Option<(SeriesId, Option<&Clause>)>) {
    match measure {
        Measure::Average(e)
        | Measure::Diverges(e)
        | Measure::At { value: e, .. }
        | Measure::TotalWithin { amount: Amount::Integral(e), .. } => (vec![e], None),
        Measure::Mean(series, e) | Measure::TotalWithin { amount: Amount::Observed(series, e), .. } => {
            (Vec::new(), Some((*series, Some(e))))
        }
        Measure::Quantile(series, _) | Measure::Frequency(series) => (Vec::new(), Some((*series, None))),
        Measure::Probability(a, Horizon { before: Some(b), .. }) => (vec![a, b], None),
        Measure::Probability(a, _) => (vec![a], None),
        Measure::Total { amount: Amount::Integral(e), until } => (vec![e, until], None),
        Measure::Total { amount: Amount::Observed(series, e), until } => {
            (vec![until], Some((*series, Some(e))))
        }
    }
}

/// Whether a value depends on an unknown other than through conditions.
fn is_term_of(x: Symbol, p: Num) -> bool {
    p.atoms().any(|atom| {
        atom.as_symbol() == Some(x) || atom.kind().operands().into_iter().any(|p| is_term_of(x, p))
    })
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
        let position = Symbol::new("position", "position", Domain::Nat, Role::Bound).num();
        let mut claims = cx.system.certificate.claims.iter();
        let has_deadline = claims
            .any(|claim| matches!(claim.measure, Measure::Probability(_, Horizon { within: Some(_), .. })));
        let (comparisons, relevant) = (IndexSet::new(), Symbols::default());
        let mut scan = Self { origin, runs, comparisons, relevant, position, has_deadline };
        let mut parts = Parts::of(cx.goal(&scan.origin).0);
        parts.add(cx.invariant(&scan.origin).0);
        scan.add_control(cx, &mut parts);
        scan.add_certificate(cx, &mut parts);
        scan.add_influences(&mut parts);
        scan.comparisons = parts.comparisons.into_iter().collect();
        Some(scan)
    }

    /// Adds what decides whether a body is defined, and what is pending after it.
    fn add_control(&self, cx: &Context, parts: &mut Parts) {
        let is_standing = |proc: &ProcId| cx.system.model.procs[*proc].standing.is_some();
        let (standing, posted): (Vec<ProcId>, _) = (0..self.origin.pending.len()).partition(is_standing);
        standing.into_iter().for_each(|proc| parts.add_num(self.origin.pending[proc].rate()));
        for (_, _, run) in &self.runs {
            parts.add(run.defined);
            for &proc in &posted {
                let pending = &run.state.pending[proc];
                parts.add_num(pending.count() - self.origin.pending[proc].count());
                pending.posted.iter().for_each(|event| parts.add_num(event.time - run.state.now));
                pending.sources.iter().for_each(|sources| parts.add_num(sources.rate));
            }
            for sample in &run.samples {
                sample.law.map(|p| parts.add_num(*p));
            }
        }
    }

    /// Adds what the given witnesses and the claims read.
    fn add_certificate(&self, cx: &Context, parts: &mut Parts) {
        let here = Reading::between(self.origin.clone());
        [Quantity::V, Quantity::U].iter().flat_map(|q| q.read(cx, &here)).for_each(|(p, _)| parts.add_num(p));
        for claim in &cx.system.certificate.claims {
            let (clauses, observed) = read_by(&claim.measure);
            clauses.into_iter().for_each(|clause| parts.add_num(here.number(cx, clause).0));
            let Some((series, clause)) = observed else { continue };
            let observations = self.runs.iter().flat_map(|(_, _, run)| run.observations.iter());
            for observation in observations.filter(|observation| observation.series == series) {
                parts.add(observation.made);
                parts.add_num(clause.map_or(observation.value, |clause| observation.measure(cx, clause).0));
            }
        }
    }

    /// The numbers of all the variables of a state.
    pub fn numbers(&self, state: &State) -> Vec<Num> {
        state.vars.iter().flat_map(|var| numbers(var, self.position)).collect()
    }

    /// Adds what flows into a relevant number or argument, until there is no more.
    fn add_influences(&mut self, parts: &mut Parts) {
        let before = self.numbers(&self.origin);
        let changes =
            self.runs.iter().flat_map(|(_, _, run)| before.iter().copied().zip(self.numbers(&run.state)));
        let mut flows: Vec<(Num, Num)> = changes.collect();
        for proc in 0..self.origin.pending.len() {
            flows.extend(self.arguments(proc).map(|(arg, value)| (arg.num(), value)));
        }
        loop {
            self.relevant = Symbols::union(parts.atoms.iter().map(|atom| atom.symbols()));
            self.position.symbols().iter().for_each(|position| self.relevant.remove(position));
            let reached: Vec<_> =
                flows.extract_if(.., |(to, _)| to.symbols().meets(&self.relevant)).collect();
            if reached.is_empty() {
                return;
            }
            reached.into_iter().for_each(|(_, from)| parts.add_num(from));
        }
    }

    /// Each argument of a procedure with each value that it is posted with.
    pub fn arguments(&self, proc: ProcId) -> impl Iterator<Item = (Symbol, Num)> {
        let posted = self.runs.iter().flat_map(move |(_, _, run)| {
            let pending = &run.state.pending[proc];
            let events = pending.posted.iter().map(|event| &event.args);
            events.chain(pending.sources.iter().map(|sources| &sources.args))
        });
        let own = &self.runs[proc + 1].1;
        posted.flat_map(|values| own.iter().copied().zip(values.iter().flat_map(Value::scalars)))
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

    /// The reciprocal of a typical delay of a procedure, if its delays have no bound.
    pub fn pace(&self, proc: ProcId) -> Option<Num> {
        let paces = self.runs.iter().flat_map(|(_, _, run)| {
            let is_delay = |sample: &&Sample| {
                run.state.pending[proc].posted.iter().any(|event| event.time.mentions(sample.symbol))
            };
            run.samples.iter().filter(is_delay).filter_map(|sample| match *sample.law {
                Distribution::Exp(rate) | Distribution::Geometric(rate) => Some(rate),
                Distribution::Erlang(k, rate) | Distribution::Gamma(k, rate) => Some(rate / k),
                Distribution::Weibull(_, scale) | Distribution::Pareto(_, scale) => {
                    Some(Num::from(1) / scale)
                }
                Distribution::LogNormal(m, _) => Some((-m).exp()),
                Distribution::Normal(mean, sd) => Some(Num::from(1) / (mean.max(0) + sd)),
                _ => None,
            })
        });
        paces.into_iter().find(|pace| pace.symbols().only_params())
    }

    /// Whether a number of the state is only ever multiplied, or sets the size of another's steps.
    pub fn is_scale(&self, number: Num) -> bool {
        let Some(symbol) = number.as_atom().and_then(|atom| atom.as_symbol()) else { return false };
        let befores = scalars(&self.origin);
        let Some(at) = befores.iter().position(|own| *own == number) else { return false };
        let afters: Vec<Vec<Num>> = self.runs[1..].iter().map(|(_, _, run)| scalars(&run.state)).collect();
        let is_stride = |(before, after): (&Num, &Num)| {
            *before != number && after.symbols().meets(before.symbols()) && is_term_of(symbol, *after)
        };
        afters.iter().any(|after| after[at] != number)
            && (afters.iter().all(|after| after[at].with(symbol, 0).is_zero())
                || afters.iter().any(|after| befores.iter().zip(after).any(is_stride)))
    }

    /// Whether the state enters the parameters of a random choice, or a rate.
    pub fn has_varying_chances(&self) -> bool {
        let mut parts = Parts::of(Bool::truth(true));
        for (_, _, run) in &self.runs {
            run.samples.iter().for_each(|sample| drop(sample.law.map(|p| parts.add_num(*p))));
            let sources = run.state.pending.iter().flat_map(|pending| &pending.sources);
            sources.for_each(|sources| parts.add_num(sources.rate));
        }
        parts.atoms.iter().flat_map(|atom| atom.symbols().iter()).any(|symbol| symbol.role() == Role::State)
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
}
