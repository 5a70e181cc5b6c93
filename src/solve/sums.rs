//! Reduces sums over pools of pending events to unknowns and facts about single events.
//!
//! A sum is split into sums of monomials, which cancel where they are equal. Then, for a term f that is
//! summed, let w be an event of the pool at which f is greatest. The sum of f is at most count · f(w), and
//! any sum of terms that are not negative, which is what `all` becomes, is at least its term at w.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use crate::term::{
    Atom, AtomKind, Bool, Domain, Func, Memo, Num, Parts, PoolSum, Rewrite, Role, Sign, Symbol,
};

/// The most sums of one pool whose differences are all looked at.
const PAIR_LIMIT: usize = 6;
/// The most terms for which one pool gets a greatest and a least event.
const TERM_LIMIT: usize = 40;
/// How deep the facts reach into nested sums.
const DEPTH: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pool(Symbol, Num);

#[derive(Default)]
pub struct Sums {
    /// For each depth, the event in which terms are written.
    generic: Vec<Symbol>,
    /// An event at which the term is greatest.
    greatest: FxHashMap<(Pool, Num), Symbol>,
    arbitrary: Option<Symbol>,
    split: Split,
}

impl Sums {
    /// An event about which nothing is known.
    pub fn any_event(&mut self) -> Num {
        self.arbitrary.get_or_insert_with(event).num()
    }

    /// A consequence of the formula, for a suitable choice of the new unknowns.
    pub fn ground(&mut self, formula: Bool) -> Bool {
        let (mut all, mut newest, mut seen) = (formula, formula, IndexSet::new());
        for depth in 0..DEPTH {
            let parts = Parts::of(newest);
            let binders: Vec<Symbol> = parts.sums().map(|sum| sum.binder).collect();
            let closed =
                parts.atoms.iter().filter(|atom| binders.iter().all(|b| !atom.symbols().contains(*b)));
            let known = seen.len();
            seen.extend(closed.filter(|atom| as_sum(**atom).is_some()).copied());
            if seen.len() == known {
                break;
            }
            if self.generic.len() == depth {
                self.generic.push(event());
            }
            let mut pools: IndexMap<Pool, IndexMap<Atom, Num>> = IndexMap::new();
            for (atom, sum) in seen.iter().filter_map(|atom| Some((*atom, as_sum(*atom)?))) {
                let term = sum.body.with(sum.binder, self.generic[depth].num());
                pools.entry(Pool(sum.pool, sum.count)).or_default().insert(atom, term);
            }
            let closed = |p: &Num| binders.iter().all(|binder| !p.mentions(*binder));
            let compared: Vec<Num> =
                parts.comparisons.iter().filter_map(|c| c.compared()).filter(closed).collect();
            newest = Bool::all(pools.iter().map(|(pool, sums)| self.facts(*pool, sums, &compared, depth)));
            all = all & newest;
        }
        if seen.is_empty() {
            return formula;
        }
        let split = self.split.bool(all);
        let empty = |(total, sum): (Atom, PoolSum)| sum.count.equals(0).implies(Num::from(total).equals(0));
        split & Bool::all(closed_sums(split).into_iter().map(empty))
    }

    fn facts(&mut self, pool: Pool, sums: &IndexMap<Atom, Num>, compared: &[Num], depth: usize) -> Bool {
        let (Pool(name, count), generic) = (pool, self.generic[depth]);
        let mut terms: IndexSet<Num> = sums.values().map(|term| term.split_scale().1).collect();
        for p in compared {
            let linear = p.collect(|atom| sums.contains_key(&atom)).into_iter();
            let parts: Vec<Num> =
                linear.filter_map(|(sum, scale)| Some(sums[&sum.as_atom()?] * scale)).collect();
            if parts.len() > 1 {
                terms.insert(Num::sum(parts).split_scale().1);
            }
        }
        if sums.len() <= PAIR_LIMIT {
            for (at, a) in sums.values().enumerate() {
                terms.extend(sums.values().take(at).map(|b| (*a - *b).split_scale().1));
            }
        }
        let terms = terms.into_iter().filter(|term| term.mentions(generic)).take(TERM_LIMIT);
        let mut facts = Vec::new();
        for term in terms.flat_map(|term| [term, -term]) {
            let witness = self.greatest.entry((pool, term)).or_insert_with(event).num();
            let total = self.split.total(PoolSum { pool: name, count, binder: generic, body: term });
            let most = term.with(generic, witness);
            facts.extend([total.le(count * most), most.le(0).implies(total.le(most))]);
            let not_negative = sums.iter().filter(|(_, term)| term.sign() >= Sign::NonNeg);
            facts.extend(not_negative.map(|(sum, term)| term.with(generic, witness).le(*sum)));
        }
        count.ge(1).implies(Bool::all(facts))
    }
}

/// The formula where all the events of a pool are alike, as [`crate::term::Evaluator`] takes them.
pub fn uniform(formula: Bool) -> Bool {
    struct Alike(Memo);
    impl Rewrite for Alike {
        fn memo(&mut self) -> &mut Memo {
            &mut self.0
        }

        fn on_atom(&mut self, atom: Atom) -> Num {
            match as_sum(atom) {
                Some(sum) => self.num(sum.count * sum.body.with(sum.binder, 0)),
                None => self.rebuild_atom(atom),
            }
        }
    }
    Alike(Memo::default()).bool(formula)
}

/// The sums that do not depend on the event of another.
pub fn closed_sums(formula: Bool) -> Vec<(Atom, PoolSum)> {
    let parts = Parts::of(formula);
    let sums = parts.atoms.iter().filter_map(|atom| Some((*atom, as_sum(*atom)?)));
    sums.filter(|(atom, _)| parts.sums().all(|sum| !atom.symbols().contains(sum.binder))).collect()
}

fn event() -> Symbol {
    Symbol::new("aux.event", "a pending event", Domain::Real, Role::Bound)
}

fn as_sum(atom: Atom) -> Option<PoolSum> {
    if let AtomKind::Sum(sum) = atom.kind() { Some(*sum) } else { None }
}

/// Splits each outermost sum into multiples of sums of monomials.
#[derive(Default)]
struct Split(Memo);

impl Split {
    fn total(&mut self, sum: PoolSum) -> Num {
        let varies = |atom: Atom| atom.symbols().contains(sum.binder);
        let (count, mut parts) = (self.num(sum.count), Vec::new());
        for (mono, scale) in spread(sum.body, sum.binder).collect(varies) {
            let (mut term, mut scale) = (Num::from(1), scale);
            for &(atom, power) in mono.factors() {
                if let AtomKind::Func(Func::Exp, exponent) = atom.kind() {
                    let (own, shared) = exponent.partition(|mono| mono.symbols().contains(sum.binder));
                    (term, scale) = (term * own.exp(), scale * shared.exp());
                } else {
                    term = term * Num::from(atom).powi(power);
                }
            }
            parts.push(self.num(scale) * Num::pool_sum(sum.pool, count, sum.binder, term));
        }
        Num::sum(parts)
    }
}

impl Rewrite for Split {
    fn memo(&mut self) -> &mut Memo {
        &mut self.0
    }

    fn on_atom(&mut self, atom: Atom) -> Num {
        match as_sum(atom) {
            Some(sum) => self.total(sum),
            None => self.rebuild_atom(atom),
        }
    }
}

/// `p` with the `if`s and the dividends that depend on `binder` multiplied out.
fn spread(p: Num, binder: Symbol) -> Num {
    const SIZE_LIMIT: usize = 60;
    let opened = |atom: Atom| match atom.kind() {
        AtomKind::Ite(condition, a, b) if atom.indicated().is_none() => {
            let (a, b) = (spread(*a, binder), spread(*b, binder));
            b + (a - b) * condition.indicator()
        }
        AtomKind::Div(top, bottom) if !bottom.mentions(binder) => {
            spread(*top, binder) * (Num::from(1) / *bottom)
        }
        _ => atom.into(),
    };
    if Parts::of_num(p).size() > SIZE_LIMIT {
        return p;
    }
    let terms = p.collect(|atom| atom.symbols().contains(binder)).into_iter();
    Num::sum(
        terms
            .map(|(mono, scale)| mono.factors().iter().fold(scale, |p, &(atom, k)| p * opened(atom).powi(k))),
    )
}
