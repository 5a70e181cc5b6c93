//! Sorts the features by how they vary among the live states.

use indexmap::IndexSet;

use super::kind::Kind;
use super::space::StateSpace;
use crate::number::Rat;
use crate::number::to_f64;
use crate::synth::linear::Span;
use crate::term::{Bool, Domain, Num, Rewrite, Symbol};

/// The most monomials in which features are compared.
const COORDINATE_LIMIT: usize = 2_000;

pub struct Basis {
    /// The features that vary, none of them a linear function of the others.
    pub features: Vec<Symbol>,
    /// Those of them that can exceed 1, and are not a piecewise function of the others.
    pub sizes: Vec<Symbol>,
    /// Those that are 0 or 1.
    pub bits: Vec<Symbol>,
    /// Sums of waiting times, and tallies of events. They bring many cases, so only the richer templates have them.
    pub sums: Vec<Symbol>,
}

/// A feature as a number.
pub fn value(feature: Symbol) -> Num {
    if feature.domain() == Domain::Bit { feature.num().as_bool().indicator() } else { feature.num() }
}

/// The lesser of the two sides of a comparison, with its boundary on either side.
pub fn minima(guard: Bool) -> Vec<Num> {
    let Some(p) = guard.compared().filter(|p| p.monomials().all(|mono| mono.degree() == 1)) else {
        return Vec::new();
    };
    let (more, less) = p.partition(|mono| p.coefficient(mono) > Rat::ZERO);
    let (more, less) = if more.symbols().only_params() { (-less, more) } else { (more, -less) };
    let shift =
        if more.offset() > Rat::ZERO || p.leads_negative() != less.symbols().only_params() { 1 } else { -1 };
    let limits = [less, less - 1, less + shift].into_iter().take(if p.is_integer() { 3 } else { 1 });
    let useful = limits.filter(|limit| limit.as_constant().is_none_or(|limit| limit > Rat::ONE));
    useful.map(|limit| more.min(limit)).collect::<IndexSet<Num>>().into_iter().collect()
}

/// Whether no live state meets a formula in features.
pub fn never(space: &StateSpace, formula: Bool) -> bool {
    let read = |at| space.features.at(space.cx, formula.symbols(), &at).bool(formula);
    space.live.iter().all(|place| space.refutes(place, read(place.reading())))
}

impl Basis {
    pub fn new(space: &StateSpace) -> Self {
        let count =
            |proc| Num::sum(space.features.of_kind(|kind| kind == Kind::Count(proc)).map(Symbol::num));
        let mut basis = Self { features: Vec::new(), sizes: Vec::new(), bits: Vec::new(), sums: Vec::new() };
        let mut features = Vec::from_iter(&space.features.all);
        // A feature is a vector, whose coordinates are the monomials of its values in the live places.
        let (mut span, mut coordinates) = (Span::default(), IndexSet::new());
        let mut is_new = |values: &[Num]| {
            let mut vector = vec![0.0; COORDINATE_LIMIT];
            for (place, (mono, scale)) in
                values.iter().enumerate().flat_map(|(at, p)| p.terms().iter().map(move |term| (at, term)))
            {
                let Some(entry) = vector.get_mut(coordinates.insert_full((place, *mono)).0) else {
                    return true;
                };
                *entry = to_f64(scale);
            }
            span.add(vector).is_none()
        };
        let is_global = space.features.blocks.is_empty();
        is_new(&vec![1.into(); space.live.len()]);
        features.sort_by_key(|feature| !matches!(feature.kind, Kind::Number | Kind::Flag));
        for feature in features {
            let is_wanted = match feature.kind {
                Kind::Number | Kind::Flag | Kind::Count(_) | Kind::Rate(_) => true,
                Kind::Due(proc) => is_global && never(space, !count(proc).equals(1)),
                Kind::Wait(proc) => {
                    never(space, count(proc).ge(2)) && !(is_global && never(space, count(proc).le(0)))
                }
                Kind::Waits(proc) => !never(space, count(proc).ge(2)),
                Kind::Load => space.loads.contains(&feature.symbol),
                Kind::Tally | Kind::Match => true,
                Kind::Squares(_)
                | Kind::Entry
                | Kind::Total(_)
                | Kind::Census
                | Kind::Fact
                | Kind::Each(_)
                | Kind::Detail
                | Kind::Timing => false,
            };
            let (x, domain) = (feature.symbol.num(), feature.symbol.domain());
            let places = space.live.iter().filter(|_| is_wanted);
            let values: Vec<Num> =
                places.map(|place| place.facts.reducer().num(space.read(x, &place.reading()))).collect();
            let varies = values.iter().any(|value| *value != values[0] || !value.symbols().only_params());
            if !varies || !is_new(&values) {
                continue;
            } else if let Kind::Waits(_) | Kind::Tally | Kind::Match = feature.kind {
                basis.sums.push(feature.symbol);
                continue;
            }
            basis.features.push(feature.symbol);
            let is_own = |value: &Num| {
                value
                    .atoms()
                    .any(|atom| atom.as_symbol().is_some_and(|own| own.label() == feature.symbol.label()))
            };
            if domain == Domain::Bit || (domain.is_integer() && never(space, x.lt(0) | x.gt(1))) {
                basis.bits.push(feature.symbol);
            } else if !matches!(feature.kind, Kind::Count(_) | Kind::Rate(_)) || values.iter().any(is_own) {
                basis.sizes.push(feature.symbol);
            }
        }
        basis
    }
}
