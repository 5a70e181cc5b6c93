//! The expectation over a tree of outcomes: its cases, its samples and its races.

use super::integrator::{Integrator, over};
use super::on_path::MANY_SAMPLES;
use super::pooling::pooled;
use crate::term::{Bool, Num, Oracle, Role};
use crate::wp::{Outcomes, Race, Rate, Sample};

/// An expectation, as a fraction. Wherever `converges` holds, it is the mean of `top / bottom` over `free`.
///
/// It is an iterated integral. By Tonelli's theorem that is the expectation of any integrand that has an integrable
/// lower or upper bound. Otherwise infinities may have cancelled, which [`super::integrable`] rules out.
pub struct Mean {
    pub top: Num,
    /// Positive wherever a step exists.
    pub bottom: Num,
    /// It may mention samples, and must hold at all their values.
    pub converges: Bool,
    /// Independent samples that could not be integrated out.
    pub free: Vec<Sample>,
    /// The first term that had no closed form.
    pub obstacle: Option<Num>,
}

impl Mean {
    pub fn value(&self) -> Num {
        self.top.over_nonzero(self.bottom)
    }
}

/// The expectation of the leaves, wherever the oracle's hypotheses hold and the step is defined.
pub fn mean(outcomes: &Outcomes<Num>, oracle: &mut dyn Oracle) -> Mean {
    let mut integrator = Integrator::new(oracle);
    let (top, bottom) = match outcomes {
        Outcomes::Race(race) => integrator.race(race),
        _ => (integrator.expect(outcomes), 1.into()),
    };
    let Integrator { needs, free, obstacle, .. } = integrator;
    Mean { top, bottom, converges: Bool::all(needs), free, obstacle }
}

/// A race with all integrated out but its delay s. The fields mean what those of a [`Mean`] do.
pub struct Flow {
    /// accrual(s) + Σ rateᵢ·fᵢ(s). It is right only where s is less than Δ.
    pub running: Num,
    /// Δ, and the mean if the timed event wins.
    pub last: Option<(Num, Num)>,
    pub converges: Bool,
    pub free: Vec<Sample>,
}

pub fn flow(race: &Race<Num>, oracle: &mut dyn Oracle) -> Flow {
    let mut integrator = Integrator::new(oracle);
    let last = integrator.timed(race);
    let running = weighed(race, integrator.contenders(race));
    Flow { running, last, converges: Bool::all(integrator.needs), free: integrator.free }
}

fn weighed(race: &Race<Num>, contenders: Vec<(Rate, Num)>) -> Num {
    race.accrual + Num::sum(contenders.into_iter().map(|(rate, value)| rate.weigh(value)))
}

impl Integrator<'_> {
    fn expect(&mut self, outcomes: &Outcomes<Num>) -> Num {
        match outcomes {
            Outcomes::Done(value) => *value,
            Outcomes::Draws(samples, then) => {
                let (samples, f) = pooled(samples, self.within_supports(samples, then));
                self.draws(&samples, f, samples.len() >= MANY_SAMPLES)
            }
            Outcomes::Cases(cases) => {
                let mut values = Vec::new();
                for (case, then) in cases {
                    if !self.refutes(*case) {
                        values.push((*case, self.under(*case, |this| this.expect(then))));
                    }
                }
                let last = values.pop().map_or_else(Num::zero, |(_, value)| value);
                values.into_iter().rfold(last, |otherwise, (case, value)| Num::ite(case, value, otherwise))
            }
            Outcomes::Race(race) => {
                let (top, bottom) = self.race(race);
                over(top, bottom, 1)
            }
        }
    }

    /// What follows some samples matters only at almost all their values, which meet their supports.
    fn within_supports(&mut self, samples: &[Sample], then: &Outcomes<Num>) -> Num {
        self.under(Bool::all(samples.iter().map(|sample| sample.support())), |this| this.expect(then))
    }

    fn draws(&mut self, samples: &[Sample], f: Num, are_many: bool) -> Num {
        let Some((first, later)) = samples.split_first() else { return f };
        let value = self.under(first.support(), |this| this.draws(later, f, are_many));
        if are_many { self.draw_on_path(*first, value) } else { self.draw(*first, value) }
    }

    /// How far away the timed event is, and the mean if it wins.
    fn timed(&mut self, race: &Race<Num>) -> Option<(Num, Num)> {
        race.timed.as_ref().map(|(due, then)| (*due, self.expect(then)))
    }

    /// The rate of each source, and the mean if it wins.
    fn contenders(&mut self, race: &Race<Num>) -> Vec<(Rate, Num)> {
        let mut values = Vec::new();
        for source in race.sources.iter().filter(|source| !source.present.is_false()) {
            // Where it is absent its rate is zero, and the integral over the delay ends at Δ, so no other value counts.
            values.push((
                source.rate,
                self.under(source.present & race.in_time(), |this| this.expect(&source.then)),
            ));
        }
        values
    }

    /// With total rate R and flow g(s) = accrual(s) + Σ rateᵢ·fᵢ(s), R times the expectation is
    /// ∫₀^Δ R·e^(−R·s)·g(s) ds + R·e^(−R·Δ)·f. So sources alone give the generator, with no integral.
    fn race(&mut self, race: &Race<Num>) -> (Num, Num) {
        let timed = self.timed(race);
        let values = self.contenders(race);
        let mut all = values.iter().map(|(_, value)| *value).chain(timed.map(|(_, value)| value));
        let first = all.next().unwrap_or_else(Num::zero);
        let varies =
            first.symbols().iter().any(|symbol| symbol == race.delay || symbol.role() == Role::Bound);
        if !varies && race.accrual.is_zero() && all.all(|value| value == first) {
            return (first, 1.into());
        }
        let flow = weighed(race, values);
        let (total, running) = (race.total, race.total.gt(0));
        let delay = Sample::wait(race.delay, total);
        let Some((due, last)) = timed else {
            return (self.under(running, |this| this.draw(delay, flow)), total);
        };
        let top = self.cases(running, |this, is_running| match is_running {
            true => this.until(delay, total, flow, due) + total * (-total * due).exp() * last,
            false => last + this.accrued(race, due),
        });
        (top, self.cases(running, |_, is_running| if is_running { total } else { 1.into() }))
    }
}
