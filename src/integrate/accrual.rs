//! What accrues on the way to a timed event that no source races.

use super::Integrator;
use super::expose::exposed;
use super::pieces::Range;
use super::weight::{Density, Variable, Weight};
use crate::system::Distribution;
use crate::term::Num;
use crate::wp::{Race, Sample};

impl Integrator<'_> {
    /// The integral of the race's accrual from 0 to `due`, which is not negative.
    pub(super) fn accrued(&mut self, race: &Race<Num>, due: Num) -> Num {
        if !race.accrual.mentions(race.delay) {
            return race.accrual * due;
        }
        // It may stay free, and its support must then not restrict the race's own delay.
        let instant = Sample::new(0, Distribution::Uniform(Num::zero(), due));
        let (x, f) = (instant.symbol, race.accrual.with(race.delay, instant.value()));
        let support = Range { lows: vec![Num::zero()], highs: vec![due] };
        let length = Variable { x, weight: Weight::Density(Density::Flat(1.into())), support };
        let closed = self.piecewise(exposed(f, x), &length, &length.support);
        // What has no closed form must be left as a mean.
        if closed.mentions(x) { due * self.draw(instant, f) } else { closed }
    }
}
