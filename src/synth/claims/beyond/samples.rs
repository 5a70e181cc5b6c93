//! Sample states of the invariant, near and far and on every face, as values of the symbolic state's unknowns.

use indexmap::{IndexMap, IndexSet};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::demand::Demand;
use super::quantities::Quantities;
use crate::number::to_f64;
use crate::synth::generator::Rates;
use crate::synth::linear::Table;
use crate::term::{Atom, AtomKind, Bool, Domain, Memo, Num, Parts, Rewrite, Role, Sign, Symbol, Valuation};

/// The generations of near samples, and the states that are tried in each.
const GENERATIONS: usize = 4;
const BROOD: usize = 100;

/// How far a neighbour may lie from its parent.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// On the scale of the parent, or of typical states.
    Near,
    /// One coordinate gets a far value, or one between.
    Far,
}

#[derive(Clone, PartialEq)]
pub struct Point {
    pub site: usize,
    /// One for each of the site's coordinates.
    pub values: Vec<f64>,
}

/// The states of a site.
struct Space {
    facts: Bool,
    coordinates: Vec<Symbol>,
    /// The positions of those that are worth changing.
    moving: Vec<usize>,
}

/// Puts an unknown in the place of each entry of a collection. The members of a sum are taken to be alike, which gives
/// the sum's extremes.
#[derive(Default)]
struct Opaque {
    meanings: IndexMap<Symbol, Atom>,
    memo: Memo,
}

impl Rewrite for Opaque {
    fn memo(&mut self) -> &mut Memo {
        &mut self.memo
    }

    fn on_atom(&mut self, atom: Atom) -> Num {
        match atom.kind() {
            AtomKind::Sum(sum) => self.num(sum.count * sum.body.with(sum.binder, 0)),
            AtomKind::Apply(..) if atom.as_symbol().is_none() => {
                let symbol = Symbol::new("opaque", "opaque", atom.domain(), Role::State);
                self.meanings.insert(symbol, atom);
                symbol.num()
            }
            _ => self.rebuild_atom(atom),
        }
    }
}

pub struct Sampler {
    spaces: Vec<Space>,
    opaque: Opaque,
    /// The numbers at which the model's behaviour changes.
    marks: Vec<f64>,
    /// About the size of typical states, or the greatest mark.
    scale: f64,
    /// A value so large that only the highest powers count there.
    pub far: f64,
    random: Xoshiro256PlusPlus,
    /// Those that each fit begins with.
    pub points: Vec<Point>,
    /// Those that the solver gave.
    seeds: Vec<Point>,
}

/// Some points, at which terms are read together.
pub struct Batch {
    /// For each site, the positions of its points and their table.
    tables: Vec<(Vec<usize>, Table)>,
    len: usize,
}

impl Sampler {
    pub fn new(demand: &Demand, quantities: &Quantities) -> Self {
        let features = quantities.all.iter().map(|quantity| quantity.symbol.num());
        let features: Vec<Num> = features.chain(demand.words.flags()).collect();
        let mut wanted = vec![demand.cost.clone(), demand.floor.clone()];
        wanted.extend(features.into_iter().flat_map(|x| [demand.value(x), demand.drift(x)]));

        let (mut opaque, mut marks, mut spaces) = (Opaque::default(), IndexSet::new(), Vec::new());
        for site in demand.sites() {
            let (facts, mut parts) = (opaque.bool(demand.facts(site)), Parts::of(Bool::truth(true)));
            wanted.iter().for_each(|rates| parts.add_num(opaque.num(rates.0[site])));
            let symbols = |parts: &Parts| parts.atoms.iter().filter_map(|atom| atom.as_symbol()).collect();
            let read: Vec<Symbol> = symbols(&parts);
            parts.add(facts);
            let coordinates: Vec<Symbol> = symbols(&parts);
            let moving = (0..coordinates.len()).filter(|at| read.contains(&coordinates[*at])).collect();
            marks.extend(parts.comparisons.iter().filter_map(|test| mark(*test)));
            spaces.push(Space { facts, coordinates, moving });
        }
        let marks: Vec<f64> = marks.into_iter().map(|mark| mark as f64).collect();
        let scale = 20.0 + marks.iter().copied().fold(quantities.typical_size(), f64::max).round();
        let (far, random) = (2_000.0 * scale, Xoshiro256PlusPlus::seed_from_u64(0));
        let mut sampler =
            Self { spaces, opaque, marks, scale, far, random, points: Vec::new(), seeds: Vec::new() };
        for site in demand.sites() {
            sampler.seed(demand, site, Bool::truth(true));
        }
        sampler.spread();
        sampler
    }

    /// Adds a state of a site at which a formula holds, if one is found.
    fn seed(&mut self, demand: &Demand, site: usize, wanted: Bool) {
        let example = demand.ws.solver.borrow_mut().example(demand.facts(site) & wanted);
        self.seeds.extend(example.and_then(|found| self.point(site, &found)));
    }

    /// The state that the solver's values stand for.
    pub fn point(&self, site: usize, valuation: &Valuation) -> Option<Point> {
        let mut evaluator = valuation.evaluator();
        let value = |x: &Symbol| {
            let meaning = self.opaque.meanings.get(x).map_or(x.num(), |atom| Num::from(*atom));
            Some(to_f64(&evaluator.rational(meaning)?))
        };
        Some(Point { site, values: self.spaces[site].coordinates.iter().map(value).collect::<Option<_>>()? })
    }

    /// Adds some generations of neighbours.
    pub fn spread(&mut self) {
        let mut family = self.seeds.clone();
        for reach in [Reach::Near; GENERATIONS].into_iter().chain([Reach::Far, Reach::Far]) {
            // The seeds lie on many faces at once, so they stay among the parents.
            let seeds = self.seeds.iter().cycle().take(family.len() / 3);
            let parents: Vec<Point> = family.iter().chain(seeds).cloned().collect();
            family.extend(self.neighbours(&parents, reach, BROOD));
        }
        self.points.extend(family);
    }

    /// The greatest value of a whole term in features, if it has one that is not far.
    pub fn greatest(&mut self, demand: &Demand, x: Num) -> Option<i64> {
        let (values, limit) = (demand.value(x), (self.far / 10.0) as i64);
        let batch = self.batch(&self.points);
        let seen = self.column(&batch, &values).into_iter().fold(f64::MIN, f64::max) as i64;
        let is_bound = |bound: i64| {
            let exceeds = |site: usize| demand.facts(site) & values.0[site].gt(bound);
            demand.sites().all(|site| demand.ws.solver.borrow_mut().refutes(exceeds(site)))
        };
        let (mut low, mut high) = (seen.max(-limit), limit);
        if seen >= limit {
            return None;
        } else if is_bound(low) {
            high = low;
        } else if !is_bound(high) {
            // The invariant lets it grow on some narrow face, which the samples have missed.
            for site in demand.sites() {
                self.seed(demand, site, values.0[site].ge(10 * limit));
                self.seed(demand, site, values.0[site].equals(1));
            }
            return None;
        }
        while high - low > 1 {
            let middle = low.midpoint(high);
            if is_bound(middle) { high = middle } else { low = middle }
        }
        for site in demand.sites() {
            self.seed(demand, site, values.0[site].ge(high));
        }
        Some(high)
    }

    /// Those of so many random changes of the parents that meet the invariant.
    pub fn neighbours(&mut self, parents: &[Point], reach: Reach, tries: usize) -> Vec<Point> {
        let mut children: Vec<Point> = Vec::new();
        for _ in (0..tries).filter(|_| !parents.is_empty()) {
            let parent = &parents[self.random.random_range(0..parents.len())];
            let mut child = parent.clone();
            self.change(&mut child, reach);
            while self.random.random_bool(0.3) {
                self.change(&mut child, Reach::Near);
            }
            let domains = self.spaces[child.site].coordinates.iter().map(|x| x.domain());
            if child != *parent && domains.zip(&child.values).all(|(domain, x)| admits(domain, *x)) {
                children.push(child);
            }
        }
        let mut is_valid = vec![false; children.len()];
        for ((positions, table), space) in self.batch(&children).tables.iter().zip(&self.spaces) {
            positions.iter().zip(table.bool(space.facts)).for_each(|(at, holds)| is_valid[*at] = holds);
        }
        children.into_iter().zip(is_valid).filter_map(|(child, is_valid)| is_valid.then_some(child)).collect()
    }

    /// Moves along an axis, or along a diagonal, since invariants and guards tie coordinates together.
    fn change(&mut self, Point { site, values }: &mut Point, reach: Reach) {
        let (Space { coordinates, moving, .. }, random) = (&self.spaces[*site], &mut self.random);
        if moving.is_empty() {
            return;
        }
        let [x, y] = [(); 2].map(|()| moving[random.random_range(0..moving.len())]);
        if coordinates[x].domain() == Domain::Bit {
            return values[x] = 1.0 - values[x];
        }
        let (nudge, share) = (f64::from(random.random_range(-1..=1)), random.random::<f64>());
        let length = match (reach, random.random_range(0..7)) {
            (Reach::Far, 0 | 1) => self.far.powf(share.sqrt()).floor(),
            (Reach::Far, _) => self.far,
            (_, 0 | 1) => 1.0,
            (_, 2) if !self.marks.is_empty() => self.marks[random.random_range(0..self.marks.len())] + nudge,
            (_, 3) => values[x].abs() - nudge.abs(),
            (_, 4) => (values[x].abs() * share).ceil(),
            (_, 5) => (self.scale * share).ceil(),
            _ => self.scale.powf(share).floor(),
        };
        let is_signed = admits(coordinates[x].domain(), -1.0);
        let step = if random.random() && (is_signed || reach == Reach::Near) { -length } else { length };
        match (reach, random.random_range(0..10)) {
            (Reach::Near, 0 | 1) => values[x] = 0.0,
            (Reach::Near, 2) if random.random() => values[x] = 1.0,
            (Reach::Near, 2) => values[x] = values[y] + nudge,
            (Reach::Near, 3 | 4) => (values[x], values[y]) = (values[x] - length, values[y] + length),
            (_, 5) => (values[x], values[y]) = (values[x] + step, values[y] + step),
            (_, 6 | 7) => values[x] += step,
            _ => values[x] = if is_signed { step } else { length },
        }
        for at in [x, y] {
            values[at] = values[at].clamp(-2.0 * self.far, 2.0 * self.far);
        }
    }

    pub fn batch(&self, points: &[Point]) -> Batch {
        let table = |(site, space): (usize, &Space)| {
            let positions: Vec<usize> = (0..points.len()).filter(|at| points[*at].site == site).collect();
            let rows: Vec<Vec<f64>> = positions.iter().map(|at| points[*at].values.clone()).collect();
            (positions, Table::new(&space.coordinates, &rows))
        };
        Batch { tables: self.spaces.iter().enumerate().map(table).collect(), len: points.len() }
    }

    /// The value of some rates at each point of a batch.
    pub fn column(&mut self, batch: &Batch, rates: &Rates) -> Vec<f64> {
        let mut column = vec![0.0; batch.len];
        for ((positions, table), rate) in batch.tables.iter().zip(&rates.0) {
            let values = table.num(self.opaque.num(*rate));
            positions.iter().zip(values.iter()).for_each(|(at, value)| column[*at] = *value);
        }
        column
    }
}

/// About the value at which a comparison turns, if its other unknowns are 0.
fn mark(test: Bool) -> Option<i64> {
    let p = test.compared()?;
    let (_, slope) = p.terms().iter().find(|(mono, _)| mono.degree() == 1)?;
    Some(to_f64(&(p.offset() / slope)).abs().round() as i64).filter(|mark| *mark > 1)
}

fn admits(domain: Domain, x: f64) -> bool {
    match (domain, domain.sign()) {
        (Domain::Bit, _) => x == 0.0 || x == 1.0,
        _ if domain.is_integer() && x.fract() != 0.0 => false,
        (_, Sign::Positive) => x > 0.0,
        (_, Sign::NonNeg) => x >= 0.0,
        (_, Sign::Any) => true,
    }
}
