//! Random places at which to test an obligation. Values come from small pools, so that ties are common.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::interpret::{Data, Generator, World, show};
use crate::number::{Interval, Rat};
use crate::refute::{Finding, examine, postable};
use crate::simulate::visit;
use crate::system::{Condition, Event, Probe, RateSource, State, System, Type, Value};

const POSITIVE: &[&str] = &["1/10", "1/4", "1/2", "1", "1", "3/2", "2", "3", "4", "5", "7", "10"];
const NATURAL: &[&str] = &["0", "0", "1", "1", "2", "3"];
const WHOLE: &[&str] = &["-2", "-1", "0", "0", "1", "1", "2"];
const REAL: &[&str] = &["-3/2", "-1/3", "0", "0", "1/2", "1", "2", "9/4"];
const DELAY: &[&str] = &["0", "0", "1/2", "1", "1", "2"];

fn one_of(pool: &[&str], generator: &mut Generator) -> Rat {
    pool.choose(generator).unwrap().parse().unwrap()
}

fn value(ty: &Type, reals: &[&str], generator: &mut Generator) -> Value {
    let count = generator.random_range(0..3);
    match ty {
        Type::Real => Value::Number(one_of(reals, generator)),
        Type::Int => Value::Number(one_of(WHOLE, generator)),
        Type::Nat => Value::Number(one_of(NATURAL, generator)),
        Type::Bool => Value::Bool(generator.random()),
        Type::Queue(entry) => Value::List((0..count).map(|_| value(entry, reals, generator)).collect()),
        Type::Array(entry, size) => Value::List((0..*size).map(|_| value(entry, reals, generator)).collect()),
        Type::Map(key, entry) => {
            let mut entries: Vec<_> =
                (0..count).map(|_| (value(key, reals, generator), value(entry, reals, generator))).collect();
            entries.dedup_by(|a, b| a.0 == b.0);
            Value::Map { entries, default: Box::new(blank(entry)) }
        }
        _ => todo!(),
    }
}

fn blank(ty: &Type) -> Value {
    let world = World::<Interval>::blank([ty].into_iter());
    world.to_state().vars.remove(0)
}

/// The place before `p0`, at parameters that meet the assumptions, if some tries find any.
pub fn start(system: &System, generator: &mut Generator) -> Option<Probe> {
    (0..400).find_map(|attempt| {
        let mut params: Vec<_> =
            system.model.params.iter().map(|param| value(&param.ty, POSITIVE, generator)).collect();
        // Assumptions often order an array's entries.
        for param in params.iter_mut().filter(|_| attempt % 2 == 1) {
            if let Value::List(entries) = param {
                let mut sum = Rat::ZERO;
                for entry in entries {
                    if let Value::Number(number) = entry {
                        sum += &*number;
                        *number = sum.clone();
                    }
                }
            }
        }
        let probe = Probe { params, state: None, winner: None, r: None, draws: Vec::new() };
        matches!(examine(system, Condition::Assumptions, None, &probe), Finding::Holds).then_some(probe)
    })
}

/// A state that has nothing but the built-in facts.
pub fn arbitrary(system: &System, params: &[Value], generator: &mut Generator) -> State {
    let model = &system.model;
    let vars = model.vars.iter().map(|var| value(&var.ty, REAL, generator)).collect();
    let mut state = State { vars, now: one_of(DELAY, generator), events: Vec::new(), sources: Vec::new() };
    let postable = postable(model, params).unwrap_or_default();
    let (events, sources) =
        *[(0, 0), (1, 0), (3, 0), (6, 0), (0, 3), (1, 2), (2, 2), (4, 1), (7, 5)].choose(generator).unwrap();
    for attempt in (0..events + sources).filter(|_| !postable.is_empty()) {
        let proc = generator.random_range(0..postable.len());
        let args = model.procs[proc].params.iter().map(|(_, ty)| value(ty, REAL, generator)).collect();
        let allowed = &postable[proc];
        if attempt < events {
            state.events.extend(allowed.timed.then(|| Event {
                proc,
                args,
                time: &state.now + one_of(DELAY, generator),
            }));
        } else if allowed.any_rate {
            state.sources.push(RateSource { proc, args, rate: one_of(POSITIVE, generator) });
        } else if let Some(rate) = allowed.rates.choose(generator).and_then(|rate| rate.exact()) {
            state.sources.extend((*rate > Rat::ZERO).then(|| RateSource { proc, args, rate: rate.clone() }));
        }
    }
    state.events.sort_by(|a, b| a.time.cmp(&b.time));
    state
}

/// A state that a run reaches or, now and then, one that differs from such a state in one variable.
pub fn reachable(system: &System, params: &[Value], generator: &mut Generator) -> Option<State> {
    let mut state = visit(system, params, generator.random(), 12).choose(generator)?.clone();
    if !state.vars.is_empty() && generator.random_ratio(1, 3) {
        let var = generator.random_range(0..state.vars.len());
        state.vars[var] = value(&system.model.vars[var].ty, REAL, generator);
    }
    Some(state)
}

/// The probe at a state, with a winner of its race and a value of r.
pub fn at(start: &Probe, state: State, generator: &mut Generator) -> Probe {
    let room = state.events.first().map_or(Rat::from(2), |first| &first.time - &state.now);
    let source_wins =
        !state.sources.is_empty() && room > Rat::ZERO && (state.events.is_empty() || generator.random());
    let winner = source_wins.then(|| {
        (
            generator.random_range(0..state.sources.len()),
            &state.now + room * one_of(&["1/7", "1/2", "9/10"], generator),
        )
    });
    Probe { state: Some(state), winner, r: Some(one_of(POSITIVE, generator)), ..start.clone() }
}

pub fn show(system: &System, probe: &Probe) -> String {
    let model = &system.model;
    let named =
        |name: &str, value| format!("{name} = {}; ", show::data(&Data::<Interval>::from_value(value)));
    let mut text: String =
        model.params.iter().zip(&probe.params).map(|(param, value)| named(&param.name, value)).collect();
    if let Some(state) = &probe.state {
        text.extend(model.vars.iter().zip(&state.vars).map(|(var, value)| named(&var.name, value)));
        text += &format!(
            "now() = {}\npending: {}",
            state.now,
            show::pending(model, &World::<Interval>::from_state(state))
        );
    }
    text + &format!("\nwinner: {:?}, r: {:?}", probe.winner, probe.r)
}
