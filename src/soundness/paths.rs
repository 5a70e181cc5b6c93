//! The transformer against the interpreter along single paths. With every random choice fixed there is nothing to
//! integrate, so the whole state that a body leaves is compared, and so is whether it is defined.

use rand::RngExt;

use super::generate::Writer;
use super::pins::{NO_ROOM, are_fixed};
use super::{Check, Counts, ensure, in_worker, places, rounds};
use crate::check::testing::system;
use crate::interpret::{Chance, Data, Generator, Machine, Posted, Run, Scalar, Stop, sample, show};
use crate::number::{Interval, Rat};
use crate::prove::Point;
use crate::system::{Distribution, Probe, Site, System, Type};
use crate::term::{Bool, Num};
use crate::wp::{self, Arbitrary, Context, Dequeued, Reading, State, Value, generic};

/// The states at which each model is tried, and the clauses of invariant that are read at each.
const STATES: usize = 30;
const CLAUSES: usize = 8;

/// Random choices that are written down, with the race settled beforehand.
struct Recorded<'a> {
    generator: &'a mut Generator,
    winner: Option<(usize, Interval)>,
    /// Whether continuous samples are rounded to halves where they can be, so that they tie.
    rounds: bool,
    draws: Vec<(Site, Distribution<Interval>, Interval)>,
}

impl Chance<Interval> for Recorded<'_> {
    fn draw(&mut self, site: Site, distribution: Distribution<Interval>) -> Run<Interval> {
        let law = distribution.map(Interval::to_f64);
        let value = sample(law.clone(), self.generator);
        let half = (2.0 * value).round() / 2.0;
        let is_inside = match law {
            Distribution::Uniform(low, high) | Distribution::Triangular(low, _, high) => {
                low < half && half < high
            }
            Distribution::Pareto(_, scale) => half > scale,
            _ => half > 0.0,
        };
        let value = Interval::from_f64(if self.rounds && is_inside { half } else { value });
        self.draws.push((site, distribution, value.clone()));
        Ok(value)
    }

    fn flip(&mut self, site: Site, probability: Interval) -> Run<bool> {
        Ok(self.draw(site, Distribution::Bernoulli(probability))?.to_f64() > 0.0)
    }

    fn race(&mut self, _: &[Posted<Interval>], _: Option<Interval>) -> Run<Option<(usize, Interval)>> {
        Ok(self.winner.take())
    }
}

struct Path<'a> {
    cx: &'a Context<'a>,
    point: Point,
    machine: Machine<'a, Interval, Recorded<'a>>,
}

impl Path<'_> {
    fn same_number(&self, what: &str, term: Num, number: &Interval) -> Check {
        let found = self.point.number(term).filter(|_| are_fixed(term.symbols()));
        let differs =
            found.as_ref().is_some_and(|found| (found - number).sign().is_some_and(|sign| sign.is_ne()));
        ensure(!differs, || format!("{what} is {number}, but the transformer has {}", found.unwrap()))
    }

    fn truth(&self, formula: Bool) -> Option<bool> {
        self.point.truth(formula).filter(|_| are_fixed(formula.symbols()))
    }

    fn same_truth(&self, what: &str, formula: Bool, truth: bool) -> Check {
        ensure(self.truth(formula) != Some(!truth), || {
            format!("{what} is {truth}, but not in the transformer")
        })
    }

    fn same_value(&self, what: &str, term: &Value, data: &Data<Interval>, ty: &Type) -> Check {
        match (data, ty) {
            (Data::Number(number), _) => self.same_number(what, term.scalar(), number),
            (Data::Bool(truth), _) => self.same_truth(what, term.bool(), *truth),
            (Data::List(items), Type::Array(ty, _)) => (0i64..)
                .zip(items.iter())
                .try_for_each(|(at, item)| self.same_value(what, &term.entry(at.into()), item, ty)),
            (Data::List(items), Type::Tuple(types)) => (0i64..)
                .zip(items.iter().zip(types))
                .try_for_each(|(at, (item, ty))| self.same_value(what, &term.entry(at.into()), item, ty)),
            (Data::List(items), Type::Queue(ty)) => {
                let fifo = term.fifo();
                self.same_number(what, fifo.len, &Interval::point(items.len().into()))?;
                (0i64..).zip(items.iter()).try_for_each(|(at, item)| {
                    self.same_value(what, &fifo.items.get(fifo.head + at), item, ty)
                })
            }
            (Data::Map(map), Type::Map(_, ty)) => {
                map.entries.keys().cloned().chain((-2..3).map(Rat::from)).try_for_each(|key| {
                    let entry = map.entries.get(&key).map_or(&map.default, |(_, entry)| entry);
                    self.same_value(what, &term.entry(key.into()), entry, ty)
                })
            }
            _ => Err(format!("{what} is not of its type")),
        }
    }

    /// That both sides agree on whether something is defined. Gives the interpreter's result if it is.
    fn defined<T>(
        &self,
        what: &str,
        defined: Bool,
        run: Run<T>,
        counts: &mut Counts,
    ) -> Result<Option<T>, String> {
        match run {
            Ok(result) => {
                self.same_truth(&format!("that {what} is defined"), defined, true).map(|()| Some(result))
            }
            Err(Stop::Undefined(fault)) => {
                counts.add("undefined on both sides");
                self.same_truth(&format!("that {what} is defined ({})", fault.message), defined, false)
                    .map(|()| None)
            }
            Err(_) => Ok(None),
        }
    }

    /// Takes the interpreter's next event out of both states.
    fn dequeue(&mut self, state: &State) -> Result<Option<(Dequeued, Posted<Interval>)>, String> {
        let wait = self.machine.chance.winner.as_ref().map(|(_, wait)| Num::from(wait.lo().clone()));
        let (has_events, is_timed) = (!self.machine.world.events.is_empty(), wait.is_none());
        if !self.machine.world.sorted {
            return Ok(None);
        }
        self.same_truth("that no timed event is pending", state.leads(None), !has_events)?;
        let Ok(Some(event)) = self.machine.dequeue() else { return Ok(None) };
        let holds = |formula: Bool| self.truth(formula);
        let ways: Vec<(Option<bool>, Dequeued)> = match wait {
            None => state
                .leaders()
                .filter_map(|(leader, leads)| Some((holds(leads), state.fire_event(leader?))))
                .collect(),
            Some(wait) => (state.pending[event.proc].sources.iter().enumerate())
                .map(|(at, class)| {
                    let is_meant = class.count.ge(1)
                        & class.rate.equals(event.when.lo().clone())
                        & state.is_quiet_for(wait);
                    (holds(is_meant), state.fire_source(event.proc, at, wait))
                })
                .collect(),
        };
        let mut possible: Vec<_> = ways.into_iter().filter(|(holds, _)| *holds != Some(false)).collect();
        if possible.iter().any(|(holds, _)| holds.is_none()) {
            return Ok(None);
        }
        let model = &self.cx.system.model;
        let call = show::call(model, &event);
        let is_one = possible.len() == 1 && possible[0].1.proc == event.proc;
        ensure(is_one, || {
            format!(
                "{call} is next{}, but not in the transformer",
                if is_timed { " by its time" } else { "" }
            )
        })?;
        let dequeued = possible.remove(0).1;
        self.same_number("the clock", dequeued.state.now, &self.machine.world.now)?;
        let mut args = dequeued.args.iter().zip(&event.args).zip(&model.procs[event.proc].params);
        args.try_for_each(|((term, data), (_, ty))| {
            self.same_value(&format!("an argument of {call}"), term, data, ty)
        })?;
        Ok(Some((dequeued, event)))
    }

    /// Gives the samples the values that the interpreter drew. Their laws are the same, and allow those values.
    fn draws(&mut self, run: &wp::Run) -> Check {
        let drawn = |site| self.machine.chance.draws.iter().find(|(own, ..)| *own == site);
        let met: Vec<_> =
            run.samples.iter().filter_map(|sample| Some((sample, drawn(sample.site)?))).collect();
        met.iter().for_each(|(sample, (.., value))| self.point.0.set(sample.symbol, value.lo().clone()));
        for (sample, (_, law, _)) in met {
            let mut numbers = Vec::new();
            law.map(|number| numbers.push(number));
            let mut numbers = numbers.into_iter();
            sample
                .law
                .try_map(|term| self.same_number("a parameter of a law", *term, numbers.next().unwrap()))?;
            self.same_truth("that a sample is possible", sample.support(), true)?;
        }
        Ok(())
    }

    fn observations(&self, run: &wp::Run) -> Check {
        let made: Option<Vec<_>> = run.observations.iter().map(|each| self.truth(each.made)).collect();
        let Some(made) = made else { return Ok(()) };
        let made: Vec<_> = run.observations.iter().zip(made).filter(|(_, is_made)| *is_made).collect();
        let seen = &self.machine.observations;
        let is_alike = made.iter().map(|(each, _)| each.series).eq(seen.iter().map(|(series, _)| *series));
        ensure(is_alike, || "other series are observed in the transformer".to_owned())?;
        let mut pairs = made.iter().zip(seen);
        pairs.try_for_each(|((each, _), (_, value))| self.same_number("an observation", each.value, value))
    }

    fn clauses(&mut self, run: &wp::Run, counts: &mut Counts) -> Check {
        let (certificate, at) = (&self.cx.system.certificate, Reading::between(run.state.clone()));
        let continuous: Vec<_> =
            run.samples.iter().filter(|sample| sample.is_continuous()).map(|sample| sample.symbol).collect();
        let is_generic = !self.machine.chance.rounds && self.machine.chance.draws.len() == run.samples.len();
        for (clause, number) in certificate.invariant.iter().zip(1..) {
            let (what, (formula, defined), read) =
                (format!("clause {number}"), at.all(self.cx, [clause]), self.machine.holds(clause, &[]));
            let Some(truth) = self.defined(&what, defined, read, counts)? else { continue };
            self.same_truth(&what, formula, truth)?;
            if is_generic {
                self.same_truth("that the samples avoid null sets", generic(formula, &continuous), true)?;
            }
        }
        let witness = certificate.witnesses.get(None).into_iter();
        for clause in witness.flat_map(|witness| [&witness.v, &witness.u, &witness.w]).flatten() {
            let ((term, defined), read) = (at.number(self.cx, clause), self.machine.read(clause, &[]));
            if let Some(number) = self.defined("a witness", defined, read, counts)? {
                self.same_number("a witness", term, &number)?;
            }
        }
        Ok(())
    }

    /// One event and its body, and then the next timed event.
    fn follow(&mut self, origin: &State, counts: &mut Counts) -> Check {
        let model = &self.cx.system.model;
        let Some((Dequeued { proc, args, state }, event)) = self.dequeue(origin)? else { return Ok(()) };
        let (run, ran) = (
            self.cx.run(&model.procs[proc], &args, state),
            self.machine.run(&model.procs[proc], &event.args),
        );
        self.draws(&run)?;
        if self.defined("the body", run.defined, ran, counts)?.is_none() {
            return Ok(());
        }
        self.observations(&run)?;
        let Ok(standing) = self.machine.standing_sources() else { return Ok(()) };
        let world = &self.machine.world;
        for ((var, term), data) in model.vars.iter().zip(&run.state.vars).zip(&world.vars) {
            self.same_value(&var.name, term, data, &var.ty)?;
        }
        for (proc, pending) in run.state.pending.iter().enumerate() {
            let rates: Vec<_> = world
                .sources
                .iter()
                .chain(&standing)
                .filter(|source| source.proc == proc)
                .map(|source| &source.when)
                .collect();
            let count = rates.len() + world.events.iter().filter(|event| event.proc == proc).count();
            self.same_number("a count", pending.count(), &Interval::point(count.into()))?;
            self.same_number(
                "a rate",
                pending.rate(),
                &rates.into_iter().fold(Interval::zero(), |sum, rate| &sum + rate),
            )?;
        }
        self.clauses(&run, counts)?;
        self.dequeue(&run.state)?;
        counts.add("paths that agree");
        Ok(())
    }
}

fn compare(
    cx: &Context,
    arbitrary: &Arbitrary,
    probe: &Probe,
    generator: &mut Generator,
    counts: &mut Counts,
) -> Check {
    let (state, point) =
        (probe.state.as_ref().unwrap(), Point::of(cx, &arbitrary.state, probe).ok_or(NO_ROOM)?);
    let racers = places::racers(cx.system, &probe.params, state);
    let winner = probe.winner.as_ref().and_then(|(source, time)| {
        Some((racers.iter().position(|racer| racer.0 == *source)?, Interval::point(time - &state.now)))
    });
    let chance = Recorded { rounds: generator.random(), generator, winner, draws: Vec::new() };
    let mut machine = Machine::new(&cx.system.model, &probe.params, chance);
    machine.world = crate::interpret::World::from_state(state);
    let mut path = Path { cx, point, machine };
    path.same_truth("that the state has the built-in facts", arbitrary.facts, true)?;
    path.follow(&arbitrary.state, counts)
}

fn compare_states(system: &System, generator: &mut Generator, counts: &mut Counts) -> Check {
    let cx = Context::assuming(system);
    let arbitrary = Arbitrary::new(&cx);
    (0..STATES).try_for_each(|_| {
        let start = places::start(system, generator).unwrap();
        let probe =
            places::at(system, &start, places::arbitrary(system, &start.params, generator), generator);
        compare(&cx, &arbitrary, &probe, generator, counts)
            .map_err(|error| format!("{error}\n{}", places::show(system, &probe)))
    })
}

#[test]
fn bodies_leave_the_states_that_the_interpreter_does() {
    rounds(&[("paths that agree", 1200), ("undefined on both sides", 100)], |generator, counts| {
        let mut writer = Writer::new(generator);
        writer.risky = writer.one_in(2);
        let (model, certs) = (writer.model(), writer.certificate(CLAUSES));
        let system = system(&model, &certs);
        in_worker(generator, counts, |generator, counts| compare_states(&system, generator, counts))
            .map_err(|error| format!("{error}\n{model}\n{certs}"))
    });
}
