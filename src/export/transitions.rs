//! The transitions of a chain. One is a source that fires, an outcome of its body, and the hand-overs that follow at
//! once. Pending sources that are alike are a counter.

use indexmap::{IndexMap, IndexSet};

use super::markovian::place_of;
use super::outcomes::outcomes;
use super::{Result, refusal};
use crate::solve::Solver;
use crate::source::{Diagnostic, Span};
use crate::system::{Distribution, Proc, ProcId};
use crate::term::{Bool, Domain, Num, Rewrite, Role, Substitute, Symbol, Symbols};
use crate::wp::{Arbitrary, Context, Dequeued, Observation, Pending, Run, Sample, Sources, State, Value};

/// The most hand-overs in a row, the most kinds of source, and the most values of a counter in an argument or a rate.
const HAND_OVER_LIMIT: usize = 40;
const KIND_LIMIT: usize = 2_500;
const VALUE_LIMIT: i64 = 128;

/// The procedure, the rate and the arguments of a source.
type Kind = (ProcId, Num, Vec<Value>);

/// How far to list the kinds that differ by a counter, where that is not the cap. Each chain has symbols of its own,
/// so a counter goes by its label.
pub type Extents = IndexMap<&'static str, i64>;

/// Where a body ends, and what it has observed.
#[derive(Clone)]
pub struct Visit {
    pub state: State,
    pub observations: Vec<Observation>,
}

#[derive(Clone)]
pub struct Transition {
    pub guard: Bool,
    pub rate: Num,
    /// One for each body that it runs.
    pub visits: Vec<Visit>,
    /// The procedure that fires first.
    pub span: Span,
}

pub struct Chain {
    pub origin: State,
    /// The ways in which `p0` can go, with their probabilities in the place of rates.
    pub starts: Vec<Transition>,
    pub transitions: Vec<Transition>,
    /// Each counter of sources, with its procedure and its position among those of that one.
    pub counters: Vec<(Symbol, ProcId, usize)>,
    /// Where the unknowns that no chain holds come from, beside the variables.
    pub origins: IndexMap<Symbol, Span>,
    /// What holds of the parameters and of every state.
    pub facts: Bool,
    pub cap: Option<i64>,
    /// The counters that the kinds of a source differ by, where those are listed only up to some size.
    pub listed: IndexMap<Symbol, Listed>,
    /// Whether the last outcome of some sample stands for all greater ones.
    pub has_lumped_tail: bool,
}

pub struct Listed {
    /// The greatest absolute value of the counter that has a kind.
    pub extent: i64,
    /// The procedure of the sources.
    pub span: Span,
}

struct Builder<'a> {
    cx: &'a Context<'a>,
    solver: &'a mut Solver,
    extents: &'a Extents,
    chain: Chain,
    kinds: IndexSet<Kind>,
    /// Stand for the arguments that are no whole numbers.
    opaque: IndexMap<(ProcId, usize), Value>,
}

impl Transition {
    pub fn end(&self) -> &State {
        &self.visits[self.visits.len() - 1].state
    }
}

impl Chain {
    pub fn new(cx: &Context, cap: Option<i64>, extents: &Extents, solver: &mut Solver) -> Result<Self> {
        let Arbitrary { state: origin, facts } = Arbitrary::new(cx);
        let (facts, origins) = (facts & cx.assumptions().0, IndexMap::new());
        let chain = Self {
            origin,
            starts: Vec::new(),
            transitions: Vec::new(),
            counters: Vec::new(),
            origins,
            facts,
            cap,
            listed: IndexMap::new(),
            has_lumped_tail: false,
        };
        let mut builder =
            Builder { cx, solver, extents, chain, kinds: IndexSet::new(), opaque: IndexMap::new() };
        // A kind of source that is met for the first time needs a counter in every state, so the work starts again.
        loop {
            let known = builder.kinds.len();
            builder.build()?;
            if builder.kinds.len() == known {
                return Ok(builder.chain);
            }
        }
    }

    /// The numbers of a state that a chain may hold: the scalars, the lengths of FIFOs, and the counters of sources.
    pub fn cells(&self, state: &State) -> Vec<Num> {
        fn numbers(value: &Value) -> Vec<Num> {
            match value {
                Value::Queue(fifo) => vec![fifo.len],
                Value::Array(entries) => entries.iter().flat_map(numbers).collect(),
                _ => value.scalars(),
            }
        }
        let counts = self.counters.iter().map(|(_, proc, at)| state.pending[*proc].sources[*at].count);
        state.vars.iter().flat_map(numbers).chain(counts).collect()
    }

    fn whole_cells(&self) -> Symbols {
        let cells = self.cells(&self.origin).into_iter().flat_map(|cell| cell.symbols().iter());
        cells.filter(|x| x.domain().is_integer()).collect()
    }
}

impl Builder<'_> {
    fn build(&mut self) -> Result<()> {
        let (cx, model) = (self.cx, &self.cx.system.model);
        self.chain.counters.clear();
        for (proc, declared) in model.procs.iter().enumerate().filter(|(_, proc)| proc.standing.is_none()) {
            let mut pending = Pending::default();
            for (at, (_, rate, args)) in self.kinds.iter().filter(|kind| kind.0 == proc).enumerate() {
                let count =
                    Symbol::new("count", format!("count({})", declared.name), Domain::Nat, Role::State);
                self.chain.counters.push((count, proc, at));
                pending.sources.push(Sources {
                    count: count.num(),
                    rate: *rate,
                    args: args.clone(),
                    standing: None,
                });
            }
            *self.chain.origin.edit(proc) = pending;
        }
        let first =
            |guard, rate, proc: &Proc| Transition { guard, rate, visits: Vec::new(), span: proc.span };
        let (origin, mut starts, mut transitions) = (self.chain.origin.clone(), Vec::new(), Vec::new());
        self.follow(
            first(Bool::truth(true), 1.into(), &model.start),
            &model.start,
            cx.run_start(),
            &mut starts,
        )?;
        for (id, proc) in model.procs.iter().enumerate() {
            for (at, sources) in origin.pending[id].sources.iter().enumerate() {
                let Dequeued { args, state, .. } = origin.fire_source(id, at, Num::zero());
                let present = sources.count.ge(1);
                let rate = sources.total().given(present);
                self.follow(first(present, rate, proc), proc, cx.run(proc, &args, state), &mut transitions)?;
            }
        }
        (self.chain.starts, self.chain.transitions) = (starts, transitions);
        Ok(())
    }

    fn is_possible(&mut self, guard: Bool) -> bool {
        !self.solver.refutes(self.chain.facts & guard)
    }

    /// Adds the transitions that go on from `so_far` with this run of a body.
    fn follow(
        &mut self,
        so_far: Transition,
        proc: &Proc,
        run: Run,
        done: &mut Vec<Transition>,
    ) -> Result<()> {
        if so_far.visits.len() > HAND_OVER_LIMIT {
            let help = "a chain has no room for a loop that takes no time: bound it, or give it a rate";
            return Err(refusal("the hand-overs through this procedure may never end", proc.span, help));
        }
        self.chain
            .origins
            .extend(run.samples.iter().map(|sample| (sample.symbol, place_of(proc, sample.site))));
        for (values, chance) in outcomes(&run.samples, self.chain.cap, &mut self.chain.has_lumped_tail) {
            let mut pass = Substitute::symbols(values);
            let mut state = run.state.rewritten(&mut pass);
            let delays: Vec<(Num, Num)> =
                run.samples.iter().filter_map(|sample| exponential(sample, &mut pass)).collect();
            self.count_sources(&mut state, &delays, so_far.guard)?;
            let observed =
                |it: &Observation| Observation { made: pass.bool(it.made), value: pass.num(it.value), ..*it };
            let mut next = Transition { rate: so_far.rate * chance, ..so_far.clone() };
            next.visits.push(Visit {
                state: state.clone(),
                observations: run.observations.iter().map(observed).collect(),
            });
            for (leader, leads) in state.leaders() {
                let next = Transition { guard: next.guard & leads, ..next.clone() };
                match leader {
                    _ if !leads.is_true() && !self.is_possible(next.guard) => {}
                    None => done.push(next),
                    Some(event) => {
                        let Dequeued { proc, args, state } = state.fire_event(event);
                        let proc = &self.cx.system.model.procs[proc];
                        self.follow(next, proc, self.cx.run(proc, &args, state), done)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Turns the exponential posts of a state into sources, and sorts all sources by their kinds.
    fn count_sources(&mut self, state: &mut State, delays: &[(Num, Num)], guard: Bool) -> Result<()> {
        let (procs, now) = (self.cx.system.model.procs.iter().enumerate(), state.now);
        for (id, proc) in procs.filter(|(_, proc)| proc.standing.is_none()) {
            let pending = state.edit(id);
            let mut sources = std::mem::take(&mut pending.sources);
            pending.posted.retain(|event| {
                let rate = delays.iter().find(|(delay, _)| *delay == event.time - now).map(|(_, rate)| *rate);
                sources.extend(rate.map(|rate| Sources {
                    count: event.present.indicator(),
                    rate,
                    args: event.args.clone(),
                    standing: None,
                }));
                rate.is_none()
            });
            let mut counts: IndexMap<Kind, Num> = IndexMap::new();
            for alike in sources.into_iter().filter(|alike| !alike.count.is_zero()) {
                for (kind, count) in self.kinds_of(id, alike, guard)? {
                    self.kinds.insert(kind.clone());
                    let total = counts.entry(kind).or_insert_with(Num::zero);
                    *total = *total + count;
                }
            }
            if self.kinds.len() > KIND_LIMIT {
                return Err(too_many_kinds(proc));
            }
            let counted = |kind: &Kind| Sources {
                count: counts.get(kind).copied().unwrap_or_else(Num::zero),
                rate: kind.1,
                args: kind.2.clone(),
                standing: None,
            };
            pending.sources = self.kinds.iter().filter(|kind| kind.0 == id).map(counted).collect();
        }
        Ok(())
    }

    /// The kinds that some sources may be of, each with how many are.
    fn kinds_of(&mut self, id: ProcId, alike: Sources, guard: Bool) -> Result<Vec<(Kind, Num)>> {
        let kind = (id, alike.rate, alike.args.clone());
        if self.kinds.contains(&kind) {
            return Ok(vec![(kind, alike.count)]);
        }
        let (proc, mut args) = (&self.cx.system.model.procs[id], alike.args);
        let counters = self.chain.whole_cells();
        let is_whole = |x: Symbol| x.role() == Role::Param || counters.contains(x);
        for (at, arg) in
            args.iter_mut().enumerate().filter(|(_, arg)| !arg.scalar().symbols().iter().all(is_whole))
        {
            let (name, ty) = &proc.params[at];
            *arg = self.opaque.entry((id, at)).or_insert_with(|| Value::arbitrary(name, ty)).clone();
            self.chain.origins.extend(arg.scalar().symbols().iter().map(|symbol| (symbol, proc.span)));
        }
        if !alike.rate.symbols().iter().all(is_whole) {
            let help = "the rate of a source may read parameters and whole numbers only";
            return Err(refusal("a rate of this procedure can take any real value", proc.span, help));
        }
        let read = Symbols::union(args.iter().map(Value::scalar).chain([alike.rate]).map(Num::symbols));
        let mut cases = vec![((id, alike.rate, args), alike.count)];
        for x in read.iter().filter(|x| x.role() != Role::Param && is_whole(*x)) {
            let mut finer = Vec::new();
            for ((_, rate, args), count) in cases {
                let most = self.extent(x, guard & count.ge(1), proc)?;
                let least = if x.domain() == Domain::Int { -most } else { 0 };
                for value in least..=most {
                    let is_it = if x.domain() == Domain::Bit {
                        x.num().as_bool().negated_if(value == 0)
                    } else {
                        x.num().equals(value)
                    };
                    let mut pass = Substitute::symbols([(x, value.into())]);
                    if finer.len() > KIND_LIMIT {
                        return Err(too_many_kinds(proc));
                    }
                    if !pass.bool(guard & count.ge(1)).is_false() {
                        let args = args.iter().map(|arg| arg.rewritten(&mut pass)).collect();
                        finer.push(((id, pass.num(rate), args), count * is_it.indicator()));
                    }
                }
            }
            cases = finer;
        }
        Ok(cases)
    }

    /// The greatest absolute value of a counter for which the sources that are added under `guard` get a kind.
    fn extent(&mut self, x: Symbol, guard: Bool, proc: &Proc) -> Result<i64> {
        if x.domain() == Domain::Bit {
            return Ok(1);
        }
        let given = self.extents.get(x.label()).copied().or(self.chain.cap);
        let ample = given.unwrap_or(0).max(VALUE_LIMIT);
        if !self.is_possible(guard & (x.num().gt(ample) | x.num().lt(-ample))) {
            return Ok(ample);
        }
        let Some(extent) = given else {
            let message =
                format!("the sources of this procedure differ by `{}`, which has no bound", x.label());
            return Err(refusal(message, proc.span, "give `--cap`, or make it a standing source"));
        };
        self.chain.listed.insert(x, Listed { extent, span: proc.span });
        Ok(extent)
    }
}

fn too_many_kinds(proc: &Proc) -> Box<Diagnostic> {
    let help =
        "each rate and each list of arguments needs a counter: make this a standing source, or lower `--cap`";
    refusal("this procedure has too many kinds of source", proc.span, help)
}

/// An exponential sample with its rate.
fn exponential(sample: &Sample, pass: &mut Substitute) -> Option<(Num, Num)> {
    let Distribution::Exp(rate) = *sample.law else { return None };
    Some((sample.value(), pass.num(rate)))
}
