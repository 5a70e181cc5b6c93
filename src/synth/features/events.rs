//! The texts of the features about pending events: their numbers, rates, times and arguments.

use super::catalog::Catalog;
use super::kind::Kind;
use super::scan::scalars;
use crate::synth::text::{Inputs, relation, tight};
use crate::system::{ProcId, Stmt, StmtKind};
use crate::term::{Atom, AtomKind, Bool, BoolKind, Domain, Parts, Role, Symbol};

/// The most procedures whose order of firing is looked at.
const ORDER_LIMIT: usize = 4;
/// A family with more members is counted as a whole too.
const FAMILY_LIMIT: i64 = 4;
/// The most flags that a boolean argument is compared with.
const FLAG_LIMIT: usize = 4;

impl Catalog<'_> {
    pub fn events(&mut self, inputs: &Inputs) {
        let (procs, time) = (&self.model.procs, self.draft.fresh("t"));
        let posted = || (0..procs.len()).filter(|proc| procs[*proc].standing.is_none());
        for proc in posted().filter(|proc| self.model.family_of(*proc).1 == Some(FAMILY_LIMIT)) {
            self.add(format!("count({})", self.model.family_of(proc).0.name), Kind::Total(proc));
        }
        for proc in posted() {
            let events = self.pattern(proc);
            self.counts(proc);
            self.times(proc, &events, &time);
            self.arguments(proc, &events);
            self.matches(proc, &events, &time);
        }
        self.orders();
        for ((timer, proc), lead) in self.scan.leads() {
            let (events, timer) = (self.pattern(proc), &procs[timer].name);
            self.add(format!("all({time} + {lead} <= next({timer}) for {events} @ {time})"), Kind::Fact);
        }
        procs.iter().for_each(|proc| self.current_rates(&proc.body, inputs));
    }

    /// The text that binds the arguments of a procedure's events.
    fn pattern(&self, proc: ProcId) -> String {
        let (own, (family, index)) = (&self.model.procs[proc], self.model.family_of(proc));
        let args = own.params.iter().map(|(name, _)| name.clone());
        let args: Vec<String> = index.map(|index| index.to_string()).into_iter().chain(args).collect();
        if args.is_empty() { own.name.clone() } else { format!("{}({})", family.name, args.join(", ")) }
    }

    fn is_timed(&self, proc: ProcId) -> bool {
        let pending = &self.scan.origin.pending[proc];
        !pending.named.is_empty() && pending.sources.is_empty()
    }

    fn counts(&mut self, proc: ProcId) {
        let (name, sources) = (&self.model.procs[proc].name, &self.scan.origin.pending[proc].sources);
        self.add(format!("count({name})"), Kind::Count(proc));
        if sources.len() > 1 || sources.iter().any(|sources| !sources.rate.symbols().only_params()) {
            self.add(format!("rate({name})"), Kind::Rate(proc));
        }
    }

    fn times(&mut self, proc: ProcId, events: &str, time: &str) {
        if !self.is_timed(proc) {
            return;
        }
        let name = &self.model.procs[proc].name;
        self.add(format!("next({name}) - now()"), Kind::Due(proc));
        self.add(format!("if count({name}) > 0 then next({name}) - now() else 0"), Kind::Wait(proc));
        self.add(format!("sum({time} - now() for {events} @ {time})"), Kind::Waits(proc));
        if self.scan.pace(proc).is_some() {
            self.add(format!("sum(({time} - now())^2 for {events} @ {time})"), Kind::Squares(proc));
        }
        let delays = self.scan.delays(proc);
        for delay in &delays {
            let limit = if delay.is_zero() { "== now()".into() } else { format!("<= now() + {delay}") };
            let is_needed = self.model.procs.len() > 1
                || self.scan.has_deadline
                || self.is_relevant(self.scan.origin.now);
            let first = if is_needed { Kind::Fact } else { Kind::Detail };
            self.add(format!("count({name}) > 0 => next({name}) {limit}"), first);
            let each = if delay.is_zero() || !is_needed { first } else { Kind::Each(proc) };
            self.add(format!("all({time} {limit} for {events} @ {time})"), each);
        }
        if delays.len() > 1 && delays.iter().any(|delay| delay.is_zero()) {
            self.add(format!("(next({name}) == now())"), Kind::Timing);
        }
        for stamp in self.limits(Domain::Real).into_iter().filter(|x| x.num() != self.scan.origin.now) {
            let is_due = |(_, _, run): &(_, _, crate::wp::Run)| {
                let mut changes = scalars(&self.scan.origin).into_iter().zip(scalars(&run.state));
                let stored = changes.find(|(was, _)| *was == stamp.num()).map(|(_, stored)| stored);
                let mut posted = run.state.pending[proc].posted.iter();
                posted.any(|event| stored.is_some_and(|stored| stored.given(event.present) == event.time))
            };
            if self.scan.runs.iter().any(is_due) {
                self.add(format!("count({name}) > 0 => next({name}) == {}", stamp.label()), Kind::Fact);
            }
        }
    }

    /// Whether one procedure's first event is ahead of another's.
    fn orders(&mut self) {
        let timed = (0..self.model.procs.len()).filter(|proc| self.is_timed(*proc));
        let timed: Vec<ProcId> = timed.take(ORDER_LIMIT).collect();
        for (a, b) in timed.iter().flat_map(|a| timed.iter().map(move |b| (*a, *b))).filter(|(a, b)| a != b) {
            let is_prompt = self.scan.delays(a).iter().any(|delay| delay.is_zero());
            let [a, b] = [a, b].map(|proc| &self.model.procs[proc].name);
            self.add(format!("count({a}) > 0 => before({a}, {b})"), Kind::Detail);
            if is_prompt {
                self.add(format!("before({a}, {b})"), Kind::Timing);
            }
        }
    }

    /// Bounds on the arguments, and sums over them.
    fn arguments(&mut self, proc: ProcId, events: &str) {
        let (scan, own) = (self.scan, &self.scan.runs[proc + 1].1);
        let is_used = |arg: &Symbol| scan.relevant.contains(*arg) && arg.domain() != Domain::Bit;
        for (arg, value) in scan.arguments(proc).filter(|(arg, _)| is_used(arg)) {
            let arg = arg.label();
            if value.symbols().only_params() {
                self.add(format!("all({arg} <= {value} for {events})"), Kind::Detail);
                self.add(format!("all({arg} >= {value} for {events})"), Kind::Detail);
            } else if value == scan.origin.now {
                self.add(format!("all({arg} <= now() for {events})"), Kind::Fact);
            }
        }
        let is_about_args = |guard: &Bool| {
            let mut others = guard.symbols().iter().filter(|symbol| symbol.role() != Role::Param);
            !guard.symbols().only_params() && others.all(|symbol| own.contains(&symbol))
        };
        for guard in scan.comparisons.iter().copied().filter(is_about_args) {
            for (p, _) in [guard, !guard].into_iter().filter_map(Bool::as_inequality) {
                let room = p + i64::from(p.is_integer());
                for bound in [p.ge(0), room.ge(0)].into_iter().filter(|bound| !bound.is_true()) {
                    self.add(format!("all({} for {events})", relation(bound)), Kind::Fact);
                }
                if guard.as_bit().is_none() {
                    self.add(format!("sum({room} for {events})"), Kind::Load);
                }
            }
            self.add(format!("sum([{guard}] for {events})"), Kind::Tally);
        }
        let is_entry = |atom: &Atom| matches!(atom.kind(), AtomKind::Apply(_, keys) if !keys.is_empty());
        let is_test = |guard: &Bool| {
            is_about_args(guard)
                || matches!(guard.unsigned().kind(), BoolKind::Zero(_))
                || Parts::of(*guard).atoms.iter().any(is_entry)
        };
        for arg in own.iter().copied().filter(is_used) {
            if scan.comparisons.iter().all(|guard| !guard.mentions(arg) || !is_test(guard)) {
                self.add(format!("sum({} for {events})", arg.label()), Kind::Load);
                self.add(format!("all({} >= 0 for {events})", arg.label()), Kind::Fact);
            }
        }
    }

    /// The events whose arguments match a variable, as a timer that carries its epoch does, or are keys of a set.
    fn matches(&mut self, proc: ProcId, events: &str, time: &str) {
        let (scan, own) = (self.scan, &self.scan.runs[proc + 1].1);
        let is_match = |guard: &Bool| {
            own.iter().any(|arg| guard.mentions(*arg))
                && guard.symbols().meets(&self.variables)
                && self.can_write(*guard, own)
        };
        for guard in scan.comparisons.iter().copied().filter(is_match).collect::<Vec<_>>() {
            let Some(p) = guard.compared() else { continue };
            for bound in [p.ge(0), p.le(0)].into_iter().filter(|bound| !bound.is_true()) {
                self.add(format!("all({} for {events})", relation(bound)), Kind::Fact);
            }
            self.add(format!("sum([{guard}] for {events})"), Kind::Match);
            if self.is_timed(proc) {
                self.add(format!("sum({time} - now() for {events} @ {time} if {guard})"), Kind::Waits(proc));
            }
        }
        for bit in own.iter().filter(|arg| arg.domain() == Domain::Bit && scan.relevant.contains(**arg)) {
            for flag in self
                .variables
                .iter()
                .filter(|x| x.domain() == Domain::Bit)
                .take(FLAG_LIMIT)
                .collect::<Vec<_>>()
            {
                self.add(format!("sum([{} == {}] for {events})", bit.label(), flag.label()), Kind::Match);
            }
        }
        let key = self.draft.fresh("key");
        for (member, over) in self.sets.clone() {
            for arg in own.iter().filter(|arg| matches!(arg.domain(), Domain::Nat | Domain::Int)) {
                let (arg, limits) = (arg.label(), self.limits(Domain::Nat));
                self.add(format!("all({member} => any({arg} == {key} for {events}) {over})"), Kind::Detail);
                for limit in limits {
                    self.add(format!("all({arg} < {} for {events})", limit.label()), Kind::Detail);
                }
            }
        }
    }

    /// Guesses that a source's rate, where it depends on the state, stays what its `post_rate` would give now.
    fn current_rates(&mut self, body: &[Stmt], inputs: &Inputs) {
        for statement in body {
            match &statement.kind {
                StmtKind::If(_, a, b) | StmtKind::Prob(_, _, a, b) => {
                    [a, b].iter().for_each(|body| self.current_rates(body, inputs));
                }
                StmtKind::PostRate { target, rate, .. } => {
                    let name = &self.model.families[target.family].name;
                    if self.texts.contains_key(&format!("rate({name})")) {
                        let rate = tight(inputs.sources.snippet(rate.span).to_owned());
                        for is in ["==", "<=", ">="] {
                            self.add(format!("rate({name}) {is} count({name}) * {rate}"), Kind::Fact);
                        }
                    }
                }
                _ => {}
            }
        }
    }
}
