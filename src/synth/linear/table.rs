//! The values of terms at many points at once, in floating point.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::number::to_f64;
use crate::term::{Atom, AtomKind, Bool, BoolKind, Func, Num, Symbol, work};

/// A sum that is this small beside its terms counts as zero.
pub const ROUNDING: f64 = 1e-9;

pub type Column = Rc<[f64]>;

/// An unknown without a column is NaN, and so is all that is undefined.
pub struct Table {
    len: usize,
    atoms: RefCell<FxHashMap<Atom, Column>>,
    sums: RefCell<FxHashMap<Num, Column>>,
}

impl Table {
    /// Each row has a value for each symbol.
    pub fn new(symbols: &[Symbol], rows: &[Vec<f64>]) -> Self {
        let table = Self { len: rows.len(), atoms: RefCell::default(), sums: RefCell::default() };
        for (at, symbol) in symbols.iter().enumerate() {
            table.set(*symbol, rows.iter().map(|row| row[at]).collect());
        }
        table
    }

    /// Gives a new symbol its values.
    pub fn set(&self, symbol: Symbol, column: Column) {
        self.atoms.borrow_mut().extend(symbol.num().as_atom().map(|atom| (atom, column)));
    }

    pub fn num(&self, p: Num) -> Column {
        if let Some(known) = self.sums.borrow().get(&p) {
            return known.clone();
        }
        work::spend(p.terms().len() * self.len / 16);
        let mut totals = vec![(0.0, 0.0); self.len];
        for (mono, scale) in p.terms() {
            let factors: Vec<_> =
                mono.factors().iter().map(|&(atom, k)| (self.atom(atom), k as i32)).collect();
            let scale = to_f64(scale);
            for (at, (sum, size)) in totals.iter_mut().enumerate() {
                // An undefined factor under a zero indicator is never read.
                if factors.iter().all(|(column, _)| column[at] != 0.0) {
                    let term = factors.iter().fold(scale, |term, (column, k)| term * column[at].powi(*k));
                    (*sum, *size) = (*sum + term, *size + term.abs());
                }
            }
        }
        let column: Column = totals.into_iter().map(|(sum, size)| snapped(sum, size)).collect();
        self.sums.borrow_mut().insert(p, column.clone());
        column
    }

    pub fn bool(&self, formula: Bool) -> Vec<bool> {
        let unsigned = match formula.kind() {
            BoolKind::NonNeg(p) => self.num(*p).iter().map(|x| *x >= 0.0).collect(),
            BoolKind::Zero(p) => self.num(*p).iter().map(|x| *x == 0.0).collect(),
            BoolKind::And(parts) => parts.iter().fold(vec![true; self.len], |all, part| {
                all.into_iter().zip(self.bool(*part)).map(|(a, b)| a && b).collect()
            }),
        };
        unsigned.into_iter().map(|holds| holds != formula.is_negated()).collect()
    }

    fn atom(&self, atom: Atom) -> Column {
        if let Some(known) = self.atoms.borrow().get(&atom) {
            return known.clone();
        }
        let column: Column = match *atom.kind() {
            AtomKind::Apply(..) | AtomKind::Sum(_) => vec![f64::NAN; self.len].into(),
            AtomKind::Ite(condition, a, b) => {
                let (taken, a, b) = (self.bool(condition), self.num(a), self.num(b));
                (0..self.len).map(|at| if taken[at] { a[at] } else { b[at] }).collect()
            }
            AtomKind::Div(a, b) => {
                let (a, b) = (self.num(a), self.num(b));
                (0..self.len).map(|at| if b[at] == 0.0 { f64::NAN } else { a[at] / b[at] }).collect()
            }
            AtomKind::Func(func, a) => self.num(a).iter().map(|x| apply(func, *x)).collect(),
        };
        self.atoms.borrow_mut().insert(atom, column.clone());
        column
    }
}

/// A sum whose terms have this total size.
pub fn snapped(sum: f64, size: f64) -> f64 {
    if sum.is_finite() && sum.abs() <= ROUNDING * size { 0.0 } else { sum }
}

/// What is positive stays so, however small.
fn apply(func: Func, x: f64) -> f64 {
    const TINY: f64 = 1e-200;
    match func {
        _ if x.is_nan() => x,
        Func::Exp => x.exp().max(TINY),
        Func::Ln => x.ln(),
        Func::Gamma => func.approximate(x),
        Func::Sqrt => x.sqrt(),
        Func::Floor => (x + ROUNDING).floor(),
        Func::NormalCdf => (libm::erfc(-x / std::f64::consts::SQRT_2) / 2.0).clamp(TINY, 1.0 - 1e-8),
        Func::NormalPdf => ((-x * x / 2.0).exp() / std::f64::consts::TAU.sqrt()).max(TINY),
    }
}
