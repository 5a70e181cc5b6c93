//! Moves a point until one decision goes another way, by Newton's method with an active set. Whatever a move breaks,
//! in the invariant or on the way to that decision, becomes one more equation for the next move.

use rand::RngExt;

use super::coordinate::Coordinate;
use super::point::Point;
use super::slopes::{Slopes, column};
use super::trace::{Branch, Mark, Signs, Trace};
use super::tracer::Tracer;
use crate::interpret::Generator;

/// The most moves towards one goal.
const MOVES: usize = 14;
/// How many of them may give up one aim for another. More would only go round in circles.
const TRADES: usize = 2;
/// How far a whole coordinate is moved so that an equation has a whole solution.
const LATTICE_REACH: u8 = 64;

/// How far to go past a boundary, in units of a whole and of a real coordinate.
#[derive(Clone, Copy)]
pub struct Margin {
    pub whole: f64,
    pub real: f64,
    /// What the goal is overshot by as well, as a share of the way to it.
    pub share: f64,
}

/// A whole coordinate is rounded, so a little over a half takes it to the next number.
pub const CLOSE: Margin = Margin { whole: 0.51, real: 0.125, share: 0.0 };

/// A point of the invariant that has been measured.
#[derive(Clone, Copy)]
pub struct Origin<'o> {
    pub point: &'o Point,
    pub trace: &'o Trace,
    pub slopes: Option<&'o Slopes>,
}

/// A decision that must come out with one of some signs.
struct Aim {
    branch: Branch,
    signs: Signs,
    /// Its slope along each coordinate.
    row: Vec<f64>,
}

/// A row after elimination, with the change that it must bring about and the coordinate that is to do so.
struct Equation {
    row: Vec<f64>,
    change: f64,
    pivot: usize,
    /// Whether no other change will do.
    is_exact: bool,
    is_missed: bool,
}

impl Equation {
    /// The pivot's step, given those of the other coordinates.
    fn step(&self, steps: &[f64]) -> f64 {
        let achieved: f64 = self.row.iter().zip(steps).map(|(slope, step)| slope * step).sum();
        (self.change - achieved) / self.row[self.pivot]
    }
}

pub struct Steering<'s, 'a> {
    tracer: &'s mut Tracer<'a>,
    generator: &'s mut Generator,
    origin: Origin<'s>,
    margin: Margin,
    aims: Vec<Aim>,
    coordinates: Vec<Coordinate>,
    /// Those that are not to move: they have hit the end of their range, or the caller has placed them.
    held: Vec<Coordinate>,
    /// Which coordinate is preferred as a pivot.
    offset: usize,
    trades: usize,
    /// Whether it has moved at all. If not, another try is of no use.
    pub has_moved: bool,
}

impl<'s, 'a> Steering<'s, 'a> {
    pub fn new(
        tracer: &'s mut Tracer<'a>,
        generator: &'s mut Generator,
        origin: Origin<'s>,
        margin: Margin,
    ) -> Self {
        let offset = generator.random_range(0..1 << 16);
        let (aims, coordinates, held) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            tracer,
            generator,
            origin,
            margin,
            aims,
            coordinates,
            held,
            offset,
            trades: 0,
            has_moved: false,
        }
    }

    /// A point of the invariant at which the origin's mark at this position has this sign. Unless it `insists`,
    /// it trusts the slopes where they say that there is none.
    pub fn flip(&mut self, position: usize, sign: i8, insists: bool) -> Option<(Point, Trace)> {
        let Origin { point, trace, slopes } = self.origin;
        let row = self.row(slopes?, position);
        self.aims.push(Aim { branch: trace.marks[position].branch, signs: Signs::only(sign), row });
        let mut point = point.clone();
        if !insists && self.is_pinned(slopes?) {
            return None;
        }
        let pivots = self.advance(&mut point, trace)?;
        // Repairs must not undo the move, so they go no further than they have to.
        let Margin { whole, real, .. } = self.margin;
        self.margin = Margin { whole: whole.min(CLOSE.whole), real: real.min(CLOSE.real), share: 0.0 };
        self.settle(point, pivots, Some(position))
    }

    /// Whether the invariant's equations leave the goal no way to change. Most goals that cannot be met are such.
    fn is_pinned(&mut self, slopes: &Slopes) -> bool {
        let Origin { point, trace, .. } = self.origin;
        for (at, mark) in trace.marks.iter().enumerate() {
            if mark.is_binding && mark.alike == Signs::only(0) {
                let row = self.row(slopes, at);
                self.aims.push(Aim { branch: mark.branch, signs: mark.alike, row });
            }
        }
        let goal_last: Vec<usize> = (0..self.aims.len()).rev().collect();
        let is_free = self.eliminate(point, trace, &goal_last).last().is_some_and(|(aim, _)| *aim == 0);
        self.aims.truncate(1);
        !is_free
    }

    /// A point of the invariant near this one, with the same values at some coordinates.
    pub fn repair(&mut self, point: Point, held: Vec<Coordinate>) -> Option<(Point, Trace)> {
        self.held = held;
        self.settle(point, Vec::new(), None)
    }

    fn settle(
        &mut self,
        mut point: Point,
        mut pivots: Vec<usize>,
        goal: Option<usize>,
    ) -> Option<(Point, Trace)> {
        let mut last = self.origin.point.clone();
        for _ in 0..MOVES {
            if self.tracer.is_spent() {
                break;
            }
            let trace = self.tracer.trace(&mut point, None);
            let reached =
                goal.map(|_| trace.mark(self.aims[0].branch).map(|it| self.aims[0].signs.has(it.sign)));
            if trace.broken.is_empty() && matches!(reached, None | Some(Some(true))) {
                return Some((point, trace));
            }
            if trace.is_cut_short && !pivots.is_empty() {
                self.retreat(&mut point, &last, &pivots)?;
                continue;
            }
            if self.aims.iter().any(|aim| is_missed(aim, &trace)) {
                self.measure_again(&point, &trace, &pivots);
            }
            let mut slopes = None;
            for conjunct in &trace.broken {
                self.blame(&point, &trace, conjunct.clone(), &mut slopes);
            }
            if let (Some(goal), Some(None)) = (goal, reached) {
                self.return_to_path(&trace, goal);
            }
            last = point.clone();
            pivots = self.advance(&mut point, &trace)?;
        }
        None
    }

    /// After an overflow, shortens the latest move to the root of its length.
    fn retreat(&mut self, point: &mut Point, last: &Point, pivots: &[usize]) -> Option<()> {
        for coordinate in pivots.iter().map(|pivot| &self.coordinates[*pivot]) {
            let (from, to) = (last.get(coordinate)?, point.get(coordinate)?);
            let length = (to - from).abs();
            let shorter = length.sqrt().min(length / 2.0).copysign(to - from);
            point.set(&self.tracer.system.model, coordinate, from + shorter)?;
        }
        Some(())
    }

    /// The slopes of one mark, along this search's own list of coordinates.
    fn row(&mut self, slopes: &Slopes, mark: usize) -> Vec<f64> {
        let mut row = vec![0.0; self.coordinates.len()];
        for (coordinate, column) in slopes.coordinates.iter().zip(&slopes.columns) {
            if column[mark] == 0.0 {
                continue;
            }
            if let Some(at) = self.coordinates.iter().position(|known| known == coordinate) {
                row[at] = column[mark];
            } else {
                self.coordinates.push(coordinate.clone());
                self.aims.iter_mut().for_each(|aim| aim.row.push(0.0));
                row.push(column[mark]);
            }
        }
        row
    }

    /// A move has missed, so the aims are not linear in the coordinates that made it.
    fn measure_again(&mut self, point: &Point, trace: &Trace, pivots: &[usize]) {
        for pivot in pivots {
            let slopes = column(self.tracer, point, trace, &self.coordinates[*pivot], 1.0);
            for aim in &mut self.aims {
                if let Some(at) = trace.find(aim.branch, 0).filter(|at| slopes[*at] != 0.0) {
                    aim.row[*pivot] = slopes[at];
                }
            }
        }
    }

    /// Adds an aim that would mend a false conjunct: its latest decision that can change while the other aims hold.
    fn blame(
        &mut self,
        point: &Point,
        trace: &Trace,
        marks: std::ops::Range<usize>,
        here: &mut Option<Slopes>,
    ) {
        let is_pursued =
            |aim: &Aim| trace.find(aim.branch, marks.start).is_some_and(|at| marks.contains(&at));
        if self.aims.iter().any(|aim| is_pursued(aim) && is_missed(aim, trace)) {
            return;
        }
        for at in marks.rev() {
            let Mark { branch, sign, alike, truth, .. } = trace.marks[at];
            let earlier = self.origin.trace.find(branch, at);
            let signs = match earlier.map(|at| self.origin.trace.marks[at].sign) {
                _ if self.aims.iter().any(|aim| aim.branch == branch) => continue,
                Some(before) if truth.is_none() && before == sign => continue,
                Some(before) if truth.is_none() => Signs::only(before),
                _ => alike.others(),
            };
            let row = match self.origin.slopes.zip(earlier) {
                Some((slopes, earlier)) => self.row(slopes, earlier),
                None => {
                    let measure = || Slopes::at(self.tracer, point, &trace.head(), 1.0, self.generator);
                    let slopes = here.get_or_insert_with(measure);
                    self.row(slopes, at)
                }
            };
            self.aims.push(Aim { branch, signs, row });
            let all: Vec<usize> = (0..self.aims.len()).collect();
            if self.eliminate(point, trace, &all).last().is_some_and(|(aim, _)| *aim == all.len() - 1) {
                return;
            }
            self.aims.pop();
        }
    }

    /// The goal's decision is no longer taken. Adds the aim to undo the last change on the way to it.
    fn return_to_path(&mut self, trace: &Trace, goal: usize) {
        let Origin { trace: earlier, slopes: Some(slopes), .. } = self.origin else { return };
        let has_changed = |at: &usize| {
            let before = &earlier.marks[*at];
            trace.find(before.branch, *at).is_some_and(|now| !before.alike.has(trace.marks[now].sign))
        };
        // A change that no coordinate makes, such as a rate's drop to 0, follows from an earlier one.
        let Some(at) = (0..goal).rev().filter(has_changed).find(|at| slopes.moves(*at)) else { return };
        let Mark { branch, alike, .. } = earlier.marks[at];
        if self.aims.iter().all(|aim| aim.branch != branch) {
            let row = self.row(slopes, at);
            self.aims.push(Aim { branch, signs: alike, row });
        }
    }

    /// One move of Newton's method. Gives the coordinates that it has changed, and None if there is none.
    fn advance(&mut self, point: &mut Point, trace: &Trace) -> Option<Vec<usize>> {
        // Equations come first. Then the aims that are met stay so, unless that leaves no way to meet any other.
        let (met, missed): (Vec<usize>, Vec<usize>) =
            (0..self.aims.len()).partition(|at| !is_missed(&self.aims[*at], trace));
        let mut order = [&met[..], &missed].concat();
        order.sort_by_key(|at| self.aims[*at].signs != Signs::only(0));
        let mut equations = self.eliminate(point, trace, &order);
        if !equations.iter().any(|(aim, _)| missed.contains(aim)) {
            self.trades += 1;
            (self.trades <= TRADES).then_some(())?;
            equations = self.eliminate(point, trace, &[missed, met].concat());
        }
        let (mut steps, mut moved) = (vec![0.0; self.coordinates.len()], Vec::new());
        for (_, equation) in equations.into_iter().rev() {
            if let Some((other, shift)) = self.whole_solution(point, &equation, &steps) {
                let coordinate = &self.coordinates[other];
                point.set(&self.tracer.system.model, coordinate, point.get(coordinate)? + shift)?;
                steps[other] += shift;
            }
            let (pivot, step) = (equation.pivot, equation.step(&steps));
            let coordinate = &self.coordinates[pivot];
            let start = point.get(coordinate)?;
            if !step.is_finite() || step.abs() <= 1e-14 * start.abs() {
                continue;
            }
            let step = match step.round() {
                _ if !coordinate.range.is_whole => step,
                0.0 if equation.is_missed && moved.is_empty() => step.signum(),
                0.0 => continue,
                whole => whole,
            };
            // What cancellation leaves of 0 is 0.
            let end = if (start + step).abs() < 1e-10 * start.abs() { 0.0 } else { start + step };
            if end < coordinate.range.low || end > coordinate.range.high {
                self.held.push(coordinate.clone());
            }
            point.set(&self.tracer.system.model, coordinate, end)?;
            steps[pivot] = point.get(coordinate)? - start;
            moved.push(pivot);
        }
        self.has_moved |= !moved.is_empty();
        (!moved.is_empty()).then_some(moved)
    }

    /// Where a whole pivot would need a fractional step: another coordinate, and a shift of it that mends this.
    fn whole_solution(&self, point: &Point, equation: &Equation, steps: &[f64]) -> Option<(usize, f64)> {
        let Equation { row, pivot, is_exact, .. } = equation;
        let step = equation.step(steps);
        if !is_exact || !self.coordinates[*pivot].range.is_whole || is_whole(step) {
            return None;
        }
        let is_free =
            |at: usize| self.coordinates[at].range.is_whole && !self.held.contains(&self.coordinates[at]);
        (0..row.len()).filter(|at| at != pivot && row[*at] != 0.0 && is_free(*at)).find_map(|other| {
            // It goes on the way that it has gone, so that it stays past its own boundary.
            let coordinate = &self.coordinates[other];
            let gone = point.get(coordinate)? - self.origin.point.get(coordinate)?;
            let mut shifts = (1..=LATTICE_REACH).map(|shift| f64::from(shift).copysign(gone));
            Some((other, shifts.find(|shift| is_whole(step - shift * row[other] / row[*pivot]))?))
        })
    }

    /// Gaussian elimination of some aims, in order. One that has no coordinate left to move is dropped.
    fn eliminate(&self, point: &Point, trace: &Trace, order: &[usize]) -> Vec<(usize, Equation)> {
        let mut equations: Vec<(usize, Equation)> = Vec::new();
        for at in order {
            let aim = &self.aims[*at];
            let missed = trace.mark(aim.branch).filter(|mark| !aim.signs.has(mark.sign));
            let (mut row, mut change) = (aim.row.clone(), missed.map_or(0.0, |mark| -mark.value));
            for (_, earlier) in &equations {
                let factor = row[earlier.pivot] / earlier.row[earlier.pivot];
                for (slope, other) in row.iter_mut().zip(&earlier.row) {
                    let rest = *slope - factor * other;
                    *slope = if rest.abs() < 1e-7 * slope.abs() { 0.0 } else { rest };
                }
                change -= factor * earlier.change;
            }
            // The side of the boundary to end on, or 0 to end on it.
            let side = match missed {
                Some(mark) if mark.is_boolean => -mark.sign,
                Some(_) if aim.signs.has(0) => 0,
                Some(_) if aim.signs.has(1) && (!aim.signs.has(-1) || !self.offset.is_multiple_of(4)) => 1,
                Some(_) => -1,
                None => 0,
            };
            let change_by = |pivot: usize| {
                let Margin { whole, real, share } = self.margin;
                let margin = if self.coordinates[pivot].range.is_whole { whole } else { real };
                let margin = if missed.is_some_and(|mark| mark.is_boolean) { 0.5 } else { margin };
                let overshoot = share * change.abs();
                change + f64::from(side) * (margin * row[pivot].abs() + overshoot)
            };
            let count = self.coordinates.len();
            let candidates = (0..count).map(|at| (at + self.offset) % count).filter(|at| row[*at] != 0.0);
            let ranked = candidates
                .filter_map(|at| Some((self.drawback(point, at, change_by(at) / row[at], side == 0)?, at)));
            if let Some((_, pivot)) = ranked.min_by_key(|(drawback, _)| *drawback) {
                let change = change_by(pivot);
                let (is_exact, is_missed) = (aim.signs == Signs::only(0), missed.is_some());
                equations.push((*at, Equation { row, change, pivot, is_exact, is_missed }));
            }
        }
        equations
    }

    /// How badly a coordinate suits a step. None if it cannot move that way at all.
    fn drawback(&self, point: &Point, at: usize, step: f64, must_hit: bool) -> Option<u8> {
        let coordinate = &self.coordinates[at];
        let (start, range) = (point.get(coordinate)?, coordinate.range);
        let is_stuck = (step < 0.0 && start <= range.low) || (step > 0.0 && start >= range.high);
        if is_stuck || self.held.contains(coordinate) {
            return None;
        }
        let falls_short = start + step < range.low - 0.5 * f64::from(range.is_whole)
            || start + step > range.high + 0.5 * f64::from(range.is_whole);
        let falls_between = must_hit && range.is_whole && !is_whole(step);
        Some(2 * u8::from(falls_short) + u8::from(falls_between))
    }
}

fn is_missed(aim: &Aim, trace: &Trace) -> bool {
    trace.mark(aim.branch).is_some_and(|mark| !aim.signs.has(mark.sign))
}

fn is_whole(number: f64) -> bool {
    (number - number.round()).abs() < 1e-6
}
