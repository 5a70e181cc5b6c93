//! What a step yields: the integral of a clause as the clock runs, and the sum of one over its observations.

use super::body::Observation;
use super::context::Context;
use super::outcomes::Outcomes;
use super::read::Reading;
use super::state::State;
use super::step::Arrival;
use crate::system::{Amount, Clause, SeriesId};
use crate::term::{Bool, Num};

impl Context<'_> {
    /// A clause at `elapsed` into a step from `origin`, and that reading it is defined. Until the body runs,
    /// nothing changes but the clock.
    pub fn integrand(&self, origin: &State, clause: &Clause, elapsed: Num) -> (Num, Bool) {
        Reading::between(State { now: origin.now + elapsed, ..origin.clone() }).number(self, clause)
    }

    /// The outcomes whose mean is that of `leaf` plus some multiples of amounts, for a step from `origin`.
    pub fn charged(
        &self,
        origin: &State,
        step: &Outcomes<Arrival>,
        charges: &[(Num, &Amount)],
        leaf: &mut impl FnMut(&Arrival) -> Num,
    ) -> Outcomes<Num> {
        let at_end = step.map(&mut |arrival, _| {
            let observed = charges.iter().filter_map(|&(factor, amount)| match amount {
                Amount::Observed(series, clause) => Some(factor * arrival.observed(self, *series, clause)),
                Amount::Integral(_) => None,
            });
            leaf(arrival) + Num::sum(observed)
        });
        at_end.accruing(|elapsed| {
            Num::sum(charges.iter().filter_map(|&(factor, amount)| match amount {
                Amount::Integral(clause) => Some(factor * self.integrand(origin, clause, elapsed).0),
                Amount::Observed(..) => None,
            }))
        })
    }
}

impl Observation {
    /// A clause of the observed value and the parameters, and that reading it is defined. Both mean something only
    /// where the observation is made.
    pub fn measure(&self, cx: &Context, clause: &Clause) -> (Num, Bool) {
        let (state, args) = (State::initial(&cx.system.model), vec![self.value.into()]);
        Reading { state, proc: None, args }.number(cx, clause)
    }
}

impl Arrival {
    /// The sum of a clause over the step's observations of a series.
    pub fn observed(&self, cx: &Context, series: SeriesId, clause: &Clause) -> Num {
        let own = self.observations.iter().filter(|observation| observation.series == series);
        Num::sum(own.map(|observation| observation.made.indicator() * observation.measure(cx, clause).0))
    }
}
