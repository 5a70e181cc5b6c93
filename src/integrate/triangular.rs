//! The triangular density, as two ramps that meet at the mode.

use super::integrand::Smooth;
use super::integrator::{Integrator, Stuck, over};
use super::variable::{Density, Range, Variable};
use crate::term::{Num, Symbol};

impl Integrator<'_> {
    /// The density is 2·(x − low) / (mode − low) up to the mode and 2·(high − x) / (high − mode) from there, both
    /// over high − low.
    pub(super) fn triangular(
        &mut self,
        f: &Smooth,
        variable: &Variable,
        mode: Num,
        range: &Range,
    ) -> Result<Num, Stuck> {
        let (x, low, high) = (variable.x, variable.support.lows[0], variable.support.highs[0]);
        let (before, after) = (self.below(range, mode), self.above(range, mode));
        let rising = self.ramp(f.times(&[-low, 1.into()]), x, mode - low, &before)?;
        let falling = self.ramp(f.times(&[high, (-1).into()]), x, high - mode, &after)?;
        Ok(over((rising + falling) * 2, high - low, 1))
    }

    /// The integral of `f` over a range within one ramp, divided by the ramp's width. It is zero if that is.
    fn ramp(&mut self, f: Smooth, x: Symbol, width: Num, range: &Range) -> Result<Num, Stuck> {
        if self.refutes(width.gt(0)) {
            return Ok(Num::zero());
        }
        let primitive = self.antiderivative(f, x, Density::Flat(1.into()), range)?;
        let value = over(self.across(&primitive, range), width, 1);
        // A multiple of the width vanishes with it, and needs no case of its own.
        let vanishes = value.divided_exactly(width).is_some();
        Ok(if vanishes { value } else { self.cases(width.gt(0), |_, is_wide| value * i64::from(is_wide)) })
    }
}
