//! The vocabulary of the search: the quantities of a model that matter to its claim, each as a symbol with a text
//! and a clause, and the conditions that its code tests.

use std::cell::RefCell;

use indexmap::IndexMap;

use super::catalog;
use super::kind::Kind;
use super::scan::Scan;
use crate::check::check;
use crate::rules::{Quantity, Rules};
use crate::synth::text::{Block, Draft, Inputs};
use crate::system::{Clause, ExprKind, ProcId, System, Type, Witness, Witnesses};
use crate::term::{
    Atom, AtomKind, Bool, Domain, Memo, Num, Parts, Rewrite, Role, Sign, Substitute, Symbol, Symbols, give_up,
};
use crate::wp::{Context, Reading, State};

/// The feature for the time. There is one only if the code or the goal depends on it.
pub const CLOCK: &str = "now()";

/// The most features. The search grows quickly with their number.
const FEATURE_LIMIT: usize = 1_000;

pub struct Feature {
    pub kind: Kind,
    pub symbol: Symbol,
    pub clause: Clause,
    /// For a total rate: terms in the parameters that the rate of one source may equal, or be bounded by.
    /// For a timer whose delay has no bound: the reciprocal of its mean.
    pub rates: Vec<Num>,
    /// Whether each source has one of those rates.
    pub has_classes: bool,
}

/// The procedures that share their witnesses, in the per-procedure form.
pub struct AtBlock {
    pub place: Block,
    pub procs: Vec<ProcId>,
    /// Stands for 1 where their witnesses are read, and for 0 elsewhere.
    pub mark: Symbol,
}

fn blocks(system: &System) -> Vec<AtBlock> {
    let mut blocks: Vec<AtBlock> = Vec::new();
    let Witnesses::PerProc(witnesses) = &system.certificate.witnesses else { return blocks };
    for (proc, Witness { exempt, v, u, w, descent }) in witnesses.iter().enumerate() {
        let end = [exempt, v, u, w, descent].into_iter().flatten().map(|clause| clause.span.end).max();
        let place = end.map_or_else(|| Block::New(system.model.procs[proc].name.clone()), Block::Written);
        match blocks.iter_mut().find(|block| block.place == place) {
            Some(block) => block.procs.push(proc),
            None => blocks.push(AtBlock {
                place,
                procs: vec![proc],
                mark: Symbol::new("block", "block", Domain::Real, Role::State),
            }),
        }
    }
    blocks
}

pub struct Features {
    pub all: Vec<Feature>,
    /// Stand for the certificate's own V and U.
    pub witnesses: [(Quantity, Symbol); 2],
    /// Empty in the global form.
    pub blocks: Vec<AtBlock>,
    /// The comparisons of features that the goal and the code make.
    pub guards: Vec<Bool>,
    /// The comparisons that decide whether the next step reaches the goal.
    pub edges: Vec<Bool>,
    /// The parameters that have to do with each feature.
    pub related: IndexMap<Symbol, Symbols>,
    /// The variables that are only ever multiplied, or that set the size of another's steps.
    pub scales: Vec<Symbol>,
    /// The variables that never fall, such as the next identifier to hand out.
    pub serials: Vec<Symbol>,
    /// Whether the state enters the parameters of a random choice, or a rate.
    pub has_varying_chances: bool,
    /// The further quantities that an attempt has given a symbol, with their meanings.
    pub named: RefCell<Vec<(Symbol, Clause)>>,
    /// Those of them that add up the ages of a FIFO's entries.
    pub total_ages: RefCell<Vec<Symbol>>,
}

impl Features {
    pub fn new(rules: &Rules, inputs: &Inputs, draft: &Draft) -> Option<Self> {
        let (cx, scan) = (&rules.cx, Scan::new(rules)?);
        let texts = catalog::texts(&cx.system.model, &scan, inputs, draft);
        if texts.len() > FEATURE_LIMIT {
            give_up("the model has too many variables and procedures");
        }
        let texts: Vec<(String, Kind)> = texts.into_iter().collect();
        let (here, mut all, mut meanings) = (Reading::between(scan.origin.clone()), Vec::new(), Vec::new());
        for ((text, kind), clause) in compile(&texts, inputs, draft) {
            let value = here.number(cx, &clause).0;
            let domain = match (kind, &clause.expr.ty) {
                _ if kind.is_condition() => Domain::Bit,
                (Kind::Squares(_), _) => Domain::NonNeg,
                (Kind::Rate(_) | Kind::Wait(_) | Kind::Due(_) | Kind::Waits(_), _) => Domain::NonNeg,
                (_, Type::Nat) => Domain::Nat,
                (_, Type::Int) => Domain::Int,
                _ => Domain::Real,
            };
            let symbol = Symbol::new("feature", text, domain, Role::State);
            if matches!(kind, Kind::Number | Kind::Flag | Kind::Count(_))
                && value.symbols().iter().count() == 1
                && !text.starts_with('(')
            {
                meanings.extend(value.symbols().iter().map(|own| (own, symbol.num())));
            }
            let rates = match *kind {
                Kind::Rate(proc) => scan.rates(proc),
                Kind::Wait(proc) | Kind::Due(proc) | Kind::Waits(proc) => Vec::from_iter(scan.pace(proc)),
                _ => Vec::new(),
            };
            let has_classes =
                matches!(kind, Kind::Rate(proc) if scan.origin.pending[*proc].sources.len() > 1);
            all.push(Feature { kind: *kind, symbol, clause, rates, has_classes });
        }
        let is_known =
            |own: Symbol| own.role() == Role::Param || meanings.iter().any(|(known, _)| *known == own);
        let is_plain = |guard: &&Bool| {
            let has_quotient = Parts::of(**guard)
                .atoms
                .iter()
                .any(|atom| matches!(atom.kind(), AtomKind::Div(..)) && !atom.symbols().only_params());
            !guard.symbols().only_params() && guard.symbols().iter().all(is_known) && !has_quotient
        };
        let mut translate = Substitute::symbols(meanings.iter().copied());
        let guards = scan.comparisons.iter().filter(is_plain).map(|guard| translate.bool(*guard)).collect();
        let edges = scan.edges(cx).iter().filter(is_plain).map(|edge| translate.bool(*edge)).collect();
        let mut related = IndexMap::new();
        for feature in &all {
            let own = here.number(cx, &feature.clause).0;
            let afters = scan
                .runs
                .iter()
                .map(|run| Reading::between(run.2.state.clone()).number(cx, &feature.clause).0);
            let guards = scan.comparisons.iter().filter(|guard| guard.symbols().meets(own.symbols()));
            let symbols = afters.map(Num::symbols).chain(guards.map(|guard| guard.symbols()));
            related.insert(feature.symbol, Symbols::union(symbols));
        }
        let witnesses = [Quantity::V, Quantity::U]
            .map(|q| (q, Symbol::new("witness", "witness", Domain::Real, Role::State)));
        let is_scale = |x: &&Feature| x.kind == Kind::Number && scan.is_scale(here.number(cx, &x.clause).0);
        let scales = all.iter().filter(is_scale).map(|feature| feature.symbol).collect();
        let never_falls = |x: &&Feature| {
            let read = |state: &State| Reading::between(state.clone()).number(cx, &x.clause).0;
            let mut changes = scan.runs[1..].iter().map(|(_, _, run)| read(&run.state) - read(&scan.origin));
            x.kind == Kind::Number && changes.all(|change| change.sign() >= Sign::NonNeg)
        };
        let serials = all.iter().filter(never_falls).map(|feature| feature.symbol).collect();
        let (blocks, has_varying_chances) = (blocks(cx.system), scan.has_varying_chances());
        let (named, total_ages) = Default::default();
        Some(Self {
            all,
            blocks,
            witnesses,
            guards,
            edges,
            related,
            scales,
            serials,
            has_varying_chances,
            named,
            total_ages,
        })
    }

    pub fn of_kind(&self, wanted: impl Fn(Kind) -> bool) -> impl Iterator<Item = Symbol> {
        self.all.iter().filter(move |feature| wanted(feature.kind)).map(|feature| feature.symbol)
    }

    /// The times until single events.
    pub fn timers(&self) -> Vec<Symbol> {
        self.of_kind(|kind| matches!(kind, Kind::Wait(_) | Kind::Due(_))).collect()
    }

    /// Those whose delays have no bound, each with the reciprocal of a typical delay.
    pub fn unbounded_timers(&self) -> impl Iterator<Item = (Symbol, Num)> {
        let timers = self.all.iter().filter(|feature| matches!(feature.kind, Kind::Wait(_) | Kind::Due(_)));
        timers.filter_map(|timer| Some((timer.symbol, *timer.rates.first()?)))
    }

    pub fn has_clock(&self) -> bool {
        self.all.iter().any(|feature| feature.symbol.label() == CLOCK)
    }

    pub fn witness(&self, quantity: Quantity) -> Num {
        self.witnesses[usize::from(quantity == Quantity::U)].1.num()
    }

    /// A pass that replaces some features by their values at a state.
    pub fn at(&self, cx: &Context, wanted: &Symbols, at: &Reading) -> Substitute {
        let features = self.all.iter().filter(|feature| wanted.contains(feature.symbol));
        let features = features.map(|feature| (feature.symbol, at.number(cx, &feature.clause).0));
        let witnesses = self.witnesses.iter().filter(|(_, symbol)| wanted.contains(*symbol));
        let witnesses =
            witnesses.map(|(q, symbol)| (*symbol, q.read(cx, at).map_or_else(Num::zero, |read| read.0)));
        let is_here = |block: &AtBlock| at.proc.is_some_and(|proc| block.procs.contains(&proc));
        let marks = self.blocks.iter().map(|block| (block.mark, i64::from(is_here(block)).into()));
        let named = self.named.borrow();
        let named = named.iter().filter(|(symbol, _)| wanted.contains(*symbol));
        let named = named.map(|(symbol, clause)| (*symbol, at.number(cx, clause).0));
        Substitute::symbols(features.chain(named).chain(witnesses).chain(marks))
    }

    /// The value at a state of a term in features.
    pub fn read(&self, cx: &Context, p: Num, at: &Reading) -> Num {
        spread(self.at(cx, p.symbols(), at).num(p))
    }
}

/// The clauses of those texts that the checker accepts. They call only the model's `def`s, so they fit any
/// version of the system.
fn compile<'t>(
    texts: &'t [(String, Kind)],
    inputs: &Inputs,
    draft: &Draft,
) -> Vec<(&'t (String, Kind), Clause)> {
    let lines = texts.iter().map(|(text, kind)| match kind.is_condition() {
        true => format!("\ninvariant [{text}] == now();"),
        false => format!("\ninvariant ({text}) == now();"),
    });
    let sources = inputs.with_certificate(draft.text() + &lines.collect::<String>());
    let Some(mut system) = check(&sources, inputs.params).system else {
        let halves = (texts.len() > 1).then(|| texts.chunks(texts.len().div_ceil(2)));
        return halves.into_iter().flatten().flat_map(|half| compile(half, inputs, draft)).collect();
    };
    let clauses = &mut system.certificate.invariant;
    let clauses = texts.iter().zip(clauses.split_off(clauses.len() - texts.len()));
    let compiled = clauses.filter_map(|(text, clause)| match clause.expr.kind {
        ExprKind::Compare(_, value, _) => Some((text, Clause { expr: *value, ..clause })),
        _ => None,
    });
    compiled.collect()
}

/// `p` with each sum over events taken term by term, so that equal parts of two sums cancel.
pub fn spread(p: Num) -> Num {
    struct Spread(Memo);
    impl Rewrite for Spread {
        fn memo(&mut self) -> &mut Memo {
            &mut self.0
        }

        fn on_atom(&mut self, atom: Atom) -> Num {
            let AtomKind::Sum(sum) = atom.kind() else { return self.rebuild_atom(atom) };
            let choices = sum.body.atoms().filter_map(|atom| match *atom.kind() {
                AtomKind::Ite(c, a, b) if c.mentions(sum.binder) && !atom.is_unit() => {
                    Some((atom, c.indicator() * (a - b) + b))
                }
                _ => None,
            });
            let body = Substitute::atoms(choices).num(sum.body);
            let groups = body.collect(|atom| atom.symbols().contains(sum.binder)).into_iter();
            Num::sum(
                groups
                    .map(|(mono, scale)| scale * Num::pool_sum(sum.pool, sum.count, sum.binder, mono.into())),
            )
        }
    }
    Spread(Memo::default()).num(p)
}
