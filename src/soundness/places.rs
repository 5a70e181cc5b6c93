//! Random places at which to test an obligation. Values come from small pools, so that ties are common.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::interpret::{Data, Generator, Machine, World, show};
use crate::number::{Interval, Rat};
use crate::refute::{neighbour, postable, walk};
use crate::simulate::Random;
use crate::system::{Event, Probe, RateSource, State, System, Type, Value};

const POSITIVE: &[&str] = &["1/10", "1/4", "1/2", "1", "1", "3/2", "2", "3", "4", "5", "7", "10"];
const NATURAL: &[&str] = &["0", "0", "1", "1", "2", "3"];
const WHOLE: &[&str] = &["-2", "-1", "0", "0", "1", "1", "2"];
const REAL: &[&str] = &["-3/2", "-1/3", "0", "0", "1/2", "1", "2", "9/4"];
const DELAY: &[&str] = &["0", "0", "1/2", "1", "1", "2"];
const LENGTHS: &[usize] = &[0, 0, 0, 1, 2, 3, 4, 5];

fn one_of(pool: &[&str], generator: &mut Generator) -> Rat {
    pool.choose(generator).unwrap().parse().unwrap()
}

fn value(ty: &Type, reals: &[&str], generator: &mut Generator) -> Value {
    let count = match ty {
        Type::Queue(_) => *LENGTHS.choose(generator).unwrap(),
        _ => generator.random_range(0..3),
    };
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
        Type::Enum(own) => Value::Number(generator.random_range(0..own.values.len()).into()),
        Type::Tuple(parts) => Value::List(parts.iter().map(|part| value(part, reals, generator)).collect()),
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
        are_assumed(system, &params).then(|| Probe::at_start(towards_zero(system, params, generator)))
    })
}

fn are_assumed(system: &System, params: &[Value]) -> bool {
    let mut machine = Machine::<Interval, _>::new(&system.model, params, Random::new());
    matches!(machine.first_false(&system.model.assumptions), Ok(None))
}

/// The parameters with some of them 0, as far as the assumptions allow.
fn towards_zero(system: &System, mut params: Vec<Value>, generator: &mut Generator) -> Vec<Value> {
    for (at, param) in system.model.params.iter().enumerate() {
        let mut edge = params.clone();
        edge[at] = blank(&param.ty);
        if generator.random_ratio(1, 3) && are_assumed(system, &edge) {
            params = edge;
        }
    }
    params
}

/// A state that has nothing but the built-in facts.
pub fn arbitrary(system: &System, params: &[Value], generator: &mut Generator) -> State {
    let model = &system.model;
    // Guards tend to fail together, where all is zero or empty.
    let blanks = *[0.0, 0.0, 0.0, 0.8].choose(generator).unwrap();
    let mut draw = |ty| if generator.random_bool(blanks) { blank(ty) } else { value(ty, REAL, generator) };
    let vars = model.vars.iter().map(|var| draw(&var.ty)).collect();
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

/// A state that a run reaches or, now and then, one beside such a state.
pub fn reachable(system: &System, params: &[Value], generator: &mut Generator) -> Option<State> {
    let visits = walk(system, params, generator.random(), 12, false).0;
    let probe = &visits.choose(generator)?.probe;
    let near = generator.random_ratio(1, 3).then(|| neighbour(&system.model, probe, generator)).flatten();
    near.as_ref().unwrap_or(probe).state.clone()
}

/// The sources that race in a state, by the numbers that a probe gives them, each with its procedure and its rate.
pub fn racers(system: &System, params: &[Value], state: &State) -> Vec<(usize, usize, Interval)> {
    let mut machine = Machine::<Interval, _>::new(&system.model, params, Random::new());
    machine.world = World::from_state(state);
    let standing = machine.standing_sources().unwrap_or_default().into_iter();
    let posted = machine.world.sources.iter().enumerate().map(|(at, own)| (at, own.proc, own.when.clone()));
    posted.chain(standing.map(|own| (state.sources.len() + own.proc, own.proc, own.when))).collect()
}

/// The probe at a state, with a winner of its race and a value of r.
pub fn at(system: &System, start: &Probe, state: State, generator: &mut Generator) -> Probe {
    let room = state.events.first().map_or(Rat::from(2), |first| &first.time - &state.now);
    let source_wins = room > Rat::ZERO && (state.events.is_empty() || generator.random());
    let time = &state.now + room * one_of(&["1/7", "1/2", "9/10"], generator);
    let racers = racers(system, &start.params, &state);
    let winner = racers.choose(generator).filter(|_| source_wins).map(|racer| (racer.0, time));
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
