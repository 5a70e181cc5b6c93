//! What accrues on the way to a timed event that no source races.

use super::integrator::Integrator;
use super::variable::{Density, Weight};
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
        let closed =
            self.over_support(x, f, Weight::Density(Density::Flat(1.into())), [Some(Num::zero()), Some(due)]);
        // What has no closed form must be left as a mean.
        if closed.mentions(x) { due * self.draw(instant, f) } else { closed }
    }
}
