//! Rounds an enclosure outwards, to numbers that are short enough for a solver.

use dashu_base::Abs;

use crate::number::{Interval, Rat};
use crate::term::{Bool, Func, Num};

/// The reciprocal of the relative precision of bounds.
const PRECISION: i64 = 10_000_000;
/// The most bits of a number from which bounds are made.
const SIZE_LIMIT: usize = 600;

/// Simple rationals on either side of a number.
pub struct Bounds {
    pub lo: Rat,
    pub hi: Rat,
}

impl Bounds {
    pub fn around(value: &Interval) -> Option<Self> {
        if let Some(exact) = value.exact() {
            return Some(Self { lo: exact.clone(), hi: exact.clone() });
        }
        let (lo, hi) = (value.lo().clone(), value.hi().clone());
        let margin = lo.clone().abs().max(hi.clone().abs()) / Rat::from(PRECISION);
        (value.size() <= SIZE_LIMIT).then(|| Self {
            lo: Rat::simplest_in(&lo - &margin, lo),
            hi: Rat::simplest_in(&hi + &margin, hi),
        })
    }

    pub fn at(func: Func, x: &Rat) -> Option<Self> {
        Self::around(&func.enclose(&Interval::point(x.clone()))?)
    }

    pub fn hold(self, value: Num) -> Bool {
        value.ge(self.lo) & value.le(self.hi)
    }
}
