//! The forms that F is sought in, the quickest to prove first.

use indexmap::IndexSet;

use super::demand::Demand;
use super::quantities::{Quantities, Quantity};
use crate::synth::claims::vocabulary::{degree, products};
use crate::synth::features::{Basis, Kind};
use crate::term::{Num, Symbol};

/// The most terms of a template.
const TERM_LIMIT: usize = 260;
/// A bounded size with no more values than this may get a term for each.
const STEP_LIMIT: i64 = 100;

#[derive(Clone, Copy, Debug)]
pub struct Template {
    pub degree: u32,
    detail: Detail,
}

/// What a polynomial in the sizes has besides. Each includes those before it, but for `Curved`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Detail {
    /// The modes, and the products of the sizes alone.
    Plain,
    /// Its lower terms depend on the mode.
    Offsets,
    /// Its lower terms are curved in the bounded sizes, as the work behind a finite buffer is.
    Curved,
    /// It bends where the code compares two sizes, and its lower terms depend on which queues are empty.
    Bends,
    /// All its terms depend on the mode, and the lower ones on pairs of modes and on each value of a small size.
    Modal,
}

pub const TEMPLATES: [Template; 9] = [
    Template { degree: 1, detail: Detail::Plain },
    Template { degree: 2, detail: Detail::Plain },
    Template { degree: 2, detail: Detail::Offsets },
    Template { degree: 2, detail: Detail::Curved },
    Template { degree: 2, detail: Detail::Bends },
    Template { degree: 2, detail: Detail::Modal },
    Template { degree: 3, detail: Detail::Offsets },
    Template { degree: 3, detail: Detail::Modal },
    Template { degree: 4, detail: Detail::Offsets },
];

/// The indicators that tell a bounded quantity's values apart.
fn steps(quantity: &Quantity) -> impl Iterator<Item = Num> {
    let (low, high) = quantity.range().filter(|(low, high)| high - low <= STEP_LIMIT).unwrap_or((0, 0));
    let x = quantity.symbol.num();
    (low + 1..=high).map(move |value| if (low, high) == (0, 1) { x } else { x.ge(value).indicator() })
}

/// The products of up to so many factors, with 1.
fn monomials(factors: &[Num], degree: u32) -> IndexSet<Num> {
    let mut all = IndexSet::from([Num::from(1)]);
    for _ in 0..degree {
        if all.len() <= TERM_LIMIT {
            all.extend(products(factors, &all));
        }
    }
    all
}

impl Template {
    /// Its terms, with a constant only where the end of the measure gives that a drift. None if they are too many.
    pub fn terms(self, demand: &Demand, quantities: &Quantities) -> Option<Vec<Num>> {
        let (ws, basis) = (demand.ws, demand.ws.basis());
        // What the invariant makes a function of the other quantities adds nothing.
        let free = || quantities.all.iter().filter(|quantity| basis.features.contains(&quantity.symbol));
        let sizes = || free().filter(|quantity| !quantity.is_mode());
        let factors: IndexSet<Num> = sizes().flat_map(|size| [size.symbol.num(), size.magnitude()]).collect();
        let factors = Vec::from_iter(factors);
        let counters = free().filter(|quantity| quantity.is_mode()).flat_map(steps);
        // Sources of one procedure may differ in their rates, as the branches of a service time do.
        let rates = ws.features.of_kind(|kind| matches!(kind, Kind::Rate(_)));
        let rates = rates.filter(|rate| basis.features.contains(rate)).map(Symbol::num);
        let modes: IndexSet<Num> = demand.words.flags().into_iter().chain(counters).chain(rates).collect();
        let modes = Vec::from_iter(modes);

        let (top, lower) = (monomials(&factors, self.degree), monomials(&factors, self.degree - 1));
        // The square of a number that is no part of the size would only make the drift nonlinear.
        let is_wanted = |term: &Num| degree(*term) < 2 || term.symbols().meets(quantities.size().symbols());
        let mut terms: IndexSet<Num> = top.into_iter().filter(is_wanted).chain(modes.clone()).collect();
        if self.detail >= Detail::Offsets {
            terms.extend(products(&modes, &lower));
        }
        let unbounded = quantities.unbounded().map(Quantity::magnitude).filter(|x| factors.contains(x));
        let unbounded: Vec<Num> = unbounded.collect();
        let growing = monomials(&unbounded, self.degree - 1);
        if self.detail == Detail::Curved {
            let bounded = sizes().filter(|size| size.range().is_some());
            terms.extend(products(&Vec::from_iter(bounded.map(|size| size.symbol.num().powi(2))), &growing));
        }
        if self.detail >= Detail::Bends {
            for size in sizes().filter(|size| !size.is_signed()) {
                let others = lower.iter().filter(|term| !term.mentions(size.symbol));
                terms.extend(others.map(|term| *term * size.symbol.num().ge(1).indicator()));
            }
            let is_named = |bend: &Num| bend.symbols().iter().all(|x| sizes().any(|size| size.symbol == x));
            let bends: Vec<Num> = Basis::bends(ws).filter(is_named).collect();
            terms.extend(products(&bends, &lower));
        }
        if self.detail >= Detail::Modal {
            terms.extend(products(&modes, &monomials(&unbounded, self.degree)));
            let mut finer = products(&modes, &modes.iter().copied().collect());
            finer.retain(|pair| pair.symbols().iter().count() > 1);
            finer.extend(sizes().flat_map(steps));
            let finer: IndexSet<Num> = products(&finer, &growing).into_iter().collect();
            if terms.len() + finer.len() <= TERM_LIMIT {
                terms.extend(finer);
            }
        }
        terms.retain(|term| term.as_constant().is_none() || (!term.is_zero() && !demand.ends.is_empty()));
        (terms.len() <= TERM_LIMIT).then(|| terms.into_iter().collect())
    }
}
