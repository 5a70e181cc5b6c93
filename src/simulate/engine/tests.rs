//! The engine against the plain machine, whose agenda and arithmetic are the obvious ones.

use super::Engine;
use crate::check::testing::system;
use crate::interpret::{Agenda, Data, Machine, Scalar, show};
use crate::number::Interval;
use crate::simulate::random::Random;

/// With no source and only discrete samples, the two draw the same numbers.
fn numbers<'a, N: Scalar + 'a>(values: impl IntoIterator<Item = &'a Data<N>>) -> Vec<f64> {
    let flat = |value: &Data<N>| match value {
        Data::Number(number) => vec![number.to_f64()],
        Data::Bool(truth) => vec![f64::from(*truth)],
        Data::List(items) => numbers(items.iter()),
        Data::Infinite | Data::Map(_) => Vec::new(),
    };
    values.into_iter().flat_map(flat).collect()
}

#[test]
fn timed_events_fire_as_on_the_plain_machine() {
    let model = "
        enum Mode { Slow, Fast }
        const cost = [[1, 2], [3, 1/7]];
        var n, seen: nat;
        var load: int[3];
        var on: bool;
        var mode: Mode;
        var left: real;
        var q: queue<(real, nat)>;
        var ids: queue<nat>[2];
        var sent: map<nat, real>;
        var open: map<int, bool>;
        var serial: nat;
        proc p0() { post(Tick, dirac(0)); post(Send, dirac(0)); }
        proc Send() {
          let side ~ bernoulli(1/2);
          sent[serial] := now();
          open[serial - 3] := side == 0;
          enqueue(ids[side], serial);
          post(Expire, side == 1, serial, uniform_int(1, 6));
          serial += 1;
          post(Answer, side, dirac(2 + side));
          post(Send, geometric(1/2));
        }
        proc Answer(side: nat) {
          let id = dequeue(ids[side]);
          if !open[id - 3] && sent[id] > 0 { cancel Expire(flag, other) if other == id; } else { load[side] := id; }
          prob 1/4 { cancel Expire(flag, other) if id == other % 7; cancel Expire(flag, other) if other == other * id; }
          record answer = now() - sent[id];
          sent[id] := 0;
        }
        proc Expire(flag: bool, id: nat) { if flag { sent[id] := 0; } open[id - 3] := !flag; }
        proc Tick() {
          let i ~ uniform_int(0, 2);
          let k ~ uniform_int(0, 30);
          post(Job, i, k, dirac(k / 10));
          enqueue(q, (now(), k));
          if on && n < 5 && load[1] >= load[0] - 1 { n += 2; } else if n > 0 { n -= 1; } else { on := !on; }
          prob 1/8 { cancel Job(j, size) if j != i && size % 3 == 0; mode := Fast; } else { load[2] := n; }
          prob 1/20 { cancel Job(i); remove (t, size) from q if size > k; }
          post(Tick, dirac(if mode == Fast then 1/10 else 1/4));
        }
        proc Job(i: 0..3, size: nat) {
          load[i] += 1;
          seen := count(Job) + 100 * count(Job(i));
          left := min(next(Job(i)), next(Job) + 1, peek() + 2) - now();
          if len(q) > 0 { let (t, k) = dequeue(q); record wait = now() - t + cost[k % 2][size % 2]; }
          if size > 25 { mode := Slow; }
        }";
    let model = &system(model, "").model;
    let mut engine = Engine::new(model, &[], u64::MAX, f64::INFINITY);
    for run in 0..3 {
        let mut plain = Machine::<Interval, _>::new(model, &[], Random::new());
        plain.chance.reseed(0, run);
        plain.run(&model.start, &[]).unwrap();
        engine.start(0, run).unwrap();
        for _ in 0..1000 {
            let event = plain.dequeue().unwrap().unwrap();
            plain.run(&model.procs[event.proc], &event.args).unwrap();
            let winner = engine.race().unwrap();
            engine.fire(winner).unwrap();
            let quick = &engine.machine;
            assert_eq!(engine.event(), show::call(model, &event));
            let [ours, theirs] = [numbers(&quick.world.vars), numbers(&plain.world.vars)];
            assert!(ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| (a - b).abs() < 1e-9));
            assert!((quick.world.now.to_f64() - plain.world.now.to_f64()).abs() < 1e-9);
            assert_eq!(quick.world.pending, plain.world.pending());
            assert_eq!(quick.observations.len(), plain.observations.len());
            for ((_, ours), (_, theirs)) in quick.observations.iter().zip(&plain.observations) {
                assert!((ours.to_f64() - theirs.to_f64()).abs() < 1e-9);
            }
        }
    }
}

#[test]
fn the_kept_rates_are_those_of_the_state() {
    let model = "
        var n: nat[4];
        var at: nat;
        var q: queue<real>;
        var m: map<nat, real>;
        def room(i) = n[i] < 3;
        proc Come(i: 0..4) rate 1 + i when room(i) { n[i] += 1; enqueue(q, 1); post_rate(Leave, 1 + at, i); }
        proc Leave(i: nat) { if n[i] > 0 { n[i] -= 1; } m[i] := n[i] / 3; }
        proc Look() rate 2 * n[at] { at := (at + 1) % 4; }
        proc Drain() rate len(q) * 0.5 when m[1] < 0.5 { let x = dequeue(q); }
        proc Reset() rate 1/2 { n := 0; cancel Leave(i) if i == at; }";
    let model = &system(model, "").model;
    let mut engine = Engine::new(model, &[], u64::MAX, f64::INFINITY);
    for run in 0..3 {
        engine.start(0, run).unwrap();
        for _ in 0..1000 {
            let winner = engine.race().unwrap();
            for proc in 0..model.procs.len() {
                let standing = engine.machine.standing_rate(proc).unwrap().to_f64();
                let world = &engine.machine.world;
                let posted: f64 =
                    world.tickets(proc..proc + 1).iter().map(|at| world.get(*at).when.to_f64()).sum();
                assert_eq!(world.rates.get(proc), standing + posted, "{}", model.procs[proc].name);
            }
            engine.fire(winner).unwrap();
        }
    }
}

#[test]
fn the_work_of_an_event_does_not_grow_with_what_is_pending() {
    for model in [
        "proc p0() { for i in 0..SIZE { post_rate(P, 1 + i); } } proc P() { post_rate(P, 1); }",
        "proc p0() { for i in 0..SIZE { post(P, exp(1)); } } proc P() { if count(P) > 0 { post(P, exp(1)); } }",
        "var n: nat[SIZE]; proc P(i: 0..SIZE) rate 1 + n[i] % 2 { n[i] += 1; }",
    ] {
        let [few, many] = ["20", "2000"].map(|size| {
            let system = system(&model.replace("SIZE", size), "");
            let mut engine = Engine::new(&system.model, &[], u64::MAX, f64::INFINITY);
            engine.start(0, 0).unwrap();
            engine.race().unwrap();
            let before = engine.work();
            for _ in 0..1000 {
                let winner = engine.race().unwrap();
                engine.fire(winner).unwrap();
            }
            engine.work() - before
        });
        assert!(many < 2 * few, "{model}: {few} and {many}");
    }
}
