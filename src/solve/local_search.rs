//! Turns a solver's models, which may be spurious, into a small counterexample that evaluation confirms.

use dashu_base::Abs;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::case::Case;
use super::distance::Distance;
use super::sums::uniform;
use crate::number::{Rat, to_f64};
use crate::term::{Atom, AtomKind, Bool, Domain, Role, Valuation};

/// The values that a counterexample is made of if it can be, the plainest first.
#[rustfmt::skip]
const ROUND: [(i32, i32); 26] = [
    (0, 1), (1, 1), (2, 1), (1, 2), (3, 1), (-1, 1), (4, 1), (5, 1), (1, 4), (3, 2), (3, 4), (-2, 1), (-1, 2),
    (10, 1), (1, 10), (6, 1), (8, 1), (1, 5), (9, 10), (20, 1), (-10, 1), (50, 1), (100, 1), (1, 100), (1000, 1), (1, 1000),
];
/// The most counterexamples that are offered for confirmation.
const OFFER_LIMIT: usize = 5;
/// The most steps of a walk before the next one starts afresh.
const WALK_LENGTH: usize = 400;
/// The arithmetic that rounding one counterexample may take.
const ROUNDING_WORK: usize = 20_000_000;

#[derive(Clone, PartialEq)]
struct Point {
    exact: Vec<Rat>,
    floats: Vec<f64>,
}

impl Point {
    /// Returns the old value.
    fn set(&mut self, slot: usize, value: Rat) -> Rat {
        self.floats[slot] = to_f64(&value);
        std::mem::replace(&mut self.exact[slot], value)
    }
}

pub struct Search<'a> {
    formula: Bool,
    /// The formula in the unknowns that are searched over.
    case: Case,
    distance: Distance,
    random: Xoshiro256PlusPlus,
    starts: Vec<Point>,
    confirm: &'a mut dyn FnMut(&Valuation) -> bool,
    /// The solutions that `confirm` has refused.
    refused: Vec<Point>,
}

impl<'a> Search<'a> {
    pub fn new(formula: Bool, confirm: &'a mut dyn FnMut(&Valuation) -> bool) -> Self {
        let case = Case::of(uniform(formula)).reduced().shifted();
        let (distance, random) = (Distance::of(case.formula), Xoshiro256PlusPlus::seed_from_u64(0));
        let mut search =
            Self { formula, case, distance, random, starts: Vec::new(), confirm, refused: Vec::new() };
        let ones = search.point(vec![Rat::ONE; search.distance.slots.len()]);
        search.starts.push(ones);
        search
    }

    /// Whether the formula is known to have a solution.
    pub fn has_met_solution(&self) -> bool {
        !self.refused.is_empty()
    }

    pub fn is_exhausted(&self) -> bool {
        self.refused.len() >= OFFER_LIMIT
    }

    /// Tries a model as it is, and keeps it as a place to walk from.
    pub fn consider(&mut self, mut model: Valuation) -> Option<Valuation> {
        self.case.extend(&mut model);
        let mut evaluator = model.evaluator();
        let values =
            self.distance.slots.iter().map(|slot| evaluator.rational((*slot).into()).unwrap_or(Rat::ONE));
        let point = self.point(values.collect());
        self.starts.push(point.clone());
        self.offer(point)
    }

    /// Walks downhill from the models, the newest first, and from random points, for so much arithmetic.
    pub fn walk_downhill(&mut self, work: usize) -> Option<Valuation> {
        let mut steps = work / self.distance.cost.max(100);
        for walk in 0.. {
            let length = steps.min(WALK_LENGTH.max(10 * self.distance.slots.len()));
            if length == 0 || self.distance.slots.is_empty() || self.is_exhausted() {
                break;
            }
            steps -= length;
            let start = match self.starts.iter().rev().nth(walk) {
                Some(start) => start.clone(),
                None => {
                    let values =
                        (0..self.distance.slots.len()).map(|_| round_value(&mut self.random)).collect();
                    self.point(values)
                }
            };
            let end = self.walk(start, length);
            if let Some(found) = self.offer(end) {
                return Some(found);
            }
        }
        None
    }

    fn walk(&mut self, mut point: Point, length: usize) -> Point {
        let mut distance = self.distance.at(&point.floats);
        for _ in 0..length {
            if distance == 0.0 && !self.refused.contains(&point) {
                break;
            }
            let slot = self.random.random_range(0..point.exact.len());
            let (old, round) = (&point.exact[slot], round_value(&mut self.random));
            let new = match self.random.random_range(0..8) {
                0 | 1 => round,
                2 => old + round,
                3 => old - round,
                4 => old * round,
                5 => old * Rat::from(self.random.random_range(6..=11)) / Rat::from(8),
                6 => point.exact[self.random.random_range(0..point.exact.len())].clone(),
                _ => old + Rat::from(self.random.random_range(-1..=1)),
            };
            let old = point.set(slot, admitted(self.distance.slots[slot], new));
            match self.distance.at(&point.floats) {
                nearer if nearer <= distance => distance = nearer,
                _ => _ = point.set(slot, old),
            }
        }
        point
    }

    fn point(&self, values: Vec<Rat>) -> Point {
        let exact: Vec<Rat> =
            self.distance.slots.iter().zip(values).map(|(slot, value)| admitted(*slot, value)).collect();
        Point { floats: exact.iter().map(to_f64).collect(), exact }
    }

    /// Offers the point, rounded if possible, if the formula holds there.
    fn offer(&mut self, point: Point) -> Option<Valuation> {
        if self.is_exhausted() || self.distance.at(&point.floats) > 0.0 {
            return None;
        }
        for candidate in [self.rounded(point.clone()), point] {
            let valuation = self.valuation(&candidate);
            let holds = valuation.is_valid() && valuation.total_evaluator().bool(self.formula) == Some(true);
            if holds && !self.refused.contains(&candidate) {
                if (self.confirm)(&valuation) {
                    return Some(valuation);
                }
                self.refused.push(candidate);
                break;
            }
        }
        None
    }

    /// Makes one coordinate after another as plain as it can be.
    fn rounded(&self, mut point: Point) -> Point {
        let mut steps = ROUNDING_WORK / self.distance.cost.max(1000);
        loop {
            let before = point.clone();
            for (slot, atom) in self.distance.slots.iter().enumerate() {
                let now = point.exact[slot].clone();
                for value in self.plainer(*atom, &now).into_iter().take(steps) {
                    steps -= 1;
                    point.set(slot, value);
                    if self.distance.at(&point.floats) == 0.0 && !self.refused.contains(&point) {
                        break;
                    }
                    point.set(slot, now.clone());
                }
            }
            if point == before {
                return point;
            }
        }
    }

    /// Values to try in the place of `now`. Zero comes late for a real parameter or slack, which keeps
    /// counterexamples off boundaries, and for any real once one has been refused.
    fn plainer(&self, slot: Atom, now: &Rat) -> Vec<Rat> {
        let mut values: Vec<Rat> =
            ROUND.iter().map(|&(top, bottom)| Rat::from(top) / Rat::from(bottom)).collect();
        let is_state = slot.symbols().iter().any(|symbol| symbol.role() == Role::State);
        if !slot.is_integer() && (!is_state || self.has_met_solution()) {
            values[..5].rotate_left(1);
        }
        if !now.is_zero() {
            let margins = [2, 10, 100, 10_000].map(|parts| now.clone().abs() / Rat::from(parts));
            values.extend(margins.iter().map(|margin| Rat::simplest_in(now - margin, now + margin)));
        }
        let length = |value: &Rat| value.to_string().len();
        let plainer = values.into_iter().enumerate().take_while(|(_, value)| value != now);
        let plainer = plainer.filter(|(at, value)| *at < ROUND.len() || length(value) < length(now));
        plainer.map(|(_, value)| value).filter(|value| admitted(slot, value.clone()) == *value).collect()
    }

    fn valuation(&self, point: &Point) -> Valuation {
        let mut valuation = Valuation::default();
        for (slot, value) in self.distance.slots.iter().zip(&point.exact) {
            let AtomKind::Apply(table, keys) = slot.kind() else { continue };
            let mut evaluator = valuation.evaluator();
            if let Some(keys) = keys.iter().map(|key| evaluator.rational(*key)).collect() {
                valuation.entries.entry((*table, keys)).or_insert_with(|| value.clone());
            }
        }
        self.case.restore(&mut valuation);
        valuation.entries.retain(|(symbol, _), _| self.formula.mentions(*symbol));
        valuation
    }
}

/// One of the round values, more often a plain one.
pub fn round_value(random: &mut Xoshiro256PlusPlus) -> Rat {
    let reach = random.random_range(4..=ROUND.len());
    let (top, bottom) = ROUND[random.random_range(0..reach)];
    Rat::from(top) / Rat::from(bottom)
}

/// A value of the unknown's domain that is like this one.
pub fn admitted(unknown: Atom, value: Rat) -> Rat {
    match unknown.domain() {
        Domain::Real => value,
        Domain::Positive if value.is_zero() => Rat::ONE,
        Domain::NonNeg | Domain::Positive => value.abs(),
        Domain::Int => value.round().into(),
        Domain::Nat => value.abs().round().into(),
        Domain::Bit => Rat::from(u8::from(value.round() % 2i8 != 0)),
    }
}
