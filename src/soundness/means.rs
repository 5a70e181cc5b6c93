//! The transformer's closed forms against the interpreter's sums and quadrature, on random models.

use std::cmp::Ordering;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::generate::Writer;
use super::pins::{NO_ROOM, are_fixed, pinned};
use super::refute::requirements;
use super::{Check, Counts, ensure, in_worker, is_long, places, rounds};
use crate::check::testing::system;
use crate::integrate::Mean;
use crate::interpret::{Generator, Scalar, sample};
use crate::number::{Interval, Rat, from_f64};
use crate::prove::Point;
use crate::refute::{Estimate, Question, estimate};
use crate::rules::{Inequality, Place, Rules, level, time_witness};
use crate::simplify;
use crate::solve::{Settings, Solver};
use crate::system::{Form, Function, Probe, System};
use crate::term::{Domain, Num, Role, Symbol};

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
    /// The place where some witnesses are read. Some unknowns have their values there, and the rest stay symbolic.
    fn place(&mut self, is_per_proc: bool) -> Result<Option<Place>, String> {
        let share = *[0.0, 0.3, 0.8].choose(self.generator).unwrap();
        let is_count = |symbol: Symbol| symbol.name().ends_with(".count");
        let pins = pinned(&self.point, |symbol| if is_count(symbol) { 0.8 } else { share }, self.generator);
        let whole = self.rules.anywhere.as_ref();
        let place = whole.and_then(|place| place.narrowed(pins)).ok_or("the facts exclude the state")?;
        let (Some(state), true) = (&self.probe.state, is_per_proc) else { return Ok(Some(place)) };
        let racers = places::racers(self.rules.cx.system, &self.probe.params, state);
        let (proc, time, rate) = match (&self.probe.winner, state.events.first()) {
            (Some((source, time)), _) => {
                let (_, proc, rate) = racers.into_iter().find(|racer| racer.0 == *source).unwrap();
                (proc, time, if *source < state.sources.len() { rate.lo().clone() } else { Rat::ZERO })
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

    fn start(&mut self) -> Check {
        let (rules, system) = (self.rules, self.rules.cx.system);
        let Some(w) = time_witness(system) else { return Ok(()) };
        let expected = estimate(system, Question::After(&w), w.is_per_proc(), self.probe);
        match (&rules.start, rules.mean_after_start(&w, self.solver), expected) {
            (Some(place), Some(mean), Some(expected)) => self.equal(place, &mean, &expected),
            _ => Ok(()),
        }
    }

    /// Each inequality once, however many `at` blocks owe it.
    fn steps(&mut self) -> Check {
        let mut all = requirements(self.rules.cx.system);
        all.retain(|one| matches!(one.requirements[0].form, Form::Drift(_) | Form::Descent(_)));
        all.dedup_by_key(|one| (one.condition, one.claim));
        self.probe.r.iter().for_each(|value| self.point.bind(level(), value));
        let named = |one: &crate::system::Obligation, error| format!("{}: {error}", one.condition.name());
        all.iter().try_for_each(|one| self.step(&one.requirements[0].form).map_err(|error| named(one, error)))
    }

    fn step(&mut self, form: &Form) -> Check {
        let (question, witness): (_, Option<&Function>) = match form {
            Form::Drift(drift) => (Question::Drift(drift), drift.witness.as_deref()),
            Form::Descent(descent) => (Question::Descent(descent), Some(&descent.variant)),
            _ => return Ok(()),
        };
        let (cx, is_per_proc) = (&self.rules.cx, witness.is_some_and(Function::is_per_proc));
        let Some(place) = self.place(is_per_proc)? else { return Ok(()) };
        let expected = estimate(cx.system, question, is_per_proc, self.probe);
        if self.point.truth(place.origin.has_pending()) == Some(false) {
            self.counts.add("empty queues");
            return ensure(expected.is_none(), || "a step is missing".into());
        }
        let Some(expected) = expected else {
            self.counts.add("undefined, or beyond the interpreter");
            return Ok(());
        };
        let mut steps = Inequality::all(self.rules, form, &place, self.solver);
        steps.retain(|step| self.point.lies_in(&step.place) == Some(true));
        let [step] = &steps[..] else { return Err(format!("the state has {} steps", steps.len())) };
        let at = step.place.reading();
        let piece = witness.and_then(|witness| witness.piece(at.proc));
        let before = piece.map_or_else(Num::zero, |piece| at.number(cx, &piece.value).0);
        let is_descent = matches!(form, Form::Descent(_));
        if is_descent && self.point.truth(before.le(level())) != Some(true) {
            return Ok(());
        }
        // The prover's loss is the rise of the witness, or −1 for a drop.
        let as_asked = |loss: Mean| Mean {
            top: if is_descent { -loss.top } else { loss.top + before * loss.bottom },
            ..loss
        };
        let exact = as_asked(step.mean(&step.afters, self.solver));
        self.equal(&step.place, &exact, &expected)?;
        let Some(smoothed) = self.rules.smoothed(&step.place, &step.afters, step.witness, self.solver) else {
            return Ok(());
        };
        let smoothed = as_asked(step.mean(&smoothed, self.solver));
        let Some((value, slack)) = self.value(&smoothed) else { return Ok(()) };
        let wrong = if is_descent { Ordering::Greater } else { Ordering::Less };
        self.counts.add("smoothed means on the safe side");
        ensure(side(&value, slack, &expected) != wrong, || {
            format!("smoothing turns {} into {value}", expected.value)
        })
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
    [mean.top, mean.bottom].iter().all(|part| are_fixed(part.symbols())).then_some(())?;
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
    let point = Point::under(rules, probe).ok_or(NO_ROOM)?;
    let mut comparison = Comparison { rules, probe, point, solver, generator, counts };
    if probe.state.is_some() { comparison.steps() } else { comparison.start() }
}

/// Compares at the start, and at some random states.
fn compare_around((model, certs): (String, String), generator: &mut Generator, counts: &mut Counts) -> Check {
    let system = system(&model, &certs);
    for round in 0..=STATES {
        let mut probe = places::start(&system, generator).unwrap();
        if round > 0 {
            probe =
                places::at(&system, &probe, places::arbitrary(&system, &probe.params, generator), generator);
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
