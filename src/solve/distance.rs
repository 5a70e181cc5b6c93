//! A formula compiled to floating point, which says quickly how far a point is from satisfying it.
//! It only guides the search for a counterexample, and decides nothing.

use rustc_hash::FxHashMap;

use crate::number::to_f64;
use crate::term::{Atom, AtomKind, Bool, BoolKind, Func, Num, Symbol};

/// A sum that is smaller than this, against the size of its terms, counts as zero.
const TOLERANCE: f64 = 1e-10;
/// The least distance of a comparison that fails.
const PENALTY: f64 = 0.02;

/// A formula's step, and whether it is negated.
type Literal = (usize, bool);

enum Step {
    /// A coordinate of the point. An entry of a table yields to an earlier one with the same keys.
    Unknown {
        slot: usize,
        table: Symbol,
        keys: Vec<usize>,
    },
    Ite(Literal, usize, usize),
    Div(usize, usize),
    Func(Func, usize),
    Polynomial(Vec<(f64, Vec<(usize, i32)>)>),
    And(Vec<Literal>),
    NonNeg(usize),
    Zero(usize),
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Atom(Atom),
    Num(Num),
    Bool(Bool),
}

#[derive(Default)]
pub struct Distance {
    /// The unknowns and table entries that are the coordinates of a point.
    pub slots: Vec<Atom>,
    /// The arithmetic that one evaluation takes.
    pub cost: usize,
    steps: Vec<Step>,
    known: FxHashMap<Key, usize>,
    entries: Vec<usize>,
    root: Literal,
}

impl Distance {
    /// The formula has no sums over pools.
    pub fn of(formula: Bool) -> Self {
        let mut sketch = Self::default();
        sketch.root = sketch.bool(formula);
        sketch
    }

    fn once(&mut self, key: Key, make: impl FnOnce(&mut Self) -> Step) -> usize {
        if let Some(known) = self.known.get(&key) {
            return *known;
        }
        let step = make(self);
        let at = self.steps.len();
        if matches!(&step, Step::Unknown { keys, .. } if !keys.is_empty()) {
            self.entries.push(at);
        }
        self.cost += 1;
        self.steps.push(step);
        self.known.insert(key, at);
        at
    }

    fn bool(&mut self, formula: Bool) -> Literal {
        let step = self.once(Key::Bool(formula.unsigned()), |this| match formula.kind() {
            BoolKind::And(parts) => Step::And(parts.iter().map(|part| this.bool(*part)).collect()),
            BoolKind::NonNeg(p) => Step::NonNeg(this.num(*p)),
            BoolKind::Zero(p) => Step::Zero(this.num(*p)),
        });
        (step, formula.is_negated())
    }

    fn num(&mut self, p: Num) -> usize {
        self.once(Key::Num(p), |this| {
            this.cost += p.terms().len();
            let terms = p.terms().iter().map(|(mono, scale)| {
                (
                    to_f64(scale),
                    mono.factors().iter().map(|&(atom, power)| (this.atom(atom), power as i32)).collect(),
                )
            });
            Step::Polynomial(terms.collect())
        })
    }

    fn atom(&mut self, atom: Atom) -> usize {
        self.once(Key::Atom(atom), |this| match atom.kind() {
            AtomKind::Apply(table, keys) => {
                let keys = keys.iter().map(|key| this.num(*key)).collect();
                this.slots.push(atom);
                Step::Unknown { slot: this.slots.len() - 1, table: *table, keys }
            }
            AtomKind::Ite(condition, a, b) => Step::Ite(this.bool(*condition), this.num(*a), this.num(*b)),
            AtomKind::Div(a, b) => Step::Div(this.num(*a), this.num(*b)),
            AtomKind::Func(func, a) => Step::Func(*func, this.num(*a)),
            AtomKind::Sum(_) => Step::Polynomial(vec![(f64::NAN, Vec::new())]),
        })
    }

    /// Zero where the formula seems to hold, and more the further it is from holding.
    pub fn at(&self, point: &[f64]) -> f64 {
        // A number's value and the size of its terms, or a formula's distances from true and from false.
        let mut values: Vec<[f64; 2]> = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            let number = |value: f64| [value, value.abs()];
            let away = |(at, negated): Literal, flip: bool| values[at][usize::from(negated != flip)];
            values.push(match step {
                Step::Unknown { slot, table, keys } => {
                    number(self.earlier_entry(*table, keys, &values).unwrap_or(point[*slot]))
                }
                Step::Ite(condition, a, b) => values[if away(*condition, false) == 0.0 { *a } else { *b }],
                Step::Div(_, b) if is_zero(values[*b]) => number(f64::NAN),
                Step::Div(a, b) => [values[*a][0] / values[*b][0], values[*a][1] / values[*b][0].abs()],
                Step::Func(Func::Floor, a) => number((values[*a][0] + TOLERANCE).floor()),
                Step::Func(func, a) => number(func.approximate(values[*a][0])),
                Step::Polynomial(terms) => terms.iter().fold([0.0, 0.0], |[sum, size], (scale, factors)| {
                    let powers = factors.iter().map(|&(at, power)| values[at][0].powi(power));
                    let term = powers.fold(*scale, |a, b| if a == 0.0 || b == 0.0 { 0.0 } else { a * b });
                    [sum + term, size + term.abs()]
                }),
                Step::And(parts) => [
                    parts.iter().map(|part| away(*part, false)).sum(),
                    parts.iter().map(|part| away(*part, true)).fold(f64::INFINITY, f64::min),
                ],
                Step::NonNeg(p) | Step::Zero(p) if !values[*p][0].is_finite() => [2.0, 2.0],
                Step::NonNeg(p) | Step::Zero(p) if is_zero(values[*p]) => [0.0, PENALTY],
                Step::NonNeg(p) if values[*p][0] > 0.0 => [0.0, gap(values[*p])],
                Step::NonNeg(p) | Step::Zero(p) => [gap(values[*p]), 0.0],
            });
        }
        values[self.root.0][usize::from(self.root.1)]
    }

    fn earlier_entry(&self, table: Symbol, keys: &[usize], values: &[[f64; 2]]) -> Option<f64> {
        let mut earlier = self.entries.iter().take_while(|at| !keys.is_empty() && **at < values.len());
        let same = earlier.find(|at| {
            matches!(&self.steps[**at], Step::Unknown { table: other, keys: others, .. }
                if *other == table && keys.iter().zip(others).all(|(a, b)| values[*a][0] == values[*b][0]))
        });
        same.map(|at| values[*at][0])
    }
}

fn is_zero([value, size]: [f64; 2]) -> bool {
    value.abs() <= TOLERANCE * size
}

fn gap([value, size]: [f64; 2]) -> f64 {
    PENALTY + (value.abs() / size + value.abs() / (1.0 + value.abs())) / 2.0
}
