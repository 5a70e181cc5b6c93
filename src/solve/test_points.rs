//! A few scattered points at which some hypotheses hold. A claim that fails at one is not worth an attempt to prove it.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashMap;

use super::case::Case;
use super::local_search::{admitted, round_value};
use crate::number::to_f64;
use crate::term::{Atom, Bool, Num, Symbols, Valuation};

const TRIES: usize = 40;
const COUNT: usize = 6;
/// A sum that is smaller than this, against the size of its terms, may be zero.
const TOLERANCE: f64 = 1e-9;

/// Each point comes with the values that atoms have been found to have there.
pub struct TestPoints(Vec<(Valuation, FxHashMap<Atom, f64>)>);

impl TestPoints {
    /// The points give values to the unknowns of the hypotheses, and to `others`.
    pub fn new(hypotheses: Bool, others: &Symbols) -> Self {
        let (case, mut random) = (Case::of(hypotheses).shifted(), Xoshiro256PlusPlus::seed_from_u64(0));
        let free = Symbols::union([hypotheses.symbols(), others, &case.slacks()]);
        let points = (0..TRIES).map(|_| {
            let mut point = Valuation::default();
            for (symbol, atom) in free.iter().filter_map(|symbol| Some((symbol, symbol.num().as_atom()?))) {
                point.set(symbol, admitted(atom, round_value(&mut random)));
            }
            case.restore(&mut point);
            point
        });
        let points =
            points.filter(|point| point.is_valid() && point.evaluator().bool(hypotheses) != Some(false));
        Self(points.take(COUNT).map(|point| (point, FxHashMap::default())).collect())
    }

    /// Whether `p` is negative at one of the points.
    pub fn doubts(&mut self, p: Num) -> bool {
        self.0.iter_mut().any(|(point, values)| {
            let mut value = |atom: Atom| {
                let compute = || point.evaluator().num(atom.into()).map_or(f64::NAN, |value| value.to_f64());
                *values.entry(atom).or_insert_with(compute)
            };
            let terms = p.terms().iter().map(|(mono, scale)| {
                mono.factors()
                    .iter()
                    .fold(to_f64(scale), |term, &(atom, k)| term * value(atom).powi(k as i32))
            });
            let (sum, size) = terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
            sum < -TOLERANCE * size
        })
    }
}
