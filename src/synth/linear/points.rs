//! Sample values of the parameters. Every question about the sign of an expression in the parameters is
//! answered at these points, and the prover later checks the result for all values.

use rand::{RngExt, SeedableRng};

use super::table::{ROUNDING, Table};
use crate::interpret::Generator;
use crate::number::{Rat, from_f64, to_f64};
use crate::solve::{Decision, Solver};
use crate::system::{self, Type};
use crate::term::{Atom, Bool, BoolKind, Domain, Num, Parts, Role, Symbol};
use crate::wp::Context;

/// A set of points.
pub type Mask = u128;

/// The points of each kind: moderate values under heavy load, widely spread values, and special ones, which
/// have small integers and lie on boundaries.
const EACH: usize = 36;
/// The points that remain for counterexamples.
pub const SPARE: usize = Mask::BITS as usize - 3 * EACH;

pub struct Points {
    pub table: Table,
    /// The parameters that have no fixed value, arrays entry by entry.
    pub symbols: Vec<Symbol>,
    pub rows: Vec<Vec<f64>>,
    pub all: Mask,
    /// The points that lie on no boundary and have no coincidence. They come first.
    pub generic: Mask,
    /// The argument of H, d and eps, which varies like a parameter.
    pub level: Num,
}

pub fn members(mask: Mask) -> impl Iterator<Item = usize> {
    (0..Mask::BITS as usize).filter(move |at| mask >> at & 1 == 1)
}

pub fn first(mask: Mask) -> Option<usize> {
    members(mask).next()
}

pub fn mask_of(flags: impl IntoIterator<Item = bool>) -> Mask {
    flags.into_iter().enumerate().fold(0, |mask, (at, flag)| mask | Mask::from(flag) << at)
}

impl Points {
    /// `extra` holds further points, and `level` is the name of r. None if nothing meets the assumptions.
    pub fn new(cx: &Context, solver: &mut Solver, extra: &[Vec<f64>], level: &str) -> Option<Self> {
        let scalars = cx.params.iter().flat_map(|param| param.scalars());
        let symbols: Vec<Symbol> = scalars.filter_map(|p| p.symbols().iter().next()).collect();
        let (holds, defined) = cx.assumptions();
        let mut walk = Walk::new(&symbols, holds & defined, solver)?;
        let mut rows: Vec<Vec<f64>> = (0..3 * EACH).map(|at| walk.point(at / EACH)).collect();
        rows.extend(extra.iter().take(SPARE).cloned());
        let (table, level) =
            (Table::new(&symbols, &rows), Symbol::new("r", level, Domain::NonNeg, Role::Param));
        let levels = [7.3, 0.0, 1130.7, 0.41, 61.9, 2.17, 1e6];
        table.set(level, levels.into_iter().cycle().take(rows.len()).collect());
        let (all, generic) = (mask_of(rows.iter().map(|_| true)), mask_of([true; 2 * EACH]));
        Some(Self { table, symbols, rows, all, generic, level: level.num() })
    }

    pub fn holding(&self, formula: Bool) -> Mask {
        mask_of(self.table.bool(formula))
    }

    pub fn such_that(&self, p: Num, test: impl Fn(f64) -> bool) -> Mask {
        mask_of(self.table.num(p).iter().map(|x| test(*x)))
    }

    pub fn positive(&self, p: Num) -> Mask {
        self.such_that(p, |x| x > 0.0)
    }

    /// A term without the `if`s that go one way at every point.
    pub fn settled(&self, p: Num) -> Num {
        let sides =
            Parts::of_num(p).conditions().flat_map(|condition| [condition, !condition]).collect::<Vec<_>>();
        let is_settled = |side: &Bool| side.symbols().only_params() && self.holding(*side) == self.all;
        sides.into_iter().filter(is_settled).fold(p, Num::given)
    }

    /// Few of the candidates, whose maximum is no less than each candidate at that one's points.
    pub fn greatest(&self, candidates: &[(Num, Mask)]) -> Option<Num> {
        let mut needed = vec![f64::NEG_INFINITY; self.rows.len()];
        for (p, mask) in candidates {
            let column = self.table.num(*p);
            members(*mask).for_each(|at| needed[at] = needed[at].max(column[at]));
        }
        let covers = |p: Num| {
            let column = self.table.num(p);
            let reaches =
                column.iter().zip(&needed).map(|(x, needed)| *x >= needed - ROUNDING * needed.abs());
            (column.iter().all(|x| x.is_finite())).then(|| (p, mask_of(reaches)))
        };
        let covers: Vec<(Num, Mask)> = candidates.iter().filter_map(|(p, _)| covers(*p)).collect();
        let wanted = candidates.iter().fold(0, |all, (_, mask)| all | mask);
        cover(&covers, wanted)?.into_iter().reduce(Num::max)
    }

    pub fn least(&self, candidates: &[(Num, Mask)]) -> Option<Num> {
        let negated: Vec<_> = candidates.iter().map(|(p, mask)| (-*p, *mask)).collect();
        let chosen = self.greatest(&negated)?;
        super::fraction::operands(chosen, std::cmp::Ordering::Greater)
            .into_iter()
            .map(|p| -p)
            .reduce(Num::min)
    }

    /// The values of all the parameters at a point.
    pub fn values(&self, cx: &Context, point: usize) -> Vec<system::Value> {
        let mut numbers = self.rows[point].iter().copied();
        let params = cx.system.model.params.iter();
        params.map(|param| param.value.clone().unwrap_or_else(|| fill(&param.ty, &mut numbers))).collect()
    }
}

/// Few of the sets, which together hold `wanted`.
pub fn cover<T: Copy>(sets: &[(T, Mask)], mut wanted: Mask) -> Option<Vec<T>> {
    let mut chosen = Vec::new();
    while wanted != 0 {
        let (item, mask) = sets.iter().rev().max_by_key(|(_, mask)| (mask & wanted).count_ones())?;
        if mask & wanted == 0 {
            return None;
        }
        chosen.push(*item);
        wanted &= !mask;
    }
    Some(chosen)
}

fn fill(ty: &Type, numbers: &mut impl Iterator<Item = f64>) -> system::Value {
    match ty {
        Type::Array(entry, size) => system::Value::List((0..*size).map(|_| fill(entry, numbers)).collect()),
        Type::Bool => system::Value::Bool(numbers.next() == Some(1.0)),
        _ => system::Value::Number(numbers.next().and_then(from_f64).unwrap_or(Rat::ZERO)),
    }
}

/// The point that has these values for all the parameters.
pub fn row(model: &system::Model, values: &[system::Value]) -> Vec<f64> {
    fn flat(value: &system::Value) -> Vec<f64> {
        match value {
            system::Value::Number(number) => vec![to_f64(number)],
            system::Value::Bool(truth) => vec![f64::from(*truth)],
            system::Value::List(items) => items.iter().flat_map(flat).collect(),
            system::Value::Map { .. } => Vec::new(),
        }
    }
    let free = model.params.iter().zip(values).filter(|(param, _)| param.value.is_none());
    free.flat_map(|(_, value)| flat(value)).collect()
}

/// A random walk within the assumptions, one parameter at a time.
struct Walk<'a> {
    symbols: &'a [Symbol],
    assumed: Bool,
    /// The parameters that an equation determines.
    bound: Vec<(usize, Num)>,
    /// The values of a parameter at which some comparison is an equality.
    edges: Vec<(usize, Num)>,
    here: Vec<f64>,
    generator: Generator,
}

impl<'a> Walk<'a> {
    fn new(symbols: &'a [Symbol], assumed: Bool, solver: &mut Solver) -> Option<Self> {
        let roots = |p: Num| {
            symbols.iter().enumerate().filter_map(move |(at, symbol)| match p.in_powers_of(*symbol)?[..] {
                [rest, scale] => Some((at, -rest / scale)),
                _ => None,
            })
        };
        let mut bound: Vec<(usize, Num)> = Vec::new();
        for conjunct in assumed.conjuncts().into_iter().filter(|conjunct| !conjunct.is_negated()) {
            if let BoolKind::Zero(p) = conjunct.kind() {
                let is_new = |(at, _): &(usize, Num)| {
                    bound.iter().all(|(other, value)| other != at && !value.mentions(symbols[*at]))
                };
                bound.extend(roots(*p).rfind(is_new));
            }
        }
        let compared = Parts::of(assumed).comparisons.into_iter().filter_map(Bool::compared);
        let zeros = symbols.iter().enumerate().filter(|(_, symbol)| symbol.domain() != Domain::Positive);
        let edges = compared.flat_map(roots).chain(zeros.map(|(at, _)| (at, Num::zero()))).collect();
        let generator = Generator::seed_from_u64(1);
        let mut walk = Self { symbols, assumed, bound, edges, here: Vec::new(), generator };
        let guesses = (0..300).find_map(|_| {
            let guess = (0..symbols.len()).map(|at| walk.draw(at, 0)).collect();
            walk.admitted(guess)
        });
        walk.here = guesses.or_else(|| match solver.decide(assumed, &mut |_| true) {
            Decision::Sat(found) => {
                Some(symbols.iter().map(|symbol| to_f64(&found.get(*symbol, &[]))).collect())
            }
            _ => None,
        })?;
        Some(walk)
    }

    fn at(&self, point: &[f64]) -> Table {
        Table::new(self.symbols, &[point.to_vec()])
    }

    fn admitted(&self, mut point: Vec<f64>) -> Option<Vec<f64>> {
        for (at, value) in &self.bound {
            point[*at] = self.at(&point).num(*value)[0];
        }
        let fits = self.symbols.iter().zip(&point).all(|(symbol, x)| match symbol.domain() {
            Domain::Real => x.is_finite(),
            Domain::NonNeg => *x >= 0.0,
            Domain::Positive => *x > 0.0,
            Domain::Int => x.fract() == 0.0,
            Domain::Nat => x.fract() == 0.0 && *x >= 0.0,
            Domain::Bit => *x == 0.0 || *x == 1.0,
        });
        (fits && self.at(&point).bool(self.assumed)[0]).then_some(point)
    }

    fn draw(&mut self, at: usize, kind: usize) -> f64 {
        let domain = self.symbols[at].domain();
        let size = match domain {
            Domain::Bit => f64::from(self.generator.random_bool(0.5)),
            Domain::Int | Domain::Nat => {
                f64::from(self.generator.random_range([4..9, 4..40, 0..4][kind].clone()))
            }
            _ => (self.generator.random_range(-1.0..1.0) * [1.5f64, 4.0, 2.0][kind]).exp(),
        };
        let is_signed = matches!(domain, Domain::Real | Domain::Int);
        if is_signed && self.generator.random_bool(0.3) { -size } else { size }
    }

    fn with(&self, point: &[f64], at: usize, value: f64) -> Option<Vec<f64>> {
        let mut moved = point.to_vec();
        moved[at] = if self.symbols[at].domain().is_integer() { value.round() } else { value };
        self.admitted(moved)
    }

    fn point(&mut self, kind: usize) -> Vec<f64> {
        for at in (0..self.symbols.len()).cycle().take(2 * self.symbols.len()) {
            let (old, mut new) = (self.here[at], self.draw(at, kind));
            for _ in 0..8 {
                if let Some(moved) = self.with(&self.here, at, new) {
                    self.here = moved;
                    break;
                }
                new = old + (new - old) * self.generator.random_range(0.1..0.6);
            }
        }
        let mut point = self.here.clone();
        for _ in 0..self.edges.len().min(2) {
            let (at, edge) = self.edges[self.generator.random_range(0..self.edges.len())];
            let is_whole = self.symbols[at].domain().is_integer();
            let (edge, gap) = (self.at(&point).num(edge)[0], self.generator.random_range(0.02..0.1));
            let near = self
                .with(&point, at, edge + gap * (point[at] - edge))
                .filter(|_| (kind == 2 || !is_whole) && (point[at] - edge).abs() > 0.1 * edge.abs());
            let on = self.with(&point, at, edge).filter(|_| kind == 2);
            point = on.or(near).unwrap_or(point);
        }
        point
    }
}

/// Whether an atom is fixed for a whole run.
pub fn is_fixed(atom: Atom) -> bool {
    atom.symbols().only_params()
}
