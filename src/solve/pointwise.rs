//! Facts about sums over a pool of pending events that follow from a fact about any one event.

use indexmap::IndexMap;

use super::solver::Solver;
use super::sums::closed_sums;
use crate::term::{Atom, Bool, Num, Oracle, Parts, PoolSum, Sign};

/// The most sums of one pool whose differences are all looked at.
const PAIR_LIMIT: usize = 6;
/// The largest hypothesis that is used.
const SIZE_LIMIT: usize = 25;

impl Solver {
    /// The formula, with the signs of its sums and of their differences where it implies them.
    pub(super) fn with_pointwise_facts(&mut self, formula: Bool) -> Bool {
        let mut pools: IndexMap<_, Vec<(Atom, PoolSum)>> = IndexMap::new();
        for (atom, sum) in closed_sums(formula) {
            pools.entry((sum.pool, sum.count)).or_default().push((atom, sum));
        }
        if pools.is_empty() {
            return formula;
        }
        let (conjuncts, event) = (formula.conjuncts(), self.sums.any_event());
        // A question about one event is not about the others, so it cannot lend that event to a sum inside it.
        if formula.symbols().meets(event.symbols()) {
            return formula;
        }
        let is_small = |part: &Bool| {
            let parts = Parts::of(*part);
            parts.size() <= SIZE_LIMIT && parts.sums().next().is_none()
        };
        let small = Bool::all(conjuncts.iter().copied().filter(is_small));
        let mut facts = vec![formula];
        for ((_, count), sums) in pools {
            let sums: Vec<(Num, Num)> =
                sums.iter().map(|(atom, sum)| ((*atom).into(), sum.body.with(sum.binder, event))).collect();
            let mut candidates = sums.clone();
            for (at, a) in sums.iter().enumerate().filter(|_| sums.len() <= PAIR_LIMIT) {
                candidates.extend(sums[..at].iter().map(|b| (a.0 - b.0, a.1 - b.1)));
            }
            // A sum of terms that are not negative is zero only if each is. That is what `all` becomes.
            let vanishing = sums.iter().filter(|(total, _)| conjuncts.contains(&Num::le(*total, 0)));
            let vanishing: Vec<_> = vanishing.filter(|(_, term)| term.sign() >= Sign::NonNeg).collect();
            candidates.retain(|(total, _)| {
                vanishing.iter().all(|(zero, _)| !total.atoms().any(|a| *zero == a.into()))
            });
            // These hold of each member of a pool that has one. If they contradict each other the pool is empty, and
            // then its sums have both signs.
            let member = small & count.ge(1) & Bool::all(vanishing.iter().map(|(_, term)| Num::le(*term, 0)));
            facts.extend(sums.iter().map(|(total, _)| count.equals(0).implies(total.equals(0))));
            for (total, term) in candidates {
                if !term.symbols().meets(event.symbols()) {
                    // No pool has a negative count, but the formula need not say so.
                    facts.push(count.ge(0).implies(total.equals(count * term)));
                } else if Parts::of_num(term).sums().next().is_none() {
                    let mut oracle = self.oracle(member);
                    let signed = [(total, term), (-total, -term)].into_iter();
                    facts.extend(
                        signed
                            .filter(|(_, term)| oracle.proves(Num::ge(*term, 0)))
                            .map(|(total, _)| total.ge(0)),
                    );
                }
            }
        }
        Bool::all(facts)
    }
}
