//! Bounds on a step's mean that are certain. The outcomes of the continuous samples are cut into boxes, the quantity is
//! enclosed by a polynomial on each, and that is integrated exactly. The roughest box is cut again until the bounds
//! decide.

mod branching;
mod variate;

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::enclosure::{Enclosure, Monomial};
use super::place::Place;
use super::script::Choice;
use super::step::Question;
use crate::interpret::{Run, Scalar, Stop};
use crate::number::{Interval, Rat};
use branching::Branch;
pub use branching::Branching;
use variate::Cell;

/// What an operation on enclosures costs, and a moment, in operations on floats.
const OPERATION_COST: u64 = 40;
const MOMENT_COST: u64 = 4_000;

/// What is certain of a mean.
pub enum Bounds {
    /// It lies in this constant enclosure.
    Within(Enclosure),
    /// The quantity's positive part, or its negative part, has an infinite mean.
    Infinite(Ordering),
}

/// A box, with the integral over it.
struct Piece {
    cells: Vec<(Choice, Cell)>,
    integral: Enclosure,
    mass: f64,
    /// The cell to cut next, and at which offset. None if that would not help.
    cut: Option<(usize, Option<Rat>)>,
}

struct Integration<'p, 'a, 'q> {
    place: &'p mut Place<'a, Enclosure, Branching>,
    question: Question<'q>,
    moments: FxHashMap<(Cell, u32), Option<Interval>>,
    /// The value of the machine's `work` at which to give up.
    deadline: u64,
    infinite: Option<Ordering>,
}

/// Narrows the bounds on a mean until they show whether it lies on this side of a threshold, or the work is spent.
pub fn bounds(
    place: &mut Place<Enclosure, Branching>,
    question: Question,
    (side, threshold): (Ordering, &Enclosure),
    work: u64,
) -> Run<Bounds> {
    let deadline = place.machine.work + work / OPERATION_COST;
    let mut integration =
        Integration { place, question, moments: FxHashMap::default(), deadline, infinite: None };
    let mut pieces = vec![integration.piece(Vec::new())?];
    let mut looks = 0;
    loop {
        if let Some(sign) = integration.infinite {
            return Ok(Bounds::Infinite(sign));
        }
        let total = || pieces.iter().fold(Enclosure::zero(), |sum, piece| sum.add(&piece.integral));
        // Summing is put off as the pieces grow in number.
        if pieces.len() > looks {
            looks += 1 + looks / 8;
            if total().order(threshold).is_ok() {
                return Ok(Bounds::Within(total()));
            }
        }
        let roughest = (0..pieces.len()).filter(|at| pieces[*at].cut.is_some());
        let roughest =
            roughest.max_by(|a, b| pieces[*a].roughness(side).total_cmp(&pieces[*b].roughness(side)));
        match roughest.map(|at| (at, integration.halves(&pieces[at]))) {
            Some((at, Ok([first, second]))) => {
                pieces[at] = first;
                pieces.push(second);
            }
            _ => return Ok(Bounds::Within(total())),
        }
    }
}

impl Piece {
    /// How much it stands in the way of showing that the mean lies on this side.
    fn roughness(&self, side: Ordering) -> f64 {
        let (integral, needed) = (&self.integral, usize::from(side.is_lt()));
        match (integral.loose[needed], integral.loose[1 - needed]) {
            (true, _) => 1e100 * self.mass,
            (false, true) => self.mass + integral.to_f64().abs() + integral.constant.radius(),
            (false, false) => integral.constant.radius(),
        }
    }
}

impl Integration<'_, '_, '_> {
    fn halves(&mut self, piece: &Piece) -> Run<[Piece; 2]> {
        let (at, offset) = piece.cut.clone().ok_or(Stop::Undecided)?;
        let [first, second] = piece.cells[at].1.split(offset).map(|half| {
            let mut cells = piece.cells.clone();
            cells[at].1 = half;
            self.piece(cells)
        });
        Ok([first?, second?])
    }

    fn piece(&mut self, cells: Vec<(Choice, Cell)>) -> Run<Piece> {
        let notes = self.place.machine.chance.0.clone();
        notes.take();
        notes.borrow_mut().cells = cells;
        let value = self.over_branches(Vec::new());
        let notes = notes.take();
        let (value, cells) = (value?, notes.cells);
        let masses =
            cells.iter().map(|(_, cell)| Ok(self.moment(cell, 0)?.map_or(0.0, |mass| mass.to_f64())));
        let masses = masses.collect::<Run<Vec<f64>>>()?;
        let heaviest = notes.blamed.into_iter().max_by(|a, b| masses[*a].total_cmp(&masses[*b]));
        let cut = notes.root.map(|(at, offset)| (at, Some(offset))).or(heaviest.map(|at| (at, None)));
        Ok(Piece { integral: self.integrate(&value, &cells)?, mass: masses.iter().product(), cells, cut })
    }

    /// The quantity on the box, averaged over every discrete choice after those that the plan lays down.
    fn over_branches(&mut self, plan: Vec<usize>) -> Run<Enclosure> {
        if self.place.machine.work > self.deadline {
            return Err(Stop::Undecided);
        }
        let notes = self.place.machine.chance.0.clone();
        notes.borrow_mut().plan.clone_from(&plan);
        let mut value =
            self.place.run(self.question).map_or_else(|_| self.anything(), |outcome| outcome.value);
        let branches = std::mem::take(&mut notes.borrow_mut().branches);
        for (depth, branch) in branches.iter().enumerate().skip(plan.len()).rev() {
            let mut other = |way: usize| {
                let firsts = std::iter::repeat_n(0, depth - plan.len());
                self.over_branches(plan.iter().copied().chain(firsts).chain([way]).collect())
            };
            value = match branch {
                Branch::Guessed(count) => (1..*count).try_fold(value, |both, way| both.hull(&other(way)?))?,
                Branch::Weighted(weights) => {
                    let first = value.mul(weights.first().ok_or(Stop::Undecided)?)?;
                    (1..weights.len())
                        .try_fold(first, |sum, way| Ok(sum.add(&other(way)?.mul(&weights[way])?)))?
                }
            };
        }
        Ok(value)
    }

    /// What a run counts as if it cannot be finished.
    fn anything(&self) -> Enclosure {
        match self.question {
            Question::Descent(_) => Interval::new(Rat::ZERO, Rat::ONE).into(),
            _ => Enclosure::zero().loosened([true; 2]),
        }
    }

    fn moment(&mut self, cell: &Cell, power: u32) -> Run<Option<Interval>> {
        let key = (cell.clone(), power);
        if !self.moments.contains_key(&key) {
            self.place.machine.work += MOMENT_COST * u64::from(power + 1) / OPERATION_COST;
            self.moments.insert(key.clone(), cell.moment(power)?);
        }
        Ok(self.moments[&key].clone())
    }

    fn integrate(&mut self, value: &Enclosure, cells: &[(Choice, Cell)]) -> Run<Enclosure> {
        let mut sum = Enclosure::zero().loosened(value.loose);
        for (monomial, coefficient) in value.all_terms() {
            let mut term = Enclosure::from(coefficient.clone());
            for (id, (_, cell)) in cells.iter().enumerate() {
                let Some(moment) = self.moment(cell, degree(&monomial, id))? else {
                    self.infinite = self.infinite.or(far_sign(value, id));
                    return Ok(Enclosure::zero().loosened([true; 2]));
                };
                term = term.mul(&moment.into())?;
            }
            sum = sum.add(&term);
        }
        Ok(sum)
    }
}

fn degree(monomial: &Monomial, id: usize) -> u32 {
    monomial.iter().filter(|offset| offset.id == id).count() as u32
}

/// The sign that a number has where one offset is large, if it then grows like that offset's highest power or faster.
fn far_sign(value: &Enclosure, id: usize) -> Option<Ordering> {
    let highest = value.terms.iter().map(|(monomial, _)| degree(monomial, id)).max()?;
    let leading = value.terms.iter().filter(|(monomial, _)| degree(monomial, id) == highest);
    let signs: Vec<_> = leading.map(|(_, coefficient)| coefficient.sign()).collect();
    let sign = signs[0].filter(|_| signs.iter().all(|sign| *sign == signs[0]))?;
    (!value.loose[usize::from(sign.is_lt())]).then_some(sign)
}
