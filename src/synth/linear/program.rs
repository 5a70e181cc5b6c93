//! Linear programs whose data depend on the parameters. One is solved in numbers at a sample point, and the
//! rows that are tight there are solved again symbolically. Other points take other bases where they must.

use indexmap::IndexMap;
use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::fraction::{factors, tidy};
use super::points::{Mask, Points, cover, first, members};
use super::polyhedron::Row;
use super::simplex::{self, Vertex};
use super::span::Span;
use super::table::{Column, snapped};
use crate::number::{Rat, from_f64, to_f64};
use crate::simplify::lowest_terms;
use crate::term::{Atom, Bool, Domain, Num, Parts, Role, Symbol, work};

/// The most bases in one solution.
const PIECE_LIMIT: usize = 12;
/// The most distinct parts of one coefficient.
const SIZE_LIMIT: usize = 250;
/// What the floating-point solver's errors stay below.
const TOLERANCE: f64 = 1e-7;

/// A program with a number this far from 1 is solved exactly, unless it has more entries than the limit.
const WIDE: f64 = 1e6;
const EXACT_LIMIT: usize = 6_000;

/// A new unknown of a program.
pub fn coefficient() -> Num {
    Symbol::auxiliary("coefficient", Domain::Real).num()
}

pub fn is_coefficient(atom: Atom) -> bool {
    atom.as_symbol().is_some_and(|symbol| symbol.role() == Role::Auxiliary)
}

/// An affine function of the unknowns. The entry after theirs is its constant.
#[derive(Clone)]
struct Affine(Vec<(usize, Num, Column)>);

#[derive(Clone)]
pub struct Program<'a> {
    points: &'a Points,
    unknowns: Vec<Num>,
    rows: IndexMap<Num, (Affine, Mask)>,
    /// What is minimised. Among equals, early unknowns cost less, and the first least.
    pub objective: Num,
    /// Whether those costs only break ties. Otherwise a plainer solution wins over one that is slightly better.
    pub is_strict: bool,
    /// The ways in which solutions for different points may be made one, the best first. If none serves, there are cases.
    pub merges: &'static [Merge],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Merge {
    /// It has no cases, which makes it the easiest to prove right.
    Sum,
    /// For each unknown, the value farthest from zero.
    Extreme,
}

/// The solution that one basis gives.
pub struct Piece {
    pub values: Vec<Num>,
    /// The points at which it meets every row.
    pub valid: Mask,
}

impl<'a> Program<'a> {
    pub fn new(points: &'a Points, unknowns: Vec<Num>) -> Self {
        Self {
            points,
            unknowns,
            rows: IndexMap::new(),
            objective: Num::zero(),
            is_strict: false,
            merges: &[Merge::Extreme],
        }
    }

    fn affine(&self, p: Num) -> Affine {
        let entries = p.collect(is_coefficient).into_iter().map(|(mono, scale)| {
            let at = self.unknowns.iter().position(|unknown| *unknown == Num::from(mono));
            (at.unwrap_or(self.unknowns.len()), scale, self.points.table.num(scale))
        });
        Affine(entries.collect())
    }

    pub fn require(&mut self, rows: impl IntoIterator<Item = Row>) {
        for Row { value, mask, .. } in rows.into_iter().filter(|row| !row.value.is_zero()) {
            match self.rows.get_mut(&value) {
                Some((_, known)) => *known |= mask,
                None => drop(self.rows.insert(value, (self.affine(value), mask))),
            }
        }
    }

    /// Itself with the rows of another program in the same unknowns.
    pub fn joined(mut self, other: &Self) -> Self {
        self.require(other.rows.iter().map(|(value, (_, mask))| Row {
            value: *value,
            mask: *mask,
            is_far: false,
        }));
        self
    }

    /// The points at which these values of the unknowns break one of the rows.
    pub fn broken(&self, rows: &[Row], values: &[Num]) -> Mask {
        let columns = self.columns(values);
        rows.iter().fold(0, |all, row| all | self.affine(row.value).broken(row.mask, &columns))
    }

    fn columns(&self, values: &[Num]) -> Vec<Column> {
        values.iter().chain([&1.into()]).map(|value| self.points.table.num(*value)).collect()
    }

    pub fn valid(&self, values: &[Num]) -> Mask {
        let columns = self.columns(values);
        let defined =
            values.iter().fold(self.points.all, |all, p| all & self.points.such_that(*p, f64::is_finite));
        self.rows.values().fold(defined, |valid, (row, mask)| valid & !row.broken(*mask, &columns))
    }

    /// Values of the unknowns that meet the rows at all the points wanted.
    pub fn solve(&self, wanted: Mask) -> Option<Vec<Num>> {
        let (mut pieces, mut left): (Vec<Piece>, _) = (Vec::new(), wanted);
        while let Some(point) = first(left) {
            let piece = self.piece(point).filter(|_| pieces.len() < PIECE_LIMIT)?;
            if wanted & !piece.valid == 0 {
                return Some(piece.values);
            }
            left &= !piece.valid;
            pieces.push(piece);
            if let Some(merged) = self
                .merges
                .iter()
                .filter_map(|merge| self.merged(&pieces, *merge))
                .find(|merged| wanted & !self.valid(merged) == 0)
            {
                return Some(merged);
            }
        }
        self.by_cases(&pieces, wanted)
    }

    /// What some values cost at the first point, apart from the objective.
    pub fn cost(&self, values: &[Num]) -> f64 {
        values.iter().enumerate().map(|(at, value)| price(at) * self.points.table.num(*value)[0].abs()).sum()
    }

    /// The bases that the points wanted lead to, however many of those have no solution.
    pub fn pieces(&self, mut wanted: Mask) -> Vec<Piece> {
        let mut pieces = Vec::new();
        while let Some(point) = first(wanted).filter(|_| pieces.len() < 2 * PIECE_LIMIT) {
            pieces.extend(self.piece(point));
            wanted &= !(1 << point | pieces.last().map_or(0, |piece| piece.valid));
        }
        pieces
    }

    fn merged(&self, pieces: &[Piece], merge: Merge) -> Option<Vec<Num>> {
        let points = self.points;
        let values = (0..self.unknowns.len()).map(|at| {
            let values: Vec<(Num, Mask)> =
                pieces.iter().map(|piece| (piece.values[at], piece.valid)).collect();
            let keeps_sign = |p: Num| [0, points.all].contains(&points.positive(p));
            if !values.iter().all(|(p, _)| factors(lowest_terms(*p).1).1.iter().all(|(f, _)| keeps_sign(*f)))
            {
                return None;
            }
            if merge == Merge::Sum {
                return Some(tidy(Num::sum(values.iter().map(|(p, _)| *p))));
            }
            let everywhere: Vec<_> = values.iter().map(|(p, _)| (*p, points.all)).collect();
            let is_negative = values.iter().any(|(p, valid)| valid & points.positive(-*p) != 0);
            if is_negative { points.least(&everywhere) } else { points.greatest(&everywhere) }
        });
        values.collect()
    }

    /// Each piece under the condition that makes it valid, the last one without.
    fn by_cases(&self, pieces: &[Piece], mut left: Mask) -> Option<Vec<Num>> {
        let mut cases: Vec<(Bool, &Piece)> = Vec::new();
        while left != 0 {
            let piece = pieces.iter().max_by_key(|piece| (piece.valid & left).count_ones())?;
            let condition = Bool::all(self.conditions(piece, left)?);
            let taken = Some(left & self.points.holding(condition)).filter(|taken| *taken != 0)?;
            left &= !taken;
            cases.push((condition, piece));
        }
        let (_, last) = cases.pop()?;
        let value = |at: usize| {
            cases.iter().rfold(last.values[at], |rest, (c, piece)| Num::ite(*c, piece.values[at], rest))
        };
        Some((0..self.unknowns.len()).map(value).collect())
    }

    /// Few conditions on the parameters that tell the points where a piece is valid from the others wanted.
    pub fn conditions(&self, piece: &Piece, wanted: Mask) -> Option<Vec<Bool>> {
        let (points, columns) = (self.points, self.columns(&piece.values));
        let (inside, outside) = (wanted & piece.valid, wanted & !piece.valid);
        let broken = self.rows.values().filter(|(row, mask)| row.broken(mask & outside, &columns) != 0);
        let value = |at: usize| piece.values.get(at).copied().unwrap_or_else(|| 1.into());
        let slacks = broken.map(|(row, _)| Num::sum(row.0.iter().map(|(at, scale, _)| *scale * value(*at))));
        let divisors = piece.values.iter().map(|value| (lowest_terms(*value).1, true));
        let parts = slacks.map(|slack| (lowest_terms(slack).0, false)).chain(divisors);
        let mut candidates: Vec<(Bool, Mask)> = Vec::new();
        for (p, is_strict) in parts.chain(points.symbols.iter().flat_map(small_values)) {
            for side in factors(p).1.into_iter().flat_map(|(factor, _)| [factor, -factor]) {
                let condition = if is_strict { side.gt(0) } else { side.ge(0) };
                let holds = points.holding(condition);
                candidates.extend((inside & !holds == 0).then_some((condition, !holds)));
            }
        }
        cover(&candidates, outside)
    }

    fn piece(&self, point: usize) -> Option<Piece> {
        let here = self.rows.values().filter(|(_, mask)| mask >> point & 1 == 1);
        let mut rows: Vec<&Affine> = here.map(|(row, _)| row).collect();
        rows.sort_by_key(|row| row.0.iter().map(|(_, scale, _)| scale.terms().len()).sum::<usize>());
        let is_small = rows.len() * self.unknowns.len() <= EXACT_LIMIT;
        let exactly = || self.solution(point, &rows, is_small.then(|| self.exact_vertex(point, &rows))??);
        if is_small && rows.iter().any(|row| row.is_wide()) {
            return exactly();
        }
        match self.vertex(point, &rows) {
            Ok(vertex) => self.solution(point, &rows, vertex).or_else(exactly),
            Err(NoVertex::Infeasible) => None,
            Err(NoVertex::Unreliable) => exactly(),
        }
    }

    /// An optimal vertex at a point, in floating point.
    fn vertex(&self, point: usize, rows: &[&Affine]) -> Result<Vertex, NoVertex> {
        let count = self.unknowns.len();
        let rows: Vec<Vec<f64>> = rows.iter().map(|row| row.at(point, count)).collect();
        let (objective, weight) =
            (self.affine(self.objective).at(point, count), if self.is_strict { 1e7 } else { 1e3 });
        let optimum = minimum(&objective, weight, &rows)?;
        let largest = optimum.iter().fold(0.0, |most: f64, x| most.max(x.abs()));
        let used: Vec<usize> = (0..count).filter(|at| optimum[*at].abs() > 1e-10 * largest).collect();
        let mut span = Span::default();
        let tight = (0..rows.len()).filter(|row| {
            let terms = rows[*row].iter().zip(optimum.iter().chain(&[1.0])).map(|(a, x)| a * x);
            terms.clone().sum::<f64>().abs() <= TOLERANCE * terms.map(f64::abs).sum::<f64>()
                && span.add(used.iter().map(|at| rows[*row][*at]).collect()).is_none()
        });
        Ok(Vertex { tight: tight.collect(), used })
    }

    fn exact_vertex(&self, point: usize, rows: &[&Affine]) -> Option<Vertex> {
        let count = self.unknowns.len();
        let rows: Vec<Vec<Rat>> =
            rows.iter().map(|row| row.exactly_at(point, count)).collect::<Option<_>>()?;
        let prices: Vec<Rat> = (0..count).map(|at| Rat::from((100.0 * price(at)) as i64)).collect();
        simplex::minimum(&self.affine(self.objective).exactly_at(point, count)?, &prices, &rows)
    }

    /// Solves the tight rows of a vertex symbolically.
    fn solution(&self, point: usize, rows: &[&Affine], Vertex { used, tight }: Vertex) -> Option<Piece> {
        let count = self.unknowns.len();
        let equation = |row: &Affine| {
            let entry = |at: &usize| {
                row.0.iter().find(|entry| entry.0 == *at).map_or_else(Num::zero, |entry| entry.1)
            };
            used.iter().chain([&count]).map(entry).collect()
        };
        let equations = tight.iter().map(|row| equation(rows[*row])).collect();
        let solved = eliminate(equations, used.len(), &|p| self.points.table.num(p)[point] != 0.0)?;
        let mut values = vec![Num::zero(); count];
        used.iter().zip(solved).for_each(|(at, value)| values[*at] = value);
        Some(Piece { valid: self.valid(&values), values }).filter(|piece| piece.valid >> point & 1 == 1)
    }
}

/// Boundaries between the small values of a whole parameter.
fn small_values(symbol: &Symbol) -> Vec<(Num, bool)> {
    let limits = if symbol.domain().is_integer() { 0..4 } else { 0..0 };
    limits.map(|limit| (symbol.num() - limit, false)).collect()
}

impl Affine {
    /// Its entries at a point, scaled so that the largest beside the constant is 1.
    fn at(&self, point: usize, count: usize) -> Vec<f64> {
        let mut entries = vec![0.0; count + 1];
        self.0.iter().for_each(|(at, _, column)| entries[*at] = column[point]);
        let largest = entries[..count].iter().fold(0.0, |most: f64, x| most.max(x.abs()));
        entries.into_iter().map(|x| if largest > 0.0 { x / largest } else { x }).collect()
    }

    /// Its entries at a point. Those that are numbers are exact.
    fn exactly_at(&self, point: usize, count: usize) -> Option<Vec<Rat>> {
        let mut entries = vec![Rat::ZERO; count + 1];
        for (at, scale, column) in &self.0 {
            entries[*at] = scale.as_constant().or_else(|| from_f64(column[point]))?;
        }
        Some(entries)
    }

    fn is_wide(&self) -> bool {
        let mut numbers = self.0.iter().flat_map(|(_, scale, _)| scale.terms());
        numbers.any(|(_, number)| !(1.0 / WIDE..WIDE).contains(&to_f64(number).abs()))
    }

    fn broken(&self, mask: Mask, values: &[Column]) -> Mask {
        let holds = |point: usize| {
            let terms = self.0.iter().map(|(at, _, scale)| scale[point] * values[*at][point]);
            snapped(terms.clone().sum(), 10.0 * terms.map(f64::abs).sum::<f64>()) >= 0.0
        };
        work::spend(self.0.len() * mask.count_ones() as usize / 16);
        members(mask).filter(|point| !holds(*point)).fold(0, |all, point| all | 1 << point)
    }
}

fn price(unknown: usize) -> f64 {
    if unknown == 0 { 0.01 } else { 1.0 + (unknown as f64).sqrt() / 8.0 }
}

/// Why floating point gave no vertex.
#[derive(Debug, PartialEq)]
enum NoVertex {
    Infeasible,
    /// The solver failed, or the numbers are too far apart to take its word that there is none.
    Unreliable,
}

/// An optimal vertex. Each unknown is the difference of two that are not negative and cost a little.
fn minimum(objective: &[f64], weight: f64, rows: &[Vec<f64>]) -> Result<Vec<f64>, NoVertex> {
    let (mut problem, count) = (Problem::new(OptimizationDirection::Minimize), objective.len() - 1);
    let parts: Vec<_> = (0..count)
        .map(|at| {
            [1.0, -1.0]
                .map(|sign| problem.add_var(sign * weight * objective[at] + price(at), (0.0, f64::INFINITY)))
        })
        .collect();
    for row in rows {
        let entries = row.iter().zip(&parts).filter(|(x, _)| **x != 0.0);
        let entries: Vec<_> = entries.flat_map(|(x, [plus, minus])| [(*plus, *x), (*minus, -*x)]).collect();
        if !entries.is_empty() {
            problem.add_constraint(entries, ComparisonOp::Ge, -row[count]);
        } else if row[count] < 0.0 || row[count].is_nan() {
            return Err(NoVertex::Infeasible);
        }
    }
    work::spend(rows.len() * count * (count + 20) / 50);
    let is_moderate = |x: &f64| *x == 0.0 || (1.0 / WIDE..WIDE).contains(&x.abs());
    let outcome = problem.solve().map_err(|error| match error {
        microlp::Error::Infeasible if rows.iter().flatten().all(is_moderate) => NoVertex::Infeasible,
        _ => NoVertex::Unreliable,
    });
    let solution = outcome?.into_solution().map_err(|_| NoVertex::Unreliable)?;
    Ok(parts.iter().map(|[plus, minus]| solution.var_value(*plus) - solution.var_value(*minus)).collect())
}

/// Solves equations `Σ entry·unknown + last entry = 0`, taking the simplest pivots first.
pub fn eliminate(
    mut open: Vec<Vec<Num>>,
    count: usize,
    is_nonzero: &dyn Fn(Num) -> bool,
) -> Option<Vec<Num>> {
    let mut solved: Vec<(usize, Vec<Num>)> = Vec::new();
    while solved.len() < count {
        let entries = open.iter().enumerate().flat_map(|(row, entries)| {
            let filled = entries.iter().filter(|entry| !entry.is_zero()).count();
            let usable = (0..count).filter(|at| is_nonzero(entries[*at]));
            usable.map(move |at| ((filled, entries[at].symbols().iter().count()), row, at))
        });
        let (_, row, at) = entries.min()?;
        let pivot = open.swap_remove(row);
        let pivot: Vec<Num> = pivot.iter().map(|entry| tidy(*entry / pivot[at])).collect();
        for other in open.iter_mut().chain(solved.iter_mut().map(|(_, row)| row)) {
            let share = other[at];
            other.iter_mut().zip(&pivot).for_each(|(entry, own)| *entry = tidy(*entry - share * *own));
            other[at] = Num::zero();
            if other.iter().any(|entry| Parts::of_num(*entry).size() > SIZE_LIMIT) {
                return None;
            }
        }
        solved.push((at, pivot));
    }
    solved.sort_by_key(|(at, _)| *at);
    Some(solved.into_iter().map(|(_, row)| -row[count]).collect())
}

#[cfg(test)]
mod tests {
    use super::{NoVertex, minimum};

    #[test]
    fn only_moderate_numbers_make_a_program_infeasible() {
        let between = |low: f64, high: f64| minimum(&[1.0, 0.0], 1e3, &[vec![1.0, -low], vec![-1.0, high]]);
        assert_eq!(between(1.0, 2.0), Ok(vec![1.0]));
        assert_eq!(between(2.0, 1.0), Err(NoVertex::Infeasible));
        assert_eq!(between(2e9, 1.0), Err(NoVertex::Unreliable));
    }
}
