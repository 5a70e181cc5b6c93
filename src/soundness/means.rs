//! The transformer's closed forms against the interpreter's sums and quadrature, on random models.

use std::cmp::Ordering;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::generate::Writer;
use super::point::Point;
use super::{Check, Counts, ensure, in_worker, is_long, places, rounds};
use crate::check::testing::system;
use crate::integrate::{Mean, mean};
use crate::interpret::{Generator, Scalar, sample};
use crate::number::{Interval, Rat, from_f64};
use crate::refute::{Estimate, Quantity, expectation};
use crate::rules::{self, After, Place, Rules, assistant, level};
use crate::simplify;
use crate::solve::{Settings, Solver};
use crate::system::{Probe, System};
use crate::term::{Domain, Num, Rewrite, Role, Symbol};
use crate::wp::{Arrival, Outcomes};

/// The states at which each model is tried.
const STATES: usize = 4;
/// The draws over which a result with samples left in it is averaged.
const DRAWS: usize = 200;

struct Comparison<'a> {
    rules: &'a Rules<'a>,
    probe: &'a Probe,
    point: Point,
    solver: &'a mut Solver,
    generator: &'a mut Generator,
    counts: &'a mut Counts,
}

impl Comparison<'_> {
    /// The place where the witnesses are read. Some unknowns have their values there, and the rest stay symbolic.
    fn place(&mut self) -> Result<Option<Place>, String> {
        let share = *[0.0, 0.3, 0.8].choose(self.generator).unwrap();
        let is_count = |symbol: Symbol| symbol.name().ends_with(".count");
        let pins = self.point.pinned(|symbol| if is_count(symbol) { 0.8 } else { share }, self.generator);
        let whole = if self.probe.state.is_some() { &self.rules.anywhere } else { &self.rules.start };
        let place =
            whole.as_ref().and_then(|place| place.narrowed(pins)).ok_or("the facts exclude the state")?;
        let (Some(state), true) =
            (&self.probe.state, self.rules.cx.system.certificate.witnesses.is_per_proc())
        else {
            return Ok(Some(place));
        };
        let (proc, time, rate) = match (&self.probe.winner, state.events.first()) {
            (Some((source, time)), _) => {
                (state.sources[*source].proc, time, state.sources[*source].rate.clone())
            }
            (None, Some(event)) => (event.proc, &event.time, Rat::ZERO),
            (None, None) => return Ok(None),
        };
        let delay = Symbol::new("wait", "wait", Domain::NonNeg, Role::State);
        self.point.0.set(delay, time - &state.now);
        let is_meant = |way: &Place| {
            let lost = way.origin.pending[proc].rate() - way.dequeued().unwrap().state.pending[proc].rate();
            self.point.lies_in(way) == Some(true)
                && self.point.number(lost) == Some(Interval::point(rate.clone()))
        };
        Ok(Some(place.dequeues(proc, delay).into_iter().find(is_meant).ok_or("no dequeue gives the state")?))
    }

    fn all(&mut self) -> Check {
        let (cx, Some(place)) = (&self.rules.cx, self.place()?) else { return Ok(()) };
        if self.probe.state.is_none() {
            return self.one(Quantity::W, &place, &cx.finish(cx.run_start()));
        } else if self.point.truth(place.origin.has_pending()) == Some(false) {
            self.counts.add("empty queues");
            return ensure(expectation(cx.system, Quantity::V, None, self.probe).is_none(), || {
                "a step is missing".into()
            });
        }
        let mut steps = place.steps(cx, self.solver);
        steps.retain(|(place, _)| self.point.lies_in(place) == Some(true));
        let [(place, step)] = &steps[..] else { return Err(format!("the state has {} steps", steps.len())) };
        [Quantity::V, Quantity::W, Quantity::Descent]
            .into_iter()
            .try_for_each(|quantity| self.one(quantity, place, step))
    }

    fn one(&mut self, quantity: Quantity, place: &Place, step: &Outcomes<Arrival>) -> Check {
        let cx = &self.rules.cx;
        if quantity == Quantity::W && cx.system.certificate.witnesses.all()[0].w.is_none() {
            return Ok(());
        }
        let Some(estimate) = expectation(cx.system, quantity, None, self.probe) else {
            self.counts.add("undefined, or beyond the interpreter");
            return Ok(());
        };
        let r = level();
        self.probe.r.iter().for_each(|value| self.point.bind(r, value));
        let before = rules::Quantity::U.read(cx, &place.reading()).map_or_else(Num::zero, |(value, _)| value);
        let threshold = before - assistant(cx, &cx.system.certificate.d, r).0;
        let (witness, larger) = match quantity {
            Quantity::V => (rules::Quantity::V, Ordering::Greater),
            Quantity::W => (rules::Quantity::W, Ordering::Greater),
            Quantity::Descent => (rules::Quantity::U, Ordering::Less),
        };
        let mean_of = |afters: &Outcomes<After>, solver: &mut Solver| {
            let mut reducer = place.facts.reducer();
            let leaves = afters.map(&mut |after, _| {
                reducer.num(if larger.is_gt() {
                    after.value()
                } else {
                    after.is_at_most(threshold).indicator()
                })
            });
            mean(&leaves, &mut solver.oracle(place.facts.formula()))
        };
        let afters = step.map(&mut |arrival, _| witness.after(cx, arrival));
        let exact = mean_of(&afters, self.solver);
        self.equal(place, &exact, &estimate).map_err(|error| format!("{quantity:?}: {error}"))?;
        if let Some(smoothed) = self.rules.smoothed(place, &afters, None, self.solver) {
            let smoothed = mean_of(&smoothed, self.solver);
            let Some((value, slack)) = self.value(&smoothed) else { return Ok(()) };
            let errs_rightly = side(&value, slack, &estimate) != larger.reverse();
            ensure(errs_rightly, || {
                format!("{quantity:?}: smoothing turns {} into {value}", estimate.value)
            })?;
            self.counts.add("smoothed means on the safe side");
        }
        Ok(())
    }

    fn equal(&mut self, place: &Place, mean: &Mean, estimate: &Estimate) -> Check {
        let Some((value, slack)) = self.value(mean) else {
            self.counts.add(if estimate.is_open_ended() {
                "divergent means"
            } else {
                "closed forms without a value"
            });
            return Ok(());
        };
        let Estimate { value: expected, error, .. } = estimate;
        let agrees = side(&value, slack, estimate).is_eq();
        ensure(agrees, || {
            format!("the closed form gives {value}, and the interpreter {expected} ± {error}")
        })?;
        self.counts.add(match estimate.exact {
            _ if !mean.free.is_empty() => "means with samples left in",
            Some(_) => "means equal to a sum",
            None => "means equal to an integral",
        });
        if let Some(values) = mean.sliced().and_then(|sliced| self.drawn(&sliced)) {
            let most = Interval::from_f64(values.into_iter().fold(f64::MIN, f64::max));
            ensure(side(&most, slack, estimate).is_ge(), || {
                format!("slices give at most {most}, below {expected}")
            })?;
            self.counts.add("sliced means on the safe side");
        }
        if mean.free.is_empty() && self.generator.random_ratio(1, 3) {
            self.later_stages(place, mean, &value)?;
        }
        Ok(())
    }

    /// The value at the point, and how far off it may be if samples had to be drawn.
    fn value(&mut self, mean: &Mean) -> Option<(Interval, f64)> {
        if mean.free.is_empty() {
            return Some((value_at(mean, &self.point)?, 0.0));
        }
        let values = self.drawn(mean)?;
        let average = values.iter().sum::<f64>() / DRAWS as f64;
        let deviation =
            values.iter().map(|value| (value - average).powi(2)).sum::<f64>().sqrt() / DRAWS as f64;
        Some((Interval::point(from_f64(average)?), 8.0 * deviation + 0.1 * (1.0 + average.abs())))
    }

    /// The values at random outcomes of the samples that are left. This is slow, so the quick mode mostly skips it.
    fn drawn(&mut self, mean: &Mean) -> Option<Vec<f64>> {
        (self.generator.random_ratio(1, 8) || is_long()).then_some(())?;
        let mut draw = || {
            let mut point = self.point.clone();
            for free in &mean.free {
                let law =
                    free.law.try_map(|term| self.point.number(*term).map(|x| x.to_f64()).ok_or(())).ok()?;
                point.0.set(free.symbol, from_f64(sample(law, self.generator))?);
            }
            value_at(mean, &point).filter(|value| value.radius() < 1e-6).map(|value| value.to_f64())
        };
        (0..DRAWS).map(|_| draw()).collect()
    }

    /// Simplification keeps the value, and no relaxation denies it.
    fn later_stages(&mut self, place: &Place, mean: &Mean, value: &Interval) -> Check {
        let facts = place.facts.formula();
        if let Some(simple) = self.point.number(simplify::number(mean.value(), facts)) {
            let is_kept = (&simple - value).sign().is_none_or(|sign| sign.is_eq());
            ensure(is_kept, || format!("simplification turns {value} into {simple}"))?;
        }
        let grid = |end: &Rat, shift: i8| {
            Num::from(Rat::from((end * Rat::from(1000)).floor() + shift) / Rat::from(1000))
        };
        let near =
            mean.top.gt(grid(value.lo(), -1) * mean.bottom) & mean.top.lt(grid(value.hi(), 2) * mean.bottom);
        ensure(self.point.truth(simplify::formula(facts & near)) != Some(false), || {
            "simplification loses a solution".into()
        })?;
        ensure(!self.solver.quickly(facts & near), || {
            format!("the solver denies that the mean can be {value}")
        })?;
        self.counts.add("means kept by simplification and relaxation");
        Ok(())
    }
}

fn value_at(mean: &Mean, point: &Point) -> Option<Interval> {
    point.truth(mean.converges).filter(|converges| *converges)?;
    point.number(mean.top)?.div(&point.number(mean.bottom)?)
}

/// On which side of the interpreter's result a value lies, as far as the errors of both let one tell.
fn side(value: &Interval, slack: f64, estimate: &Estimate) -> Ordering {
    if let (Some(exact), 0.0) = (&estimate.exact, slack) {
        return (value - exact).sign().unwrap_or(Ordering::Equal);
    }
    // A few draws say nothing about a mean that rare outcomes make large.
    if slack > 0.0 && (estimate.is_open_ended() || estimate.value.abs() > 100.0) {
        return Ordering::Equal;
    }
    let error = 4.0 * estimate.error + value.radius() + slack + 1e-9;
    let excess = value.to_f64() - estimate.value;
    (excess > error + 4.0 * estimate.tail).cmp(&(excess < -error))
}

fn compare(system: &System, probe: &Probe, generator: &mut Generator, counts: &mut Counts) -> Check {
    let solver = &mut Solver::new(Settings::default());
    let rules = &Rules::new(system, solver);
    let point = Point::under(rules, probe)?;
    Comparison { rules, probe, point, solver, generator, counts }.all()
}

/// Compares at the start, and at some random states.
fn compare_around((model, certs): (String, String), generator: &mut Generator, counts: &mut Counts) -> Check {
    let system = system(&model, &certs);
    for round in 0..=STATES {
        let mut probe = places::start(&system, generator).unwrap();
        if round > 0 {
            probe = places::at(&probe, places::arbitrary(&system, &probe.params, generator), generator);
        }
        in_worker(generator, counts, |generator, counts| compare(&system, &probe, generator, counts))
            .map_err(|error| format!("{error}\n{model}\n{certs}\n{}", places::show(&system, &probe)))?;
    }
    Ok(())
}

#[test]
fn steps_have_the_means_that_the_interpreter_computes() {
    let wanted = [
        ("means equal to a sum", 50),
        ("means equal to an integral", 12),
        ("means kept by simplification and relaxation", 10),
    ];
    rounds(&wanted, |generator, counts| {
        let mut writer = Writer::new(generator);
        compare_around((writer.model(), writer.certificate(0)), generator, counts)
    });
}

#[test]
fn integrals_have_the_values_that_quadrature_gives() {
    rounds(
        &[("means equal to an integral", 20), ("smoothed means on the safe side", 8)],
        |generator, counts| compare_around(Writer::new(generator).integral(), generator, counts),
    );
}
